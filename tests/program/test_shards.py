"""--shard, by hand and under launchers."""

import os
import random
import subprocess
import time
from pathlib import Path

import pytest

QUERY = "-n 22 --sum 120"
ARRAY = "SLURM_ARRAY_TASK"
THIRD_OF_FOUR = "@_ID=2 @_MIN=0 @_COUNT=4"
FIRST_TASK = "SLURM_STEP_ID=0 SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=8"


def variables(text):
    """An environment from NAME=VALUE pairs, in which @ is short for SLURM_ARRAY_TASK."""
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
        ("SLURM_PROCID=0 SLURM_NTASKS=8 SLURM_STEP_ID=0", "0/8"),
        (f"{THIRD_OF_FOUR} SLURM_STEP_ID=-5 SLURM_PROCID=0 SLURM_NTASKS=8", "2/4"),
        (f"{THIRD_OF_FOUR} SLURM_STEP_ID=-5 SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=8", "2/4"),
        ("PMI_RANK=1 PMI_SIZE=3 SLURM_STEP_ID=-5 SLURM_PROCID=0 SLURM_NTASKS=8", "1/3"),
    ],
)
def test_auto_reads_the_launchers_variables(sumforge, environment, shard):
    command = f"list {QUERY} --format digest --shard"
    done = sumforge.run(f"{command} auto", env=variables(environment))
    assert done.stdout == sumforge.bytes(f"{command} {shard}")
    told, source = done.stderr.split(", going by ")
    assert told == f"sumforge: this is shard {shard}"
    assert len(source.split()) >= 2
    assert variables(source).items() <= variables(environment).items()


@pytest.mark.parametrize(
    ("step", "inherited", "own", "said"),
    [
        ("batch", f"{FIRST_TASK} {THIRD_OF_FOUR}", "", "shard 2/4"),
        ("0", f"{FIRST_TASK} {THIRD_OF_FOUR}", "", "shard 16/32"),
        ("batch", FIRST_TASK, "", "started by none"),
        ("interactive", FIRST_TASK, "", "started by none"),
        ("batch", THIRD_OF_FOUR, "PMI_RANK=1 PMI_SIZE=2", "shard 5/8"),
        ("batch", f"{THIRD_OF_FOUR} PMI_RANK=1 PMI_SIZE=2", "", "another job's"),
        ("0", f"{FIRST_TASK} PMI_RANK=0 PMI_SIZE=8", "", "shard 0/8"),
        ("0", f"{FIRST_TASK} OMPI_COMM_WORLD_RANK=1 OMPI_COMM_WORLD_SIZE=2", "", "another job's"),
    ],
)
def test_auto_tells_a_slurm_step_from_its_inherited_variables(sumforge, step, inherited, own, said):
    """Under a stand-in for slurmstepd, which has its title and starts one task."""
    task = f"{own} SLURM_TASK_PID=$$ {sumforge.path} list -n 3 --shard auto; exit $?"
    done = subprocess.run(
        [f"slurmstepd: [7.{step}]", "-c", f"/bin/bash -c '{task}'; exit $?"],
        executable="/bin/bash",
        env=variables(inherited),
        capture_output=True,
        text=True,
    )
    assert said in done.stderr
    assert done.returncode == (0 if said.startswith("shard") else 2)


@pytest.mark.parametrize("query", [QUERY, "--values 1,2,3,4"])
def test_a_shard_replaces_itself_but_not_another(sumforge, query):
    command = f"list {query} -o out --shard"
    for _ in range(2):
        done = sumforge.run(f"{command} 0/2")
        assert done.returncode == 0
        assert [line for line in done.stderr.splitlines() if "follows the plan" not in line] == []
    first = Path("out").read_bytes()
    assert "out holds shard 0/2" in sumforge.fails(2, f"{command} 1/2")
    assert Path("out").read_bytes() == first
    assert [path.name for path in Path().iterdir()] == ["out"]

    Path("out").write_bytes(first[1:])  # what this is can no longer be told
    done = sumforge.run(f"{command} 1/2")
    assert done.returncode == 0
    assert "shard 1/2 replaces out" in done.stderr


@pytest.mark.parametrize(
    ("arguments", "environment", "cause"),
    [
        ("--shard auto", "", "Open MPI"),
        ("--shard auto", "SLURM_PROCID=0 SLURM_NTASKS=8", "srun"),
        ("--shard auto", "SLURM_STEP_ID=-5 SLURM_PROCID=0 SLURM_NTASKS=8", "srun"),
        ("--shard auto", "SLURM_STEPID=4294967290 SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=8", "srun"),
        ("--shard auto", f"{FIRST_TASK} {THIRD_OF_FOUR}", "was submitted"),
        ("--shard auto", "@_ID=2 @_MIN=1 @_MAX=7 @_STEP=1 @_COUNT=3", "evenly"),
        ("--shard auto -o out", "PMI_RANK=1 PMI_SIZE=3", "{shard}"),
        ("--shard 3/3", "", "from 0"),
        ("--shard 3", "", "I/N"),
        ("--shard 0/2 --algorithm max-fd --skip 1", "", "no ranks"),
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


def six_of_120():
    """A search whose tables, and with them its jobs, are smaller under --memory 16M."""
    dice = random.Random(6)
    values = [dice.getrandbits(26) for _ in range(120)]
    return f"--values {','.join(map(str, values))} --sum {sum(values[:6])} --length 6"


def plan_of(sumforge, arguments):
    return sumforge.stats(f"list {arguments} --limit 0")["plan"]


def test_the_plan_differs_just_where_the_jobs_may(sumforge):
    query = six_of_120()
    plan = plan_of(sumforge, query)
    same = ["--threads 1", "--shard 1/3", "--format bin", "--memory 500M", "--unordered"]
    assert {plan_of(sumforge, f"{query} {option}") for option in same} == {plan}
    other = [
        "--memory 16M",
        "--algorithm dfs",
        "--algorithm kd-tree",
        "--exclude 9",
        "--tolerance 1",
    ]
    assert len({plan, *(plan_of(sumforge, f"{query} {option}") for option in other)}) == 6
    assert plan_of(sumforge, QUERY) == plan_of(sumforge, f"{QUERY} --memory 1M --shard 1/2")
    assert plan_of(sumforge, QUERY) != plan_of(sumforge, f"{QUERY} --algorithm sdg")
    said = sumforge.run(f"list {query} --limit 0 --shard 1/3").stderr
    assert f"shard 1/3 follows the plan {plan}" in said


@pytest.mark.parametrize(("first", "second"), [("part-{shard}", "part-{shard}"), ("one", "two")])
def test_a_shard_is_not_written_beside_one_of_another_plan(sumforge, first, second):
    query = f"list {six_of_120()} --format digest"
    sumforge(f"{query} --shard 0/2 -o {first}")
    said = sumforge.fails(2, f"{query} --shard 1/2 -o {second} --memory 16M")
    assert "holds shard 0/2 of the plan" in said
    assert "--memory" in said
    assert len(list(Path().iterdir())) == 1
    sumforge(f"{query} --shard 1/2 -o {second}")
    counts = [int(path.read_text().split()[0]) for path in Path().iterdir()]
    assert sum(counts) == int(sumforge(query).split()[0]) > 10


def test_an_unfinished_shard_counts_as_a_sibling_but_another_runs_does_not(sumforge):
    query = f"list --values {','.join(map(str, range(1, 61)))} --sum 900 --format digest --quiet"
    with sumforge.start(f"{query} --shard 0/2 -o part-0 --threads 1") as run:
        try:
            while not (Path("part-0.partial").exists() and os.listxattr("part-0.partial")):
                time.sleep(0.01)
            other = f"{query} --shard 1/2 --algorithm dfs --time-limit 0.2"
            assert "part-0.partial holds shard 0/2" in sumforge.fails(2, f"{other} -o part-1")
            assert "time limit" in sumforge.fails(3, f"{other} -o dfs-1")
        finally:
            run.kill()


def test_a_sibling_from_the_second_release_gets_a_notice(sumforge):
    query = "list --values 1,2,3,4 -o part-{shard} --shard"
    sumforge(f"{query} 0/2")
    label = os.getxattr("part-0", "user.sumforge.shard")
    os.setxattr("part-0", "user.sumforge.shard", b" ".join(label.split()[:3]))
    done = sumforge.run(f"{query} 1/2")
    assert done.returncode == 0
    assert "part-0 holds shard 0/2 from an earlier release" in done.stderr
