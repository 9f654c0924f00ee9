#pragma once

#include <array>
#include <stdexcept>

#include "kernels/grid.hpp"
#include "physics/model.hpp"

namespace bowshock {

/// A launcher that is compiled once for each model, and called for the grid's. See this_model.hpp.
template <class Signature>
class PerModel;

template <class Result, class... Arguments>
class PerModel<Result(const Grid&, Arguments...)> {
 public:
  using Function = Result (*)(const Grid&, Arguments...);

  /// Returns true, for the initialiser of a constant.
  bool add(const Model& model, Function function) {
    functions_.at(model.index()) = function;
    return true;
  }

  [[nodiscard]] bool has(const Model& model) const { return functions_[model.index()] != nullptr; }

  Result operator()(const Grid& grid, Arguments... arguments) const {
    const Function function = functions_[grid.physics.model];
    if (function == nullptr) throw std::logic_error("this kernel is not compiled for this model");
    return function(grid, arguments...);
  }

 private:
  /// It needs no constructor to run, so it is ready before any file adds to it.
  std::array<Function, 32> functions_{};
};

}  // namespace bowshock
