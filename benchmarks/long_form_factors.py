"""Matrix elements between the ground states of long chains, and whole spectra. One core and one thread."""

import json
import sys
from collections import defaultdict
from math import log
from statistics import mean

import plain_scripts
from research_sizes import GROUND, chain
from timing import alone, cold, missed, peak_megabytes, report

import refimpl

PAIR = GROUND, {"ground": 1}


def model(eta, tau, sites):
    return refimpl.Model(eta, tau, "0.37+0.21j", sites=sites)


def weight(of_model):
    return refimpl.transition_weight(of_model, *PAIR, "sigma_z", 1, digits=50)


def spin_weight(jz, sites):
    """From the lowest level of S^z = 3, to that with its last number raised by one."""
    half = (sites // 2 - 4) // 2
    excited = {"quantum_numbers": [*range(-half, half), half + 1]}
    return refimpl.spin_form_factor(refimpl.SpinChain(1, 1, jz, sites), {"sz": 3}, excited)


def all_eigenvalues(eta, u):
    return refimpl.transfer_eigenvalues(model(eta, "0.75j", 8), u)


WORK = {
    "the weight, N = 2,048": (lambda: weight(chain(2048)), None),
    "the weight, N = 16,384": (lambda: weight(chain(16384)), 180),
    "the weight, N = 4,096, τ = 8i": (lambda: weight(model("1/5", "8j", 4096)), None),
    "the weight, N = 4,096, η = 1/4: all roots shared": (lambda: weight(model("1/4", "0.5j", 4096)), None),
    "the weight, N = 2,048, η = 9/10, τ = i: a high rank": (lambda: weight(model("9/10", "1j", 2048)), None),
    "a function of the height, N = 16,384": (
        lambda: refimpl.height_matrix_element(chain(16384), *PAIR, [1, 0, 0, 0, 0], digits=50),
        180,
    ),
    "the norm, N = 1,024, τ = 8i": (lambda: refimpl.norm(model("1/5", "8j", 1024), GROUND, digits=50), 3),
    **{
        f"spin_form_factor, N = 2,048, Δ = {jz}": (lambda jz=jz: spin_weight(jz, 2048), 120)
        for jz in ("1", "0.5", "0", "-0.5")
    },
    "transfer_eigenvalues, N = 8, η = 1/3": (lambda: all_eigenvalues("1/3", "-1/2"), 300),
    "… at η = 2/3, where some are zero": (lambda: all_eigenvalues("2/3", "-1/2"), 300),
}

SIDE_BY_SIDE = {
    "form_factor": lambda: refimpl.form_factor(chain(4096), *PAIR, "sigma_z", 1, digits=50),
    "transition_weight": lambda: weight(chain(4096)),
    "height_matrix_element": lambda: refimpl.height_matrix_element(
        chain(4096), *PAIR, [1, 0, 0, 0, 0], digits=50
    ),
    "local_height_probabilities": lambda: refimpl.local_height_probabilities(chain(4096), GROUND, digits=50),
    "NumPy": lambda: plain_scripts.numpy_weight(4096),
}


def side_by_side():
    """Mean times. The sides take turns, so that a slow spell of the machine does not fall on one alone."""
    times, values = defaultdict(list), {}
    for _ in range(5):
        for name, work in SIDE_BY_SIDE.items():
            times["norm"].append(cold(lambda: refimpl.norm(chain(4096), GROUND, digits=50))[0])
            seconds, values[name] = cold(work)
            times[name].append(seconds)
    refimpl.assert_close(values["NumPy"], values["transition_weight"], rtol=1e-7)
    return {name: mean(taken) for name, taken in times.items()}


def main():
    seconds = alone(__file__, "side by side")
    norm, numpy = seconds.pop("norm"), seconds.pop("NumPy")
    for name, taken in seconds.items():
        report(
            f"{name}, N = 4,096 ({taken:.1f} s), over the norm ({norm:.2f} s)",
            taken / norm,
            "times",
            at_most=5,
        )
    report(
        f"the weight over NumPy's ({numpy:.1f} s)", seconds["transition_weight"] / numpy, "times", at_most=1
    )
    for label, (_, limit) in WORK.items():
        seconds[label], peak = alone(__file__, label)
        report(label, seconds[label], "s", at_most=limit)
        report("  peak memory", peak, "MB", at_most=2000)
    growth = seconds["the weight, N = 16,384"] / seconds["the weight, N = 2,048"]
    report("the exponent of the weight's time, from 2,048 to 16,384 sites", log(growth, 8))
    sys.exit(bool(missed))


if __name__ == "__main__":
    if not sys.argv[1:]:
        main()
    weight(chain(8))
    if sys.argv[1] in WORK:
        print(json.dumps([cold(WORK[sys.argv[1]][0])[0], peak_megabytes()]))
    else:
        print(json.dumps(side_by_side()))
