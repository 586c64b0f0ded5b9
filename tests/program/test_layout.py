"""The lint step's check that includes run one way."""

import subprocess
import sys
from pathlib import Path

import pytest

CHECK = Path(__file__).resolve().parents[2] / "tools/check_layout.py"


def complaints(root, path, include):
    for name, text in {"engine/planning/slice.hpp": "", path: f"#include {include}\n"}.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text)
    result = subprocess.run([sys.executable, CHECK, root], capture_output=True, text=True)
    assert (result.returncode != 0) == bool(result.stderr)
    return result.stderr


@pytest.mark.parametrize(
    ("path", "include"),
    [
        ("engine/execution/a.cpp", '"engine/planning/slice.hpp"'),
        ("engine/execution/a.cpp", '"../planning/slice.hpp"'),
        ("engine/cli/a.cpp", '"engine/planning/slice.hpp"'),
        ("engine/c/a.cpp", '"kernels/mask.hpp"'),
        ("engine/include/sumforge/a.hpp", '"engine/runtime/run.hpp"'),
        ("engine/api/a.cpp", '"engine/c/handles.hpp"'),
        ("kernels/a.hpp", '"engine/runtime/run.hpp"'),
        ("kernels/a.hpp", "<oneapi/tbb/parallel_for.h>"),
        ("kernels/a.hpp", "<thread>"),
        ("kernels/a.hpp", "<shared_mutex>"),
        ("kernels/a.hpp", "<ostream>"),
        ("kernels/lists/tree/a.hpp", "<thread>"),
        ("kernels/lists/lattice/a.cpp", '"kernels/lists/planner/race.hpp"'),
        ("kernels/lists/planner/a.cpp", '"kernels/lists/released/planner.hpp"'),
        ("kernels/a.cpp", '"kernels/lists/model/solver.hpp"'),
        ("kernels/lists/a.cpp", "<vector>"),
        ("engine/running/a.cpp", "<vector>"),
    ],
)
def test_an_include_against_the_layout_is_named(tmp_path, path, include):
    assert complaints(tmp_path, path, include).startswith(path)


def test_a_folder_may_use_those_before_it(tmp_path):
    assert not complaints(tmp_path, "engine/api/a.cpp", '"engine/planning/slice.hpp"')


def test_a_folder_without_sources_does_not_pass(tmp_path):
    result = subprocess.run([sys.executable, CHECK, tmp_path], capture_output=True, text=True)
    assert result.returncode != 0
    assert "no sources" in result.stderr
