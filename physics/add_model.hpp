#pragma once

#include "physics/model.hpp"

namespace bowshock {

/// For the initialiser of an inline variable, which runs once however many files include it. One
/// of them must include physics/model_of.hpp too, which is slow to compile.
template <template <int> class Equations>
const Model& add_model(ModelDescription description);

}  // namespace bowshock
