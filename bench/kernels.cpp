#include <fmt/format.h>

#include "bench/benchmarks.hpp"
#include "bench/flows.hpp"
#include "bench/roofline.hpp"
#include "core/collective.hpp"
#include "physics/units.hpp"
#include "solvers/linear/block_factorization.hpp"
#include "solvers/space/discretization.hpp"
#include "solvers/space/transfer.hpp"
#include "solvers/stopwatch.hpp"

namespace bowshock::bench {
namespace {

const MPI_Comm alone = MPI_COMM_SELF;

/// A flow at its initial state.
struct Rig {
  Discretization space;
  Field state;
  Field result;
  double points;

  Rig(const Flow& flow, int lanes)
      : space({flow.settings, flow.part, alone}, flow.settings.scheme.order, lanes),
        state(space.make_field("state")),
        result(space.make_field("result")),
        points(double(space.grid().shape.elements) * space.grid().shape.points()) {
    fill_field(space.space(), state, flow.settings.initial, "initial");
  }

  double time_residual() {
    return best_seconds([&] { space.residual(state, ResidualForm::rate, result); }, alone) / points;
  }
};

class KernelTable {
 public:
  KernelTable(int dim, int order, const Roofline& limits)
      : report{fmt::format("Navier-Stokes, {}D, P{}", dim, order),
               {"ns/point", "residuals", "Gflop/s", "% of peak", "bytes/point", "% of bandwidth",
                "% of roofline"},
               {}},
        limits_(limits) {}

  /// All are for each point. The first row is the unit of the second column. The roofline is the
  /// nearer of the two limits, in the precision that the kernel computes in.
  void add(const std::string& name, double seconds, std::optional<double> flops, double bytes,
           bool single = false) {
    if (report.rows.empty()) unit_ = seconds;
    const auto rate = [&](double unit) {
      return flops ? std::optional(*flops / seconds / unit) : flops;
    };
    const double of_bandwidth = 100.0 * bytes / seconds / limits_.bytes_per_second;
    const double peak = single ? limits_.single_flops_per_second : limits_.flops_per_second;
    report.rows.push_back(
        {name,
         {1e9 * seconds, seconds / unit_, rate(1e9), rate(0.01 * limits_.flops_per_second), bytes,
          of_bandwidth, std::max(of_bandwidth, rate(0.01 * peak).value_or(0.0))}});
  }

  Report report;

 private:
  Roofline limits_;
  double unit_ = 1.0;
};

void time_residuals(int dim, int order, double points, KernelTable& table) {
  Flow flow = vortex_box(dim, order, points, false, alone);
  Rig rig(flow, device().lanes);
  const Shape shape = rig.space.grid().shape;
  const double flops = residual_flops(rig.space.grid());
  const double field = 8.0 * shape.variables;
  const double traces = 8.0 * shape.sides() * shape.side_entries() / shape.points();
  // On one core traces stay in cache. Otherwise the state is read twice, and traces are written,
  // rewritten as commons, and read.
  const double bytes = device_is_one_core() ? 2.0 * field : 3.0 * field + 4.0 * traces;
  table.add("residual", rig.time_residual(), flops, bytes);

  rig.space.allow_linearization();
  rig.space.linearize(rig.state, rig.result);
  const auto product = [&] { rig.space.apply(rig.state.data(), nullptr, rig.result.data()); };
  table.add("J.v", best_seconds(product, alone) / rig.points, std::nullopt,
            bytes + field + 1.5 * traces);
  if (device().is_host) table.add("residual, one lane", Rig(flow, 1).time_residual(), flops, bytes);
  flow.settings.shock.method = ShockMethod::automatic;
  table.add("residual, idle shock sensor", Rig(flow, shape.lanes).time_residual(), flops, bytes);

  const double metrics = 8.0 * (VolumeComponent{dim}.count(false) +
                                FaceComponent{dim}.count(false) * dim / double(shape.n));
  const Flow curved = vortex_box(dim, order, 0.5 * points, true, alone);
  table.add("residual, curved elements", Rig(curved, shape.lanes).time_residual(), flops,
            bytes + metrics);
}

/// Seconds for each point.
struct BlockTimes {
  double assembly = 1e300;
  double inversion = 1e300;
  double solve = 0.0;
};

BlockTimes time_method(const Flow& flow, Factorization method) {
  Rig rig(flow, device().lanes);
  rig.space.allow_linearization();
  rig.space.linearize(rig.state, rig.result);
  const Field inverse_steps = rig.space.make_element_field("inverse_steps");
  fill(inverse_steps, 10.0);
  BlockFactorization blocks(rig.space.space(), Couplings::none, true, method);

  BlockTimes best;
  Stopwatch::make_exact();
  for (int repeat = 0; repeat < 3; ++repeat) {
    Stopwatch::reset();
    blocks.update(rig.space.linearization(inverse_steps.data()));
    const std::vector<PhaseTime> times = Stopwatch::totals();
    best.assembly =
        std::min(best.assembly, times[static_cast<int>(Phase::assembly)].seconds / rig.points);
    best.inversion = std::min(best.inversion,
                              times[static_cast<int>(Phase::factorization)].seconds / rig.points);
  }
  Stopwatch::make_exact(false);
  best.solve =
      best_seconds([&] { blocks.apply(rig.state.data(), rig.result.data()); }, alone) / rig.points;
  return best;
}

void time_blocks(int dim, int order, double entries, KernelTable& table) {
  const double size = (dim + 2) * std::pow(order + 1, dim);
  const double per_point = (dim + 2) * size;
  const double flops = 2.0 * size * per_point;
  const auto box = [&](double share) {
    return vortex_box(dim, order, share * entries / per_point, false, alone);
  };
  const BlockTimes times = time_method(box(1.0), Factorization::automatic);
  table.add("block solve", times.solve, 2.0 * per_point, 2.0 * per_point + 16.0 * (dim + 2), true);
  table.add("block assembly", times.assembly, std::nullopt, 4.0 * per_point);
  table.add("block inversion", times.inversion, flops, 2.0 * per_point, true);
  if (!device().lanes_are_threads) {
    table.add("block inversion, Kokkos Kernels",
              time_method(box(0.01), Factorization::kokkos_kernels).inversion, flops,
              2.0 * per_point, true);
  }
  if (!device().is_host) return;
  table.add("dgemm with the inversion's flops",
            flops / dgemm_flops_per_second(static_cast<int>(size)), flops, 0.0);
}

}  // namespace

std::vector<Report> kernels(const Options& options) {
  if (rank_of(options.comm) != 0) return {};
  const Roofline limits = measure_roofline();
  std::vector<Report> reports{
      {"Machine, one rank",
       {"lanes", "GB/s", "Gflop/s", "single Gflop/s"},
       {{"measured",
         {device().lanes, 1e-9 * limits.bytes_per_second, 1e-9 * limits.flops_per_second,
          1e-9 * limits.single_flops_per_second}}}}};
  // A GPU needs more than a core does to fill it.
  const double size = (is_real_gpu() ? 8.0 : 1.0) * options.size;
  for (const int dim : {2, 3}) {
    for (const int order : options.orders) {
      KernelTable table(dim, order, limits);
      // Both sizes are well beyond a last-level cache.
      time_residuals(dim, order, 1e6 * size, table);
      time_blocks(dim, order, 4e7 * size, table);
      reports.push_back(table.report);
    }
  }
  return reports;
}

}  // namespace bowshock::bench
