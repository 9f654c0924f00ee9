#include "core/analysis/box_tree.hpp"

#include <numeric>

namespace bowshock {

BoxTree::BoxTree(std::size_t count, const std::function<BoundingBox(std::size_t)>& box_of)
    : items_(count) {
  std::iota(items_.begin(), items_.end(), 0);
  std::vector<BoundingBox> boxes;
  for (const std::size_t item : items_) boxes.push_back(box_of(item));
  split({1, 0, count}, boxes);
}

void BoxTree::split(const Branch& branch, const std::vector<BoundingBox>& boxes) {
  BoundingBox whole;
  BoundingBox centers;
  for (std::size_t i = branch.first; i < branch.last; ++i) {
    whole.include(boxes[items_[i]].lower);
    whole.include(boxes[items_[i]].upper);
    centers.include(boxes[items_[i]].center());
  }
  boxes_.resize(std::max(boxes_.size(), branch.number + 1));
  boxes_[branch.number] = whole;
  if (branch.is_leaf()) return;

  const Point extent = centers.extent();
  const auto d = std::max_element(extent.begin(), extent.end()) - extent.begin();
  std::nth_element(items_.data() + branch.first, items_.data() + branch.upper().first,
                   items_.data() + branch.last, [&](std::size_t a, std::size_t b) {
                     return boxes[a].center()[d] < boxes[b].center()[d];
                   });
  split(branch.lower(), boxes);
  split(branch.upper(), boxes);
}

}  // namespace bowshock
