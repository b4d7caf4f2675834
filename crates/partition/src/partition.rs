//! The ordered partition of a search, split in place and restored by undo.

use std::ops::Range;

/// An ordered partition of the points `0..n`: a coset S_P π of a standard Young subgroup.
///
/// The points stand in a row, and each cell is an interval of *positions*, named by its first one.
/// Cells only split, and a fragment stays within the interval it came from. The order of the points
/// inside a cell means nothing. All methods panic on a point or position outside `0..n`.
///
/// ```
/// use projcanon_partition::Partition;
///
/// let mut partition = Partition::new(5);
/// let checkpoint = partition.checkpoint();
/// partition.split_cell(0, |point| point as u64 % 2, |_, _| {});
/// assert_eq!(partition.cells().collect::<Vec<_>>(), [0..3, 3..5]);
/// partition.isolate(3);
/// assert_eq!(partition.singletons(), [3, 1]);
/// partition.restore(checkpoint);
/// assert_eq!(partition.cell_count(), 1);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Partition {
    /// The point at each position.
    points: Vec<u32>,
    /// The first position of each point's cell.
    starts: Vec<u32>,
    /// The end of the cell that starts at a position; stale elsewhere.
    ends: Vec<u32>,
    /// The cells that were split, oldest first.
    trail: Vec<(u32, u32)>,
    singletons: Vec<u32>,
    cells: usize,
    narrow: Vec<u64>,
    wide: Vec<(u64, u32)>,
}

/// A state of a [`Partition`] to come back to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Checkpoint {
    splits: u32,
    singletons: u32,
    cells: u32,
}

impl Partition {
    /// One cell with `degree` points, or no cell if there are none.
    ///
    /// # Panics
    /// If `degree` exceeds `u32::MAX`.
    pub fn new(degree: usize) -> Self {
        let mut partition = Self::default();
        partition.reset(degree);
        partition
    }

    /// Starts again as [`Self::new`] does, keeping the memory.
    pub fn reset(&mut self, degree: usize) {
        let count = crate::point_count(degree);
        self.points.clear();
        self.points.extend(0..count);
        self.starts.clear();
        self.starts.resize(degree, 0);
        self.ends.clear();
        self.ends.resize(degree, count);
        self.trail.clear();
        self.trail.reserve(degree);
        self.singletons.clear();
        self.singletons.reserve(degree + 1);
        self.singletons.extend((degree == 1).then_some(0));
        self.cells = degree.min(1);
    }

    /// The number of points.
    #[inline]
    pub fn len(&self) -> usize {
        self.points.len()
    }

    /// Whether there are no points.
    pub fn is_empty(&self) -> bool {
        self.points.is_empty()
    }

    /// The number of cells.
    #[inline]
    pub fn cell_count(&self) -> usize {
        self.cells
    }

    /// Whether every point is alone in its cell.
    #[inline]
    pub fn is_discrete(&self) -> bool {
        self.cells == self.points.len()
    }

    /// The point at each position.
    #[inline]
    pub fn points(&self) -> &[u32] {
        &self.points
    }

    /// For each point, the first position of its cell: its label, once the partition is discrete.
    #[inline]
    pub fn cell_starts(&self) -> &[u32] {
        &self.starts
    }

    /// The positions of the cell that holds `point`.
    #[inline]
    pub fn cell_of(&self, point: usize) -> Range<usize> {
        let start = self.starts[point] as usize;
        start..self.ends[start] as usize
    }

    /// The positions of the cell that covers `position`.
    #[inline]
    pub fn cell_at(&self, position: usize) -> Range<usize> {
        self.cell_of(self.points[position] as usize)
    }

    /// The positions of each cell, in order.
    #[inline]
    pub fn cells(&self) -> impl Iterator<Item = Range<usize>> + Clone + '_ {
        let mut start = 0;
        std::iter::from_fn(move || {
            let cell = start..*self.ends.get(start)? as usize;
            start = cell.end;
            Some(cell)
        })
    }

    /// The points that are alone in their cells, in the order in which they came to be so.
    #[inline]
    pub fn singletons(&self) -> &[u32] {
        &self.singletons
    }

    /// Splits the cell that covers `position` into fragments of equal key, by increasing key.
    ///
    /// `report` hears the positions and the key of each fragment, even if there is only one. The
    /// result tells whether there were several.
    #[inline]
    pub fn split_cell(
        &mut self,
        position: usize,
        mut key: impl FnMut(usize) -> u64,
        mut report: impl FnMut(Range<usize>, u64),
    ) -> bool {
        let cell = self.cell_at(position);
        let points = &self.points[cell.clone()];
        let first = key(points[0] as usize);
        let (mut varying, mut keys) = (0, std::mem::take(&mut self.narrow));
        keys.clear();
        keys.push(first);
        keys.extend(points[1..].iter().map(|&point| {
            let key = key(point as usize);
            varying |= key ^ first;
            key
        }));
        if varying == 0 {
            report(cell, first);
        } else if varying >> 32 == 0 && cell.len() <= 8 {
            self.cut_by_ranks::<8>(cell, &keys, report);
        } else if varying >> 32 == 0 && cell.len() <= 24 {
            self.cut_by_ranks::<24>(cell, &keys, report);
        } else if varying >> 32 == 0 && cell.len() <= 48 {
            self.cut_by_ranks::<48>(cell, &keys, report);
        } else if varying >> 32 == 0 {
            // The keys share their upper half, so a key and its point sort as one word.
            for (key, &point) in keys.iter_mut().zip(points) {
                *key = *key << 32 | u64::from(point);
            }
            sort_words(&mut keys);
            let upper = first >> 32 << 32;
            let sorted = keys.iter().map(|&word| (upper | word >> 32, word as u32));
            self.cut(cell, sorted, report);
        } else {
            let mut pairs = std::mem::take(&mut self.wide);
            pairs.clear();
            pairs.extend(keys.iter().copied().zip(points.iter().copied()));
            pairs.sort_unstable_by_key(|pair| pair.0);
            self.cut(cell, pairs.iter().copied(), report);
            self.wide = pairs;
        }
        self.narrow = keys;
        varying != 0
    }

    /// Cuts a small cell whose keys differ only in their lower halves. Each point's fragment starts
    /// after the points with smaller keys, and counting those needs no branch that could be missed.
    #[inline]
    fn cut_by_ranks<const MOST: usize>(
        &mut self,
        cell: Range<usize>,
        keys: &[u64],
        mut report: impl FnMut(Range<usize>, u64),
    ) {
        let (mut lower, mut points) = ([i32::MAX; MOST], [0; MOST]);
        for (index, (&key, &point)) in keys
            .iter()
            .zip(&self.points[cell.clone()])
            .enumerate()
            .take(MOST)
        {
            (lower[index], points[index]) = (key as i32 ^ i32::MIN, point);
        }
        // For the fragment at each offset: its size, and the index of one of its keys.
        let mut fragments = [(0u8, 0u8); MOST];
        let runs = &lower.as_chunks::<8>().0[..keys.len().div_ceil(8)];
        for (index, (&key, &point)) in lower.iter().zip(&points).enumerate().take(keys.len()) {
            let mut smaller = [0u32; 8];
            for run in runs {
                smaller
                    .iter_mut()
                    .zip(run)
                    .for_each(|(count, &other)| *count += u32::from(other < key));
            }
            let offset = smaller.iter().sum::<u32>() as usize;
            let size = fragments[offset].0;
            fragments[offset] = (size + 1, index as u8);
            self.points[cell.start + offset + usize::from(size)] = point;
            self.starts[point as usize] = (cell.start + offset) as u32;
        }
        self.trail.push((cell.start as u32, cell.end as u32));
        self.cells -= 1;
        let mut start = cell.start;
        while start < cell.end {
            let (size, index) = fragments[start - cell.start];
            let fragment = start..start + usize::from(size);
            start = fragment.end;
            self.close(fragment.clone());
            report(fragment, keys[usize::from(index)]);
        }
    }

    /// Rewrites `cell` with its points in the given order, and cuts it where the key changes.
    #[inline]
    fn cut(
        &mut self,
        cell: Range<usize>,
        sorted: impl Iterator<Item = (u64, u32)>,
        mut report: impl FnMut(Range<usize>, u64),
    ) {
        self.trail.push((cell.start as u32, cell.end as u32));
        self.cells -= 1;
        let (mut start, mut previous) = (cell.start, 0);
        for (position, (key, point)) in cell.clone().zip(sorted) {
            if key != previous && position != start {
                self.close(start..position);
                report(start..position, previous);
                start = position;
            }
            previous = key;
            self.points[position] = point;
            self.starts[point as usize] = start as u32;
        }
        self.close(start..cell.end);
        report(start..cell.end, previous);
    }

    #[inline]
    fn close(&mut self, fragment: Range<usize>) {
        self.ends[fragment.start] = fragment.end as u32;
        self.cells += 1;
        // Pushing and taking back is cheaper than a branch on the size.
        self.singletons.push(self.points[fragment.start]);
        self.singletons
            .truncate(self.singletons.len() - usize::from(fragment.len() != 1));
    }

    /// Gives `point` a cell of its own, just before the rest of its old one.
    pub fn isolate(&mut self, point: usize) {
        let cell = self.cell_of(point);
        if cell.len() == 1 {
            return;
        }
        let rest = cell.start + 1..cell.end;
        let displaced = std::mem::replace(&mut self.points[cell.start], point as u32);
        for other in &mut self.points[rest.clone()] {
            if *other as usize == point {
                *other = displaced;
            }
            self.starts[*other as usize] = rest.start as u32;
        }
        self.trail.push((cell.start as u32, cell.end as u32));
        self.cells -= 1;
        self.close(cell.start..rest.start);
        self.close(rest);
    }

    /// The present state, for [`Self::restore`].
    #[inline]
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            splits: self.trail.len() as u32,
            singletons: self.singletons.len() as u32,
            cells: self.cells as u32,
        }
    }

    /// The cells that were split since `checkpoint`, as they were just before, oldest first.
    #[inline]
    pub fn splits_since(&self, checkpoint: Checkpoint) -> impl Iterator<Item = Range<usize>> + '_ {
        let splits = self.trail.iter().skip(checkpoint.splits as usize);
        splits.map(|&(start, end)| start as usize..end as usize)
    }

    /// Undoes every split since `checkpoint`, which spends all later checkpoints.
    ///
    /// # Panics
    /// It may panic, or leave a meaningless state, if `checkpoint` is spent or not from this partition.
    #[inline]
    pub fn restore(&mut self, checkpoint: Checkpoint) {
        for (start, end) in self.trail.drain(checkpoint.splits as usize..).rev() {
            let first_end = std::mem::replace(&mut self.ends[start as usize], end);
            for &point in &self.points[first_end as usize..end as usize] {
                self.starts[point as usize] = start;
            }
        }
        self.singletons.truncate(checkpoint.singletons as usize);
        self.cells = checkpoint.cells as usize;
    }
}

/// Sorts words whose upper bits are often hashes. Dealt out by those, they are nearly in order.
fn sort_words(words: &mut Vec<u64>) {
    const PILES: usize = 256;
    let (count, pile) = (words.len(), |word: u64| (word >> 56) as usize);
    if count > 2 * PILES {
        return words.sort_unstable();
    }
    let (mut starts, mut end) = ([0u16; PILES], 0);
    words.iter().for_each(|&word| starts[pile(word)] += 1);
    if starts.iter().fold(0, |most, &size| size.max(most)) > 16 {
        return words.sort_unstable();
    }
    starts
        .iter_mut()
        .for_each(|start| end += std::mem::replace(start, end));
    words.extend_from_within(..);
    let (sorted, given) = words.split_at_mut(count);
    for &word in &*given {
        sorted[usize::from(starts[pile(word)])] = word;
        starts[pile(word)] += 1;
    }
    for index in 1..count {
        let (word, mut place) = (sorted[index], index);
        while place > 0 && sorted[place - 1] > word {
            sorted[place] = sorted[place - 1];
            place -= 1;
        }
        sorted[place] = word;
    }
    words.truncate(count);
}
