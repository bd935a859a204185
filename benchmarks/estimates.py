"""Estimated against measured time and memory, on one core. `python estimates.py N` draws N requests."""

import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from time import perf_counter

from drawn_requests import request
from timing import missed, report

from refimpl import RefimplError, evaluate
from refimpl.evaluation.answers import answer
from refimpl.evaluation.request import read_request

os.environ["REFIMPL_JOBS"] = "1"
LONGEST = 15  # seconds; requests that are estimated to take longer are left out
M = {"eta": "1/3", "tau": "0.75j", "s0": "0.25+0.25j", "sites": 4}
GROUND, PAIR = {"state": {"ground": 0}}, {"bra": {"ground": 0}, "ket": {"ground": 1}}
ELEMENT = {"quantity": "form_factor", **PAIR, "operator": "sigma_z", "site": 1}
CORNERS = [
    ELEMENT | {"model": M | {"eta": "1/10000"}},
    {"quantity": "two_point", "model": M | {"tau": "1e-4j", "sites": 20}, **GROUND, "sites": [1, 2]},
    {"quantity": "transfer_matrix", "model": M | {"eta": "1/512", "sites": 2}, "u": "0.25"},
    {"quantity": "norm", "model": M, **GROUND, "digits": 20000},
    {"quantity": "theta1", "z": "1e-100000", "tau": "0.75j"},
]
LARGE = [
    {"quantity": "norm", "model": M | {"sites": 768}, **GROUND, "method": "jacobian"},
    {"quantity": "norm", "model": M | {"sites": 32768}, **GROUND},
    {"quantity": "norm", "model": M | {"sites": 14}, **GROUND, "method": "lattice", "digits": 400},
    ELEMENT | {"model": M | {"sites": 512}},
    {"quantity": "local_height_probabilities", "model": M | {"sites": 384}, **GROUND},
    {"quantity": "monodromy", "model": M | {"sites": 11}, "entry": "A", "u": "0.25", "s": "0.5j", "n": 5},
]


def price(fields):
    read = read_request(fields)
    return read.price(read.choose_method())


def timed(fields, longest=LONGEST):
    """(measured, estimated, the request), or None for one that is refused or left out."""
    try:
        estimate = price(fields).seconds
    except RefimplError:
        return None
    if estimate > longest:
        return None
    evaluate({"quantity": "theta1", "z": 0, "tau": "1j", "timeout": 60})  # the helper is started
    start = perf_counter()
    answer(fields | {"timeout": max(2, 11 * estimate)})
    return perf_counter() - start, estimate, fields


def peak_bytes(fields):
    script = (
        "import json, resource, sys; from refimpl.evaluation.answers import answer\n"
        "peak = lambda: resource.getrusage(resource.RUSAGE_SELF).ru_maxrss\n"
        "before = peak(); answer(json.loads(sys.argv[1])); print(1024 * (peak() - before))"
    )
    return int(subprocess.check_output([sys.executable, "-c", script, json.dumps(fields)]))


def factor(measured, estimate):
    return max(measured / estimate, estimate / measured)


if __name__ == "__main__":
    count = int(sys.argv[1]) if sys.argv[1:] else 1000
    with ThreadPoolExecutor(2) as pool:
        for fields, size in zip(LARGE, pool.map(peak_bytes, LARGE)):
            label = f"memory of {fields['quantity']} ({size / 1e6:.0f} MB): measured over estimated"
            report(label, size / price(fields).memory, "times", at_most=2)
        running = pool.map(lambda fields: timed(fields, 1800), CORNERS)
        drawn = list(filter(None, pool.map(lambda seed: timed(request(seed)), range(count))))
        corners = list(running)
    for measured, estimate, fields in corners:
        report(
            f"{fields['quantity']} ({measured:.2g} s): measured over estimated", measured / estimate, "times"
        )
    judged = [row for row in corners + drawn if row[0] > 1 or row[1] > 10]
    for measured, estimate, fields in judged:
        if factor(measured, estimate) > 7:
            print(f"{measured:.2g} s against {estimate:.2g} s: {json.dumps(fields)[:330]}")
    factors = sorted(factor(measured, estimate) for measured, estimate, _ in judged)
    report("requests that took over a second, or were estimated at over ten", len(factors))
    report("  median factor between estimate and time", factors[len(factors) // 2])
    report("  largest", factors[-1], at_most=10)
    report("  how many are past 10", sum(value > 10 for value in factors))
    sys.exit(bool(missed))
