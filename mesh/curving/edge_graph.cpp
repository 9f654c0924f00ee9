#include "mesh/curving/edge_graph.hpp"

#include <algorithm>
#include <utility>

namespace bowshock {
namespace {

/// In lengths of the edge.
constexpr double fading_distance = 4.0;
/// A triangle is thin if one edge is at most this share of both others.
constexpr double thin_triangle = 0.3;
constexpr double tolerance = 1e-10;
constexpr int most_iterations = 5000;

double inner(const std::vector<Point>& a, const std::vector<Point>& b) {
  double sum = 0.0;
  for (std::size_t i = 0; i < a.size(); ++i) sum += dot(a[i], b[i]);
  return sum;
}

/// Drives `apply(x)` to zero.
template <class Apply, class Precondition>
void conjugate_gradients(std::vector<Point>& x, const Apply& apply,
                         const Precondition& precondition) {
  std::vector<Point> residual = apply(x);
  std::vector<Point> search = precondition(residual);
  double size = inner(residual, search);
  const double target = tolerance * tolerance * size;
  for (int iteration = 0; iteration < most_iterations && size > target; ++iteration) {
    const std::vector<Point> image = apply(search);
    const double step = size / inner(search, image);
    for (std::size_t i = 0; i < x.size(); ++i) {
      x[i] = x[i] - step * search[i];
      residual[i] = residual[i] - step * image[i];
    }
    const std::vector<Point> smoothed = precondition(residual);
    const double previous = std::exchange(size, inner(residual, smoothed));
    for (std::size_t i = 0; i < x.size(); ++i)
      search[i] = smoothed[i] + (size / previous) * search[i];
  }
}

}  // namespace

EdgeGraph::EdgeGraph(const RawMesh& raw) {
  raw.for_each_cell([&](const CellType& type, const int* cell) {
    for (const auto& [a, b] : edges_of(type.shape)) {
      if (cell[a] != cell[b])
        numbers_.try_emplace(sorted(Ends{cell[a], cell[b]}), int(numbers_.size()));
    }
    masses_.resize(numbers_.size(), 0.0);
    if (type.dim() == 2) return tie_across(raw, {cell, cell + type.corner_count()}, 1.0);

    const Point center = raw.center(cell, type.corner_count());
    for (std::vector<int> face : topology_of(type.shape).facets) {
      for (int& corner : face) corner = cell[corner];
      tie_across(raw, face, norm(center - raw.center(face.data(), int(face.size()))));
    }
  });
  merge_ties();
}

/// The cells on both sides of a face tie the same edges, and a forest could hold only one such tie.
void EdgeGraph::merge_ties() {
  const auto key = [](const Tie& tie) {
    return std::array{std::min(tie.a, tie.b), std::max(tie.a, tie.b), tie.sign};
  };
  std::stable_sort(ties_.begin(), ties_.end(),
                   [&](const Tie& a, const Tie& b) { return key(a) < key(b); });
  std::vector<Tie> merged;
  for (const Tie& tie : ties_) {
    if (!merged.empty() && key(merged.back()) == key(tie)) {
      merged.back().stiffness += tie.stiffness;
    } else {
      merged.push_back(tie);
    }
  }
  ties_ = std::move(merged);
}

void EdgeGraph::tie_across(const RawMesh& raw, const std::vector<int>& corners, double depth) {
  const std::vector<int> face = without_repeats(corners);
  if (face.size() < 3) return;
  if (face.size() == 4) {
    tie(raw, {face[0], face[1]}, {face[3], face[2]}, depth);
    tie(raw, {face[0], face[3]}, {face[1], face[2]}, depth);
    return;
  }
  const auto length = [&](int from, int to) { return norm(raw.nodes[to] - raw.nodes[from]); };
  for (int c = 0; c < 3; ++c) {
    const int apex = face[c];
    const int left = face[(c + 1) % 3];
    const int right = face[(c + 2) % 3];
    if (length(left, right) <= thin_triangle * std::min(length(apex, left), length(apex, right))) {
      tie(raw, {apex, left}, {apex, right}, depth);
    }
  }
}

/// Finite volumes for a screened Laplace equation in the section across the edges.
void EdgeGraph::tie(const RawMesh& raw, const Ends& a, const Ends& b, double depth) {
  const double gap =
      0.5 * (norm(raw.nodes[a[0]] - raw.nodes[b[0]]) + norm(raw.nodes[a[1]] - raw.nodes[b[1]]));
  ties_.push_back(
      {edge(a[0], a[1]), edge(b[0], b[1]), (a[0] < a[1]) == (b[0] < b[1]) ? 1 : -1, depth / gap});
  for (const auto& [from, to] : {a, b}) {
    const double reach = fading_distance * norm(raw.nodes[to] - raw.nodes[from]);
    masses_[edge(from, to)] += 0.5 * depth * gap / (reach * reach);
  }
}

std::vector<Point> EdgeGraph::apply(const std::vector<Point>& values, bool odd) const {
  std::vector<Point> forces(size());
  for (std::size_t i = 0; i < size(); ++i) forces[i] = masses_[i] * values[i];
  for (const Tie& tie : ties_) {
    const double sign = odd ? tie.sign : 1.0;
    const Point force = tie.stiffness * (values[tie.a] - sign * values[tie.b]);
    forces[tie.a] = forces[tie.a] + force;
    forces[tie.b] = forces[tie.b] - sign * force;
  }
  return forces;
}

void EdgeGraph::spread(std::vector<Bend>& bends, const std::vector<bool>& fixed,
                       const std::vector<Projector>& projectors) const {
  std::vector<double> diagonal = masses_;
  for (const Tie& tie : ties_) {
    diagonal[tie.a] += tie.stiffness;
    diagonal[tie.b] += tie.stiffness;
  }

  const auto free_part = [&](std::vector<Point> forces) {
    for (std::size_t i = 0; i < size(); ++i)
      forces[i] = fixed[i] ? Point{} : projectors[i](forces[i]);
    return forces;
  };
  std::vector<TieForest::Tie> free_ties;
  std::copy_if(ties_.begin(), ties_.end(), std::back_inserter(free_ties),
               [&](const Tie& tie) { return !fixed[tie.a] && !fixed[tie.b]; });
  const TieForest forest(diagonal, std::move(free_ties), projectors);

  for (Point Bend::*part : {&Bend::even, &Bend::odd}) {
    std::vector<Point> values;
    values.reserve(size());
    for (const Bend& bend : bends) values.push_back(bend.*part);
    conjugate_gradients(
        values,
        [&](const std::vector<Point>& x) { return free_part(apply(x, part == &Bend::odd)); },
        [&](const std::vector<Point>& residual) {
          return free_part(forest.solve(residual, part == &Bend::odd));
        });
    for (std::size_t i = 0; i < size(); ++i) bends[i].*part = values[i];
  }
}

Bend hermite_bend(const Point& chord, const std::array<Projector, 2>& tangent_planes) {
  std::array<Point, 2> excess{};
  for (int end = 0; end < 2; ++end) {
    const Point tangent = normalized(tangent_planes[end](chord));
    const double cosine = dot(tangent, normalized(chord));
    if (cosine > 0.5) excess[end] = (2.0 * norm(chord) / (1.0 + cosine)) * tangent - chord;
  }
  return {0.5 * (excess[0] - excess[1]), 0.5 * (excess[0] + excess[1])};
}

}  // namespace bowshock
