"""Seeded requests for every quantity and method, each large or hard in a few ways at once."""

import random

from refimpl.catalogue import CATALOGUE

ORDINARY_AND_HARD = {
    "eta": (["1/3", "2/5", "1/4", "1/5", "3/7", "1/2"], ["1/24", "7/50", "1/512", "3/2000", "1/10000"]),
    "tau": (["0.5j", "0.75j", "1j", "0.25j", "2j"], ["0.0001j", "0.001j", "0.01j", "0.05j", "12j", "60j"]),
    "s0": (["0.25+0.25j", "0.37+0.21j", "0.3"], ["0.3+45j", "0.3+1e7j", "0.3+1e17j", "1e-400j"]),
    "digits": ([10, 30, 50], [200, 1000, 4000, 20000]),
    "sites": ([2, 4, 6], [8, 10, 12, 16, 20, 32, 64, 128, 256, 512]),
}
COUPLINGS = [
    (1, 1, 1),
    (1, 1, "0.5"),
    (1, 1, 2),
    (1, 1, "-0.9"),
    (1, "0.75", "0.25"),
    (1, "0.999999", "-0.5"),
]


class Draw:
    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        hard = {name for name in ORDINARY_AND_HARD if rng.random() < (0.6 if name == "sites" else 0.25)}
        for name, choices in ORDINARY_AND_HARD.items():
            setattr(self, name, rng.choice(choices[name in hard]))
        self.n, self.m = self.sites // 2, rng.randint(1, min(3, self.sites))
        r, self.L = map(int, self.eta.split("/"))
        self.grounds = min(8, 2 * (self.L - r))

    def number(self):
        return f"{self.rng.uniform(-0.45, 0.45):.5f}{self.rng.uniform(-0.45, 0.45):+.5f}j"

    def numbers(self, count):
        return [self.number() for _ in range(count)]

    def ground(self):
        return {"ground": self.rng.randrange(self.grounds)}

    def field(self, quantity, name):
        rng, sites = self.rng, self.sites
        if name == "model":
            chain = {"sites": sites}
            if (
                quantity in ("partition_function", "spectrum", "monodromy", "transfer_matrix")
                and rng.random() < 0.6
            ):
                chain = {"xi": self.numbers(sites)}
            return {"eta": self.eta, "tau": self.tau, "s0": self.s0, **chain}
        if name == "spin_chain":
            couplings = rng.choice(COUPLINGS)
            return dict(
                zip(("jx", "jy", "jz", "sites"), (*couplings, sites)[: 3 if "density" in quantity else 4])
            )
        if quantity.startswith("spin_") and name in ("state", "bra", "ket"):
            return {"ground": 0} if name == "ket" or rng.random() < 0.7 else {"sz": 1}
        if quantity == "free_energy" and name == "u":
            return rng.choice(["-0.25", "-0.5", "-0.999"])
        if name == "ket" and quantity not in ("form_factor", "null_vector") and rng.random() < 0.5:
            return {"parameters": self.numbers(self.n), "omega": 1}
        if quantity == "partition_function" and name == "u":
            return self.numbers(sites) if rng.random() < 0.7 else ["-0.5"] * sites
        if quantity == "frobenius_determinant" and name in "xy":
            return self.numbers(min(256, sites))
        if quantity == "master_integrand" and name == "z":
            return self.numbers(self.n)
        if quantity == "theta1" and name == "z":
            return rng.choice([self.number(), "1e-100000", "1e100000", "1e30j", "1e30000j"])
        makers = {
            "state": self.ground,
            "bra": self.ground,
            "ket": self.ground,
            "tau": lambda: rng.choice([self.tau, self.tau, "1e-30000j"]),
            "derivative": lambda: rng.choice([0, 0, 1, 30, 1000]),
            "operator": lambda: rng.choice(["sigma_z", "E++", "E--"]),
            "site": lambda: (
                1
                if quantity in ("local_operators", "infinite_polarisation")
                else rng.choice([1, sites, "all"])
            ),
            "sites": lambda: [1, max(2, self.m)],
            "m": lambda: self.m,
            "n": lambda: rng.choice([1, self.n]) if quantity == "monodromy" else self.n,
            "entry": lambda: rng.choice("ABCD"),
            "height": lambda: rng.randrange(3),
            "dual": lambda: rng.random() < 0.5,
            "function": lambda: self.numbers(self.L),
            "omega": lambda: 1,
            "poles": lambda: ["xi1", *(f"u{j}" for j in range(2, self.n + 1))],
            "terms": lambda: self.L,
            "operators": lambda: ["E+-", "E-+"],
            "count": lambda: 2,
            "component": lambda: rng.choice(["xx", "zz"]),
            "distance": lambda: self.m,
            "phase": lambda: {"t": 0, "parity": rng.randrange(2)},
            "centres": lambda: [0] * self.n,
            "radii": lambda: [f"1/{16 << j}" for j in range(self.n)],
            "spins": lambda: "".join(rng.choices("+-", k=sites + 2)),
        }
        return makers.get(name, self.number)()


def request(seed):
    draw = Draw(seed)
    quantity = draw.rng.choice(list(CATALOGUE.values()))
    method = draw.rng.choice([None, draw.rng.choice(list(quantity.methods))])
    if quantity.name in ("g_function", "root_torus"):  # their states are given by roots, which fix the chain
        fields = quantity.example | {"model": quantity.example["model"] | {"s0": draw.s0}}
    else:
        fields = {field.name: draw.field(quantity.name, field.name) for field in quantity.fields}
    return {"quantity": quantity.name, "digits": draw.digits, "method": method, **fields}
