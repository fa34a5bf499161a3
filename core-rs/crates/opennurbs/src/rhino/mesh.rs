//! Rhino's meshes of triangles and quadrilaterals.

use std::borrow::Cow;
use std::io::Read;

use flate2::read::ZlibDecoder;
use glam::{DVec3, Vec3};

use crate::Result;
use crate::chunk::{GROUP, Id, Object, Reader};

/// The data of a plug-in in which version 5 keeps vertices in double precision.
const DOUBLES: Id = 0x17F24E75_21BE_4A7B_9F3D_7F85225247E3;
const PLUG_IN: u32 = 0x0002_7FFD;

/// The vertices and triangles of a mesh.
pub fn read(Object { mut fields, extras, .. }: Object) -> Result<(Vec<DVec3>, Vec<[u32; 3]>)> {
    let (layout, count, face_count) = (fields.byte()?, fields.int()?.max(0) as usize, fields.count(4)?);
    // Texture domains, boxes and whether it is closed; then the settings that made it, and four kinds of curvature.
    fields.bytes(148)?;
    for _ in 0..5 {
        skip_if_present(&mut fields)?;
    }
    let width = fields.int()?;
    if !matches!(layout >> 4, 1 | 3) || !matches!(width, 1 | 2 | 4) {
        return Err(fields.fault("the layout of a mesh is not known"));
    }
    let indices = fields.bytes(4 * face_count * width as usize)?.chunks(width as usize);
    let indices = indices.map(|bytes| bytes.iter().rev().fold(0, |index, &byte| index << 8 | u32::from(byte)));
    let indices: Vec<u32> = indices.collect();
    let singles = match layout >> 4 {
        1 => fields.count(12).and_then(|count| fields.bytes(12 * count))?.into(),
        _ if count == 0 => Cow::default(),
        _ => buffer(&mut fields, Some(12 * count))?,
    };
    let singles: Vec<f32> = singles.as_chunks().0.iter().copied().map(f32::from_le_bytes).collect();
    let mut vertices: Vec<DVec3> = singles.chunks_exact(3).map(|point| Vec3::from_slice(point).into()).collect();
    if !vertices.iter().all(|vertex| vertex.is_finite()) || indices.iter().any(|&at| at as usize >= vertices.len()) {
        return Err(fields.fault("a mesh uses a vertex that does not exist, or is not finite"));
    }
    let doubles = if layout >= 0x37 && count > 0 { doubles(&mut fields, count)? } else { plug_in_doubles(extras)? };
    let doubles: Vec<f64> = doubles.as_chunks().0.iter().copied().map(f64::from_le_bytes).collect();
    let doubles: Vec<DVec3> = doubles.chunks_exact(3).map(DVec3::from_slice).collect();
    // Programs that know only the single-precision vertices move those, and leave the others stale.
    let agree = |(a, b): (&DVec3, &DVec3)| a.distance(*b) <= 1e-6 * a.length();
    if doubles.len() == vertices.len() && vertices.iter().zip(&doubles).all(agree) {
        vertices = doubles;
    }
    let triangles = indices.as_chunks().0.iter().flat_map(|&face| halves(face, &vertices)).flatten().collect();
    Ok((vertices, triangles))
}

/// A triangle repeats its last corner. A quadrilateral is cut along its shorter diagonal, unless that lies outside it.
fn halves([a, b, c, d]: [u32; 4], vertices: &[DVec3]) -> [Option<[u32; 3]>; 2] {
    let [p, q, r, s] = [a, b, c, d].map(|index| vertices[index as usize]);
    let inside = |p: DVec3, q: DVec3, r: DVec3, s: DVec3| (q - p).cross(r - p).dot((r - p).cross(s - p)) > 0.0;
    if c != d && inside(q, r, s, p) && (q.distance(s) < p.distance(r) || !inside(p, q, r, s)) {
        [Some([a, b, d]), Some([b, c, d])]
    } else {
        [Some([a, b, c]), (c != d).then_some([a, c, d])]
    }
}

fn skip_if_present(fields: &mut Reader) -> Result<()> {
    if fields.byte()? != 0 { fields.chunk().map(drop) } else { Ok(()) }
}

/// An array that may be deflated, and must be of `size` bytes. Without a size it is skipped.
fn buffer<'a>(fields: &mut Reader<'a>, size: Option<usize>) -> Result<Cow<'a, [u8]>> {
    let length = fields.int()? as u32 as usize;
    if size.is_some_and(|size| size != length) {
        return Err(fields.fault("an array of a mesh does not fit its count of vertices"));
    } else if length == 0 {
        return Ok(Cow::default());
    }
    let (sum, deflated) = (fields.int()? as u32, fields.byte()? != 0);
    let mut bytes = Cow::from(if deflated { fields.chunk_of(GROUP)?.rest() } else { fields.bytes(length)? });
    if size.is_none() {
        return Ok(Cow::default());
    } else if deflated {
        let mut plain = Vec::new();
        // What a damaged stream gives fails the test below.
        _ = ZlibDecoder::new(&*bytes).take(length as u64).read_to_end(&mut plain);
        bytes = plain.into();
    }
    match bytes.len() == length && crc32fast::hash(&bytes) == sum {
        true => Ok(bytes),
        false => Err(fields.fault("the vertices of a mesh are damaged: their checksum is wrong")),
    }
}

/// The vertices in double precision, where they follow the others.
fn doubles<'a>(fields: &mut Reader<'a>, count: usize) -> Result<Cow<'a, [u8]>> {
    // Normals, texture coordinates, curvatures and colours; a mapping, its coordinates and its tag; flags; polygons.
    for _ in 0..4 {
        buffer(fields, None)?;
    }
    fields.bytes(20)?;
    buffer(fields, None)?;
    fields.chunk()?;
    fields.bytes(3)?;
    skip_if_present(fields)?;
    if fields.byte()? == 0 {
        return Ok(Cow::default());
    }
    let (mut group, _) = fields.versioned()?;
    if group.int()? as usize == count { buffer(&mut group, Some(24 * count)) } else { Ok(Cow::default()) }
}

/// The same, where they are the data of a plug-in.
fn plug_in_doubles(mut extras: Reader<'_>) -> Result<Cow<'_, [u8]>> {
    while !extras.is_empty() {
        let mut extra = extras.chunk()?;
        if extra.code == PLUG_IN && extra.byte()? >> 4 == 2 && extra.chunk()?.id()? == DOUBLES {
            let (mut group, _) = extra.chunk_of(GROUP)?.versioned()?;
            group.bytes(16)?;
            return Ok(group.count(24).and_then(|count| group.bytes(24 * count))?.into());
        }
    }
    Ok(Cow::default())
}
