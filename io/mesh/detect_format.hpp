#pragma once

#include <filesystem>

namespace bowshock {

enum class MeshFormat { gmsh, su2, plot3d, cgns, native };

/// From the file's first bytes if they tell, and else from its extension. Throws InputError for a
/// file that is missing or in a format we do not read.
MeshFormat detect_format(const std::filesystem::path& file);

}  // namespace bowshock
