"""What -o does to whatever its name already stands for."""

import os
import signal
import socket
import stat
import subprocess
from pathlib import Path

import pytest

LIST = "list -n 4 --sum 4"
LISTING = "1 3\n4\n"
OUT = Path("out")
as_root = pytest.mark.skipif(os.geteuid() != 0, reason="only root can make another user's files")


@pytest.mark.parametrize("redirect", [">>", ">"])
@pytest.mark.parametrize(
    "name",
    ["/dev/stdout", "/dev/fd/1", "/dev/fd/7 7>&1", "/proc/self/fd/1", "/dev/stderr 2>&1", "link"],
)
def test_a_name_for_a_descriptor_is_written_through(sumforge, name, redirect):
    Path("link").symlink_to("/dev/stdout")
    script = f"echo a >log; {{ echo b; sumforge {LIST} -o {name} && echo z; }} {redirect}log"
    assert sumforge.script(script).returncode == 0
    kept = "a\n" if redirect == ">>" else ""
    assert Path("log").read_text() == f"{kept}b\n{LISTING}z\n"


def test_a_descriptor_of_another_process_is_added_to(sumforge):
    with OUT.open("a") as log:
        print("a", file=log, flush=True)
        sumforge(f"{LIST} -o /proc/{os.getpid()}/fd/{log.fileno()}")
        print("z", file=log)
    assert OUT.read_text() == f"a\n{LISTING}z\n"


def test_a_descriptor_may_be_a_pipe_or_a_socket(sumforge):
    assert sumforge("list -n 16 -o /dev/stdout") == sumforge("list -n 16")
    ours, theirs = socket.socketpair()
    with ours, theirs:
        assert sumforge.run(f"{LIST} -o /dev/stdout", stdout=theirs).returncode == 0
        assert ours.recv(100).decode() == LISTING


def test_a_descriptor_that_cannot_take_the_output_is_refused(sumforge):
    OUT.write_text("precious")
    for rest, status in (
        ("/dev/stdin <out", 1),
        ("/dev/fd/9", 1),
        ("/dev/stdout --resume >>out", 2),
    ):
        assert sumforge.script(f"sumforge {LIST} -o {rest}").returncode == status
    assert OUT.read_text() == "precious"


def test_verify_reads_stdin_from_where_it_stands(sumforge):
    OUT.write_text("title\n" + LISTING)
    assert sumforge.script("{ read; sumforge verify -n 4 --sum 4 -; } <out").stdout.startswith(
        "whole"
    )


def test_the_input_is_never_the_output(sumforge):
    for source, rest in (
        ("out", "- <out -o out"),
        ("out.partial", "out.partial -o out"),
        ("1", "1 --shard 1/2 -o {shard}"),
    ):
        Path(source).write_text("5\n4\n")
        assert "replace the input" in sumforge.script(f"sumforge list --input {rest}").stderr
        assert Path(source).read_text() == "5\n4\n"


def test_links_are_followed_even_to_nothing(sumforge):
    Path("data").mkdir()
    Path("data/inner").symlink_to("new")
    OUT.symlink_to("data/inner")
    for _ in ("dangling", "sound"):
        sumforge(f"{LIST} -o out")
        assert OUT.is_symlink()
        assert Path("data/inner").is_symlink()
        assert Path("data/new").read_text() == LISTING
    Path("loop").symlink_to("loop")
    assert "symbolic links" in sumforge.fails(1, f"{LIST} -o loop")


def test_a_read_only_file_stays(sumforge):
    OUT.write_text("precious")
    OUT.chmod(0o444)
    assert "read-only" in sumforge.fails(1, f"{LIST} -o out")
    assert {path.name: path.read_text() for path in Path().iterdir()} == {"out": "precious"}


@as_root
def test_a_replaced_file_keeps_its_owner_group_mode_and_attributes(sumforge):
    OUT.write_text("old")
    os.chown(OUT, 1234, 4321)
    OUT.chmod(0o640)
    os.setxattr(OUT, "user.origin", b"audit")
    os.link(OUT, "twin")
    assert "hard links" in sumforge.run(f"{LIST} -o out").stderr
    after = OUT.stat()
    assert (after.st_uid, after.st_gid, stat.S_IMODE(after.st_mode)) == (1234, 4321, 0o640)
    assert os.getxattr(OUT, "user.origin") == b"audit"
    assert OUT.read_text() == LISTING


@as_root
def test_another_users_file_is_refused_or_its_new_owner_told(unprivileged):
    OUT.write_text("precious")
    OUT.chmod(0o644)
    assert "Permission denied" in unprivileged.fails(1, f"{LIST} -o out")
    assert OUT.read_text() == "precious"
    OUT.chmod(0o666)
    Path().chmod(0o1777)
    assert "cannot replace out" in unprivileged.fails(1, f"{LIST} -o out")
    Path().chmod(0o777)
    assert "cannot keep its owner" in unprivileged.run(f"{LIST} -o out").stderr
    assert OUT.read_text() == LISTING


@pytest.mark.parametrize("resume", ["", "--resume"])
def test_a_folder_that_cannot_be_read(unprivileged, resume):
    Path("drop").mkdir()
    Path("drop").chmod(0o333)
    unprivileged(f"{LIST} -o drop/out {resume}")
    Path("drop").chmod(0o755)
    assert [path.read_text() for path in Path("drop").iterdir()] == [LISTING]


def without_locks(error):
    """The environment in which flock fails as it does on a file system that has none."""
    source = f"#include <errno.h>\nint flock(int f, int o) {{ errno = {error}; return -1; }}"
    compiler = ["cc", "-shared", "-fPIC", "-xc", "-", "-o", "nolock.so"]
    subprocess.run(compiler, input=source, text=True, check=True)
    return {"LD_PRELOAD": "./nolock.so", "ASAN_OPTIONS": "verify_asan_link_order=0"}


@pytest.mark.parametrize("error", ["ENOSYS", "ENOLCK", "EOPNOTSUPP"])
def test_a_file_system_without_locks(sumforge, error):
    environment = without_locks(error)
    assert sumforge(f"{LIST} -o out", env=environment) == ""
    assert "no locks" in sumforge.run(f"{LIST} -o again --resume", env=environment).stderr
    assert OUT.read_text() == Path("again").read_text() == LISTING


def test_without_locks_two_runs_still_do_not_mix(sumforge):
    environment = without_locks("ENOSYS")
    slow = "list -n 27 --sum 189 --algorithm backtrack -o out"
    with sumforge.start(slow, env=environment, stderr=subprocess.PIPE, text=True) as first:
        while sumforge.script("test -s out.partial").returncode != 0:
            assert first.poll() is None
        first.send_signal(signal.SIGSTOP)
        sumforge(f"{LIST} -o out", env=environment)
        first.send_signal(signal.SIGCONT)
        assert "another process" in first.stderr.read()
    assert (first.returncode, OUT.read_text()) == (1, LISTING)


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        ("list -n 3 -o x.xlsx", "--format csv"),
        ("list -n 3 -o x.BIN", "--format bin"),
        ("list -n 3 -o x.json", "--format jsonl"),
        ("list -n 3 --format bin -o x.csv", "--format csv"),
        ("list -n 3 --format csv -o x.csv.gz", "only --compress compresses it"),
        ("match --values 1,2 --sum 3 -o x.ods", "--format csv"),
        ("match --values 1,2 --sum 3 -o x.bin", "--format takes text, csv, jsonl"),
        ("list -n 3 --format jsonl -o x.json", None),
        ("list -n 3 --format bin -o x.bin", None),
        ("list -n 3 -o x.txt", None),
        ("list -n 3 -o x", None),
    ],
)
def test_a_name_that_suggests_another_format_gets_a_notice(sumforge, arguments, advice):
    command, name = arguments.split(" -o ")
    said = sumforge.run(arguments).stderr
    assert advice in said if advice else said == ""
    assert Path(name).read_bytes() == sumforge.bytes(command)
