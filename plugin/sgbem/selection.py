"""Selects the points of tags, bodies, contact pairs and their sides, by number or by name."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from numbers import Real

import numpy as np
from numpy.typing import NDArray

from .data import DataSet
from .tables import cell

PairNames = Mapping[int, tuple[str, str]]  # the names of each pair's two sides, by the pair's number
PairChoice = int | str | Sequence[int | str]


def _spelling(name: int | str, names: Iterable[str]) -> str:
    """Returns a name as the model spells it. As in the tables, case matters only if it tells two tags apart."""
    text = cell(name).strip()
    alike = {own for own in names if own.lower() == text.lower()}
    return alike.pop() if len(alike) == 1 else text


def _listed(pairs: PairNames) -> str:
    return ", ".join(f"{number} {sides!r}" for number, sides in pairs.items())


def _chosen_pairs(pairs: PairNames, pair: PairChoice) -> PairNames:
    if isinstance(pair, (int, Real)):
        return {number: sides for number, sides in pairs.items() if number == pair}
    if isinstance(pair, str):
        name = _spelling(pair, chain(*pairs.values()))
        return {number: sides for number, sides in pairs.items() if name in sides}
    names = sorted(_spelling(name, chain(*pairs.values())) for name in pair)
    return {number: sides for number, sides in pairs.items() if sorted(sides) == names}


def select_sides(pairs: PairNames, pair: PairChoice | None, side: int | str | None) -> list[tuple[int, int]]:
    """Returns the values of the arrays Pair and Side that are selected. Raises ValueError for an unknown choice."""
    chosen = pairs if pair is None else _chosen_pairs(pairs, pair)
    if not pairs and (pair is not None or isinstance(side, str)):
        raise ValueError(
            f"There is no {f'side {side!r}' if pair is None else f'pair {pair!r}'}, since the solution has no pairs. "
            "Add a contact, or load the bodies so that they touch."
        )
    if pair is not None and not chosen:
        raise ValueError(f"There is no pair {pair!r}. Give the number or the names of one of these: {_listed(pairs)}.")
    name = _spelling(side, chain(*chosen.values())) if isinstance(side, str) else None
    selected = [(number, k) for number, own in chosen.items() for k in (0, 1) if side in (None, k) or own[k] == name]
    if not selected and side not in (None, 0, 1):
        raise ValueError(f"There is no side {side!r}. Give 0, 1 or a name from these pairs: {_listed(chosen)}.")
    return selected


def _cell_tags(data: DataSet) -> list[set[str]]:
    tags = [{cell(tag)} for tag in data.cell_data["Tag"].tolist()]
    for own, others in zip(tags, data.cell_data.get("OtherTags", ())):
        own.update(others.splitlines())
    return tags


def _tagged(data: DataSet, tag: int | str) -> NDArray[np.bool_]:
    tags = _cell_tags(data)
    names = sorted(set().union(*tags))
    if (name := _spelling(tag, names)) not in names:
        kind = "face" if "SolidBodies" in data.field_data else "edge"
        raise ValueError(f"No {kind} has the tag {tag!r}. The tags are {', '.join(names)}.")
    return np.array([name in own for own in tags])


def _of_body(data: DataSet, body: int | str) -> NDArray[np.bool_]:
    numbers, text = data.cell_data["Body"], re.sub("^body:? *", "", cell(body).strip().lower())
    if text.lstrip("-").isdigit():
        chosen = [int(text)] if int(text) in numbers else []
    else:
        chosen = np.unique(numbers[_tagged(data, body)]).tolist()
    if len(chosen) != 1:
        listed = ", ".join(map(str, np.unique(numbers)))
        raise ValueError(
            f"There is no body {body!r}. Give a tag that lies on one body, or one of the numbers {listed}."
        )
    return np.array(numbers == chosen[0])


def select_points(data: DataSet, tag: int | str | None, body: int | str | None) -> NDArray[np.intp]:
    """Returns the points of the output Boundary that lie on a tag and a body, in their order along each edge."""
    chosen = np.ones(len(data.cell_types), bool) if tag is None else _tagged(data, tag)
    if body is not None and not (chosen := chosen & _of_body(data, body)).any():
        raise ValueError(f"The tag {tag!r} does not lie on the body {body!r}. Leave out one of the two.")
    if "SolidBodies" in data.field_data:
        return np.array(np.unique(data.connectivity.reshape(-1, 3)[chosen]), np.intp)
    following = dict(data.connectivity.reshape(-1, 2)[chosen].tolist())
    points: dict[int, None] = {}
    for point in [*sorted(following.keys() - following.values()), *following]:  # open chains first
        while point not in points:
            points[point] = None
            point = following.get(point, point)
    return np.array(list(points), np.intp)
