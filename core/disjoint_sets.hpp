#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

namespace bowshock {

/// Disjoint sets of numbers, each known by its lowest.
class DisjointSets {
 public:
  explicit DisjointSets(std::size_t count) : parents_(count) {
    std::iota(parents_.begin(), parents_.end(), 0);
  }

  int root(int number) {
    while (parents_[number] != number) number = parents_[number] = parents_[parents_[number]];
    return number;
  }
  void join(int a, int b) {
    const int first = root(a);
    const int second = root(b);
    parents_[std::max(first, second)] = std::min(first, second);
  }

 private:
  std::vector<int> parents_;
};

}  // namespace bowshock
