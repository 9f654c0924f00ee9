#pragma once

#include <deque>
#include <vector>

namespace bowshock {

/// Speeds up a fixed-point iteration by the combination of its last few steps that leaves the least
/// correction (Anderson 1965; Walker and Ni 2011).
class Anderson {
 public:
  explicit Anderson(std::size_t depth) : depth_(depth) {}

  /// What to take in place of `values` plus `correction`.
  std::vector<double> next(const std::vector<double>& values,
                           const std::vector<double>& correction);
  void forget() { steps_.clear(); }

 private:
  struct Step {
    std::vector<double> target;
    std::vector<double> correction;
  };

  std::size_t depth_;
  /// The newest first.
  std::deque<Step> steps_;
};

}  // namespace bowshock
