//! Shells, faces, loops and edges.

use std::sync::Arc;

use billet_base::{Control, Result};
use billet_brep::{Boundary, Coedge, Curve, Edge, Face, Frame, Surface};
use glam::{DVec2, DVec3};
use rustc_hash::FxHashMap;

use crate::curves::{DEEPEST, Stretch};
use crate::space::Space;
use crate::value::{Entity, Value};

/// Gathers faces into one boundary.
pub struct Builder<'a> {
    boundary: Boundary,
    space: Space,
    control: &'a Control<'a>,
    vertices: FxHashMap<u64, u32>,
    /// By the edge's number twice, or by those of a polygon's two points.
    edges: FxHashMap<[u64; 2], u32>,
}

impl<'a> Builder<'a> {
    pub fn new(space: Space, control: &'a Control<'a>) -> Self {
        Self { boundary: Boundary::default(), space, control, vertices: Default::default(), edges: Default::default() }
    }

    /// Adds the faces of an open or a closed shell.
    pub fn add_shell(&mut self, shell: Entity) -> Result<()> {
        let (shell, turned) = unoriented(shell, &["ORIENTED_CLOSED_SHELL", "ORIENTED_OPEN_SHELL"], 2)?;
        for face in shell.own::<1>("CONNECTED_FACE_SET", 1)?[0].items()? {
            self.add_face(face.entity()?, turned)?;
        }
        Ok(())
    }

    /// The boundary. Open CASCADE writes some edges of mirrored parts with their two vertices swapped, so that an arc
    /// would go the wrong way round its circle. The loops that use such an edge show which end is which.
    pub fn finish(self) -> Boundary {
        let mut boundary = self.boundary;
        let (mut is_sound, mut is_swapped) = (vec![false; boundary.edges.len()], vec![false; boundary.edges.len()]);
        for chain in boundary.faces.iter().flat_map(|face| &face.loops).filter(|chain| chain.len() > 1) {
            let ends = |index: usize| boundary.ends(chain[index % chain.len()]);
            let is_listed_backwards = (0..chain.len()).all(|index| ends(index)[0] == ends(index + 1)[1]);
            for (index, coedge) in chain.iter().enumerate() {
                let ([start, end], last, next) = (ends(index), ends(index + chain.len() - 1), ends(index + 1));
                let joins = |first: u32, second: u32| last.contains(&first) && next.contains(&second);
                is_sound[coedge.edge as usize] |= is_listed_backwards || joins(start, end) && !joins(end, start);
                is_swapped[coedge.edge as usize] |= joins(end, start) && !joins(start, end);
            }
        }
        for (edge, _) in boundary
            .edges
            .iter_mut()
            .zip(is_swapped.iter().zip(is_sound))
            .filter(|(_, (swapped, sound))| **swapped && !sound)
        {
            let [from, to] = edge.range;
            edge.vertices.reverse();
            edge.range = edge.curve.range_from(to, from, from < to);
        }
        boundary
    }

    /// Adds a face, or a surface that has bounds of its own.
    pub fn add_face(&mut self, entity: Entity, turned: bool) -> Result<()> {
        self.control.advance(crate::FACE_WORK)?;
        let (entity, also_turned) = unoriented(entity, &["ORIENTED_FACE"], 2)?;
        let face = match &*entity.kind(&["FACE_SURFACE", "FACE"]) {
            "ADVANCED_FACE" | "FACE_SURFACE" | "FACE" => self.face(entity),
            _ => self.bounded_surface(entity),
        };
        let mut face = face.map_err(|error| error.about(format_args!("face #{}", entity.number)))?;
        entity.spend(8 + face.coedges().count())?;
        if turned != also_turned {
            face.turn_over();
        }
        face.simplify();
        self.boundary.faces.push(face);
        Ok(())
    }

    fn face(&mut self, entity: Entity) -> Result<Face> {
        let mut loops = Vec::new();
        for bound in entity.own::<1>("FACE", 1)?[0].items()? {
            let [chain, orientation] = bound.entity()?.own("FACE_BOUND", 1)?;
            let mut chain = self.chain(chain.entity()?)?;
            if orientation.is_false() {
                chain = chain.iter().rev().map(|coedge| coedge.backwards()).collect();
            }
            loops.extend((!chain.is_empty()).then_some(chain));
        }
        let (surface, flipped) = if entity.first_type() == "FACE" && !entity.is("FACE_SURFACE") {
            (self.plane_through(&loops).ok_or_else(|| entity.fault("has no area"))?, false)
        } else {
            let [surface, same_sense] = entity.own("FACE_SURFACE", 2)?;
            let (surface, opposite) = self.space.surface(surface.entity()?, 0)?;
            (surface, opposite != same_sense.is_false())
        };
        loops.shrink_to_fit();
        Ok(Face { surface, flipped, loops, label: entity.number })
    }

    fn plane_through(&self, loops: &[Vec<Coedge>]) -> Option<Surface> {
        let ends = |coedge: &Coedge| self.boundary.ends(*coedge).map(|vertex| self.boundary.vertices[vertex as usize]);
        let origin = ends(loops.first()?.first()?)[0];
        let area: DVec3 = loops.iter().flatten().map(ends).map(|[a, b]| (a - origin).cross(b - origin)).sum();
        Some(Surface::Plane(Frame::new(origin, area.try_normalize()?, DVec3::X)))
    }

    /// A surface of a model that has no topology.
    fn bounded_surface(&mut self, entity: Entity) -> Result<Face> {
        let (surface, flipped) = self.space.surface(entity, 0)?;
        let mut loops = Vec::new();
        if entity.is("CURVE_BOUNDED_SURFACE") {
            for bound in entity.own::<1>("CURVE_BOUNDED_SURFACE", 2)?[0].entities()? {
                let parts = self.space.segments(bound, 0)?.into_iter();
                loops.push(parts.map(|Stretch { curve, range }| self.boundary.add_loose_edge(curve, range)).collect());
            }
        } else if entity.is("RECTANGULAR_TRIMMED_SURFACE") {
            let [u0, u1, v0, v1] = entity.own("RECTANGULAR_TRIMMED_SURFACE", 2)?.map(Value::number);
            let (u0, u1, v0, v1, units) = (u0?, u1?, v0?, v1?, self.space.parameter_units(&surface));
            let corners = [(u0, v0), (u1, v0), (u1, v1), (u0, v1), (u0, v0)];
            let corners = corners.map(|corner| (DVec2::from(corner) * units).extend(0.0));
            let sides = corners.windows(2).map(|ends| Arc::new((surface.clone(), Curve::between(ends[0], ends[1]))));
            loops.push(sides.map(|side| self.boundary.add_loose_edge(Curve::OnSurface(side), [0.0, 1.0])).collect());
        }
        Ok(Face { surface, flipped, loops, label: entity.number })
    }

    fn chain(&mut self, entity: Entity) -> Result<Vec<Coedge>> {
        match &*entity.kind(&["EDGE_LOOP", "POLY_LOOP", "VERTEX_LOOP"]) {
            "EDGE_LOOP" => entity.own::<1>("PATH", 1)?[0].items()?.map(|edge| self.coedge(edge.entity()?)).collect(),
            "POLY_LOOP" => {
                let corners: Vec<Value> = entity.own::<1>("POLY_LOOP", 1)?[0].items()?.collect();
                let sides = corners.iter().zip(corners.iter().cycle().skip(1));
                sides.filter_map(|(&start, &end)| self.side(start, end).transpose()).collect()
            }
            "VERTEX_LOOP" => Ok(Vec::new()),
            _ => Err(entity.fault("stands where a loop should")),
        }
    }

    /// The vertex at the point that `point` refers to.
    fn vertex(&mut self, point: Value) -> Result<u32> {
        let number = point.entity_number()?.0;
        if let Some(&known) = self.vertices.get(&number) {
            return Ok(known);
        }
        let vertex = self.boundary.add_vertex(self.space.point(point)?);
        self.vertices.insert(number, vertex);
        Ok(vertex)
    }

    /// The side of a polygon, if it has a length.
    fn side(&mut self, start: Value, end: Value) -> Result<Option<Coedge>> {
        let (from, to) = (start.entity_number()?.0, end.entity_number()?.0);
        let vertices = [self.vertex(start)?, self.vertex(end)?];
        let ([a, b], edges) =
            (vertices.map(|vertex| self.boundary.vertices[vertex as usize]), &mut self.boundary.edges);
        if a == b {
            return Ok(None);
        }
        let edge = *self.edges.entry([from.min(to), from.max(to)]).or_insert_with(|| {
            edges.push(Edge { curve: Curve::between(a, b), range: [0.0, 1.0], vertices });
            edges.len() as u32 - 1
        });
        Ok(Some(Coedge { edge, reversed: edges[edge as usize].vertices != vertices }))
    }

    fn coedge(&mut self, entity: Entity) -> Result<Coedge> {
        let (entity, reversed) = unoriented(entity, &["ORIENTED_EDGE"], 3)?;
        if let Some(&edge) = self.edges.get(&[entity.number; 2]) {
            return Ok(Coedge { edge, reversed });
        }
        let [curve, same_sense] = entity.exactly("EDGE_CURVE", 3)?;
        let mut vertices = [0; 2];
        for (vertex, value) in vertices.iter_mut().zip(entity.own::<2>("EDGE", 1)?) {
            *vertex = self.vertex(value.entity()?.exactly::<1>("VERTEX_POINT", 1)?[0])?;
        }
        let [start, end] = vertices.map(|vertex| self.boundary.vertices[vertex as usize]);
        let stretch = match curve.given() {
            Some(curve) => self.space.curve(curve.entity()?, 0)?,
            None => Stretch { curve: Curve::between(start, end), range: [0.0, 1.0] },
        };
        let range = stretch.curve.range_between(start, end, stretch.rises() != same_sense.is_false());
        if !(range[1] - range[0]).is_finite() {
            return Err(entity.fault("has no place on its curve"));
        }
        let edge = self.boundary.edges.len() as u32;
        self.boundary.edges.push(Edge { curve: stretch.curve, range, vertices });
        self.edges.insert([entity.number; 2], edge);
        Ok(Coedge { edge, reversed })
    }
}

/// What an entity of one of the oriented `kinds` stands for, and whether it turns that round.
fn unoriented<'a>(mut entity: Entity<'a>, kinds: &[&'static str], inherited: usize) -> Result<(Entity<'a>, bool)> {
    let mut turned = false;
    for _ in 0..DEEPEST {
        let kind = entity.kind(kinds);
        if !kinds.contains(&&*kind) {
            return Ok((entity, turned));
        }
        let [element, orientation] = entity.own(&kind, inherited)?;
        (entity, turned) = (element.entity()?, turned != orientation.is_false());
    }
    Err(entity.fault("is defined by itself"))
}
