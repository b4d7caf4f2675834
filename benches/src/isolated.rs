//! Canonizing one object in a process of its own, so that the peak memory is that object's alone.

use std::process::{Command, Stdio};
use std::time::Instant;
use std::{env, fmt, fs};

use projcanon::{Canonize, Canonizer, Object};

use crate::Result;

const CHILD_FLAG: &str = "--measure";

/// The cost and the group order of one object.
pub struct Measurement {
    /// The time to find the form, the key, the transporter and the group.
    pub seconds: f64,
    /// The peak resident memory of the process, where the system tells it.
    pub mebibytes: Option<f64>,
    /// The nodes of the search.
    pub nodes: u64,
    /// The order of the group, in decimal.
    pub order: String,
}

/// Runs this program again, on one thread, to measure the object of [`serve`] with these numbers.
pub fn measure(kind: usize, size: usize) -> Result<Measurement> {
    let output = Command::new(env::current_exe()?)
        .args([CHILD_FLAG, &kind.to_string(), &size.to_string()])
        .env("RAYON_NUM_THREADS", "1")
        .stderr(Stdio::inherit())
        .output()?;
    let text = String::from_utf8(output.stdout)?;
    let [seconds, kibibytes, nodes, order] = text.split_whitespace().collect::<Vec<_>>()[..] else {
        return Err(format!("the measurement ended with {}", output.status).into());
    };
    Ok(Measurement {
        seconds: seconds.parse()?,
        mebibytes: kibibytes.parse().ok().map(|size: f64| size / 1024.0),
        nodes: nodes.parse()?,
        order: order.into(),
    })
}

/// If [`measure`] started this process, measures `object(kind, size)` and returns `true`.
pub fn serve(object: impl FnOnce(usize, usize) -> Result<Object>) -> Result<bool> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let object = match &arguments[..] {
        [flag, kind, size] if flag == CHILD_FLAG => object(kind.parse()?, size.parse()?)?,
        _ => return Ok(false),
    };
    let mut canonizer = Canonizer::new();
    let start = Instant::now();
    let result = canonizer.canonize(&object)?;
    let seconds = start.elapsed().as_secs_f64();

    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mut words = status.split_whitespace();
    let peak = words.find(|&word| word == "VmHWM:").and(words.next());
    // Each check takes a pass over the object, and long codes have thousands of generators.
    let generators = result.group().generators();
    let mut sample = generators.iter().step_by(1 + generators.len() / 64);
    if object.image(result.transporter())? != *result.form()
        || !sample.all(|map| object.is_fixed_by(map))
    {
        return Err("the transporter or a generator is wrong".into());
    }
    let (nodes, order) = (result.stats().nodes(), result.group().order());
    println!("{seconds} {} {nodes} {order}", peak.unwrap_or("unknown"));
    Ok(true)
}

impl Measurement {
    /// The titles of the columns that `Display` writes.
    pub const HEADING: &str = "     seconds  peak MiB    nodes";
}

impl fmt::Display for Measurement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let memory = self
            .mebibytes
            .map_or("-".into(), |size| format!("{size:.1}"));
        write!(f, "{:12.6} {memory:>9} {:8}", self.seconds, self.nodes)
    }
}
