#pragma once

#include <string>
#include <vector>

#include "io/case/draft.hpp"
#include "io/case/fields.hpp"
#include "physics/model.hpp"

// The one list of a case's keys. It drives the parser, its suggestions, the filled-in case and the
// reference in docs/case-file.md.

namespace bowshock::case_file {

/// When a key has an effect.
struct Condition {
  bool holds = true;
  /// Completes "applies only ...".
  std::string text;
};

struct Key {
  std::string name;
  Field field;
  std::string help;
  Condition condition = {};
  /// For the reference, where the field's own value does not tell the default.
  std::string default_note = {};
};

struct Table {
  std::string kind;
  /// Of a boundary or a line.
  std::string name;
  std::vector<Key> keys;
};

/// The fields refer to `draft`, and the conditions to its present state.
std::vector<Table> tables_of(Draft& draft);
Table boundary_table(BoundaryInput& boundary, const Draft& draft);
Table line_table(LineSample& line);

std::vector<Key> mixture_keys(MixtureInput& input, const Draft& draft,
                              const std::string& fractions_default = "free stream",
                              const std::string& vibration_default = "free stream");

/// The numbers that have `quality`.
Range range_of(Quality quality);

/// Calls add(carried, condition) once for each quantity that any model of a gas carries.
void for_each_carried(const Draft& draft,
                      const std::function<void(const Carried&, const Condition&)>& add);

}  // namespace bowshock::case_file
