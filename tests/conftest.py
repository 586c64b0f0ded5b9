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
