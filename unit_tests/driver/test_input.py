"""Users' files through the driver, and the reference of keys against what the driver accepts."""

import re
from pathlib import Path

import numpy as np
import pytest
import yaml
from runs import assert_same_results, datasets, snapshot

DOCS = Path(__file__).resolve().parents[2] / "docs"
LEAST = "domain: {size: [24, 20, 22]}\nfluid: {model: colour_gradient}\nrun: {steps: 4}\n"

# Each map of a case, with the heading of its table in the reference.
MAPS = {
    "": "Top level",
    "units.": "`units`",
    "domain.": "`domain`",
    "domain.boundaries.x.low.": "A face",
    "domain.geometry.": "`domain.geometry`",
    "domain.geometry.solid.": "`solid`",
    "domain.geometry.crop.": "`crop`",
    "domain.geometry.buffer.": "`buffer`",
    "fluid.": "`fluid`",
    "fluid.initial.": "`fluid.initial`",
    "fluid.initial.shapes.0.": "A shape",
    "particles.0.": "`particles`",
    "particles.0.janus.": "`janus`",
    "particles.0.squirmer.": "`squirmer`",
    "particles.0.list.0.": "A listed sphere",
    "interactions.": "`interactions`",
    "interactions.contact.": "`interactions.contact`",
    "interactions.lubrication.": "`interactions.lubrication`",
    "interactions.pairs.0.": "A pair potential",
    "schedules.0.": "`schedules`",
    "run.": "`run`",
    "run.until_steady.": "`run.until_steady`",
    "output.": "`output`",
}
CHOICES = [
    "precision",
    "domain.boundaries.x.low.type",
    "fluid.model",
    "fluid.collision",
    "fluid.initial.fill",
    "fluid.initial.shapes.0.type",
    "particles.0.motion",
]


def listed_by_driver(kolloid, key):
    """The keys or choices that the driver offers in place of a wrong one."""
    case = kolloid.write_case(LEAST)
    # A geometry's own maps are read after the keys that it requires.
    solid = "{above: 1}" if ".solid." in key else "[1]"
    rock = ["--set", f"domain.geometry={{file: {case.name}, solid: {solid}}}"] * ("geometry" in key)
    message = kolloid("check", case, *rock, "--set", f"{key}=wrong", status=2).stderr
    return set(re.search(r"The (?:keys here|choices) are (.*)", message)[1].split(", "))


def table(heading):
    page = (DOCS / "case-reference.md").read_text(encoding="utf-8")
    section = page.split(f"# {heading}\n")[1].split("\n#")[0]
    return dict(re.findall(r"^\| `(\w+)` \|(.*)", section, re.MULTILINE))


@pytest.mark.parametrize("path", MAPS)
def test_the_reference_has_just_the_keys_that_are_read(kolloid, path):
    assert set(table(MAPS[path])) == listed_by_driver(kolloid, path + "wrong")


@pytest.mark.parametrize("key", CHOICES)
def test_the_reference_names_each_choice(kolloid, key):
    name = key.split(".")[-1]
    row = table(MAPS[key.removesuffix(name)])[name]
    assert listed_by_driver(kolloid, key) <= set(re.findall(r"`(\w+)`", row))


@pytest.mark.parametrize("page", ["case-reference.md", "input-files.md", "tutorial.md"])
def test_the_whole_cases_in_the_docs_are_valid(kolloid, page):
    blocks = re.findall(r"```yaml\n(.*?)```", (DOCS / page).read_text(encoding="utf-8"), re.DOTALL)
    cases = [block for block in blocks if "run:" in block]
    assert cases
    for case in cases:
        assert "warning" not in kolloid("check", kolloid.write_case(case)).stdout


def test_a_converted_input_runs_from_another_folder(kolloid):
    kolloid.write_case("2\nread list phi\nC 1 2 3 0\nC 17 18 32 1\n", "mes données/input.xyz")
    lines = "4\n2\n4\n1\n0 0 0\nYES 2\n0 0 0\nMAX_PARTICLE_VEL 1\nYES\n0 0 0\n"
    kolloid.write_case(lines, "mes données/input.dat")
    text = kolloid("convert", "mes données/input.dat", "--size", 32).stdout
    out = kolloid.run(kolloid.write_case(text, "elsewhere/case.yaml")).out
    positions = datasets(snapshot(out, 0))["particles/position"]
    assert positions.tolist() == [[0.5, 1.5, 2.5], [16.5, 17.5, 31.5]]
    assert kolloid.stats()["step"] == [0, 2, 4]


def test_a_run_starts_from_a_snapshot_and_its_case_repeats_it(kolloid):
    common = ["--set", "precision=double", "--set", "output.snapshot_every=4"]
    mixture = LEAST + "particles: [{radius: 3, count: 3, force: [0.1, 0, 0]}]\n"
    first = kolloid.run(mixture, *common, "--set", "fluid.initial.fill=random", output="first")
    source = "first/snapshot_00000004.h5"
    onward = LEAST + f"particles: [{{file: {source}}}]\n"
    second = kolloid.run(onward, *common, "--set", f"fluid.initial.file={source}", output="second")
    third = kolloid.run(second.out / "case.yaml", output="third")

    end, start = datasets(snapshot(first.out, 4)), datasets(snapshot(second.out, 0))
    fluid = end["fluid/solid"] == 0
    assert np.array_equal(start["fluid/solid"] == 0, fluid)
    # The fields pass through equilibrium populations, which rounds a few times.
    for name in ["fluid/density", "fluid/phase", "fluid/velocity"]:
        assert np.abs(start[name] - end[name])[fluid].max() < 1e-13
    for name in ["radius", "position", "velocity", "angular_velocity", "orientation"]:
        assert np.abs(start[f"particles/{name}"] - end[f"particles/{name}"]).max() < 1e-13
    assert_same_results(second.out, third.out)


def test_the_size_on_disk_is_foreseen(kolloid):
    case = LEAST + "output: {snapshot_every: 3, checkpoint_every: 4}\n"
    result = kolloid.run(case, "--set", "domain.size=[48, 40, 44]")
    foreseen = 1e6 * float(re.search(r"size on disk +about ([\d.]+) MB", result.stdout)[1])
    written = sum(file.stat().st_size for file in result.out.iterdir())
    assert foreseen == pytest.approx(written, rel=0.05)  # previews and XDMF are not counted


def test_schedules_fields_and_potentials_take_si_units(kolloid):
    case = (
        LEAST
        + """
units: {spacing: 1 um, time_step: 0.1 us, density: 1000 kg/m^3}
particles: [{radius: 3, count: 2, dipole: [2e-12 J/T, 0, 0], squirmer: {b1: 0.1 m/s}}]
interactions:
  pairs: [{groups: [0, 0], potential: yukawa, strength: 10 fJ, length: 1 um, range: 3 um}]
schedules:
  - {key: magnetic_field, steps: [0, 5 us], values: [[0, 0, 0], [0, 0, 10 mT]]}
  - {key: fluid.surface_tension, amplitude: 1 mN/m, period: 2 us}
"""
    )
    read = yaml.safe_load((kolloid.run(case).out / "case.yaml").read_text())
    field, tension = read["schedules"]
    energy = 1e-15 * 1e-12 / 1e-14  # the lattice's, in J
    torque = read["particles"][0]["dipole"][0] * field["values"][1][2]
    assert torque == pytest.approx(2e-12 * 0.01 / energy)
    assert read["interactions"]["pairs"][0]["strength"] == pytest.approx(1e-14 / energy)
    assert read["particles"][0]["squirmer"]["b1"] == pytest.approx(0.01)
    assert field["steps"] == [0, 50]
    assert [*tension["amplitude"], tension["period"]] == pytest.approx([0.01, 20])
