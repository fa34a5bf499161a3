//! `submodel`: a tree of this or another database, placed as one solid.

use serde::{Deserialize, Serialize};

use crate::codec::{Codec, Reader, Writer};
use crate::key_text::{KeyText, Spelling, quoted};
use crate::{Matrix, Prepared, Primitive, Resources, SolidError};

/// A tree of this or another database, placed as one solid.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Submodel {
    /// The database; empty for this one.
    #[serde(default)]
    pub file: String,
    /// The object at the top of the tree.
    pub treetop: String,
    /// BRL-CAD's hint for partitioning space.
    #[serde(default)]
    pub method: i32,
    /// The text that this was read from.
    #[serde(skip)]
    pub spelling: Spelling,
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
    fn transform(&mut self, _: &Matrix) {}

    fn prepare(&self, _: &dyn Resources, _: &mut Vec<String>) -> Prepared {
        Err(SolidError::Unsupported("a submodel is traced as part of a scene, not alone".into()))
    }

    fn can_store(&self, _: &Matrix) -> bool {
        false
    }
}
