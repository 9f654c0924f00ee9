#include "io/checkpoint/format.hpp"

#include <cstring>

#include "core/collective.hpp"
#include "core/mesh/parallel/route.hpp"
#include "core/mesh/sides.hpp"

namespace bowshock::checkpoint_format {
namespace {

std::uint64_t sum_of_hashes(const std::vector<double>& values, std::uint64_t index) {
  std::uint64_t sum = 0;
  for (const double value : values) {
    std::uint64_t bits = 0;
    std::memcpy(&bits, &value, sizeof(bits));
    sum += mix_bits(bits ^ mix_bits(index++));
  }
  return sum;
}

}  // namespace

Share::Share(GlobalIndex elements, MPI_Comm comm) {
  rows.first = share_start(elements, rank_of(comm), size_of(comm));
  rows.count = share_start(elements, rank_of(comm) + 1, size_of(comm)) - rows.first;
}

std::int64_t Share::checksum(const Header& header, MPI_Comm comm) const {
  std::uint64_t sum = sum_of_hashes(solution, rows.first * header.solution_columns()) +
                      sum_of_hashes(viscosity, rows.first * header.viscosity_columns());
  MPI_Allreduce(MPI_IN_PLACE, &sum, 1, MPI_UINT64_T, MPI_SUM, comm);
  return static_cast<std::int64_t>(sum);
}

}  // namespace bowshock::checkpoint_format
