#include "solvers/linear/coarse/coarse_correction.hpp"

#include <algorithm>
#include <map>

#include "core/collective.hpp"
#include "solvers/stopwatch.hpp"

namespace bowshock {
namespace {

/// As many as are factorised in about half the time that a rank spends on its own blocks. That cost
/// grows with their count to the power 1.5 in 2D, and 2 in 3D. A small mesh counts as one rank's,
/// so that its iterations do not depend on the ranks.
int wanted_aggregates(const PosedProblem& problem, const Shape& shape) {
  const auto total = double(problem.part.global_element_count);
  const double elements = std::max(total / size_of(problem.comm), std::min(total, 1024.0));
  const double work = elements * std::pow(shape.element_unknowns(), 2) /
                      std::pow(coarse_mode_count(shape) * shape.variables, 3);
  const double affordable = shape.dim == 2 ? std::min(3.0 * std::pow(work, 2.0 / 3.0), 4096.0)
                                           : std::min(4.0 * std::sqrt(work), 1024.0);
  return static_cast<int>(std::min(affordable, total));
}

}  // namespace

CoarseCorrection::CoarseCorrection(Discretization& fine, ApproximateInverse& smoother)
    : fine_(fine),
      smoother_(smoother),
      aggregates_(fine.space(), wanted_aggregates(fine.problem(), fine.grid().shape)),
      space_(fine.space(), aggregates_),
      size_(space_.modes().count * fine.grid().shape.variables),
      assembly_(fine.space(), Couplings::all, smoother.order(), smoother.batch_buffer()),
      solver_(aggregates_.count, aggregates_.own, size_, lay_out_blocks(), fine.problem().comm),
      correction_(fine.make_field("coarse::correction")),
      product_(fine.make_field("coarse::product")) {
  lay_out_unknowns();
}

std::vector<BlockPlace> CoarseCorrection::lay_out_blocks() {
  const Shape& shape = fine_.grid().shape;
  std::map<std::pair<int, int>, int> numbers;
  std::vector<BlockPlace> own_places;
  std::vector<int> owners;
  std::vector<int> terms;
  for (int element = 0; element < shape.elements; ++element) {
    for (int side = -1; side < shape.sides(); ++side) {
      const int other = side < 0 ? element : fine_.space().side(element, side).neighbor;
      if (other < 0) continue;
      const BlockPlace place{aggregates_.of_element[element], aggregates_.of_element[other]};
      const auto [found, is_new] =
          numbers.try_emplace({place.row, place.column}, static_cast<int>(own_places.size()));
      if (is_new) own_places.push_back(place);
      owners.push_back(found->second);
      terms.push_back(element * (shape.sides() + 1) + side + 1);
    }
  }
  const Offset entries = Offset{size_} * size_;
  const int count = static_cast<int>(own_places.size());
  element_blocks_ = DeviceArray<float>("bowshock::coarse::element_blocks",
                                       entries * shape.elements * (shape.sides() + 1));
  block_terms_ = SumTable(count, owners, terms);
  patch_blocks_ = DeviceArray<float>("bowshock::coarse::blocks", count * entries);
  return own_places;
}

void CoarseCorrection::lay_out_unknowns() {
  const Shape& shape = fine_.grid().shape;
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
  state_ = state;
  smoother_.update_sharing(state, [&](const BlockUse& use) {
    assembly_.run(state, [&](const BlockBatch& batch) {
      {
        const Stopwatch watch(Phase::coarse_correction);
        project_blocks(fine_.grid(), space_.modes(), batch, element_blocks_.data());
      }
      use(batch);
    });
  });
  const Stopwatch watch(Phase::coarse_correction);
  block_terms_.sum_items(element_blocks_.data(), size_ * size_, patch_blocks_.data());
  is_regular_ = solver_.factorize(patch_blocks_);
}

void CoarseCorrection::apply(const double* right_side, double* solution) {
  // All ranks factorise the same numbers, so they agree.
  if (!is_regular_) return smoother_.apply(right_side, solution);
  const Stopwatch watch(Phase::coarse_correction);
  restrict_to_modes(fine_.grid(), space_.modes(), right_side, moments_.data());
  prolong_modes(fine_.grid(), space_.modes(), solver_.solve(moment_terms_, moments_.data()),
                state_.field, correction_.data());
  fine_.apply(correction_.data(), state_.inverse_steps, product_.data(), Sensor::frozen);
  smoother_.improve(right_side, correction_, product_, solution);
}

double coarse_correction_bytes(const PosedProblem& problem, const Shape& shape) {
  const double modes = coarse_mode_count(shape);
  const double block = 4.0 * std::pow(modes * shape.variables, 2);
  const double patches = wanted_aggregates(problem, shape);
  const double filled_blocks =
      shape.dim == 2 ? 4.0 * std::log2(patches + 1.0) : 10.0 * std::cbrt(patches);
  return 8.0 * (2.0 + modes / shape.variables) * double(shape.field_size()) +
         shape.elements *
             (block * (shape.sides() + 1) + 8.0 * modes * shape.sides() * shape.face_points()) +
         patches * block * (filled_blocks + 3.0 * (shape.sides() + 1));
}

}  // namespace bowshock
