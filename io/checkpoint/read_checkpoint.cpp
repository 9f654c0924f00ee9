#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <cstring>
#include <fstream>
#include <limits>

#include "core/analysis/mesh_transfer.hpp"
#include "core/collective.hpp"
#include "core/error.hpp"
#include "io/checkpoint/checkpoint.hpp"
#include "io/checkpoint/format.hpp"
#include "mesh/parallel/route.hpp"
#include "mesh/validity.hpp"
#include "physics/model.hpp"

namespace bowshock {
namespace {

namespace fs = std::filesystem;
using namespace checkpoint_format;

[[noreturn]] void refuse(const fs::path& file, const std::string& cause) {
  throw InputError(fmt::format("cannot restart from {}: {}", file.string(), cause));
}

[[noreturn]] void refuse_damaged(const fs::path& file, const std::string& sign) {
  refuse(file, "it is damaged, or not a Bowshock checkpoint (" + sign + "); use an earlier one");
}

/// Files in HDF5's oldest formats have no checksums, and damaged ones can crash the library.
void check_signature(const fs::path& file) {
  const std::string expected = "\x89HDF\r\n\x1a\n\x02";
  std::ifstream stream(file, std::ios::binary);
  if (!stream) refuse(file, std::strerror(errno));
  std::string start(expected.size(), ' ');
  stream.read(start.data(), static_cast<std::streamsize>(start.size()));
  if (start != expected) refuse(file, "it is not a Bowshock checkpoint; name a checkpoint.h5");
}

Header read_header(const Hdf5File& source, const fs::path& file) {
  std::int64_t written = 0;
  source.get(version_name, &written);
  if (written != version) {
    refuse(file, fmt::format("its format is version {}, and this Bowshock reads version {}",
                             written, version));
  }
  Header header;
  header.for_each([&](const char* name, auto* values, hsize_t n) { source.get(name, values, n); });
  const bool is_sensible =
      (header.dim == 2 || header.dim == 3) && header.order >= 0 && header.order <= max_order &&
      header.variables > 0 && header.variables < 1000 && header.elements > 0 &&
      header.iteration >= 0 && header.iteration <= std::numeric_limits<int>::max() &&
      std::isfinite(header.cfl + header.time + header.time_step);
  if (!is_sensible) refuse_damaged(file, "its header is out of range");
  return header;
}

/// Nothing if this mesh is neither the checkpoint's nor a subdivision of it. Collective.
std::optional<int> count_refinements(const Header& header, const MeshPart& part, MPI_Comm comm) {
  int levels = 0;
  GlobalIndex elements = header.elements;
  for (; elements < part.global_element_count; elements <<= header.dim) ++levels;
  if (elements != part.global_element_count ||
      !is_same_mesh(ancestor_fingerprint(part, levels, comm), header.mesh_fingerprint))
    return std::nullopt;
  return levels;
}

/// Calls read(source) on each rank. Collective.
template <class Read>
void read_together(const fs::path& file, MPI_Comm comm, const Read& read) {
  fail_together(comm, [&] {
    check_signature(file);
    try {
      read(Hdf5File(file));
    } catch (const Hdf5Error& error) {
      refuse_damaged(file, error.what());
    }
  });
}

/// The elements of this rank's share, with their nodes alone.
Mesh read_geometry(const fs::path& file, const Header& header, Share& share, MPI_Comm comm) {
  Geometry geometry;
  read_together(file, comm, [&](const Hdf5File& source) {
    if (!source.has(Geometry::degree_name)) {
      refuse(file,
             "it is from another mesh, and too old to say where its elements lie; restart from it "
             "on its own mesh with solver.max_iterations = 0, and use the checkpoint of that run");
    }
    geometry.for_each([&](const char* name, auto* value) { source.get(name, value); });
    if (geometry.degree < 1 || geometry.degree > max_geometry_degree)
      refuse_damaged(file, "its header is out of range");
    share.nodes =
        source.read_table(node_table, header.elements, geometry.columns(header), share.rows);
  });
  if (share.checksum(share.nodes, geometry.columns(header), comm) != geometry.checksum)
    refuse_damaged(file, "wrong checksum");

  Mesh mesh{static_cast<int>(header.dim), static_cast<int>(geometry.degree), {}, {}, {}, {}};
  for (auto first = share.nodes.begin(); first != share.nodes.end(); first += header.dim)
    std::copy_n(first, header.dim, mesh.nodes.emplace_back().begin());
  mesh.corners.resize(share.rows.count * mesh.corners_per_element());
  return mesh;
}

Solution move_to_mesh(const fs::path& file, const Header& header, Share& share, const Mesh& mesh,
                      const std::optional<GasSettings>& gas, MPI_Comm comm) {
  // It lets a boundary move, but not the unit of length change.
  constexpr double least_shared_extent = 1.0 / 3.0;
  const Mesh earlier = read_geometry(file, header, share, comm);
  const double shared = shared_extent(earlier, mesh, comm);
  if (!(shared >= least_shared_extent)) {
    refuse(file, fmt::format("it is from another mesh, which covers only {:.0f}% of the box about "
                             "the two; use a mesh of the same domain, and check mesh.scale",
                             100.0 * shared));
  }
  const Solution stored{static_cast<int>(header.order),
                        static_cast<int>(header.variables),
                        std::move(share.solution),
                        {}};
  const bool is_of_gas = gas && model_of(*gas).variables(mesh.dim) == stored.variables;
  return transfer(earlier, stored, mesh, is_of_gas ? gas : std::nullopt, comm);
}

/// Gives each element its ancestor's rows, from the ranks that read them.
Solution deal(const Share& share, const Header& header, const Lagged& lagged, const MeshPart& part,
              int levels, MPI_Comm comm) {
  const int dim = part.mesh.dim;
  std::vector<GlobalIndex> wanted;
  for (const GlobalIndex id : part.global_ids) wanted.push_back(ancestor_of(id, dim, levels));
  std::sort(wanted.begin(), wanted.end());
  wanted.erase(std::unique(wanted.begin(), wanted.end()), wanted.end());

  const BlockLayout layout(static_cast<GlobalIndex>(share.rows.count), comm);
  std::vector<int> readers;
  for (const GlobalIndex id : wanted) readers.push_back(layout.owner(id));
  const Route asking(readers, comm);

  const std::size_t columns = header.solution_columns();
  const std::size_t corners = levels == 0 ? header.viscosity_columns() : 0;
  const std::size_t extras = levels == 0 ? lagged.columns : 0;
  const std::size_t width = columns + corners + extras;
  std::vector<int> askers;
  std::vector<double> rows;
  for (const GlobalIndex id : asking.send(wanted)) {
    askers.push_back(asking.source(askers.size()));
    const std::size_t row = id - layout.first();
    std::copy_n(share.solution.data() + row * columns, columns, std::back_inserter(rows));
    std::copy_n(share.viscosity.data() + row * corners, corners, std::back_inserter(rows));
    std::copy_n(share.lagged.data() + row * extras, extras, std::back_inserter(rows));
  }
  // Readers hold ascending rows, so the answers arrive in the order of `wanted`.
  rows = Route(askers, comm).send(rows, width);

  Solution solution{static_cast<int>(header.order), static_cast<int>(header.variables), {}, {}};
  for (const GlobalIndex id : part.global_ids) {
    const auto found = std::lower_bound(wanted.begin(), wanted.end(), ancestor_of(id, dim, levels));
    const double* row = rows.data() + (found - wanted.begin()) * width;
    const std::vector<double> values =
        inherit({row, row + columns}, solution.order, id, dim, levels);
    solution.values.insert(solution.values.end(), values.begin(), values.end());
    std::copy_n(row + columns, corners, std::back_inserter(solution.artificial_viscosity));
    std::copy_n(row + columns + corners, extras, std::back_inserter(solution.lagged));
  }
  return solution;
}

}  // namespace

Checkpoint read_checkpoint(const fs::path& file, const MeshPart& part, MPI_Comm comm,
                           const std::optional<GasSettings>& gas) {
  Header header;
  Provenance provenance;
  std::vector<double> controls;
  Lagged lagged;
  Share share(0, comm);
  read_together(file, comm, [&](const Hdf5File& source) {
    header = read_header(source, file);
    if (header.dim != part.mesh.dim) {
      refuse(file, fmt::format("it is from another mesh, in {}D, and this one is in {}D",
                               header.dim, part.mesh.dim));
    }
    provenance = read_provenance(source);
    controls = read_controls(source);
    share = Share(header.elements, comm);
    const auto table = [&](const char* name, std::size_t columns) {
      return source.read_table(name, header.elements, columns, share.rows);
    };
    share.solution = table(solution_table, header.solution_columns());
    if (header.has_viscosity != 0)
      share.viscosity = table(viscosity_table, header.viscosity_columns());
    if (!source.has(Lagged::columns_name)) return;
    lagged.for_each([&](const char* name, auto* value) { source.get(name, value); });
    if (lagged.columns < 1 || lagged.columns > 1000)
      refuse_damaged(file, "its header is out of range");
    share.lagged = table(lagged_table, lagged.columns);
  });
  if (share.checksum(header, comm) != header.checksum ||
      (lagged.columns > 0 && share.checksum(share.lagged, lagged.columns, comm) != lagged.checksum))
    refuse_damaged(file, "wrong checksum");

  const std::optional<int> levels = count_refinements(header, part, comm);
  const Progress progress{static_cast<int>(header.iteration),
                          header.linear_iterations,
                          header.cfl,
                          header.time,
                          header.time_step,
                          header.at_final_order != 0,
                          controls};
  return {levels ? deal(share, header, lagged, part, *levels, comm)
                 : move_to_mesh(file, header, share, part.mesh, gas, comm),
          progress,
          header.unsteady != 0 ? SolverMode::unsteady : SolverMode::steady,
          provenance,
          levels.value_or(0),
          !levels};
}

std::optional<std::vector<Point>> read_checkpoint_nodes(const fs::path& file, const MeshPart& part,
                                                        MPI_Comm comm) {
  Header header;
  bool has_nodes = false;
  read_together(file, comm, [&](const Hdf5File& source) {
    header = read_header(source, file);
    has_nodes = source.has(Geometry::degree_name);
  });
  if (!has_nodes || header.dim != part.mesh.dim || header.elements != part.global_element_count)
    return std::nullopt;
  Share share(header.elements, comm);
  const Mesh stored = read_geometry(file, header, share, comm);
  if (stored.degree != part.mesh.degree) return std::nullopt;
  const int count = stored.nodes_per_element();
  std::vector<GlobalIndex> wanted;
  for (const GlobalIndex id : part.global_ids) {
    for (int node = 0; node < count; ++node) wanted.push_back(id * count + node);
  }
  return BlockLayout(static_cast<GlobalIndex>(stored.nodes.size()), comm)
      .fetch(wanted, stored.nodes);
}

}  // namespace bowshock
