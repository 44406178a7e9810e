"""`kolloid schema`, as a validator that knows nothing of Kolloid reads it."""

import json
from pathlib import Path

import jsonschema
import pytest
import yaml
from cases import changed

CONFIGS = Path(__file__).parents[2] / "configs"
CASE = {
    "domain": {"size": [24, 24, 24], "boundaries": {"z": "wall"}},
    "fluid": {"model": "colour_gradient"},
    "particles": [{"radius": 3, "count": 1}],
    "run": {"steps": 0},
}


@pytest.fixture
def validator(kolloid):
    schema = json.loads(kolloid("schema").stdout)
    jsonschema.Draft7Validator.check_schema(schema)
    return jsonschema.Draft7Validator(schema)


def test_it_accepts_each_case_in_configs(validator):
    files = sorted(CONFIGS.rglob("*.yaml"))
    assert len(files) > 10
    for file in files:
        validator.validate(yaml.safe_load(file.read_text(encoding="utf-8")))


def test_it_accepts_the_case_that_a_run_writes(kolloid, validator):
    spheres = [{"janus": True, "list": [{"position": [9, 9, 9], "radius": 3}]}]
    case = changed(CASE, {"particles": spheres, "interactions": {"lubrication": False}})
    validator.validate(yaml.safe_load((kolloid.run(case).out / "case.yaml").read_text()))


def test_it_agrees_with_the_driver(kolloid, validator):
    for key, good, bad in [
        ("fluid.beta", 1, 1.01),
        ("fluid.beta", "1/2", 0),
        ("fluid.collision", "trt", "mrt"),
        ("fluid.viscosity", {"red": 0.1}, {"green": 0.1}),
        ("fluid.initial", {"noise": 0.01}, {"noize": 0.01}),
        ("fluid.initial", {"velocity": [0.1, 0, 0]}, {"velocity": [0.6, 0, 0]}),
        ("fluid.body_force", [0, 0, 1e-6], [0, 1e-6]),
        ("domain.boundaries.z", {"type": "wall", "contact_angle": 180}, {"contact_angle": 90}),
        ("domain.boundaries.z", {"low": "wall", "high": "pressure"}, {"low": "wall"}),
        ("particles", [{"radius": 3, "list": [[9, 9, 9]]}], [{"radius": 0.5, "count": 1}]),
        ("run", {"steps": 5, "max_wall_time": "2h"}, {"max_wall_time": "2h"}),
        ("run.steps", 10**5, 2.5),
    ]:
        for value, valid in ((good, True), (bad, False)):
            case = changed(CASE, {key: value})
            assert validator.is_valid(case) == valid, (key, value)
            kolloid("check", kolloid.write_case(case), status=0 if valid else 2)
