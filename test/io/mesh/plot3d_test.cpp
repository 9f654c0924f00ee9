#include <fmt/format.h>
#include <gmock/gmock.h>

#include <algorithm>

#include "mesh/geometry.hpp"
#include "test/io/mesh/samples.hpp"
#include "test/support/files.hpp"
#include "test/support/meshes.hpp"

namespace bowshock::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

/// Writes a ring with radii 1 and 2, of 24 x 4 cells and one more in 3D, whose ends coincide.
struct RingWriter {
  bool three_dimensional = false;
  bool counts_blocks = true;
  bool blanked = false;
  bool text = true;
  bool single = false;
  bool swapped = false;
  bool records = false;

  template <class T>
  [[nodiscard]] std::string number(T value) const {
    if (text) return fmt::format("{}\n", value);
    std::string bytes(reinterpret_cast<const char*>(&value), sizeof(T));
    if (swapped) std::reverse(bytes.begin(), bytes.end());
    return bytes;
  }

  [[nodiscard]] std::string record(const std::string& body) const {
    const std::string marker = records && !text ? number(int(body.size())) : "";
    return marker + body + marker;
  }

  [[nodiscard]] std::string file() const {
    const int points = three_dimensional ? 250 : 125;
    std::string body;
    for (int d = 0; d < (three_dimensional ? 3 : 2); ++d) {
      for (int p = 0; p < points; ++p) {
        const int layer = p / 125;
        const int ring = p / 25 % 5;
        const double radius = 1.0 + 0.25 * ring;
        const double angle = pi * (p % 25) / 12.0;
        const double x = Point{radius * std::cos(angle), radius * std::sin(angle), 1.0 * layer}[d];
        body += single ? number(float(x)) : number(x);
      }
    }
    for (int p = 0; blanked && p < points; ++p) body += number(1);
    return (counts_blocks ? record(number(1)) : "") +
           record(number(25) + number(5) + (three_dimensional ? number(2) : "")) + record(body);
  }
};

Mesh load_ring(const std::vector<std::string>& boundaries, int coarsen = 1, bool solid = false) {
  MeshSource source;
  source.boundaries = boundaries;
  source.coarsen = coarsen;
  return load_text("ring.xyz", RingWriter{solid}.file(), source);
}

TEST(Plot3d, EveryLayoutGivesTheSameRing) {
  for (unsigned bits = 0; bits < 128; ++bits) {
    const auto bit = [&](unsigned place) { return ((bits >> place) & 1U) != 0; };
    const RingWriter writer{bit(0), bit(1), bit(2), bit(3), bit(4), bit(5), bit(6)};
    const Mesh mesh = load_text("ring.xyz", writer.file());
    ASSERT_EQ(mesh.element_count(), 96) << bits;
    EXPECT_EQ(mesh.boundary_names.size(), writer.three_dimensional ? 4U : 2U) << bits;
    EXPECT_NEAR(volume_of(mesh), 36.0 * std::sin(pi / 12.0), 1e-6) << bits;
  }
}

TEST(Plot3d, LaterEntriesNamePartsOfASide) {
  const Mesh mesh = load_ring({"wall: jmin", "hot spot: block=1 jmin i=7:13"});
  EXPECT_THAT(mesh.boundary_names, ElementsAre("wall", "hot spot", "jmax"));
  EXPECT_NEAR(boundary_area(mesh, "hot spot"), 12.0 * std::sin(pi / 24.0), 1e-13);
  for (const Point& node : boundary_nodes(mesh, "hot spot"))
    EXPECT_TRUE(node[0] < 1e-9 && node[1] > -1e-9);
}

TEST(Plot3d, CoarseningMakesCurvedElements) {
  for (const bool solid : {false, true}) {
    const Mesh mesh = load_ring({}, 4, solid);
    EXPECT_EQ(mesh.element_count(), 6);
    // The straight cells miss 1e-2 of it.
    EXPECT_NEAR(volume_of(mesh) / (3.0 * pi), 1.0, 1e-5);
    EXPECT_LT(largest_gap(mesh), 1e-14);
  }
}

TEST(Plot3d, RefusesWhatDoesNotFit) {
  EXPECT_THAT(refusal([] { load_ring({}, 3); }), HasSubstr("4 cells in j"));
  EXPECT_THAT(refusal([] { load_ring({"wall: jmin i=2:5"}, 2); }), HasSubstr("inside a coarsened"));
  EXPECT_THAT(refusal([] { load_ring({"wall: jmin i=1:26"}); }), HasSubstr("the 25 points"));
  EXPECT_THAT(refusal([] { load_ring({"wall: imin"}); }), HasSubstr("covers no boundary face"));
  EXPECT_THAT(refusal([] { load_ring({"wall: j=1"}); }), HasSubstr("not of the form"));
  EXPECT_THAT(refusal([] { load_text("a.xyz", plot3d_sample + "1"); }), HasSubstr("does not fit"));
  EXPECT_THAT(refusal([] { load_text("a.xyz", "9999 9999 999999999*0"); }), HasSubstr("too large"));
}

}  // namespace
}  // namespace bowshock::test
