//! From maps of the message space to maps of the coordinates (sections 3 and 4 of the paper).

use projcanon_partition::YoungCoset;
use projcanon_refine::Monitor;

use super::backtrack;
use super::configuration::{Configuration, coordinate_vectors};
use crate::pipeline::Symmetry;
use crate::{
    Code, CodeMap, Equivalence, Error, Field, GroupOrder, Matrix, ObjectMap, SemilinearMap,
};

/// The form is the [arrangement](Arrangement) after the leaf's transporter.
///
/// An automorphism of the configuration leaves the arranged code as it is, so the two arranging maps
/// differ by an automorphism of the code. Those that act trivially on the space complete the group.
pub(super) fn canonize(
    code: &Code,
    monitor: &mut Monitor,
) -> Result<(Code, Symmetry<CodeMap>), Error> {
    let space = backtrack::canonize(&Configuration::of_code(code)?, monitor)?;
    let vectors = coordinate_vectors(code)?;
    let best = Arrangement::new(code, &vectors, &space.transporter)?;

    let (field, s) = (code.field(), code.block);
    let mut onto_form = Vec::new();
    for map in &space.generators {
        let map = space.transporter.compose(map)?;
        onto_form.push(Arrangement::new(code, &vectors, &map)?.map);
    }
    let twins = best.sorting.subgroup();
    for permutation in twins.generators() {
        onto_form.push(CodeMap::from_permutation(field, s, permutation)?.compose(&best.map)?);
    }
    let mut order = &space.order * &twins.order();
    let q = u64::from(field.order());
    if code.equivalence == Equivalence::Permutation {
        let acting = order.checked_div(&(q - 1).into());
        order = acting.expect("the scalar matrices fix every subspace, and move no coordinate");
    } else {
        // One coordinate of each cell is enough, since the twins are permuted.
        let sources = best.sorting.representative().inverse();
        for cell in twins.cells() {
            let rank = vectors[sources.image(cell.start)].rank();
            let defect = (s - rank) as u64;
            let mut blocks = GroupOrder::general_linear(defect, q);
            blocks.multiply_power(q, rank as u64 * defect);
            order = &order * &blocks.pow(cell.len() as u64);
            for (row, column) in (0..s).flat_map(|row| (rank..s).map(move |column| (row, column))) {
                monitor.work(code.length * s * s * s)?;
                monitor.reserve((4 * code.length * (s * s + 2)) as u64)?;
                let mut map = CodeMap::identity(field, code.length, s)?;
                let entry = if row == column { field.primitive() } else { 1 };
                map.table.entries_mut()[(cell.start * s + row) * s + column] = entry;
                onto_form.push(map.compose(&best.map)?);
            }
        }
    }

    let (back, mut generators) = (best.map.inverse(), Vec::new());
    for map in onto_form.iter().filter(|&map| *map != best.map) {
        generators.push(back.compose(map)?);
    }
    let form = best.map.apply_to_code(code)?;
    let symmetry = Symmetry {
        transporter: best.map,
        generators,
        order,
    };
    Ok((form, symmetry))
}

/// The coordinates after a map of the space: each in reduced echelon form, and all sorted. The
/// result depends only on the coloured multiset of the mapped subspaces.
struct Arrangement {
    map: CodeMap,
    /// All permutations that sort. The subgroup exchanges equal coordinates.
    sorting: YoungCoset,
}

impl Arrangement {
    fn new(code: &Code, vectors: &[Matrix], map: &SemilinearMap) -> Result<Self, Error> {
        let (mut keys, mut blocks) = (Vec::new(), Vec::new());
        for (coordinate, vectors) in vectors.iter().enumerate() {
            let (reduced, block) = map
                .apply_to_rows(vectors)?
                .rref_with_transform()
                .into_parts();
            keys.push((code.color(coordinate), reduced));
            blocks.extend(block.to_rows().concat());
        }
        let (field, sorting) = (code.field(), YoungCoset::sorting(&keys));
        let permutation = sorting.representative().clone();
        let map = match code.equivalence {
            Equivalence::Permutation => CodeMap::from_permutation(field, code.block, permutation),
            _ => CodeMap::new(field, code.block, permutation, blocks, map.frobenius()),
        }?;
        Ok(Self { map, sorting })
    }
}

pub(super) fn respell(mut map: CodeMap, field: &Field) -> Result<ObjectMap, Error> {
    map.respell(field);
    Ok(map.into())
}
