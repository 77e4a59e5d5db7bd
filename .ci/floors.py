"""Prints each library that users install with paralign, pinned to the oldest version that it allows."""

import re
import sys
import tomllib
from pathlib import Path

FOR_DEVELOPERS = {"test", "lint", "dev"}

project = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text("utf-8"))["project"]
extras = [names for extra, names in project["optional-dependencies"].items() if extra not in FOR_DEVELOPERS]
for requirement in sorted(set(project["dependencies"]).union(*extras)):
    if requirement.startswith("paralign["):
        continue
    found = re.fullmatch(r"([\w.\[\],-]+)\s*>=\s*([\w.]+)[^;]*(;.*)?", requirement)
    if not found:
        sys.exit(f"pyproject.toml: {requirement} must start with its oldest version, as NAME>=VERSION")
    print(f"{found[1]}=={found[2]}{found[3] or ''}")
