//! `projcanon family`: well-known objects.

use clap::{Args, Subcommand};
use projcanon::{Element, Field, Object, families};
use projcanon_formats::{OutputFormat, Record, write};

use crate::console::Console;
use crate::failure::Failure;
use crate::flags::output_format;

#[derive(Args)]
#[command(after_help = EXAMPLES, subcommand_value_name = "NAME", subcommand_help_heading = "Names")]
#[command(disable_help_subcommand = true)]
pub struct Arguments {
    #[command(subcommand)]
    family: Family,
    /// The order of the field, for families that have a choice [default: 2]
    #[arg(long, value_name = "N", global = true)]
    q: Option<u32>,
    /// The format to write
    #[arg(long, value_name = "FORMAT", global = true, default_value = "json", value_parser = output_format())]
    to: OutputFormat,
}

const EXAMPLES: &str = "\
Examples:
  projcanon family golay | projcanon canon -
  projcanon family hamming 3 --q 4 --to magma
  projcanon family bicycle 12 6 x3+y+y2 y3+x+x2";

#[derive(Subcommand)]
enum Family {
    /// The Hamming code with R parity checks
    Hamming { r: usize },
    /// The simplex code of dimension K
    Simplex { k: usize },
    /// A Golay code: binary of length 23 or 24, or ternary of length 11 or 12
    Golay {
        /// [default: 24, or 12 with --q 3]
        length: Option<usize>,
    },
    /// The hexacode over GF(4)
    Hexacode,
    /// The binary Reed-Muller code of order R in M variables
    ReedMuller { r: usize, m: usize },
    /// The quadratic-residue code of prime length P
    QuadraticResidue {
        p: usize,
        /// Add a coordinate that makes each word's sum zero
        #[arg(long)]
        extended: bool,
    },
    /// The Reed-Solomon code of length N and dimension K
    ReedSolomon { n: usize, k: usize },
    /// The cyclic code of length N with a generator polynomial
    Cyclic {
        n: usize,
        /// Those of the polynomial, the constant first
        #[arg(required = true, value_delimiter = ',')]
        coefficients: Vec<Element>,
    },
    /// The binary code of the APN function x^3 on GF(2^D)
    Apn { d: usize },
    /// The dual hyperoval of x^3 on GF(2^D)
    DualHyperoval { d: usize },
    /// The Desarguesian spread of S-spaces in a K-space
    Spread { k: usize, s: usize },
    /// The lifted Gabidulin code of ROWS x COLUMNS matrices, with rank distance ROWS - TERMS + 1
    Gabidulin {
        rows: usize,
        columns: usize,
        terms: usize,
    },
    /// The toric code on an L x L torus
    Toric { l: usize },
    /// The bivariate bicycle code of the polynomials A and B, with x^L = y^M = 1
    Bicycle {
        l: usize,
        m: usize,
        /// Such as x^3+y+y^2, or x3+y+y2
        #[arg(value_parser = monomials)]
        a: Monomials,
        #[arg(value_parser = monomials)]
        b: Monomials,
    },
}

/// The exponents of x and y in each term.
#[derive(Clone)]
struct Monomials(Vec<(usize, usize)>);

fn monomials(text: &str) -> Result<Monomials, &'static str> {
    let exponent = |power: &str, variable| match power.strip_prefix(variable) {
        None => power.is_empty().then_some(0),
        Some("") => Some(1),
        Some(digits) => digits.parse().ok(),
    };
    let term = |term: &str| {
        let (x, y) = term.split_at(term.find('y').unwrap_or(term.len()));
        match term {
            "" => None,
            "1" => Some((0, 0)),
            _ => exponent(x, 'x').zip(exponent(y, 'y')),
        }
    };
    let terms: Option<_> = text
        .replace(['^', '*', ' '], "")
        .split('+')
        .map(term)
        .collect();
    terms
        .map(Monomials)
        .ok_or("expected a sum of monomials, such as 1+x^3+x*y^2")
}

pub fn run(arguments: &Arguments, console: &Console) -> Result<(), Failure> {
    let field = Field::new(arguments.q.unwrap_or(2)).map_err(projcanon::Error::from)?;
    let object = build(&arguments.family, &field)?;
    if arguments.q.is_some() && object.field() != &field {
        let message = format!("this object is over {}, not {field}", object.field());
        return Err(Failure::usage(message));
    }
    let mut out = Vec::new();
    write::record(&mut out, &Record::from(&object), arguments.to, 1);
    console.print(&out);
    Ok(())
}

fn build(family: &Family, field: &Field) -> Result<Object, Failure> {
    Ok(match *family {
        Family::Hamming { r } => families::hamming(field, r)?.into(),
        Family::Simplex { k } => families::simplex(field, k)?.into(),
        Family::Golay { length } => match (length, field.order()) {
            (Some(11), _) => families::ternary_golay().into(),
            (Some(12), _) | (None, 3) => families::extended_ternary_golay().into(),
            (Some(23), _) => families::binary_golay().into(),
            (Some(24) | None, _) => families::extended_binary_golay().into(),
            _ => {
                return Err(Failure::usage(
                    "a Golay code has length 11, 12, 23 or 24".into(),
                ));
            }
        },
        Family::Hexacode => families::hexacode().into(),
        Family::ReedMuller { r, m } => families::reed_muller(r, m)?.into(),
        Family::QuadraticResidue { p, extended } => match extended {
            true => families::extended_quadratic_residue(field, p)?.into(),
            false => families::quadratic_residue(field, p)?.into(),
        },
        Family::ReedSolomon { n, k } => families::reed_solomon(field, n, k)?.into(),
        Family::Cyclic {
            n,
            ref coefficients,
        } => families::cyclic(field, n, coefficients)?.into(),
        Family::Apn { d } => families::apn_code(d)?.into(),
        Family::DualHyperoval { d } => families::dual_hyperoval(d)?.into(),
        Family::Spread { k, s } => families::desarguesian_spread(field, k, s)?.into(),
        Family::Gabidulin {
            rows,
            columns,
            terms,
        } => families::lifted_gabidulin(field, rows, columns, terms)?.into(),
        Family::Toric { l } => families::toric(l)?.into(),
        Family::Bicycle { l, m, ref a, ref b } => {
            families::bivariate_bicycle(l, m, &a.0, &b.0)?.into()
        }
    })
}
