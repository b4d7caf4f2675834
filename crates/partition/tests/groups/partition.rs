//! The in-place partition against a stack of cosets held as values.

use projcanon_partition::{Partition, YoungCoset};
use proptest::prelude::*;

use crate::model::seeded;

const DEGREE: usize = 9;

#[derive(Clone, Debug)]
enum Operation {
    Split { position: usize, keys: Vec<u64> },
    Isolate(usize),
    Checkpoint,
    Restore(prop::sample::Index),
}

fn operation() -> impl Strategy<Value = Operation> {
    // Keys that differ in the lower half alone are sorted in another way than the rest.
    let keys = (
        prop::collection::vec(0..3_u64, DEGREE),
        0..63_u32,
        any::<u64>(),
    )
        .prop_map(|(keys, shift, mask)| keys.iter().map(|key| key << shift ^ mask).collect());
    prop_oneof![
        (0..DEGREE, keys).prop_map(|(position, keys)| Operation::Split { position, keys }),
        (0..DEGREE).prop_map(Operation::Isolate),
        Just(Operation::Checkpoint),
        any::<prop::sample::Index>().prop_map(Operation::Restore),
    ]
}

#[derive(Clone)]
struct Model {
    coset: YoungCoset,
    singletons: Vec<u32>,
    splits: Vec<std::ops::Range<usize>>,
}

impl Model {
    fn split(&mut self, cell: usize, key: impl Fn(usize) -> u64) -> bool {
        let old = self.coset.clone();
        self.coset = old.refine(|point| (old.cell_of(point) == cell).then(|| key(point)));
        let points = self.coset.representative().inverse().into_images();
        for cell in self.coset.subgroup().cells() {
            if cell.len() == 1 && !self.singletons.contains(&points[cell.start]) {
                self.singletons.push(points[cell.start]);
            }
        }
        let split = self.coset != old;
        self.splits
            .extend(old.subgroup().cells().nth(cell).filter(|_| split));
        split
    }

    fn check(&self, partition: &Partition) {
        assert_eq!(YoungCoset::sorting(partition.cell_starts()), self.coset);
        assert!(partition.cells().eq(self.coset.subgroup().cells()));
        assert_eq!(partition.cell_count(), self.coset.subgroup().cells().len());
        assert_eq!(partition.is_discrete(), self.singletons.len() == DEGREE);
        assert_eq!(partition.singletons(), self.singletons);
        for point in 0..DEGREE {
            let cell = partition.cell_of(point);
            assert_eq!(partition.cell_starts()[point] as usize, cell.start);
            assert!(partition.points()[cell].contains(&(point as u32)));
        }
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn splits_and_undo(operations in prop::collection::vec(operation(), 0..30)) {
        let mut partition = Partition::new(4);
        partition.isolate(2);
        partition.reset(DEGREE);
        let coset = YoungCoset::sorting(&[0; DEGREE]);
        let mut model = Model { coset, singletons: Vec::new(), splits: Vec::new() };
        let mut saved = vec![(partition.checkpoint(), model.clone())];
        for operation in operations {
            match operation {
                Operation::Split { position, keys } => {
                    let (cell, mut reports) = (partition.cell_at(position), Vec::new());
                    let report = |fragment, key| reports.push((fragment, key));
                    let split = partition.split_cell(position, |point| keys[point], report);
                    let index = model.coset.subgroup().cell_of(position);
                    prop_assert_eq!(split, model.split(index, |point| keys[point]));
                    let fragments = partition.cells().filter(|part| cell.contains(&part.start));
                    let key_at = |position: usize| keys[partition.points()[position] as usize];
                    let expected = fragments.map(|part| (part.clone(), key_at(part.start)));
                    prop_assert_eq!(reports, expected.collect::<Vec<_>>());
                }
                Operation::Isolate(point) => {
                    partition.isolate(point);
                    model.split(model.coset.cell_of(point), |other| u64::from(other != point));
                }
                Operation::Checkpoint => saved.push((partition.checkpoint(), model.clone())),
                Operation::Restore(index) => {
                    saved.truncate(index.index(saved.len()) + 1);
                    let (checkpoint, earlier) = saved[saved.len() - 1].clone();
                    let splits: Vec<_> = partition.splits_since(checkpoint).collect();
                    prop_assert_eq!(&splits, &model.splits[earlier.splits.len()..]);
                    partition.restore(checkpoint);
                    model = earlier;
                }
            }
            model.check(&partition);
        }
    }
}

#[test]
fn no_point_and_one_point_are_discrete() {
    for degree in 0..2 {
        let partition = Partition::new(degree);
        assert!(partition.is_discrete());
        assert_eq!(partition.cells().count(), degree);
        assert_eq!(partition.singletons().len(), degree);
    }
}

/// Hashes are sorted in other ways than small numbers are, and by the size of the cell.
#[test]
fn cells_of_every_size_are_sorted_by_hashes() {
    for (size, values) in (2..600)
        .step_by(7)
        .flat_map(|size| [5, size / 2, size].map(|values| (size, values)))
    {
        let key = |point: usize| u64::from(((point * 7 % values) as u32).wrapping_mul(0x9e37_79b9));
        let mut partition = Partition::new(size);
        partition.split_cell(0, key, |_, _| {});
        let keys: Vec<u64> = (0..size).map(key).collect();
        let start = |own: &u64| keys.iter().filter(|&other| other < own).count() as u32;
        assert!(
            keys.iter()
                .map(start)
                .eq(partition.cell_starts().iter().copied())
        );
    }
}
