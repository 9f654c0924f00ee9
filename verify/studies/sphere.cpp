#include <fmt/core.h>

#include "verify/cases/supersonic.hpp"
#include "verify/exact/stagnation.hpp"
#include "verify/studies.hpp"
#include "verify/wall.hpp"

namespace bowshock::verify {
namespace {

/// At Mach 8, in V / R, from a shock-fitted spectral solution of the Euler equations.
constexpr double sphere_gradient = 0.606;

/// How far the point nearest the axis lies from the curve a + b y² through the wall's values at
/// about 8 and 16 degrees, as a share of a: a spike if positive, a dip if negative.
double excess_at_axis(const Wall& wall) {
  const double inner = 0.14;
  const double outer = 0.28;
  const auto at = [&](double y) { return heat_flux_at(wall, -std::sqrt(1.0 - y * y)); };
  const double slope = (at(outer) - at(inner)) / (outer * outer - inner * inner);
  const SurfacePoint nose = stagnation_point(wall);
  return nose.heat_flux / (at(inner) + slope * (std::pow(nose.position[1], 2) - inner * inner)) -
         1.0;
}

}  // namespace

void sphere(Report& report, Extent extent) {
  const FlightCondition flight = flight_at_mach(8.0, 1e5);
  const double theory =
      stagnation_heat_flux(flight.gas, flight.freestream, *flight.wall_temperature,
                           sphere_gradient * flight.freestream.velocity[0], true);
  constexpr double limit = 0.01;
  report.table(
      "sphere",
      fmt::format("Axisymmetric sphere at Mach 8 and Re 100,000, with boundary-layer theory "
                  "in brackets. Neither a rise away from the axis nor a spike or dip on it "
                  "exceeds {:g}% of the heat flux there.",
                  100.0 * limit),
      {"P", "Elements", "Iterations", "Heat flux, W/m2", "Rise", "Spike or dip"});
  double on_axis = 0.0;
  for (int order = 2; order <= 3; ++order) {
    Trial trial(body_flow(
        "sphere", choose(extent, small_grid(flight, 10, 50), body_grid(flight, 20, 100)), order));
    const Wall wall = trial.wall();
    on_axis = stagnation_point(wall).heat_flux;
    report.row({order, trial.elements(), trial.iterations(), beside(on_axis, theory),
                at_most(heat_flux_rise(wall), limit),
                at_most(std::abs(excess_at_axis(wall)), limit)});
    save_wall(report, fmt::format("sphere-wall-p{}", order), wall);
  }
  if (extent == Extent::quick) return;

  report.table("hemisphere",
               "A quarter of the hemisphere in 3D, with no polar axis: the heat flux is within 5% "
               "of the axisymmetric value at P3.",
               {"P", "Elements", "Iterations", "Heat flux, W/m2"});
  Trial trial(body_flow("quarter-hemisphere", small_grid(flight, 6, 24), 2));
  const Wall wall = trial.wall();
  report.row({2, trial.elements(), trial.iterations(),
              within(stagnation_point(wall).heat_flux, on_axis, 0.05)});
  save_wall(report, "hemisphere-wall", wall);
}

}  // namespace bowshock::verify
