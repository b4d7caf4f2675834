"""The keywords that bound a search."""

from typing import TypeAlias, TypedDict

Bounds: TypeAlias = tuple[float | None, int | None, int | None]

_NONE: Bounds = (None, None, None)


class Limits(TypedDict, total=False):
    """The seconds, search nodes and bytes that one object may take. A search that needs more raises LimitError."""

    timeout: float | None
    max_nodes: int | None
    max_memory: int | None


def bounds(limits: Limits) -> Bounds:
    if not limits:
        return _NONE
    for name in limits.keys() - Limits.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {name!r}; the limits are timeout, max_nodes and max_memory")
    return limits.get("timeout"), limits.get("max_nodes"), limits.get("max_memory")
