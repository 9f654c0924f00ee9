#include <fmt/core.h>
#include <gmock/gmock.h>

#include <regex>

#include "core/collective.hpp"
#include "kernels/backend/traffic.hpp"
#include "solvers/simulation.hpp"
#include "test/support/discrete_flow.hpp"
#include "test/support/files.hpp"

// Boundary values and sources that change in time.

namespace bowshock::test {
namespace {

using testing::HasSubstr;
using testing::MatchesRegex;

/// The same value, in a form that is too deep for the device.
std::string for_the_host(const std::string& text) {
  std::string arguments;
  for (int i = 0; i < formula_stack_size; ++i) arguments += "0, ";
  return "sum(" + arguments + text + ")";
}

/// Every formula of the top boundary and the source varies in space and with `time`.
FlowCase varying(Geometry geometry, EquationSet equations, BoundaryType type,
                 const std::string& time) {
  FlowCase flow = wavy_box(geometry, equations, 2);
  int phase = 0;
  const auto vary = [&](Expression& value) {
    value = Expression(fmt::format("{} * (1 + 0.2 * sin({} + x + 2 * y + 3 * z + 5 * {}))",
                                   value({}), ++phase, time));
  };
  BoundarySettings& top = flow.boundary("top");
  top.type = type;
  top.numbers = {{"temperature", 400.0}, {"total_pressure", 2.0}, {"total_temperature", 350.0},
                 {"pressure", 0.5},      {"emissivity", 0.7},     {"heat_flux", 10.0}};
  for (const char* key : {"normal", "direction", "velocity"}) top.vectors[key] = {0.1, 1.0, 0.2};
  for (Expression* value : {&top.state.density, &top.state.pressure, &top.state.value})
    vary(*value);
  std::for_each(top.state.velocity.begin(), top.state.velocity.end(), vary);
  for (auto& [key, value] : top.numbers) vary(value);
  for (auto& [key, vector] : top.vectors) std::for_each(vector.begin(), vector.end(), vary);
  flow.settings.source = {1e-3, 0.3, 0.2, 100.0, 150.0};
  flow.settings.source.resize(is_scalar(flow.settings) ? 1 : flow.mesh.dim + 2);
  std::for_each(flow.settings.source.begin(), flow.settings.source.end(), vary);
  return flow;
}

Numbers imposed(const DiscreteFlow& flow) {
  return to_host(Field(const_cast<double*>(flow.space.grid().imposed),
                       Offset{flow.space.space().faces.all_boundaries.count} *
                           ImposedSlots::count(0) * flow.shape.face_points()));
}

Numbers source(const DiscreteFlow& flow) {
  return to_host(Field(const_cast<double*>(flow.space.grid().source), flow.shape.field_size()));
}

/// Against the same case with the time written in, which the host evaluates once.
void expect_the_hosts_values(Geometry geometry, EquationSet equations, BoundaryType type,
                             const std::string& time = "t") {
  SCOPED_TRACE(fmt::format("geometry {}, type {}", int(geometry), type->word));
  DiscreteFlow changing(varying(geometry, equations, type, time), MPI_COMM_WORLD);
  const DiscreteFlow fixed(varying(geometry, equations, type, "0.25"), MPI_COMM_WORLD);
  EXPECT_GT(global_max(mismatch(imposed(changing), imposed(fixed)), MPI_COMM_WORLD), 1e-4);
  EXPECT_GT(mismatch(source(changing), source(fixed)), 1e-4);
  changing.space.set_time(0.25);
  changing.space.check_formulas();
  EXPECT_LT(mismatch(imposed(changing), imposed(fixed)), 1e-14);
  EXPECT_LT(mismatch(source(changing), source(fixed)), 1e-14);
}

TEST(ParallelFormulas, GiveTheHostsValues) {
  for (const Geometry geometry : {Geometry::plane, Geometry::solid}) {
    for (const BoundaryType type : boundary_types()) {
      // It imposes the state behind a shock, whatever it is given.
      if (type == "bow-shock") continue;
      if (imposes_state(type) || !type->numbers.empty() || !type->vectors.empty())
        expect_the_hosts_values(geometry, EquationSet::navier_stokes, type);
    }
    expect_the_hosts_values(geometry, EquationSet::advection_diffusion, "dirichlet");
  }
}

TEST(ParallelFormulas, FallBackToTheHost) {
  ASSERT_TRUE(Expression(for_the_host("t")).program().empty());
  expect_the_hosts_values(Geometry::solid, EquationSet::euler, "subsonic-inlet", for_the_host("t"));
}

TEST(ParallelFormulas, OnlyLaunchKernels) {
  DiscreteFlow flow(varying(Geometry::plane, EquationSet::euler, "far-field", "t"), MPI_COMM_WORLD);
  traffic() = {};
  // A collective in it would hang, since only one rank calls.
  if (rank_of(MPI_COMM_WORLD) != 0) return;
  flow.space.set_time(0.1);
  EXPECT_THAT(traffic().launches, testing::AnyOf(1, 2));
  EXPECT_EQ(traffic().waits, 0);
  EXPECT_EQ(traffic().allocations, 0);
  EXPECT_EQ(traffic().bytes, 0U);
}

/// In each of these `formula` is spoilt near one corner only, and so on one rank.
struct Spoilt {
  BoundaryType type;
  Expression& (*formula)(FlowCase&);
  const char* value;
  const char* message;
};

const std::vector<Spoilt> spoilt{
    {"far-field", [](FlowCase& flow) -> Expression& { return flow.boundary("top").state.density; },
     "0", "boundary.top.density: at (*) it is not a positive number"},
    {"far-field",
     [](FlowCase& flow) -> Expression& { return flow.boundary("top").state.velocity[1]; },
     "sqrt(-t)", "boundary.top.velocity: at (*) it is not a number"},
    {"isothermal-wall",
     [](FlowCase& flow) -> Expression& { return flow.boundary("top").numbers["temperature"]; },
     "-1", "boundary.top.temperature: at (*) it is not a positive number"},
    {"radiative-wall",
     [](FlowCase& flow) -> Expression& { return flow.boundary("top").vectors["velocity"][0]; },
     "t / 0", "boundary.top.velocity: at (*) it is not a number"},
    {"subsonic-inlet",
     [](FlowCase& flow) -> Expression& { return flow.boundary("top").numbers["total_pressure"]; },
     "log(-t)", "boundary.top.total_pressure: at (*) it is not a positive number"},
    {"subsonic-inlet",
     [](FlowCase& flow) -> Expression& {
       return flow.boundary("top").numbers["total_temperature"];
     },
     "t / 0", "boundary.top.total_temperature: at (*) it is not a positive number"},
    {"subsonic-inlet",
     [](FlowCase& flow) -> Expression& { return flow.boundary("top").vectors["direction"][0]; },
     "0", "boundary.top.direction: at (*) it is not a direction"},
    {"pressure-outlet",
     [](FlowCase& flow) -> Expression& { return flow.boundary("top").numbers["pressure"]; }, "0",
     "boundary.top.pressure: at (*) it is not a positive number"},
    {"slip-wall",
     [](FlowCase& flow) -> Expression& { return flow.boundary("top").vectors["normal"][1]; }, "0",
     "boundary.top.normal: at (*) it is not a direction"},
    {"far-field",
     [](FlowCase& flow) -> Expression& {
       flow.settings.source.resize(4);
       return flow.settings.source[2];
     },
     "sqrt(-t)", "source.momentum: at (*) it is not a number"},
};

TEST(ParallelFormulas, NameTheirFlawOnAllRanksAndNeverWriteIt) {
  for (const Spoilt& entry : spoilt) {
    for (const bool on_host : {false, true}) {
      FlowCase given = wavy_box(Geometry::plane, EquationSet::navier_stokes, 1);
      given.set_type("top", entry.type);
      const std::string text = fmt::format("t == 2 && x > 0.9 && y > 0.8 ? {} : 1", entry.value);
      entry.formula(given) = Expression(on_host ? for_the_host(text) : text);
      DiscreteFlow flow(given, MPI_COMM_WORLD);
      flow.space.set_time(2.0);
      EXPECT_LT(largest(imposed(flow)), HUGE_VAL);
      if (!given.settings.source.empty()) {
        EXPECT_LT(largest(source(flow)), HUGE_VAL);
      }
      // A sound time after it must not hide the flaw.
      flow.space.set_time(3.0);
      const std::string message = refusal([&] { flow.space.check_formulas(); });
      EXPECT_EQ(std::regex_replace(message, std::regex(R"(\(0\.9\d+, (1|0\.[89]\d+), 0\))"), "(*)"),
                std::string(entry.message) + ". Correct the expression.");
    }
  }
}

TEST(ParallelFormulas, NameTheFlawThatCameFirst) {
  FlowCase given = wavy_box(Geometry::plane, EquationSet::euler, 1);
  given.boundary("left").state.density = Expression(for_the_host("t == 1 ? 0 : 1"));
  given.boundary("right").state.density = Expression("t == 2 ? 0 : 1");
  DiscreteFlow flow(given, MPI_COMM_WORLD);
  const auto message = [&](double first, double second) {
    flow.space.set_time(first);
    flow.space.set_time(second);
    return refusal([&] { flow.space.check_formulas(); });
  };
  EXPECT_THAT(message(1.0, 2.0), HasSubstr("boundary.left.density:"));
  EXPECT_THAT(message(2.0, 1.0), HasSubstr("boundary.right.density:"));
  EXPECT_EQ(message(3.0, 4.0), "accepted");
}

TEST(ParallelFormulas, EndARunBeforeTheStepCounts) {
  struct Clock final : Observer {
    double time = 0.0;
    bool on_iteration(const IterationReport& report, Simulation& /*simulation*/) override {
      time = report.progress.time;
      return true;
    }
  };
  for (const Integrator integrator :
       {Integrator::forward_euler, Integrator::ssp_rk3, Integrator::low_storage_rk4,
        Integrator::backward_euler, Integrator::bdf2, Integrator::esdirk3}) {
    // The second is spoilt at the end time alone, which not all schemes' stages reach.
    for (const double spoilt_from : {2.1e-6, 4e-6}) {
      FlowCase flow = wavy_box(Geometry::plane, EquationSet::euler, 1);
      flow.settings.solver.mode = SolverMode::unsteady;
      flow.settings.solver.integrator = integrator;
      flow.settings.solver.time_step = 1e-6;
      flow.settings.solver.end_time = 4e-6;
      flow.boundary("top").state.density =
          Expression(fmt::format("t < {} ? 5e-6 : sqrt(-1 - x)", spoilt_from));
      const MeshPart part = flow.part(MPI_COMM_WORLD);
      Simulation simulation(flow.settings, part, MPI_COMM_WORLD);
      Clock clock;
      EXPECT_THAT(refusal([&] { simulation.solve(clock); }),
                  MatchesRegex("boundary.top.density: at .* it is not a positive number.*"));
      // Forward Euler looks only at the start of a step, and so takes one more.
      const bool is_late = integrator == Integrator::forward_euler || spoilt_from == 4e-6;
      EXPECT_NEAR(clock.time, is_late ? 3e-6 : 2e-6, 1e-12);
    }
  }
}

}  // namespace
}  // namespace bowshock::test
