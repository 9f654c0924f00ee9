#pragma once

#include "core/discrete/sweep.hpp"
#include "kernels/residual/residual.hpp"
#include "solvers/space/device_grid.hpp"
#include "solvers/space/halo.hpp"

namespace bowshock {

/// Runs the kernels of the residual, or of J·v, in the order of a Sweep, round their halo exchange.
class Pipeline {
 public:
  explicit Pipeline(DeviceGrid& space);

  /// J·v if the volume's field has a slope. `traces` is the array of `faces` that is to be filled;
  /// if the commons overwrite it, nothing of use is left there afterwards. Collective.
  void run(double* traces, FaceInput faces, VolumeInput volume);

 private:
  struct Schedule {
    const int* tiles;
    std::vector<int> starts;

    Schedule(DeviceGrid& space, const TileSteps& steps)
        : tiles(space.keep("sweep", steps.tiles)), starts(steps.starts) {}
    [[nodiscard]] Tiles operator[](int step) const {
      return {starts[step], starts[step + 1] - starts[step], tiles};
    }
  };

  Pipeline(DeviceGrid& space, const Sweep& sweep);

  const DeviceGrid& space_;
  Halo halo_;
  int steps_;
  Schedule traces_;
  Schedule interior_;
  Schedule boundaries_;
  Schedule volumes_;
  Rooms shared_rooms_;
  /// For each step; see VolumeInput.
  std::vector<int> lookaheads_;
};

inline Tiles tiles_of(const Shape& shape, const FaceRange& faces) {
  return {faces.first / shape.lanes, shape.tiles_for(faces.count)};
}

}  // namespace bowshock
