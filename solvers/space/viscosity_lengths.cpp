#include "solvers/space/viscosity_lengths.hpp"

#include <algorithm>
#include <numeric>
#include "kernels/shock/tuning.hpp"

namespace bowshock {
namespace {

/// Averages on the host's arrays of (element, corner).
class CornerAverages {
 public:
  CornerAverages(const DeviceGrid& space, VertexAverage& average)
      : shape_(space.grid.shape),
        average_(average),
        tiled_(space.grid.corner_count()),
        field_("bowshock::shock::corners", tiled_.size()) {}

  /// `at(index)` refers to one number of each corner.
  template <class At>
  void at_vertices(const At& at) {
    const auto for_corners = [&](const auto& visit) {
      for (int e = 0; e < shape_.elements; ++e) {
        for (int c = 0; c < shape_.corners(); ++c)
          visit(tiled_[shape_.tiled(e, shape_.corners(), c)], at(Offset{e} * shape_.corners() + c));
      }
    };
    for_corners([](double& tiled, double own) { tiled = own; });
    upload(tiled_, field_);
    average_(field_.data(), field_.data());
    download(field_, tiled_);
    for_corners([](double tiled, double& own) { own = tiled; });
  }

  void at_vertices(std::vector<SymmetricTensor>& tensors) {
    for (int k = 0; k < shape_.dim * (shape_.dim + 1) / 2; ++k)
      at_vertices([&](Offset i) -> double& { return tensors[i].entries[k]; });
  }

  /// Each pass averages over the elements, and then at the vertices.
  void smooth(std::vector<double>& values, int passes) {
    for (int pass = 0; pass < passes; ++pass) {
      for (auto first = values.begin(); first != values.end(); first += shape_.corners()) {
        const auto last = first + shape_.corners();
        std::fill(first, last, std::accumulate(first, last, 0.0) / shape_.corners());
      }
      at_vertices([&](Offset i) -> double& { return values[i]; });
    }
  }

 private:
  const Shape& shape_;
  VertexAverage& average_;
  std::vector<double> tiled_;
  Field field_;
};

/// The sum of the outer products of the edges that meet at a corner. On a plane of symmetry their
/// mirror images count too, or a flux would be driven out of the plane.
SymmetricTensor squared_extent(const PosedProblem& problem, int element, int corner,
                               const MapPoint& map) {
  const Mesh& mesh = problem.part.mesh;
  std::vector<Point> edges(map.tangents.begin(), map.tangents.begin() + mesh.dim);
  for (int d = 0; d < mesh.dim; ++d) {
    const int boundary = mesh.boundary(element, 2 * d + ((corner >> d) & 1));
    if (boundary < 0) continue;
    if (problem.settings.boundaries[boundary].type->role != BoundaryRole::mirror) continue;
    const Point area = map.area_vector(d);
    for (std::size_t i = edges.size(); i-- > 0;)
      edges.push_back(edges[i] - (2.0 * dot(edges[i], area) / dot(area, area)) * area);
  }
  SymmetricTensor sum;
  for (const Point& edge : edges) sum.add_outer(4.0 * mesh.dim / double(edges.size()), edge);
  return sum;
}

/// How far a corner's own squared extent is from its vertex's: 0 where grid lines run through.
double misfit_of(const SymmetricTensor& own, const PrincipalAxes& lengths) {
  double squares = 0.0;
  for (int i = 0; i < lengths.dim; ++i) {
    for (int j = 0; j < lengths.dim; ++j) {
      const double ratio = own.between(lengths.directions[i], lengths.directions[j]) /
                           (lengths.values[i] * lengths.values[j]);
      squares += std::pow(ratio - (i == j ? 1.0 : 0.0), 2);
    }
  }
  return std::sqrt(squares);
}

/// How much the short length grows, as a share, between corners whose long directions differ.
double leak_of(const PrincipalAxes* corners, int count) {
  SymmetricTensor mean;
  double shortest = 0.0;
  for (int c = 0; c < count; ++c) {
    for (int d = 0; d < corners[c].dim; ++d)
      mean.add_outer(corners[c].values[d], corners[c].directions[d]);
    shortest += corners[c].values[0];
  }
  return std::max(PrincipalAxes(mean, corners[0].dim).values[0] / shortest - 1.0, 0.0);
}

}  // namespace

ViscosityLengths smooth_lengths(const DeviceGrid& space, VertexAverage& average) {
  const Shape& shape = space.grid.shape;
  CornerAverages averages(space, average);
  // Edges are taken at the corner itself, where those of a curved neighbour point the same way.
  const ElementMap at_corners(space.problem.part.mesh, std::vector{-1.0, 1.0});
  std::vector<SymmetricTensor> tensors;
  for (int element = 0; element < shape.elements; ++element) {
    const std::vector<MapPoint> corners = at_corners(element);
    for (int c = 0; c < shape.corners(); ++c)
      tensors.push_back(squared_extent(space.problem, element, c, corners[c]));
  }
  const std::vector<SymmetricTensor> extents = tensors;
  averages.at_vertices(tensors);

  std::vector<PrincipalAxes> axes;
  std::vector<double> log_shortest;
  std::vector<double> misfits;
  for (const SymmetricTensor& tensor : tensors) {
    PrincipalAxes& own = axes.emplace_back(tensor, shape.dim);
    // Round-off in the square of the longest length may hide the shortest.
    const double lowest = 1e-15 * own.values[shape.dim - 1];
    for (double& value : own.values) value = std::sqrt(std::max(value, lowest));
    misfits.push_back(misfit_of(extents[misfits.size()], own));
    log_shortest.push_back(std::log(own.values[0]));
  }
  std::vector<double> leaks;
  for (std::size_t i = 0; i < axes.size(); i += shape.corners())
    leaks.insert(leaks.end(), shape.corners(), leak_of(&axes[i], shape.corners()));
  averages.smooth(log_shortest, ShockTuning::wide_passes);
  averages.smooth(misfits, ShockTuning::wide_passes);
  averages.smooth(leaks, ShockTuning::narrow_passes);

  std::vector<double> least;
  for (std::size_t i = 0; i < axes.size(); ++i) {
    const double own = axes[i].values[0];
    const double irregularity = std::pow(misfits[i] / ShockTuning::irregular_misfit, 4);
    const double shortest =
        std::clamp(std::exp(log_shortest[i]), own / ShockTuning::most_length_change,
                   own * ShockTuning::most_length_change) *
        (1.0 + irregularity / (1.0 + irregularity));
    for (double& value : axes[i].values)
      value = shortest + (value - own) / (1.0 + leaks[i] / ShockTuning::allowed_leak);
    tensors[i] = axes[i].tensor();
    least.push_back(shortest);
  }
  return {tensors, least};
}

ViscosityLengths isotropic_lengths(const DeviceGrid& space, VertexAverage& average) {
  const Shape& shape = space.grid.shape;
  const ElementMap at_center(space.problem.part.mesh, std::vector{0.0});
  std::vector<SymmetricTensor> tensors;
  for (int element = 0; element < shape.elements; ++element) {
    const double length = 2.0 * std::pow(at_center(element)[0].determinant(), 1.0 / shape.dim);
    SymmetricTensor tensor;
    for (int d = 0; d < shape.dim; ++d) tensor.entries[symmetric_index(d, d)] = length;
    tensors.insert(tensors.end(), shape.corners(), tensor);
  }
  CornerAverages(space, average).at_vertices(tensors);
  std::vector<double> lengths;
  for (const SymmetricTensor& tensor : tensors) lengths.push_back(tensor.entries[0]);
  return {tensors, lengths};
}

}  // namespace bowshock
