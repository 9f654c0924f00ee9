#include "io/report/picture.hpp"

#include <algorithm>
#include <cmath>

#include "core/analysis/sampler.hpp"
#include "core/basis/polynomials.hpp"
#include "core/collective.hpp"
#include "core/host_threads.hpp"
#include "mesh/sides.hpp"
#include "physics/flow_state.hpp"

namespace bowshock {
namespace {

constexpr int max_width = 1000;
constexpr int max_height = 700;

/// In pixels from the picture's top left corner.
struct Vertex {
  double x = 0.0;
  double y = 0.0;
  /// The signed distance from the picture's plane.
  double depth = 0.0;
  /// Of each layer. The mesh's is the element's number.
  std::array<double, 4> values{};
};

Vertex between(const Vertex& a, const Vertex& b, double share) {
  Vertex vertex{a.x + share * (b.x - a.x), a.y + share * (b.y - a.y), 0.0, a.values};
  for (std::size_t v = 0; v < a.values.size(); ++v)
    vertex.values[v] += share * (b.values[v] - a.values[v]);
  return vertex;
}

BoundingBox wall_box(const Mesh& mesh, const Settings& settings, MPI_Comm comm) {
  BoundingBox box;
  for (int element = 0; element < mesh.element_count(); ++element) {
    for (int side = 0; side < mesh.sides_per_element(); ++side) {
      const int boundary = mesh.boundary(element, side);
      if (boundary == Mesh::no_boundary || !is_wall(settings.boundaries[boundary].type)) continue;
      for (int corner = 0; corner < corners_per_side(mesh.dim); ++corner) {
        box.include(corner_position(mesh, element, side_point(side, corner, 2)));
      }
    }
  }
  box.merge(comm);
  return box;
}

/// The plane holds the stream, and is not the thin way through an extruded mesh.
int viewing_direction(const Point& extent, const Point& velocity, int up) {
  if (up == 2) return 1;
  const int along_stream = std::abs(velocity[2]) > 0.7 * norm(velocity) ? 2 : 0;
  const int usual = 2 - along_stream;
  return extent[1] < 0.5 * extent[usual] || along_stream == 2 ? 1 : usual;
}

Picture frame(const Mesh& mesh, const Case& setup, MPI_Comm comm) {
  const Settings& settings = setup.settings;
  const BoundingBox domain = mesh_box(mesh, comm);
  BoundingBox subject = wall_box(mesh, settings, comm);
  if (subject.is_empty()) subject = domain;

  Picture picture;
  const int normal =
      viewing_direction(domain.extent(), settings.freestream.velocity, setup.reference.up);
  if (normal == 1) picture.vertical = 2;
  const Point size = subject.extent();
  const double margin = 1.5 * std::max(size[picture.horizontal], size[picture.vertical]);
  for (int d = 0; d < 3; ++d) {
    picture.window.lower[d] = std::max(domain.lower[d], subject.lower[d] - margin);
    picture.window.upper[d] = std::min(domain.upper[d], subject.upper[d] + margin);
  }
  // Bodies are usually modelled about the coordinate planes, and halved along them. The cut lies
  // a hair off the plane, where it would run through the mesh's own faces.
  const double hair = 1e-6 * size[normal];
  const bool holds_origin = subject.lower[normal] <= hair && subject.upper[normal] >= -hair;
  const double cut = holds_origin ? 0.0 : subject.lower[normal] + 0.5 * size[normal];
  picture.window.lower[normal] = picture.window.upper[normal] =
      cut + (cut + 2 * hair < domain.upper[normal] ? 2 : -2) * hair;

  const Point extent = picture.window.extent();
  const double per_metre =
      std::min(max_width / extent[picture.horizontal], max_height / extent[picture.vertical]);
  const auto pixels = [&](int direction) {
    return static_cast<int>(std::max(40.0, std::round(per_metre * extent[direction])));
  };
  picture.width = pixels(picture.horizontal);
  picture.height = pixels(picture.vertical);
  return picture;
}

Vertex project(const Picture& picture, const Point& position) {
  const Point offset = position - picture.window.lower;
  const Point extent = picture.window.extent();
  return {picture.width * offset[picture.horizontal] / extent[picture.horizontal],
          picture.height * (1.0 - offset[picture.vertical] / extent[picture.vertical]),
          offset[3 - picture.horizontal - picture.vertical]};
}

/// Paints the convex hull of `corners`: along each row of pixels, the hull reaches as far as the
/// lines between corners do, and the value goes linearly from one end to the other.
void paint(Picture& picture, const std::vector<Vertex>& corners) {
  double top = picture.height;
  double bottom = 0.0;
  for (const Vertex& corner : corners) {
    top = std::min(top, corner.y);
    bottom = std::max(bottom, corner.y);
  }
  const auto first_pixel_after = [](double edge, int count) {
    return static_cast<int>(std::ceil(std::clamp<double>(edge - 0.5, 0, count)));
  };
  const int last_row = first_pixel_after(bottom, picture.height);
  for (int row = first_pixel_after(top, picture.height); row < last_row; ++row) {
    const double y = row + 0.5;
    Vertex left{HUGE_VAL};
    Vertex right{-HUGE_VAL};
    for (const Vertex& a : corners) {
      for (const Vertex& b : corners) {
        if (a.y > y || b.y <= y) continue;
        const Vertex crossing = between(a, b, (y - a.y) / (b.y - a.y));
        if (crossing.x < left.x) left = crossing;
        if (crossing.x > right.x) right = crossing;
      }
    }
    // Half a pixel more closes the cracks between elements that are cut up differently.
    const int last = first_pixel_after(right.x + 0.5, picture.width);
    for (int column = first_pixel_after(left.x - 0.5, picture.width); column < last; ++column) {
      const Vertex at = between(
          left, right,
          (std::clamp(column + 0.5, left.x, right.x) - left.x) / std::max(right.x - left.x, 1.0));
      for (std::size_t v = 0; v < picture.layers.size(); ++v)
        picture.layers[v].pixels[std::size_t(row) * picture.width + column] =
            static_cast<float>(at.values[v]);
    }
  }
}

/// Where the edges of a hexahedron pass through the picture's plane.
std::vector<Vertex> cut(const std::vector<Vertex>& corners) {
  std::vector<Vertex> crossings;
  for (int corner = 0; corner < 8; ++corner) {
    for (const int bit : {1, 2, 4}) {
      const Vertex& a = corners[corner];
      const Vertex& b = corners[corner | bit];
      if ((a.depth < 0.0) == (b.depth < 0.0)) continue;
      crossings.push_back(between(a, b, a.depth / (a.depth - b.depth)));
    }
  }
  return crossings;
}

using Hulls = std::vector<std::vector<Vertex>>;

/// What is seen of the small cells of an element's grid of n points in each direction.
Hulls hulls_in(const std::vector<Vertex>& grid, int n, int dim) {
  Hulls hulls;
  std::vector<Vertex> corners(std::size_t{1} << dim);
  for (int cell = 0; cell < power(n - 1, dim); ++cell) {
    const auto [i, j, k] = split_index(cell, n - 1);
    for (int corner = 0; corner < 1 << dim; ++corner) {
      const auto [di, dj, dk] = split_index(corner, 2);
      corners[corner] = grid[i + di + n * (j + dj + n * (k + dk))];
    }
    std::vector<Vertex> hull = dim == 2 ? corners : cut(corners);
    if (!hull.empty()) hulls.push_back(std::move(hull));
  }
  return hulls;
}

/// Enough points for the polynomial, or for cells of two pixels if those are fewer; none for an
/// element that is out of sight.
int points_to_draw(const Picture& picture, const Mesh& mesh, int element, int order) {
  const BoundingBox box = element_box(mesh, element);
  const Vertex low = project(picture, box.lower);
  const Vertex high = project(picture, box.upper);
  const double size = std::max(high.x - low.x, low.y - high.y);
  const double bulge = 0.1 * size;
  if (high.x < -bulge || low.x > picture.width + bulge || low.y < -bulge ||
      high.y > picture.height + bulge || (mesh.dim == 3 && (low.depth > 0 || high.depth < 0))) {
    return 0;
  }
  return 2 + static_cast<int>(
                 std::min({size / 2, 3.0 * order + std::sqrt(size), mesh.dim == 2 ? 60.0 : 20.0}));
}

/// Turns the elements' numbers into the lines between them.
void trace_edges(std::vector<float>& pixels, std::size_t width) {
  for (std::size_t p = 0; p < pixels.size(); ++p) {
    if (pixels[p] == Picture::blank) continue;
    const bool differs = ((p + 1) % width > 0 && pixels[p + 1] != pixels[p]) ||
                         (p + width < pixels.size() && pixels[p + width] != pixels[p]);
    pixels[p] = differs ? 1.0F : 0.0F;
  }
}

}  // namespace

Picture take_picture(const Mesh& mesh, const Solution& solution, const Case& setup, MPI_Comm comm) {
  const Settings& settings = setup.settings;
  Picture picture = frame(mesh, setup, comm);
  const bool is_gas = solution.variables > 1;
  const bool shows_mach = norm(settings.freestream.velocity) > 0.0;
  picture.layers = {{"The scalar"}};
  if (is_gas)
    picture.layers = {
        {shows_mach ? "Mach number" : "Density, kg/m³"}, {"Pressure, Pa"}, {"Temperature, K"}};
  picture.layers.push_back({"Mesh", {}, true});
  for (Picture::Layer& layer : picture.layers)
    layer.pixels.assign(std::size_t(picture.width) * picture.height, Picture::blank);

  const ElementValues polynomials(solution, mesh.dim, settings.gas);
  const int ranks = size_of(comm);
  const int rank = rank_of(comm);
  const auto hulls_of = [&](int element) {
    const int n = points_to_draw(picture, mesh, element, solution.order);
    if (n == 0) return Hulls();
    // A float holds 24 bits of it.
    const auto number = double(mix_bits(std::uint64_t(element) * ranks + rank) >> 40U);
    std::vector<Vertex> grid;
    const Sampler sampler(mesh, solution, make_points(PointSet::equidistant, n));
    for (const auto& [map, sampled] : sampler(element)) {
      const Values values = polynomials.positive(element, sampled);
      Vertex& vertex = grid.emplace_back(project(picture, map.position));
      vertex.values = {values[0], number};
      if (!is_gas) continue;
      const FlowState gas = flow_state(settings.gas, values);
      vertex.values = {shows_mach ? gas.mach : gas.density, gas.pressure, gas.temperature, number};
    }
    return hulls_in(grid, n, mesh.dim);
  };
  make_on_host(mesh.element_count(), hulls_of, [&](const Hulls& hulls) {
    for (const std::vector<Vertex>& hull : hulls) paint(picture, hull);
  });
  for (Picture::Layer& layer : picture.layers) {
    MPI_Reduce(rank_of(comm) == 0 ? MPI_IN_PLACE : layer.pixels.data(), layer.pixels.data(),
               static_cast<int>(layer.pixels.size()), MPI_FLOAT, MPI_MAX, 0, comm);
  }
  trace_edges(picture.layers.back().pixels, picture.width);
  return picture;
}

}  // namespace bowshock
