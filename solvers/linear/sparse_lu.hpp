#pragma once

#include <memory>
#include <vector>

namespace bowshock {

struct MatrixEntry {
  int row = 0;
  int column = 0;
  double value = 0.0;
};

/// A sparse direct solve on one rank's host, by Amesos2's KLU2.
class SparseLu {
 public:
  /// Entries at the same place add up.
  SparseLu(int size, std::vector<MatrixEntry> entries);
  SparseLu(const SparseLu&) = delete;
  SparseLu& operator=(const SparseLu&) = delete;
  ~SparseLu();

  /// In place. A singular matrix gives zeros.
  void solve(std::vector<double>& values);

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace bowshock
