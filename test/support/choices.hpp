#pragma once

#include <vector>

#include "core/choices.hpp"

// A choice without a name here does not compile, and one with a name is in every test of them all.

namespace bowshock::test {

constexpr const char* name_of(Flux flux) {
  switch (flux) {
    case Flux::automatic:
      return "automatic";
    case Flux::roe:
      return "roe";
    case Flux::lax_friedrichs:
      return "lax_friedrichs";
    case Flux::ausm_plus:
      return "ausm_plus";
    case Flux::ausm_plus_up:
      return "ausm_plus_up";
    case Flux::hllc:
      return "hllc";
    case Flux::central:
      return "central";
  }
  return nullptr;
}

constexpr const char* name_of(PointSet set) {
  switch (set) {
    case PointSet::gauss_legendre:
      return "gauss_legendre";
    case PointSet::gauss_lobatto:
      return "gauss_lobatto";
    case PointSet::equidistant:
      return "equidistant";
  }
  return nullptr;
}

constexpr const char* name_of(Correction correction) {
  switch (correction) {
    case Correction::dg:
      return "dg";
    case Correction::sd:
      return "sd";
    case Correction::g2:
      return "g2";
    case Correction::custom:
      return "custom";
  }
  return nullptr;
}

constexpr const char* name_of(Preconditioner preconditioner) {
  switch (preconditioner) {
    case Preconditioner::automatic:
      return "automatic";
    case Preconditioner::block_jacobi:
      return "block_jacobi";
    case Preconditioner::line:
      return "line";
    case Preconditioner::block_ilu:
      return "block_ilu";
    case Preconditioner::ilu:
      return "ilu";
  }
  return nullptr;
}

template <class Choice>
std::vector<Choice> every() {
  std::vector<Choice> all;
  for (int i = 0; name_of(Choice(i)) != nullptr; ++i) all.push_back(Choice(i));
  return all;
}

}  // namespace bowshock::test
