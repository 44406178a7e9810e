"""Keeps each row's figures in results.json, and writes them into the page."""

from __future__ import annotations

import inspect
import json
import re
from dataclasses import asdict
from pathlib import Path
from typing import Any

from .pictures import draw
from .results import Check, Result
from .rows import ROWS

MARKER = "<!-- The validation suite writes everything below this line. -->"


def table(checks: list[Check]) -> list[str]:
    lines = ["| quantity | measured | reference | error | tolerance | verdict |"]
    lines.append("| --- | --- | --- | --- | --- | --- |")
    for check in checks:
        cells = [check.quantity, check.measured, check.reference, check.error, check.tolerance]
        lines.append("| " + " | ".join([*cells, "holds" if check.holds else "**missed**"]) + " |")
    return lines


class Page:
    """NAME.md, with its figures and results.json in the folder NAME beside it."""

    def __init__(self, file: Path) -> None:
        self.file = file
        self.folder = file.with_suffix("")
        self.store = self.folder / "results.json"

    def _load(self) -> dict[str, Any]:
        return dict(json.loads(self.store.read_text("utf-8"))) if self.store.exists() else {}

    def keep(self, name: str, result: Result) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)
        row = {
            "checks": [asdict(check) for check in result.checks],
            "notes": result.notes,
            "figures": draw(result, name, self.folder),
        }
        kept = {**self._load(), name: row}
        ordered = {key: kept[key] for key in ROWS if key in kept}
        self.store.write_text(json.dumps(ordered, indent=1, ensure_ascii=False) + "\n", "utf-8")

    def write(self) -> None:
        """Keeps the text above the marker. A row's title and method are its docstring."""
        kept = self._load()
        summary = ["| row | name in the command | verdict |", "| --- | --- | --- |"]
        sections = []
        for name, row in ROWS.items():
            title, method = (inspect.getdoc(row) or "").split("\n\n", 1)
            title = title.rstrip(".")
            sections += ["", f"## {title}", "", method]
            verdict = "not measured"
            if name in kept:
                checks = [Check(**check) for check in kept[name]["checks"]]
                missed = sum(not check.holds for check in checks)
                verdict = f"**{missed} of {len(checks)} missed**" if missed else "holds"
                sections += ["", *table(checks)]
                for note in kept[name]["notes"]:
                    sections += ["", note]
                for figure in kept[name]["figures"]:
                    sections += ["", f"![{title}]({self.folder.name}/{figure})"]
            anchor = re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-")
            summary.append(f"| [{title}](#{anchor}) | `{name}` | {verdict} |")
        opening = self.file.read_text("utf-8").split(MARKER)[0] if self.file.exists() else ""
        lines = [opening + MARKER, "", *summary, *sections]
        self.file.write_text("\n".join(lines) + "\n", "utf-8")
