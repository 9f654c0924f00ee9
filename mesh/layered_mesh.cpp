#include "mesh/layered_mesh.hpp"

#include <map>
#include <numeric>

#include "core/basis/polynomials.hpp"
#include "core/collective.hpp"
#include "core/error.hpp"
#include "mesh/parallel/route.hpp"
#include "mesh/validity.hpp"

namespace bowshock {
namespace {

/// Each entry is zero on all ranks but one.
void share_points(std::vector<Point>& points, MPI_Comm comm) {
  MPI_Allreduce(MPI_IN_PLACE, points.data(), static_cast<int>(3 * points.size()), MPI_DOUBLE,
                MPI_SUM, comm);
}

}  // namespace

LayeredMesh::LayeredMesh(MeshPart& part, int outer_boundary, const std::vector<bool>& is_wall,
                         MPI_Comm comm)
    : part_(part), boundary_(outer_boundary), comm_(comm), lines_(part.mesh.nodes.size(), -1) {
  surface_.dim = part.mesh.dim;
  surface_.degree = part.mesh.degree;
  gather_faces();
  walk_lines(is_wall);
  const std::vector<Point> tips = tips_among(part.mesh.nodes);
  for (std::size_t line = 0; line < tips.size(); ++line) {
    surface_.lengths.push_back(norm(tips[line] - surface_.feet[line]));
    surface_.directions.push_back(normalized(tips[line] - surface_.feet[line]));
  }
  for (std::size_t node = 0; node < lines_.size(); ++node) {
    offsets_.push_back((1.0 / surface_.lengths[lines_[node]]) *
                       (part.mesh.nodes[node] - surface_.feet[lines_[node]]));
  }
}

void LayeredMesh::gather_faces() {
  const Mesh& mesh = part_.mesh;
  using Record = std::array<GlobalIndex, 6>;
  std::vector<Record> own;
  for (int element = 0; element < mesh.element_count(); ++element) {
    for (int side = 0; side < mesh.sides_per_element(); ++side) {
      if (mesh.boundary(element, side) != boundary_) continue;
      const auto [a, b, c, d] = side_vertices(mesh, element, side);
      own.push_back({part_.global_ids[element], side, a, b, c, d});
      own_faces_.push_back({0, element});
    }
  }
  constexpr auto width = static_cast<std::ptrdiff_t>(std::tuple_size_v<Record>);
  const RankShares shares(static_cast<std::ptrdiff_t>(own.size()) * width, comm_);
  std::vector<Record> all(shares.total() / width);
  shares.gather(own.data(), all.data(), MPI_INT64_T);
  std::sort(all.begin(), all.end());
  for (const auto& [element, side, a, b, c, d] : all)
    surface_.faces.push_back({element, static_cast<int>(side), {a, b, c, d}});
  for (std::size_t f = 0; f < own.size(); ++f)
    own_faces_[f].face =
        static_cast<int>(std::lower_bound(all.begin(), all.end(), own[f]) - all.begin());
}

void LayeredMesh::walk_lines(const std::vector<bool>& is_wall) {
  const Mesh& mesh = part_.mesh;
  const int n = mesh.degree + 1;
  const int count = surface_.nodes_per_face();
  surface_.feet.assign(surface_.faces.size() * count, Point{});
  // An entry is an element, the side by which a column enters it, and the lines on that side.
  const std::size_t width = 2 + count;
  std::vector<int> entries;
  for (const auto [face, element] : own_faces_) {
    entries.insert(entries.end(), {element, surface_.faces[face].side});
    for (int p = 0; p < count; ++p) entries.push_back(face * count + p);
  }
  int stray = -1;
  while (global_max(static_cast<double>(entries.size()), comm_) > 0.0) {
    std::vector<int> next;
    std::vector<int> ranks;
    for (auto entry = entries.begin(); entry != entries.end(); entry += 2 + count) {
      const int element = entry[0];
      const int exit = entry[1] ^ 1;
      const std::size_t first = std::size_t(element) * mesh.nodes_per_element();
      const SideLink& link = part_.link(element, exit);
      if (lines_[first] >= 0 || (link.is_boundary() && !is_wall[mesh.boundary(element, exit)])) {
        stray = element;
        continue;
      }
      const int stride = power(n, direction_of(exit));
      std::vector<int> onward(width);
      for (int p = 0; p < count; ++p) {
        for (int k = 0; k < n; ++k)
          lines_[first + line_start(p, stride, n) + k * stride] = entry[2 + p];
        if (link.is_boundary())
          surface_.feet[entry[2 + p]] = mesh.nodes[first + side_point(exit, p, n)];
        onward[2 + neighbor_face_point(p, link.orientation, n)] = entry[2 + p];
      }
      if (link.is_boundary()) continue;
      onward[0] = link.element;
      onward[1] = link.side;
      next.insert(next.end(), onward.begin(), onward.end());
      ranks.push_back(link.rank);
    }
    entries = Route(ranks, comm_).send(next, width);
  }
  const auto unreached = std::find(lines_.begin(), lines_.end(), -1);
  if (stray < 0 && unreached != lines_.end())
    stray = static_cast<int>((unreached - lines_.begin()) / mesh.nodes_per_element());
  fail_together(comm_, [&] {
    if (stray < 0) return;
    throw InputError("the element at " + describe(element_center(mesh, stray), mesh.dim) +
                     " lies in no single column from a wall to \"" +
                     mesh.boundary_names[boundary_] + "\"");
  });
  share_points(surface_.feet, comm_);
}

std::vector<Point> LayeredMesh::tips_among(const std::vector<Point>& nodes) const {
  const int count = surface_.nodes_per_face();
  std::vector<Point> tips(surface_.feet.size(), Point{});
  for (const auto [face, element] : own_faces_) {
    for (int p = 0; p < count; ++p) {
      tips[face * count + p] = nodes[std::size_t(element) * part_.mesh.nodes_per_element() +
                                     side_point(surface_.faces[face].side, p, surface_.degree + 1)];
    }
  }
  share_points(tips, comm_);
  return tips;
}

std::pair<int, double> LayeredMesh::place_of(int element, int node) const {
  const std::size_t index = std::size_t(element) * part_.mesh.nodes_per_element() + node;
  return {lines_[index], norm(offsets_[index])};
}

bool LayeredMesh::stretch(const std::vector<double>& lengths) {
  Mesh& mesh = part_.mesh;
  std::vector<Point> nodes(mesh.nodes.size());
  for (std::size_t node = 0; node < nodes.size(); ++node)
    nodes[node] = surface_.feet[lines_[node]] + lengths[lines_[node]] * offsets_[node];
  std::swap(nodes, mesh.nodes);
  const JacobianSampler sample(mesh);
  bool is_valid = true;
  for (int element = 0; is_valid && element < mesh.element_count(); ++element)
    is_valid = sample(element).lowest > 0.0;
  if (global_min(is_valid ? 1.0 : 0.0, comm_) == 0.0) {
    std::swap(nodes, mesh.nodes);
    return false;
  }
  part_.given_corners.clear();
  surface_.lengths = lengths;
  return true;
}

bool LayeredMesh::follow(const OuterSurface& earlier) {
  const int dim = surface_.dim;
  const bool is_finer = surface_.faces.size() == earlier.faces.size() << (dim - 1);
  if (earlier.dim != dim || (!is_finer && surface_.faces.size() != earlier.faces.size()))
    return false;
  std::map<std::pair<GlobalIndex, int>, std::ptrdiff_t> starts;
  for (const OuterSurface::Face& face : earlier.faces)
    starts.try_emplace({face.element, face.side}, starts.size() * earlier.nodes_per_face());
  std::array<Matrix, 3> parts;
  for (int part = 0; part < 3; ++part) {
    // The lower half, the upper half, and the whole.
    std::vector<double> places = make_points(PointSet::equidistant, surface_.degree + 1);
    for (double& place : places) place = part < 2 ? 0.5 * (place - 1.0) + part : place;
    parts[part] =
        interpolation_matrix(make_points(PointSet::equidistant, earlier.degree + 1), places);
  }
  std::vector<double> lengths;
  for (const OuterSurface::Face& face : surface_.faces) {
    // A mesh with more layers on the same wall has other elements, but its faces are in this order.
    std::ptrdiff_t start = (&face - surface_.faces.data()) * earlier.nodes_per_face();
    if (is_finer) {
      const auto parent = starts.find({face.element >> dim, face.side});
      if (parent == starts.end()) return false;
      start = parent->second;
    }
    const auto part = [&](int tangent) {
      return &parts[is_finer
                        ? (face.element >> tangent_direction(direction_of(face.side), tangent)) & 1
                        : 2];
    };
    const auto first = earlier.lengths.begin() + start;
    for (const double length : apply_tensor({part(0), part(1), nullptr}, dim - 1,
                                            {first, first + earlier.nodes_per_face()}))
      lengths.push_back(length);
  }
  return stretch(lengths);
}

bool LayeredMesh::follow(const std::vector<Point>& nodes) {
  const std::vector<Point> tips = tips_among(nodes);
  std::vector<double> lengths;
  for (std::size_t line = 0; line < tips.size(); ++line) {
    const Point along = tips[line] - surface_.feet[line];
    if (angle_between(along, surface_.directions[line]) > 1e-8) return false;
    lengths.push_back(norm(along));
  }
  return stretch(lengths);
}

}  // namespace bowshock
