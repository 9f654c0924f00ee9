#include "solvers/run.hpp"

#include <algorithm>
#include <utility>

#include "core/collective.hpp"
#include "kernels/state/admissibility.hpp"
#include "kernels/state/field_algebra.hpp"
#include "solvers/space/loads.hpp"
#include "solvers/space/transfer.hpp"
#include "solvers/stopwatch.hpp"
#include "solvers/tuning.hpp"

namespace bowshock {

void Run::discretize(int order) {
  if (layers != nullptr) problem.smooth_lengths->reset();
  system_.reset();
  discretization.reset();
  state = Field();
  boosts = Field();
  lagged.clear();
  discretization = std::make_unique<Discretization>(problem, order);
  state = discretization->make_field("state");
  faults_ = discretization->make_element_field("faults");
}

void Run::start(int order) {
  const Stopwatch watch(Phase::setup);
  discretize(order);
  fill_field(discretization->space(), state, problem.settings.initial, "initial");
  make_admissible(state);
}

void Run::start(int order, const Solution& solution) {
  const Stopwatch watch(Phase::setup);
  discretize(order);
  import_solution(discretization->space(), solution, state);
  // Polynomials that were admissible at one order's points need not be at another's.
  if (order != solution.order) make_admissible(state);
}

void Run::change_order(int order) { start(order, export_solution(discretization->space(), state)); }

NewtonSystem& Run::newton_system() {
  if (!system_) system_.emplace(*discretization, linear_plan());
  return *system_;
}

void Run::limit(const Field& field) {
  limit_to_positive(discretization->grid(), SolverTuning::positivity_floor, field.data(),
                    faults_.data());
}

bool Run::stayed_admissible() {
  const double fault = largest_magnitude(faults_);
  if (fault != 0.0) fill(faults_, 0.0);
  const Stopwatch watch(Phase::reduction);
  return global_max(fault, problem.comm) == 0.0;
}

bool Run::make_admissible(const Field& field) {
  limit(field);
  return stayed_admissible();
}

void Run::warn(const Warning& warning) {
  const auto is_alike = [&](const Warning& earlier) { return earlier.code == warning.code; };
  if (std::none_of(warnings.begin(), warnings.end(), is_alike)) warnings.push_back(warning);
}

bool Run::finish_iteration(IterationReport& report, bool with_loads) {
  ++progress.iteration;
  progress.linear_iterations += report.linear_iterations;
  report.progress = progress;
  report.news = std::exchange(news, "");
  report.order = discretization->order();
  if (with_loads) report.loads = boundary_loads(*discretization, state);
  return observer(report);
}

}  // namespace bowshock
