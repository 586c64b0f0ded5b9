import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="package")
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
