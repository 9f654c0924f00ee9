#include "kernels/jacobian/coarse.hpp"

#include "kernels/jacobian/stored_columns.hpp"
#include "kernels/this_model.hpp"
#include "kernels/tiled_array.hpp"

namespace bowshock::coarse_kernels {
namespace {

using Map = DefaultMapping;
constexpr int lanes = Map::lanes;

template <int Variables>
struct Restriction {
  int points;
  CoarseModes modes;
  const double* field;
  double* moments;

  BOWSHOCK_KERNEL void operator()(const Team& team, int tile, double* /*scratch*/) const {
    Map::for_each(team, modes.count, [&](int mode, int lane) {
      const Offset row = Offset{tile} * modes.count + mode;
      const double* from = field + Offset{tile} * Variables * points * lanes + lane;
      auto sums = zeros<Map::Real, Variables>();
      for (int p = 0; p < points; ++p) {
        const Map::Real weight =
            modes.point_weights[p] * Map::load(modes.values + (row * points + p) * lanes + lane);
        sums = sums + weight * tabulate<Variables>([&](int v) {
                        return Map::load(from + (v * points + p) * lanes);
                      });
      }
      const Map::Real weight = Map::load(modes.element_weights + Offset{tile} * lanes + lane);
      for (int v = 0; v < Variables; ++v)
        Map::store(moments + (row * Variables + v) * lanes + lane, weight * sums[v]);
    });
  }
};

template <class Equations>
struct Prolongation {
  static constexpr int variables = Equations::variables;

  Equations equations;
  CoarseModes modes;
  const double* amplitudes;
  TiledArray<Map, variables> state;
  TiledArray<Map, variables, double> field;

  BOWSHOCK_KERNEL void operator()(const Team& team, int tile, double* gathered) const {
    Map::for_each(team, modes.count * variables, [&](int i, int lane) {
      const Map::Places patches(modes.first_unknowns + Offset{tile} * lanes + lane);
      Map::store(gathered + i * lanes + lane, patches.gather(amplitudes + i));
    });
    team.team_barrier();
    const int points = field.points;
    Map::for_each(team, points, [&](int point, int lane) {
      auto sums = zeros<Map::Real, variables>();
      for (int mode = 0; mode < modes.count; ++mode) {
        const Offset row = Offset{tile} * modes.count + mode;
        sums = sums + Map::load(modes.values + (row * points + point) * lanes + lane) *
                          tabulate<variables>([&](int v) {
                            return Map::load(gathered + (mode * variables + v) * lanes + lane);
                          });
      }
      field.store(tile, point, lane,
                  equations.from_trace(equations.state(state.load(tile, point, lane)), sums));
    });
  }
};

template <int Variables, class Stored>
struct Projection {
  Shape shape;
  CoarseModes modes;
  BlockBatch batch;
  ModeResponses responses;
  StoredColumns<Stored> stored;
  float* projected;

  [[nodiscard]] constexpr int response_size() const {
    return padded(Variables * shape.element_unknowns());
  }

  BOWSHOCK_KERNEL void operator()(const Team& team, int element, double* scratch) const {
    const BlockShape blocks(shape);
    const int points = shape.points();
    const int size = modes.count * Variables;
    auto* response = reinterpret_cast<float*>(scratch);
    float* own = response + response_size();
    float* tests = own + modes.count * points;
    for_range(team, modes.count * points, [&](int i) {
      const double value = modes.values[shape.tiled(element, modes.count * points, i)];
      own[i] = static_cast<float>(value);
      tests[i] = static_cast<float>(value * modes.point_weights[i % points] *
                                    modes.element_weights[element]);
    });

    const float* matrices = batch.matrices_of(blocks, element);
    const int inputs = blocks.rank / Variables;
    const int first = responses.first_links[element];
    for (int link = first; link < responses.first_links[element + 1]; ++link) {
      for (int mode = 0; mode < modes.count; ++mode) {
        for_chunks(team, response_size(), [&](int i) { store_chunk(response + i, Chunk{}); });
        team.team_barrier();
        // One input's columns follow each other, so they add up as one long column.
        const auto respond = [&](int column, int count, const float* trials) {
          add_product(team, Variables * blocks.size, count, matrices + Offset{column} * blocks.size,
                      trials + mode * count, response);
        };
        if (link == first) respond(0, points, own);
        for (int side = 0; side < shape.sides(); ++side) {
          const Offset place = Offset{element} * shape.sides() + side;
          if (responses.side_links[place] != link) continue;
          respond(batch.pattern.coupling_column(blocks, element, side), inputs,
                  modes.neighbor_traces + place * modes.count * inputs);
        }
        team.team_barrier();
        const Offset column = Offset{link} * size + mode * Variables;
        test(team, tests, response, projected + column * size);
        for_range(team, Variables,
                  [&](int v) { stored.set(column + v, response + v * blocks.size); });
        team.team_barrier();
      }
    }
  }

  /// The columns of one mode, from its response in each variable.
  BOWSHOCK_INLINE void test(const Team& team, const float* tests, const float* response,
                            float* columns) const {
    const int points = shape.points();
    for_range(team, Variables * modes.count, [&](int i) {
      const float* weights = tests + i % modes.count * points;
      const float* from = response + i / modes.count * points * Variables;
      auto sums = zeros<float, Variables>();
      for (int p = 0; p < points; ++p, from += Variables)
        sums = sums + weights[p] * tabulate<Variables>([&](int v) { return from[v]; });
      for (int v = 0; v < Variables; ++v) columns[i * Variables + v] = sums[v];
    });
  }
};

template <int Variables, class Stored>
struct Subtraction {
  int points;
  /// Unknowns of a patch.
  int size;
  ModeResponses responses;
  StoredColumns<Stored> stored;
  const double* amplitudes;
  const double* right_side;
  double* remainder;

  BOWSHOCK_KERNEL void operator()(const Team& team, int element, double* scratch) const {
    auto* sum = reinterpret_cast<float*>(scratch);
    float* input = sum + padded(stored.stride());
    const int first = responses.first_links[element];
    const int links = responses.first_links[element + 1] - first;
    for (int link = 0; link < links; ++link) {
      const double* from = amplitudes + responses.first_unknowns[first + link];
      for_range(team, size, [&](int i) { input[link * size + i] = static_cast<float>(from[i]); });
    }
    for_chunks(team, stored.stride(), [&](int i) { store_chunk(sum + i, Chunk{}); });
    team.team_barrier();
    stored.add_times(team, Offset{first} * size, links * size, input, sum);
    team.team_barrier();
    const Offset start = tiled_place(lanes, element, stored.rows);
    for_range(team, points, [&](int p) {
      for (int v = 0; v < Variables; ++v) {
        const Offset place = start + (v * points + p) * lanes;
        remainder[place] = right_side[place] - sum[p * Variables + v];
      }
    });
  }
};

void launch_restriction(const Grid& grid, const CoarseModes& modes, const double* field,
                        double* moments) {
  with_variables<this_model::Equations>(grid, [&](auto variables) {
    launch_teams(
        "bowshock::coarse::restrict", {0, grid.shape.tiles()}, 0, modes.count * lanes,
        Restriction<decltype(variables)::value>{grid.shape.points(), modes, field, moments});
  });
}

void launch_prolongation(const Grid& grid, const CoarseModes& modes, const double* amplitudes,
                         const double* state, double* field) {
  const int points = grid.shape.points();
  with_equations<this_model::Equations>(grid, [&](auto equations) {
    using Kernel = Prolongation<decltype(equations)>;
    const auto array = [&](auto* entries) {
      return at_points<Map, Kernel::variables>(grid.shape, entries);
    };
    launch_teams("bowshock::coarse::prolong", {0, grid.shape.tiles()},
                 modes.count * grid.shape.variables * lanes, points * lanes,
                 Kernel{equations, modes, amplitudes, array(state), array(field)});
  });
}

void launch_projection(const Grid& grid, const CoarseModes& modes, const BlockBatch& batch,
                       const ModeResponses& responses, float* projected) {
  with_variables<this_model::Equations>(grid, [&](auto variables) {
    with_storage(responses.columns, [&](auto stored) {
      using Kernel = Projection<decltype(variables)::value, typename decltype(stored)::Entry>;
      const Kernel kernel{grid.shape, modes, batch, responses, stored, projected};
      launch_teams("bowshock::coarse::project", batch.elements,
                   kernel.response_size() / 2 + 1 + modes.count * grid.shape.points(),
                   kernel.response_size(), kernel);
    });
  });
}

void launch_subtraction(const Grid& grid, const CoarseModes& modes, const ModeResponses& responses,
                        const double* amplitudes, const double* right_side, double* remainder) {
  const Shape& shape = grid.shape;
  const int size = modes.count * shape.variables;
  with_variables<this_model::Equations>(grid, [&](auto variables) {
    with_storage(responses.columns, [&](auto stored) {
      using Kernel = Subtraction<decltype(variables)::value, typename decltype(stored)::Entry>;
      const int floats = padded(stored.stride()) + (shape.sides() + 1) * size;
      launch_teams(
          "bowshock::coarse::subtract", {0, shape.elements}, floats / 2 + 1, stored.stride(),
          Kernel{shape.points(), size, responses, stored, amplitudes, right_side, remainder});
    });
  });
}

[[maybe_unused]] const bool is_added =
    restrict_to_modes.add(this_model::model, launch_restriction) &&
    prolong_modes.add(this_model::model, launch_prolongation) &&
    project_blocks.add(this_model::model, launch_projection) &&
    subtract_responses.add(this_model::model, launch_subtraction);

}  // namespace
}  // namespace bowshock::coarse_kernels
