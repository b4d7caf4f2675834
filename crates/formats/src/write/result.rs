//! What was found about an object, as JSON.

use std::io::Write;
use std::time::Duration;

use projcanon::{AdditiveCode, Canonical, Error, Group, Object, ObjectMap, SubsystemCode};

use super::integer;
use super::json::{array, compact_map, map, matrix, object, string};
use crate::{Kind, Record};

/// Appends the line that `projcanon canon --json` prints, without its line break. With a `time`, it
/// has the statistics.
pub fn result(
    out: &mut Vec<u8>,
    result: &Canonical<Object>,
    name: Option<&str>,
    time: Option<Duration>,
) {
    write_result(out, result, name, time, map);
}

/// The same for `projcanon canon --json --compact`, which gives each generator of a code's group by
/// the coordinates that it moves.
pub fn compact_result(
    out: &mut Vec<u8>,
    result: &Canonical<Object>,
    name: Option<&str>,
    time: Option<Duration>,
) {
    write_result(out, result, name, time, compact_map);
}

fn write_result(
    out: &mut Vec<u8>,
    result: &Canonical<Object>,
    name: Option<&str>,
    time: Option<Duration>,
    write_generator: fn(&mut Vec<u8>, &ObjectMap, Kind),
) {
    let (form, group) = (Record::from(result.form()), result.group());
    out.push(b'{');
    if let Some(name) = name {
        out.extend_from_slice(b"\"name\":");
        string(out, name);
        out.push(b',');
    }
    out.extend_from_slice(b"\"canonical\":");
    object(out, &form);
    _ = write!(out, ",\"key\":\"{}\",\"transporter\":", result.key());
    map(out, result.transporter(), form.kind());
    _ = write!(out, ",\"order\":\"{}\",\"generators\":", group.order());
    array(out, group.generators(), |out, generator| {
        write_generator(out, generator, form.kind())
    });
    let summands = group.summands();
    if summands
        .iter()
        .map(|summand| summand.multiplicity())
        .sum::<usize>()
        > 1
    {
        out.extend_from_slice(b",\"summands\":");
        array(out, summands, |out, summand| {
            let (n, k, count) = (
                summand.length(),
                summand.dimension(),
                summand.multiplicity(),
            );
            _ = write!(
                out,
                "{{\"length\":{n},\"dimension\":{k},\"multiplicity\":{count},\"coordinates\":"
            );
            array(out, summand.copies(), |out, copy| {
                array(out, copy.iter().copied(), integer)
            });
            out.push(b'}');
        });
    }
    if let Some(time) = time {
        let (seconds, nanoseconds, stats) = (time.as_secs(), time.subsec_nanos(), result.stats());
        _ = write!(out, ",\"stats\":{{\"seconds\":{seconds}.{nanoseconds:09}");
        _ = write!(out, ",\"nodes\":{},\"methods\":", stats.nodes());
        array(out, stats.methods(), |out, method| {
            string(out, method.name())
        });
        out.push(b'}');
    }
    out.push(b'}');
}

/// Appends what the group of a stabilizer or subsystem code means: the value of the field `logical`
/// of `projcanon canon --json --logical`.
///
/// # Errors
/// As [`Group::logical_order`]. Nothing is appended then.
pub fn logical(out: &mut Vec<u8>, code: &Object, group: Group<'_, Object>) -> Result<(), Error> {
    let (maps, order) = (group.logical_maps()?, group.logical_order()?);
    let code = SubsystemCode::try_from(AdditiveCode::try_from(code.clone())?)?;
    let (k, gauge) = (code.logical_qudits(), code.gauge_qudits());
    _ = write!(
        out,
        "{{\"qudits\":{k},\"gauge_qudits\":{gauge},\"operators\":"
    );
    matrix(out, &code.logical_operators());
    _ = write!(out, ",\"order\":\"{order}\",\"generators\":");
    array(out, maps, |out, logical| {
        map(out, &logical.into(), Kind::Subspaces)
    });
    for (name, gates) in [("css", code.css_gates()), ("f4_linear", code.f4_gates())] {
        _ = write!(out, ",\"{name}\":");
        match gates {
            Some(gates) => map(out, &gates.into(), Kind::Additive),
            None => out.extend_from_slice(b"null"),
        }
    }
    out.push(b'}');
    Ok(())
}
