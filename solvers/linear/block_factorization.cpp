#include "solvers/linear/block_factorization.hpp"

#include "solvers/stopwatch.hpp"

namespace bowshock {

BlockFactorization::BlockFactorization(const DeviceGrid& space, Couplings couplings, bool compact,
                                       Factorization method)
    : grid_(space.grid),
      method_(method),
      order_(space, couplings),
      pattern_(space, couplings, order_),
      assembly_(space, couplings, order_, batch_buffer()),
      group_starts_(to_device("bowshock::blocks::groups", order_.group_starts)) {
  const Offset elements = grid_.shape.elements;
  const Offset rows = BlockShape(grid_.shape).size;
  const bool by_wavefronts = device().lanes_are_threads;
  work_ = DeviceArray<float>("bowshock::blocks::work",
                             (by_wavefronts ? 2 : 1) * elements * rows + block_padding);
  if (by_wavefronts) {
    pivots_ = DeviceArray<int>("bowshock::blocks::pivots", elements * rows);
    counters_ = DeviceArray<unsigned>("bowshock::blocks::counters", 2 * elements);
  }

  const Offset entries = pattern_.columns() * rows + block_padding;
  if (compact) {
    compact_values_ = DeviceArray<short>("bowshock::blocks::factors", entries);
    column_scales_ = DeviceArray<float>("bowshock::blocks::scales", pattern_.columns());
  } else {
    values_ = DeviceArray<float>("bowshock::blocks::factors", entries);
  }
  factors_.pattern = pattern_.on_device();
  factors_.most_couplings = pattern_.most_couplings();
  factors_.order = pattern_.order();
  factors_.group_starts = group_starts_.data();
  factors_.groups = static_cast<int>(group_starts_.size()) - 1;
  factors_.values = values_.data();
  factors_.compact_values = compact_values_.data();
  factors_.column_scales = column_scales_.data();
  factors_.pivots = pivots_.data();
}

void BlockFactorization::update(const Linearization& state) {
  update_sharing(state, [&](const BlockUse& use) { assembly_.run(state, use); });
}

void BlockFactorization::update_sharing(const Linearization& state, const BlockSource& blocks) {
  state_ = state.field;
  blocks([&](const BlockBatch& batch) {
    const Stopwatch watch(Phase::factorization);
    factorize_blocks(grid_, factors_, batch, order_.group_starts, method_);
  });
}

void BlockFactorization::solve(const double* right_side, const double* guess, const double* product,
                               double* solution) {
  const Stopwatch watch(Phase::block_solve);
  solve_blocks(grid_, factors_,
               {right_side, product, solution, work_.data(), counters_.data(), ++solves_});
  change_to_conserved(grid_, state_, solution, guess);
}

void BlockFactorization::apply(const double* right_side, double* solution) {
  solve(right_side, nullptr, nullptr, solution);
}

void BlockFactorization::improve(const double* right_side, const Field& guess, const Field& product,
                                 double* solution) {
  solve(right_side, guess.data(), product.data(), solution);
}

}  // namespace bowshock
