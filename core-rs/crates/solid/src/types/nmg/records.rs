//! The records of an nmg body, and the polygons that they make.

use std::cell::Cell;
use std::ops::Range;

use glam::DVec3;

use crate::codec::{Codec, Reader, Writer, malformed};
use crate::{Matrix, SolidError};

/// The size in bytes of each kind of record; 0 for kinds that do not exist. The last is followed by its numbers.
const SIZES: [usize; 26] =
    [16, 28, 52, 48, 52, 40, 24, 44, 52, 40, 12, 52, 52, 12, 60, 36, 24, 28, 28, 16, 28, 0, 0, 0, 0, 8];
/// The orientation of the outer side of a face, and of an outer loop.
const SAME: i32 = 1;

/// A flat face.
#[derive(Clone, Debug, PartialEq)]
pub struct NmgFace {
    /// Points out of the solid.
    pub normal: DVec3,
    /// The outer boundaries.
    pub outlines: Vec<Vec<DVec3>>,
    /// The holes in them.
    pub holes: Vec<Vec<DVec3>>,
}

/// A body, split into records. They are numbered from 1.
pub struct Records<'a> {
    body: &'a [u8],
    ranges: Vec<Range<usize>>,
    /// How many more list entries may be visited; a sound model has each in one list.
    steps: Cell<usize>,
}

/// The fields of one record, after its tag.
#[derive(Clone, Copy)]
struct Record<'a>(&'a [u8]);

impl Record<'_> {
    /// The value that starts `index` 32-bit words in.
    fn field<T: Codec>(self, index: usize) -> Result<T, SolidError> {
        Reader::new(self.0.get(4 * index..).unwrap_or_default()).read()
    }
}

impl<'a> Records<'a> {
    pub fn new(body: &'a [u8]) -> Result<Self, SolidError> {
        let mut reader = Reader::new(body);
        let (_version, counts) = (reader.read::<u32>()?, reader.read::<[u32; 26]>()?);
        let (mut ranges, mut start) = (Vec::new(), 4 * 27);
        // Boxes are counted but not written.
        for kind in (0..26).filter(|&kind| SIZES[kind] > 0 && ![2, 4, 11].contains(&kind)) {
            for _ in 0..counts[kind] {
                let record = Record(&reader.bytes(SIZES[kind])?[4..]);
                let numbers = if kind == 25 { reader.bytes(8 * record.field::<u32>(0)? as usize)?.len() } else { 0 };
                ranges.push(start..start + SIZES[kind] + numbers);
                start += SIZES[kind] + numbers;
            }
        }
        Ok(Self { body, steps: Cell::new(ranges.len()), ranges })
    }

    fn tagged(&self, number: i32, tag: &[u8; 4]) -> Option<Record<'a>> {
        let range = self.ranges.get(usize::try_from(number).ok()?.checked_sub(1)?)?;
        self.body[range.clone()].strip_prefix(tag).map(Record)
    }

    fn record(&self, number: i32, tag: &[u8; 4]) -> Result<Record<'a>, SolidError> {
        self.tagged(number, tag).ok_or_else(|| malformed(format!("record {number} is not a {}", tag.escape_ascii())))
    }

    /// The members of the list whose head is at word `index` of `parent`.
    fn list(&self, parent: Record, index: usize, tag: &[u8; 4]) -> Result<Vec<Record<'a>>, SolidError> {
        let (mut members, mut next) = (Vec::new(), parent.field::<i32>(index)?);
        while next > 0 {
            self.steps.set(self.steps.get().checked_sub(1).ok_or_else(|| malformed("a list of records has no end"))?);
            let member = self.record(next, tag)?;
            next = member.field(0)?;
            members.push(member);
        }
        Ok(members)
    }

    /// Whether some face or edge is a NURBS.
    pub fn is_curved(&self) -> bool {
        self.ranges.iter().any(|range| matches!(&self.body[range.start..range.start + 4], b"Nfgs" | b"Negc"))
    }

    pub fn faces(&self) -> Result<Vec<NmgFace>, SolidError> {
        let mut faces = Vec::new();
        for region in self.list(self.record(1, b"Nmod")?, 1, b"Nreg")? {
            for shell in self.list(region, 4, b"Nshl")? {
                for face_use in self.list(shell, 4, b"Nfu ")? {
                    if face_use.field::<i32>(4)? == SAME {
                        faces.push(self.face(face_use)?);
                    }
                }
            }
        }
        Ok(faces)
    }

    fn face(&self, face_use: Record) -> Result<NmgFace, SolidError> {
        let record = self.record(face_use.field(5)?, b"Nfac")?;
        if self.tagged(record.field(3)?, b"Nfgs").is_some() {
            return Err(SolidError::Unsupported("an nmg with NURBS faces cannot be traced".into()));
        }
        let normal: DVec3 = self.record(record.field(3)?, b"Nfgp")?.field(2)?;
        let normal = if record.field(4)? { -normal } else { normal };
        let mut face = NmgFace { normal, outlines: Vec::new(), holes: Vec::new() };
        for loop_use in self.list(face_use, 7, b"Nlu ")? {
            if self.tagged(loop_use.field(7)?, b"Nvu ").is_some() {
                continue;
            }
            let points = self.list(loop_use, 7, b"Neu ")?.into_iter().map(|edge_use| {
                let vertex = self.record(self.record(edge_use.field(10)?, b"Nvu ")?.field(3)?, b"Nvrt")?;
                self.record(vertex.field(2)?, b"Nv_g")?.field(0)
            });
            let loops = if loop_use.field::<i32>(4)? == SAME { &mut face.outlines } else { &mut face.holes };
            loops.push(points.collect::<Result<_, _>>()?);
        }
        Ok(face)
    }

    /// The body with its points, planes, lines and normals moved by `matrix`.
    pub fn transformed(&self, matrix: &Matrix) -> Result<Vec<u8>, SolidError> {
        let mut body = self.body.to_vec();
        for range in &self.ranges {
            let (tag, fields) = self.body[range.clone()].split_at(4);
            let (record, mut moved) = (Record(fields), Writer::default());
            match tag {
                b"Nv_g" => moved.put(&matrix.point(record.field(0)?)),
                b"Nvua" => moved.put(&matrix.plane(record.field(0)?, 0.0).0),
                b"Negl" => moved.put(&matrix.point(record.field(2)?)).put(&matrix.vector(record.field(8)?)),
                b"Nfgp" => {
                    let (normal, distance) = matrix.plane(record.field(2)?, record.field(8)?);
                    moved.put(&normal).put(&distance)
                }
                _ => continue,
            };
            // In each of these the geometry comes last.
            body[range.end - moved.0.len()..range.end].copy_from_slice(&moved.0);
        }
        Ok(body)
    }
}
