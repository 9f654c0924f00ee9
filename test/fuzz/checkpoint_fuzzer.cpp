#include "core/analysis/sampler.hpp"
#include "io/checkpoint/checkpoint.hpp"
#include "mesh/distribute.hpp"
#include "mesh/generate/generate_mesh.hpp"
#include "mesh/transform.hpp"
#include "test/fuzz/fuzzer.hpp"

namespace bowshock::fuzz {
namespace {

MeshPart box(bool refined) {
  ShapeOptions options;
  options.cells = {2, 1};
  const Mesh mesh = generate_mesh("box", options);
  return distribute(refined ? refine(mesh) : mesh, {}, MPI_COMM_SELF);
}

}  // namespace

void write_seeds(const std::filesystem::path& folder) {
  for (const bool refined : {false, true}) {
    const MeshPart part = box(refined);
    Checkpoint checkpoint;
    checkpoint.solution = interpolate(part.mesh, 1, 4, [](const Point&) { return Values(4, 1.0); });
    if (refined) checkpoint.solution.artificial_viscosity.assign(part.mesh.corners.size(), 0.5);
    write_checkpoint(folder / (refined ? "fine" : "coarse"), checkpoint, part, MPI_COMM_SELF);
  }
}

void read(const std::filesystem::path& file) {
  static const MeshPart part = box(true);
  static const MeshPart coarse = box(false);
  read_checkpoint(file, part, MPI_COMM_SELF);
  read_checkpoint(file, coarse, MPI_COMM_SELF, GasSettings());
}

}  // namespace bowshock::fuzz
