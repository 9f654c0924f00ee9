#include "solvers/steady/starts.hpp"

#include <algorithm>
#include <utility>

#include "core/error.hpp"
#include "physics/flow_state.hpp"
#include "physics/real_gas/real_gas.hpp"
#include "physics/units.hpp"
#include "solvers/fitting/fitted_shock.hpp"
#include "solvers/steady/channel_guess.hpp"
#include "solvers/steady/openings.hpp"
#include "solvers/tuning.hpp"

namespace bowshock {
namespace {

/// A subsonic stream that nearly meets a reservoir's and an outlet's pressures is as good a guess.
bool stream_suits(const Settings& settings, const Openings& openings) {
  const Freestream& stream = settings.freestream;
  const double total = total_pressure(settings.gas, stream);
  const double misfit = std::abs(openings.reservoir.pressure - total) +
                        std::abs(openings.back_pressure - stream.pressure);
  return freestream_mach(settings) < 1.0 && misfit < 0.5 * (total - stream.pressure);
}

/// Only a state that moves, and not everywhere alike, can be meant to choose among steady flows.
bool is_deliberate(const StateExpression& initial) {
  return std::any_of(initial.velocity.begin(), initial.velocity.end(),
                     [](const Expression& part) { return !part.is_constant(); });
}

}  // namespace

std::vector<Stage> plan_stages(const Settings& settings, Start start) {
  const int last = settings.scheme.order;
  const SolverSettings& solver = settings.solver;
  const bool is_blurred = start == Start::blurred && !solver.cfl && captures_shocks(settings);
  std::vector<Stage> stages;
  if (solver.mode == SolverMode::steady && solver.order_sequencing) {
    for (int order = start == Start::direct ? 1 : 0; order < last; ++order) {
      if (order <= 3 || (last - order) % 2 == 1) {
        stages.push_back({order, SolverTuning::first_guess_viscosity, false,
                          is_blurred && order == 0, SolverTuning::first_guess_reaction_delay});
      }
    }
    if (start == Start::thick) {
      stages.push_back({last, 0.0, false, false, SolverTuning::first_guess_reaction_delay, true});
      for (Stage& stage : stages) stage.viscosity = SolverTuning::thick_viscosity;
    }
  }
  stages.push_back({last, 0.0, true, is_blurred && last == 0});
  const bool is_fitted =
      std::any_of(settings.boundaries.begin(), settings.boundaries.end(),
                  [](const BoundarySettings& each) { return each.type == "bow-shock"; });
  if (!is_fitted) return stages;
  for (Stage& stage : stages) {
    // Order 0 would put the shock further from its place than the first guess does. It can also be
    // unstable in thin wall cells.
    stage.moves_shock = stage.order > 0;
    stage.is_wary = stage.order == 0;
    stage.ease = SolverTuning::fitted_first_guess_ease;
  }
  return stages;
}

std::vector<Start> Starts::plan() {
  const Settings& settings = run_.settings;
  if (settings.solver.start != Start::automatic) return {settings.solver.start};
  if (is_scalar(settings)) return {Start::sharp};
  // Order 0 spoils the guess of a thin layer of equilibrium air on a blunt body.
  if (run_.layers != nullptr && is_in_equilibrium(settings.gas))
    return {Start::direct, Start::sharp};
  if (run_.layers != nullptr) return {Start::sharp, Start::direct};
  const Mesh& mesh = run_.problem.part.mesh;
  const Openings openings(settings, mesh, run_.problem.comm);
  const bool is_fast = std::max(freestream_mach(settings), openings.inlet_mach.value_or(0.0)) >
                       SolverTuning::blurred_mach;
  const bool is_enclosed = has_enclosed_outlet(settings, mesh, run_.problem.comm);

  std::vector<Start> starts{Start::sharp, Start::direct, Start::blurred};
  if (is_fast && !is_enclosed) starts = {Start::blurred, Start::sharp, Start::direct};
  if (is_enclosed && openings.inlet_mach &&
      settings.physics.equations == EquationSet::navier_stokes && captures_shocks(settings))
    starts.insert(starts.begin() + 1, Start::thick);
  if (openings.is_channel && (is_enclosed || !openings.inlet_mach)) {
    const bool leads =
        !is_deliberate(settings.initial) &&
        (openings.inlet_mach ? openings.back_pressure > 0.0 && channel_flow() && channel_has_shock_
                             : !stream_suits(settings, openings));
    if (leads || !openings.inlet_mach)
      starts.insert(starts.begin() + (leads ? 0 : 1), Start::channel);
  }
  // Whoever sets the steps has taken over the start too.
  if (settings.solver.cfl || is_explicit(settings.solver.integrator)) starts.resize(1);
  return starts;
}

void Starts::begin(Start start) {
  const int order = plan_stages(run_.settings, start).front().order;
  run_.progress.cfl = 0.0;
  if (run_.layers != nullptr) {
    run_.layers->stretch(first_lengths_);
    return run_.start(order, guess_shock_layer(run_));
  }
  if (start != Start::channel) return run_.start(order);
  if (!channel_flow()) {
    throw InputError(
        "solver.start: \"channel\" needs an outlet, and inlets that are all subsonic-inlet or all "
        "supersonic-inlet. Remove the key.");
  }
  run_.start(order, *channel_flow_);
}

const std::optional<Solution>& Starts::channel_flow() {
  if (std::exchange(has_sought_channel_, true)) return channel_flow_;
  if (std::optional<ChannelGuess> guess = guess_channel_flow(run_)) {
    channel_has_shock_ = guess->has_shock;
    channel_flow_ = std::move(guess->solution);
  }
  return channel_flow_;
}

const char* word_of(Start start) {
  constexpr std::array words{"given", "blurred", "sharp", "channel", "direct", "thick"};
  return words.at(static_cast<std::size_t>(start));
}

}  // namespace bowshock
