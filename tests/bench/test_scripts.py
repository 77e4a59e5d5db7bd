import ast
import importlib

import pytest
from layout import ROOT


@pytest.mark.parametrize("script", sorted((ROOT / "bench").glob("*.py")), ids=lambda script: script.name)
def test_what_a_benchmark_imports_from_the_package_exists(script):
    """The scripts are too slow to run here, and they use private modules, which may move."""
    missing = []
    for node in ast.walk(ast.parse(script.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.module.partition(".")[0] == "paralign":
            names = [alias.name for alias in node.names]
            module = importlib.__import__(node.module, fromlist=names)
            missing += [f"{node.module}.{name}" for name in names if not hasattr(module, name)]
    assert missing == []
