//! A family with its parameters, ready to run.

use std::fmt;
use std::sync::Arc;

use projcanon::{Canonizer, GroupOrder};

use crate::run::frontier;
use crate::tree::{Barren, Class, Node, Start};
use crate::{Error, Family, Parameters, Run, Unit, families};

/// The tree of classes of a family. Nothing is computed until it is [run](Classification::run).
#[derive(Clone)]
pub struct Classification {
    name: String,
    pub(crate) start: Arc<dyn Node>,
    /// The length of the path to the nodes whose children are classes.
    pub(crate) steps: usize,
    acting_order: GroupOrder,
    expected_mass: Option<GroupOrder>,
}

impl Classification {
    /// The names that [`Classification::named`] knows.
    pub const FAMILIES: &[&str] = &["linear", "self-dual", "stabilizer", "subspaces"];

    /// The classification of a family of your own.
    pub fn new<F: Family>(family: F) -> Classification {
        Classification {
            name: family.name(),
            steps: family.steps(),
            acting_order: family.acting_order(),
            expected_mass: family.expected_mass(),
            start: Arc::new(Start(Arc::new(family))),
        }
    }

    /// One of the built-in families; see [`Parameters`].
    ///
    /// # Errors
    /// If the name is unknown, or a parameter is missing, foreign, out of range or too large.
    pub fn named(family: &str, parameters: &Parameters) -> Result<Classification, Error> {
        families::named(family, parameters)
    }

    /// A family whose parameters alone show that it has no objects.
    pub(crate) fn empty(name: String) -> Classification {
        Classification {
            name,
            start: Arc::new(Barren),
            steps: 0,
            acting_order: GroupOrder::one(),
            expected_mass: Some(GroupOrder::zero()),
        }
    }

    /// The family and its parameters, on one line.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The number of all objects, if a formula gives it.
    pub fn expected_mass(&self) -> Option<&GroupOrder> {
        self.expected_mass.as_ref()
    }

    /// Compares the sum of the masses of all parts or units with the formula, if there is one.
    ///
    /// # Errors
    /// [`Error::Mass`] if they differ.
    pub fn check_mass(&self, mass: &GroupOrder) -> Result<(), Error> {
        match self.expected_mass() {
            Some(expected) if expected != mass => Err(Error::Mass {
                found: mass.clone(),
                expected: expected.clone(),
            }),
            _ => Ok(()),
        }
    }

    /// Disjoint units that make up the whole: at least `count`, unless the tree has too few nodes.
    /// Their sizes can differ widely.
    ///
    /// # Errors
    /// If an object near the root cannot be extended.
    pub fn units(&self, count: usize) -> Result<Vec<Unit>, Error> {
        let jobs = frontier(self, count, &mut Canonizer::new())?;
        Ok(jobs.into_iter().map(|job| job.unit).collect())
    }

    /// A run of the whole tree on all cores, whose options can be changed before it starts.
    pub fn run(&self) -> Run<'_> {
        Run::new(self)
    }

    /// The number of objects in these classes.
    pub(crate) fn mass_of(&self, classes: &[Class]) -> Result<GroupOrder, Error> {
        let size = |class: &Class| self.acting_order.checked_div(&class.order);
        let mass: Option<GroupOrder> = classes.iter().map(size).sum();
        mass.ok_or(Error::Family(
            "the order of a class's group does not divide that of the acting group",
        ))
    }
}

impl fmt::Debug for Classification {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Classification").field(&self.name).finish()
    }
}
