#include "test/support/numbers.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <random>
#include <string_view>

namespace bowshock::test {

Numbers random_numbers(std::size_t count, unsigned long seed) {
  std::mt19937_64 generator(seed);
  Numbers values(count);
  for (double& value : values) value = std::ldexp(double(generator()), -63) - 1.0;
  return values;
}

Numbers add(Numbers a, double factor, const Numbers& b) {
  for (std::size_t i = 0; i < a.size(); ++i) a[i] += factor * b.at(i);
  return a;
}

double largest(const Numbers& values) {
  double size = 0.0;
  for (const double value : values) {
    size = std::max(size, std::isnan(value) ? HUGE_VAL : std::abs(value));
  }
  return size;
}

double mismatch(const Numbers& actual, const Numbers& expected) {
  if (actual.size() != expected.size()) return HUGE_VAL;
  return actual.empty() ? 0.0 : largest(add(actual, -1.0, expected)) / largest(expected);
}

void add_to_fingerprint(const Numbers& values) {
  static std::size_t fingerprint = 0;
  const std::string_view bytes(reinterpret_cast<const char*>(values.data()),
                               values.size() * sizeof(double));
  fingerprint = 31 * fingerprint + std::hash<std::string_view>()(bytes);
  testing::Test::RecordProperty("fingerprint", std::to_string(fingerprint));
}

}  // namespace bowshock::test
