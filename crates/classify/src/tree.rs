//! The tree of classes, with the type of its objects hidden.

use std::collections::BTreeMap;
use std::sync::Arc;

use projcanon::{Canonical, Canonizer, GroupOrder, Key, Object};

use crate::{Children, Error, Family, Parent};

/// One class that a run found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Class {
    pub(crate) key: Key,
    pub(crate) order: GroupOrder,
}

impl Class {
    /// The key that names the class.
    pub fn key(&self) -> &Key {
        &self.key
    }

    /// The order of the automorphism group.
    pub fn order(&self) -> &GroupOrder {
        &self.order
    }

    /// The canonical representative, decoded from the key.
    pub fn object(&self) -> Object {
        self.key.decode()
    }
}

pub(crate) trait Node: Send + Sync {
    /// The children, in an order that depends on their classes alone.
    fn expand(&self, canonizer: &mut Canonizer) -> Result<Brood, Error>;
}

/// The children of a node: inner nodes, or classes of the last step.
pub(crate) enum Brood {
    Nodes(Vec<Arc<dyn Node>>),
    Classes(Vec<Class>),
}

/// The node above the root of a family.
pub(crate) struct Start<F>(pub Arc<F>);

/// The tree of a family that has no objects.
pub(crate) struct Barren;

struct Inner<F: Family> {
    family: Arc<F>,
    parent: Parent<F::Object>,
}

impl Node for Barren {
    fn expand(&self, _: &mut Canonizer) -> Result<Brood, Error> {
        Ok(Brood::Classes(Vec::new()))
    }
}

impl<F: Family> Node for Start<F> {
    fn expand(&self, canonizer: &mut Canonizer) -> Result<Brood, Error> {
        let mut litter = Litter::default();
        let root = self.0.root()?;
        let result = canonizer.canonize(&root)?;
        litter.add(&self.0, 0, root, result);
        Ok(litter.into_brood())
    }
}

impl<F: Family> Node for Inner<F> {
    fn expand(&self, canonizer: &mut Canonizer) -> Result<Brood, Error> {
        let (family, mut litter) = (&self.family, Litter::default());
        let accept = &mut |object, result| litter.add(family, self.parent.step + 1, object, result);
        family.extend(&self.parent, &mut Children { canonizer, accept })?;
        Ok(litter.into_brood())
    }
}

/// The accepted children of one parent. Equivalent ones can only be siblings, and are merged here.
#[derive(Default)]
struct Litter {
    nodes: BTreeMap<Key, Arc<dyn Node>>,
    orders: BTreeMap<Key, GroupOrder>,
}

impl Litter {
    fn add<F: Family>(
        &mut self,
        family: &Arc<F>,
        step: usize,
        object: F::Object,
        result: Canonical<F::Object>,
    ) {
        if step == family.steps() {
            let order = result.group().order().clone();
            self.orders.insert(result.into_key(), order);
            return;
        }
        let (family, key) = (family.clone(), result.key().clone());
        let parent = Parent {
            object,
            result,
            step,
        };
        self.nodes.insert(key, Arc::new(Inner { family, parent }));
    }

    fn into_brood(self) -> Brood {
        if self.nodes.is_empty() {
            let class = |(key, order)| Class { key, order };
            return Brood::Classes(self.orders.into_iter().map(class).collect());
        }
        Brood::Nodes(self.nodes.into_values().collect())
    }
}
