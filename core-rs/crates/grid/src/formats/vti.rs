//! VTK's XML image data. The values are cell data, appended raw, so ParaView draws each voxel where it is.

use std::path::Path;

use billet_format::Result;

use super::joined;
use super::raw::Verbatim;
use crate::{GridWriter, Header};

pub(super) fn create(path: &Path, header: &Header) -> Result<Box<dyn GridWriter>> {
    let ([x, y, z], name) = (header.layout.shape, header.field.name());
    let (origin, spacing) = (joined(header.layout.origin, " "), joined(header.layout.size, " "));
    let element = header.field.element().named(["UInt8", "UInt32", "Float32"]);
    // VTK spells a string as character codes; these are "mm".
    let start = format!(
        r#"<?xml version="1.0"?>
<VTKFile type="ImageData" version="1.0" byte_order="LittleEndian" header_type="UInt64">
  <ImageData WholeExtent="0 {x} 0 {y} 0 {z}" Origin="{origin}" Spacing="{spacing}">
    <FieldData>
      <Array type="String" Name="units" NumberOfTuples="1" format="ascii">109 109 0</Array>
    </FieldData>
    <Piece Extent="0 {x} 0 {y} 0 {z}">
      <CellData Scalars="{name}">
        <DataArray type="{element}" Name="{name}" format="appended" offset="0"/>
      </CellData>
    </Piece>
  </ImageData>
  <AppendedData encoding="raw">
_"#
    );
    let length = (header.layer_bytes() as u64 * z as u64).to_le_bytes();
    Ok(Verbatim::between(path, [start.as_bytes(), &length].concat(), "\n  </AppendedData>\n</VTKFile>\n")?)
}
