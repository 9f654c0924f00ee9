#include "solvers/steady/lagged.hpp"

#include "core/collective.hpp"
#include "solvers/steady/memo.hpp"

namespace bowshock {
namespace {

/// An element's values: these two, and then each field at its corners.
enum Column { boost_column, share_column, first_corner_column };

struct Layout {
  const Shape& shape;
  ShockBand* band = nullptr;
  std::vector<Field> fields;

  explicit Layout(Run& run) : shape(run.discretization->grid().shape) {
    ShockCapturing* shock = run.discretization->shock_capturing();
    if (shock == nullptr) return;
    band = shock->band();
    fields = shock->lagged_fields();
  }

  [[nodiscard]] std::size_t columns() const {
    return first_corner_column + fields.size() * shape.corners();
  }

  /// Calls visit(place in the rows, place in the field).
  template <class Visit>
  void for_each_corner(std::size_t field, const Visit& visit) const {
    for (int element = 0; element < shape.elements; ++element) {
      const std::size_t first = element * columns() + first_corner_column + field * shape.corners();
      for (int corner = 0; corner < shape.corners(); ++corner)
        visit(first + corner, shape.tiled(element, shape.corners(), corner));
    }
  }
};

}  // namespace

std::vector<double> export_lagged(Run& run) {
  const Memo memo = Memo::from(run.progress.controls);
  if (memo.steps == 0.0 || memo.is_over != 0.0 || is_explicit(run.settings.solver.integrator))
    return {};
  const Layout layout(run);
  std::vector<double> rows(layout.shape.elements * layout.columns());
  const std::vector<double> boosts = to_host(run.boosts);
  for (int element = 0; element < layout.shape.elements; ++element) {
    rows[element * layout.columns() + boost_column] = boosts.empty() ? 1.0 : boosts[element];
    rows[element * layout.columns() + share_column] = layout.band ? layout.band->share() : 1.0;
  }
  for (std::size_t f = 0; f < layout.fields.size(); ++f) {
    const std::vector<double> values = to_host(layout.fields[f]);
    layout.for_each_corner(f, [&](std::size_t row, Offset place) { rows[row] = values[place]; });
  }
  return rows;
}

bool import_lagged(Run& run) {
  const std::vector<double>& rows = run.lagged;
  const Layout layout(run);
  MPI_Comm comm = run.problem.comm;
  if (global_max(rows.size() == layout.shape.elements * layout.columns() ? 0.0 : 1.0, comm) > 0.0)
    return false;
  run.boosts = run.discretization->make_element_field("boosts");
  std::vector<double> boosts(run.boosts.size(), 1.0);
  for (int element = 0; element < layout.shape.elements; ++element)
    boosts[element] = rows[element * layout.columns() + boost_column];
  upload(boosts, run.boosts);
  for (std::size_t f = 0; f < layout.fields.size(); ++f) {
    std::vector<double> values = to_host(layout.fields[f]);
    layout.for_each_corner(f, [&](std::size_t row, Offset place) { values[place] = rows[row]; });
    upload(values, layout.fields[f]);
  }
  if (layout.band) layout.band->resume(global_max(rows.empty() ? 0.0 : rows[share_column], comm));
  return true;
}

}  // namespace bowshock
