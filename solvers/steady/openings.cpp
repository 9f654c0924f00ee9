#include "solvers/steady/openings.hpp"

#include <map>
#include <set>

#include "core/collective.hpp"
#include "core/disjoint_sets.hpp"
#include "mesh/sides.hpp"
#include "physics/flow_state.hpp"

namespace bowshock {
namespace {

template <class Visit>
void for_each_boundary_side(const Mesh& mesh, const Visit& visit) {
  for (int element = 0; element < mesh.element_count(); ++element) {
    for (int side = 0; side < mesh.sides_per_element(); ++side) {
      if (mesh.boundary(element, side) >= 0) visit(mesh.boundary(element, side), element, side);
    }
  }
}

/// A boundary's values, times its area until they are divided by it.
struct Sums {
  enum Index { area, pressure, total_pressure, total_temperature, mach, count };
  std::vector<double> values = std::vector<double>(count);

  void add(double weight, const std::vector<double>& more) {
    for (int k = 0; k < count; ++k) values[k] += weight * more[k];
  }
  [[nodiscard]] double mean(Index k) const { return values[k] / values[area]; }
};

std::vector<double> values_at(const SpaceSettings& settings, const BoundarySettings& boundary,
                              const Point& at) {
  if (imposes_state(boundary.type)) {
    const Freestream state = state_at(boundary.state, at);
    return {1.0, state.pressure, total_pressure(settings.gas, state),
            total_temperature(settings.gas, state), flow_state(settings.gas, state).mach};
  }
  const auto given = [&](const std::string& key) {
    for (const Parameter<Expression>& each : boundary.type->numbers) {
      if (each.key != key) continue;
      const auto found = boundary.numbers.find(key);
      return found != boundary.numbers.end() ? found->second(at) : each.preset(settings)(at);
    }
    return 0.0;
  };
  return {1.0, given("pressure"), given("total_pressure"), given("total_temperature"), 0.0};
}

}  // namespace

Openings::Openings(const SpaceSettings& settings, const Mesh& mesh, MPI_Comm comm)
    : ends(settings.boundaries.size(), End::none) {
  const auto is_open = [](BoundaryType type) {
    return imposes_state(type) || is_reservoir(type) || is_outlet(type);
  };
  std::vector<Sums> sums(ends.size());
  for_each_boundary_side(mesh, [&](int b, int element, int side) {
    if (!is_open(settings.boundaries[b].type)) return;
    sums[b].add(side_area(mesh, element, side),
                values_at(settings, settings.boundaries[b], side_center(mesh, element, side)));
  });

  Sums in;
  Sums out;
  std::set<int> kinds;
  enum Kind { from_reservoir, supersonic, subsonic };
  for (std::size_t b = 0; b < ends.size(); ++b) {
    const BoundaryType type = settings.boundaries[b].type;
    if (!is_open(type)) continue;
    global_sum(sums[b].values, comm);
    if (sums[b].values[Sums::area] == 0.0) continue;
    const double mach = sums[b].mean(Sums::mach);
    ends[b] = is_reservoir(type) || mach > 0.0 ? End::inlet : End::outlet;
    (ends[b] == End::inlet ? in : out).add(1.0, sums[b].values);
    if (ends[b] == End::outlet) continue;
    const bool is_fast = mach > 1.0 && type != "far-field";
    kinds.insert(is_reservoir(type) ? from_reservoir : (is_fast ? supersonic : subsonic));
  }
  if (kinds.empty() || out.values[Sums::area] == 0.0) return;
  is_channel = kinds.size() == 1 && kinds.count(subsonic) == 0;
  reservoir.pressure = in.mean(Sums::total_pressure);
  reservoir.density =
      reservoir.pressure / (settings.gas.gas_constant * in.mean(Sums::total_temperature));
  if (kinds.count(supersonic) > 0) inlet_mach = in.mean(Sums::mach);
  back_pressure = out.mean(Sums::pressure);
}

bool has_enclosed_outlet(const SpaceSettings& settings, const Mesh& mesh, MPI_Comm comm) {
  // Each face is its kind and its vertices.
  constexpr std::size_t stride = 5;
  std::vector<GlobalIndex> own;
  for_each_boundary_side(mesh, [&](int b, int element, int side) {
    const BoundaryType type = settings.boundaries[b].type;
    if (!is_outlet(type) && !imposes_state(type)) return;
    own.push_back(is_outlet(type) ? 1 : 0);
    for (const GlobalIndex vertex : side_vertices(mesh, element, side)) own.push_back(vertex);
  });
  const RankShares shares(static_cast<std::ptrdiff_t>(own.size()), comm);
  std::vector<GlobalIndex> faces(shares.total());
  shares.gather(own.data(), faces.data(), MPI_INT64_T);

  const int count = static_cast<int>(faces.size() / stride);
  DisjointSets patches(count);
  std::map<GlobalIndex, int> first_face_at;
  for (int face = 0; face < count; ++face) {
    for (int c = 0; c < corners_per_side(mesh.dim); ++c)
      patches.join(face, first_face_at.emplace(faces[face * stride + 1 + c], face).first->second);
  }
  std::set<int> all;
  std::set<int> with_a_state;
  for (int face = 0; face < count; ++face) {
    all.insert(patches.root(face));
    if (faces[face * stride] == 0) with_a_state.insert(patches.root(face));
  }
  return all.size() > with_a_state.size();
}

}  // namespace bowshock
