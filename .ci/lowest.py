"""Prints the lowest version that pyproject.toml allows of each dependency, and of pytest, for pip."""

import re
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text(encoding="utf-8"))["project"]
runner = [
    line for line in project["optional-dependencies"]["test"] if line.startswith(("pytest", "hypothesis"))
]
for requirement in project["dependencies"] + runner:
    name, version = re.match(r"([\w-]+)>=([\d.]+)", requirement).groups()
    print(f"{name}=={version}")
