"""A disk that fills or refuses, and a rank that fails alone."""

import re
import shutil
import subprocess

import pytest
from cases import FOREVER, bijel
from launches import WITHOUT_PRIVILEGE, on_later_ranks, with_tool_on_later_ranks
from runs import assert_same_results, checkpoint_step, contents, error_of, series_steps


def mount(*arguments):
    command = ["mount", *map(str, arguments)]
    return shutil.which("mount") and subprocess.run(command, capture_output=True).returncode == 0


@pytest.fixture
def small_disk(kolloid):
    """A file system of 4 MiB, or None where mounting is not allowed."""
    disk = kolloid.folder / "disk"
    disk.mkdir()
    mounted = mount("-t", "tmpfs", "-o", "size=4m", "kolloid", disk)
    yield disk if mounted else None
    if mounted:
        subprocess.run(["umount", "--lazy", disk], check=True)


def fill(disk, free_bytes):
    (disk / "ballast").write_bytes(bytes(shutil.disk_usage(disk).free - free_bytes))


def size_limit(size):
    """Options for a run whose files, and not those of MPI's start-up, are limited in size."""
    return {
        "prefix": ["prlimit", f"--fsize={size}"],
        "env": {
            "OMPI_MCA_btl": "self,tcp",
            "OMPI_MCA_btl_tcp_if_include": "lo",
            "PMIX_MCA_gds": "hash",
        },
    }


@pytest.mark.parametrize("ranks", [1, 2])
@pytest.mark.parametrize("limit", ["disk", "file size"])
def test_no_room_for_a_checkpoint_keeps_the_last_one(kolloid, small_disk, ranks, limit):
    out = kolloid.run(bijel(steps=10, checkpoint_every=10), output="disk/out").out
    saved = (out / "checkpoint.h5").read_bytes()
    case = bijel(steps=30, checkpoint_every=10)
    # Room for a snapshot, which is a quarter of the size.
    if limit == "disk" and small_disk:
        fill(small_disk, len(saved))
        options, reason = {}, "No space left"
    else:
        options, reason = size_limit(len(saved) - 1), "File too large"
    result = kolloid.run(case, "--restart", output="disk/out", ranks=ranks, status=1, **options)
    error = error_of(result)
    assert "checkpoint.h5" in error and reason in error and "step 10 is intact" in error
    assert (out / "checkpoint.h5").read_bytes() == saved
    assert series_steps(out / "fluid.xmf") == [0, 10, 20]
    assert not list(out.glob("*.partial*"))

    (out.parent / "ballast").unlink(missing_ok=True)
    kolloid.run(case, "--restart", output="disk/out")
    assert_same_results(kolloid.run(case).out, out)


def test_no_room_for_a_snapshot_keeps_the_series_valid(kolloid, small_disk):
    options = {} if small_disk else size_limit(150_000)
    case = bijel(steps=FOREVER, snapshot_every=1)
    result = kolloid.run(case, output="disk/out", ranks=2, status=1, **options)
    assert "cannot write" in error_of(result)
    assert len(series_steps(result.out / "fluid.xmf")) > 10
    assert not list(result.out.glob("*.partial*"))


def test_no_room_for_a_row_leaves_whole_rows(kolloid):
    case = bijel(steps=FOREVER, snapshot_every=0, stats_every=1)
    assert "stats.csv" in error_of(kolloid.run(case, status=1, **size_limit(10_000)))
    assert (kolloid.folder / "out/stats.csv").read_text().endswith("\n")
    assert len(kolloid.stats()["step"]) > 10


@pytest.mark.parametrize("ranks", [1, 2])
def test_an_unwritable_folder(kolloid, ranks):
    out = kolloid.run(bijel(steps=10, checkpoint_every=10)).out
    before = contents(out)
    out.chmod(0o555)
    prefix = WITHOUT_PRIVILEGE
    for mode in ("--restart", "--overwrite"):
        error = error_of(kolloid.run(bijel(), mode, ranks=ranks, prefix=prefix, status=1))
        assert "cannot write out: Permission denied" in error and "--output" in error
    out.chmod(0o755)
    assert contents(out) == before and checkpoint_step(out) == 10


def test_a_file_in_place_of_the_folder(kolloid):
    assert "cannot write input.yaml" in error_of(
        kolloid.run(bijel(), output="input.yaml", status=1)
    )


def test_an_input_that_only_rank_0_sees(kolloid):
    kolloid.write_case(bijel())
    (kolloid.folder / "elsewhere").mkdir()
    result = kolloid("run", "input.yaml", ranks=3, prefix=on_later_ranks("cd elsewhere"), status=2)
    assert "input.yaml" in error_of(result)


def test_ranks_that_run_out_of_memory_end_the_job(kolloid):
    case = {"domain": {"size": [256] * 3}, "fluid": {"model": "single"}, "run": {"steps": 1}}
    result = kolloid.run(case, ranks=3, prefix=on_later_ranks("ulimit -d 150000"), status=None)
    assert result.returncode in (1, 2)
    assert "memory" in error_of(result).lower()


# A Kokkos tool that makes a kernel's launch fail, some way into the run.
FAILING_TOOL = """
#include <cstdint>
#include <stdexcept>
extern "C" void kokkosp_begin_parallel_for(const char*, std::uint32_t, std::uint64_t*) {
  static int launches = 0;
  if (++launches == 3000) throw std::runtime_error("the device was lost");
}
"""


def test_ranks_that_fail_within_a_step_end_the_job_with_one_message(kolloid):
    prefix = with_tool_on_later_ranks(FAILING_TOOL, kolloid.folder)
    case = bijel(steps=FOREVER, snapshot_every=0, stats_every=0)
    error = error_of(kolloid.run(case, ranks=3, prefix=prefix, status=1))
    assert re.search("on rank [12]: the device was lost", error)
