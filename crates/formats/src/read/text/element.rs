//! Field elements as GAP, Magma and Sage spell them: `Z(2^4)^14`, `w^2`, `2*a + 1`.

use projcanon::{Element, Field};

use super::names::{Meaning, Names, identifier};
use crate::error::{Error, Result, quoted};
use crate::limits::{self, MAX_NESTING};
use crate::read::{fields, number};

const GREEK: &str = "alpha beta gamma delta epsilon varepsilon zeta eta theta lambda mu nu xi rho sigma tau phi omega";
/// Enough for all elements of the small fields, where reading could take as long as canonizing.
const REMEMBERED: usize = 16;
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/// Whether a name may stand for the field's generator without a definition. `l` and `o` are more
/// likely mistyped digits, and `W` the conjugate of `w`.
pub(super) fn is_generator_name(name: &str) -> bool {
    let mut letters = name.chars();
    let is_letter = letters
        .next()
        .is_some_and(|c| matches!(c, 'a'..='z' | 'α'..='ω') && c != 'l' && c != 'o');
    is_letter && letters.next().is_none()
        || is_greek(name)
        || name.ends_with(".1")
        || sage_degree(name).is_some()
}

pub(super) fn is_greek(name: &str) -> bool {
    name.len() > 1
        && GREEK
            .as_bytes()
            .split(|&byte| byte == b' ')
            .any(|known| known == name.as_bytes())
}

pub(super) fn abridged() -> Error {
    Error::syntax("this printout leaves out entries")
        .with_help("print the whole matrix, for example with numpy.savetxt")
}

/// Sage calls the generator of GF(p^4) `z4`.
fn sage_degree(name: &str) -> Option<u32> {
    name.strip_prefix('z')?.parse().ok().filter(|&d| d > 1)
}

/// Evaluates the entries of one object.
pub(super) struct Elements<'a> {
    field: &'a Field,
    /// If not, the field is binary only for want of another.
    is_named: bool,
    names: &'a Names,
    /// The name that was taken for the generator without a definition.
    generator: Option<String>,
    /// Short expressions that have been evaluated, each packed into an integer.
    known: Vec<(u128, Element)>,
}

impl<'a> Elements<'a> {
    pub fn new(field: &'a Field, is_named: bool, names: &'a Names) -> Elements<'a> {
        Elements {
            field,
            is_named,
            names,
            generator: None,
            known: Vec::new(),
        }
    }

    pub fn expression(&mut self, text: &str) -> Result<Element> {
        if text.len() >= size_of::<u128>() {
            return self.evaluate(text);
        }
        let spelling = text
            .bytes()
            .fold(1, |packed, byte| packed << 8 | u128::from(byte));
        if let Some(&(_, value)) = self.known.iter().find(|known| known.0 == spelling) {
            return Ok(value);
        }
        let value = self.evaluate(text)?;
        if self.known.len() < REMEMBERED {
            self.known.push((spelling, value));
        }
        Ok(value)
    }

    fn evaluate(&mut self, text: &str) -> Result<Element> {
        let mut rest = text;
        match self.sum(&mut rest, 0) {
            Ok(Some(value)) if rest.trim().is_empty() => Ok(value),
            Err(error) if !self.is_named && error.kind() != crate::ErrorKind::Limit => {
                Err(number::needs_field(text))
            }
            Err(error) => Err(error),
            _ if text.contains("...") => Err(abridged()),
            _ => Err(Error::syntax(format_args!(
                "{} is not a field element",
                quoted(text)
            ))),
        }
    }

    /// Here and below, `None` is text that is no expression.
    fn sum(&mut self, text: &mut &str, depth: usize) -> Result<Option<Element>> {
        limits::at_most(depth as u64, MAX_NESTING, "nested brackets")?;
        let mut total = 0;
        let mut negative = !eat(text, "+") && eat(text, "-");
        loop {
            let mut product = 1;
            loop {
                // `2w` is a product, but `10w` is three entries without their spaces.
                let coefficients = 2..u64::from(self.field.characteristic());
                let is_coefficient = !text.trim_start().starts_with('0')
                    && digits(&mut { *text }).is_some_and(|c| coefficients.contains(&c));
                let Some(factor) = self.power(text, depth)? else {
                    return Ok(None);
                };
                product = self.field.mul(product, factor);
                let touches = is_coefficient
                    && text
                        .trim_start()
                        .starts_with(|c: char| c.is_alphabetic() || c == '¯');
                if !touches && !eat(text, "*") && !eat(text, "·") {
                    break;
                }
            }
            total = match negative {
                true => self.field.sub(total, product),
                false => self.field.add(total, product),
            };
            negative = eat(text, "-");
            if !negative && !eat(text, "+") {
                return Ok(Some(total));
            }
        }
    }

    fn power(&mut self, text: &mut &str, depth: usize) -> Result<Option<Element>> {
        let is_barred = eat(text, "¯");
        let Some(mut base) = self.atom(text, depth)? else {
            return Ok(None);
        };
        // Only over GF(4) is it agreed what a bar means.
        if is_barred || eat(text, "\u{304}") || eat(text, "\u{305}") {
            if self.field.order() != 4 {
                return Ok(None);
            }
            base = self.field.mul(base, base);
        }
        if !eat(text, "^") && !eat(text, "**") {
            return Ok(Some(
                superscript(text).map_or(base, |e| self.field.pow(base, e)),
            ));
        }
        let bracketed = eat(text, "(") || eat(text, "{");
        let base = if eat(text, "-") {
            self.field.inv(base)
        } else {
            Some(base)
        };
        let exponent = digits(text).filter(|_| !bracketed || eat(text, ")") || eat(text, "}"));
        Ok(base.zip(exponent).map(|(base, e)| self.field.pow(base, e)))
    }

    fn atom(&mut self, text: &mut &str, depth: usize) -> Result<Option<Element>> {
        if eat(text, "(") {
            return Ok(self.sum(text, depth + 1)?.filter(|_| eat(text, ")")));
        }
        if let Some(value) = digits(text) {
            if value > 1 && !self.is_named {
                return Err(number::needs_field(""));
            }
            return Ok(Some(
                (value % u64::from(self.field.characteristic())) as Element,
            ));
        }
        let Some(name) = identifier(text) else {
            return Ok(None);
        };
        *text = &text[name.len()..];
        let (owner, method) = name.split_once('.').unwrap_or((name, ""));
        match (self.names.get(owner), method) {
            (Some(Meaning::Field(field)), "1" | "0") => self.generator_of(field).map(Some),
            (Some(Meaning::Field(_)), "") if eat(text, "!") || text.starts_with('(') => {
                limits::at_most(depth as u64, MAX_NESTING, "nested brackets")?;
                self.atom(text, depth + 1)
            }
            (Some(Meaning::Field(field)), "fetch_int" | "from_integer")
                if field.order() == self.field.order() =>
            {
                let value = argument(text).and_then(|number| number.trim().parse().ok());
                value
                    .map(|value| self.field.element(value).map_err(Error::invalid))
                    .transpose()
            }
            (Some(Meaning::Generator(field)), "") => self.generator_of(field).map(Some),
            (Some(Meaning::Element(field, value)), "") => self.embed(field, *value).map(Some),
            (_, "") if name == "Z" && text.starts_with('(') => {
                let order = argument(text).and_then(fields::order);
                order.map(|order| self.primitive_of(order)).transpose()
            }
            (Some(_), "") => Err(Error::invalid(format_args!(
                "{} is defined, but not as a field element that can be read",
                quoted(name)
            ))),
            _ if matches!(name, "One" | "Zero") => Ok(argument(text)
                .filter(|field| !field.contains(','))
                .map(|_| (name == "One").into())),
            _ if matches!(name, "True" | "TRUE" | "true" | "np.True_") => Ok(Some(1)),
            _ if matches!(name, "False" | "FALSE" | "false" | "np.False_") => Ok(Some(0)),
            _ if is_generator_name(name) => self.undefined(name).map(Some),
            _ => Ok(None),
        }
    }

    /// The class of x. Magma and Sage take 1 as the generator of a prime field.
    fn generator_of(&self, field: &Field) -> Result<Element> {
        let x = if field.degree() == 1 {
            1
        } else {
            field.characteristic() as Element
        };
        match field.order() == self.field.order() && field.is_conway() {
            true => Ok(x),
            false => self.embed(&field.conway(), field.to_conway(x)),
        }
    }

    /// Conway polynomials are compatible: a subfield's generator is a power of the field's.
    fn primitive_of(&self, order: u64) -> Result<Element> {
        let field = self.field;
        if !field
            .subfield_orders()
            .any(|suborder| u64::from(suborder) == order)
        {
            let message = format_args!("GF({order}) is not a subfield of GF({})", field.order());
            return Err(Error::invalid(message).with_help("if the field is another, pass --q"));
        }
        let index = (field.order() - 1) / (order as u32 - 1);
        Ok(field.from_conway(field.conway().exp(index)))
    }

    fn embed(&self, subfield: &Field, value: Element) -> Result<Element> {
        let generator = self.primitive_of(subfield.order().into())?;
        Ok((subfield.log(value)).map_or(0, |log| self.field.pow(generator, log.into())))
    }

    fn undefined(&mut self, name: &str) -> Result<Element> {
        let p = self.field.characteristic();
        if let Some(degree) = sage_degree(name).filter(|&degree| degree != self.field.degree()) {
            return self.primitive_of(u64::from(p).saturating_pow(degree));
        }
        if self.field.degree() == 1 {
            return Err(
                crate::read::assembly::not_an_element(quoted(name), self.field)
                    .with_help("if the field is larger, pass --q"),
            );
        }
        match self.generator.get_or_insert_with(|| name.to_owned()) {
            first if first == name => Ok(p as Element),
            first => Err(Error::invalid(format_args!(
                "{} and {} cannot both be the field's generator",
                quoted(first),
                quoted(name)
            ))
            .with_help("write each element as a power of one of them")),
        }
    }
}

fn eat(text: &mut &str, token: &str) -> bool {
    let rest = text.trim_start().strip_prefix(token);
    *text = rest.unwrap_or(text);
    rest.is_some()
}

fn digits(text: &mut &str) -> Option<u64> {
    *text = text.trim_start();
    let (digits, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    let value = digits.parse().ok()?;
    *text = rest;
    Some(value)
}

fn superscript(text: &mut &str) -> Option<u64> {
    let rest = text.trim_start_matches(|c: char| !c.is_ascii() && SUPERSCRIPTS.contains(c));
    let mut digits = text[..text.len() - rest.len()].chars();
    let value = digits.try_fold(0u64, |value, c| {
        let digit = SUPERSCRIPTS.chars().position(|digit| digit == c)?;
        value.checked_mul(10)?.checked_add(digit as u64)
    });
    value.filter(|_| std::mem::replace(text, rest).len() > rest.len())
}

/// Takes a text in parentheses, and returns what is inside.
fn argument<'t>(text: &mut &'t str) -> Option<&'t str> {
    let (inner, rest) = super::brackets::group(text).filter(|_| text.starts_with('('))?;
    *text = rest;
    Some(inner)
}
