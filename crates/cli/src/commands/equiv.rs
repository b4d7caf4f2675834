//! `projcanon equiv`: the verdict and the map.

use std::path::PathBuf;
use std::slice;

use clap::Args;
use projcanon::ObjectMap;
use projcanon_formats::Options;
use projcanon_formats::write::json;

use super::put;
use crate::console::Console;
use crate::failure::{Failure, Status};
use crate::flags::{InputFlags, ResourceFlags};
use crate::inputs::{Input, Inputs};
use crate::report;

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A file with one object; - is standard input
    #[arg(value_name = "A")]
    from: PathBuf,
    /// A file with the other object
    #[arg(value_name = "B")]
    to: PathBuf,
    /// Print the verdict and the map as one line of JSON
    #[arg(long)]
    json: bool,
    /// Print the map between codes on qubits as a Stim circuit that takes the signs of A to those of B
    #[arg(long, conflicts_with = "json")]
    stim: bool,
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    resources: ResourceFlags,
}

const EXAMPLES: &str = "\
Examples:
  projcanon equiv mine.txt theirs.txt
  projcanon equiv --json --q 4 --group permutation a.txt b.txt

The map takes A onto B. The exit status is 0 if they are equivalent, 1 if they are not, and 3 if a
limit left it undecided.";

pub fn run(arguments: &Arguments, console: &Console) -> Result<(), Failure> {
    decide(arguments, console).inspect_err(|failure| {
        if arguments.json {
            let mut out = Vec::new();
            failure.write_json(&mut out);
            console.set_status(failure.status);
            console.print(&out);
        }
    })
}

fn decide(arguments: &Arguments, console: &Console) -> Result<(), Failure> {
    let options = arguments.input.options()?;
    let (from, to) = (
        only(&arguments.from, &options)?,
        only(&arguments.to, &options)?,
    );
    let (kind, origins) = (from.record.kind(), [from.origin, to.origin]);
    arguments.resources.claim_threads()?;
    let signed = |input: &Input| {
        let code = arguments
            .stim
            .then(|| input.record.to_signed_code())
            .transpose();
        code.map_err(|error| Failure::from(error).about(input.origin, None))
    };
    let signed = signed(&from)?.zip(signed(&to)?);
    let objects = [from.with_object(Ok)?, to.with_object(Ok)?];
    let map = (arguments.resources.canonizer(console)).equivalence(&objects[0], &objects[1])?;

    let out = &mut Vec::new();
    if arguments.json {
        put!(out, "{{\"equivalent\":{}", map.is_some());
        if let Some(map) = &map {
            put!(out, ",\"map\":");
            json::map(out, map, kind);
        }
        put!(out, "}}\n");
    } else if let Some((from, to)) = &signed {
        match &map {
            Some(ObjectMap::Code(map)) => {
                put!(out, "# equivalent\n{}", from.circuit_onto(map, to)?)
            }
            _ => put!(out, "# inequivalent\n"),
        }
    } else {
        report::verdict(out, origins, &objects, map.as_ref());
    }
    if map.is_none() {
        console.set_status(Status::Inequivalent);
    }
    console.print(out);
    Ok(())
}

fn only<'a>(path: &'a PathBuf, options: &Options) -> Result<Input<'a>, Failure> {
    let mut inputs = Inputs::new(slice::from_ref(path), options.clone());
    let found = match (inputs.next().transpose()?, inputs.next().transpose()?) {
        (Some(input), None) => return Ok(input),
        (None, _) => format!("{}: there is no object", path.display()),
        (_, Some(second)) => format!("{}: this is a second object", second.origin),
    };
    let mut failure = Failure::usage(found);
    failure.help = Some("equiv takes one object from each file; unique compares many".into());
    Err(failure)
}
