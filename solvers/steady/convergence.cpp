#include "solvers/steady/convergence.hpp"

#include <algorithm>

namespace bowshock {

double Convergence::measure(const StepResult& step, const IterationReport& report) {
  const Criterion criterion = settings_.solver.criterion;
  if (criterion == Criterion::residual) return report.residual;
  // A state that hardly moves because its steps are short has not settled.
  const bool is_newton = !is_explicit(settings_.solver.integrator);
  double value = 1.0;
  if (step.length < 1.0) {
    recent_.clear();
  } else if (criterion == Criterion::change) {
    value = step.change / std::min(step.cfl, 1.0);
  } else if (!report.loads.empty() && (!is_newton || step.cfl >= 100.0)) {
    value = spread(report.loads);
  }
  // Round-off ends a run whose force or heat rate is itself zero.
  return std::min(value, 1e4 * report.residual);
}

double Convergence::spread(const std::vector<BoundaryLoads>& loads) {
  Point total{};
  for (std::size_t b = 0; b < loads.size(); ++b) {
    if (!is_wall(settings_.boundaries[b].type)) continue;
    total = total + (settings_.solver.criterion == Criterion::force ? loads[b].force
                                                                    : Point{loads[b].heat_rate});
  }
  const std::size_t window = is_explicit(settings_.solver.integrator) ? 100 : 3;
  recent_.push_back(total);
  if (recent_.size() > window) recent_.pop_front();
  if (recent_.size() < window || norm(total) == 0.0) return 1.0;
  double widest = 0.0;
  for (const Point& earlier : recent_) widest = std::max(widest, norm(earlier - total));
  return widest / norm(total);
}

}  // namespace bowshock
