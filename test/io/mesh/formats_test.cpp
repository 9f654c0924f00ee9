#include <fcntl.h>
#include <gmock/gmock.h>
#include <sys/file.h>
#include <zlib.h>

#include "mesh/sides.hpp"
#include "mesh/transform.hpp"
#include "test/io/mesh/samples.hpp"
#include "test/support/files.hpp"
#include "test/support/mesh_writers.hpp"
#include "test/support/meshes.hpp"

namespace bowshock::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class Formats : public testing::Test {
 protected:
  Mesh load(const std::string& name, const std::string& contents) {
    write_file(scratch_ / name, contents);
    return load(name);
  }

  Mesh load(const std::string& name) {
    source_.file = scratch_ / name;
    source_.split = true;
    return load_mesh(source_, MPI_COMM_SELF, &doubts_);
  }

  void gzip(const std::string& name) {
    const std::string contents = read_file(scratch_ / name);
    gzFile packed = gzopen((scratch_ / (name + ".gz")).c_str(), "wb");
    gzwrite(packed, contents.data(), unsigned(contents.size()));
    gzclose(packed);
  }

  ScratchDirectory scratch_{MPI_COMM_SELF};
  MeshSource source_;
  std::vector<std::string> doubts_;
};

void expect_every_shape(const Mesh& mesh) {
  EXPECT_NEAR(volume_of(mesh), 1.75, 1e-12);
  EXPECT_THAT(mesh.boundary_names, ElementsAre("skin", collapsed_name));
  EXPECT_LT(largest_gap(mesh), 1e-14);
}

TEST_F(Formats, FluentAndUgridHoldEveryShapeInEveryEncoding) {
  const RawMesh raw = every_shape();
  write_file(scratch_ / "a.mapbc", as_mapbc(raw));
  for (const Encoder& out :
       {Encoder{}, {true}, {true, false, true}, {true, true}, {true, true, true}}) {
    if (!out.is_swapped) expect_every_shape(load("a.cas", as_fluent(raw, out)));
    const std::string stream = as_ugrid(raw, out);
    expect_every_shape(load("a.b8.ugrid", stream));
    const std::string marker = out.integer(stream.size());
    if (out.is_binary)
      expect_every_shape(load("a.r8.ugrid", fmt::format("{0}{1}{0}", marker, stream)));
    EXPECT_THAT(refusal([&] { load("a.ugrid", stream.substr(0, stream.size() - 9)); }),
                HasSubstr("truncated"));
  }
  EXPECT_EQ(load("b.ugrid", as_ugrid(raw)).boundary_names[0], "surface-1");
}

TEST_F(Formats, ACellMayRepeatANodeOnlyAlongAnEdge) {
  const auto cube_with = [](const std::string& corners) {
    return "NDIME= 3\nNELEM= 1\n12 " + corners +
           "\nNPOIN= 8\n0 0 0\n1 0 0\n1 1 0\n0 1 0\n0 0 1\n1 0 1\n1 1 1\n0 1 1\nNMARK= 0\n";
  };
  for (const std::string twisted : {"0 1 0 3 4 5 6 7", "0 1 2 3 4 5 0 7", "0 0 2 3 4 5 0 0"}) {
    EXPECT_THAT(refusal([&] { load("a.su2", cube_with(twisted)); }),
                testing::HasSubstr("node at (0, 0, 0) at two corners that no edge joins"));
  }
  EXPECT_NEAR(volume_of(load("a.su2", cube_with("0 1 2 0 4 5 6 4"))), 0.5, 1e-12);
}

TEST_F(Formats, CollapsedElementsAreRefinedWrittenAndReadBack) {
  source_.refine = 1;
  const Mesh fine = load("a.cas", as_fluent(every_shape()));
  expect_every_shape(fine);
  source_.refine = 0;
  for (const std::string name : {"a.msh", "a.cgns", "a.h5"}) {
    save_mesh(fine, scratch_ / name);
    gzip(name);
    expect_every_shape(load(name + ".gz"));
    const std::string packed = read_file(scratch_ / (name + ".gz"));
    EXPECT_THAT(refusal([&] { load("b.gz", packed.substr(0, packed.size() - 20)); }),
                testing::ContainsRegex("truncated"));
  }
}

TEST_F(Formats, ANativeMeshOpensWithoutALock) {
  save_mesh(make_mesh("box", {2, 1}), scratch_ / "a.h5");
  const int descriptor = open((scratch_ / "a.h5").c_str(), O_RDONLY);
  ASSERT_EQ(flock(descriptor, LOCK_EX), 0);
  EXPECT_EQ(load("a.h5").element_count(), 2);
  close(descriptor);
}

TEST_F(Formats, AFluentWallBetweenCellsIsAPlateAndPolyhedraAreRefused) {
  RawMesh raw = to_raw_mesh(make_mesh("box", {2, 1}, 1));
  for (const auto& [key, face] : faces_in(raw)) {
    if (face.cells.size() == 2) raw.add_face(key, raw.group("plate"));
  }
  const std::string text = as_fluent(raw);
  EXPECT_DOUBLE_EQ(boundary_area(load("a.msh", text), "plate"), 2.0);
  EXPECT_THAT(refusal([&] { load("a.msh", text + "(13 (20 8 8 2 2)(1 6 1 2))"); }),
              HasSubstr("polyhedron"));
}

TEST_F(Formats, Su2TakesTitlesPercentSignsAndCurvedCells) {
  expect_two_squares(
      load("a.su2", "Made by a script\n" + replaced(su2_sample, "= wall", "= wall % hot")));
  EXPECT_EQ(load("a.su2", replaced(su2_sample, "wall", "at_50%_span")).boundary_names[0],
            "at_50%_span");
  load("a.su2", replaced(su2_sample, "NELEM", "AOA_OFFSET= 2.5\nAOS_OFFSET= 0\nNELEM"));
  EXPECT_THAT(doubts_, ElementsAre(HasSubstr("AOA_OFFSET")));
  // Under a parabola, with its nodes in rows.
  const Mesh arch = load("a.su2",
                         "NDIME= 2\nNELEM= 1\n109 0 1 2 3 4 5 6 7 8\nNPOIN= 9\n0 0\n1 0\n2 0\n0 "
                         ".5\n1 1\n2 .5\n0 1\n1 2\n2 1\n"
                         "NMARK= 1\nMARKER_TAG= top\nMARKER_ELEMS= 1\n103 6 7 8\n");
  EXPECT_NEAR(volume_of(arch), 2.0 + 4.0 / 3.0, 1e-13);
  EXPECT_THAT(arch.boundary_names, ElementsAre("top"));
}

TEST_F(Formats, Plot3dTellsMarksFromCoordinatesAndPlanesFromBlocks) {
  const std::string square = "0 2 0 2  0 0 1 1 ";
  EXPECT_THAT(load("a.x", "1\n2 2\n" + square + "1 1 1 1").boundary_names,
              testing::Contains("imin"));
  EXPECT_THAT(refusal([&] { load("a.x", "1\n2 2\n" + square + "1 0 1 1"); }), HasSubstr("blanked"));
  EXPECT_DOUBLE_EQ(volume_of(load("a.x", "1 2 2\n7 7 7 7 " + square)), 2.0);
  EXPECT_NEAR(volume_of(load("a.x", "1\n2 2 2\n" + square + "0 0 0 0 " + square + "3 3 3 3")), 6.0,
              1e-12);

  const Encoder out{true};
  const auto record = [&](const std::string& body) {
    return fmt::format("{0}{1}{0}", out.bytes(std::int64_t(body.size())), body);
  };
  std::string points;
  for (const double value : {0, 2, 0, 2, 0, 0, 1, 1}) points += out.real(value);
  EXPECT_DOUBLE_EQ(
      volume_of(load("a.x", record(out.integer(1)) + record(out.integer(2) + out.integer(2)) +
                                record(points))),
      2.0);
}

TEST_F(Formats, Plot3dHasSplitterPlatesAndNeutralMaps) {
  source_.boundaries = {"front: block=1 imax", "back: block=2 jmax"};
  const Mesh split = load("a.xyz", plot3d_sample);
  EXPECT_EQ(split.boundary_names[split.boundary(0, 1)], "front");
  EXPECT_DOUBLE_EQ(boundary_area(split, "back"), 1.0);
  EXPECT_THAT(refusal([&] { save_mesh(split, scratch_ / "a.msh"); }), HasSubstr("thin plate"));

  source_.boundaries.clear();
  write_file(scratch_ / "b.nmf",
             "# map \\\n 1 \\\n 1 2 3 2 \\\n'symmetry_y' 1 3 1 3 1 2 \\\n'viscous solid' 1 1 1 2 2 "
             "3 \\\n'inflow' 1 5 1 2 1 2\n");
  const std::string grid = "1\n3 2\n0 1 3 0 1 3  0 0 0 1 1 1";
  const Mesh mapped = load("b.p2dfmt", grid);
  EXPECT_THAT(mapped.boundary_names,
              ElementsAre("viscous solid", "inflow", "jmin", "jmax", "imax"));
  EXPECT_DOUBLE_EQ(boundary_area(mapped, "viscous solid"), 2.0);
  EXPECT_THAT(refusal([&] { load("b.p2dfmt", "1\n2 2\n0 2 0 2 0 0 1 1"); }),
              HasSubstr("b.nmf: line 3"));
  source_.takes_map = false;
  EXPECT_EQ(load("b.p2dfmt", grid).boundary_names[0], "imin");
}

TEST_F(Formats, APolarGridIsWeldedAndCurved) {
  // A quarter of the shell between radii 1 and 2, with poles at both ends.
  std::array<std::string, 3> coordinates;
  for (int p = 0; p < 13 * 7 * 3; ++p) {
    const double polar = pi * (p % 13) / 12.0;
    const double around = pi * (p / 13 % 7) / 12.0;
    const int shell = p / 91;
    const Point at =
        (1.0 + 0.5 * shell) * Point{std::cos(polar), std::sin(polar) * std::cos(around),
                                    std::sin(polar) * std::sin(around)};
    for (int d = 0; d < 3; ++d) coordinates[d] += fmt::format("{} ", at[d]);
  }
  source_.curve = {"kmin", "kmax"};
  const Mesh mesh = load("a.xyz", fmt::format("1\n13 7 3\n{}", fmt::join(coordinates, "\n")));
  EXPECT_THAT(mesh.boundary_names,
              testing::UnorderedElementsAre("jmin", "jmax", "kmin", "kmax", collapsed_name));
  EXPECT_NEAR(volume_of(mesh) / (7.0 * pi / 3.0), 1.0, 3e-4);
  EXPECT_LT(largest_gap(mesh), 1e-13);
}

}  // namespace
}  // namespace bowshock::test
