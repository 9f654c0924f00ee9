#include "io/checkpoint/checkpoint.hpp"

#include <gmock/gmock.h>
#include <sys/resource.h>

#include <csignal>
#include <random>

#include "core/analysis/sampler.hpp"
#include "core/collective.hpp"
#include "io/output/files.hpp"
#include "mesh/distribute.hpp"
#include "mesh/generate/generate_mesh.hpp"
#include "mesh/parallel/route.hpp"
#include "mesh/transform.hpp"
#include "test/support/files.hpp"
#include "test/support/sector.hpp"

namespace bowshock {
namespace {

using testing::DoubleNear;
using testing::HasSubstr;
using testing::Pointwise;

/// Linear in space, so that polynomials of the geometry's degree hold it exactly.
Checkpoint state_on(const MeshPart& part, int order = 2) {
  const int variables = part.mesh.dim + 2;
  Checkpoint checkpoint;
  checkpoint.solution = interpolate(part.mesh, order, variables, [&](const Point& at) {
    Values values;
    for (int v = 0; v < variables; ++v) values.push_back(v + dot(at, {1.0, -2.0, 3.0 + v}));
    return values;
  });
  for (const GlobalIndex vertex : part.mesh.corners) {
    checkpoint.solution.artificial_viscosity.push_back(0.5 * vertex);
  }
  checkpoint.progress = {17, 5000000000L, 12.5, 0.25, 1e-3, true};
  checkpoint.mode = SolverMode::unsteady;
  return checkpoint;
}

class ParallelCheckpoint : public testing::Test {
 protected:
  MPI_Comm world = MPI_COMM_WORLD;
  test::ScratchDirectory scratch;
  std::filesystem::path file = scratch / "checkpoint.h5";

  void expect_state_of(const MeshPart& part, MPI_Comm comm) const {
    const Checkpoint read = read_checkpoint(file, part, comm);
    EXPECT_EQ(read.solution.values, state_on(part).solution.values);
    EXPECT_EQ(read.solution.artificial_viscosity, state_on(part).solution.artificial_viscosity);
    EXPECT_EQ(read.progress.iteration, 17);
    EXPECT_EQ(read.progress.linear_iterations, 5000000000L);
    EXPECT_EQ(read.progress.time, 0.25);
    EXPECT_TRUE(read.progress.at_final_order);
    EXPECT_EQ(read.mode, SolverMode::unsteady);
  }

  [[nodiscard]] std::string refusal_on(const MeshPart& part) const {
    return test::refusal([&] { read_checkpoint(file, part, world); });
  }
};

TEST_F(ParallelCheckpoint, IsReadOnAnyNumberOfRanks) {
  for (const auto& [dim, cells] : {std::pair{2, 1}, {2, 5}, {3, 2}}) {
    const MeshPart shared = test::sector(dim, cells, 2, world);
    const MeshPart whole = test::sector(dim, cells, 2, MPI_COMM_SELF);
    write_checkpoint(file, state_on(shared), shared, world);
    expect_state_of(whole, MPI_COMM_SELF);
    MPI_Barrier(world);
    if (rank_of(world) == 0) write_checkpoint(file, state_on(whole), whole, MPI_COMM_SELF);
    MPI_Barrier(world);
    expect_state_of(shared, world);
  }
}

TEST_F(ParallelCheckpoint, IsInterpolatedOntoASubdividedMesh) {
  for (const std::vector<int>& cells : {std::vector{3, 2}, {2, 1, 2}}) {
    ShapeOptions options;
    options.cells = cells;
    options.distortion = 0.5;
    const Mesh coarse = generate_mesh("box", options);
    const MeshPart before = distribute(scatter(coarse, world), {}, world);
    const MeshPart after = distribute(scatter(refine(refine(coarse)), world), {}, world);
    write_checkpoint(file, state_on(before), before, world);
    const Checkpoint read = read_checkpoint(file, after, world);
    EXPECT_EQ(read.refinements, 2);
    EXPECT_THAT(read.solution.values,
                Pointwise(DoubleNear(1e-12), state_on(after).solution.values));
  }
}

TEST_F(ParallelCheckpoint, IsInterpolatedOntoAnyMeshOfItsDomain) {
  const auto box = [&](const std::vector<int>& cells, double distortion) {
    ShapeOptions options;
    options.cells = cells;
    options.distortion = distortion;
    Mesh mesh = generate_mesh("box", options);
    rotate_elements(mesh, 3);
    return distribute(scatter(mesh, world), {}, world);
  };
  using Cells = std::vector<int>;
  for (const auto& [from, to] :
       {std::pair<Cells, Cells>{{7, 5}, {3, 8}}, {{1, 1}, {5, 5}}, {{3, 4, 3}, {2, 2, 5}}}) {
    const MeshPart before = box(from, 0.6);
    const MeshPart after = box(to, 0.2);
    write_checkpoint(file, state_on(before), before, world);
    const Checkpoint read = read_checkpoint(file, after, world);
    EXPECT_TRUE(read.is_from_another_mesh);
    EXPECT_THAT(read.solution.values, Pointwise(DoubleNear(1e-9), state_on(after).solution.values));
  }
}

TEST_F(ParallelCheckpoint, GivesPointsBeyondItsMeshTheValuesAtTheBoundary) {
  const auto strip = [&](double length) {
    ShapeOptions options;
    options.cells = {12, 2};
    options.upper = {length, 0.1, 0.0};
    return distribute(scatter(generate_mesh("box", options), world), {}, world);
  };
  const auto ramp = [](const MeshPart& part) {
    return interpolate(part.mesh, 1, 1,
                       [](const Point& at) { return Values{std::min(at[0], 1.0) + at[1]}; });
  };
  write_checkpoint(file, {ramp(strip(1.0)), {}}, strip(1.0), world);
  EXPECT_THAT(read_checkpoint(file, strip(2.5), world).solution.values,
              Pointwise(DoubleNear(1e-9), ramp(strip(2.5)).values));
}

TEST_F(ParallelCheckpoint, IsRefusedOnAnotherDomain) {
  MeshPart part = test::sector(2, 3, 1, world);
  EXPECT_THAT(refusal_on(part), HasSubstr("No such file"));
  write_checkpoint(file, state_on(part), part, world);
  EXPECT_THAT(refusal_on(test::sector(3, 3, 1, world)), HasSubstr("another mesh"));
  for (Point& node : part.mesh.nodes) node[0] *= 1 + 1e-15;
  EXPECT_FALSE(read_checkpoint(file, part, world).is_from_another_mesh);
  if (rank_of(world) == 0) part.mesh.nodes[0][1] += 1e-6;
  EXPECT_TRUE(read_checkpoint(file, part, world).is_from_another_mesh);
  scale(part.mesh, 1e-3);
  EXPECT_THAT(refusal_on(part), HasSubstr("mesh.scale"));
}

TEST_F(ParallelCheckpoint, OutlivesAFullDisk) {
  const MeshPart part = test::sector(2, 5, 2, world);
  write_checkpoint(file, state_on(part), part, world);

  rlimit usual{};
  getrlimit(RLIMIT_FSIZE, &usual);
  const rlimit small{40000, usual.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &small);
  EXPECT_THROW(write_checkpoint(file, state_on(part, 9), part, world), OutputError);
  setrlimit(RLIMIT_FSIZE, &usual);
  std::signal(SIGXFSZ, handler);

  expect_state_of(part, world);
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(scratch.path()), {}), 1);
}

TEST(Checkpoint, IsRefusedOrUnchangedWhateverByteIsDamaged) {
  const test::ScratchDirectory scratch;
  const MeshPart part = test::sector(2, 2, 2, MPI_COMM_WORLD);
  const Checkpoint original = state_on(part);
  write_checkpoint(scratch / "good.h5", original, part, MPI_COMM_WORLD);
  const std::string bytes = test::read_file(scratch / "good.h5");

  std::mt19937 random(7);
  int refusals = 0;
  for (int trial = 0; trial < 600; ++trial) {
    std::string damaged = bytes;
    damaged[random() % bytes.size()] ^= static_cast<char>(1 + random() % 255);
    if (trial % 10 == 0) damaged.resize(random() % bytes.size());
    test::write_file(scratch / "bad.h5", damaged);
    refusals += "accepted" != test::refusal([&] {
                  const Checkpoint read = read_checkpoint(scratch / "bad.h5", part, MPI_COMM_WORLD);
                  EXPECT_EQ(read.solution.values, original.solution.values);
                  EXPECT_EQ(read.progress.time, original.progress.time);
                });
  }
  EXPECT_GT(refusals, 300);
}

}  // namespace
}  // namespace bowshock
