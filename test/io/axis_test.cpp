#include <gmock/gmock.h>

#include "io/case/load_case.hpp"
#include "mesh/generate/generate_mesh.hpp"
#include "test/support/cases.hpp"
#include "test/support/files.hpp"

namespace bowshock::test {
namespace {

/// Of a pipe a metre long, whose axis the file has at y = `offset`.
std::string refusal_of_pipe(double offset, double radius) {
  const ScratchDirectory scratch;
  ShapeOptions options;
  options.cells = {4, 4};
  options.lower = {0.0, offset, 0.0};
  options.upper = {1.0, radius, 0.0};
  save_mesh(generate_mesh("box", options), scratch / "pipe.msh");
  write_file(scratch / "case.toml", R"(
mesh.file = "pipe.msh"
physics.axisymmetric = true
freestream = {altitude = 0, mach = 2}
boundary.left.type = "supersonic-inlet"
boundary.right.type = "supersonic-outlet"
boundary.top.type = "slip-wall"
boundary.bottom.type = "axis"
)");
  return refusal([&] { load_problem(scratch / "case.toml", {}, MPI_COMM_SELF); });
}

TEST(Axis, IsPutOnZeroOrRefused) {
  for (const double offset : {2e-6, -2e-6}) {
    EXPECT_EQ(refusal_of_pipe(offset, 0.1), "accepted");
    EXPECT_THAT(refusal_of_pipe(offset, 1e-4), testing::HasSubstr("reaches y = "));
  }
}

}  // namespace
}  // namespace bowshock::test
