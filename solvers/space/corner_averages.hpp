#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include "core/basis/symmetric_tensor.hpp"
#include "solvers/space/vertex_average.hpp"

namespace bowshock {

/// Averages on the host's arrays of (element, corner). Collective.
class CornerAverages {
 public:
  CornerAverages(const DeviceGrid& space, VertexAverage& average)
      : shape_(space.grid.shape),
        average_(average),
        tiled_(space.grid.corner_count()),
        field_("bowshock::shock::corners", tiled_.size()) {}

  /// Calls change(field) on the device's copy of one number of each corner, to which `at(index)`
  /// refers.
  template <class At, class Change>
  void on_device(const At& at, const Change& change) {
    const std::size_t count = std::size_t(shape_.elements) * shape_.corners();
    for (std::size_t i = 0; i < count; ++i) tiled_[shape_.tiled_corner(i)] = at(i);
    upload(tiled_, field_);
    change(field_);
    download(field_, tiled_);
    for (std::size_t i = 0; i < count; ++i) at(i) = tiled_[shape_.tiled_corner(i)];
  }

  void at_vertices(std::vector<double>& values) {
    level([&](std::size_t i) -> double& { return values[i]; });
  }

  void at_vertices(std::vector<SymmetricTensor>& tensors) {
    for (int k = 0; k < shape_.dim * (shape_.dim + 1) / 2; ++k)
      level([&](std::size_t i) -> double& { return tensors[i].entries[k]; });
  }

  /// Each pass averages over the elements, and then at the vertices.
  void smooth(std::vector<double>& values, int passes) {
    for (int pass = 0; pass < passes; ++pass) {
      for (auto first = values.begin(); first != values.end(); first += shape_.corners()) {
        const auto last = first + shape_.corners();
        std::fill(first, last, std::accumulate(first, last, 0.0) / shape_.corners());
      }
      at_vertices(values);
    }
  }

 private:
  template <class At>
  void level(const At& at) {
    on_device(at, [&](const Field& field) { average_(field.data(), field.data()); });
  }

  const Shape& shape_;
  VertexAverage& average_;
  std::vector<double> tiled_;
  Field field_;
};

}  // namespace bowshock
