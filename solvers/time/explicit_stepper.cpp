#include "solvers/time/explicit_stepper.hpp"

#include <fmt/core.h>

#include <array>

#include "kernels/state/field_algebra.hpp"
#include "kernels/state/time_scales.hpp"
#include "physics/units.hpp"

namespace bowshock {
namespace {

/// u = kept * u_old + (1 - kept) * (u + step * rate), with the rate taken at `time`.
struct ConvexStage {
  double time;
  double kept;
};
/// Shu and Osher 1988. Its first stage is forward Euler.
constexpr std::array<ConvexStage, 3> ssp_stages{{{0.0, 0.0}, {1.0, 0.75}, {0.5, 1.0 / 3.0}}};

/// increment = memory * increment + step * rate, and then u += weight * increment.
struct TwoRegisterStage {
  double time;
  double memory;
  double weight;
};
/// Carpenter and Kennedy 1994, NASA TM 109112: five stages, fourth order.
constexpr std::array<TwoRegisterStage, 5> rk4_stages{{
    {0.0, 0.0, 1432997174477.0 / 9575080441755.0},
    {1432997174477.0 / 9575080441755.0, -567301805773.0 / 1357537059087.0,
     5161836677717.0 / 13612068292357.0},
    {2526269341429.0 / 6820363962896.0, -2404267990393.0 / 2016746695238.0,
     1720146321549.0 / 2090206949498.0},
    {2006345519317.0 / 3224310063776.0, -3550918686646.0 / 2091501179385.0,
     3134564353537.0 / 4481467310338.0},
    {2802321613138.0 / 2924317926251.0, -1275806237668.0 / 842570457699.0,
     2277821191437.0 / 14882151754819.0},
}};

}  // namespace

ExplicitStepper::ExplicitStepper(Run& run)
    : run_(run),
      space_(*run.discretization),
      integrator_(run.settings.solver.integrator),
      previous_(space_.make_field("previous")),
      rate_(space_.make_field("rate")),
      increment_(integrator_ == Integrator::low_storage_rk4 ? space_.make_field("increment")
                                                            : Field()),
      inverse_steps_(space_.make_element_field("inverse_steps")) {}

double ExplicitStepper::stiffness() const { return space_.grid().physics.slow_flow.on_pressure; }

double ExplicitStepper::default_cfl() const {
  const double usual = integrator_ == Integrator::forward_euler ? 0.2
                       : integrator_ == Integrator::ssp_rk3     ? 0.9
                                                                : 1.5;
  return usual / stiffness();
}

double ExplicitStepper::cut_to_stable(double cfl) {
  // The limiter would hide the instability, and leave a wrong answer. Above P0 forward Euler is
  // unstable at any step, if only weakly, so nothing longer than its default is allowed.
  const double usual = integrator_ == Integrator::forward_euler ? (space_.order() == 0 ? 1.0 : 0.2)
                       : integrator_ == Integrator::ssp_rk3     ? 1.2
                                                                : 2.0;
  const double limit = usual / stiffness();
  if (cfl <= limit) return cfl;
  run_.warn({"step-cut",
             fmt::format(
                 "solver.{} asks for a CFL number of {:.3g}, but this integrator is stable only "
                 "up to {:g}, so such steps were cut to {:g}; remove that key, or take an "
                 "implicit solver.integrator",
                 run_.settings.solver.time_step ? "time_step" : "cfl", cfl, limit, default_cfl())});
  return default_cfl();
}

bool ExplicitStepper::take_stages(double time, double step, bool local) {
  const Field& state = run_.state;
  const double scaled_step = local ? step : step / Units(run_.settings).time();
  const auto evaluate = [&](double fraction) {
    if (!local) space_.set_time(time + fraction * step);
    if (ShockCapturing* shock = space_.shock_capturing()) shock->refresh(state, 1.0);
    space_.residual(state, ResidualForm::rate, rate_);
    if (local) {
      add_weighted(space_.grid(), nullptr, 1.0, Weight::inverse_element_factor,
                   inverse_steps_.data(), rate_.data(), rate_.data());
    }
  };

  copy(state, previous_);
  if (integrator_ == Integrator::low_storage_rk4) {
    for (const TwoRegisterStage& stage : rk4_stages) {
      evaluate(stage.time);
      const Field& remembered = stage.memory == 0.0 ? rate_ : increment_;
      combine(increment_, {{stage.memory, remembered.data()}, {scaled_step, rate_.data()}});
      combine(state, {{1.0, state.data()}, {stage.weight, increment_.data()}});
      run_.limit(state);
    }
  } else {
    for (const ConvexStage& stage : ssp_stages) {
      evaluate(stage.time);
      combine(state, {{stage.kept, previous_.data()},
                      {1.0 - stage.kept, state.data()},
                      {(1.0 - stage.kept) * scaled_step, rate_.data()}});
      run_.limit(state);
      if (integrator_ == Integrator::forward_euler) break;
    }
  }
  if (run_.stayed_admissible()) return true;

  copy(previous_, state);
  // Stages after the one that failed may have left a viscosity that is not a number.
  if (ShockCapturing* shock = space_.shock_capturing()) shock->refresh(state, 1.0);
  return false;
}

Attempt ExplicitStepper::advance(double time, double step) {
  if (!take_stages(time, step, false)) return {};
  return {true, 0, 0.0, space_.norm(rate_)};
}

bool ExplicitStepper::step_locally(double cfl) {
  compute_inverse_times(space_.grid(), TimeScale::stability, run_.state.data(),
                        space_.shock_speeds(run_.state), inverse_steps_.data());
  return take_stages(0.0, cfl, true);
}

}  // namespace bowshock
