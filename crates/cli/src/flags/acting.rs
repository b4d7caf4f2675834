//! Which maps count as equivalences, beyond `--group`.

use clap::Args;
use projcanon::Relation;
use projcanon_formats::Options;

use super::one_of;

#[derive(Args)]
#[command(next_help_heading = "Other equivalences")]
pub struct ActingFlags {
    /// What may act on each coordinate by itself: none, signs, unitary, symplectic, general, gates
    /// such as H,S, scalars such as 2,4, or matrices as in JSON [default: general, and symplectic for
    /// stabilizers]
    #[arg(long, value_name = "GROUP")]
    local: Option<String>,
    /// What may also act on all coordinates at once: gates, scalars or matrices
    #[arg(long, value_name = "GENERATORS", requires = "local")]
    global: Option<String>,
    /// Permute the qubits, with or without H on all of them: --local none --global H
    #[arg(long, conflicts_with_all = ["local", "global"])]
    zx_dualities: bool,
    /// Permute no coordinates: only gates, blocks or scalars act
    #[arg(long, visible_alias = "gates-only")]
    fixed_coordinates: bool,
    /// Let the dualities of the projective space act on subspaces
    #[arg(long)]
    duality: bool,
    /// Read matrix codes of this shape, such as 4x5
    #[arg(long, value_name = "MxN", value_parser = shape)]
    shape: Option<[usize; 2]>,
    /// Let transposition act on matrix codes
    #[arg(long)]
    transposition: bool,
    /// Read lookup tables of functions, up to this equivalence
    #[arg(long, value_parser = one_of::<Relation>(&["ccz", "ea", "affine", "linear"]))]
    relation: Option<Relation>,
    /// The number of digits of a function's values [default: that of its inputs, or 1]
    #[arg(long, value_name = "M")]
    outputs: Option<usize>,
}

impl ActingFlags {
    pub fn apply(&self, options: Options) -> Options {
        options
            .local(
                self.local
                    .as_deref()
                    .or(self.zx_dualities.then_some("none")),
            )
            .global(self.global.as_deref().or(self.zx_dualities.then_some("H")))
            .fixed_coordinates(self.fixed_coordinates)
            .duality(self.duality)
            .shape(self.shape)
            .transposition(self.transposition)
            .relation(self.relation)
            .outputs(self.outputs)
    }
}

fn shape(text: &str) -> Result<[usize; 2], &'static str> {
    let sides = text
        .split_once(['x', 'X', ','])
        .map(|(m, n)| (m.parse(), n.parse()));
    match sides {
        Some((Ok(m), Ok(n))) => Ok([m, n]),
        _ => Err("expected the numbers of rows and columns, such as 4x5"),
    }
}
