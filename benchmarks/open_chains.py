"""Open ends, fields and spectra at the sizes that users ask for, and in the worst corners that are known.

Each request runs in a process of its own, on one core.
"""

import json
import sys

from timing import alone, cold, missed, peak_megabytes, report

import refimpl


def xxz(anisotropy, sites, **fields):
    return {"jx": 1, "jy": 1, "jz": anisotropy, "sites": sites, "boundary": "open"} | fields


def ising(field, sites, **fields):
    return {
        "jx": 0,
        "jy": 0,
        "jz": -1,
        "hx": f"-{field}",
        "pauli": True,
        "sites": sites,
        "boundary": "open",
    } | fields


ANYTHING = {
    "jx": 1,
    "jy": "0.7",
    "jz": "0.3",
    "hx": "0.2",
    "hy": "0.35",
    "hz": "0.45",
    "sites": 12,
    "boundary": "open",
}


def requests():
    """(label, the most seconds, quantity, chain, other fields)"""
    for sites, seconds in ((1024, 30), (10_000, 180)):
        for anisotropy in ("1", "0.5", "2", "1.1", "-0.95"):
            yield (
                f"open XXZ, Δ = {anisotropy}, N = {sites}",
                seconds,
                "spin_energy",
                xxz(anisotropy, sites),
                {"digits": 50},
            )
        yield (
            f"open XXX in a field, N = {sites}",
            seconds,
            "spin_energy",
            xxz(1, sites, hz="0.5"),
            {"digits": 50},
        )
    for boundary in ("open", "periodic"):
        for sites in (1024, 100_000):
            yield (
                f"{boundary} Ising, N = {sites}",
                30,
                "spin_energy",
                ising(1, sites, boundary=boundary),
                {"digits": 50},
            )
    for field in ("1", "0.001"):
        yield (
            f"open Ising, h = {field}, N = 1024, 3 levels",
            30,
            "spin_levels",
            ising(field, 1024),
            {"digits": 50, "count": 3},
        )
    for field, component in (("1", "zz"), ("0.5", "yy"), ("2", "zz"), ("10", "yy")):
        fields = {"component": component, "distance": 255}
        yield (
            f"open Ising, h = {field}, N = 256, {component} end to end",
            60,
            "spin_correlation",
            ising(field, 256),
            fields,
        )
    yield (
        "XX ring, N = 64, zz",
        1,
        "spin_correlation",
        xxz(0, 64, boundary="periodic"),
        {"component": "zz", "distance": 3},
    )
    yield (
        "infinite XYZ, yy",
        None,
        "spin_correlation",
        {"jx": 1, "jy": "0.75", "jz": "0.25"},
        {"component": "yy"},
    )
    far = {"component": "xx", "distance": 3}
    yield "lattice, XXZ ring, N = 16, xx", 120, "spin_correlation", xxz("0.5", 16, boundary="periodic"), far
    yield "lattice, open XXX, N = 16, xx", 120, "spin_correlation", xxz(1, 16), far
    yield "lattice, open XXX, N = 12, all levels", 120, "spin_levels", xxz(1, 12), {}
    yield "lattice, three fields, N = 12, lowest", 120, "spin_energy", ANYTHING, {}
    yield "lattice, three fields, N = 12, all levels", 120, "spin_levels", ANYTHING, {}
    thermal = {"beta": 1, "observable": "magnetisation"}
    yield "lattice, three fields, N = 12, thermal magnetisation", 120, "spin_thermal", ANYTHING, thermal


if __name__ == "__main__":
    if sys.argv[1:]:
        taken, _ = cold(lambda: refimpl.evaluate(json.loads(sys.argv[1])))
        print(json.dumps([taken, peak_megabytes()]))
        sys.exit()
    for label, most_seconds, quantity, chain, fields in requests():
        taken, megabytes = alone(__file__, json.dumps({"quantity": quantity, "spin_chain": chain} | fields))
        report(f"{label} ({megabytes:.0f} MB)", taken, "s", at_most=most_seconds)
    sys.exit(bool(missed))
