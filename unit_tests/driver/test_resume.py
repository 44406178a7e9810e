"""--resume, which a queued job gives every time."""

import pytest
from cases import FOREVER, bijel, changed
from runs import assert_same_results, checkpoint_step, contents, error_of, snapshot


def killed_early(kolloid, **output):
    """A folder whose run died after its first rows."""
    case = bijel(steps=FOREVER, snapshot_every=FOREVER, **output)
    out = kolloid.folder / "out"
    process = kolloid.start("run", kolloid.write_case(case), "--resume")
    kolloid.wait_for(process, (out / "fluid.xmf").exists)
    kolloid.kill(process)
    return out


@pytest.mark.parametrize("ranks", [1, 2])
def test_it_starts_again_after_a_failure_before_the_first_checkpoint(kolloid, ranks):
    out = killed_early(kolloid, checkpoint_every=FOREVER)
    assert not (out / "checkpoint.h5").exists()
    kolloid.run(bijel(), "--resume", ranks=ranks)
    assert_same_results(kolloid.run(bijel(), output="unbroken").out, out)


@pytest.mark.parametrize("ranks", [1, 2])
def test_it_goes_on_from_a_checkpoint(kolloid, ranks):
    kolloid.run(bijel(steps=10, checkpoint_every=10), "--resume")
    case = bijel(checkpoint_every=10)
    resumed = kolloid.run(case, "--resume", ranks=ranks)
    assert "Restarting from step 10" in resumed.stdout
    assert_same_results(kolloid.run(case, output="unbroken").out, resumed.out)


@pytest.mark.parametrize(
    "output", [{}, {"checkpoint_every": 20}, {"stats_every": 0}, {"snapshot_every": 0}]
)
def test_it_leaves_a_finished_run_as_it_is(kolloid, output):
    case = bijel(**output)
    before = contents(kolloid.run(case).out)
    again = kolloid.run(case, "--resume", ranks=2)
    assert "has finished" in again.stdout
    assert contents(again.out) == before


@pytest.mark.parametrize(
    "change, words",
    [
        ({"run.steps": 30}, "--overwrite"),
        ({"run.steps": 10}, "--overwrite"),
        ({"output.stats_every": 2}, "--overwrite"),
        ({"seed": 7}, "seed"),
    ],
)
def test_it_refuses_to_replace_a_finished_run_with_another(kolloid, change, words):
    before = contents(kolloid.run(bijel()).out)
    refused = kolloid.run(changed(bijel(), change), "--resume", status=2)
    assert words in error_of(refused)
    assert contents(refused.out) == before


def test_a_finished_run_counts_though_its_snapshots_were_moved_away(kolloid):
    out = kolloid.run(bijel()).out
    snapshot(out, 20).unlink()
    before = contents(out)
    assert "--overwrite" in error_of(kolloid.run(bijel(), "--resume", status=2))
    assert contents(out) == before


def test_it_does_not_go_back_to_an_old_checkpoint_of_a_finished_run(kolloid):
    kolloid.run(bijel(steps=10, checkpoint_every=10))
    out = kolloid.run(bijel(), "--restart").out
    assert checkpoint_step(out) == 10
    before = contents(out)
    assert "has finished" in kolloid.run(bijel(), "--resume").stdout
    assert "--restart" in error_of(kolloid.run(bijel(steps=15), "--resume", status=2))
    assert contents(out) == before


@pytest.mark.parametrize("name", ["checkpoint.h5", "case.yaml"])
def test_a_damaged_file_stops_it(kolloid, name):
    out = kolloid.run(bijel(steps=10, checkpoint_every=10)).out
    (out / name).write_bytes((out / name).read_bytes()[:100])
    before = contents(out)
    assert name in error_of(kolloid.run(bijel(), "--resume", status=2))
    assert contents(out) == before


@pytest.mark.parametrize("other", ["--restart", "--overwrite"])
def test_it_excludes_the_other_ways_to_start(kolloid, other):
    assert "excludes" in error_of(kolloid.run(bijel(), "--resume", other, status=2))
