#include <fmt/core.h>

#include "core/analysis/probes.hpp"
#include "verify/cases/time_accurate.hpp"
#include "verify/exact/fine_tube.hpp"
#include "verify/known_misses.hpp"
#include "verify/studies.hpp"

namespace bowshock::verify {
namespace {

Setup tube(const StateExpression& initial, double length, int cells, double end_time) {
  Setup setup = inviscid_rectangle(initial, {length, length / cells, 0.0}, {cells, 1}, end_time);
  setup.make_periodic("bottom", "top");
  return setup;
}

std::vector<Point> points_along(double length) {
  return line_points({0.0, 1e-3, 0.0}, {length, 1e-3, 0.0}, 1000);
}

struct RiemannProblem {
  const char* name;
  TubeState left;
  TubeState right;
  double end_time;
};

void riemann_rows(Report& report, Extent extent, const RiemannProblem& problem) {
  const auto jump = [&](double TubeState::*quantity) {
    return Expression(
        fmt::format("x < 0.5 ? {} : {}", problem.left.*quantity, problem.right.*quantity));
  };
  const StateExpression initial{
      jump(&TubeState::density), {jump(&TubeState::velocity)}, jump(&TubeState::pressure), {}};
  const RiemannSolution waves(GasSettings().gamma, problem.left, problem.right);
  const auto exact = [&](const Point& at) {
    return waves((at[0] - 0.5) / problem.end_time).density;
  };
  const std::vector<Point> points = points_along(1.0);
  double variation = 0.0;
  for (std::size_t i = 1; i < points.size(); ++i)
    variation += std::abs(exact(points[i]) - exact(points[i - 1]));

  for (int cells = 100; cells <= choose(extent, 100, 200); cells *= 2) {
    const Trial trial(tube(initial, 1.0, cells, problem.end_time));
    const double error = trial.integrals().error(0, exact).l1 * cells;
    report.row(
        {problem.name, cells, trial.iterations(), holds(is_positive(trial)),
         at_most(error, variation / cells),
         unless_listed(fmt::format("{} on {}", problem.name, cells), at_most(error, 1.0 / cells))});
    if (cells > 100) continue;
    std::vector<std::vector<double>> rows;
    for (const FlowState& state : trial.flow_at(points)) {
      const Point& at = points[rows.size()];
      rows.push_back({at[0], state.density, exact(at)});
    }
    report.curve(fmt::format("tube-{}", problem.name), "x,density,reference", rows);
  }
}

/// The standard deviation of Shu and Osher's short waves, from densities along the whole tube.
double wave_height(const std::vector<double>& densities) {
  const std::size_t first = densities.size() * 58 / 100;
  const std::size_t count = densities.size() * 13 / 100;
  double sum = 0.0;
  double squares = 0.0;
  for (std::size_t i = first; i < first + count; ++i) {
    sum += densities[i];
    squares += densities[i] * densities[i];
  }
  return std::sqrt(squares / double(count) - std::pow(sum / double(count), 2));
}

/// J. Comput. Phys. 83 (1989), moved from [-5, 5] to [0, 10].
void shu_osher(Report& report, Extent extent) {
  constexpr double end_time = 1.8;
  const StateExpression initial{Expression("x < 1 ? 3.857143 : 1 + 0.2 * sin(5 * (x - 5))"),
                                {Expression("x < 1 ? 2.629369 : 0")},
                                Expression("x < 1 ? 10.33333 : 1"),
                                {}};
  const double undisturbed_shock = 1.0 + 3.0 * std::sqrt(1.4) * end_time;
  report.table(
      "shu-osher",
      "Shu-Osher at P2: the shock ends within 1% of where it would in a uniform gas, and "
      "the short waves behind it are within 10% as high as by finite volumes on a fine mesh.",
      {"Elements", "Steps", "Positive", "Shock at", "Wave height"});
  const double reference = wave_height(
      fine_tube_densities(1.4, 10.0, choose(extent, 3000, 8000), end_time, [&](double x) {
        const Point at{x, 0.0, 0.0};
        return TubeState{initial.density(at), initial.velocity[0](at), initial.pressure(at)};
      }));
  const std::vector<Point> points = points_along(10.0);
  for (const int cells : choose<std::vector<int>>(extent, {100}, {200, 400})) {
    const Trial trial(tube(initial, 10.0, cells, end_time));
    std::vector<std::vector<double>> rows;
    std::vector<double> densities;
    for (const FlowState& state : trial.flow_at(points)) {
      rows.push_back({points[rows.size()][0] - 5.0, state.density});
      densities.push_back(state.density);
    }
    report.row(
        {cells, trial.iterations(), holds(is_positive(trial)),
         within(shock_position(trial, points.front(), points.back(), 2.0), undisturbed_shock, 0.01),
         unless_listed(fmt::format("Shu-Osher on {}", cells),
                       within(wave_height(densities), reference, 0.1))});
    report.curve(fmt::format("shu-osher-{}", cells), "x,density", rows);
  }
}

}  // namespace

void shock_tubes(Report& report, Extent extent) {
  report.table(
      "shock-tubes",
      "Riemann problems at P2: the L1 error of the density is below that of the exact "
      "solution misplaced by one element, and below that of a unit jump so misplaced.",
      {{"Problem", 8}, "Elements", "Steps", "Positive", "L1 error", "Against a unit jump"});
  riemann_rows(report, extent, {"Sod", {1.0, 0.0, 1.0}, {0.125, 0.0, 0.1}, 0.2});
  riemann_rows(report, extent, {"Einfeldt", {1.0, -2.0, 0.4}, {1.0, 2.0, 0.4}, 0.15});
  shu_osher(report, extent);
}

}  // namespace bowshock::verify
