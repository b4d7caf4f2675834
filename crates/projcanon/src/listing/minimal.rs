//! Light words of minimal support, at a cost that does not grow with the field.
//!
//! As in the Brouwer-Zimmermann method, a light word is nonzero on few pivots of one of several
//! disjoint information sets. But its coefficients are solved for instead of tried. Within the span
//! of its d rows, a minimal word is the only one with its zeros. So d - 2 of them, taken greedily
//! from the left, leave a line of candidates, and the other zeros all name the same point of it.
//!
//! The columns are cut into so few groups that one of them holds d - 2 of the zeros. Each group takes
//! its turn at the left, and the picks stay within it until they have met that many.

use hashbrown::HashSet;
use projcanon_refine::{Monitor, Stopped};

use crate::data::reserve;
use crate::packed::write_support;
use crate::plan::cost::{Levels, cover_cost};
use crate::{Element, Field, Matrix};

const MOST_SETS: usize = 32;

/// Takes a word and its weight, and returns the greatest weight that is still wanted.
type Offer<'a> = dyn FnMut(&[Element], usize, &mut Monitor) -> Result<usize, Stopped> + 'a;

/// A generator matrix whose first rows have their pivots in columns that no other set has.
struct System {
    rows: Vec<Vec<Element>>,
    /// All columns but those.
    columns: Vec<usize>,
}

/// Offers each minimal word with a weight in `above + 1..=cutoff` once.
pub(super) fn list(
    code: &Matrix,
    above: usize,
    cutoff: usize,
    monitor: &mut Monitor,
    offer: &mut Offer,
) -> Result<(), Stopped> {
    let (dimension, length) = (code.rows(), code.columns());
    let whole = Levels {
        groups: 0,
        values: 0.0,
        free: dimension,
        done: 0,
    };
    let (mut systems, mut levels) = (Vec::new(), Vec::new());
    let (mut untaken, mut taken): (Vec<usize>, Vec<usize>) = ((0..length).collect(), Vec::new());
    while systems.len() < MOST_SETS && 2 * untaken.len() > dimension {
        monitor.work(dimension * dimension * length)?;
        let order = [&untaken[..], &taken].concat();
        let reduced = code.select_columns(order.iter().copied()).rref();
        let pivots = reduced
            .leading_columns()
            .take_while(|&pivot| pivot < untaken.len());
        let own: Vec<usize> = pivots.map(|pivot| order[pivot]).collect();
        let mut rows = vec![vec![0; length]; dimension];
        for (row, entries) in rows.iter_mut().zip(reduced.to_rows()) {
            order
                .iter()
                .zip(entries)
                .for_each(|(&column, x)| row[column] = x);
        }
        if own.is_empty() {
            break;
        }
        let is_other = |column: &usize| own.binary_search(column).is_err();
        systems.push(System {
            rows,
            columns: (0..length).filter(is_other).collect(),
        });
        levels.push(Levels {
            groups: own.len(),
            free: dimension - own.len(),
            ..whole
        });
        untaken.retain(is_other);
        taken.extend(own);
    }
    if cover_cost(&[whole], length, cutoff) <= cover_cost(&levels, length, cutoff) {
        systems = vec![System {
            rows: code.to_rows(),
            columns: (0..length).collect(),
        }];
        levels = vec![whole];
    }
    let mut walk = Walk {
        field: code.field(),
        monitor,
        offer,
        above,
        cutoff,
        seen: HashSet::new(),
        counts: vec![0; code.field().order() as usize + 1],
        places: Vec::new(),
        chosen: Vec::new(),
        stack: Vec::new(),
        shape: Shape::default(),
    };
    while levels.iter().map(|set| set.done).sum::<usize>() <= walk.cutoff
        && walk.cutoff > above
        && levels.iter().all(|set| set.done <= set.groups)
    {
        let costs = levels.iter().map(|set| set.cover(length, walk.cutoff).cost);
        let set = costs
            .enumerate()
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map_or(0, |(set, _)| set);
        walk.level(&systems[set], levels[set])?;
        levels[set].done += 1;
    }
    Ok(())
}

/// The sizes of the search within one group.
#[derive(Clone, Copy, Default)]
struct Shape {
    /// The columns outside the set. The coefficients of the chosen rows follow them.
    columns: usize,
    width: usize,
    /// The chosen rows that have a pivot of the set.
    level: usize,
    /// The columns of the group, and the zeros that it must hold.
    group: usize,
    picks: usize,
}

struct Walk<'a, 'm, 'o> {
    field: &'a Field,
    monitor: &'a mut Monitor<'m>,
    offer: &'a mut Offer<'o>,
    above: usize,
    cutoff: usize,
    /// The supports of the words that were offered.
    seen: HashSet<Vec<u64>>,
    /// How many columns vanish at each point of the line at hand, and the point of each column.
    counts: Vec<u32>,
    places: Vec<(u32, u32)>,
    /// The rows at hand, in full.
    chosen: Vec<&'a [Element]>,
    /// Those rows in the order of the search, and then what each pick has left of them.
    stack: Vec<Element>,
    shape: Shape,
}

impl<'a> Walk<'a, '_, '_> {
    fn level(&mut self, system: &'a System, levels: Levels) -> Result<(), Stopped> {
        let (columns, level, count) =
            (system.columns.len(), levels.done, levels.done + levels.free);
        if count == 0 {
            return Ok(());
        }
        let (cover, width) = (
            levels.cover(columns + levels.groups, self.cutoff),
            columns + count,
        );
        self.stack.resize(width * count * (count + 1) / 2, 0);
        for group in 0..cover.groups {
            let [start, end] = [group, group + 1].map(|group| group * cover.used / cover.groups);
            let order = || {
                system.columns[start..]
                    .iter()
                    .chain(&system.columns[..start])
            };
            let rotate = |row: &Vec<Element>| order().map(|&column| row[column]).collect();
            let rotated: Vec<Vec<Element>> = system.rows.iter().map(rotate).collect();
            self.shape = Shape {
                columns,
                width,
                level,
                group: end - start,
                picks: count.saturating_sub(2),
            };
            let mut subset: Vec<usize> = (0..level).collect();
            loop {
                self.chosen.clear();
                let rows = subset
                    .iter()
                    .copied()
                    .chain(levels.groups..system.rows.len());
                for (index, (row, target)) in
                    rows.zip(self.stack.chunks_exact_mut(width)).enumerate()
                {
                    self.chosen.push(&system.rows[row]);
                    target[..columns].copy_from_slice(&rotated[row]);
                    target[columns..].fill(0);
                    target[columns + index] = 1;
                }
                self.descend(0, count, 0, 0)?;
                if !super::next_subset(&mut subset, levels.groups) {
                    break;
                }
            }
        }
        Ok(())
    }

    /// The zeros that a word needs outside the set.
    fn needed(&self) -> usize {
        (self.shape.columns + self.shape.level).saturating_sub(self.cutoff)
    }

    /// Searches the span of `count` rows at `offset` in the stack, which has `zeros` before `start`.
    fn descend(
        &mut self,
        offset: usize,
        count: usize,
        start: usize,
        mut zeros: usize,
    ) -> Result<(), Stopped> {
        let (
            field,
            Shape {
                columns,
                width,
                group,
                picks,
                ..
            },
        ) = (self.field, self.shape);
        self.monitor.work(64 + 4 * count * (width - start))?;
        match count {
            1 => return self.offer_word(offset, [1, 0]),
            2 => return self.search_line(offset, start, zeros),
            _ => {}
        }
        for column in start..columns {
            if zeros + columns - column < self.needed()
                || zeros + group.saturating_sub(column) < picks
            {
                break;
            }
            let (rows, next) = self.stack[offset..].split_at_mut(count * width);
            let Some(pivot) = (0..count).find(|&row| rows[row * width + column] != 0) else {
                zeros += 1;
                continue;
            };
            let source = &rows[pivot * width..][column..width];
            let factor = field.neg(field.inv(source[0]).unwrap_or(0));
            let others = (0..count).filter(|&row| row != pivot);
            for (row, target) in others.zip(next.chunks_exact_mut(width)) {
                let (row, target) = (
                    &rows[row * width..][column..width],
                    &mut target[column + 1..],
                );
                target.copy_from_slice(&row[1..]);
                field.add_scaled(target, field.mul(factor, row[0]), &source[1..]);
            }
            self.descend(offset + count * width, count - 1, column + 1, zeros + 1)?;
        }
        Ok(())
    }

    /// Offers the points of a line at which enough of the remaining columns vanish.
    fn search_line(
        &mut self,
        offset: usize,
        start: usize,
        mut zeros: usize,
    ) -> Result<(), Stopped> {
        let (field, Shape { columns, width, .. }) = (self.field, self.shape);
        let (units, mut most) = (field.order() - 1, 0);
        let [first, second] =
            [offset, offset + width].map(|row| &self.stack[row..][start..columns]);
        self.places.clear();
        for (column, (&x, &y)) in (start as u32..).zip(first.iter().zip(second)) {
            let place = match (field.log(x), field.log(y)) {
                (Some(x), Some(y)) => x.wrapping_sub(y).min(x + units - y),
                (Some(_), None) => units,
                (None, Some(_)) => units + 1,
                (None, None) => {
                    zeros += 1;
                    continue;
                }
            };
            let count = &mut self.counts[place as usize];
            *count += 1;
            most = most.max(*count);
            self.places.push((place, column));
        }
        if zeros + (most as usize) < self.needed() {
            self.places
                .iter()
                .for_each(|&(place, _)| self.counts[place as usize] = 0);
            return Ok(());
        }
        for index in 0..self.places.len() {
            let (place, column) = self.places[index];
            let count = std::mem::take(&mut self.counts[place as usize]) as usize;
            if count > 0 && zeros + count >= self.needed() {
                let [x, y] = [offset, offset + width].map(|row| self.stack[row + column as usize]);
                self.offer_word(offset, [y, field.neg(x)])?;
            }
        }
        Ok(())
    }

    /// Offers a combination of the two rows at `offset`, if it is light and new.
    fn offer_word(&mut self, offset: usize, factors: [Element; 2]) -> Result<(), Stopped> {
        let (field, Shape { columns, width, .. }) = (self.field, self.shape);
        let (mut coefficients, mut word) =
            (vec![0; self.chosen.len()], vec![0; self.chosen[0].len()]);
        for (row, factor) in self.stack[offset..].chunks_exact(width).zip(factors) {
            field.add_scaled(&mut coefficients, factor, &row[columns..]);
        }
        self.chosen
            .iter()
            .zip(coefficients)
            .for_each(|(row, c)| field.add_scaled(&mut word, c, row));
        self.monitor.work(256 + self.chosen.len() * word.len())?;
        let mut support = vec![0; word.len().div_ceil(64)];
        write_support(&word, &mut support);
        let (weight, bytes) = (
            word.iter().filter(|&&x| x != 0).count(),
            64 + 8 * support.len(),
        );
        if (self.above + 1..=self.cutoff).contains(&weight) && self.seen.insert(support) {
            reserve(self.monitor, bytes as u64)?;
            self.cutoff = (self.offer)(&word, weight, self.monitor)?;
        }
        Ok(())
    }
}
