#pragma once

#include "kernels/dispatch.hpp"
#include "kernels/jacobian/columns.hpp"
#include "kernels/point_fluxes.hpp"

namespace bowshock {

/// The derivatives of one vector of variables by another, column-major.
template <int Variables>
using SmallMatrix = Vector<float, Variables * Variables>;

/// The part of the fluxes that is linear in the gradient. Its values at unit gradients are its
/// derivatives, at a fraction of the cost of dual numbers. A source that reads it need not be so.
template <class Equations>
struct GradientTerms : Equations {
  /// As if very far from the axis, unless on it: v / r is no part of the gradient anywhere else.
  template <class State, class Gradient, class Real>
  [[nodiscard]] BOWSHOCK_INLINE auto diffusion(const State& state, const State& medium,
                                               const Gradient& gradient,
                                               const Real& inverse_radius) const {
    return Equations::diffusion(state, medium, gradient, Real(1e-30 * inverse_radius));
  }
  template <class State>
  static BOWSHOCK_INLINE double radial_momentum(const State& /*state*/) {
    return 0.0;
  }
  template <class State, class Real>
  [[nodiscard]] BOWSHOCK_INLINE auto convective_flux(
      const State& /*state*/, const Vector<Real, Equations::dim>& /*direction*/) const {
    return zeros<Real, Equations::variables>();
  }
  template <class State, class Real>
  [[nodiscard]] BOWSHOCK_INLINE auto common_flux(
      const State& /*left*/, const State& /*right*/,
      const Vector<Real, Equations::dim>& /*normal*/) const {
    return zeros<Real, Equations::variables>();
  }
  template <class State, class Values>
  static BOWSHOCK_INLINE Values diffusive_jump(const State& /*left*/, const State& /*mean*/,
                                               const State& /*right*/, const Values& /*jump*/) {
    return {};
  }
  template <class State, class Gradient, class Real>
  [[nodiscard]] BOWSHOCK_INLINE auto source(
      const State& /*state*/, const Gradient& /*gradient*/,
      [[maybe_unused]] const SourceInputs<Real, Real>& inputs) const {
    auto rates = zeros<Real, Equations::variables>();
    if constexpr (Equations::is_gas) {
      if (is_axisymmetric(*this)) rates[2] = -inputs.hoop_stress;
    }
    return rates;
  }
};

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
        shape.points() * (dim + 1) * all_groups + held_sides * shape.face_points() * face_smalls;
    const Offset inputs = shape.points() + held_sides * 2 * shape.face_points();
    // TraceChange may read a chunk past the last of them.
    const Offset bytes = inputs * sizeof(Inputs) + smalls * sizeof(Small) + sizeof(Chunk);
    return unit_row + bytes / sizeof(double) + 1;
  }

  BOWSHOCK_INLINE PointJacobians(const Grid& grid, const Equations& equations,
                                 const Linearization& state, int element, double* scratch)
      : grid_(grid),
        equations_(equations),
        state_(state),
        element_(element),
        scale_(grid.residual_scales[element]),
        units_(scratch),
        inputs_(reinterpret_cast<Inputs*>(scratch + unit_row)),
        face_inputs_(inputs_ + grid.shape.points()),
        volume_(reinterpret_cast<Small*>(face_inputs_ + held_sides * 2 * grid.shape.face_points())),
        face_(volume_ + grid.shape.points() * (dim + 1) * all_groups) {
    for (int c = 0; c < (1 << dim) && state.speeds != nullptr; ++c) {
      near_shock_ = near_shock_ || state.speeds[corner_place(c)] > 0.0;
    }
    groups_ = needs_gradient(equations) || near_shock_ ? all_groups : 1;
  }

  /// A GPU keeps all sides at once, and this one stands for side 0. A CPU's take turns in one
  /// place.
  [[nodiscard]] BOWSHOCK_INLINE PointJacobians on_side(int side) const {
    PointJacobians moved = *this;
    moved.face_inputs_ += side % held_sides * 2 * grid_.shape.face_points();
    moved.face_ += side % held_sides * grid_.shape.face_points() * face_smalls;
    return moved;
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
  [[nodiscard]] BOWSHOCK_INLINE Small& common_solution(int face_point) const {
    return face_[face_point * face_smalls + 2 * all_groups];
  }
  [[nodiscard]] BOWSHOCK_INLINE const Vector<double, variables>& values(int point) const {
    return inputs_[point][0];
  }
  [[nodiscard]] BOWSHOCK_INLINE int slot(const SideRecord& side, int flank, int face_point) const {
    return grid_.slots[tiled(side.face, 2 * grid_.shape.face_points(),
                             flank * grid_.shape.face_points() + face_point)];
  }
  /// The number that one flank's element gives to a point of the face.
  [[nodiscard]] BOWSHOCK_INLINE int number_in(const SideRecord& side, int flank,
                                              int face_point) const {
    return flank == 0 ? face_point : grid_.shape.face_point_of(slot(side, flank, face_point));
  }

  BOWSHOCK_STAGE void differentiate_volume(const Team& team) const {
    const int points = grid_.shape.points();
    for_range(team, unit_row, [&](int i) { units_[i] = i == most_inputs ? 1.0 : 0.0; });
    for_range(team, points, [&](int point) { gather_volume(point); });
    team.team_barrier();
    Map::for_each(team, points, [&](int point, int lane) { differentiate_point(point, lane); });
    team.team_barrier();
  }

  /// Only after `differentiate_volume`.
  BOWSHOCK_STAGE void differentiate_side(const Team& team, int side, bool by_neighbor) const {
    const SideRecord& record = grid_.side(element_, side);
    const int face_points = grid_.shape.face_points();
    const int owners = by_neighbor ? 2 : 1;
    for_range(team, 2 * face_points, [&](int index) { gather_face(record, index % 2, index / 2); });
    team.team_barrier();
    Map::for_each(team, face_points, [&](int point, int lane) {
      if (record.is_boundary()) {
        differentiate_on_boundary(record, point, lane);
      } else {
        differentiate_between(record, point, owners, lane);
      }
    });
    team.team_barrier();
    if (record.is_boundary() || !diffuses()) return;
    for_range(team, owners * face_points, [&](int index) {
      const int owner = index < face_points ? 0 : 1;
      chain_to_slopes(record, index - owner * face_points, owner);
    });
    team.team_barrier();
  }

 private:
  static constexpr int held_sides = maps_lanes_to_threads ? 2 * dim : 1;
  static constexpr int face_smalls = 2 * all_groups + 1 + dim;
  static constexpr int slope_inputs = dim * variables;
  static constexpr int most_inputs = 2 * slope_inputs;
  static constexpr int unit_row = 2 * most_inputs + lanes;

  static constexpr Offset tiled(int item, int width, int index) {
    check_index(index, width);
    return tiled_place(lanes, item, width, index);
  }
  [[nodiscard]] BOWSHOCK_INLINE Offset corner_place(int corner) const {
    return tiled(element_, 1 << dim, corner);
  }
  /// Of the outward flux between elements, by their mean gradient along `axis`.
  [[nodiscard]] BOWSHOCK_INLINE Small& by_gradient(int face_point, int axis) const {
    return (&common_solution(face_point))[1 + axis];
  }
  [[nodiscard]] BOWSHOCK_INLINE Inputs& face_inputs(int face_point, int flank) const {
    return face_inputs_[2 * face_point + flank];
  }

  /// The seeds of a group of inputs, for lanes that follow the inputs from `offset` after its
  /// first.
  [[nodiscard]] BOWSHOCK_INLINE Vector<Real, variables> units(int offset) const {
    return tabulate<variables>([&](int v) { return Map::load(units_ + most_inputs + offset - v); });
  }
  [[nodiscard]] BOWSHOCK_INLINE Vector<Scalar, variables> seed(
      const Vector<double, variables>& values, int offset) const {
    const Vector<Real, variables> slopes = units(offset);
    return tabulate<variables>([&](int v) { return Scalar(values[v], slopes[v]); });
  }
  static BOWSHOCK_INLINE Vector<Real, variables> slopes_of(const Vector<Scalar, variables>& duals) {
    return tabulate<variables>([&](int v) { return duals[v].slope; });
  }

  /// Stores each lane's derivatives as the column `input` of the matrices that start at
  /// target(input / Width), if that input is one of the first `inputs`.
  template <int Width, class Target>
  static BOWSHOCK_INLINE void keep(const Vector<Real, variables>& derivatives, int first,
                                   int inputs, int lane, const Target& target) {
    constexpr int held = maps_lanes_to_threads ? 1 : lanes;
    Vector<Vector<float, held>, variables> rows;
    BOWSHOCK_UNROLL
    for (int row = 0; row < variables; ++row) {
      Map::visit_lanes(derivatives[row], 0,
                       [&](int i, double value) { rows[row][i] = static_cast<float>(value); });
    }
    BOWSHOCK_UNROLL
    for (int i = 0; i < held; ++i) {
      if (first + lane + i >= inputs) return;
      const unsigned input = first + lane + i;
      float* column = reinterpret_cast<float*>(target(input / Width)) + input % Width * variables;
      BOWSHOCK_UNROLL
      for (int row = 0; row < variables; ++row) column[row] = rows[row][i];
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
    return interpolate_smoothing<double, double, dim, Corners>(
        grid_, near_shock_, weights, [&](int c) { return state_.speeds[place(c)]; },
        [&](int k, int c) { return grid_.corner_lengths[k * grid_.corner_count() + place(c)]; });
  }

  template <class To>
  static BOWSHOCK_INLINE Smoothing<To, Real, dim> widen(
      const Smoothing<double, double, dim>& plain) {
    return {plain.active, To(plain.speed), promote<Real>(plain.lengths), Real(plain.balance),
            Real(plain.band)};
  }

  BOWSHOCK_INLINE void differentiate_point(int point, int lane) const {
    const GeometryPlace place = grid_.volume_places[element_ / lanes];
    const double* metrics =
        grid_.volume_metrics + place.start + point * place.point_stride + element_ % lanes;
    const auto metric = [&](int component) { return Real(metrics[component * lanes]); };
    const auto here = smoothing<1 << dim>(grid_.corner_weights + (point << dim),
                                          [&](int c) { return corner_place(c); });
    const Inputs& given = inputs_[point];
    const int points = grid_.shape.points();
    const auto auxiliary = tabulate<auxiliary_count>([&](int k) {
      return Real(
          Equations::has_source && grid_.auxiliary != nullptr
              ? grid_.auxiliary[tiled(element_, auxiliary_count * points, k * points + point)]
              : 0.0);
    });
    const auto slopes_of_duals = [](const auto& duals) { return slopes_of(duals); };
    const auto keep_outputs = [&](const auto& result, const auto& derivatives, int group, int first,
                                  int inputs) {
      BOWSHOCK_UNROLL
      for (int output = 0; output <= source; ++output) {
        if (output == source && !has_source(equations_)) return;
        keep<most_inputs>(
            scale_ * derivatives(output == source ? result.source : result.fluxes[output % dim]),
            first, inputs, lane, [&](int) { return &volume(point, output, group); });
      }
    };

    for (int first = 0; first < variables; first += lanes) {
      const auto slopes = [&] {
        return tabulate<dim>([&](int d) { return promote<Scalar>(given[1 + d]); });
      };
      keep_outputs(volume_flux(equations_, seed(given[0], first + lane), slopes, auxiliary, metric,
                               widen<Scalar>(here)),
                   slopes_of_duals, 0, first, variables);
    }
    for (int first = 0; first < slope_inputs && diffuses(); first += lanes) {
      if constexpr (Equations::source_reads_gradient) {
        const auto slopes = [&] {
          return tabulate<dim>(
              [&](int d) { return seed(given[1 + d], first + lane - d * variables); });
        };
        keep_outputs(volume_flux(equations_, promote<Scalar>(given[0]), slopes, auxiliary, metric,
                                 widen<Scalar>(here)),
                     slopes_of_duals, 1, first, slope_inputs);
      } else {
        const auto slopes = [&] {
          return tabulate<dim>([&](int d) { return units(first + lane - d * variables); });
        };
        keep_outputs(
            volume_flux(GradientTerms<Equations>{equations_}, promote<Real>(given[0]), slopes,
                        auxiliary, metric, widen<Real>(here)),
            [](const auto& values) { return values; }, 1, first, slope_inputs);
      }
    }
  }

  [[nodiscard]] BOWSHOCK_INLINE const double* face_metrics(const SideRecord& side,
                                                           int point) const {
    const GeometryPlace place = grid_.face_places[side.face / lanes];
    return grid_.face_metrics + place.start + point * place.point_stride + side.face % lanes;
  }

  /// One flank's half of the mean gradient.
  template <class Values>
  BOWSHOCK_INLINE void add_half_gradient(const SideRecord& side, int point, int flank,
                                         const Vector<Values, dim>& slopes,
                                         Vector<Values, dim>& gradient) const {
    const double* metrics = face_metrics(side, point);
    const auto metric = [&](int component) { return metrics[component * lanes]; };
    add_flank_gradient(gradient, slopes, flank, 0.5, unit_normal<dim>(metric), metric);
  }

  /// What the flux needs at one point of a side, but for its inputs.
  struct FacePoint {
    const double* metrics;
    Smoothing<double, double, dim> smoothing;
    /// Turns the flux into the element's scaled outward one.
    double factor;

    BOWSHOCK_INLINE Real operator()(int component) const { return metrics[component * lanes]; }
  };

  [[nodiscard]] BOWSHOCK_INLINE FacePoint face_point(const SideRecord& side, int point) const {
    constexpr int corners = 1 << (dim - 1);
    const double* metrics = face_metrics(side, point);
    return {
        metrics,
        smoothing<corners>(grid_.face_corner_weights + point * corners,
                           [&](int c) { return grid_.corner_slots[tiled(side.face, corners, c)]; }),
        (side.flank == 0 ? scale_ : -scale_) * metrics[FaceComponent{dim}.area() * lanes]};
  }

  BOWSHOCK_INLINE void keep_common_solution(const FaceFlux<Scalar, variables>& result, int point,
                                            int first, int lane) const {
    if (!diffuses() || first >= variables) return;
    keep<variables>(slopes_of(result.state), first, variables, lane,
                    [&](int) { return &common_solution(point); });
  }

  BOWSHOCK_INLINE void differentiate_on_boundary(const SideRecord& side, int point,
                                                 int lane) const {
    const FacePoint here = face_point(side, point);
    const int face_points = grid_.shape.face_points();
    const auto imposed = [&](int slot) {
      return Real(grid_.imposed[tiled(side.face - grid_.first_boundary_face,
                                      ImposedSlots::count(Equations::carried) * face_points,
                                      slot * face_points + point)]);
    };
    for (int first = 0; first < groups_ * variables; first += lanes) {
      const auto seeded = [&](int group) {
        return seed(face_inputs(point, 0)[group], first + lane - group * variables);
      };
      const auto result = boundary_flux(
          equations_, grid_.boundary_rules[(side.face - grid_.first_boundary_face) / lanes],
          seeded(0), imposed,
          [&](int) { return tabulate<dim>([&](int d) { return seeded(1 + d); }); }, here,
          widen<Scalar>(here.smoothing));
      keep_common_solution(result, point, first, lane);
      keep<most_inputs>(here.factor * slopes_of(result.flux), first, groups_ * variables, lane,
                        [&](int) { return &face(point, 0, 0); });
    }
  }

  /// By our own inputs, and with two `owners` by the neighbour's too.
  BOWSHOCK_INLINE void differentiate_between(const SideRecord& side, int point, int owners,
                                             int lane) const {
    const FacePoint here = face_point(side, point);
    MeanGradient<Derivatives<Equations, double>> given{};
    BOWSHOCK_UNROLL
    for (int flank = 0; flank < 2; ++flank) {
      const auto slope = [&](int d) { return face_inputs(point, flank)[1 + d]; };
      if (diffuses()) add_half_gradient(side, point, flank, tabulate<dim>(slope), given.gradient);
    }
    for (int first = 0; first < owners * variables; first += lanes) {
      const auto seeded = [&](int flank) {
        return seed(face_inputs(point, flank)[0], first + lane - (flank ^ side.flank) * variables);
      };
      const auto result = interior_flux(equations_, seeded(0), seeded(1), given, here,
                                        widen<Scalar>(here.smoothing));
      keep_common_solution(result, point, first, lane);
      keep<variables>(here.factor * slopes_of(result.flux), first, owners * variables, lane,
                      [&](int owner) { return &face(point, owner, 0); });
    }

    const auto mean = promote<Real>(0.5 * (face_inputs(point, 0)[0] + face_inputs(point, 1)[0]));
    for (int first = 0; first < slope_inputs && diffuses(); first += lanes) {
      const MeanGradient<Derivatives<Equations, Real>> unit{
          tabulate<dim>([&](int axis) { return units(first + lane - axis * variables); })};
      const auto result = interior_flux(GradientTerms<Equations>{equations_}, mean, mean, unit,
                                        here, widen<Real>(here.smoothing));
      keep<most_inputs>(here.factor * result.flux, first, slope_inputs, lane,
                        [&](int) { return &by_gradient(point, 0); });
    }
  }

  /// From the derivatives by the mean gradient to those by one owner's slopes.
  BOWSHOCK_INLINE void chain_to_slopes(const SideRecord& side, int point, int owner) const {
    BOWSHOCK_UNROLL
    for (int d = 0; d < dim; ++d) {
      auto weights = zeros<double, dim>();
      add_half_gradient(side, point, side.flank ^ owner,
                        tabulate<dim>([&](int i) { return i == d ? 1.0 : 0.0; }), weights);
      // A GPU's matrices lie far away, so it adds up in registers.
      Small near;
      Small& sum = maps_lanes_to_threads ? near : face(point, owner, 1 + d);
      sum = {};
      for (int axis = 0; axis < dim; ++axis) {
        add_floats<variables * variables>(sum.entries, static_cast<float>(weights[axis]),
                                          by_gradient(point, axis).entries);
      }
      if constexpr (maps_lanes_to_threads) face(point, owner, 1 + d) = sum;
    }
  }

  const Grid& grid_;
  const Equations& equations_;
  const Linearization& state_;
  int element_;
  double scale_;
  bool near_shock_ = false;
  int groups_ = 1;
  /// Zeros round a single one, from which the lanes read their seeds.
  double* units_;
  Inputs* inputs_;
  Inputs* face_inputs_;
  Small* volume_;
  Small* face_;
};

}  // namespace bowshock
