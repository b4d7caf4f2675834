//! Writers. They append UTF-8 to a buffer, so that the caller decides when a whole line goes out.

mod group;
pub mod json;
mod result;
mod text;

use projcanon::Matrix;

use crate::{OutputFormat, Record};
pub use group::{gap_group, magma_group};

/// Appends a record as whole lines, over the Conway polynomial.
///
/// In GAP, Magma and Sage the object is assigned to `G` (a generator matrix) or `S` (lists of bases)
/// followed by `number`.
///
/// ```
/// use projcanon_formats::{Options, OutputFormat, read_str, write};
///
/// let records = read_str("1 0 2\n0 1 1", Options::new().q(3))?;
/// let mut text = Vec::new();
/// write::record(&mut text, &records[0], OutputFormat::Json, 1);
/// assert_eq!(text, b"{\"kind\":\"linear\",\"q\":3,\"n\":3,\"generator\":[[1,0,2],[0,1,1]]}\n");
/// # Ok::<(), projcanon_formats::Error>(())
/// ```
pub fn record(out: &mut Vec<u8>, record: &Record, format: OutputFormat, number: u64) {
    if !record.field().is_conway() {
        return self::record(out, &record.clone().into_conway(), format, number);
    }
    match format {
        OutputFormat::Json => json::object(out, record),
        OutputFormat::Plain => text::plain(out, record),
        OutputFormat::Gap => text::assignment(out, record, &text::GAP, number),
        OutputFormat::Magma => text::assignment(out, record, &text::MAGMA, number),
        OutputFormat::Sage => text::assignment(out, record, &text::SAGE, number),
    }
    out.push(b'\n');
}

#[inline]
fn integer(out: &mut Vec<u8>, value: impl itoa::Integer) {
    match itoa::Buffer::new().format(value).as_bytes() {
        &[digit] => out.push(digit),
        &[tens, ones] => out.extend_from_slice(&[tens, ones]),
        digits => out.extend_from_slice(digits),
    }
}

#[inline]
fn joined<T>(
    out: &mut Vec<u8>,
    items: impl IntoIterator<Item = T>,
    separator: &str,
    mut item: impl FnMut(&mut Vec<u8>, T),
) {
    for (index, value) in items.into_iter().enumerate() {
        if index > 0 {
            out.extend_from_slice(separator.as_bytes());
        }
        item(out, value);
    }
}

/// The entries of a row as numbers, with `separator` between them.
fn row(out: &mut Vec<u8>, matrix: &Matrix, index: usize, separator: u8) {
    let (start, columns) = (out.len(), matrix.columns());
    if columns == 0 {
        return;
    }
    let entries = matrix
        .entries()
        .map(|all| &all[index * columns..][..columns]);
    if matrix.field().order() > 10 {
        for &entry in entries.unwrap_or_default() {
            integer(out, entry);
            out.push(separator);
        }
    } else {
        out.resize(start + 2 * columns, separator);
        let (slots, _) = out[start..].as_chunks_mut::<2>();
        if let Some(words) = matrix.packed_words() {
            for (slots, word) in slots
                .chunks_mut(64)
                .zip(&words[index * columns.div_ceil(64)..])
            {
                for (bit, slot) in slots.iter_mut().enumerate() {
                    slot[0] = b'0' + (word >> bit & 1) as u8;
                }
            }
        }
        for (slot, &entry) in slots.iter_mut().zip(entries.unwrap_or_default()) {
            slot[0] = b'0' + entry as u8;
        }
    }
    out.pop();
}
