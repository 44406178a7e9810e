"""What a run writes, as h5py and ParaView see it."""

import shutil

import h5py
import numpy as np
import pytest
from cases import bijel, changed, channel
from runs import assert_same_results, contents, datasets, series_steps, snapshot

READERS = {"XDMFReader": "FileNames", "Xdmf3ReaderS": "FileName", "Xdmf3ReaderT": "FileName"}


def frames(path):
    """For each of ParaView's readers and each time: the step, the grid and its arrays."""
    from paraview import simple
    from vtkmodules.util.numpy_support import vtk_to_numpy
    from vtkmodules.vtkCommonCore import vtkCommand

    for name, argument in READERS.items():
        reader = getattr(simple, name)(**{argument: [str(path)]})
        errors = []
        source = reader.GetClientSideObject()
        source.GetExecutive().AddObserver(vtkCommand.ErrorEvent, lambda *_, e=errors: e.append(1))
        reader.UpdatePipelineInformation()
        assert list(reader.TimestepValues) == series_steps(path), name
        for time in reader.TimestepValues:
            reader.UpdatePipeline(time)
            assert not errors, f"{name} at {time}"
            grid = source.GetOutputDataObject(0)
            data = grid.GetPointData()
            arrays = map(data.GetArray, range(data.GetNumberOfArrays()))
            yield int(time), grid, {array.GetName(): vtk_to_numpy(array) for array in arrays}
        simple.Delete(reader)


def points(grid):
    return np.array([grid.GetPoint(i) for i in range(grid.GetNumberOfPoints())]).reshape(-1, 3)


@pytest.mark.parametrize("precision", ["single", "double"])
def test_paraview_finds_values_at_their_coordinates_and_times(kolloid, precision):
    drop, sphere, velocity = [5.5, 6.5, 4.5], [14.25, 3.5, 7.75], [0.01, 0.02, -0.03]
    shape = {"type": "sphere", "fluid": "red", "centre": drop, "radius": 3}
    case = {
        "domain": {"size": [19, 14, 11]},
        "precision": precision,
        "fluid": {"model": "colour_gradient", "initial": {"shapes": [shape]}},
        "particles": [
            {
                "radius": 2,
                "motion": "prescribed",
                "list": [{"position": sphere, "velocity": velocity}],
            }
        ],
        "run": {"steps": 25},
        "output": {"snapshot_every": 10},
    }
    out = kolloid.run_on_grid(case, [2, 1, 1]).out
    assert series_steps(out / "fluid.xmf") == series_steps(out / "particles.xmf") == [0, 10, 20, 25]

    for step, grid, arrays in frames(out / "fluid.xmf"):
        at = points(grid)
        assert grid.GetBounds() == (0.5, 18.5, 0.5, 13.5, 0.5, 10.5)
        assert arrays.keys() == {"density", "phase", "velocity", "solid"}
        x, y, z = (at - 0.5).astype(int).T
        stored = datasets(snapshot(out, step))
        for name, values in arrays.items():
            assert np.array_equal(values, stored["fluid/" + name][z, y, x]), name
        # These come from the case, not from the file.
        centre = np.add(sphere, np.multiply(step, velocity))
        assert np.array_equal(arrays["solid"] == 2, np.linalg.norm(at - centre, axis=1) < 2)
        if step == 0:
            assert list(at[np.argmax(arrays["phase"])]) == drop

    for step, grid, arrays in frames(out / "particles.xmf"):
        # The XDMF 2 reader keeps coordinates in single precision.
        assert np.allclose(points(grid), [np.add(sphere, np.multiply(step, velocity))], atol=1e-5)
        assert arrays["velocity"].tolist() == [velocity]
        assert arrays["radius"].tolist() == [2]
        assert arrays["orientation"].tolist() == [[1, 0, 0, 0]]


def test_particles_stay_in_order_of_id_as_they_leave(kolloid):
    out = kolloid.run_on_grid(channel(steps=700, snapshot_every=70), [3, 1, 1]).out
    ids = [datasets(snapshot(out, step))["particles/id"].tolist() for step in range(0, 701, 70)]
    assert ids[0] == [0, 1, 2, 3] and [0, 2] in ids and ids[-1] == []
    assert all(row == sorted(row) for row in ids)
    assert kolloid.stats()["particles_removed"][-1] == 4
    for step, grid, arrays in frames(out / "particles.xmf"):
        stored = datasets(snapshot(out, step))
        assert grid.GetNumberOfCells() == grid.GetNumberOfPoints() == len(stored["particles/id"])
        # The XDMF 2 reader keeps coordinates in single precision.
        assert np.allclose(points(grid), stored["particles/position"], atol=1e-5)
        for name, values in arrays.items():
            assert np.array_equal(values, stored["particles/" + name]), name


def test_names_shapes_and_types(kolloid):
    out = kolloid.run(bijel(steps=12)).out
    assert sorted(contents(out)) == [
        "case.yaml",
        "fluid.xmf",
        "particles.xmf",
        *(f"preview_{step:08}.png" for step in (0, 10, 12)),
        *(f"snapshot_{step:08}.h5" for step in (0, 10, 12)),
        "stats.csv",
    ]
    with h5py.File(snapshot(out, 12), "r") as file:
        assert dict(file.attrs) == {"step": 12, "format_version": 1, "shear_offset": 0}
        assert {name: (item.shape, item.dtype) for name, item in file["fluid"].items()} == {
            "density": ((9, 11, 25), "f4"),
            "phase": ((9, 11, 25), "f4"),
            "solid": ((9, 11, 25), "u1"),
            "velocity": ((9, 11, 25, 3), "f4"),
        }
        for name in ("position", "velocity", "angular_velocity", "force", "torque"):
            assert (file["particles"][name].shape, file["particles"][name].dtype) == ((11, 3), "f8")
    stats = kolloid.stats()
    assert ",".join(stats).startswith(
        "step,mass,mass_red,mass_blue,momentum_x,momentum_y,momentum_z,max_velocity,"
        "interface_area,domain_size,particles_on_interface,min_gap,mlups,"
    )
    assert stats["step"] == [0, 5, 10, 12]
    assert stats["mlups"][0] == 0 and min(stats["mlups"][1:]) > 0


def test_one_fluid_has_only_what_applies_at_full_precision(kolloid):
    speed = 0.012345678901234567
    case = {
        "domain": {"size": [3, 4, 1], "boundaries": {"y": "wall"}},
        "precision": "double",
        "fluid": {"model": "single", "initial": {"velocity": [speed, 0, 0]}},
        "run": {"steps": 0},
        "output": {"snapshot_every": 1},
    }
    out = kolloid.run(case).out
    assert not (out / "particles.xmf").exists()
    assert datasets(snapshot(out, 0)).keys() == {"fluid/density", "fluid/solid", "fluid/velocity"}
    stats = kolloid.stats()
    assert {"wall_y_low_force_x", "wall_y_high_force_z", "mean_velocity_x"} <= stats.keys()
    assert not {"mass_red", "min_gap", "saturation", "wall_x_low_force_x"} & stats.keys()
    # A few roundings of a double.
    assert stats["max_velocity"] == [pytest.approx(speed, rel=1e-14, abs=0)]


def test_intervals_of_zero_write_nothing(kolloid):
    out = kolloid.run(bijel(snapshot_every=0, stats_every=0)).out
    assert list(contents(out)) == ["case.yaml"]


def test_a_box_of_several_pieces_with_uneven_ranks(kolloid):
    # A piece is 60 layers, so one rank has a second piece and the other an empty one.
    case = {
        "domain": {"size": [67, 65, 121]},
        "fluid": {"model": "colour_gradient", "initial": {"fill": "random"}},
        "run": {"steps": 1},
        "output": {"snapshot_every": 1, "checkpoint_every": 1},
    }
    one = kolloid.run(case, output="one").out
    two = kolloid.run_on_grid(case, [1, 1, 2], output="two").out
    assert_same_results(one, two)
    # Single precision's rounding of each site, which does not add up coherently.
    density = datasets(snapshot(two, 1))["fluid/density"]
    assert density.sum(dtype=float) == pytest.approx(kolloid.stats("two")["mass"][1], rel=1e-7)
    shutil.rmtree(one)
    shutil.rmtree(two)


@pytest.mark.parametrize("name", ["a b: é & <c>", "/".join(["long" * 20] * 4)])
def test_awkward_folder_names_on_two_ranks(kolloid, name):
    out = kolloid.run(bijel(steps=10, checkpoint_every=10), output=name, ranks=2).out
    assert series_steps(out / "fluid.xmf") == [0, 10]
    assert len(contents(out)) == 9


def test_the_table_of_contacts_has_the_pairs_that_touch_and_their_forces(kolloid):
    size = np.array([25, 19, 17])
    case = changed(
        bijel(size.tolist(), contacts=True, particles_every=5),
        {
            "particles.0.volume_fraction": 0.42,
            "interactions.contact": {"gap": 0.8, "friction": 0.3},
        },
    )
    out = kolloid.run(case, ranks=2).out
    assert series_steps(out / "contacts.xmf") == [0, 5, 10, 15, 20]
    found = datasets(snapshot(out, 20))
    centres, ids = found["particles/position"], found["contacts/ids"]
    apart = (centres[None] - centres[:, None] + size / 2) % size - size / 2
    depth = 0.8 - (np.linalg.norm(apart, axis=2) - 4)
    assert len(ids) > 50 and ids.tolist() == np.argwhere(np.triu(depth > 0, 1)).tolist()
    pairs, normal = tuple(ids.T), found["contacts/normal_force"]
    np.testing.assert_allclose(normal, 2.5 * depth[pairs] ** 1.5, atol=1e-12)  # round-off
    ends, friction = found["contacts/ends"], found["contacts/tangential_force"]
    np.testing.assert_allclose(ends[:, 3:] - ends[:, :3], apart[pairs], atol=1e-12)
    np.testing.assert_allclose(np.sum(friction * apart[pairs], axis=1), 0, atol=1e-12)
    assert np.max(np.linalg.norm(friction, axis=1) / normal) == pytest.approx(0.3)
    assert kolloid.stats()["contacts"][-1] == pytest.approx(2 * len(ids) / len(centres))

    kolloid.run(case, "--set", "output.contacts=false", "--overwrite")
    assert not (out / "contacts.xmf").exists()
    assert "contacts/ids" not in datasets(snapshot(out, 20))
