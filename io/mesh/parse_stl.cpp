#include <algorithm>
#include <cctype>
#include <map>

#include "io/mesh/formats.hpp"
#include "io/mesh/scanner.hpp"

namespace bowshock {
namespace {

constexpr std::size_t stl_header_bytes = 80;
constexpr std::size_t stl_facet_bytes = 50;

/// The format repeats each vertex for every triangle that has it.
class Triangles {
 public:
  void add_corner(const Point& position) {
    const auto [entry, is_new] = numbers_.try_emplace(position, static_cast<int>(raw.nodes.size()));
    if (is_new) raw.nodes.push_back(position);
    corners_.at(count_++) = entry->second;
    if (count_ < 3) return;
    static const CellType triangle = make_cell_type(CellShape::triangle, 1);
    raw.add(triangle, corners_.data());
    count_ = 0;
  }
  [[nodiscard]] bool is_between_facets() const { return count_ == 0; }

  RawMesh raw;

 private:
  std::map<Point, int> numbers_;
  std::array<int, 3> corners_{};
  int count_ = 0;
};

RawMesh parse_binary_stl(std::string_view contents) {
  Triangles triangles;
  const Scanner whole(contents);
  for (std::size_t at = stl_header_bytes + 4; at < contents.size(); at += stl_facet_bytes) {
    // The normal comes first, and says no more than the order of the corners.
    for (std::size_t corner = 1; corner <= 3; ++corner) {
      Point position{};
      for (std::size_t axis = 0; axis < 3; ++axis) {
        position[axis] = whole.checked_coordinate(
            read_bytes<float>(&contents[at + 4 * (3 * corner + axis)], false));
      }
      triangles.add_corner(position);
    }
  }
  return std::move(triangles.raw);
}

}  // namespace

RawMesh parse_stl(std::string_view contents) {
  // A binary file may begin with "solid" too, so its length decides.
  if (contents.size() >= stl_header_bytes + 4 &&
      contents.size() ==
          stl_header_bytes + 4 +
              stl_facet_bytes * read_bytes<std::uint32_t>(&contents[stl_header_bytes], false))
    return parse_binary_stl(contents);
  if (contents.find('\0') != std::string_view::npos)
    throw InputError("its length does not fit its count of triangles; is it truncated?");

  Scanner in(contents);
  Triangles triangles;
  bool is_closed = false;
  while (!in.at_end()) {
    std::string word(in.word());
    std::transform(word.begin(), word.end(), word.begin(),
                   [](unsigned char letter) { return static_cast<char>(std::tolower(letter)); });
    is_closed = word == "endsolid";
    if (word == "vertex") {
      triangles.add_corner({in.coordinate(), in.coordinate(), in.coordinate()});
      continue;
    }
    if (!triangles.is_between_facets()) in.fail_expecting("a triangle's next vertex", word);
    if (word != "solid" && word != "facet" && word != "outer" && word.rfind("end", 0) != 0)
      in.fail_expecting("a word of STL, such as facet or vertex", word);
    in.rest_of_line();
  }
  if (!is_closed) in.fail("the file ends before its endsolid; is it truncated?");
  return std::move(triangles.raw);
}

}  // namespace bowshock
