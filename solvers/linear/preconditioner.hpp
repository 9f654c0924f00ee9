#pragma once

#include <functional>
#include <memory>

#include "kernels/jacobian/blocks.hpp"
#include "kernels/state/field_algebra.hpp"
#include "solvers/linear/elimination_order.hpp"

namespace bowshock {

using BlockUse = std::function<void(const BlockBatch&)>;
/// Hands each batch of an assembly to its argument.
using BlockSource = std::function<void(const BlockUse&)>;

using BatchBuffer = std::shared_ptr<DeviceArray<float>>;

/// An approximation of the inverse Jacobian.
class ApproximateInverse {
 public:
  virtual ~ApproximateInverse() = default;
  virtual void update(const Linearization& state) = 0;
  /// The same, while it runs once through an assembly of all couplings that others need too. That
  /// comes in its own `order`, and it may overwrite each batch.
  virtual void update_sharing(const Linearization& state, const BlockSource& blocks) {
    blocks([](const BlockBatch&) {});
    update(state);
  }
  [[nodiscard]] virtual EliminationOrder order() const { return {}; }

  /// Where its own assembly works, which is free while it runs through another.
  [[nodiscard]] const BatchBuffer& batch_buffer() const { return batch_buffer_; }

  virtual void apply(const double* right_side, double* solution) = 0;
  /// Improves on a guess, given what that leaves of the right side.
  virtual void improve(const double* remainder, const Field& guess, double* solution) {
    apply(remainder, solution);
    combine(Field(solution, guess.size()), {{1.0, solution}, {1.0, guess.data()}});
  }

 private:
  BatchBuffer batch_buffer_ = std::make_shared<DeviceArray<float>>();
};

}  // namespace bowshock
