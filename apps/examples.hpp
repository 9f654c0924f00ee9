#pragma once

#include <string>
#include <vector>

#include "core/settings.hpp"
#include "mesh/mesh.hpp"

namespace bowshock {

/// A file of examples/, built into the program.
struct Example {
  std::string name;
  /// Its first line is a comment that sums it up.
  std::string text;
  /// Stands in for a mesh.
  std::string contour = {};
  std::string contour_name = {};

  [[nodiscard]] std::string summary() const { return text.substr(2, text.find('\n') - 2); }
  /// Sized for the stream and the walls of `settings`.
  [[nodiscard]] Mesh mesh(const Settings& settings) const;
};

const std::vector<Example>& examples();

}  // namespace bowshock
