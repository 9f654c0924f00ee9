#pragma once

#include "mesh/generate/generate_mesh.hpp"
#include "verify/trial.hpp"

// The smooth flows of Vandenhoeck and Lani, Comput. Phys. Commun. 242 (2019): "the paper".

namespace bowshock::verify {

/// Inviscid, at Mach 0.5, on the paper's grid 1 to 4.
Setup bump_flow(int order, int grid, int dim = 2, int geometry_degree = 2);

/// The paper's O-grid 1 to 4.
ShapeOptions cylinder_grid(int grid);
/// Round a cylinder of unit diameter; inviscid without a Reynolds number.
Setup cylinder_flow(int order, const ShapeOptions& grid, double mach,
                    std::optional<double> reynolds = {});

/// Roe's flux, no shock capturing, one order throughout, and a CFL number that doubles from 0.5 to
/// 10,000 after `slow_iterations`.
Setup with_paper_settings(Setup setup, Correction correction = Correction::g2,
                          int slow_iterations = 5);

}  // namespace bowshock::verify
