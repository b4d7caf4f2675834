"""Many objects in one call."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeVar, overload

import numpy as np

from . import _native
from ._arrays import Field, integers, is_a
from ._codes import Acting, AdditiveCode, LinearCode
from ._errors import InputError
from ._limits import Bounds, Limits, bounds
from ._native import Key
from ._objects import Object
from ._quantum import StabilizerCode, SubsystemCode, is_pauli
from ._reading import from_json
from ._results import Canonical

if TYPE_CHECKING:
    from dask.bag import Bag
    from distributed import Client
    from typing_extensions import Unpack

_Item = TypeVar("_Item")

# The objects of a stream that are held at a time.
_CHUNK = 8192


class Conversion(Acting, total=False):
    q: int
    modulus: Sequence[int]
    s: int


class Options(Conversion, Limits, total=False):
    threads: int | None


def convert(value: Any, **conversion: Unpack[Conversion]) -> Object:
    """The object that a value stands for.

    A matrix, or a classical code of Sage or qLDPC, is a LinearCode, and with `s` an AdditiveCode. Paulis and qLDPC's
    quantum codes are a StabilizerCode or a SubsystemCode. The keywords are those of the constructors. An Object, a
    Key and a dict of JSON say everything themselves, and take none.
    """
    options: dict[str, Any] = dict(conversion)
    if isinstance(value, (Object, Key, Mapping)):
        if options:
            raise InputError(f"a {type(value).__name__} has its own field and group, and takes no {min(options)}")
        return value if isinstance(value, Object) else value.decode() if isinstance(value, Key) else from_json(value)
    if not isinstance(value, np.ndarray):
        if is_a(value, "qldpc.codes", "QuditCode"):
            return (SubsystemCode if value.is_subsystem_code else StabilizerCode)(value, **options)
        if is_pauli(value[0] if isinstance(value, (list, tuple)) and value else value):
            return StabilizerCode(value, **options)
    return AdditiveCode(value, **options) if "s" in options else LinearCode(value, **options)


def keys(objects: Iterable[Any], **options: Unpack[Options]) -> list[Key]:
    """The key of each object, found on all cores or on `threads` threads.

    `objects` holds whatever `convert` takes, with its keywords. The fastest is an array of three dimensions: a stack
    of generator matrices. The limits hold for each object, and the first object that fails fails the call.
    """
    conversion, limits, threads = _split(options)
    return _batch(objects, conversion)[0].keys(limits, threads)


def canonize_all(objects: Iterable[Any], **options: Unpack[Options]) -> list[Canonical[Object]]:
    """What `canonize` gives for each object. The arguments are those of `keys`."""
    conversion, limits, threads = _split(options)
    batch, sources = _batch(objects, conversion)
    handles = batch.canonize(limits, threads)
    if sources is None:
        kind: type[Object] = AdditiveCode if "s" in conversion else LinearCode
        return [Canonical(handle, kind, None) for handle in handles]
    return [Canonical(handle, type(source), source) for handle, source in zip(handles, sources, strict=True)]


@overload
def unique(objects: Bag, *, client: Client | None = None, **options: Unpack[Options]) -> Bag: ...
@overload
def unique(objects: Iterable[_Item], *, client: Client | None = None, **options: Unpack[Options]) -> list[_Item]: ...
def unique(objects: Any, *, client: Client | None = None, **options: Unpack[Options]) -> Any:
    """The first of the objects in each class, as it was given. The arguments are those of `keys`.

    A Dask bag gives a bag, which is shuffled by key: started on `client` if there is one, and else lazy. Anything else
    gives a list, found on the workers of `client` or in this process. Only in this process is the order kept.
    """
    is_bag = is_a(objects, "dask.bag", "Bag")
    if is_bag or client is not None:
        from . import _dask

        # Dask has threads of its own.
        keys_of = functools.partial(keys, **Options(threads=1) | options)
        bag = _dask.unique(objects if is_bag else _dask.scatter(objects), keys_of)
        if client is None:
            return bag
        return client.persist(bag) if is_bag else client.compute(bag).result()
    firsts: dict[Key, Any] = {}
    chunks: Iterable[Any] = [objects]
    if not isinstance(objects, (np.ndarray, list, tuple)):
        stream = iter(objects)
        chunks = iter(lambda: list(itertools.islice(stream, _CHUNK)), [])
    for chunk in chunks:
        for index, key in enumerate(keys(chunk, **options)):
            if key not in firsts:
                firsts[key] = chunk[index]
    return list(firsts.values())


def _split(options: Options) -> tuple[dict[str, Any], Bounds, int | None]:
    rest: dict[str, Any] = dict(options)
    for name in rest.keys() - Options.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {name!r}")
    limits: Any = {name: rest.pop(name) for name in Limits.__annotations__ if name in rest}
    threads = rest.pop("threads", None)
    return {name: value for name, value in rest.items() if value is not None}, bounds(limits), threads


def _batch(objects: Iterable[Any], conversion: dict[str, Any]) -> tuple[_native.Batch, list[Object] | None]:
    """The batch, and its objects unless it is an array that the threads make them from."""
    if isinstance(objects, np.ndarray) and objects.ndim > 1 and conversion.keys() <= {"q", "modulus", "s", "group"}:
        field = Field(conversion.get("q"), conversion.get("modulus"))
        array, group = integers(objects, field, 3, "a batch"), conversion.get("group", "semilinear")
        return _native.Batch.of_array(array, field.name, conversion.get("s"), group), None
    if isinstance(objects, (str, Mapping)):
        raise InputError(f"expected many objects, not one {type(objects).__name__}")
    sources = []
    for index, value in enumerate(objects):
        try:
            sources.append(value if isinstance(value, Object) and not conversion else convert(value, **conversion))
        except InputError as error:
            raise InputError(f"object {index}: {error}") from None
    return _native.Batch.of_objects([source._handle for source in sources]), sources
