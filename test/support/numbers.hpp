#pragma once

#include <vector>

namespace bowshock::test {

using Numbers = std::vector<double>;

/// From -1 to 1, and the same with any standard library.
Numbers random_numbers(std::size_t count, unsigned long seed);

/// a + factor b.
Numbers add(Numbers a, double factor, const Numbers& b);

/// The largest magnitude. Not-a-number counts as infinite, so that it passes no check.
double largest(const Numbers& values);

/// The largest difference over the largest expected value.
double mismatch(const Numbers& actual, const Numbers& expected);

/// Folds the bits of `values` into the running test's property "fingerprint", by which
/// ci/portability compares runs on different numbers of threads.
void add_to_fingerprint(const Numbers& values);

}  // namespace bowshock::test
