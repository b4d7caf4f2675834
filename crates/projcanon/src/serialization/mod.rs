//! `serde` support. Whatever is read goes through the constructors, so it is as valid as their
//! results are.

mod local_group;
mod maps;
mod objects;

use std::fmt;

use serde::de::{self, Deserialize, Deserializer, Visitor};
use serde::{Serialize, Serializer};

use crate::{Equivalence, Error, Field, Key};

/// Defines a record whose fields may be absent. Readable formats leave those out.
///
/// Compact formats know fields only by their positions, and write all of the first list. Its
/// `marker` is never absent, unless the second list follows: then it has moved to the end.
macro_rules! record {
    ($name:ident { $($field:ident: $type:ty,)* } marker $marker:ident: $marked:ty;
     { $($more:ident: $more_type:ty,)* }) => {
        #[derive(Default, serde::Deserialize)]
        #[serde(deny_unknown_fields, remote = "Self")]
        struct $name {
            $($field: Option<$type>,)*
            $($more: Option<$more_type>,)*
            moved: Option<$marked>,
        }

        impl $name {
            const FIELDS: &[&str] = &[$(stringify!($field),)* $(stringify!($more),)* "moved"];

            /// Checks that the fields which were not taken out are absent.
            fn finish(self) -> Result<(), $crate::Error> {
                let present = [$(self.$field.is_some(),)* $(self.$more.is_some(),)* self.moved.is_some()];
                match present.iter().position(|&present| present) {
                    None => Ok(()),
                    Some(at) => Err($crate::Error::Parameter {
                        name: Self::FIELDS[at],
                        reason: "this kind has no such field".into(),
                    }),
                }
            }

            fn write<S: serde::Serializer>(mut self, serializer: S) -> Result<S::Ok, S::Error> {
                use serde::ser::SerializeStruct;
                let all = !serializer.is_human_readable();
                let long = all && (false $(|| self.$more.is_some())*);
                if long {
                    self.moved = self.$marker.take();
                }
                let count = usize::from(long) $(+ usize::from(all || self.$field.is_some()))*
                    $(+ usize::from(long || self.$more.is_some()))*;
                let mut record = serializer.serialize_struct(stringify!($name), count)?;
                $(if all || self.$field.is_some() {
                    record.serialize_field(stringify!($field), &self.$field)?;
                })*
                $(if long || self.$more.is_some() {
                    record.serialize_field(stringify!($more), &self.$more)?;
                })*
                if long {
                    record.serialize_field("moved", &self.moved)?;
                }
                record.end()
            }

            fn read<'de, D: serde::Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
                let mut record = input.deserialize_struct(stringify!($name), Self::FIELDS, Self::default())?;
                record.$marker = record.$marker.take().or_else(|| record.moved.take());
                Ok(record)
            }
        }

        impl<'de> serde::de::Visitor<'de> for $name {
            type Value = Self;

            fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str(concat!("struct ", stringify!($name)))
            }

            fn visit_map<A: serde::de::MapAccess<'de>>(self, map: A) -> Result<Self, A::Error> {
                Self::deserialize(serde::de::value::MapAccessDeserializer::new(map))
            }

            fn visit_seq<A: serde::de::SeqAccess<'de>>(mut self, mut seq: A) -> Result<Self, A::Error> {
                $(self.$field = seq.next_element()?.flatten();)*
                if self.$marker.is_none() {
                    $(self.$more = seq.next_element()?.flatten();)*
                    self.moved = seq.next_element()?.flatten();
                }
                Ok(self)
            }
        }
    };
}
use record;

/// Implements both traits for a type by way of a record.
macro_rules! by_record {
    ($type:ty, $record:ty, $write:expr, $read:expr) => {
        impl serde::Serialize for $type {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let write: fn(&Self) -> $record = $write;
                write(self).write(serializer)
            }
        }

        impl<'de> serde::Deserialize<'de> for $type {
            fn deserialize<D: serde::Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
                let read: fn($record) -> Result<Self, $crate::Error> = $read;
                read(<$record>::read(input)?).map_err(serde::de::Error::custom)
            }
        }
    };
}
use by_record;

fn required<T>(name: &'static str, field: &mut Option<T>) -> Result<T, Error> {
    field.take().ok_or_else(|| Error::Parameter {
        name,
        reason: "this field is missing".into(),
    })
}

fn read_field(q: &mut Option<u32>, modulus: &mut Option<Vec<u32>>) -> Result<Field, Error> {
    let q = required("q", q)?;
    Ok(match modulus.take() {
        None => Field::new(q)?,
        Some(modulus) => Field::with_modulus(q, &modulus)?,
    })
}

fn custom_modulus(field: &Field) -> Option<Vec<u32>> {
    (!field.is_conway()).then(|| field.modulus().to_vec())
}

/// Its name.
impl Serialize for Equivalence {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

impl<'de> Deserialize<'de> for Equivalence {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let name = String::deserialize(input)?;
        name.parse().map_err(de::Error::custom)
    }
}

/// Its text in readable formats, and its bytes in others.
impl Serialize for Key {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() {
            serializer.collect_str(self)
        } else {
            serializer.serialize_bytes(&self.to_bytes())
        }
    }
}

impl<'de> Deserialize<'de> for Key {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        if input.is_human_readable() {
            input.deserialize_str(KeyVisitor)
        } else {
            input.deserialize_byte_buf(KeyVisitor)
        }
    }
}

struct KeyVisitor;

impl Visitor<'_> for KeyVisitor {
    type Value = Key;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a key")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Key, E> {
        text.parse().map_err(E::custom)
    }

    fn visit_bytes<E: de::Error>(self, bytes: &[u8]) -> Result<Key, E> {
        Key::from_bytes(bytes).map_err(E::custom)
    }
}
