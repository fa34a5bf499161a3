//! glTF 2, as JSON or binary. Its metres become millimetres, and its up, which is y, becomes z.

mod data;
mod schema;

use std::collections::hash_map::Entry;

use billet_base::{Control, Error, Result};
use billet_brep::{Assembly, Body, Instance, Product};
use foldhash::HashMap;
use glam::{DAffine3, DMat3, DMat4, DQuat, DVec3};
use indexmap::IndexMap;

use self::data::Data;
use self::schema::{Document, Node, Primitive, Versioned};
use crate::products::{Finish, body, failed};
use crate::{Mesh, polygon, repair, text};

const MM_PER_METRE: f64 = 1000.0;
/// A quarter turn about x.
const UPRIGHT: DMat3 = DMat3::from_cols(DVec3::X, DVec3::Z, DVec3::NEG_Y);
const COMPRESSIONS: [&str; 3] = ["KHR_draco_mesh_compression", "EXT_meshopt_compression", "KHR_meshopt_compression"];

/// Reads a file that the document names.
pub type Beside<'a> = &'a dyn Fn(&str) -> Result<Vec<u8>>;

fn item<'a, T>(items: &'a [T], index: usize, kind: &str) -> Result<&'a T> {
    items.get(index).ok_or_else(|| Error::format(format!("it uses {kind} {index}, but there are {}", items.len())))
}

/// Reads the default scene: a product for each node, and for each mesh that is used more than once.
pub fn read(file: &[u8], beside: Beside, control: Control) -> Result<Assembly> {
    let (json, embedded) = data::chunks(file)?;
    let document = parse(text::decode(json).trim_start_matches('\u{feff}').trim_end_matches('\0'))?;
    let (nodes, meshes) = (&document.nodes, &document.meshes);
    let mut data =
        Data { document: &document, embedded, beside, loaded: HashMap::default(), budget: Default::default() };
    let products = vec![Product::default(); nodes.len() + meshes.len()];
    let mut assembly = Assembly { products, units: Some(MM_PER_METRE), ..Assembly::default() };
    let roots = roots(&document)?;
    let (shown, mut uses) = (reached(nodes, &roots)?, vec![0; meshes.len()]);
    for node in shown.iter().map(|&index| &nodes[index]) {
        if let Some(mesh) = node.mesh {
            let weights = [&node.weights, &item(meshes, mesh, "mesh")?.weights];
            uses[mesh] += 1 + usize::from(node.extensions.instancing.is_some());
            if node.skin.is_some() || weights.into_iter().flatten().any(|&weight| weight != 0.0) {
                assembly.warnings.push(format!("mesh {mesh} is skinned or morphed; it is read as it is stored"));
            }
        }
    }
    control.expect(uses.iter().filter(|&&uses| uses > 0).count());
    for (index, mesh) in meshes.iter().enumerate().filter(|&(index, _)| uses[index] > 0) {
        let bodies = bodies(&mut data, index, &mut assembly.warnings)?;
        assembly.products[nodes.len() + index] =
            Product { name: mesh.name.clone().unwrap_or_default(), bodies, ..Product::default() };
        control.advance(1)?;
    }
    let instance = |&product: &usize| Instance { product, placement: placement(&nodes[product]) };
    for index in shown {
        let (node, mut product) = (&nodes[index], Product::default());
        match node.mesh.map(|mesh| (uses[mesh], nodes.len() + mesh)) {
            Some((1, mesh)) => product = std::mem::take(&mut assembly.products[mesh]),
            Some((_, mesh)) => {
                product.children = copies(&mut data, node)?
                    .into_iter()
                    .map(|placement| Instance { product: mesh, placement })
                    .collect();
            }
            None => {}
        }
        product.name = node.name.clone().filter(|name| !name.is_empty()).unwrap_or(product.name);
        product.children.extend(node.children.iter().map(instance));
        assembly.products[index] = product;
    }
    assembly.roots = roots.iter().map(instance).collect();
    Ok(assembly)
}

fn parse(json: &str) -> Result<Document> {
    let fault = |error: serde_json::Error| Error::format(format!("not a valid glTF file: {error}"));
    let Versioned { asset } = serde_json::from_str(json).map_err(fault)?;
    let version = asset.get("version").map_or("2".into(), |version| version.to_string().replace('"', ""));
    if !version.starts_with('2') {
        return Err(Error::new("unsupported", format!("it is glTF {version}; only glTF 2 is read")));
    }
    let document: Document = serde_json::from_str(json).map_err(fault)?;
    match document.extensions_required.iter().find(|name| COMPRESSIONS.contains(&name.as_str())) {
        Some(name) => Err(Error::new("unsupported", format!("its meshes need {name}; export it without compression"))),
        None => Ok(document),
    }
}

/// The nodes of the default scene or, if there is no scene, those that have no parent.
fn roots(document: &Document) -> Result<Vec<usize>> {
    if !document.scenes.is_empty() {
        return Ok(item(&document.scenes, document.scene.unwrap_or(0), "scene")?.nodes.clone());
    }
    let children: foldhash::HashSet<&usize> = document.nodes.iter().flat_map(|node| &node.children).collect();
    Ok((0..document.nodes.len()).filter(|node| !children.contains(node)).collect())
}

/// The nodes that `roots` lead to, each once.
fn reached(nodes: &[Node], roots: &[usize]) -> Result<Vec<usize>> {
    let (mut seen, mut pending) = (vec![false; nodes.len()], roots.to_vec());
    while let Some(index) = pending.pop() {
        let node = item(nodes, index, "node")?;
        if !std::mem::replace(&mut seen[index], true) {
            pending.extend(&node.children);
        }
    }
    Ok((0..nodes.len()).filter(|&index| seen[index]).collect())
}

fn placement(node: &Node) -> DAffine3 {
    match node.matrix {
        Some(matrix) => upright(DAffine3::from_mat4(DMat4::from_cols_array(&matrix))),
        None => composed(Some(node.translation), node.rotation, node.scale),
    }
}

fn composed(translation: Option<[f64; 3]>, rotation: Option<[f64; 4]>, scale: Option<[f64; 3]>) -> DAffine3 {
    let rotation = rotation.map(DQuat::from_array).filter(|it| it.length() > 0.0).map(DQuat::normalize);
    let (scale, translation) = (scale.unwrap_or([1.0; 3]).into(), translation.unwrap_or_default().into());
    upright(DAffine3::from_scale_rotation_translation(scale, rotation.unwrap_or_default(), translation))
}

/// The same motion, between frames that are in millimetres with z up.
fn upright(DAffine3 { matrix3, translation }: DAffine3) -> DAffine3 {
    DAffine3 { matrix3: UPRIGHT * matrix3 * UPRIGHT.transpose(), translation: point(translation.into()) }
}

fn point([x, y, z]: [f64; 3]) -> DVec3 {
    DVec3::new(x, 0.0 - z, y) * MM_PER_METRE
}

/// Where a node puts its mesh.
fn copies(data: &mut Data, node: &Node) -> Result<Vec<DAffine3>> {
    let Some(instancing) = &node.extensions.instancing else { return Ok(vec![DAffine3::IDENTITY]) };
    let given = &instancing.attributes;
    let translations = given.translation.map_or(Ok(Vec::new()), |accessor| data.read(accessor))?;
    let rotations = given.rotation.map_or(Ok(Vec::new()), |accessor| data.read(accessor))?;
    let scales = given.scale.map_or(Ok(Vec::new()), |accessor| data.read(accessor))?;
    let count = translations.len().max(rotations.len()).max(scales.len());
    // An instance takes the memory of many vertices.
    data.budget.spend(16 * count)?;
    let copy = |at: usize| composed(translations.get(at).copied(), rotations.get(at).copied(), scales.get(at).copied());
    Ok((0..count).map(copy).collect())
}

/// A body for each material, if each is closed. Otherwise they are patches of one surface, which looks like the largest.
fn bodies(data: &mut Data, index: usize, warnings: &mut Vec<String>) -> Result<Vec<Body>> {
    let (document, mut all, mut starts) = (data.document, Mesh::default(), HashMap::default());
    let (stored, mut by_material) = (&document.meshes[index], IndexMap::<_, Vec<_>>::new());
    for primitive in stored.primitives.iter().filter(|primitive| matches!(primitive.mode, None | Some(4..=6))) {
        let Some(positions) = primitive.attributes.position else { continue };
        if let Entry::Vacant(place) = starts.entry(positions) {
            let start = all.vertices.len();
            all.vertices.extend(data.read(positions)?.into_iter().map(point));
            place.insert(start as u32..all.vertices.len() as u32);
        }
        let faces =
            faces(data, primitive, starts[&positions].clone()).map_err(|it| it.about(format!("mesh {index}")))?;
        by_material.entry(primitive.material).or_default().extend(faces);
    }
    let mut parts: Vec<(Option<usize>, Mesh)> = Vec::new();
    if by_material.len() > 1 {
        parts.extend(by_material.iter().map(|(&material, faces)| (material, all.extract(faces))));
    }
    if parts.is_empty() || !parts.iter().all(|(_, mesh)| repair::is_closed(&mesh.faces)) {
        let largest = by_material.iter().max_by(|a, b| all.area(a.1).total_cmp(&all.area(b.1))).map(|(&it, _)| it);
        all.faces = by_material.into_values().flatten().collect();
        parts = Vec::from_iter(largest.filter(|_| !all.faces.is_empty()).map(|material| (material, all)));
    }
    if stored.primitives.iter().any(|primitive| primitive.mode > Some(6)) {
        return Ok(vec![failed("", format!("mesh {index} has a primitive of an unknown mode"))]);
    }
    if parts.is_empty() {
        warnings.push(format!("mesh {index} has no triangles, and is left out"));
    }
    let several = parts.len() > 1;
    let part = |(material, mesh): (Option<usize>, Mesh)| {
        let finish =
            material.map_or(Ok(Finish::default()), |it| item(&document.materials, it, "material").map(finish))?;
        Ok(body(&if several { finish.name.clone() } else { String::new() }, &mesh, finish, warnings))
    };
    parts.into_iter().map(part).collect()
}

fn faces(data: &mut Data, primitive: &Primitive, vertices: std::ops::Range<u32>) -> Result<Vec<[u32; 3]>> {
    let vertex = |[index]: [f64; 1]| match (0.0..vertices.len() as f64).contains(&index) {
        true => Ok(vertices.start + index as u32),
        false => Err(Error::format(format!("a face uses vertex {index}, but there are {}, from 0", vertices.len()))),
    };
    let corners: Vec<u32> = match primitive.indices {
        Some(indices) => data.read(indices)?.into_iter().map(vertex).collect::<Result<_>>()?,
        None => data.budget.spend(vertices.len() / 3).map(|()| vertices.collect())?,
    };
    data.budget.spend(if primitive.mode > Some(4) { corners.len() * 2 / 3 } else { 0 })?;
    Ok(match primitive.mode {
        Some(5) => polygon::strip(&corners).collect(),
        Some(6) => corners.windows(2).skip(1).map(|side| [corners[0], side[0], side[1]]).collect(),
        _ => corners.as_chunks().0.to_vec(),
    })
}

fn finish(material: &schema::Material) -> Finish {
    // The factors are linear, and a colour is sRGB.
    let encoded =
        |linear: f64| if linear <= 0.003_130_8 { 12.92 * linear } else { 1.055 * linear.powf(1.0 / 2.4) - 0.055 };
    let factors = material.pbr_metallic_roughness.base_color_factor.as_deref().and_then(<[f64]>::first_chunk);
    let color = factors.map(|factors: &[f64; 3]| factors.map(|factor| (255.0 * encoded(factor)).round() as u8));
    Finish { name: material.name.clone().unwrap_or_default(), color }
}
