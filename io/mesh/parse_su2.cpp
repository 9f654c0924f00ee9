#include <fmt/format.h>

#include <map>

#include "io/mesh/formats.hpp"
#include "io/mesh/scanner.hpp"

namespace bowshock {
namespace {

/// By VTK's number.
const std::map<std::int64_t, CellType>& su2_types() {
  static const std::map<std::int64_t, CellType> types{
      {3, make_cell_type(CellShape::line, 1)},
      {5, make_cell_type(CellShape::triangle, 1)},
      {9, make_cell_type(CellShape::quadrilateral, 1)},
      {10, make_cell_type(CellShape::tetrahedron, 1)},
      {12, make_cell_type(CellShape::hexahedron, 1)},
      {13, make_cell_type(CellShape::prism, 1)}};
  return types;
}

class Su2Parser {
 public:
  explicit Su2Parser(std::string_view contents) : in_(contents, '%') {}

  RawMesh parse() {
    // Deformation boxes and periodic transforms may follow the last marker.
    while (!in_.at_end() && !(has_cells_ && !raw_.nodes.empty() && markers_left_ == 0)) {
      const std::string_view line = in_.rest_of_line();
      const std::size_t equals = line.find('=');
      if (equals == std::string_view::npos) {
        in_.fail_expecting("a keyword such as NPOIN= (is the count before it right?)", line);
      }
      read_section(trim(line.substr(0, equals)), trim(line.substr(equals + 1)));
    }
    if (markers_left_.value_or(0) > 0) in_.fail_expecting("another marker", "");
    if (highest_node_ >= std::int64_t(raw_.nodes.size())) {
      highest_node_place_->fail(
          fmt::format("point {} is not among the {} points, which count from 0", highest_node_,
                      raw_.nodes.size()));
    }
    return std::move(raw_);
  }

 private:
  std::size_t count(std::string_view value, const char* what) const {
    const std::optional<std::int64_t> number = parse_integer(Scanner(value).word());
    if (!number) in_.fail(fmt::format("{} is no number of {}", excerpt(value), what));
    return in_.checked_count(*number, what);
  }

  void read_section(std::string_view keyword, std::string_view value) {
    if (keyword == "NDIME") {
      if (value != "2" && value != "3") in_.fail("NDIME must be 2 or 3");
      dim_ = value[0] - '0';
    } else if (keyword == "NZONE" && count(value, "zones") > 1) {
      in_.fail("it has several zones; export the flow domain as one");
    } else if (keyword == "NELEM") {
      read_cells(count(value, "elements"), dim_, Mesh::no_boundary);
      has_cells_ = true;
    } else if (keyword == "NPOIN") {
      read_points(count(value, "points"));
    } else if (keyword == "NMARK") {
      markers_left_ = count(value, "markers");
    } else if (keyword == "MARKER_TAG") {
      marker_ = raw_.group(std::string(value));
    } else if (keyword == "MARKER_ELEMS") {
      if (!marker_) in_.fail("MARKER_TAG must come before MARKER_ELEMS");
      if (markers_left_.value_or(0) == 0) in_.fail("there are more markers than NMARK announces");
      read_cells(count(value, "faces"), dim_ - 1, *marker_);
      marker_.reset();
      --*markers_left_;
    }
  }

  void require_more(const char* what) {
    if (in_.at_line_end()) in_.fail(fmt::format("this line has too few {}", what));
  }

  void read_cells(std::size_t cells, int dim, int group) {
    if (dim_ == 0) in_.fail("NDIME must come first");
    std::array<int, 8> nodes{};
    for (; cells > 0; --cells) {
      const std::int64_t number = in_.integer("an element type");
      if (number == 14) in_.fail(pyramid_refusal);
      const auto type = su2_types().find(number);
      if (type == su2_types().end() || type->second.dim() != dim) {
        in_.fail(fmt::format("{} is no type of a straight-sided {}D cell", number, dim));
      }
      for (int n = 0; n < type->second.node_count(); ++n) {
        require_more("points for its type");
        const std::int64_t node = in_.integer("a point's number");
        if (node < 0) in_.fail("points count from 0");
        if (node > highest_node_) {
          highest_node_ = node;
          highest_node_place_ = in_;
        }
        nodes.at(n) = int(node);
      }
      in_.rest_of_line();
      raw_.add(type->second, nodes.data(), group);
    }
  }

  /// As in SU2, a point's number is its place in the list, whatever index follows it.
  void read_points(std::size_t points) {
    if (dim_ == 0) in_.fail("NDIME must come first");
    for (; points > 0; --points) {
      Point& point = raw_.nodes.emplace_back();
      for (int d = 0; d < dim_; ++d) {
        if (d > 0) require_more("coordinates");
        point[d] = in_.coordinate();
      }
      in_.rest_of_line();
    }
  }

  Scanner in_;
  int dim_ = 0;
  bool has_cells_ = false;
  std::optional<std::size_t> markers_left_;
  std::optional<int> marker_;
  /// The elements usually come before the points, so this is checked last.
  std::int64_t highest_node_ = -1;
  std::optional<Scanner> highest_node_place_;
  RawMesh raw_;
};

}  // namespace

RawMesh parse_su2(std::string_view contents) { return Su2Parser(contents).parse(); }

}  // namespace bowshock
