//! Makes bodies of the items of a product's representations.

use billet_base::{Control, Result};
use billet_brep::{Body, Boundary, Geometry};
use rayon::prelude::*;

use crate::facets;
use crate::space::Space;
use crate::splines::SURFACES;
use crate::style::Styles;
use crate::topology::Builder;
use crate::units::Units;
use crate::value::Entity;

/// What an item of a representation is.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Solid,
    /// Faces, which may enclose something together with those of other items.
    Sheet,
    Facets,
    /// A solid of a kind that cannot be built.
    Unsupported,
    Instance,
    /// Placements, curves, points and notes.
    Nothing,
}

pub const SOLIDS: [&str; 3] = ["BREP_WITH_VOIDS", "MANIFOLD_SOLID_BREP", "FACETED_BREP"];
const SHEETS: [&str; 5] =
    ["SHELL_BASED_SURFACE_MODEL", "FACE_BASED_SURFACE_MODEL", "GEOMETRIC_SET", "ADVANCED_FACE", "FACE_SURFACE"];

impl Role {
    pub fn of(item: Entity) -> Self {
        match &*item.kind(&[SOLIDS[0], SOLIDS[1], facets::KINDS[0], facets::KINDS[1], "MAPPED_ITEM", "SOLID_MODEL"]) {
            kind if SOLIDS.contains(&kind) => Self::Solid,
            kind if SHEETS.contains(&kind) => Self::Sheet,
            kind if facets::KINDS.contains(&kind) => Self::Facets,
            "MAPPED_ITEM" => Self::Instance,
            kind if kind.contains("SOLID") || kind.contains("BREP") || kind == "BOOLEAN_RESULT" => Self::Unsupported,
            _ => Self::Nothing,
        }
    }
}

/// An item, in the units of its representation.
#[derive(Clone, Copy)]
pub struct Item<'a> {
    pub entity: Entity<'a>,
    pub role: Role,
    pub units: Units,
}

pub struct Maker<'a> {
    pub styles: Styles<'a>,
    pub control: &'a Control<'a>,
}

impl Maker<'_> {
    /// The bodies of one product. Triangles beside exact solids are only a picture of those, and are left out.
    pub fn bodies(&self, items: &[Item]) -> Vec<Body> {
        let of = |role: Role| Vec::from_iter(items.iter().filter(|item| item.role == role).copied());
        let mut bodies: Vec<Body> = of(Role::Solid).par_iter().map(|item| self.body(item, self.solid(item))).collect();
        if bodies.is_empty() {
            let is_solid = |item: &Item| item.entity.is(facets::KINDS[0]);
            let (solids, rest): (Vec<_>, Vec<_>) = of(Role::Facets).into_iter().partition(is_solid);
            for group in solids.chunks(1).chain(rest.chunk_by(|a, b| a.units.length() == b.units.length())) {
                let entities = Vec::from_iter(group.iter().map(|item| item.entity));
                bodies.push(self.body(&group[0], facets::mesh(&Space::new(group[0].units), &entities)));
            }
        }
        self.add_sheets(&of(Role::Sheet), &mut bodies);
        let refused = |item: &Item| self.body(item, Err(item.entity.fault("is a kind of solid that is not supported")));
        bodies.extend(of(Role::Unsupported).iter().map(refused));
        bodies
    }

    fn body(&self, item: &Item, geometry: Result<Geometry>) -> Body {
        let failed =
            |error: billet_base::Error| Geometry::Failed(format!("#{}: {}", item.entity.number, error.message));
        let (name, color) = (item.entity.name(), self.styles.color(item.entity));
        Body { name, color, material: None, geometry: geometry.unwrap_or_else(failed) }
    }

    fn solid(&self, Item { entity, units, .. }: &Item) -> Result<Geometry> {
        let mut builder = Builder::new(Space::new(*units), self.control);
        builder.add_shell(entity.own::<1>("MANIFOLD_SOLID_BREP", 1)?[0].entity()?)?;
        if entity.is(SOLIDS[0]) {
            entity.own::<1>(SOLIDS[0], 2)?[0].entities()?.into_iter().try_for_each(|void| builder.add_shell(void))?;
        }
        let mut boundary = builder.finish();
        if !boundary.sew_up_to(sewing_tolerance(&boundary, units)) {
            let free = boundary.free_edges();
            let face = boundary.faces.iter().find(|face| face.coedges().any(|coedge| coedge.edge == free[0]));
            let (count, label) = (free.len(), face.map_or(0, |face| face.label));
            return Err(entity
                .fault(format_args!("is not closed: {count} edges have one face only, the first on face #{label}")));
        }
        Ok(boundary.into_geometry())
    }

    /// Adds a body for each surface model that is closed, and for whatever the others make when they are sewn together.
    fn add_sheets(&self, items: &[Item], bodies: &mut Vec<Body>) {
        let (mut loose, mut first) = (Boundary::default(), None);
        for (item, sheet) in items.iter().zip(items.par_iter().map(|item| self.sheet(item)).collect::<Vec<_>>()) {
            match sheet {
                Ok(sheet) if sheet.faces.is_empty() => {}
                Ok(sheet) if !sheet.is_closed() => {
                    first.get_or_insert(item);
                    loose.append(sheet);
                }
                whole => bodies.push(self.body(item, whole.map(Boundary::into_geometry))),
            }
        }
        if let Some(item) = first {
            loose.sew_up_to(sewing_tolerance(&loose, &item.units));
            bodies.extend(loose.into_parts().into_iter().map(|part| self.body(item, Ok(part.into_geometry()))));
        }
    }

    fn sheet(&self, Item { entity, units, .. }: &Item) -> Result<Boundary> {
        let (mut builder, kind) = (Builder::new(Space::new(*units), self.control), entity.first_type());
        if SHEETS[3..].contains(&&*kind) {
            builder.add_face(*entity, false)?;
            return Ok(builder.finish());
        }
        for element in entity.own::<1>(&kind, 1)?[0].entities()? {
            let element_kind = element.kind(&SURFACES);
            if kind != "GEOMETRIC_SET" {
                builder.add_shell(element)?;
            } else if SURFACES.contains(&&*element_kind) || element_kind.ends_with("ED_SURFACE") {
                builder.add_face(element, false)?;
            }
        }
        Ok(builder.finish())
    }
}

/// The widest gap to sew: a tenth of a millimetre or ten times what the file admits to, and less in a small part.
fn sewing_tolerance(boundary: &Boundary, units: &Units) -> f64 {
    (10.0 * units.uncertainty).max(0.1).min(2e-3 * boundary.rough_size()).max(1e-6)
}
