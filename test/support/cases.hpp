#pragma once

#include <string>

namespace bowshock::test {

/// The Mach 17.6 cylinder, with as few keys as it can have. Tests count on its line numbers.
inline const std::string cylinder_case = R"([mesh]
file = "cylinder.msh"

[freestream]
density = 1.0e-3
temperature = 200.0
velocity = [5000.0, 0.0]

[boundary.inflow]
type = "supersonic-inlet"

[boundary.outflow]
type = "supersonic-outlet"

[boundary.wall]
type = "isothermal-wall"
temperature = 500.0
)";

/// Every kind of value, and names that need quotes.
inline const std::string elaborate_case =
    R"toml(mesh = {file = "a b.msh", curve = ["wall"], scale = 1e-3}
[gas]
name = "argon"
gamma = "5/3"
viscosity = 2e-5
[freestream]
reynolds = 1e4
temperature = 300
mach = 0.3
angle_of_attack = 30
[initial]
temperature = "300 + x"
velocity = ["sin(pi*y)", 0, 1]
[source]
momentum = [0, "-9.81*t"]
[scheme]
order = 3
correction = 1e-3
points = "gauss-lobatto"
[shock]
method = "llav"
freeze_at = 300
[solver]
mode = "unsteady"
integrator = "esdirk3"
end_time = "2*pi"
cfl = "min(1.1^n, 50)"
[output]
probes = [[0, 1], [1, 2, 3]]
interval = 0.5
[line.wake]
from = [0, 0]
to = [1, 0]
[boundary."in \"let\".1"]
type = "subsonic-inlet"
[boundary.left]
type = "periodic"
partner = "right"
[boundary.wall]
type = "slip-wall"
normal = ["x", "y"]
[boundary.top]
type = "slip-wall"
normal = "reconstruct"
[boundary.hot]
type = "radiative-wall"
emissivity = 0.9
)toml";

}  // namespace bowshock::test
