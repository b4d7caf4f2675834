"""What every kind of object, map and result can do."""

import copy
import json
import math
import pickle
import subprocess
import sys

import numpy as np
import pytest
from samples import FLAG, HAMMING, HEXACODE, one_of_each

import projcanon as pc
from projcanon import families

each_kind = pytest.mark.parametrize(("thing", "order"), one_of_each(), ids=repr)


@each_kind
def test_results(thing, order):
    result = thing.canonize()
    assert type(result.order) is int and result.order == order
    assert result.verify() and type(result.form) is type(thing)
    assert result.transporter(thing) == result.form
    assert all(g(thing) == thing for g in result.generators)
    assert result.key == thing.key() == result.form.key() == result.key.decode().key()
    assert thing.maps_to(thing.equivalence_to(result.form), result.form)
    assert max(len(repr(x)) for x in (thing, result, result.key, result.transporter)) < 120


@each_kind
def test_pickles_and_json(thing, order):
    result = thing.canonize()
    for value in thing, result.key, result.transporter:
        again = pickle.loads(pickle.dumps(value))
        assert (again, hash(again), type(again)) == (value, hash(value), type(value))
        assert copy.deepcopy(value) == value
    again = pickle.loads(pickle.dumps(result))
    assert (again.order, again.generators) == (order, result.generators) and "_handle" not in vars(again)
    assert again.to_json() == result.to_json()

    record = json.loads(json.dumps(result.to_json()))
    assert pc.from_json(thing.to_json()) == thing and pc.from_json(record["canonical"]) == result.form
    assert (pc.Key(record["key"]), record["order"]) == (result.key, str(order))
    assert pc.Map(record["transporter"], thing) == result.transporter
    assert pc.Key(bytes(result.key)) == result.key


@each_kind
def test_maps_compose_as_functions(thing, order):
    result = thing.canonize()
    t = result.transporter
    for g in result.generators:
        assert (t * g)(thing) == result.form and (t * g * ~t)(result.form) == result.form
        assert g**order == g**0 == t * t.inverse() and g**3 == g * g * g and g**-2 == ~(g * g)


@each_kind
def test_sympy_finds_the_order(thing, order):
    assert thing.canonize().to_sympy().order() == order


def test_maps_act_on_words_as_their_arrays_say():
    code = pc.LinearCode([[1, 2, 3, 4, 0], [0, 1, 1, 2, 3]], 5)
    result, word = code.canonize(), np.array([1, 2, 3, 4, 0])
    t = result.transporter
    assert (t(word)[t.permutation] == t.scalars * word % 5).all()
    assert pc.LinearCode(t(code.generator), 5) == result.form
    assert not hasattr(t, "matrix")
    t = pc.Subspaces([[[1, 2, 0]], [[2, 2, 1]]], 3).canonize().transporter
    assert (t([1, 2, 0]) == t.matrix @ [1, 2, 0] % 3).all()
    matrix = np.array([[1, 2, 0], [2, 1, 0]])
    t = pc.MatrixCode([matrix], 3).canonize().transporter
    assert (t(matrix) == t.left @ matrix @ t.right % 3).all()
    with pytest.raises(ValueError, match="not an element"):
        t(matrix + 1)


def test_what_the_group_means():
    result = families.golay().canonize()
    assert result.order == 244823040 and result.orbits() == [list(range(24))]
    assert result.stabilizer([0, 1]).order == 443520 and result.stabilizer([0, 1], setwise=True).order == 887040
    [(octad, size)] = result.word_orbits(8)
    assert size == 759 and result.word_stabilizer(octad).order == 244823040 // 759
    assert sorted(result.labelling()) == list(range(24))
    assert pc.LinearCode([[1, 0, 0, 1, 0], [0, 1, 0, 0, 1]]).canonize().summands() == [[[0, 3], [1, 4]], [[2]]]
    hexacode = families.hexacode().canonize()
    assert hexacode.projective_order == hexacode.to_sympy(faithful=False).order() == 720


def test_an_order_of_more_digits_than_python_converts():
    result = pc.LinearCode(np.ones((1, 2000), bool)).canonize()
    assert result.order == math.factorial(2000) and len(repr(result)) < 100


def test_attributes():
    code = pc.LinearCode(HAMMING, parity_check=True)
    assert (code.length, code.dimension, code.q, code.group) == (7, 4, 2, "semilinear")
    assert not (code.generator @ np.transpose(HAMMING) % 2).any() and code.dual() == pc.LinearCode(HAMMING)
    coloured = code.with_group(colors=np.arange(7)).with_group(group="permutation")
    assert (coloured.colors, coloured.group) == (list(range(7)), "permutation")
    flag = pc.Subspaces(FLAG, duality=True)
    assert [m.shape for m in flag.dual().members] == [(2, 3), (1, 3)] and flag.dual().key() == flag.key()
    assert pc.MatrixCode([np.eye(2, 3)]).dual().basis.shape == (5, 2, 3)
    function = pc.Function(np.array([0, 1, 1, 0]), "ea", m=1)
    assert (function.n, function.m, function.table, function.points.shape) == (2, 1, [0, 1, 1, 0], (4, 3))


def test_inequivalent_and_incomparable():
    code = pc.LinearCode([[1, 1, 0]])
    assert code.equivalence_to(pc.LinearCode([[1, 1, 1]])) is None
    assert code.is_equivalent(pc.LinearCode([[0, 1, 1]]))
    other = code.with_group(group="permutation")
    for question in lambda: code.is_equivalent(other), lambda: code.key().same_class(other.key()):
        with pytest.raises(pc.InputError, match="acting group"):
            question()
    with pytest.raises(pc.InputError):
        pc.Key(str(code.key())[:-1])


@pytest.mark.parametrize(
    ("thing", "order"),
    [
        (families.hamming(3), 168),
        (families.simplex(2, q=3), 48),
        (families.golay(12), 190080),
        (families.reed_muller(1, 3), 1344),
        (families.quadratic_residue(17, extended=True), 2448),
        (families.reed_solomon(5, 2, 5), 80),
        (families.cyclic(7, [1, 1, 0, 1]), 168),
        (families.apn(5), 4960),
        (families.spread(4, 2), 360),
    ],
    ids=repr,
)
def test_families(thing, order):
    assert thing.canonize().order == order


def test_shapes_of_the_other_families():
    assert len(families.dual_hyperoval(3).members) == len(families.gabidulin(3, 3, 1).members) == 8
    assert repr(families.toric(3)) == "<StabilizerCode [[18, 2]] over GF(2)>"
    assert families.bicycle((6, 6), [(3, 0), (0, 1), (0, 2)], [(0, 3), (1, 0), (2, 0)]).logical_qudits == 12


def test_reading(tmp_path):
    path = tmp_path / "codes.txt"
    path.write_text("1 0 2\n0 1 1\n\n1 1 1\n0 1 2\n")
    assert [code.generator.shape for code in pc.read(path, q=3)] == [(2, 3), (2, 3)]
    with pytest.raises(pc.InputError, match=r"codes.txt:1:\d+.* q\b") as caught:
        pc.read(path)
    assert "--" not in str(caught.value)
    with pytest.raises(FileNotFoundError):
        pc.iter_read(tmp_path / "missing")
    with pytest.raises(TypeError, match="qq"):
        pc.read(path, qq=3)
    np.savetxt(path, HAMMING, fmt="%d")
    assert pc.read_css(path, path) == pc.StabilizerCode.from_css(HAMMING, HAMMING)
    [named] = pc.loads(json.dumps({"kind": "linear", "q": 4, "generator": HEXACODE, "name": "h"}))
    assert named.name == pickle.loads(pickle.dumps(named)).name == named.canonize().to_json()["name"] == "h"


def test_no_other_library_is_imported():
    others = "galois", "scipy", "stim", "sage", "qiskit", "qldpc", "sympy", "dask", "distributed", "typing_extensions"
    script = f"""
import sys, projcanon
projcanon.unique([[[1, 0]], ["XX"]]), projcanon.classify("self-dual", q=2, n=8).count()
assert not sys.modules.keys() & {others}
"""
    subprocess.run([sys.executable, "-c", script], check=True)
