#pragma once

#include <filesystem>
#include <ostream>
#include <string_view>

#include "mesh/import/structured_grid.hpp"

// One reader or writer for each format. Their InputErrors leave the file's name to the caller.

namespace bowshock {

/// Versions 2 and 4.1, text or binary.
RawMesh parse_gmsh(std::string_view contents);
/// Version 4.1, text.
void write_gmsh(const Mesh& mesh, std::ostream& stream);

RawMesh parse_su2(std::string_view contents);

/// Text or binary.
RawMesh parse_stl(std::string_view contents);

struct Contour {
  std::vector<Point> points;
  /// That its heading names, if it is not the metre.
  std::string unit;
};
/// Rows of x and y, as a spreadsheet or a script saves them.
Contour parse_contour(std::string_view contents);

/// Works out from the file's length which of Plot3D's many layouts it has.
std::vector<GridBlock> parse_plot3d(std::string_view contents);
/// One entry of MeshSource::boundaries.
BlockPatch parse_block_patch(const std::string& entry);

/// Unstructured zones, in ADF or HDF5.
RawMesh read_cgns(const std::filesystem::path& file);

/// Share `part` of `parts` of the elements; it reads nothing of the others.
Mesh read_native(const std::filesystem::path& file, int part, int parts);
void write_native(const Mesh& mesh, const std::filesystem::path& file);

constexpr const char* write_failure =
    "it cannot be written; check that the folder exists and the disk has room";
constexpr const char* pyramid_refusal =
    "it has pyramids, which cannot be split into hexahedra; remesh with hexahedra, or with "
    "tetrahedra and prisms alone";

}  // namespace bowshock
