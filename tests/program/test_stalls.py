"""The time limit holds while the other end of a pipe does nothing."""

import fcntl
import os
import socket
import subprocess

import pytest

LIMIT = "--time-limit 0.3"
ENDLESS = f"list -n 90 --sum 2000 {LIMIT}"


def stopped(sumforge, arguments, **how):
    with sumforge.start(arguments, stderr=subprocess.PIPE, text=True, **how) as process:
        try:
            assert process.wait(timeout=20) == 3
        finally:
            process.kill()
        return "time limit of 0.3 s" in process.stderr.read()


@pytest.mark.parametrize("opened", [False, True])
@pytest.mark.parametrize(
    "arguments",
    [f"{ENDLESS} -o fifo", f"count --input fifo {LIMIT}", f"verify -n 5 fifo {LIMIT}"],
)
def test_a_fifo(sumforge, arguments, opened):
    os.mkfifo("fifo")
    other_end = os.open("fifo" if opened else os.devnull, os.O_RDWR)
    assert stopped(sumforge, arguments)
    os.close(other_end)


@pytest.mark.parametrize("kind", [os.pipe, lambda: [end.detach() for end in socket.socketpair()]])
@pytest.mark.parametrize(
    "arguments",
    [
        f"{ENDLESS} --threads 1",
        f"{ENDLESS} --threads 4",
        f"{ENDLESS} -o /dev/stdout",
        f"count -n 100 --by sum,length {LIMIT}",
        f"sample -n 50 -k 1000000 {LIMIT}",
    ],
)
def test_stdout(sumforge, arguments, kind):
    ours, theirs = kind()
    assert stopped(sumforge, arguments, stdout=theirs)
    os.close(ours)
    os.close(theirs)


@pytest.mark.parametrize("arguments", ["count --input -", "verify -n 5 -"])
def test_stdin(sumforge, arguments):
    assert stopped(sumforge, f"{arguments} {LIMIT}", stdin=subprocess.PIPE)


@pytest.mark.parametrize("reader", ["tail -n 1", "{ sleep 1; tail -n 1; }"])
@pytest.mark.parametrize("output", ["", "-o /dev/stdout"])
def test_a_pipe_is_left_with_whole_lines(sumforge, output, reader):
    done = sumforge.script(f"sumforge {ENDLESS} {output} | {reader}")
    assert done.stdout.endswith("\n")
    assert sum(map(int, done.stdout.split())) == 2000


@pytest.mark.parametrize("output", ["", "-o /dev/stdout"])
def test_finishing_a_line_needs_no_larger_pipe_than_any_user_may_have(sumforge, output):
    ours, theirs = os.pipe()
    assert stopped(sumforge, f"{ENDLESS} --threads 4 {output}", stdout=theirs)
    assert fcntl.fcntl(ours, fcntl.F_GETPIPE_SZ) <= 1 << 20
    assert os.read(ours, 2 << 20).endswith(b"\n")
    os.close(ours)
    os.close(theirs)
