#pragma once

#include <string>

#include "io/case/draft.hpp"

namespace bowshock::case_file {

/// The first line of every filled-in case, by which we tell our own from the user's.
constexpr const char* filled_in_heading = "# The case as Bowshock ran it, with defaults filled in.";

/// Every key that applies and has a value. What follows from the free stream is left to follow.
std::string filled_in_case(Draft& draft);

/// See Case::gas and Case::scheme.
KeyValues gas_constants(Draft& draft);
KeyValues resolved_scheme(Draft draft);

/// The Markdown tables of docs/case-file.md.
std::string key_reference();

}  // namespace bowshock::case_file
