#include <gmock/gmock.h>
#include <vtkCell.h>
#include <vtkDataArray.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkUnstructuredGrid.h>
#include <vtkXMLGenericDataObjectReader.h>

#include <random>

#include "core/analysis/sampler.hpp"
#include "core/host_threads.hpp"
#include "io/output/flow_cells.hpp"
#include "test/support/files.hpp"
#include "test/support/sector.hpp"

namespace bowshock {
namespace {

/// A file as VTK's own reader sees it.
class Grid {
 public:
  explicit Grid(const std::filesystem::path& file) {
    reader_->SetFileName(file.c_str());
    reader_->Update();
  }
  vtkUnstructuredGrid* operator->() const { return reader_->GetUnstructuredGridOutput(); }

  /// The position and an array's value by VTK's interpolation, at coordinates from 0 to 1.
  std::pair<Point, double> evaluate(int cell_index, const Point& at, const char* name) const {
    vtkCell* cell = (*this)->GetCell(cell_index);
    std::vector<double> weights(cell->GetNumberOfPoints());
    Point position{};
    int sub_cell = 0;
    cell->EvaluateLocation(sub_cell, at.data(), position.data(), weights.data());
    vtkDataArray* array = (*this)->GetPointData()->GetArray(name);
    double value = 0.0;
    for (int p = 0; p < cell->GetNumberOfPoints(); ++p) {
      value += weights[p] * array->GetComponent(cell->GetPointId(p), 0);
    }
    return {position, value};
  }

 private:
  vtkNew<vtkXMLGenericDataObjectReader> reader_;
};

Values wavy_gas(const Point& at, int dim) {
  Values values(dim + 2, 0.1);
  values.front() = 4 + std::sin(3 * at[0] + 2 * at[1] - 4 * at[2]);
  values.back() = 10;
  return values;
}

TEST(VtkOutput, InterpolatesAsWeDoAtEveryOrder) {
  const test::ScratchDirectory scratch;
  std::mt19937 random(3);
  std::uniform_real_distribution<double> unit;
  for (const int dim : {2, 3}) {
    for (int order = 0; order <= 6; ++order) {
      const Mesh mesh = test::sector(dim, 2, std::clamp(order, 1, 4), MPI_COMM_WORLD).mesh;
      const Solution solution =
          interpolate(mesh, order, dim + 2, [&](const Point& at) { return wavy_gas(at, dim); });
      const Grid grid(write_cells(volume_cells(mesh, solution, {}, MPI_COMM_WORLD),
                                  scratch / "solution", MPI_COMM_WORLD));
      ASSERT_EQ(grid->GetNumberOfCells(), mesh.element_count());
      for (int element = 0; element < mesh.element_count(); ++element) {
        const Point at{unit(random), unit(random), dim == 3 ? unit(random) : 0.0};
        const Sampler sampler(mesh, solution, grid_of(2 * at - Point{1, 1, 1}));
        const Sample ours = sampler(element)[0];
        const auto [position, density] = grid.evaluate(element, at, "density");
        EXPECT_LT(norm(position - ours.map.position), 1e-11) << dim << "D, P" << order;
        EXPECT_NEAR(density, ours.values[0], 1e-11) << dim << "D, P" << order;
      }
    }
  }
  const std::string text = test::read_file(scratch / "solution.vtu");
  EXPECT_THAT(text.substr(0, 300), testing::HasSubstr("header_type=\"UInt64\""));
  EXPECT_NE(text.find("type=\"Int64\" Name=\"offsets\""), std::string::npos);
}

TEST(VtkOutput, IsTheSameFromSeveralThreads) {
  const test::ScratchDirectory scratch;
  const Mesh mesh = test::sector(3, 6, 2, MPI_COMM_WORLD).mesh;
  const Solution solution =
      interpolate(mesh, 3, 5, [](const Point& at) { return wavy_gas(at, 3); });
  const auto written_by = [&](int threads) {
    set_host_threads(threads);
    return test::read_file(write_cells(volume_cells(mesh, solution, {}, MPI_COMM_WORLD),
                                       scratch / "solution", MPI_COMM_WORLD));
  };
  const std::string shared = written_by(4);
  EXPECT_NE(shared.find("compressor=\"vtkZLibDataCompressor\""), std::string::npos);
  EXPECT_TRUE(shared == written_by(1));
}

TEST(ParallelVtkOutput, PiecesMakeTheWholeEvenWithIdleRanks) {
  const test::ScratchDirectory scratch;
  for (const auto& [dim, cells] : {std::pair{2, 1}, {3, 2}}) {
    const Mesh mesh = test::sector(dim, cells, 2, MPI_COMM_WORLD).mesh;
    Solution solution = interpolate(mesh, 2, 1, [](const Point& at) { return Values{at[0]}; });
    solution.artificial_viscosity.assign(mesh.corners.size(), 0.25);
    const Grid grid(write_cells(volume_cells(mesh, solution, {}, MPI_COMM_WORLD),
                                scratch / "a <b> & c", MPI_COMM_WORLD));
    ASSERT_EQ(grid->GetNumberOfCells(), power(cells, dim));
    for (int cell = 0; cell < power(cells, dim); ++cell) {
      const auto [position, value] = grid.evaluate(cell, {0.2, 0.7, 0.1}, "value");
      EXPECT_NEAR(value, position[0], 1e-13);
      EXPECT_NEAR(grid.evaluate(cell, {0.2, 0.7, 0.1}, "artificial_viscosity").second, 0.25, 1e-13);
    }
    MPI_Barrier(MPI_COMM_WORLD);
  }
}

TEST(ParallelVtkOutput, WallsOfA3DMeshCarryTheirValues) {
  const test::ScratchDirectory scratch;
  const MeshPart part = test::sector(3, 2, 2, MPI_COMM_WORLD);
  std::vector<SurfacePoint> points = test::wall_points(part, 2);
  for (SurfacePoint& point : points) point.pressure = dot(point.position, {1, 2, 3});
  const Grid grid(
      write_cells(wall_cells(part, points, 2, false, {}), scratch / "wall", MPI_COMM_WORLD));
  ASSERT_EQ(grid->GetNumberOfCells(), 4);
  for (int cell = 0; cell < 4; ++cell) {
    const auto [position, pressure] = grid.evaluate(cell, {0.3, 0.9, 0}, "pressure");
    EXPECT_NEAR(std::hypot(position[0], position[1]), 1.0, 2e-3);
    EXPECT_NEAR(pressure, dot(position, {1, 2, 3}), 1e-12);
  }
}

}  // namespace
}  // namespace bowshock
