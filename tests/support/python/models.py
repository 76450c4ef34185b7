"""The drivers and models that the built poled knows."""

import re

from harness import run


def choices(*arguments):
    """What poled says it would have taken in place of a name that it does not know."""
    error = run("poled", "--check", "--port", "sim", *arguments).stderr
    return re.search(r"expected one of (.*), got", error)[1].split(", ")


def all_drivers():
    return choices("--driver", "?")


def all_models():
    return [(driver, model) for driver in all_drivers()
            for model in choices("--driver", driver, "--model", "?")]
