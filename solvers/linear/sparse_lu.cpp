#include "solvers/linear/sparse_lu.hpp"

#include <Amesos2_KLU2_FunctionMap.hpp>
#include <algorithm>
#include <numeric>

namespace bowshock {

// KLU2 is called directly: through Amesos2's matrix adapters every solve would allocate.
struct SparseLu::Parts {
  KLU2::klu_common<double, int> common{};
  KLU2::klu_symbolic<double, int>* ordering = nullptr;
  KLU2::klu_numeric<double, int>* factors = nullptr;
};

SparseLu::SparseLu(int size, std::vector<MatrixEntry> entries) : parts_(std::make_unique<Parts>()) {
  const auto place = [](const MatrixEntry& entry) { return std::pair(entry.column, entry.row); };
  std::stable_sort(entries.begin(), entries.end(),
                   [&](const auto& a, const auto& b) { return place(a) < place(b); });
  std::vector<int> starts(size + 1, 0);
  std::vector<int> rows;
  std::vector<double> values;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    if (i == 0 || place(entries[i]) != place(entries[i - 1])) {
      ++starts[entries[i].column + 1];
      rows.push_back(entries[i].row);
      values.push_back(0.0);
    }
    values.back() += entries[i].value;
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());

  KLU2::klu_defaults<double, int>(&parts_->common);
  parts_->ordering =
      KLU2::klu_analyze<double, int>(size, starts.data(), rows.data(), &parts_->common);
  if (parts_->ordering == nullptr) return;
  parts_->factors = KLU2::klu_factor<double, int>(starts.data(), rows.data(), values.data(),
                                                  parts_->ordering, &parts_->common);
}

SparseLu::~SparseLu() {
  KLU2::klu_free_numeric<double, int>(&parts_->factors, &parts_->common);
  KLU2::klu_free_symbolic<double, int>(&parts_->ordering, &parts_->common);
}

void SparseLu::solve(std::vector<double>& values) {
  if (parts_->factors == nullptr) return std::fill(values.begin(), values.end(), 0.0);
  KLU2::klu_solve<double, int>(parts_->ordering, parts_->factors, static_cast<int>(values.size()),
                               1, values.data(), &parts_->common);
}

}  // namespace bowshock
