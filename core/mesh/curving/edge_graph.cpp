#include "core/mesh/curving/edge_graph.hpp"

#include <unordered_map>
#include <utility>

namespace bowshock {
namespace {

/// In lengths of the edge.
constexpr double fading_distance = 4.0;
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

void Projector::add(const Point& normal) {
  const Point rest = (*this)(normal);
  if (norm(rest) > 0.05) basis_.push_back(normalized(rest));
}

Point Projector::operator()(Point vector) const {
  for (const Point& normal : basis_) vector = vector - dot(vector, normal) * normal;
  return vector;
}

EdgeGraph::EdgeGraph(const Mesh& mesh) : dim_(mesh.dim) {
  std::unordered_map<std::array<GlobalIndex, 2>, int, VertexHash> numbers;
  for (int e = 0; e < mesh.element_count(); ++e) {
    for (int d = 0; d < dim_; ++d) {
      const SideVertices from = side_vertices(mesh, e, 2 * d);
      const SideVertices to = side_vertices(mesh, e, 2 * d + 1);
      for (int c = 0; c < corners_per_side(dim_); ++c) {
        const auto entry = numbers.try_emplace(sorted(std::array{from[c], to[c]}), numbers.size());
        uses_.push_back({entry.first->second, from[c] < to[c] ? 1 : -1});
      }
      masses_.resize(numbers.size(), 0.0);
      tie_parallel_edges(mesh, e, d);
    }
  }
}

/// Finite volumes for a screened Laplace equation in the section across the edges.
void EdgeGraph::tie_parallel_edges(const Mesh& mesh, int element, int direction) {
  const auto end = [&](int which, int c) {
    return corner_position(mesh, element, side_point(2 * direction + which, c, 2));
  };
  for (int c = 0; c < corners_per_side(dim_); ++c) {
    std::array<double, 2> gaps{1.0, 1.0};
    for (int t = 0; t < dim_ - 1; ++t) {
      const int other = c ^ (1 << t);
      gaps[t] = 0.5 * (norm(end(0, other) - end(0, c)) + norm(end(1, other) - end(1, c)));
    }
    const Use ours = use(element, direction, c);
    const double reach = fading_distance * norm(end(1, c) - end(0, c));
    masses_[ours.edge] += 0.5 * gaps[0] * gaps[1] / (reach * reach);
    for (int t = 0; t < dim_ - 1; ++t) {
      if ((c & (1 << t)) != 0) continue;
      const Use theirs = use(element, direction, c | (1 << t));
      ties_.push_back({ours.edge, theirs.edge, ours.sign * theirs.sign, gaps[1 - t] / gaps[t]});
    }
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
  const auto precondition = [&](std::vector<Point> residual) {
    for (std::size_t i = 0; i < size(); ++i) residual[i] = (1.0 / diagonal[i]) * residual[i];
    return residual;
  };

  for (Point Bend::*part : {&Bend::even, &Bend::odd}) {
    std::vector<Point> values;
    values.reserve(size());
    for (const Bend& bend : bends) values.push_back(bend.*part);
    conjugate_gradients(
        values,
        [&](const std::vector<Point>& x) { return free_part(apply(x, part == &Bend::odd)); },
        precondition);
    for (std::size_t i = 0; i < size(); ++i) bends[i].*part = values[i];
  }
}

}  // namespace bowshock
