#include <gtest/gtest.h>

#include "core/point.hpp"
#include "physics/models/perfect_flow.hpp"
#include "test/support/choices.hpp"
#include "test/support/numbers.hpp"

namespace bowshock::test {
namespace {

struct Primitive {
  double density;
  Point velocity;
  double pressure;

  [[nodiscard]] double energy() const {
    return pressure / 0.4 + 0.5 * density * dot(velocity, velocity);
  }

  [[nodiscard]] Numbers exact_flux(const Point& normal) const {
    const double speed = dot(velocity, normal);
    const Point momentum = (density * speed) * velocity + pressure * normal;
    return {density * speed, momentum[0], momentum[1], momentum[2], (energy() + pressure) * speed};
  }
};

const Point normal{2.0 / 7.0, -3.0 / 7.0, 6.0 / 7.0};
const Point tangent{3.0 / 7.0, 6.0 / 7.0, 2.0 / 7.0};

/// Up to Mach 3 or so, in any direction.
Primitive random_gas(int seed) {
  const Numbers r = random_numbers(6, seed);
  return {std::exp(r[0]), 2.0 * r[1] * Point{r[2], r[3], r[4]}, std::exp(r[5])};
}

Numbers common_flux(Flux flux, const Primitive& left, const Primitive& right,
                    const Point& n = normal) {
  perfect_flow::Equations<3> equations;
  equations.physics.flux = flux;
  equations.physics.cutoff_mach = 0.3;
  equations.physics.gas.temperature_floor = 1e-3;
  const auto state = [&](const Primitive& gas) {
    const Point momentum = gas.density * gas.velocity;
    return equations.state(
        Vector<double, 5>{gas.density, momentum[0], momentum[1], momentum[2], gas.energy()});
  };
  const auto result =
      equations.common_flux(state(left), state(right), Vector<double, 3>{n[0], n[1], n[2]});
  return {result.entries, result.entries + 5};
}

struct EveryFlux : testing::TestWithParam<Flux> {
  Flux flux = GetParam();
};

INSTANTIATE_TEST_SUITE_P(Fluxes, EveryFlux, testing::ValuesIn(every<Flux>()),
                         [](const auto& test) { return name_of(test.param); });

TEST_P(EveryFlux, IsConsistentAndConservative) {
  for (int seed = 0; seed < 200; seed += 2) {
    const Primitive left = random_gas(seed);
    const Primitive right = random_gas(seed + 1);
    EXPECT_LT(mismatch(common_flux(flux, left, left), left.exact_flux(normal)), 1e-14);
    const Numbers back = common_flux(flux, right, left, -1.0 * normal);
    EXPECT_LT(largest(add(back, 1.0, common_flux(flux, left, right))), 1e-12);
  }
}

TEST_P(EveryFlux, TurnsWithTheFrame) {
  const auto turned = [](const Point& v) {
    return v[0] * normal + v[1] * tangent + v[2] * cross(normal, tangent);
  };
  for (int seed = 0; seed < 200; seed += 2) {
    Primitive left = random_gas(seed);
    Primitive right = random_gas(seed + 1);
    const Numbers along_x = common_flux(flux, left, right, {1.0, 0.0, 0.0});
    const Point momentum = turned({along_x[1], along_x[2], along_x[3]});
    left.velocity = turned(left.velocity);
    right.velocity = turned(right.velocity);
    const Numbers expected{along_x[0], momentum[0], momentum[1], momentum[2], along_x[4]};
    EXPECT_LT(largest(add(common_flux(flux, left, right), -1.0, expected)), 1e-12);
  }
}

TEST_P(EveryFlux, TakesSupersonicFlowFromUpstreamUnlessItIsCentred) {
  const Primitive left{1.0, 4.0 * normal + tangent, 1.0};
  const Primitive right{1.7, 3.5 * normal, 1.4};
  const double error = mismatch(common_flux(flux, left, right), left.exact_flux(normal));
  EXPECT_EQ(error < 1e-14, flux != Flux::central && flux != Flux::lax_friedrichs) << error;
}

TEST_P(EveryFlux, KeepsAContactAtRestAsItClaims) {
  const Primitive left{1.0, tangent, 1.0};
  const Primitive right{5.0, -0.5 * tangent, 1.0};
  const double leak = mismatch(common_flux(flux, left, right), left.exact_flux(normal));
  const double smeared =
      mismatch(common_flux(Flux::lax_friedrichs, left, right), left.exact_flux(normal));
  if (flux == Flux::lax_friedrichs) {
    // Half the fastest wave times the jump in density.
    EXPECT_NEAR(common_flux(flux, left, right)[0], -2.0 * std::sqrt(1.4), 1e-14);
  } else {
    // The default rounds the contact's speed off at a hundredth of the speed of sound.
    EXPECT_LT(leak, flux == Flux::automatic ? 0.01 * smeared : 1e-14);
  }
}

TEST(Hllc, HoldsANormalShock) {
  // Mach 3, by the Rankine-Hugoniot relations.
  const double speed = 3.0 * std::sqrt(1.4);
  const Primitive ahead{1.0, speed * normal, 1.0};
  const Primitive behind{27.0 / 7.0, (speed * 7.0 / 27.0) * normal, 31.0 / 3.0};
  EXPECT_LT(mismatch(common_flux(Flux::hllc, ahead, behind), behind.exact_flux(normal)), 1e-14);
}

TEST(UpwindFluxes, MatchLinearAcoustics) {
  constexpr double jump = 1e-6;
  const double sound = std::sqrt(1.4);
  const Primitive left{1.0 + jump / 1.4, {}, 1.0 + jump};
  const Primitive right{1.0, {}, 1.0};
  for (const Flux flux : {Flux::automatic, Flux::roe, Flux::hllc, Flux::lax_friedrichs}) {
    EXPECT_NEAR(common_flux(flux, left, right)[0] / jump, 0.5 / sound, 1e-5) << name_of(flux);
  }
}

}  // namespace
}  // namespace bowshock::test
