#include <gmock/gmock.h>

#include "driver/checks/walls.hpp"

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

}  // namespace
}  // namespace bowshock
