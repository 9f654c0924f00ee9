#include "solvers/linear/block_factorization.hpp"

#include "solvers/stopwatch.hpp"

namespace bowshock {

BlockFactorization::BlockFactorization(const DeviceGrid& space, Couplings couplings, bool compact,
                                       Factorization method)
    : grid_(space.grid),
      method_(method),
      order_(space, couplings == Couplings::all ? Couplings::within_rank : couplings),
      overlap_(couplings == Couplings::all ? std::optional<Overlap>(std::in_place, space, order_)
                                           : std::nullopt),
      pattern_(overlap_ ? CouplingPattern(overlap_->graph(), overlap_->order().elements)
                        : CouplingPattern(space, couplings, order_)),
      assembly_(space, couplings, order_, batch_buffer()),
      group_starts_(to_device("bowshock::blocks::groups", full_order().group_starts)) {
  const Offset elements = full_grid().shape.elements;
  const Offset rows = BlockShape(grid_.shape).size;
  const bool by_wavefronts = device().lanes_are_threads;
  work_ = DeviceArray<float>("bowshock::blocks::work",
                             (by_wavefronts ? 2 : 1) * elements * rows + block_padding);
  if (by_wavefronts) {
    pivots_ = DeviceArray<int>("bowshock::blocks::pivots", elements * rows);
    counters_ = DeviceArray<unsigned>("bowshock::blocks::counters", 2 * elements);
  }

  const Offset entries =
      pattern_.columns() * factor_stride(static_cast<int>(rows), by_wavefronts) + block_padding;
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
  if (!overlap_) return blocks([&](const BlockBatch& batch) { factorize(batch); });
  const auto [leading, trailing] = overlap_->fetch_blocks(state);
  factorize(leading);
  blocks([&](BlockBatch batch) {
    batch.elements.first += overlap_->leading();
    factorize(batch);
  });
  factorize(trailing);
}

void BlockFactorization::factorize(BlockBatch batch) {
  if (batch.elements.count == 0) return;
  const Stopwatch watch(Phase::factorization);
  batch.elements.list = factors_.order;
  factorize_blocks(full_grid(), factors_, batch, full_order().group_starts, method_);
}

void BlockFactorization::solve(const double* right_side, const double* guess, const double* product,
                               double* solution) {
  const Stopwatch watch(Phase::block_solve);
  const double* of_copies = overlap_ ? overlap_->fetch(right_side) : nullptr;
  solve_blocks(full_grid(), factors_,
               {right_side, product, solution, grid_.shape.elements, of_copies, work_.data(),
                counters_.data(), ++solves_});
  change_to_conserved(grid_, state_, solution, guess);
}

void BlockFactorization::apply(const double* right_side, double* solution) {
  solve(right_side, nullptr, nullptr, solution);
}

void BlockFactorization::improve(const double* right_side, const Field& guess, const Field& product,
                                 double* solution) {
  if (!overlap_) return solve(right_side, guess.data(), product.data(), solution);
  // The difference comes first, so that one exchange will do.
  combine(product, {{1.0, right_side}, {-1.0, product.data()}});
  solve(product.data(), guess.data(), nullptr, solution);
}

}  // namespace bowshock
