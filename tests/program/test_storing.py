"""The format npy and --compress, against NumPy and the zstd program."""

import io
import subprocess
from pathlib import Path

import numpy as np
import pytest

QUERIES = [
    "-n 27 --sum 189",
    "-n 70 --sum 90 --skip 7 --limit 100000",
    "-n 30 --sum 30 --repeat any",
    "-n 22 --sum 100 --algorithm ldg --shard 1/2",
    "--values 3,4,6,7,9,12,1.5,14.5 --sum 16",
    "--values 2,4 --sum 5",
]


def unpacked(frames):
    return subprocess.run(["zstd", "-d"], input=frames, capture_output=True, check=True).stdout


@pytest.mark.parametrize("query", QUERIES)
def test_npy_has_the_words_of_bin(sumforge, query):
    sumforge(f"list {query} --format npy -o out.npy")
    assert sumforge.bytes(f"list {query} --format npy") == Path("out.npy").read_bytes()
    array = np.load("out.npy", mmap_mode="r")
    assert array.dtype == np.uint64
    assert len(array) == sumforge.stats(f"list {query}")["subsets"]
    assert array.tobytes() == sumforge.bytes(f"list {query} --format bin")


@pytest.mark.parametrize("form", ["text", "bin", "csv", "npy"])
@pytest.mark.parametrize("query", QUERIES)
def test_frames_hold_the_plain_bytes_and_do_not_depend_on_the_threads(sumforge, query, form):
    listing = f"list {query} --format {form}".replace("27 --sum 189", "25 --sum 162")
    frames = sumforge.bytes(f"{listing} --compress --threads 1")
    assert unpacked(frames) == sumforge.bytes(listing)
    sumforge(f"{listing} --compress --threads 3 -o out.zst")
    assert Path("out.zst").read_bytes() == frames


def test_samples_can_be_stored_too(sumforge):
    draws = "sample -n 70 --sum 300 -k 50 --seed 1"
    array = np.load(io.BytesIO(unpacked(sumforge.bytes(f"{draws} --format npy --compress"))))
    assert array.shape == (50, 2)
    assert array.tobytes() == sumforge.bytes(f"{draws} --format bin")
    assert np.load(io.BytesIO(sumforge.bytes("sample -n 3 --sum 7 --format npy"))).shape == (0, 1)


def test_what_a_stopped_run_leaves_is_a_whole_array(sumforge):
    sumforge.fails(3, "list -n 60 --sum 900 --format npy --compress -o out.zst --time-limit 0.2")
    assert len(np.load(io.BytesIO(unpacked(Path("out.zst.partial").read_bytes())))) > 0


@pytest.mark.parametrize("form", ["text", "bin", "npy"])
def test_compressed_shards_are_verified(sumforge, form):
    query = f"-n 20 --sum 100 --format {form}"
    for index in range(2):
        sumforge(f"list {query} --compress --shard {index}/2 -o part-{index}.zst")
    assert sumforge(f"verify {query} part-0.zst part-1.zst").startswith("whole: 15029")
    frames = Path("part-1.zst").read_bytes()
    for broken, cause in (
        (frames[:-1], "ends within a compressed frame"),
        (frames[:-2] + bytes([frames[-2] ^ 1]) + frames[-1:], "damaged"),
    ):
        Path("part-1.zst").write_bytes(broken)
        assert cause in sumforge.fails(1, f"verify {query} --compress part-0.zst part-1.zst")


def test_an_array_is_verified_with_its_header(sumforge):
    query = "-n 20 --sum 100 --format npy"
    array = np.load(io.BytesIO(sumforge.bytes(f"list {query}")))
    np.save("saved.npy", array[::-1])
    assert sumforge(f"verify {query} saved.npy").startswith("whole")
    whole = Path("saved.npy").read_bytes()
    for content, cause in ((whole[:-8], "fewer rows"), (whole * 2, "more rows"), (b"", "NumPy")):
        Path("saved.npy").write_bytes(content)
        assert cause in sumforge.fails(1, f"verify {query} saved.npy")
    np.save("saved.npy", np.hstack([array, array]))
    assert "2 words" in sumforge.fails(1, f"verify {query} saved.npy")


def test_a_mask_that_looks_like_zstd_is_still_a_mask(sumforge):
    magic = 0xFD2FB528
    members = [bit + 1 for bit in range(32) if magic >> bit & 1]
    query = f"-n 32 --sum {sum(members)} --include {','.join(map(str, members))} --format bin"
    sumforge(f"list {query} -o out")
    assert sumforge(f"verify {query} out").startswith("whole: 1 ")


def test_a_digest_is_not_compressed(sumforge):
    assert "--compress" in sumforge.fails(2, "list -n 5 --format digest --compress")
