#pragma once

#include "mesh/generate/generate_mesh.hpp"
#include "verify/trial.hpp"

// Bodies in a supersonic stream. A setup holds only what a user would give: mesh, gas, free stream,
// boundaries and order.

namespace bowshock::verify {

/// Inviscid without a wall temperature.
FlightCondition flight_at(const GasSettings& gas, double density, double temperature, double speed,
                          std::optional<double> wall_temperature);
/// Air at 220 K over a wall at 300 K; inviscid without a Reynolds number, which is per metre.
FlightCondition flight_at_mach(double mach, std::optional<double> reynolds = {});
FlightCondition mach_17_flight();
/// CUBRC Run 35.
FlightCondition run_35_flight();

/// The wall cell keeps the height that the generator gives it with 100 cells to the inflow.
ShapeOptions small_grid(const FlightCondition& flight, int along, int normal);
/// The generator's own spacing, so that doubling the counts splits every cell.
ShapeOptions body_grid(const FlightCondition& flight, int along, int normal);

Setup body_flow(const std::string& shape, const ShapeOptions& grid, int order);
Setup inlet_flow(const ShapeOptions& grid, int order);
/// Its boundaries are named wall, inflow, outflow, farfield and axis; any other is a symmetry
/// plane.
Setup body_flow(Mesh mesh, const FlightCondition& flight, bool axisymmetric, int order);

}  // namespace bowshock::verify
