//! The fields `local` and `global` of a code.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Element, Error, Field, LocalGroup, Matrix};

/// A group's name or generators. Compact formats, which cannot tell them by their looks, have tags.
pub(super) struct Generators(Tagged);

#[derive(Serialize, Deserialize)]
enum Tagged {
    Name(String),
    Scalars(Vec<Element>),
    Blocks(Vec<Vec<Vec<Element>>>),
}

#[derive(Serialize, Deserialize)]
#[serde(
    untagged,
    remote = "Tagged",
    expecting = "expected a name, or a list of scalars or matrices"
)]
enum Untagged {
    Name(String),
    Scalars(Vec<Element>),
    Blocks(Vec<Vec<Vec<Element>>>),
}

impl Serialize for Generators {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match serializer.is_human_readable() {
            true => Untagged::serialize(&self.0, serializer),
            false => self.0.serialize(serializer),
        }
    }
}

impl<'de> Deserialize<'de> for Generators {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        match input.is_human_readable() {
            true => Untagged::deserialize(input).map(Generators),
            false => Tagged::deserialize(input).map(Generators),
        }
    }
}

/// `local`, and `global` if there is anything to say.
pub(super) fn write(group: &LocalGroup, is_linear: bool) -> (Generators, Option<Generators>) {
    let list = |all: &[Matrix]| match is_linear {
        true => Tagged::Scalars(all.iter().map(|scalar| scalar.get(0, 0)).collect()),
        false => Tagged::Blocks(all.iter().map(Matrix::to_rows).collect()),
    };
    let local = match group.is_symplectic() {
        true => Tagged::Name("symplectic".into()),
        false => list(&group.generators()),
    };
    let global = group.global_generators();
    (
        Generators(local),
        (!global.is_empty()).then(|| Generators(list(&global))),
    )
}

pub(super) fn read(
    field: &Field,
    s: usize,
    local: Generators,
    global: Option<Generators>,
) -> Result<LocalGroup, Error> {
    let matrices = |list: Generators| -> Result<Vec<Matrix>, Error> {
        let blocks = match list.0 {
            Tagged::Blocks(blocks) => blocks,
            Tagged::Scalars(scalars) => scalars.into_iter().map(|x| vec![vec![x]]).collect(),
            Tagged::Name(name) => {
                let reason = format!("{name:?} is not a list of generators");
                return Err(Error::Parameter {
                    name: "global",
                    reason,
                });
            }
        };
        blocks
            .iter()
            .map(|rows| Ok(Matrix::from_rows(field, rows)?))
            .collect()
    };
    let group = match &local.0 {
        Tagged::Name(name) => LocalGroup::named(field, name)?,
        _ => LocalGroup::new(field, s, &matrices(local)?)?,
    };
    group.with_global(&global.map_or(Ok(Vec::new()), matrices)?)
}
