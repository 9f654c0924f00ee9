#pragma once

#include "mesh/element_map.hpp"

namespace bowshock {

/// Far above real use, and low enough that no count of sides or corners overflows an int.
constexpr GlobalIndex max_elements_per_rank = 100'000'000;
constexpr int max_geometry_degree = 4;

/// The extremes of the Jacobian determinant over an element.
struct JacobianRange {
  double lowest = 0.0;
  double highest = 0.0;
  /// Where its magnitude is least.
  Point weakest{};

  /// 1 for a parallelogram; zero or less for an element that folds over.
  [[nodiscard]] double ratio() const;
};

/// Samples the determinant on a grid that includes the elements' corners and edges. That of a
/// collapsed element is zero on some of those, so it is sampled within.
class JacobianSampler {
 public:
  explicit JacobianSampler(const Mesh& mesh);
  JacobianRange operator()(int element) const;

 private:
  const Mesh& mesh_;
  ElementMap map_;
  ElementMap inner_map_;
};

constexpr const char* advice_on_straight_folds =
    "its Jacobian changes sign or vanishes; repair or smooth the mesh there";

/// Renumbers wholly left-handed elements. Throws InputError for one that is flat or folds
/// over; `first` is the position of the slice's first element in the whole mesh.
void orient_and_check(Mesh& mesh, GlobalIndex first = 0,
                      const char* advice = advice_on_straight_folds);

}  // namespace bowshock
