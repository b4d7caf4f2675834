//! The finished objects. Each is checked against its titles, once it is known to be whole: a code
//! with X checks alone may have its Z checks further down.

use std::collections::VecDeque;

use projcanon::{Field, Matrix};

use super::title::Declared;
use crate::error::{Error, Place, Result};
use crate::record::Shape;
use crate::{Options, Record, Split};

#[derive(Default)]
pub(super) struct Output {
    pub ready: VecDeque<Result<Record>>,
    /// Stabilizers that may be half of a code, with their letter.
    half: Option<(Record, Option<Box<Declared>>, char)>,
    /// The field of the last code.
    pub field: Option<Field>,
}

impl Output {
    pub fn push(&mut self, record: Result<Record>, options: &Options) {
        self.release(options);
        self.ready.push_back(record);
    }

    #[inline]
    pub fn push_code(
        &mut self,
        record: Record,
        declared: Option<Box<Declared>>,
        is_stabilizer: bool,
        options: &Options,
    ) {
        let place = Place::line_start(record.line.unwrap_or(1));
        let titled = declared.as_ref().and_then(|declared| declared.half);
        let letter = is_stabilizer
            .then(|| letter(&record.rows).or(titled))
            .flatten();
        let is_other = |half: &mut (Record, _, char)| letter.is_some_and(|letter| letter != half.2);
        match (self.half.take_if(is_other), letter) {
            (Some((mut first, above, _)), _)
                if titled.is_some()
                    || options.split == Some(Split::Never)
                        && first.rows.columns() == record.rows.columns() =>
            {
                let fault = |_| {
                    Error::invalid("the X and Z checks differ in length")
                        .with_help("pass --qubits")
                        .at(place)
                };
                let joined = first.rows.append_rows(&record.rows).map_err(fault);
                first.phases = first
                    .phases
                    .zip(record.phases)
                    .map(|(x, z)| [x, z].concat());
                self.finish(joined.map(|()| first), above, options);
            }
            (Some((first, ..)), _)
                if options.split.is_none() && commute(&first.rows, &record.rows) =>
            {
                let message =
                    "these could be the other checks of the code above, or a code of their own";
                let help = "pass --split never if they are one code, and --split blank-lines if they are two";
                self.ready
                    .push_back(Err(Error::ambiguous(message, help).at(place)));
            }
            (first, letter) => {
                self.half = self.half.take().or(first);
                self.release(options);
                match letter {
                    Some(letter) => self.half = Some((record, declared, letter)),
                    None => self.finish(Ok(record), declared, options),
                }
            }
        }
    }

    /// Takes the stabilizers that wait for a whole code.
    pub fn release(&mut self, options: &Options) {
        if let Some((record, declared, _)) = self.half.take() {
            self.finish(Ok(record), declared, options);
        }
    }

    #[inline]
    fn finish(
        &mut self,
        record: Result<Record>,
        declared: Option<Box<Declared>>,
        options: &Options,
    ) {
        self.ready.push_back(record.and_then(|record| {
            if let (Some(declared), Shape::Code { block, .. }) = (declared, &record.shape) {
                declared.check(&record.rows, *block, options)?;
            }
            Ok(record)
        }));
    }
}

/// The one letter that stabilizers have beside I, if that is X or Z.
fn letter(rows: &Matrix) -> Option<char> {
    let has = |part: usize| {
        (0..rows.rows()).any(|i| {
            (part..rows.columns())
                .step_by(2)
                .any(|j| rows.get(i, j) != 0)
        })
    };
    match (has(0), has(1)) {
        (true, false) => Some('x'),
        (false, true) => Some('z'),
        _ => None,
    }
}

fn commute(one: &Matrix, other: &Matrix) -> bool {
    let swapped = other.select_columns((0..other.columns()).map(|j| j ^ 1));
    one.product(&swapped.transpose())
        .is_ok_and(|products| products.is_zero())
}
