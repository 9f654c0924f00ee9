#pragma once

#include <vector>

#include "core/formula_program.hpp"

namespace mu {
class ParserBase;
}

namespace bowshock {

/// The byte code that `parser` has just evaluated, whose variables lie in `variables`. Empty if it
/// holds something unknown or needs too deep a stack.
std::vector<Instruction> translate_byte_code(const mu::ParserBase& parser,
                                             const FormulaVariables& variables);

}  // namespace bowshock
