#pragma once

#include <functional>
#include <memory>

#include "core/results.hpp"
#include "mesh/layered_mesh.hpp"
#include "solvers/linear/newton_system.hpp"
#include "solvers/memory.hpp"
#include "solvers/space/discretization.hpp"

namespace bowshock {

/// The state of a solve at its present order. Every member is collective.
class Run {
 public:
  /// It owns none of its arguments.
  Run(const Settings& given, const MeshPart& part, MPI_Comm comm, LayeredMesh* moving = nullptr)
      : settings(given),
        problem{given, part, comm},
        layers(moving),
        budget_(measure_memory(given.linear, comm)) {}

  /// Takes the case's initial state, or `solution`, at `order`.
  void start(int order);
  void start(int order, const Solution& solution);
  void change_order(int order);
  [[nodiscard]] bool has_started() const { return discretization != nullptr; }

  /// Of the lines to a fitted shock; none without one.
  [[nodiscard]] std::vector<double> shock_lengths() const {
    return layers != nullptr ? layers->surface().lengths : std::vector<double>();
  }

  [[nodiscard]] LinearPlan linear_plan() const {
    return plan_within(problem, settings, discretization->order(), budget_);
  }
  /// Of a steady solve at this order. It stays, with its preconditioner, for the error estimate.
  NewtonSystem& newton_system();

  /// Applies the positivity limiter to a field of this order, without a wait.
  void limit(const Field& field);
  /// Whether `limit` could mend its field every time since this was last asked.
  bool stayed_admissible();
  /// Both at once.
  bool make_admissible(const Field& field);

  /// Counts an iteration and tells the observer, whose answer it returns.
  bool finish_iteration(IterationReport& report, bool with_loads);

  /// Keeps the first warning of each code.
  void warn(const Warning& warning);

  const Settings& settings;
  /// The same case as the space discretisation sees it.
  const PosedProblem problem;
  /// What moves the mesh with a fitted shock, or null.
  LayeredMesh* const layers;
  std::unique_ptr<Discretization> discretization;
  Field state;
  /// LocalBoost's factors, once a steady solve has needed them.
  Field boosts;
  /// Solution::lagged of the solution that the run is to go on from.
  std::vector<double> lagged;
  Progress progress;
  std::vector<Warning> warnings;
  /// For the next iteration's report.
  std::string news;
  std::function<bool(const IterationReport&)> observer;

 private:
  void discretize(int order);

  MemoryBudget budget_;
  Field faults_;
  std::optional<NewtonSystem> system_;
};

}  // namespace bowshock
