"""tidy.py BUILD SOURCE...: runs clang-tidy.

Most of its time goes into the headers of libraries, so sources with the same flags are checked
together, as one file. Their private names may clash there: the sources that an error names are then
checked alone, and only what a source gives alone is reported.
"""

import sys
import tempfile
from collections import defaultdict
from pathlib import Path

from compilation import complaints, fullest, gather, read_commands

BATCH = 12
GCC_ONLY = "-fno-tree-"
Flags = tuple[str, ...]


def tidy(source: object, flags: Flags) -> str:
    # CMake names no standard where GCC's default will do, and Clang's is older. The compiler's own
    # warnings are the build's business.
    options = ["-std=c++17", *(flag for flag in flags if not flag.startswith(GCC_ONLY)), "-w"]
    return complaints(
        ["clang-tidy", "--quiet", "--config-file=.clang-tidy", source, "--", *options]
    )


def check(batch: tuple[Flags, list[Path]]) -> str:
    flags, sources = batch
    if len(sources) <= 1:
        return "".join(tidy(source, flags) for source in sources)
    with tempfile.NamedTemporaryFile("w", suffix=".cpp") as joined:
        joined.writelines(f'#include "{source}"\n' for source in sources)
        joined.flush()
        found = tidy(joined.name, flags)
    if not found:
        return ""
    errors = [line for line in found.splitlines() if ": error: " in line]
    named = [source for source in sources if any(line.startswith(f"{source}:") for line in errors)]
    alone = named or sources
    others = [source for source in sources if source not in alone]
    return "".join(tidy(source, flags) for source in alone) + check((flags, others))


def main() -> None:
    build, *sources = (Path(word).resolve() for word in sys.argv[1:])
    commands = read_commands(build)
    groups: dict[Flags, list[Path]] = defaultdict(list)
    for source in sorted(sources):
        groups[commands.get(source, fullest(commands))[1:]].append(source)
    batches = [
        (flags, group[start : start + BATCH])
        for flags, group in groups.items()
        for start in range(0, len(group), BATCH)
    ]
    if found := gather(check, batches):
        sys.exit(found)
    print(f"clang-tidy has no finding in {len(sources)} sources")


if __name__ == "__main__":
    main()
