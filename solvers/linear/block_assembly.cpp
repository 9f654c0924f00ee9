#include "solvers/linear/block_assembly.hpp"

#include <algorithm>

#include "solvers/stopwatch.hpp"

namespace bowshock {
namespace {

/// A core keeps a batch in its cache; a GPU needs enough elements to fill it.
Offset batch_bytes() {
  return device_is_host ? Offset{Execution().concurrency()} << 18 : Offset{512} << 20;
}

}  // namespace

BlockAssembly::BlockAssembly(const DeviceGrid& space, Couplings couplings)
    : grid_(space.grid), pattern_(space, couplings) {
  const int elements = grid_.shape.elements;
  const Offset rows = BlockShape(grid_.shape).size;
  Offset widest = 0;
  for (int end = 1; end <= elements; ++end) {
    const Offset columns = pattern_.columns(batch_offsets_.back(), end);
    if (end == elements || columns * rows * Offset{sizeof(float)} >= batch_bytes()) {
      widest = std::max(widest, columns);
      batch_offsets_.push_back(end);
    }
  }
  batch_ = DeviceArray<float>("bowshock::blocks::batch", widest * rows + block_padding);
}

void BlockAssembly::run(const Linearization& state, const BlockUse& use) const {
  for (std::size_t i = 0; i + 1 < batch_offsets_.size(); ++i) {
    const BlockBatch batch{pattern_.on_device(), batch_offsets_[i], batch_offsets_[i + 1],
                           batch_.data()};
    {
      const Stopwatch watch(Phase::assembly);
      assemble_blocks(grid_, state, batch);
    }
    use(batch);
  }
}

}  // namespace bowshock
