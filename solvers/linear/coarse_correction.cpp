#include "solvers/linear/coarse_correction.hpp"

#include <map>
#include <numeric>

#include "core/collective.hpp"
#include "kernels/state/field_algebra.hpp"
#include "kernels/state/means.hpp"
#include "solvers/linear/aggregates.hpp"
#include "solvers/linear/coupling_pattern.hpp"
#include "solvers/linear/sparse_lu.hpp"
#include "solvers/stopwatch.hpp"

namespace bowshock {
namespace {

/// As many as a direct solver factorises in a fraction of a second.
int most_aggregates(int dim) { return dim == 2 ? 2048 : 512; }

std::vector<MatrixEntry> gather_to_all(const std::vector<MatrixEntry>& own, MPI_Comm comm) {
  const int bytes = static_cast<int>(own.size() * sizeof(MatrixEntry));
  std::vector<int> counts(size_of(comm));
  MPI_Allgather(&bytes, 1, MPI_INT, counts.data(), 1, MPI_INT, comm);
  std::vector<int> starts(counts.size() + 1, 0);
  std::partial_sum(counts.begin(), counts.end(), starts.begin() + 1);
  std::vector<MatrixEntry> all(starts.back() / sizeof(MatrixEntry));
  MPI_Allgatherv(own.data(), bytes, MPI_BYTE, all.data(), counts.data(), starts.data(), MPI_BYTE,
                 comm);
  return all;
}

class CoarseCorrection final : public ApproximateInverse {
 public:
  CoarseCorrection(Discretization& fine, std::unique_ptr<ApproximateInverse> smoother)
      : fine_(fine),
        smoother_(std::move(smoother)),
        coarse_(fine.problem(), 0),
        shape_(coarse_.grid().shape),
        aggregates_(coarse_.space(), most_aggregates(shape_.dim)),
        pattern_(coarse_.space(), Couplings::all),
        blocks_("bowshock::coarse::blocks",
                pattern_.columns(0, shape_.elements) * shape_.variables + block_padding),
        scales_(to_host(
            Field(const_cast<double*>(coarse_.grid().residual_scales), shape_.padded_elements()))),
        state_(coarse_.make_field("coarse::state")),
        means_(coarse_.make_field("coarse::means")),
        correction_(fine.make_field("coarse::correction")),
        remainder_(fine.make_field("coarse::remainder")) {
    coarse_.allow_linearization();
  }

  void update(const Linearization& state) override {
    smoother_->update(state);
    const Stopwatch watch(Phase::coarse_correction);
    inverse_steps_ = state.inverse_steps;
    restrict_to_means(fine_.grid(), state.field, state_.data());
    coarse_.linearize(state_, means_);
    const std::vector<float> blocks =
        assemble_on_host(coarse_.grid(), coarse_.linearization(inverse_steps_), pattern_, blocks_);
    solver_.reset();
    solver_ = std::make_unique<SparseLu>(aggregates_.count * shape_.variables,
                                         gather_to_all(lump(blocks), fine_.problem().comm));
  }

  void apply(const double* right_side, double* solution) override {
    const Stopwatch watch(Phase::coarse_correction);
    restrict_to_means(fine_.grid(), right_side, means_.data());
    solve_coarse();
    prolong_means(fine_.grid(), means_.data(), correction_.data());

    fine_.apply(correction_.data(), inverse_steps_, remainder_.data());
    combine(remainder_, {{1.0, right_side}, {-1.0, remainder_.data()}});
    smoother_->apply(remainder_.data(), solution);
    combine(Field(solution, correction_.size()), {{1.0, solution}, {1.0, correction_.data()}});
  }

 private:
  /// Rows are added without their scales, so that fluxes within a patch cancel.
  [[nodiscard]] std::vector<MatrixEntry> lump(const std::vector<float>& blocks) const {
    const int variables = shape_.variables;
    std::map<std::pair<int, int>, std::vector<double>> sums;
    const float* block = blocks.data();
    for (int element = 0; element < shape_.elements; ++element) {
      for (int side = -1; side < shape_.sides(); ++side) {
        const int other = side < 0 ? element : coarse_.space().side(element, side).neighbor;
        if (other < 0) continue;
        std::vector<double>& sum =
            sums[{aggregates_.of_element[element], aggregates_.of_element[other]}];
        sum.resize(std::size_t(variables) * variables);
        for (double& entry : sum) entry += *block++ / scales_[element];
      }
    }
    std::vector<MatrixEntry> entries;
    for (const auto& [place, sum] : sums) {
      for (int i = 0; i < variables * variables; ++i) {
        entries.push_back({place.first * variables + i % variables,
                           place.second * variables + i / variables, sum[i]});
      }
    }
    return entries;
  }

  void solve_coarse() {
    const auto for_unknowns = [&](const auto& visit) {
      for (int element = 0; element < shape_.elements; ++element) {
        double* own = &host_means_[shape_.field_index(element, 0, 0)];
        double* lumped = &lumped_[Offset{aggregates_.of_element[element]} * shape_.variables];
        for (int v = 0; v < shape_.variables; ++v)
          visit(own[Offset{v} * shape_.lanes], lumped[v], scales_[element]);
      }
    };
    download(means_, host_means_);
    lumped_.assign(Offset{aggregates_.count} * shape_.variables, 0.0);
    for_unknowns([](double own, double& lumped, double scale) { lumped += own / scale; });
    {
      const Stopwatch watch(Phase::reduction);
      global_sum(lumped_, fine_.problem().comm);
    }
    solver_->solve(lumped_);
    for_unknowns([](double& own, double lumped, double /*scale*/) { own = lumped; });
    upload(host_means_, means_);
  }

  Discretization& fine_;
  std::unique_ptr<ApproximateInverse> smoother_;
  Discretization coarse_;
  const Shape& shape_;
  Aggregates aggregates_;
  CouplingPattern pattern_;
  DeviceArray<float> blocks_;
  std::vector<double> scales_;
  Field state_;
  Field means_;
  Field correction_;
  Field remainder_;
  const double* inverse_steps_ = nullptr;
  std::unique_ptr<SparseLu> solver_;
  std::vector<double> host_means_;
  std::vector<double> lumped_;
};

}  // namespace

std::unique_ptr<ApproximateInverse> add_coarse_correction(
    Discretization& fine, std::unique_ptr<ApproximateInverse> smoother) {
  return std::make_unique<CoarseCorrection>(fine, std::move(smoother));
}

}  // namespace bowshock
