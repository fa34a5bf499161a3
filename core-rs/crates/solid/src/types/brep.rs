//! `brep`: a NURBS boundary representation, kept as bytes.

use crate::codec::{Codec, Reader, Writer};
use crate::fields::kinds::*;
use crate::mged::{Figures, Listing, listing};
use crate::{Matrix, Polyline, Prepared, Primitive, Resources, SolidError};

fields! {
    /// A NURBS boundary representation, kept as bytes. It cannot be traced.
    struct Brep {
        /// An openNURBS archive.
        data: Bytes,
    }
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
    fn prepare(&self, _: &dyn Resources, _: &mut Vec<String>) -> Prepared {
        Err(SolidError::Unsupported("NURBS solids (brep) cannot be traced; convert it to a mesh first".into()))
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        Err(SolidError::Unsupported("NURBS solids (brep) cannot be drawn; convert it to a mesh first".into()))
    }

    fn can_store(&self, _: &Matrix) -> bool {
        false
    }

    fn describe(&self, _: &str, _: &Figures) -> Listing {
        listing("Boundary Representation (BREP) object", "", "")
    }
}
