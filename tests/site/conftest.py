import os
import sys
from pathlib import Path

import pytest

sys.path.append(str(Path(__file__).parent))

from site_driver import Visit, launched, obstacle, served


@pytest.fixture(scope="module")
def visitor():
    """Makes a new browser profile on the built site."""
    if reason := obstacle():
        (pytest.fail if os.environ.get("ARMFP_REQUIRE_BROWSER") == "1" else pytest.skip)(reason)
    with served() as address, launched() as browser:
        yield lambda **options: Visit(browser, address, **options)


@pytest.fixture
def visit(visitor):
    """A first visit, which must end with no console error and no request to another host."""
    visit = visitor()
    yield visit
    visit.context.close()
    assert visit.faults == []
