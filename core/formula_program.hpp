#pragma once

#include "core/simd/vector.hpp"

// A formula as a program for a stack machine that runs on the host and the device alike. Each
// operation does its arithmetic as muparser does, so that both round in the same way.

namespace bowshock {

/// x, y, z, t and n.
using FormulaVariables = Vector<double, 5>;

constexpr int formula_stack_size = 32;

enum class Operation {
  // These push a number.
  constant,
  variable,
  scaled_variable,
  variable_power,
  // These replace the top of the stack.
  negate,
  sin,
  cos,
  tan,
  asin,
  acos,
  atan,
  sinh,
  cosh,
  tanh,
  asinh,
  acosh,
  atanh,
  exp,
  log,
  log2,
  log10,
  sqrt,
  abs,
  sign,
  floor,
  rint,
  erf,
  // These replace the top two.
  add,
  subtract,
  multiply,
  divide,
  power,
  atan2,
  less,
  less_or_equal,
  greater,
  greater_or_equal,
  equal,
  unequal,
  both,
  either,
  // These replace any number.
  sum,
  min,
  max,
  // Only the first of these pops.
  skip_if_zero,
  skip,
  stop,
};

struct Instruction {
  Operation operation = Operation::stop;
  /// A variable's index, or how many numbers to replace, or how many instructions to skip.
  int index = 0;
  /// A constant, or a variable's factor or whole exponent.
  double number = 0.0;
};

namespace detail {

/// A compiler may fuse a plain product with a sum, and then sqrt(1 - 10 * t) fails at t = 0.1.
BOWSHOCK_INLINE double rounded_product(double a, double b) {
  const volatile double product = a * b;
  return product;
}

BOWSHOCK_INLINE double whole_power(double base, double exponent) {
  double power = base;
  for (int k = 1; k < exponent; ++k) power *= base;
  return power;
}

BOWSHOCK_INLINE double fold(Operation operation, const double* values, int count) {
  double result = values[0];
  for (int k = 1; k < count; ++k) {
    if (operation == Operation::sum) {
      result += values[k];
    } else if (operation == Operation::min ? values[k] < result : result < values[k]) {
      result = values[k];
    }
  }
  return result;
}

}  // namespace detail

/// Runs from `code` to the next `stop`.
BOWSHOCK_INLINE double run_program(const Instruction* code, const FormulaVariables& variables) {
  using detail::rounded_product;
  // The top stays in a register, and the first push puts a dummy below it.
  double top = 0.0;
  Vector<double, formula_stack_size + 1> below;
  int size = 0;
  const auto push = [&](double value) {
    below[size++] = top;
    top = value;
  };
  for (;; ++code) {
    // clang-format off
    switch (code->operation) {
      case Operation::constant: push(code->number); break;
      case Operation::variable: push(variables[code->index]); break;
      case Operation::scaled_variable: push(variables[code->index] * code->number); break;
      case Operation::variable_power:
        push(detail::whole_power(variables[code->index], code->number));
        break;
      case Operation::negate: top = -top; break;
      case Operation::sin: top = ::sin(top); break;
      case Operation::cos: top = ::cos(top); break;
      case Operation::tan: top = ::tan(top); break;
      case Operation::asin: top = ::asin(top); break;
      case Operation::acos: top = ::acos(top); break;
      case Operation::atan: top = ::atan(top); break;
      case Operation::sinh: top = ::sinh(top); break;
      case Operation::cosh: top = ::cosh(top); break;
      case Operation::tanh: top = ::tanh(top); break;
      case Operation::asinh: top = ::log(top + ::sqrt(rounded_product(top, top) + 1.0)); break;
      case Operation::acosh: top = ::log(top + ::sqrt(rounded_product(top, top) - 1.0)); break;
      case Operation::atanh: top = 0.5 * ::log((1.0 + top) / (1.0 - top)); break;
      case Operation::exp: top = ::exp(top); break;
      case Operation::log: top = ::log(top); break;
      case Operation::log2: top = ::log(top) / M_LN2; break;
      case Operation::log10: top = ::log10(top); break;
      case Operation::sqrt: top = ::sqrt(top); break;
      case Operation::abs: top = top >= 0.0 ? top : -top; break;
      case Operation::sign: top = top < 0.0 ? -1.0 : top > 0.0 ? 1.0 : 0.0; break;
      case Operation::floor: top = ::floor(top); break;
      case Operation::rint: top = ::floor(top + 0.5); break;
      case Operation::erf: top = ::erf(top); break;
      case Operation::add: top = below[--size] + top; break;
      case Operation::subtract: top = below[--size] - top; break;
      case Operation::multiply: top = below[--size] * top; break;
      case Operation::divide: top = below[--size] / top; break;
      case Operation::power: top = ::pow(below[--size], top); break;
      case Operation::atan2: top = ::atan2(below[--size], top); break;
      case Operation::less: top = below[--size] < top; break;
      case Operation::less_or_equal: top = below[--size] <= top; break;
      case Operation::greater: top = below[--size] > top; break;
      case Operation::greater_or_equal: top = below[--size] >= top; break;
      case Operation::equal: top = below[--size] == top; break;
      case Operation::unequal: top = below[--size] != top; break;
      case Operation::both: top = below[--size] != 0.0 && top != 0.0; break;
      case Operation::either: top = below[--size] != 0.0 || top != 0.0; break;
      case Operation::sum:
      case Operation::min:
      case Operation::max:
        below[size] = top;
        size -= code->index - 1;
        top = detail::fold(code->operation, &below[size], code->index);
        break;
      case Operation::skip_if_zero:
        if (top == 0.0) code += code->index;
        top = below[--size];
        break;
      case Operation::skip: code += code->index; break;
      case Operation::stop: return top;
    }
    // clang-format on
  }
}

}  // namespace bowshock
