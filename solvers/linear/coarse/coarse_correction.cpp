#include "solvers/linear/coarse/coarse_correction.hpp"

#include <algorithm>
#include <map>

#include "core/collective.hpp"
#include "core/counting.hpp"
#include "solvers/stopwatch.hpp"

namespace bowshock {
namespace {

/// As many as are factorised in about half the time that a rank spends on its own blocks. That cost
/// grows with their count to the power 1.5 in 2D, and 2 in 3D. A small mesh counts as one rank's,
/// so that its iterations do not depend on the ranks.
int wanted_aggregates(const PosedProblem& problem, const Shape& shape) {
  const auto total = double(problem.part.global_element_count);
  const double elements = std::max(total / size_of(problem.comm), std::min(total, 1024.0));
  // The top of the elimination tree, which CPUs repeat, limits what they gain by sharing the rest.
  const double shared = device().lanes_are_threads ? 1.0 : shape.dim == 2 ? 4.0 : 2.0;
  const double work = std::min(shared * elements, total) * std::pow(shape.element_unknowns(), 2) /
                      std::pow(coarse_mode_count(shape) * shape.variables, 3);
  const double affordable = shape.dim == 2 ? std::min(7.0 * std::pow(work, 2.0 / 3.0), 4096.0)
                                           : std::min(6.0 * std::sqrt(work), 1024.0);
  return static_cast<int>(std::min(affordable, total));
}

}  // namespace

CoarseCorrection::CoarseCorrection(const DeviceGrid& fine, ApproximateInverse& smoother,
                                   bool compact)
    : fine_(fine),
      smoother_(smoother),
      aggregates_(fine, wanted_aggregates(fine.problem, fine.grid.shape)),
      space_(fine, aggregates_),
      size_(space_.modes().count * fine.grid.shape.variables),
      links_(fine, aggregates_, size_, compact),
      assembly_(fine, Couplings::all, smoother.order(), smoother.batch_buffer()),
      solver_(aggregates_.count, aggregates_.own, size_, lay_out_blocks(), fine.problem.comm),
      correction_("bowshock::coarse::correction", fine.grid.shape.field_size()),
      remainder_("bowshock::coarse::remainder", fine.grid.shape.field_size()) {
  lay_out_unknowns();
}

std::vector<BlockPlace> CoarseCorrection::lay_out_blocks() {
  std::map<std::pair<int, int>, int> numbers;
  std::vector<BlockPlace> own_places;
  std::vector<int> owners;
  for (const BlockPlace& place : links_.places()) {
    const auto [found, is_new] =
        numbers.try_emplace({place.row, place.column}, static_cast<int>(own_places.size()));
    if (is_new) own_places.push_back(place);
    owners.push_back(found->second);
  }
  const std::size_t entries = std::size_t{1} * size_ * size_;
  const int count = static_cast<int>(own_places.size());
  link_blocks_ = DeviceArray<float>("bowshock::coarse::link_blocks", entries * owners.size());
  block_terms_ = SumTable(count, owners, counting(owners.size()));
  patch_blocks_ = DeviceArray<float>("bowshock::coarse::blocks", count * entries);
  return own_places;
}

void CoarseCorrection::lay_out_unknowns() {
  const Shape& shape = fine_.grid.shape;
  std::vector<int> owners;
  std::vector<int> terms;
  for (int element = 0; element < shape.elements; ++element) {
    for (int i = 0; i < size_; ++i) {
      owners.push_back((aggregates_.of_element[element] - aggregates_.first) * size_ + i);
      terms.push_back(static_cast<int>(shape.tiled(element, size_, i)));
    }
  }
  const int unknowns = aggregates_.own * size_;
  moments_ = Field("bowshock::coarse::moments", Offset{shape.padded_elements()} * size_);
  moment_terms_ = SumTable(unknowns, owners, terms);
}

void CoarseCorrection::update(const Linearization& state) {
  state_ = state.field;
  smoother_.update_sharing(state, [&](const BlockUse& use) {
    assembly_.run(state, [&](const BlockBatch& batch) {
      {
        const Stopwatch watch(Phase::coarse_correction);
        project_blocks(fine_.grid, space_.modes(), batch, links_.responses(), link_blocks_.data());
      }
      use(batch);
    });
  });
  const Stopwatch watch(Phase::coarse_correction);
  block_terms_.sum_items(link_blocks_.data(), size_ * size_, patch_blocks_.data());
  is_regular_ = solver_.factorize(patch_blocks_);
}

void CoarseCorrection::apply(const double* right_side, double* solution) {
  if (!is_regular_) return smoother_.apply(right_side, solution);
  const Stopwatch watch(Phase::coarse_correction);
  restrict_to_modes(fine_.grid, space_.modes(), right_side, moments_.data());
  const double* amplitudes = solver_.solve(moment_terms_, moments_.data());
  prolong_modes(fine_.grid, space_.modes(), amplitudes, state_, correction_.data());
  subtract_responses(fine_.grid, space_.modes(), links_.responses(), amplitudes, right_side,
                     remainder_.data());
  smoother_.improve(remainder_.data(), correction_, solution);
}

double coarse_correction_bytes(const PosedProblem& problem, const Shape& shape, bool compact) {
  const double modes = coarse_mode_count(shape);
  const double size = modes * shape.variables;
  const double block = 4.0 * size * size;
  const double patches = wanted_aggregates(problem, shape);
  const double filled_blocks =
      shape.dim == 2 ? 4.0 * std::log2(patches + 1.0) : 10.0 * std::cbrt(patches);
  // In a cube of k elements each way, one side in k faces another patch.
  const double width =
      std::pow(double(problem.part.global_element_count) / patches, 1.0 / shape.dim);
  const double links = 1.0 + shape.sides() / width;
  const double link =
      block + size * ColumnArrays::bytes_per_column(shape.element_unknowns(), compact);
  return 8.0 * (2.0 + modes / shape.variables) * double(shape.field_size()) +
         shape.elements * (links * link + 8.0 * modes * shape.sides() * shape.face_points()) +
         patches * block * (filled_blocks + 3.0 * (shape.sides() + 1));
}

}  // namespace bowshock
