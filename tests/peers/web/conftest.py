import pytest

from browser import Browser
from harness import Store


@pytest.fixture(scope="session")
def chromium():
    with Store() as store:
        yield Browser(store)


@pytest.fixture
def browser(chromium, store):
    """The one browser, at a desktop's size. It leaves its page before the daemon stops."""
    chromium.resize(1200, 800)
    chromium.errors()
    yield chromium
    chromium.open("about:blank")
