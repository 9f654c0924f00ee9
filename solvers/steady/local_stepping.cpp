#include "solvers/steady/local_stepping.hpp"

#include "kernels/state/field_algebra.hpp"
#include "solvers/time/explicit_stepper.hpp"

namespace bowshock {
namespace {

class LocalStepping final : public Relaxation {
 public:
  explicit LocalStepping(Run& run)
      : run_(run), stepper_(run), scratch_(run.discretization->make_field("residual")) {
    measure();
  }

  [[nodiscard]] double residual() const override { return norm_; }

  StepResult step(std::optional<double> prescribed_cfl, double /*goal*/) override {
    StepResult result;
    result.cfl = caution_ * stepper_.cut_to_stable(prescribed_cfl.value_or(stepper_.default_cfl()));
    if (stepper_.step_locally(result.cfl)) {
      combine(scratch_, {{1.0, run_.state.data()}, {-1.0, stepper_.previous().data()}});
      result.change = run_.discretization->norm(scratch_);
      measure();
    } else {
      result.length = 0.0;
      caution_ *= 0.5;
    }
    result.residual = norm_;
    result.failed = caution_ < 1e-3 || !std::isfinite(norm_);
    return result;
  }

 private:
  void measure() {
    run_.discretization->place_band(run_.state);
    run_.discretization->residual(run_.state, ResidualForm::scaled, scratch_);
    norm_ = run_.discretization->residual_norm(scratch_);
  }

  Run& run_;
  ExplicitStepper stepper_;
  Field scratch_;
  double caution_ = 1.0;
  double norm_ = 0.0;
};

}  // namespace

std::unique_ptr<Relaxation> make_local_stepping(Run& run) {
  return std::make_unique<LocalStepping>(run);
}

}  // namespace bowshock
