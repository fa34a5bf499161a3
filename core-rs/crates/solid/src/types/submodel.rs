//! `submodel`: a tree of this or another database, placed as one solid.

use crate::codec::{Codec, Reader, Writer};
use crate::fields::kinds::*;
use crate::key_text::{KeyText, Spelling, quoted};
use crate::mged::{Answers, Asked, Figures, Listing, listing};
use crate::{Matrix, Prepared, Primitive, Resources, SolidError};

fields! {
    /// A tree of this or another database, placed as one solid.
    struct Submodel {
        /// The database; empty for this one.
        file (default): Text ["file", "the name of the .g file, or \"\" for this one"],
        /// The object at the top of the tree.
        treetop: Text ["treetop", "the name of the treetop"],
        /// BRL-CAD's hint for partitioning space.
        method (default): Integer ["meth", "the space partitioning method"],
        /// The text that this was read from.
        spelling (skip): Hidden<Spelling>,
    }
}

impl Codec for Submodel {
    fn read(reader: &mut Reader) -> Result<Self, SolidError> {
        let keys = KeyText::read(reader)?;
        Ok(Self {
            file: keys.text("file").into(),
            treetop: keys.text("treetop").into(),
            method: keys.number("meth", 0)?,
            spelling: keys.spelling,
        })
    }

    fn write(&self, writer: &mut Writer) {
        let pairs =
            [("file", quoted(&self.file)), ("treetop", quoted(&self.treetop)), ("meth", self.method.to_string())];
        self.spelling.write(self, &pairs, writer);
    }
}

impl Primitive for Submodel {
    fn prepare(&self, _: &dyn Resources, _: &mut Vec<String>) -> Prepared {
        Err(SolidError::Unsupported("a submodel is traced as part of a scene, not alone".into()))
    }

    fn can_store(&self, _: &Matrix) -> bool {
        false
    }

    fn typed(_: &str, ask: &mut Answers) -> Asked<Self> {
        Self::asked(&["treetop", "method", "file"], "", ask)
    }

    fn describe(&self, _: &str, _: &Figures) -> Listing {
        let rest = format!("file='{}', treetop='{}', meth={}", self.file, self.treetop, self.method);
        listing("instanced submodel (SUBMODEL)", "", rest)
    }
}
