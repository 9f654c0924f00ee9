#include "core/formula_translation.hpp"

#include <muParser.h>

#include <cstdlib>
#include <map>
#include <string>

namespace bowshock {
namespace {

const std::map<mu::ECmdCode, Operation> operators{
    {mu::cmADD, Operation::add},      {mu::cmSUB, Operation::subtract},
    {mu::cmMUL, Operation::multiply}, {mu::cmDIV, Operation::divide},
    {mu::cmPOW, Operation::power},    {mu::cmLT, Operation::less},
    {mu::cmGT, Operation::greater},   {mu::cmLE, Operation::less_or_equal},
    {mu::cmEQ, Operation::equal},     {mu::cmGE, Operation::greater_or_equal},
    {mu::cmNEQ, Operation::unequal},  {mu::cmLAND, Operation::both},
    {mu::cmLOR, Operation::either}};

const std::map<std::string, Operation> functions{
    {"sin", Operation::sin},     {"cos", Operation::cos},     {"tan", Operation::tan},
    {"asin", Operation::asin},   {"acos", Operation::acos},   {"atan", Operation::atan},
    {"sinh", Operation::sinh},   {"cosh", Operation::cosh},   {"tanh", Operation::tanh},
    {"asinh", Operation::asinh}, {"acosh", Operation::acosh}, {"atanh", Operation::atanh},
    {"exp", Operation::exp},     {"log", Operation::log},     {"ln", Operation::log},
    {"log2", Operation::log2},   {"log10", Operation::log10}, {"sqrt", Operation::sqrt},
    {"abs", Operation::abs},     {"sign", Operation::sign},   {"floor", Operation::floor},
    {"rint", Operation::rint},   {"erf", Operation::erf},     {"pow", Operation::power},
    {"atan2", Operation::atan2}, {"sum", Operation::sum},     {"avg", Operation::sum},
    {"min", Operation::min},     {"max", Operation::max}};

class Translator {
 public:
  Translator(const mu::ParserBase& parser, const FormulaVariables& variables)
      : parser_(parser), variables_(variables) {}

  /// False if the token cannot be translated.
  bool take(const mu::SToken& token) {
    switch (token.Cmd) {
      case mu::cmVAL:
        return emit({Operation::constant, 0, token.Val.data2}, 1);
      case mu::cmVAR:
        return emit({Operation::variable, variable_of(token)}, 1);
      case mu::cmVARMUL:
        return emit({Operation::scaled_variable, variable_of(token), token.Val.data}, 1) &&
               emit({Operation::constant, 0, token.Val.data2}, 1) && emit({Operation::add}, -1);
      case mu::cmVARPOW2:
      case mu::cmVARPOW3:
      case mu::cmVARPOW4:
        return emit(
            {Operation::variable_power, variable_of(token), 2.0 + (token.Cmd - mu::cmVARPOW2)}, 1);
      case mu::cmFUNC:
        return take_call(token);
      case mu::cmIF:
        return open_skip(Operation::skip_if_zero);
      case mu::cmELSE:
        // The condition's skip lands behind the one that ends the first branch.
        return close_skip(1) && open_skip(Operation::skip);
      case mu::cmENDIF:
        return close_skip(0);
      case mu::cmEND:
        return depth_ == 1 && open_skips_.empty() && emit({Operation::stop}, 0);
      default:
        return operators.count(token.Cmd) > 0 && emit({operators.at(token.Cmd)}, -1);
    }
  }

  std::vector<Instruction> program;

 private:
  bool emit(const Instruction& instruction, int growth) {
    program.push_back(instruction);
    depth_ += growth;
    return depth_ >= 0 && depth_ <= formula_stack_size;
  }

  [[nodiscard]] int variable_of(const mu::SToken& token) const {
    return static_cast<int>(token.Val.ptr - variables_.entries);
  }

  bool take_call(const mu::SToken& token) {
    // The count is negative for a function that takes any number.
    const int count = std::abs(token.Fun.argc);
    for (const auto& [name, callback] : parser_.GetFunDef()) {
      if (callback.GetAddr() != reinterpret_cast<void*>(token.Fun.cb._pRawFun)) continue;
      if (functions.count(name) == 0 || !emit({functions.at(name), count}, 1 - count)) return false;
      return name != "avg" || (emit({Operation::constant, 0, static_cast<double>(count)}, 1) &&
                               emit({Operation::divide}, -1));
    }
    // The signs are in no table that muparser shows, but they are the only functions left.
    if (token.Fun.argc != 1) return false;
    const double of_two = token.Fun.cb.call_fun<1>(2.0);
    return of_two == 2.0 || (of_two == -2.0 && emit({Operation::negate}, 0));
  }

  /// Either branch starts without the number that comes before the skip.
  bool open_skip(Operation operation) {
    open_skips_.push_back(static_cast<int>(program.size()));
    return emit({operation}, -1);
  }

  bool close_skip(int beyond) {
    if (open_skips_.empty()) return false;
    const int from = open_skips_.back();
    open_skips_.pop_back();
    program[from].index = static_cast<int>(program.size()) - from - 1 + beyond;
    return true;
  }

  const mu::ParserBase& parser_;
  const FormulaVariables& variables_;
  std::vector<int> open_skips_;
  int depth_ = 0;
};

}  // namespace

std::vector<Instruction> translate_byte_code(const mu::ParserBase& parser,
                                             const FormulaVariables& variables) {
  const mu::ParserByteCode& code = parser.GetByteCode();
  Translator translator(parser, variables);
  for (std::size_t i = 0; i < code.GetSize(); ++i) {
    if (!translator.take(code.GetBase()[i])) return {};
  }
  return translator.program;
}

}  // namespace bowshock
