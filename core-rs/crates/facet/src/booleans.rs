//! An expression worked out on meshes.
//!
//! Faces that are meant to coincide seldom do so to the last digit. So whatever is united or subtracted is first grown
//! by `gap`, which closes cracks and cuts through skins, and the faces of the result are then moved back by as much.

use billet_base::Control;
use billet_mesh::Mesh;
use billet_solid::Bounds;
use billet_solid::shapes::Plane;
use glam::DVec3;
use manifold_rust::manifold::Manifold;
use manifold_rust::types::{Error, MeshGL64};

use crate::leaves::Leaves;
use crate::offset::offsets;
use crate::tidy::{is_closed, tidy};
use crate::tree::{Node, NodeId, Tree};

/// How little two faces may differ in direction and still each be moved by the full gap.
const DAMPING: f64 = 1e-3;
/// Numbers of cutters.
const FEW: usize = 32;
const MANY: usize = 1500;

pub struct Booleans<'a> {
    pub tree: &'a Tree,
    pub leaves: &'a Leaves,
    /// Around each node.
    pub bounds: &'a [Bounds],
    /// Faces that are closer than this many millimetres coincide.
    pub gap: f64,
    pub control: &'a Control<'a>,
}

impl Booleans<'_> {
    /// The solid of a node, which must be finite unless it is cut to `clip`. None if that fails or is cancelled.
    pub fn mesh(&self, root: NodeId, clip: Option<Bounds>) -> Option<Mesh> {
        let mesh = self.solid(root, clip.unwrap_or(self.bounds[root]))?;
        match clip {
            Some(clip) => self.intersect(&mesh, &cuboid(clip.corners())),
            None if is_closed(&mesh) => Some(mesh),
            // Importing parts the sheets that meet at an edge.
            None => self.settle(&import(&mesh, 0.0)?, |_| 0.0),
        }
    }

    /// A mesh that is right within `window`.
    fn solid(&self, node: NodeId, window: Bounds) -> Option<Mesh> {
        let mut terms = Vec::new();
        self.terms(node, window, &mut terms)?;
        if terms.len() <= 1 { Some(terms.pop().unwrap_or_default()) } else { self.unite(&terms) }
    }

    /// Adds meshes whose union is the node, within `window`.
    fn terms(&self, node: NodeId, window: Bounds, out: &mut Vec<Mesh>) -> Option<()> {
        let window = window.padded(4.0 * self.gap).intersection(self.bounds[node]);
        if window.is_empty() {
            return Some(());
        }
        let mesh = match self.tree.nodes[node] {
            Node::Everything => cuboid(window.padded(1.0).corners()),
            Node::Region(_, body) => return self.terms(body, window, out),
            Node::Union(ref terms) => return terms.iter().try_for_each(|&term| self.terms(term, window, out)),
            Node::Solid(placement) => match self.leaves.get(placement)? {
                &crate::leaves::Leaf { half: Some(plane), .. } => half_space(plane, window),
                leaf if leaf.hollows.is_empty() => {
                    out.extend_from_slice(&leaf.parts);
                    return Some(());
                }
                leaf => self.subtract(self.unite(&leaf.parts)?, &leaf.hollows)?,
            },
            Node::Subtract(body, cuts) => {
                let (body, mut cutters) = (self.solid(body, window)?, Vec::new());
                self.terms(cuts, window.intersection(Bounds::of_points(body.vertices.iter().copied())), &mut cutters)?;
                self.subtract(body, &cutters)?
            }
            Node::Intersect(a, b) => self.intersect(&self.solid(a, window)?, &self.solid(b, window)?)?,
            Node::Xor(a, b) => {
                let [a, b] = [[self.solid(a, window)?], [self.solid(b, window)?]];
                self.unite(&[self.subtract(a[0].clone(), &b)?, self.subtract(b[0].clone(), &a)?])?
            }
        };
        out.extend((!mesh.faces.is_empty()).then_some(mesh));
        Some(())
    }

    fn unite(&self, terms: &[Mesh]) -> Option<Mesh> {
        // As one original, it can lose the vertices that buried corners leave in its flat faces.
        let union = self.grown_union(terms.iter())?.as_original().simplify(1e-3 * self.gap);
        self.settle(&union, |_| -self.gap)
    }

    fn subtract(&self, body: Mesh, cutters: &[Mesh]) -> Option<Mesh> {
        if body.faces.is_empty() || cutters.is_empty() {
            return Some(body);
        }
        let (size, body) = (body.faces.len(), import(&body, 0.0)?);
        let own = body.as_impl().mesh_relation.tri_ref.first().map(|face| face.original_id);
        let cut = match cutters.len() {
            // A few cutters that are larger than the body would mostly be united where they miss it.
            count @ ..FEW if count * size < 2 * cutters.iter().map(|mesh| mesh.faces.len()).sum::<usize>() => cutters
                .iter()
                .try_fold(body, |body, cutter| Some(body.difference(&self.grown_union([cutter].into_iter())?)))?,
            _ => self.pierce(body, &Vec::from_iter(cutters))?,
        };
        self.settle(&cut, |origin| if Some(origin) == own { 0.0 } else { self.gap })
    }

    /// The time to triangulate a face grows as the square of its holes, so a sample of many cutters goes first, and
    /// leaves small faces for the rest.
    fn pierce(&self, body: Manifold, cutters: &[&Mesh]) -> Option<Manifold> {
        if cutters.len() < MANY {
            return Some(body.difference(&self.grown_union(cutters.iter().copied())?));
        }
        let is_sampled = |at: usize| (at as u32).wrapping_mul(0x9e37_79b9) >> 29 == 0;
        let those =
            |sampled: bool| (0..cutters.len()).filter(move |&at| is_sampled(at) == sampled).map(|at| cutters[at]);
        Some(self.pierce(body, &Vec::from_iter(those(true)))?.difference(&self.grown_union(those(false))?))
    }

    fn intersect(&self, a: &Mesh, b: &Mesh) -> Option<Mesh> {
        self.settle(&import(a, 0.0)?.intersection(&import(b, 0.0)?), |_| 0.0)
    }

    fn grown_union<'m>(&self, terms: impl Iterator<Item = &'m Mesh>) -> Option<Manifold> {
        let located = terms.map(|mesh| (Bounds::of_points(mesh.vertices.iter().copied()).center(), mesh));
        self.union_of(&mut located.filter(|(_, mesh)| !mesh.faces.is_empty()).collect::<Vec<_>>())
    }

    /// Unites neighbours first, so that the work grows as n log n.
    fn union_of(&self, terms: &mut [(DVec3, &Mesh)]) -> Option<Manifold> {
        self.control.check().ok()?;
        match terms {
            [] => Some(Manifold::empty()),
            [(_, only)] => import(only, self.gap),
            _ => {
                let axis = Bounds::of_points(terms.iter().map(|term| term.0)).size().max_position();
                terms.sort_by(|a, b| a.0[axis].total_cmp(&b.0[axis]));
                let (low, high) = terms.split_at_mut(terms.len() / 2);
                Some(self.union_of(low)?.union(&self.union_of(high)?))
            }
        }
    }

    /// The mesh of a result, with each face moved outwards by the `distance` for the import that it came from.
    fn settle(&self, result: &Manifold, distance: impl Fn(i32) -> f64) -> Option<Mesh> {
        (result.status() == Error::NoError).then_some(())?;
        let inner = result.as_impl();
        let vertices = inner.vert_pos.iter().map(|point| DVec3::new(point.x, point.y, point.z)).collect();
        let corners = inner.halfedge.as_chunks::<3>().0.iter();
        let faces = corners.map(|sides| sides.each_ref().map(|side| side.start_vert as u32)).collect();
        let mut mesh = Mesh { vertices, faces };
        let moves = offsets(&mesh, DAMPING, |face| distance(inner.mesh_relation.tri_ref[face].original_id));
        mesh.vertices.iter_mut().zip(moves).for_each(|(point, step)| *point += step);
        Some(tidy(mesh, self.gap))
    }
}

fn import(mesh: &Mesh, growth: f64) -> Option<Manifold> {
    if mesh.faces.is_empty() {
        return Some(Manifold::empty());
    }
    let moves = if growth == 0.0 { vec![DVec3::ZERO; mesh.vertices.len()] } else { offsets(mesh, DAMPING, |_| growth) };
    let manifold = Manifold::from_mesh_gl64(&MeshGL64 {
        num_prop: 3,
        vert_properties: mesh.vertices.iter().zip(moves).flat_map(|(&point, step)| (point + step).to_array()).collect(),
        tri_verts: mesh.faces.iter().flatten().map(|&corner| corner.into()).collect(),
        ..MeshGL64::default()
    });
    (manifold.status() == Error::NoError).then_some(manifold)
}

/// A box whose corner number has a bit for each axis.
fn cuboid(vertices: [DVec3; 8]) -> Mesh {
    let quads = [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];
    let mut faces: Vec<[u32; 3]> = quads.into_iter().flat_map(|[a, b, c, d]| [[a, b, c], [a, c, d]]).collect();
    if billet_solid::facets::volume(&vertices, &faces) < 0.0 {
        faces.iter_mut().for_each(|face| face.swap(1, 2));
    }
    Mesh { vertices: vertices.into(), faces }
}

/// A box that is the half-space, within `window`.
fn half_space(Plane { normal, offset }: Plane, window: Bounds) -> Mesh {
    let (center, reach, (u, v)) = (window.center(), window.size().length() + 1.0, normal.any_orthonormal_pair());
    let top = (offset - normal.dot(center)).min(reach);
    if top < -0.75 * reach {
        return Mesh::default();
    }
    let local = Bounds { min: DVec3::splat(-reach), max: DVec3::new(reach, reach, top) };
    cuboid(local.corners().map(|corner| center + u * corner.x + v * corner.y + normal * corner.z))
}
