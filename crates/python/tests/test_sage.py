"""Sage's objects, from its modular distribution."""

import pytest
from samples import HEXACODE

import projcanon as pc

sage = pytest.importorskip("sage.all__sagemath_modules")
GF, matrix = sage.GF, sage.matrix


def test_matrices_bring_their_field_and_modulus():
    field = GF(9, "a", modulus=[1, 0, 1])
    a = field.gen()
    rows = matrix(field, [[1, 0, a, a + 2], [0, 1, 2 * a, 2]])
    expected = pc.LinearCode([[1, 0, 3, 5], [0, 1, 6, 2]], 9, modulus=[1, 0, 1])
    for value in rows, rows * a, rows.sparse_matrix(), rows.rows(), [list(row) for row in rows], rows.row_space():
        assert pc.LinearCode(value) == expected
    assert pc.LinearCode(matrix(GF(5), [[1, -1]])) == pc.LinearCode([[1, 4]], 5)
    assert pc.LinearCode([[GF(5)(1), GF(5)(-1)]]).q == 5


def test_integers_as_the_preparser_makes_them():
    four = sage.Integer(4)
    assert pc.LinearCode(matrix(sage.ZZ, HEXACODE), four).canonize(max_nodes=four**9).order == 2160
    assert pc.LinearCode([list(map(sage.Integer, row)) for row in HEXACODE], four) == pc.LinearCode(HEXACODE, 4)
    assert pc.classify("self-dual", q=four, n=four).count().classes == 1
    assert pc.families.hamming(four).length == 15
    assert pc.Function(list(map(sage.Integer, range(4))), "affine", q=four // 2).canonize().order == 24


@pytest.mark.parametrize(
    "make",
    [
        lambda: matrix(sage.Zmod(4), [[1, 2]]),
        lambda: matrix(sage.ZZ, [[1, 2]]),
        lambda: matrix(sage.QQ, [[2, 1]]) / 2,
        lambda: [sage.vector(GF(3), [1]), sage.vector(GF(5), [1])],
        lambda: GF(3),
    ],
)
def test_what_is_not_over_one_field_is_refused(make):
    with pytest.raises(pc.InputError):
        pc.LinearCode(make())


def test_codes_and_spaces():
    from sage.coding.golay_code import GolayCode

    assert pc.convert(GolayCode(GF(3))).key() == pc.families.golay(12).key()
    space = GF(2) ** 3
    assert pc.Subspaces([*space.subspaces(1), space.zero_subspace()]).canonize().order == 168


def test_groups():
    pytest.importorskip("sage.all__sagemath_gap")
    result = pc.families.hexacode().canonize()
    assert (result.to_sage().order(), result.to_sage(faithful=False).order()) == (2160, 720)
    assert pc.LinearCode([[1, 0]]).canonize().to_sage().degree() == 2
    assert pc.LinearCode([]).canonize().to_sage().order() == 1
