//! `brep`: a NURBS boundary representation, kept as bytes.

use serde::{Deserialize, Serialize};

use crate::codec::{Codec, Reader, Writer};
use crate::{Matrix, Polyline, Prepared, Primitive, Resources, SolidError};

/// A NURBS boundary representation, kept as bytes. It cannot be traced.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Brep {
    /// An openNURBS archive.
    pub data: Vec<u8>,
}

impl Codec for Brep {
    fn read(reader: &mut Reader) -> Result<Self, SolidError> {
        Ok(Self { data: reader.rest().to_vec() })
    }

    fn write(&self, writer: &mut Writer) {
        writer.bytes(&self.data);
    }
}

impl Primitive for Brep {
    fn transform(&mut self, _: &Matrix) {}

    fn prepare(&self, _: &dyn Resources, _: &mut Vec<String>) -> Prepared {
        Err(SolidError::Unsupported("NURBS solids (brep) cannot be traced; convert it to a mesh first".into()))
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        Err(SolidError::Unsupported("NURBS solids (brep) cannot be drawn; convert it to a mesh first".into()))
    }

    fn can_store(&self, _: &Matrix) -> bool {
        false
    }
}
