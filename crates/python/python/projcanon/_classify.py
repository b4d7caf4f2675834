"""Classification of whole families."""

from __future__ import annotations

import os
from collections.abc import Generator, Iterator
from contextlib import closing
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypedDict

from . import _native
from ._errors import InputError
from ._limits import Bounds, Limits, bounds
from ._native import Key
from ._results import short

if TYPE_CHECKING:
    from distributed import Client
    from typing_extensions import Unpack

    from ._objects import Object

Found = tuple[list[tuple[Key, int]], int, int]
"""Some classes with their orders, and a share of the number of all classes and of their mass."""


class Parameters(TypedDict, total=False):
    q: int
    n: int
    k: int
    s: int
    size: int
    min_distance: int
    dual_distance: int
    divisible: int
    doubly_even: bool
    group: str


class Options(Parameters, Limits, total=False):
    pass


@dataclass(frozen=True, slots=True, repr=False)
class Class:
    """An equivalence class: its key, and the order of its automorphism group."""

    key: Key
    order: int

    @property
    def object(self) -> Object:
        """The canonical representative."""
        return self.key.decode()

    def __repr__(self) -> str:
        return f"<Class of {self.object!r}, order {short(self.order)}>"


@dataclass(frozen=True, slots=True)
class Summary:
    """The number of classes and the sum of |G| / |Aut| over them, which equals `expected_mass` if that is known."""

    classes: int
    mass: int
    expected_mass: int | None


class Classification:
    """The classes of a family, from `classify`. Each iteration and each `count` is a run of its own."""

    def __init__(
        self,
        family: str,
        parameters: dict[str, Any],
        limits: Bounds,
        client: Client | None,
        threads: int | None,
        checkpoint: str | os.PathLike[str] | None,
    ) -> None:
        if client is not None and (threads, checkpoint) != (None, None):
            raise InputError("threads and checkpoint are for a run in this process, without a client")
        self._tree = _native.Tree(family, parameters)
        self._family, self._parameters, self._limits = family, parameters, limits
        self._client, self._threads, self._checkpoint = client, threads, checkpoint
        self.summary: Summary | None = None
        """The summary of the last run that came to its end."""

    def __iter__(self) -> Iterator[Class]:
        return self._run(listing=True)

    def count(self) -> Summary:
        """Counts the classes without keeping or sending them."""
        for _ in self._run(listing=False):
            pass
        assert self.summary is not None
        return self.summary

    def __repr__(self) -> str:
        parameters = "".join(f", {name}={value!r}" for name, value in self._parameters.items())
        return f"classify({self._family!r}{parameters})"

    def __reduce__(self) -> tuple[Any, ...]:
        arguments = self._family, self._parameters, self._limits, self._client, self._threads, self._checkpoint
        return Classification, arguments, {"summary": self.summary}

    def _run(self, listing: bool) -> Iterator[Class]:
        if self._client is None:
            pieces = self._walk(listing)
        else:
            from ._dask import walk

            pieces = walk(self._client, self._family, self._parameters, listing, self._limits)
        count = mass = 0
        with closing(pieces):
            for classes, more, heavier in pieces:
                count, mass = count + more, mass + heavier
                for key, order in classes:
                    yield Class(key, order)
        expected = self._tree.expected_mass
        if expected not in (None, mass):
            raise RuntimeError(f"the mass formula fails, so the list of classes from {self!r} is wrong")
        self.summary = Summary(count, mass, expected)

    def _walk(self, listing: bool) -> Generator[Found]:
        with closing(self._tree.start(listing, self._limits, self._threads, self._checkpoint)) as walk:
            ended = False
            while not ended:
                found, ended = walk.next()
                yield found


def classify(
    family: str,
    *,
    client: Client | None = None,
    threads: int | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    **options: Unpack[Options],
) -> Classification:
    """One representative of each class of a family, in no fixed order.

    family        needs                          takes
    "linear"      q, n, k                        min_distance, dual_distance, divisible, group
    "self-dual"   q, n                           doubly_even, min_distance
    "stabilizer"  n, k                           min_distance
    "subspaces"   q, k, s, size, min_distance

    The run uses the workers of a Dask `client`, or else `threads` threads of this process, by default one
    for each core. In this process it can keep its state in the directory `checkpoint`, and resume from it.
    The limits hold for each object. Where a mass formula exists, a run that does not meet it raises at its end.
    """
    parameters: dict[str, Any] = dict(options)
    limits: Any = {name: parameters.pop(name) for name in Limits.__annotations__ if name in parameters}
    return Classification(family, parameters, bounds(limits), client, threads, checkpoint)
