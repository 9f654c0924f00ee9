#include <gmock/gmock.h>

#include "io/mesh/formats.hpp"
#include "test/support/files.hpp"

namespace bowshock::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

TEST(ContourFile, ReadsTheSameAsSpreadsheetsSaveIt) {
  const std::vector<Point> points{{-1.5, 0.0, 0.0}, {0.25, 0.001, 0.0}};
  for (const char* text :
       {"-1.5,0\n0.25,0.001", "\xef\xbb\xbfx,y\r\n-1.5,0\r\n0.25,1E-03\r\n,\r\n",
        "x;y\r-1,5;0\r0,25;0,001\r", "sep=;\nx;y\n-1,5;0;\n0,25;0,001;\n",
        "# a nose\n  -1.5   0\n\n+0.25 1.0D-3 # its end\n", "X (m)\tR (m)\n-1.5\t0\n0.25\t0.001\n",
        "\"x\",\"y\"\n\"-1,5\",\"0\"\n\"0,25\",\"0,001\"\n", ",x,y\n0,-1.5,0\n1,0.25,0.001\n",
        "r,x,note\n0,-1.5,tip\n0.001,0.25\n", "-1.5, 0, 0\n0.25, 0.001, 0\n",
        "My nose\n\u22121.5,0\n0.25,0.001\n"}) {
    const Contour contour = parse_contour(text);
    EXPECT_EQ(contour.points, points) << text;
    EXPECT_EQ(contour.unit, "") << text;
  }
  EXPECT_EQ(parse_contour("x [mm],y [mm]\n0,0\n1,1\n").unit, "mm");
}

TEST(ContourFile, IsRefusedWithTheLine) {
  for (const char* text : {"x,y\n0,0\n1,O.5\n", "x,y\n0,0\n1\n", "x,y\n0,0\n1,\n",
                           "x,y\n0,0\n0,5,0,25\n", "0,0\n1,1\n2,2,3\n", "x,y\n0,0\n1,nan\n",
                           "x,y\n0,0\nx,y\n", "x,y\n0,0\n#VALUE!,1\n", "x,y\n0,0\n#N/A,#N/A\n"})
    EXPECT_THAT(refusal([&] { parse_contour(text); }), HasSubstr("line 3")) << text;
  EXPECT_THAT(refusal([] { parse_contour("x,y\n"); }), HasSubstr("fewer than two points"));
}

TEST(StlFile, ReadsTheSameAsTextAndAsBytes) {
  const std::string text =
      "solid two\r\n facet normal 0 0 1\r\n  outer loop\r\n vertex 0 0 0\r\n vertex 1 0 0\r\n "
      "vertex 0 1.5e0 0\r\n"
      "endloop\r\nendfacet\r\nFACET NORMAL 0 0 0\nOUTER LOOP\nVERTEX 1 0 0\nVERTEX 1 1 0\nVERTEX 0 "
      "1.5 0\nENDLOOP\n"
      "ENDFACET\nendsolid two\n";
  std::string bytes = "solid but binary";
  bytes.resize(80);
  bytes.append("\2\0\0\0", 4);
  for (const std::array<float, 12>& facet :
       {std::array<float, 12>{0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1.5, 0},
        {0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 1.5, 0}})
    bytes.append(reinterpret_cast<const char*>(facet.data()), sizeof(facet)).append(2, '\0');
  for (const std::string& contents : {text, bytes}) {
    const RawMesh raw = parse_stl(contents);
    EXPECT_EQ(raw.nodes, (std::vector<Point>{{0, 0, 0}, {1, 0, 0}, {0, 1.5, 0}, {1, 1, 0}}));
    EXPECT_THAT(raw.blocks.at(0).nodes, testing::ElementsAre(0, 1, 2, 1, 3, 2));
    EXPECT_THAT(refusal([&] { parse_stl(contents.substr(0, contents.size() - 14)); }),
                HasSubstr("truncated"));
  }
  EXPECT_THAT(refusal([] { parse_stl("solid\nvertex 0 0 0\nendloop\n"); }),
              AllOf(HasSubstr("line 3"), HasSubstr("vertex")));
}

}  // namespace
}  // namespace bowshock::test
