//! Four large members, whose points are too many to branch on.
//!
//! Most of their space is a summand on which they are the two axes, the diagonal and the graph of a
//! map with no repeated factor in its characteristic polynomial; see [`split`]. Any cyclic vector puts
//! that map in its rational canonical form, and its centralizer is a product of cyclic groups. The other
//! summands are solved as usual. That is done for each order of the members and each conjugate, and the least
//! form wins. Those that tie with it give the automorphisms that move members or the field.

mod polynomial;
mod split;

use projcanon_refine::{GroupOrder, Monitor, Stopped};

use super::Solver;
use super::span::MatrixSolution;
use crate::data::{Configuration, MapMut, Realignment, Run, Shape, Solution, read_rows, to_matrix};
use crate::packed::{Arithmetic, Word};
use crate::{Matrix, Method};
use polynomial::Ring;
use split::{FITS, Summands, characteristic, coordinates, evaluate, span, times};

/// A conjugate of the members in some order, and the maps of the space that take it to its form.
struct Candidate {
    exponent: u32,
    /// The member at each position, and the conjugates of all members' columns, as rows.
    order: [usize; 4],
    members: Vec<Matrix>,
    form: Vec<Matrix>,
    /// The others, followed by the inverse of the first, generate what keeps each member.
    maps: Vec<Matrix>,
    group: GroupOrder,
}

fn block_diagonal(upper: &Matrix, lower: &Matrix) -> Matrix {
    let (split, size) = (upper.rows(), upper.rows() + lower.rows());
    Matrix::from_fn(upper.field(), size, size, |row, column| {
        match (row.checked_sub(split), column.checked_sub(split)) {
            (None, None) => upper.get(row, column),
            (Some(row), Some(column)) => lower.get(row, column),
            _ => 0,
        }
    })
}

/// Maps that take the simple summand to its form, and the order of its group. With `symmetry`, they
/// are as in a [`Candidate`].
fn solve_simple(
    members: [&Matrix; 4],
    symmetry: bool,
    monitor: &mut Monitor,
) -> Result<(Vec<Matrix>, GroupOrder), Stopped> {
    let (field, size) = (members[0].field(), members[0].rows());
    monitor.work(8 * size.pow(3))?;
    let axes = members[0].stack(members[1]).expect(FITS);
    let graph = |member| {
        coordinates(&axes, member)
            .rref()
            .select_columns(size..2 * size)
    };
    let diagonal = graph(members[2]);
    let operator = times(
        &graph(members[3]),
        &diagonal.inverse().expect("any two members are complements"),
    );
    let map_from = |vector: &Matrix| {
        let (mut orbit, mut last) = (vector.clone(), vector.clone());
        for _ in 1..size {
            last = times(&last, &operator);
            orbit.append_rows(&last).expect(FITS);
        }
        times(&block_diagonal(&orbit, &times(&orbit, &diagonal)), &axes)
            .inverse()
            .ok()
    };
    let mut ring = Ring::new(field);
    let (vector, map) = loop {
        monitor.work(size.pow(3))?;
        let vector = Matrix::from_rows(field, [ring.draw(size)]).expect(FITS);
        if let Some(map) = map_from(&vector) {
            break (vector, map);
        }
    };
    let (mut maps, mut order) = (vec![map], GroupOrder::one());
    if symmetry {
        let polynomial = characteristic(&operator, monitor)?;
        for factor in ring.simple_factors(&polynomial, monitor)? {
            monitor.work(256 * size.pow(2))?;
            order *= ring
                .units(factor.len() - 1)
                .expect("a simple factor has a number of units");
            let image = evaluate(&ring.primitive(&factor, &polynomial), &operator, &vector);
            maps.push(map_from(&image).expect("a unit takes a cyclic vector to another"));
        }
    }
    Ok((maps, order))
}

impl<W: Word> Solver<W> {
    /// Solves four members that have twice the dimension of the space together, if they have
    /// [summands](split::summands), and tells whether they have.
    #[inline(never)]
    pub(super) fn solve_pencil<A: Arithmetic<Word = W>>(
        &mut self,
        run: &mut Run<A>,
        object: &Configuration<W>,
        out: &mut Solution,
    ) -> Result<bool, Stopped> {
        let (shape, exponents, symmetry) = (&object.shape, run.exponents, run.symmetry);
        let columns = to_matrix(run.a, &object.columns, &mut run.monitor)?;
        let members: Vec<Matrix> = (0..4)
            .map(|member| columns.select_rows(shape.columns(member)))
            .collect();
        let Some(summands) = split::summands(&members, &mut run.monitor)? else {
            return Ok(false);
        };
        run.stats.record(Method::Pencil);

        let label = |member: usize| (object.colors[member], shape.width(member));
        let orders = (0..256).map(|digits| [0, 2, 4, 6].map(|shift| digits >> shift & 3));
        let orders = orders.filter(|order| {
            (0..4).all(|member| order.contains(&member)) && order.map(label).is_sorted()
        });
        let mut ties: Vec<Candidate> = Vec::new();
        (run.exponents, run.symmetry) = (1, false);
        for (exponent, order) in
            (0..exponents).flat_map(|exponent| orders.clone().map(move |order| (exponent, order)))
        {
            let candidate = self.solve_order(run, &members, &summands, exponent, order)?;
            ties.retain(|best| best.form <= candidate.form);
            if ties.first().is_none_or(|best| best.form == candidate.form) {
                ties.push(candidate);
            }
        }
        run.symmetry = symmetry;
        if symmetry {
            ties[0] =
                self.solve_order(run, &members, &summands, ties[0].exponent, ties[0].order)?;
        }
        run.exponents = exponents;

        let (monitor, best) = (&mut run.monitor, &ties[0]);
        write_map(shape, best, &best.maps[0], out.maps.push(monitor)?);
        if symmetry {
            out.order = best.group.clone();
            out.order *= ties.len() as u64;
            let mut realignment = Realignment::default();
            realignment.reset(shape, monitor)?;
            let others = ties[1..].iter().map(|tie| (tie, &tie.maps[0]));
            for (candidate, map) in best.maps[1..].iter().map(|map| (best, map)).chain(others) {
                write_map(shape, candidate, map, realignment.vacant());
                realignment.push(run.a, shape, out, monitor)?;
            }
        }
        Ok(true)
    }

    /// What [`solve_simple`] gives, for any summand.
    fn solve_part<A: Arithmetic<Word = W>>(
        &mut self,
        run: &mut Run<A>,
        members: &[Matrix; 4],
    ) -> Result<(Vec<Matrix>, GroupOrder), Stopped> {
        let size = members[0].columns();
        let (mut part, mut vectors) = (
            Configuration::default(),
            Matrix::zero(run.a.field(), 0, size),
        );
        part.clear(size);
        for (place, member) in (0..).zip(members) {
            vectors.append_rows(member).expect(FITS);
            part.shape.push(member.rows());
            part.colors.push(place);
        }
        read_rows(&vectors, &mut part.columns, &mut run.monitor)?;
        // A caller's invariant sees the whole object, whose automorphisms need not be those of a part.
        let (mut solution, viewer, earlier) = (
            MatrixSolution::default(),
            run.viewer.take(),
            run.monitor.reserved(),
        );
        run.dualities += 1;
        self.solve_span(run, &part, &mut solution)?;
        (run.viewer, run.dualities) = (viewer, run.dualities - 1);
        run.monitor
            .release(run.monitor.reserved().saturating_sub(earlier));
        let matrices = to_matrix(run.a, &solution.matrices, &mut run.monitor)?;
        let matrix = |index: usize| matrices.select_rows(index * size..(index + 1) * size);
        let mut maps = vec![matrix(0)];
        if run.symmetry {
            maps.extend(
                (1..solution.exponents.len()).map(|index| times(&matrix(index), &matrix(0))),
            );
        }
        Ok((maps, solution.order))
    }

    /// Solves the members at fixed places, summand by summand.
    fn solve_order<A: Arithmetic<Word = W>>(
        &mut self,
        run: &mut Run<A>,
        members: &[Matrix],
        summands: &Summands,
        exponent: u32,
        order: [usize; 4],
    ) -> Result<Candidate, Stopped> {
        let members: Vec<Matrix> = members
            .iter()
            .map(|member| member.frobenius(exponent))
            .collect();
        // Two members are paired as member 0 is with their exclusive or.
        let [first, second, third] =
            [1, 2, 3].map(|place| &summands.tubes[(order[0] ^ order[place]) - 1]);
        let parts = [&summands.simple, first, second, third, &summands.rest];
        let basis = parts[1..]
            .iter()
            .fold(parts[0].clone(), |sum, part| sum.stack(part).expect(FITS));
        let adapting = basis
            .frobenius(exponent)
            .inverse()
            .expect("the summands are complements");
        let adapted = order.map(|member| times(&members[member], &adapting));
        let (mut solutions, mut group, mut start) = (Vec::new(), GroupOrder::one(), 0);
        for (index, part) in parts.iter().enumerate().filter(|(_, part)| part.rows() > 0) {
            let inside = adapted
                .each_ref()
                .map(|member| span(member.select_columns(start..start + part.rows())));
            let (maps, order) = match index {
                0 => solve_simple(inside.each_ref(), run.symmetry, &mut run.monitor)?,
                _ => self.solve_part(run, &inside)?,
            };
            group *= &order;
            solutions.push(maps);
            start += part.rows();
        }
        // The transporters of all summands, but for one map of one summand.
        let join = |changed: usize, choice: usize| {
            let chosen = solutions
                .iter()
                .enumerate()
                .map(|(index, maps)| &maps[if index == changed { choice } else { 0 }]);
            times(
                &adapting,
                &chosen.fold(Matrix::zero(run.a.field(), 0, 0), |sum, map| {
                    block_diagonal(&sum, map)
                }),
            )
        };
        let mut maps = vec![join(0, 0)];
        for (index, own) in solutions.iter().enumerate() {
            maps.extend((1..own.len()).map(|choice| join(index, choice)));
        }
        let form = order
            .iter()
            .map(|&member| times(&members[member], &maps[0]).rref())
            .collect();
        Ok(Candidate {
            exponent,
            order,
            members,
            form,
            maps,
            group,
        })
    }
}

/// The map that takes each member to the echelon basis of its image.
fn write_map(shape: &Shape, candidate: &Candidate, matrix: &Matrix, out: MapMut) {
    *out.exponent = candidate.exponent;
    for (position, member) in (0..).zip(candidate.order) {
        let echelon = times(&candidate.members[member], matrix).rref_with_transform();
        out.images[member] = position;
        out.entries[shape.block(member)].copy_from_slice(&echelon.transform().to_rows().concat());
    }
}
