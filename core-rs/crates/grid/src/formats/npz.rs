//! NumPy's `.npz`: a ZIP archive with an array for each field, then `origin`, `size` and any `edges_x`, `_y` and `_z`.
//!
//! ZIP libraries write one member after another, but the fields arrive side by side. So the members are not compressed,
//! which fixes their places beforehand, and the archive's few records are written here, always in their 64-bit form.

use std::io::{Read, Seek};
use std::path::Path;

use billet_format::{Error, Result};
use crc32fast::Hasher;
use glam::DVec3;
use zip::ZipArchive;

use super::npy::{self, Description};
use super::sections::{Sections, value_bytes};
use super::{Created, GridWriter, mistaken, pick};
use crate::samples::Stored;
use crate::staged_file::Staging;
use crate::{Field, Header, Layout};

const EDGES: [&str; 3] = ["edges_x", "edges_y", "edges_z"];
/// The version that reading takes, no flags, no compression, and the first day of 1980.
const PLAIN: [u8; 10] = [45, 0, 0, 0, 0, 0, 0, 0, 0x21, 0];
const IN_EXTRA: [u8; 4] = [0xff; 4];

struct Member {
    name: String,
    offset: u64,
    length: u64,
    checksum: Hasher,
}

impl Member {
    /// The member for an array that starts with `bytes`, and has `more` after them.
    fn new(name: &str, offset: u64, bytes: &[u8], more: u64) -> Self {
        let mut checksum = Hasher::new();
        checksum.update(bytes);
        Self { name: format!("{name}.npy"), offset, length: bytes.len() as u64 + more, checksum }
    }

    /// What the member's own record and its entry in the directory share, around `between`.
    fn record(&self, start: &[u8], between: &[u8], numbers: &[u64]) -> Vec<u8> {
        let sizes = [self.name.len(), 4 + 8 * numbers.len()].map(|size| (size as u16).to_le_bytes());
        let extra =
            [1, 0, 8 * numbers.len() as u8, 0].into_iter().chain(numbers.iter().flat_map(|it| it.to_le_bytes()));
        let crc = self.checksum.clone().finalize().to_le_bytes();
        let fixed = [start, &PLAIN, &crc, &IN_EXTRA, &IN_EXTRA, sizes.as_flattened(), between, self.name.as_bytes()];
        fixed.concat().into_iter().chain(extra).collect()
    }

    fn local(&self) -> Vec<u8> {
        self.record(b"PK\x03\x04", &[], &[self.length; 2])
    }

    fn central(&self) -> Vec<u8> {
        self.record(b"PK\x01\x02\x2d\0", &[&[0; 10][..], &IN_EXTRA].concat(), &[self.length, self.length, self.offset])
    }
}

struct Npz {
    sections: Box<Sections>,
    members: Vec<Member>,
    header: Header,
}

pub(super) fn create(path: &Path, headers: &[Header]) -> Created {
    let (mut members, mut sections, mut offset) = (Vec::new(), Vec::new(), 0);
    for header in headers {
        let start = npy::start(header);
        let member = Member::new(header.field.name(), offset, &start, value_bytes(header));
        offset += member.local().len() as u64 + member.length;
        sections.push(([member.local(), start].concat(), header));
        members.push(member);
    }
    Ok(Box::new(Npz { sections: Box::new(Sections::create(path, sections, "")?), members, header: headers[0].clone() }))
}

impl GridWriter for Npz {
    fn write_layer(&mut self, layer: &[u8]) -> Result<()> {
        self.members[self.sections.turn()].checksum.update(layer);
        self.sections.write_layer(layer)
    }

    fn finish(self: Box<Self>) -> Result<Vec<Staging>> {
        let Self { mut sections, mut members, header: Header { layout, edges, .. } } = *self;
        members.iter().try_for_each(|member| sections.file.patch(member.offset, &member.local()))?;
        let place = [("origin", layout.origin), ("size", layout.size)].map(|(name, it)| (name, it.to_array().to_vec()));
        let mut end = Vec::new();
        for (name, values) in place.into_iter().chain(EDGES.into_iter().zip(edges.into_iter().flatten())) {
            let mut bytes = npy::preamble("'<f8'", &format!("{},", values.len()));
            bytes.extend(values.iter().flat_map(|value| value.to_le_bytes()));
            let member = Member::new(name, sections.length + end.len() as u64, &bytes, 0);
            end.extend(member.local().into_iter().chain(bytes));
            members.push(member);
        }
        let directory: Vec<u8> = members.iter().flat_map(Member::central).collect();
        let (count, length, start) = (members.len() as u64, directory.len() as u64, sections.length + end.len() as u64);
        let totals = [count, count, length, start].map(u64::to_le_bytes);
        let record =
            [b"PK\x06\x06", &44_u64.to_le_bytes()[..], &[45, 0, 45, 0], &[0; 8], totals.as_flattened()].concat();
        let locator = [b"PK\x06\x07\0\0\0\0", &(start + length).to_le_bytes()[..], &[1, 0, 0, 0]].concat();
        sections.end = [&end, &directory, &record, &locator, &b"PK\x05\x06\0\0\0\0"[..], &[0xff; 12], &[0, 0]].concat();
        sections.finish()
    }
}

/// The list of numbers called `name`, if there is one.
fn list(archive: &mut ZipArchive<impl Read + Seek>, name: &str) -> Option<Vec<f64>> {
    let mut member = archive.by_name(&format!("{name}.npy")).ok()?;
    let Description { sample, sides, .. } = Description::read(&mut member)?.ok()?;
    let [length @ ..=0x10_0001] = sides[..] else { return None };
    Some(sample.values(&sample.read_all([length, 1, 1], member).ok()?).collect())
}

pub(super) fn read(path: &Path, wanted: Option<Field>) -> Result<Stored> {
    let mut archive = ZipArchive::new(super::open(path)?).map_err(|_| mistaken(path, "a whole NumPy archive"))?;
    let damaged = |cause| Error::format(format!("it cannot be read: {cause}"));
    let mut held = Vec::new();
    for index in 0..archive.len() {
        let mut member = archive.by_index(index).map_err(damaged)?;
        if matches!(Description::read(&mut member), Some(Ok(array)) if array.sides.len() == 3) {
            held.push((index, String::from_utf8_lossy(member.name_raw()).trim_end_matches(".npy").to_owned()));
        }
    }
    let (index, name) = &held[pick(&held.iter().map(|it| it.1.as_str()).collect::<Vec<_>>(), wanted)?];
    let mut member = archive.by_index(*index).map_err(damaged)?;
    let stored = npy::read_array(&mut member, path)?.named(name);
    // The checksum is compared when the end is reached.
    std::io::copy(&mut member.take(1), &mut std::io::sink()).map_err(|cause| damaged(cause.into()))?;
    let mut list = |name| list(&mut archive, name);
    let [origin, size] = ["origin", "size"].map(|name| list(name)?.try_into().ok().map(|it: [f64; 3]| DVec3::from(it)));
    let shape = stored.shape;
    Ok(match (EDGES.map(list), origin, size) {
        ([Some(x), Some(y), Some(z)], ..) => stored.between([x, y, z]),
        (_, Some(origin), Some(size)) => stored.at(Layout { origin, size, shape }),
        _ => stored,
    })
}
