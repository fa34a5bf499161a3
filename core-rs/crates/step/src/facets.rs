//! The tessellated solids and shells of AP242.

use billet_base::Result;
use billet_brep::Geometry;
use glam::DVec3;
use rustc_hash::FxHashMap;

use crate::space::{Space, triple};
use crate::value::{Entity, Value};

/// The kinds of item that [`mesh`] reads.
pub const KINDS: [&str; 6] = [
    "TESSELLATED_SOLID",
    "TESSELLATED_SHELL",
    "TRIANGULATED_SURFACE_SET",
    "COMPLEX_TRIANGULATED_SURFACE_SET",
    "TRIANGULATED_FACE",
    "COMPLEX_TRIANGULATED_FACE",
];

#[derive(Default)]
struct Mesh {
    vertices: Vec<DVec3>,
    triangles: Vec<[u32; 3]>,
    /// The first vertex and the count of each list of coordinates.
    lists: FxHashMap<u64, (usize, usize)>,
}

/// The triangles of some items together.
pub fn mesh(space: &Space, items: &[Entity]) -> Result<Geometry> {
    let mut mesh = Mesh::default();
    for &item in items {
        let kind = item.kind(&KINDS);
        let faces = if KINDS[..2].contains(&&*kind) { item.own::<1>(&kind, 1)?[0].entities()? } else { vec![item] };
        for face in faces {
            mesh.add(space, face).map_err(|error| error.about(format_args!("face #{}", face.number)))?;
        }
    }
    Ok(Geometry::Mesh { vertices: mesh.vertices, triangles: mesh.triangles })
}

impl Mesh {
    fn add(&mut self, space: &Space, face: Entity) -> Result<()> {
        let kind = face.kind(&KINDS);
        if ["EDGE", "VERTEX"].iter().any(|end| kind.ends_with(end)) {
            return Ok(());
        } else if !KINDS[2..].contains(&&*kind) {
            return Err(face.fault("is a kind of face that is not supported"));
        }
        let (parent, inherited) =
            if kind.ends_with("FACE") { ("TESSELLATED_FACE", 5) } else { ("TESSELLATED_SURFACE_SET", 4) };
        let (first, count) = self.coordinates(space, face.own::<1>(parent, 1)?[0].entity()?)?;
        let index = |value: Value, count: usize| {
            value.count(count)?.checked_sub(1).ok_or_else(|| value.fault("points are numbered from 1"))
        };
        let [chosen, lists] = face.own(&kind, inherited)?;
        let chosen: Vec<usize> = chosen.items()?.map(|value| index(value, count)).collect::<Result<_>>()?;
        let corners = |list: Value| -> Result<Vec<u32>> {
            let place =
                |value| if chosen.is_empty() { index(value, count) } else { Ok(chosen[index(value, chosen.len())?]) };
            list.items()?.map(|value| Ok((first + place(value)?) as u32)).collect()
        };
        let before = self.triangles.len();
        // A plain triangle is a strip of three.
        for strip in lists.items()? {
            let turn = |(step, c): (usize, &[u32])| if step % 2 == 0 { [c[0], c[1], c[2]] } else { [c[1], c[0], c[2]] };
            self.triangles.extend(corners(strip)?.windows(3).enumerate().map(turn));
        }
        if kind.starts_with("COMPLEX") {
            for fan in face.own::<3>(&kind, inherited)?[2].items()? {
                let fan = corners(fan)?;
                self.triangles.extend(fan.windows(2).skip(1).map(|pair| [fan[0], pair[0], pair[1]]));
            }
        }
        face.spend(chosen.len() + self.triangles.len() - before)
    }

    fn coordinates(&mut self, space: &Space, list: Entity) -> Result<(usize, usize)> {
        if let Some(&known) = self.lists.get(&list.number) {
            return Ok(known);
        }
        let first = self.vertices.len();
        for point in list.exactly::<2>("COORDINATES_LIST", 1)?[1].items()? {
            self.vertices.push(triple(point)? * space.scale);
        }
        list.spend(self.vertices.len() - first)?;
        Ok(*self.lists.entry(list.number).or_insert((first, self.vertices.len() - first)))
    }
}
