//! Objects and their acting groups, in words and rows.

use projcanon::{Equivalence, Field, LocalGroup, Matrix, Object, Relation, SubspaceSequence};

use super::{MOST_ENTRIES, OMITTED, inline, plural, spaced};

pub(super) fn parameters(object: &Object) -> String {
    let colored = |colors: Option<&[u64]>| if colors.is_some() { " with colors" } else { "" };
    match object {
        Object::Linear(code) => {
            let (n, k) = (code.length(), code.dimension());
            format!("linear [{n}, {k}] code{}", colored(code.colors()))
        }
        Object::Additive(code) => format!(
            "additive code{} of length {} and dimension {}, with {} in a coordinate",
            colored(code.colors()),
            code.length(),
            code.dimension(),
            plural(code.block_size(), "column"),
        ),
        Object::Subspaces(sequence) => members(sequence),
        Object::UpToDuality(object) => members(object.sequence()),
        Object::Matrices(code) => {
            let ([m, n], k) = (code.shape(), code.dimension());
            format!("space of {m} x {n} matrices of dimension {k}")
        }
        Object::Function(function) => format!(
            "function from {} to {}",
            plural(function.inputs(), "digit"),
            function.outputs()
        ),
        _ => object.kind().to_owned(),
    }
}

fn members(sequence: &SubspaceSequence) -> String {
    format!(
        "{} of a {}-space, in {}",
        plural(sequence.member_count(), "subspace"),
        sequence.ambient_dimension(),
        plural(sequence.multiset_count(), "multiset"),
    )
}

pub(super) fn field(field: &Field) -> String {
    let (q, p) = (field.order(), field.characteristic());
    if q == p {
        return format!("GF({q})");
    }
    let terms = field
        .modulus()
        .iter()
        .enumerate()
        .rev()
        .filter(|term| *term.1 != 0);
    let terms = terms.map(|(power, &c)| {
        let c = if c == 1 && power > 0 {
            String::new()
        } else {
            c.to_string()
        };
        match power {
            0 => c,
            1 => format!("{c}x"),
            _ => format!("{c}x^{power}"),
        }
    });
    let modulus = terms.collect::<Vec<_>>().join(" + ");
    let name = if field.is_conway() {
        "the Conway polynomial "
    } else {
        ""
    };
    format!(
        "GF({q}) modulo {name}{modulus}; {p} is x, {} is x + 1",
        p + 1
    )
}

pub(super) fn acting_group(object: &Object) -> String {
    let (equivalence, q) = (object.equivalence(), object.field().order());
    let maps = match object {
        Object::Subspaces(sequence) => format!("GL({}, {q})", sequence.ambient_dimension()),
        Object::UpToDuality(object) => format!(
            "GL({}, {q}), dualities",
            object.sequence().ambient_dimension()
        ),
        Object::Matrices(code) => {
            let ([m, n], turns) = (code.shape(), code.allows_transposition());
            format!(
                "GL({m}, {q}) x GL({n}, {q}){}",
                if turns { ", transposition" } else { "" }
            )
        }
        Object::Function(function) => return relation(function.relation()),
        _ if let Some(group) = object.local_group() => local_group(group),
        Object::Additive(code) if equivalence != Equivalence::Permutation => {
            format!(
                "permutations, GL({}, {q}) on each coordinate",
                code.block_size()
            )
        }
        _ if equivalence == Equivalence::Permutation || q == 2 => "permutations".to_owned(),
        _ => "permutations, scalars".to_owned(),
    };
    let conjugates = equivalence == Equivalence::Semilinear && object.field().degree() > 1;
    format!(
        "{equivalence} ({maps}{})",
        if conjugates {
            ", field automorphisms"
        } else {
            ""
        }
    )
}

fn relation(relation: Relation) -> String {
    let maps = match relation {
        Relation::Ccz => "affine maps of the graph",
        Relation::Ea => "affine maps of the inputs and of the outputs, adding an affine function",
        Relation::Affine => "affine maps of the inputs and of the outputs",
        _ => "linear maps of the inputs and of the outputs",
    };
    format!("{relation} ({maps})")
}

fn local_group(group: &LocalGroup) -> String {
    let name = |block: &Matrix| match super::maps::gate(block) {
        Some(gate) => gate.to_string(),
        None if block.rows() == 1 => block.get(0, 0).to_string(),
        None => inline(block),
    };
    let mut text = String::from("permutations");
    for (generators, place) in [
        (group.generators(), "each coordinate"),
        (group.global_generators(), "all at once"),
    ] {
        if group.is_symplectic() && place.starts_with("each") {
            text += &format!(", SL(2, {}) on {place}", group.field().order());
        } else if !generators.is_empty() {
            text += &format!(", <{}> on {place}", spaced(generators.iter().map(name)));
        }
    }
    text
}

/// Aligned rows, with a wider gap after each block of more than one column.
fn rows(matrix: &Matrix, block: usize) -> Vec<String> {
    let width = (matrix.field().order() - 1).to_string().len();
    let line = |row: &Vec<_>| {
        let blocks = row
            .chunks(block)
            .map(|block| spaced(block.iter().map(|x| format!("{x:width$}"))));
        blocks
            .collect::<Vec<_>>()
            .join(if block > 1 { "  " } else { " " })
    };
    matrix.to_rows().iter().map(line).collect()
}

pub(super) fn form(object: &Object) -> Vec<String> {
    let (matrix, block, colors) = match object {
        Object::Linear(code) => (code.generator(), 1, code.colors()),
        Object::Additive(code) => (code.generator(), code.block_size(), code.colors()),
        Object::Subspaces(sequence) => return multisets(sequence),
        Object::UpToDuality(object) => return multisets(object.sequence()),
        Object::Matrices(code)
            if (1..=MOST_ENTRIES).contains(&(code.dimension() * code.generator().columns())) =>
        {
            return code.basis().iter().map(inline).collect();
        }
        Object::Matrices(code) => (code.generator(), 1, None),
        Object::Function(function) => {
            let (label, numbers) = function
                .table()
                .map_or_else(|| ("graph", function.graph()), |table| ("table", table));
            if numbers.len() > MOST_ENTRIES {
                return vec![OMITTED.to_owned()];
            }
            return std::iter::once(label.to_owned())
                .chain(numbers.chunks(16).map(spaced))
                .collect();
        }
        _ => return Vec::new(),
    };
    let mut lines = words(matrix, block);
    lines.extend(colors.map(|colors| format!("colors {}", spaced(colors))));
    lines
}

/// Pauli strings on qubits, and else rows.
pub(super) fn words(matrix: &Matrix, block: usize) -> Vec<String> {
    match matrix.rows() * matrix.columns() {
        0 => vec!["no rows".to_owned()],
        1..=MOST_ENTRIES if (matrix.field().order(), block) == (2, 2) => {
            let letter = |pair: &[u16]| ['I', 'X', 'Z', 'Y'][usize::from(pair[0] + 2 * pair[1])];
            let pauli = |row: &Vec<_>| row.chunks(2).map(letter).collect();
            matrix.to_rows().iter().map(pauli).collect()
        }
        1..=MOST_ENTRIES => rows(matrix, block),
        _ => vec![OMITTED.to_owned()],
    }
}

fn multisets(sequence: &SubspaceSequence) -> Vec<String> {
    let k = sequence.ambient_dimension();
    let entries = sequence.members().map(|member| 1 + member.dimension() * k);
    if entries.sum::<usize>() + sequence.multiset_count() > MOST_ENTRIES {
        return vec![OMITTED.to_owned()];
    }
    let mut lines = Vec::new();
    for (index, multiset) in sequence.multisets().enumerate() {
        lines.push(format!(
            "multiset {index}: {}",
            plural(multiset.len(), "member")
        ));
        lines.extend(multiset.map(|i| format!("  {}", inline(sequence.member(i).basis()))));
    }
    lines
}
