#include "io/mesh/detect_format.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <fstream>

#include "io/mesh/scanner.hpp"

namespace bowshock {
namespace {

using namespace std::string_view_literals;

std::string read_start(const std::filesystem::path& file) {
  std::error_code error;
  if (!std::filesystem::exists(file, error)) throw InputError("there is no such file");
  if (!std::filesystem::is_regular_file(file, error)) throw InputError("it is not a regular file");
  std::ifstream stream(file, std::ios::binary);
  if (!stream) throw InputError("it cannot be opened; check its permissions");
  std::string start(1U << 16U, '\0');
  start.resize(stream.read(start.data(), std::streamsize(start.size())).gcount());
  if (start.empty()) throw InputError("the file is empty");
  return start;
}

void refuse_known_strangers(std::string_view start) {
  constexpr const char* compressed = "it is compressed; unpack it first";
  constexpr const char* wide = "it is UTF-16 text; save it as UTF-8";
  constexpr std::array<std::pair<std::string_view, const char*>, 8> signatures{{
      {"\x1f\x8b\x08"sv, compressed},
      {"\xfd\x37zXZ"sv, compressed},
      {"PK\x03\x04"sv, compressed},
      {"\xff\xfe"sv, wide},
      {"\xfe\xff"sv, wide},
      {"version https://git-lfs"sv, "it is a Git LFS pointer; run `git lfs pull`"},
      {"(0 "sv, "it is a Fluent mesh; export CGNS, SU2 or Gmsh instead"},
      {"$NOD"sv, "it is in Gmsh format 1; save with -format msh41 or msh22"},
  }};
  for (const auto& [signature, cause] : signatures) {
    if (start.substr(0, signature.size()) == signature) throw InputError(cause);
  }
}

std::string lower_extension(const std::filesystem::path& file) {
  std::string extension = file.extension().string();
  std::transform(extension.begin(), extension.end(), extension.begin(),
                 [](unsigned char c) { return char(std::tolower(c)); });
  return extension;
}

}  // namespace

MeshFormat detect_format(const std::filesystem::path& file) {
  const std::string start = read_start(file);
  refuse_known_strangers(start);
  const std::string extension = lower_extension(file);

  if (extension == ".cgns" || start.find("ADF Database") == 4) return MeshFormat::cgns;
  if (start.rfind("\x89HDF", 0) == 0 || extension == ".h5") return MeshFormat::native;
  if (start.find("$MeshFormat") != std::string::npos) return MeshFormat::gmsh;
  if (start.find("NDIME") != std::string::npos || extension == ".su2") return MeshFormat::su2;
  if (extension == ".stl" || extension == ".csv")
    throw InputError("it is a body's shape and no mesh; name it in mesh.body");
  for (const char* plot3d : {".g", ".x", ".xy", ".xyz", ".grd", ".grid", ".p2d", ".p3d", ".p2dfmt",
                             ".p3dfmt", ".fmt", ".ufmt"}) {
    if (extension == plot3d) return MeshFormat::plot3d;
  }
  throw InputError(
      "its format is not recognised; Bowshock reads Gmsh (with $MeshFormat), SU2 (with NDIME), "
      "CGNS "
      "(.cgns), Plot3D (.xyz, .p3d, .g) and its own .h5");
}

BodyFormat detect_body_format(const std::filesystem::path& file) {
  const std::string start = read_start(file);
  const std::string extension = lower_extension(file);
  if (extension == ".stl" || start.rfind("solid", 0) == 0) return BodyFormat::stl;
  if (extension == ".xlsx" || extension == ".xls" || extension == ".ods")
    throw InputError("it is a workbook; save its sheet as CSV");
  refuse_known_strangers(start);
  if (start.find("$MeshFormat") != std::string::npos) return BodyFormat::gmsh;
  if (start.find("NDIME") != std::string::npos || extension == ".su2") return BodyFormat::su2;
  if (start.find('\0') == std::string::npos) return BodyFormat::contour;
  throw InputError(
      "its format is not recognised; a body is a contour in CSV, or a surface in Gmsh's "
      "format, SU2's or STL");
}

std::string read_contents(const std::filesystem::path& file) {
  // Beyond this a file could hold more nodes than an int counts.
  constexpr std::uintmax_t max_file_bytes = 12ULL << 30U;
  std::ifstream stream(file, std::ios::binary | std::ios::ate);
  const std::streamsize size = stream.tellg();
  if (std::uintmax_t(size) > max_file_bytes)
    throw InputError("it is larger than 12 GiB; start from a coarser mesh and set mesh.refine");
  std::string contents(size, '\0');
  if (!stream.seekg(0).read(contents.data(), size)) throw InputError("it cannot be read");
  return contents;
}

}  // namespace bowshock
