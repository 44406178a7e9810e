"""Small cases that combine features by chance. A new feature gets its draw here.

They make no effort to be valid, since `check` and `run` must agree on the refusals too.
"""

import random

from cases import FRICTION, write_rock


class Draw:
    """`case` is the result. The members `keeps_…` say what it should conserve."""

    def __init__(self, seed, folder):
        self.chance, self.folder = random.Random(seed), folder
        self.steps = self.chance.choice([24, 40, 110])
        self.two_fluids = self.maybe(0.75)
        self.keeps_mass = self.keeps_colours = self.keeps_momentum = True
        self.case = {"seed": seed, "precision": self.one_of("single", "double"), "schedules": []}
        self.case |= {"run": {"steps": self.steps}, "output": {}}
        self.case["fluid"] = self.fluid()
        self.case["domain"] = self.domain()
        self.case["particles"] = [self.group(n) for n in range(self.one_of(0, 1, 1, 2, 2))]
        if self.case["particles"]:
            self.case["interactions"] = self.interactions()
            self.case["output"]["contacts"] = self.maybe()

    def maybe(self, probability=0.5):
        return self.chance.random() < probability

    def one_of(self, *values):
        return self.chance.choice(values)

    def number(self, low, high):
        return float(f"{self.chance.uniform(low, high):.3g}")

    def vector(self, size, axes=(0, 1, 2)):
        return [self.number(-size, size) if axis in axes else 0 for axis in range(3)]

    def scheduled(self, key, draw):
        """A value for the key, which may get a table or a wave too."""
        if self.maybe(0.25):
            steps = sorted(self.chance.sample(range(self.steps), 3))
            self.case["schedules"].append(
                {"key": key, "steps": steps, "values": [draw() for _ in steps]}
            )
        elif self.maybe(0.15):
            swing = draw()
            swing = [x / 2 for x in swing] if isinstance(swing, list) else swing / 100
            self.case["schedules"].append(
                {"key": key, "amplitude": swing, "period": self.number(9, 60)}
            )
        return draw()

    def angle(self, key):
        return self.scheduled(key, lambda: self.number(40, 140))

    def push(self, key, size):
        self.keeps_momentum = False
        return self.scheduled(key, lambda: self.vector(size))

    def fluid(self):
        fluid = {"model": "colour_gradient" if self.two_fluids else "single"}
        if self.maybe(0.4):
            fluid |= {"viscosity": self.number(0.05, 0.4), "collision": self.one_of("bgk", "trt")}
        if self.maybe(0.3):
            fluid["temperature"] = 3e-5
        if self.maybe(0.2):
            fluid["body_force"] = self.push("fluid.body_force", 5e-5)
        if self.maybe(0.15):
            self.case["gravity"] = self.push("gravity", 5e-5)
        if not self.two_fluids:
            return fluid
        fluid["surface_tension"] = self.scheduled(
            "fluid.surface_tension", lambda: self.number(0, 0.1)
        )
        fluid["beta"] = self.scheduled("fluid.beta", lambda: self.number(0.5, 0.98))
        if self.maybe(0.2):
            fluid["density"] = {"red": self.number(1, 3), "blue": 1}
        drop = {"type": "sphere", "centre": [self.number(0, 16) for _ in "xyz"], "radius": 6}
        pack = {
            "type": "drops",
            "volume_fraction": self.number(0.2, 0.5),
            "radius": 5.5,
            "spread": 0.1,
        }
        fluid["initial"] = self.one_of(
            {"fill": "random"}, {"fill": "mixed"}, {"shapes": [drop]}, {"shapes": [pack]}
        )
        if self.maybe(0.35):
            fluid["disjoining"] = {"drops": self.one_of("red", "blue"), "pressure": 0.05}
        if self.maybe(0.2):
            self.keeps_colours = False
            flux = self.scheduled("fluid.evaporation.flux", lambda: self.number(-2e-3, 2e-3))
            fluid["evaporation"] = {"fluid": self.one_of("red", "blue"), "flux": flux}
        return fluid

    def wall(self, axis, side):
        key = f"domain.boundaries.{'xyz'[axis]}.{side}"
        wall = {"type": "wall"}
        if self.two_fluids:
            wall["contact_angle"] = self.angle(f"{key}.contact_angle")
        if self.maybe(0.4):
            along = [other for other in range(3) if other != axis]
            wall["velocity"] = self.scheduled(f"{key}.velocity", lambda: self.vector(0.02, along))
        return wall

    def domain(self):
        size = [self.chance.randint(15, 24) for _ in "xyz"]
        faces = {}
        kind = self.one_of("periodic", "walls", "planes", "planes", "open")
        if kind == "planes":
            axis = self.one_of("y", "z")
            speed = self.scheduled(
                f"domain.boundaries.{axis}.velocity", lambda: self.vector(0.04, [0])
            )
            faces[axis] = {
                "type": "lees_edwards",
                "velocity": speed,
                "offset": self.number(-30, 30),
            }
        if kind == "open":
            self.keeps_mass = False
            inlet = {"type": "velocity", "velocity": [self.number(0, 0.03), 0, 0]}
            faces["x"] = {
                "low": self.one_of(inlet, {"type": "pressure", "density": 1.01}),
                "high": "pressure",
            }
        for axis, name in enumerate("xyz"):
            if name not in faces and kind in ("walls", "open") and self.maybe():
                faces[name] = {side: self.wall(axis, side) for side in ("low", "high")}
        domain = {"size": size, "boundaries": faces}
        if self.maybe(0.05 if kind == "planes" else 0.35):
            domain["geometry"] = write_rock(self.folder / "rock.raw", size)
            if self.maybe(0.4):
                ball = {
                    "type": "sphere",
                    "centre": [self.number(0, 16) for _ in "xyz"],
                    "radius": 3,
                }
                domain["geometry"]["shapes"] = [ball | {"fill": self.one_of("solid", "open")}]
            if self.two_fluids:
                domain["geometry"]["contact_angle"] = self.angle("domain.geometry.contact_angle")
        else:
            self.case["output"]["stress"] = self.maybe()
        self.keeps_momentum &= not faces and "geometry" not in domain
        return domain

    def group(self, n):
        key = f"particles.{n}"
        group = {"volume_fraction": self.number(0.05, 0.17), "density": self.one_of(0.5, 1, 3)}
        if self.maybe(0.3):
            group["semi_axes"] = [self.number(2.5, 3.3), 2, 2]
        else:
            group["radius"] = self.number(2, 3)
        if self.two_fluids and self.maybe(0.25):
            group["janus"] = {"cap": self.angle(f"{key}.janus.cap")}
        elif self.two_fluids:
            group["contact_angle"] = self.angle(f"{key}.contact_angle")
        if self.maybe(0.3):
            group["spread"] = 0.05
        if self.maybe(0.2):
            group["region"] = {
                "min": [0, 0, self.number(0, 6)],
                "max": [30, self.number(9, 30), 30],
            }
        if "shapes" in self.case["fluid"].get("initial", {}) and self.maybe():
            group["place"] = self.one_of("blue", "interface")
            if group["place"] == "interface":
                group["coverage"] = 2 * group.pop("volume_fraction")
        if self.maybe(0.1):
            self.keeps_momentum = False
            return group | {"motion": "prescribed"}
        group["velocity"] = self.vector(0.03)
        low = self.case["domain"]["boundaries"].get("x", {}).get("low", {})
        if low.get("type") == "velocity" and self.maybe(0.7):
            group["feed"] = {"face": "x.low", "volume_fraction": self.number(0.1, 0.3)}
        if self.maybe(0.2):
            group["force"] = self.push(f"{key}.force", 0.03)
        if self.maybe(0.15):
            group["squirmer"] = {"b1": 0.01, "b2": self.number(-0.01, 0.01)}
        if self.maybe(0.2):
            group["dipole"] = self.vector(1)
            self.case["magnetic_field"] = self.vector(0.05)
        return group

    def interactions(self):
        contact = {"gap": self.number(0.3, 1)} | (FRICTION if self.maybe() else {})
        laws = {"contact": contact, "lubrication": self.one_of(True, False, {"tangential": True})}
        if self.maybe(0.2):
            contact["adhesion"] = 0.02
        if "magnetic_field" in self.case and self.maybe():
            laws["dipoles"] = {"strength": 5, "range": 2}
        if self.maybe(0.2):
            well = {"potential": "yukawa", "strength": -0.1, "length": 1, "range": 1.5}
            laws["pairs"] = [{"groups": [0, self.one_of(0, 1)], **well}]
        return laws
