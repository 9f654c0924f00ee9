#include "io/output/lagrange_cells.hpp"

#include <fmt/core.h>
#include <vtkDoubleArray.h>
#include <vtkHigherOrderHexahedron.h>
#include <vtkHigherOrderQuadrilateral.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkPoints.h>
#include <vtkUnstructuredGrid.h>
#include <vtkXMLUnstructuredGridWriter.h>

#include "core/collective.hpp"
#include "io/output/early_compressor.hpp"
#include "io/output/files.hpp"
#include "mesh/sides.hpp"

namespace bowshock {
namespace {

void add_cells(const LagrangeCells& cells, vtkUnstructuredGrid& grid) {
  const int n = cells.order + 1;
  const int per_cell = power(n, cells.dim);
  const std::array<int, 3> orders{cells.order, cells.order, cells.order};
  std::vector<int> slots;
  for (int p = 0; p < per_cell; ++p) {
    const auto [i, j, k] = split_index(p, n);
    slots.push_back(cells.dim == 2
                        ? vtkHigherOrderQuadrilateral::PointIndexFromIJK(i, j, orders.data())
                        : vtkHigherOrderHexahedron::PointIndexFromIJK(i, j, k, orders.data()));
  }

  const auto count = static_cast<vtkIdType>(cells.points.size() / per_cell);
  grid.AllocateExact(count, count * per_cell);
  std::vector<vtkIdType> ids(per_cell);
  for (vtkIdType cell = 0; cell < count; ++cell) {
    for (int p = 0; p < per_cell; ++p) ids[slots[p]] = cell * per_cell + p;
    grid.InsertNextCell(cells.dim == 2 ? VTK_LAGRANGE_QUADRILATERAL : VTK_LAGRANGE_HEXAHEDRON,
                        per_cell, ids.data());
  }
}

void write_piece(const LagrangeCells& cells, const std::filesystem::path& file) {
  const vtkNew<vtkPoints> points;
  points->SetDataTypeToDouble();
  for (const Point& point : cells.points) points->InsertNextPoint(point.data());
  const vtkNew<vtkUnstructuredGrid> grid;
  grid->SetPoints(points);
  add_cells(cells, *grid);
  for (const LagrangeCells::Array& source : cells.arrays) {
    const vtkNew<vtkDoubleArray> array;
    array->SetName(source.name.c_str());
    array->SetNumberOfComponents(source.components);
    constexpr int keep_ownership = 1;
    array->SetArray(const_cast<double*>(source.values.data()),
                    static_cast<vtkIdType>(source.values.size()), keep_ownership);
    grid->GetPointData()->AddArray(array);
  }

  vtkObject::GlobalWarningDisplayOff();
  const vtkNew<vtkXMLUnstructuredGridWriter> writer;
  writer->SetInputData(grid);
  writer->SetHeaderTypeToUInt64();
  writer->SetIdTypeToInt64();
  compress_early(*grid, *writer);
  replace_file(file, [&](const std::filesystem::path& partial) {
    writer->SetFileName(partial.c_str());
    if (writer->Write() == 0 || writer->GetErrorCode() != 0) fail_to_write(file);
  });
}

/// VTK's own writer of this index needs its MPI layer, which most installations lack.
std::string piece_index(const LagrangeCells& cells, const std::vector<std::string>& pieces) {
  std::string text = R"(<?xml version="1.0"?>
<VTKFile type="PUnstructuredGrid" version="2.2" header_type="UInt64">
<PUnstructuredGrid GhostLevel="0">
<PPoints><PDataArray type="Float64" NumberOfComponents="3"/></PPoints>
<PPointData>
)";
  for (const LagrangeCells::Array& array : cells.arrays) {
    text += fmt::format(R"(<PDataArray type="Float64" Name="{}" NumberOfComponents="{}"/>)"
                        "\n",
                        array.name, array.components);
  }
  text += "</PPointData>\n";
  for (const std::string& piece : pieces) {
    text += "<Piece Source=\"" + escape_markup(piece) + "\"/>\n";
  }
  return text + "</PUnstructuredGrid>\n</VTKFile>\n";
}

}  // namespace

std::filesystem::path write_cells(const LagrangeCells& cells, const std::filesystem::path& stem,
                                  MPI_Comm comm) {
  std::filesystem::path file = stem.string() + (size_of(comm) == 1 ? ".vtu" : ".pvtu");
  if (size_of(comm) == 1) {
    write_together(comm, [&] { write_piece(cells, file); });
    return file;
  }

  const auto piece_of = [&](int rank) {
    return fmt::format("{}/part-{}.vtu", stem.filename().string(), rank);
  };
  write_on_first_rank(comm, [&] { create_directories(stem); });
  write_together(comm, [&] {
    if (!cells.points.empty()) write_piece(cells, stem.parent_path() / piece_of(rank_of(comm)));
  });

  const int has_cells = cells.points.empty() ? 0 : 1;
  std::vector<int> have_cells(size_of(comm));
  MPI_Gather(&has_cells, 1, MPI_INT, have_cells.data(), 1, MPI_INT, 0, comm);
  write_on_first_rank(comm, [&] {
    std::vector<std::string> pieces;
    for (int rank = 0; rank < size_of(comm); ++rank) {
      if (have_cells[rank] != 0) pieces.push_back(piece_of(rank));
    }
    write_text(file, piece_index(cells, pieces));
  });
  return file;
}

}  // namespace bowshock
