//! The kinds of object, and the groups that act on them.

mod additive;
mod any;
mod code;
mod code_map;
mod components;
mod equivalence;
mod linear;
mod stabilizer;
mod subspaces;
mod view;

pub use additive::AdditiveCode;
pub use any::{Object, ObjectMap};
pub(crate) use code::Code;
pub use code_map::CodeMap;
pub use components::Component;
pub use equivalence::Equivalence;
pub use linear::LinearCode;
pub use stabilizer::{Gate, StabilizerCode};
pub use subspaces::SubspaceSequence;
pub(crate) use view::{MapView, ObjectKind, View};
