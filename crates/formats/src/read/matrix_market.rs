//! MatrixMarket, and QDistRnd's extension of it: a comment `% Field: GF(9) PrimitiveP(x): x^2+2*x+2
//! Format: PowerInt`, and complex entries for the X and Z parts of a stabilizer.

use projcanon::{Element, Field, Matrix};

use super::assembly::{Context, Description};
use super::lines::{Lines, has_word};
use super::source::Source;
use super::{fields, number};
use crate::error::{Error, Place, Result, quoted};
use crate::limits::{self, MAX_ROWS};
use crate::options::unknown;
use crate::{Integers, Record};

pub(crate) fn is_banner(line: &str) -> bool {
    let words = line.trim_start().strip_prefix('%').unwrap_or_default();
    let words = words.trim_start_matches('%').to_ascii_lowercase();
    words.starts_with("matrixmarket matrix") || line.starts_with("%%MatrixMarket")
}

const TYPES: [&str; 5] = ["pattern", "integer", "unsigned-integer", "real", "complex"];

#[derive(Clone, Copy, PartialEq)]
enum Symmetry {
    General,
    Symmetric,
    Skew,
}

/// What the lines above the entries say.
struct Head {
    sparse: bool,
    /// The numbers in an entry: none for a pattern, two for a complex matrix.
    parts: usize,
    symmetry: Symmetry,
    field: Option<Field>,
    meaning: Option<Integers>,
}

#[derive(Default)]
pub(crate) struct MarketReader {
    lines: Lines,
}

impl MarketReader {
    pub fn next(&mut self, source: &mut Source, context: &mut Context) -> Option<Result<Record>> {
        while self.lines.advance(source) {
            let (line, place) = (self.lines.content(), self.lines.place);
            let record = match is_banner(&self.lines.text) {
                true => self.matrix(source, context),
                false if line.is_empty() || has_word(line) => continue,
                false => Err(Error::syntax("no line `%%MatrixMarket` announces this one")),
            };
            while record.is_err() && self.next_line(source) {}
            return Some(record.map_err(|error| error.at(place)));
        }
        None
    }

    /// Goes to the next line that is not blank, unless that starts the next matrix.
    fn next_line(&mut self, source: &mut Source) -> bool {
        while self.lines.advance(source) {
            if is_banner(&self.lines.text) {
                self.lines.hold();
                break;
            } else if !self.lines.text.trim().is_empty() {
                return true;
            }
        }
        false
    }

    fn head(&mut self, source: &mut Source, context: &mut Context) -> Result<Head> {
        let banner = self.lines.text.to_ascii_lowercase();
        let mut words = banner.split_whitespace().skip(2);
        let mut choose = |what, known: &[&str]| {
            let word = words.next().unwrap_or_default();
            (known.iter().position(|&name| name == word)).ok_or_else(|| unknown(what, word, known))
        };
        let mut head = Head {
            sparse: choose("layout", &["array", "coordinate"])? == 1,
            parts: [0, 1, 1, 1, 2][choose("type", &TYPES)?],
            symmetry: [Symmetry::General, Symmetry::Symmetric, Symmetry::Skew]
                [choose("symmetry", &["general", "symmetric", "skew-symmetric"])?],
            field: None,
            meaning: None,
        };
        while self.next_line(source) {
            if !self.lines.content().is_empty() {
                head.field = context.fields.choose(head.field)?;
                head.meaning = context.options.integers.or(head.meaning);
                return Ok(head);
            }
            let comment = self.lines.text.trim_start_matches(['%', ' ', '\t']);
            if comment
                .get(..6)
                .is_some_and(|word| word.eq_ignore_ascii_case("Field:"))
            {
                let (field, meaning) = field_line(&comment[6..], context)
                    .map_err(|error| self.lines.blame(comment, error))?;
                (head.field, head.meaning) = (Some(field), Some(meaning));
            }
        }
        Err(Error::syntax(
            "the line with the numbers of rows and columns is missing",
        ))
    }

    fn numbers(&self, count: usize) -> Result<[(i128, &str); 4]> {
        let mut words = self.lines.content().split_whitespace();
        let mut numbers = [(0, ""); 4];
        let miscount = || Error::syntax(format_args!("expected {count} numbers on this line"));
        for number in &mut numbers[..count] {
            let word = words
                .next()
                .ok_or_else(|| miscount().at(self.lines.place))?;
            let value = number::integer(word).ok_or_else(|| {
                let fault = Error::syntax(format_args!("{} is not an integer", quoted(word)));
                self.lines.blame(word, fault)
            })?;
            *number = (value, word);
        }
        (words.next()).map_or(Ok(numbers), |word| Err(self.lines.blame(word, miscount())))
    }

    fn matrix(&mut self, source: &mut Source, context: &mut Context) -> Result<Record> {
        let place = self.lines.place;
        let head = self.head(source, context)?;
        let sizes = self.numbers(2 + usize::from(head.sparse))?;
        if sizes.iter().any(|size| size.0 < 0) {
            return Err(Error::invalid("a size is negative").at(self.lines.place));
        }
        let sizes = sizes.map(|size| u64::try_from(size.0).unwrap_or(u64::MAX));
        let width = head.parts.max(1);
        let (rows, columns) = limits::shape(sizes[0], sizes[1].saturating_mul(width as u64))
            .map_err(|error| error.at(self.lines.place))?;
        let length = columns / width;
        if head.symmetry != Symmetry::General && rows != length {
            return Err(Error::invalid("a symmetric matrix must be square").at(self.lines.place));
        }
        let first_row = |column| match head.symmetry {
            Symmetry::General => 0,
            Symmetry::Symmetric => column,
            Symmetry::Skew => column + 1,
        };
        let mut dense = (0..length).flat_map(|j| (first_row(j)..rows).map(move |i| (i, j)));
        let announced = match head.sparse {
            true => limits::at_most(sizes[2], 4 * MAX_ROWS, "listed entries")?,
            false => (0..length).map(|j| rows - first_row(j)).sum(),
        };

        let field = head.field.clone().unwrap_or_else(Field::binary);
        let (mut listed, mut entries) = (0, Vec::new());
        while listed < announced && self.next_line(source)
            || self.lines.has_surplus(source, |_| false)
        {
            if self.lines.text.contains("Field:") {
                return Err(
                    Error::syntax("the field must stand above the sizes").at(self.lines.place)
                );
            } else if self.lines.content().is_empty() {
                continue;
            } else if listed == announced {
                let message = format_args!("there are more than the {announced} entries announced");
                return Err(Error::invalid(message).at(self.lines.place));
            }
            listed += 1;
            let indices = 2 * usize::from(head.sparse);
            let numbers = self.numbers(indices + head.parts)?;
            let (row, column) = match head.sparse {
                true => (
                    self.index(numbers[0], rows)?,
                    self.index(numbers[1], length)?,
                ),
                false => dense.next().unwrap_or_default(),
            };
            for part in 0..width {
                let (value, word) = numbers[indices + part];
                let x = match head.parts {
                    0 => 1,
                    _ => element(value, word, &head).map_err(|e| self.lines.blame(word, e))?,
                };
                if x != 0 {
                    let line = self.lines.place.line;
                    entries.push((row as u32, (column * width + part) as u32, x, line));
                }
            }
            limits::at_most(entries.len() as u64, 4 * MAX_ROWS, "listed entries")?;
        }
        if listed < announced {
            let message = format_args!("{announced} entries are announced, but {listed} follow");
            return Err(Error::invalid(message));
        }

        limits::expansion(rows, columns, listed)?;
        let mut matrix = Matrix::zero(&field, rows, columns);
        for (row, column, x, line) in entries {
            let (row, column) = (row as usize, column as usize);
            if matrix.get(row, column) != 0 || head.symmetry == Symmetry::Skew && row == column {
                return Err(Error::invalid("this entry is given twice").at(Place::line_start(line)));
            }
            let mirror = (column / width, row * width + column % width);
            match head.symmetry {
                Symmetry::General => {}
                Symmetry::Symmetric => matrix.set(mirror.0, mirror.1, x),
                Symmetry::Skew => matrix.set(mirror.0, mirror.1, field.neg(x)),
            }
            matrix.set(row, column, x);
        }
        let said = match head.parts {
            2 => Description::stabilizer(),
            _ => Description::default(),
        };
        context.code(matrix, said, place)
    }

    fn index(&self, (value, word): (i128, &str), count: usize) -> Result<usize> {
        if (1..=count as i128).contains(&value) {
            return Ok(value as usize - 1);
        }
        let message = format_args!("the index {} is not between 1 and {count}", quoted(word));
        Err(self.lines.blame(word, Error::invalid(message)))
    }
}

fn element(value: i128, word: &str, head: &Head) -> Result<Element> {
    match (&head.field, head.meaning) {
        (Some(field), None)
            if field.degree() > 1
                && (value < 0 && head.parts == 2
                    || value <= 0 && head.sparse && head.parts == 1) =>
        {
            Err(Error::ambiguous(
                format_args!("without a field line, {value} could be an exponent or an element"),
                "pass --integers exponent or --integers polynomial",
            ))
        }
        (Some(field), meaning) => {
            number::element(value, field, meaning.unwrap_or(Integers::Polynomial))
        }
        (None, _) if matches!(value, 0 | 1) => Ok(value as Element),
        (None, _) => Err(number::needs_field(word)),
    }
}

/// Without a format, QDistRnd writes residues for a prime field and exponents for any other.
fn field_line(text: &str, context: &mut Context) -> Result<(Field, Integers)> {
    let after = |label: &str| text.split_once(label).map(|parts| parts.1.trim_start());
    let q = after("GF(")
        .and_then(|rest| fields::order(rest.split_once(')')?.0))
        .ok_or_else(|| Error::syntax("expected a field such as GF(9)"))?;
    let mut field = context.fields.named(q, None)?;
    if let Some(rest) = after("PrimitiveP(x):").filter(|_| field.degree() > 1) {
        let modulus = fields::polynomial(rest.split("Format:").next().unwrap_or(rest))?;
        field = context.fields.named(q, Some(&modulus))?;
    }
    let meaning = match after("Format:").and_then(|rest| rest.split_whitespace().next()) {
        None | Some("PowerInt") if field.degree() > 1 => Integers::Exponent,
        Some("PowerInt") if context.options.integers.is_none() => {
            let message = "a prime field is stored as residues, but the format says exponents";
            return Err(Error::ambiguous(message, "pass --integers"));
        }
        None | Some("AdditiveInt" | "PowerInt") => Integers::Residue,
        Some("VectorInt") => Integers::Polynomial,
        Some(name) => {
            return Err(unknown(
                "format",
                name,
                &["PowerInt", "VectorInt", "AdditiveInt"],
            ));
        }
    };
    Ok((field, meaning))
}
