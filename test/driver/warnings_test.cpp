#include "driver/warnings.hpp"

#include <gmock/gmock.h>

#include "core/analysis/sampler.hpp"
#include "test/support/sector.hpp"

namespace bowshock {
namespace {

using testing::HasSubstr;
using testing::Optional;

TEST(ParallelWarnings, TellThickWallCellsFromThinOnes) {
  // The Mach 17.6 cylinder's nose, where T / |grad T| is 3.7e-5 m.
  SurfacePoint nose;
  nose.temperature = 500;
  nose.heat_flux = 498e3;
  const auto warning = [&](double height, int order) {
    nose.cell_height = height;
    return warn_of_wall_spacing(std::vector(5, nose), "wall", order, {}, MPI_COMM_WORLD);
  };
  EXPECT_FALSE(warning(3e-5, 1));
  EXPECT_THAT(warning(3.7e-3, 2), Optional(HasSubstr("too coarse for heat flux")));
  EXPECT_TRUE(warning(2e-4, 1));
  EXPECT_FALSE(warning(2e-4, 4));
}

TEST(ParallelWarnings, NoticeAShockOnTheInlet) {
  const Mesh mesh = test::sector(2, 8, 2, MPI_COMM_WORLD).mesh;
  Settings settings;
  settings.boundaries.resize(1);
  settings.boundaries[0].state.density = 1.0;
  const auto warning = [&](double shock_radius) {
    const Solution solution = interpolate(mesh, 1, 4, [&](const Point& at) {
      return Values{at[0] > at[1] && norm(at) > shock_radius ? 5.0 : 1.0, 0.0, 0.0, 9.0};
    });
    return warn_of_shock_at_inlet(mesh, solution, settings, 0, 0.0, MPI_COMM_WORLD);
  };
  EXPECT_FALSE(warning(1.5));
  EXPECT_THAT(warning(0.5), Optional(HasSubstr("on 50% of it")));
}

}  // namespace
}  // namespace bowshock
