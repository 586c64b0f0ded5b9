"""Files, pipes, signals and terminals: a partial answer must never look whole."""

import fcntl
import os
import resource
import signal
import subprocess
import time
from pathlib import Path

import pytest

ENDLESS = "list -n 90 --sum 2000"


def names():
    return sorted(path.name for path in Path().iterdir())


def test_a_file_gets_the_same_bytes_as_stdout(sumforge):
    assert sumforge("list -n 20 --sum 100 -o out.txt") == ""
    assert Path("out.txt").read_text() == sumforge("list -n 20 --sum 100")
    assert names() == ["out.txt"]


def test_an_output_too_large_for_the_disk_is_refused(sumforge):
    Path("out.txt").write_text("precious")
    assert "disk" in sumforge.fails(1, f"{ENDLESS} -o out.txt")
    assert names() == ["out.txt"]
    assert Path("out.txt").read_text() == "precious"


def test_a_write_error_fails_and_leaves_nothing(sumforge):
    with Path("/dev/full").open("wb") as full:
        assert "No space" in sumforge.fails(1, "list -n 10", stdout=full)

    def small_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

    assert "out.txt" in sumforge.fails(1, "list -n 16 -o out.txt", preexec_fn=small_files)
    assert "nowhere" in sumforge.fails(1, "list -n 3 -o nowhere/out.txt")
    assert names() == []


def test_the_time_limit_gives_no_digest_and_no_count(sumforge):
    assert "incomplete" in sumforge.fails(3, f"{ENDLESS} --format digest --time-limit 0.1")
    assert "incomplete" in sumforge.fails(3, "count -n 3000 --sum 2000000 --time-limit 0.1")


def test_a_closed_pipe_ends_it_in_silence(sumforge):
    with sumforge.start(ENDLESS, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline()
        process.stdout.close()
        assert process.wait(timeout=20) == -signal.SIGPIPE
        assert process.stderr.read() == b""


def interrupted(sumforge, arguments, ready):
    with sumforge.start(arguments, stderr=subprocess.PIPE, text=True) as process:
        while not ready():
            assert process.poll() is None
            time.sleep(0.01)
        process.send_signal(signal.SIGINT)
        assert process.wait(timeout=20) == -signal.SIGINT
        return process.stderr.read()


def test_an_interrupt_leaves_no_empty_file_and_says_so(sumforge):
    said = interrupted(sumforge, f"{ENDLESS} --format digest -o out.txt --quiet", names)
    assert said.startswith("sumforge: interrupted before out.txt was whole; about ")
    assert names() == []


def test_an_interrupt_keeps_what_was_found_and_says_where(sumforge):
    partial = Path("out.partial")
    slow = "list -n 30 --sum 232 --algorithm backtrack --threads 1 -o out"
    said = interrupted(sumforge, slow, lambda: partial.exists() and partial.stat().st_size)
    assert "is in out.partial" in said
    assert names() == ["out.partial"]
    assert {sum(map(int, line.split())) for line in partial.read_text().splitlines()} == {232}


def test_progress_is_for_terminals_alone(sumforge):
    command = "list -n 50 --sum 600 --format digest --time-limit 0.7"
    assert "left" in sumforge.on_terminal(command, 3)
    assert "left" not in sumforge.on_terminal(f"{command} --quiet", 3)
    assert "left" not in sumforge.run(command).stderr


@pytest.mark.parametrize("output", ["", "-o /dev/stdout"])
@pytest.mark.parametrize(("before", "after"), [(64, 256), (1024, 1024)])
def test_a_pipe_is_enlarged_and_never_shrunk(sumforge, output, before, after):
    ours, theirs = os.pipe()
    fcntl.fcntl(ours, fcntl.F_SETPIPE_SZ, before << 10)
    assert sumforge.run(f"list -n 6 --sum 7 {output}", stdout=theirs).returncode == 0
    assert fcntl.fcntl(ours, fcntl.F_GETPIPE_SZ) == after << 10
    os.close(ours)
    os.close(theirs)
