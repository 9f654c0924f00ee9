#include <cgnslib.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "io/mesh/formats.hpp"
#include "io/mesh/rehearsal.hpp"
#include "io/mesh/scanner.hpp"

namespace bowshock {
namespace {

using ElementType = CGNS_ENUMT(ElementType_t);
/// Long enough for a family's path in the tree.
using Name = std::array<char, 1024>;

const std::map<cgsize_t, CellType>& cgns_types() {
  static const std::map<cgsize_t, CellType> types = [] {
    std::map<cgsize_t, CellType> all;
    // The names are for degree 1 upwards if complete, and for degree 2 upwards if not.
    const auto add = [&](CellShape shape, bool complete, std::initializer_list<ElementType> names) {
      int degree = complete ? 1 : 2;
      for (const ElementType name : names) {
        all[name] = make_cell_type(shape, degree++, Numbering::cgns, complete);
      }
    };
    using Shape = CellShape;
    add(Shape::vertex, true, {CGNS_ENUMV(NODE)});
    add(Shape::line, true,
        {CGNS_ENUMV(BAR_2), CGNS_ENUMV(BAR_3), CGNS_ENUMV(BAR_4), CGNS_ENUMV(BAR_5)});
    add(Shape::triangle, true,
        {CGNS_ENUMV(TRI_3), CGNS_ENUMV(TRI_6), CGNS_ENUMV(TRI_10), CGNS_ENUMV(TRI_15)});
    add(Shape::quadrilateral, true,
        {CGNS_ENUMV(QUAD_4), CGNS_ENUMV(QUAD_9), CGNS_ENUMV(QUAD_16), CGNS_ENUMV(QUAD_25)});
    add(Shape::quadrilateral, false,
        {CGNS_ENUMV(QUAD_8), CGNS_ENUMV(QUAD_12), CGNS_ENUMV(QUAD_P4_16)});
    add(Shape::tetrahedron, true, {CGNS_ENUMV(TETRA_4), CGNS_ENUMV(TETRA_10)});
    add(Shape::hexahedron, true,
        {CGNS_ENUMV(HEXA_8), CGNS_ENUMV(HEXA_27), CGNS_ENUMV(HEXA_64), CGNS_ENUMV(HEXA_125)});
    add(Shape::hexahedron, false, {CGNS_ENUMV(HEXA_20), CGNS_ENUMV(HEXA_32), CGNS_ENUMV(HEXA_44)});
    add(Shape::prism, true, {CGNS_ENUMV(PENTA_6), CGNS_ENUMV(PENTA_18)});
    add(Shape::prism, false, {CGNS_ENUMV(PENTA_15)});
    return all;
  }();
  return types;
}

const CellType& cell_type(cgsize_t number) {
  if (const auto type = cgns_types().find(number); type != cgns_types().end()) return type->second;
  const std::string name = number >= 0 && number < NofValidElementTypes ? ElementTypeName[number]
                                                                        : std::to_string(number);
  if (name.rfind("PYRA", 0) == 0) throw InputError(pyramid_refusal);
  throw InputError("element type " + name +
                   " is not read; export quadrilaterals or hexahedra, or other cells of order 2 or "
                   "less, and no polyhedra");
}

void check(int status) {
  if (status != CG_OK) {
    throw InputError(
        fmt::format("the CGNS library cannot read it ({}); export it again", trim(cg_get_error())));
  }
}

class CgnsFile {
 public:
  explicit CgnsFile(const std::filesystem::path& path) : bytes_(std::filesystem::file_size(path)) {
    check(cg_open(path.c_str(), CG_MODE_READ, &id_));
  }
  CgnsFile(const CgnsFile&) = delete;
  CgnsFile& operator=(const CgnsFile&) = delete;
  ~CgnsFile() { cg_close(id_); }

  [[nodiscard]] int id() const { return id_; }

  /// Allows for compression, at eight values a byte.
  [[nodiscard]] std::size_t checked_count(std::int64_t count) const {
    if (count < 0 || std::uint64_t(count) > 8 * bytes_) {
      throw InputError(fmt::format("it announces {} values, which the file cannot hold", count));
    }
    return std::size_t(count);
  }

 private:
  std::uintmax_t bytes_;
  int id_ = 0;
};

/// Reads one zone of the first base as a mesh of its own.
class ZoneReader {
 public:
  ZoneReader(const CgnsFile& file, int zone, int dim)
      : file_(file), id_(file.id()), zone_(zone), dim_(dim) {}

  RawMesh read() {
    read_nodes();
    int count = 0;
    check(cg_nsections(id_, base, zone_, &count));
    for (int section = 1; section <= count; ++section) read_section(section);
    check(cg_nbocos(id_, base, zone_, &count));
    for (int condition = 1; condition <= count; ++condition) read_condition(condition);

    // Some writers give no conditions, only a section for each boundary.
    for (const auto& [number, face] : faces_) {
      if (named_.count(face.key) == 0) named_[face.key] = raw_.group(sections_[face.section]);
    }
    for (const auto& [key, group] : named_) raw_.add_face(key, group);
    return std::move(raw_);
  }

  static constexpr int base = 1;

 private:
  struct Face {
    SideVertices key;
    std::size_t section;
  };

  void read_nodes() {
    CGNS_ENUMT(ZoneType_t) type{};
    check(cg_zone_type(id_, base, zone_, &type));
    if (type != CGNS_ENUMV(Unstructured)) {
      throw InputError("it has structured zones; export them as unstructured CGNS or as Plot3D");
    }
    Name name{};
    std::array<cgsize_t, 9> sizes{};
    check(cg_zone_read(id_, base, zone_, name.data(), sizes.data()));
    raw_.nodes.resize(file_.checked_count(sizes[0]));

    int coordinates = 0;
    check(cg_ncoords(id_, base, zone_, &coordinates));
    std::vector<double> values(raw_.nodes.size());
    const cgsize_t first = 1;
    for (int d = 0; d < std::clamp(coordinates, 2, 3); ++d) {
      check(cg_coord_read(id_, base, zone_, fmt::format("Coordinate{}", "XYZ"[d]).c_str(),
                          CGNS_ENUMV(RealDouble), &first, sizes.data(), values.data()));
      for (std::size_t n = 0; n < values.size(); ++n) {
        if (!(std::abs(values[n]) <= max_coordinate)) {
          throw InputError(fmt::format("node {} has no usable coordinates", n + 1));
        }
        raw_.nodes[n][d] = values[n];
      }
    }
  }

  void read_section(int section) {
    Name name{};
    ElementType type{};
    cgsize_t first = 0;
    cgsize_t last = 0;
    int boundary_elements = 0;
    int has_parents = 0;
    check(cg_section_read(id_, base, zone_, section, name.data(), &type, &first, &last,
                          &boundary_elements, &has_parents));
    sections_.emplace_back(name.data());
    const bool mixed = type == CGNS_ENUMV(MIXED);
    const CellType* uniform = mixed ? nullptr : &cell_type(type);

    cgsize_t size = 0;
    check(cg_ElementDataSize(id_, base, zone_, section, &size));
    std::vector<cgsize_t> values(file_.checked_count(size));
    std::vector<cgsize_t> offsets(file_.checked_count(std::int64_t(last) - first + 1) + 1);
    check(mixed ? cg_poly_elements_read(id_, base, zone_, section, values.data(), offsets.data(),
                                        nullptr)
                : cg_elements_read(id_, base, zone_, section, values.data(), nullptr));

    std::size_t place = 0;
    const auto next = [&] {
      if (place == values.size())
        throw InputError("section " + excerpt(name.data()) + " ends early");
      return values[place++];
    };
    std::vector<int> nodes;
    for (std::int64_t element = first; element <= last; ++element) {
      const CellType& cell = mixed ? cell_type(next()) : *uniform;
      nodes.resize(cell.node_count());
      for (int& node : nodes) node = node_index(next());
      if (cell.dim() == dim_) raw_.add(cell, nodes.data());
      if (cell.dim() == dim_ - 1) {
        faces_[element] = {face_key(nodes.data(), cell.corner_count()), sections_.size() - 1};
      }
    }
  }

  [[nodiscard]] int node_index(std::int64_t number) const {
    if (number < 1 || number > std::int64_t(raw_.nodes.size())) {
      throw InputError(fmt::format("node {} is not defined in zone {}", number, zone_));
    }
    return int(number - 1);
  }

  /// A condition takes its family's name, since a family gathers the patches of one boundary.
  /// Gmsh makes a family of each entity, which in turn names the physical group.
  [[nodiscard]] std::string boundary_name(int condition, const Name& own) const {
    Name family{};
    check(cg_goto(id_, base, "Zone_t", zone_, "ZoneBC_t", 1, "BC_t", condition, "end"));
    if (cg_famname_read(family.data()) != CG_OK || family.data() == std::string("Unspecified")) {
      return own.data();
    }
    int families = 0;
    check(cg_nfamilies(id_, base, &families));
    for (int f = 1; f <= families; ++f) {
      Name name{};
      Name parent{};
      int conditions = 0;
      int geometries = 0;
      int parents = 0;
      check(cg_family_read(id_, base, f, name.data(), &conditions, &geometries));
      if (name.data() != std::string(family.data())) continue;
      check(cg_nfamily_names(id_, base, f, &parents));
      if (parents == 0) break;
      check(cg_family_name_read(id_, base, f, 1, name.data(), parent.data()));
      return parent.data();
    }
    return family.data();
  }

  void read_condition(int condition) {
    Name name{};
    CGNS_ENUMT(BCType_t) type{};
    CGNS_ENUMT(PointSetType_t) set{};
    CGNS_ENUMT(DataType_t) normal_type{};
    CGNS_ENUMT(GridLocation_t) location{};
    cgsize_t size = 0;
    cgsize_t normals = 0;
    std::array<int, 3> normal_index{};
    int data_sets = 0;
    check(cg_boco_info(id_, base, zone_, condition, name.data(), &type, &set, &size,
                       normal_index.data(), &normals, &normal_type, &data_sets));
    check(cg_boco_gridlocation_read(id_, base, zone_, condition, &location));
    std::vector<cgsize_t> listed(file_.checked_count(size));
    if (listed.empty()) return;
    check(cg_boco_read(id_, base, zone_, condition, listed.data(), nullptr));

    std::vector<std::int64_t> members(listed.begin(), listed.end());
    if (set == CGNS_ENUMV(PointRange) || set == CGNS_ENUMV(ElementRange)) {
      const auto [first, last] = sorted(std::array{members.front(), members.back()});
      members.resize(file_.checked_count(last - first + 1));
      for (std::size_t i = 0; i < members.size(); ++i) members[i] = first + std::int64_t(i);
    }
    const int group = raw_.group(boundary_name(condition, name));
    const bool of_elements = set == CGNS_ENUMV(ElementRange) || set == CGNS_ENUMV(ElementList);
    if (location == CGNS_ENUMV(Vertex) && !of_elements) return name_by_vertices(members, group);
    for (const std::int64_t element : members) {
      if (const auto face = faces_.find(element); face != faces_.end()) {
        named_[face->second.key] = group;
      }
    }
  }

  void name_by_vertices(const std::vector<std::int64_t>& vertices, int group) {
    std::vector<bool> listed(raw_.nodes.size(), false);
    for (const std::int64_t vertex : vertices) listed[node_index(vertex)] = true;
    if (exterior_.empty()) exterior_ = exterior_facets(raw_);
    for (const SideVertices& key : exterior_) {
      if (std::all_of(key.begin(), key.end(), [&](GlobalIndex v) { return v < 0 || listed[v]; })) {
        named_[key] = group;
      }
    }
  }

  const CgnsFile& file_;
  int id_;
  int zone_;
  int dim_;
  std::vector<std::string> sections_;
  /// By element number.
  std::map<std::int64_t, Face> faces_;
  std::map<SideVertices, int> named_;
  std::vector<SideVertices> exterior_;
  RawMesh raw_;
};

void append(RawMesh zone, RawMesh& whole) {
  const int offset = int(whole.nodes.size());
  whole.nodes.insert(whole.nodes.end(), zone.nodes.begin(), zone.nodes.end());
  std::vector<int> groups;
  for (const std::string& name : zone.group_names) groups.push_back(whole.group(name));
  for (RawMesh::Block& block : zone.blocks) {
    for (int& node : block.nodes) node += offset;
    for (int& group : block.groups) group = group == Mesh::no_boundary ? group : groups[group];
    whole.blocks.push_back(std::move(block));
  }
}

/// Joins zones where they touch, whatever each has called its side of the joint.
void join_zones(RawMesh& raw) {
  weld_nodes(raw);
  const std::vector<SideVertices> exterior = exterior_facets(raw);
  for (RawMesh::Block& block : raw.blocks) {
    for (std::size_t c = 0; c < block.size(); ++c) {
      if (block.groups[c] == Mesh::no_boundary) continue;
      const SideVertices key = face_key(block.cell(c), block.type->corner_count());
      if (!std::binary_search(exterior.begin(), exterior.end(), key)) {
        block.groups[c] = Mesh::no_boundary;
      }
    }
  }
}

RawMesh read_zones(const std::filesystem::path& file) {
  const CgnsFile cgns(file);
  Name name{};
  int dim = 0;
  int space_dim = 0;
  int zones = 0;
  check(cg_base_read(cgns.id(), ZoneReader::base, name.data(), &dim, &space_dim));
  check(cg_nzones(cgns.id(), ZoneReader::base, &zones));
  if (dim != 2 && dim != 3) throw InputError("its cells must be 2D or 3D");

  RawMesh raw;
  for (int zone = 1; zone <= zones; ++zone) append(ZoneReader(cgns, zone, dim).read(), raw);
  if (zones > 1) join_zones(raw);
  return raw;
}

}  // namespace

RawMesh read_cgns(const std::filesystem::path& file) {
  std::error_code unknown;
  const std::uintmax_t bytes = std::filesystem::file_size(file, unknown);
  // Time enough for a slow file system: a second for each megabyte.
  const auto seconds = static_cast<unsigned>(30 + (unknown ? 0 : bytes >> 20));
  if (!survives_rehearsal([&] { read_zones(file); }, seconds)) {
    throw InputError("it is so damaged that the CGNS library fails on it; export the mesh again");
  }
  return read_zones(file);
}

}  // namespace bowshock
