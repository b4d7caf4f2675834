//! The flags that several subcommands share.

mod acting;
mod input;
mod resources;

use std::str::FromStr;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use projcanon_formats::OutputFormat;

pub use input::InputFlags;
pub use resources::ResourceFlags;

/// Parses one of the names, which the help lists.
pub fn one_of<T>(names: &'static [&'static str]) -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err: std::error::Error + Send + Sync> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(names).try_map(|name| name.parse::<T>())
}

pub fn output_format() -> impl TypedValueParser<Value = OutputFormat> {
    one_of(OutputFormat::NAMES)
}
