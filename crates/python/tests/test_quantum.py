"""Paulis of Stim, Qiskit and qLDPC, and circuits that Stim confirms."""

import pickle

import numpy as np
import pytest
import qldpc
import stim
from qiskit import QuantumCircuit
from qiskit.quantum_info import Pauli, PauliList, SparsePauliOp, StabilizerState
from samples import FIVE_QUBITS

import projcanon as pc

SIGNED = ["-XZZXI", "IXZZX", "-XIXZZ", "ZXIXZ"]


def assert_takes(circuit, source, target):
    """The circuit takes the group of one list of strings to that of the other, signs included."""

    def canonical(strings):
        tableau = stim.Tableau.from_stabilizers(strings, allow_redundant=True, allow_underconstrained=True)
        simulator = stim.TableauSimulator()
        simulator.do_tableau(tableau, range(len(tableau)))
        return simulator

    source, target = ([stim.PauliString(x) for x in strings] for strings in (source, target))
    images = [x.after(circuit) for x in source]
    assert pc.StabilizerCode(images) == pc.StabilizerCode(target)
    assert all(canonical(target).peek_observable_expectation(image) == 1 for image in images)


def spellings():
    labels = [("-" if x.startswith("-") else "") + x.lstrip("-")[::-1] for x in SIGNED]
    return [
        SIGNED,
        " ".join(SIGNED),
        [stim.PauliString(x) for x in SIGNED],
        [stim.PauliString(x) for x in ("-X0*Z1*Z2*X3", *SIGNED[1:])],
        [Pauli(label) for label in labels],
        PauliList(labels),
        SparsePauliOp(labels),
        pc.loads("\n".join(SIGNED))[0],
    ]


@pytest.mark.parametrize("paulis", spellings(), ids=lambda x: type(x).__name__)
def test_every_spelling_keeps_the_qubits_and_the_signs(paulis):
    code = pickle.loads(pickle.dumps(pc.StabilizerCode(paulis, group="linear")))
    assert code == pc.StabilizerCode(FIVE_QUBITS, group="linear")
    circuits = code.canonize().to_stim()
    assert circuits
    for circuit in circuits:
        assert_takes(circuit, SIGNED, SIGNED)


def test_qubit_zero_is_the_last_of_a_qiskit_label():
    circuit = QuantumCircuit(2)
    circuit.h(0)
    expected = pc.StabilizerCode(["XI", "IZ"])
    assert pc.convert(StabilizerState(circuit)) == pc.convert(PauliList(["IX", "ZI"])) == expected
    assert pc.convert(stim.Tableau.from_circuit(stim.Circuit("H 0\nI 1"))) == expected


def test_a_circuit_onto_another_code():
    source, target = ["XXI", "-ZZI", "IIY"], ["-ZII", "IYX", "IXY"]
    first, second = pc.StabilizerCode(source), pc.StabilizerCode(target)
    assert_takes(first.circuit(first.equivalence_to(second), second), source, target)


def test_the_logical_action_is_that_of_the_circuit():
    code = pc.StabilizerCode(["XXXX", "ZZZZ"])
    result, operators = code.canonize(), code.logical_operators()
    assert (result.order, result.logical_order()) == (144, 36)
    for logical, circuit in zip(result.logical_maps(), result.to_stim(), strict=True):
        for word, expected in zip(operators, logical.matrix.T @ operators % 2, strict=True):
            x, z = stim.PauliString.from_numpy(xs=word[0::2] == 1, zs=word[1::2] == 1).after(circuit).to_numpy()
            difference = np.column_stack([x, z]).ravel() ^ expected
            assert pc.AdditiveCode([*code.generator, difference], 2) == code


def test_local_bases():
    code = pc.StabilizerCode(FIVE_QUBITS)
    assert code.css_gates() is None and code.f4_gates() is not None
    bell = pc.StabilizerCode(["XZ", "ZX"])
    assert sorted(bell.css_gates()(bell).to_paulis()) == ["XX", "ZZ"]


def test_codes_of_qldpc():
    assert pc.convert(qldpc.codes.FiveQubitCode()).key() == pc.StabilizerCode(FIVE_QUBITS).key()
    surface = qldpc.codes.SurfaceCode(2, 3)
    assert pc.StabilizerCode(surface) == pc.StabilizerCode.from_css(surface.matrix_x, surface.matrix_z)
    assert pc.StabilizerCode(surface) == pc.StabilizerCode([x.replace(" ", "") for x in surface.get_strings()])
    pairs, all_three = [[1, 1, 0], [0, 1, 1]], np.eye(3, dtype=int)
    bacon_shor = pc.convert(qldpc.codes.CSSCode(np.kron(pairs, all_three), np.kron(all_three, pairs)))
    assert (type(bacon_shor), bacon_shor.logical_qudits, bacon_shor.gauge_qudits) == (pc.SubsystemCode, 1, 4)
    qutrits = pc.StabilizerCode(qldpc.codes.ToricCode(2, field=3))
    assert (qutrits.q, qutrits.logical_qudits, type(qutrits.key().decode())) == (3, 2, pc.StabilizerCode)


@pytest.mark.parametrize(
    "make",
    [
        lambda: pc.StabilizerCode(["XI", "ZI"]),
        lambda: pc.StabilizerCode(["XI", "Z"]),
        lambda: pc.StabilizerCode(["XA"]),
        lambda: pc.StabilizerCode([stim.PauliString("iX")]),
        lambda: pc.StabilizerCode(Pauli("iX")),
        lambda: pc.StabilizerCode(SparsePauliOp(["X"], [0.5])),
        lambda: pc.StabilizerCode([[1, 0]]),
        lambda: pc.StabilizerCode.from_css([[1, 0]], [[1, 1]]),
        lambda: pc.StabilizerCode.from_css([[65536, 0]], [[0, 1]]),
        lambda: pc.StabilizerCode.from_symplectic([[1, 0, 0]]),
        lambda: pc.StabilizerCode(["XX", "ZZ", "YY"]).canonize().to_stim(),
        lambda: pc.LinearCode([[1, 1]]).canonize().to_stim(),
    ],
)
def test_bad_quantum_codes(make):
    with pytest.raises(pc.InputError):
        make()
