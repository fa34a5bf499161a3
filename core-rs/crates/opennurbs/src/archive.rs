//! The header of an archive, its tables and their records.

use billet_brep::Boundary;

use crate::chunk::{Reader, TABLE_END};
use crate::{Result, brep, class};

pub const MARK: &[u8] = b"3D Geometry File Format ";
const HEADER_BYTES: usize = 32;

pub const PROPERTIES: u32 = 0x1000_0014;
pub const LIBRARY_VERSION: u32 = 0xA000_0026;
pub const SETTINGS: u32 = 0x1000_0015;
pub const UNITS: u32 = 0x2000_8031;
pub const GEOMETRY: u32 = 0x1000_0013;
pub const RECORD: u32 = 0x2000_8070;
pub const KIND: u32 = 0x8200_0071;
pub const END: u32 = 0x7FFF;

/// Whether `file` starts as an archive does.
pub fn recognises(file: &[u8]) -> bool {
    file.starts_with(MARK)
}

/// The chunks of every table, in order. Each code says what table it is from.
pub fn records(file: &[u8]) -> Result<Vec<Reader<'_>>> {
    let digits = file.get(MARK.len()..HEADER_BYTES).filter(|_| recognises(file));
    let version = digits.and_then(|digits| str::from_utf8(digits).ok()?.trim().parse().ok());
    let mut archive = match version.ok_or("it is not an openNURBS archive")? {
        ..2 => return Err("it is in the format of Rhino 1; save it again with a later Rhino".into()),
        version => Reader::new(file, HEADER_BYTES, version),
    };
    let mut records = Vec::new();
    loop {
        let mut table = archive.chunk()?;
        if table.code == END {
            return Ok(records);
        }
        // Of the other tables nothing is needed, and those of plug-ins have no known layout.
        while matches!(table.code, 0x1000_0010..=0x1000_0015 | 0x1000_0021) && !table.is_empty() {
            let record = table.chunk()?;
            match record.code {
                TABLE_END => break,
                LIBRARY_VERSION => archive.writer = record.value & 0xFFFF_FFFF,
                _ => records.push(record),
            }
        }
    }
}

/// Reads the body of a `brep` solid: the first boundary in its archive. Its unit is ignored, as BRL-CAD ignores it.
pub fn read_body(body: &[u8]) -> Result<Boundary> {
    for mut record in records(body)?.into_iter().filter(|record| record.code == RECORD) {
        record.chunk_of(KIND)?;
        let object = record.object()?;
        if class::BREP.contains(&object.class) {
            return brep::read(object.fields);
        }
    }
    Err("its archive holds no boundary".into())
}
