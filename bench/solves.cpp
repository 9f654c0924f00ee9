#include <fmt/format.h>

#include "bench/benchmarks.hpp"
#include "bench/flows.hpp"
#include "core/collective.hpp"
#include "physics/real_gas/real_gas.hpp"
#include "solvers/linear/ifpack_ilu.hpp"
#include "solvers/simulation.hpp"

namespace bowshock::bench {
namespace {

/// Stops a solve that has used up its time.
class Deadline final : public Observer {
 public:
  Deadline(double seconds, MPI_Comm comm) : end_(MPI_Wtime() + seconds), comm_(comm) {}

  bool on_iteration(const IterationReport& report, Simulation& /*simulation*/) override {
    residuals.push_back(report.residual);
    return global_max(MPI_Wtime() - end_, comm_) < 0.0;
  }

  std::vector<double> residuals;

 private:
  double end_;
  MPI_Comm comm_;
};

struct TimedSolve {
  Outcome outcome;
  double seconds = 0.0;
  std::vector<double> residuals;

  TimedSolve(const Flow& flow, double limit, MPI_Comm comm) {
    Deadline deadline(limit, comm);
    seconds = seconds_for(
        [&] { outcome = Simulation(flow.settings, flow.part, comm).solve(deadline); }, comm);
    residuals = deadline.residuals;
  }

  [[nodiscard]] Report::Row row(const std::string& name, double ratio) const {
    return {name + (outcome.status == Status::converged ? "" : " (stopped)"),
            {seconds, ratio, outcome.progress.iteration, outcome.progress.linear_iterations,
             outcome.residual}};
  }
};

int cells_for(int cells, double size) {
  return 8 * std::max(1, static_cast<int>(std::round(cells * std::sqrt(size) / 8)));
}

Report compare_solvers(int order, const Options& options) {
  Flow flow = re40_cylinder(order, cells_for(64, options.size), options.comm);
  Report report{
      fmt::format("Re 40 cylinder, P{}, {} elements", order, flow.part.global_element_count),
      {"seconds", "over default", "steps", "linear steps", "residual"},
      {}};
  // The first solve also pays for memory that the process has never touched.
  const TimedSolve first(flow, 1e9, options.comm);
  const TimedSolve best(flow, 1e9, options.comm);
  report.rows.push_back(best.row("default", 1.0));
  const auto add = [&](const std::string& name) {
    TimedSolve solve(flow, 20.0 * best.seconds, options.comm);
    report.rows.push_back(solve.row(name, solve.seconds / best.seconds));
    return solve;
  };

  for (const auto& [name, kind] :
       {std::pair{"block-jacobi", Preconditioner::block_jacobi},
        std::pair{"line", Preconditioner::line}, std::pair{"ilu (Ifpack2)", Preconditioner::ilu}}) {
    if (kind == Preconditioner::ilu && !has_ifpack()) continue;
    flow.settings.linear.preconditioner = kind;
    add(name);
  }
  flow.settings.linear.preconditioner = Preconditioner::automatic;
  flow.settings.linear.coarse_correction = Toggle::off;
  add("default, no coarse correction");
  flow.settings.linear.preconditioner = Preconditioner::ilu;
  if (has_ifpack()) add("Ifpack2, no coarse correction");

  SolverSettings& solver = flow.settings.solver;
  solver.integrator = Integrator::ssp_rk3;
  solver.order_sequencing = false;
  solver.max_iterations = 1 << 30;
  const TimedSolve march = add("explicit, local steps");
  // Convergence only slows as a run goes on, so the rate of its second half flatters it.
  const double decades =
      std::log10(march.residuals[march.residuals.size() / 2] / march.residuals.back());
  const double remaining = std::max(0.0, std::log10(march.residuals.back() / solver.tolerance));
  const double seconds = march.seconds * (1.0 + 0.5 * remaining / decades);
  if (decades > 0.0)
    report.rows.push_back({"explicit, extrapolated", {seconds, seconds / best.seconds}});
  return report;
}

Report compare_meshes(int order, const Options& options) {
  Report report{fmt::format("Sixteen times the elements, P{}", order),
                {"seconds", "growth per unknown", "steps", "linear steps", "residual"},
                {}};
  for (const bool is_bump : {true, false}) {
    double first = 0.0;
    for (const int factor : {1, 4}) {
      const int cells = factor * cells_for(32, options.size);
      const Flow flow =
          is_bump ? bump(order, cells, options.comm) : re40_cylinder(order, cells, options.comm);
      const TimedSolve solve(flow, 1e9, options.comm);
      if (factor == 1) first = solve.seconds;
      report.rows.push_back(solve.row(fmt::format("{}, {} elements", is_bump ? "bump" : "Re 40",
                                                  flow.part.global_element_count),
                                      solve.seconds / (first * factor * factor)));
    }
  }
  return report;
}

Report time_error_bars(int order, const Options& options) {
  Report report{fmt::format("Error bars, P{}", order), {"seconds to solve", "bars over solve"}, {}};
  const auto add = [&](const std::string& name, const Flow& flow) {
    Simulation simulation(flow.settings, flow.part, options.comm);
    bool is_done = false;
    const double solve = seconds_for(
        [&] { is_done = simulation.solve().status == Status::converged; }, options.comm);
    const double bars =
        seconds_for([&] { is_done = is_done && simulation.error_sources(); }, options.comm);
    report.rows.push_back({fmt::format("{}, {} elements{}", name, flow.part.global_element_count,
                                       is_done ? "" : " (stopped)"),
                           {solve, bars / solve}});
  };
  const int cells = cells_for(64, options.size);
  add("bump", bump(order, cells, options.comm));
  add("Re 40", re40_cylinder(order, cells, options.comm));
  add("Mach 8 cylinder", blunt_body(2, order, cells, options.comm));
  add("Mach 8 hemisphere", blunt_body(3, order, std::max(cells / 8, 4), options.comm));
  return report;
}

}  // namespace

std::vector<Report> gases(const Options& options) {
  const std::vector<std::pair<std::string, GasSettings>> models{
      {"perfect", {}},
      {"equilibrium-air", air_in_equilibrium()},
      {"reacting, one temperature", reacting_gas(five_species_air(), 1)},
      {"reacting, two temperatures", reacting_gas(five_species_air(), 2)}};
  std::vector<Report> reports;
  for (const int order : options.orders) {
    Report report{fmt::format("A sphere at 5 km/s, P{}", order),
                  {"seconds", "over perfect", "steps", "linear steps", "residual"},
                  {}};
    double perfect = 0.0;
    for (const auto& [name, gas] : models) {
      const TimedSolve solve(entering_sphere(gas, order, cells_for(20, options.size), options.comm),
                             1e9, options.comm);
      if (!gas.real) perfect = solve.seconds;
      report.rows.push_back(solve.row(name, solve.seconds / perfect));
    }
    reports.push_back(report);
  }
  return reports;
}

std::vector<Report> solves(const Options& options) {
  std::vector<Report> reports;
  for (const int order : options.orders) {
    reports.push_back(compare_solvers(order, options));
    reports.push_back(compare_meshes(order, options));
    reports.push_back(time_error_bars(order, options));
  }
  return reports;
}

}  // namespace bowshock::bench
