//! Local groups, dualities, matrix codes and lookup tables.

use projcanon::{Canonize, Field, Function, Gate, LocalGroup, Object, Relation};
use projcanon_formats::{ErrorKind, Format, Kind, Options, OutputFormat, Record, Split, write};

use crate::{additive, linear, none, q, read, reads_as, refuses};

const OBJECTS: [&str; 10] = [
    r#"{"kind":"linear","q":13,"n":2,"local":[3],"global":[4],"generator":[[1,2]]}"#,
    r#"{"kind":"additive","q":2,"s":2,"n":1,"local":[],"global":[[[0,1],[1,0]]],"generator":[[1,1]]}"#,
    r#"{"kind":"additive","q":9,"s":2,"n":1,"local":"symplectic","group":"linear","generator":[[1,5]]}"#,
    r#"{"kind":"subspaces","q":2,"k":2,"duality":true,"multisets":[[[[1,0]]]]}"#,
    r#"{"kind":"matrices","q":4,"shape":[2,2],"transpose":true,"basis":[[[1,0],[2,3]]]}"#,
    r#"{"kind":"matrices","q":3,"shape":[2,1],"basis":[[[1],[0]],[[0],[1]]]}"#,
    r#"{"kind":"matrices","q":2,"shape":[2,3],"basis":[]}"#,
    r#"{"kind":"function","q":3,"n":1,"m":2,"relation":"ea","table":[8,0,4]}"#,
    r#"{"kind":"function","q":2,"n":2,"m":1,"relation":"linear","table":[0,1,1,1]}"#,
    r#"{"kind":"function","q":2,"n":1,"m":1,"relation":"ccz","graph":[0,2]}"#,
];

fn only(text: &str, options: Options) -> Object {
    let [object] = read(text, options).try_into().unwrap();
    object.unwrap()
}

#[test]
fn every_kind_comes_back_from_every_format_and_from_its_key() {
    for text in OBJECTS {
        let object = only(text, none());
        for name in OutputFormat::NAMES {
            let mut out = Vec::new();
            write::record(&mut out, &Record::from(&object), name.parse().unwrap(), 1);
            let written = String::from_utf8(out).unwrap();
            assert!(*name != "json" || written.trim() == text, "{written}");
            reads_as(none(), std::slice::from_ref(&object), &[&written]);
        }
        let key = object.key().unwrap();
        reads_as(none(), &[key.decode()], &[&key.to_string()]);
    }
}

#[test]
fn options_name_groups_as_json_does() {
    let under = |code: Object, group| [code.with_local_group(group).unwrap()];
    let (f2, f5) = (Field::binary(), Field::new(5).unwrap());
    for local in ["signs", "4", "[4, 1]"] {
        reads_as(
            q(5).local(local),
            &under(linear(5, "1 2"), LocalGroup::signs(&f5)),
            &["1 2"],
        );
    }
    for local in ["C_XYZ", "c_zyx,I", "[[[0,1],[1,1]]]"] {
        reads_as(
            none().local(local),
            &under(
                additive(2, 2, "1 0"),
                LocalGroup::from_gates(&[Gate::CycleXyz]),
            ),
            &["X"],
        );
    }
    for (field, text) in [(&f2, "1 0"), (&f5, "1 0")] {
        let options = q(field.order()).s(2).local("none").global("H");
        reads_as(
            options,
            &under(
                additive(field.order(), 2, text),
                LocalGroup::zx_dualities(field),
            ),
            &[text],
        );
    }
    reads_as(
        none().fixed_coordinates(true),
        &[only(
            r#"{"kind":"linear","q":2,"colors":[0,1],"generator":[[1,1]]}"#,
            none(),
        )],
        &["1 1"],
    );
    reads_as(
        q(4).shape([2, 2]).transposition(true),
        &[only(OBJECTS[4], none())],
        &["1 0\n2 3", "1 0 2 3"],
    );
    reads_as(
        none().kind(Kind::Subspaces).duality(true),
        &[only(OBJECTS[3], none())],
        &["1 0", OBJECTS[3]],
    );
}

#[test]
fn qudit_stabilizers_are_symplectic_unless_the_general_group_is_asked_for() {
    let (code, options) = (additive(3, 2, "1 2"), q(3).format(Format::Xz));
    reads_as(options.clone(), &[crate::qudits(3, "1 2")], &["1 2"]);
    reads_as(
        q(3).kind(Kind::Additive),
        &[crate::qudits(3, "1 2")],
        &["1|2"],
    );
    reads_as(options.local("general"), &[code], &["1 2"]);
}

#[test]
fn bad_groups_and_shapes_are_refused() {
    let with = |index: usize, from, to| OBJECTS[index].replace(from, to);
    refuses(
        none(),
        ErrorKind::Invalid,
        &[
            (&with(0, "[3]", "[0]"), "not an invertible"),
            (&with(0, "[3]", "[13]"), "not an element of GF(13)"),
            (&with(0, "\"local\":[3],", ""), "need a local group"),
            (&with(0, "[3]", "\"unitary\""), "square order"),
            (&with(0, "[3]", "\"symplectic\""), "size"),
            (&with(1, "[]", "[[[1,0],[1,1]]]"), "does not normalize"),
            (
                &with(1, "\"n\":1", "\"group\":\"permutation\""),
                "permutation group has none",
            ),
            (
                &with(2, "\"symplectic\",\"group\":\"linear\"", "[[[1,3],[0,1]]]"),
                "field automorphism",
            ),
            (&with(3, "true", "1"), "true or false"),
            (&with(3, "duality", "transpose"), "has no field `transpose`"),
            (&with(4, "[2,2]", "[1,4]"), "is 2x2, but the shape is 1x4"),
            (
                &with(6, "\"basis\"", "\"transpose\":true,\"basis\""),
                "square",
            ),
            (
                &with(7, "8,0,4", "8,0"),
                "2 entries, but n = 1 calls for 3^1 = 3",
            ),
            (&with(7, "8,0,4", "9,0,4"), "value 9"),
            (&with(9, "ccz", "ea"), "two values"),
        ],
    );
    refuses(
        none().local("H"),
        ErrorKind::Invalid,
        &[
            (OBJECTS[1], "leave out --local"),
            (OBJECTS[3], "--local does not apply"),
        ],
    );
    refuses(
        none().relation(Relation::Ccz),
        ErrorKind::Invalid,
        &[(OBJECTS[7], "--relation says ccz")],
    );
}

const PRESENT: [u64; 16] = [12, 5, 6, 11, 9, 0, 10, 13, 3, 14, 15, 8, 4, 7, 1, 2];

fn sbox(table: &[u64], m: usize) -> Object {
    let n = table.len().ilog2() as usize;
    Function::from_table(&Field::binary(), n, m, table, Relation::Affine)
        .unwrap()
        .into()
}

#[test]
fn tables_are_read_as_people_paste_them() {
    let affine = || none().relation(Relation::Affine);
    let decimal = PRESENT.map(|y| y.to_string()).join(", ");
    let hex = PRESENT.map(|y| format!("{y:#x}")).join(", ");
    reads_as(
        affine(),
        &[sbox(&PRESENT, 4)],
        &[
            &decimal,
            &decimal.replace(", ", "\n"),
            &format!("S = [{decimal}]  # PRESENT"),
            &format!("S = SBox([{decimal}])"),
            &format!("s = np.array([{decimal}], dtype=np.uint8)"),
            &format!("array([{decimal}], dtype=uint8)"),
            &format!(
                "#include <stdint.h>\n/* 4 bits,\n 1 box */\nstatic const uint8_t S[16] =\n{{\n  {hex}, // 16 values\n}};\n"
            ),
            &format!("const S: [u8; 16] = [{}];", hex.replace(',', "u8,")),
            &format!("int[] s = new int[]{{{hex}}};"),
            "The PRESENT S-box\nC 5 6 B 9 0 A D 3 E F 8 4 7 1 2",
            "S(x): c & 5 & 6 & b & 9 & 0 & a & d & 3 & e & f & 8 & 4 & 7 & 1 & 2 \\\\",
            "0c 05 06 0b\n09 00 0a 0d\n03 0e 0f 08\n04 07 01 02",
            "u8 S[2][8] = {{12,5,6,11,9,0,10,13},\n{3,14,15,8,4,7,1,2}};",
            "C56B90AD3EF84712",
        ],
    );
    let pair = [sbox(&[0, 1, 3, 2], 2), sbox(&[3, 1, 0, 2], 2)];
    reads_as(
        affine(),
        &pair,
        &[
            "[0,1,3,2]\n[3,1,0,2]",
            "a = [0,1,3,2]\nb = [3,1,0,2]",
            "0 1 3 2\n\n3 1 0 2",
        ],
    );
    reads_as(
        affine().split(Split::Items),
        &pair,
        &["0 1 3 2\n3 1 0 2", "[[0,1,3,2],[3,1,0,2]]"],
    );
    reads_as(
        affine(),
        &[sbox(&[0, 0, 0, 1, 0, 1, 1, 1], 1)],
        &["00010111", "0 0 0 1 0 1 1 1"],
    );
    reads_as(
        affine().outputs(8),
        &[sbox(&[0x63, 0x7c, 0x77, 0x7b], 8)],
        &["637c777b", "63 7c 77 7b"],
    );

    refuses(
        affine(),
        ErrorKind::Invalid,
        &[("[0, 1, 2]", "3 values, which is no power of 2")],
    );
    refuses(
        affine(),
        ErrorKind::Syntax,
        &[
            ("[0, 1, x, 2]", "f:1:8"),
            ("[0, 1, -1, 2]", "not a value"),
            ("S = [0, 1", "not closed"),
            ("0\n1\n\0\n0\n1", "not a value"),
            ("00: 0 1", "not a value"),
        ],
    );
    refuses(
        affine(),
        ErrorKind::Ambiguous,
        &[
            ("0 1 3 2\n3 1 0 2", "--split items"),
            ("0 1 2 9", "--outputs"),
            ("00 01 10 11", "any base"),
        ],
    );
    refuses(
        none().kind(Kind::Function),
        ErrorKind::Ambiguous,
        &[("0 1 3 2", "--relation")],
    );
}
