#include "verify/cases/bump_errors.hpp"
#include "verify/cases/subsonic.hpp"
#include "verify/studies.hpp"

namespace bowshock::verify {
namespace {

void wall_geometry(Report& report) {
  report.table("bump-geometry",
               "Wall geometry at P3 on grid 4, with Lax-Friedrichs: at most 1.5 times the paper's "
               "error. It gives none for true normals, which must halve our error on Q1.",
               {{"Wall", 25}, "Iterations", "L1 error", "L2 error"});
  const auto flow = [](int degree) {
    Setup setup = with_paper_settings(bump_flow(3, 4, 2, degree));
    setup.settings.scheme.flux = Flux::lax_friedrichs;
    return setup;
  };
  const auto add = [&](const char* name, const Setup& setup, const Norms& limit, double factor) {
    const Trial trial(setup);
    const Norms error = trial.entropy_error();
    report.row({name, trial.iterations(), at_most(error.l1, limit.l1, factor),
                at_most(error.l2, limit.l2, factor)});
    return error;
  };
  add("Q2, curved", flow(2), {1.33e-5, 2.12e-5}, paper::allowed_factor);
  const Norms straight = add("Q1, straight", flow(1), {2.88e-3, 6.48e-3}, paper::allowed_factor);

  Setup exact = flow(1);
  exact.boundary("wall").vectors["normal"] = {
      Expression("abs(x - 2) < 1 ? 0.1 * pi * sin(pi * (x - 2)) : 0"), 1.0, 0.0};
  add("Q1, exact normals", exact, straight, 0.5);
  Setup reconstructed = flow(1);
  reconstructed.boundary("wall").reconstruct_normal = true;
  add("Q1, reconstructed normals", reconstructed, straight, 0.5);
}

void correction_functions(Report& report, Extent extent) {
  // The lowest c at which the paper's solver converges, 2 to 6% inside the stability limit.
  constexpr std::array<double, 5> lowest_c{-6.402e-1, -4.345e-2, -1.232e-3, -1.926e-5, -1.912e-7};
  report.table("bump-correction",
               "L1 entropy error on grid 3 against the VCJH parameter c. The solve converges at "
               "the paper's lowest c, and DG has a smaller error than both that and g2. At P5 the "
               "geometry is of degree 4.",
               {"P", "Lowest c", "Iterations", "At lowest c", "DG", "SD", "g2"});
  for (int order = choose(extent, 2, 1); order <= choose(extent, 2, 5); ++order) {
    const auto flow = [&](Correction correction) {
      // At P5 the error of the paper's quadratic wall would hide that of the scheme.
      Setup setup = with_paper_settings(bump_flow(order, 3, 2, order < 5 ? 2 : 4), correction);
      setup.settings.scheme.correction_c = lowest_c[order - 1];
      return setup;
    };
    const Trial lowest(flow(Correction::custom));
    const double low = lowest.entropy_error().l1;
    const double g2 = Trial(flow(Correction::g2)).entropy_error().l1;
    report.row({order, lowest_c[order - 1], lowest.iterations(), low,
                at_most(Trial(flow(Correction::dg)).entropy_error().l1, std::min(low, g2)),
                Trial(flow(Correction::sd)).entropy_error().l1, g2});
  }
}

void point_sets(Report& report, Extent extent) {
  struct Published {
    const char* name;
    PointSet points;
    std::vector<double> errors;
  };
  const std::vector<Published> sets{
      {"Gauss-Lobatto", PointSet::gauss_lobatto, {1.48e-2, 1.17e-3, 1.11e-4, 1.25e-5, 7.14e-6}},
      // The paper's solver does not converge on these at P5.
      {"equidistant", PointSet::equidistant, {5.94e-3, 3.21e-4, 6.27e-5, 7.88e-6}}};
  report.table("bump-points",
               "L1 entropy error on grid 3 with other points: at most 1.5 times the paper's.",
               {"Points", "P", "Iterations", "L1 error"});
  for (const Published& set : sets) {
    for (int order = 1; order <= choose(extent, 1, int(set.errors.size())); ++order) {
      Setup setup = with_paper_settings(bump_flow(order, 3));
      setup.settings.scheme.points = setup.settings.scheme.flux_points = set.points;
      const Trial trial(setup);
      report.row({set.name, order, trial.iterations(),
                  at_most(trial.entropy_error().l1, set.errors[order - 1], paper::allowed_factor)});
    }
  }
}

}  // namespace

void bump_variants(Report& report, Extent extent) {
  wall_geometry(report);
  correction_functions(report, extent);
  point_sets(report, extent);
}

}  // namespace bowshock::verify
