"""The infinite spin chain."""

from flint import acb

from ...errors import InvalidInput
from ...model.spin_chain import read_spin_chain
from ...spins.energy_density import energy_density, infinite_frame
from ...spins.fermions.chain import XYChain
from ...spins.fermions.infinite import InfiniteChain
from .. import fermion_costs, spin_costs
from ..declaration import Field, Plan, Quantity, Subject, method
from ..spin_fields import BY_FERMIONS, BY_TRAPEZOID, INFINITE_XY


class SpinEnergyDensity(Quantity, name="spin_energy_density"):
    """the lowest energy per site of the infinite chain

    E_0 is the lowest `spin_energy` of N sites. The value of the limit's formula is certified; that finite
    chains converge to it is tested, not proved.
    """

    subject = Subject.SPIN_CHAINS
    latex = (r"e = \lim_{N→∞} E_0 / N",)
    spin_chain = Field("spin_chain", lambda value, *_: read_spin_chain(value), "the chain, with no `sites`")
    routes = (("rapidities", "modes"), ("fermions", "trapezoid"))
    more_examples = ({"spin_chain": INFINITE_XY | {"hz": "1"}},)
    reach = "any couplings with no field; saturated XXZ chains; XY and Ising chains in a transverse field"
    example = {"spin_chain": {"jx": "1", "jy": "0.75", "jz": "0.25"}}
    example_shows = "-0.3105179771"

    def check(self) -> None:
        if self.spin_chain.sites:
            raise InvalidInput("this is the infinite chain: leave out `sites`, or divide spin_energy by it")

    @method("an integral over the density of roots, by the trapezoid rule")
    def rapidities(self) -> Plan:
        frame = infinite_frame(self.spin_chain)
        return spin_costs.of_rapidities(lambda: acb(energy_density(frame, by_modes=False)))

    @method("its Fourier series, or on the critical line its Fourier integral")
    def modes(self) -> Plan:
        frame = infinite_frame(self.spin_chain)
        return spin_costs.of_modes(lambda: acb(energy_density(frame, by_modes=True)), frame)

    @method(BY_FERMIONS)
    def fermions(self) -> Plan:
        infinite = InfiniteChain(XYChain.of(self.spin_chain))
        return fermion_costs.of_integrals(lambda: acb(infinite.energy()))

    @method(BY_TRAPEZOID, for_checking=True)
    def trapezoid(self) -> Plan:
        infinite = InfiniteChain(XYChain.of(self.spin_chain), by_trapezoid=True)
        infinite.require_a_gap()
        return fermion_costs.of_integrals(lambda: acb(infinite.energy()))
