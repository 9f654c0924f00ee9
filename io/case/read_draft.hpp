#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "io/case/draft.hpp"

namespace bowshock::case_file {

/// All that the text says without the mesh. Faults gather in the draft's `problems`; only text
/// that is not TOML throws. `file` names the case in messages and anchors its paths.
Draft read_draft(const std::string& text, const std::filesystem::path& file,
                 const std::vector<std::string>& overrides);

}  // namespace bowshock::case_file
