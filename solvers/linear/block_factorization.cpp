#include "solvers/linear/block_factorization.hpp"

#include <algorithm>
#include <numeric>

#include "solvers/stopwatch.hpp"

namespace bowshock {
namespace {

std::vector<int> make_chains(const MeshPart& part, Couplings couplings) {
  const int elements = part.mesh.element_count();
  if (couplings == Couplings::along_lines && elements > 0) return part.line_offsets;
  if (couplings == Couplings::within_rank) return {0, elements};
  std::vector<int> offsets(elements + 1);
  std::iota(offsets.begin(), offsets.end(), 0);
  return offsets;
}

}  // namespace

BlockFactorization::BlockFactorization(const DeviceGrid& space, Couplings couplings, bool compact,
                                       Factorization method)
    : grid_(space.grid),
      method_(method),
      pattern_(space, couplings),
      chain_offsets_(make_chains(space.problem.part, couplings)),
      assembly_(space, couplings),
      device_chain_offsets_(to_device("bowshock::blocks::chains", chain_offsets_)) {
  const int elements = grid_.shape.elements;
  const Offset rows = BlockShape(grid_.shape).size;
  work_ = DeviceArray<float>("bowshock::blocks::work", elements * rows + block_padding);

  const Offset columns = pattern_.columns(0, elements);
  if (compact) {
    compact_values_ =
        DeviceArray<short>("bowshock::blocks::factors", columns * rows + block_padding);
    column_scales_ = DeviceArray<float>("bowshock::blocks::scales", columns);
  } else {
    values_ = DeviceArray<float>("bowshock::blocks::factors", columns * rows + block_padding);
  }
  factors_ = {pattern_.on_device(),
              device_chain_offsets_.data(),
              static_cast<int>(chain_offsets_.size()) - 1,
              values_.data(),
              compact_values_.data(),
              column_scales_.data()};
}

void BlockFactorization::update(const Linearization& state) {
  update_sharing(state, [&](const BlockUse& use) { assembly_.run(state, use); });
}

void BlockFactorization::update_sharing(const Linearization& state, const BlockSource& blocks) {
  state_ = state.field;
  const auto chain_of = [&](int element) {
    return static_cast<int>(
               std::upper_bound(chain_offsets_.begin(), chain_offsets_.end(), element) -
               chain_offsets_.begin()) -
           1;
  };
  blocks([&](const BlockBatch& batch) {
    const Stopwatch watch(Phase::factorization);
    const int first_chain = chain_of(batch.first);
    factorize_blocks(grid_, factors_, batch, first_chain,
                     chain_of(batch.last - 1) + 1 - first_chain, method_);
  });
}

void BlockFactorization::apply(const double* right_side, double* solution) {
  const Stopwatch watch(Phase::block_solve);
  solve_blocks(grid_, factors_, right_side, work_.data(), solution);
  change_to_conserved(grid_, state_, solution);
}

}  // namespace bowshock
