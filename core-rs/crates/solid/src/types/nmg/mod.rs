//! `nmg`: a polygonal boundary model, kept as bytes.

use serde::{Deserialize, Serialize};

use crate::codec::{Codec, Reader, Writer};
use crate::{Matrix, Polyline, Primitive, Resources, Shape, SolidError};

/// A polygonal boundary model, kept as bytes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Nmg {
    /// The stored body.
    pub data: Vec<u8>,
}

impl Codec for Nmg {
    fn read(reader: &mut Reader) -> Result<Self, SolidError> {
        Ok(Self { data: reader.rest().to_vec() })
    }

    fn write(&self, writer: &mut Writer) {
        writer.bytes(&self.data);
    }
}

impl Primitive for Nmg {
    fn transform(&mut self, _: &Matrix) {}

    fn prepare(&self, _: &dyn Resources) -> Result<Option<Box<dyn Shape>>, SolidError> {
        Err(SolidError::Unsupported("nmg solids cannot be traced".into()))
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        Ok(Vec::new())
    }
}
