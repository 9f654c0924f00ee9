#include "solvers/space/boundary_data.hpp"

#include <map>

#include "core/host_threads.hpp"
#include "mesh/wall_normals.hpp"
#include "physics/model.hpp"
#include "physics/shock_jump.hpp"
#include "solvers/space/transfer.hpp"

namespace bowshock {
namespace {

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
  measure_faces();

  slots_ = ImposedSlots::count(model_of(problem.settings).carried_count());
  imposed_ = Field("bowshock::grid::imposed", metrics_.size() * slots_);
  grid.imposed = imposed_.data();
  std::vector<int> rules;
  for (int b = 0; b < static_cast<int>(list.boundaries.size()); ++b) {
    impose(b, clock);
    rules.insert(rules.end(), grid.shape.tiles_for(list.boundaries[b].count),
                 problem.settings.boundaries[b].type->rule);
  }
  grid.boundary_rules = space.keep("boundary_rules", rules);
}

void BoundaryData::measure_faces() {
  const FaceList& list = space_.faces;
  metrics_.clear();
  const int first = space_.grid.first_boundary_face;
  make_on_host(
      static_cast<int>(list.faces.size()) - first,
      [&](int i) {
        return space_.metrics.face(list.faces[first + i].element, list.faces[first + i].side);
      },
      [&](const std::vector<FaceMetric>& points) {
        metrics_.insert(metrics_.end(), points.begin(), points.end());
      });
}

void BoundaryData::follow_mesh(FormulaClock& clock) {
  measure_faces();
  for (int b = 0; b < static_cast<int>(space_.faces.boundaries.size()); ++b) impose(b, clock);
}

const FaceMetric& BoundaryData::metric(int face, int point) const {
  const Grid& grid = space_.grid;
  return metrics_[Offset{face - grid.first_boundary_face} * grid.shape.face_points() + point];
}

void BoundaryData::impose(int boundary, FormulaClock& clock) {
  const SpaceSettings& settings = space_.problem.settings;
  const BoundarySettings& given = settings.boundaries[boundary];
  const Shape& shape = space_.grid.shape;
  const FaceRange& range = space_.faces.boundaries[boundary];
  const int points = shape.face_points();
  const Offset first = Offset{range.first - space_.grid.first_boundary_face} * points;
  const Offset count = Offset{shape.tiles_for(range.count)} * shape.lanes * points;
  const Field values(imposed_.data() + first * slots_, count * slots_);

  if (given.reconstruct_normal) {
    const auto in_slots = [](const Point& normal) {
      PointValues slots{};
      for (int axis = 0; axis < 3; ++axis) slots[ImposedSlots::vector(0, axis)] = normal[axis];
      return slots;
    };
    upload(tile_points(shape, points, slots_, reconstructed_normals(space_, boundary), in_slots),
           values);
    return;
  }
  if (given.type == "bow-shock" && !is_scalar(settings)) {
    const ShockJump jump(settings.gas, settings.freestream);
    const Units units(settings);
    StateExpression stream = freestream_state(settings);
    stream.carried = {jump.ahead().carried.begin(), jump.ahead().carried.end()};
    const PointValues ahead = prescribe_state(settings, stream, shape.dim, "freestream")({}, 0.0);
    const auto in_slots = [&](const Point& normal) {
      const Freestream behind = jump.behind(-1.0 * normal);
      PointValues slots = ahead;
      slots[ImposedSlots::number(0)] = behind.density / units.density;
      slots[ImposedSlots::number(1)] = behind.pressure / units.pressure();
      for (int axis = 0; axis < 3; ++axis)
        slots[ImposedSlots::vector(0, axis)] = behind.velocity[axis] / units.speed;
      return slots;
    };
    std::vector<Point> normals(count);
    for (Offset i = 0; i < count; ++i) normals[i] = metrics_[first + i].normal;
    return upload(tile_points(shape, points, slots_, normals, in_slots), values);
  }
  std::vector<Point> positions(count);
  for (Offset i = 0; i < count; ++i) positions[i] = metrics_[first + i].position;
  clock.add({prescribe_boundary(settings, given, shape.dim), shape, points, std::move(positions),
             values});
}

}  // namespace bowshock
