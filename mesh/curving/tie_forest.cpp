#include "mesh/curving/tie_forest.hpp"

#include <algorithm>

#include "core/disjoint_sets.hpp"

namespace bowshock {
namespace {

using Symmetric = std::array<Point, 3>;

constexpr Symmetric identity{Point{1.0, 0.0, 0.0}, Point{0.0, 1.0, 0.0}, Point{0.0, 0.0, 1.0}};

Point times(const Symmetric& matrix, const Point& vector) {
  return vector[0] * matrix[0] + vector[1] * matrix[1] + vector[2] * matrix[2];
}

/// The inverse within the projector's range; zero for an edge that nothing holds.
Symmetric compliance_of(const Symmetric& stiffness, const Projector& projector) {
  const double size = (stiffness[0][0] + stiffness[1][1] + stiffness[2][2]) / 3.0;
  if (!(size > 0.0)) return {};
  Symmetric free{};
  Symmetric whole{};
  for (int i = 0; i < 3; ++i) {
    free[i] = projector(identity[i]);
    whole[i] = projector(times(stiffness, free[i])) + size * (identity[i] - free[i]);
  }
  const Symmetric adjugate{cross(whole[1], whole[2]), cross(whole[2], whole[0]),
                           cross(whole[0], whole[1])};
  for (Point& column : free)
    column = (1.0 / dot(whole[0], adjugate[0])) * projector(times(adjugate, column));
  return free;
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

TieForest::TieForest(const std::vector<double>& diagonal, std::vector<Tie> ties,
                     const std::vector<Projector>& projectors) {
  std::stable_sort(ties.begin(), ties.end(),
                   [](const Tie& a, const Tie& b) { return a.stiffness > b.stiffness; });
  const int count = int(diagonal.size());
  std::vector<Symmetric> pivots;
  for (const double entry : diagonal)
    pivots.push_back({entry * identity[0], entry * identity[1], entry * identity[2]});
  DisjointSets trees(count);
  // A leaf has one tie left, which the exclusive or of its ties' numbers then names.
  std::vector<int> degrees(count, 0);
  std::vector<std::size_t> remaining(count, 0);
  for (std::size_t t = 0; t < ties.size(); ++t) {
    if (trees.root(ties[t].a) == trees.root(ties[t].b)) continue;
    trees.join(ties[t].a, ties[t].b);
    for (const int end : {ties[t].a, ties[t].b}) {
      ++degrees[end];
      remaining[end] ^= t;
    }
  }
  for (int first = 0; first < count; ++first) {
    for (int leaf = first; degrees[leaf] == 1; leaf = steps_.back().b) {
      Tie& step = steps_.emplace_back(ties[remaining[leaf]]);
      if (step.b == leaf) std::swap(step.a, step.b);
      const Symmetric compliance = compliance_of(pivots[leaf], projectors[leaf]);
      for (int i = 0; i < 3; ++i)
        pivots[step.b][i] = pivots[step.b][i] - step.stiffness * step.stiffness * compliance[i];
      remaining[step.b] ^= remaining[leaf];
      --degrees[step.b];
      degrees[leaf] = 0;
    }
  }
  for (int i = 0; i < count; ++i) pivots[i] = compliance_of(pivots[i], projectors[i]);
  compliances_ = std::move(pivots);
}

std::vector<Point> TieForest::solve(std::vector<Point> forces, bool odd) const {
  const auto pull = [&](const Tie& step, int from) {
    return ((odd ? step.sign : 1) * step.stiffness) * times(compliances_[step.a], forces[from]);
  };
  for (const Tie& step : steps_) forces[step.b] = forces[step.b] + pull(step, step.a);
  for (std::size_t i = 0; i < forces.size(); ++i) forces[i] = times(compliances_[i], forces[i]);
  for (auto step = steps_.rbegin(); step != steps_.rend(); ++step)
    forces[step->a] = forces[step->a] + pull(*step, step->b);
  return forces;
}

}  // namespace bowshock
