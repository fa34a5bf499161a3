//! The values are cell data, appended raw, so ParaView draws each voxel where it is.

use std::path::Path;

use crate::Header;
use crate::formats::sections::{Sections, value_bytes};
use crate::formats::{Created, joined};

pub fn create_image(path: &Path, headers: &[Header]) -> Created {
    let (origin, spacing) = (joined(headers[0].layout.origin, " "), joined(headers[0].layout.size, " "));
    create(path, headers, "ImageData", &format!(r#" Origin="{origin}" Spacing="{spacing}""#), "")
}

pub fn create_rectilinear(path: &Path, headers: &[Header]) -> Created {
    let axes = [0, 1, 2].map(|axis| {
        let planes: Vec<String> = headers[0].planes(axis).iter().map(f64::to_string).collect();
        let (name, planes) = (["x", "y", "z"][axis], planes.join(" "));
        format!("        <DataArray type=\"Float64\" Name=\"{name}\" format=\"ascii\">{planes}</DataArray>\n")
    });
    create(
        path,
        headers,
        "RectilinearGrid",
        "",
        &format!("      <Coordinates>\n{}      </Coordinates>\n", axes.concat()),
    )
}

fn create(path: &Path, headers: &[Header], kind: &str, attributes: &str, coordinates: &str) -> Created {
    let ([x, y, z], first) = (headers[0].layout.shape, headers[0].field.name());
    let (mut arrays, mut offset) = (String::new(), 0);
    for header in headers {
        let (name, element) = (header.field.name(), header.field.element().named(["UInt8", "UInt32", "Float32"]));
        arrays += &format!(
            "        <DataArray type=\"{element}\" Name=\"{name}\" format=\"appended\" offset=\"{offset}\"/>\n"
        );
        offset += 8 + value_bytes(header);
    }
    // VTK spells a string as character codes; these are "mm".
    let mut start = format!(
        r#"<?xml version="1.0"?>
<VTKFile type="{kind}" version="1.0" byte_order="LittleEndian" header_type="UInt64">
  <{kind} WholeExtent="0 {x} 0 {y} 0 {z}"{attributes}>
    <FieldData>
      <Array type="String" Name="units" NumberOfTuples="1" format="ascii">109 109 0</Array>
    </FieldData>
    <Piece Extent="0 {x} 0 {y} 0 {z}">
      <CellData Scalars="{first}">
{arrays}      </CellData>
{coordinates}    </Piece>
  </{kind}>
  <AppendedData encoding="raw">
_"#
    );
    let section =
        |header| ([std::mem::take(&mut start).as_bytes(), &value_bytes(header).to_le_bytes()].concat(), header);
    Ok(Box::new(Sections::create(path, headers.iter().map(section), "\n  </AppendedData>\n</VTKFile>\n")?))
}
