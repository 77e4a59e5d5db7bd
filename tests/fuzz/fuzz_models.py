"""Fuzzes the reader of models, past the checksum: ``python tests/fuzz/fuzz_models.py -max_total_time=60``.

Put what it finds in tests/sentences/test_model.py.
"""

import sys
from pathlib import Path

import atheris

TESTS = Path(__file__).resolve().parent.parent
sys.path.append(str(TESTS))
with atheris.instrument_imports(include=["paralign"]):
    from model_checks import check_model, sections_of

SECTIONS = sections_of((TESTS / "fixtures" / "story-1.model").read_bytes())


def patch_and_check(content):
    """The bytes say which parts of a sound model to overwrite, and with what."""
    choices, sections = atheris.FuzzedDataProvider(content), list(SECTIONS)
    while choices.remaining_bytes():
        k = choices.ConsumeIntInRange(0, len(sections) - 1)
        at = choices.ConsumeIntInRange(0, len(sections[k]))
        patch = choices.ConsumeBytes(choices.ConsumeIntInRange(1, 16))
        sections[k] = sections[k][:at] + patch + sections[k][at + len(patch) :]
    check_model(sections)


if __name__ == "__main__":
    atheris.Setup(sys.argv, patch_and_check)
    atheris.Fuzz()
