#pragma once

#include <functional>

#include "kernels/jacobian/blocks.hpp"

namespace bowshock {

using BlockUse = std::function<void(const BlockBatch&)>;
/// Hands each batch of an assembly to its argument.
using BlockSource = std::function<void(const BlockUse&)>;

/// An approximation of the inverse Jacobian.
class ApproximateInverse {
 public:
  virtual ~ApproximateInverse() = default;
  virtual void update(const Linearization& state) = 0;
  /// The same, while it runs once through an assembly of all couplings that others need too.
  virtual void update_sharing(const Linearization& state, const BlockSource& blocks) {
    blocks([](const BlockBatch&) {});
    update(state);
  }
  virtual void apply(const double* right_side, double* solution) = 0;
};

}  // namespace bowshock
