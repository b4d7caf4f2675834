//! The semicanonical representative of a node, and inner minimization (section 5.3.2).
//!
//! The paper spans a member by the columns of a matrix U. Here they are the rows of its reduced
//! echelon basis, which spends the action from the right at once: the t_i vectors with a pivot
//! below t start with the echelon form of the member's projection, and the rest start with t zeros.

use super::stabilizer::{InnerStabilizer, Scaling};
use crate::{Element, Field, Matrix, SemilinearMap, Subspace};

/// An image of the members and hyperplanes in which the fixed ones are as small as they can be.
#[derive(Clone, Debug)]
pub(super) struct Representative {
    pub(super) members: Vec<Subspace>,
    /// A normal vector of each hyperplane, as rows.
    pub(super) normals: Matrix,
    /// The maps that keep it so.
    pub(super) stabilizer: InnerStabilizer,
    /// The map from the configuration to this image.
    pub(super) transporter: SemilinearMap,
}

impl Representative {
    /// The members and normal vectors as they are, with nothing fixed.
    pub(super) fn root(members: Vec<Subspace>, normals: Matrix, semilinear: bool) -> Self {
        Self {
            members,
            stabilizer: InnerStabilizer::full(normals.field(), semilinear),
            transporter: SemilinearMap::identity(normals.field(), normals.columns()),
            normals,
        }
    }

    pub(super) fn field(&self) -> &Field {
        self.normals.field()
    }

    pub(super) fn dimension(&self) -> usize {
        self.normals.columns()
    }

    /// The echelon basis of a member's projection to the first t coordinates; it has t_i vectors.
    pub(super) fn projection(&self, member: usize) -> Vec<Vec<Element>> {
        let (basis, t) = (self.members[member].basis(), self.stabilizer.rank());
        let rank = basis.leading_columns().filter(|&pivot| pivot < t).count();
        basis.submatrix(0..rank, 0..t).to_rows()
    }

    /// Minimizes a normal vector up to a scalar, and keeps it fixed from then on.
    pub(super) fn fix_hyperplane(&mut self, hyperplane: usize) {
        let (normal, t) = (self.normals.row(hyperplane), self.stabilizer.rank());
        match (t..self.dimension()).find(|&row| normal[row] != 0) {
            Some(replaced) => self.increase_rank(&normal, replaced),
            None => {
                if let Some(map) = self.fix_vector(&normal[..t]) {
                    self.apply(&map.dual());
                }
            }
        }
    }

    /// Minimizes a member's projection, one vector after the other, and keeps it fixed. This has to
    /// be done again whenever t has grown.
    pub(super) fn fix_member(&mut self, member: usize) {
        for index in 0..self.projection(member).len() {
            if let Some(map) = self.fix_vector(&self.projection(member)[index]) {
                self.apply(&map);
            }
        }
    }

    /// Fixes every point in this order, the hyperplanes before the members. The members are the
    /// first points.
    pub(super) fn fixing_all(&self, points: impl Iterator<Item = usize>) -> Self {
        let (mut image, n) = (self.clone(), self.members.len());
        let (members, hyperplanes): (Vec<_>, Vec<_>) = points.partition(|&point| point < n);
        for point in hyperplanes {
            image.fix_hyperplane(point - n);
        }
        for member in members {
            image.fix_member(member);
        }
        image
    }

    /// Makes the linear form `normal` the next coordinate, in place of the coordinate `replaced`.
    /// As a normal vector it becomes the next unit vector.
    fn increase_rank(&mut self, normal: &[Element], replaced: usize) {
        let (k, t) = (self.dimension(), self.stabilizer.rank());
        let mut forms = Matrix::identity(self.field(), k).to_rows();
        forms.remove(replaced);
        forms.insert(t, normal.to_vec());
        let matrix = Matrix::from_fn(self.field(), k, k, |row, column| forms[row][column]);
        self.apply(&SemilinearMap::new(matrix, 0).expect("the new form is independent"));
        self.stabilizer.classes.push(t);
    }

    /// Shrinks the stabilizer, and returns a map that minimizes `vector` unless it was fixed already.
    fn fix_vector(&mut self, vector: &[Element]) -> Option<SemilinearMap> {
        let (field, k) = (self.normals.field(), self.dimension());
        let before = self.stabilizer.clone();
        let Scaling {
            diagonal,
            frobenius,
        } = self.stabilizer.fix(field, vector);
        (self.stabilizer != before).then(|| {
            let mut matrix = Matrix::identity(field, k);
            for (row, &scalar) in diagonal.iter().enumerate() {
                matrix.set(row, row, field.frobenius(scalar, frobenius));
            }
            SemilinearMap::new(matrix, frobenius).expect("the scalars are not zero")
        })
    }

    pub(super) fn apply(&mut self, map: &SemilinearMap) {
        const SAME_SPACE: &str = "the map acts on this space";
        for member in &mut self.members {
            *member = map.apply_to_subspace(member).expect(SAME_SPACE);
        }
        self.normals = map.dual().apply_to_rows(&self.normals).expect(SAME_SPACE);
        self.transporter = map.compose(&self.transporter).expect(SAME_SPACE);
    }
}
