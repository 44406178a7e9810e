"""Runs, checkpoints, changes and arrays from Python."""

import json
import os
import signal
from pathlib import Path

import numpy as np
import pytest
from cases import FOREVER, bijel, changed, hot_rods, on_moments, sliding, valves, wetted
from runs import assert_same_bits, assert_same_results, checkpoint_step, series_steps, snapshot
from scripts import script


def until(case, steps):
    return changed(case, {"run.steps": steps, "output.checkpoint_every": 1000})


@pytest.mark.parametrize("ranks", [1, 2])
def test_run_writes_what_the_driver_does(kolloid, python, ranks):
    driver = kolloid.run(until(sliding(), 20), output="driver").out
    check = """
        first = kolloid.run("input.yaml", {"run.steps": 10, "output.snapshot_every": 0}, "first")
        for _ in range(2):
            results = kolloid.run(case, output="out", resume=True)
        assert results.steps == [0, 20] and results.stopped_by is None and results.origin is None
        with pytest.raises(kolloid.InputError, match="overwrite=True"):
            kolloid.run(case)
        second = kolloid.run(case, output="second", from_=first, progress=False)
        assert second.origin["step"] == 10 and "2 snapshots" in repr(second)
        assert second.snapshot().shear_offset == results.snapshot().shear_offset != 0
        assert results.analyse().name == "report.html" and results.table("morphology")
    """
    log = python(*script(check), ranks=ranks).stdout
    assert log.count("step 20/20 (100%)") == 1 and "Wrote" in log
    kolloid("analyse", driver)
    assert_same_results(driver, kolloid.folder / "out")
    assert_same_bits(snapshot(driver, 20), snapshot(kolloid.folder / "second", 20))


@pytest.mark.parametrize("name, status", [("SIGINT", -signal.SIGINT), ("SIGTERM", 0)])
def test_a_signal_stops_run_with_a_checkpoint(kolloid, python, name, status):
    kolloid.write_case(bijel(steps=FOREVER, snapshot_every=FOREVER))
    text = """
        import signal
        signal.signal(signal.SIGINT, signal.default_int_handler)
        kolloid.run(case)
        print("went on")
    """
    process = python.start(*script(text))
    python.wait_for(process, (kolloid.folder / "out/fluid.xmf").exists)
    process.send_signal(getattr(signal, name))
    assert "went on" not in python.finish(process, status).stdout
    assert checkpoint_step(kolloid.folder / "out") > 0


def scanned_valves(folder):
    """Its reservoirs, voxels, particles and potential all come from files."""
    case = valves(folder)
    grey = np.pad(np.load(folder / "cup.npy")[:, :, :9] * 0.7, ((0, 0), (0, 0), (2, 0)))
    np.save(folder / "grey.npy", grey.astype(np.float32))
    (folder / "spheres.csv").write_text("x,y,z,radius,contact_angle\n9,8,3,2,60\n13,8,6,2.2,110\n")
    (folder / "well.csv").write_text("h,U\n0,-0.4\n0.7,-0.2\n2,0\n")
    crop = {"min": [2, 0, 0], "max": [11, 13, 11]}
    layout = {"crop": crop, "mirror": ["x"], "buffer": {"x": 1}}
    return changed(
        case,
        {
            "domain.geometry": {"file": "grey.npy", "solid": {"above": 0.5}} | layout,
            "particles": [{"file": "spheres.csv"}],
            "interactions.pairs": [{"groups": [0, 0], "potential": "table", "file": "well.csv"}],
        },
    )


@pytest.mark.parametrize("make", [sliding, hot_rods, scanned_valves])
def test_save_load_and_set_have_the_bits_of_an_unbroken_run(kolloid, python, make):
    unbroken = kolloid.run(until(make(kolloid.folder), 30), output="unbroken").out
    python(*script("s = kolloid.Simulation(case); s.step(11); s.save('state.h5')"))
    for pattern in ("*.csv", "*.npy", "*.raw"):
        for file in kolloid.folder.glob(pattern):
            file.unlink()
    go_on = """
        simulation = kolloid.Simulation.load("state.h5")
        simulation.step(8)
        simulation.set("seed", 1)
        simulation.step(11)
        simulation.save("state.h5")
    """
    python(*script(go_on), ranks=2)
    names = {"inputs/case"}  # which no longer names its initial fields
    assert_same_bits(unbroken / "checkpoint.h5", kolloid.folder / "state.h5", ignoring=names)


def test_set_and_load_change_a_run_as_from_does(kolloid, python):
    case = until(changed(on_moments(bijel([40, 14, 12])), {"precision": "double"}), 10)
    changes = {
        "domain.boundaries.y": {"type": "lees_edwards", "velocity": [0.03, 0, 0]},
        "fluid.viscosity": 0.1,
        "particles.0.contact_angle": 120,
    }
    kolloid.run(case, output="first")
    second = kolloid.run(until(changed(case, changes), 20), "--from", "first").out
    kolloid.write_case(case)
    check = f"""
        simulation = kolloid.Simulation(case, {{"domain.ranks": [2, 1, 1]}})
        simulation.step(10)
        box, before = simulation.local_box, simulation.statistics()
        for key, value in (("fluid.density", 2), ("particles.0.radius", 3), ("fluid.beta", 7),
                           ("output.snapshot_every", 5), ("domain.size", [40, 14, 14])):
            with pytest.raises(kolloid.InputError) as caught:
                simulation.set(key, value)
            assert caught.value.key == key
        assert simulation.statistics() == before
        simulation.set({changes} | {{"domain.ranks": None}})
        assert simulation.local_box != box  # the planes do not let x be cut
        loaded = kolloid.Simulation.load("first", {changes})
        for name, one in (("set", simulation), ("loaded", loaded)):
            one.step(10)
            one.write_snapshot(name)
            for colour in ("mass_red", "mass_blue"):
                assert one.statistics()[colour] == pytest.approx(before[colour], rel=1e-11)

        simulation.set("domain.boundaries.y.velocity", [0.014, 0, 0])
        assert simulation.statistics()["shear_rate"] == pytest.approx(0.001)
        simulation.set("schedules", [dict(key="fluid.beta", steps=[30], values=[0.9])])
        with pytest.raises(kolloid.InputError, match="schedules.0 gives its values"):
            simulation.set("fluid.beta", 0.8)
        with pytest.raises(kolloid.InputError, match="no checkpoint"):
            simulation.save("input.yaml")
    """
    python(*script(check), ranks=2)
    for name in ("set", "loaded"):
        assert_same_bits(snapshot(second, 20), snapshot(kolloid.folder / name, 20))


def test_a_released_folder_loads(python):
    released = Path(__file__).parent / "formats/folder_567ceb6"
    python.write_case({})
    check = f"""
        simulation = kolloid.Simulation.load({str(released)!r}, {{"fluid.surface_tension": 0.05}})
        simulation.step(4)
        mass = kolloid.open({str(released)!r}).stats["mass_red"][-1]
        assert simulation.statistics()["mass_red"] == pytest.approx(mass, rel=1e-6)
    """
    python(*script(check))


def test_arrays_stand_for_files(kolloid, python):
    case = changed(wetted(kolloid.folder), {"run.steps": 10, "fluid.initial": {"file": "phase.h5"}})
    kolloid.write_case(case)
    check = """
        import h5py
        from mpi4py import MPI
        labels = np.fromfile("rock.raw", np.uint8).reshape(case["domain"]["size"][::-1])
        phase = np.sin(np.indices(labels.shape).sum(axis=0) / 3)
        if MPI.COMM_WORLD.rank == 0:
            with h5py.File("phase.h5", "w") as file:
                file["fluid/phase"] = phase
        MPI.COMM_WORLD.Barrier()
        kolloid.run(case, output="files")
        del case["domain"]["geometry"]["file"], case["domain"]["size"]
        case["fluid"]["initial"] = {"fill": "random"}
        kolloid.run(case, output="arrays", phase=np.asfortranarray(phase), solid=labels)
        with kolloid.Simulation(case, phase=phase, solid=labels) as simulation:
            simulation.step(4)
            simulation.save("state.h5")

        plain = {"fluid": {"model": "colour_gradient"}}
        solid = kolloid.Simulation(plain, solid=labels > 0).fields()["solid"]
        assert np.array_equal(solid, labels > 0)
        for arrays, words in (
            ({"phase": phase.T, "solid": labels}, "indexed"),
            ({"phase": phase > 0}, "is a mask"),
            ({"phase": phase * np.nan}, "from -1"),
            ({"solid": phase}, "true or false"),
            ({"solid": labels[0]}, "shape"),
        ):
            with pytest.raises(kolloid.InputError, match=words):
                kolloid.Simulation(plain, **arrays)
    """
    python(*script(check), ranks=2)
    assert_same_results(kolloid.folder / "files", kolloid.folder / "arrays")
    out = kolloid.run(case, "--from", "state.h5").out
    assert_same_bits(snapshot(kolloid.folder / "files", 10), snapshot(out, 10))


def test_snapshots_make_a_results_folder_and_replace_nothing(kolloid, python):
    driver = kolloid.run(bijel()).out
    check = """
        with pytest.warns(UserWarning, match="ignores output.snapshot_every, output.stats_every"):
            simulation = kolloid.Simulation(case)
        for steps in (0, 10):
            simulation.step(steps)
            simulation.write_snapshot("mine")
        simulation.save("state.h5")
        later = kolloid.Simulation.load("state.h5")
        later.step(10)
        later.write_snapshot("mine")
        other = kolloid.Simulation(case, {"particles.0.radius": 2.2})
        other.step(30)
        open("particles.xmf", "w").close()
        for one, folder, words in (
            (simulation, "mine", "step 20"), (other, "mine", "radius"), (other, "out", "a run"),
            (other, ".", "a run"),
        ):
            with pytest.raises(kolloid.InputError, match=words):
                one.write_snapshot(folder)
        kolloid.open("mine").analyse()
        assert kolloid.open("mine").table("morphology")["step"].tolist() == [0, 10, 20]
        simulation.write_snapshot("again")
        other.write_snapshot("again", overwrite=True)
        assert kolloid.open("again").steps == [30]
    """
    python(*script(check))
    mine = kolloid.folder / "mine"
    assert series_steps(mine / "particles.xmf") == [0, 10, 20]
    assert_same_bits(snapshot(driver, 20), snapshot(mine, 20))
    for name in ("fluid.xmf", "preview_00000020.png"):
        assert (mine / name).read_bytes() == (driver / name).read_bytes()
    assert "--overwrite" in kolloid.run(bijel(), "--resume", output="mine", status=2).stderr


def test_the_notebook_at_a_small_size(kolloid, python):
    notebook = Path(os.environ["KOLLOID_CHECKOUT"]) / "apps/example/bijel_moduli.ipynb"
    execute = f"""
        import nbclient, nbformat
        book = nbformat.read({str(notebook)!r}, as_version=4)
        first = next(cell for cell in book.cells if "parameters" in cell.metadata.get("tags", []))
        first.source += "\\nsize, formed, period, cycles = [28, 24, 24], 600, 300, 2"
        nbclient.execute(book)
        nbformat.write(book, "done.ipynb")
    """
    kolloid.write_case({})
    python(*script(execute), env={"IPYTHONDIR": str(kolloid.folder / "ipython")})
    cells = json.loads((kolloid.folder / "done.ipynb").read_text())["cells"]
    shown = [out.get("data", {}) for cell in cells for out in cell.get("outputs", [])]
    bars = ["".join(data.get("text/html", "")) for data in shown]
    assert sum('<progress value="1.000">' in bar for bar in bars) == 4
    assert any("image/png" in data for data in shown)
    moduli = np.genfromtxt(kolloid.folder / "moduli/moduli.csv", delimiter=",", names=True)
    # The strain is a sum over the steps, and not quite the wave's integral.
    assert moduli["strain_amplitude"] == pytest.approx([0.01, 0.04, 0.16], rel=0.01)
    assert (moduli["loss_modulus"] > 0).all()
