//! Solids whose faces share their edges: types 186 and 502 to 514.

use std::collections::HashMap;

use billet_brep::{Boundary, Coedge, Edge};
use glam::DVec3;

use crate::Result;
use crate::curves::whole;
use crate::file::{Entity, File};
use crate::parameters::Parameters;

/// The most uses of edges in one solid.
const MAX_USES: usize = 1 << 24;

/// An item of a list: the list's pointer, and its place from 1.
type Item = (i64, i64);
/// The pointer of an edge's curve, then its two vertices.
type ListedEdge = (i64, [Item; 2]);

/// The lists of vertices and edges, by their pointers. Several solids may share one.
#[derive(Default)]
pub struct Lists {
    vertices: HashMap<i64, Result<Vec<DVec3>>>,
    edges: HashMap<i64, Result<Vec<ListedEdge>>>,
}

fn item(p: &mut Parameters) -> Result<Item> {
    Ok((p.int()?, p.int()?))
}

fn look_up<T: Copy>(lists: &HashMap<i64, Result<Vec<T>>>, (list, place): Item, from: &Entity) -> Result<T> {
    let items = lists.get(&list).map(Result::as_ref).transpose()?;
    let found = items.and_then(|items| items.get((place as usize).wrapping_sub(1)));
    found.copied().ok_or_else(|| format!("{from} refers to item {place} of the list {list}, which does not exist"))
}

impl Lists {
    pub fn read(file: &File) -> Self {
        fn list<T>(file: &File, entity: &Entity, read: fn(&mut Parameters) -> Result<T>) -> Result<Vec<T>> {
            let p = &mut file.parameters(entity)?;
            (0..p.count()?).map(|_| read(p)).collect()
        }
        let mut lists = Self::default();
        for entity in &file.entities {
            let number = entity.number() as i64;
            match entity.kind {
                502 => _ = lists.vertices.insert(number, list(file, entity, Parameters::point)),
                504 => _ = lists.edges.insert(number, list(file, entity, |p| Ok((p.int()?, [item(p)?, item(p)?])))),
                _ => {}
            }
        }
        lists
    }
}

struct Builder<'a> {
    file: &'a File<'a>,
    lists: &'a Lists,
    boundary: Boundary,
    vertices: HashMap<Item, u32>,
    edges: HashMap<Item, u32>,
    uses: usize,
}

/// A solid, or a shell that stands by itself.
pub fn read(file: &File, lists: &Lists, entity: &Entity) -> Result<Boundary> {
    let (boundary, vertices, edges) = Default::default();
    let mut builder = Builder { file, lists, boundary, vertices, edges, uses: 0 };
    if entity.kind == 186 {
        let p = &mut file.parameters(entity)?;
        builder.add_shell(file.next(p, entity)?, p.int()? != 0)?;
        for _ in 0..p.count()? {
            builder.add_shell(file.next(p, entity)?, p.int()? != 0)?;
        }
    } else {
        builder.add_shell(entity, true)?;
    }
    builder.boundary.transform(&file.matrix(entity)?).map_err(|cause| format!("{entity}: {cause}"))?;
    Ok(builder.boundary)
}

impl Builder<'_> {
    fn add_shell(&mut self, shell: &Entity, outwards: bool) -> Result<()> {
        let (file, faces) = (self.file, &mut self.file.parameters_as(shell, 514)?);
        for _ in 0..faces.count()? {
            let (entity, agrees) = (file.next(faces, shell)?, faces.int()? != 0);
            let p = &mut file.parameters_as(entity, 510)?;
            let (sheet, count, _) = (file.surface(file.next(p, entity)?)?, p.count()?, p.int()?);
            let mut loops = (0..count).map(|_| self.chain(file.next(p, entity)?)).collect::<Result<Vec<_>>>()?;
            loops.retain(|chain| !chain.is_empty());
            let mut face = sheet.face(loops, false, entity)?;
            if agrees != outwards {
                face.turn_over();
            }
            self.boundary.faces.push(face);
        }
        Ok(())
    }

    fn chain(&mut self, entity: &Entity) -> Result<Vec<Coedge>> {
        let (p, mut chain) = (&mut self.file.parameters_as(entity, 508)?, Vec::new());
        for _ in 0..p.count()? {
            let (is_vertex, edge, reversed) = (p.int()? == 1, item(p)?, p.int()? == 0);
            p.count().and_then(|curves| p.skip(2 * curves))?;
            self.uses += 1;
            if self.uses > MAX_USES {
                return Err(format!("{entity} is in a solid whose faces have more than {MAX_USES} edges"));
            } else if !is_vertex {
                chain.push(Coedge { edge: self.edge(edge, entity)?, reversed });
            }
        }
        Ok(chain)
    }

    fn edge(&mut self, item: Item, from: &Entity) -> Result<u32> {
        if let Some(&known) = self.edges.get(&item) {
            return Ok(known);
        }
        let (curve, ends) = look_up(&self.lists.edges, item, from)?;
        let [start, end] =
            [look_up(&self.lists.vertices, ends[0], from)?, look_up(&self.lists.vertices, ends[1], from)?];
        let vertices = [(ends[0], start), (ends[1], end)]
            .map(|(item, point)| *self.vertices.entry(item).or_insert_with(|| self.boundary.add_vertex(point)));
        let entity = self.file.entity(curve, from)?;
        let (curve, range) = whole(&self.file.curve(entity)?).map_err(|cause| format!("{entity}: {cause}"))?;
        let mut edge = Edge { curve, range, vertices };
        // An edge may be only a part of its curve.
        if edge.at(0.0).distance(start).max(edge.at(1.0).distance(end)) > 0.01 * edge.rough_length() {
            edge.range = match edge.curve.period() {
                Some(_) => edge.curve.range_between(start, end, true),
                None => [start, end].map(|point| edge.curve.closest_within(point, range)),
            };
        }
        self.boundary.edges.push(edge);
        self.edges.insert(item, self.boundary.edges.len() as u32 - 1);
        Ok(self.boundary.edges.len() as u32 - 1)
    }
}
