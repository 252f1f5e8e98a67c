"""Solves the cases of a sweep, in this process or on an executor's workers."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Executor, Future, as_completed
from dataclasses import dataclass

from .data import DataSet
from .filters import Filter, OnProgress, Settings
from .progress import Monitor
from .runs import OUTPUTS
from .tables import Arrays


@dataclass(frozen=True)
class Outcome:
    """The result of one case. It `is_final` unless its worker failed, and so a journal may keep it."""

    history: Arrays
    error: str
    warnings: str = ""
    is_final: bool = True


Outcomes = Iterator[tuple[int, Outcome]]  # with the numbers of their cases, in the order in which they finish
CaseSolver = Callable[[Mapping[int, Settings]], Outcomes]


def contact_on(blocks: list[DataSet]) -> Filter:
    contact = Filter("SGBEMContact")
    contact.set_input(blocks)
    return contact


def _solve(contact: Filter, settings: Settings, on_progress: OnProgress | None = None) -> Outcome:
    for name, cells in settings.items():
        contact.set(name, cells)
    history = contact.output(OUTPUTS.index("History"), 0, on_progress).row_data
    copy = {name: column.copy() for name, column in history.items()}
    return Outcome(copy, contact.text("LastError"), contact.text("LastWarnings"))


def solve_alone(blocks: list[DataSet], settings: Settings) -> Outcome:
    """The task of a worker."""
    return _solve(contact_on(blocks), settings)


def in_turn(contact: Filter, cases: Mapping[int, Settings]) -> Outcomes:
    """One filter solves all cases, so that they share its factored bodies. They must set the same properties."""
    for number, settings in cases.items():
        with Monitor(False) as monitor:
            outcome = _solve(contact, settings, monitor.proceed)
        if monitor.was_interrupted:
            raise KeyboardInterrupt
        yield number, outcome


def _lost(fault: BaseException) -> Outcome:
    remedy = "Repeat the sweep: with a journal, it solves only such cases."
    return Outcome({}, f"The worker failed with {fault!r}. {remedy}", is_final=False)


def on_workers(executor: Executor, blocks: list[DataSet], cases: Mapping[int, Settings]) -> Outcomes:
    futures: dict[Future[Outcome], int] = {}
    try:
        for number, settings in cases.items():
            try:
                futures[executor.submit(solve_alone, blocks, settings)] = number
            except RuntimeError as fault:  # the executor is broken, or has been shut down
                yield number, _lost(fault)
        for future in as_completed(futures):
            try:
                outcome = future.result()
            except Exception as fault:
                outcome = _lost(fault)
            yield futures[future], outcome
    finally:
        for future in futures:
            future.cancel()
