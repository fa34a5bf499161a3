//! What every type of primitive can do.

use glam::DVec3;

use crate::codec::{Codec, Reader, Writer};
use crate::facets::{Faceted, Faceting, Fineness};
use crate::fields::Fields;
use crate::mged::{Answers, Asked, Figures, Listing, Ruler, listing};
use crate::{Bounds, Matrix, Measures, Shape};

/// Why a primitive cannot be read or traced. The message does not name the object; the caller adds that.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum SolidError {
    /// The stored bytes do not fit the type.
    #[error("{0}")]
    Malformed(String),
    /// The parameters break the rules of the type, or data that they refer to is missing.
    #[error("{0}")]
    Invalid(String),
    /// The solid is valid, but cannot be traced.
    #[error("{0}")]
    Unsupported(String),
}

impl From<SolidError> for billet_base::Error {
    fn from(cause: SolidError) -> Self {
        let code = match cause {
            SolidError::Malformed(_) => "format",
            SolidError::Invalid(_) => "invalid-geometry",
            SolidError::Unsupported(_) => "unsupported",
        };
        Self::new(code, cause)
    }
}

/// What a primitive may refer to outside its own body.
pub trait Resources: Sync {
    /// The major type, minor type and body of another object in the same database.
    fn object(&self, name: &str) -> Option<(u8, u8, Vec<u8>)>;

    /// The contents of a data file, sought as named and then beside the database.
    fn file(&self, name: &str) -> std::io::Result<Vec<u8>>;
}

/// Points joined by straight lines. A closed curve repeats its first point.
pub type Polyline = Vec<DVec3>;

/// A primitive made ready for rays, or why it is not valid. `None` is for the types that have no volume.
pub type Prepared = Result<Option<Box<dyn Shape>>, SolidError>;

/// The parameters of one type of primitive.
pub trait Primitive: Codec + Fields {
    /// The words by which `make` knows it, where its own name and the values in its fields are not all.
    const MADE_AS: &[&str] = &[];
    /// The words by which `in` knows it, where its own name and the prompts of its fields are not all.
    const TYPED_AS: &[&str] = &[];

    /// Reads a v5 body.
    fn decode(body: &[u8]) -> Result<Self, SolidError> {
        let mut reader = Reader::new(body);
        let primitive = reader.read()?;
        reader.finish().map(|()| primitive)
    }

    /// Writes a v5 body.
    fn encode(&self) -> Vec<u8> {
        let mut writer = Writer::default();
        writer.put(self);
        writer.0
    }

    /// Applies `matrix` to the parameters, as BRL-CAD does.
    fn transform(&mut self, matrix: &Matrix) {
        Self::apply(self, matrix);
    }

    /// Whether the body can hold the effect of `matrix`. If not, the matrix must stay in a combination.
    fn can_store(&self, _matrix: &Matrix) -> bool {
        true
    }

    /// Checks the parameters, which are all finite, and makes them ready for rays. Whatever is traced by a rule that its author may not
    /// expect adds to `warnings` a phrase which, like an error, does not name the object.
    fn prepare(&self, _resources: &dyn Resources, _warnings: &mut Vec<String>) -> Prepared {
        Ok(None)
    }

    /// The primitive as triangles that follow it to within `fineness`. Unless it is a boundary solid, it has been
    /// prepared without error, and has a volume. `warnings` is as for [`Primitive::prepare`].
    fn tessellate(&self, _resources: &dyn Resources, _fineness: Fineness, _warnings: &mut Vec<String>) -> Faceted {
        Ok(Faceting::Traced)
    }

    /// The curves that show the primitive in a wireframe.
    fn wireframe(&self, _resources: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        Ok(Vec::new())
    }

    /// The box that BRL-CAD reckons with, if that is looser than the shape's. Default grids and pictures derive from it.
    fn nominal_box(&self) -> Option<Bounds> {
        None
    }

    /// The box by which MGED frames it, if that is not the box around its wireframe. `rot` turns about that frame.
    fn view_box(&self) -> Option<Bounds> {
        self.nominal_box()
    }

    /// Whether it has scalar lengths, which a scale inside a matrix's 3×3 does not reach.
    fn has_scalar_lengths(&self) -> bool {
        Self::SCALAR
    }

    /// Its measures, if there is a formula for them. It has been prepared without error.
    fn measure(&self, _resources: &dyn Resources) -> Option<Measures> {
        None
    }

    /// What `make` gives for one of its words.
    fn prototype(_word: &str, ruler: &Ruler) -> Option<Self> {
        Self::SAMPLE.map(|sample| sample().placed(ruler))
    }

    /// The same, taken from size 1 about the origin to the ruler's size and place.
    fn placed(mut self, ruler: &Ruler) -> Self {
        Self::place(&mut self, ruler);
        self
    }

    /// What `in` reads for one of its words.
    fn typed(_word: &str, ask: &mut Answers) -> Asked<Self> {
        Self::asked(&[], "", ask)
    }

    /// What `l` says of it, given the name of its type.
    fn describe(&self, name: &str, figures: &Figures) -> Listing {
        listing(format!("{name} object"), "", Self::show(self, figures))
    }
}
