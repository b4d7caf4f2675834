//! Maps: the fields of the command line's JSON format, together with the field and the block size.

use super::{by_record, custom_modulus, read_field, record, required};
use crate::canonize::kinds::{self, MapView};
use crate::error::same_size;
use crate::{
    AffineMap, CodeMap, DualityMap, Element, Error, Matrix, MatrixMap, ObjectMap, Permutation,
    SemilinearMap, size_limits,
};

type Rows = Vec<Vec<Element>>;

record!(MapRecord {
    q: u32,
    modulus: Vec<u32>,
    matrix: Rows,
    permutation: Vec<u32>,
    scalars: Vec<Element>,
    s: usize,
    blocks: Vec<Rows>,
    frobenius: u32,
} marker frobenius: u32; {
    dual: bool,
    left: Rows,
    right: Rows,
    transpose: bool,
    shift: Vec<Element>,
});

fn write<M: kinds::Element>(map: &M) -> MapRecord {
    let mut record = MapRecord::default();
    let field = match map.view() {
        MapView::Subspaces(map) => {
            record.matrix = Some(map.matrix().to_rows());
            map.field()
        }
        MapView::Duality(map) => {
            let dual = Some(map.is_dual());
            return MapRecord {
                dual,
                ..write(map.semilinear())
            };
        }
        MapView::Matrices(map) => {
            (record.left, record.right) = (Some(map.left().to_rows()), Some(map.right().to_rows()));
            record.transpose = Some(map.transposes());
            map.left().field()
        }
        MapView::Affine(map) => {
            (record.matrix, record.shift) =
                (Some(map.matrix().to_rows()), Some(map.shift().to_vec()));
            map.matrix().field()
        }
        MapView::Code(map) => {
            record.permutation = Some(map.permutation().images().to_vec());
            if map.block_size() == 1 {
                record.scalars = Some(map.blocks().to_vec());
            } else {
                record.s = Some(map.block_size());
                record.blocks = Some((0..map.length()).map(|i| map.block(i).to_rows()).collect());
            }
            map.field()
        }
    };
    MapRecord {
        q: Some(field.order()),
        modulus: custom_modulus(field),
        frobenius: record.shift.is_none().then(|| map.view().frobenius()),
        ..record
    }
}

fn read(mut record: MapRecord) -> Result<ObjectMap, Error> {
    if record.matrix.is_none() && record.left.is_none() {
        return read_code_map(record).map(ObjectMap::Code);
    }
    let field = read_field(&mut record.q, &mut record.modulus)?;
    let matrix = |name, rows: &mut Option<Rows>| {
        let rows = required(name, rows)?;
        size_limits::at_most("the dimension", rows.len(), size_limits::MAX_DIMENSION)?;
        Ok::<_, Error>(Matrix::from_rows(&field, rows)?)
    };
    let map = if let Some(shift) = record.shift.take() {
        AffineMap::new(matrix("matrix", &mut record.matrix)?, shift)?.into()
    } else if record.left.is_some() {
        let (left, right) = (
            matrix("left", &mut record.left)?,
            matrix("right", &mut record.right)?,
        );
        let frobenius = required("frobenius", &mut record.frobenius)?;
        MatrixMap::new(
            left,
            right,
            frobenius,
            record.transpose.take().unwrap_or(false),
        )?
        .into()
    } else {
        let frobenius = required("frobenius", &mut record.frobenius)?;
        let map = SemilinearMap::new(matrix("matrix", &mut record.matrix)?, frobenius)?;
        match record.dual.take() {
            Some(dual) => DualityMap::new(map, dual).into(),
            None => map.into(),
        }
    };
    record.finish()?;
    Ok(map)
}

fn read_code_map(mut record: MapRecord) -> Result<CodeMap, Error> {
    let field = read_field(&mut record.q, &mut record.modulus)?;
    let frobenius = required("frobenius", &mut record.frobenius)?;
    let permutation = Permutation::from_images(required("permutation", &mut record.permutation)?)?;
    let (s, entries) = match record.blocks.take() {
        None => (1, required("scalars", &mut record.scalars)?),
        Some(blocks) => {
            let s = required("s", &mut record.s)?;
            for block in &blocks {
                same_size("the height of a block", s, block.len())?;
                for row in block {
                    same_size("the width of a block", s, row.len())?;
                }
            }
            (s, blocks.into_iter().flatten().flatten().collect())
        }
    };
    record.finish()?;
    CodeMap::new(&field, s, permutation, entries, frobenius)
}

by_record!(ObjectMap, MapRecord, write, read);
by_record!(CodeMap, MapRecord, write, read_code_map);

macro_rules! by_variant {
    ($($variant:ident($type:ident)),*) => {$(
        by_record!($type, MapRecord, write, |record| match read(record)? {
            ObjectMap::$variant(map) => Ok(map),
            _ => Err(Error::Parameter {
                name: "map",
                reason: concat!("these are not the fields of a ", stringify!($type)).into(),
            }),
        });
    )*};
}

by_variant!(Duality(DualityMap), Matrices(MatrixMap), Affine(AffineMap));
