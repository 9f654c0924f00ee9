#include "solvers/linear/coarse/coarse_solver.hpp"

#include "solvers/stopwatch.hpp"

namespace bowshock {
namespace {

void gather(const RankShares& shares, const void* own, void* all, MPI_Datatype type) {
  const Stopwatch watch(Phase::reduction);
  shares.gather(own, all, type);
}

}  // namespace

CoarseSolver::CoarseSolver(int count, int own, int size, const std::vector<BlockPlace>& own_places,
                           MPI_Comm comm)
    : block_shares_(static_cast<Offset>(own_places.size()) * size * size, comm),
      value_shares_(Offset{own} * size, comm),
      stays_on_device_(device().lanes_are_threads && size_of(comm) == 1),
      own_count_(Offset{own} * size),
      own_values_("bowshock::coarse::own_values", own_count_),
      all_values_("bowshock::coarse::all_values", value_shares_.total()) {
  const RankShares place_shares(static_cast<Offset>(own_places.size()), comm);
  std::vector<BlockPlace> places(place_shares.total());
  place_shares.gather(own_places.data(), places.data(), MPI_2INT);
  if (!stays_on_device_) all_blocks_.resize(block_shares_.total());
  if (!device().lanes_are_threads) {
    on_host_.emplace(count, size, places, comm);
    return;
  }
  on_device_.emplace(count, size, places);
  gathered_blocks_ = DeviceArray<float>("bowshock::coarse::gathered", all_blocks_.size());
  if (stays_on_device_) right_side_ = Field("bowshock::coarse::right_side", own_count_);
  solution_ = Field("bowshock::coarse::solution", value_shares_.total());
}

bool CoarseSolver::factorize(const DeviceArray<float>& own_blocks) {
  if (stays_on_device_) return on_device_->factorize(own_blocks.data());
  download(own_blocks, own_blocks_);
  gather(block_shares_, own_blocks_.data(), all_blocks_.data(), MPI_FLOAT);
  if (on_host_) return on_host_->factorize(all_blocks_.data());
  upload(all_blocks_, gathered_blocks_);
  return on_device_->factorize(gathered_blocks_.data());
}

const double* CoarseSolver::solve(const SumTable& sums, const double* terms) {
  const double* right_side = right_side_.data();
  if (stays_on_device_) {
    sums.sum(terms, false, right_side_.data());
  } else {
    sums.sum(terms, false, own_values_.for_kernel(own_count_));
    wait_for_device();
    gather(value_shares_, own_values_.on_host(), all_values_.on_host(), MPI_DOUBLE);
    if (on_host_) on_host_->solve(all_values_.on_host());
    right_side = all_values_.for_kernel(value_shares_.total());
  }
  if (on_host_) return right_side;
  on_device_->solve(right_side, solution_.data());
  return solution_.data();
}

}  // namespace bowshock
