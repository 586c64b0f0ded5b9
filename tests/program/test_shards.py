"""--shard, by hand and under launchers."""

import subprocess
from pathlib import Path

import pytest

QUERY = "-n 22 --sum 120"
ARRAY = "SLURM_ARRAY_TASK"


def variables(text):
    return dict(pair.split("=") for pair in text.replace("@", ARRAY).split())


def test_digests_add_up(sumforge):
    parts = [sumforge(f"list {QUERY} --format digest --shard {i}/7").split() for i in range(7)]
    count, words = sum(int(p[0]) for p in parts), sum(int(p[1], 16) for p in parts)
    assert sumforge(f"list {QUERY} --format digest") == f"{count} {words % 2**64:016x}\n"


def test_a_shard_of_a_vast_family_starts_at_its_rank(sumforge):
    query, shards = "-n 150 --sum 5000", 10**15
    total = int(sumforge(f"count {query}"))
    with sumforge.start(f"list {query} --shard 777/{shards}", stdout=subprocess.PIPE) as process:
        first = process.stdout.readline().decode()
    assert int(sumforge(f"rank {query} {first}")) == total * 777 // shards


@pytest.mark.parametrize(
    ("environment", "shard"),
    [
        (
            "OMPI_COMM_WORLD_RANK=2 OMPI_COMM_WORLD_SIZE=5 SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=1",
            "2/5",
        ),
        ("PMI_RANK=1 PMI_SIZE=3", "1/3"),
        ("SLURM_PROCID=3 SLURM_STEP_NUM_TASKS=4 SLURM_NTASKS=16", "3/4"),
        ("@_ID=1 @_MIN=1 @_MAX=4 @_STEP=1 @_COUNT=4 SLURM_PROCID=0 SLURM_NTASKS=8", "0/4"),
        ("@_ID=11 @_MIN=5 @_MAX=14 @_STEP=3 @_COUNT=4", "2/4"),
        ("@_ID=2 @_MIN=0 @_MAX=2 @_STEP=1 @_COUNT=3 SLURM_PROCID=1 SLURM_STEP_NUM_TASKS=2", "5/6"),
    ],
)
def test_auto_reads_the_launchers_variables(sumforge, environment, shard):
    command = f"list {QUERY} --format digest --shard"
    assert sumforge(f"{command} auto", env=variables(environment)) == sumforge(f"{command} {shard}")


@pytest.mark.parametrize(
    ("arguments", "environment", "cause"),
    [
        ("--shard auto", "", "Open MPI"),
        ("--shard auto", "SLURM_PROCID=0 SLURM_NTASKS=8", "srun"),
        ("--shard auto", "@_ID=2 @_MIN=1 @_MAX=7 @_STEP=1 @_COUNT=3", "evenly"),
        ("--shard auto -o out", "PMI_RANK=1 PMI_SIZE=3", "{shard}"),
        ("--shard 3/3", "", "from 0"),
        ("--shard 3", "", "I/N"),
        ("--shard 0/2 --algorithm sdg", "", "stream"),
    ],
)
def test_an_unclear_shard_is_refused(sumforge, arguments, environment, cause):
    assert cause in sumforge.fails(2, f"list {QUERY} {arguments}", env=variables(environment))


def test_under_mpirun(sumforge):
    launcher = "mpirun.openmpi --allow-run-as-root --oversubscribe -np 11 --host localhost:11"
    loopback = "--mca oob_tcp_if_include lo --mca btl self"
    command = f"{sumforge.path} list {QUERY} --shard auto -o part-{{shard}}.txt"
    subprocess.run(f"{launcher} {loopback} {command}".split(), check=True, timeout=100)
    parts = sorted(Path().glob("part-*"))
    assert [part.name for part in parts] == [f"part-{i:02}.txt" for i in range(11)]
    assert "".join(part.read_text() for part in parts) == sumforge(f"list {QUERY}")
    names = " ".join(part.name for part in parts[:0:-1])
    assert sumforge(f"verify {QUERY} {names} -", stdin=parts[0].read_bytes()).startswith("whole")
    assert "too few" in sumforge.fails(1, f"verify {QUERY} {names}")
    assert "gone.txt" in sumforge.fails(2, f"verify {QUERY} {names} gone.txt")
