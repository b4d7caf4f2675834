"""Objects with known groups."""

import numpy as np

import projcanon as pc

HEXACODE = [[1, 0, 0, 1, 2, 2], [0, 1, 0, 2, 1, 2], [0, 0, 1, 2, 2, 1]]
HAMMING = [[1, 0, 1, 0, 1, 0, 1], [0, 1, 1, 0, 0, 1, 1], [0, 0, 0, 1, 1, 1, 1]]
FIVE_QUBITS = ["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"]
FLAG = [[[1, 0, 0]], [[1, 0, 0], [0, 1, 0]]]


def one_of_each():
    """Every kind of object and of group, each with the order of its automorphism group."""
    return [
        (pc.LinearCode(HEXACODE, 4), 2160),
        (pc.LinearCode(HEXACODE, 4, group="linear"), 1080),
        (pc.LinearCode(HAMMING, colors=[1, 0, 0, 0, 0, 0, 0]), 24),
        (pc.LinearCode([[1, 1, 1]], 5, local="signs"), 12),
        (pc.LinearCode([[1, 1, 1]], 7, local=[2]), 18),
        (pc.LinearCode([[1, 2]], 8, modulus=[1, 0, 1, 1]), 42),
        (pc.LinearCode(np.zeros((0, 2), int), 4), 36),
        (pc.AdditiveCode([[1, 0]], 2, 3), 12),
        (pc.StabilizerCode(FIVE_QUBITS), 360),
        (pc.StabilizerCode(FIVE_QUBITS, local=[]), 10),
        (pc.StabilizerCode(FIVE_QUBITS, fixed_coordinates=True), 3),
        (pc.StabilizerCode.from_css(HAMMING, HAMMING, local=[], global_=["H"]), 336),
        (pc.StabilizerCode.from_symplectic([[1, 0]], 3), 6),
        (pc.SubsystemCode(["XXII", "IIXX", "ZIZI", "IZIZ"], local=[]), 4),
        (pc.Subspaces(FLAG), 8),
        (pc.Subspaces(FLAG, duality=True), 16),
        (pc.Subspaces.from_multisets([[[[1, 0]]], [], [[[0, 1]], []]], 3), 4),
        (pc.MatrixCode([np.eye(2)], 3), 96),
        (pc.MatrixCode([np.eye(2)], 3, transpose=True), 192),
        (pc.Function([0, 1, 2, 3], "affine"), 24),
    ]


def hard_code():
    """One that takes hours."""
    left = np.random.default_rng(1).integers(0, 65521, (60, 60))
    return np.hstack([np.eye(60, dtype=int), left])
