#include "kernels/formulas/evaluate.hpp"

#include "kernels/launch.hpp"

namespace bowshock {
namespace {

struct Evaluation {
  DeviceFormulas formulas;
  double time;
  double ticket;
  FaultRecord fault;

  BOWSHOCK_KERNEL void operator()(Offset i) const {
    const int slots = formulas.conversion.count;
    const Offset width = formulas.width;
    const Offset tile = i / width;
    const double* position = formulas.positions + tile * formulas.dim * width + i % width;
    const FormulaVariables at{
        {position[0], position[width], formulas.dim == 3 ? position[2 * width] : 0.0, time, 0.0}};

    PointValues values{};
    for (int v = 0; v < slots; ++v) values[v] = run_program(formulas.code + formulas.starts[v], at);
    if (formulas.conversion(values) != Conversion::no_flaw) {
      fault.note(ticket, time);
      return;
    }
    double* to = formulas.values + tile * slots * width + i % width;
    for (int v = 0; v < slots; ++v) to[v * width] = values[v];
  }
};

}  // namespace

void evaluate_formulas(const DeviceFormulas& formulas, double time, double ticket,
                       FaultRecord fault) {
  launch_each("bowshock::formulas::evaluate", Offset{formulas.tiles} * formulas.width,
              Evaluation{formulas, time, ticket, fault});
}

}  // namespace bowshock
