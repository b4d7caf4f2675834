//! Classifies stabilizer states up to local Clifford gates and permutations of the qubits, and
//! prints the most symmetric one that is no tensor product. With a directory, the run can be killed
//! and resumed.
//!
//! ```text
//! cargo run --release -p projcanon-classify --example classify_stabilizer_states -- QUBITS [DIRECTORY]
//! ```

use projcanon::{GroupOrder, Object, StabilizerCode};
use projcanon_classify::{Classification, Parameters};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let qubits: usize = std::env::args().nth(1).map_or(Ok(8), |text| text.parse())?;
    let states = Classification::named("stabilizer", &Parameters::new().n(qubits).k(0))?;
    let mut run = states.run();
    if let Some(directory) = std::env::args().nth(2) {
        run = run.checkpoint(directory);
    }
    let mut best = (GroupOrder::zero(), None);
    let summary = run.for_each(|class| {
        if *class.order() > best.0
            && let Object::Additive(code) = class.object()
            && let Ok(state) = StabilizerCode::try_from(code)
            && state.components().len() == 1
        {
            best = (class.order().clone(), state.to_paulis());
        }
    })?;
    println!("{} classes of {} states", summary.classes(), summary.mass());
    if let (order, Some(generators)) = best {
        println!("{order} automorphisms: {}", generators.join(" "));
    }
    Ok(())
}
