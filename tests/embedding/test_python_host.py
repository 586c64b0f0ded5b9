"""The package takes down neither the interpreter nor its memory."""

import gc
import os
import signal
import subprocess
import sys
import time
import weakref
from pathlib import Path

import pytest
from sumforge import Query


def python(script):
    return subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, timeout=60
    )


@pytest.mark.parametrize(
    "work",
    [
        "for _ in Query(90, 2000): pass",
        "for _ in Query(90, 2000).blocks(): pass",
        "for _ in Query(40, 400).blocks(algorithm='max-fd'): pass",
        "Query(90, 2000).write('/dev/null', progress=lambda _: time.sleep(0.05))",
        "while True: Query(30).sample(70_000)",
    ],
)
def test_a_daemon_thread_may_be_at_work_when_python_exits(work):
    done = python(
        "import threading, time, numpy\nfrom sumforge import Query\n"
        "class SlowExit:\n  def __del__(self, sleep=time.sleep): sleep(0.3)\n"
        "time.slow_exit = SlowExit()\n"
        f"def work():\n  {work}\n"
        "threading.Thread(target=work, daemon=True).start()\ntime.sleep(0.2)"
    )
    assert (done.returncode, done.stderr) == (0, "")


def threads():
    return len(list(Path("/proc/self/task").iterdir()))


@pytest.mark.parametrize("method", [Query.subsets, Query.blocks])
def test_a_listing_whose_callback_refers_to_it_is_collected(method):
    class Job:
        def __init__(self):
            query = Query(40, 400)
            self.listing = method(query, algorithm="max-fd", threads=1, progress=self.report)

        def report(self, progress):
            pass

    before = threads()
    job = Job()
    next(job.listing)
    alive = weakref.ref(job)
    del job
    gc.collect()
    assert alive() is None
    deadline = time.monotonic() + 10  # a joined thread is listed for a moment longer
    while threads() > before:
        assert time.monotonic() < deadline


@pytest.mark.parametrize("opened", [False, True])
def test_a_write_to_a_stalled_fifo_can_be_stopped(tmp_path, opened):
    fifo = tmp_path / "fifo"
    os.mkfifo(fifo)
    other_end = os.open(fifo if opened else os.devnull, os.O_RDWR)
    with pytest.raises(TimeoutError):
        Query(90, 2000).write(fifo, time_limit=0.2)
    interrupt = f"sleep 0.3; kill -{signal.SIGINT} {os.getpid()}"
    with subprocess.Popen(["sh", "-c", interrupt]), pytest.raises(KeyboardInterrupt):
        Query(90, 2000).write(fifo)
    os.close(other_end)


@pytest.mark.parametrize(
    "work",
    [
        "Query(600).count_by('sum,element')",
        "Query(300).count_by('sum,length')",
        "Query(900, 200_000).sample(100_000)",
    ],
)
@pytest.mark.parametrize("megabytes", [8, 40])
def test_running_out_of_addresses_is_a_memory_error(work, megabytes):
    done = python(
        "import resource\nfrom sumforge import Query\n"
        "pages = int(open('/proc/self/statm').read().split()[0])\n"
        f"most = pages * resource.getpagesize() + ({megabytes} << 20)\n"
        "resource.setrlimit(resource.RLIMIT_AS, (most, most))\n"
        f"try: {work}\nexcept MemoryError: print('refused')"
    )
    assert (done.returncode, done.stdout) == (0, "refused\n"), done.stderr
