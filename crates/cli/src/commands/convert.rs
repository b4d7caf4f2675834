//! `projcanon convert`: the same objects in another format.

use std::path::PathBuf;

use clap::Args;
use projcanon_formats::{OutputFormat, write};

use crate::console::Console;
use crate::failure::Failure;
use crate::flags::{InputFlags, output_format};
use crate::inputs::Input;
use crate::stream::{self, Printout};

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Files of objects; - is standard input
    #[arg(value_name = "FILE", required_unless_present = "css")]
    files: Vec<PathBuf>,
    /// The format to write, always over the Conway polynomial
    #[arg(long, value_name = "FORMAT", default_value = "json", value_parser = output_format())]
    to: OutputFormat,
    #[command(flatten)]
    input: InputFlags,
}

const EXAMPLES: &str = "\
Examples:
  projcanon convert stabilizers.txt
  projcanon convert --q 8 --modulus x^3+x^2+1 code.txt
  projcanon convert --to sage --parity-check checks.mtx";

pub fn run(arguments: &Arguments, console: &Console) -> Result<(), Failure> {
    let inputs = arguments.input.inputs(&arguments.files)?;
    let worker = |input, printout: &mut Printout| match input {
        Ok(Input { record, origin }) => {
            write::record(&mut printout.text, &record, arguments.to, origin.number);
        }
        Err(failure) => printout.fail(failure),
    };
    stream::run(inputs, 1, console, || worker, |batch| batch.print(console));
    Ok(())
}
