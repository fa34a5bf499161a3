//! One model part of a 3MF file.

use std::borrow::Cow;

use billet_base::{Error, Result};
use foldhash::HashMap;
use glam::{DAffine3, DVec3};

use super::package::{Package, Tag};
use crate::Mesh;
use crate::products::{Budget, Finish};

const UNITS: [(&str, f64); 6] =
    [("micron", 0.001), ("millimeter", 1.0), ("centimeter", 10.0), ("inch", 25.4), ("foot", 304.8), ("meter", 1000.0)];
/// What an element that is not a vertex or a triangle counts for, as it takes more memory.
pub const ELEMENT_COST: usize = 16;

/// A component, or an item of the build.
pub struct Use {
    /// The part that has the object, if it is another.
    pub part: Option<String>,
    pub object: u32,
    pub placement: DAffine3,
}

#[derive(Default)]
pub struct Object {
    pub name: String,
    pub is_support: bool,
    pub is_sliced: bool,
    /// A group of properties, and an index in it.
    pub property: Option<[u32; 2]>,
    pub mesh: Mesh,
    pub components: Vec<Use>,
    /// A kind of shape that it has and that cannot be read.
    pub foreign: Option<&'static str>,
}

/// Its lengths are millimetres.
#[derive(Default)]
pub struct Model {
    pub unit: f64,
    pub objects: HashMap<u32, Object>,
    pub properties: HashMap<u32, Vec<Finish>>,
    pub items: Vec<Use>,
}

impl Model {
    pub fn read(package: &mut Package, part: &str, budget: &mut Budget) -> Result<Self> {
        let (mut model, mut group) = (Self { unit: 1.0, ..Self::default() }, None);
        let mut objects: Vec<(u32, Object)> = Vec::new();
        package.scan(part, |name, tag| {
            budget.spend(if matches!(name, "object" | "component" | "item") { ELEMENT_COST } else { 1 })?;
            match (name, objects.last_mut().map(|(_, object)| object)) {
                // Slices have vertices of their own.
                ("slicestack", _) => objects.push((u32::MAX, Object { foreign: Some("slices"), ..Object::default() })),
                ("vertex" | "triangle", Some(Object { foreign: Some(_), .. })) => {}
                ("vertex", Some(object)) => {
                    object.mesh.vertices.push(DVec3::from(tag.numbers(["x", "y", "z"])?) * model.unit)
                }
                ("triangle", Some(object)) => object.add_triangle(&tag)?,
                ("component", Some(object)) => object.components.push(Use::read(&tag, model.unit)?),
                ("beam", Some(object)) => object.foreign = Some("a lattice of beams"),
                ("booleanshape", Some(object)) => object.foreign = Some("a boolean shape"),
                ("levelset", Some(object)) => object.foreign = Some("a level set"),
                ("displacementmesh", Some(object)) => object.foreign = Some("a displaced mesh"),
                ("item", _) => model.items.push(Use::read(&tag, model.unit)?),
                ("object", _) => {
                    let [name, kind, resolution] =
                        tag.get(["name", "type", "meshresolution"]).map(Option::unwrap_or_default);
                    let (is_support, property) = (kind.ends_with("support"), tag.numbers(["pid", "pindex"]).ok());
                    let foreign = (resolution == "lowres").then_some("a stack of slices, which its mesh only outlines");
                    let is_sliced = tag.get(["slicestackid"])[0].is_some();
                    let object =
                        Object { name: name.into(), is_support, is_sliced, property, foreign, ..Object::default() };
                    objects.push((tag.numbers(["id"]).map(|[id]| id)?, object));
                }
                ("model", _) => model.unit = tag.get(["unit"])[0].as_deref().map_or(Ok(1.0), unit)?,
                ("basematerials" | "colorgroup", _) => group = tag.numbers(["id"]).ok().map(|[id]| id),
                ("base" | "color", _) => {
                    let [name, shown, own] = tag.get(["name", "displaycolor", "color"]);
                    let finish = Finish { name: name.unwrap_or_default().into(), color: shown.or(own).and_then(color) };
                    group.into_iter().for_each(|group| model.properties.entry(group).or_default().push(finish.clone()));
                }
                _ => {}
            }
            Ok(())
        })?;
        for (id, object) in objects.into_iter().filter(|&(id, _)| id != u32::MAX) {
            if model.objects.insert(id, object).is_some() {
                return Err(Error::format(format!("{part}: two objects have the id {id}")));
            }
        }
        Ok(model)
    }

    pub fn finish(&self, object: &Object) -> Finish {
        let found = object.property.and_then(|[group, index]| self.properties.get(&group)?.get(index as usize));
        found.cloned().unwrap_or_default()
    }
}

impl Object {
    fn add_triangle(&mut self, tag: &Tag) -> Result<()> {
        let (face, count): ([u32; 3], _) = (tag.numbers(["v1", "v2", "v3"])?, self.mesh.vertices.len());
        if let Some(index) = face.iter().find(|&&index| index as usize >= count) {
            return Err(Error::format(format!("it uses vertex {index}, but there are {count}, from 0")));
        }
        if self.mesh.faces.is_empty() && self.property.is_none() {
            self.property = tag.numbers(["pid", "p1"]).ok();
        }
        self.mesh.faces.push(face);
        Ok(())
    }
}

impl Use {
    fn read(tag: &Tag, unit: f64) -> Result<Self> {
        let ([object], [part, transform]) = (tag.numbers(["objectid"])?, tag.get(["path", "transform"]));
        let mut placement = DAffine3::IDENTITY;
        if let Some(text) = transform.filter(|text| !text.trim().is_empty()) {
            let numbers: Option<Vec<f64>> = text.split_whitespace().map(|word| word.parse().ok()).collect();
            let numbers = numbers.and_then(|numbers| numbers.try_into().ok()).map(|it| DAffine3::from_cols_array(&it));
            placement = numbers.filter(DAffine3::is_finite).ok_or(Error::format("its transform is not 12 numbers"))?;
            placement.translation *= unit;
        }
        Ok(Self { part: part.map(Into::into), object, placement })
    }
}

fn unit(name: &str) -> Result<f64> {
    let found = UNITS.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
    found.map(|unit| unit.1).ok_or_else(|| Error::format(format!("{name:?} is not a unit")))
}

/// From `#RRGGBB` or `#RRGGBBAA`.
fn color(text: Cow<str>) -> Option<[u8; 3]> {
    let [_, red, green, blue] = u32::from_str_radix(text.strip_prefix('#')?.get(..6)?, 16).ok()?.to_be_bytes();
    Some([red, green, blue])
}
