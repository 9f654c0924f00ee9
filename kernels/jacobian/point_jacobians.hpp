#pragma once

#include "kernels/dispatch.hpp"
#include "kernels/jacobian/columns.hpp"
#include "kernels/point_fluxes.hpp"

namespace bowshock {

/// The derivatives of one vector of variables by another, column-major.
template <int Variables>
using SmallMatrix = Vector<float, Variables * Variables>;

/// The derivatives of one element's pointwise fluxes, scaled as its residual is. Here the lanes are
/// not elements but the inputs by which a flux is differentiated, several at a time.
///
/// Inputs come in groups of one for each variable: group 0 is the values, and the others are the
/// `Derivatives`, which only count where something diffuses.
template <class Equations>
class PointJacobians {
  using Map = DefaultMapping;
  using Real = Map::Real;
  using Scalar = Dual<Real>;
  static constexpr int lanes = Map::lanes;
  static constexpr int dim = Equations::dim;
  static constexpr int variables = Equations::variables;
  static constexpr int all_groups = 1 + dim;
  using Inputs = Vector<Vector<double, variables>, all_groups>;

 public:
  using Small = SmallMatrix<variables>;
  /// The output that follows the fluxes in each direction.
  static constexpr int source = dim;

  static constexpr Offset scratch_doubles(const Shape& shape) {
    const Offset smalls =
        shape.points() * (dim + 1) * all_groups + shape.face_points() * face_smalls;
    const Offset inputs = shape.points() + 2 * shape.face_points();
    return (inputs * sizeof(Inputs) + smalls * sizeof(Small)) / sizeof(double) + 1;
  }

  BOWSHOCK_INLINE PointJacobians(const Grid& grid, const Equations& equations,
                                 const Linearization& state, int element, double* scratch)
      : grid_(grid),
        equations_(equations),
        state_(state),
        element_(element),
        scale_(grid.residual_scales[element]),
        inputs_(reinterpret_cast<Inputs*>(scratch)),
        volume_(
            reinterpret_cast<Small*>(inputs_ + grid.shape.points() + 2 * grid.shape.face_points())),
        face_(volume_ + grid.shape.points() * (dim + 1) * all_groups) {
    for (int c = 0; c < (1 << dim) && state.speeds != nullptr; ++c) {
      near_shock_ = near_shock_ || state.speeds[corner_place(c)] > 0.0;
    }
    groups_ = equations.physics.viscous || near_shock_ ? all_groups : 1;
  }

  [[nodiscard]] BOWSHOCK_INLINE bool diffuses() const { return groups_ > 1; }
  [[nodiscard]] BOWSHOCK_INLINE Small& volume(int point, int output, int group) const {
    return volume_[(point * (dim + 1) + output) * all_groups + group];
  }
  /// Of the outward flux, by our own inputs (`owner` 0) or the neighbour's (1). Face points and
  /// derivatives along the face are in the face's own coordinates.
  [[nodiscard]] BOWSHOCK_INLINE Small& face(int face_point, int owner, int group) const {
    return face_[face_point * face_smalls + owner * all_groups + group];
  }
  /// Of the common solution by our trace; between elements also by the neighbour's.
  [[nodiscard]] BOWSHOCK_INLINE Small& common_state(int face_point) const {
    return face_[face_point * face_smalls + 2 * all_groups];
  }
  [[nodiscard]] BOWSHOCK_INLINE const Vector<double, variables>& values(int point) const {
    return inputs_[point][0];
  }
  [[nodiscard]] BOWSHOCK_INLINE int slot(const SideRecord& side, int flank, int face_point) const {
    return grid_.slots[tiled(side.face, 2 * grid_.shape.face_points(),
                             flank * grid_.shape.face_points() + face_point)];
  }

  BOWSHOCK_STAGE void differentiate_volume(const Team& team) const {
    const int points = grid_.shape.points();
    for_range(team, points, [&](int point) { gather_volume(point); });
    team.team_barrier();
    const int chunks = (groups_ * variables + lanes - 1) / lanes;
    Map::for_each(team, points * chunks, [&](int index, int lane) {
      differentiate_point(index / chunks, index % chunks * lanes, lane);
    });
    team.team_barrier();
  }

  BOWSHOCK_STAGE void differentiate_side(const Team& team, int side, bool by_neighbor) const {
    const SideRecord& record = grid_.side(element_, side);
    const int face_points = grid_.shape.face_points();
    for_range(team, 2 * face_points, [&](int index) { gather_face(record, index % 2, index / 2); });
    team.team_barrier();
    const int inputs = (by_neighbor ? 2 : 1) * groups_ * variables;
    const int chunks = (inputs + lanes - 1) / lanes;
    Map::for_each(team, face_points * chunks, [&](int index, int lane) {
      differentiate_face_point(record, index / chunks, index % chunks * lanes, inputs, lane);
    });
    team.team_barrier();
  }

 private:
  static constexpr int face_smalls = 2 * all_groups + 1;

  static constexpr Offset tiled(int item, int width, int index) {
    return (Offset{item / lanes} * width + index) * lanes + item % lanes;
  }
  [[nodiscard]] BOWSHOCK_INLINE Offset corner_place(int corner) const {
    return tiled(element_, 1 << dim, corner);
  }
  [[nodiscard]] BOWSHOCK_INLINE Inputs& face_inputs(int face_point, int flank) const {
    return inputs_[grid_.shape.points() + 2 * face_point + flank];
  }

  /// `values` as inputs `first`, `first + 1`, ..., where a lane follows the input `active`.
  static BOWSHOCK_INLINE Vector<Scalar, variables> seed(const Vector<double, variables>& values,
                                                        int first, const Real& active) {
    return tabulate<variables>([&](int v) {
      return Scalar(values[v], select(square(active - (first + v)) < 0.25, Real(1.0), Real(0.0)));
    });
  }

  /// Puts the derivatives of `outputs` into the small matrices target(group).
  template <class Target>
  static BOWSHOCK_INLINE void keep(const Vector<Scalar, variables>& outputs, const Real& factor,
                                   int first, int inputs, int lane, const Target& target) {
    BOWSHOCK_UNROLL
    for (int row = 0; row < variables; ++row) {
      Map::visit_lanes(factor * outputs[row].slope, lane, [&](int i, double slope) {
        const unsigned input = first + i;
        if (first + i >= inputs) return;
        target(input / variables)[input % variables * variables + row] = static_cast<float>(slope);
      });
    }
  }

  BOWSHOCK_INLINE void gather_volume(int point) const {
    const Shape& shape = grid_.shape;
    const LineOperators& line = *grid_.line;
    const int n = shape.n;
    const double* field = state_.field + tiled(element_, shape.element_unknowns(), 0);
    const auto at = [&](const double* from, int count) {
      return tabulate<variables>([&](int v) { return from[v * count * lanes]; });
    };
    inputs_[point][0] = at(field + point * lanes, shape.points());
    for (int d = 0, stride = 1; d < dim && diffuses(); ++d, stride *= n) {
      const int index = point / stride % n;
      const int face_point = point % stride + point / (stride * n) * stride;
      auto slope = zeros<double, variables>();
      for (int k = 0; k < n; ++k) {
        slope = slope + line.derivative[index * n + k] *
                            at(field + (point + (k - index) * stride) * lanes, shape.points());
      }
      for (int end = 0; end < 2; ++end) {
        const int entry = (2 * d + end) * shape.side_entries() + variables * shape.face_points();
        slope = slope + ((2 * end - 1) * line.correction[end][index]) *
                            at(state_.commons + tiled(element_, 2 * dim * shape.side_entries(),
                                                      entry + face_point),
                               shape.face_points());
      }
      inputs_[point][1 + d] = slope;
    }
  }

  BOWSHOCK_INLINE void gather_face(const SideRecord& side, int flank, int face_point) const {
    const int n = grid_.shape.n;
    const int stride = grid_.shape.face_points() * lanes;
    const auto at = [&](int point, int first) {
      const double* from = state_.traces + slot(side, flank, point) + first * stride;
      return tabulate<variables>([&](int v) { return from[v * stride]; });
    };
    Inputs& inputs = face_inputs(face_point, flank);
    inputs[0] = at(face_point, 0);
    if (!diffuses()) return;
    inputs[1] = at(face_point, variables);
    for (int t = 0, step = 1; t < dim - 1; ++t, step *= n) {
      const int index = face_point / step % n;
      auto slope = zeros<double, variables>();
      for (int k = 0; k < n; ++k) {
        slope = slope + grid_.line->uncorrected_derivative[index * n + k] *
                            at(face_point + (k - index) * step, 0);
      }
      inputs[2 + t] = slope;
    }
  }

  template <int Corners, class Place>
  BOWSHOCK_INLINE auto smoothing(const double* weights, const Place& place) const {
    return interpolate_smoothing<Scalar, Real, dim, Corners>(
        grid_, near_shock_, weights, [&](int c) { return state_.speeds[place(c)]; },
        [&](int k, int c) {
          return Real(grid_.corner_lengths[k * grid_.corner_count() + place(c)]);
        });
  }

  BOWSHOCK_INLINE void differentiate_point(int point, int first, int lane) const {
    const Real active = Map::lane_number(lane) + first;
    const GeometryPlace place = grid_.volume_places[element_ / lanes];
    const double* metrics =
        grid_.volume_metrics + place.start + point * place.point_stride + element_ % lanes;
    const auto seeded = [&](int group) {
      return seed(inputs_[point][group], group * variables, active);
    };
    const auto result = volume_flux(
        equations_, seeded(0), [&] { return tabulate<dim>([&](int d) { return seeded(1 + d); }); },
        [&](int component) { return Real(metrics[component * lanes]); },
        smoothing<1 << dim>(grid_.corner_weights + (point << dim),
                            [&](int c) { return corner_place(c); }));

    const bool has_source = dim == 2 && equations_.physics.axisymmetric;
    for (int output = 0; output < (has_source ? dim + 1 : dim); ++output) {
      keep(output == source ? result.source : result.fluxes[output], scale_, first,
           groups_ * variables, lane,
           [&](int group) -> Small& { return volume(point, output, group); });
    }
  }

  BOWSHOCK_INLINE void differentiate_face_point(const SideRecord& side, int point, int first,
                                                int inputs, int lane) const {
    constexpr int corners = 1 << (dim - 1);
    const Real active = Map::lane_number(lane) + first;
    const GeometryPlace place = grid_.face_places[side.face / lanes];
    const double* metrics =
        grid_.face_metrics + place.start + point * place.point_stride + side.face % lanes;
    const auto metric = [&](int component) { return Real(metrics[component * lanes]); };
    const auto seeded = [&](int flank, int group) {
      const int owner = flank == side.flank ? 0 : 1;
      return seed(face_inputs(point, flank)[group], (owner * groups_ + group) * variables, active);
    };
    const auto slopes = [&](int flank) {
      return tabulate<dim>([&](int d) { return seeded(flank, 1 + d); });
    };
    const auto here = smoothing<corners>(grid_.face_corner_weights + point * corners, [&](int c) {
      return grid_.corner_slots[tiled(side.face, corners, c)];
    });

    FaceFlux<Scalar, variables> result;
    if (side.is_boundary()) {
      const int face_points = grid_.shape.face_points();
      const auto imposed = tabulate<variables>([&](int v) {
        return Real(grid_.imposed[tiled(side.face - grid_.first_boundary_face,
                                        variables * face_points, v * face_points + point)]);
      });
      result = boundary_flux(equations_, grid_.penalty, grid_.boundary_kinds[side.boundary()],
                             seeded(0, 0), imposed, slopes, metric, here);

    } else {
      result = interior_flux(equations_, grid_.penalty, seeded(0, 0), seeded(1, 0), slopes, metric,
                             here);
    }
    if (diffuses() && first < variables) {
      keep(result.state, 1.0, first, variables, lane,
           [&](int) -> Small& { return common_state(point); });
    }
    const Real factor = (side.flank == 0 ? scale_ : -scale_) * metric(FaceComponent{dim}.area());
    keep(result.flux, factor, first, inputs, lane, [&](int group) -> Small& {
      return group < groups_ ? face(point, 0, group) : face(point, 1, group - groups_);
    });
  }

  const Grid& grid_;
  const Equations& equations_;
  const Linearization& state_;
  int element_;
  double scale_;
  bool near_shock_ = false;
  int groups_ = 1;
  Inputs* inputs_;
  Small* volume_;
  Small* face_;
};

}  // namespace bowshock
