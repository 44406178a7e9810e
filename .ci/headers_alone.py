"""headers_alone.py BUILD HEADER...: checks that each header compiles with nothing before it."""

import re
import sys
from pathlib import Path

from compilation import complaints, fullest, gather, read_commands


def opens_its_source(header: Path) -> bool:
    """Then the build has shown it already."""
    source = header.with_suffix(".cpp")
    text = source.read_text(encoding="utf-8") if source.exists() else ""
    first = re.search(r'^#include (["<])(.*)[">]', text, re.MULTILINE)
    return bool(first and first[1] == '"' and header.match(first[2]))


def main() -> None:
    build, *headers = map(Path, sys.argv[1:])
    command = (
        *fullest(read_commands(build)),
        "-fsyntax-only",
        "-x",
        "c++",
        "/dev/null",
        "-include",
    )
    rest = [header for header in headers if not opens_its_source(header)]
    if found := gather(lambda header: complaints([*command, header]), rest):
        sys.exit(found)
    print(f"{len(rest)} headers compile alone; the other {len(headers) - len(rest)} open a source")


if __name__ == "__main__":
    main()
