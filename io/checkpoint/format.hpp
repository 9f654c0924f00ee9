#pragma once

#include <mpi.h>

#include <cstdint>
#include <vector>

#include "io/checkpoint/ancestry.hpp"
#include "io/checkpoint/checkpoint.hpp"
#include "io/checkpoint/hdf5_file.hpp"

// What the checkpoint's writer and reader share.

namespace bowshock::checkpoint_format {

constexpr const char* version_name = "bowshock_checkpoint_version";
constexpr std::int64_t version = 1;
constexpr const char* solution_table = "solution";
constexpr const char* viscosity_table = "artificial_viscosity";
constexpr const char* node_table = "nodes";
constexpr const char* lagged_table = "lagged";

struct Header {
  std::int64_t dim = 0;
  std::int64_t order = 0;
  std::int64_t variables = 0;
  std::int64_t elements = 0;
  std::int64_t has_viscosity = 0;
  std::int64_t unsteady = 0;
  std::int64_t at_final_order = 0;
  std::int64_t iteration = 0;
  std::int64_t linear_iterations = 0;
  double cfl = 0.0;
  double time = 0.0;
  double time_step = 0.0;
  Fingerprint mesh_fingerprint{};
  std::int64_t checksum = 0;

  /// Calls `visit(name, address, count)` for each attribute.
  template <class Visitor>
  void for_each(Visitor visit) {
    visit("dim", &dim, 1);
    visit("order", &order, 1);
    visit("variables", &variables, 1);
    visit("elements", &elements, 1);
    visit("has_viscosity", &has_viscosity, 1);
    visit("unsteady", &unsteady, 1);
    visit("at_final_order", &at_final_order, 1);
    visit("iteration", &iteration, 1);
    visit("linear_iterations", &linear_iterations, 1);
    visit("cfl", &cfl, 1);
    visit("time", &time, 1);
    visit("time_step", &time_step, 1);
    visit("mesh_fingerprint", mesh_fingerprint.data(), mesh_fingerprint.size());
    visit("checksum", &checksum, 1);
  }

  [[nodiscard]] std::size_t solution_columns() const {
    return variables * power(static_cast<int>(order) + 1, static_cast<int>(dim));
  }
  [[nodiscard]] std::size_t viscosity_columns() const { return has_viscosity != 0 ? 1U << dim : 0; }
};

/// The mesh's own shape, which only a restart on another mesh reads. Version 0.1.0 wrote none, and
/// passes over it.
struct Geometry {
  std::int64_t degree = 0;
  std::int64_t checksum = 0;

  template <class Visitor>
  void for_each(Visitor visit) {
    visit(degree_name, &degree);
    visit("node_checksum", &checksum);
  }
  [[nodiscard]] std::size_t columns(const Header& header) const {
    return header.dim * power(static_cast<int>(degree) + 1, static_cast<int>(header.dim));
  }

  static constexpr const char* degree_name = "geometry_degree";
};

/// Of Solution::lagged, which only a stage that is under way has. Older readers pass over it.
struct Lagged {
  std::int64_t columns = 0;
  std::int64_t checksum = 0;

  template <class Visitor>
  void for_each(Visitor visit) {
    visit(columns_name, &columns);
    visit("lagged_checksum", &checksum);
  }

  static constexpr const char* columns_name = "lagged_columns";
};

/// As three attributes of text, with a name or a `key = value` on each line. Older readers pass
/// over them, so they need no new version.
void write_provenance(Hdf5File& file, const Provenance& provenance);
Provenance read_provenance(const Hdf5File& file);

/// Progress::controls, as text; none from a file that has none. Older readers pass over them too.
void write_controls(Hdf5File& file, const std::vector<double>& controls);
std::vector<double> read_controls(const Hdf5File& file);

/// The consecutive rows of the tables that one rank writes or reads.
struct Share {
  RowRange rows;
  std::vector<double> solution;
  std::vector<double> viscosity;
  std::vector<double> nodes;
  std::vector<double> lagged;

  Share(GlobalIndex elements, MPI_Comm comm);
  /// Of all ranks' rows, however they are shared out. Collective.
  [[nodiscard]] std::int64_t checksum(const Header& header, MPI_Comm comm) const;
  [[nodiscard]] std::int64_t checksum(const std::vector<double>& table, std::size_t columns,
                                      MPI_Comm comm) const;
};

}  // namespace bowshock::checkpoint_format
