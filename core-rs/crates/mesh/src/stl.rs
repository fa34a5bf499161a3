//! STL, text or binary. Stored normals are ignored: the order of the corners says which side is out.

use std::io::{self, Write};

use glam::{DVec3, Vec3};

use crate::faults::{Fault, Faults};
use crate::text::{self, Numbers};
use crate::weld::Welder;
use crate::{Contents, Part, Result, area_vector, edges};

const PREAMBLE_BYTES: usize = 84;
const RECORD_BYTES: usize = 50;

/// Reads a file: one part for each `solid` of the text form.
pub fn read(file: &[u8]) -> Result<Contents> {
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
    let (body, mut faults) = (&file[PREAMBLE_BYTES..], Faults::default());
    let mut welder = Welder::with_room_for(body.len() / RECORD_BYTES);
    let starts = if fits { None } else { Some(find_records(body, count, &mut faults)?) };
    for index in 0..starts.as_ref().map_or(count, Vec::len) {
        let [_, a, b, c] = vectors(body, starts.as_ref().map_or(index * RECORD_BYTES, |starts| starts[index]));
        for _ in [a, b, c].iter().filter(|corner| !corner.is_finite()) {
            faults.lose(Fault::NotFinite, || format!("triangle {}: a coordinate is not finite", index + 1));
        }
        welder.add([a, b, c]);
    }
    Contents::new(vec![Part { name: String::new(), mesh: welder.mesh }], faults)
}

/// The normal and the corners of the record at `start`.
#[inline]
fn vectors(body: &[u8], start: usize) -> [DVec3; 4] {
    let numbers = body[start..start + 48].as_chunks().0;
    [0, 3, 6, 9].map(|at| Vec3::from([0, 1, 2].map(|axis| f32::from_le_bytes(numbers[at + axis]))).as_dvec3())
}

/// Where the records start in a file whose length does not agree with its count.
fn find_records(body: &[u8], count: usize, faults: &mut Faults) -> Result<Vec<usize>> {
    let whole = body.len() / RECORD_BYTES;
    if count > whole {
        return Err(format!("it is cut short: it has {whole} of {count} triangles"));
    }
    let spaced = |stride: usize, count: usize| Vec::from_iter((0..count).map(|index| index * stride));
    // The last two bytes of a record may count further bytes, or a program may pad all records alike.
    let after = |&start: &usize| {
        let extra = body.get(start + 48..)?.first_chunk().map(|&extra| usize::from(u16::from_le_bytes(extra)))?;
        Some(start + RECORD_BYTES + extra)
    };
    let mut counted: Vec<usize> = std::iter::successors(Some(0), after).take(count + 1).collect();
    let counted = (counted.len() > count && counted.pop() == Some(body.len())).then_some(counted);
    let padded = (count > 0 && body.len().is_multiple_of(count)).then(|| spaced(body.len() / count, count));
    let plain = spaced(RECORD_BYTES, count);
    let mut layouts = [counted, padded].into_iter().flatten();
    if let Some(starts) = layouts.find(|starts| likeness(body, starts) > likeness(body, &plain)) {
        faults.add(Fault::ExtraBytes, count);
        return Ok(starts);
    }
    let all = spaced(RECORD_BYTES, whole);
    let beyond =
        || all[count..].iter().map(|&start| vectors(body, start)).filter(|[_, a, b, c]| a != b && b != c && c != a);
    let (found, plausible) = (beyond().count(), beyond().filter(is_plausible).count());
    // A program that streams its output may never fill the count in.
    if count == 0 || 2 * plausible > found {
        faults.add(Fault::Uncounted, if count == 0 { 0 } else { found });
        return Ok(all);
    }
    faults.add(Fault::Trailing, usize::from(found > 0));
    Ok(plain)
}

/// Whether the normal, if there is one, is that of the corners, and those are of a size that a model might have.
fn is_plausible(&[normal, a, b, c]: &[DVec3; 4]) -> bool {
    let cosine = normal.normalize_or_zero().dot(area_vector([a, b, c]).normalize_or_zero());
    [a, b, c].iter().all(|corner| corner.length() < 1e12 && (corner.length() > 1e-20 || *corner == DVec3::ZERO))
        && (normal == DVec3::ZERO || cosine.abs() > 0.9)
}

/// How much the first records look like a mesh: how many are plausible, and how many of their edges have partners.
fn likeness(body: &[u8], starts: &[usize]) -> usize {
    let mut welder = Welder::default();
    let records = starts.iter().take(256).map(|&start| vectors(body, start));
    records.filter(is_plausible).for_each(|[_, a, b, c]| welder.add([a, b, c]));
    let all: foldhash::HashSet<[u32; 2]> = welder.mesh.faces.iter().flat_map(|&face| edges(face)).collect();
    welder.mesh.faces.len() + all.iter().filter(|&&[a, b]| all.contains(&[b, a])).count()
}

fn read_text(text: &str) -> Result<Contents> {
    let (mut parts, mut name, mut welder, mut corners) = (Vec::new(), String::new(), Welder::default(), Vec::new());
    let mut numbers = Numbers::default();
    for mut line in text::lines(text) {
        while let Some(word) = line.words.next() {
            if word.eq_ignore_ascii_case("vertex") {
                corners.push(numbers.point(&mut line)?);
            } else if word.eq_ignore_ascii_case("endloop")
                || (word.eq_ignore_ascii_case("endfacet") && !corners.is_empty())
            {
                if corners.len() < 3 {
                    let loss = || line.fault(format_args!("a facet has {} vertices", corners.len()));
                    numbers.faults.lose(Fault::FewCorners, loss);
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
    Contents::new(parts, numbers.finish()?)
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
