//! Classifies the line spreads of PG(3, q), the sets of q² + 1 lines that partition the points, as a
//! family of its own.
//!
//! ```text
//! cargo run --release -p projcanon-classify --example classify_spreads -- Q
//! ```
//!
//! There are far more partial spreads than spreads, so the tree skips most of them. Four steps add a
//! line each, and the fifth adds all the others in every way. It is undone by keeping four lines:
//! those with the most common transversals.

use std::collections::BTreeSet;

use projcanon::{Element, Field, GroupOrder, Subspace, SubspaceSequence};
use projcanon_classify::{Children, Error, Family, Parent};

pub(crate) struct Spreads {
    field: Field,
    /// In increasing order.
    lines: Vec<Subspace>,
    /// For each line its points, and a bit for each line that meets it.
    points: Vec<Vec<usize>>,
    meets: Vec<Vec<u64>>,
}

impl Spreads {
    pub(crate) fn new(q: u32) -> Result<Spreads, Error> {
        let field = Field::new(q)?;
        let vector = |n: u32| [0, 1, 2, 3].map(|i| (n / q.pow(i) % q) as Element);
        let points = (1..q.pow(4)).map(|n| Subspace::from_rows(&field, [vector(n)]));
        let all: BTreeSet<Subspace> = points.collect::<Result<_, _>>()?;
        let joins = all.iter().flat_map(|a| all.range(..a).map(|b| a.sum(b)));
        let lines = Vec::from_iter(joins.collect::<Result<BTreeSet<_>, _>>()?);
        let on = |line: &Subspace| {
            (0..)
                .zip(&all)
                .filter(|(_, point)| line.contains(point))
                .map(|(at, _)| at)
                .collect()
        };
        let points: Vec<Vec<usize>> = lines.iter().map(on).collect();
        let mut meets = vec![vec![0; lines.len().div_ceil(64)]; lines.len()];
        for (a, bits) in points.iter().zip(&mut meets) {
            for (at, b) in points.iter().enumerate() {
                bits[at / 64] |= u64::from(a.iter().any(|point| b.contains(point))) << (at % 64);
            }
        }
        Ok(Spreads {
            field,
            lines,
            points,
            meets,
        })
    }

    fn skew_to(&self, line: usize, others: &[usize]) -> Vec<usize> {
        let is_skew = |other: &&usize| self.meets[line][**other / 64] >> (**other % 64) & 1 == 0;
        others.iter().filter(is_skew).copied().collect()
    }

    fn set(&self, lines: &[usize]) -> BTreeSet<Subspace> {
        lines.iter().map(|&at| self.lines[at].clone()).collect()
    }

    fn object(&self, lines: &[usize]) -> Result<SubspaceSequence, Error> {
        Ok(SubspaceSequence::from_members(
            &self.field,
            4,
            self.set(lines),
        )?)
    }

    fn numbers(&self, lines: impl IntoIterator<Item = Subspace>) -> Vec<usize> {
        let number = |line| self.lines.partition_point(|other| *other < line);
        lines.into_iter().map(number).collect()
    }

    /// Covers the point with the fewest `open` lines in each way, until the spread is complete.
    fn complete(&self, chosen: &mut Vec<usize>, open: &[usize], found: &mut dyn FnMut(&[usize])) {
        let q = self.field.order() as usize;
        if chosen.len() == q * q + 1 {
            return found(chosen);
        }
        let mut ways = vec![0; (q + 1) * (q * q + 1)];
        for (lines, each) in [(open, 1), (chosen, usize::MAX)] {
            lines
                .iter()
                .flat_map(|&line| &self.points[line])
                .for_each(|&point| ways[point] += each);
        }
        let hardest = (0..ways.len())
            .min_by_key(|&point| ways[point])
            .unwrap_or(0);
        for &line in open
            .iter()
            .filter(|&&line| self.points[line].contains(&hardest))
        {
            chosen.push(line);
            self.complete(chosen, &self.skew_to(line, open), found);
            chosen.pop();
        }
    }

    fn transversals(&self, lines: &[usize]) -> u32 {
        let common = |word| {
            lines
                .iter()
                .fold(!0u64, |bits, &line| bits & self.meets[line][word])
        };
        (0..self.meets[0].len())
            .map(|word| common(word).count_ones())
            .sum()
    }

    /// The sets of four lines with the most transversals, or none if the first four are not such.
    fn removable(&self, spread: &[usize]) -> Vec<[usize; 4]> {
        let (bar, mut best) = (self.transversals(&spread[..4]), Vec::new());
        let pairs = |end| (0..end).flat_map(|high| (0..high).map(move |low| (low, high)));
        for (c, d) in pairs(spread.len()) {
            for four in pairs(c).map(|(a, b)| [a, b, c, d].map(|at| spread[at])) {
                match self.transversals(&four) {
                    count if count > bar => return Vec::new(),
                    count if count == bar => best.push(four),
                    _ => {}
                }
            }
        }
        best
    }
}

impl Family for Spreads {
    type Object = SubspaceSequence;
    /// The line that a step adds, or the four lines that the last step starts from.
    type Part = BTreeSet<Subspace>;

    fn name(&self) -> String {
        format!("line spreads over {}", self.field)
    }

    fn root(&self) -> Result<SubspaceSequence, Error> {
        self.object(&[])
    }

    fn steps(&self) -> usize {
        5
    }

    fn extend(
        &self,
        parent: &Parent<SubspaceSequence>,
        children: &mut Children<Self>,
    ) -> Result<(), Error> {
        let chosen = self.numbers(parent.object().members());
        let all = (0..self.lines.len()).collect();
        let open = chosen
            .iter()
            .fold(all, |open: Vec<_>, &line| self.skew_to(line, &open));
        let mut extensions = Vec::new();
        if chosen.len() < 4 {
            extensions.extend(open.iter().map(|&line| self.set(&[line])));
        } else {
            // No four lines have more transversals than four of a regulus.
            let is_best = self.transversals(&chosen) > self.field.order();
            self.complete(&mut chosen.clone(), &open, &mut |spread| {
                if is_best || !self.removable(spread).is_empty() {
                    extensions.push(self.set(&spread[4..]));
                }
            });
        }
        for lines in parent.orbits(extensions)? {
            let child = [chosen.clone(), self.numbers(lines.clone())].concat();
            let (added, removable): (_, Vec<_>) = match chosen.len() {
                4 => (
                    self.set(&chosen),
                    self.removable(&child)
                        .iter()
                        .map(|four| self.set(four))
                        .collect(),
                ),
                _ => (lines, child.iter().map(|&line| self.set(&[line])).collect()),
            };
            children.offer(self.object(&child)?, &added, &removable)?;
        }
        Ok(())
    }

    fn acting_order(&self) -> GroupOrder {
        let linear = GroupOrder::general_linear(4, self.field.order().into());
        &linear * &u64::from(self.field.degree()).into()
    }
}

#[cfg(not(test))]
fn main() -> Result<(), Box<dyn std::error::Error>> {
    let q = std::env::args().nth(1).map_or(Ok(4), |text| text.parse())?;
    let spreads = projcanon_classify::Classification::new(Spreads::new(q)?);
    let summary = spreads
        .run()
        .for_each(|class| println!("a group of order {}", class.order()))?;
    println!(
        "PG(3,{q}) has {} classes of line spreads.",
        summary.classes()
    );
    Ok(())
}
