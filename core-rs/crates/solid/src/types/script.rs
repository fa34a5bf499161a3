//! `script`: a script record, kept as bytes and never run.

use serde::{Deserialize, Serialize};

use crate::codec::{Codec, Reader, Writer};
use crate::{Matrix, Primitive, SolidError};

/// A script record, kept as bytes and never run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Script {
    /// The stored body.
    pub data: Vec<u8>,
}

impl Codec for Script {
    fn read(reader: &mut Reader) -> Result<Self, SolidError> {
        Ok(Self { data: reader.rest().to_vec() })
    }

    fn write(&self, writer: &mut Writer) {
        writer.bytes(&self.data);
    }
}

impl Primitive for Script {
    fn transform(&mut self, _: &Matrix) {}
}
