#include "solvers/space/discretization.hpp"

#include "core/collective.hpp"
#include "kernels/state/field_algebra.hpp"
#include "physics/units.hpp"
#include "solvers/space/auxiliary.hpp"
#include "solvers/space/transfer.hpp"
#include "solvers/stopwatch.hpp"

namespace bowshock {

Discretization::Discretization(const PosedProblem& problem, int order, int lanes)
    : space_(problem, order, lanes),
      clock_(problem.comm),
      boundaries_(space_, clock_),
      pipeline_(space_),
      momentum_weight_(slowness(problem.settings)),
      unknowns_(double(problem.part.global_element_count) * grid().shape.element_unknowns()),
      records_("bowshock::boundary_records", Offset{space_.faces.all_boundaries.count} *
                                                 record_count * grid().shape.variables *
                                                 grid().shape.face_points()) {
  if (captures_shocks(problem.settings)) shock_.emplace(space_);
  work_ = make_stages();
  if (momentum_weight() != 1.0) weighed_ = make_field("weighed");
  if (!problem.settings.source.empty()) source_ = make_field("source");
  prescribe_in_volume();
}

void Discretization::prescribe_in_volume() {
  const SpaceSettings& settings = problem().settings;
  const Shape& shape = grid().shape;
  if (const std::vector<double> fields = auxiliary_fields(space_); !fields.empty())
    space_.grid.auxiliary = space_.replace("auxiliary", fields);
  if (settings.source.empty()) return;
  space_.grid.source = source_.data();
  clock_.add({prescribe_source(settings, shape.dim), shape, shape.points(),
              solution_positions(space_), source_});
}

void Discretization::follow_mesh() {
  space_.measure();
  clock_.clear();
  boundaries_.follow_mesh(clock_);
  prescribe_in_volume();
  if (shock_) shock_->measure_sides();
}

Field Discretization::make_field(const std::string& name) const {
  return Field("bowshock::" + name, grid().shape.field_size());
}

Field Discretization::make_element_field(const std::string& name) const {
  return Field("bowshock::" + name, grid().shape.padded_elements());
}

Discretization::Stages Discretization::make_stages() const {
  return {Field("bowshock::traces", grid().shape.trace_size()),
          shock_ ? shock_->make_fields() : SensorFields()};
}

const double* Discretization::evaluate(const Field& state, const Stages& stages,
                                       const Field& commons, ResidualForm form,
                                       const Field& result) {
  const Stopwatch watch(Phase::residual);
  const double* speeds = shock_ ? shock_->sense(state.data(), stages.sensor) : nullptr;
  pipeline_.run(stages.traces.data(), {{stages.traces.data()}, {speeds}, commons.data()},
                {{state.data()}, {commons.data()}, {speeds}, form, nullptr, result.data()});
  add_local_damping(grid(), state.data(), form, result.data());
  return speeds;
}

void Discretization::residual(const Field& state, ResidualForm form, const Field& result) {
  evaluate(state, work_, work_.traces, form, result);
}

void Discretization::allow_linearization() {
  if (kept_commons_.data() != nullptr) return;
  kept_ = make_stages();
  kept_commons_ = Field("bowshock::commons", grid().shape.trace_size());
}

void Discretization::linearize(const Field& state, const Field& result) {
  kept_state_ = state.data();
  kept_speeds_ = evaluate(state, kept_, kept_commons_, ResidualForm::scaled, result);
}

Linearization Discretization::linearization(const double* inverse_steps) const {
  return {kept_state_, kept_.traces.data(), kept_commons_.data(), kept_speeds_, inverse_steps};
}

void Discretization::apply(const double* direction, const double* inverse_steps, double* result) {
  const Stopwatch watch(Phase::product);
  double* slopes = work_.traces.data();
  Differentiated speeds{kept_speeds_};
  if (shock_) speeds.slope = shock_->sense_slope(kept_.sensor, direction, work_.sensor);
  pipeline_.run(slopes, {{kept_.traces.data(), slopes}, speeds, slopes},
                {{kept_state_, direction},
                 {kept_commons_.data(), slopes},
                 speeds,
                 ResidualForm::scaled,
                 inverse_steps,
                 result});
  add_local_damping(grid(), direction, ResidualForm::scaled, result);
}

const double* Discretization::shock_speeds(const Field& state) {
  return shock_ ? shock_->sense(state.data(), work_.sensor) : nullptr;
}

const std::vector<double>& Discretization::record_boundaries(const Field& state) {
  const Rooms own{nullptr, grid().slots};
  compute_traces(grid(), {0, grid().shape.tiles()}, {state.data()}, own, work_.traces.data());
  const FaceInput input{{work_.traces.data()}, {shock_speeds(state)}, work_.traces.data(), own};
  compute_boundary_fluxes(grid(), tiles_of(grid().shape, space_.faces.all_boundaries), input,
                          records_.data());
  download(records_, host_records_);
  return host_records_;
}

double Discretization::residual_norm(const Field& residual) const {
  if (momentum_weight() == 1.0) return norm(residual);
  weigh_momentum(grid(), momentum_weight(), residual.data(), weighed_.data());
  return norm(weighed_);
}

double Discretization::norm(const Field& values) const {
  const double local = sum_of_squares(values);
  const Stopwatch watch(Phase::reduction);
  return std::sqrt(global_sum(local, problem().comm) / unknowns_);
}

}  // namespace bowshock
