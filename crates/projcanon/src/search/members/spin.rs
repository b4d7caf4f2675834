//! A frame from sums and intersections of the fixed members.
//!
//! Take a known subspace X, and add fixed members one by one until their sum meets X. Each of these
//! subspaces then meets the sum of the others in a subspace that is just as invariant, and often
//! smaller. Falling dimensions are followed up first, and those of dimension one join the frame. Every
//! step goes by the order of the fixed members and by dimensions, so the frame is an invariant.

use std::ops::Range;

use projcanon_refine::{Monitor, Stopped};

use crate::data::{Action, Configuration, reserve};
use crate::listing::cost::projective;
use crate::listing::push_points;
use crate::packed::{Arithmetic, Vectors, Word, entry, for_each_entry, leading};
use crate::plan;
use crate::search::stabilizer::Stabilizer;

/// Each subspace is met with the families that start at so many members, with each of these gaps
/// before the second member. That is every pair among six.
const FAMILY_STARTS: usize = 6;
const FAMILY_GAPS: [usize; 3] = [1, 2, 3];

/// An invariant subspace inside a fixed member.
#[derive(Clone)]
struct Known {
    owner: u32,
    /// Its echelon basis, in `Spin::pool`.
    basis: Range<usize>,
    followed: bool,
}

#[derive(Default)]
pub(super) struct Spin<W> {
    pub stabilizer: Stabilizer<W>,
    /// The identity matrix and then the frame's points: as given, and after the row operations.
    given: Vectors<W>,
    frame: Vectors<W>,
    pool: Vectors<W>,
    known: Vec<Known>,
    /// The least dimension above 1 that the subspace at hand has given. Only smaller ones are kept.
    least_derived: usize,
    /// The identity matrix, X and the family: as given, and after the row operations.
    family: Vectors<W>,
    reduced: Vectors<W>,
    pivots: Vec<u32>,
    /// The owner and the columns of X and of each member of the family.
    parts: Vec<(u32, Range<usize>)>,
    relations: Vec<usize>,
    mapped: Vectors<W>,
}

impl<W: Word> Spin<W> {
    pub fn has_frame(&self) -> bool {
        self.stabilizer.is_frame(self.frame.rows())
    }

    pub fn run<A: Arithmetic<Word = W>>(
        &mut self,
        action: Action<A>,
        object: &Configuration<W>,
        fixed: &[u32],
        chosen: &[(u32, Vec<W>)],
        monitor: &mut Monitor,
    ) -> Result<(), Stopped> {
        let (dimension, steps) = (object.dimension(), plan::spin_steps(object.dimension()));
        for vectors in [&mut self.given, &mut self.frame] {
            vectors.reset(dimension, 0);
            vectors.push_units();
        }
        self.stabilizer.reset(action, &self.frame);
        self.pool.reset(dimension, 0);
        self.known.clear();

        for (owner, point) in chosen {
            self.pool.push(point);
            self.keep_point(action, *owner, monitor)?;
        }
        let patience = plan::spin_patience(object.shape.widest());
        let (mut members, mut start) = (fixed.iter().take(steps), 0);
        // How many more subspaces other than points may be followed, and where the newest begin.
        let (mut room, mut newest, mut ceiling) = (patience, self.known.len(), 0);
        while !self.has_frame() {
            let dimension_of = |index: &usize| self.known[*index].basis.len();
            let descending = (newest..self.known.len())
                .filter(|index| dimension_of(index) < ceiling)
                .min_by_key(dimension_of);
            let waiting = (0..self.known.len()).filter(|&index| {
                !self.known[index].followed && (room > 0 || dimension_of(&index) == 1)
            });
            let Some(index) = descending
                .filter(|_| room > 0)
                .or_else(|| waiting.min_by_key(dimension_of))
            else {
                let Some(&owner) = members.next() else { break };
                let first = self.pool.len();
                self.pool
                    .extend(object.columns.range(object.shape.columns(owner as usize)));
                self.pool
                    .echelonize(action.a, first..self.pool.len(), &mut []);
                (newest, ceiling, room) = (self.known.len(), usize::MAX, room + 1);
                self.keep(action, owner, first, true, monitor)?;
                continue;
            };
            self.known[index].followed = true;
            let followed = self.known[index].basis.len();
            room -= usize::from(followed > 1);
            // Whatever a point gives is worth a descent, which goes on while the dimension falls.
            (newest, ceiling) = (
                self.known.len(),
                if followed == 1 { usize::MAX } else { followed },
            );
            self.least_derived = usize::MAX;
            let points = self.frame.len();
            for _ in 0..fixed.len().min(FAMILY_STARTS) {
                start = (start + 1) % fixed.len();
                for gap in FAMILY_GAPS
                    .into_iter()
                    .filter(|&gap| gap == 1 || gap < fixed.len())
                {
                    let offsets = std::iter::once(0)
                        .chain(gap..fixed.len())
                        .chain(1..gap)
                        .take(steps);
                    let family = offsets.map(|offset| fixed[(start + offset) % fixed.len()]);
                    if !self.has_frame() && self.meet(action.a, object, index, family, monitor)? {
                        self.derive(action, object, monitor)?;
                    }
                }
            }
            if self.frame.len() > points {
                room = patience;
            }
        }
        Ok(())
    }

    /// Gathers members until their sum meets a known subspace, and tells whether it came to that.
    fn meet<A: Arithmetic<Word = W>>(
        &mut self,
        a: A,
        object: &Configuration<W>,
        index: usize,
        members: impl Iterator<Item = u32>,
        monitor: &mut Monitor,
    ) -> Result<bool, Stopped> {
        let Known { owner, basis, .. } = self.known[index].clone();
        for vectors in [&mut self.family, &mut self.reduced] {
            vectors.reset(object.dimension(), 0);
            vectors.push_units();
        }
        self.pivots.clear();
        self.parts.clear();
        self.relations.clear();
        let others = members.filter(|&member| member != owner).map(|member| {
            (
                member,
                &object.columns,
                object.shape.columns(member as usize),
            )
        });
        for (owner, source, columns) in
            std::iter::once((owner, &self.pool, basis.clone())).chain(others)
        {
            let (first, rank, relations) =
                (self.family.len(), self.pivots.len(), self.relations.len());
            for vector in columns.map(|column| &source[column]) {
                monitor.work(self.reduced.words().len())?;
                let column = self.family.len();
                self.family.push(vector);
                push_image(a, &mut self.reduced, vector);
                match self.reduced.pivot(a, column, self.pivots.len(), monitor)? {
                    true => self.pivots.push(column as u32),
                    false => self.relations.push(column),
                }
            }
            let involves_first = |&column: &usize| {
                leading(&self.reduced[column], 0).is_some_and(|row| row < basis.len())
            };
            let meets = self.relations[relations..].iter().any(involves_first);
            if !meets && self.pivots.len() == rank {
                self.family.resize(first);
                self.reduced.resize(first);
                self.relations.truncate(relations);
                continue;
            }
            self.parts.push((owner, first..self.family.len()));
            if meets {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Keeps the share that each part has in the relations.
    fn derive<A: Arithmetic<Word = W>>(
        &mut self,
        action: Action<A>,
        object: &Configuration<W>,
        monitor: &mut Monitor,
    ) -> Result<(), Stopped> {
        let a = action.a;
        for part in 0..self.parts.len() {
            let ((owner, columns), first) = (self.parts[part].clone(), self.pool.len());
            let rows = self
                .pivots
                .partition_point(|&pivot| (pivot as usize) < columns.start)
                ..self
                    .pivots
                    .partition_point(|&pivot| (pivot as usize) < columns.end);
            for &relation in &self.relations {
                monitor.work(2 * columns.len() * self.pool.stride())?;
                let share = self.pool.push_zero();
                if columns.contains(&relation) {
                    a.add_scaled(share, a.neg(1), &self.family[relation]);
                }
                for row in rows.clone() {
                    a.add_scaled(
                        share,
                        entry(&self.reduced[relation], row),
                        &self.family[self.pivots[row] as usize],
                    );
                }
            }
            let rank = self.pool.echelonize(a, first..self.pool.len(), &mut []);
            self.pool
                .resize(if rank < object.shape.width(owner as usize) {
                    first + rank
                } else {
                    first
                });
            self.keep(action, owner, first, false, monitor)?;
        }
        Ok(())
    }

    /// Keeps the subspace at the end of the pool if it can add anything, and drops it otherwise.
    fn keep<A: Arithmetic<Word = W>>(
        &mut self,
        action: Action<A>,
        owner: u32,
        first: usize,
        is_member: bool,
        monitor: &mut Monitor,
    ) -> Result<(), Stopped> {
        let basis = first..self.pool.len();
        if basis.len() == 1
            && is_loose(
                action.a,
                &self.frame,
                &self.stabilizer,
                &self.pool[first],
                &mut self.mapped,
            )
        {
            return self.keep_point(action, owner, monitor);
        }
        let is_known =
            |known: &Known| self.pool.range(known.basis.clone()) == self.pool.range(basis.clone());
        if is_member
            || (2..self.least_derived).contains(&basis.len()) && !self.known.iter().any(is_known)
        {
            self.least_derived = basis.len();
            self.known.push(Known {
                owner,
                basis,
                followed: false,
            });
        } else {
            self.pool.resize(first);
        }
        Ok(())
    }

    /// Adds the last vector of the pool to the frame.
    fn keep_point<A: Arithmetic<Word = W>>(
        &mut self,
        action: Action<A>,
        owner: u32,
        monitor: &mut Monitor,
    ) -> Result<(), Stopped> {
        let (index, column) = (self.pool.len() - 1, self.frame.len());
        self.known.push(Known {
            owner,
            basis: index..index + 1,
            followed: false,
        });
        self.given.push(&self.pool[index]);
        push_image(action.a, &mut self.frame, &self.pool[index]);
        self.stabilizer
            .absorb(action, &mut self.frame, column, monitor)
    }

    /// The first of the smallest known subspaces and fixed members that hold a point which would
    /// add to the frame, with its owner.
    pub fn smallest_loose<A: Arithmetic<Word = W>>(
        &mut self,
        a: A,
        object: &Configuration<W>,
        fixed: &[u32],
        monitor: &mut Monitor,
    ) -> Result<Option<(u32, Vectors<W>)>, Stopped> {
        let derived = self
            .known
            .iter()
            .map(|known| (known.owner, self.pool.range(known.basis.clone())));
        let members = fixed.iter().map(|&member| {
            (
                member,
                object.columns.range(object.shape.columns(member as usize)),
            )
        });
        let mut best: Option<(u32, &[W])> = None;
        for (owner, basis) in derived.chain(members) {
            if best.is_none_or(|(_, best)| basis.len() < best.len()) {
                monitor.work(basis.len() * object.dimension())?;
                if is_loose(a, &self.frame, &self.stabilizer, basis, &mut self.mapped) {
                    best = Some((owner, basis));
                }
            }
        }
        Ok(best.map(|(owner, basis)| {
            let mut vectors = Vectors::default();
            vectors.reset(object.dimension(), 0);
            vectors.extend(basis);
            (owner, vectors)
        }))
    }

    /// Whether a subspace holds a point that would add to the frame.
    pub fn is_loose<A: Arithmetic<Word = W>>(&mut self, a: A, basis: &Vectors<W>) -> bool {
        is_loose(
            a,
            &self.frame,
            &self.stabilizer,
            basis.words(),
            &mut self.mapped,
        )
    }

    /// The points of a subspace that would add to the frame, normalized.
    pub fn loose_points<A: Arithmetic<Word = W>>(
        &mut self,
        a: A,
        basis: &Vectors<W>,
        monitor: &mut Monitor,
    ) -> Result<Vectors<W>, Stopped> {
        // As choices they take several times the room of their vectors.
        let count = projective(a.field().order(), basis.len());
        let bytes = (count * (160 + 4 * Vectors::<W>::bytes(basis.rows(), 1)) as f64) as u64;
        reserve(monitor, bytes)?;
        monitor.release(bytes);
        let (mut all, mut points) = (Vectors::default(), Vectors::default());
        all.reset(basis.rows(), 0);
        points.reset(basis.rows(), 0);
        push_points(a, basis.words(), &mut self.mapped, &mut all);
        for index in 0..all.len() {
            monitor.work(2 * basis.rows() * all.stride())?;
            if is_loose(
                a,
                &self.frame,
                &self.stabilizer,
                &all[index],
                &mut self.mapped,
            ) {
                a.normalize(&mut all[index]);
                points.push(&all[index]);
            }
        }
        Ok(points)
    }

    /// Writes the columns of the matrix that leads to the coordinates of the frame.
    pub fn write_matrix<A: Arithmetic<Word = W>>(&self, a: A, matrix: &mut Vectors<W>) {
        let dimension = self.frame.rows();
        matrix.copy_top(&self.frame, dimension, dimension);
        (0..dimension).for_each(|column| self.stabilizer.scale_rows(a, &mut matrix[column]));
    }

    /// Writes the columns of its inverse, once the frame is whole.
    pub fn write_inverse<A: Arithmetic<Word = W>>(&self, a: A, matrix: &mut Vectors<W>) {
        matrix.reset(self.frame.rows(), 0);
        for (row, &pivot) in self.stabilizer.pivots().iter().enumerate() {
            a.add_scaled(
                matrix.push_zero(),
                a.inv(self.stabilizer.scalar(row)),
                &self.given[pivot as usize],
            );
        }
    }
}

/// Appends the image of `vector` under the matrix that the first columns of `vectors` form.
fn push_image<A: Arithmetic>(a: A, vectors: &mut Vectors<A::Word>, vector: &[A::Word]) {
    let column = vectors.len();
    vectors.push_zero();
    for_each_entry(vector, |row, c| {
        let (target, source) = vectors.pair(column, row);
        a.add_scaled(target, c, source);
    });
}

/// Whether the span of `basis` holds a point that would add to the frame.
fn is_loose<A: Arithmetic>(
    a: A,
    frame: &Vectors<A::Word>,
    stabilizer: &Stabilizer<A::Word>,
    basis: &[A::Word],
    mapped: &mut Vectors<A::Word>,
) -> bool {
    mapped.reset(frame.rows(), 0);
    basis
        .chunks(frame.stride())
        .for_each(|vector| frame.apply(a, 0, vector, mapped.push_zero()));
    stabilizer.is_moved(mapped.words(), frame.stride())
}
