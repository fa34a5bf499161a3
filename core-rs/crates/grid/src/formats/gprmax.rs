//! Geometry for gprMax's `#geometry_objects_read`: an HDF5 array `data[x][y][z]` of indices of materials, where −1
//! leaves the background as it is. Lengths are metres.
//!
//! For gprMax 4 an index is a place in the array `material_keys`, whose keys are in `NAME_materials.json`. For gprMax 3
//! it is a line of `NAME_materials.txt`. Users fill in both files, so what they hold is kept when the grid is rewritten.

use std::path::Path;

use billet_format::{Error, Result};
use serde_json::{Value, json};

use super::hdf5::{self, Attribute};
use super::{Created, GridWriter, closed, decimal};
use crate::legend::{plain_name, rank};
use crate::staged_file::Staging;
use crate::{Header, LegendEntry, StagedFile};

const FREE_SPACE: &str = "#material: 1 0 1 0";

struct GprMax {
    file: StagedFile,
    materials: [StagedFile; 2],
    header: Header,
    entries: Vec<LegendEntry>,
    /// The materials that neither file gives any properties.
    blank: Vec<String>,
}

/// The text of a materials file that is there already.
fn earlier(path: &Path) -> Result<String> {
    match std::fs::read(path) {
        Ok(bytes) => Ok(String::from_utf8_lossy(&bytes).trim_start_matches('\u{feff}').into()),
        Err(cause) if cause.kind() == std::io::ErrorKind::NotFound => Ok(String::new()),
        Err(cause) => Err(Error::io("read", path, &cause)),
    }
}

/// The file for gprMax 3: a line for each key, and then whatever else `old` has.
fn material_lines(keys: &[String], old: &str) -> Vec<String> {
    let mut rest: Vec<&str> = old.lines().collect();
    let line = |key: &String| {
        let is_its = |line: &&str| line.starts_with("#material:") && line.split_whitespace().last() == Some(key);
        rest.iter().position(is_its).map_or_else(|| format!("{FREE_SPACE} {key}"), |at| rest.remove(at).into())
    };
    let mut lines: Vec<String> = keys.iter().map(line).collect();
    lines.extend(rest.into_iter().filter(|line| !line.starts_with(&format!("{FREE_SPACE} m"))).map(String::from));
    lines
}

fn free_space() -> Value {
    json!({
        "relative_permittivity": 1.0,
        "electric_conductivity_s_per_m": 0.0,
        "relative_permeability": 1.0,
        "magnetic_conductivity_s_per_m": 0.0,
    })
}

/// The file for gprMax 4, which is `path` with the keys that it lacks.
fn material_database(path: &Path, id: &str, keys: &[String], entries: &[LegendEntry]) -> Result<Value> {
    let (old, database) = (earlier(path)?, json!({"id": id, "name": id, "version": "1.0.0"}));
    let mut document =
        json!({"schema": "gprMax-material-database", "schema_version": 1, "database": database, "materials": {}});
    if !old.trim().is_empty() {
        let message =
            format!("{} is not a gprMax material database, and would be lost; mend or remove it", path.display());
        let parsed = serde_json::from_str(&old).ok().filter(|old: &Value| old["materials"].is_object());
        document = parsed.ok_or_else(|| Error::new("exists", message))?;
    }
    for (key, LegendEntry { density, .. }) in keys.iter().zip(entries) {
        let material = &mut document["materials"][key];
        if material.is_null() {
            *material = json!({"name": key, "model": "constant", "base": free_space()});
        }
        // gprMax needs it for the specific absorption rate.
        if let Some(density) = density.filter(|&density| density > 0.0 && material["model"].is_string()) {
            material["mass_density_kg_per_m3"] = decimal(1000.0 * density).into();
        }
    }
    Ok(document)
}

pub(super) fn create(path: &Path, header: &Header) -> Created {
    let (layout, entries) = (header.layout, header.entries());
    if entries.len() > 1 << 15 || layout.layer_length() >= 1 << 31 {
        return Err(Error::new("limit", "gprMax geometry holds up to 32768 materials, and 2^31 voxels in a layer"));
    }
    let keys: Vec<String> =
        entries.iter().map(|entry| format!("m{}_{}", entry.value, plain_name(&entry.name))).collect();
    let name = format!("{}_materials", path.file_stem().unwrap_or_default().to_string_lossy());
    // gprMax 4 finds the database by its id, which is a word that starts with a letter.
    let id = name.replace(|c: char| !c.is_ascii_alphanumeric() && c != '-', "_");
    let id = if id.starts_with(|c: char| c.is_ascii_alphabetic()) { id } else { format!("grid_{id}") };
    let (list, database) = (path.with_file_name(name + ".txt"), path.with_file_name(format!("{id}.json")));
    let old = earlier(&list)?;
    let (lines, document) = (material_lines(&keys, &old), material_database(&database, &id, &keys, &entries)?);
    let twin = path.with_extension(if super::ends_in(path, ".h5") { "hdf5" } else { "h5" });
    if twin.exists() && !old.is_empty() && !old.lines().take(keys.len()).eq(lines.iter().take(keys.len())) {
        let message = format!("{} holds the other materials of {}; use another name", list.display(), twin.display());
        return Err(Error::new("exists", message));
    }
    let is_blank = |(key, line): &(&String, &String)| {
        line.starts_with(&format!("{FREE_SPACE} ")) && document["materials"][key]["base"] == free_space()
    };
    let blank = keys.iter().zip(&lines).filter(is_blank).map(|(key, _)| key.clone()).collect();

    // gprMax compares the spacing exactly with the number that its input file spells.
    let metres = |lengths: glam::DVec3| Attribute::Reals(lengths.to_array().map(|length| decimal(length / 1000.0)));
    let attributes = [
        ("dx_dy_dz", metres(layout.size)),
        ("origin_xyz", metres(layout.origin)),
        ("MaterialDatabase", Attribute::Text(&id)),
        ("MaterialDatabaseSchemaVersion", Attribute::Whole(1)),
    ];
    let file =
        StagedFile::starting(path, hdf5::preamble(("data", layout.shape), ("material_keys", &keys), &attributes))?;
    let materials = [
        StagedFile::starting(&list, lines.iter().flat_map(|line| [line, "\n"]).collect::<String>())?,
        StagedFile::starting(&database, format!("{document:#}\n"))?,
    ];
    Ok(Box::new(GprMax { file, materials, header: header.clone(), entries, blank }))
}

impl GridWriter for GprMax {
    fn write_layer(&mut self, layer: &[u8]) -> Result<()> {
        let ([nx, ny, _], element) = (self.header.layout.shape, self.header.field.element());
        let mut chunk = vec![(-1_i16).to_le_bytes(); nx * ny];
        for index in (0..nx * ny).filter(|&index| element.label(layer, index) != 0) {
            chunk[index % nx * ny + index / nx] =
                (rank(&self.entries, element.label(layer, index))? as i16).to_le_bytes();
        }
        self.file.append(chunk.as_flattened())
    }

    fn warnings(&self) -> Vec<String> {
        let Some(first) = self.blank.first() else { return Vec::new() };
        let which = match self.blank.len() {
            count if count == self.entries.len() => "the gprMax materials are all".into(),
            1 => format!("the gprMax material {first} is"),
            count => format!("{count} gprMax materials, such as {first}, are"),
        };
        vec![format!("{which} free space: fill in each one's permittivity and conductivity")]
    }

    fn finish(self: Box<Self>) -> Result<Vec<Staging>> {
        closed(self.materials.into_iter().chain([self.file]))
    }
}
