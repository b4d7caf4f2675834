//! What the lines around a matrix declare about it, and the check that it is so.

use projcanon::Matrix;

use super::line::has_any;
use crate::error::{Error, Place, Result};
use crate::read::fields;
use crate::{Kind, Options};

/// No longer line is searched for declarations.
const LONGEST: usize = 300;

/// A title with one of these may give the parameters of another code than the one below it.
const DERIVED: &str = "from|dual of|its dual|punctur|shorten|extend|subcode|residual|image|normali|concaten|sum of| and ";

#[derive(Clone, Default)]
pub(super) struct Declared {
    pub place: Place,
    /// The order of the field, and that of a field which a title only mentions.
    pub field: Option<u64>,
    pub mentioned: Option<u64>,
    pub modulus: Option<Vec<i64>>,
    pub length: Option<u64>,
    pub dimension: Option<u64>,
    pub subfield: Option<u32>,
    /// The sizes are those of `[[n, k]]`.
    pub is_quantum: bool,
    /// An algebra system printed it, and a matrix must follow.
    pub is_header: bool,
    /// It is a step `[2]:` of a construction in Grassl's tables.
    pub is_step: bool,
    /// The field that it mentions is that of all matrices below.
    pub is_general: bool,
    pub mentions_stabilizer: bool,
    /// It says that these are the X or the Z checks of a code.
    pub half: Option<char>,
    /// It says that the rows are no generators of a linear code, or no stabilizers.
    pub doubt: Option<Doubt>,
    /// The last title, which may name the columns.
    pub heading: Option<String>,
}

#[derive(Clone, Copy)]
pub(super) enum Doubt {
    Checks,
    Transposed,
    Additive,
    Logical,
    Ring,
}

/// A code's parameters, such as `[7,4,3]`, or a reference such as `[2]:`.
pub(super) struct Parameters<'t> {
    pub sizes: [Option<u64>; 2],
    pub is_quantum: bool,
    pub rest: &'t str,
}

pub(super) fn parameters(text: &str) -> Option<Parameters<'_>> {
    let is_quantum = text.starts_with("[[");
    let inner = &text.strip_prefix(['[', '('])?[is_quantum.into()..];
    if inner.starts_with(['0', 'Z']) || inner.starts_with("1 ") {
        return None;
    }
    let end = inner
        .bytes()
        .take(40)
        .position(|byte| b"])".contains(&byte))?;
    let rest = inner[end + 1..].strip_prefix(if is_quantum { "]" } else { "" })?;
    let mut numbers = inner[..end]
        .split(|c| c == ',' || c == ':' || c == ';' && text.starts_with('('))
        .map(|n| n.trim().parse().ok());
    let (count, length) = (numbers.clone().count(), numbers.next()?);
    let is_reference = count == 1 && length.is_some() && rest.starts_with(':');
    let is_code = (2..=4).contains(&count) && (length > Some(1) || inner.starts_with("n,"));
    // Magma's `[n, k/2 : k]` has the number of generators last. A subsystem code has no such number.
    let dimension = numbers.nth(inner[..end].contains(':').into()).flatten();
    let sizes = [length, dimension.filter(|_| !is_quantum || count < 4)];
    (is_code || is_reference).then_some(Parameters {
        sizes,
        is_quantum,
        rest,
    })
}

impl Declared {
    pub fn of(title: &str, place: Place) -> Declared {
        let mut said = Declared {
            place,
            ..Declared::default()
        };
        let step = parameters(title)
            .filter(|found| found.sizes[1].is_none() && found.rest.starts_with(':'));
        let title = step.as_ref().map_or(title, |step| step.rest[1..].trim());
        let title = &title[..title.floor_char_boundary(LONGEST)];
        let lower = title.to_lowercase();
        let has = |words: &str| has_any(&lower, words);
        let after = |label: &str| title.split_once(label).map(|parts| parts.1.trim_start());
        let spaced = format!(" {title}")
            .replace([',', '('], " ")
            .replace(" = ", "=");
        let named = |name: &str| leading_number(spaced.split_once(name)?.1);
        let at = title.find('[').filter(|&at| at == 0 || has("code|matrix"));
        let sizes = at
            .and_then(|at| parameters(&title[at..]))
            .filter(|found| found.sizes[1] <= found.sizes[0]);
        let over = after(" over ").and_then(field_order);
        let subscript = sizes.as_ref().and_then(|found| {
            leading_number(found.rest.strip_prefix('_')?.trim_start_matches('{'))
        });
        let by_word = [("binary", 2), ("ternary", 3), ("quaternary", 4)]
            .iter()
            .find(|word| has(word.0));
        said.mentions_stabilizer = has("tabili|uantum") || lower.replace(' ', "").contains("x|z");
        said.mentioned = (subscript.or(over))
            .or_else(|| field_order(&title[title.find("GF(").or(title.find("F_"))?..]))
            .or(named(" q=").or(by_word.map(|word| word.1)))
            .filter(|&q| u32::try_from(q).is_ok_and(|q| projcanon::Field::new(q).is_ok()));
        said.is_general = has("codes|matrices") || !has("code");
        said.modulus = modulus(title).filter(|_| {
            has("modul|primitive|irreducible|root|where|minimal|=") && !has("generat|(x)")
        });

        if title.starts_with("Vector space of degree") {
            [said.length, said.dimension] =
                ["degree ", "dimension "].map(|label| leading_number(after(label)?));
            said.is_header = over.is_some();
        } else if over.is_some() && (has("dense matrix over") || title.starts_with('<')) {
            said.is_header = true;
        } else if let Some(found) = &sizes {
            let is_printed =
                (at == Some(0) || title.starts_with("a ")) && has(" code") && over.is_some();
            let subfield = found
                .rest
                .split_once("-Additive")
                .and_then(|parts| field_order(parts.0.trim_start()));
            let subfield = subfield.or(over
                .map(u64::isqrt)
                .filter(|_| has("stabilised by|stabilized by")));
            said.subfield = subfield.map(|order| u32::try_from(order).unwrap_or(u32::MAX));
            said.is_header = subfield.is_some()
                || step.is_some()
                || is_printed && !found.is_quantum && !has("dditive");
            if said.is_header || !has(DERIVED) {
                ([said.length, said.dimension], said.is_quantum) = (found.sizes, found.is_quantum);
            }
        } else if named(" n=").is_some() && named(" k=").is_some() && !has(DERIVED) {
            (said.length, said.dimension) = (named(" n="), named(" k="));
        }
        if said.is_quantum && said.subfield.is_none() || said.mentions_stabilizer && !said.is_header
        {
            // A quantum code on q levels is said to be over GF(q²).
            said.mentioned = subscript.or(over
                .map(u64::isqrt)
                .filter(|root| Some(root * root) == over));
        } else if said.is_header || said.length.is_some() {
            said.field = subscript.or(over);
        }
        said.is_step = step.is_some();
        let is_half = |letter| {
            lower
                .split(|c: char| !c.is_alphabetic())
                .any(|word| word.trim_start_matches(['h', 's']).chars().eq([letter]))
        };
        said.half =
            Some(if is_half('x') { 'x' } else { 'z' }).filter(|_| is_half('x') != is_half('z'));
        let is_ring = after(" over Z").is_some_and(|rest| {
            leading_number(rest.trim_start_matches(['_', '{', '/', '(']))
                .is_some_and(|n| n > 3 && (n % 2 == 0 || n == 9))
        });
        said.doubt = match () {
            _ if is_ring => Some(Doubt::Ring),
            _ if has("check matri|check-matri|parity checks")
                && !has("generator")
                && said.half.is_none() =>
            {
                Some(Doubt::Checks)
            }
            _ if has("^t|^(t|^\\top|^(\\top|transpos") => Some(Doubt::Transposed),
            _ if has("additive") && !has(DERIVED) && said.subfield.is_none() => {
                Some(Doubt::Additive)
            }
            _ if super::pauli::is_logical(title)
                && (title.ends_with(':') || title.split(' ').count() < 4) =>
            {
                Some(Doubt::Logical)
            }
            _ => None,
        };
        said
    }

    /// Adds what a later title says. The first line of a construction tells what it leads to.
    pub fn add(&mut self, new: Declared) {
        let is_kept = self.length.is_some()
            && (new.is_step || !new.is_header && (self.is_header || new.length.is_none()));
        if !is_kept && (new.is_header || new.length.is_some()) {
            (self.place, self.is_quantum, self.subfield) =
                (new.place, new.is_quantum, new.subfield);
            (self.length, self.dimension, self.field) = (new.length, new.dimension, new.field);
        } else if self.length.is_none() && (new.doubt.is_some() || new.modulus.is_some()) {
            self.place = new.place;
        }
        if new.mentioned.is_some() && !(is_kept && self.is_header) {
            (self.mentioned, self.is_general) = (new.mentioned, new.is_general);
        }
        self.modulus = new.modulus.or(self.modulus.take());
        (self.half, self.doubt) = (new.half.or(self.half), new.doubt.or(self.doubt));
        self.is_header |= new.is_header;
        self.is_step |= new.is_step;
        self.mentions_stabilizer |= new.mentions_stabilizer;
    }

    /// What still holds for the matrices after the first.
    pub fn lasting(&self) -> Declared {
        Declared {
            mentioned: self.mentioned.filter(|_| self.subfield.is_none()),
            modulus: self.modulus.clone(),
            is_general: self.is_general,
            mentions_stabilizer: self.mentions_stabilizer,
            doubt: self.doubt,
            ..Declared::default()
        }
    }

    /// Checks a code or subspace, which has `block` columns in a coordinate if it is additive.
    pub fn check(&self, rows: &Matrix, block: Option<usize>, options: &Options) -> Result<()> {
        let is_open =
            options.kind.is_none() && !options.parity_check && !options.transpose && !options.css;
        let doubt = |message, help| Err(Error::ambiguous(message, help).at(self.place));
        let length = (rows.columns() / block.unwrap_or(1)) as u64;
        let is_stacked = self.is_quantum
            && block.is_none()
            && self.length.map(|n| n.saturating_mul(2)) == Some(length);
        let is_compact = self.is_quantum && block.is_none() && rows.field().order() == 4;
        match (self.doubt, block) {
            (Some(Doubt::Ring), _) => {
                return Err(
                    Error::invalid("the title names a ring that is no field").at(self.place)
                );
            }
            _ if !is_open => {}
            (Some(Doubt::Checks), None) => {
                return doubt(
                    "the title says that the rows are parity checks",
                    "pass --parity-check for the code that they check, or --kind linear for the one that they span",
                );
            }
            (Some(Doubt::Transposed), None) => {
                return doubt(
                    "the title says that the matrix is transposed",
                    "pass --transpose if its columns span the code, or --kind linear if its rows do",
                );
            }
            (Some(Doubt::Logical), Some(_)) => return Err(super::pauli::logical().at(self.place)),
            (_, None) if is_stacked => {
                return doubt(
                    "the title is that of a quantum code, but no bar separates X from Z",
                    "pass --format xz if the X part comes first, --s 2 if X and Z alternate, or --kind linear",
                );
            }
            (found, None) if is_compact || matches!(found, Some(Doubt::Additive)) => {
                return doubt(
                    "the title is that of an additive code",
                    "pass --subfield, --s or --format xz to read one, or --kind linear",
                );
            }
            _ => {}
        }
        let is_comparable = block.is_some() == (self.is_quantum || self.subfield.is_some());
        let is_loose = options.css || options.kind == Some(Kind::Subspaces);
        let Some(announced) = self
            .length
            .filter(|_| is_comparable && (self.is_header || !is_loose))
        else {
            return Ok(());
        };
        let dimension = self.dimension.map(|k| {
            if self.is_quantum {
                announced.saturating_sub(k)
            } else {
                k
            }
        });
        let rank = rows.rank() as u64;
        let is_dual = dimension.map(|k| k.saturating_add(rank)) == Some(length) && block.is_none();
        let error = match dimension {
            _ if announced != length => {
                format!("{announced} columns are announced, but there are {length}")
            }
            Some(k) if k != rank && !(is_dual && (options.parity_check || options.css)) => {
                format!("rank {k} is announced, but the rows have rank {rank}")
            }
            _ => return Ok(()),
        };
        Err(Error::invalid(error)
            .at(self.place)
            .with_help(match is_dual {
                true => "if they are parity checks, pass --parity-check",
                false => "if this line is about another code, start it with #",
            }))
    }
}

/// The first polynomial in a title, or the difference of the sides of an equation.
fn modulus(title: &str) -> Option<Vec<i64>> {
    let power = title.find('^').filter(|_| title.contains(['+', '-']))?;
    let mut text = title[power..].to_owned();
    let name = title[..power]
        .rsplit(|c: char| !c.is_alphabetic())
        .next()
        .filter(|name| !name.is_empty());
    let Some(name) = name else {
        return modulus(&title[power + 1..]);
    };
    text = format!(
        "x{}",
        text.replace(name, "x")
            .replace("^(", "^")
            .replace("^{", "^")
            .replace([')', '}'], " ")
    );
    let end = text.find(|c: char| !c.is_ascii_digit() && !"x^+-*= ".contains(c));
    let mut sides = text[..end.unwrap_or(text.len())].split('=');
    let (left, right) = (sides.next()?, sides.next().unwrap_or("0").trim());
    let negated = format!("+{right}")
        .replace("+-", "~")
        .replace('-', "~")
        .replace('+', "-")
        .replace('~', "+");
    fields::polynomial(&format!("{left}{negated}")).ok()
}

/// The order in `GF(3^2)`, `GF9`, `F_9` or `Finite Field in a of size 3^2` at the start of a text.
fn field_order(text: &str) -> Option<u64> {
    if text.to_ascii_lowercase().starts_with("finite field") {
        return leading_number(text.split_once("of size ")?.1);
    }
    let rest = text
        .strip_prefix("GF")
        .or_else(|| text.strip_prefix(['F', '𝔽']))?;
    leading_number(rest.trim_start_matches(['(', '_', '{', ' ']))
}

/// A number or a power at the start of a text.
fn leading_number(text: &str) -> Option<u64> {
    let length = text
        .bytes()
        .take_while(|&b| b.is_ascii_digit() || b == b'^');
    fields::order(&text[..length.count()])
}
