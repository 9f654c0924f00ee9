#pragma once

#include "verify/cases/random_flows.hpp"

// Bodies that are given as a user gives them: a file of their shape, and a few keys.

namespace bowshock::verify {

/// A contour that is drawn downstream from a nose at the origin. Angles are in degrees from the
/// axis.
class Outline {
 public:
  Outline& arc(double radius, double final_angle);
  Outline& line(double length);
  /// Straight on, until it is this far from the axis.
  Outline& line_to(double radius);
  Outline& corner(double angle);
  static Outline ellipse(double along, double across);
  /// The heat shield of Apollo.
  static Outline capsule();

  [[nodiscard]] std::string csv() const;
  /// Of the half with z above zero, or the quarter with y so too. `width` stretches it in z.
  [[nodiscard]] std::string stl(bool is_quarter, double width = 1.0) const;

 private:
  std::vector<Point> points_{Point{}};
  double angle_ = 90.0;
};

struct BodyCase {
  std::string description;
  /// The file's text.
  std::string shape;
  /// As after --set.
  std::vector<std::string> keys;

  [[nodiscard]] BodyCase with(const std::vector<std::string>& more) const;
};

/// Sphere-cones, capsules, ellipsoids and biconics in turn. Every fifth is in 3D at incidence, and
/// ten of each forty are in real air.
BodyCase random_body(int number, Dice& dice);

/// A body, solved on all ranks, each of which has all of the wall's points.
struct SolvedBody {
  /// It may start from `earlier`, which has the same mesh and another order.
  explicit SolvedBody(const BodyCase& body, const SolvedBody* earlier = nullptr);

  [[nodiscard]] const BoundaryRecord& wall() const { return result.boundaries[0]; }
  [[nodiscard]] int steps() const { return result.outcome.progress.iteration; }
  [[nodiscard]] WallResults wall_results() const;
  /// With its heat flux at the points of a lower order.
  [[nodiscard]] WallResults wall_results_at(const SolvedBody& lower) const;

  Problem problem;
  RunResult result;
};

}  // namespace bowshock::verify
