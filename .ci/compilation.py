"""The flags that CMake gives each source, and a way to run compilers side by side."""

import json
import os
import shlex
import subprocess
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import TypeVar

Item = TypeVar("Item")


def read_commands(build: Path) -> dict[Path, tuple[str, ...]]:
    """For each source, the compiler and its flags, without the source and the object."""
    commands = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        commands[Path(entry["file"]).resolve()] = tuple(words[: words.index("-o")])
    return commands


def fullest(commands: dict[Path, tuple[str, ...]]) -> tuple[str, ...]:
    """A command that suits any of the project's files: Kokkos's flags, and the tests' headers."""
    kernel = next(words for words in commands.values() if "-DKOKKOS_DEPENDENCE" in words)
    return (*kernel, f"-I{Path('unit_tests').resolve()}")


def complaints(command: Iterable[object]) -> str:
    """What a command printed if it failed, or else nothing."""
    words = [str(word) for word in command]
    result = subprocess.run(words, capture_output=True, text=True, check=False)
    return f"{result.stdout}{result.stderr}{words[0]} failed\n" if result.returncode else ""


def gather(check: Callable[[Item], str], items: Iterable[Item]) -> str:
    with ThreadPoolExecutor(int(os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", "1"))) as pool:
        return "".join(pool.map(check, items))
