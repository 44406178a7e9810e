"""The `kolloid` fixture: the driver, run in a test's own temporary folder."""

import contextlib
import copy
import csv
import math
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
import yaml
from cases import changed

# Far above any run here, so reaching it means a hang.
TIMEOUT = 120


def pytest_addoption(parser):
    parser.addoption("--seeds", default="12", help="of the random cases: a count, or FIRST:END")


class Driver:
    """Paths are relative to `folder`, which is the driver's working directory."""

    def __init__(self, folder):
        self.folder = folder
        self.program = os.path.abspath(os.environ["KOLLOID_DRIVER"])
        self.started = []

    def write_case(self, case, name="input.yaml"):
        """Writes a dict, or YAML text, and returns the file's path."""
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(case if isinstance(case, str) else yaml.safe_dump(case), encoding="utf-8")
        return path

    def start(self, *arguments, ranks=1, threads=1, env=None, prefix=(), **options):
        """Starts the driver in a session of its own. `prefix` is a command that wraps each rank."""
        command = [*map(str, prefix), self.program, *map(str, arguments)]
        environment = {
            "OMP_PROC_BIND": "false",
            "OMPI_ALLOW_RUN_AS_ROOT": "1",
            "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
            "OMPI_MCA_rmaps_base_oversubscribe": "1",
            "OMPI_MCA_hwloc_base_binding_policy": "none",
            "OMPI_MCA_mpi_yield_when_idle": "1",
            # These save a search for networks, and mpirun's two seconds' wait after an error.
            "OMPI_MCA_pml": "ob1",
            "OMPI_MCA_odls_base_sigkill_timeout": "0",
            **os.environ,
            "OMP_NUM_THREADS": str(threads),
            "OMP_WAIT_POLICY": "passive",
            **(env or {}),
        }
        if ranks > 1:
            command = [os.environ.get("KOLLOID_MPIEXEC", "mpiexec"), "-n", str(ranks), *command]
        streams = {
            "stdin": subprocess.DEVNULL,
            "stdout": subprocess.PIPE,
            "stderr": subprocess.PIPE,
        }
        process = subprocess.Popen(
            command,
            cwd=self.folder,
            env=environment,
            encoding="utf-8",
            errors="replace",
            start_new_session=True,
            **{**streams, **options},
        )
        self.started.append(process)
        return process

    def finish(self, process, status=0):
        """Waits for the process, checks its exit status unless that is None, and gives its text."""
        stdout, stderr = process.communicate(timeout=TIMEOUT)
        assert status in (None, process.returncode), (
            f"{process.args} exited with {process.returncode}, not {status}\n{stdout}\n{stderr}"
        )
        return subprocess.CompletedProcess(process.args, process.returncode, stdout, stderr)

    def __call__(self, *arguments, status=0, **options):
        """Runs any command to its end: kolloid("check", path, status=2).stderr."""
        return self.finish(self.start(*arguments, **options), status)

    def run(self, case, *arguments, output="out", **options):
        """`kolloid run` of a dict, YAML text or a Path. The result's `out` is the output folder."""
        path = case if isinstance(case, Path) else self.write_case(case)
        result = self("run", path, "--output", output, *arguments, **options)
        result.out = self.folder / output
        return result

    def run_on_grid(self, case, grid, *arguments, **options):
        """`run` on a given grid of ranks."""
        case = changed(case, {"domain.ranks": list(grid)})
        return self.run(case, *arguments, ranks=math.prod(grid), **options)

    def stats(self, output="out"):
        """The columns of stats.csv, as lists of floats by name."""
        with open(self.folder / output / "stats.csv", newline="", encoding="utf-8") as file:
            names, *rows = csv.reader(file)
        assert all(len(row) == len(names) for row in rows)
        return {name: [float(row[i]) for row in rows] for i, name in enumerate(names)}

    @staticmethod
    def wait_for(process, condition):
        """Returns as soon as `condition()` holds. The process must last until then."""
        deadline = time.monotonic() + TIMEOUT
        while not condition():
            assert process.poll() is None, process.communicate()
            assert time.monotonic() < deadline, f"{process.args} seems to hang"
            time.sleep(0.0005)

    @staticmethod
    def members(process):
        """The ids in a started process's session: its own and its ranks', ascending."""
        found = []
        for pid in sorted(int(name) for name in os.listdir("/proc") if name.isdigit()):
            with contextlib.suppress(OSError):
                if os.getsid(pid) == process.pid:
                    found.append(pid)
        return found

    def kill(self, process):
        """SIGKILL for a started process and all its ranks, as when a node is lost."""
        for member in self.members(process):
            with contextlib.suppress(ProcessLookupError):
                os.kill(member, signal.SIGKILL)
        return self.finish(process, status=None)


@pytest.fixture
def kolloid(tmp_path):
    driver = Driver(tmp_path)
    yield driver
    for process in driver.started:
        if process.poll() is None:
            driver.kill(process)


@pytest.fixture
def python(kolloid, monkeypatch):
    """Like `kolloid`, but it starts Python, which finds the package of the driver's build."""
    package = Path(kolloid.program).resolve().parents[1] / "python"
    if not package.is_dir():
        pytest.skip("KOLLOID_BUILD_PYTHON is off")
    monkeypatch.setenv("PYTHONPATH", str(package))
    runner = copy.copy(kolloid)
    runner.program = sys.executable
    return runner
