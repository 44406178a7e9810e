"""What a row of the validation table hands back."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class Check:
    """One line of the table, as printed. The verdict is taken before any rounding."""

    quantity: str
    measured: str
    reference: str
    error: str
    tolerance: str
    holds: bool


def relative(quantity: str, measured: float, reference: float, percent: float) -> Check:
    error = 100 * (measured / reference - 1)
    shown = f"{error:+.2f} %" if abs(error) >= 0.01 else f"{error:+.1e} %"
    holds = bool(abs(error) <= percent)
    return Check(quantity, f"{measured:#.4g}", f"{reference:#.4g}", shown, f"{percent:g} %", holds)


def absolute(
    quantity: str, measured: float, reference: float, limit: float, unit: str = ""
) -> Check:
    error = measured - reference
    texts = (f"{measured:.2f}", f"{reference:g}", f"{error:+.2f}", f"{limit:g}")
    value, target, shown, tolerance = (text + unit for text in texts)
    return Check(quantity, value, target, shown, tolerance, bool(abs(error) <= limit))


def below(quantity: str, measured: float, limit: float, unit: str = "") -> Check:
    holds = bool(measured < limit)
    return Check(quantity, f"{measured:.3g}{unit}", "", "", f"below {limit:.3g}{unit}", holds)


def above(quantity: str, measured: float, limit: float, unit: str = "") -> Check:
    holds = bool(measured > limit)
    return Check(quantity, f"{measured:.3g}{unit}", "", "", f"above {limit:.3g}{unit}", holds)


def exactly(quantity: str, measured: int, reference: int) -> Check:
    error = str(measured - reference)
    return Check(quantity, str(measured), str(reference), error, "0", measured == reference)


@dataclass(frozen=True)
class Curve:
    label: str
    x: ArrayLike
    y: ArrayLike
    style: str = "o"  # a Matplotlib format string


@dataclass(frozen=True)
class Plot:
    x_label: str
    y_label: str
    curves: list[Curve]
    logarithmic: bool = False


@dataclass
class Result:
    checks: list[Check] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # measured evidence that has no tolerance
    plots: list[Plot] = field(default_factory=list)
    pictures: dict[str, NDArray[Any]] = field(default_factory=dict)  # RGB, by caption
