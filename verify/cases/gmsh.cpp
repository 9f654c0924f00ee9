#include "verify/cases/gmsh.hpp"

#include <fmt/core.h>

#include <cstdlib>
#include <fstream>
#include <sstream>

#include "core/error.hpp"
#include "io/mesh/formats.hpp"
#include "mesh/curving/curve_walls.hpp"
#include "mesh/validity.hpp"
#include "verify/cases/temporary_folder.hpp"

namespace bowshock::verify {

bool has_gmsh() { return std::system("command -v gmsh >/dev/null") == 0; }

Mesh mesh_with_gmsh(const std::string& script, const std::function<Point(const Point&)>& bend) {
  const TemporaryFolder folder;
  std::ofstream(folder.path + "/body.geo") << script;
  // Debian's Gmsh starts MPI, and with our environment it would take itself for one of our ranks.
  const std::string command = fmt::format(
      R"(env -i PATH="$PATH" HOME="$HOME" LD_LIBRARY_PATH="$LD_LIBRARY_PATH" gmsh -3 -v 1 '{}/body.geo')",
      folder.path);
  if (std::system(command.c_str()) != 0) throw InputError("Gmsh failed on this script:\n" + script);
  std::ostringstream contents;
  contents << std::ifstream(folder.path + "/body.msh").rdbuf();
  RawMesh cells = parse_gmsh(contents.str());
  for (Point& node : cells.nodes) node = bend ? bend(node) : node;
  Mesh mesh = curve_walls(cells, {{"wall"}}, true);
  orient_and_check(mesh);
  return mesh;
}

}  // namespace bowshock::verify
