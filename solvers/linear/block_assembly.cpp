#include "solvers/linear/block_assembly.hpp"

#include <algorithm>

#include "solvers/stopwatch.hpp"

namespace bowshock {
namespace {

/// A core keeps a batch in its cache; a GPU needs enough elements to fill it.
Offset batch_bytes() {
  return device().is_host ? Offset{device_threads()} << 18 : Offset{512} << 20;
}

}  // namespace

BlockAssembly::BlockAssembly(const DeviceGrid& space, Couplings couplings,
                             const EliminationOrder& order, BatchBuffer buffer)
    : grid_(space.grid), pattern_(space, couplings, order), buffer_(std::move(buffer)) {
  const int elements = grid_.shape.elements;
  const Offset rows = BlockShape(grid_.shape).size;
  const auto column_at = [&](int turn) {
    return turn < elements ? pattern_.on_host().first_columns[order[turn]] : pattern_.columns();
  };
  Offset widest = 0;
  for (int first = 0, end = 1; end <= elements; ++end) {
    const Offset columns = column_at(end) - column_at(first);
    if (end < elements && columns * rows * Offset{sizeof(float)} < batch_bytes()) continue;
    widest = std::max(widest, columns);
    batches_.push_back(
        {pattern_.on_device(), {first, end - first, pattern_.order()}, column_at(first)});
    first = end;
  }
  const auto needed = static_cast<std::size_t>(widest * rows + block_padding);
  if (buffer_->size() >= needed) return;
  *buffer_ = {};
  *buffer_ = DeviceArray<float>("bowshock::blocks::batch", needed);
}

void BlockAssembly::run(const Linearization& state, const BlockUse& use) const {
  for (BlockBatch batch : batches_) {
    batch.values = buffer_->data();
    {
      const Stopwatch watch(Phase::assembly);
      assemble_blocks(grid_, state, batch);
    }
    use(batch);
  }
}

double BlockAssembly::buffer_bytes(double matrix_bytes) {
  return std::min(matrix_bytes, double(batch_bytes()));
}

}  // namespace bowshock
