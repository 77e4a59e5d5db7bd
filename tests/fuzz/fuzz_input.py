"""Fuzzes one reader of input: ``python tests/fuzz/fuzz_input.py READER -max_total_time=60``.

Put what it finds in tests/text/test_fuzzed.py.
"""

import importlib
import inspect
import pkgutil
import sys
import tempfile
from pathlib import Path

import atheris

sys.path.append(str(Path(__file__).resolve().parent.parent))
from reader_checks import READERS, check
from reader_seeds import SEEDS

PACKAGES = ("paralign.text", "paralign.lexicon")


def instrument(namespace, module_name):
    """An editable install imports past `atheris.instrument_imports`, so each function is visited."""
    for member in vars(namespace).values():
        if getattr(member, "__module__", None) == module_name:
            if inspect.isfunction(member):
                atheris.instrument_func(member)
            elif inspect.isclass(member):
                instrument(member, module_name)


def main():
    if len(sys.argv) < 2 or sys.argv[1] not in READERS:
        sys.exit(f"{__doc__}\nreaders: {', '.join(READERS)}")
    reader = sys.argv.pop(1)
    for package in PACKAGES:
        for found in pkgutil.walk_packages(importlib.import_module(package).__path__, f"{package}."):
            module = importlib.import_module(found.name)
            instrument(module, module.__name__)
    with tempfile.TemporaryDirectory() as scratch:
        corpus = Path(scratch, "corpus")
        corpus.mkdir()
        for k, seed in enumerate(SEEDS[reader]):
            (corpus / str(k)).write_bytes(seed)
        atheris.Setup([*sys.argv, str(corpus)], lambda content: check(reader, content, Path(scratch)))
        atheris.Fuzz()


if __name__ == "__main__":
    main()
