#pragma once

#include "core/bounds.hpp"
#include "kernels/grid.hpp"
#include "kernels/mapping.hpp"

namespace bowshock {

/// An array of (tile, component, point, lane), as a mapping reads and writes it. A build that
/// checks bounds checks each index by itself. `Entry` is const for one that is only read.
template <class Map, int Components, class Entry = const double>
struct TiledArray {
  using Real = typename Map::Real;

  Entry* entries;
  int tiles;
  int points;

  [[nodiscard]] BOWSHOCK_INLINE Entry* at(int tile, int component, int point, int lane) const {
    check_index(tile, tiles);
    check_index(component, Components);
    check_index(point, points);
    check_index(lane, Map::lanes);
    return entries + Offset{tile} * Components * points * Map::lanes +
           ((component * points + point) * Map::lanes + lane);
  }

  [[nodiscard]] BOWSHOCK_INLINE Vector<Real, Components> load(int tile, int point, int lane) const {
    return tabulate<Components>([&](int c) { return Map::load(at(tile, c, point, lane)); });
  }

  BOWSHOCK_INLINE void store(int tile, int point, int lane,
                             const Vector<Real, Components>& values) const {
    BOWSHOCK_UNROLL
    for (int c = 0; c < Components; ++c) Map::store(at(tile, c, point, lane), values[c]);
  }
};

/// `Components` numbers at each solution point.
template <class Map, int Components, class Entry>
BOWSHOCK_INLINE TiledArray<Map, Components, Entry> at_points(const Shape& shape, Entry* entries) {
  return {entries, shape.tiles(), shape.points()};
}

}  // namespace bowshock
