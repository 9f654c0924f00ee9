#pragma once

#include <map>
#include <memory>
#include <vector>

#include "core/discrete/face_list.hpp"
#include "core/discrete/metrics.hpp"
#include "kernels/device.hpp"
#include "kernels/grid.hpp"
#include "solvers/space/problem.hpp"

namespace bowshock {

/// Sizes alone, for the default number of lanes and with no ghosts.
Shape make_shape(const PosedProblem& problem, int order);

/// Whether the case has a shock sensor.
bool captures_shocks(const SpaceSettings& settings);

/// Whether its viscosity widens into a band about strong shocks, which serves heat flux.
bool has_band(const SpaceSettings& settings);

/// Whether it is likely to have one: the stream is supersonic, and its bow shock is not fitted.
bool expects_band(const SpaceSettings& settings);

/// The boundaries that get `add_plane_penalty`, which serves heat flux too.
std::vector<int> penalised_planes(const PosedProblem& problem, int order);

/// Builds a Grid, and owns the arrays that it points to.
class DeviceGrid {
 public:
  /// Collective.
  DeviceGrid(const PosedProblem& problem, int order, int lanes);
  DeviceGrid(const DeviceGrid&) = delete;
  DeviceGrid& operator=(const DeviceGrid&) = delete;

  /// Copies `values` to the device for as long as this lives.
  template <class T>
  const T* keep(const std::string& name, const std::vector<T>& values) {
    const auto array =
        std::make_shared<DeviceArray<T>>(to_device("bowshock::grid::" + name, values));
    arrays_.push_back(array);
    return array->data();
  }

  /// The same, until the next array of that name.
  template <class T>
  const T* replace(const std::string& name, const std::vector<T>& values) {
    std::shared_ptr<void>& slot = geometry_[name];
    // Kernels that are under way may still read the last one.
    if (slot) wait_for_device();
    const auto array =
        std::make_shared<DeviceArray<T>>(to_device("bowshock::grid::" + name, values));
    slot = array;
    return array->data();
  }

  /// Our own side of a face that another rank shares.
  [[nodiscard]] const ElementSide& halo_face(int ghost) const {
    return faces.faces[faces.halo.first + ghost];
  }

  /// Finds all that depends on where the mesh's nodes lie. Collective.
  void measure();

  /// The host's copy of `Grid::side`.
  [[nodiscard]] const SideRecord& side(int element, int side) const {
    return sides_[Offset{element} * grid.shape.sides() + side];
  }

  [[nodiscard]] const std::vector<SideRecord>& sides() const { return sides_; }

  PosedProblem problem;
  LineOperators line;
  Metrics metrics;
  FaceList faces;
  Grid grid;

 private:
  std::vector<SideRecord> sides_;
  std::vector<std::shared_ptr<void>> arrays_;
  std::map<std::string, std::shared_ptr<void>> geometry_;
};

}  // namespace bowshock
