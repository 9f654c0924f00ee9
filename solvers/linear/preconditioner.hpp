#pragma once

#include "kernels/jacobian/blocks.hpp"

namespace bowshock {

/// An approximation of the inverse Jacobian.
class ApproximateInverse {
 public:
  virtual ~ApproximateInverse() = default;
  virtual void update(const Linearization& state) = 0;
  virtual void apply(const double* right_side, double* solution) = 0;
};

}  // namespace bowshock
