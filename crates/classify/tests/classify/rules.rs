//! Families of a caller's own, and what happens when they break the rules.

use std::collections::BTreeSet;

use projcanon::{Field, GroupOrder, LinearCode, Matrix};
use projcanon_classify::{Children, Classification, Error, Family, Parent};

#[derive(Clone, Copy, PartialEq)]
enum Fault {
    None,
    SkipsAColumn,
    PrefersTheLastCoordinate,
    HasNoRemovablePart,
    Panics,
}

/// The binary [7, 2] codes, by every column and without regard to orbits.
struct Planes(Fault);

impl Family for Planes {
    type Object = LinearCode;
    type Part = BTreeSet<usize>;

    fn name(&self) -> String {
        "planes".into()
    }

    fn root(&self) -> Result<LinearCode, Error> {
        Ok(LinearCode::new(Matrix::identity(&Field::binary(), 2))?)
    }

    fn steps(&self) -> usize {
        5
    }

    fn extend(
        &self,
        parent: &Parent<LinearCode>,
        children: &mut Children<Self>,
    ) -> Result<(), Error> {
        assert!(self.0 != Fault::Panics || parent.step() < 3);
        let (old, new) = (parent.object().generator(), parent.object().length());
        for column in u16::from(self.0 == Fault::SkipsAColumn)..4 {
            let child = old.augment(&Matrix::from_fn(old.field(), 2, 1, |i, _| column >> i & 1))?;
            let is_removable = |&at: &usize| match self.0 {
                Fault::PrefersTheLastCoordinate => at == new,
                Fault::HasNoRemovablePart => false,
                _ => child.select_columns((0..=new).filter(|&j| j != at)).rank() == 2,
            };
            let removable: Vec<_> = (0..=new)
                .filter(is_removable)
                .map(|at| [at].into())
                .collect();
            children.offer(LinearCode::new(child)?, &[new].into(), &removable)?;
        }
        Ok(())
    }

    fn acting_order(&self) -> GroupOrder {
        GroupOrder::factorial(7)
    }

    fn expected_mass(&self) -> Option<GroupOrder> {
        Some(GroupOrder::gaussian_binomial(7, 2, 2))
    }
}

#[test]
fn equivalent_offers_count_once() {
    let summary = Classification::new(Planes(Fault::None))
        .run()
        .count()
        .unwrap();
    assert_eq!(
        (summary.classes(), summary.mass().to_u64()),
        (23, Some(2667))
    );
}

#[test]
fn a_broken_rule_is_an_error() {
    let error = |fault| {
        Classification::new(Planes(fault))
            .run()
            .count()
            .unwrap_err()
    };
    assert!(
        matches!(error(Fault::SkipsAColumn), Error::Mass { found, expected } if found < expected)
    );
    assert!(matches!(
        error(Fault::PrefersTheLastCoordinate),
        Error::Family(_)
    ));
    assert!(matches!(error(Fault::HasNoRemovablePart), Error::Family(_)));
}

#[test]
#[should_panic]
fn a_panic_ends_all_threads() {
    _ = Classification::new(Planes(Fault::Panics))
        .run()
        .threads(3)
        .count();
}
