//! The two searches, and the inner stabilizer that they share.

pub(crate) mod members;
pub(crate) mod points;
pub(crate) mod split;
pub(crate) mod stabilizer;
