#include "physics/model.hpp"

#include <algorithm>
#include <stdexcept>

#include "physics/models.hpp"

namespace bowshock {

int Model::variables(int dim) const { return static_cast<int>(variable_names(dim).size()); }

std::vector<std::string> Model::variable_names(int dim) const {
  if (!is_gas()) return {"value"};
  std::vector<std::string> names{"density", "momentum_x", "momentum_y"};
  if (dim == 3) names.emplace_back("momentum_z");
  names.emplace_back("total_energy");
  for (const Carried& quantity : carried) names.push_back("density_times_" + quantity.name);
  return names;
}

std::vector<double> Model::variable_units(const Units& units, int dim) const {
  std::vector<double> values(variables(dim), units.density);
  if (!is_gas()) return values;
  std::fill_n(values.begin() + 1, dim, units.density * units.speed);
  values[dim + 1] = units.pressure();
  return values;
}

std::vector<const Model*> gas_models() {
  std::vector<const Model*> gases;
  for (const auto& model : models()) {
    if (model->is_gas()) gases.push_back(model.get());
  }
  std::sort(gases.begin(), gases.end(),
            [](const Model* a, const Model* b) { return a->word < b->word; });
  return gases;
}

const Model& model_named(const std::string& word) {
  for (const auto& model : models()) {
    if (model->word == word) return *model;
  }
  throw std::logic_error("there is no model " + word);
}

const Model& model_of(const SpaceSettings& settings) {
  return is_scalar(settings) ? advected_scalar::model : model_named(settings.gas.model);
}

}  // namespace bowshock
