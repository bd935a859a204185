"""The manual as a site: sphinx-build -W docs build/html. Neither building it nor reading it needs a network.

The pages are written for a git host, so they hold no directives. What Sphinx needs is added as they are read.
"""

import re
from pathlib import Path

import refimpl

DOCS = Path(__file__).parent

project = "refimpl"
author = "the refimpl authors"
release = refimpl.__version__

extensions = [
    "myst_parser",
    "sphinx.ext.autodoc",
    "sphinx.ext.autosummary",
    "sphinx.ext.napoleon",
    "sphinx.ext.mathjax",
    "sphinx-mathjax-offline",
]
exclude_patterns = ["examples", "_templates"]
default_role = "code"
smartquotes = False  # it would print the two spins of E-- as a dash

myst_enable_extensions = ["dollarmath"]
myst_fence_as_directive = ["math"]
myst_heading_anchors = 4

autodoc_typehints = "none"
napoleon_google_docstring = False
napoleon_use_rtype = False
napoleon_use_ivar = True
templates_path = ["_templates"]
# Some file systems take `Spectrum` and `spectrum` for one name.
autosummary_filename_map = {f"refimpl.{name}": f"class.{name}" for name in ("Eigenstate", "Spectrum")}
# These classes also have members that only the package uses. The site shows the public ones.
autosummary_context = {
    "public_members": {
        "SpinChain": "jx, jy, jz, sites, boundary, hx, hy, hz, pauli, to_json",
        "Model": "eta, tau, s0, xi, sites, to_json",
        "State": "model, omega, omega_value, roots, to_json",
        "Eigenstate": "kappa, certificate, recheck",
    }
}

html_theme = "furo"
html_title = f"refimpl {release}"
html_static_path = ["_static"]
html_css_files = ["manual.css"]
html_show_copyright = False
html_copy_source = False

GOLDEN_README = DOCS.parent / "golden/README.md"
GOLDEN_PAGE = "reference/golden_files"
"""The page of the site that shows that file, which lies outside docs/."""


def contents(text, caption=None):
    """A hidden table of contents of the pages that the text links to."""
    lines = ["```{toctree}", ":hidden:"]
    if caption:
        lines.append(f":caption: {caption}")
    lines += re.findall(r"\]\((?!\.\.)([\w/-]+)\.(?:md|rst)\)", text)
    return "\n\n" + "\n".join(lines) + "\n```\n"


def adapt(app, page, source):
    text = source[0]
    if page == GOLDEN_PAGE:
        text = GOLDEN_README.read_text(encoding="utf-8").replace("](../docs/", "](../")
    text = text.replace("../golden/README.md", f"{GOLDEN_PAGE}.md")
    text = re.sub(r"\$`([^`]+)`\$", r"$\1$", text)  # GitHub's way to keep Markdown out of a formula
    if page == "index":
        for caption, section in re.findall(r"^## ([^\n]*)\n(.*?)(?=^## |\Z)", text, re.MULTILINE | re.DOTALL):
            if "](" in section:
                text += contents(section, caption)
    if page == "proofs/index":
        text += contents(text)
    if page == GOLDEN_PAGE:
        app.env.note_dependency(GOLDEN_README)
    source[0] = text


def setup(app):
    app.connect("source-read", adapt)
