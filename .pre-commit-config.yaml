# The linters of .ci/run, from the same environment and so in the same versions:
#     .venv/bin/pip install -e ".[test,lint]" && .venv/bin/pre-commit install
repos:
  - repo: local
    hooks:
      - id: ruff-check
        name: ruff check
        entry: .venv/bin/ruff check --force-exclude
        language: system
        types: [python]
      - id: ruff-format
        name: ruff format
        entry: .venv/bin/ruff format --check --force-exclude
        language: system
        types: [python]
      - id: mypy
        name: mypy
        entry: .venv/bin/mypy
        language: system
        files: ^(refimpl/|pyproject\.toml$)
        pass_filenames: false
      - id: layers
        name: the layers
        entry: .venv/bin/lint-imports
        language: system
        files: ^(refimpl/|pyproject\.toml$)
        pass_filenames: false
