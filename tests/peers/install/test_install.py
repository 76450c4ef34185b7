"""Installed outside the checkout, from .deb, tarball and clone, poled serves a display."""

import os
import re
import subprocess
from pathlib import Path

import pytest

from harness import ROOT, Daemon, Store, padded, wait_for

pytestmark = pytest.mark.xdist_group("install")
MAKE = ["make", "-s", f"-j{os.cpu_count()}"]


def call(*command, **options):
    result = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
                            timeout=900, **options)
    assert result.returncode == 0, result.stdout
    return result.stdout


@pytest.fixture(scope="module")
def package():
    """scripts/package fails if lintian finds an error."""
    return Path(call(ROOT / "scripts" / "package").splitlines()[-1])


def check_that_it_serves(prefix, shipped):
    """With the installed programs, and the installed configuration after the admin's edit."""
    with Store() as store:
        link = store.folder / "port"
        glass = store.folder / "glass"
        with open(glass, "w") as output:
            sim = subprocess.Popen([prefix / "bin/polesim", "--driver", "epson", "--link", link],
                                   stdin=subprocess.PIPE, stdout=output)
        store.defer(sim.communicate)
        store.defer(sim.terminate)
        store.config.write_text(
            re.sub(r"/\S*run/poled/", f"{store.folder}/", shipped.read_text())
            .replace("port = sim", f"port = {link}").replace("5220", str(store.free_port())))
        daemon = Daemon(store, [prefix / "sbin/poled", "-c", store.config], cwd="/")
        store.defer(daemon.finish)
        daemon.wait_log("listening on")
        call(prefix / "bin/polectl", "--connect", store.socket, "show", "1", "Käse 4.50", cwd="/")
        wait_for(lambda: padded("Käse 4.50")[0] in glass.read_text(), glass.read_text)


def test_from_the_deb(package, tmp_path):
    call("dpkg-deb", "--raw-extract", package, tmp_path / "root")
    root = tmp_path / "root"
    assert (root / "DEBIAN/conffiles").read_text() == "/etc/poled/poled.conf\n"
    check_that_it_serves(root / "usr", root / "etc/poled/poled.conf")

    unit, = root.glob("**/poled.service")
    assert "ExecStart=/usr/sbin/poled\n" in unit.read_text()
    report = call("systemd-analyze", "security", "--offline=true", unit)
    assert float(re.search(r"Overall exposure level .*: (\d+\.\d)", report)[1]) <= 1.7


def test_from_the_tarball(package, tmp_path):
    tarball, = package.parent.glob("poled-*.tar.gz")
    call("tar", "xf", tarball, "--strip-components=1", cwd=tmp_path)
    prefix = tmp_path / "opt"
    call("./configure", f"--prefix={prefix}", "CFLAGS=-O0", cwd=tmp_path)
    call(*MAKE, "install", f"DESTDIR={tmp_path}/stage", cwd=tmp_path)
    assert not prefix.exists()
    staged = Path(f"{tmp_path}/stage{prefix}")
    unit = staged / "lib/systemd/system/poled.service"
    assert f"ExecStart={prefix}/sbin/poled\n" in unit.read_text()
    for name in ["lib/systemd/system/poled.socket", "lib/sysusers.d/poled.conf",
                 "share/bash-completion/completions/polectl", "share/man/man1/polectl.1"]:
        assert (staged / name).is_file()

    call(*MAKE, "install", cwd=tmp_path)
    config = prefix / "etc/poled/poled.conf"
    assert call(prefix / "sbin/poled", "--check").startswith(f"{config} is valid")
    check_that_it_serves(prefix, config)

    config.write_text("The admin's own")
    call(*MAKE, "install", cwd=tmp_path)
    call(*MAKE, "uninstall", cwd=tmp_path)
    assert config.read_text() == "The admin's own"
    assert [path for path in prefix.rglob("*") if path.is_file()] == [config]


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="this is not a git checkout")
def test_from_a_clone_as_an_ordinary_user(store):
    user = {"user": "nobody", "group": "nogroup", "extra_groups": []} if os.geteuid() == 0 else {}
    clone, prefix = store.folder / "clone", store.folder / "x"
    call("git", "clone", ROOT.as_uri(), clone)
    if user:
        call("chown", "-R", "nobody", store.folder)
    # As people do: built once, and then again for the prefix that they meant.
    call("sh", "-ec", f"""
        autoreconf --install
        ./configure CFLAGS=-O0
        {" ".join(MAKE)}
        ./configure --prefix={prefix} CFLAGS=-O0
        {" ".join(MAKE)} install""", cwd=clone, **user)
    call("rm", "-rf", clone)

    # The one edit keeps the test away from a poled that this machine may be running.
    config = prefix / "etc/poled/poled.conf"
    config.write_text(config.read_text().replace("5220", str(store.free_port())))
    assert call(prefix / "sbin/poled", "--check", **user).startswith(f"{config} is valid")
    daemon = Daemon(store, [prefix / "sbin/poled"], cwd="/", **user)
    store.defer(daemon.finish)
    daemon.wait_log(f"listening on unix:{prefix}/var/run/poled/poled.sock")
    assert f"unix:{prefix}/var/run/poled/poled.sock" in call(prefix / "bin/polectl", "--help")
    assert "WELCOME" in call(prefix / "bin/polectl", "read", cwd="/", **user)
    assert "warning" not in daemon.log()
