import os

import pytest
from hypothesis import settings
from layout import DATA, MISSING, ROOT

settings.register_profile("quick", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("quick")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "data" in item.fixturenames:
            item.add_marker("gold")


@pytest.fixture(scope="session")
def data():
    """The public gold data. Whoever sets PARALIGN_DATA expects these tests to run, so none is skipped."""
    if not DATA.is_dir():
        (pytest.fail if os.environ.get("PARALIGN_DATA") else pytest.skip)(MISSING)
    return DATA


@pytest.fixture(scope="session")
def examples():
    return ROOT / "examples"
