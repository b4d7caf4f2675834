//! What must hold of every answer.

use std::fmt;

use projcanon::{Canonical, Canonizer, Error, Limits, Object, Pruning, Stopped, random, reference};
use projcanon_partition::LabeledBranching;
use rand::rngs::StdRng;

/// Why a check did not succeed.
#[derive(Debug)]
pub enum Fault {
    /// A limit was hit, which is no wrong answer.
    Stopped(Stopped),
    /// An answer is wrong. The objects show it, together with the one under test.
    Wrong(String, Vec<Object>),
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        match error {
            Error::Stopped(stopped) => Fault::Stopped(stopped),
            other => Fault::Wrong(other.to_string(), Vec::new()),
        }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Fault::Stopped(stopped) => stopped.fmt(f),
            Fault::Wrong(claim, objects) => {
                f.write_str(claim)?;
                objects
                    .iter()
                    .try_for_each(|object| write!(f, "\n{}", json(object)))
            }
        }
    }
}

fn require(holds: bool, otherwise: &str, witness: &Object) -> Result<(), Fault> {
    match holds {
        true => Ok(()),
        false => Err(Fault::Wrong(otherwise.into(), vec![witness.clone()])),
    }
}

/// The maps verify, and a random image has the same form and the same order.
pub fn invariance(
    canonizer: &mut Canonizer,
    object: &Object,
    rng: &mut StdRng,
) -> Result<Canonical<Object>, Fault> {
    let image = random::image(object, rng);
    let (result, other) = (canonizer.canonize(object)?, canonizer.canonize(&image)?);
    require(
        result.verify(object),
        "a map does not verify; the form is",
        result.form(),
    )?;
    require(
        other.key() == result.key(),
        "this image has another key",
        &image,
    )?;
    require(
        other.form() == result.form(),
        "this image has another form",
        &image,
    )?;
    let same_order = other.group().order() == result.group().order();
    require(same_order, "this image has another order", &image)?;
    Ok(result)
}

/// A canonizer with another plan or invariant is consistent in itself, and finds the group of `expected`.
pub fn forced(
    canonizer: &mut Canonizer,
    object: &Object,
    expected: &Canonical<Object>,
    rng: &mut StdRng,
) -> Result<Canonical<Object>, Fault> {
    let result = invariance(canonizer, object, rng)?;
    require(
        result.group().order() == expected.group().order(),
        "another plan gives another order, and the form",
        result.form(),
    )?;
    consistency(canonizer, object, &result, rng)?;
    Ok(result)
}

/// The key alone, the other pruning strategy and the form itself all lead to the same result.
pub fn consistency(
    canonizer: &mut Canonizer,
    object: &Object,
    result: &Canonical<Object>,
    rng: &mut StdRng,
) -> Result<(), Fault> {
    let image = random::image(object, rng);
    require(
        canonizer.key(&image)? == *result.key(),
        "the key alone differs for",
        &image,
    )?;
    let decoded = result.key().decode();
    let expected = result.form().to_field(decoded.field())?;
    require(decoded == expected, "the key decodes to", &decoded)?;
    require(
        canonizer.key(&decoded)? == *result.key(),
        "this form is not its own form",
        &decoded,
    )?;

    let other = canonizer
        .options()
        .pruning(Pruning::Branching)
        .build()
        .canonize(&image)?;
    let agrees = (other.key(), other.group().order()) == (result.key(), result.group().order());
    require(
        agrees && other.verify(&image),
        "pruning by branchings differs for",
        &image,
    )
}

/// The generators generate a group of the stated order. Tells whether that was cheap to check.
pub fn generation(result: &Canonical<Object>) -> Result<bool, Fault> {
    let (group, field) = (result.group(), result.form().field());
    let vectors = match result.form() {
        Object::Linear(code) => code.length() as f64 * f64::from(field.order()),
        Object::Additive(code) => {
            code.length() as f64 * f64::from(field.order()).powi(code.block_size() as i32)
        }
        Object::Subspaces(sequence) => {
            f64::from(field.order()).powi(sequence.ambient_dimension() as i32)
        }
        _ => f64::INFINITY,
    };
    // A bound on the degree of the permutation group, or its order if that is smaller.
    let bits = group.order().bits() as f64;
    if vectors.min(bits.exp2() * 50.0) * bits * bits > 1e6 {
        return Ok(false);
    }
    let faithful = group.to_permutation_group()?;
    let generated = LabeledBranching::from_generators(faithful.degree(), faithful.generators());
    let order = generated.map_err(Error::from)?.order();
    let claim = format!(
        "the generators give {order}, not {}; the form is",
        group.order()
    );
    require(order == *group.order(), &claim, result.form())?;
    Ok(true)
}

/// The reference finds the same order. Tells whether that was cheap to check.
pub fn second_opinion(object: &Object, result: &Canonical<Object>) -> Result<bool, Fault> {
    let (dimension, members) = match object {
        Object::Linear(code) => (code.dimension(), code.length()),
        Object::Additive(code) => (code.dimension(), code.length()),
        Object::Subspaces(sequence) => (sequence.ambient_dimension(), sequence.member_count()),
        _ => return Ok(false),
    };
    let hyperplanes = f64::from(object.field().order()).powi(dimension as i32 - 1);
    if hyperplanes * (members + 4) as f64 > 5e3 {
        return Ok(false);
    }
    let order = match reference::group_order(object, &Limits::new().nodes(500).memory(1 << 20)) {
        Err(Error::TooLarge { .. } | Error::Stopped(_)) => return Ok(false),
        order => order?,
    };
    let found = result.group().order();
    let claim = format!("the reference finds {order}, not {found}; the form is");
    require(order == *found, &claim, result.form())?;
    Ok(true)
}

/// The object as the command line reads it.
pub fn json(object: &Object) -> String {
    let code = |rows: Vec<Vec<u16>>, length: usize, colors: Option<&[u64]>| {
        let colors = colors.map_or(String::new(), |colors| format!(r#", "colors": {colors:?}"#));
        format!(r#""n": {length}, "generator": {rows:?}{colors}"#)
    };
    let body = match object {
        Object::Linear(c) => code(c.generator().to_rows(), c.length(), c.colors()),
        Object::Additive(c) => {
            let rest = code(c.generator().to_rows(), c.length(), c.colors());
            format!(r#""s": {}, {rest}"#, c.block_size())
        }
        Object::Subspaces(sequence) => {
            let rows = |member| sequence.member(member).basis().to_rows();
            let multisets = sequence
                .multisets()
                .map(|members| members.map(rows).collect());
            let multisets: Vec<Vec<_>> = multisets.collect();
            format!(
                r#""k": {}, "multisets": {multisets:?}"#,
                sequence.ambient_dimension()
            )
        }
        other => return format!("{other:?}"),
    };
    let field = object.field();
    let modulus = match field.is_conway() {
        true => String::new(),
        false => format!(r#" "modulus": {:?},"#, field.modulus()),
    };
    let (kind, q, group) = (object.kind(), field.order(), object.equivalence());
    format!(r#"{{"kind": "{kind}", "q": {q},{modulus} "group": "{group}", {body}}}"#)
}
