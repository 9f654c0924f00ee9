#include "test/io/mesh/samples.hpp"

#include <gmock/gmock.h>

#include "test/support/files.hpp"
#include "test/support/meshes.hpp"

namespace bowshock::test {

Mesh load_text(const std::string& name, const std::string& contents, MeshSource source) {
  const ScratchDirectory scratch(MPI_COMM_SELF);
  write_file(scratch / name, contents);
  return load_file(scratch / name, std::move(source));
}

Mesh load_file(const std::filesystem::path& file, MeshSource source) {
  source.file = file;
  return load_mesh(source, MPI_COMM_SELF);
}

void expect_two_squares(const Mesh& mesh) {
  ASSERT_EQ(mesh.element_count(), 2);
  EXPECT_THAT(mesh.boundary_names, testing::ElementsAre("wall", "far field"));
  EXPECT_NEAR(volume_of(mesh), 2.0, 1e-13);
  EXPECT_NEAR(boundary_area(mesh, "wall"), 2.0, 1e-13);
  EXPECT_NEAR(boundary_area(mesh, "far field"), 4.0, 1e-13);
  for (const Point& node : boundary_nodes(mesh, "wall")) EXPECT_EQ(node[1], 0.0);
  EXPECT_EQ(largest_gap(mesh), 0.0);
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  EXPECT_THAT(text, testing::HasSubstr(from));
  for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size()) {
    text.replace(at, from.size(), to);
  }
  return text;
}

}  // namespace bowshock::test
