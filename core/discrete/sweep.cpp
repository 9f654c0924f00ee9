#include "core/discrete/sweep.hpp"

#include <algorithm>
#include <numeric>

namespace bowshock {
namespace {

TileSteps sort_by_step(int first_tile, const std::vector<int>& step_of, int steps) {
  TileSteps sorted{std::vector<int>(step_of.size()), std::vector<int>(steps + 1)};
  for (const int step : step_of) ++sorted.starts[step + 1];
  std::partial_sum(sorted.starts.begin(), sorted.starts.end(), sorted.starts.begin());
  std::vector<int> next = sorted.starts;
  for (const int step : step_of) sorted.tiles[next[step]++] = first_tile++;
  return sorted;
}

std::vector<int> share_rooms(const TileSteps& traces, const TileSteps& volumes) {
  std::vector<int> rooms(traces.tiles.size());
  std::vector<int> free;
  for (std::size_t step = 0; step + 1 < traces.starts.size(); ++step) {
    for (int i = traces.starts[step]; i < traces.starts[step + 1]; ++i) {
      if (free.empty()) free.push_back(traces.tiles[i]);
      rooms[traces.tiles[i]] = free.back();
      free.pop_back();
    }
    for (int i = volumes.starts[step]; i < volumes.starts[step + 1]; ++i)
      free.push_back(rooms[volumes.tiles[i]]);
  }
  return rooms;
}

}  // namespace

Sweep::Sweep(const Shape& shape, const FaceList& faces, const std::vector<SideRecord>& sides,
             int tiles_per_step)
    : steps(3 + shape.tiles() / tiles_per_step) {
  std::vector<int> traced(shape.tiles());
  for (int tile = 0; tile < shape.tiles(); ++tile) traced[tile] = 1 + tile / tiles_per_step;
  std::vector<int> complete = traced;
  for (int f = faces.halo.first; f < faces.halo.first + faces.halo.count; ++f) {
    traced[faces.faces[f].element / shape.lanes] = 0;
    complete[faces.faces[f].element / shape.lanes] = steps - 1;
  }

  const auto schedule = [&](const FaceRange& range) {
    const auto for_flanks = [&](const auto& visit) {
      for (int f = 0; f < range.count; ++f) {
        const auto [element, side] = faces.faces[range.first + f];
        const SideRecord& record = sides[Offset{element} * shape.sides() + side];
        visit(f / shape.lanes, element / shape.lanes);
        if (!record.is_boundary()) visit(f / shape.lanes, record.neighbor / shape.lanes);
      }
    };
    std::vector<int> ready(shape.tiles_for(range.count), 1);
    for_flanks([&](int own, int tile) { ready[own] = std::max(ready[own], traced[tile]); });
    for_flanks([&](int own, int tile) { complete[tile] = std::max(complete[tile], ready[own]); });
    return sort_by_step(range.first / shape.lanes, ready, steps);
  };
  interior = schedule(faces.interior);
  boundaries = schedule(faces.all_boundaries);
  traces = sort_by_step(0, traced, steps);
  volumes = sort_by_step(0, complete, steps);
  rooms = share_rooms(traces, volumes);
}

}  // namespace bowshock
