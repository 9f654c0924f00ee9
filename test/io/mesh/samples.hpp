#pragma once

#include <string>

#include "io/mesh/load_mesh.hpp"

// One mesh in each text format: two unit squares side by side, with "wall" below and "far field"
// on the other four edges.

namespace bowshock::test {

inline const std::string gmsh2_sample = R"($MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
2
1 1 "wall"
1 2 "far field"
$EndPhysicalNames
$Nodes
7
10 0 0 0
20 1.0 0 0
30 2.0 0 0
99 5 5 5
40 0 1.0 0
50 1.0 1.0 0
60 2.0 1.0 0
$EndNodes
$Elements
8
1 1 2 1 1 10 20
2 1 2 1 1 20 30
3 1 2 2 2 30 60
4 1 2 2 2 60 50
5 1 2 2 2 50 40
6 1 2 2 2 40 10
7 3 2 9 1 10 20 50 40
8 3 2 9 1 20 50 60 30
$EndElements
)";

inline const std::string su2_sample = R"(% Two squares
NDIME= 2
NELEM= 2
9 0 1 4 3 0
9 1 2 5 4
NPOIN= 6 6
0 0 0
1.0 0 1
2.0 0 2
0 1.0 3
1.0 1.0 4
2.0 1.0 5
NMARK= 2
MARKER_TAG= wall
MARKER_ELEMS= 2
3 0 1
3 1 2
MARKER_TAG=far field
MARKER_ELEMS = 4
3 2 5
3 5 4
3 4 3
3 3 0
FFD_NBOX= 1
0.5 0.5
)";

/// Two blocks, the second turned by a right angle.
inline const std::string plot3d_sample = R"(2
2 2
2 2
0, 1.0, 0, 1.0
2*0 2*1.0
2.0 2.0 1.0 1.0
0 1.0 0 1.0
)";

inline const std::vector<std::string> plot3d_sample_boundaries{
    "wall: block=1 jmin",      "wall: block=2 imin",      "far field: block=1 imin",
    "far field: block=1 jmax", "far field: block=2 imax", "far field: block=2 jmin"};

/// Writes `contents` to a scratch file called `name` and loads it on this rank alone.
Mesh load_text(const std::string& name, const std::string& contents, MeshSource source = {});
Mesh load_file(const std::filesystem::path& file, MeshSource source = {});

void expect_two_squares(const Mesh& mesh);

/// Replaces every `from`, of which there must be one at least.
std::string replaced(std::string text, const std::string& from, const std::string& to);

}  // namespace bowshock::test
