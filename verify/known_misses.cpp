#include "verify/known_misses.hpp"

#include <map>

namespace bowshock::verify {

Cell unless_listed(const std::string& name, Cell cell) {
  // Lower a figure when it improves, and remove it when it passes. docs/verification.md has the
  // causes.
  static const std::map<std::string, double> recorded{
      {"40 bodies that converge", 39},
      {"capsule at Mach 12, triangles by 6", 2.6},
      {"capsule at Mach 4, paved by 6", 4.72},
      {"capsule at Mach 4, structured by 6", 5.18},
      {"capsule at Mach 4, triangles by 6", 4.34},
      {"double cone at 14.9 mm", 254.46},
      {"double cone at 14.9 mm, other stream", 233.29},
      {"double cone at 14.9 mm, refined", 248.89},
      {"double cone at 19.5 mm", 221.01},
      {"double cone at 19.5 mm, other stream", 203.53},
      {"double cone at 19.5 mm, refined", 217.16},
      {"double cone at 21.9 mm", 208.04},
      {"double cone at 21.9 mm, refined", 204.79},
      {"double cone at 25.3 mm", 192.92},
      {"double cone at 25.3 mm, refined", 190.36},
      {"double cone at 31.1 mm", 173.25},
      {"double cone at 34.5 mm", 164.14},
      {"double cone at 37.4 mm", 157.41},
      {"double cone at 44.8 mm", 143.53},
      {"double cone without its shoulder", 2.6269},
      {"ellipsoid, triangles", 13.85},
      {"envelope of 90 at P1, q", 1.1082},
      {"envelope, bars of 270 cover", 89.0},
      {"equilibrium sphere", 863.52},
      {"estimate, bump, against P9 on 100 at P1", 3.7723},
      {"estimate, bump, against P9 on 100 at P2", 4.7691},
      {"estimate, bump, against P9 on 36 at P1", 3.7656},
      {"estimate, bump, against P9 on 36 at P2", 4.3648},
      {"estimate, Re 40, against P9 on 64 at P3", 3.9574},
      {"fitted speed, 3D capsule", 3.982},
      {"fitted speed, cylinder", 4.3707},
      {"fitted sphere at P1, pressure", 0.59},
      {"HEG catalytic on mesh 1, heat flux, refined", 7.8011},
      {"HEG inert on mesh 1, heat flux, refined", 7.1657},
      {"inlet of 10 degrees", 206},
      {"Mach 17.6 at P2, half the artificial viscosity", 474.32},
      {"Mach stem on 504", 1.1066},
      {"Mach stem, balanced", 1.1066},
      {"Nonaka's stand-off", 0.0999},
      {"order, 2D P2 at viscosity 0.02", 2.7},
      {"order, 2D P4 at viscosity 0.02", 4.67},
      {"order, 3D P2 at viscosity 0.02", 2.67},
      {"order, 3D P3 at viscosity 0.02", 3.66},
      {"order, 3D P4 at viscosity 0.02", 4.51},
      {"order, 3D P5 at viscosity 0.02", 5.55},
      {"polar axis on 672", 3.2455},
      {"pyramids on 2560", 3.0446},
      {"separated nozzles that converge", 1},
      {"shield, paved", 6.7},
      {"shield, triangles", 9.36},
      {"Shu-Osher on 100", 0.18522},
      {"Shu-Osher on 200", 0.34951},
      {"Shu-Osher on 400", 0.45158},
      {"sound random flows of 8, not warned", 7},
      {"sphere at Mach 4, paved by 6", 2.09},
      {"sphere at Mach 4, triangles by 9", 2.14},
      {"sphere-cone at Mach 12, paved by 9", 1.86},
      {"sphere-cone at Mach 12, structured by 6", 2.9},
      {"sphere-cone at Mach 25, structured by 6", 2.18},
      {"sphere-cone at Mach 4, structured by 6", 2.71},
      {"sphere-cone at Mach 4, triangles by 6", 2.17},
      {"Taylor-Green at P4, t = 1", 0.00049559},
      {"Taylor-Green at P5, t = 1", 0.00049412},
      {"Taylor-Green at P5, t = 2", 0.00069137},
  };
  const auto found = recorded.find(name);
  return found == recorded.end() ? cell : known_miss(std::move(cell), found->second);
}

}  // namespace bowshock::verify
