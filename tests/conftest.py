import pytest

from harness import Store


@pytest.fixture
def store():
    """A scratch folder with everything that a test starts in it. All of it ends with the test."""
    with Store() as scratch:
        yield scratch
