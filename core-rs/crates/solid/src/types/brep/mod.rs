//! `brep`: a solid or a sheet given by its faces, which are trimmed parts of exact surfaces.

mod archive;
mod lines;

use std::borrow::Cow;
use std::collections::BTreeMap;

use billet_brep::Boundary;

pub use self::archive::Archive;
pub(super) use self::lines::boundary_lines;
use crate::codec::{Codec, Reader, Writer};
use crate::facets::{Faceted, Faceting, Fineness};
use crate::fields::kinds::Hidden;
use crate::fields::{Kind, Schema, fields};
use crate::mged::{Figures, Listing, lines, listing};
use crate::shapes::{BoundaryShape, Skin};
use crate::{Bounds, Matrix, Measures, Polyline, Prepared, Primitive, Resources, Shape, SolidError};

/// Loose faces are sewn across gaps of up to this share of the size of them all.
const SEWN_SHARE: f64 = 1e-4;
/// A gap between faces is worth a warning if it is over this many millimetres, and this share of the size.
const WIDE_GAP: (f64, f64) = (0.05, 1e-3);

fields! {
    /// A solid or a sheet given by its faces: a NURBS boundary representation.
    struct Brep {
        /// An openNURBS archive.
        data: Archive,
        /// The wall that its attributes give it if it is open.
        plate (skip): Hidden<Option<Skin>>,
    }
}

impl Kind for Archive {
    type Value = Self;
    const SCHEMA: Schema = Schema::Plain("Uint8Array");

    fn apply(archive: &mut Self, matrix: &Matrix) {
        *archive = archive.transformed(matrix);
    }
}

impl From<Boundary> for Brep {
    fn from(boundary: Boundary) -> Self {
        Self { data: boundary.into(), plate: None }
    }
}

impl Brep {
    /// Takes the thickness of an open one from its object's attributes.
    pub fn read_plate<'a>(&mut self, attribute: impl Fn(&str) -> Option<Cow<'a, str>>) -> Result<(), SolidError> {
        let Some(text) = attribute("_plate_mode_thickness").filter(|text| !text.trim().is_empty()) else {
            return Ok(());
        };
        let thickness = text.trim().parse().ok().filter(|number: &f64| number.is_finite()).map(f64::abs);
        let fault =
            || SolidError::Invalid(format!("its _plate_mode_thickness, {text:?}, is not a number of millimetres"));
        let (thickness, oblique) =
            (thickness.ok_or_else(fault)?, attribute("_plate_mode_nocos").as_deref() != Some("1"));
        self.plate = (thickness > 0.0).then_some(Skin::Plate { thickness, oblique });
        Ok(())
    }
}

impl Codec for Brep {
    fn read(reader: &mut Reader) -> Result<Self, SolidError> {
        Ok(Self { data: reader.rest().to_vec().into(), plate: None })
    }

    fn write(&self, writer: &mut Writer) {
        writer.bytes(self.data.bytes());
    }
}

impl Primitive for Brep {
    fn prepare(&self, _: &dyn Resources, warnings: &mut Vec<String>) -> Prepared {
        prepare_boundary(self.data.boundary()?, self.plate, warnings)
    }

    fn tessellate(&self, _: &dyn Resources, fineness: Fineness, warnings: &mut Vec<String>) -> Faceted {
        tessellate_boundary(self.data.boundary()?, self.plate, fineness, warnings)
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        self.data.boundary().map(boundary_lines)
    }

    fn measure(&self, _: &dyn Resources) -> Option<Measures> {
        measure_boundary(self.data.boundary().ok()?)
    }

    fn can_store(&self, matrix: &Matrix) -> bool {
        self.data.transformed(matrix).encoding_fault().is_none()
    }

    fn describe(&self, _: &str, figures: &Figures) -> Listing {
        let title = "Boundary Representation (BREP) object";
        let boundary = match self.data.boundary() {
            Ok(boundary) => boundary,
            Err(fault) => return listing(title, format!("it cannot be read: {fault}"), ""),
        };
        let form = match self.plate {
            _ if boundary.is_closed() => "closed".into(),
            Some(Skin::Plate { thickness, .. }) => format!("open, a plate {} thick", figures.length(thickness)),
            _ => format!("open, free edges: {}", boundary.free_edges().len()),
        };
        let mut counts = BTreeMap::new();
        boundary.faces.iter().for_each(|face| *counts.entry(face.surface.kind()).or_insert(0) += 1);
        let counts: Vec<String> = counts.iter().map(|(kind, count)| format!("{count} {kind}")).collect();
        let faces = lines(if figures.detail > 1 { &boundary.faces[..] } else { &[] }, |_, face| {
            let (label, kind) = (face.label, face.surface.kind());
            format!("face #{label}: {kind}, loops: {}, edges: {}", face.loops.len(), face.coedges().count())
        });
        listing(title, format!("{form}; faces: {}", counts.join(", ")), faces)
    }
}

/// The measures of a boundary that is closed as it is.
fn measure_boundary(boundary: &Boundary) -> Option<Measures> {
    let found = boundary.is_closed().then(|| boundary.measure().ok())??;
    Some(Measures { volume: Some(found.volume), area: Some(found.area), centroid: Some(found.centroid) })
}

/// A solid if the faces close, as they are or once they are sewn. Otherwise a `plate`, or a sheet with no volume.
fn sewn<'a>(
    boundary: &'a Boundary,
    plate: Option<Skin>,
    warnings: &mut Vec<String>,
) -> Result<(Cow<'a, Boundary>, Skin), SolidError> {
    if boundary.faces.is_empty() {
        return Err(SolidError::Unsupported("it has no faces".into()));
    }
    let (mut boundary, mut skin) = (boundary.hemmed(), Skin::Solid);
    if !boundary.free_edges().is_empty() {
        let bounds = Bounds::of_points(boundary.edges.iter().flat_map(|edge| edge.bounds()));
        if let Some(plate) = plate {
            skin = plate;
        } else if !boundary.to_mut().sew_up_to(SEWN_SHARE * bounds.min.distance(bounds.max)) {
            let free = boundary.free_edges();
            let [x, y, z] = boundary.edges[free[0] as usize].at(0.5).to_array();
            warnings.push(format!(
                "it is open, so it has no volume unless its _plate_mode_thickness is set; free edges: {}, the first at \
                 {x:.3} {y:.3} {z:.3}",
                free.len()
            ));
            skin = Skin::Sheet;
        }
    }
    Ok((boundary, skin))
}

pub(super) fn tessellate_boundary(
    boundary: &Boundary,
    plate: Option<Skin>,
    fineness: Fineness,
    warnings: &mut Vec<String>,
) -> Faceted {
    let (boundary, skin) = sewn(boundary, plate, warnings)?;
    Ok(match (skin, boundary.tessellate(fineness)) {
        (Skin::Sheet, _) => Faceting::Sheet,
        (_, Err(fault)) => {
            warnings.push(format!("{fault}; it is meshed from its traced surface"));
            Faceting::Traced
        }
        (Skin::Solid, Ok(mesh)) => crate::facets::outwards(mesh).into(),
        (Skin::Plate { thickness, .. }, Ok(mesh)) => {
            let thicknesses = vec![thickness; mesh.triangles.len()];
            Faceting::Plates(mesh, thicknesses)
        }
    })
}

pub(super) fn prepare_boundary(boundary: &Boundary, plate: Option<Skin>, warnings: &mut Vec<String>) -> Prepared {
    let (boundary, skin) = sewn(boundary, plate, warnings)?;
    let shape = BoundaryShape::new(&boundary, skin).map_err(SolidError::Unsupported)?;
    let ((gap, face), bounds) = (shape.widest_gap(), shape.bounds());
    if gap > WIDE_GAP.0 && gap > WIDE_GAP.1 * bounds.min.distance(bounds.max) {
        warnings.push(format!("an edge is {gap:.2} mm off face #{face}, so hits near it may be out by as much"));
    }
    if shape.leaks() {
        warnings.push("its faces do not enclose a volume, though no edge is free, so its size is uncertain".into());
    }
    Ok(Some(Box::new(shape)))
}
