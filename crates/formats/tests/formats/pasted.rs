//! What people paste: LaTeX, tables with headers, printouts in blocks, pages with titles.

use projcanon_formats::ErrorKind::{Ambiguous, Invalid, Syntax};
use projcanon_formats::{Format, Kind, Split};

use crate::quantum::paulis;
use crate::{additive, linear, none, q, read, reads_as, refuses};

#[test]
fn latex_has_any_layout() {
    reads_as(
        q(4),
        &[linear(4, "1 0 2 / 0 1 3")],
        &[
            r"$G = \begin{pmatrix} 1 & 0 & \omega \\ 0 & 1 & \bar\omega \end{pmatrix}$.",
            r"Let $G=\left[\begin{array}{cc|c}1&0&\alpha\\0&1&\alpha^{2}\\\end{array}\right]$ be the matrix.",
            "\\begin{equation}\\label{eq:1}\nG_1 =\n\\left(\n\\begin{array}{*{3}{c}}\n\\hline\n\\mathbf{1} & 0 &\n w \\\\[2pt] % first\n\n{\\bf 0} & 1 & \\overline{w}\n\\end{array}\n\\right),\n\\end{equation}",
            "\\[\n\\begin{bmatrix*}[r] 1 & \\cdot & \\textcolor{red}{\\omega} \\cr \\cdot & 1 & \\omega + 1 \\end{bmatrix*}\n\\]",
            "$$\\begin{smallmatrix}\n1 & 0 & \\omega \\\\\n0 & 1 & \\omega^2\n\\end{smallmatrix}$$",
            "\\begin{tabular}{|c|c|c|}\\toprule a & b & c \\\\ \\midrule\n$1$ & $0$ & $\\omega$ \\\\ \\cline{1-2}\n$0$ & $1$ & $\\bar{\\omega}$ \\\\ \\bottomrule\\end{tabular}",
            "1 & 0 & \\omega \\\\\n0 & 1 & \\omega^2",
            "1 0 ω\n0 1 ω\u{304}",
        ],
    );
    let matrix = r"\begin{pmatrix} 1 & 0 \\ 1 & 1 \end{pmatrix}";
    let two = format!("A = {matrix}, \\quad B = {matrix}");
    reads_as(
        none(),
        &vec![linear(2, "1 0 / 1 1"); 2],
        &[&two, &format!("{matrix}\n{matrix}")],
    );
    for (before, after) in [
        ("", "^T"),
        ("G = ", "^{\\top}"),
        ("\\left(", "\n\\right)^T"),
        ("G = \\left( I_2 \\mid ", "\\right)"),
        ("G = \\left( I_2 \\mid\n", "\n\\right)"),
        ("", matrix),
        ("", "^{\\otimes 3}"),
        ("A \\otimes ", ""),
    ] {
        let found = read(format!("{before}{matrix}{after}"), none());
        assert!(
            found.iter().all(Result::is_err),
            "{before} {after} gave {found:?}"
        );
    }
    refuses(
        q(4),
        Syntax,
        &[
            (
                r"\begin{matrix} 1 & \cdots & 1 \\ 0 & 1 & 1 \end{matrix}",
                "leaves out",
            ),
            (
                r"\begin{matrix} 1 & 1 \\ \vdots & \vdots \\ 0 & 1 \end{matrix}",
                "leaves out",
            ),
            (r"\begin{matrix} \wb & \wb \\ 0 & 1 \end{matrix}", "wb"),
            (r"\begin{matrix} 1 & 1 & \\ & 1 & 1 \end{matrix}", "missing"),
            ("\\begin{matrix} 1 & 1 \\\\\n0 & 1", "\\end{matrix}"),
        ],
    );
    let halves = r"\begin{array}{cc|cc} 1&1&0&0 \\ 0&0&1&1 \end{array}";
    refuses(none(), Ambiguous, &[(halves, "--kind additive")]);
    reads_as(
        none(),
        &[paulis("XX ZZ")],
        &[
            &format!("The stabilizer matrix is\n{halves}"),
            r"\begin{tabular}{c|cc} $g_1$ & X & X \\ $g_2$ & Z & Z \end{tabular}",
            "\\begin{align}\ng_1 &= X \\otimes X \\\\\ng_2 &= Z \\otimes Z\n\\end{align}",
            r"$S = \langle XX, ZZ \rangle$",
        ],
    );
}

#[test]
fn headers_and_indices_are_no_entries() {
    let code = [linear(3, "1 0 1 1 2 / 0 1 1 2 2")];
    reads_as(
        q(3),
        &code,
        &[
            "0,1,2,3,4\n1,0,1,1,2\n0,1,1,2,2",
            ",0,1,2,3,4\n0,1,0,1,1,2\n1,0,1,1,2,2",
            "   0  1  2  3  4\n0  1  0  1  1  2\n1  0  1  1  2  2\n\n[2 rows x 5 columns]",
            "   a  b  c  d  e\n0  1  0  1  1  2\n1  0  1  1  2  2",
            "\ta\tb\tc\td\te\n0\t1\t0\t1\t1\t2\n1\t0\t1\t1\t2\t2",
            "\"\",\"V1\",\"V2\",\"V3\",\"V4\",\"V5\"\n\"1\",1,0,1,1,2\n\"2\",0,1,1,2,2",
            "id,a,b,c,d,e\n1,1,0,1,1,2\n2,0,1,1,2,2",
            "v,w,x,y,z\n1,0,1,1,2\n0,1,1,2,2",
            "V1 V2 V3 V4 V5\n1 1 0 1 1 2\n2 0 1 1 2 2",
            "|   | a | b | c | d | e |\n|--:|---|---|---|---|---|\n| 0 | 1 | 0 | 1 | 1 | 2 |\n| 1 | 0 | 1 | 1 | 2 | 2 |",
            "1. 1 0 1 1 2\n2. 0 1 1 2 2",
            "  My very nice ternary matrix\n1 0 1 1 2\n0 1 1 2 2",
        ],
    );
    let either = "0,1,2\n1,1,1";
    refuses(q(3), Ambiguous, &[(either, "--header")]);
    reads_as(q(3).header(true), &[linear(3, "1 1 1")], &[either]);
    reads_as(q(3).header(false), &[linear(3, "0 1 2 / 1 1 1")], &[either]);
    refuses(q(3), Invalid, &[(",a,b\n2,1,0\n0,0,1", "index")]);
}

#[test]
fn gaps_shift_no_entry() {
    refuses(
        none(),
        Syntax,
        &[
            ("1,1,\n,1,1", "missing"),
            ("1\t1\t\n\t1\t1", "missing"),
            ("[[1,1],[,1,1]]", "missing"),
            ("X,Z,\n,X,Z", "missing"),
            ("a,b,c\n1,0,\n0,1,", "missing"),
            ("| 1 | 1 |   |\n|   | 1 | 1 |", "missing"),
            ("101\n...\n011", "leaves out"),
            ("1 0 1\nA B C", "f:2:1"),
            ("1 0 1\nwb w wb", "f:2:1"),
            ("1 0 1\nomega omegabar omega", "f:2:1"),
        ],
    );
    refuses(
        none(),
        Ambiguous,
        &[
            ("1 1 1\n  1 1 1", "zeros"),
            ("1101\n 1101\n  1101", "zeros"),
            ("1 1   1\n1   1   1", "zeros"),
            ("X Z X\n  X Z X", "zeros"),
            ("11\n10\n---\n01\n11", "--split"),
        ],
    );
    reads_as(
        none().format(Format::Plain),
        &[linear(2, "1 1 1")],
        &["1 1 1\n  1 1 1"],
    );
    reads_as(q(4), &[linear(4, "1 2 / 3 1")], &["  1 w\nw^2 1"]);
    reads_as(
        none(),
        &[linear(2, "1 1 1 / 1 0 1")],
        &["1 1 1\n    1 0 1\n    1 0 1"],
    );
}

#[test]
fn blocks_of_columns_are_joined() {
    let text = "G =\n\n Columns 1 and 2:\n\n  1  0\n  0  1\n\n Column 3:\n\n  1\n  1\n\n";
    let code = linear(2, "1 0 1 / 0 1 1");
    reads_as(
        none(),
        &[code.clone(), code.clone()],
        &[&text.repeat(2), &text.repeat(2).replace("\n\n", "\n")],
    );
    refuses(
        none(),
        Invalid,
        &[
            (&text.replace("Column 3", "Column 4"), "f:8"),
            (&text.replace("  1\n  1\n", "  1\n"), "blocks"),
            (&text.replace("and 2", "through 3"), "blocks"),
        ],
    );
}

#[test]
fn what_a_title_declares_is_checked() {
    let titled = |title: &str| format!("{title}\n1 0 1 0\n0 1 0 1");
    reads_as(
        none(),
        &[linear(3, "1 0 1 0 / 0 1 0 1")],
        &[
            &titled("A [4,2,2]_3 code"),
            &titled("The $[4,2]$ code over $\\mathbb{F}_{3}$:"),
        ],
    );
    reads_as(
        none(),
        &[linear(2, "1 0 1 0 / 0 1 0 1")],
        &[
            &titled("Punctured from the [5,2] code"),
            &titled("n = 4\nk = 2"),
        ],
    );
    refuses(
        none(),
        Invalid,
        &[
            (&titled("A [5,2] code"), "5 columns"),
            (&titled("[4,1,2] code"), "rank 1"),
            (&titled("n=4, k=3"), "rank 3"),
            (&titled("A code over Z_4"), "ring"),
        ],
    );
    refuses(q(5), Invalid, &[(&titled("A [4,2,2]_3 code"), "GF(3)")]);
    refuses(
        none(),
        Ambiguous,
        &[
            (&titled("Parity-check matrix:"), "--parity-check"),
            (&titled("A ternary code"), "--q 3"),
            (&titled("G^T ="), "--transpose"),
            ("1 0 1\nover GF(3)", "--q 3"),
            (&titled("The [[2,0,2]] code"), "--format xz"),
        ],
    );
    refuses(
        q(4),
        Ambiguous,
        &[(&titled("An additive code"), "--subfield")],
    );
    refuses(
        none(),
        Invalid,
        &[("[[4,2,2]] code\nXXXX\nZZZZ\nXXII", "rank 2")],
    );
    reads_as(
        q(8),
        &[linear(8, "1 3")],
        &[
            "with w^3 = w^2 + 1\n1 w",
            "Modulus: x^3+x^2+1\n\n1 2",
            "1 w\nwhere w^3+w^2+1=0",
            "[ 1, w ] where w:=Root(x^3 + x^2 + 1)[1,1];",
            "\\begin{matrix} 1 & \\alpha \\end{matrix}, where $\\alpha^{3} = \\alpha^{2} + 1$",
        ],
    );
    reads_as(
        q(8),
        &[linear(8, "1 2")],
        &["Its generator polynomial is x^3+x^2+1\n1 w"],
    );
    assert!(
        read("1 w\n\nwhere w^3 = w^2 + 1", q(8))
            .iter()
            .any(Result::is_err)
    );
}

#[test]
fn a_page_of_the_code_tables_has_one_code() {
    let page = |sizes: &str, more: &str| {
        format!(
            "Bounds on linear codes [{sizes}] over GF(3)\nlower bound:\t2\nupper bound:\t2\nConstruction\n\n\
         Construction of a linear code [{sizes},2] over GF(3):\n[1]:  [4, 2, 3] Linear Code over GF(3)\n     \
         Construction from a stored generator matrix:\n\n[ 1, 0, 1, 1 ]\n[ 0, 1, 1, 2 ]\n{more}\nlast modified: 2001-12-17\n"
        )
    };
    reads_as(
        none(),
        &vec![linear(3, "1 0 1 1 / 0 1 1 2"); 2],
        &[&page("4,2", "").repeat(2)],
    );
    let punctured = page(
        "3,2",
        "[2]:  [3, 2, 2] Linear Code over GF(3)\n     Puncturing of [1] at { 4 }\n",
    );
    refuses(none(), Invalid, &[(&punctured, "3 columns")]);
    let quantum = "Construction of a [[2,0,2]] quantum code:\n[1]:  [[3, 0, 2]] quantum code over GF(2^2)\n     Stored\n\
        [2]:  [[2, 0, 2]] quantum code over GF(2^2)\n     Puncturing of [1] at { 3 }\n\n    stabilizer matrix:\n\n      [1 0|0 1]\n      [0 1|1 0]\n";
    reads_as(none(), &[paulis("XZ ZX")], &[quantum]);
}

#[test]
fn a_script_does_nothing_unseen_with_its_matrix() {
    let code = [linear(2, "1 1 0 / 0 1 1")];
    let script =
        |more: &str| format!("G = matrix(GF(2), [[1,1,0],[0,1,1]])\nC = LinearCode(G)\n{more}");
    for more in [
        "print(G.T)",
        "d = C.minimum_distance()",
        "A := AutomorphismGroup(C); #A;",
        "G",
        "The code (that of G) is even.",
        "IsSelfDual(C);",
        "E = G.echelon_form()",
    ] {
        reads_as(none(), &code, &[&script(more)]);
    }
    for more in [
        "D = C.punctured([0])",
        "G.swap_columns(0, 1)",
        "H = G[:, :2]",
        "H = G * G.T",
        "G *= 2",
        "D := PlotkinSum(C, C);",
        "H = G.T",
        "for r in G: r[0] = 1",
        "AddColumn(~G, 1, 1, 2);",
        "H = block_matrix([[G, G]])",
        "H = matrix([G, G])",
        "D := QuantumCode(C);",
        "D = C.dual_code()",
        "H = G + 1",
        "H = G.reshape(3, 2)",
        "D := ExtendCode(C);",
        "H = G ^ 2",
    ] {
        let found = read(script(more), none());
        assert!(found.iter().all(Result::is_err), "{more} gave {found:?}");
    }
    reads_as(
        none(),
        &[additive(2, 2, "1 0 0 1")],
        &[
            "F<w> := GF(4);\nC := AdditiveCode<F, GF(2), 2 | [1, w]>;",
            "F<w> := GF(4);\nC := AdditiveCode(Matrix(F, [[1, w]]));",
        ],
    );
    refuses(
        none(),
        Syntax,
        &[
            ("[[1,1],\n[0,1]\n[1,0]]", "comma"),
            ("101\n/* 011", "comment"),
        ],
    );
    for text in [
        "G :=\n[[1,0],[1,1]];\nH := TransposedMat(G);",
        "A = [1 0; 1 1];\nG = [A, A];",
        "A = [1 0; 1 1];\nG = [eye(2) A];",
    ] {
        assert!(read(text, none()).iter().all(Result::is_err), "{text}");
    }
    reads_as(
        none(),
        &code,
        &[
            "G := KMatrixSpace(GF(2), 2, 3) !\n[1,1,0, 0,1,1];",
            "G := Z(2) *\n[[1,1,0],[0,1,1]];",
        ],
    );
    let named = "g1 = [1,1,0]\ng2 = [0,1,1]";
    refuses(none(), Ambiguous, &[(named, "--split never")]);
    reads_as(none().split(Split::Never), &code, &[named]);
    reads_as(
        none(),
        &code,
        &[
            "array([1, 1, 0])\narray([0, 1, 1])",
            "[[np.True_, np.int8(1), np.float64(0.0)], [0, 1, 1]]",
            "    [1 1 0]\nG = [0 1 1]",
        ],
    );
}

#[test]
fn the_halves_of_a_css_code_stay_together() {
    let code = [paulis("XXXX ZZII IIZZ")];
    reads_as(
        none(),
        &code,
        &[
            "Z-type checks\nZZII\nIIZZ\n\nX-type checks\nXXXX",
            "x_checks = ['XXXX']\nz_checks = ['ZZII', 'IIZZ']",
            "[[4,1,2]] code\nHx:\nXXXX\nHz:\nZZII\nIIZZ",
            "[\n 'XXXX',\n\n 'ZZII', 'IIZZ'\n]",
            "1. XXXX\n2. ZZII\n3. IIZZ",
            "SparsePauliOp(['XXXX', 'ZZII', 'IIZZ'],\n              coeffs=[1.+0.j, 1.+0.j, 1.+0.j])",
            "[Pauli('XXXX'), Pauli('ZZII'), Pauli('-IIZZ')]",
            "S_1 = +XXXX; S_2 = -ZZII; S_3 = IIZZ",
        ],
    );
    let signed = projcanon_formats::read_str("X checks\n-XX\n\nZ checks\n['+ZZ', '-iZZ']", none());
    assert_eq!(signed.unwrap()[0].phases(), Some(&[2, 0, 3][..]));
    let apart = ["ZZII\nIIZZ\n\nXXXX", "0000|1100\n0000|0011\n\n1111|0000"];
    refuses(
        none(),
        Ambiguous,
        &apart.map(|text| (text, "--split never")),
    );
    reads_as(none().split(Split::Never), &code, &apart);
    reads_as(
        none().split(Split::BlankLines),
        &[paulis("ZZII IIZZ"), paulis("XXXX")],
        &apart,
    );
    let logical = "XXXX\nZZII\nX_L = XXII";
    refuses(
        none(),
        Ambiguous,
        &[
            (logical, "--kind additive"),
            ("Logical operators:\nXX\nZI", "--kind"),
            ("X0X1 Z0Z1", "commas"),
        ],
    );
    reads_as(
        none().kind(Kind::Additive),
        &[paulis("XXXX ZZII XXII")],
        &[logical],
    );
    refuses(
        none(),
        Syntax,
        &[("[['XX', 'ZZ'], ['XZ', 'ZX']]", "several lists")],
    );
}

#[test]
fn a_bad_record_leaves_its_neighbours() {
    let market = "%%MatrixMarket matrix coordinate pattern general\n1 2 1\n1 1\n";
    let alist = "3 2\n2 2\n1 2 1\n2 2\n1 0\n1 2\n2 0\n1 2\n2 3\n";
    let json = "{\"kind\":\"linear\",\"q\":2,\"generator\":[[1,1]]}\n";
    for (good, bad) in [
        ("101\n011\n\n", "\0\0\0\n\n"),
        ("1 0 1\n0 1 1\n\n", "1 oops 1\n\n"),
        ("[1 0 1]\n[0 1 1]\n\n", "[1 0 1\n\n"),
        ("[[1,0],[0,1]]\n", "[[1,0],\n"),
        (
            "G := Matrix(GF(2), 1, 2, [1,1]);\n",
            "H := Matrix(GF(2), 1, 2, [1,\n",
        ),
        ("G = np.array([[1,1]])\n", "H = np.array([[1,1]]\n"),
        (
            "\\begin{matrix}\n1 & 1\n\\end{matrix}\n",
            "\\begin{matrix}\n1 & 0\n",
        ),
        ("XX\nZZ\n\n", "X\0\nZZ\n\n"),
        ("Dhc\n", "D\0c\n"),
        ("Dhc\n", "Dhc again\n"),
        ("? 1 2 2\n11\n", "1 2 2 name\n11\n"),
        (market, "%%MatrixMarket matrx\n1 2 1\n1 1\n"),
        (alist, &alist.replace("2 0", "3 0")),
        (json, "\0\0\0"),
        (json, "{\"kind\":\"lin\0\0\n"),
    ] {
        let found: Vec<_> = read(format!("{good}{bad}{good}"), none())
            .into_iter()
            .map(Result::ok)
            .collect();
        let good = read(good, none()).remove(0).ok();
        assert!(
            good.is_some() && found == [good.clone(), None, good],
            "{bad:?} gave {found:?}"
        );
    }
}
