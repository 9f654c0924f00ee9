#include <fmt/format.h>

#include <thread>

#include "bench/benchmarks.hpp"
#include "bench/flows.hpp"
#include "core/collective.hpp"
#include "solvers/run.hpp"
#include "solvers/simulation.hpp"
#include "solvers/stopwatch.hpp"

namespace bowshock::bench {
namespace {

/// A barrier that leaves the core to the ranks that are still working.
void wait_quietly(MPI_Comm comm) {
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibarrier(comm, &request);
  for (int done = 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE), done == 0;) {
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
}

/// Seconds, its three parts as means over the ranks, and linear iterations.
std::vector<double> split_time(double seconds, double share, long iterations, MPI_Comm comm) {
  const std::vector<PhaseTime> times = Stopwatch::totals();
  const auto mean = [&](Phase phase) {
    return share * global_sum(times[static_cast<int>(phase)].seconds, comm) / size_of(comm);
  };
  const double halo = mean(Phase::halo);
  const double reduction = mean(Phase::reduction);
  return {seconds, seconds - halo - reduction, halo, reduction, double(iterations)};
}

std::vector<double> time_residual(int order, double size, MPI_Comm comm) {
  constexpr int calls = 40;
  const Flow flow = vortex_box(3, order, 1e6 * size, false, comm);
  Run run(flow.settings, flow.part, comm);
  run.start(order);
  const Field rate = run.discretization->make_field("rate");
  Stopwatch::make_exact();
  Stopwatch::reset();
  const double seconds = seconds_for(
      [&] {
        for (int i = 0; i < calls; ++i)
          run.discretization->residual(run.state, ResidualForm::rate, rate);
      },
      comm);
  return split_time(seconds / calls, 1.0 / calls, 0, comm);
}

std::vector<double> time_solve(int order, double size, MPI_Comm comm) {
  const Flow flow =
      re40_cylinder(order, 4 * std::max(2, static_cast<int>(24 * std::sqrt(size))), comm);
  Outcome outcome;
  const double seconds =
      seconds_for([&] { outcome = Simulation(flow.settings, flow.part, comm).solve(); }, comm);
  return split_time(seconds, 1.0, outcome.progress.linear_iterations, comm);
}

std::vector<Report> scale(const Options& options, bool weak) {
  const int all = size_of(options.comm);
  const int order = options.orders.front();
  std::vector<Report> reports;
  for (const bool whole_solve : {false, true}) {
    Report report{fmt::format("{} scaling, P{}, {}", weak ? "Weak" : "Strong", order,
                              whole_solve ? "Re 40 solve" : "3D residual"),
                  {"ranks", "speed-up", "seconds", "compute", "halo", "reduction", "linear steps"},
                  {}};
    for (int ranks = 1; ranks < 2 * all; ranks *= 2) {
      const int used = std::min(ranks, all);
      MPI_Comm team = MPI_COMM_NULL;
      MPI_Comm_split(options.comm, rank_of(options.comm) < used ? 0 : MPI_UNDEFINED, 0, &team);
      if (team != MPI_COMM_NULL) {
        const double work = weak ? used : 1.0;
        const std::vector<double> times =
            (whole_solve ? time_solve : time_residual)(order, work * options.size, team);
        const double first = report.rows.empty() ? times[0] : *report.rows[0].values[2];
        Report::Row row{fmt::format("on {}", used), {used, work * first / times[0]}};
        row.values.insert(row.values.end(), times.begin(), times.end());
        report.rows.push_back(row);
        MPI_Comm_free(&team);
      }
      wait_quietly(options.comm);
    }
    reports.push_back(report);
  }
  return reports;
}

}  // namespace

std::vector<Report> strong_scaling(const Options& options) { return scale(options, false); }
std::vector<Report> weak_scaling(const Options& options) { return scale(options, true); }

}  // namespace bowshock::bench
