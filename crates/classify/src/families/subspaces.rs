//! Sets of subspaces of one dimension, which grow by one member at a time.
//!
//! Two subspaces *clash* if they are closer than the distance allows. The removable members are those
//! that are alone in clashing with the fewest subspaces, and among them the best by a hash of their
//! distances to the other members.

use std::cmp::Reverse;

use projcanon::{Element, Field, GroupOrder, Matrix, Subspace, SubspaceSequence};

use super::counts::choices;
use super::parameters::{Parameters, at_most, needed, within};
use super::vectors::space_size;
use super::{mix, rivals};
use crate::{Children, Classification, Error, Family, Parent};

/// Each step runs through all subspaces, and each has a bit for every point.
const MAX_SUBSPACES: usize = 1 << 20;
const MAX_INCIDENCES: usize = 1 << 31;
const MAX_AMBIENT_DIMENSION: usize = 64;

pub(super) fn classification(parameters: &Parameters) -> Result<Classification, Error> {
    let name = parameters.describe("subspaces", &["q", "k", "s", "size", "min-distance"])?;
    let field = Field::new(needed("q", parameters.q)?)?;
    let k = needed("k", parameters.k)?;
    let s = within("s", parameters.s, ("k", k))?;
    let size = needed("size", parameters.size)?;
    let distance = needed("min-distance", parameters.min_distance)?;
    at_most("the dimension", k, MAX_AMBIENT_DIMENSION)?;
    let q = u64::from(field.order());
    let count = |k: usize, s: usize| match s <= k {
        true => GroupOrder::gaussian_binomial(k as u64, s as u64, q).to_u64(),
        false => Some(0),
    };
    let count = |k, s| count(k, s).map_or(usize::MAX, |count| count as usize);
    at_most("the number of subspaces", count(k, s), MAX_SUBSPACES)?;
    // The distance is twice the codimension of the intersection.
    let codimension = distance.div_ceil(2).max(1);
    if size > count(k, s) || (size > 1 && codimension > s.min(k - s)) {
        return Ok(Classification::empty(name));
    }
    // A lone subspace needs no points to be told from others.
    let points = if count(k, s) == 1 { 0 } else { count(k, 1) };
    let incidences = points.saturating_mul(count(k, s));
    at_most(
        "the number of subspaces times that of points",
        incidences,
        MAX_INCIDENCES,
    )?;

    let all = all_subspaces(&field, k, s)?;
    let width = points.div_ceil(64);
    let mut incidence = vec![0; width * all.len()];
    if width > 0 {
        let combinations = all_subspaces(&field, s, 1)?;
        for (subspace, bits) in all.iter().zip(incidence.chunks_mut(width)) {
            for combination in &combinations {
                let vector = combination.basis().product(subspace.basis())?.row(0);
                let point = point_number(&field, &vector);
                bits[point / 64] |= 1 << (point % 64);
            }
        }
    }
    Ok(Classification::new(Sets {
        name,
        k,
        size,
        clash: count((s + 1).saturating_sub(codimension), 1).min(points) as u32,
        points_of_member: count(s, 1),
        is_unbounded: codimension == 1 || size < 2,
        all,
        width,
        incidence,
        field,
    }))
}

/// In increasing order.
fn all_subspaces(field: &Field, k: usize, s: usize) -> Result<Vec<Subspace>, Error> {
    let mut all = Vec::new();
    let mut pivots: Vec<usize> = (0..s).collect();
    loop {
        let is_free = |&(i, j): &(usize, usize)| j > pivots[i] && !pivots.contains(&j);
        let free: Vec<_> = (0..s * k)
            .map(|at| (at / k, at % k))
            .filter(is_free)
            .collect();
        let mut basis = Matrix::from_fn(field, s, k, |i, j| Element::from(pivots[i] == j));
        for mut digits in 0..space_size(field, free.len()) {
            for &(i, j) in &free {
                basis.set(i, j, (digits % field.order() as usize) as Element);
                digits /= field.order() as usize;
            }
            all.push(Subspace::span(basis.clone()));
        }
        let Some(moving) = (0..s).rev().find(|&i| pivots[i] < k - s + i) else {
            all.sort_unstable();
            return Ok(all);
        };
        let first = pivots[moving] + 1;
        pivots.splice(moving.., first..first + s - moving);
    }
}

/// Numbers the vectors whose first nonzero entry is 1.
fn point_number(field: &Field, vector: &[Element]) -> usize {
    let tail = vector.iter().skip_while(|&&x| x == 0).skip(1);
    tail.fold(0, |number, &x| {
        number * field.order() as usize + usize::from(x) + 1
    })
}

struct Sets {
    name: String,
    field: Field,
    k: usize,
    size: usize,
    /// Two subspaces clash if they share this many points.
    clash: u32,
    points_of_member: usize,
    /// Whether every set has the distance.
    is_unbounded: bool,
    all: Vec<Subspace>,
    /// The points of each subspace, as `width` words of bits.
    incidence: Vec<u64>,
    width: usize,
}

impl Sets {
    fn points(&self, subspace: usize) -> &[u64] {
        &self.incidence[subspace * self.width..][..self.width]
    }

    fn shared(&self, a: usize, b: usize) -> u32 {
        let pairs = self.points(a).iter().zip(self.points(b));
        pairs.map(|(a, b)| (a & b).count_ones()).sum()
    }

    fn clashes(&self, a: usize, b: usize) -> bool {
        self.shared(a, b) >= self.clash
    }

    fn number(&self, subspace: &Subspace) -> usize {
        self.all.partition_point(|other| other < subspace)
    }

    /// Whether `wanted` more members might be found among the `open` subspaces. Members that share
    /// no point need as many points between them.
    fn has_room(&self, open: &[usize], wanted: usize) -> bool {
        let covered = |word| {
            open.iter()
                .fold(0, |bits, &at| bits | self.points(at)[word])
        };
        let covered = || (0..self.width).map(|word| covered(word).count_ones() as usize);
        open.len() >= wanted
            && (self.clash != 1 || covered().sum::<usize>() >= wanted * self.points_of_member)
    }
}

impl Family for Sets {
    type Object = SubspaceSequence;
    type Part = Subspace;

    fn name(&self) -> String {
        self.name.clone()
    }

    fn root(&self) -> Result<SubspaceSequence, Error> {
        Ok(SubspaceSequence::from_members(
            &self.field,
            self.k,
            &self.all[..0],
        )?)
    }

    fn steps(&self) -> usize {
        self.size
    }

    fn extend(
        &self,
        parent: &Parent<SubspaceSequence>,
        children: &mut Children<Self>,
    ) -> Result<(), Error> {
        let members = parent.object().members();
        let mut members: Vec<usize> = members.map(|member| self.number(&member)).collect();
        let new = members.len();
        // For each member the subspaces that clash with it alone, and last those that clash with none.
        let mut barred = vec![Vec::new(); new + 1];
        for subspace in 0..self.all.len() {
            let mut clashing = (0..new).filter(|&at| self.clashes(members[at], subspace));
            if let (first, None) = (clashing.next(), clashing.next()) {
                barred[first.unwrap_or(new)].push(subspace);
            }
        }
        let open = &barred[new];
        for added in parent.orbits(open.iter().map(|&at| self.all[at].clone()))? {
            let number = self.number(&added);
            members.truncate(new);
            members.push(number);
            let stays = |subspace: &&usize| !self.clashes(number, **subspace);
            let still_open: Vec<usize> = open.iter().filter(stays).copied().collect();
            if !self.has_room(&still_open, self.size - new - 1) {
                continue;
            }
            let score = |at: usize| {
                let alone = match at == new {
                    true => open.len() - still_open.len(),
                    false => barred[at].iter().filter(stays).count(),
                };
                let distance = |&other| mix(self.shared(members[at], other).into());
                (
                    Reverse(alone),
                    members.iter().map(distance).fold(0, u64::wrapping_add),
                )
            };
            if let Some(rivals) = rivals(0..=new, new, score) {
                let member = |at: usize| &self.all[members[at]];
                let child =
                    SubspaceSequence::from_members(&self.field, self.k, (0..=new).map(member))?;
                let rivals: Vec<Subspace> = rivals.into_iter().map(member).cloned().collect();
                children.offer(child, &added, &rivals)?;
            }
        }
        Ok(())
    }

    fn acting_order(&self) -> GroupOrder {
        let linear = GroupOrder::general_linear(self.k as u64, self.field.order().into());
        &linear * &u64::from(self.field.degree()).into()
    }

    fn expected_mass(&self) -> Option<GroupOrder> {
        if !self.is_unbounded {
            return None;
        }
        let lists = choices(&(self.all.len() as u64).into(), self.size as u64, 1);
        lists.checked_div(&GroupOrder::factorial(self.size as u64))
    }
}
