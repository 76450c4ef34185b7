import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from harness import ROOT, Store

PACKAGES = ROOT / "build" / "clients"


@pytest.fixture(scope="session")
def project():
    """A till's folder outside the checkout, with both packages installed."""
    with Store() as store:
        (wheel,), (tarball,) = PACKAGES.glob("*.whl"), PACKAGES.glob("*.tgz")
        (store.folder / "package.json").write_text("{}")
        for command in (
                [sys.executable, "-m", "venv", "--without-pip", "venv"],
                [sys.executable, "-m", "pip", "--python", "venv/bin/python", "install", "--quiet",
                 "--no-index", wheel],
                ["npm", "install", "--offline", "--no-audit", "--no-fund", "--silent", tarball]):
            subprocess.run(command, cwd=store.folder, check=True)
        for till in Path(__file__).parent.glob("till*"):
            shutil.copy(till, store.folder)
        yield store.folder
