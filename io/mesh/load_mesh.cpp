#include "io/mesh/load_mesh.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <fstream>

#include "core/collective.hpp"
#include "io/mesh/contents.hpp"
#include "io/mesh/detect_format.hpp"
#include "io/mesh/entities.hpp"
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

/// Reads the file beside the mesh that has its name and this extension, if there is one.
template <class Parse>
auto read_companion(const std::filesystem::path& mesh, const char* extension, const Parse& parse) {
  // A UGRID file has its layout in a second extension.
  std::filesystem::path name = plain_name(mesh);
  for (int extensions = 0; extensions < 2; ++extensions) {
    const std::filesystem::path file = name.replace_extension().string() + extension;
    std::error_code ignored;
    if (!exists(file, ignored)) continue;
    try {
      return parse(read_contents(file));
    } catch (const InputError& error) {
      throw InputError(file.filename().string() + ": " + error.what());
    }
  }
  return decltype(parse(""))();
}

RawMesh read_cells(const MeshSource& source, MeshFormat format) {
  GridChoices choices{{}, source.coarsen};
  for (const std::string& entry : source.boundaries)
    choices.patches.push_back(parse_block_patch(entry));
  if (format == MeshFormat::cgns) return read_cgns(source.file, choices);
  const std::string contents = read_contents(source.file);
  if (format == MeshFormat::gmsh) return parse_gmsh(contents);
  if (format == MeshFormat::su2) return parse_su2(contents);
  if (format == MeshFormat::fluent) return parse_fluent(contents);
  if (format == MeshFormat::ugrid)
    return parse_ugrid(contents, read_companion(source.file, ".mapbc", parse_mapbc));

  const std::vector<GridBlock> blocks = parse_plot3d(contents);
  if (choices.patches.empty() && source.takes_map) {
    choices.patches = read_companion(
        source.file, ".nmf", [&](std::string_view map) { return parse_neutral_map(map, blocks); });
  }
  return join_blocks(blocks, choices.patches, choices.coarsen);
}

Mesh read_whole(const MeshSource& source, MeshFormat format, std::vector<std::string>& doubts) {
  const CurveSettings curving{source.curve, source.curve_degree, source.sharp_angle};
  if (format == MeshFormat::native) {
    Mesh mesh = read_native(Unpacked(source.file).path(), 0, 1);
    if (source.curve.empty()) return mesh;
    require(mesh.degree == 1, "it is curved already; remove mesh.curve");
    return curve_walls(to_raw_mesh(mesh), curving);
  }
  RawMesh raw = read_cells(source, format);
  if (!raw.unit.empty() && std::abs(source.scale / raw.metres_per_unit - 1.0) > 1e-6) {
    raw.notes.push_back(fmt::format("its lengths are in {}, but mesh.scale is {:g}; set it to {:g}",
                                    raw.unit, source.scale, raw.metres_per_unit));
  }
  for (const std::string& note : raw.notes) doubts.push_back(source.file.string() + ": " + note);
  collapse_to_hexahedra(raw);
  return source.curve.empty() ? assemble(raw, source.split)
                              : curve_walls(raw, curving, source.split);
}

/// Only the native format can be read in slices, and curving needs the whole mesh.
Mesh read_slice(const MeshSource& source, std::vector<std::string>& doubts, MPI_Comm comm) {
  const int rank = rank_of(comm);
  struct {
    MeshFormat format;
    bool is_packed;
  } file{};
  fail_together(comm, [&] {
    if (rank == 0) file = {detect_format(source.file), is_gzipped(source.file)};
  });
  MPI_Bcast(&file, sizeof(file), MPI_BYTE, 0, comm);
  const bool may_have_blocks = file.format == MeshFormat::plot3d || file.format == MeshFormat::cgns;
  require(may_have_blocks || (source.boundaries.empty() && source.coarsen == 1), only_for_blocks);

  Mesh mesh;
  if (file.format == MeshFormat::native && source.curve.empty() && !file.is_packed) {
    fail_together(comm, [&] { mesh = read_native(source.file, rank, size_of(comm)); });
    return mesh;
  }
  fail_together(comm, [&] {
    if (rank == 0) mesh = read_whole(source, file.format, doubts);
  });
  doubts.resize(static_cast<std::size_t>(global_max(double(doubts.size()), comm)));
  for (std::string& doubt : doubts) broadcast(doubt, comm);
  return scatter(std::move(mesh), comm);
}

const char* advice_on_folds(const MeshSource& source, const Mesh& mesh) {
  if (source.coarsen > 1)
    return "the grid is too stretched or bent there for mesh.coarsen; lower it";
  if (mesh.degree == 1) return advice_on_straight_folds;
  return "its curved sides cross; save the mesh at first order, and Bowshock will curve its walls "
         "and the cells above them";
}

Mesh prepare_slice(const MeshSource& source, std::vector<std::string>& doubts, MPI_Comm comm) {
  check_settings(source);
  Mesh mesh = read_slice(source, doubts, comm);
  const BlockLayout elements(mesh.element_count(), comm);
  require(elements.total() > 0, "it has no elements");
  fail_together(comm,
                [&] { orient_and_check(mesh, elements.first(), advice_on_folds(source, mesh)); });
  scale(mesh, source.scale);
  return subdivided(std::move(mesh), source.refine, comm);
}

void write_by_extension(const Mesh& mesh, const std::filesystem::path& extension,
                        const std::filesystem::path& file) {
  if (extension == ".h5") return write_native(mesh, file);
  require(extension == ".msh" || extension == ".cgns",
          "the name must end in .msh (Gmsh), .cgns or .h5 (native)");
  check_listable(mesh);
  if (extension == ".cgns") return write_cgns(mesh, file);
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

Mesh load_mesh(const MeshSource& source, MPI_Comm comm, std::vector<std::string>* doubts) {
  try {
    std::vector<std::string> found;
    Mesh mesh = prepare_slice(source, found, comm);
    if (doubts != nullptr) doubts->insert(doubts->end(), found.begin(), found.end());
    return mesh;
  } catch (const InputError& error) {
    throw InputError(source.file.string() + ": " + error.what());
  }
}

std::filesystem::path save_mesh(const Mesh& mesh, const std::filesystem::path& file, bool keeps) {
  std::filesystem::path earlier;
  try {
    replace_file(file, [&](const std::filesystem::path& partial) {
      write_by_extension(mesh, file.extension(), partial);
      if (!keeps || !is_regular_file(file)) return;
      for (int number = 1; earlier.empty() || exists(earlier); ++number) {
        earlier = file.parent_path() / fmt::format("{}.previous-{}{}", file.stem().string(), number,
                                                   file.extension().string());
      }
      rename(file, earlier);
    });
    return earlier;
  } catch (const std::runtime_error& error) {
    throw InputError(file.string() + ": " + error.what());
  }
}

}  // namespace bowshock
