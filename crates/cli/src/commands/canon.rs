//! `projcanon canon`: forms and groups.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::Args;
use projcanon::{Canonical, Canonizer, Object};
use projcanon_formats::Record;
use projcanon_formats::write::{self, json};

use super::put;
use crate::console::Console;
use crate::failure::{Failure, write_name};
use crate::flags::{InputFlags, ResourceFlags};
use crate::inputs::{Input, Inputs};
use crate::report;
use crate::stream::{self, Printout};

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Files of objects; - is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Print one line of JSON for each object
    #[arg(long, group = "output")]
    json: bool,
    /// Print only the key of each object
    #[arg(long, group = "output")]
    keys: bool,
    /// Print each group as a permutation group for GAP
    #[arg(long, group = "output")]
    gap: bool,
    /// Print each group as a permutation group for Magma
    #[arg(long, group = "output")]
    magma: bool,
    /// Add the time, the nodes searched and the methods used
    #[arg(long, conflicts_with_all = ["keys", "gap", "magma"])]
    stats: bool,
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    resources: ResourceFlags,
}

const EXAMPLES: &str = "\
Examples:
  projcanon canon code.txt
  projcanon canon --q 9 --group linear sage-printout.txt
  projcanon canon --json --timeout 60 codes.jsonl
  projcanon canon --keys codes.jsonl | sort -u
  projcanon canon --gap code.txt > group.g";

pub fn run(arguments: &Arguments, console: &Console) -> Result<(), Failure> {
    let inputs = Inputs::new(&arguments.files, arguments.input.options()?);
    let make_worker = || {
        let mut canonizer = arguments.resources.canonizer(console);
        move |input: Result<Input, Failure>, printout: &mut Printout| {
            let out = &mut printout.text;
            let answered = input.and_then(|input| answer(input, &mut canonizer, arguments, out));
            if let Err(failure) = answered {
                if arguments.json {
                    failure.write_json(out);
                } else if arguments.keys {
                    put!(out, "error\n");
                }
                printout.fail(failure);
            }
        }
    };
    let threads = arguments.resources.claim_threads()?;
    stream::run(inputs, threads, console, make_worker, |batch| {
        batch.print(console)
    });
    Ok(())
}

fn answer(
    input: Input,
    canonizer: &mut Canonizer,
    arguments: &Arguments,
    out: &mut Vec<u8>,
) -> Result<(), Failure> {
    if arguments.keys {
        let key = input.with_object(|object| canonizer.key(&object))?;
        put!(out, "{key}\n");
        return Ok(());
    }
    let (origin, name) = (input.origin, input.record.name().map(str::to_owned));
    let name = name.as_deref();
    let start = arguments.stats.then(Instant::now);
    input.with_object(|object| {
        let result = canonizer.canonize(&object)?;
        let time = start.map(|start| start.elapsed());
        if arguments.json {
            write_json(out, name, &result, time);
        } else if arguments.gap {
            write::gap_group(out, result.group(), name, origin.number)?;
        } else if arguments.magma {
            write::magma_group(out, result.group(), name, origin.number)?;
        } else {
            report::heading(out, origin, name);
            report::canonical(out, &object, &result, time);
        }
        Ok(())
    })
}

fn write_json(
    out: &mut Vec<u8>,
    name: Option<&str>,
    result: &Canonical<Object>,
    time: Option<Duration>,
) {
    let form = Record::from(result.form());
    out.push(b'{');
    write_name(out, name);
    out.extend_from_slice(b"\"canonical\":");
    json::object(out, &form);
    put!(out, ",\"key\":\"{}\",\"transporter\":", result.key());
    json::map(out, result.transporter(), form.kind());
    put!(
        out,
        ",\"order\":\"{}\",\"generators\":[",
        result.group().order()
    );
    for (index, generator) in result.group().generators().iter().enumerate() {
        out.extend((index > 0).then_some(b','));
        json::map(out, generator, form.kind());
    }
    out.push(b']');
    if let Some(time) = time {
        let (seconds, nanoseconds, stats) = (time.as_secs(), time.subsec_nanos(), result.stats());
        put!(out, ",\"stats\":{{\"seconds\":{seconds}.{nanoseconds:09}");
        put!(out, ",\"nodes\":{},\"methods\":[", stats.nodes());
        for (index, method) in stats.methods().enumerate() {
            out.extend((index > 0).then_some(b','));
            json::string(out, method.name());
        }
        out.extend_from_slice(b"]}");
    }
    out.extend_from_slice(b"}\n");
}
