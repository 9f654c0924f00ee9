#include "solvers/steady/pseudo_transient.hpp"

#include <algorithm>

#include "core/collective.hpp"
#include "core/physics/units.hpp"
#include "kernels/state/admissibility.hpp"
#include "kernels/state/field_algebra.hpp"
#include "kernels/state/time_scales.hpp"
#include "solvers/linear/newton_system.hpp"

namespace bowshock {
namespace {
double knob(const char* n, double d) {
  const char* s = getenv(n);
  return s ? atof(s) : d;
}

class PseudoTransient final : public Relaxation {
 public:
  explicit PseudoTransient(Run& run)
      : run_(run),
        space_(*run.discretization),
        system_(space_),
        residual_(space_.make_field("residual")),
        update_(space_.make_field("update")),
        previous_(space_.make_field("previous")),
        scratch_(space_.make_field("scratch")),
        sizes_(space_.make_element_field("update_sizes")),
        brakes_(space_.grid().shape.padded_elements(), 1.0),
        cfl_(run.progress.cfl > 0 ? std::min(run.progress.cfl, knob("CFL1", 30))
                                  : knob("CFL0", 10)) {
    if (ShockCapturing* shock = space_.shock_capturing()) shock->refresh(run.state, 1.0);
    linearize();
  }

  [[nodiscard]] double residual() const override { return norm_; }

  StepResult step(std::optional<double> prescribed_cfl, double goal) override {
    const Grid& grid = space_.grid();
    StepResult result;
    result.cfl = prescribed_cfl.value_or(cfl_);
    const Field& steps = system_.inverse_steps();
    compute_inverse_times(grid, TimeScale::crossing, run_.state.data(), nullptr, steps.data());
    std::vector<double> h = to_host(steps);
    for (size_t e = 0; e < h.size(); ++e)
      h[e] *= std::max(1.0 / result.cfl, brakes_[e] > 1 ? brakes_[e] / result.cfl : 0.0);
    upload(h, steps);
    if (!calm_) system_.discard_preconditioner();
    const double tolerance =
        std::clamp(0.3 * goal / norm_, calm_ ? knob("TIGHT", 1e-3) : knob("LTOL", 1e-2), 0.1);
    const LinearResult linear = system_.solve(residual_, update_, tolerance);
    result.linear_iterations = linear.iterations;
    result.length = 0.0;
    const double before = norm_;
    double largest = 0, unsteady = 0;
    int limited = 0, worst = 0;
    std::vector<double> sizes(h.size(), 0.0);
    if (linear.reduction < knob("LFAIL", 0.7)) {
      combine(update_, {{-1.0, update_.data()}});
      if (!grid.physics.scalar)
        measure_update(grid, run_.state.data(), update_.data(), sizes_.data());
      sizes = to_host(sizes_);
      largest = global_max(largest_magnitude(sizes_), space_.problem().comm);
      std::vector<double> w(sizes.size());
      for (size_t e = 0; e < w.size(); ++e) {
        w[e] = 1.0 / std::max(1.0, knob("LOCAL", 1) ? sizes[e] : largest);
        limited += sizes[e] > 1;
        if (sizes[e] == largest) worst = e;
      }
      upload(w, sizes_);
      add_weighted(grid, update_.data(), 0.0, Weight::element_factor, sizes_.data(), update_.data(),
                   scratch_.data());
      Kokkos::deep_copy(update_, 0.0);
      add_weighted(grid, update_.data(), 1.0, Weight::element_factor, sizes_.data(),
                   scratch_.data(), update_.data());
      Kokkos::deep_copy(previous_, run_.state);
      if (largest < knob("REJECT", 30))
        for (double length = 1.0; length > 0.1; length *= 0.5) {
          combine(run_.state, {{1.0, previous_.data()}, {length, update_.data()}});
          linearize();
          add_weighted(grid, residual_.data(), length, Weight::inertia, steps.data(),
                       update_.data(), scratch_.data());
          unsteady = space_.norm(scratch_) / before;
          if (unsteady < knob("GROWTH", 1.0)) {
            result.length = length;
            break;
          }
        }
      if (result.length == 0.0) {
        Kokkos::deep_copy(run_.state, previous_);
        linearize();
      }
    }
    if (getenv("VERB")) {
      const Point& x =
          space_.problem().part.mesh.element_nodes(std::min(worst, grid.shape.elements - 1))[0];
      printf("      lin %.1e size %.2g at %d (%.3f %.3f) limited %d unsteady %.2g\n",
             linear.reduction, largest, worst, x[0], x[1], limited, unsteady);
    }
    const double target = knob("TARGET", 2.0);
    if (result.length == 0.0)
      cfl_ *= 0.2;
    else if (result.length < 1.0)
      cfl_ *= result.length < 0.5 ? 0.5 : knob("HALF", 0.8);
    else
      cfl_ *=
          std::clamp(std::min(target / largest, knob("UT", 1.0) / unsteady), 0.5, knob("GROW", 10));
    if (linear.reduction > 10 * tolerance) cfl_ = std::min(cfl_, 0.5 * result.cfl);
    cfl_ = std::min(cfl_, 1e12);
    calm_ = result.length == 1.0 && largest < 0.3 && unsteady < 0.3 && result.cfl > 1e3;
    result.failed = cfl_ < 1e-6;
    result.change = result.length * space_.norm(update_);
    result.residual = norm_;
    return result;
  }

 private:
  void linearize() {
    space_.linearize(run_.state, residual_);
    norm_ = space_.norm(residual_);
  }

  Run& run_;
  Discretization& space_;
  NewtonSystem system_;
  Field residual_;
  Field update_;
  Field previous_;
  Field scratch_;
  Field sizes_;
  std::vector<double> brakes_;
  double cfl_;
  double norm_ = 0.0;
  bool calm_ = false;
};

}  // namespace

std::unique_ptr<Relaxation> make_pseudo_transient(Run& run) {
  return std::make_unique<PseudoTransient>(run);
}

}  // namespace bowshock
