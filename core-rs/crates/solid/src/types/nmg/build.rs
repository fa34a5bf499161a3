//! Makes the records of a boundary model from polygons.

use std::collections::HashMap;

use glam::DVec3;

use super::Nmg;
use crate::SolidError;
use crate::codec::Writer;

const END_OF_LIST: i32 = -1;

/// A record's place in [`Builder::records`].
type Id = usize;

#[derive(Clone, Copy)]
enum Field {
    Number(i32),
    Reference(Id),
}

use Field::{Number, Reference};

const NONE: Field = Number(0);
const END: Field = Number(END_OF_LIST);

struct Record {
    kind: usize,
    tag: &'static [u8; 4],
    fields: Vec<Field>,
    reals: Vec<f64>,
}

/// The uses, edge and line of one side of a face.
type Side = ([Id; 2], Id, Id);

#[derive(Default)]
struct Builder<'a> {
    points: &'a [DVec3],
    records: Vec<Record>,
    vertices: HashMap<u32, Id>,
    /// The sides that no face has yet run along the other way.
    open_sides: HashMap<[u32; 2], Vec<Side>>,
}

impl Nmg {
    /// One shell of flat faces. Each face is loops of indices into `vertices`: its outline, counter-clockwise from
    /// outside, and then any holes, clockwise.
    pub fn from_faces(vertices: &[DVec3], faces: &[Vec<Vec<u32>>]) -> Result<Self, SolidError> {
        if let Some(index) = faces.iter().flatten().flatten().find(|&&index| index as usize >= vertices.len()) {
            return Err(SolidError::Invalid(format!("a face uses {index}, which is not a vertex")));
        }
        let mut builder = Builder { points: vertices, ..Builder::default() };
        let model = builder.add(0, b"Nmod", &[NONE, END, END], &[]);
        if !faces.is_empty() {
            let region = builder.add(1, b"Nreg", &[END, END, Reference(model), NONE, END, END], &[]);
            let shell =
                builder.add(3, b"Nshl", &[END, END, Reference(region), NONE, END, END, END, END, END, END, NONE], &[]);
            builder.append((model, 1), region, 0);
            builder.append((region, 4), shell, 0);
            faces.iter().try_for_each(|loops| builder.face(shell, loops))?;
        }
        Ok(Self { data: builder.finish() })
    }
}

impl Builder<'_> {
    fn add(&mut self, kind: usize, tag: &'static [u8; 4], fields: &[Field], reals: &[f64]) -> Id {
        self.records.push(Record { kind, tag, fields: fields.into(), reals: reals.into() });
        self.records.len() - 1
    }

    fn point_at(&mut self, record: Id, field: usize, target: Id) {
        self.records[record].fields[field] = Reference(target);
    }

    /// Adds `item`, whose next and previous are at `link`, to the list whose first and last are at `list`.
    fn append(&mut self, (owner, list): (Id, usize), item: Id, link: usize) {
        match self.records[owner].fields[list + 1] {
            Reference(last) => {
                self.point_at(last, link, item);
                self.point_at(item, link + 1, last);
            }
            Number(_) => self.point_at(owner, list, item),
        }
        self.point_at(owner, list + 1, item);
    }

    /// Twice the area of a loop, along its normal.
    fn area(&self, corners: &[u32]) -> DVec3 {
        let from_first = |at: usize| self.points[corners[at] as usize] - self.points[corners[0] as usize];
        (2..corners.len()).map(|at| from_first(at - 1).cross(from_first(at))).sum()
    }

    /// Adds the front and back uses of a face or a loop, which have the same layout.
    fn uses(
        &mut self,
        kind: usize,
        tag: &'static [u8; 4],
        parents: [Id; 2],
        orientations: [i32; 2],
        used: Id,
    ) -> [Id; 2] {
        let first = self.records.len();
        [0, 1].map(|side| {
            let (parent, mate) = (Reference(parents[side]), Reference(first + 1 - side));
            self.add(
                kind,
                tag,
                &[END, END, parent, mate, Number(orientations[side]), Reference(used), NONE, END, END],
                &[],
            )
        })
    }

    fn face(&mut self, shell: Id, loops: &[Vec<u32>]) -> Result<(), SolidError> {
        let normal = loops.iter().map(|corners| self.area(corners)).sum::<DVec3>().try_normalize();
        let normal = normal.filter(|_| loops.iter().all(|corners| corners.len() >= 3));
        let normal = normal.ok_or_else(|| SolidError::Invalid("a face has no area".into()))?;
        let distance = normal.dot(self.points[loops[0][0] as usize]);
        let plane = self.add(7, b"Nfgp", &[END, END], &normal.extend(distance).to_array());
        let face = self.add(6, b"Nfac", &[END, END, NONE, Reference(plane), NONE], &[]);
        let face_uses = self.uses(5, b"Nfu ", [shell; 2], [1, 2], face);
        self.append((plane, 0), face, 0);
        self.point_at(face, 2, face_uses[0]);
        face_uses.iter().for_each(|&face_use| self.append((shell, 4), face_use, 0));
        for corners in loops {
            let orientation = if self.area(corners).dot(normal) < 0.0 { 2 } else { 1 };
            let outline = self.add(10, b"Nlop", &[NONE, NONE], &[]);
            let loop_uses = self.uses(9, b"Nlu ", face_uses, [orientation; 2], outline);
            self.point_at(outline, 0, loop_uses[0]);
            (0..2).for_each(|side| self.append((face_uses[side], 7), loop_uses[side], 0));
            let ends = |at: usize| [corners[at], corners[(at + 1) % corners.len()]];
            let sides: Vec<[Id; 2]> = (0..corners.len()).map(|at| self.side(loop_uses, ends(at))).collect();
            sides.iter().for_each(|side| self.append((loop_uses[0], 7), side[0], 0));
            sides.iter().rev().for_each(|side| self.append((loop_uses[1], 7), side[1], 0));
        }
        Ok(())
    }

    /// Adds the two edge uses of one side of a loop, joined to those of the face across that side.
    fn side(&mut self, loop_uses: [Id; 2], ends: [u32; 2]) -> [Id; 2] {
        let across = self.open_sides.get_mut(&[ends[1], ends[0]]).and_then(Vec::pop);
        let (edge, line) = across.map(|(_, edge, line)| (edge, line)).unwrap_or_else(|| {
            let [from, to] = ends.map(|end| self.points[end as usize]);
            let line = self.add(14, b"Negl", &[END, END], [from.to_array(), (to - from).to_array()].as_flattened());
            (self.add(13, b"Nedg", &[NONE, Number(1)], &[]), line)
        });
        let first = self.records.len();
        let edge_uses = [0, 1].map(|side| {
            let (parent, mate) = (Reference(loop_uses[side]), Reference(first + 1 - side));
            let fields = [END, END, END, END, parent, mate, mate, Reference(edge), NONE, NONE, NONE, Reference(line)];
            self.add(12, b"Neu ", &fields, &[])
        });
        self.point_at(edge, 0, edge_uses[0]);
        for (side, edge_use) in edge_uses.into_iter().enumerate() {
            let vertex = self.vertex(ends[side]);
            let vertex_use = self.add(16, b"Nvu ", &[END, END, Reference(edge_use), Reference(vertex), NONE], &[]);
            self.append((vertex, 0), vertex_use, 0);
            self.append((line, 0), edge_use, 2);
            self.point_at(edge_use, 10, vertex_use);
            if let Some((radials, ..)) = across {
                self.point_at(edge_use, 6, radials[side]);
                self.point_at(radials[side], 6, edge_use);
            }
        }
        if across.is_none() {
            self.open_sides.entry(ends).or_default().push((edge_uses, edge, line));
        }
        edge_uses
    }

    fn vertex(&mut self, index: u32) -> Id {
        if let Some(&known) = self.vertices.get(&index) {
            return known;
        }
        let place = self.add(20, b"Nv_g", &[], &self.points[index as usize].to_array());
        let vertex = self.add(19, b"Nvrt", &[END, END, Reference(place)], &[]);
        self.vertices.insert(index, vertex);
        vertex
    }

    /// Numbers the records by rising kind, and writes them.
    fn finish(self) -> Vec<u8> {
        let mut order: Vec<Id> = (0..self.records.len()).collect();
        order.sort_by_key(|&id| self.records[id].kind);
        let (mut numbers, mut counts) = (vec![0; order.len()], [0u32; 26]);
        for (number, &id) in (1..).zip(&order) {
            numbers[id] = number;
            counts[self.records[id].kind] += 1;
        }
        let mut writer = Writer::default();
        writer.put(&1u32).list(&counts);
        for Record { tag, fields, reals, .. } in order.iter().map(|&id| &self.records[id]) {
            writer.bytes(*tag);
            for field in fields {
                writer.bytes(&i32::to_be_bytes(match *field {
                    Number(number) => number,
                    Reference(id) => numbers[id],
                }));
            }
            writer.list(reals);
        }
        writer.0
    }
}
