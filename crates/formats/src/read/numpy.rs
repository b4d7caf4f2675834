//! NumPy's binary files: an array in `.npy`, several in `.npz`, and SciPy's sparse matrices there.

use std::io::Read;

use flate2::bufread::DeflateDecoder;
use projcanon::{Field, Matrix};
use rawzip::{CompressionMethod, ZipArchive};

use super::assembly::{Context, Description};
use super::number;
use super::source::Input;
use crate::error::{Error, ErrorKind, Place, Result, quoted};
use crate::limits::{self, MAX_ENTRIES, MAX_ROWS};
use crate::record::Members;
use crate::{Integers, Kind, Record};

const MAX_BYTES: usize = 8 * MAX_ENTRIES + (1 << 16);
const START: Place = Place { line: 1, column: 1 };

pub(crate) fn is_binary(head: &[u8]) -> bool {
    matches!(head, b"\x93NU" | b"PK\x03" | b"PK\x05")
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::syntax(format_args!("this is no whole NumPy file: {cause}"))
}

fn read_at_most(input: impl Read, most: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let read = input.take(most as u64).read_to_end(&mut bytes);
    read.map_err(|error| Error::new(ErrorKind::Io, error))?;
    Ok(bytes)
}

/// An array, with its items as they are stored.
struct Array {
    shape: Vec<usize>,
    is_by_columns: bool,
    /// The byte order, the type and the size of an item, as in `<i8`.
    item: (u8, u8, usize),
    bytes: Vec<u8>,
}

impl Array {
    /// Reads the array that starts here, if the input has not ended.
    fn read(mut input: impl Read) -> Result<Option<Array>> {
        let length = match read_at_most(&mut input, 10)?[..] {
            [] => return Ok(None),
            [
                0x93,
                b'N',
                b'U',
                b'M',
                b'P',
                b'Y',
                version @ 1..=3,
                _,
                low,
                high,
            ] => usize::from(u16::from_le_bytes([low, high])) + 2 * usize::from(version > 1),
            _ => return Err(damaged("an array has no header")),
        };
        let header = read_at_most(&mut input, length)?;
        let header = String::from_utf8_lossy(&header).replace([' ', '\'', '"'], "");
        let value = |key: &str, end| Some(header.split_once(key)?.1.split_once(end)?.0);
        let sizes = value("shape:(", ')').map(|sizes| sizes.split_terminator(','));
        let shape: Option<Vec<usize>> = sizes.and_then(|n| n.map(|n| n.parse().ok()).collect());
        let (shape, name) = (shape.zip(value("descr:", ','))).ok_or_else(|| damaged("no shape"))?;
        let item = match *name.as_bytes() {
            [
                order,
                kind @ (b'b' | b'i' | b'u'),
                size @ (b'1' | b'2' | b'4' | b'8'),
            ]
            | [order, kind @ b'f', size @ (b'4' | b'8')]
            | [order, kind @ (b'S' | b'U'), size @ b'3'] => (order, kind, usize::from(size - b'0')),
            _ => {
                let error = Error::invalid(format_args!(
                    "items of type {} cannot be read",
                    quoted(name)
                ));
                return Err(error.with_help("save the array with astype(int)"));
            }
        };
        let count = (shape.iter()).fold(1u64, |count, &size| count.saturating_mul(size as u64));
        let size = item.2 * if item.1 == b'U' { 4 } else { 1 };
        let length = limits::at_most(count, MAX_ENTRIES, "entries")? * size;
        let bytes = read_at_most(&mut input, length)?;
        if bytes.len() < length {
            return Err(damaged("it ends inside an array"));
        }
        let is_by_columns = header.contains("fortran_order:True");
        Ok(Some(Array {
            shape,
            is_by_columns,
            item,
            bytes,
        }))
    }

    fn len(&self) -> usize {
        self.shape.iter().product()
    }

    /// The item at a position in storage, which must be an integer.
    fn get(&self, index: usize) -> Result<i128> {
        let (order, kind, size) = self.item;
        let bytes = self
            .bytes
            .get(index.saturating_mul(size)..)
            .and_then(|rest| rest.get(..size));
        let bytes = bytes
            .ok_or_else(|| damaged("the sizes of its arrays disagree"))?
            .iter();
        let append = |word: u64, &byte: &u8| word << 8 | u64::from(byte);
        let word = if order == b'>' {
            bytes.fold(0, append)
        } else {
            bytes.rfold(0, append)
        };
        let real = match (kind, size) {
            (b'b' | b'u', _) => return Ok(word.into()),
            (b'i', _) => return Ok((((word << (64 - 8 * size)) as i64) >> (64 - 8 * size)).into()),
            (b'f', 4) => f32::from_bits(word as u32).into(),
            (b'f', _) => f64::from_bits(word),
            _ => f64::NAN,
        };
        let fault = || Error::invalid(format_args!("the entry {real} is not an integer"));
        (real.fract() == 0.0)
            .then_some(real as i128)
            .ok_or_else(fault)
    }

    fn index(&self, position: usize, bound: usize) -> Result<usize> {
        let index = usize::try_from(self.get(position)?)
            .ok()
            .filter(|&index| index < bound);
        index.ok_or_else(|| Error::invalid("an index lies outside the sparse matrix"))
    }
}

/// The arrays of a file, each with its name if it has one.
fn arrays(bytes: &[u8]) -> Result<Vec<(Option<String>, Result<Array>)>> {
    let (mut arrays, mut rest, mut total) = (Vec::new(), bytes, 0);
    if !bytes.starts_with(b"PK") {
        // Repeated calls of `numpy.save` leave one array after another.
        while let Some(array) = Array::read(&mut rest).transpose() {
            rest = if array.is_ok() { rest } else { &[] };
            arrays.push((None, array));
        }
        return Ok(arrays);
    }
    let other = || Error::syntax("this is a workbook or zip archive").with_help("save it as CSV");
    let archive = ZipArchive::from_slice(bytes)
        .map_err(|e| damaged(e).with_help("save it again, or as CSV"))?;
    for entry in archive.entries() {
        let entry = entry.map_err(damaged)?;
        let name = String::from_utf8_lossy(entry.file_path().as_ref()).into_owned();
        let name = name.strip_suffix(".npy").ok_or_else(other)?.to_owned();
        let file = archive.get_entry(entry.wayfinder()).map_err(damaged)?;
        let mut file = file.verifying_reader::<Box<dyn Read>>(match entry.compression_method() {
            CompressionMethod::DEFLATE => Box::new(DeflateDecoder::new(file.data())),
            _ => Box::new(file.data()),
        });
        // At the end of a file, the checksum is compared.
        let array = Array::read(&mut file).and_then(|array| {
            let array = array.filter(|_| matches!(file.read(&mut [0]), Ok(0)));
            array.ok_or_else(|| damaged("an array does not match its checksum"))
        });
        total += array.as_ref().map_or(0, |array| array.bytes.len() as u64);
        limits::at_most(total, MAX_BYTES, "bytes in a NumPy file")?;
        arrays.push((Some(name), array));
    }
    Ok(arrays)
}

/// All objects of the file that starts with the bytes `head`, and goes on in `input`.
pub(crate) fn read(
    head: &[u8],
    input: Input,
    context: &mut Context,
) -> Result<Vec<Result<Record>>> {
    let bytes = read_at_most(head.chain(input), MAX_BYTES + 1)?;
    limits::at_most(bytes.len() as u64, MAX_BYTES, "bytes in a NumPy file")?;
    let arrays = arrays(&bytes)?;
    let part = |name: &str| match arrays.iter().find(|array| array.0.as_deref() == Some(name)) {
        Some((_, array)) => array.as_ref().map_err(Error::clone),
        None => Err(damaged(format_args!("it has no array `{name}`"))),
    };
    if ["format", "indptr", "col"]
        .iter()
        .any(|name| part(name).is_ok())
    {
        return Ok(vec![sparse(&part, context)]);
    }
    let mut records = Vec::new();
    for (name, array) in arrays {
        let found = array.and_then(|array| dense(&array, context));
        for record in found.unwrap_or_else(|error| vec![Err(error)]) {
            let record = record.map_err(|error| error.named(name.clone()));
            records.push(record.map(|record| record.with_name(name.clone())));
        }
    }
    Ok(records)
}

/// The matrix with these entries, each with its row and column.
fn matrix(
    (rows, columns): (usize, usize),
    entries: &mut dyn Iterator<Item = Result<(usize, usize, i128)>>,
    context: &mut Context,
) -> Result<Matrix> {
    let named = context.fields.choose(None)?;
    let mut matrix = Matrix::zero(&named.clone().unwrap_or_else(Field::binary), rows, columns);
    let meaning = context.options.integers.unwrap_or(Integers::Polynomial);
    for entry in entries {
        let (i, j, value) = entry?;
        let help = |error: Error| {
            error.with_help(format_args!(
                "see row {}, column {}; pass --q",
                i + 1,
                j + 1
            ))
        };
        let x = match (&named, value) {
            _ if matrix.get(i, j) != 0 && value != 0 => {
                Err(Error::invalid("an entry is listed twice")
                    .with_help("call sum_duplicates() before saving"))
            }
            (None, 0 | 1) => Ok(value as _),
            (None, _) => Err(help(number::needs_field(&value.to_string()))),
            (Some(field), _) => number::element(value, field, meaning).map_err(help),
        }?;
        if x != 0 {
            matrix.set(i, j, x);
        }
    }
    Ok(matrix)
}

/// A matrix is a code. An array with three axes is as many codes, or the members of a multiset.
fn dense(array: &Array, context: &mut Context) -> Result<Vec<Result<Record>>> {
    let (count, rows, columns) = match array.shape[..] {
        [columns] => (1, 1, columns),
        [rows, columns] => (1, rows, columns),
        [count, rows, columns] => (
            limits::at_most(count as u64, MAX_ROWS / 4, "matrices")?,
            rows,
            columns,
        ),
        _ => return Err(Error::invalid("an array must have one, two or three axes")),
    };
    let block = |first: usize, blocks: usize, context: &mut Context| {
        let shape = limits::shape((blocks as u64).saturating_mul(rows as u64), columns as u64)?;
        let mut entries = (0..shape.0 * columns).map(|at| {
            let (i, j) = (at / columns, at % columns);
            let stored = match array.is_by_columns {
                true => first + i / rows + count * (i % rows + rows * j),
                false => first * rows * columns + at,
            };
            Ok((i, j, array.get(stored)?))
        });
        matrix(shape, &mut entries, context)
    };
    if context.options.kind == Some(Kind::Subspaces) {
        let (all, mut members) = (block(0, count, context)?, Members::default());
        (1..=count).try_for_each(|i| members.end_member(i * rows))?;
        members.end_multiset()?;
        return Ok(vec![context.subspaces(
            all,
            members,
            Description::default(),
            START,
        )]);
    }
    let code =
        |i| block(i, 1, context).and_then(|rows| context.code(rows, Description::default(), START));
    Ok((0..count).map(code).collect())
}

fn sparse<'a>(part: &dyn Fn(&str) -> Result<&'a Array>, context: &mut Context) -> Result<Record> {
    let (mut format, shape, data) = (part("format")?.bytes.clone(), part("shape")?, part("data")?);
    format.retain(|&byte| byte != 0);
    let size = |axis| {
        shape
            .index(axis, usize::MAX)
            .ok()
            .filter(|_| shape.len() == 2)
    };
    let (rows, columns) = size(0).zip(size(1)).ok_or_else(|| damaged("no matrix"))?;
    limits::expansion(rows, columns, data.len())?;
    let mut places = Vec::new();
    match &format[..] {
        b"coo" => {
            let (row, column) = (part("row")?, part("col")?);
            for at in 0..row.len().max(column.len()) {
                places.push((row.index(at, rows)?, column.index(at, columns)?));
            }
        }
        b"csr" | b"csc" => {
            let (ends, indices, by_rows) = (part("indptr")?, part("indices")?, format == b"csr");
            let (lines, length) = if by_rows {
                (rows, columns)
            } else {
                (columns, rows)
            };
            for line in 0..lines {
                let bound = indices.len() + 1;
                let (start, end) = (ends.index(line, bound)?, ends.index(line + 1, bound)?);
                if start != places.len() || end < start {
                    return Err(damaged("its index pointers are out of order"));
                }
                for at in start..end {
                    let index = indices.index(at, length)?;
                    places.push(if by_rows {
                        (line, index)
                    } else {
                        (index, line)
                    });
                }
            }
        }
        _ => {
            return Err(Error::invalid("this sparse layout cannot be read")
                .with_help("save the matrix's tocsr()"));
        }
    }
    if places.len() != data.len() {
        return Err(damaged("the sizes of its arrays disagree"));
    } else if matches!(context.options.integers, Some(Integers::Exponent)) {
        return Err(Error::invalid(
            "a sparse matrix leaves out zeros, which as exponents are ones",
        ));
    }
    let mut entries = (places.iter().zip(0..)).map(|(&(i, j), at)| Ok((i, j, data.get(at)?)));
    let rows = matrix((rows, columns), &mut entries, context)?;
    context.code(rows, Description::default(), START)
}
