//! The searches, and the inner stabilizer that those on points and on members share.

pub(crate) mod members;
pub(crate) mod points;
pub(crate) mod small;
pub(crate) mod split;
pub(crate) mod stabilizer;
