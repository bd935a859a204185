"""The infinite spin chain."""

from flint import acb

from ...errors import InvalidInput
from ...model.spin_chain import read_spin_chain
from ...spins.energy_density import energy_density
from ...spins.frame import Frame
from .. import spin_costs
from ..declaration import Field, Plan, Quantity, method


class SpinEnergyDensity(Quantity, name="spin_energy_density"):
    """the lowest energy per site of the infinite chain"""

    spin_chain = Field(
        "spin_chain", lambda value, *_: read_spin_chain(value), "the couplings `jx`, `jy`, `jz`"
    )
    routes = (("rapidities", "modes"),)
    example = {"spin_chain": {"jx": "1", "jy": "0.75", "jz": "0.25"}}

    def check(self) -> None:
        if self.spin_chain.sites:
            raise InvalidInput("this is the infinite chain: leave out `sites`, or divide spin_energy by it")

    @method("an integral over the density of roots, by the trapezoid rule")
    def rapidities(self) -> Plan:
        frame = Frame.of(self.spin_chain)
        return spin_costs.of_rapidities(lambda: acb(energy_density(frame, by_modes=False)))

    @method("its Fourier series, or on the critical line its Fourier integral")
    def modes(self) -> Plan:
        frame = Frame.of(self.spin_chain)
        return spin_costs.of_modes(lambda: acb(energy_density(frame, by_modes=True)), frame)
