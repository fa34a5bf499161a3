//! A boundary and its stored bytes. Whichever is given, the other is worked out once, when it is first needed.

use std::sync::{Arc, OnceLock};

use billet_brep::Boundary;
use billet_opennurbs::{read_body, write_body};
use serde::{Deserialize, Serialize};

use crate::{Matrix, SolidError};

/// The body of a brep. To serde it is its bytes. Clones share all that is known.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(from = "Vec<u8>", into = "Vec<u8>")]
pub struct Archive(Arc<Forms>);

#[derive(Debug, Default)]
struct Forms {
    /// With the reason why they lack the faces, if they do.
    bytes: OnceLock<(Vec<u8>, Option<String>)>,
    boundary: OnceLock<Result<Boundary, String>>,
}

impl Archive {
    fn of(boundary: Result<Boundary, String>) -> Self {
        Self(Arc::new(Forms { boundary: boundary.into(), ..Forms::default() }))
    }

    /// Its faces, or why they cannot be read.
    pub fn boundary(&self) -> Result<&Boundary, SolidError> {
        let boundary = self.0.boundary.get_or_init(|| read_body(self.bytes()));
        boundary.as_ref().map_err(|cause| SolidError::Unsupported(cause.clone()))
    }

    /// What a database stores.
    pub fn bytes(&self) -> &[u8] {
        &self.encoded().0
    }

    /// Why its bytes hold no faces, if they could not be written. Tracing such a body is an error.
    pub fn encoding_fault(&self) -> Option<&str> {
        self.encoded().1.as_deref()
    }

    fn encoded(&self) -> &(Vec<u8>, Option<String>) {
        self.0.bytes.get().unwrap_or_else(|| {
            // Writing shares its work among threads, which must not be kept waiting for it.
            let boundary = self.0.boundary.get().and_then(|known| known.as_ref().ok());
            let written = boundary.map_or_else(|| Err("it cannot be read".into()), write_body);
            let empty = |fault| (write_body(&Boundary::default()).unwrap_or_default(), Some(fault));
            self.0.bytes.get_or_init(|| written.map_or_else(empty, |bytes| (bytes, None)))
        })
    }

    pub(super) fn transformed(&self, matrix: &Matrix) -> Self {
        let own = self.boundary().cloned().map_err(|error| error.to_string());
        Self::of(own.and_then(|mut boundary| boundary.transform(&matrix.affine()).map(|()| boundary)))
    }
}

impl Default for Archive {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl From<Boundary> for Archive {
    fn from(boundary: Boundary) -> Self {
        Self::of(Ok(boundary))
    }
}

impl From<Vec<u8>> for Archive {
    fn from(bytes: Vec<u8>) -> Self {
        Self(Arc::new(Forms { bytes: (bytes, None).into(), ..Forms::default() }))
    }
}

impl From<Archive> for Vec<u8> {
    fn from(archive: Archive) -> Self {
        archive.bytes().into()
    }
}

impl PartialEq for Archive {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.bytes() == other.bytes()
    }
}
