#!/usr/bin/env python3
"""Writes cantera_values.cpp beside itself. It needs Cantera 3 and SciPy, and the build does not.

The gas is five-species air: the NASA fits that Cantera ships, at 1 bar, with Park's rates of 1993.
"""

from collections.abc import Iterable, Sequence
from pathlib import Path

import cantera as ct
import numpy as np
from scipy.integrate import solve_bvp, solve_ivp
from scipy.interpolate import PchipInterpolator
from scipy.optimize import brentq

NAMES = ["N2", "O2", "NO", "N", "O"]
AIR = [0.767, 0.233, 0.0, 0.0, 0.0]
# In cm³, moles, seconds and kelvins, with the efficiencies that are not one.
PARK = [
    ("N2 + M <=> 2 N + M", 7.0e21, -1.6, 113200, {"N": 30 / 7, "O": 30 / 7}),
    ("O2 + M <=> 2 O + M", 2.0e21, -1.5, 59500, {"N": 5, "O": 5}),
    ("NO + M <=> N + O + M", 5.0e15, 0.0, 75500, {"NO": 22, "N": 22, "O": 22}),
    ("N2 + O <=> NO + N", 6.4e17, -1.0, 38400, {}),
    ("NO + O <=> O2 + N", 8.4e12, 0.0, 19450, {}),
]
# Blottner, Johnson and Ellis (Sandia SC-RR-70-754): a viscosity that owes nothing to ours.
BLOTTNER = np.array(
    [
        [0.0268, 0.318, -11.3],
        [0.0449, -0.0826, -9.2],
        [0.0436, -0.0336, -9.58],
        [0.0116, 0.603, -12.4],
        [0.0203, 0.429, -11.6],
    ]
)
Row = Sequence[float]


def make_air() -> ct.Solution:
    shipped = {each.name: each for each in ct.Species.list_from_file("airNASA9.yaml")}
    species = []
    for name in NAMES:
        data = dict(shipped[name].input_data)
        data["thermo"] = {**data["thermo"], "reference-pressure": 1e5}
        species.append(ct.Species.from_dict(data))
    reactions = [
        ct.Reaction(
            equation=equation,
            rate=ct.ArrheniusRate(1e-3 * factor, exponent, activation * ct.gas_constant),
            third_body=ct.ThirdBody("M", efficiencies=efficiencies) if efficiencies else None,
        )
        for equation, factor, exponent, activation, efficiencies in PARK
    ]
    return ct.Solution(thermo="ideal-gas", kinetics="gas", species=species, reactions=reactions)


def states(gas: ct.Solution) -> Iterable[Row]:
    random = np.random.default_rng(1)
    for temperature in (300, 900, 1500, 2500, 4000, 5900, 6100, 9000, 14000, 19000):
        gas.TDY = temperature, 10 ** random.uniform(-4, 0), random.dirichlet(np.ones(5))
        rates = gas.net_production_rates * gas.molecular_weights
        yield [gas.density, gas.T, gas.P, *gas.Y, gas.int_energy_mass, gas.cv_mass, *rates]


def equilibria(gas: ct.Solution) -> Iterable[Row]:
    for pressure in (10.0, 1e3, 1e5, 1e7):
        for temperature in (
            250,
            1500,
            2200,
            3000,
            3700,
            4500,
            5300,
            6000,
            7000,
            8000,
            10000,
            15000,
        ):
            gas.TPY = temperature, pressure, AIR
            gas.equilibrate("TP")
            state = [gas.density, gas.T, gas.P, *gas.Y, gas.int_energy_mass]
            gas.SP = gas.s, 1.0001 * pressure
            gas.equilibrate("SP", rtol=1e-13)
            yield [*state, np.sqrt(1e-4 * pressure / (gas.density - state[0]))]


class NormalShock:
    """The states that have the fluxes of a stream of air."""

    def __init__(self, gas: ct.Solution, density: float, temperature: float, speed: float) -> None:
        gas.TDY = temperature, density, AIR
        self.gas = gas
        self.speed = speed
        self.mass = density * speed
        self.momentum = gas.P + density * speed**2
        self.enthalpy = gas.enthalpy_mass + speed**2 / 2

    def settle(self, fractions: Row, in_equilibrium: bool = False) -> None:
        def excess(speed: float) -> float:
            self.gas.HPY = (
                self.enthalpy - speed**2 / 2,
                self.momentum - self.mass * speed,
                fractions,
            )
            if in_equilibrium:
                self.gas.equilibrate("HP")
            return self.gas.density * speed - self.mass

        excess(brentq(excess, 0.02 * self.speed, 0.4 * self.speed, xtol=1e-11))


def relaxation(gas: ct.Solution) -> Iterable[Row]:
    shock = NormalShock(gas, 1.5e-3, 300.0, 4300.0)

    def slopes(_: float, fractions: Row) -> Row:
        shock.settle(fractions)
        return gas.net_production_rates * gas.molecular_weights / shock.mass

    places = [0.0, 1e-4, 3e-4, 1e-3, 3e-3, 1e-2, 3e-2, 0.1]
    path = solve_ivp(slopes, (0, 0.1), AIR, "LSODA", places, rtol=1e-8, atol=1e-12)
    for x, fractions in zip(places, path.y.T):
        shock.settle(fractions)
        yield [gas.density, gas.T, gas.P, *gas.Y, x, shock.mass / gas.density]


def transport(gas: ct.Solution) -> tuple[float, float]:
    """Wilke's viscosity, and his mean of Eucken's conductivities."""
    logarithm = np.log(gas.T)
    own = 0.1 * np.exp(BLOTTNER @ [logarithm**2, logarithm, 1.0])
    masses = gas.molecular_weights
    ratios = masses[:, None] / masses
    weights = (1 + np.sqrt(own[:, None] / own) / ratios**0.25) ** 2 / np.sqrt(8 * (1 + ratios))
    shares = gas.X * own / (weights @ gas.X)
    return shares.sum(), shares @ ((gas.partial_molar_cp + 1.25 * ct.gas_constant) / masses)


def stagnation(gas: ct.Solution) -> Row:
    """A sphere at 5 km/s with a wall at 500 K: the similar layer of Fay and Riddell, with their
    Lewis number of 1.4."""
    shock = NormalShock(gas, 1e-3, 200.0, 5000.0)
    shock.settle(AIR, in_equilibrium=True)
    for _ in range(5):
        gas.SP = gas.s, gas.P + gas.density * (shock.enthalpy - gas.enthalpy_mass)
        gas.equilibrate("SP")
    edge = [gas.density, gas.T, gas.P, *gas.Y]

    rows = []
    for temperature in np.linspace(400, gas.T + 100, 600):
        gas.TP = temperature, edge[2]
        gas.equilibrate("TP")
        rows.append([temperature, gas.enthalpy_mass, gas.cp_mass, gas.density, *transport(gas)])
    temperatures, enthalpies, frozen, densities, viscosities, conductivities = np.array(rows).T
    heats = np.gradient(enthalpies, temperatures)
    conduction = conductivities * (1 + 1.4 * (heats / frozen - 1)) / heats
    scale = edge[0] * np.interp(edge[1], temperatures, viscosities)
    properties = PchipInterpolator(
        enthalpies / shock.enthalpy,
        [densities * viscosities / scale, densities * conduction / scale, edge[0] / densities],
        axis=1,
    )
    wall = np.interp(500.0, temperatures, enthalpies) / shock.enthalpy

    def slopes(_: np.ndarray, state: np.ndarray) -> np.ndarray:
        stream, speed, shear, enthalpy, heat = state
        viscous, conductive, lightness = properties(np.clip(enthalpy, wall, 1.0))
        force = -stream * shear / viscous - (lightness - speed**2) / 2
        return np.array(
            [speed, shear / viscous, force, heat / conductive, -stream * heat / conductive]
        )

    def misses(at_wall: np.ndarray, at_edge: np.ndarray) -> np.ndarray:
        return np.array([*at_wall[:2], at_wall[3] - wall, at_edge[1] - 1, at_edge[3] - 1])

    height = np.linspace(0, 8, 200)
    fading = np.exp(-height)
    guess = [height - 1 + fading, 1 - fading, fading, 1 - (1 - wall) * fading, fading]
    layer = solve_bvp(slopes, misses, height, np.array(guess), tol=1e-4, max_nodes=20000)
    if not layer.success:
        raise RuntimeError(layer.message)
    return [*edge, layer.y[4, 0] * shock.enthalpy * np.sqrt(2 * scale)]


def braced(row: Row) -> str:
    numbers = [f"{value:.8g}" if abs(value) > 1e-30 else "0" for value in row]
    parts = ", ".join(numbers[:3]), ", ".join(numbers[3:8]), ", ".join(numbers[8:])
    return "{{{{{}, {{{}}}}}, {}}}".format(*parts)


def main() -> None:
    gas = make_air()
    text = f"// Written by make_cantera_values.py, with Cantera {ct.__version__}.\n\n"
    text += '#include "verify/exact/cantera_values.hpp"\n\n'
    text += "namespace bowshock::verify::cantera {\n\n// clang-format off\n"
    for kind, make in (("Mixed", states), ("Settled", equilibria), ("Station", relaxation)):
        rows = ",\n".join("    " + braced(row) for row in make(gas))
        text += f"const std::vector<{kind}> {make.__name__}{{\n{rows}}};\n\n"
    text += f"const Stagnation stagnation{braced(stagnation(gas))};\n// clang-format on\n\n"
    text += "}  // namespace bowshock::verify::cantera\n"
    Path(__file__).with_name("cantera_values.cpp").write_text(text)


if __name__ == "__main__":
    main()
