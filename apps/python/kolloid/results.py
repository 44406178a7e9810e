"""A run's folder. Reading it starts no MPI."""

from __future__ import annotations

import contextlib
import fcntl
import os
import re
import subprocess
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import yaml
from numpy.typing import NDArray

from .errors import InputError

SNAPSHOT_VERSION = 1
DRIVER = Path(__file__).with_name("bin") / "kolloid"


class Snapshot(Mapping[str, NDArray[Any]]):
    """The datasets of one file by name, such as "fluid/phase". Each is read when asked for."""

    def __init__(self, path: Path) -> None:
        self.path = path
        with self._open() as file:
            self._names = [f"{group}/{name}" for group in file for name in file[group]]
            self.step = int(file.attrs.get("step", 0))
            self.shear_offset = float(file.attrs.get("shear_offset", 0))

    def _open(self) -> Any:
        try:
            file = h5py.File(self.path, "r")
        except OSError as error:
            raise InputError(f"{self.path} cannot be read: {error}") from error
        if file.attrs.get("format_version", 1) > SNAPSHOT_VERSION:
            file.close()
            raise InputError(f"{self.path} is of a later format. Use the Kolloid that wrote it.")
        return file

    def __getitem__(self, name: str) -> NDArray[Any]:
        if name.lstrip("/") not in self._names:
            raise KeyError(f"{self.path} has no {name}; it has {', '.join(self._names)}")
        with self._open() as file:
            return np.asarray(file[name])

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __repr__(self) -> str:
        return f"<kolloid.Snapshot of step {self.step}: {', '.join(self._names)}>"


class Results:
    """Each member looks at the folder anew, so it follows a run that goes on."""

    def __init__(self, directory: str | os.PathLike[str]) -> None:
        self.directory = Path(directory).absolute()
        self.stopped_by: str | None = None  # what ended `kolloid.run` early, if anything did
        marks = [self.directory / name for name in ("case.yaml", "stats.csv")]
        if not (any(mark.is_file() for mark in marks) or self.particle_steps):
            raise InputError(f"{directory} holds no results. Give the folder that a run wrote to.")

    def __repr__(self) -> str:
        steps = self.steps
        held = (
            f"{len(steps)} snapshots, of steps {steps[0]} to {steps[-1]}"
            if steps
            else "no snapshot"
        )
        if len(steps) == 1:
            held = f"a snapshot of step {steps[0]}"
        return f"<kolloid.Results in {str(self.directory)!r}: {held}>"

    def analyse(self) -> Path:
        """Does and prints what `kolloid analyse` does, and returns the path of the report."""
        folder = os.open(self.directory, os.O_RDONLY)
        try:
            # Several ranks take turns, where the file system has locks.
            with contextlib.suppress(OSError):
                fcntl.flock(folder, fcntl.LOCK_EX)
            with subprocess.Popen(
                [DRIVER, "analyse", self.directory],
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                encoding="utf-8",
                errors="replace",
            ) as command:
                for line in command.stdout or []:
                    print(line, end="", flush=True)
                message = command.communicate()[1].strip().removeprefix("kolloid: error: ")
        finally:
            os.close(folder)
        if command.returncode != 0:
            kind = InputError if command.returncode == 2 else RuntimeError
            raise kind(message or f"`kolloid analyse` ended with status {command.returncode}")
        return self.directory / "report.html"

    def _files(self, kind: str) -> dict[int, Path]:
        names = (re.fullmatch(rf"{kind}_(\d+)\.h5", p.name) for p in self.directory.glob("*.h5"))
        return {int(name[1]): self.directory / name[0] for name in names if name}

    def _particle_files(self) -> dict[int, Path]:
        return self._files("particles") | self._files("snapshot")

    @property
    def steps(self) -> list[int]:
        """Those that have a snapshot."""
        return sorted(self._files("snapshot"))

    @property
    def particle_steps(self) -> list[int]:
        """Those that have a snapshot, or a frame of the particles alone."""
        return sorted(self._particle_files())

    def snapshot(self, step: int | None = None) -> Snapshot:
        """Of one of `particle_steps`; by default the last of `steps`."""
        files = self._particle_files()
        step = max(self.steps or files, default=0) if step is None else step
        if step not in files:
            raise KeyError(f"{self.directory} has no snapshot at step {step}; see `steps`")
        return Snapshot(files[step])

    def trajectory(self, name: str = "position") -> NDArray[Any]:
        """A column of the particles at each of `particle_steps`, indexed [frame, particle]."""
        files = self._particle_files()
        frames = [Snapshot(files[step])[f"particles/{name}"] for step in sorted(files)]
        if len({len(frame) for frame in frames}) > 1:
            raise ValueError("particles have left the box; read each snapshot, and match the ids")
        return np.array(frames)

    @property
    def case(self) -> dict[str, Any]:
        """With every default filled in."""
        return dict(yaml.safe_load((self.directory / "case.yaml").read_text(encoding="utf-8")))

    @property
    def origin(self) -> dict[str, Any] | None:
        """The `source`, `step` and `changes` of a run that went on from another."""
        path = self.directory / "origin.yaml"
        return dict(yaml.safe_load(path.read_text(encoding="utf-8"))) if path.is_file() else None

    @property
    def stats(self) -> dict[str, NDArray[np.float64]]:
        return self.table("stats")

    def table(self, name: str) -> dict[str, NDArray[Any]]:
        """The columns of NAME.csv, such as "morphology". A row still being written is left out."""
        path = self.directory / f"{name}.csv"
        if not path.is_file():
            cure = "Set output.stats_every" if name == "stats" else "Run `kolloid analyse`"
            raise InputError(f"{path} is missing. {cure}.")
        header, *lines = path.read_text("utf-8-sig", "replace").split("\n")[:-1] or [""]
        names, rows = [name.strip() for name in header.split(",")], []
        kinds = [str if name == "fluid" else float for name in names]
        for number, line in enumerate(lines, 2):
            if not line.strip():
                continue
            cells = line.split(",")
            with contextlib.suppress(ValueError):
                if len(cells) == len(names):
                    rows.append([kind(cell) for kind, cell in zip(kinds, cells)])
                    continue
            raise InputError(f"{path}:{number}: expected {len(names)} numbers. Mend the line.")
        return {
            name: np.array([row[n] for row in rows], dtype=kinds[n]) for n, name in enumerate(names)
        }


def open(directory: str | os.PathLike[str]) -> Results:
    """The results in a folder that `kolloid run` wrote to."""
    return Results(directory)
