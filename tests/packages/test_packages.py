"""What `./dev package` has left in dist/, for the Pythons on the lines of SUMFORGE_PYTHONS."""

import os
import re
import shutil
import subprocess
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PYTHONS = os.environ.get("SUMFORGE_PYTHONS", "python3").splitlines()
# All that the wheel may expect of a system.
BASE = re.compile(r"ld-linux.*|lib(c|m|dl|rt|pthread|gcc_s|stdc\+\+|z)\.so\.\d")
WORKBOOK = ROOT / "docs/examples/open-items.xlsx"


def run(*command, **how):
    done = subprocess.run(command, capture_output=True, text=True, **how)
    assert done.returncode == 0, done.stderr
    return done.stdout


def loaded_by(binary):
    return [Path(path) for path in re.findall(r"(/\S+) \(0x", run("ldd", binary))]


@pytest.fixture(scope="module", params=PYTHONS)
def venv(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("venv")
    run(request.param, "-m", "venv", folder)
    run(folder / "bin/pip", "install", "--no-deps", "--no-index", "-f", ROOT / "dist", "sumforge")
    return folder


@pytest.fixture
def site(venv):
    (folder,) = venv.glob("lib/python*/site-packages")
    return folder


def test_the_command_and_the_module_run_the_program(venv):
    query = ["count", "-n", "40", "--sum", "370"]
    assert run(venv / "bin/sumforge", *query) == "5076120114\n"
    assert run(venv / "bin/python", "-m", "sumforge", *query) == "5076120114\n"
    assert subprocess.run([venv / "bin/sumforge", "list"], capture_output=True).returncode == 2


def test_the_wheel_has_every_source_file_of_the_package(site):
    sources = {path.name for path in (ROOT / "engine/python/sumforge").iterdir() if path.is_file()}
    assert {"py.typed", "_core.pyi"} <= sources <= {p.name for p in (site / "sumforge").iterdir()}


def test_it_loads_nothing_from_the_system_but_the_base(site):
    for binary in (*site.glob("sumforge/_core*.so"), site / "sumforge/bin/sumforge"):
        outside = [path for path in loaded_by(binary) if not path.resolve().is_relative_to(site)]
        assert outside
        assert [path for path in outside if not BASE.fullmatch(path.name)] == []


def test_it_works_in_a_root_that_has_only_the_base_and_python(venv, site, tmp_path):
    enter = ["chroot"] if os.geteuid() == 0 else ["unshare", "--map-root-user", "chroot"]
    if subprocess.run([*enter, "/", "true"], capture_output=True).returncode != 0:
        pytest.skip("this user may not change the root")
    python = (venv / "bin/python").resolve()
    library = run(python, "-c", "import os; print(os.path.dirname(os.__file__))").strip()
    unneeded = shutil.ignore_patterns("site-packages", "test", "config-*", "__pycache__")
    shutil.copytree(library, f"{tmp_path}{library}", ignore=unneeded, ignore_dangling_symlinks=True)
    shutil.copytree(site, tmp_path / "site", ignore=shutil.ignore_patterns("pip", "setuptools"))
    base = [p for p in loaded_by(site / "sumforge/bin/sumforge") if BASE.fullmatch(p.name)]
    for path in {python, *loaded_by(python), *base}:
        copy = Path(f"{tmp_path}{path}")
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(path, copy)
    shutil.copy(WORKBOOK, tmp_path / "book.xlsx")
    # The loader reads this to learn a program's own folder, and there is no /proc here.
    (tmp_path / "proc/self").mkdir(parents=True)
    (tmp_path / "proc/self/exe").symlink_to("/site/sumforge/bin/sumforge")

    def inside(*arguments):
        environment = {"PATH": os.environ["PATH"], "PYTHONPATH": "/site"}
        return run(*enter, tmp_path, python, *arguments, env=environment)

    script = (
        "from sumforge import Query; print(*Query([5, 4, 9, 11], 15).subsets(algorithm='lattice'))"
    )
    assert inside("-c", script) == "(4, 11)\n"
    assert inside("-m", "sumforge", "count", "-n", "40", "--sum", "370") == "5076120114\n"
    rows = ["count", "--length", "1", "--input"]
    outside = run(venv / "bin/sumforge", *rows, WORKBOOK)
    assert inside("-m", "sumforge", *rows, "/book.xlsx") == outside != "0\n"


def test_each_bundled_library_has_its_notice():
    wheels = list(ROOT.glob("dist/*manylinux*.whl"))
    assert wheels
    for wheel in wheels:
        with zipfile.ZipFile(wheel) as archive:
            names = archive.namelist()
        notices = " ".join(Path(name).name for name in names if "/licenses/bundled/" in name)
        libraries = re.findall(r"sumforge\.libs/lib([a-z]+)", " ".join(names))
        assert {"tbb", "gmp", "expat"} <= set(libraries)
        assert [name for name in libraries if name.replace("crypto", "ssl") not in notices] == []
        assert all(name in notices for name in ("LGPL", "cli11", "nanobind"))


def test_the_debian_package_holds_the_program_and_names_its_libraries(tmp_path):
    (package,) = ROOT.glob("dist/*.deb")
    assert "libtbb" in run("dpkg-deb", "--field", package, "Depends")
    run("dpkg-deb", "--extract", package, tmp_path)
    assert run(tmp_path / "usr/bin/sumforge", "count", "-n", "10", "--sum", "15") == "20\n"
    assert (tmp_path / "usr/include/sumforge/sumforge.h").exists()
