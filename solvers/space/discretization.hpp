#pragma once

#include <optional>

#include "kernels/jacobian/blocks.hpp"
#include "kernels/residual/residual.hpp"
#include "solvers/space/boundary_data.hpp"
#include "solvers/space/pipeline.hpp"
#include "solvers/space/shock_capturing.hpp"

namespace bowshock {

/// The residual of a problem at one order, and its exact derivative. Every member that takes a
/// field is collective.
class Discretization {
 public:
  /// With one lane, only `residual` may be called.
  Discretization(const PosedProblem& problem, int order, int lanes = device().lanes);

  [[nodiscard]] const DeviceGrid& space() const { return space_; }
  [[nodiscard]] const PosedProblem& problem() const { return space_.problem; }
  [[nodiscard]] const Grid& grid() const { return space_.grid; }
  [[nodiscard]] const BoundaryData& boundaries() const { return boundaries_; }
  [[nodiscard]] int order() const { return space_.line.n - 1; }
  /// Null when the case has none.
  [[nodiscard]] ShockCapturing* shock_capturing() { return shock_ ? &*shock_ : nullptr; }

  [[nodiscard]] Field make_field(const std::string& name) const;
  /// With one entry for each element.
  [[nodiscard]] Field make_element_field(const std::string& name) const;

  /// In seconds. It does not wait, so a formula that turns invalid only keeps its last values:
  /// call `check_formulas` before any result is used.
  void set_time(double time) { clock_.set_time(time); }
  /// Throws InputError if a formula was invalid at a time set since the last check. Collective.
  void check_formulas() { clock_.check(); }

  /// After a fitted shock has moved the mesh. The state moves with it. Collective.
  void follow_mesh();

  /// See Physics::reaction_delay.
  void delay_reactions(double crossings) { space_.grid.physics.reaction_delay = crossings; }

  void residual(const Field& state, ResidualForm form, const Field& result);

  /// Makes room for `linearize`, which an explicit scheme does not need.
  void allow_linearization();
  /// The scaled residual. `state` must then stay unchanged for as long as `apply` is used.
  void linearize(const Field& state, const Field& result);
  [[nodiscard]] Linearization linearization(const double* inverse_steps) const;
  /// J·v, plus the scaled mass over each element's step if `inverse_steps` is not null.
  void apply(const double* direction, const double* inverse_steps, double* result);

  /// The band of viscosity about strong shocks is no part of the residual's chain, so a solver
  /// places it anew after each step. Returns false if the case has none; see also
  /// ShockBand::place.
  bool place_band(const Field& state, bool is_damped = false) {
    return shock_ && shock_->place_band(state, is_damped);
  }
  /// The sensor's output for `state`, or null; good until the next call of any member.
  const double* shock_speeds(const Field& state);
  /// See `compute_boundary_fluxes`.
  const std::vector<double>& record_boundaries(const Field& state);

  /// The root mean square over all ranks.
  [[nodiscard]] double norm(const Field& values) const;
  /// A slow stream's flux of momentum falls with the square of its Mach number, and the others
  /// only with the number itself. With this weight on momentum, all count as in a brisk one.
  [[nodiscard]] double momentum_weight() const { return momentum_weight_; }
  /// The norm with that weight.
  [[nodiscard]] double residual_norm(const Field& residual) const;

 private:
  struct Stages {
    Field traces;
    SensorFields sensor;
  };

  void prescribe_in_volume();
  [[nodiscard]] Stages make_stages() const;
  const double* evaluate(const Field& state, const Stages& stages, const Field& commons,
                         ResidualForm form, const Field& result);

  DeviceGrid space_;
  FormulaClock clock_;
  BoundaryData boundaries_;
  Pipeline pipeline_;
  std::optional<ShockCapturing> shock_;
  double momentum_weight_;
  double unknowns_;
  Field source_;
  Field weighed_;
  Field records_;
  std::vector<double> host_records_;

  /// For a plain residual, or for the direction of J·v. Commons overwrite its traces.
  Stages work_;
  Stages kept_;
  Field kept_commons_;
  const double* kept_state_ = nullptr;
  const double* kept_speeds_ = nullptr;
};

}  // namespace bowshock
