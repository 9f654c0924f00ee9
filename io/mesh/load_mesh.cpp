#include "io/mesh/load_mesh.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <fstream>

#include "core/collective.hpp"
#include "io/mesh/detect_format.hpp"
#include "io/mesh/formats.hpp"
#include "io/mesh/scanner.hpp"
#include "io/output/files.hpp"
#include "mesh/curving/curve_walls.hpp"
#include "mesh/parallel/route.hpp"
#include "mesh/transform.hpp"
#include "mesh/validity.hpp"

namespace bowshock {
namespace {

void require(bool condition, const std::string& message) {
  if (!condition) throw InputError(message);
}

void check_settings(const MeshSource& source) {
  require(source.scale >= 1e-12 && source.scale <= 1e12, "mesh.scale must be from 1e-12 to 1e12");
  require(source.refine >= 0, "mesh.refine cannot be negative");
  require(source.coarsen >= 1 && source.coarsen <= max_geometry_degree,
          "mesh.coarsen must be 1 to 4");
  require(source.curve_degree >= 2 && source.curve_degree <= max_geometry_degree,
          "mesh.curve_degree must be 2 to 4");
  require(source.sharp_angle > 0.0 && source.sharp_angle < 90.0,
          "mesh.sharp_angle must be between 0 and 90 degrees");
}

RawMesh read_cells(const MeshSource& source, MeshFormat format) {
  if (format == MeshFormat::cgns) return read_cgns(source.file);
  const std::string contents = read_contents(source.file);
  if (format == MeshFormat::gmsh) return parse_gmsh(contents);
  if (format == MeshFormat::su2) return parse_su2(contents);

  std::vector<BlockPatch> patches;
  for (const std::string& entry : source.boundaries) patches.push_back(parse_block_patch(entry));
  return join_blocks(parse_plot3d(contents), patches, source.coarsen);
}

Mesh read_whole(const MeshSource& source, MeshFormat format) {
  const CurveSettings curving{source.curve, source.curve_degree, source.sharp_angle};
  if (format == MeshFormat::native) {
    const Mesh mesh = read_native(source.file, 0, 1);
    require(mesh.degree == 1, "it is curved already; remove mesh.curve");
    return curve_walls(to_raw_mesh(mesh), curving);
  }
  const RawMesh raw = read_cells(source, format);
  return source.curve.empty() ? assemble(raw, source.split)
                              : curve_walls(raw, curving, source.split);
}

/// Only the native format can be read in slices, and curving needs the whole mesh.
Mesh read_slice(const MeshSource& source, MPI_Comm comm) {
  const int rank = rank_of(comm);
  MeshFormat format{};
  fail_together(comm, [&] {
    if (rank == 0) format = detect_format(source.file);
  });
  MPI_Bcast(&format, sizeof(format), MPI_BYTE, 0, comm);
  require(format == MeshFormat::plot3d || (source.boundaries.empty() && source.coarsen == 1),
          "mesh.boundaries and mesh.coarsen apply only to Plot3D grids");

  Mesh mesh;
  if (format == MeshFormat::native && source.curve.empty()) {
    fail_together(comm, [&] { mesh = read_native(source.file, rank, size_of(comm)); });
    return mesh;
  }
  fail_together(comm, [&] {
    if (rank == 0) mesh = read_whole(source, format);
  });
  return scatter(std::move(mesh), comm);
}

Mesh prepare_slice(const MeshSource& source, MPI_Comm comm) {
  check_settings(source);
  Mesh mesh = read_slice(source, comm);
  const BlockLayout elements(mesh.element_count(), comm);
  require(elements.total() > 0, "it has no elements");
  fail_together(comm, [&] { orient_and_check(mesh, elements.first()); });
  scale(mesh, source.scale);
  return subdivided(std::move(mesh), source.refine, comm);
}

void write_by_extension(const Mesh& mesh, const std::filesystem::path& extension,
                        const std::filesystem::path& file) {
  if (extension == ".h5") return write_native(mesh, file);
  require(extension == ".msh", "the name must end in .msh (Gmsh) or .h5 (native)");
  std::ofstream stream(file, std::ios::binary);
  write_gmsh(mesh, stream);
  stream.close();
  require(bool(stream), write_failure);
}

}  // namespace

Mesh subdivided(Mesh mesh, int levels, MPI_Comm comm) {
  const double refined =
      global_max(mesh.element_count(), comm) * std::pow(mesh.corners_per_element(), levels);
  require(refined <= double(max_elements_per_rank),
          fmt::format("mesh.refine = {} would put more than {} elements on a rank; refine less, or "
                      "use more ranks",
                      levels, max_elements_per_rank));
  for (int level = 0; level < levels; ++level) mesh = refine(mesh);
  return mesh;
}

Mesh load_mesh(const MeshSource& source, MPI_Comm comm) {
  try {
    return prepare_slice(source, comm);
  } catch (const InputError& error) {
    throw InputError(source.file.string() + ": " + error.what());
  }
}

void save_mesh(const Mesh& mesh, const std::filesystem::path& file) {
  try {
    replace_file(file, [&](const std::filesystem::path& partial) {
      write_by_extension(mesh, file.extension(), partial);
    });
  } catch (const std::runtime_error& error) {
    throw InputError(file.string() + ": " + error.what());
  }
}

}  // namespace bowshock
