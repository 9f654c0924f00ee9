#pragma once

#include <vector>

#include "mesh/geometry.hpp"

namespace bowshock {

/// The smooth curve through points in the (x, y) plane, with its corners. Lines and circular arcs
/// are found exactly, however unevenly they are sampled. Places are distances along the chords.
class Profile {
 public:
  /// Points that are within `tolerance` times their distance from the foremost of a chord are
  /// dropped, and so are those that only show the rounding of their digits.
  Profile(const std::vector<Point>& points, double sharp_angle, double tolerance = 0.0);

  [[nodiscard]] double length() const { return places_.back(); }
  [[nodiscard]] Point at(double place) const;
  /// The places of its ends, its corners and the jumps of its curvature.
  [[nodiscard]] const std::vector<double>& breaks() const { return breaks_; }
  /// The same without those jumps.
  [[nodiscard]] std::vector<double> corners() const;
  /// The angle from the x axis at which it sets out.
  [[nodiscard]] double first_angle() const { return angles_.front()[0]; }
  /// How far the wall that faces a stream along x, within 45 degrees, reaches from its foremost
  /// point.
  [[nodiscard]] double nose_size() const { return nose_size_; }

  /// How many elements suit the stretch from `start` to `end`, if each may turn by `turn` radians.
  [[nodiscard]] double elements_between(double start, double end, double turn) const;
  /// The places of the vertices of `count` elements there, without the first.
  [[nodiscard]] std::vector<double> divide(double start, double end, int count, double turn) const;

 private:
  void find_corners(double sharp_angle);
  void find_angles();
  void find_breaks();
  void measure_nose();
  [[nodiscard]] double size_at(double place, double turn) const;
  /// Places from `start` to `end`, each with the count of elements before it.
  [[nodiscard]] std::vector<std::array<double, 2>> count_along(double start, double end,
                                                               double turn) const;
  [[nodiscard]] int segments() const { return static_cast<int>(points_.size()) - 1; }
  [[nodiscard]] double chord(int segment) const { return places_[segment + 1] - places_[segment]; }
  [[nodiscard]] double chord_angle(int segment) const;
  [[nodiscard]] double turn_at(int point) const;
  /// Of the circle through a point and its two neighbours.
  [[nodiscard]] double bend_at(int point) const;
  [[nodiscard]] double curvature_of(int segment) const;
  [[nodiscard]] bool is_smooth(int point) const {
    return point > 0 && point < segments() && !is_corner_[point];
  }

  std::vector<Point> points_;
  std::vector<double> places_;
  std::vector<bool> is_corner_;
  /// Of the tangents at each segment's two ends.
  std::vector<std::array<double, 2>> angles_;
  std::vector<double> breaks_;
  double nose_place_ = 0.0;
  double nose_size_ = 0.0;
};

}  // namespace bowshock
