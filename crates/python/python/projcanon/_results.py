"""What canonizing an object gives."""

from __future__ import annotations

import importlib
import json
import math
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Generic, TypeVar

import numpy as np

from . import _native
from ._arrays import Array, Field, in_one_or_two_dimensions
from ._errors import InputError
from ._limits import bounds
from ._maps import Map
from ._native import Key

if TYPE_CHECKING:
    from ._objects import Object

_Kind_co = TypeVar("_Kind_co", bound="Object", covariant=True)


def short(order: int) -> str:
    """An order in a few characters."""
    return str(order) if order < 10**30 else f"about 10^{math.log10(order):.1f}"


@dataclass(frozen=True, repr=False)
class Subgroup:
    """A subgroup of an automorphism group, with its orbits on the coordinates or members."""

    order: int
    generators: list[Map]
    orbits: list[list[int]]

    def __repr__(self) -> str:
        return f"<Subgroup of order {short(self.order)}>"


class Canonical(Generic[_Kind_co]):
    """An object's canonical form and key, a map onto the form, and its automorphism group.

    The form, the key and the order are the same for all equivalent objects. A pickle holds those, the object and the
    maps; any other question to its copy repeats the search once.
    """

    def __init__(self, handle: _native.Canonical, kind: type[_Kind_co], source: _Kind_co | None) -> None:
        self._handle, self._kind = handle, kind
        if source is not None:
            self.object = source

    @cached_property
    def _handle(self) -> _native.Canonical:
        handle = self.object._handle.canonize(bounds({}))
        if handle.key() != self.key or handle.generators() != [map._handle for map in self.generators]:
            raise InputError("this result was pickled by another release; canonize its object again")
        return handle

    @cached_property
    def object(self) -> _Kind_co:
        """The object that was canonized."""
        return (~self.transporter)(self.form)

    @cached_property
    def form(self) -> _Kind_co:
        """The canonical representative of the object's class."""
        return self._kind._of(self._handle.form())

    @cached_property
    def key(self) -> Key:
        """The key, which names the class."""
        return self._handle.key()

    @cached_property
    def transporter(self) -> Map:
        """A map that takes the object onto its form."""
        return Map._of(self._handle.transporter())

    @cached_property
    def generators(self) -> tuple[Map, ...]:
        """Generators of the object's automorphism group."""
        return tuple(map(Map._of, self._handle.generators()))

    @cached_property
    def order(self) -> int:
        """The exact order of the group, with the scalar maps and the field automorphisms."""
        return self._handle.order()

    @property
    def projective_order(self) -> int:
        """The order modulo the scalar maps."""
        return self._handle.projective_order()

    def verify(self) -> bool:
        """Whether the transporter gives the form and each generator fixes the object, by linear algebra alone."""
        source = self.object
        return source.maps_to(self.transporter, self.form) and all(source.maps_to(g, source) for g in self.generators)

    def labelling(self) -> Array:
        """For each coordinate or member, its place in the form."""
        return np.array(self._handle.labelling(), np.int64)

    def orbits(self) -> list[list[int]]:
        """The orbits on the coordinates, the members, or the points of a function's graph."""
        return self._handle.orbits()

    def summands(self) -> list[list[list[int]]]:
        """For each indecomposable direct summand of a code, the coordinates of each of its copies."""
        return self._handle.summands()

    def stabilizer(self, points: Iterable[int], *, setwise: bool = False) -> Subgroup:
        """The automorphisms that fix each of these coordinates or members, or with `setwise` their set."""
        return _subgroup(*self._handle.stabilizer(list(points), setwise))

    def word_stabilizer(self, word: Any) -> Subgroup:
        """The automorphisms that fix a word, which need not be in the code."""
        entries = in_one_or_two_dimensions(word, Field.named(self.form.q, self.form.modulus), "the word")
        return _subgroup(*self._handle.word_stabilizer(entries))

    def word_orbits(self, weight: int) -> list[tuple[Array, int]]:
        """A word and the size of each orbit on the words of this weight."""
        return [(np.array(word, np.int64), size) for word, size in self._handle.word_orbits(weight)]

    def logical_order(self) -> int:
        """The order of the group's action on the logical operators of a stabilizer or subsystem code."""
        return self._handle.logical_order()

    def logical_maps(self) -> list[Map]:
        """Each generator's logical action. Column j of its `matrix` is the image of row j of `logical_operators()`."""
        return [Map._of(map) for map in self._handle.logical_maps()]

    def to_json(self) -> dict[str, Any]:
        """What `projcanon canon --json` prints."""
        record: dict[str, Any] = json.loads(self._handle.to_json(self.object.name))
        return record

    def to_stim(self) -> list[Any]:
        """Each generator as a `stim.Circuit` that keeps the signs of the stabilizers."""
        circuit = getattr(self.object, "circuit", None)
        if circuit is None:
            raise InputError("only a StabilizerCode or a SubsystemCode has circuits")
        return [circuit(map) for map in self.generators]

    def to_sympy(self, *, faithful: bool = True) -> Any:
        """The group as a SymPy `PermutationGroup`.

        Its first points are the coordinates or members. Further points make it isomorphic to the whole group; with
        `faithful=False` there are none.
        """
        combinatorics = importlib.import_module("sympy.combinatorics")
        degree, generators = self._handle.permutations(faithful)
        images = generators or [list(range(degree))]
        return combinatorics.PermutationGroup([combinatorics.Permutation(g) for g in images])

    def to_sage(self, *, faithful: bool = True) -> Any:
        """The group as a Sage `PermutationGroup`, on the points of `to_sympy` numbered from 1."""
        # The modular distribution of Sage needs this import before any of GAP.
        with suppress(ImportError):
            importlib.import_module("sage.all__sagemath_gap")
        groups = importlib.import_module("sage.groups.perm_gps.permgroup")
        degree, generators = self._handle.permutations(faithful)
        domain = list(range(1, degree + 1)) or None
        return groups.PermutationGroup([[x + 1 for x in g] for g in generators], domain=domain, canonicalize=False)

    def __repr__(self) -> str:
        return f"<Canonical {self.form!r}, order {short(self.order)}>"

    def __getstate__(self) -> dict[str, Any]:
        names = "_kind", "object", "form", "key", "transporter", "generators", "order"
        return {name: getattr(self, name) for name in names}


def _subgroup(order: int, generators: list[_native.Map], orbits: list[list[int]]) -> Subgroup:
    return Subgroup(order, [Map._of(map) for map in generators], orbits)
