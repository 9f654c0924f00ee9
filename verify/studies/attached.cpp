#include <fmt/core.h>

#include <algorithm>

#include "io/case/gases.hpp"
#include "verify/cases/supersonic.hpp"
#include "verify/known_misses.hpp"
#include "verify/studies.hpp"
#include "verify/wall.hpp"

namespace bowshock::verify {
namespace {

struct SharpBody {
  const char* shape;
  double mach;
  double angle;
  /// Wall over free-stream pressure, from the oblique-shock relations or Taylor and Maccoll.
  double exact;
  /// Of the mesh in each direction.
  int refinement = 1;
};

void sharp_body(Report& report, Extent extent, const SharpBody& body) {
  ShapeOptions grid = body_grid(flight_at_mach(body.mach), body.refinement * choose(extent, 16, 40),
                                body.refinement * choose(extent, 10, 24));
  grid.angle = body.angle;
  Trial trial(body_flow(body.shape, grid, 2));
  double worst = body.exact;
  for (const SurfacePoint& point : trial.wall()) {
    const double ratio = point.pressure / trial.settings().freestream.pressure;
    const bool is_worse = !(std::abs(ratio - body.exact) <= std::abs(worst - body.exact));
    if (point.position[0] > 0.5 && is_worse) worst = ratio;
  }
  report.row(
      {body.shape, body.mach, body.angle, trial.elements(), trial.iterations(),
       unless_listed(fmt::format("{} at Mach {} on {}", body.shape, body.mach, trial.elements()),
                     within(worst, body.exact, 0.005))});
}

/// CUBRC Run 14 (Holden and Wadhams).
void flare(Report& report) {
  constexpr double length = 0.1017;
  constexpr double temperature = 120.4;
  const GasSettings gas = named_gas("nitrogen");
  const FlightCondition flight =
      flight_at(gas, 31.88 / (gas.gas_constant * temperature), temperature, 2304.0, 295.2);
  Trial trial(body_flow("flare", body_grid(flight, 120, 40), 2));
  const Wall wall = trial.wall();
  const auto separation = std::find_if(wall.begin(), wall.end(), [](const SurfacePoint& point) {
    return point.position[0] > 0.1 * length && point.shear[0] < 0.0;
  });
  const SurfacePoint& peak =
      *std::max_element(std::min(separation, wall.end() - 1), wall.end(),
                        [](const auto& a, const auto& b) { return a.heat_flux < b.heat_flux; });

  report.table("flare",
               "Run 14 flare at P2 on 4,800 elements: it converges and separates. The measurements "
               "are in brackets, and are not a pass mark.",
               {"Quantity", "Value"});
  std::vector<std::vector<double>> gauges;
  const auto gauge = [&](const char* name, double place, double measured) {
    report.row({name, beside(1e-3 * heat_flux_at(wall, place * length), measured)});
    gauges.push_back({place * length, 1e3 * measured});
  };
  gauge("Heat flux at x/L = 0.175, kW/m2", 0.175, 31.0);
  gauge("at 0.472", 0.472, 17.0);
  gauge("at 1.405", 1.405, 239.0);
  gauge("at 2.016", 2.016, 78.5);
  report.row({"at its peak", beside(1e-3 * peak.heat_flux, 239.0)});
  report.row({"Peak at x/L", beside(peak.position[0] / length, 1.405)});
  report.row({"Separates", holds(separation != wall.end())});
  if (separation != wall.end()) {
    report.row({"Separation at x/L", beside(separation->position[0] / length, 0.6)});
  }
  report.row({"Iterations", trial.iterations()});
  save_wall(report, "flare-wall", wall);
  report.curve("flare-gauges", "x,heat_flux", gauges);
}

}  // namespace

void attached(Report& report, Extent extent) {
  report.table("attached",
               "Wall over free-stream pressure at P2: every point on the rear half is within 0.5% "
               "of the exact value.",
               {"Body", "Mach", "Degrees", "Elements", "Iterations", "Worst point"});
  sharp_body(report, extent, {"wedge", 2.0, 10.0, 1.7066});
  sharp_body(report, extent, {"cone", 2.35, 10.0, 1.3739});
  if (extent == Extent::quick) return;
  sharp_body(report, extent, {"wedge", 3.0, 15.0, 2.8216});
  sharp_body(report, extent, {"cone", 5.0, 20.0, 5.558});
  sharp_body(report, extent, {"cone", 5.0, 20.0, 5.558, 2});
  flare(report);
}

}  // namespace bowshock::verify
