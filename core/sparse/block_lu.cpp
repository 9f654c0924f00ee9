#include "core/sparse/block_lu.hpp"

#include <algorithm>
#include <numeric>

#include "core/collective.hpp"
#include "core/sparse/small_blocks.hpp"
#include "core/sparse/subtrees.hpp"

namespace bowshock {
namespace {

std::shared_ptr<MPI_Comm> communicator_of(const RankRange& ranks, MPI_Comm comm) {
  if (ranks.count == 1) return nullptr;
  MPI_Group all = MPI_GROUP_NULL;
  MPI_Group some = MPI_GROUP_NULL;
  MPI_Comm_group(comm, &all);
  std::vector<int> members(ranks.count);
  std::iota(members.begin(), members.end(), ranks.first);
  MPI_Group_incl(all, ranks.count, members.data(), &some);
  const auto release = [](MPI_Comm* made) {
    // A user's program may end MPI before it lets go of its solver.
    int has_ended = 0;
    MPI_Finalized(&has_ended);
    if (has_ended == 0) MPI_Comm_free(made);
    delete made;
  };
  std::shared_ptr<MPI_Comm> result(new MPI_Comm{}, release);
  MPI_Comm_create_group(comm, some, 0, result.get());
  MPI_Group_free(&some);
  MPI_Group_free(&all);
  return result;
}

}  // namespace

BlockLu::BlockLu(int count, int size, const std::vector<BlockPlace>& places, MPI_Comm comm)
    : comm_(comm),
      given_size_(size),
      size_(compiled_block_size(size)),
      order_(count, places),
      solution_(Offset{count} * size) {
  share(places);
  for (const auto& [row, column] : places)
    given_turns_.push_back(std::min(order_.turns[row], order_.turns[column]));
  factors_.resize(Offset{order_.blocks()} * size_ * size_);
  work_.resize(Offset{order_.count()} * size_);
}

void BlockLu::share(const std::vector<BlockPlace>& places) {
  const int rank = rank_of(comm_);
  std::vector<RankRange> nested{{0, size_of(comm_)}};
  while (nested.front().count > 1) {
    const auto halves = halves_of(nested.front());
    nested.insert(nested.begin(), halves[halves[0].has(rank) ? 0 : 1]);
  }
  const std::vector<RankRange> ranges = share_subtrees(order_, size_of(comm_));
  std::vector<int> rows;
  for (const RankRange& ranks : nested) {
    const auto first = static_cast<int>(rows.size());
    for (int row = 0; row < order_.count(); ++row) {
      if (ranges[row].has(rank) && ranges[row].count == ranks.count) rows.push_back(row);
    }
    const bool hands_in = !tiers_.empty() && tiers_.back().leads;
    tiers_.push_back({first, static_cast<int>(rows.size()), communicator_of(ranks, comm_), hands_in,
                      rank == ranks.first});
  }
  order_.keep(rows, places);
}

void BlockLu::join(const Tier& tier, float* first, float* end) {
  if (!tier.ranks) return;
  if (!tier.hands_in) std::fill(first, end, 0.0F);
  // Only two terms are not zero, so all ranks get the same bits.
  MPI_Allreduce(MPI_IN_PLACE, first, static_cast<int>(end - first), MPI_FLOAT, MPI_SUM,
                *tier.ranks);
}

void BlockLu::add_given(const Tier& tier, const float* blocks) {
  for (std::size_t place = 0; place < given_turns_.size(); ++place) {
    if (given_turns_[place] < tier.first || given_turns_[place] >= tier.end) continue;
    const float* from = blocks + place * given_size_ * given_size_;
    float* to = pivot(order_.given_blocks[place]);
    for (int j = 0; j < given_size_; ++j) {
      for (int i = 0; i < given_size_; ++i) to[j * size_ + i] += *from++;
    }
  }
  for (int row = tier.first; row < tier.end; ++row) {
    for (int i = given_size_; i < size_; ++i) pivot(row)[Offset{i} * (size_ + 1)] = 1.0F;
  }
}

bool BlockLu::factorize(const float* blocks) {
  std::fill(factors_.begin(), factors_.end(), 0.0F);
  bool is_regular = true;
  for (const Tier& tier : tiers_) {
    const int link = order_.starts[tier.first];
    join(tier, pivot(tier.first), pivot(order_.count()));
    join(tier, lower(link), lower(order_.links()));
    join(tier, upper(link), upper(order_.links()));
    add_given(tier, blocks);
    with_block_size(size_, [&](auto size) {
      is_regular = is_regular && eliminate<decltype(size)::value>(tier);
    });
  }
  return global_min(is_regular ? 1.0 : 0.0, comm_) > 0.0;
}

template <int Size>
bool BlockLu::eliminate(const Tier& tier) {
  using namespace small_blocks;
  const std::vector<int>& starts = order_.starts;
  const std::vector<int>& later = order_.later;
  for (int k = tier.first; k < tier.end; ++k) {
    if (!negate_inverse<Size>(pivot(k))) return false;
    for (int a = starts[k]; a < starts[k + 1]; ++a) negate_product<Size>(pivot(k), upper(a));
    for (int a = starts[k]; a < starts[k + 1]; ++a) {
      subtract_product<Size>(lower(a), upper(a), pivot(later[a]));
      for (int b = a + 1, to = starts[later[a]]; b < starts[k + 1]; ++b) {
        while (later[to] != later[b]) ++to;
        subtract_product<Size>(lower(b), upper(a), lower(to));
        subtract_product<Size>(lower(a), upper(b), upper(to));
      }
    }
  }
  return true;
}

template <int Size>
void BlockLu::substitute(const double* right_side) {
  using small_blocks::subtract_streamed;
  const auto at = [&](int row) { return work_.data() + Offset{row} * Size; };
  std::fill(work_.begin(), work_.end(), 0.0F);
  for (const Tier& tier : tiers_) {
    join(tier, at(tier.first), at(order_.count()));
    for (int k = tier.first; k < tier.end; ++k) {
      std::array<float, Size> sum{};
      const double* given = right_side + Offset{order_.rows[k]} * given_size_;
      for (int i = 0; i < given_size_; ++i) sum[i] = at(k)[i] + static_cast<float>(given[i]);
      std::fill_n(at(k), Size, 0.0F);
      subtract_streamed<Size>(pivot(k), 1, sum.data(), at(k));
      for (int a = order_.starts[k]; a < order_.starts[k + 1]; ++a)
        subtract_streamed<Size>(lower(a), 1, at(k), at(order_.later[a]));
    }
  }
  for (int k = order_.count() - 1; k >= 0; --k) {
    for (int a = order_.starts[k + 1] - 1; a >= order_.starts[k]; --a)
      subtract_streamed<Size>(upper(a), -1, at(order_.later[a]), at(k));
  }
}

void BlockLu::solve(double* values) {
  with_block_size(size_, [&](auto size) { substitute<decltype(size)::value>(values); });
  std::fill(solution_.begin(), solution_.end(), 0.0F);
  for (const Tier& tier : tiers_) {
    for (int k = tier.first; k < tier.end && tier.leads; ++k) {
      std::copy_n(work_.begin() + Offset{k} * size_, given_size_,
                  solution_.begin() + Offset{order_.rows[k]} * given_size_);
    }
  }
  if (tiers_.size() > 1) {
    MPI_Allreduce(MPI_IN_PLACE, solution_.data(), static_cast<int>(solution_.size()), MPI_FLOAT,
                  MPI_SUM, comm_);
  }
  std::copy(solution_.begin(), solution_.end(), values);
}

}  // namespace bowshock
