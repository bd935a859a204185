"""Seeded requests in which a few fields of a quantity's example are made extreme."""

import copy
import random

from refimpl.catalogue import CATALOGUE
from refimpl.errors import FAULT

SIZES = [
    "1e-100000",
    "1e-5000",
    "1e-400",
    "1e-30",
    "1e-4",
    "1e7",
    "1e17",
    "1e20",
    "1e200",
    "1e400",
    "1e5000",
    "1e100000",
]
COUNTS = [0, -1, 1, 2, 3, 7, 64, 1000, 1001, 4096, 10000, 20000, 10**9, "1e30", "1e400", "1e5000", "-1e5000"]
ETAS = [
    "1/10000",
    "9999/10000",
    "1/10001",
    "1/512",
    "7/2",
    "-1/3",
    "0.3+0.2j",
    "1/2",
    "1",
    {"r1": 1, "r2": 1, "L": 3},
]
ETAS += [
    {"r1": "1e5000", "r2": 1, "L": 3},
    {"r1": 1, "r2": "1e400", "L": 7},
    {"r1": 1, "r2": 1, "L": "1e5000"},
]
KINDS = {"invalid_input", "pole", "not_certified", "limit"}


def number(rng):
    size = rng.choice(SIZES)
    forms = [size, f"-{size}", f"{size}j", f"0.3+{size}j", f"-1-{size}j", f"{size}+0.75j", f"{size}+{size}j"]
    return rng.choice([*forms, rng.choice(["0", "-1", "-1/2", "3", "2.25j", "0." + "3" * 20000])])


def places(holder):
    for key, value in holder.items() if isinstance(holder, dict) else enumerate(holder):
        if isinstance(value, dict | list):
            yield from places(value)
        elif type(value) is int or key in ("eta", "tau", "s0") or str(value).lstrip("-")[:1].isdigit():
            yield holder, key


def request(seed):
    rng = random.Random(seed)
    quantity = list(CATALOGUE.values())[seed % len(CATALOGUE)]
    defaults = {field.name: field.default for field in quantity.fields if type(field.default) is int}
    fields = {"digits": 10, **defaults, **copy.deepcopy(quantity.example)}
    if "state" in fields and rng.random() < 0.25:
        fields["state"] = {"roots": ["-0.5-0.283j", "-0.5+0.283j"], "omega": 2, "kappa": "1"}
    if "ground" in fields.get("ket", ()):
        fields["ket"] = {"ground": rng.randrange(4)}
    spots = list(places(fields))
    for holder, key in rng.sample(spots, rng.choice([1, 1, 2, 3])):
        if key == "eta" and rng.random() < 0.6:
            holder[key] = rng.choice(ETAS)
        else:
            holder[key] = rng.choice(COUNTS) if type(holder[key]) is int and key != "kappa" else number(rng)
    return {"quantity": quantity.name, "method": rng.choice([None, *quantity.methods]), **fields}


def is_named(reply):
    """A value, or an error that was foreseen."""
    if "error" not in reply:
        return "nan" not in str(reply["value"]) and "inf" not in str(reply["value"])
    message = reply["error"]["message"]
    return (
        reply["error"]["kind"] in KINDS
        and FAULT not in message
        and "died" not in message
        and len(message) < 1000
    )
