"""Small cases that the driver's tests share."""

import copy

import numpy as np

# More steps than any test waits for.
FOREVER = 10**9

FRICTION = {"friction": 0.5, "rolling_friction": 0.2}


def changed(case, values):
    """A copy of `case` with values replaced, by dotted key."""
    case = copy.deepcopy(case)
    for path, value in values.items():
        *parents, last = path.split(".")
        node = case
        for key in parents:
            node = node[int(key)] if isinstance(node, list) else node.setdefault(key, {})
        node[last] = value
    return case


def on_moments(case):
    """The case at the default viscosity and collision, which the store of moments needs."""
    fluid = {
        key: value for key, value in case["fluid"].items() if key not in ("viscosity", "collision")
    }
    return case | {"fluid": fluid}


def bijel(size=(25, 11, 9), steps=20, **output):
    """Two fluids that separate around 15 % of spheres, which drift across every boundary."""
    drift = [0.03, -0.02, 0.025]
    return {
        "domain": {"size": list(size)},
        "fluid": {
            "model": "colour_gradient",
            "viscosity": {"red": 0.1, "blue": 0.15},
            "initial": {"fill": "random", "velocity": drift},
        },
        "particles": [
            {"radius": 2.0, "volume_fraction": 0.15, "contact_angle": 80, "velocity": list(drift)}
        ],
        "run": {"steps": steps},
        "output": {"snapshot_every": 10, "stats_every": 5, **output},
    }


def channel(steps=200, **output):
    """Flow along x between walls. Spheres 1, 3 and 0 leave in that order, so ids get holes."""
    places = ([21, 4.5, 5], [29, 4.5, 4], [6, 8, 5], [26.5, 9, 8])
    return {
        "domain": {
            "size": [31, 13, 11],
            "boundaries": {
                "x": {
                    "low": {"type": "velocity", "velocity": [0.05, 0, 0], "fluid": "red"},
                    "high": {"type": "pressure", "density": 1.0},
                },
                "y": "wall",
            },
        },
        "fluid": {"model": "colour_gradient", "initial": {"velocity": [0.05, 0, 0]}},
        "particles": [
            {"radius": 2.0, "list": [{"position": p, "velocity": [0.05, 0, 0]} for p in places]}
        ],
        "run": {"steps": steps},
        "output": {"snapshot_every": 100, "stats_every": 20, **output},
    }


def pumped(_folder=None):
    """A heavier fluid is pumped through a channel with a sliding wall, and carries spheres out."""
    return changed(
        channel(stress=True),
        {
            "domain.boundaries.x.high": {"type": "velocity", "velocity": [0.05, 0, 0]},
            "domain.boundaries.y": {
                "low": "wall",
                "high": {"type": "wall", "velocity": [0.03, 0, 0.01]},
            },
            "fluid.density": {"red": 1.5, "blue": 1},
            "gravity": [0, -1e-4, 2e-5],
        },
    )


def valves(folder):
    """Both fluids lie on two pressure faces that meet, under gravity. One inlet pore is blind."""
    labels = np.zeros((11, 13, 20), np.uint8)
    labels[:5, :5, :4] = 1
    labels[1:4, 1:4, :3] = 0
    np.save(folder / "cup.npy", labels)
    case = changed(channel(), {"domain.size": [20, 13, 11], "particles.0.list": [[18.5, 8, 5]]})
    return changed(
        case,
        {
            "gravity": [1e-5, -1e-4, 2e-5],
            "domain.geometry": {"file": "cup.npy", "solid": [1]},
            "domain.boundaries.x.high.density": 1.01,
            "domain.boundaries.y": {"low": "wall", "high": "pressure"},
            "fluid.density": {"red": 1.5, "blue": 1},
            "fluid.initial.shapes": [{"type": "sphere", "centre": [17, 10, 5], "radius": 5}],
        },
    )


def restless(folder):
    """A magnetic, swimming, sticky, rough crowd, between walls, with a schedule of each kind."""
    (folder / "well.csv").write_text("h,U\n0,-0.4\n0.7,-0.2\n2,0\n")
    wall = "domain.boundaries.z.high.velocity"
    return changed(
        bijel([23, 19, 17], steps=200, snapshot_every=100, stats_every=20, contacts=True),
        {
            "domain.boundaries.z": "wall",
            "fluid.initial.velocity": [0.03, -0.02, 0],
            "particles": [
                {"radius": 2.0, "volume_fraction": 0.1, "squirmer": {"b1": 0.01, "b2": 0.01}},
                {"radius": 2.5, "volume_fraction": 0.2, "density": 3, "dipole": [1, 0, 0]},
            ],
            "interactions": {
                "contact": {"stiffness": 2, "gap": 0.2, "adhesion": 0.02} | FRICTION,
                "dipoles": {"strength": 20, "range": 2},
                "lubrication": {"tangential": True},
                "pairs": [
                    {"groups": [1, 0], "potential": "table", "file": "well.csv"},
                    {
                        "groups": [1, 1],
                        "potential": "yukawa",
                        "strength": -0.3,
                        "length": 1,
                        "range": 2,
                    },
                ],
            },
            "schedules": [
                {"key": "magnetic_field", "amplitude": [0, 0.2, 0.1], "period": 70, "phase": 30},
                {"key": wall, "amplitude": [0.02, 0, 0], "period": 90},
                {"key": "fluid.surface_tension", "steps": [3, 150], "values": [0.01, 0.05]},
                {
                    "key": "particles.1.force",
                    "steps": [0, 130],
                    "values": [[0, 0, 0], [0, 0, -0.1]],
                },
            ],
        },
    )


def rods(folder):
    """The restless crowd, of rods, discs and spheres that tumble past a grain of rock."""
    size = [23, 21, 21]
    listed = [{"position": [4, 12, 11], "semi_axes": [3, 3.5, 2], "orientation": [1, 0.3, 0.5, 0]}]
    rod = {"semi_axes": [4, 2, 2], "volume_fraction": 0.16, "density": 3, "dipole": [4, 0, 0]}
    case = changed(
        restless(folder),
        {
            "domain.size": size,
            "domain.geometry": write_rock(folder / "rock.raw", size),
            "particles.0.volume_fraction": 0.05,
        },
    )
    case["particles"][1:] = [rod | {"janus": True}, {"list": listed, "squirmer": {"b1": 0.01}}]
    return case


def hot_rods(folder):
    return changed(rods(folder), {"fluid.temperature": 5e-5, "fluid.collision": "trt"})


def wetted(folder):
    """Spheres, Janus spheres, walls and voxels, whose contact angles and interface all change."""
    size = [20, 14, 14]
    case = bijel(size, steps=200, snapshot_every=100, stats_every=20)
    case["particles"] += [{"radius": 2.5, "volume_fraction": 0.1, "janus": {"cap": 45}}]
    rock = write_rock(folder / "rock.raw", size) | {"contact_angle": 60, "contact_angles": {7: 100}}
    ramps = {
        "fluid.beta": [0.7, 0.95],
        "domain.boundaries.z.low.contact_angle": [70, 130],
        "domain.geometry.contact_angle": [60, 120],
        "particles.0.contact_angle": [80, "130 deg"],
    }
    schedules = [{"key": key, "steps": [2, 150], "values": ends} for key, ends in ramps.items()]
    return changed(
        case,
        {
            "domain.boundaries.z": {"low": {"type": "wall", "contact_angle": 70}, "high": "wall"},
            "domain.geometry": rock,
            "fluid.body_force": [1e-5, 0, 0],
            "fluid.initial.velocity": [0.03, -0.02, 0],
            "schedules": [
                *schedules,
                {"key": "particles.1.janus.cap", "amplitude": 30, "period": 50},
            ],
        },
    )


def sliding(_folder=None, axis="y"):
    """Warm, rough spheres and rods drift through Lees–Edwards planes, whose speed changes sign."""
    case = bijel([21, 21, 20], steps=200, snapshot_every=100, stats_every=20, stress=True)
    case["particles"].append(
        {"semi_axes": [4, 2, 2], "volume_fraction": 0.12, "velocity": [0, -0.02, 0.025]}
    )
    key = f"domain.boundaries.{axis}"
    return changed(
        case,
        {
            key: {"type": "lees_edwards", "velocity": [0.013, 0, 0]},
            "fluid.temperature": 5e-5,
            "interactions.contact": {"gap": 0.6, "adhesion": 0.1} | FRICTION,
            "interactions.lubrication": {"tangential": True},
            "output.contacts": True,
            "schedules": [
                {"key": f"{key}.velocity", "amplitude": [-0.09, 0, 0], "period": 130, "phase": 70}
            ],
        },
    )


def emulsion(_folder=None):
    """Drying drops, with films between them and unequal spheres on them, drift past solids."""
    case = bijel([26, 24, 22], steps=200, snapshot_every=100, stats_every=20)
    drops = {"type": "drops", "volume_fraction": 0.36, "radius": 6, "spread": 0.1}
    post = {"type": "cylinder", "centre": [1, 3, 0], "radius": 2.5}
    drift = [0.03, -0.02, 0]
    case["fluid"] |= {
        "beta": 0.95,
        "disjoining": {"pressure": 0.1, "range": 7},
        "evaporation": {"flux": 1e-3},
        "initial": {"shapes": [drops], "velocity": drift},
    }
    case["domain"] |= {"boundaries": {"z": "wall"}, "geometry": {"shapes": [post]}}
    spheres = {"radius": 2, "spread": 0.08, "place": "interface", "coverage": 0.1}
    case["particles"] = [spheres | {"velocity": drift}]
    case["schedules"] = [{"key": "fluid.evaporation.flux", "amplitude": 2e-3, "period": 70}]
    return case


def sheared_emulsion(_folder=None, axis="y"):
    """The same between sliding planes, with blue drops that are the heavier."""
    case = changed(emulsion(), {"output.stress": True, "fluid.density": {"red": 1, "blue": 1.3}})
    planes = {"type": "lees_edwards", "velocity": [0.03, 0, 0], "offset": 3.3}
    case["domain"] = {"size": case["domain"]["size"], "boundaries": {axis: planes}}
    blue = {"fluid.initial.shapes.0.fluid": "blue", "fluid.disjoining.drops": "blue"}
    return changed(case, blue | {"fluid.initial.fill": "red", "fluid.evaporation.fluid": "blue"})


def fed(_folder=None):
    """Rough spheres and rods come in through two inlets, and leave through a face that draws."""
    case = channel(contacts=True)
    inlet = {"type": "velocity", "velocity": [0.06, 0, 0], "fluid": "red"}
    side = {"type": "velocity", "velocity": [0, -0.04, 0], "fluid": "blue"}
    outlet = {"type": "velocity", "velocity": [0.06 + 0.04 * 12 / 14, 0, 0]}
    lids = [{"type": "box", "min": [x, 14, 0], "max": [x + 8, 18, 16]} for x in (0, 20)]
    case["domain"] = {
        "size": [28, 18, 16],
        "boundaries": {"x": {"low": inlet, "high": outlet}, "y": {"low": "wall", "high": side}},
        "geometry": {"shapes": lids},
    }
    case["fluid"]["viscosity"] = 0.12
    case["interactions"] = {"contact": {"gap": 0.6} | FRICTION}
    case["particles"] = [
        {
            "radius": 2,
            "spread": 0.05,
            "count": 3,
            "feed": {"face": "x.low", "volume_fraction": 0.2},
        },
        {
            "semi_axes": [3, 1.8, 1.8],
            "density": 3,
            "feed": {"face": "y.high", "volume_fraction": 0.1},
        },
    ]
    return case


def write_rock(path, size):
    """Two grains with different labels, one across a periodic edge. Returns domain.geometry."""
    z, y, x = np.indices(size[::-1]) + 0.5
    labels = np.zeros(size[::-1], np.uint8)
    labels[(x - size[0] / 2) ** 2 + (y - 3) ** 2 + (z - 1) ** 2 < 3.2**2] = 255
    labels[(x - size[0] / 3) ** 2 + (y - size[1] + 1) ** 2 + (z - size[2] + 1) ** 2 < 2.2**2] = 7
    labels.tofile(path)
    return {"file": path.name, "solid": [7, 255]}
