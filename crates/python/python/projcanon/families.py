"""Well-known codes and sets of subspaces."""

from collections.abc import Iterable

from . import _native
from ._codes import LinearCode
from ._geometry import Subspaces
from ._quantum import StabilizerCode

__all__ = [
    "apn",
    "bicycle",
    "cyclic",
    "dual_hyperoval",
    "gabidulin",
    "golay",
    "hamming",
    "hexacode",
    "quadratic_residue",
    "reed_muller",
    "reed_solomon",
    "simplex",
    "spread",
    "toric",
]


def _code(name: str, q: int, *sizes: int) -> LinearCode:
    return LinearCode._of(_native.family(name, q, [sizes]))


def hamming(r: int, q: int = 2) -> LinearCode:
    """The Hamming code with r parity checks."""
    return _code("hamming", q, r)


def simplex(k: int, q: int = 2) -> LinearCode:
    """The simplex code of dimension k."""
    return _code("simplex", q, k)


def golay(length: int = 24) -> LinearCode:
    """A Golay code: binary of length 23 or 24, or ternary of length 11 or 12."""
    return _code("golay", 2, length)


def hexacode() -> LinearCode:
    """The hexacode over GF(4)."""
    return _code("hexacode", 4)


def reed_muller(r: int, m: int) -> LinearCode:
    """The binary Reed-Muller code of order r in m variables."""
    return _code("reed-muller", 2, r, m)


def quadratic_residue(p: int, q: int = 2, *, extended: bool = False) -> LinearCode:
    """The quadratic-residue code of prime length p, or that with a coordinate that makes each word's sum zero."""
    return _code("extended-residue" if extended else "residue", q, p)


def reed_solomon(n: int, k: int, q: int) -> LinearCode:
    """The Reed-Solomon code of length n and dimension k."""
    return _code("reed-solomon", q, n, k)


def cyclic(n: int, coefficients: Iterable[int], q: int = 2) -> LinearCode:
    """The cyclic code of length n whose generator polynomial has these coefficients, the constant first."""
    return LinearCode._of(_native.family("cyclic", q, [[n], list(coefficients)]))


def apn(d: int) -> LinearCode:
    """The binary code of the APN function x^3 on GF(2^d)."""
    return _code("apn", 2, d)


def dual_hyperoval(d: int) -> Subspaces:
    """The dual hyperoval of x^3 on GF(2^d)."""
    return Subspaces._of(_native.family("dual-hyperoval", 2, [[d]]))


def spread(k: int, s: int, q: int = 2) -> Subspaces:
    """The Desarguesian spread of s-spaces in a k-space."""
    return Subspaces._of(_native.family("spread", q, [[k, s]]))


def gabidulin(rows: int, columns: int, terms: int, q: int = 2) -> Subspaces:
    """The lifted Gabidulin code of rows x columns matrices, with the rank distance rows - terms + 1."""
    return Subspaces._of(_native.family("gabidulin", q, [[rows, columns, terms]]))


def toric(size: int) -> StabilizerCode:
    """The toric code on a size x size torus."""
    return StabilizerCode._of(_native.family("toric", 2, [[size]]))


def bicycle(orders: tuple[int, int], a: Iterable[tuple[int, int]], b: Iterable[tuple[int, int]]) -> StabilizerCode:
    """The bivariate bicycle code of two polynomials, each given by the exponents (i, j) of its terms x^i y^j.

    `orders` are those of x and y.
    """
    exponents = [[e for i, j in terms for e in (i, j)] for terms in (a, b)]
    x_order, y_order = orders
    return StabilizerCode._of(_native.family("bicycle", 2, [[x_order, y_order], *exponents]))
