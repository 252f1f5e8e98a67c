"""Selects the points of contact pairs and of their sides, by number or by name."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from numbers import Real

from .tables import cell

PairNames = Mapping[int, tuple[str, str]]  # the names of each pair's two sides, by the pair's number
PairChoice = int | str | Sequence[int | str]


def _spelling(name: int | str, pairs: PairNames) -> str:
    """Returns a name as the pairs spell it. As in the filter's tables, case matters only if it tells two tags apart."""
    text = cell(name).strip()
    alike = {own for sides in pairs.values() for own in sides if own.lower() == text.lower()}
    return alike.pop() if len(alike) == 1 else text


def _listed(pairs: PairNames) -> str:
    return ", ".join(f"{number} {sides!r}" for number, sides in pairs.items())


def _chosen_pairs(pairs: PairNames, pair: PairChoice) -> PairNames:
    if isinstance(pair, (int, Real)):
        return {number: sides for number, sides in pairs.items() if number == pair}
    if isinstance(pair, str):
        name = _spelling(pair, pairs)
        return {number: sides for number, sides in pairs.items() if name in sides}
    names = sorted(_spelling(name, pairs) for name in pair)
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
    name = _spelling(side, chosen) if isinstance(side, str) else None
    selected = [(number, k) for number, own in chosen.items() for k in (0, 1) if side in (None, k) or own[k] == name]
    if not selected and side not in (None, 0, 1):
        raise ValueError(f"There is no side {side!r}. Give 0, 1 or a name from these pairs: {_listed(chosen)}.")
    return selected
