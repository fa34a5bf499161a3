//! 3MF and glTF.

use std::io::{Cursor, Write};

use billet_base::{Control, Error, Result};
use billet_brep::{Assembly, Geometry, Instance};
use billet_mesh::{Mesh, gltf, threemf};
use billet_solid::Bounds;
use glam::{DAffine3, DVec3};
use serde_json::{Value, json};

use crate::shapes::Random;

const FACES: [[u8; 3]; 4] = [[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]];
const CORNERS: [[f32; 3]; 4] = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 2.0, 0.0], [0.0, 0.0, 3.0]];

/// Each placed body: its path of names, its box, and its material and colour; or why it failed.
fn placed(assembly: &Assembly) -> Vec<String> {
    fn walk(assembly: &Assembly, used: &Instance, path: &str, above: DAffine3, out: &mut Vec<String>) {
        let (product, placement) = (&assembly.products[used.product], above * used.placement);
        let path = format!("{path}/{}", product.name);
        out.extend(product.bodies.iter().map(|body| match &body.geometry {
            Geometry::Mesh { vertices, triangles } => {
                let (_, faults) = Mesh { vertices: vertices.clone(), faces: triangles.clone() }.into_solids();
                let Bounds { min, max } = Bounds::of_points(vertices.iter().map(|&it| placement.transform_point3(it)));
                let [min, max] = [min, max].map(|corner: DVec3| (corner * 10.0).round() / 10.0 + 0.0);
                let material = body.material.as_ref().map_or("", |material| &material.name);
                let faults = faults.describe(&[]).unwrap_or_default();
                format!("{path}:{} {min} {max} {material} {:?}{faults}", body.name, body.color.unwrap_or_default())
            }
            other => format!("{other:?}"),
        }));
        product.children.iter().for_each(|child| walk(assembly, child, &path, placement, out));
    }
    let mut out = Vec::new();
    assembly.roots.iter().for_each(|root| walk(assembly, root, "", DAffine3::IDENTITY, &mut out));
    out
}

fn archive(parts: &[(&str, &str)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn read_3mf(parts: &[(&str, &str)]) -> Result<Assembly> {
    threemf::read(&archive(parts), Control::unwatched(None))
}

/// A row of `count` tetrahedra.
fn mesh(count: u8) -> String {
    let vertex = |at: u8, [x, y, z]: [f32; 3]| format!("<vertex x='{}' y='{y}' z='{z}'/>", x + f32::from(5 * at));
    let face =
        |at: u8, [a, b, c]: [u8; 3]| format!("<triangle v1='{}' v2='{}' v3='{}'/>", a + 4 * at, b + 4 * at, c + 4 * at);
    let vertices: String = (0..count).flat_map(|at| CORNERS.map(|corner| vertex(at, corner))).collect();
    let faces: String = (0..count).flat_map(|at| FACES.map(|corners| face(at, corners))).collect();
    format!("<mesh><vertices>{vertices}</vertices><triangles>{faces}</triangles></mesh>")
}

const ROOT: &str = "3D/3dmodel.model";

fn model() -> String {
    format!(
        "<model unit='centimeter'><resources><basematerials id='9'><base name='PLA' displaycolor='#000000'/>\
         <base name='Steel' displaycolor='#FF8000FF'/></basematerials>\
         <object id='1' name='A &amp; B' pid='9' pindex='1'>{}</object><object id='2' name='unused'>{0}</object>\
         <object id='3' name='pair'><components><component objectid='1'/>\
         <component objectid='1' transform='0 1 0 -1 0 0 0 0 1 5 0 0'/></components></object></resources>\
         <build><item objectid='3' transform='1 0 0 0 1 0 0 0 1 0 0 1'/></build></model>",
        mesh(1)
    )
}

#[test]
fn threemf_has_units_names_colours_and_instances() {
    let assembly = read_3mf(&[(ROOT, &model())]).unwrap();
    let expected = ["[0, 0, 10] [10, 20, 40]", "[30, 0, 10] [50, 10, 40]"];
    assert_eq!(placed(&assembly), expected.map(|bounds| format!("/pair/A & B: {bounds} Steel [255, 128, 0]")));
    assert_eq!((assembly.products.len(), assembly.units), (2, Some(10.0)));
}

#[test]
fn threemf_of_slicers_leaves_out_what_is_not_printed() {
    let rels = "<Relationships><Relationship Target='/3D/My%20Job.model' Type='http://x/3dmodel'/></Relationships>";
    let root = "<model xmlns:p='p'><resources><object id='3'><components><component p:path='/3D/o.model' objectid='1'/>\
        <component p:path='/3D/o.model' objectid='2'/></components></object></resources><build><item objectid='3'/></build></model>";
    let parts = format!("<model unit='inch'><object id='1'>{}</object><object id='2'>{0}</object></model>", mesh(1));
    let notes = "<config><object id='3'><metadata key='name' value='job'/><part id='1' subtype='normal_part'>\
        <metadata key='name' value='body'/></part><part id='2' subtype='modifier_part'/></object></config>";
    let read = |notes: &str| {
        let notes = ("Metadata/model_settings.config", notes);
        read_3mf(&[("_rels/.rels", rels), ("3D/My Job.model", root), ("3D/O.model", &parts), notes]).unwrap()
    };
    assert_eq!(placed(&read(notes)), ["/job/body: [0, 0, 0] [25.4, 50.8, 76.2]  [0, 0, 0]"]);
    assert!(read(notes).warnings[0].contains("only steers a slicer"));
    assert!(placed(&read(&notes.replace("modifier", "negative")))[0].contains("a slicer is to cut it"));
    let root = format!("<model><object id='1'>{}</object><item objectid='1'/></model>", mesh(2));
    let notes = "<config><object id='1'><volume firstid='0' lastid='3'><metadata key='volume_type' value='SupportBlocker'/>\
        </volume><volume firstid='4' lastid='7'><metadata key='name' value='kept'/></volume></object></config>";
    let assembly = read_3mf(&[(ROOT, &root), ("Metadata/Slic3r_PE_model.config", notes)]).unwrap();
    assert_eq!(placed(&assembly), ["/object1:kept [5, 0, 0] [6, 2, 3]  [0, 0, 0]"]);
}

#[test]
fn a_bad_threemf_says_why() {
    for (from, to, message) in [
        ("centimeter", "cubit", "\"cubit\" is not a unit"),
        ("v3='1'", "v3='4'", "uses vertex 4, but there are 4"),
        ("objectid='3'", "objectid='8'", "uses object 8"),
        ("0 0 1'/></build>", "0 0'/></build>", "not 12 numbers"),
        ("</build></model>", "", "cut short"),
        ("id='2'", "id='1'", "two objects have the id 1"),
    ] {
        let error = read_3mf(&[(ROOT, &model().replace(from, to))]).unwrap_err();
        assert!(error.message.contains(message), "{error:?}");
    }
    let mut swollen = archive(&[(ROOT, &model())]);
    let entry = swollen.windows(4).rposition(|bytes| bytes == b"PK\x01\x02").unwrap();
    swollen[entry + 27] = 0x90;
    assert!(threemf::read(&swollen, Control::unwatched(None)).unwrap_err().message.contains("2 GiB"));
    let sliced = read_3mf(&[(ROOT, &model().replace("pid='9'", "s:meshresolution='lowres'"))]).unwrap();
    assert!(placed(&sliced)[0].contains("a stack of slices"));
    let sliced = read_3mf(&[(ROOT, &model().replace("pid='9'", "s:slicestackid='5'"))]).unwrap();
    assert!(sliced.warnings[0].contains("has slices"));
    let lattice = read_3mf(&[(ROOT, &model().replace("</mesh>", "<b:beam v1='0' v2='1'/></mesh>"))]).unwrap();
    assert!(placed(&lattice)[0].contains("a lattice of beams"));
}

fn buffer() -> Vec<u8> {
    let corners =
        CORNERS.into_iter().flat_map(|corner| [corner[0], corner[1], corner[2], 9.0]).flat_map(f32::to_le_bytes);
    corners.chain(FACES.concat()).chain([0, 2, 1, 3, 0, 2, 0, 0]).collect()
}

fn document() -> Value {
    json!({
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": [0]}],
        "nodes": [
            {"name": "top", "children": [1, 2], "scale": [0.001, 0.001, 0.001]},
            {"name": "left", "mesh": 0},
            {"name": "right", "mesh": 0, "translation": [10, 20, 30], "rotation": [0, 0, 1, 0]},
            {"name": "unused", "mesh": 0},
        ],
        "meshes": [{"name": "tip", "primitives": [{"attributes": {"POSITION": 0}, "indices": 1, "material": 0}]}],
        "materials": [{"name": "Brass", "pbrMetallicRoughness": {"baseColorFactor": [1, 0.214, 0, 1]}}],
        "accessors": [
            {"bufferView": 0, "componentType": 5126, "count": 4, "type": "VEC3"},
            {"bufferView": 1, "componentType": 5121, "count": 12, "type": "SCALAR"},
            {"bufferView": 1, "byteOffset": 12, "componentType": 5121, "count": 6, "type": "SCALAR"},
        ],
        "bufferViews": [{"buffer": 0, "byteLength": 64, "byteStride": 16}, {"buffer": 0, "byteOffset": 64, "byteLength": 20}],
        "buffers": [{"uri": "my%20data.bin"}],
    })
}

fn read_gltf(file: impl AsRef<[u8]>) -> Result<Assembly> {
    let beside = |name: &str| if name == "my data.bin" { Ok(buffer()) } else { Err(Error::new("not-found", name)) };
    gltf::read(file.as_ref(), &beside, Control::unwatched(None))
}

fn glb(mut document: Value) -> Vec<u8> {
    document["buffers"] = json!([{}]);
    let (json, word) = (document.to_string(), |number: usize| (number as u32).to_le_bytes());
    let lengths = [word(2), word(28 + json.len() + buffer().len()), word(json.len())].concat();
    [b"glTF", &lengths[..], b"JSON", json.as_bytes(), &word(buffer().len()), b"BIN\0", &buffer()].concat()
}

#[test]
fn gltf_has_metres_y_up_names_colours_and_instances() {
    let expected = ["/top/left/tip: [0, -3, 0] [1, 0, 2]", "/top/right/tip: [9, -33, 18] [10, -30, 20]"];
    let expected = expected.map(|start| format!("{start} Brass [255, 127, 0]"));
    assert_eq!(placed(&read_gltf(document().to_string()).unwrap()), expected);
    assert_eq!(placed(&read_gltf(glb(document())).unwrap()), expected);
    let mut strip = document();
    strip["meshes"][0]["primitives"][0] =
        json!({"attributes": {"POSITION": 0}, "indices": 2, "mode": 5, "material": 0});
    assert_eq!(placed(&read_gltf(strip.to_string()).unwrap()), expected);
}

#[test]
fn gltf_with_sparse_accessors_and_many_copies() {
    let mut document = document();
    let (indices, values) =
        (json!({"bufferView": 1, "byteOffset": 2, "componentType": 5121}), json!({"bufferView": 0, "byteOffset": 32}));
    let sparse = json!({"count": 1, "indices": indices, "values": values});
    document["accessors"][2] = json!({"componentType": 5126, "count": 2, "type": "VEC3", "sparse": sparse});
    document["nodes"][0]["children"] = json!([1]);
    document["nodes"][1]["extensions"] = json!({"EXT_mesh_gpu_instancing": {"attributes": {"TRANSLATION": 2}}});
    let found = placed(&read_gltf(document.to_string()).unwrap());
    assert!(found.len() == 2 && found[1].contains("[0, -3, 2] [1, 0, 4]"), "{found:?}");
}

#[test]
fn a_bad_gltf_says_why() {
    for (pointer, value, message) in [
        ("/asset/version", json!("1.0"), "only glTF 2"),
        ("/accessors/0/count", json!(3), "mesh 0: a face uses vertex 3, but there are 3"),
        ("/accessors/0/count", json!(5), "accessor 0: it runs past the end"),
        ("/accessors/0/count", json!(1_u64 << 40), "the limit is 50000000"),
        ("/nodes/0/children", json!([7]), "it uses node 7, but there are 4"),
        ("/buffers/0/uri", json!("data:;base64,!"), "not valid base64"),
    ] {
        let mut document = document();
        *document.pointer_mut(pointer).unwrap() = value;
        let error = read_gltf(document.to_string()).unwrap_err();
        assert!(error.message.contains(message), "{error:?}");
    }
    assert!(read_gltf(&glb(document())[..200]).unwrap_err().message.contains("cut short"));
    let packed = json!({"asset": {}, "extensionsRequired": ["KHR_draco_mesh_compression"]});
    assert_eq!(read_gltf(packed.to_string()).unwrap_err().code, "unsupported");
}

#[test]
fn damaged_files_are_read_or_refused() {
    let (random, mut opened) = (&mut Random(2), [0; 2]);
    for _ in 0..300 {
        opened[0] += read_gltf(random.damaged(&glb(document()))).iter().count();
        opened[1] += read_3mf(&[(ROOT, &String::from_utf8_lossy(&random.damaged(model().as_bytes())))]).iter().count();
        _ = threemf::read(&random.damaged(&archive(&[(ROOT, &model())])), Control::unwatched(None));
    }
    assert!(opened.iter().all(|&count| count > 5 && count < 300), "{opened:?}");
}
