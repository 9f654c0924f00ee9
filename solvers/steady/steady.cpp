#include "solvers/steady/steady.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "solvers/space/transfer.hpp"
#include "solvers/steady/stage_solver.hpp"
#include "solvers/tuning.hpp"

namespace bowshock {
namespace {

class SteadySolver {
 public:
  explicit SteadySolver(Run& run)
      : run_(run), starts_(run), memo_(Memo::from(run.progress.controls)) {}

  Outcome solve(bool is_given) {
    if (!is_given) begin_next();
    // Whoever restarts a solve that had stalled or converged asks for more patience.
    if (memo_.is_over != 0.0 && run_.progress.at_final_order) memo_.forget_stage();
    for (;;) {
      const int first = run_.progress.iteration;
      const Ending ending = go_through_stages();
      outcome_.attempts.push_back({word_of(start()), run_.progress.iteration - first,
                                   run_.discretization->order(), ending.residual, ending.reason});
      outcome_.status = ending.status;
      outcome_.reason = ending.reason;
      outcome_.residual = ending.residual;
      if (ending.status == Status::converged) return outcome_;
      outcome_.was_cut_short = ending.was_cut_short;
      // What was cut short stays as it is, for a restart to go on from.
      if (ending.ends_solve && ending.was_cut_short) return outcome_;
      remember_if_best();
      if (ending.ends_solve || !may_do_better(ending) || !begin_next()) break;
      run_.news = fmt::format("the {} start failed at order {}: {}. Trying the {} start",
                              outcome_.attempts.back().start, outcome_.attempts.back().order,
                              ending.reason, word_of(start()));
    }
    return_to_best();
    return outcome_;
  }

 private:
  struct Best {
    Solution solution;
    Outcome outcome;
    bool at_final_order;
    std::size_t attempt;
    std::vector<double> shock_lengths;
  };

  [[nodiscard]] Start start() const { return static_cast<Start>(static_cast<int>(memo_.start)); }

  bool begin_next() {
    const std::vector<Start> plan = starts_.plan();
    const auto next = static_cast<std::size_t>(memo_.earlier_starts);
    if (next >= plan.size()) return false;
    memo_ = {static_cast<double>(plan[next]), static_cast<double>(next + 1)};
    run_.progress.controls = memo_.numbers();
    run_.progress.at_final_order = false;
    starts_.begin(start());
    return true;
  }

  /// What stalls this near to a steady state would stall there again after any start that goes by
  /// way of the same equations.
  [[nodiscard]] bool may_do_better(const Ending& ending) {
    const SolverSettings& solver = run_.settings.solver;
    if (solver.start != Start::automatic || solver.cfl || is_explicit(solver.integrator) ||
        run_.progress.iteration >= solver.max_iterations)
      return false;
    if (ending.status == Status::diverged || memo_.milestone > SolverTuning::nearly_steady)
      return true;
    const std::vector<Start> plan = starts_.plan();
    const auto next = static_cast<std::size_t>(memo_.earlier_starts);
    return next < plan.size() && plan[next] == Start::thick &&
           ending.residual > SolverTuning::round_off_residual;
  }

  Ending go_through_stages() {
    outcome_.orders.clear();
    Ending ending{Status::stopped};
    const int first_order = run_.discretization->order();
    for (const Stage& stage : plan_stages(run_.settings, start())) {
      if (stage.order < first_order) continue;
      if (stage.is_patient && stage.order == first_order && run_.progress.at_final_order) continue;
      if (memo_.is_over == 0.0 || stage.is_final) {
        ending = solve_stage(run_, stage, memo_);
        outcome_.orders.push_back({stage.order, ending.status, ending.residual});
        // A higher order would not mend what a lower one could not keep physical.
        if (stage.is_final || ending.ends_solve || ending.status == Status::diverged) break;
      }
      memo_.forget_stage();
    }
    return ending;
  }

  void remember_if_best() {
    const int order = run_.discretization->order();
    if (best_ && std::pair(-order, outcome_.residual) >=
                     std::pair(-best_->solution.order, best_->outcome.residual))
      return;
    best_ = {export_solution(run_.discretization->space(), run_.state), outcome_,
             run_.progress.at_final_order, outcome_.attempts.size(), run_.shock_lengths()};
  }

  void return_to_best() {
    if (!best_ || best_->attempt == outcome_.attempts.size()) return;
    best_->outcome.attempts = outcome_.attempts;
    outcome_ = best_->outcome;
    if (run_.layers != nullptr) run_.layers->stretch(best_->shock_lengths);
    run_.start(best_->solution.order, best_->solution);
    run_.discretization->place_band(run_.state);
    run_.progress.at_final_order = best_->at_final_order;
    memo_.forget_stage();
    run_.progress.controls = memo_.numbers();
  }

  Run& run_;
  Starts starts_;
  Memo memo_;
  Outcome outcome_;
  std::optional<Best> best_;
};

}  // namespace

Outcome solve_steady(Run& run, bool is_given) { return SteadySolver(run).solve(is_given); }

}  // namespace bowshock
