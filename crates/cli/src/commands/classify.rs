//! `projcanon classify`: one object of each class in a family.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::sync::OnceLock;
use std::time::Duration;

use clap::Args;
use clap::builder::PossibleValuesParser;
use indicatif::{HumanCount, HumanDuration, ProgressBar, ProgressStyle};
use projcanon::Equivalence;
use projcanon_classify::{Class, Classification, Error, Parameters, Progress, Summary, Unit};
use projcanon_formats::Record;
use projcanon_formats::write::json;

use super::put;
use crate::console::Console;
use crate::failure::{Failure, Status};
use crate::flags::{ResourceFlags, one_of};

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// What to classify
    #[arg(value_parser = PossibleValuesParser::new(Classification::FAMILIES))]
    family: String,
    /// Print only the number of classes and their mass
    #[arg(long)]
    count: bool,
    /// Run only the I-th of N disjoint parts, counted from 1
    #[arg(long, value_name = "I/N", value_parser = part)]
    part: Option<(usize, usize)>,
    /// Keep the state in this directory and resume from it; the classes are printed at the end
    #[arg(long, value_name = "DIR")]
    checkpoint: Option<PathBuf>,
    /// Print the names of about N units of work that make up the whole
    #[arg(long, value_name = "N", conflicts_with_all = ["count", "part", "checkpoint", "unit"])]
    list_units: Option<usize>,
    /// Run only this unit of work
    #[arg(long, value_name = "NAME", conflicts_with = "part")]
    unit: Option<Unit>,
    #[command(flatten)]
    parameters: ParameterFlags,
    #[command(flatten)]
    resources: ResourceFlags,
}

#[derive(Args)]
#[command(next_help_heading = "Parameters")]
struct ParameterFlags {
    /// The order of the field
    #[arg(long)]
    q: Option<u32>,
    /// The length, or the number of qubits
    #[arg(long)]
    n: Option<usize>,
    /// The dimension of the code or of the ambient space, or the number of logical qubits
    #[arg(long)]
    k: Option<usize>,
    /// The dimension of the subspaces
    #[arg(long)]
    s: Option<usize>,
    /// The number of subspaces
    #[arg(long, value_name = "N")]
    size: Option<usize>,
    /// A lower bound on the distance
    #[arg(long, value_name = "D")]
    min_distance: Option<usize>,
    /// A lower bound on the dual distance: 2 forbids zero coordinates, 3 also repeated ones
    #[arg(long, value_name = "D")]
    dual_distance: Option<usize>,
    /// All weights are multiples of M
    #[arg(long, value_name = "M")]
    divisible: Option<usize>,
    /// The acting group [default: semilinear]
    #[arg(long, value_parser = one_of::<Equivalence>(&["semilinear", "linear", "permutation"]))]
    group: Option<Equivalence>,
    /// All weights are multiples of 4
    #[arg(long)]
    doubly_even: bool,
}

const EXAMPLES: &str = "\
Families:
  linear      --q --n --k [--min-distance] [--dual-distance] [--divisible] [--group]
  self-dual   --q --n [--doubly-even] [--min-distance] [--group]; q is 2, 3 or 4 (Hermitian)
  stabilizer  --n --k [--min-distance]
  subspaces   --q --k --s --size --min-distance

Examples:
  projcanon classify linear --q 2 --n 24 --k 12 --min-distance 8
  projcanon classify self-dual --q 2 --n 32 --count
  projcanon classify stabilizer --n 12 --k 0 --part 3/10 --checkpoint part-3";

fn part(text: &str) -> Result<(usize, usize), &'static str> {
    let numbers = |(index, count): (&str, &str)| index.parse().ok().zip(count.parse().ok());
    let numbers = text.split_once('/').and_then(numbers);
    numbers.ok_or("expected two numbers, such as 3/10")
}

impl ParameterFlags {
    fn parameters(&self) -> Parameters {
        Parameters::new()
            .q(self.q)
            .n(self.n)
            .k(self.k)
            .s(self.s)
            .size(self.size)
            .min_distance(self.min_distance)
            .dual_distance(self.dual_distance)
            .divisible(self.divisible)
            .group(self.group)
            .doubly_even(self.doubly_even)
    }
}

pub fn run(arguments: &Arguments, console: &Console) -> Result<(), Failure> {
    let classification =
        Classification::named(&arguments.family, &arguments.parameters.parameters())?;
    let threads = arguments.resources.claim_threads()?;
    let mut out = Vec::new();
    if let Some(count) = arguments.list_units {
        for unit in classification.units(count)? {
            put!(&mut out, "{unit}\n");
        }
        console.print(&out);
        return Ok(());
    }
    let bar = Bar::default();
    let mut run = classification.run().threads(threads);
    run = run.limits(arguments.resources.limits());
    if let Some((index, count)) = arguments.part {
        run = run.part(index, count);
    }
    if let Some(unit) = &arguments.unit {
        run = run.unit(unit.clone());
    }
    if let Some(directory) = &arguments.checkpoint {
        run = run.checkpoint(directory);
    }
    if io::stderr().is_terminal() {
        run = run.progress(|progress| bar.show(progress));
    }
    if arguments.count {
        write_summary(&mut out, &run.count()?);
        bar.print(console, &out);
    } else {
        run.for_each_batch(|classes| {
            let mut out = Vec::new();
            classes
                .iter()
                .for_each(|class| write_class(&mut out, class));
            bar.print(console, &out);
        })?;
    }
    Ok(())
}

fn write_class(out: &mut Vec<u8>, class: &Class) {
    out.extend_from_slice(b"{\"object\":");
    json::object(out, &Record::from(&class.object()));
    put!(out, ",\"order\":\"{}\"}}\n", class.order());
}

fn write_summary(out: &mut Vec<u8>, summary: &Summary) {
    let (classes, mass) = (summary.classes(), summary.mass());
    put!(out, "{{\"classes\":{classes},\"mass\":\"{mass}\",");
    match summary.expected_mass() {
        Some(expected) => put!(out, "\"expected_mass\":\"{expected}\"}}\n"),
        None => put!(out, "\"expected_mass\":null}}\n"),
    }
}

/// The progress bar, which appears once a run has taken a while and goes when it is dropped.
#[derive(Default)]
struct Bar(OnceLock<ProgressBar>);

impl Bar {
    const PATIENCE: Duration = Duration::from_millis(500);
    const LENGTH: u64 = 1000;

    fn show(&self, progress: &Progress) {
        let elapsed = progress.elapsed();
        if elapsed < Bar::PATIENCE {
            return;
        }
        let bar = self.0.get_or_init(|| {
            let style = ProgressStyle::with_template("{elapsed_precise} {bar:30} {wide_msg}");
            let bar = ProgressBar::new(Bar::LENGTH).with_elapsed(elapsed);
            bar.with_style(style.expect("the template is valid"))
        });
        let mut message = format!("{} classes", HumanCount(progress.classes()));
        if let Some(left) = progress.time_left() {
            let share = elapsed.div_duration_f64(elapsed.saturating_add(left));
            bar.set_position((share * Bar::LENGTH as f64) as u64);
            message += &format!(", about {} left", HumanDuration(left));
        }
        bar.set_message(message);
    }

    fn print(&self, console: &Console, lines: &[u8]) {
        match self.0.get() {
            Some(bar) if io::stdout().is_terminal() => bar.suspend(|| console.print(lines)),
            _ => console.print(lines),
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        let mut failure = Failure::usage(error.to_string());
        match error {
            Error::Object(error) => {
                let was_stopped = matches!(error, projcanon::Error::Stopped(_));
                failure = error.into();
                if was_stopped {
                    failure.message =
                        format!("the classification is incomplete: {}", failure.message);
                }
            }
            Error::Parameter { name, reason } => failure.message = format!("--{name}: {reason}"),
            Error::Checkpoint { .. } => {
                let help =
                    "resume with the command and the release that made it, or name a new directory";
                failure.help = Some(help.into());
            }
            Error::Unit(_) => failure.help = Some("--list-units prints names".into()),
            Error::Mass { .. } | Error::Family(_) => {
                failure.status = Status::Undecided;
                failure.help = Some(
                    "this is a fault of projcanon; discard the output, and report the command"
                        .into(),
                );
            }
            _ => {}
        }
        failure
    }
}
