"""Runs cases through the driver and reads what they wrote."""

from __future__ import annotations

import hashlib
import shutil
import subprocess
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import yaml

from .results import Array, Mask

ROOT = Path(__file__).resolve().parents[2]
VISCOSITY = 1 / 6  # the default, kinematic and dynamic alike at density 1

Case = dict[str, Any]


class RunFailed(RuntimeError):
    """The driver ended with an error."""

    def __init__(self, case_file: Path, status: int, message: str) -> None:
        super().__init__(f"{case_file} ended with status {status}: {message}")
        self.status = status


@dataclass(frozen=True)
class Run:
    """The output directory of a finished run."""

    directory: Path

    @cached_property
    def stats(self) -> dict[str, Array]:
        return self.table("stats")

    def table(self, name: str) -> dict[str, Array]:
        table = np.genfromtxt(self.directory / f"{name}.csv", delimiter=",", names=True)
        return {name: np.atleast_1d(table[name]) for name in table.dtype.names or ()}

    @cached_property
    def steps(self) -> list[int]:
        """The steps that have a snapshot."""
        return sorted(int(path.stem[-8:]) for path in self.directory.glob("snapshot_*.h5"))

    def _read(self, dataset: str, step: int | None) -> Array:
        step = self.steps[-1] if step is None else step
        with h5py.File(self.directory / f"snapshot_{step:08d}.h5", "r") as snapshot:
            return np.asarray(snapshot[dataset], dtype=np.float64)

    def fluid(self, name: str, step: int | None = None) -> Array:
        """A field indexed [x, y, z], by default from the last snapshot."""
        return self._read(f"fluid/{name}", step).swapaxes(0, 2)

    def particles(self, name: str, step: int | None = None) -> Array:
        return self._read(f"particles/{name}", step)

    def semi_axes(self) -> Array:
        try:
            return self.particles("semi_axes")
        except KeyError:
            return np.repeat(self.particles("radius")[:, None], 3, axis=1)

    def history(self, name: str) -> Array:
        """A particle dataset indexed [snapshot, particle, component]."""
        return np.array([self.particles(name, step) for step in self.steps])

    def frames(self, name: str) -> Array:
        """Like `history`, for a run with `particles_every`."""
        found = []
        for path in sorted(self.directory.glob("*_????????.h5"), key=lambda path: path.stem[-8:]):
            with h5py.File(path, "r") as frame:
                found.append(frame[f"particles/{name}"][...])
        return np.array(found, dtype=np.float64)

    def paths(self, size: list[int]) -> Array:
        """Unwrapped positions, indexed like `history`."""
        return np.asarray(self.history("position") + self.history("image") * np.array(size))

    def drift(self, column: str) -> float:
        """The largest relative departure of a column of stats.csv from its first value."""
        values = self.stats[column]
        return float(np.abs(values / values[0] - 1).max())


@dataclass
class Runner:
    """Keeps each case as NAME.yaml in `directory`, beside its output in NAME/."""

    driver: Path
    directory: Path
    small: bool = False  # fewer points and smaller boxes, for CI
    reuse: bool = False  # take the kept output of an unchanged case in place of running it
    _finished: dict[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.directory.mkdir(parents=True, exist_ok=True)

    def run(self, name: str, case: Case, source: Run | None = None) -> Run:
        """`source` is a run to go on from."""
        text = yaml.safe_dump(case, sort_keys=False, default_flow_style=None)
        record = self.directory / name / "finished.yaml"  # written last
        kept = self.reuse and record.exists() and record.read_text() == text
        if not kept and self._finished.get(name) != text:
            record.unlink(missing_ok=True)
            self._launch(name, case, text, source)
            record.write_text(text)
        self._finished[name] = text
        return Run(self.directory / name)

    def analysed(self, run: Run) -> Run:
        subprocess.run([self.driver, "analyse", run.directory], capture_output=True, check=True)
        return run

    def _launch(self, name: str, case: Case, text: str, source: Run | None) -> None:
        case_file, output = self.directory / f"{name}.yaml", self.directory / name
        command = [str(self.driver), "run", str(case_file), "--output", str(output)]
        if self.reuse and (output / "checkpoint.h5").exists() and extends(case, case_file):
            command.append("--restart")
        else:
            command += ["--from", str(source.directory)] if source else []
            if output.exists():
                shutil.rmtree(output)
        case_file.write_text(text)
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        (self.directory / f"{name}.log").write_text(done.stdout + done.stderr)
        if done.returncode != 0:
            raise RunFailed(case_file, done.returncode, done.stderr.strip())
        if "Stopped by" in done.stdout:
            raise SystemExit(f"{case_file} was stopped; --reuse goes on from its checkpoint")

    def flow_file(
        self, velocity: Array, phase: Array | float | None = None, density: Array | float = 1
    ) -> str:
        """Writes a start from a velocity indexed [x, y, z, component]."""
        data = np.ascontiguousarray(velocity.swapaxes(0, 2))
        colours = b"" if phase is None else np.asarray(phase).tobytes()
        name = input_name(
            data.tobytes() + colours + np.asarray(density).tobytes() + repr(data.shape).encode(),
            ".h5",
        )
        with h5py.File(self.directory / name, "w") as start:
            start.attrs["step"] = 0
            start.attrs["format_version"] = 1
            start["fluid/velocity"] = data
            start["fluid/density"] = np.broadcast_to(density, velocity.shape[:3]).T.astype(float)
            if phase is not None:
                start["fluid/phase"] = np.broadcast_to(phase, velocity.shape[:3]).T
        return name

    def voxel_file(self, solid: Mask) -> str:
        """Writes a mask indexed [x, y, z] as raw voxels, with 255 for solid."""
        data = (255 * np.asarray(solid, dtype=np.uint8)).tobytes(order="F")
        name = input_name(data, ".raw")
        (self.directory / name).write_bytes(data)
        return name


def extends(case: Case, earlier_file: Path) -> bool:
    """Whether the case is the earlier one, with as many steps or more."""
    earlier = yaml.safe_load(earlier_file.read_text())
    same = {**earlier, "run": None} == {**case, "run": None}
    return same and bool(earlier["run"]["steps"] <= case["run"]["steps"])


def input_name(content: bytes, suffix: str) -> str:
    """Named by content, so that a changed input changes the case that names it."""
    return f"input_{hashlib.sha256(content).hexdigest()[:12]}{suffix}"


def schedule(steps: int, snapshot_every: int | None = None, stats_every: int = 100) -> Case:
    """The `run` and `output` blocks. By default only the first and last steps have a snapshot."""
    every = steps if snapshot_every is None else snapshot_every
    return {
        "run": {"steps": steps},
        "output": {"snapshot_every": every, "stats_every": stats_every},
    }
