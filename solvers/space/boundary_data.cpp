#include "solvers/space/boundary_data.hpp"

#include <map>

#include "core/mesh/wall_normals.hpp"
#include "solvers/space/transfer.hpp"

namespace bowshock {
namespace {

BoundaryKind kind_of(const BoundarySettings& boundary) {
  switch (boundary.type) {
    case BoundaryType::slip_wall:
      return boundary.normal || boundary.reconstruct_normal ? BoundaryKind::slip_wall_true_normal
                                                            : BoundaryKind::slip_wall;
    case BoundaryType::symmetry:
    case BoundaryType::axis:
    case BoundaryType::periodic:
      return BoundaryKind::symmetry;
    case BoundaryType::supersonic_outlet:
      return BoundaryKind::supersonic_outlet;
    case BoundaryType::far_field:
      return BoundaryKind::far_field;
    case BoundaryType::adiabatic_wall:
      return BoundaryKind::adiabatic_wall;
    case BoundaryType::isothermal_wall:
      return BoundaryKind::isothermal_wall;
    case BoundaryType::radiative_wall:
      return BoundaryKind::radiative_wall;
    case BoundaryType::subsonic_inlet:
      return BoundaryKind::subsonic_inlet;
    case BoundaryType::pressure_outlet:
      return BoundaryKind::pressure_outlet;
    case BoundaryType::supersonic_inlet:
    case BoundaryType::dirichlet:
      break;
  }
  return BoundaryKind::dirichlet;
}

/// (face, point), in the order of the FaceList and for whole tiles.
std::vector<Point> reconstructed_normals(const DeviceGrid& space, int boundary) {
  std::map<std::pair<int, int>, std::vector<Point>> by_side;
  for (FaceNormals& face : reconstruct_wall_normals(
           space.problem.part, boundary, space.line.flux_coordinates(), space.problem.comm)) {
    by_side[{face.element, face.side}] = std::move(face.normals);
  }
  std::vector<Point> normals;
  const FaceRange& range = space.faces.boundaries[boundary];
  const Shape& shape = space.grid.shape;
  for (int f = range.first; f < range.first + shape.tiles_for(range.count) * shape.lanes; ++f) {
    const std::vector<Point>& face =
        by_side.at({space.faces.faces[f].element, space.faces.faces[f].side});
    normals.insert(normals.end(), face.begin(), face.end());
  }
  return normals;
}

}  // namespace

BoundaryData::BoundaryData(DeviceGrid& space, FormulaClock& clock) : space_(space) {
  Grid& grid = space.grid;
  const PosedProblem& problem = space.problem;
  const FaceList& list = space.faces;
  grid.first_boundary_face = list.all_boundaries.first;
  for (auto face = list.faces.begin() + grid.first_boundary_face; face != list.faces.end();
       ++face) {
    const std::vector<FaceMetric> points = space.metrics.face(face->element, face->side);
    metrics_.insert(metrics_.end(), points.begin(), points.end());
  }

  imposed_ = Field("bowshock::grid::imposed", metrics_.size() * grid.shape.variables);
  grid.imposed = imposed_.data();
  for (int b = 0; b < static_cast<int>(list.boundaries.size()); ++b) {
    kinds_.push_back(kind_of(problem.settings.boundaries[b]));
    impose(b, clock);
  }
  std::vector<BoundaryKind> tile_kinds;
  for (std::size_t b = 0; b < kinds_.size(); ++b)
    tile_kinds.insert(tile_kinds.end(), grid.shape.tiles_for(list.boundaries[b].count), kinds_[b]);
  grid.boundary_kinds = space.keep("boundary_kinds", tile_kinds);
}

const FaceMetric& BoundaryData::metric(int face, int point) const {
  const Grid& grid = space_.grid;
  return metrics_[Offset{face - grid.first_boundary_face} * grid.shape.face_points() + point];
}

void BoundaryData::impose(int boundary, FormulaClock& clock) {
  const Settings& settings = space_.problem.settings;
  const BoundarySettings& given = settings.boundaries[boundary];
  const Shape& shape = space_.grid.shape;
  const FaceRange& range = space_.faces.boundaries[boundary];
  const int points = shape.face_points();
  const Offset first = Offset{range.first - space_.grid.first_boundary_face} * points;
  const Offset count = Offset{shape.tiles_for(range.count)} * shape.lanes * points;
  const Field values(imposed_.data() + first * shape.variables, count * shape.variables);

  if (kinds_[boundary] == BoundaryKind::slip_wall_true_normal && !given.normal) {
    const auto in_slots = [](const Point& normal) {
      return PointValues{{0.0, normal[0], normal[1], normal[2], 0.0}};
    };
    upload(tile_points(shape, points, shape.variables, reconstructed_normals(space_, boundary),
                       in_slots),
           values);
    return;
  }
  std::vector<Point> positions(count);
  for (Offset i = 0; i < count; ++i) positions[i] = metrics_[first + i].position;
  clock.add({prescribe_boundary(settings, given, shape.dim), shape, points, std::move(positions),
             values});
}

}  // namespace bowshock
