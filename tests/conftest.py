"""The program as a user runs it, from the build that SUMFORGE_BUILD names."""

import json
import os
import pty
import shlex
import shutil
import signal
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
PROGRAM = str(ROOT / os.environ.get("SUMFORGE_BUILD", "build/release") / "bin/sumforge")


class Program:
    def __init__(self):
        self.path = PROGRAM
        self.user = {}

    def run(self, arguments, *, stdin=b"", env=None, **how):
        how.setdefault("stdout", subprocess.PIPE)
        done = subprocess.run(
            [self.path, *shlex.split(arguments)],
            input=stdin,
            stderr=subprocess.PIPE,
            env={**os.environ, **(env or {})},
            timeout=100,
            **self.user,
            **how,
        )
        done.stderr = done.stderr.decode()
        return done

    def start(self, arguments, **how):
        return subprocess.Popen([self.path, *shlex.split(arguments)], **how)

    def script(self, text, **how):
        """Runs bash, in which `sumforge` is the program."""
        path = f"PATH={Path(self.path).parent}:$PATH\n"
        return subprocess.run(
            ["bash", "-c", path + text], capture_output=True, text=True, timeout=100, **how
        )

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

    def on_terminal(self, arguments, status=0):
        """What it says on stderr when that is a terminal."""
        ours, theirs = pty.openpty()
        process = self.start(arguments, stdout=subprocess.DEVNULL, stderr=theirs)
        assert process.wait(timeout=20) == status
        os.write(theirs, b"\0")
        said = b""
        while not said.endswith(b"\0"):
            said += os.read(ours, 4096)
        return said[:-1].decode().strip()

    def stats(self, arguments, status=0, **how):
        done = self.run(f"{arguments} --stats", stdout=subprocess.DEVNULL, **how)
        assert done.returncode == status, done.stderr
        return json.loads(done.stderr.splitlines()[-1])


@pytest.fixture
def sumforge(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Program()


@pytest.fixture
def unprivileged(sumforge):
    """The program under a user whom permissions and limits bind, which they do not for root."""
    program = Program()
    if os.geteuid() == 0:
        Path().chmod(0o777)
        program.path = shutil.copy(PROGRAM, "./program")  # the checkout may be closed to that user
        program.user = {"user": 65534, "group": 65534, "extra_groups": []}
    return program


@pytest.fixture(autouse=True, scope="session")
def _interruptible():
    """A shell starts background jobs with Ctrl-C ignored, which our children would inherit."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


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

    def run(script, status=0):
        done = subprocess.run(
            ["bash", "-eo", "pipefail", "-c", setup + script],
            cwd=tmp_path,
            capture_output=True,
            text=True,
        )
        assert done.returncode == status, done.stdout + done.stderr
        return done.stdout

    return run
