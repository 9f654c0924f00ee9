#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "physics/flow_state.hpp"
#include "physics/units.hpp"

namespace bowshock {

struct Physics;

/// A quantity that a gas carries with it, per mass.
struct Carried {
  /// Its key in `freestream`, `initial` and inflows, and its column in the results.
  std::string name;
  std::string help;
};

/// What only the host needs to know of a model.
struct ModelDescription {
  /// For `gas.model`.
  std::string word;
  std::vector<Carried> carried = {};
  /// A fixed field that the source reads, or null.
  std::function<double(const Point&)> auxiliary = nullptr;
};

/// WallValues, in SI units.
struct BoundaryFluxes {
  double mass_flux = 0.0;
  Point force{};
  Point viscous_force{};
  double heat_flux = 0.0;
  double pressure = 0.0;
  double temperature = 0.0;
};

/// A set of equations as the host sees it. Its functions run the kernels' own pointwise code.
class Model : public ModelDescription {
 public:
  virtual ~Model() = default;

  /// Its place in `models()`.
  [[nodiscard]] int index() const { return index_; }
  [[nodiscard]] virtual bool is_gas() const = 0;
  /// Whether it has a source of its own, which may read the gradient.
  [[nodiscard]] virtual bool has_source() const = 0;

  [[nodiscard]] int variables(int dim) const;
  [[nodiscard]] std::vector<std::string> variable_names(int dim) const;
  /// The SI value of each conserved variable's unit.
  [[nodiscard]] std::vector<double> variable_units(const Units& units, int dim) const;

  /// The conserved variables of a state that `prescribe_state` has laid out. All is scaled.
  [[nodiscard]] virtual std::vector<double> conserved(const Physics& physics, int dim,
                                                      const double* imposed) const = 0;
  /// Of a gas, from SI values.
  [[nodiscard]] virtual FlowState flow_state(const GasSettings& gas,
                                             const std::vector<double>& conserved) const = 0;
  /// From the scaled flux, diffusive flux and state at a boundary's point, one after another.
  [[nodiscard]] virtual BoundaryFluxes boundary_fluxes(const Physics& physics, const Units& units,
                                                       int dim, const double* records) const = 0;

 protected:
  Model(ModelDescription description, int index)
      : ModelDescription(std::move(description)), index_(index) {}

 private:
  int index_;
};

/// Each model's header adds it before `main` starts; see `add_model`.
inline std::vector<std::unique_ptr<const Model>>& models() {
  static std::vector<std::unique_ptr<const Model>> all;
  return all;
}

/// In the order of their words.
std::vector<const Model*> gas_models();
const Model& model_named(const std::string& word);
const Model& model_of(const SpaceSettings& settings);

}  // namespace bowshock
