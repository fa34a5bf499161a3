//! STL, text or binary. Stored normals are ignored: the order of the corners says which side is out.

use std::io::{self, Write};

use glam::{DVec3, Vec3};

use crate::weld::Welder;
use crate::{Part, Result, area_vector, text};

const PREAMBLE_BYTES: usize = 84;
const RECORD_BYTES: usize = 50;

/// Reads a file: one part for each `solid` of the text form.
pub fn read(file: &[u8]) -> Result<Vec<Part>> {
    let count = file.get(80..).and_then(<[u8]>::first_chunk).map(|&count| u32::from_le_bytes(count) as usize);
    let fits = count.is_some_and(|count| file.len() == PREAMBLE_BYTES + RECORD_BYTES * count);
    // Many binary files start with "solid" too.
    let start = text::decode(&file[..file.len().min(1024)]).to_lowercase();
    if !fits
        && !start.contains('\0')
        && (start.trim_start_matches('\u{feff}').trim_start().starts_with("solid") || start.contains("facet"))
    {
        return read_text(&text::decode(file));
    }
    let count = count.ok_or("it is too short to be an STL file")?;
    let (records, rest) = file[PREAMBLE_BYTES..].as_chunks::<RECORD_BYTES>();
    // A program that streams its output may never fill the count in.
    let count = if count == 0 && rest.is_empty() { records.len() } else { count };
    let records = records
        .get(..count)
        .ok_or_else(|| format!("it is cut short: it has {} of {count} triangles", records.len()))?;
    let mut welder = Welder::with_room_for(count);
    for (index, record) in records.iter().enumerate() {
        let number = |at: usize| f32::from_le_bytes(record.as_chunks().0[at]);
        let corners = [3, 6, 9].map(|at| Vec3::new(number(at), number(at + 1), number(at + 2)).as_dvec3());
        if !corners.iter().all(|corner| corner.is_finite()) {
            return Err(format!("triangle {}: a coordinate is not finite", index + 1));
        }
        welder.add(corners);
    }
    Ok(vec![Part { name: String::new(), mesh: welder.mesh }])
}

fn read_text(text: &str) -> Result<Vec<Part>> {
    let (mut parts, mut name, mut welder, mut corners) = (Vec::new(), String::new(), Welder::default(), Vec::new());
    for mut line in text::lines(text) {
        while let Some(word) = line.words.next() {
            if word.eq_ignore_ascii_case("vertex") {
                corners.push(line.point()?);
            } else if word.eq_ignore_ascii_case("endloop")
                || (word.eq_ignore_ascii_case("endfacet") && !corners.is_empty())
            {
                if corners.len() < 3 {
                    return Err(line.fault(format_args!("a facet has {} vertices", corners.len())));
                }
                (2..corners.len()).for_each(|last| welder.add([corners[0], corners[last - 1], corners[last]]));
                corners.clear();
            } else if word.eq_ignore_ascii_case("solid") {
                let name = std::mem::replace(&mut name, line.rest());
                parts.push(Part { name, mesh: std::mem::take(&mut welder).mesh });
                break;
            } else if word.eq_ignore_ascii_case("endsolid") {
                break;
            }
        }
    }
    if !corners.is_empty() {
        return Err("it is cut short in the middle of a facet".into());
    }
    parts.push(Part { name, mesh: welder.mesh });
    Ok(parts)
}

/// What comes before the triangles of a binary file.
pub fn preamble(triangles: u32) -> Vec<u8> {
    [format!("{:80}", "Billet UNITS=mm").as_bytes(), &triangles.to_le_bytes()].concat()
}

/// One triangle of a binary file.
pub fn record([a, b, c]: [DVec3; 3]) -> [u8; RECORD_BYTES] {
    let vectors = [area_vector([a, b, c]).normalize_or_zero(), a, b, c];
    let mut record = [0; RECORD_BYTES];
    record[..48].copy_from_slice(
        vectors.map(|vector| vector.as_vec3().to_array().map(f32::to_le_bytes)).as_flattened().as_flattened(),
    );
    record
}

/// Writes a binary file, which cannot keep the parts apart.
pub fn write(parts: &[Part], out: &mut dyn Write) -> io::Result<()> {
    let count: usize = parts.iter().map(|part| part.mesh.faces.len()).sum();
    out.write_all(&preamble(count.try_into().map_err(io::Error::other)?))?;
    let mut triangles = parts.iter().flat_map(|Part { mesh, .. }| mesh.faces.iter().map(|&face| mesh.corners(face)));
    triangles.try_for_each(|corners| out.write_all(&record(corners)))
}
