#include "solvers/fitting/fitted_shock.hpp"

#include "physics/model.hpp"
#include "physics/shock_jump.hpp"
#include "solvers/fitting/anderson.hpp"
#include "solvers/fitting/shock_equation.hpp"
#include "solvers/fitting/tuning.hpp"
#include "solvers/stopwatch.hpp"

namespace bowshock {
namespace {

class MovingShock final : public Relaxation {
 public:
  MovingShock(Run& run, std::unique_ptr<Relaxation> flow)
      : run_(run),
        flow_(std::move(flow)),
        equation_(run),
        scales_(equation_.field().from_lines(run.layers->surface().lengths)),
        shares_(scales_.size(), 1.0),
        mixer_(FitTuning::remembered_moves),
        misfit_(equation_.measure()) {}

  [[nodiscard]] double residual() const override { return std::hypot(flow_->residual(), misfit_); }

  StepResult step(std::optional<double> prescribed_cfl, double goal) override {
    if (last_ && last_->length == 1.0) move();
    last_ = flow_->step(prescribed_cfl, goal);
    misfit_ = equation_.measure();
    StepResult result = *last_;
    result.residual = residual();
    result.change = std::max(result.change, moved_);
    return result;
  }

 private:
  void move() {
    const Stopwatch watch(Phase::setup);
    std::vector<double> change = equation_.correction(last_->cfl);
    double largest = 0.0;
    for (std::size_t i = 0; i < change.size(); ++i) {
      change[i] /= scales_[i];
      largest = std::max(largest, std::abs(change[i]) / shares_[i]);
    }
    // Only a flow that has had time to answer tells of the shock's linear behaviour.
    if (largest > FitTuning::linear_share || last_->cfl < FitTuning::answering_cfl) mixer_.forget();
    change = mixer_.next(shares_, change);
    moved_ = 0.0;
    for (std::size_t i = 0; i < change.size(); ++i) {
      change[i] -= shares_[i];
      moved_ = std::max(moved_, std::abs(change[i]) / shares_[i]);
    }
    double taken = std::min(1.0, FitTuning::boldest_move / moved_);
    for (int attempt = 0; attempt <= FitTuning::most_halvings; ++attempt, taken *= 0.5) {
      std::vector<double> lengths = scales_;
      for (std::size_t i = 0; i < change.size(); ++i) lengths[i] *= shares_[i] + taken * change[i];
      if (!run_.layers->stretch(equation_.field().at_lines(lengths))) continue;
      for (std::size_t i = 0; i < change.size(); ++i) shares_[i] += taken * change[i];
      run_.discretization->follow_mesh();
      flow_->refresh();
      return;
    }
    mixer_.forget();
  }

  Run& run_;
  std::unique_ptr<Relaxation> flow_;
  ShockEquation equation_;
  /// The lengths at first, and the present ones over those.
  std::vector<double> scales_;
  std::vector<double> shares_;
  Anderson mixer_;
  double misfit_;
  double moved_ = 0.0;
  std::optional<StepResult> last_;
};

}  // namespace

std::unique_ptr<Relaxation> with_moving_shock(Run& run, std::unique_ptr<Relaxation> flow) {
  return std::make_unique<MovingShock>(run, std::move(flow));
}

Solution guess_shock_layer(const Run& run) {
  const LayeredMesh& layers = *run.layers;
  const OuterSurface& surface = layers.surface();
  const Mesh& mesh = layers.part().mesh;
  const ShockJump jump(run.settings.gas, run.settings.freestream);
  Solution guess{0, model_of(run.settings).variables(mesh.dim), {}, {}};
  for (int element = 0; element < mesh.element_count(); ++element) {
    const int line = layers.place_of(element, 0).first;
    const double level = 0.5 * (layers.place_of(element, 0).second +
                                layers.place_of(element, mesh.nodes_per_element() - 1).second);
    const std::size_t first = line - line % surface.nodes_per_face();
    // Of the face of the shock or the wall at either end of the element's column, outwards.
    const auto normal_of = [&](const auto& position) {
      const auto corner = [&](int c) { return position(first + corner_node(c, surface.degree)); };
      const Point area = mesh.dim == 2 ? cross(corner(1) - corner(0), {0.0, 0.0, 1.0})
                                       : cross(corner(3) - corner(0), corner(2) - corner(1));
      return normalized(dot(area, surface.directions[line]) * area);
    };
    Freestream state = jump.behind(-1.0 * normal_of([&](std::size_t i) { return surface.tip(i); }));
    const Point wall = normal_of([&](std::size_t i) { return surface.feet[i]; });
    state.velocity = state.velocity - ((1.0 - level) * dot(state.velocity, wall)) * wall;
    for (const double value : conserved_values(run.settings.gas, state, mesh.dim))
      guess.values.push_back(value);
  }
  return guess;
}

}  // namespace bowshock
