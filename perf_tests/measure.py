"""Runs the benchmarks, the driver and lbmpy, each in a process of its own."""

from __future__ import annotations

import json
import math
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

HERE = Path(__file__).resolve().parent
PAPER = HERE.parent / "configs" / "paper"
PAPER_SIDE = 256
PAPER_SPHERES = {"case3a": 23, "case3b": 240, "case3c": 2408}


@dataclass(frozen=True)
class Case:
    """One of the paper's cases in a box of any size, with its share of the spheres."""

    name: str
    size: tuple[int, ...]
    changes: tuple[str, ...] = ()

    @property
    def sites(self) -> int:
        return math.prod(self.size)

    @property
    def file(self) -> str:
        return str(PAPER / f"{self.name}.yaml")

    @property
    def overrides(self) -> list[str]:
        overrides = [f"domain.size={list(self.size)}", *self.changes]
        if self.name in PAPER_SPHERES:
            count = round(PAPER_SPHERES[self.name] * self.sites / PAPER_SIDE**3)
            overrides.append(f"particles.0.count={max(count, 1)}")
        return overrides

    @property
    def settings(self) -> list[str]:
        """The overrides, as the driver takes them."""
        return [word for override in self.overrides for word in ("--set", override)]

    def changed(self, *changes: str) -> Case:
        return replace(self, changes=self.changes + changes)


@dataclass(frozen=True)
class Bench:
    build: Path
    release: Path | None  # turns.cpp, built against the earlier release
    side: int
    rounds: int
    seconds: float
    warm_up: int = 6  # steps before the first turn

    def cube(self, name: str, scale: float = 1) -> Case:
        return Case(name, (round(self.side * scale),) * 3)

    def in_brisk_turns(self) -> Bench:
        """Only many short turns resolve a few per cent on a shared machine."""
        return replace(self, rounds=6 * self.rounds, seconds=self.seconds / 50)

    def context(self) -> dict[str, str]:
        """What the benchmarks say of Kokkos, the device and its threads."""
        command = replace(self, side=8, seconds=0.001)._command([None], 1)
        return dict(json.loads(output_of(command))["context"])

    def speeds(
        self,
        *subjects: Case | None,
        rounds: int | None = None,
        ranks: int = 1,
        threads: int | None = None,
    ) -> list[list[float]]:
        """MLUPS of each subject in each round, taken in turns. None is the ceiling."""
        command = self._command(subjects, rounds or self.rounds)
        environment = dict(os.environ)
        if threads is not None:
            environment["OMP_NUM_THREADS"] = str(threads)
        if ranks > 1:
            # Placing ranks is the launcher's job: OpenMP would put them all on the first core.
            environment["OMP_PROC_BIND"] = "false"
            command = [self._mpiexec(), "-n", str(ranks), *command]
        turns = [
            turn["MLUPS"] for turn in json.loads(output_of(command, environment))["benchmarks"]
        ]
        return [turns[first :: len(subjects)] for first in range(len(subjects))]

    def beside_release(self, case: Case) -> list[list[float]]:
        """MLUPS of this build and of the release in each round, taken in turns."""
        arguments = [case.file, *case.overrides]
        with (
            conversation([str(self.build / "bin" / "kolloid_turns"), *arguments]) as ours,
            conversation([str(self.release), *arguments]) as theirs,
        ):
            # The first round waits for both set-ups.
            rounds = [
                [float(ask(str(self.seconds))) for ask in (ours, theirs)]
                for _ in range(1 + self.rounds)
            ]
        return [list(speeds) for speeds in zip(*rounds[1:])]

    def run_driver(
        self, case: Case, environment: dict[str, str] | None = None
    ) -> tuple[float, float]:
        """Seconds and peak resident bytes of the whole process, for each site."""
        with tempfile.TemporaryDirectory(dir=self.build) as folder:
            return self._cost(case, run_arguments(case, f"{folder}/out"), environment)

    def planned_bytes(self, case: Case) -> float:
        """The memory that `kolloid check` says a run needs, for each site."""
        driver = str(self.build / "bin" / "kolloid")
        report = output_of([driver, "check", case.file, *case.settings])
        amount, prefix = re.findall(r"^ +memory +([\d.]+) ([kMGT])B", report, re.MULTILINE)[0]
        return float(amount) * 10.0 ** (3 + 3 * "kMGT".index(prefix)) / case.sites

    def analyse(self, case: Case) -> tuple[float, float]:
        """The same for `analyse`, of the case's last snapshot alone."""
        with tempfile.TemporaryDirectory(dir=self.build) as folder:
            self._cost(case, run_arguments(case, f"{folder}/out"))
            for file in sorted(Path(folder).glob("out/snapshot_*.h5"))[:-1]:
                file.unlink()
            return self._cost(case, ["analyse", f"{folder}/out"])

    def _cost(
        self, case: Case, arguments: list[str], environment: dict[str, str] | None = None
    ) -> tuple[float, float]:
        command = [str(self.build / "bin" / "kolloid"), *arguments]
        start = time.perf_counter()
        peak = peak_bytes(command, environment)
        return (time.perf_counter() - start) / case.sites, peak / case.sites

    @contextmanager
    def rock(self, porosity: float) -> Iterator[Path]:
        """A voxel file of smoothed noise, with 1 for solid. Its pores are some 15 sites wide."""
        import numpy as np  # here, so that --help works before anything is installed

        noise = np.random.default_rng(1).standard_normal((self.side,) * 3)
        gaussian = np.exp(-2 * (np.pi * 5.5 * np.fft.rfftfreq(self.side)) ** 2)
        for _ in range(3):
            noise = np.fft.irfft(np.fft.rfft(noise) * gaussian, self.side).transpose(1, 2, 0)
        with tempfile.TemporaryDirectory(dir=self.build) as folder:
            file = Path(folder) / "rock.raw"
            file.write_bytes((noise > np.quantile(noise, porosity)).tobytes())
            yield file

    @contextmanager
    def lbmpy(self) -> Iterator[tuple[str, Callable[[], float]]]:
        """Gives the name of lbmpy's fastest kernel, and a function that measures its MLUPS."""
        command = [sys.executable, str(HERE / "lbmpy_peer.py"), str(self.side), str(self.seconds)]
        with conversation(command) as ask:
            yield ask(None), lambda: float(ask(""))

    def _command(self, subjects: Sequence[Case | None], rounds: int) -> list[str]:
        command = [str(self.build / "bin" / "kolloid_benchmarks"), "--benchmark_format=json"]
        command += [f"--rounds={rounds}", f"--seconds={self.seconds}"]
        command += [f"--ceiling-side={self.side}", f"--warm-up={self.warm_up}"]
        for case in subjects:
            command += [case.file, *case.overrides] if case else ["ceiling"]
        return command

    def _mpiexec(self) -> str:
        cache = (self.build / "CMakeCache.txt").read_text()
        return str(re.findall(r"^MPIEXEC_EXECUTABLE:\w+=(.*)$", cache, re.MULTILINE)[0])


@contextmanager
def conversation(command: list[str]) -> Iterator[Callable[[str | None], str]]:
    """Gives a function that sends a program a line, if any, and returns its next one."""
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as peer:

        def ask(question: str | None) -> str:
            if question is not None:
                print(question, file=peer.stdin, flush=True)
            if peer.stdout and (line := peer.stdout.readline()):
                return str(line).strip()
            raise subprocess.CalledProcessError(peer.wait(), command)

        yield ask


@contextmanager
def busy_processes(count: int) -> Iterator[None]:
    """They also end if this process is killed."""
    loop = f"import os\nwhile os.getppid() == {os.getpid()}: sum(range(10**6))"
    processes = [subprocess.Popen([sys.executable, "-c", loop]) for _ in range(count)]
    try:
        yield
    finally:
        for process in processes:
            process.kill()
            process.wait()


def peak_bytes(command: list[str], environment: dict[str, str] | None = None) -> int:
    """Runs a command, and gives the most memory that it had resident.

    Linux starts a child's peak from its parent's, so the command's parent is GNU time, which is
    small, and not this process, which may have held large arrays.
    """
    with tempfile.NamedTemporaryFile("r") as report:
        timed = ["/usr/bin/time", "--format=%M", f"--output={report.name}", *command]
        subprocess.run(timed, stdout=subprocess.DEVNULL, env=environment, check=True)
        return 1024 * int(report.read())


def run_arguments(case: Case, output: str) -> list[str]:
    return ["run", case.file, "--output", output, *case.settings]


def output_of(command: list[str], environment: dict[str, str] | None = None) -> str:
    return subprocess.check_output(command, env=environment, text=True)
