//! The three layouts of entries in a machine word.

use projcanon_gf::Element;

/// The two bits of 64 entries of F_3 or F_4.
pub type Planes = [u64; 2];

/// A run of entries, each in its own *lane*. Lanes past the end of a vector hold zero.
pub trait Word: Copy + Default + Ord + std::hash::Hash + Send + Sync + 'static {
    const LANES: usize;
    /// The bits of a lane.
    const PLANES: usize;

    /// The word with these bit planes.
    fn from_planes(plane: impl Fn(usize) -> u64) -> Self;
    fn splat(x: Element) -> Self;
    fn lane(self, lane: usize) -> Element;
    #[must_use]
    fn with_lane(self, lane: usize, x: Element) -> Self;
    /// The entry of one lane, in all lanes.
    #[must_use]
    fn spread(self, lane: usize) -> Self;
    /// A bit for each lane that is not zero.
    fn support(self) -> u64;
    /// A bit for each lane in which the two differ.
    fn differences(self, other: Self) -> u64;
    /// Bit `plane` of each lane.
    fn plane(self, plane: usize) -> u64;
    /// Keeps the lanes whose bits are set.
    #[must_use]
    fn masked(self, mask: u64) -> Self;
}

impl Word for u64 {
    const LANES: usize = 64;
    const PLANES: usize = 1;

    #[inline]
    fn from_planes(plane: impl Fn(usize) -> u64) -> Self {
        plane(0)
    }
    #[inline]
    fn splat(x: Element) -> Self {
        u64::from(x & 1).wrapping_neg()
    }
    #[inline]
    fn lane(self, lane: usize) -> Element {
        (self >> lane & 1) as Element
    }
    #[inline]
    fn with_lane(self, lane: usize, x: Element) -> Self {
        self & !(1 << lane) | u64::from(x & 1) << lane
    }
    #[inline]
    fn spread(self, lane: usize) -> Self {
        (self >> lane & 1).wrapping_neg()
    }
    #[inline]
    fn support(self) -> u64 {
        self
    }
    #[inline]
    fn differences(self, other: Self) -> u64 {
        self ^ other
    }
    #[inline]
    fn plane(self, _: usize) -> u64 {
        self
    }
    #[inline]
    fn masked(self, mask: u64) -> Self {
        self & mask
    }
}

impl Word for Planes {
    const LANES: usize = 64;
    const PLANES: usize = 2;

    #[inline]
    fn from_planes(plane: impl Fn(usize) -> u64) -> Self {
        [plane(0), plane(1)]
    }
    #[inline]
    fn splat(x: Element) -> Self {
        [u64::splat(x), u64::splat(x >> 1)]
    }
    #[inline]
    fn lane(self, lane: usize) -> Element {
        self[0].lane(lane) | self[1].lane(lane) << 1
    }
    #[inline]
    fn with_lane(self, lane: usize, x: Element) -> Self {
        [self[0].with_lane(lane, x), self[1].with_lane(lane, x >> 1)]
    }
    #[inline]
    fn spread(self, lane: usize) -> Self {
        [self[0].spread(lane), self[1].spread(lane)]
    }
    #[inline]
    fn support(self) -> u64 {
        self[0] | self[1]
    }
    #[inline]
    fn differences(self, other: Self) -> u64 {
        (self[0] ^ other[0]) | (self[1] ^ other[1])
    }
    #[inline]
    fn plane(self, plane: usize) -> u64 {
        self[plane]
    }
    #[inline]
    fn masked(self, mask: u64) -> Self {
        [self[0] & mask, self[1] & mask]
    }
}

impl Word for Element {
    const LANES: usize = 1;
    const PLANES: usize = 16;

    #[inline]
    fn from_planes(plane: impl Fn(usize) -> u64) -> Self {
        (0..16).map(|i| (plane(i) as Element & 1) << i).sum()
    }
    #[inline]
    fn splat(x: Element) -> Self {
        x
    }
    #[inline]
    fn lane(self, _: usize) -> Element {
        self
    }
    #[inline]
    fn with_lane(self, _: usize, x: Element) -> Self {
        x
    }
    #[inline]
    fn spread(self, _: usize) -> Self {
        self
    }
    #[inline]
    fn support(self) -> u64 {
        (self != 0).into()
    }
    #[inline]
    fn differences(self, other: Self) -> u64 {
        (self != other).into()
    }
    #[inline]
    fn plane(self, plane: usize) -> u64 {
        (self >> plane & 1).into()
    }
    #[inline]
    fn masked(self, mask: u64) -> Self {
        self * (mask & 1) as Element
    }
}
