#include "solvers/space/discretization.hpp"

#include <algorithm>

#include "core/collective.hpp"
#include "core/error.hpp"
#include "core/physics/units.hpp"
#include "kernels/state/field_algebra.hpp"
#include "solvers/space/transfer.hpp"
#include "solvers/stopwatch.hpp"

namespace bowshock {
namespace {

Halo trace_halo(const DeviceGrid& space) {
  const Shape& shape = space.grid.shape;
  std::vector<int> sources;
  std::vector<int> targets;
  for (int ghost = 0; ghost < shape.ghosts; ++ghost) {
    const ElementSide& face = space.faces.faces[space.faces.halo.first + ghost];
    sources.push_back(static_cast<int>(shape.side_slot(face.element, face.side)));
    targets.push_back(static_cast<int>(shape.ghost_slot(ghost)));
  }
  return {space.faces.neighborhood, sources, targets, shape.side_entries(), shape.lanes};
}

}  // namespace

Discretization::Discretization(const PosedProblem& problem, int order, int lanes)
    : space_(problem, order, lanes),
      boundaries_(space_),
      trace_halo_(trace_halo(space_)),
      unknowns_(double(problem.part.global_element_count) * grid().shape.element_unknowns()),
      records_("bowshock::boundary_records", Offset{boundaries_.face_count()} * record_count *
                                                 grid().shape.variables *
                                                 grid().shape.face_points()) {
  if (captures_shocks(problem.settings)) shock_.emplace(space_);
  work_ = make_stages();
  if (!problem.settings.source.empty()) {
    source_ = make_field("source");
    space_.grid.source = source_.data();
    evaluate_source(0.0);
  }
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

void Discretization::evaluate_source(double time) {
  const Settings& settings = problem().settings;
  const Units units(settings);
  const int variables = grid().shape.variables;
  fill_field(space_, source_, [&](const Point& position) {
    std::vector<double> rates(variables);
    for (int v = 0; v < variables; ++v) {
      rates[v] = settings.source[v](position, time) * units.time() / units.variable(v, variables);
      if (!std::isfinite(rates[v])) {
        throw InputError("source: \"" + settings.source[v].text() +
                         "\" is not a number everywhere in the mesh. Correct the expression.");
      }
    }
    return rates;
  });
}

void Discretization::set_time(double time) {
  boundaries_.set_time(time);
  const std::vector<Expression>& source = problem().settings.source;
  if (std::any_of(source.begin(), source.end(),
                  [](const Expression& e) { return e.depends_on_time(); })) {
    evaluate_source(time);
  }
}

const double* Discretization::evaluate(const Field& state, const Stages& stages,
                                       const Field& commons, ResidualForm form,
                                       const Field& result) {
  const Stopwatch watch(Phase::residual);
  const FaceList& faces = space_.faces;
  compute_traces(grid(), {state.data()}, stages.traces.data(), stages.sensor.means.data());
  trace_halo_.start(stages.traces.data());
  const double* speeds = shock_ ? shock_->sense(stages.sensor) : nullptr;

  const FaceInput input{{stages.traces.data()}, {speeds}, commons.data()};
  compute_face_fluxes(grid(), faces.interior, input);
  for (int b = 0; b < static_cast<int>(faces.boundaries.size()); ++b) {
    compute_boundary_fluxes(grid(), faces.boundaries[b], boundaries_.kind(b), input, nullptr);
  }
  trace_halo_.finish(stages.traces.data());
  compute_face_fluxes(grid(), faces.halo, input);
  compute_divergence(grid(),
                     {{state.data()}, {commons.data()}, {speeds}, form, nullptr, result.data()});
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
  const FaceList& faces = space_.faces;
  double* slopes = work_.traces.data();
  compute_traces(grid(), {kept_state_, direction}, slopes, work_.sensor.means.data());
  trace_halo_.start(slopes);
  const Differentiated speeds{kept_speeds_,
                              shock_ ? shock_->sense_slope(kept_.sensor, work_.sensor) : nullptr};

  const FaceInput input{{kept_.traces.data(), slopes}, speeds, slopes};
  compute_face_flux_slopes(grid(), faces.interior, input);
  for (int b = 0; b < static_cast<int>(faces.boundaries.size()); ++b) {
    compute_boundary_flux_slopes(grid(), faces.boundaries[b], boundaries_.kind(b), input);
  }
  trace_halo_.finish(slopes);
  compute_face_flux_slopes(grid(), faces.halo, input);
  compute_divergence_slope(grid(), {{kept_state_, direction},
                                    {kept_commons_.data(), slopes},
                                    speeds,
                                    ResidualForm::scaled,
                                    inverse_steps,
                                    result});
}

const double* Discretization::shock_speeds(const Field& state) {
  compute_traces(grid(), {state.data()}, work_.traces.data(), work_.sensor.means.data());
  return shock_ ? shock_->sense(work_.sensor) : nullptr;
}

const std::vector<double>& Discretization::record_boundaries(const Field& state) {
  const FaceInput input{{work_.traces.data()}, {shock_speeds(state)}, work_.traces.data()};
  for (int b = 0; b < static_cast<int>(space_.faces.boundaries.size()); ++b) {
    compute_boundary_fluxes(grid(), space_.faces.boundaries[b], boundaries_.kind(b), input,
                            records_.data());
  }
  download(records_, host_records_);
  return host_records_;
}

double Discretization::norm(const Field& values) const {
  const double local = sum_of_squares(values);
  const Stopwatch watch(Phase::reduction);
  return std::sqrt(global_sum(local, problem().comm) / unknowns_);
}

}  // namespace bowshock
