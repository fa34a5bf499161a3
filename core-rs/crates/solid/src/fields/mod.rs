//! The one declaration of a type's fields. [`fields!`] makes the struct, and from each field's [`Kind`] follow its
//! TypeScript type, what a matrix does to it, and how MGED's commands read, scale and print it.

pub mod kinds;

use std::any::Any;

use serde::Serialize;

use crate::mged::{Answers, Asked, Figures, Ruler};
use crate::{Matrix, SolidError};

/// The form of a value in the TypeScript API.
#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Schema {
    /// A type, as TypeScript spells it.
    Plain(&'static str),
    /// An array.
    List(&'static Schema),
    /// A name, what it is, and its fields.
    Record(&'static str, &'static str, &'static [Field]),
    /// A name, what it is, its default, and each alternative with what that is.
    Choice(&'static str, &'static str, &'static str, &'static [(&'static str, &'static str)]),
}

/// One field of a record.
#[derive(Debug, Serialize)]
pub struct Field {
    /// Its name in Rust; TypeScript has that in camel case.
    pub name: &'static str,
    /// What it is.
    pub doc: &'static str,
    /// Its options for serde, which also say whether TypeScript may leave it out, or never sees it.
    pub serde: &'static str,
    /// Its keys for `get`, `put`, `adjust` and `.asc` files. Those after a `|` are read but not printed.
    pub keys: &'static str,
    /// What `in` asks for. In an item of a list, `#` stands for the item.
    pub prompt: &'static str,
    /// Its form.
    pub schema: &'static Schema,
}

/// What a value stands for.
pub trait Kind {
    /// How it is held.
    type Value;
    /// Its form in TypeScript.
    const SCHEMA: Schema;
    /// Whether it holds a scalar length, which a scale inside a matrix's 3×3 does not reach.
    const SCALAR: bool = false;

    /// Applies a matrix.
    fn apply(_: &mut Self::Value, _: &Matrix) {}

    /// Takes a value of a prototype of size 1 about the origin to the size and place that `make` wants.
    fn place(_: &mut Self::Value, _: &Ruler) {}

    /// Whether all of its numbers are finite.
    fn is_finite(_: &Self::Value) -> bool {
        true
    }

    /// Reads it from the words of `in`.
    fn ask(_: &mut Self::Value, _what: &str, _: &mut Answers) -> Asked<()> {
        Ok(())
    }

    /// Writes it for `l`.
    fn show(_: &Self::Value, _: &Figures) -> String {
        String::new()
    }
}

/// An enum that [`choices!`] has declared.
pub trait Choice: Copy + PartialEq + 'static {
    /// MGED's word for each alternative, in order.
    const WORDS: &[(&str, Self)];
}

/// A struct that [`fields!`] has declared. The defaults are for a type that is only its bytes.
pub trait Fields: Kind<Value = Self> + Sized {
    /// Its fields, in order.
    const FIELDS: &[Field] = match Self::SCHEMA {
        Schema::Record(_, _, fields) => fields,
        _ => &[],
    };
    /// The prototype of size 1 about the origin, if the fields give one.
    const SAMPLE: Option<fn() -> Self> = None;

    /// The value of the field at `index`.
    fn field(&mut self, _index: usize) -> Option<&mut dyn Any> {
        None
    }

    /// The name of the first field with a number that is not finite.
    fn not_finite(&self) -> Option<&'static str> {
        None
    }

    /// Asks for the fields of these names in turn, or with no names for all that have a prompt.
    fn asked(_names: &[&str], _item: &str, _: &mut Answers) -> Asked<Self> {
        Err(SolidError::Unsupported("it cannot be typed in".into()).into())
    }
}

/// Declares a struct. Each field is `name (serde options): Kind ["keys", "prompt"] = value in the prototype,` of which
/// only the name and the kind are needed. `struct Name: stored` stores the fields in the order given.
macro_rules! fields {
    (
        $(#[doc = $doc:literal])*
        struct $name:ident $(: $stored:ident)? {
            $(
                $(#[doc = $about:literal])*
                $field:ident $(($($serde:tt)*))?: $kind:ty $([$keys:literal $(, $prompt:literal)?])? $(= $sample:expr)?,
            )+
        }
    ) => {
        $(#[doc = $doc])*
        #[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
        #[serde(rename_all = "camelCase", deny_unknown_fields)]
        pub struct $name {
            $($(#[doc = $about])* $(#[serde($($serde)*)])? pub $field: <$kind as $crate::fields::Kind>::Value,)+
        }

        $crate::codec::stored_as!(if $($stored)? then $name: $($field),+);

        const _: () = {
            use $crate::fields::{Field, Fields, Kind, Schema};
            use $crate::mged::{Answers, Asked, Figures, Ruler};

            impl Kind for $name {
                type Value = Self;
                const SCHEMA: Schema = Schema::Record(stringify!($name), concat!($($doc),*), &[$(Field {
                    name: stringify!($field),
                    doc: concat!($($about),*),
                    serde: stringify!($($($serde)*)?),
                    keys: concat!($($keys)?),
                    prompt: concat!($($($prompt)?)?),
                    schema: &<$kind>::SCHEMA,
                }),+]);
                const SCALAR: bool = $(<$kind>::SCALAR)||+;

                #[inline]
                fn apply(record: &mut Self, matrix: &$crate::Matrix) {
                    $(<$kind>::apply(&mut record.$field, matrix);)+
                }

                fn place(record: &mut Self, ruler: &Ruler) {
                    $(<$kind>::place(&mut record.$field, ruler);)+
                }

                fn is_finite(record: &Self) -> bool {
                    record.not_finite().is_none()
                }

                fn ask(record: &mut Self, item: &str, ask: &mut Answers) -> Asked<()> {
                    Self::asked(&[], item, ask).map(|asked| *record = asked)
                }

                fn show(record: &Self, figures: &Figures) -> String {
                    figures.labelled(Self::FIELDS, &[$(<$kind>::show(&record.$field, figures)),+])
                }
            }

            impl Fields for $name {
                const SAMPLE: Option<fn() -> Self> = match concat!($($(stringify!($sample),)?)+).is_empty() {
                    true => None,
                    false => Some(|| Self { $($field: $crate::fields::or_default!($($sample)?)),+ }),
                };

                fn field(&mut self, index: usize) -> Option<&mut dyn std::any::Any> {
                    [$(&mut self.$field as &mut dyn std::any::Any),+].into_iter().nth(index)
                }

                fn not_finite(&self) -> Option<&'static str> {
                    None$(.or((!<$kind>::is_finite(&self.$field)).then_some(stringify!($field))))+
                }

                fn asked(names: &[&str], item: &str, ask: &mut Answers) -> Asked<Self> {
                    let mut record = Self::default();
                    for Field { name, prompt, .. } in $crate::fields::prompted(Self::FIELDS, names) {
                        let what = prompt.replace('#', item);
                        $(if *name == stringify!($field) { <$kind>::ask(&mut record.$field, &what, ask)?; })+
                    }
                    Ok(record)
                }
            }
        };
    };
}
pub(crate) use fields;

macro_rules! or_default {
    () => {
        Default::default()
    };
    ($value:expr) => {
        $value.into()
    };
}
pub(crate) use or_default;

/// The fields of these names, or with no names all that have a prompt.
pub(crate) fn prompted(fields: &'static [Field], names: &[&str]) -> Vec<&'static Field> {
    match names {
        [] => fields.iter().filter(|field| !field.prompt.is_empty()).collect(),
        _ => names.iter().filter_map(|&name| fields.iter().find(|field| field.name == name)).collect(),
    }
}

/// Declares an enum and its default. Each alternative is `Name = stored code, "MGED's word";`.
macro_rules! choices {
    (
        $(#[doc = $doc:literal])*
        enum $name:ident = $default:ident { $($(#[doc = $about:literal])* $variant:ident = $code:literal, $word:literal;)+ }
    ) => {
        $(#[doc = $doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
        #[serde(rename_all = "camelCase")]
        #[repr(u8)]
        pub enum $name {
            $($(#[doc = $about])* $variant = $code,)+
        }

        impl Default for $name {
            fn default() -> Self {
                Self::$default
            }
        }

        impl $name {
            /// The alternative that is stored as `code`.
            pub fn from_code(code: impl TryInto<u8>) -> Option<Self> {
                match code.try_into() { $(Ok($code) => Some(Self::$variant),)+ _ => None }
            }
        }

        impl $crate::fields::Choice for $name {
            const WORDS: &[(&str, Self)] = &[$(($word, Self::$variant)),+];
        }

        impl $crate::fields::Kind for $name {
            type Value = Self;
            const SCHEMA: $crate::fields::Schema = $crate::fields::Schema::Choice(
                stringify!($name),
                concat!($($doc),*),
                stringify!($default),
                &[$((stringify!($variant), concat!($($about),*))),+],
            );

            fn ask(value: &mut Self, what: &str, ask: &mut $crate::mged::Answers) -> $crate::mged::Asked<()> {
                ask.choice(what, <Self as $crate::fields::Choice>::WORDS).map(|chosen| *value = chosen)
            }
        }
    };
}
pub(crate) use choices;
