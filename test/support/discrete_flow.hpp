#pragma once

#include "physics/units.hpp"
#include "solvers/linear/coupling_pattern.hpp"
#include "solvers/linear/preconditioner.hpp"
#include "solvers/space/discretization.hpp"
#include "solvers/space/transfer.hpp"
#include "test/support/flow_case.hpp"
#include "test/support/numbers.hpp"

namespace bowshock::test {

/// A case's discretisation, seen through host vectors of (element, point, variable) in scaled
/// units.
struct DiscreteFlow {
  Settings settings;
  MeshPart part;
  Discretization space;
  const Shape& shape = space.grid().shape;
  /// At first the case's initial state.
  Numbers state;

  explicit DiscreteFlow(const FlowCase& flow, MPI_Comm comm = MPI_COMM_SELF,
                        int lanes = device().lanes)
      : settings(flow.settings),
        part(flow.part(comm)),
        space({settings, part, comm}, settings.scheme.order, lanes) {
    fill_field(space.space(), result_, settings.initial, "initial");
    state = values_of(result_);
  }

  /// Each element's numbers do not depend on the rank that holds it.
  [[nodiscard]] Numbers noise(int seed) const {
    Numbers values;
    for (const GlobalIndex id : part.global_ids) {
      const Numbers own = random_numbers(shape.element_unknowns(), 1000 * id + seed);
      values.insert(values.end(), own.begin(), own.end());
    }
    return values;
  }

  /// Makes the state rough within elements and discontinuous between them.
  void roughen(double share = 0.02) {
    const Numbers factors = noise(0);
    for (std::size_t i = 0; i < state.size(); ++i) state[i] *= 1.0 + share * factors[i];
  }

  [[nodiscard]] Field field_of(const Numbers& values) const {
    Numbers tiled(shape.field_size());
    const int size = shape.element_unknowns();
    for (int element = 0; element < shape.padded_elements(); ++element) {
      const double* from = &values[Offset{std::min(element, shape.elements - 1)} * size];
      for (int i = 0; i < size; ++i) tiled[place(element, i)] = from[i];
    }
    return to_device("bowshock::test", tiled);
  }

  [[nodiscard]] Numbers values_of(const Field& field) const {
    const Numbers tiled = to_host(field);
    const int size = shape.element_unknowns();
    Numbers values(Offset{shape.elements} * size);
    for (int i = 0; i < int(values.size()); ++i) values[i] = tiled[place(i / size, i % size)];
    add_to_fingerprint(values);
    return values;
  }

  Numbers residual(const Numbers& at, ResidualForm form = ResidualForm::scaled) {
    space.residual(field_of(at), form, result_);
    return values_of(result_);
  }

  Numbers central_difference(const Numbers& direction, double step = 1e-6) {
    const Numbers change =
        add(residual(add(state, step, direction)), -1.0, residual(add(state, -step, direction)));
    return add(Numbers(change.size()), 0.5 / step, change);
  }

  /// Fixes the matrix of the members below: J at `state`, plus mass times `inverse_step`.
  Linearization linearize(double inverse_step = 0.0) {
    linearized_ = field_of(state);
    fill(inverse_steps_, inverse_step);
    space.allow_linearization();
    space.linearize(linearized_, result_);
    return space.linearization(inverse_steps_.data());
  }

  Numbers product(const Numbers& direction) {
    space.apply(field_of(direction).data(), inverse_steps_.data(), result_.data());
    return values_of(result_);
  }

  /// From a change of the traced variables.
  Numbers conserved_change(const Numbers& traced) {
    const Field change = field_of(traced);
    change_to_conserved(space.grid(), linearized_.data(), change.data(), nullptr);
    return values_of(change);
  }

  /// With the assembled blocks, and those of `couplings` that stay on this rank.
  Numbers assembled_product(const Numbers& change, Couplings couplings = Couplings::all) {
    // Blocks act on the variables that traces carry. The change to conserved ones alters only the
    // energy, and linearly, so one of Newton's steps undoes it.
    Numbers direction = change;
    const Numbers reached = conserved_change(change);
    Numbers energies(change.size());
    for (std::size_t i = shape.dim + 1; i < change.size() && shape.variables > 1;
         i += shape.variables)
      energies[i] = 1.0;
    const Numbers slopes = conserved_change(energies);
    for (std::size_t i = 0; i < change.size(); ++i) {
      if (energies[i] != 0.0) direction[i] += (change[i] - reached[i]) / slopes[i];
    }
    const CouplingPattern owner(space.space(), couplings);
    const BlockPattern pattern = owner.on_host();
    const BlockShape blocks(shape);
    const Offset size = blocks.size;
    const std::vector<float> entries = assemble_on_host(
        space.grid(), space.linearization(inverse_steps_.data()), owner,
        DeviceArray<float>("bowshock::test", owner.columns() * size + block_padding));

    Numbers sum(direction.size());
    for (int element = 0; element < shape.elements; ++element) {
      const auto add_block = [&](const auto* block, int other) {
        double* to = &sum[element * size];
        for (Offset j = 0; j < size; ++j) {
          const double factor = direction[other * size + j];
          for (Offset i = 0; i < size; ++i) to[i] += *block++ * factor;
        }
      };
      const float* own = &entries[pattern.first_columns[element] * size];
      add_block(own, element);
      for (int side = 0; side < shape.sides(); ++side) {
        const SideRecord& link = space.space().side(element, side);
        if (!pattern.has(element, side) || link.neighbor >= shape.elements) continue;
        const float* coupling = own + pattern.coupling_column(blocks, element, side) * size;
        add_block(expand_coupling(space.space(), coupling, link.neighbor_side).data(),
                  link.neighbor);
      }
    }
    add_to_fingerprint(sum);
    return sum;
  }

  Numbers solve(ApproximateInverse& inverse, const Numbers& right_side) {
    inverse.update(space.linearization(inverse_steps_.data()));
    inverse.apply(field_of(right_side).data(), result_.data());
    return values_of(result_);
  }

 private:
  [[nodiscard]] Offset place(int element, int unknown) const {
    return shape.field_index(element, unknown % shape.variables, unknown / shape.variables);
  }

  Field result_ = space.make_field("result");
  Field inverse_steps_ = space.make_element_field("inverse_steps");
  Field linearized_;
};

/// Puts a steep, oblique compression into the initial state, and captures it.
inline FlowCase with_shock(FlowCase flow, ShockMethod method = ShockMethod::automatic) {
  const Freestream& stream = flow.settings.freestream;
  const auto across = [](double before, double ratio) {
    return Expression(std::to_string(1e9 * before) + "e-9 * (1 + " + std::to_string(ratio - 1.0) +
                      " / (1 + exp(-12 * (x + 0.3 * y + 0.2 * z - 0.7))))");
  };
  flow.settings.initial.density = across(stream.density, 2.5);
  flow.settings.initial.pressure = across(stream.pressure, 4.0);
  flow.settings.initial.velocity[0] = across(stream.velocity[0], 0.3);
  flow.settings.shock.method = method;
  return flow;
}

}  // namespace bowshock::test
