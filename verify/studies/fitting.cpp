#include <fmt/core.h>

#include "verify/cases/bodies.hpp"
#include "verify/exact/stagnation.hpp"
#include "verify/known_misses.hpp"
#include "verify/studies.hpp"
#include "verify/wall.hpp"

namespace bowshock::verify {
namespace {

/// The cylinder's stream, at Mach 17.6.
BodyCase round_body(bool is_sphere) {
  return {is_sphere ? "sphere" : "cylinder",
          Outline().arc(1.0, 0.0).csv(),
          {fmt::format("physics.axisymmetric={}", is_sphere), "freestream.density=1e-3",
           "freestream.temperature=200", "freestream.velocity=[5000, 0]",
           "output.error_estimate=none"}};
}

BodyCase with_cold_wall(const BodyCase& body, double temperature) {
  return body.with({"boundary.wall.type=isothermal-wall",
                    fmt::format("boundary.wall.temperature={}", temperature)});
}

/// Root mean squares, relative to the exact values. The wall is the streamline from the normal
/// shock, so all along it the total pressure is the pitot pressure.
struct InviscidErrors {
  double stagnation_pressure;
  double total_enthalpy;
  bool is_converged;

  InviscidErrors(const BodyCase& body, int order, int refine) {
    const SolvedBody solved(body.with(
        {"physics.equations=euler", "boundary.wall.type=slip-wall", "solver.tolerance=1e-10",
         fmt::format("scheme.order={}", order), fmt::format("mesh.refine={}", refine)}));
    const Settings& settings = solved.problem.settings;
    const GasSettings& gas = settings.gas;
    stagnation_pressure = std::abs(
        solved.wall().stagnation->pressure / pitot_pressure(gas, settings.freestream) - 1.0);
    const VolumeIntegrals integrals{solved.problem.part.mesh, solved.result.solution,
                                    MPI_COMM_WORLD, settings.physics.axisymmetric};
    const double exact = total_temperature(gas, settings.freestream);
    const Norms norms = integrals.norms([&](const Point&, const Values& values) {
      const FlowState state = flow_state(gas, values);
      return total_temperature(gas, {state.density, state.pressure, state.velocity}) / exact - 1.0;
    });
    total_enthalpy =
        norms.l2 / std::sqrt(integrals.of([](const Point&, const Values&) { return 1.0; }));
    is_converged = solved.result.converged() && solved.problem.fits_shock;
  }
};

void orders_behind_shock(Report& report, Extent extent) {
  report.table(
      "fitting-orders",
      "Inviscid flow at Mach 17.6: relative errors of the stagnation pressure, and of total "
      "enthalpy in the root mean square. From the default mesh to its subdivision, the order "
      "is at least P + 0.7.",
      {{"Body", 8},
       "P",
       "Fitted",
       {"Pressure", 10},
       {"Finer", 10},
       {"Order", 11},
       {"Enthalpy", 10},
       {"Finer", 10},
       {"Order", 11}});
  for (const bool is_sphere : {false, true}) {
    const BodyCase body = round_body(is_sphere);
    for (const int order : choose<std::vector<int>>(extent, {2}, {1, 2, 3})) {
      const InviscidErrors coarse(body, order, 0);
      const InviscidErrors fine(body, order, 1);
      const auto order_of = [&](const char* name, double InviscidErrors::*error) {
        return unless_listed(fmt::format("fitted {} at P{}, {}", body.description, order, name),
                             reaches_order(coarse.*error, fine.*error, 2.0, order + 1));
      };
      report.row({body.description, order, holds(coarse.is_converged && fine.is_converged),
                  coarse.stagnation_pressure, fine.stagnation_pressure,
                  order_of("pressure", &InviscidErrors::stagnation_pressure), coarse.total_enthalpy,
                  fine.total_enthalpy, order_of("enthalpy", &InviscidErrors::total_enthalpy)});
    }
  }
  report.table("fitting-spectral", "The same errors on the default mesh at P5 are below 1e-6.",
               {{"Body", 8}, "Fitted", {"Pressure", 18}, {"Enthalpy", 18}});
  for (const bool is_sphere : {false, true}) {
    const InviscidErrors errors(round_body(is_sphere), 5, 0);
    report.row({round_body(is_sphere).description, holds(errors.is_converged),
                at_most(errors.stagnation_pressure, 1e-6), at_most(errors.total_enthalpy, 1e-6)});
  }
}

/// The first of ever costlier solves whose stagnation heat flux is within 0.2%, or else the first
/// that takes longer than `patience` seconds.
struct Race {
  std::string level;
  double error = 0.0;
  double seconds = 0.0;

  Race(const BodyCase& body, double truth, double patience) {
    for (const auto& [order, refine] : {std::pair{2, 0}, {3, 0}, {2, 1}, {3, 1}, {2, 2}, {3, 2}}) {
      const SolvedBody solved(body.with(
          {fmt::format("scheme.order={}", order), fmt::format("mesh.refine={}", refine)}));
      level = fmt::format("P{} on {}", order, solved.result.elements);
      error = 100.0 * (solved.wall().stagnation->heat_flux / truth - 1.0);
      seconds = solved.result.wall_seconds;
      if ((solved.result.converged() && std::abs(error) <= 0.2) || seconds > patience) return;
    }
  }
};

void race_to_accuracy(Report& report) {
  report.table(
      "fitting-speed",
      "The first level whose stagnation heat flux is within 0.2% of a fitted P4 solution's, and "
      "its time. A captured shock takes at least 5 times as long. Its levels end once they "
      "have, so the ratio is a lower bound where its error is larger.",
      {{"Body", 10},
       {"Fitted", 10},
       "Error, %",
       "Seconds",
       {"Captured", 11},
       "Error, %",
       "Seconds",
       "Ratio"});
  const BodyCase cylinder = with_cold_wall(round_body(false), 500.0);
  const BodyCase capsule = with_cold_wall(
      {"3D capsule",
       Outline::capsule().stl(true),
       {"freestream.altitude=65000", "freestream.mach=20", "output.error_estimate=none"}},
      1000.0);
  BodyCase contour = capsule.with({"physics.axisymmetric=true"});
  contour.shape = Outline::capsule().csv();
  for (const auto& [body, reference] : {std::pair{cylinder, cylinder}, {capsule, contour}}) {
    const double truth =
        SolvedBody(reference.with({"scheme.order=4"})).wall().stagnation->heat_flux;
    const Race fitted(body.with({"shock.bow=fitted"}), truth, 600.0);
    const Race captured(body.with({"shock.bow=captured"}), truth, 5.0 * fitted.seconds);
    report.row({body.description, fitted.level, at_most(std::abs(fitted.error), 0.2),
                fitted.seconds, captured.level, std::abs(captured.error), captured.seconds,
                unless_listed("fitted speed, " + body.description,
                              at_least(captured.seconds / fitted.seconds, 5.0))});
  }
}

/// The laminar case of the High-Fidelity CFD Verification Workshop of 2024. Its x counts from the
/// apex that the cone would have, and the flow beyond the station has no say in it.
void hifire(Report& report) {
  constexpr double nose = 2.5e-3;
  constexpr double angle = 7.0;
  constexpr double temperature = 231.91;
  constexpr double base_radius = 0.137275;
  const double station = 0.5 - nose * (1.0 / std::sin(radians(angle)) - 1.0);
  const SolvedBody solved(with_cold_wall(
      {"",
       Outline().arc(nose, angle).line(0.6).stl(false),
       {"freestream.mach=7.18", "freestream.density=0.069458", "freestream.angle_of_attack=2",
        fmt::format("freestream.temperature={}", temperature), "output.error_estimate=none"}},
      1.279 * temperature));
  // The row of points nearest to the windward meridian.
  std::vector<SurfacePoint> row = solved.wall().surface;
  const auto aside = [](const SurfacePoint& point) {
    return std::atan2(point.position[2], -point.position[1]);
  };
  const auto is_elsewhere = [&](const SurfacePoint& point) { return aside(point) > radians(5.0); };
  row.erase(std::remove_if(row.begin(), row.end(), is_elsewhere), row.end());
  std::sort(row.begin(), row.end(), [](const SurfacePoint& a, const SurfacePoint& b) {
    return a.position[0] < b.position[0];
  });
  const GasSettings& gas = solved.problem.settings.gas;
  const double unit = dynamic_viscosity(gas, temperature) * specific_heat(gas) / gas.prandtl *
                      temperature / base_radius;
  report.table(
      "hifire",
      "The laminar HIFiRE-1 cone at 2 degrees, on defaults: the windward heat flux at x = 0.5 m, "
      "over kT/r, is within 3% of Sandia's, in under 150 steps.",
      {"Elements", "Converged", "Steps", "Heat flux"});
  report.row({static_cast<int>(solved.result.elements), holds(solved.result.converged()),
              at_most(solved.steps(), 149),
              within(heat_flux_at(row, station) / unit, 4850.0, 0.03)});
}

}  // namespace

void fitting(Report& report, Extent extent) {
  orders_behind_shock(report, extent);
  if (extent == Extent::quick) return;
  hifire(report);
  race_to_accuracy(report);
}

}  // namespace bowshock::verify
