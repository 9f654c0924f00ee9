#include "physics/boundary_type.hpp"

#include <stdexcept>

#include "physics/boundaries.hpp"

namespace bowshock {
namespace {

template <int Place = 0>
std::vector<BoundaryDescription> describe_rule(int rule) {
  if constexpr (Place + 1 < boundary_rule_count) {
    if (rule != Place) return describe_rule<Place + 1>(rule);
  }
  return std::tuple_element_t<Place, BoundaryRules>::describe();
}

std::vector<BoundaryDescription> describe_all() {
  std::vector<BoundaryDescription> all;
  for (int rule = 0; rule < boundary_rule_count; ++rule) {
    for (BoundaryDescription& each : describe_rule(rule)) {
      if (each.numbers.size() > ImposedSlots::numbers ||
          each.vectors.size() > ImposedSlots::vectors)
        throw std::logic_error(each.word + " has more parameters than ImposedSlots has room for");
      each.rule = rule;
      each.carrying = carrying_of(rule);
      all.push_back(std::move(each));
    }
  }
  return all;
}

const std::vector<BoundaryDescription>& descriptions() {
  static const std::vector<BoundaryDescription> all = describe_all();
  return all;
}

}  // namespace

BoundaryType::BoundaryType(const char* word) {
  for (const BoundaryDescription& each : descriptions()) {
    if (each.word == word) description_ = &each;
  }
  if (description_ == nullptr) throw std::logic_error(std::string("no boundary is a ") + word);
}

std::vector<BoundaryType> boundary_types() {
  std::vector<BoundaryType> types;
  for (const BoundaryDescription& each : descriptions()) types.emplace_back(each.word.c_str());
  return types;
}

}  // namespace bowshock
