//! Direct sums.
//!
//! The summands share one field automorphism. So each conjugate of each summand is solved under the
//! linear group, the summands are sorted by their forms, and the conjugate with the least list wins.
//! The linear automorphisms are a product of wreath products; the conjugates that tie with the
//! winner give the rest.

use std::cmp::Ordering;
use std::ops::Range;

use projcanon_gf::Element;
use projcanon_partition::Orbits;
use projcanon_refine::{GroupOrder, Stopped};

use super::Solver;
use super::linear_group::symmetric_generators;
use crate::Method;
use crate::data::{Configuration, Inverse, Maps, Run, Solution, refill, reserve};
use crate::packed::{Arithmetic, Vectors, Word, for_each_entry, set_entry};

struct Summand {
    /// A range of `Scratch::members`.
    members: Range<usize>,
    dimension: usize,
    /// Where its generators begin in the two lists of `Scratch`, and their number.
    generators: (usize, usize, usize),
    order: GroupOrder,
}

/// A conjugate of a summand, and where its form is kept.
struct Form {
    summand: usize,
    labels: Range<usize>,
    columns: Range<usize>,
}

#[derive(Default)]
pub(super) struct Scratch<W> {
    links: Orbits,
    /// The member that holds the pivot of each row, and the row's number within its summand.
    owners: Vec<u32>,
    local_rows: Vec<u32>,
    /// The members, summand after summand.
    members: Vec<u32>,
    summands: Vec<Summand>,
    part: Configuration<W>,
    solution: Solution,
    image: Vectors<W>,
    sources: Vec<u32>,
    /// For each conjugate, the forms of all summands in increasing order.
    forms: Vec<Form>,
    labels: Vec<(u64, usize)>,
    columns: Vec<W>,
    /// For each conjugate, the map to its list of forms; and one more as scratch.
    transporters: Maps,
    generator_images: Vec<u32>,
    generator_entries: Vec<Element>,
    inverse: Inverse,
}

impl<W: Word> Solver<W> {
    pub(super) fn solve_sum<A: Arithmetic<Word = W>>(
        &mut self,
        run: &mut Run<A>,
        object: &mut Configuration<W>,
        out: &mut Solution,
    ) -> Result<(), Stopped> {
        self.systematize(run, object)?;
        if object.len() <= 1 || is_plainly_connected(object) {
            return self.solve_connected(run, object, out);
        }
        let mut scratch = self.sums.take();
        if scratch.decompose(run, object, &self.pivots)? {
            run.stats.record(Method::DirectSum);
            self.solve_summands(run, object, &mut scratch)?;
            scratch.assemble(run, object, out)?;
        } else {
            self.solve_connected(run, object, out)?;
        }
        self.sums.put(scratch);
        Ok(())
    }

    fn solve_summands<A: Arithmetic<Word = W>>(
        &mut self,
        run: &mut Run<A>,
        object: &Configuration<W>,
        scratch: &mut Scratch<W>,
    ) -> Result<(), Stopped> {
        let (exponents, symmetry) = (run.exponents, run.symmetry);
        scratch
            .transporters
            .reset_to(&object.shape, exponents as usize + 1, &mut run.monitor)?;
        scratch.forms.clear();
        scratch.labels.clear();
        scratch.columns.clear();
        scratch.generator_images.clear();
        scratch.generator_entries.clear();
        run.exponents = 1;
        for exponent in 0..exponents {
            run.symmetry = symmetry && exponent == 0;
            for summand in 0..scratch.summands.len() {
                let earlier = run.monitor.reserved();
                scratch.extract(run, object, summand, exponent)?;
                self.solve_connected(run, &mut scratch.part, &mut scratch.solution)?;
                run.monitor.release(run.monitor.reserved() - earlier);
                scratch.keep(run, object, summand, exponent, &mut self.pivots)?;
            }
            scratch.arrange(exponent);
        }
        (run.exponents, run.symmetry) = (exponents, symmetry);
        Ok(())
    }
}

/// A quick sufficient test on a reduced echelon form: two sweeps reach every row and member.
fn is_plainly_connected<W: Word>(object: &Configuration<W>) -> bool {
    if !(1..=64).contains(&object.dimension()) {
        return false;
    }
    let stride = object.columns.stride();
    let plain = object.shape.is_scalar() && stride == 1;
    let rows_of = |member: usize| {
        if plain {
            return object.columns.words()[member].support();
        }
        let words = object.columns.range(object.shape.columns(member)).iter();
        words
            .zip((0..stride).cycle())
            .fold(0, |rows, (word, index)| rows | word.support() << index)
    };
    let mut reached = rows_of(object.len() - 1);
    for member in (0..object.len()).rev() {
        let rows = rows_of(member);
        reached |= if rows & reached != 0 { rows } else { 0 };
    }
    reached.count_ones() as usize == object.dimension()
        && (0..object.len()).all(|member| rows_of(member) != 0)
}

impl<W: Word> Scratch<W> {
    /// Finds the summands of a reduced echelon form, and tells whether there are several.
    fn decompose<A>(
        &mut self,
        run: &mut Run<A>,
        object: &Configuration<W>,
        pivots: &[u32],
    ) -> Result<bool, Stopped> {
        self.links.reset(object.len());
        self.owners.clear();
        for member in 0..object.len() {
            for column in object.shape.columns(member) {
                if pivots.get(self.owners.len()) == Some(&(column as u32)) {
                    self.owners.push(member as u32);
                    continue;
                }
                run.monitor.work(object.dimension())?;
                for_each_entry(&object.columns[column], |row, _| {
                    self.links.join(member, self.owners[row] as usize);
                });
            }
            if self.links.count() == 1 {
                return Ok(false);
            }
        }
        self.sources.clear();
        self.sources
            .extend((0..object.len()).map(|member| self.links.representative(member) as u32));
        self.members.clear();
        self.members.extend(0..object.len() as u32);
        self.members
            .sort_unstable_by_key(|&member| (self.sources[member as usize], member));
        // Counts the rows of each summand at its least member.
        let dimensions = &mut self.generator_images;
        refill(dimensions, object.len(), 0);
        self.local_rows.clear();
        for &owner in &self.owners {
            let dimension = &mut dimensions[self.sources[owner as usize] as usize];
            self.local_rows.push(*dimension);
            *dimension += 1;
        }
        self.summands.clear();
        let mut start = 0;
        for members in self
            .members
            .chunk_by(|&x, &y| self.sources[x as usize] == self.sources[y as usize])
        {
            self.summands.push(Summand {
                members: start..start + members.len(),
                dimension: dimensions[members[0] as usize] as usize,
                generators: (0, 0, 0),
                order: GroupOrder::one(),
            });
            start += members.len();
        }
        Ok(true)
    }

    /// Writes a conjugate of a summand into `self.part`.
    fn extract<A: Arithmetic<Word = W>>(
        &mut self,
        run: &mut Run<A>,
        object: &Configuration<W>,
        summand: usize,
        exponent: u32,
    ) -> Result<(), Stopped> {
        let summand = &self.summands[summand];
        self.part.clear(summand.dimension);
        for &member in &self.members[summand.members.clone()] {
            let columns = object.shape.columns(member as usize);
            self.part.shape.push(columns.len());
            self.part.colors.push(object.colors[member as usize]);
            for column in columns {
                run.monitor
                    .work(256 + object.columns.stride() + summand.dimension)?;
                let target = self.part.columns.push_zero();
                for_each_entry(&object.columns[column], |row, x| {
                    set_entry(
                        target,
                        self.local_rows[row] as usize,
                        run.a.conjugate(x, exponent),
                    );
                });
            }
        }
        Ok(())
    }

    /// Stores what `self.solution` says about `self.part`.
    fn keep<A: Arithmetic<Word = W>>(
        &mut self,
        run: &mut Run<A>,
        object: &Configuration<W>,
        index: usize,
        exponent: u32,
        pivots: &mut Vec<u32>,
    ) -> Result<(), Stopped> {
        let (part, summand, local) = (
            &self.part,
            &mut self.summands[index],
            self.solution.transporter(),
        );
        part.write_image(
            run.a,
            local,
            &mut self.image,
            &mut self.sources,
            &mut run.monitor,
        )?;
        pivots.clear();
        self.image
            .reduce(run.a, 0..part.columns.len(), pivots, &mut run.monitor)?;
        reserve(
            &mut run.monitor,
            size_of_val(self.image.words()) as u64
                + self.solution.maps.len() as u64 * self.solution.maps.bytes_each(),
        )?;
        let (labels, columns) = (self.labels.len(), self.columns.len());
        self.labels.push((part.len() as u64, part.dimension()));
        self.labels.extend(self.sources.iter().map(|&member| {
            (
                part.colors[member as usize],
                part.shape.width(member as usize),
            )
        }));
        self.columns.extend_from_slice(self.image.words());
        self.forms.push(Form {
            summand: index,
            labels: labels..self.labels.len(),
            columns: columns..self.columns.len(),
        });

        let whole = self.transporters.get_mut(exponent as usize);
        *whole.exponent = exponent;
        for (i, &member) in self.members[summand.members.clone()].iter().enumerate() {
            whole.images[member as usize] = local.images[i];
            whole.entries[object.shape.block(member as usize)]
                .copy_from_slice(&local.entries[part.shape.block(i)]);
        }
        if run.symmetry {
            summand.generators = (
                self.generator_images.len(),
                self.generator_entries.len(),
                self.solution.generators().len(),
            );
            for generator in self.solution.generators() {
                self.generator_images.extend_from_slice(generator.images);
                self.generator_entries.extend_from_slice(generator.entries);
            }
            summand.order = std::mem::take(&mut self.solution.order);
        }
        Ok(())
    }

    fn compare(&self, x: &Form, y: &Form) -> Ordering {
        let key = |form: &Form| {
            (
                &self.labels[form.labels.clone()],
                &self.columns[form.columns.clone()],
            )
        };
        key(x).cmp(&key(y))
    }

    fn forms_of(&self, exponent: u32) -> &[Form] {
        &self.forms[exponent as usize * self.summands.len()..][..self.summands.len()]
    }

    fn members_of(&self, form: &Form) -> &[u32] {
        &self.members[self.summands[form.summand].members.clone()]
    }

    /// Sorts the forms of one conjugate, and moves each summand to its place in that order.
    fn arrange(&mut self, exponent: u32) {
        let mut forms = std::mem::take(&mut self.forms);
        let own = &mut forms[exponent as usize * self.summands.len()..];
        own.sort_unstable_by(|x, y| self.compare(x, y).then(x.summand.cmp(&y.summand)));
        let (whole, mut offset) = (self.transporters.get_mut(exponent as usize), 0);
        for form in own {
            let members = &self.members[self.summands[form.summand].members.clone()];
            members
                .iter()
                .for_each(|&member| whole.images[member as usize] += offset);
            offset += members.len() as u32;
        }
        self.forms = forms;
    }

    fn assemble<A: Arithmetic<Word = W>>(
        &mut self,
        run: &mut Run<A>,
        object: &Configuration<W>,
        out: &mut Solution,
    ) -> Result<(), Stopped> {
        let compare = |&x: &u32, &y: &u32| {
            let pairs = self.forms_of(x).iter().zip(self.forms_of(y));
            pairs
                .map(|(x, y)| self.compare(x, y))
                .find(|order| order.is_ne())
                .unwrap_or(Ordering::Equal)
        };
        let best = (0..run.exponents).min_by(compare).unwrap_or(0);
        let step = (1..run.exponents).find(|step| compare(&0, step).is_eq());
        let (a, monitor, shape) = (run.a, &mut run.monitor, &object.shape);
        out.reset(shape);
        out.maps
            .push(monitor)?
            .copy_from(self.transporters.get(best as usize));
        if !run.symmetry {
            return Ok(());
        }
        self.inverse
            .assign(a, shape, self.transporters.get(0), monitor)?;
        if let Some(step) = step {
            out.order *= u64::from(run.exponents / step);
            self.inverse.after(
                a,
                shape,
                self.transporters.get(step as usize),
                out.maps.push(monitor)?,
                monitor,
            )?;
        }
        let mut transporters = std::mem::take(&mut self.transporters);
        let (spare, mut offset) = (run.exponents as usize, 0);
        for equal in self.forms_of(0).chunk_by(|x, y| self.compare(x, y).is_eq()) {
            let (summand, members) = (&self.summands[equal[0].summand], self.members_of(&equal[0]));
            out.order *= &summand.order.pow(equal.len() as u64);
            out.order.multiply_factorial(equal.len() as u64);
            let (mut image, mut entry, count) = summand.generators;
            for _ in 0..count {
                let mut generator = out.maps.push(monitor)?;
                generator.set_identity(shape);
                for &member in members {
                    let block = &mut generator.entries[shape.block(member as usize)];
                    generator.images[member as usize] =
                        members[self.generator_images[image] as usize];
                    block.copy_from_slice(&self.generator_entries[entry..][..block.len()]);
                    (image, entry) = (image + 1, entry + block.len());
                }
            }
            let size = members.len() as u32;
            for length in symmetric_generators(equal.len()) {
                let rotated = offset..offset + length as u32 * size;
                for position in transporters
                    .copy(0, spare)
                    .images
                    .iter_mut()
                    .filter(|position| rotated.contains(position))
                {
                    *position = offset + (*position - offset + size) % rotated.len() as u32;
                }
                self.inverse.after(
                    a,
                    shape,
                    transporters.get(spare),
                    out.maps.push(monitor)?,
                    monitor,
                )?;
            }
            offset += equal.len() as u32 * size;
        }
        self.transporters = transporters;
        Ok(())
    }
}
