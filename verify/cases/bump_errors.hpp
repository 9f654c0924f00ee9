#pragma once

#include <array>

// The entropy errors that Vandenhoeck and Lani (2019) give for the bump, by order from P1 and by
// grid. Their L2 error at P2 on grid 1 in 2D is printed as 5.53e-2, ten times its 3D twin.

namespace bowshock::verify::paper {

using ByGrid = std::array<double, 4>;

constexpr std::array<ByGrid, 5> bump_l1{{{3.16e-2, 1.33e-2, 7.66e-3, 4.85e-3},
                                         {5.19e-3, 1.46e-3, 5.88e-4, 2.99e-4},
                                         {1.05e-3, 2.00e-4, 6.98e-5, 3.31e-5},
                                         {3.26e-4, 3.22e-5, 6.11e-6, 2.35e-6},
                                         {2.38e-4, 2.15e-5, 3.35e-6, 1.06e-6}}};
constexpr std::array<ByGrid, 5> bump_l2{{{2.84e-2, 1.58e-2, 1.03e-2, 7.35e-3},
                                         {5.53e-3, 1.84e-3, 7.60e-4, 3.83e-4},
                                         {1.43e-3, 2.85e-4, 1.05e-4, 5.12e-5},
                                         {6.60e-4, 7.16e-5, 1.65e-5, 6.15e-6},
                                         {5.96e-4, 6.05e-5, 1.07e-5, 3.36e-6}}};
constexpr std::array<ByGrid, 4> bump_3d_l1{{{3.16e-2, 1.33e-2, 7.49e-3, 4.72e-3},
                                            {5.19e-3, 1.46e-3, 4.84e-4, 2.53e-4},
                                            {1.06e-3, 2.02e-4, 7.05e-5, 3.31e-5},
                                            {5.34e-4, 6.11e-5, 8.35e-6, 2.51e-6}}};
constexpr std::array<ByGrid, 4> bump_3d_l2{{{2.84e-2, 1.58e-2, 9.87e-3, 7.11e-3},
                                            {5.54e-3, 1.84e-3, 6.60e-4, 3.35e-4},
                                            {1.45e-3, 2.88e-4, 1.03e-4, 5.12e-5},
                                            {8.38e-4, 1.04e-4, 2.03e-5, 6.13e-6}}};

/// How far above the paper's error ours may lie, with its settings.
constexpr double allowed_factor = 1.5;

}  // namespace bowshock::verify::paper
