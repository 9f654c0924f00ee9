#include "verify/cases/time_accurate.hpp"

#include "core/analysis/probes.hpp"
#include "core/basis/polynomials.hpp"
#include "core/collective.hpp"
#include "mesh/generate/generate_mesh.hpp"

namespace bowshock::verify {

Setup inviscid_rectangle(const StateExpression& initial, const Point& size,
                         const std::vector<int>& cells, double end_time) {
  ShapeOptions shape;
  shape.cells = cells;
  shape.degree = 1;
  shape.upper = size;
  Setup setup{{}, generate_mesh("box", shape), {}};
  setup.settings.physics.equations = EquationSet::euler;
  setup.settings.initial = initial;
  setup.set_all_boundaries("dirichlet");
  setup.run_until(end_time);
  return setup;
}

double shock_position(const Trial& trial, const Point& from, const Point& to, double density) {
  const std::vector<Point> points = line_points(from, to, 2001);
  const std::vector<FlowState> states = trial.flow_at(points);
  std::size_t last = points.size() - 1;
  while (last > 0 && !(states[last].density > density)) --last;
  return points[last][0];
}

bool is_positive(const Trial& trial) {
  const VolumeIntegrals domain = trial.integrals();
  const Sampler sampler(domain.mesh, domain.solution,
                        make_points(PointSet::gauss_legendre, domain.solution.order + 1));
  double faults = 0.0;
  for (int element = 0; element < domain.mesh.element_count(); ++element) {
    for (const Sample& sample : sampler(element)) {
      const FlowState state = flow_state(trial.settings().gas, sample.values);
      if (!(state.density > 0.0 && state.pressure > 0.0)) ++faults;
    }
  }
  return global_sum(faults, domain.comm) == 0.0;
}

}  // namespace bowshock::verify
