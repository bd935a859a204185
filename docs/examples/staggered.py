"""Ground-state roots, and the element of σ^z between the two staggered ground states as the chain grows.

Run: python docs/examples/staggered.py [picture.png [largest N]]. It needs matplotlib.
"""

import sys

from flint import ctx
from matplotlib.figure import Figure

import refimpl


def chain(sites):
    return refimpl.Model(eta="2/3", tau="1.5j", s0="0.25+1.125j", sites=sites)


def squared_element(sites):
    """⟨0|σ^z|1⟩⟨1|σ^z|0⟩ / (⟨0|0⟩⟨1|1⟩) as an Arb ball. It does not depend on how the states are scaled."""
    return refimpl.transition_weight(
        chain(sites), {"ground": 0}, {"ground": 1}, "sigma_z", 1, digits=60
    ).acb()


def main(picture="staggered.png", largest="4096"):
    figure = Figure(figsize=(9, 3.6), layout="constrained")
    roots_axes, error_axes = figure.subplots(1, 2)
    for index, marker in ((0, "o"), (1, "x")):
        heights = [complex(root).imag for root in refimpl.bethe_roots(chain(32), {"ground": index})]
        roots_axes.plot(heights, range(1, 17), marker, label=f"ground state {index}")
    roots_axes.set(xlabel="Im $v_j$  (Re $v_j$ = -1/2)", ylabel="j", title="Roots at N = 32")
    roots_axes.set_xticks([-1, -0.5, 0, 0.5, 1])
    roots_axes.legend()

    sizes = [sites for sites in (2**power for power in range(3, 13)) if sites <= int(largest)]
    with ctx.workprec(256):
        values = []
        for sites in sizes:
            values.append(squared_element(sites))
            print(f"N = {sites:4}  {values[-1].real.str(50, radius=False)}", flush=True)
        limit = refimpl.infinite_polarisation(chain(None), {"t": 0, "parity": 0}, 1, digits=60).acb() ** 2
        print(f"limit     {limit.real.str(50, radius=False)}")
        gaps = {sites: abs(value - limit) for sites, value in zip(sizes, values)}
    # The other gaps are within the radii.
    resolved = {sites: float(gap) for sites, gap in gaps.items() if gap > 0}
    error_axes.semilogy(list(resolved), list(resolved.values()), "o-")
    error_axes.set(xlabel="N", ylabel="distance from the infinite lattice", title="The squared element")
    figure.savefig(picture, dpi=100)


if __name__ == "__main__":
    main(*sys.argv[1:])
