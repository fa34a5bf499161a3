//! `constraint`: a parametric constraint, with no volume.

use crate::codec::{Codec, Reader, Writer};
use crate::fields::kinds::*;
use crate::key_text::{KeyText, Spelling, quoted};
use crate::mged::{Figures, Listing, listing};
use crate::{Primitive, SolidError};

fields! {
    /// A parametric constraint, with no volume.
    struct Constraint {
        /// Its number.
        id (default): Integer ["ID"],
        /// BRL-CAD's code for its kind.
        kind (default): Integer ["N"],
        /// What must hold.
        expression: Text ["Ex"],
        /// The text that this was read from.
        spelling (skip): Hidden<Spelling>,
    }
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
    fn describe(&self, _: &str, _: &Figures) -> Listing {
        listing(
            "constraint (CONSTRNT)",
            "",
            format!("id={}\ntype={}\nexpression={}", self.id, self.kind, self.expression),
        )
    }
}
