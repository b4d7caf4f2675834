//! The functions that a script may call: those that name a field, and those that wrap a matrix.

use super::brackets::{outside, split};
use super::line::has_any;
use super::list::fold;
use super::names::{Meaning, identifier};
use super::script::{Script, Term, UNKNOWN, not_understood};
use super::value::{Body, Value, clash};
use crate::error::{Error, Result, quoted};
use crate::limits::{self, MAX_COLUMNS};
use crate::read::fields;
use crate::{Format, Integers};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Constructor {
    /// Of NumPy or galois, where integers number the elements. In all others they are residues.
    Array,
    Matrix,
    Vector,
    /// The rows span a code or a subspace.
    Span,
    /// The rows are parity checks.
    Kernel,
    /// The rows span a code over a subfield: the one named, or that of index two.
    Additive,
    Quantum,
}

pub(super) fn constructor(name: &str) -> Option<Constructor> {
    Some(match name.rsplit('.').next()? {
        "array" | "asarray" | "GF2" | "GF" => Constructor::Array,
        "matrix" if name.starts_with("np.") || name.starts_with("numpy.") => Constructor::Array,
        "matrix" | "Matrix" | "ImmutableMatrix" | "ChangeRing" | "change_ring" => {
            Constructor::Matrix
        }
        "vector" | "Vector" => Constructor::Vector,
        "LinearCode" | "GeneratorMatCode" | "VectorSpace" | "Subspace" | "RowSpace" | "span"
        | "subspace" | "sub" | "row_space" | "GeneratorMatrix" | "GeneratorMat"
        | "generator_matrix" | "EchelonForm" | "echelon_form" | "rref" => Constructor::Span,
        "CheckMatCode" | "from_parity_check_matrix" => Constructor::Kernel,
        "AdditiveCode" => Constructor::Additive,
        "QuantumCode" => Constructor::Quantum,
        _ => return None,
    })
}

const FIELDS: [&str; 5] = ["GF", "FiniteField", "GaloisField", "ext", "extension"];
const OTHERS: &str = "Integers Zmod IntegerModRing ZmodnZ gen PrimitiveElement PrimitiveRoot primitive_element \
    multiplicative_generator KSpace RSpace FullRowSpace MatrixSpace KMatrixSpace RMatrixSpace MatrixAlgebra";

/// The arguments of a call. Each that is no matrix comes with its keyword, if any, and its text.
#[derive(Default)]
struct Arguments<'s> {
    values: Vec<(Value, bool)>,
    others: Vec<(&'s str, &'s str, Meaning)>,
    /// The number of others before the first matrix.
    leading: usize,
}

impl<'s> Script<'s> {
    /// Evaluates `f(a, b)`, `a.f(b)` or `a.T`.
    pub fn call(&mut self, text: &'s str, depth: usize) -> Result<Term> {
        let mut level = 0;
        let open = text.bytes().rposition(|byte| {
            level += i32::from(byte == b')') - i32::from(byte == b'(');
            level == 0
        });
        let (callee, inner) = match open.filter(|_| text.ends_with(')')) {
            Some(open) => (text[..open].trim_end(), &text[open + 1..text.len() - 1]),
            None if text.ends_with(".T") => (text, ""),
            None => return UNKNOWN,
        };
        let is_method = |parts: &(&str, &str)| identifier(parts.1) == Some(parts.1);
        let (owner, name) = callee
            .rsplit_once('.')
            .filter(is_method)
            .unwrap_or(("", callee));
        let lower = name.to_lowercase();
        let has = |words| has_any(&lower.replace('_', ""), words);
        let is_dual = has("dual|kernel|nullspace|paritycheck")
            && !lower.starts_with("is")
            && !has("from|distance|weight|length");
        let is_transposed = name == "T" || lower.starts_with("transpose");
        let space = match name.ends_with(')') || self.names.get(callee).is_some() {
            true => self.meaning(callee, depth)?,
            false => Meaning::Unknown,
        };
        let options = &self.context.options;
        let made = match space {
            Meaning::Field(_) => Some(Constructor::Array),
            Meaning::Space(_, rows, _) => {
                Some(rows.map_or(Constructor::Vector, |_| Constructor::Matrix))
            }
            _ if is_dual && options.parity_check || is_transposed && options.transpose => {
                Some(Constructor::Vector)
            }
            _ if is_dual || is_transposed => None,
            _ => constructor(callee),
        };
        if made.is_none()
            && !FIELDS.contains(&name)
            && !OTHERS.split(' ').any(|known| known == name)
        {
            return UNKNOWN;
        }
        let mut arguments = Arguments::default();
        for (index, text) in std::iter::once(owner).chain(split(inner, b',')).enumerate() {
            let keyword = outside(text, b"=").map(|at| (text[..at].trim(), text[at + 1..].trim()));
            let (key, text) = keyword.unwrap_or(("", text.trim()));
            let is_skipped = text.starts_with(['"', '\''])
                || ["modulus", "irreducible_poly", "names"].contains(&key);
            let term = if is_skipped || text.is_empty() {
                UNKNOWN
            } else {
                self.evaluate(text, depth)
            };
            match term? {
                Term::Value(value) if key.is_empty() => arguments.values.push((value, true)),
                Term::Value(_) => return UNKNOWN,
                // The owner may be a module, and a string only names something.
                Term::Other(Meaning::Unknown)
                    if key.is_empty()
                        && (is_skipped
                            || text.is_empty()
                            || index == 0 && identifier(text) == Some(text)) => {}
                Term::Other(meaning) => arguments.others.push((key, text, meaning)),
            }
            arguments.leading += usize::from(
                arguments.values.is_empty() && arguments.leading < arguments.others.len(),
            );
            limits::at_most(
                arguments.others.len() as u64,
                limits::MAX_NESTING,
                "arguments",
            )?;
        }
        let ambient = || {
            self.names
                .ambient_field(None)
                .ok()
                .flatten()
                .map(Meaning::Field)
        };
        match (made, &arguments.others[..]) {
            (
                Some(Constructor::Span | Constructor::Vector),
                [(_, _, Meaning::Built), others @ ..],
            ) if arguments.values.is_empty()
                && others
                    .iter()
                    .all(|other| Some(&other.2) == ambient().as_ref()) =>
            {
                Ok(Term::Other(Meaning::Built))
            }
            (Some(made), _) if !arguments.values.is_empty() => {
                self.wrap(made, name, &space, arguments).map(Term::Value)
            }
            _ if arguments.values.is_empty() => {
                self.apply(name, &arguments.others).map(Term::Other)
            }
            _ => UNKNOWN,
        }
    }

    /// What a function gives whose arguments are no matrices.
    fn apply(&mut self, name: &str, arguments: &[(&str, &str, Meaning)]) -> Result<Meaning> {
        use Meaning::{Field, Integer, Polynomial, Space};
        let unclear = || {
            let message = format_args!(
                "this definition of a field with {} is not understood",
                quoted(name)
            );
            Error::invalid(message).with_help("write GF(q), and pass --modulus")
        };
        let (mut modulus, mut meanings) = (None, Vec::new());
        for (key, text, meaning) in arguments {
            match (*key, self.names.get(text)) {
                ("", _) => meanings.push(meaning),
                ("modulus" | "irreducible_poly", Some(Polynomial(known))) => {
                    modulus = Some(known.clone())
                }
                ("modulus", None) if text.contains("conway") => {}
                ("modulus" | "irreducible_poly", _) => {
                    let known = modulus.insert(fields::polynomial(text).map_err(|_| unclear())?);
                    if *key != "modulus" && text.starts_with('[') {
                        known.reverse();
                    }
                }
                (
                    "name" | "names" | "repr" | "impl" | "compile" | "proof" | "verify" | "sparse",
                    _,
                ) => {}
                _ if FIELDS.contains(&name) => return Err(unclear()),
                _ => return Ok(Meaning::Unknown),
            }
        }
        let is_prime = |field: &projcanon::Field| field.degree() == 1;
        let mut field = |p: u64, r: u64, modulus: Option<&[i64]>| {
            self.context
                .fields
                .named(p.saturating_pow(r.min(64) as u32), modulus)
        };
        Ok(match (name, &meanings[..]) {
            ("GF" | "FiniteField" | "GaloisField", [Integer(q)]) => {
                Field(field(*q, 1, modulus.as_deref())?)
            }
            ("GF" | "FiniteField" | "GaloisField", [Integer(p), Integer(r)]) => {
                Field(field(*p, *r, modulus.as_deref())?)
            }
            ("ext" | "extension", [Field(base), Integer(r)]) if is_prime(base) => {
                Field(field(base.order().into(), *r, None)?)
            }
            ("ext" | "extension" | "GF", [Field(base), Polynomial(f)]) if is_prime(base) => {
                Field(field(base.order().into(), f.len() as u64 - 1, Some(f))?)
            }
            _ if FIELDS.contains(&name) => return Err(unclear()),
            ("Integers" | "Zmod" | "IntegerModRing" | "ZmodnZ", [Integer(p)]) => {
                let ring = || Error::invalid(format_args!("the integers modulo {p} are no field"));
                Field(
                    Some(field(*p, 1, None)?)
                        .filter(is_prime)
                        .ok_or_else(ring)?,
                )
            }
            ("gen", [Field(field)]) => Meaning::Generator(field.clone()),
            (_, [Field(field)])
                if field.is_conway()
                    && (name.contains("rimitive") || name.ends_with("generator")) =>
            {
                match is_prime(field) {
                    true => Meaning::Element(field.clone(), field.primitive()),
                    false => Meaning::Generator(field.clone()),
                }
            }
            ("VectorSpace" | "KSpace" | "RSpace" | "FullRowSpace", [Field(field), Integer(n)]) => {
                Space(field.clone(), None, *n)
            }
            ("MatrixSpace" | "MatrixAlgebra", [Field(field), Integer(n)]) => {
                Space(field.clone(), Some(*n), *n)
            }
            (_, [Field(field), Integer(k), Integer(n)]) if name.ends_with("MatrixSpace") => {
                Space(field.clone(), Some(*k), *n)
            }
            _ => Meaning::Unknown,
        })
    }

    /// Notes what a constructor and its other arguments say about a matrix.
    fn wrap(
        &mut self,
        made: Constructor,
        name: &str,
        space: &Meaning,
        arguments: Arguments,
    ) -> Result<Value> {
        let Arguments {
            mut values,
            others,
            leading,
        } = arguments;
        let at = values[0].0.at;
        let mut value = match values.len() {
            1 => values.swap_remove(0).0,
            _ if name == "sub" || name.ends_with("Code") => fold(values, false, at, self.text)?,
            _ => return Err(not_understood(name)),
        };
        let integers = if made == Constructor::Array {
            Integers::Polynomial
        } else {
            Integers::Residue
        };
        describe(&mut value, space, integers)?;
        let (mut sizes, mut subfield) = (Vec::new(), None);
        for (index, (key, text, meaning)) in others.into_iter().enumerate() {
            match (key, meaning) {
                ("order", Meaning::Integer(q)) => describe(
                    &mut value,
                    &Meaning::Field(self.context.fields.named(q, None)?),
                    integers,
                )?,
                ("", Meaning::Integer(size)) => sizes.push((size, index < leading)),
                ("", Meaning::Field(field))
                    if made == Constructor::Additive && value.facts.field.is_some() =>
                {
                    subfield = Some(field.order())
                }
                (_, meaning @ (Meaning::Field(_) | Meaning::Space(..))) => {
                    describe(&mut value, &meaning, integers)?
                }
                ("dtype" | "sparse" | "immutable" | "d", _) => {}
                ("", _) if ["ZZ", "Integers()", "Integers"].contains(&text) => {}
                _ => return Err(self.text.blame(text, not_understood(text))),
            }
        }
        let (rows, columns) = match sizes[..] {
            [] => (None, None),
            [(rows, _), (columns, _)] => (Some(rows), Some(columns)),
            [(rows, true)] if made == Constructor::Matrix && self.is_sage(name)? => {
                (Some(rows), None)
            }
            [(columns, _)] => (None, Some(columns)),
            _ => return Err(not_understood(name)),
        };
        reshape(
            &mut value,
            rows,
            columns,
            made == Constructor::Matrix && !sizes.is_empty(),
        )?;
        if matches!(made, Constructor::Array | Constructor::Vector) {
            return Ok(value);
        } else if let Body::Row(row) = &value.body {
            value.body = Body::Matrix(vec![row.clone()]);
        }
        // The span of a span over a subfield is not that of the rows, nor is the kernel of a kernel.
        let facts = &mut value.facts;
        let is_derived = matches!(made, Constructor::Additive | Constructor::Quantum);
        let is_twice = made != Constructor::Span
            && facts.is_span
            && !(made == Constructor::Quantum && facts.subfield.is_some());
        let field = facts.field.as_ref();
        if matches!(value.body, Body::List(_))
            || is_twice
            || is_derived && field.is_none()
            || name == "LinearCode" && facts.subfield.is_some()
        {
            return Err(not_understood(name));
        }
        facts.subfield = match made {
            Constructor::Additive => subfield.or(field.map(projcanon::Field::characteristic)),
            Constructor::Quantum => field.map(|field| field.order().isqrt()),
            _ => facts.subfield,
        };
        facts.parity_check |= made == Constructor::Kernel;
        facts.is_span |= made != Constructor::Matrix;
        Ok(value)
    }

    /// `Matrix(F, 3, [...])` has three rows in Sage, and three columns in Magma.
    fn is_sage(&self, constructor: &str) -> Result<bool> {
        match (self.context.options.format, self.is_sage) {
            _ if constructor == "matrix" => Ok(true),
            (Some(format @ (Format::Sage | Format::Magma)), _) => Ok(format == Format::Sage),
            (_, Some(is_sage)) => Ok(is_sage),
            (_, None) => Err(Error::ambiguous(
                "the one size in `Matrix` counts rows in Sage, and columns in Magma",
                "pass --format sage or --format magma",
            )),
        }
    }
}

/// Notes that a value lies in a field or a space.
pub(super) fn describe(value: &mut Value, meaning: &Meaning, integers: Integers) -> Result<()> {
    let (Meaning::Field(field) | Meaning::Space(field, ..)) = meaning else {
        return Ok(());
    };
    if let Meaning::Space(_, rows, columns) = *meaning {
        reshape(value, rows, Some(columns), rows.is_some())?;
    }
    let facts = &mut value.facts;
    let is_other = |old: &projcanon::Field| {
        old != field && (old.degree() > 1 || old.characteristic() != field.characteristic())
    };
    if let Some(old) = facts.field.replace(field.clone()).filter(is_other) {
        return Err(Error::invalid(format_args!(
            "this matrix is over both {old} and {field}"
        )));
    }
    facts.integers = facts.integers.or(Some(integers));
    Ok(())
}

fn reshape(
    value: &mut Value,
    rows: Option<u64>,
    columns: Option<u64>,
    is_matrix: bool,
) -> Result<()> {
    let size = |size: Option<u64>| size.map(|n| limits::at_most(n, MAX_COLUMNS, "rows or columns"));
    let (rows, columns) = (size(rows).transpose()?, size(columns).transpose()?);
    if let (Body::Row(row), true) = (&value.body, is_matrix) {
        (value.body, value.facts.flat) = (Body::Matrix(vec![row.clone()]), true);
    }
    let facts = &mut value.facts;
    if clash(&facts.rows, &rows) || clash(&facts.columns, &columns) {
        return Err(Error::invalid("this matrix is given two different sizes"));
    }
    (facts.rows, facts.columns) = (facts.rows.or(rows), facts.columns.or(columns));
    Ok(())
}
