"""Turns a script's case, overrides and arrays into what the library reads."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _library
from .errors import InputError

if TYPE_CHECKING:
    from ._core import Request

PathLike = Union[str, "os.PathLike[str]"]
Case = Union[PathLike, Mapping[str, Any]]


def to_yaml(value: object) -> str:
    """As JSON, which YAML includes."""

    def plain(other: object) -> object:
        if isinstance(other, (np.ndarray, np.generic)):
            return other.tolist()
        if isinstance(other, os.PathLike):
            return os.fspath(other)
        if isinstance(other, Mapping):
            return dict(other)
        raise TypeError(f"a case cannot hold {other!r}; use numbers, text, lists and dicts")

    return json.dumps(value, default=plain, ensure_ascii=False)


def to_overrides(overrides: Mapping[str, Any] | None) -> list[str]:
    if not isinstance(overrides or {}, Mapping):
        raise TypeError('overrides must be a dict, such as {"fluid.surface_tension": 0.05}')
    return [f"{key}={to_yaml(value)}" for key, value in (overrides or {}).items()]


def as_sites(name: str, values: ArrayLike) -> NDArray[Any]:
    array = np.asarray(values)
    if array.ndim != 3 or array.size == 0 or array.dtype.kind not in "biuf":
        raise InputError(
            f"{name} must be an array of numbers that is indexed [z, y, x], but has the shape"
            f" {array.shape} and the type {array.dtype}"
        )
    return array


def as_phase(values: ArrayLike) -> NDArray[Any]:
    array = as_sites("phase", values)
    # A run's own phase may overshoot a little at a sharp interface.
    if not (np.abs(array.astype(np.float64)) <= 1.5).all():
        raise InputError("phase must be from -1 for blue to 1 for red, at every site")
    if abs(float(array.min())) <= 0.01 and array.max() >= 0.99:
        raise InputError("phase is a mask of 0 to 1, but blue is -1; give 2.0 * mask - 1")
    return array


def as_labels(values: ArrayLike) -> NDArray[Any]:
    array = as_sites("solid", values)
    if not ((array >= 0) & (array <= 255) & (array % 1 == 0)).all():
        raise InputError("solid must be true or false, or a label from 0 to 255, at every site")
    return array


def make_request(
    case: Case,
    overrides: Mapping[str, Any] | None,
    phase: ArrayLike | None,
    solid: ArrayLike | None,
    output: PathLike | None = None,
) -> Request:
    _library.load()
    from ._core import Request

    colours = None if phase is None else as_phase(phase)
    labels = None if solid is None else as_labels(solid)
    rest = (
        to_overrides(overrides),
        colours,
        labels,
        None if output is None else os.fsencode(output),
    )
    if not isinstance(case, Mapping):
        return Request(os.fsencode(case), None, *rest)
    array = labels if colours is None else colours
    if array is not None and isinstance(domain := case.get("domain", {}), Mapping):
        case = {**case, "domain": {"size": array.shape[::-1], **domain}}
    return Request(b"case", to_yaml(case), *rest)
