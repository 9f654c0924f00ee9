#include "solvers/fitting/shock_equation.hpp"

#include "core/basis/polynomials.hpp"
#include "core/collective.hpp"
#include "solvers/fitting/thin_layer.hpp"
#include "solvers/fitting/tuning.hpp"
#include "solvers/space/loads.hpp"

namespace bowshock {
namespace {

constexpr int block = 1 + ThinLayer::means;

std::vector<BlockPlace> places_of(const SurfaceField& field, int faces) {
  std::vector<BlockPlace> places;
  for (int face = 0; face < faces; ++face) {
    for (int row = 0; row < field.per_face(); ++row) {
      for (int column = 0; column < field.per_face(); ++column)
        places.push_back({field.unknown(face, row), field.unknown(face, column)});
    }
  }
  return places;
}

/// The entry of a matrix's tensor product along a face.
double along_face(const Matrix& first, const Matrix& second, int dim, int row, int column) {
  return first(row % first.rows, column % first.columns) *
         (dim == 3 ? second(row / first.rows, column / first.columns) : 1.0);
}

}  // namespace

ShockEquation::ShockEquation(Run& run)
    : run_(run),
      jump_(run.settings.gas, run.settings.freestream),
      field_(run.layers->surface(),
             std::clamp(run.discretization->order(), 1, run.problem.part.mesh.degree)),
      factors_(field_.size(), block,
               places_of(field_, static_cast<int>(run.layers->surface().faces.size()))) {
  const std::vector<double> points = run.discretization->space().line.flux_coordinates();
  const std::vector<double> nodes = make_points(PointSet::equidistant, field_.degree() + 1);
  values_ = interpolation_matrix(nodes, points);
  slopes_ = derivative_matrix(nodes, points);
  from_lines_ = interpolation_matrix(
      make_points(PointSet::equidistant, run.problem.part.mesh.degree + 1), points);
}

double ShockEquation::measure() {
  Discretization& discretization = *run_.discretization;
  const LayeredMesh& layers = *run_.layers;
  residuals_.assign(field_.size(), 0.0);
  areas_ = residuals_;
  stiffness_.assign(
      layers.surface().faces.size() * field_.per_face() * field_.per_face() * block * block, 0.0);
  inertia_.assign(stiffness_.size() / (block * block), 0.0);

  const std::vector<SurfacePoint> points =
      surface_points(discretization, run_.state, layers.boundary());
  const FaceList& list = discretization.space().faces;
  const FaceRange& range = list.boundaries[layers.boundary()];
  const int count = discretization.grid().shape.face_points();
  const std::vector<LayeredMesh::OwnFace>& own = layers.own_faces();
  for (int f = 0; f < range.count; ++f) {
    const auto face =
        std::partition_point(own.begin(), own.end(), [&](const LayeredMesh::OwnFace& each) {
          return each.element < list.faces[range.first + f].element;
        });
    for (int p = 0; p < count; ++p)
      add_point(face->face, p, discretization.boundaries().metric(range.first + f, p),
                points[f * count + p]);
  }
  for (std::vector<double>* sums : {&residuals_, &areas_, &stiffness_, &inertia_})
    global_sum(*sums, run_.problem.comm);
  double squares = 0.0;
  for (int i = 0; i < field_.size(); ++i) squares += square(residuals_[i] / areas_[i]);
  return std::sqrt(squares / field_.size());
}

void ShockEquation::add_point(int face, int point, const FaceMetric& metric,
                              const SurfacePoint& flow) {
  const OuterSurface& surface = run_.layers->surface();
  const int dim = surface.dim;
  Point line{};
  for (int node = 0; node < surface.nodes_per_face(); ++node) {
    const int index = face * surface.nodes_per_face() + node;
    line =
        line + (along_face(from_lines_, from_lines_, dim, point, node) * surface.lengths[index]) *
                   surface.directions[index];
  }
  const Freestream& stream = jump_.ahead();
  const double excess = (stream.density * dot(stream.velocity, metric.normal) - flow.mass_flux) /
                        (stream.density * norm(stream.velocity));
  const ThinLayer layer(run_.settings.gas, jump_, metric, line, dim, field_.degree());

  const int count = field_.per_face();
  std::vector<double> values(count);
  std::vector<Point> slopes(count);
  for (int i = 0; i < count; ++i) {
    values[i] = along_face(values_, values_, dim, point, i);
    slopes[i] = along_face(slopes_, values_, dim, point, i) * layer.axes[0];
    if (dim == 3)
      slopes[i] = slopes[i] + along_face(values_, slopes_, dim, point, i) * layer.axes[1];
  }
  for (int i = 0; i < count; ++i) {
    const double test = flow.area * (values[i] + layer.upwinding * dot(layer.velocity, slopes[i]));
    residuals_[field_.unknown(face, i)] += test * excess;
    areas_[field_.unknown(face, i)] += flow.area / count;
    for (int j = 0; j < count; ++j) {
      const std::size_t place = (std::size_t(face) * count + i) * count + j;
      // Column-major, with the bulge first and then its means.
      double* entries = &stiffness_[place * block * block];
      inertia_[place] += layer.gain * test * values[j] * layer.step_rate;
      entries[0] += layer.gain * test * (layer.decay * values[j] + dot(layer.velocity, slopes[j]));
      for (std::ptrdiff_t mean = 1; mean < block; ++mean) {
        const double reach = layer.reaches[mean - 1];
        const double answer = layer.gain * test * values[j] * layer.sound / reach;
        const double weight = flow.area / layer.depth;
        entries[0] += answer;
        entries[mean * block] -= answer;
        entries[mean] -= weight * values[i] * values[j];
        entries[mean * block + mean] +=
            weight * (values[i] * values[j] + reach * reach * dot(slopes[i], slopes[j]));
      }
    }
  }
}

std::vector<double> ShockEquation::correction(double cfl) {
  const int count = field_.per_face();
  // Rows of one size suit single precision, whatever the units.
  const double length = run_.layers->surface().lengths[0];
  // The gas moves with the mesh, so a shock that outran it would never learn that it had arrived.
  const double slowness = (1.0 + FitTuning::lagging_cfl / cfl) / cfl;
  std::vector<float> entries;
  for (std::size_t place = 0; place < inertia_.size(); ++place) {
    const int row = field_.unknown(static_cast<int>(place / count / count),
                                   static_cast<int>(place / count % count));
    for (int k = 0; k < block * block; ++k) {
      const double entry =
          stiffness_[place * block * block + k] + (k == 0 ? inertia_[place] * slowness : 0.0);
      entries.push_back(static_cast<float>(entry * length / areas_[row]));
    }
  }
  std::vector<double> change(field_.size(), 0.0);
  if (!factors_.factorize(entries.data())) return change;
  std::vector<double> unknowns(change.size() * block, 0.0);
  for (std::size_t i = 0; i < change.size(); ++i) unknowns[i * block] = -residuals_[i] / areas_[i];
  factors_.solve(unknowns.data());
  for (std::size_t i = 0; i < change.size(); ++i) change[i] = length * unknowns[i * block];
  return change;
}

}  // namespace bowshock
