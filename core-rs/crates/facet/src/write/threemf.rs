//! 3MF: an object for each mesh and colour, and an item of the build for each region.

use std::io::{BufWriter, Cursor, Result, Write};

use foldhash::HashMap;
use zip::write::{SimpleFileOptions, ZipWriter};

use super::rounding::Rounding;
use crate::Meshes;

const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8"?>"#;
const TYPES: &str = r#"<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>
</Types>"#;
const RELATIONSHIPS: &str = r#"<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
<Relationship Id="model" Target="/3D/3dmodel.model" Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/>
</Relationships>"#;

pub fn write(meshes: &Meshes, out: &mut dyn Write) -> Result<()> {
    let (mut zip, options) = (ZipWriter::new(Cursor::new(Vec::new())), SimpleFileOptions::default());
    for (name, text) in [("[Content_Types].xml", TYPES), ("_rels/.rels", RELATIONSHIPS)] {
        zip.start_file(name, options)?;
        writeln!(zip, "{DECLARATION}\n{text}")?;
    }
    zip.start_file("3D/3dmodel.model", options.compression_level(Some(2)))?;
    let mut buffered = BufWriter::with_capacity(1 << 16, &mut zip);
    model(meshes, &mut buffered)?;
    buffered.flush()?;
    drop(buffered);
    out.write_all(zip.finish()?.get_ref())
}

fn model(meshes: &Meshes, out: &mut impl Write) -> Result<()> {
    let namespace = "http://schemas.microsoft.com/3dmanufacturing/core/2015/02";
    writeln!(out, "{DECLARATION}\n<model unit=\"millimeter\" xmlns=\"{namespace}\">\n<resources>")?;
    let (mut ids, mut items) = (HashMap::default(), String::new());
    for region in &meshes.regions {
        let (name, next) = (region.path.rsplit('/').next().unwrap_or_default(), 2 * ids.len() + 2);
        let id = *ids.entry((region.mesh, region.color, name)).or_insert(next);
        let numbers = region.motion.to_cols_array().map(|number| number.to_string()).join(" ");
        items += &format!("<item objectid=\"{id}\" transform=\"{numbers}\"/>\n");
        if id != next {
            continue;
        }
        let (mesh, mut color) = (&meshes.meshes[region.mesh], String::new());
        if let Some([red, green, blue]) = region.color {
            let material = escaped(region.properties.material_name.as_deref().unwrap_or(""));
            let base = format!("<base name=\"{material}\" displaycolor=\"#{red:02X}{green:02X}{blue:02X}\"/>");
            writeln!(out, "<basematerials id=\"{}\">{base}</basematerials>", id - 1)?;
            color = format!(" pid=\"{}\" pindex=\"0\"", id - 1);
        }
        writeln!(out, "<object id=\"{id}\" type=\"model\" name=\"{}\"{color}><mesh><vertices>", escaped(name))?;
        for point in Rounding::default().round(mesh.vertices.iter().copied(), &mesh.faces) {
            writeln!(out, "<vertex x=\"{}\" y=\"{}\" z=\"{}\"/>", point.x, point.y, point.z)?;
        }
        writeln!(out, "</vertices><triangles>")?;
        mesh.faces.iter().try_for_each(|[a, b, c]| writeln!(out, "<triangle v1=\"{a}\" v2=\"{b}\" v3=\"{c}\"/>"))?;
        writeln!(out, "</triangles></mesh></object>")?;
    }
    writeln!(out, "</resources>\n<build>\n{items}</build>\n</model>")
}

fn escaped(text: &str) -> String {
    let plain = text.replace(|it: char| it.is_control() || matches!(it, '\u{fffe}' | '\u{ffff}'), "_");
    plain.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
