#pragma once

namespace bowshock {

/// `count` tiles, or other items that a team takes, from `first` on. With a `list` on the device
/// they are its entries from `first` on instead.
struct Tiles {
  int first = 0;
  int count = 0;
  const int* list = nullptr;

  [[nodiscard]] constexpr int operator[](int i) const {
    return list != nullptr ? list[first + i] : first + i;
  }
};

}  // namespace bowshock
