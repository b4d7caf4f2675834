//! Printouts and input of GAP, Magma and Sage.

use projcanon::{Field, LinearCode};
use projcanon_formats::ErrorKind::{Ambiguous, Invalid, Syntax};
use projcanon_formats::Format;

use crate::{additive, linear, none, q, read, reads_as, refuses};

/// 1, 0, x, x + 1 over 0, 1, 2, 2x + 1, where x² = x + 1.
const NINE: &str = "1 0 3 4 / 0 1 2 7";

#[test]
fn elements_are_expressions() {
    reads_as(
        q(9),
        &[linear(9, NINE)],
        &[
            "[      1       0       a   a + 1]\n[      0       1       2 2*a + 1]",
            "[1 0 z2 z2 + 1]\n[0 1 2 2*z2 + 1]",
            "[(1, 0, a, a + 1), (0, 1, -1, -a + 1)]",
            "[  1   0 $.1 $.1^2]\n[  0   1   2 $.1^3]",
            "1 0 alpha alpha**2\n0 1 alpha^4 alpha^-5",
            "1 0 ω ω²\n0 1 2 ω³",
            "1 & 0 & a & a^{2} \\\\\n0 & 1 & 2 & 2 a + 1",
            "[[1, 0, a, (a + 1)], [0, 1, 2, (a + 1)*a]]",
            "z = Z(9)\n   1   . z^1 z^2\n   .   1   2 z^3",
            "[ [ Z(3)^0, 0*Z(3), Z(3^2), Z(3^2)^\n 2 ], [ 0*Z(3), Z(3)^0, Z(3), Z(3,2)^3 ] ]",
            "z = Z(9)\n   1   . z^1 z\\\n^2\n   .   1   2 z^3",
        ],
    );
    refuses(
        q(4),
        Invalid,
        &[("1 a b 0", "both be"), ("[[Z(8)]]", "not a subfield")],
    );
    refuses(
        q(4),
        Syntax,
        &[("1 W 0", "not a field element"), ("1 w2 0", "f:1:3")],
    );
}

#[test]
fn subfield_elements_are_embedded() {
    reads_as(
        q(16),
        &[linear(16, "1 6 7")],
        &[
            "[ [ Z(2)^0, Z(2^2), Z(2^2)^2 ] ]",
            "z = Z(4)\n   1 z^1 z^2",
            "[1 z2 z2 + 1]",
        ],
    );
    // GAP's elements are those of the Conway field, whatever the modulus.
    reads_as(
        q(8).modulus("x^3+x^2+1"),
        &[linear(8, "1 2 4")],
        &["[[Z(2), Z(8), Z(8)^2]]"],
    );
    reads_as(q(7), &[linear(7, "1 3 2")], &["[[Z(7)^0, Z(7), Z(7)^2]]"]);
}

#[test]
fn scripts_name_their_field() {
    reads_as(
        none(),
        &[linear(9, NINE)],
        &[
            "F<w> := GF(9);\nG := Matrix(F, 2, 4, [1,0,w,w^2, 0,1,2,w^3]);\nC := LinearCode(G);\nMinimumDistance(C);",
            "F<w> := FiniteField(3, 2); G := Matrix(F, 4, [1,0,w,w^2,0,1,2,w^3]);",
            "> K<u> := GF(3^2);\n> C := LinearCode<K, 4 | [1,0,u,u^2],\n>   [0,1,2,u^3]>;",
            "F := GF(9); w := PrimitiveElement(F);\nG := KMatrixSpace(F, 2, 4) ! [1,0,w,w^2,0,1,2,w^3];",
            "F := GF(9);\nG := Matrix([[F | 1,0,F.1,F.1^2], [F | 0,1,5,F.1^3]]);",
            "K := GF(3); P<x> := PolynomialRing(K);\nF<w> := ext<K | x^2+2*x+2>;\nG := Matrix(F, [[1,0,w,w^2],[0,1,2,w^3]]);",
            "F<w> := GF(9); V := VectorSpace(F, 4);\nU := sub<V | V![1,0,w,w^2], V![0,1,2,w^3]>;",
            "F.<a> = GF(9)\nG = matrix(F, [[1,0,a,a+1],[0,1,2,2*a+1]])\nC = LinearCode(G)",
            "sage: F = GF(9, 'a'); a = F.gen()\nsage: G = Matrix(F, 2, [1,0,a,a+1,0,1,2,a^3])",
            "F.<a> = GF(3**2)\nMS = MatrixSpace(F, 2, 4)\nG = MS([[1,0,a,a+1],[0,1,2,a^3]])",
            "F = GF(9)\nG = matrix(F, [[1,0,F.fetch_int(3),F.from_integer(4)],[0,1,F(5),F.fetch_int(7)]])",
            "F.<a> = GF(9)\nr = [1,0,a,a+1]\ns = [0,1,2,a^3]\nG = matrix(F, [r, s])",
            "gap> w := Z(9);;\ngap> G := [[1,0,w,w^2],[0,1,2,w^3]] * One(GF(9));;",
            "G := [[1,0,Z(9),Z(9)^2],[0,1,2,Z(9)^3]] * Z(3)^0;;\nC := GeneratorMatCode(G, \"name\", GF(9));",
            "VectorSpace( GF(3^2), [ [ Z(3)^0, 0*Z(3), Z(3^2), Z(3^2)^2 ],\n [ 0*Z(3), Z(3)^0, Z(3), Z(3^2)^3 ]\n ] )",
            "GF([[1, 0, 3, 4],\n    [0, 1, 2, 7]], order=3^2)",
            "GF = galois.GF(3**2)\nG = GF([[1, 0, 3, 4], [0, 1, 2, 7]])",
        ],
    );
}

#[test]
fn integers_in_a_constructor_are_residues() {
    reads_as(
        none(),
        &[linear(4, "1 0 1")],
        &[
            "matrix(GF(4), [[1, 2, 3]])",
            "Matrix(GF(4), 1, 3, [1, 2, 3]);",
        ],
    );
    reads_as(
        q(3),
        &[linear(3, "1 1 2")],
        &["[[1, 4, -1]] * Z(3)^0", "Z(3)^0 * [[1, 4, -1]]"],
    );
}

#[test]
fn a_script_may_define_its_own_modulus() {
    reads_as(
        none(),
        &[linear(8, "1 3 5")],
        &[
            "F.<b> = GF(8, modulus=x^3+x^2+1)\nG = matrix(F, [[1, b, b^2]])",
            "F.<b> = GF(8, modulus=[1,0,1,1])\nG = matrix(F, [[1, b, b^2]])",
            "F<b> := ext<GF(2) | x^3+x^2+1>;\nG := Matrix(F, [[1, b, b^2]]);",
        ],
    );
    let unknown = "F.<b> = GF(8, modulus='random')\nG = matrix(F, [[1, b]])";
    refuses(none(), Invalid, &[(unknown, "modulus")]);
}

#[test]
fn each_matrix_has_the_field_of_its_time() {
    let text = "F<w> := GF(4);\nA := Matrix(F, [[1,w]]);\nF<w> := GF(9);\nB := Matrix(F, [[1,w]]);";
    reads_as(none(), &[linear(4, "1 2"), linear(9, "1 3")], &[text]);
    refuses(
        none(),
        Ambiguous,
        &[("K := GF(2); F := GF(4);\n[1 1]", "--q")],
    );
    refuses(q(2), Invalid, &[("matrix(GF(3), [[1, 1]])", "GF(3)")]);
}

#[test]
fn headers_are_checked() {
    reads_as(
        none(),
        &[linear(4, "1 0 1 / 0 1 1")],
        &[
            "[3, 2, 2] Cyclic Linear Code over GF(2^2)\nGenerator matrix:\n[1 0 1]\n[0 1 1]",
            "[3, 2] linear code over GF(4)\n[1 0 1]\n[0 1 1]",
            "a linear [3,2,2]1 code defined by generator matrix over GF(4)\n 1 . 1\n . 1 1\n\n",
            "Vector space of degree 3 and dimension 2 over Finite Field in z2 of size 2^2\nBasis matrix:\n[1 0 1]\n[0 1 1]",
            "Vector space of degree 3, dimension 2 over GF(2^2)\nGenerators:\n(1 1 0)\n(0 1 1)\nEchelonized basis:\n(1 0 1)\n(0 1 1)",
            "[\n    [3, 2, 2] Linear Code over GF(2^2)\n    Generator matrix:\n    [1 0 1]\n    [0 1 1]\n]",
        ],
    );
    let list = "[2, 1] codes over GF(3)\n1 1\nsecond\n1 2";
    reads_as(q(3), &[linear(3, "1 1"), linear(3, "1 2")], &[list]);
    let found = read("[2, 2] codes over GF(3)\n1 0\n0 2\n\n1 0\n0 1", none());
    assert!(matches!(&found[..], [Ok(_), Err(error)] if error.kind() == Ambiguous));
    let zero = LinearCode::zero(&Field::binary(), 3).unwrap().into();
    reads_as(
        none(),
        &[zero],
        &["[3, 0, 3] Cyclic Linear Code over GF(2)"],
    );
    reads_as(
        none(),
        &[additive(2, 2, "1 0 0 1")],
        &[
            "[2, 1/2 : 1] GF(2)-Additive Code over GF(2^2)\nGenerator matrix:\n[  1   w]",
            "[[2, 1]] Quantum code over GF(2^2), stabilised by:\n[  1   w]",
        ],
    );
    refuses(
        none(),
        Invalid,
        &[
            ("[3, 2] Linear Code over GF(2)\n[1 1 1]", "--parity-check"),
            ("[4, 1] Linear Code over GF(2)\n[1 1 1]", "4 columns"),
            ("[7, 4] Hamming Code over GF(2)", "no matrix"),
            ("<a 2x3 matrix over GF2>", "no matrix"),
            ("Matrix(GF(2), 2, 3, [1,0,1,0,1]);", "do not fill"),
        ],
    );
}

#[test]
fn one_size_means_rows_in_sage_and_columns_in_magma() {
    let text = "Matrix(GF(2), 1, [1, 1])";
    refuses(none(), Ambiguous, &[(text, "--format sage")]);
    reads_as(none().format(Format::Sage), &[linear(2, "1 1")], &[text]);
    reads_as(none().format(Format::Magma), &[linear(2, "1")], &[text]);
}

#[test]
fn scripts_are_not_run() {
    reads_as(
        none(),
        &[linear(2, "1 1 0 / 0 1 1")],
        &["C := CheckMatCode([[1,1,1]] * Z(2), GF(2));"],
    );
    refuses(
        none(),
        Syntax,
        &[
            (
                "G := Transpose(Matrix(GF(2), [[1,0,1]]));",
                "not understood",
            ),
            ("G = np.array([[1,0,1]]).T", ".T` is not understood"),
            ("G := [[1,0,1]];\nG[1][2] := 1;", "f:2:1"),
            ("G = [[1,0,1]]\nG = f(G)", "f:2:1"),
            ("G = [[1]*7]", "not understood"),
            ("matrix(Integers(8)[x], [[1]])", "not understood"),
        ],
    );
    let dual = "H := Matrix(GF(2), [[1,1,1]]);\nC := Dual(LinearCode(H));";
    refuses(none(), Ambiguous, &[(dual, "--parity-check")]);
    reads_as(
        none().parity_check(true),
        &[linear(2, "1 1 0 / 0 1 1")],
        &[dual],
    );
}

#[test]
fn long_scripts_and_lists_keep_their_order() {
    let count = 1000;
    let expected: Vec<_> = (0..count)
        .map(|i| Ok(linear(1009, &format!("1 {i}"))))
        .collect();
    let list: Vec<_> = (0..count).map(|i| format!("[[1, {i}]]")).collect();
    assert_eq!(
        read(format!("L := [{}];", list.join(",\n")), q(1009)),
        expected
    );
    let script = (0..count)
        .map(|i| format!("G{i} := [[1, {i}]];\nC{i} := GeneratorMatCode(G{i}, GF(1009));\n"));
    assert_eq!(read(script.collect::<String>(), none()), expected);
}
