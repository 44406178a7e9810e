"""Checks that a folder of the library includes only from itself and the folders before it."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

LIBRARY = Path("src/kolloid")
ORDER = "core lattice halo fluid boundary particles analysis simulation io".split()  # noqa: SIM905
IO_ORDER = "base hdf5 input case check lbcuda output report".split()  # noqa: SIM905
# The physics knows nothing of files.
ONLY_IN_IO = re.compile(r"yaml-cpp/|hdf5\.h|H5|png\.h|tiffio\.h")


def faults(file: Path) -> Iterator[str]:
    folder = file.relative_to(LIBRARY).parts[0]
    if folder not in ORDER:
        yield f"{file}: {folder} has no place in the order of folders in {__file__}"
        return
    allowed = tuple(f"kolloid/{name}/" for name in ORDER[: ORDER.index(folder) + 1])
    part = file.relative_to(LIBRARY).parts[1]
    later = IO_ORDER[IO_ORDER.index(part) + 1 :] if folder == "io" and part in IO_ORDER else []
    for number, line in enumerate(file.read_text(encoding="utf-8").splitlines(), 1):
        include = re.match(r'\s*#\s*include\s*([<"])(.*?)[>"]', line)
        if not include:
            continue
        name = include[2]
        if include[1] == '"' or name.startswith("kolloid/"):
            if not name.startswith(allowed) and name != "kolloid/version.hpp" or ".." in name:
                yield f"{file}:{number}: {name} is in none of {', '.join(allowed)}"
            elif name.startswith(tuple(f"kolloid/io/{other}/" for other in later)):
                yield f"{file}:{number}: {name} comes later than io/{part}"
        elif folder != "io" and ONLY_IN_IO.match(name):
            yield f"{file}:{number}: only io/ may include {name}"


def main() -> None:
    files = sorted(LIBRARY.glob("*/**/*.[ch]pp"))
    if found := [fault for file in files for fault in faults(file)]:
        sys.exit("\n".join(found))
    print(f"The includes of {len(files)} files point the right way")


if __name__ == "__main__":
    main()
