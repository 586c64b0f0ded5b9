"""The program as a user runs it, from the build that SUMFORGE_BUILD names."""

import json
import os
import pty
import shlex
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
PROGRAM = str(ROOT / os.environ.get("SUMFORGE_BUILD", "build/release") / "bin/sumforge")


class Program:
    path = PROGRAM

    def run(self, arguments, *, stdin=b"", env=None, **how):
        how.setdefault("stdout", subprocess.PIPE)
        done = subprocess.run(
            [PROGRAM, *shlex.split(arguments)],
            input=stdin,
            stderr=subprocess.PIPE,
            env={**os.environ, **(env or {})},
            timeout=100,
            **how,
        )
        done.stderr = done.stderr.decode()
        return done

    def start(self, arguments, **how):
        return subprocess.Popen([PROGRAM, *shlex.split(arguments)], **how)

    def bytes(self, arguments, **how):
        done = self.run(arguments, **how)
        assert done.returncode == 0, done.stderr
        return done.stdout

    def __call__(self, arguments, **how):
        return self.bytes(arguments, **how).decode()

    def fails(self, status, arguments, **how):
        """What it says on stderr, having written nothing to stdout."""
        done = self.run(arguments, **how)
        assert done.returncode == status, done.stderr
        assert not done.stdout
        return done.stderr

    def on_terminal(self, arguments):
        """What it says on stderr when that is a terminal."""
        ours, theirs = pty.openpty()
        self.start(arguments, stdout=subprocess.DEVNULL, stderr=theirs).wait(timeout=20)
        os.write(theirs, b"\0")
        said = b""
        while not said.endswith(b"\0"):
            said += os.read(ours, 4096)
        return said[:-1].decode().strip()

    def stats(self, arguments, **how):
        done = self.run(f"{arguments} --stats", stdout=subprocess.DEVNULL, **how)
        return json.loads(done.stderr.splitlines()[-1])


@pytest.fixture
def sumforge(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Program()


@pytest.fixture(scope="session")
def prefix(tmp_path_factory):
    """Where the release build has been installed."""
    folder = tmp_path_factory.mktemp("prefix")
    install = ["cmake", "--install", ROOT / "build/release", "--prefix", folder]
    subprocess.run(install, check=True, stdout=subprocess.DEVNULL)
    return folder


@pytest.fixture
def shell(prefix, tmp_path):
    """Runs a script in an empty folder, with the installed package on every path."""
    (library,) = {path.parent for path in prefix.rglob("libsumforge.*")}
    setup = (
        f"export PATH={prefix}/bin:$PATH CMAKE_PREFIX_PATH={prefix} "
        f"PKG_CONFIG_PATH={library}/pkgconfig LD_LIBRARY_PATH={library} ROOT={ROOT}\n"
    )

    def run(script):
        done = subprocess.run(
            ["bash", "-ec", setup + script], cwd=tmp_path, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return run
