#include "solvers/linear/coarse/coarse_space.hpp"

#include <algorithm>
#include <numeric>

#include "core/host_threads.hpp"

namespace bowshock {
namespace {

/// (mode, point) for each element.
using ModeValues = std::vector<std::vector<double>>;

void orthonormalize(const std::vector<int>& members, const std::vector<double>& weights,
                    ModeValues& values) {
  const std::size_t points = weights.size();
  const auto product = [&](std::size_t a, std::size_t b) {
    double sum = 0.0;
    for (const int e : members) {
      for (std::size_t p = 0; p < points; ++p)
        sum += weights[p] * values[e][a + p] * values[e][b + p];
    }
    return sum;
  };
  for (std::size_t mode = 0; mode < values[members[0]].size(); mode += points) {
    for (std::size_t other = 0; other <= mode; other += points) {
      const double overlap = product(mode, other);
      for (const int e : members) {
        for (std::size_t p = 0; p < points; ++p) {
          double& value = values[e][mode + p];
          value =
              other < mode ? value - overlap * values[e][other + p] : value / std::sqrt(overlap);
        }
      }
    }
  }
}

/// Linear in space; or, on a patch of one element, in that element's own coordinates.
ModeValues make_modes(const DeviceGrid& space, const std::vector<std::vector<int>>& patches,
                      const std::vector<double>& weights) {
  const Shape& shape = space.grid.shape;
  const ElementMap at_points(space.problem.part.mesh, space.line.solution_coordinates());
  ModeValues values(shape.elements, std::vector(shape.points(), 1.0));
  share_on_host(static_cast<int>(patches.size()), [&](int patch) {
    const std::vector<int>& members = patches[patch];
    for (const int element : members) {
      const std::vector<MapPoint> map = at_points(element);
      for (int d = 0; d + 1 < coarse_mode_count(shape); ++d) {
        for (int p = 0; p < shape.points(); ++p) {
          values[element].push_back(members.size() > 1
                                        ? map[p].position[d]
                                        : space.line.points[p / power(shape.n, d) % shape.n]);
        }
      }
    }
    orthonormalize(members, weights, values);
  });
  return values;
}

/// Appends each mode's values on a side, and its slopes if couplings have them.
void add_traces(const DeviceGrid& space, const std::vector<double>& modes, int side,
                std::vector<double>& traces) {
  const Shape& shape = space.grid.shape;
  const int stride = power(shape.n, direction_of(side));
  for (std::size_t mode = 0; mode < modes.size(); mode += shape.points()) {
    for (int i = 0; i < BlockShape(shape).rank / shape.variables; ++i) {
      const auto& weights = i < shape.face_points() ? space.line.trace : space.line.trace_slope;
      const double* line = &modes[mode + line_start(i % shape.face_points(), stride, shape.n)];
      double& trace = traces.emplace_back();
      for (int k = 0; k < shape.n; ++k)
        trace += weights[end_of(side)][k] * line[Offset{k} * stride];
    }
  }
}

std::vector<float> neighbor_traces(const DeviceGrid& space, const ModeValues& values) {
  const Shape& shape = space.grid.shape;
  const int width = coarse_mode_count(shape) * BlockShape(shape).rank / shape.variables;
  std::vector<double> outgoing;
  for (int ghost = 0; ghost < shape.ghosts; ++ghost) {
    const ElementSide& face = space.halo_face(ghost);
    add_traces(space, values[face.element], face.side, outgoing);
  }
  const std::vector<double> ghosts = space.faces.neighborhood.swap(outgoing, width);

  std::vector<float> all(Offset{shape.elements} * shape.sides() * width);
  share_on_host(shape.elements, [&](int element) {
    std::vector<double> traces;
    for (int side = 0; side < shape.sides(); ++side) {
      const SideRecord& record = space.side(element, side);
      if (record.is_boundary()) {
        traces.resize(traces.size() + width);
      } else if (record.neighbor < shape.elements) {
        add_traces(space, values[record.neighbor], record.neighbor_side, traces);
      } else {
        const auto first =
            ghosts.begin() + Offset{record.neighbor - shape.padded_elements()} * width;
        traces.insert(traces.end(), first, first + width);
      }
    }
    std::transform(traces.begin(), traces.end(), &all[Offset{element} * shape.sides() * width],
                   [](double trace) { return static_cast<float>(trace); });
  });
  return all;
}

}  // namespace

CoarseSpace::CoarseSpace(const DeviceGrid& space, const Aggregates& aggregates) {
  const Shape& shape = space.grid.shape;
  std::vector<std::vector<int>> patches(aggregates.own);
  for (int element = 0; element < shape.elements; ++element)
    patches[aggregates.of_element[element] - aggregates.first].push_back(element);
  std::vector<double> weights(shape.points());
  for (int p = 0; p < shape.points(); ++p)
    weights[p] = tensor_weight(space.line.weights, shape.n, shape.dim, p);
  const ModeValues values = make_modes(space, patches, weights);

  const int width = coarse_mode_count(shape) * shape.points();
  std::vector<double> tiled(Offset{shape.padded_elements()} * width);
  for (int element = 0; element < shape.elements; ++element) {
    for (int i = 0; i < width; ++i) tiled[shape.tiled(element, width, i)] = values[element][i];
  }

  // Rows are added without their own scales, so that fluxes within a patch cancel.
  std::vector<double> factors =
      to_host(Field(const_cast<double*>(space.grid.residual_scales), shape.padded_elements()));
  for (const std::vector<int>& members : patches) {
    double total = 0.0;
    for (const int element : members) total += factors[element] = 1.0 / factors[element];
    for (const int element : members) factors[element] /= total;
  }

  std::vector<int> first_unknowns(shape.padded_elements());
  for (int element = 0; element < shape.elements; ++element) {
    first_unknowns[element] =
        aggregates.of_element[element] * coarse_mode_count(shape) * shape.variables;
  }

  first_unknowns_ = to_device("bowshock::coarse::first_unknowns", first_unknowns);
  values_ = to_device("bowshock::coarse::modes", tiled);
  neighbor_traces_ = to_device("bowshock::coarse::traces", neighbor_traces(space, values));
  point_weights_ = to_device("bowshock::coarse::point_weights", weights);
  element_weights_ = to_device("bowshock::coarse::element_weights", factors);
  modes_ = {coarse_mode_count(shape), values_.data(),          neighbor_traces_.data(),
            point_weights_.data(),    element_weights_.data(), first_unknowns_.data()};
}

}  // namespace bowshock
