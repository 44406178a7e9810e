"""The numbers for emulsions that `analyse` gives."""

import csv

import numpy as np
import pytest
from cases import changed


def case_of(size, shapes, steps=0):
    return {
        "domain": {"size": size},
        "fluid": {
            "model": "colour_gradient",
            "surface_tension": 0.05,
            "initial": {"shapes": shapes},
        },
        "run": {"steps": steps},
        "output": {"snapshot_every": 10**6},
    }


def last_rows(kolloid, name):
    kolloid("analyse", "out")
    with open(kolloid.folder / "out" / name, newline="") as file:
        rows = list(csv.DictReader(file))
    return [
        {key: cell if key == "fluid" else float(cell) for key, cell in row.items()}
        for row in rows
        if row["step"] == rows[-1]["step"]
    ]


def sphere(centre, radius):
    return {"type": "sphere", "centre": centre, "radius": radius}


def test_each_drop_has_its_size_place_and_pressure(kolloid):
    drops = [sphere([2, 39, 20], 12), sphere([34, 20, 21], 9)]
    case = changed(case_of([60, 40, 40], drops, 1000), {"fluid.density": {"red": 3, "blue": 2}})
    kolloid.run(case)
    rows = sorted(last_rows(kolloid, "drop_list.csv"), key=lambda row: -row["volume"])
    assert [row["fluid"] for row in rows] == ["red", "red"]
    outside = kolloid.stats()["pressure_blue"][-1]
    for row, drop in zip(rows, drops):
        # The drops are counted in whole sites, and have been compressed a little.
        radius = np.cbrt(3 * row["volume"] / (4 * np.pi))
        assert radius == pytest.approx(drop["radius"], rel=0.015)
        assert row["area"] == pytest.approx(4 * np.pi * radius**2, rel=0.02)
        assert [row[axis] for axis in "xyz"] == pytest.approx(drop["centre"], abs=0.1)
        assert row["pressure"] - outside == pytest.approx(2 * 0.05 / radius, rel=0.05)
    assert rows[0]["pressure"] < kolloid.stats()["pressure_red"][-1] < rows[1]["pressure"]
    (shape,) = last_rows(kolloid, "morphology.csv")
    assert shape["sauter_diameter"] == pytest.approx(2 * (12**3 + 9**3) / (12**2 + 9**2), rel=0.02)
    assert shape["coverage"] == 0 and np.isnan(shape["psi6"])


def test_a_drop_across_a_sliding_plane_is_one(kolloid):
    planes = {"type": "lees_edwards", "offset": 57.0}
    kolloid.run(
        changed(case_of([40, 32, 24], [sphere([5, 30, 12], 8)]), {"domain.boundaries.y": planes})
    )
    (row,) = last_rows(kolloid, "drop_list.csv")
    assert [row[axis] for axis in "xyz"] == pytest.approx([5, 30, 12], abs=0.01)
    assert row["area"] == pytest.approx(4 * np.pi * 64, rel=0.02)
    (shape,) = last_rows(kolloid, "morphology.csv")
    assert shape["red_domains"] == shape["euler_characteristic"] == 1


def test_particles_count_for_the_drop_that_holds_them(kolloid):
    case = case_of([72, 40, 40], [sphere([18, 20, 20], 13), sphere([52, 20, 20], 9)])
    left = {"min": [0, 0, 0], "max": [36, 40, 40]}
    case["particles"] = [
        {"radius": 3, "count": 30, "place": "interface", "region": left},
        {"radius": 2, "count": 3, "place": "red"},
    ]
    kolloid.run(case)
    rows = sorted(last_rows(kolloid, "drop_list.csv"), key=lambda row: row["x"])
    assert [row["particles"] for row in rows] == [30, 0]
    (shape,) = last_rows(kolloid, "morphology.csv")
    assert shape["coverage"] == pytest.approx(30 * 9 / (4 * (13**2 + 9**2)), rel=0.02)


@pytest.mark.parametrize("stagger, order", [(0.5, 1), (0, 0)])
def test_bond_order_tells_a_hexagonal_layer_from_a_square_one(kolloid, stagger, order):
    rows = 6 if stagger else 7
    points = [
        [7 * (i + stagger * (j % 2)), (j + 0.5) * (36 / 6 if stagger else 7), 10]
        for i in range(7)
        for j in range(rows)
    ]
    size = [49, 36 if stagger else 49, 20]
    case = case_of(size, [{"type": "box", "min": [0, 0, 0], "max": [*size[:2], 10]}])
    kolloid.run(
        changed(case, {"domain.boundaries.z": "wall", "particles": [{"radius": 3, "list": points}]})
    )
    (shape,) = last_rows(kolloid, "morphology.csv")
    # In a square layer, two of the four diagonal neighbours make up the six, and add up to 1/3.
    assert shape["psi6"] == pytest.approx(order, abs=0.01 if order else 0.34)
    assert shape["coverage"] == pytest.approx(
        len(points) * 9 * np.pi / (size[0] * size[1]), rel=0.01
    )


def test_the_table_of_an_earlier_release_is_replaced_and_python_reads_the_list(kolloid, python):
    out = kolloid.run(case_of([20, 20, 20], [sphere([10, 10, 10], 6)])).out
    kolloid("analyse", out)
    header = (out / "morphology.csv").read_text().split(",sauter_diameter")[0]
    (out / "morphology.csv").write_text(header + "\n")
    assert "psi6" in last_rows(kolloid, "morphology.csv")[0]
    script = "import kolloid; print(*kolloid.open('out').table('drop_list')['fluid'])"
    assert python("-c", script).stdout.strip() == "red"
