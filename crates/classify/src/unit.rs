//! Names for pieces of the tree.

use std::fmt;
use std::ops::Range;
use std::str::FromStr;
use std::sync::Arc;

use xxhash_rust::xxh3::xxh3_64;

use crate::Error;

/// A unit of work: the subtrees under some consecutive children of one node.
///
/// Its name is the path to them, such as `0.0.3.12` or `0.0.3.4-9`, and is read with [`str::parse`].
/// A name means the same on every machine, for the same parameters and the same release.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Unit {
    /// The numbers of the children that lead to the node.
    pub(crate) path: Arc<[u32]>,
    /// Not empty.
    pub(crate) children: Range<u32>,
}

impl Unit {
    /// The whole tree, whose name is `0`.
    pub fn whole() -> Unit {
        Unit {
            path: Arc::new([]),
            children: 0..1,
        }
    }

    pub(crate) fn with_children(&self, children: Range<u32>) -> Unit {
        let path = self.path.clone();
        Unit { path, children }
    }

    /// A number by which units sort as if at random.
    pub(crate) fn lot(&self) -> u64 {
        xxh3_64(self.to_string().as_bytes())
    }

    /// The same work in one unit, or in two if there are several children.
    pub(crate) fn halves(&self) -> impl Iterator<Item = Unit> {
        let Range { start, end } = self.children;
        let halves = [start..start.midpoint(end), start.midpoint(end)..end];
        let filled = halves.into_iter().filter(|half| !half.is_empty());
        filled.map(|half| self.with_children(half))
    }

    /// The same work, with neighbours joined.
    pub(crate) fn joined(mut units: Vec<Unit>) -> Vec<Unit> {
        units
            .sort_unstable_by(|a, b| (&a.path, a.children.start).cmp(&(&b.path, b.children.start)));
        units.dedup_by(|next, unit| {
            let follows = next.path == unit.path && next.children.start == unit.children.end;
            if follows {
                unit.children.end = next.children.end;
            }
            follows
        });
        units
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.path.iter().try_for_each(|at| write!(f, "{at}."))?;
        match (self.children.start, self.children.end - 1) {
            (first, last) if first == last => write!(f, "{first}"),
            (first, last) => write!(f, "{first}-{last}"),
        }
    }
}

impl FromStr for Unit {
    type Err = Error;

    fn from_str(name: &str) -> Result<Unit, Error> {
        let parse = || {
            let mut pieces = name.split('.');
            let children = pieces.next_back()?;
            let (first, last) = children.split_once('-').unwrap_or((children, children));
            let children = first.parse().ok()?..last.parse::<u32>().ok()?.checked_add(1)?;
            let path = pieces.map(|at| at.parse().ok()).collect::<Option<_>>()?;
            (!children.is_empty()).then_some(Unit { path, children })
        };
        parse().ok_or_else(|| Error::Unit(name.into()))
    }
}
