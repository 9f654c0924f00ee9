#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "core/analysis/bounding_box.hpp"

namespace bowshock {

/// Finds those of many items that lie near a point, by their boxes.
class BoxTree {
 public:
  BoxTree() = default;
  BoxTree(std::size_t count, const std::function<BoundingBox(std::size_t)>& box_of);

  /// Calls `visit(item)` for all whose boxes are nearer to `point` than `reach`, and for some
  /// others. Near ones tend to come first, and `visit` may shorten `reach`.
  template <class Visit>
  void search(const Point& point, const double& reach, const Visit& visit) const {
    if (!items_.empty()) search({1, 0, items_.size()}, point, reach, visit);
  }

 private:
  /// The items from `first` up to `last`.
  struct Branch {
    std::size_t number;
    std::size_t first;
    std::size_t last;

    [[nodiscard]] bool is_leaf() const { return last - first <= 8; }
    [[nodiscard]] Branch lower() const { return {2 * number, first, (first + last) / 2}; }
    [[nodiscard]] Branch upper() const { return {2 * number + 1, (first + last) / 2, last}; }
  };

  void split(const Branch& branch, const std::vector<BoundingBox>& boxes);

  template <class Visit>
  void search(const Branch& branch, const Point& point, const double& reach,
              const Visit& visit) const {
    if (!(boxes_[branch.number].distance_to(point) < reach)) return;
    if (branch.is_leaf()) {
      for (std::size_t i = branch.first; i < branch.last; ++i) visit(items_[i]);
      return;
    }
    const bool is_upper_nearer = boxes_[branch.upper().number].distance_to(point) <
                                 boxes_[branch.lower().number].distance_to(point);
    search(is_upper_nearer ? branch.upper() : branch.lower(), point, reach, visit);
    search(is_upper_nearer ? branch.lower() : branch.upper(), point, reach, visit);
  }

  std::vector<std::size_t> items_;
  /// By the number of the branch.
  std::vector<BoundingBox> boxes_;
};

}  // namespace bowshock
