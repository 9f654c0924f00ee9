#pragma once

#include <numeric>
#include <vector>

namespace bowshock {

/// 0, 1, 2 and so on.
inline std::vector<int> counting(std::size_t count) {
  std::vector<int> numbers(count);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

}  // namespace bowshock
