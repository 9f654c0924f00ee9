#include "core/discrete/local_damping.hpp"

#include <algorithm>
#include <numeric>

#include "core/basis/polynomials.hpp"
#include "core/host_threads.hpp"
#include "mesh/sides.hpp"

namespace bowshock {
namespace {

/// The largest eigenvalue of a matrix over the masses, by power iteration.
double fastest_rate(const double* matrix, const std::vector<VolumeMetric>& points) {
  constexpr int iterations = 30;
  std::vector<double> mode(points.size());
  for (std::size_t i = 0; i < mode.size(); ++i) mode[i] = std::cos(double(i * i));
  double rate = 1.0;
  for (int k = 0; k < iterations && rate > 0.0; ++k) {
    std::vector<double> next(mode.size());
    for (std::size_t j = 0; j < mode.size(); ++j) {
      for (std::size_t i = 0; i < mode.size(); ++i)
        next[i] += mode[j] * matrix[j * mode.size() + i];
    }
    for (std::size_t i = 0; i < mode.size(); ++i) next[i] /= rate * points[i].mass;
    mode = next;
    rate = std::sqrt(std::inner_product(mode.begin(), mode.end(), mode.begin(), 0.0));
  }
  return rate;
}

/// Thinner along the side than this share of its length across it.
bool is_thin(const Mesh& mesh, int element, int side) {
  constexpr double share = 0.5;
  const double length = thickness(mesh, element, direction_of(side));
  for (int d = 0; d < mesh.dim; ++d) {
    if (thickness(mesh, element, d) < share * length) return true;
  }
  return false;
}

}  // namespace

void LocalDamping::for_sides(const std::function<bool(int, int)>& is_damped,
                             const std::function<void(int, int)>& add) {
  std::vector<std::pair<int, std::vector<int>>> chosen;
  for (int element = 0; element < shape_.elements; ++element) {
    std::vector<int> sides;
    for (int side = 0; side < shape_.sides(); ++side) {
      if (is_damped(element, side)) sides.push_back(side);
    }
    if (sides.empty()) continue;
    chosen.emplace_back(element, sides);
    if (places[element] >= 0) continue;
    places[element] = static_cast<int>(elements.size());
    elements.push_back(element);
  }
  grow_on_host(
      matrices,
      elements.size() * damped_kinds(shape_.dim) * shape_.points() * shape_.points() + padding);
  share_on_host(static_cast<int>(chosen.size()), [&](int i) {
    for (const int side : chosen[i].second) add(chosen[i].first, side);
  });
}

double* LocalDamping::matrix_of(int element, int kind) {
  const Offset size = Offset{shape_.points()} * shape_.points();
  const int kinds = damped_kinds(shape_.dim);
  return &matrices[(Offset{places[element]} * kinds + kind) * size];
}

std::vector<double> LocalDamping::rates(const Metrics& metrics) const {
  const Offset size = Offset{shape_.points()} * shape_.points();
  std::vector<double> fastest(shape_.padded_elements());
  share_on_host(static_cast<int>(elements.size()), [&](int place) {
    const int element = elements[place];
    const std::vector<VolumeMetric> volume = metrics.volume(element);
    const Offset kinds = damped_kinds(shape_.dim);
    for (Offset kind = 0; kind < kinds; ++kind) {
      const double* matrix = &matrices[(place * kinds + kind) * size];
      fastest[element] = std::max(fastest[element], fastest_rate(matrix, volume));
    }
  });
  return fastest;
}

void add_outlet_damping(LocalDamping& damping, const LineOperators& line, const Mesh& mesh,
                        const Metrics& metrics, int outlet) {
  constexpr int first_mode = 3;
  const int n = line.n;
  if (n <= first_mode) return;
  const Matrix to_points = legendre_matrix(line.solution_coordinates(), n);
  const Matrix to_modes = modal_matrix(line.solution_coordinates());
  const Offset points = power(n, mesh.dim);
  const auto is_damped = [&](int element, int side) {
    return mesh.boundary(element, side) == outlet && is_thin(mesh, element, side);
  };
  damping.for_sides(is_damped, [&](int element, int side) {
    const std::vector<FaceMetric> face = metrics.face(element, side);
    const int stride = power(n, direction_of(side));
    double* own = damping.matrix_of(element, 0);
    for (int f = 0; f < static_cast<int>(face.size()); ++f) {
      // The modes decay as the reference speed crosses half the cell.
      const int start = line_start(f, stride, n);
      for (int entry = 0; entry < damped_kinds(mesh.dim) * n * n; ++entry) {
        const auto [k, i, kind] = split_index(entry, n);
        double& value =
            own[(kind * points + start + Offset{k} * stride) * points + start + Offset{i} * stride];
        for (int mode = first_mode; mode < n; ++mode)
          value += face[f].area * to_points(i, mode) * to_modes(mode, k);
      }
    }
  });
}

}  // namespace bowshock
