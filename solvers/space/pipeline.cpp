#include "solvers/space/pipeline.hpp"

#include <algorithm>

namespace bowshock {
namespace {

Halo trace_halo(const DeviceGrid& space) {
  const Shape& shape = space.grid.shape;
  std::vector<int> sources;
  std::vector<int> targets;
  for (int ghost = 0; ghost < shape.ghosts; ++ghost) {
    const ElementSide& face = space.halo_face(ghost);
    sources.push_back(static_cast<int>(shape.side_slot(face.element, face.side)));
    targets.push_back(static_cast<int>(shape.ghost_slot(ghost)));
  }
  return {space.faces.neighborhood, sources, targets, shape.side_entries(), shape.lanes};
}

/// One core works through its cache. Threads or a GPU need whole kernels to share out.
int tiles_per_step(const Shape& shape) {
  if (!device_is_one_core()) return shape.tiles() + 1;
  constexpr int trace_bytes_per_step = 96 << 10;
  return 1 + trace_bytes_per_step / (8 * shape.lanes * shape.sides() * shape.side_entries());
}

Rooms share_rooms(DeviceGrid& space, const std::vector<int>& rooms) {
  const Shape& shape = space.grid.shape;
  if (std::adjacent_find(rooms.begin(), rooms.end(), std::greater_equal<>()) == rooms.end())
    return {nullptr, space.grid.slots};
  const int room_size = shape.lanes * shape.sides() * shape.side_entries();
  std::vector<int> slots = Connectivity(shape, space.problem.part, space.faces).slots;
  for (int& slot : slots) {
    const int tile = slot / room_size;
    if (tile < shape.tiles()) slot += (rooms[tile] - tile) * room_size;
  }
  return {space.keep("rooms", rooms), space.keep("room_slots", slots)};
}

}  // namespace

Pipeline::Pipeline(DeviceGrid& space)
    : Pipeline(space,
               {space.grid.shape, space.faces, space.sides(), tiles_per_step(space.grid.shape)}) {}

Pipeline::Pipeline(DeviceGrid& space, const Sweep& sweep)
    : space_(space),
      halo_(trace_halo(space)),
      steps_(sweep.steps),
      traces_(space, sweep.traces),
      interior_(space, sweep.interior),
      boundaries_(space, sweep.boundaries),
      volumes_(space, sweep.volumes),
      shared_rooms_(share_rooms(space, sweep.rooms)) {
  lookaheads_.resize(steps_);
  for (int step = 0; step + 1 < steps_; ++step) {
    if (traces_[step + 1].count == 0 || volumes_[step].count == 0) continue;
    lookaheads_[step] = std::max(
        0, sweep.traces.tiles[traces_[step + 1].first] - sweep.volumes.tiles[volumes_[step].first]);
  }
}

void Pipeline::run(double* traces, FaceInput faces, VolumeInput volume) {
  const Grid& grid = space_.grid;
  const bool is_product = volume.field.slope != nullptr;
  const auto face_fluxes = is_product ? compute_face_flux_slopes : compute_face_fluxes;
  faces.rooms = volume.rooms = traces == faces.commons ? shared_rooms_ : Rooms{nullptr, grid.slots};
  for (int step = 0; step < steps_; ++step) {
    compute_traces(grid, traces_[step], volume.field, faces.rooms, traces);
    if (step == 0) halo_.start(traces);
    face_fluxes(grid, interior_[step], faces);
    if (is_product) {
      compute_boundary_flux_slopes(grid, boundaries_[step], faces);
    } else {
      compute_boundary_fluxes(grid, boundaries_[step], faces, nullptr);
    }
    if (step == steps_ - 1) {
      halo_.finish(traces);
      face_fluxes(grid, tiles_of(grid.shape, space_.faces.halo), faces);
    }
    volume.lookahead = lookaheads_[step];
    (is_product ? compute_divergence_slope : compute_divergence)(grid, volumes_[step], volume);
  }
}

}  // namespace bowshock
