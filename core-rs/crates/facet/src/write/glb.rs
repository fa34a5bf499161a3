//! Binary glTF 2, in metres with y up: a node for each group and region, and one copy of each mesh.
//!
//! Normals come only when they are asked for. They part the vertices along creases, and a reader that does not join
//! those again finds the meshes open. Without them, a viewer shades each triangle flat.

use std::io::{Error, Result, Write};

use foldhash::HashMap;
use glam::{DAffine3, DMat3, DQuat, DVec3, Vec3};
use serde_json::{Value, json};

use super::branches;
use super::normals::shaded;
use super::rounding::Rounding;
use crate::Meshes;

const FLOAT: u32 = 5126;
const UNSIGNED_INT: u32 = 5125;
const ARRAY_BUFFER: u32 = 34962;
const ELEMENT_ARRAY_BUFFER: u32 = 34963;

pub fn write(meshes: &Meshes, out: &mut dyn Write) -> Result<()> {
    let to_file = DAffine3::from_mat3(DMat3::from_cols(DVec3::X, DVec3::NEG_Z, DVec3::Y) * 0.001);
    let (mut data, mut views, mut accessors) = (Vec::<u8>::new(), Vec::new(), Vec::new());
    let mut view = |bytes: Vec<u8>, target: u32| {
        views.push(json!({ "buffer": 0, "byteOffset": data.len(), "byteLength": bytes.len(), "target": target }));
        data.extend(bytes);
        views.len() - 1
    };
    for mesh in &meshes.meshes {
        let mut points =
            Rounding::default().round(mesh.vertices.iter().map(|&it| to_file.transform_point3(it)), &mesh.faces);
        let shaded = meshes.normals.then(|| shaded(mesh));
        if let Some(shaded) = &shaded {
            points = shaded.sources.iter().map(|&source| points[source as usize]).collect();
        }
        let faces = shaded.as_ref().map_or(&mesh.faces, |shaded| &shaded.faces);
        let (min, max) = points.iter().fold((Vec3::MAX, Vec3::MIN), |(min, max), &it| (min.min(it), max.max(it)));
        let positions = view(points.iter().flat_map(Vec3::to_array).flat_map(f32::to_le_bytes).collect(), ARRAY_BUFFER);
        let indices = view(faces.iter().flatten().flat_map(|it| it.to_le_bytes()).collect(), ELEMENT_ARRAY_BUFFER);
        accessors.extend([
            json!({ "bufferView": positions, "componentType": FLOAT, "type": "VEC3", "count": points.len(), "min": min, "max": max }),
            json!({ "bufferView": indices, "componentType": UNSIGNED_INT, "type": "SCALAR", "count": 3 * mesh.faces.len() }),
        ]);
        if let Some(shaded) = &shaded {
            let normals = shaded.normals.iter().map(|&normal| to_file.transform_vector3(normal).normalize().as_vec3());
            let normals = view(normals.flat_map(|it| it.to_array()).flat_map(f32::to_le_bytes).collect(), ARRAY_BUFFER);
            accessors
                .push(json!({ "bufferView": normals, "componentType": FLOAT, "type": "VEC3", "count": points.len() }));
        }
    }
    let (mut nodes, mut shapes, mut materials) = (Vec::new(), Vec::new(), Vec::new());
    let (branches, mut shape_numbers, mut colors) = (branches(meshes), HashMap::default(), HashMap::default());
    let numbers = |children: &[usize]| children.iter().map(|child| child - 1).collect::<Value>();
    for branch in &branches[1..] {
        let Some(region) = branch.region.map(|index| &meshes.regions[index]) else {
            nodes.push(json!({ "name": branch.name, "children": numbers(&branch.children) }));
            continue;
        };
        let material = *colors.entry(region.color).or_insert_with(|| {
            let [red, green, blue] = region.color.unwrap_or([255; 3]).map(linear);
            let surface =
                json!({ "baseColorFactor": [red, green, blue, 1], "metallicFactor": 0, "roughnessFactor": 0.6 });
            materials.push(json!({ "pbrMetallicRoughness": surface }));
            materials.len() - 1
        });
        let shape = *shape_numbers.entry((region.mesh, material)).or_insert_with(|| {
            let first = (2 + usize::from(meshes.normals)) * region.mesh;
            let mut primitive =
                json!({ "attributes": { "POSITION": first }, "indices": first + 1, "material": material });
            if meshes.normals {
                primitive["attributes"]["NORMAL"] = json!(first + 2);
            }
            shapes.push(json!({ "name": branch.name, "primitives": [primitive] }));
            shapes.len() - 1
        });
        let mut node = json!({ "name": branch.name, "mesh": shape });
        if region.motion != DAffine3::IDENTITY {
            let motion = to_file * region.motion * to_file.inverse();
            (node["rotation"], node["translation"]) =
                (json!(DQuat::from_mat3(&motion.matrix3).normalize()), json!(motion.translation));
        }
        nodes.push(node);
    }
    let document = json!({
        "asset": { "version": "2.0", "generator": "Billet" },
        "scene": 0,
        "scenes": [{ "nodes": numbers(&branches[0].children) }],
        "nodes": nodes,
        "meshes": shapes,
        "materials": materials,
        "accessors": accessors,
        "bufferViews": views,
        "buffers": [{ "byteLength": data.len() }],
    });
    let mut text = document.to_string().into_bytes();
    text.resize(text.len().next_multiple_of(4), b' ');
    let total = u32::try_from(28 + text.len() + data.len()).map_err(|_| Error::other("a .glb cannot pass 4 GiB"))?;
    let [version, total, text_length, data_length] =
        [2, total, text.len() as u32, data.len() as u32].map(u32::to_le_bytes);
    let parts: [&[u8]; 9] = [b"glTF", &version, &total, &text_length, b"JSON", &text, &data_length, b"BIN\0", &data];
    parts.into_iter().try_for_each(|part| out.write_all(part))
}

/// An sRGB level as light.
fn linear(level: u8) -> f64 {
    let share = f64::from(level) / 255.0;
    if share <= 0.04045 { share / 12.92 } else { ((share + 0.055) / 1.055).powf(2.4).min(1.0) }
}
