"""`kolloid selftest`: its verdicts, its report, and the files that it must not leave."""

import re
import signal

import pytest
from launches import WITHOUT_PRIVILEGE, on_later_ranks, with_tool_on_later_ranks
from runs import error_of

PARTS = ("exact", "plain", "conservation", "ranks", "checkpoint")


def report_of(result):
    """The closing block: its verdict, and its entries by label."""
    verdict, block = re.search(
        r"---- Kolloid's self-test: (.*?), in .*?\n(.*)", result.stdout, re.S
    ).groups()
    return verdict, dict(re.findall(r"^(\w+) +(.*(?:\n +.*)*)", block, re.M))


@pytest.fixture
def temporary(tmp_path_factory):
    """A folder for TMPDIR, in which nothing may be left either."""
    folder = tmp_path_factory.mktemp("temporary")
    yield folder
    assert not list(folder.iterdir())


def test_all_holds_on_one_rank_and_nothing_is_left(kolloid, temporary):
    result = kolloid("selftest", "--size", 32, threads=2, env={"TMPDIR": str(temporary)})
    verdict, report = report_of(result)
    assert verdict == "passed"
    for part in PARTS:
        assert report[part].startswith("not run" if part == "ranks" else "passed")
    assert "Kokkos" in report["versions"] and "HDF5" in report["versions"]
    assert report["device"] and report["messages"] and report["compilers"]
    assert re.search(r"at 32\^3 .* bandwidth of [\d.]+ GB/s", report["speed"])
    speeds = dict(re.findall(r"case (\w+) +([\d.]+) MLUPS", report["speed"]))
    assert list(speeds) == ["1", "2", "3a", "3b", "3c"]
    assert all(float(speed) > 0 for speed in speeds.values())
    assert not list(kolloid.folder.iterdir())


@pytest.mark.parametrize("ranks", [2, 3, 4])
def test_the_ranks_agree_on_one_report(kolloid, ranks):
    result = kolloid("selftest", "conservation", "ranks", "checkpoint", ranks=ranks)
    verdict, report = report_of(result)
    assert verdict == "passed in part" and result.stdout.count("self-test") == 1
    assert report["ranks"] == "passed, 2 of 2" and report["checkpoint"] == "passed, 1 of 1"
    assert report["exact"] == report["speed"] == "not run"
    assert report["layout"].startswith(f"{ranks} ranks")
    assert not list(kolloid.folder.iterdir())


# A Kokkos tool that spoils some populations of the newest lattice, at each collision.
SPOILER = """
#include <cstdint>
#include <cstring>
struct Space { char name[64]; };
static unsigned char* lattice = nullptr;
static std::uint64_t bytes = 0;
extern "C" void kokkosp_allocate_data(Space, const char* label, void* data, std::uint64_t size) {
  if (std::strcmp(label, "Kolloid::Lattice::values") != 0) return;
  lattice = static_cast<unsigned char*>(data);
  bytes = size;
}
extern "C" void kokkosp_deallocate_data(Space, const char*, void* data, std::uint64_t) {
  if (data == lattice) lattice = nullptr;
}
extern "C" void kokkosp_begin_parallel_for(const char* label, std::uint32_t, std::uint64_t*) {
  if (lattice == nullptr || std::strstr(label, "collide") == nullptr) return;
  // The last byte of eight holds a sign, in either precision.
  for (std::uint64_t n = bytes / 64 * 8 + 7; n < bytes / 4; n += 8 * 97) lattice[n] ^= 0x80;
}
"""


def test_wrong_signs_on_one_rank_fail_every_part(kolloid, tmp_path_factory):
    if "threads," not in kolloid("selftest", "plain", threads=2).stdout:
        pytest.skip("the host cannot reach a GPU's lattice")
    prefix = with_tool_on_later_ranks(SPOILER, tmp_path_factory.mktemp("tool"))
    result = kolloid("selftest", ranks=2, prefix=prefix, status=1)
    verdict, report = report_of(result)
    assert verdict == "FAILED"
    for part in PARTS:
        assert report[part].startswith("FAILED"), part
    assert "one fluid, double precision" in report["plain"]
    assert report["speed"] == "not run, as the results are wrong"
    assert not list(kolloid.folder.iterdir())


def test_an_unwritable_working_directory_is_no_obstacle(kolloid, temporary):
    kolloid.folder.chmod(0o555)
    prefix = WITHOUT_PRIVILEGE
    result = kolloid("selftest", "checkpoint", prefix=prefix, env={"TMPDIR": str(temporary)})
    assert report_of(result)[1]["checkpoint"].startswith("passed")
    refused = kolloid("selftest", "--directory", ".", prefix=prefix, status=2)
    assert "Permission denied" in error_of(refused)
    kolloid.folder.chmod(0o755)


def test_a_folder_that_only_rank_0_sees_is_refused_and_left_empty(kolloid):
    (kolloid.folder / "elsewhere").mkdir()
    result = kolloid("selftest", ranks=2, prefix=on_later_ranks("cd elsewhere"), status=2)
    assert "rank 1 does not see" in error_of(result) and "--directory" in error_of(result)
    assert [path.name for path in kolloid.folder.iterdir()] == ["elsewhere"]


@pytest.mark.parametrize(
    "arguments, cure",
    [
        (["--directory", "missing"], "missing: No such file"),
        (["--directory", ""], "Name a folder"),
        (["--size", 16000], "smaller --size"),
        (["--size", 8], "--size"),
        (["plain", "--size", 64], "is for the part `speed`"),
        (["plain", "--directory", "."], "is for the part `checkpoint`"),
        (["ranks"], "mpirun -np 2"),
        (["sped"], "speed"),
    ],
)
def test_bad_options_are_refused_before_any_check(kolloid, arguments, cure):
    result = kolloid("selftest", *arguments, status=2)
    assert cure in error_of(result) and not result.stdout


def test_a_signal_stops_it_without_a_verdict(kolloid):
    process = kolloid.start("selftest")
    assert process.stdout.readline().startswith("Exact answers")
    process.send_signal(signal.SIGTERM)
    result = kolloid.finish(process, status=1)
    assert "stopped by SIGTERM" in error_of(result) and "passed" not in result.stdout
    assert not list(kolloid.folder.iterdir())
