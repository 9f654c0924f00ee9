#include <algorithm>
#include <boost/context/fiber.hpp>
#include <boost/context/protected_fixedsize_stack.hpp>
#include <deque>
#include <unordered_map>
#include <vector>

#include "kernels/backend/emulator/emulator.hpp"

// Each thread of a team is a fibre that runs alone from one barrier to the next. So a thread that
// reads too early finds, in one of the two orders, that the writer has not run yet.

namespace bowshock::emulator {
namespace {

namespace context = boost::context;

/// One team's threads. Each hands over straight to the next, and the last to the caller.
class Threads {
 public:
  void run(const TeamLaunch& launch, int team) {
    launch_ = &launch;
    team_ = team;
    scratch_ = fresh_scratch(launch.scratch_doubles);
    reversed_ = settings().reversed;
    while (static_cast<int>(fibers_.size()) <= launch.threads) add_fiber();
    for (finished_ = 0; finished_ == 0;) hand_over();
    if (finished_ != launch.threads)
      refuse(launch.label.c_str(), "has a barrier that only some of a team's threads reach");
  }

  void hand_over() {
    previous_ = current_;
    current_ = current_ == launch_->threads ? 0 : current_ + 1;
    context::fiber suspended = std::move(fibers_[current_]).resume();
    fibers_[previous_] = std::move(suspended);
  }

 private:
  void add_fiber() {
    constexpr std::size_t stack_bytes = 256 << 10;
    const std::size_t turn = fibers_.size();
    const auto life = [this, turn](context::fiber&& suspended) -> context::fiber {
      fibers_[previous_] = std::move(suspended);
      // Stacks that all began alike would fall on the same few lines of the cache.
      volatile char* stagger = static_cast<char*>(__builtin_alloca(1 + turn % 64 * 64));
      for (*stagger = 0;; hand_over()) {
        const int rank = reversed_ ? launch_->threads - current_ : current_ - 1;
        launch_->body({rank, launch_->threads}, team_, scratch_);
        ++finished_;
      }
    };
    fibers_.emplace_back(std::allocator_arg, context::protected_fixedsize_stack(stack_bytes), life);
  }

  /// In the order of their turns, after the caller's own place.
  std::vector<context::fiber> fibers_ = std::vector<context::fiber>(1);
  int current_ = 0;
  int previous_ = 0;
  int finished_ = 0;
  const TeamLaunch* launch_ = nullptr;
  int team_ = 0;
  double* scratch_ = nullptr;
  bool reversed_ = false;
};

/// They are never destroyed, since their lives have no end.
Threads& threads() {
  static auto* const instance = new Threads();
  return *instance;
}

struct Condition {
  const unsigned* counter;
  unsigned target;

  [[nodiscard]] bool holds() const { return static_cast<int>(*counter - target) >= 0; }
};

/// What the running team has awaited.
struct Dependence {
  std::vector<Condition> unmet;
  long round = 1;
} dependence;

/// For each counter of the running launch, the latest round that has signalled it.
std::unordered_map<const unsigned*, long> signal_rounds;

/// Returns the rounds. Reversed, every team runs as early as what it awaits allows: one that finds
/// a condition unmet runs on in vain, signals nothing, and runs again when all of them hold.
long run_ordered(const TeamLaunch& launch) {
  signal_rounds.clear();
  long rounds = 0;
  const auto attempt = [&](int team) {
    dependence = {};
    threads().run(launch, team);
    rounds = std::max(rounds, dependence.round);
    return dependence.unmet;
  };
  const auto deadlock = [&] {
    refuse(launch.label.c_str(), "awaits what no earlier team signals");
  };
  if (!settings().reversed) {
    for (int team = 0; team < launch.teams; ++team) {
      if (!attempt(team).empty()) deadlock();
    }
    return rounds;
  }

  std::deque<std::pair<int, std::vector<Condition>>> pending;
  for (int team = launch.teams - 1; team >= 0; --team) pending.push_back({team, {}});
  for (std::size_t idle = 0; !pending.empty(); pending.pop_front()) {
    auto& [team, unmet] = pending.front();
    const bool is_ready = std::all_of(unmet.begin(), unmet.end(), std::mem_fn(&Condition::holds));
    idle = is_ready ? 0 : idle + 1;
    if (idle > pending.size()) deadlock();
    if (is_ready) unmet = attempt(team);
    if (!unmet.empty()) pending.push_back(std::move(pending.front()));
  }
  return rounds;
}

}  // namespace

std::map<std::string, Width>& widths() {
  static std::map<std::string, Width> all;
  return all;
}

void Team::team_barrier() const { threads().hand_over(); }

void await(const unsigned* counter, unsigned target) {
  const Condition condition{counter, target};
  if (!condition.holds()) return dependence.unmet.push_back(condition);
  dependence.round = std::max(dependence.round, signal_rounds[counter] + 1);
}

void announce(const Team& team, unsigned* counter) {
  team.team_barrier();
  if (team.team_rank() != 0 || !dependence.unmet.empty()) return;
  ++*counter;
  signal_rounds[counter] = std::max(signal_rounds[counter], dependence.round);
}

void enqueue_teams(TeamLaunch launch) {
  const std::string label = launch.label;
  Width& width = widths()[label];
  width.teams += launch.teams;
  if (!launch.ordered) ++width.rounds;
  enqueue(label, [launch = std::move(launch)] {
    if (launch.ordered) {
      widths()[launch.label].rounds += run_ordered(launch);
      return;
    }
    for (int i = 0; i < launch.teams; ++i)
      threads().run(launch, settings().reversed ? launch.teams - 1 - i : i);
  });
}

}  // namespace bowshock::emulator
