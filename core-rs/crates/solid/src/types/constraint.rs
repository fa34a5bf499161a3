//! `constraint`: a parametric constraint, with no volume.

use serde::{Deserialize, Serialize};

use crate::codec::{Codec, Reader, Writer};
use crate::key_text::{KeyText, Spelling, quoted};
use crate::{Matrix, Primitive, SolidError};

/// A parametric constraint, with no volume.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Constraint {
    /// Its number.
    #[serde(default)]
    pub id: i32,
    /// BRL-CAD's code for its kind.
    #[serde(default)]
    pub kind: i32,
    /// What must hold.
    pub expression: String,
    /// The text that this was read from.
    #[serde(skip)]
    pub spelling: Spelling,
}

impl Codec for Constraint {
    fn read(reader: &mut Reader) -> Result<Self, SolidError> {
        let keys = KeyText::read(reader)?;
        Ok(Self {
            id: keys.number("ID", 0)?,
            kind: keys.number("N", 0)?,
            expression: keys.text("Ex").into(),
            spelling: keys.spelling,
        })
    }

    fn write(&self, writer: &mut Writer) {
        let pairs = [("ID", self.id.to_string()), ("N", self.kind.to_string()), ("Ex", quoted(&self.expression))];
        self.spelling.write(self, &pairs, writer);
    }
}

impl Primitive for Constraint {
    fn transform(&mut self, _: &Matrix) {}
}
