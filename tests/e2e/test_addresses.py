"""poled and polectl take the same forms of address, and say what to do about a denied one."""

import grp
import os
import pwd
import subprocess

import pytest

from harness import BUILD, PATIENCE, Daemon, display, listener, run


@pytest.mark.parametrize("form, whole", [
    ("{port}", "tcp:127.0.0.1:{port}"),
    ("localhost:{port}", "tcp:localhost:{port}"),
    ("tcp:127.0.0.1:{port}", "tcp:127.0.0.1:{port}"),
    ("{folder}/a:1", "unix:{folder}/a:1"),
    ("./a.sock", "unix:./a.sock"),
    ("unix:a.sock", "unix:a.sock"),
])
def test_both_programs_take_each_form(store, form, whole):
    values = {"port": store.free_port(), "folder": store.folder}
    address = form.format(**values)
    daemon = Daemon(store, [BUILD / "poled", "--port", "sim", "--driver", "epson",
                            "--listen", address], cwd=store.folder)
    store.defer(daemon.finish)
    daemon.wait_log(f"listening on {whole.format(**values)}\n")
    assert "lane1" in run("polectl", "-c", address, "read", cwd=store.folder).stdout
    assert "lane1" in run("polectl", "read", cwd=store.folder,
                          env={**os.environ, "POLED_ADDRESS": address}).stdout


def test_polectl_takes_a_star_for_this_machine(store):
    port = store.free_port()
    store.start(display("sim", "epson") + listener("till", port))
    assert "lane1" in run("polectl", "-c", f"tcp:*:{port}", "read").stdout


def test_the_option_wins_over_the_variable_and_a_bad_variable_is_named(store):
    store.start(display("sim", "epson"))
    environment = {**os.environ, "POLED_ADDRESS": "nonsense"}
    assert run("polectl", "-c", store.socket, "read", env=environment).returncode == 0
    assert run("polectl", "--help", env=environment).returncode == 0
    result = run("polectl", "read", env=environment)
    assert result.returncode == 2 and "POLED_ADDRESS: expected unix:PATH" in result.stderr


def test_baud_on_the_command_line(store):
    arguments = ["--port", "sim", "--driver", "epson", "--listen", store.socket, "--baud"]
    daemon = Daemon(store, [BUILD / "poled", *arguments, "2400"])
    store.defer(daemon.finish)
    daemon.wait_log("listening on")
    assert daemon.client().status()["baud"] == 2400
    assert "baud: expected one of 300," in run("poled", "--check", *arguments, "9601").stderr


needs_root = pytest.mark.skipif(os.geteuid() != 0, reason="only root can give a file away")
# Root stays root, so that it can run the build, but modes and groups now apply to it.
WITHOUT_OVERRIDE = ["setpriv", "--clear-groups", "--bounding-set=-dac_override,-dac_read_search"]
JOIN = 'join the group dialout with "sudo usermod -aG dialout root", then log in again'


def give_away(path, mode):
    os.chown(path, pwd.getpwnam("nobody").pw_uid, grp.getgrnam("dialout").gr_gid)
    os.chmod(path, mode)


@needs_root
@pytest.mark.parametrize("obstacle, mode, advice", [
    ("inner/a.sock", 0o660, JOIN),
    ("inner", 0o750, JOIN),
    ("inner/a.sock", 0o600, "a.sock has mode 0600 and the group dialout; it must be opened"),
])
def test_a_denied_socket_names_the_group_to_join(store, obstacle, mode, advice):
    (store.folder / "inner").mkdir()
    path = store.folder / "inner" / "a.sock"
    store.start(display("sim", "epson") + listener("a", path))
    give_away(store.folder / obstacle, mode)
    result = subprocess.run([*WITHOUT_OVERRIDE, BUILD / "polectl", "-c", path, "read"],
                            capture_output=True, text=True, timeout=PATIENCE)
    assert result.returncode == 3 and "Permission denied: " in result.stderr
    assert advice in result.stderr


@needs_root
def test_a_denied_port_names_the_group_to_join(store):
    wire = store.wire()
    give_away(wire.path, 0o660)
    client = store.start(display(wire.path, "epson"), wrapper=WITHOUT_OVERRIDE).client()
    assert client.wait_state("absent")["reason"] == f"no permission to open {wire.path}: {JOIN}"
