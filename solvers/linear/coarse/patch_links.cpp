#include "solvers/linear/coarse/patch_links.hpp"

#include <algorithm>

namespace bowshock {

PatchLinks::PatchLinks(const DeviceGrid& space, const Aggregates& aggregates, int size,
                       bool compact) {
  const Shape& shape = space.grid.shape;
  std::vector<int> first_links{0};
  std::vector<int> side_links;
  for (int element = 0; element < shape.elements; ++element) {
    const auto link_to = [&](int other) {
      const int patch = aggregates.of_element[other];
      const auto found =
          std::find_if(places_.begin() + first_links.back(), places_.end(),
                       [&](const BlockPlace& place) { return place.column == patch; });
      const auto link = static_cast<int>(found - places_.begin());
      if (found == places_.end()) places_.push_back({aggregates.of_element[element], patch});
      return link;
    };
    link_to(element);
    for (int side = 0; side < shape.sides(); ++side) {
      const int neighbor = space.side(element, side).neighbor;
      side_links.push_back(neighbor < 0 ? -1 : link_to(neighbor));
    }
    first_links.push_back(static_cast<int>(places_.size()));
  }
  std::vector<int> first_unknowns(places_.size());
  std::transform(places_.begin(), places_.end(), first_unknowns.begin(),
                 [&](const BlockPlace& place) { return place.column * size; });

  first_links_ = to_device("bowshock::coarse::first_links", first_links);
  side_links_ = to_device("bowshock::coarse::side_links", side_links);
  first_unknowns_ = to_device("bowshock::coarse::linked_unknowns", first_unknowns);
  columns_.emplace("bowshock::coarse::responses", shape.element_unknowns(),
                   Offset{first_links.back()} * size, compact);
}

}  // namespace bowshock
