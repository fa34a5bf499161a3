//! What slicers keep beside the model: the names of parts, and which meshes only steer the printing.

use std::ops::RangeInclusive;

use billet_base::Result;
use foldhash::HashMap;

use super::model::ELEMENT_COST;
use super::package::Package;
use crate::products::Budget;

/// PrusaSlicer's, and that of Bambu Studio and OrcaSlicer.
const PARTS: [&str; 2] = ["Metadata/Slic3r_PE_model.config", "Metadata/model_settings.config"];

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Role {
    #[default]
    Solid,
    /// It is cut out of the others.
    Negative,
    /// It changes settings or supports, and is not printed.
    Modifier,
}

/// A piece of an object: a range of its triangles, or the component with an id.
#[derive(Default)]
pub struct Piece {
    pub triangles: Option<RangeInclusive<usize>>,
    pub component: Option<u32>,
    pub name: String,
    pub role: Role,
}

#[derive(Default)]
pub struct Notes {
    pub name: String,
    pub pieces: Vec<Piece>,
}

/// The notes on the objects of the root model, by their ids.
pub fn read(package: &mut Package, budget: &mut Budget) -> Result<HashMap<u32, Notes>> {
    let (mut objects, mut in_object) = (Vec::<(u32, Notes)>::new(), false);
    let Some(part) = PARTS.into_iter().find(|part| package.has(part)) else { return Ok(HashMap::default()) };
    package.scan(part, |name, tag| {
        budget.spend(ELEMENT_COST)?;
        match (name, objects.last_mut().filter(|_| in_object).map(|(_, notes)| notes)) {
            ("object", _) => {
                objects.push((tag.numbers(["id"]).map(|[id]| id)?, Notes::default()));
                in_object = true;
            }
            ("plate" | "assemble", _) => in_object = false,
            ("volume", Some(notes)) => {
                let [first, last] = tag.numbers(["firstid", "lastid"])?;
                notes.pieces.push(Piece { triangles: Some(first..=last), ..Piece::default() });
            }
            ("part", Some(notes)) => {
                let ([id], [kind]) = (tag.numbers(["id"])?, tag.get(["subtype"]));
                let role = kind.as_deref().map_or(Role::Solid, role);
                notes.pieces.push(Piece { component: Some(id), role, ..Piece::default() });
            }
            ("metadata", Some(notes)) => {
                let [key, value] = tag.get(["key", "value"]).map(Option::unwrap_or_default);
                match (&*key, notes.pieces.last_mut()) {
                    ("name", None) => notes.name = value.into(),
                    ("name", Some(piece)) => piece.name = value.into(),
                    ("volume_type", Some(piece)) => piece.role = role(&value),
                    ("modifier", Some(piece)) if value == "1" && piece.role == Role::Solid => {
                        piece.role = Role::Modifier
                    }
                    _ => {}
                }
            }
            _ => {}
        }
        Ok(())
    })?;
    Ok(objects.into_iter().collect())
}

fn role(kind: &str) -> Role {
    match kind {
        "ModelPart" | "normal_part" => Role::Solid,
        "NegativeVolume" | "negative_part" => Role::Negative,
        _ => Role::Modifier,
    }
}
