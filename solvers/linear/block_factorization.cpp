#include "solvers/linear/block_factorization.hpp"

#include "solvers/stopwatch.hpp"
#include "solvers/tuning.hpp"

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
      group_starts_(to_device("bowshock::blocks::groups", full_order().group_starts)),
      columns_("bowshock::blocks::factors", BlockShape(grid_.shape).size, pattern_.columns(),
               compact),
      widths_("bowshock::blocks::widths",
              Offset{full_grid().shape.elements} * grid_.shape.sides()) {
  const Offset elements = full_grid().shape.elements;
  const Offset rows = BlockShape(grid_.shape).size;
  const bool by_wavefronts = device().lanes_are_threads;
  work_ = DeviceArray<float>("bowshock::blocks::work",
                             (by_wavefronts ? 2 : 1) * elements * rows + block_padding);
  if (by_wavefronts) {
    pivots_ = DeviceArray<int>("bowshock::blocks::pivots", elements * rows);
    counters_ = DeviceArray<unsigned>("bowshock::blocks::counters", 2 * elements);
  } else {
    sweep_columns_ = DeviceArray<SweepColumns>("bowshock::blocks::sweep_columns", elements);
  }

  factors_.pattern = pattern_.on_device();
  factors_.most_couplings = pattern_.most_couplings();
  factors_.order = pattern_.order();
  factors_.group_starts = group_starts_.data();
  factors_.groups = static_cast<int>(group_starts_.size()) - 1;
  factors_.columns = columns_.store();
  factors_.weak_share = compact ? SolverTuning::weak_coupling : 0.0F;
  factors_.widths = widths_.data();
  factors_.sweep_columns = sweep_columns_.data();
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

void BlockFactorization::solve(const double* right_side, const double* guess, double* solution) {
  const Stopwatch watch(Phase::block_solve);
  const double* of_copies = overlap_ ? overlap_->fetch(right_side) : nullptr;
  solve_blocks(full_grid(), factors_,
               {right_side, solution, grid_.shape.elements, of_copies, work_.data(),
                counters_.data(), ++solves_});
  change_to_conserved(grid_, state_, solution, guess);
}

void BlockFactorization::apply(const double* right_side, double* solution) {
  solve(right_side, nullptr, solution);
}

void BlockFactorization::improve(const double* remainder, const Field& guess, double* solution) {
  solve(remainder, guess.data(), solution);
}

}  // namespace bowshock
