#include <gtest/gtest.h>

#include <cstdlib>
#include <set>

#include "core/collective.hpp"
#include "mesh/transform.hpp"
#include "physics/real_gas/real_gas.hpp"
#include "solvers/machine.hpp"
#include "solvers/space/loads.hpp"
#include "test/support/choices.hpp"
#include "test/support/discrete_flow.hpp"
#include "test/support/meshes.hpp"

namespace bowshock::test {
namespace {

const auto geometries = {Geometry::plane, Geometry::axisymmetric, Geometry::solid};

void expect_uniform_in_every_scheme(FlowCase given, const std::vector<PointSet>& sets) {
  SchemeSettings& scheme = given.settings.scheme;
  scheme.correction_c = 1e-3;
  const std::vector<Correction> corrections = every<Correction>();
  for (scheme.order = 0; scheme.order <= 4; ++scheme.order) {
    // Each order meets every correction and every pair of point sets, but not every combination.
    for (std::size_t i = 0; i < std::max(sets.size() * sets.size(), corrections.size()); ++i) {
      scheme.points = sets[i % sets.size()];
      scheme.flux_points = sets[i / sets.size() % sets.size()];
      scheme.correction = corrections[(i + scheme.order) % corrections.size()];
      DiscreteFlow flow(given);
      EXPECT_LT(largest(flow.residual(flow.state)), 1e-12)
          << "P" << scheme.order << ", " << name_of(scheme.points) << ", "
          << name_of(scheme.flux_points) << ", " << name_of(scheme.correction);
    }
  }
}

TEST(UniformStream, SurvivesCurvedHexahedraInAllOrientations) {
  FlowCase flow = wavy_box(Geometry::solid, EquationSet::navier_stokes, 0, 2.0);
  flow.mesh = make_mesh("box", {3, 3, 3}, 3, 0.7);
  bend(flow.mesh);
  rotate_elements(flow.mesh, 2);
  std::set<int> orientations;
  for (const SideLink& link : flow.part(MPI_COMM_SELF).links) {
    if (!link.is_boundary()) orientations.insert(link.orientation);
  }
  ASSERT_EQ(orientations.size(), 8U);
  expect_uniform_in_every_scheme(flow, every<PointSet>());
}

TEST(UniformStream, SurvivesCurvedRings) {
  Mesh mesh = make_mesh("box", {3, 3}, 4, 0.7);
  bend(mesh);
  rotate_elements(mesh, 2);
  FlowCase flow(mesh, EquationSet::navier_stokes, air_stream(5e-6, 2.0), 0);
  flow.settings.physics.axisymmetric = true;
  flow.set_type("bottom", "axis");
  expect_uniform_in_every_scheme(flow, every<PointSet>());

  for (Point& node : flow.mesh.nodes) node[1] += 0.5;
  flow.set_type("bottom", "far-field");
  expect_uniform_in_every_scheme(flow, every<PointSet>());
}

/// Over all ranks: the integral of one variable's rate of change, and that of its magnitude.
std::pair<double, double> total_rate(DiscreteFlow& flow, int variable) {
  const Shape& shape = flow.shape;
  const DeviceGrid& space = flow.space.space();
  const Numbers rates = flow.residual(flow.state, ResidualForm::rate);
  Numbers sums(2);
  for (int element = 0; element < shape.elements; ++element) {
    const std::vector<VolumeMetric> metrics = space.metrics.volume(element);
    for (int p = 0; p < shape.points(); ++p) {
      const double term = tensor_weight(space.line.weights, shape.n, shape.dim, p) *
                          metrics[p].mass *
                          rates[(element * shape.points() + p) * shape.variables + variable];
      sums = add(sums, 1.0, {term, std::abs(term)});
    }
  }
  global_sum(sums, MPI_COMM_WORLD);
  return {sums[0], sums[1]};
}

TEST(ParallelConservation, HoldsInAPeriodicBoxWithAShock) {
  for (const Geometry geometry : {Geometry::plane, Geometry::solid}) {
    for (const PointSet points : every<PointSet>()) {
      FlowCase given = with_shock(wavy_box(geometry, EquationSet::navier_stokes, 3, 2.0));
      given.settings.scheme.points = points;
      given.settings.scheme.correction = Correction::sd;
      for (BoundarySettings& side : given.settings.boundaries) side.type = "periodic";
      DiscreteFlow flow(given, MPI_COMM_WORLD);
      flow.roughen(0.005);
      for (int variable = 0; variable < flow.shape.variables; ++variable) {
        const auto [total, size] = total_rate(flow, variable);
        EXPECT_LT(std::abs(total), 1e-14 * size) << name_of(points) << " " << variable;
      }
    }
  }
}

TEST(ParallelConservation, BalancesTheLoadsOnAClosedVessel) {
  for (const Geometry geometry : geometries) {
    FlowCase given = with_shock(wavy_box(geometry, EquationSet::navier_stokes, 2, 2.0));
    bend(given.mesh);
    for (const BoundarySettings& side : given.settings.boundaries) {
      if (side.type != "axis") given.set_type(side.name, "isothermal-wall");
    }
    given.set_type("left", "slip-wall");
    given.set_type("right", "radiative-wall");
    DiscreteFlow flow(given, MPI_COMM_WORLD);
    double heat = 0.0;
    double force = 0.0;
    for (const BoundaryLoads& loads : boundary_loads(flow.space, flow.field_of(flow.state))) {
      heat += loads.heat_rate;
      force += loads.force[0];
    }
    const Units units(flow.settings);
    const double scale = units.pressure() * (geometry == Geometry::axisymmetric ? 2 * M_PI : 1.0);
    const auto [mass, size] = total_rate(flow, 0);
    EXPECT_LT(std::abs(mass), 1e-14 * size);
    EXPECT_NEAR(total_rate(flow, 1).first * scale / force, -1.0, 1e-11);
    EXPECT_NEAR(total_rate(flow, flow.shape.dim + 1).first * scale * units.speed / heat, -1.0,
                1e-11);
  }
}

TEST(ParallelConservation, HoldsForElementsAndEnergyBetweenCatalyticWalls) {
  for (const EquationChoice& air : every_gas(EquationSet::navier_stokes)) {
    if (!reacts(air.gas) || air.gas.composition.size() != 5) continue;
    FlowCase given = with_shock(wavy_box(Geometry::plane, air, 2, 2.0));
    for (const auto& [side, type] : {std::pair{"left", "isothermal-wall"},
                                     {"right", "radiative-wall"},
                                     {"top", "isothermal-wall"},
                                     {"bottom", "adiabatic-wall"}})
      given.set_type(side, type);
    given.boundary("top").numbers["slip"] = 1.0;
    DiscreteFlow flow(given, MPI_COMM_WORLD);
    std::vector<double> rates;
    for (int v = 0; v < flow.shape.variables; ++v) rates.push_back(total_rate(flow, v).first);
    const Mixture& mixture = air.gas.real->mixture;
    const Units units(flow.settings);
    // The species are N2, O2, NO, N and O.
    const double oxygen =
        rates[4] + rates[5] * mixture.molar_masses[4] / mixture.molar_masses[2] + rates[7];
    EXPECT_LT(std::abs(oxygen), 1e-11 * std::abs(rates[7]));
    double energy = (rates[3] + (air.gas.temperatures == 2 ? rates[8] : 0.0)) * units.pressure();
    for (int s = 1; s < 5; ++s)
      energy +=
          rates[3 + s] * units.density * (mixture.latent_energies[s] - mixture.latent_energies[0]);
    const std::vector<BoundaryLoads> loads = boundary_loads(flow.space, flow.field_of(flow.state));
    double heat = 0.0;
    for (const BoundaryLoads& side : loads) heat += side.heat_rate;
    EXPECT_NEAR(energy * units.speed / heat, -1.0, 1e-10);
    EXPECT_LT(std::abs(loads[2].heat_rate), 1e-10 * std::abs(heat));
  }
}

// With u = ln r and v = r + 1 / r every viscous force cancels, but only with the hoop stress.
TEST(Axisymmetry, GivesTheExactRatesOfARadialFlow) {
  Mesh mesh = make_mesh("box", {1, 2}, 1);
  for (Point& node : mesh.nodes) node[1] += 1.0;
  FlowCase given(mesh, EquationSet::navier_stokes, {1.0, 1.0 / 1.4, {}}, max_order);
  given.settings.physics.axisymmetric = true;
  given.settings.gas.constant_viscosity = 1.0;
  given.settings.initial.velocity = {Expression("ln(y)"), Expression("y + 1 / y"), 0.0};
  for (BoundarySettings& side : given.settings.boundaries) {
    side.type = "dirichlet";
    side.state = given.settings.initial;
  }
  DiscreteFlow flow(given);
  const Numbers rates = flow.residual(flow.state, ResidualForm::rate);
  for (std::size_t i = 0; i < rates.size(); i += 4) {
    const double u = flow.state[i + 1];
    const double v = flow.state[i + 2];
    const double r = std::exp(u);
    EXPECT_NEAR(rates[i], -2.0, 1e-5);
    EXPECT_NEAR(rates[i + 1], -2.0 * u - v / r, 1e-3);
    EXPECT_NEAR(rates[i + 2], -2.0 * v - v * (1.0 - 1.0 / (r * r)), 1e-3);
  }
}

Numbers rough_residual(const FlowCase& given, MPI_Comm comm, int lanes = device().lanes) {
  DiscreteFlow flow(given, comm, lanes);
  flow.roughen(0.005);
  const Numbers own = flow.residual(flow.state);
  const int size = flow.shape.element_unknowns();
  Numbers all(flow.part.global_element_count * size);
  for (int i = 0; i < int(own.size()); ++i) {
    all[flow.part.global_ids[i / size] * size + i % size] = own[i];
  }
  global_sum(all, comm);
  return all;
}

FlowCase shocked_box(Geometry geometry) {
  FlowCase flow = with_shock(wavy_box(geometry, EquationSet::navier_stokes, 3, 2.0));
  bend(flow.mesh);
  flow.set_type("top", "isothermal-wall");
  return flow;
}

TEST(ParallelResidual, EqualsThatOfOneLaneOnOneRank) {
  for (const Geometry geometry : geometries) {
    const FlowCase flow = shocked_box(geometry);
    // A GPU has no kernels for one lane.
    const int lanes = device().is_host ? 1 : device().lanes;
    EXPECT_LT(
        mismatch(rough_residual(flow, MPI_COMM_WORLD), rough_residual(flow, MPI_COMM_SELF, lanes)),
        1e-12);
  }
}

/// Compares the residual, the loads and J·v of the lean kernels with those of the general ones.
void expect_lean_equals_general(const FlowCase& given) {
  DiscreteFlow flow(given);
  flow.roughen(0.005);
  const auto results = [&] {
    Numbers loads;
    for (const BoundaryLoads& side : boundary_loads(flow.space, flow.field_of(flow.state)))
      loads.insert(loads.end(), {1.0, side.force[0], side.force[1], side.heat_rate});
    const Numbers rates = flow.residual(flow.state, ResidualForm::rate);
    flow.linearize(50.0);
    return std::vector<Numbers>{loads, rates, flow.product(flow.noise(1))};
  };
  ASSERT_TRUE(has_lean_kernels(flow.space.grid()));
  const std::vector<Numbers> lean = results();
  // The general kernels then interpolate to the flux points, which changes nothing.
  const_cast<Grid&>(flow.space.grid()).separate_flux_points = true;
  ASSERT_FALSE(has_lean_kernels(flow.space.grid()));
  const std::vector<Numbers> general = results();
  for (std::size_t i = 0; i < lean.size(); ++i)
    EXPECT_LT(mismatch(lean[i], general[i]), 1e-12) << i;
}

TEST(LeanKernels, EqualTheGeneralOnesAtEveryOrder) {
  if (device().is_host) GTEST_SKIP() << "only a GPU has lean kernels";
  for (const Geometry geometry : geometries) {
    for (const EquationChoice& equations : every_equation()) {
      if (equations.set == EquationSet::advection_diffusion || equations.gas.real) continue;
      for (int order = 1; order <= 4; ++order) {
        SCOPED_TRACE(testing::Message() << equations << " at P" << order);
        FlowCase flow = wavy_box(geometry, equations, order, 2.0);
        bend(flow.mesh);
        flow.set_type("top", "isothermal-wall");
        flow.set_type("right", "supersonic-outlet");
        expect_lean_equals_general(flow);
        expect_lean_equals_general(with_shock(flow));
      }
    }
  }
}

TEST(LeanKernels, EqualTheGeneralOnesForEveryFluxAndBoundary) {
  if (device().is_host) GTEST_SKIP() << "only a GPU has lean kernels";
  const std::vector<Flux> fluxes = every<Flux>();
  const std::vector<BoundaryType> types = boundary_types();
  for (const int order : {2, 3}) {
    for (std::size_t i = 0; i < std::max(fluxes.size(), types.size()); ++i) {
      const BoundaryType type = types[i % types.size()];
      FlowCase flow = with_shock(wavy_box(Geometry::solid, EquationSet::navier_stokes, order, 1.4));
      flow.settings.scheme.flux = fluxes[i % fluxes.size()];
      for (BoundarySettings& side : flow.settings.boundaries) side.type = type;
      SCOPED_TRACE(testing::Message()
                   << name_of(flow.settings.scheme.flux) << ", " << type->word << " at P" << order);
      expect_lean_equals_general(flow);
    }
  }
}

// The plain residual passes its traces through a few shared rooms; a linearisation keeps them all.
TEST(ParallelResidual, IsTheSameWhenTracesShareTheirRoom) {
  for (const Geometry geometry : geometries) {
    FlowCase given = with_shock(wavy_box(geometry, EquationSet::navier_stokes, 3, 2.0));
    given.mesh =
        geometry == Geometry::solid ? make_mesh("box", {7, 5, 6}) : make_mesh("box", {37, 23});
    rotate_elements(given.mesh, 3);
    given.set_type("left", "periodic");
    given.set_type("right", "periodic");
    DiscreteFlow flow(given, MPI_COMM_WORLD);
    flow.roughen(0.005);
    const Field state = flow.field_of(flow.state);
    const Field kept = flow.space.make_field("kept");
    flow.space.allow_linearization();
    flow.space.linearize(state, kept);
    EXPECT_EQ(mismatch(flow.residual(flow.state), flow.values_of(kept)), 0.0);

    const Numbers direction = flow.noise(1);
    const Numbers expected = flow.central_difference(direction);
    flow.linearize();
    EXPECT_LT(mismatch(flow.product(direction), expected), 1e-5);
  }
}

TEST(Axisymmetry, PenalisesOnlyWhatIsNotSmoothOnTheAxis) {
  FlowCase given = wavy_box(Geometry::axisymmetric, EquationSet::euler, 3);
  given.mesh = make_mesh("box", {2, 2}, 1);
  // Skewed, so that no grid line leaves the axis at a right angle.
  for (Point& node : given.mesh.nodes) node[0] += 0.4 * node[1];
  given.settings.freestream = {1.0, 1.0 / 1.4, {}};
  const auto penalty = [&](const char* density, const char* radial_velocity) {
    given.settings.initial = {
        Expression(density), {0.0, Expression(radial_velocity), 0.0}, 100.0, 0.0};
    DiscreteFlow flow(given);
    const Field result = flow.space.make_field("penalty");
    add_local_damping(flow.space.grid(), flow.field_of(flow.state).data(), ResidualForm::scaled,
                      result.data());
    return largest(flow.values_of(result));
  };
  EXPECT_LT(penalty("2 + x + y^2", "0"), 1e-11);
  EXPECT_LT(penalty("2", "y"), 1e-11);
  EXPECT_GT(penalty("2 + y", "0"), 1e-4);
  EXPECT_GT(penalty("2", "1"), 1e-4);
}

TEST(ParallelResidual, IsTheSameWithHalosStagedOnTheHost) {
  if (size_of(MPI_COMM_WORLD) == 1) GTEST_SKIP() << "one rank has no halo";
  const FlowCase flow = shocked_box(Geometry::solid);
  const Numbers direct = rough_residual(flow, MPI_COMM_WORLD);
  setenv("BOWSHOCK_GPU_AWARE_MPI", "0", 1);
  EXPECT_FALSE(mpi_reads_device_memory());
  EXPECT_EQ(mismatch(rough_residual(flow, MPI_COMM_WORLD), direct), 0.0);
  unsetenv("BOWSHOCK_GPU_AWARE_MPI");
}

}  // namespace
}  // namespace bowshock::test
