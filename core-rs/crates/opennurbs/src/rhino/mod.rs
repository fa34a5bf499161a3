//! Rhino's `.3dm` files. A layer or a block becomes an assembly, and each solid, surface or mesh a part.

mod extrusion;
mod mesh;
mod tables;

use std::collections::HashMap;

use billet_base::{Control, Error};
use billet_brep::{Assembly, Boundary, Geometry, Instance, Material, Product};
use glam::{DAffine3, DMat4, DVec3, DVec4};
use rayon::prelude::*;

use self::tables::{Attributes, Block, Color, Layer};
use crate::archive::{self, KIND, RECORD, UNITS};
use crate::chunk::{Id, Object, Reader};
use crate::{Result, brep, class, surface};

const MATERIAL: u32 = 0x2000_8040;
const LAYER: u32 = 0x2000_8050;
const BLOCK: u32 = 0x2000_8076;
const ATTRIBUTES: u32 = 0x0200_8072;
/// The kinds of record that have a surface: surfaces, breps, meshes, subdivision surfaces and extrusions.
/// Rhino 2 gives some breps no kind.
const SURFACE_KINDS: u64 = 0x8 | 0x10 | 0x20 | 0x4_0000 | 0x4000_0000;

/// What a record of the geometry table holds.
enum Content {
    Body(Geometry),
    Reference(Id, DAffine3),
    /// A point, a curve, a note or the like.
    Other,
}

#[derive(Default)]
struct Tables<'a> {
    units: Option<f64>,
    layers: Vec<Layer>,
    materials: Vec<tables::Material>,
    blocks: Vec<Block>,
    records: Vec<Reader<'a>>,
}

/// Reads a whole file.
pub fn read(file: &[u8], control: &Control) -> billet_base::Result<Assembly> {
    let tables = Tables::read(file).map_err(Error::format)?;
    control.expect(tables.records.len());
    let entry = |record: &Reader| {
        control.advance(1)?;
        entry(record.clone(), tables.units.unwrap_or(1.0)).map_err(Error::format)
    };
    let entries: Vec<_> = tables.records.par_iter().map(entry).collect();
    Ok(tables.assemble(entries.into_iter().collect::<billet_base::Result<_>>()?))
}

fn entry(mut record: Reader, scale: f64) -> Result<(Attributes, Content)> {
    let (offset, kind, mut object) = (record.offset(), record.chunk_of(KIND)?.value, record.object()?);
    let mut attributes = Attributes { material: -1, ..Attributes::default() };
    while !record.is_empty() {
        let chunk = record.chunk()?;
        if chunk.code == ATTRIBUTES {
            attributes = Attributes::read(chunk)?;
        }
    }
    let content = if class::BLOCK_REFERENCE.contains(&object.class) {
        let (_, block) = (object.fields.minor(1)?, object.fields.id()?);
        let numbers = (0..16).map(|_| object.fields.number()).collect::<Result<Vec<_>>>()?;
        let matrix = DMat4::from_cols_slice(&numbers).transpose() / numbers[15];
        object.fields.bytes(48)?;
        object.fields.verify()?;
        let placement = DAffine3::from_mat4(matrix);
        match matrix.row(3).abs_diff_eq(DVec4::W, 1e-12) {
            true => Content::Reference(block, DAffine3 { translation: placement.translation * scale, ..placement }),
            false => Content::Body(Geometry::Failed(format!("byte {offset}: a block is placed in perspective"))),
        }
    } else if kind & SURFACE_KINDS != 0 || class::BREP.contains(&object.class) {
        Content::Body(geometry(object, scale).unwrap_or_else(Geometry::Failed))
    } else {
        Content::Other
    };
    Ok((attributes, content))
}

fn geometry(object: Object, scale: f64) -> Result<Geometry> {
    let is = |ids: &[Id]| ids.contains(&object.class);
    let mut boundary = if is(class::MESH) {
        let (mut vertices, triangles) = mesh::read(object)?;
        vertices.iter_mut().for_each(|vertex| *vertex *= scale);
        return Ok(Geometry::Mesh { vertices, triangles });
    } else if is(class::BREP) {
        brep::read(object.fields)?
    } else if is(class::EXTRUSION) {
        extrusion::read(object.fields)?
    } else if is(class::SUBDIVISION) {
        return Err(object.fields.fault("it is a subdivision surface; convert it with Rhino's ToNURBS"));
    } else if surface::is_known(object.class) {
        let (sheet, mut boundary) = (surface::read(object)?, Boundary::default());
        let face = boundary.add_window(sheet.surface, sheet.window, 0)?;
        if sheet.turned {
            face.turn_over();
        }
        face.simplify();
        boundary.sew(1e-6);
        boundary
    } else {
        return Err(object.fields.fault(format_args!("the class {:032X} is not known", object.class)));
    };
    boundary.transform(&DAffine3::from_scale(DVec3::splat(scale)))?;
    Ok(Geometry::Boundary(boundary))
}

impl<'a> Tables<'a> {
    fn read(file: &'a [u8]) -> Result<Self> {
        let mut tables = Self::default();
        for mut record in archive::records(file)? {
            match record.code {
                UNITS => tables.units = tables::units(record)?,
                MATERIAL => tables.materials.push(tables::Material::read(record.object()?.fields)?),
                LAYER => tables.layers.push(Layer::read(record.object()?.fields)?),
                BLOCK => tables.blocks.push(Block::read(record.object()?.fields)?),
                RECORD => tables.records.push(record),
                _ => {}
            }
        }
        Ok(tables)
    }

    /// The colour and the material of an object. What it takes from the reference that places it is left open.
    fn looks(&self, object: &Attributes, layer: Option<&Layer>) -> (Option<Color>, Option<Material>) {
        let index = if object.material_source == 1 { Some(object.material) } else { layer.map(|layer| layer.material) };
        let material = index.and_then(|index| self.materials.get(usize::try_from(index).ok()?));
        let color = match object.color_source {
            1 => Some(object.color),
            2 => material.map(|material| material.color),
            3 if object.is_block_member() => None,
            // Black is the colour of a new layer's wireframe, which Rhino itself shades in white.
            _ => layer.map(|layer| layer.color).filter(|&color| color != [0; 3]),
        };
        let named = material.filter(|material| !material.name.is_empty());
        (color, named.map(|material| Material { name: material.name.clone(), density: None }))
    }

    /// The layers are the first products, and the blocks the next.
    fn assemble(&self, entries: Vec<(Attributes, Content)>) -> Assembly {
        let mut assembly = Assembly { units: self.units, ..Assembly::default() };
        let named = |name: &String| Product { name: name.clone(), ..Product::default() };
        assembly.products.extend(self.layers.iter().map(|layer| named(&layer.name)));
        assembly.products.extend(self.blocks.iter().map(|block| named(&block.name)));
        let layers: HashMap<i32, usize> = self.layers.iter().map(|layer| layer.index).zip(0..).collect();
        let blocks = || self.blocks.iter().zip(self.layers.len()..);
        let by_id: HashMap<Id, usize> = blocks().map(|(block, product)| (block.id, product)).collect();
        let mut owners: HashMap<Id, Vec<usize>> = HashMap::new();
        for (block, product) in blocks() {
            block.members.iter().for_each(|&member| owners.entry(member).or_default().push(product));
            if block.linked {
                let cause = "the block is linked to another file; embed it with Rhino's BlockManager";
                assembly.products[product].bodies.push(Geometry::Failed(cause.into()).into());
            }
        }
        let mut hidden = 0;
        for (object, content) in entries {
            let owners = owners.remove(&object.id);
            let place = layers.get(&object.layer).copied();
            let layer = place.map(|place| &self.layers[place]);
            let (color, material) = self.looks(&object, layer);
            let home = owners.as_ref().map(|owners| owners[0]).or(place);
            let fallback = home.map_or("", |home| &assembly.products[home].name);
            let name = if object.name.is_empty() { fallback } else { &object.name }.to_owned();
            let mut part = |geometry: Geometry| {
                let (name, material) = (name.clone(), material.clone());
                assembly.add(Product { name, bodies: vec![geometry.into()], color, material, children: Vec::new() })
            };
            let instance = match content {
                Content::Other => continue,
                Content::Body(geometry) => part(geometry),
                Content::Reference(block, placement) => match by_id.get(&block) {
                    None => part(Geometry::Failed("it places a block that the file does not define".into())),
                    Some(&product) if object.name.is_empty() => Instance { product, placement },
                    Some(&product) => {
                        let children = vec![Instance { product, placement }];
                        assembly.add(Product { name, children, color, ..Product::default() })
                    }
                },
            };
            if owners.is_some() || object.is_block_member() {
                owners.into_iter().flatten().for_each(|block| assembly.products[block].children.push(instance));
            } else {
                hidden += usize::from(object.is_hidden() || layer.is_some_and(|layer| layer.hidden));
                place.map_or(&mut assembly.roots, |place| &mut assembly.products[place].children).push(instance);
            }
        }
        self.nest_layers(&mut assembly);
        if hidden > 0 {
            assembly.warnings.push(format!("objects that Rhino hides are read with the rest: there are {hidden}"));
        }
        if self.units.is_none() {
            assembly.warnings.push("it has no unit, and is read in millimetres unless --units says otherwise".into());
        }
        assembly
    }

    fn nest_layers(&self, assembly: &mut Assembly) {
        let places: HashMap<Id, usize> = self.layers.iter().map(|layer| layer.id).zip(0..).collect();
        let parent = |layer: &Layer| places.get(&layer.parent).copied().filter(|_| layer.parent != 0);
        for (place, layer) in self.layers.iter().enumerate() {
            // A layer that is its own ancestor must still be reached from the top.
            let ancestors = std::iter::successors(parent(layer), |&above| parent(&self.layers[above]));
            match parent(layer).filter(|_| ancestors.take(256).count() < 256) {
                Some(above) => assembly.products[above].children.push(Instance::of(place)),
                None => assembly.roots.push(Instance::of(place)),
            }
        }
    }
}
