#include "solvers/space/prescribed_field.hpp"

#include "core/error.hpp"
#include "solvers/space/transfer.hpp"

namespace bowshock {

PrescribedField::PrescribedField(Prescription prescription, const Shape& shape, int points,
                                 std::vector<Point> positions, Field values)
    : prescription_(std::move(prescription)),
      shape_(shape),
      points_(points),
      positions_(std::move(positions)),
      values_(std::move(values)),
      on_device_{prescription_.conversion} {}

void PrescribedField::evaluate_on_host(double time) const {
  upload(tile_points(shape_, points_, prescription_.conversion.count, positions_,
                     [&](const Point& position) { return prescription_(position, time); }),
         values_);
}

void PrescribedField::move_to_device() {
  std::vector<Instruction> code;
  for (int v = 0; v < prescription_.conversion.count; ++v) {
    const std::vector<Instruction> program = prescription_.formulas[v].program();
    if (program.empty()) return;
    on_device_.starts[v] = static_cast<int>(code.size());
    code.insert(code.end(), program.begin(), program.end());
  }
  code_ = to_device("bowshock::formulas::code", code);
  device_positions_ = to_device("bowshock::formulas::positions",
                                tile_points(shape_, points_, shape_.dim, positions_,
                                            [](const Point& position) { return position; }));
  on_device_.code = code_.data();
  on_device_.dim = shape_.dim;
  on_device_.width = points_ * shape_.lanes;
  on_device_.tiles = static_cast<int>(positions_.size() / on_device_.width);
  on_device_.positions = device_positions_.data();
  on_device_.values = values_.data();
}

void PrescribedField::evaluate(double time, double ticket, FaultRecord fault) const {
  if (on_device_.code != nullptr) {
    evaluate_formulas(on_device_, time, ticket, fault);
    return;
  }
  try {
    evaluate_on_host(time);
  } catch (const InputError&) {
    // Kernels that are still running may have an earlier fault to note.
    wait_for_device();
    fault.note(ticket, time);
  }
}

}  // namespace bowshock
