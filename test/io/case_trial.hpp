#pragma once

#include <stdexcept>
#include <string>

#include "core/error.hpp"
#include "io/case/read_draft.hpp"
#include "io/case/write_case.hpp"
#include "mesh/generate/generate_mesh.hpp"

namespace bowshock::test {

/// Puts any text through the case reader, as a file and with its last line as an override, against
/// a mesh of its own. It may throw InputError; a logic_error means that a case was accepted whose
/// filled-in form does not say the same.
inline void try_case(const std::string& text) {
  const std::size_t last_line = text.rfind("\n#--set ");
  std::vector<std::string> overrides;
  if (last_line != std::string::npos) overrides.push_back(text.substr(last_line + 8));
  case_file::Draft draft = case_file::read_draft(text, "/case.toml", overrides);

  ShapeOptions options;
  options.cells = {1, 1};
  if (text.size() % 2 == 0) options.cells.push_back(1);
  Mesh mesh = generate_mesh("box", options);
  mesh.boundary_names = {"wall", "inflow", "outflow", "left", "right", "top"};
  case_file::Draft matched = draft;
  match_mesh(matched, mesh, MPI_COMM_SELF);

  draft.problems.throw_errors();
  const std::string filled_in = filled_in_case(draft);
  if (!overrides.empty()) return;  // A command line need not be UTF-8, as TOML must.
  case_file::Draft again = case_file::read_draft(filled_in, "/case.toml", {});
  if (again.problems.error_count() > 0 || filled_in_case(again) != filled_in) {
    throw std::logic_error("this filled-in case does not give itself again:\n" + filled_in);
  }
}

}  // namespace bowshock::test
