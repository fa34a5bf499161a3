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
use manifold_rust::types::Error;
use rayon::prelude::*;

use crate::convex::trimmed;
use crate::leaves::{Leaf, Leaves};
use crate::offset::{DAMPING, offsets};
use crate::tidy::{is_closed, tidy};
use crate::tree::{Node, NodeId, Tree};
use crate::union::{exported, grown_union, import};

/// Numbers of cutters.
const FEW: usize = 128;
const MANY: usize = 400;
/// A body with many cutters is divided into squares that have about so many each.
const CUTTERS_TO_A_SQUARE: f64 = 16.0;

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
            None => self.settle(&import(&mesh)?, |_| 0.0),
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
            Node::Union(ref terms) => {
                let own = |&term: &NodeId| {
                    let mut meshes = Vec::new();
                    self.terms(term, window, &mut meshes).map(|()| meshes)
                };
                out.extend(terms.par_iter().map(own).collect::<Option<Vec<_>>>()?.into_iter().flatten());
                return Some(());
            }
            Node::Solid(placement) => match self.leaves.get(placement)? {
                &Leaf { half: Some(plane), .. } => half_space(plane, window),
                Leaf { is_convex: true, parts, .. } => trimmed(&parts[0], window, self.gap),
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
            Node::Intersect(a, b) => {
                let a = self.solid(a, window)?;
                self.intersect(&a, &self.solid(b, window.intersection(Bounds::of_points(a.vertices.iter().copied())))?)?
            }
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
        let union = grown_union(terms, self.gap, self.control)?.as_original().simplify(1e-3 * self.gap);
        self.settle(&union, |_| -self.gap)
    }

    fn subtract(&self, body: Mesh, cutters: &[Mesh]) -> Option<Mesh> {
        if body.faces.is_empty() || cutters.is_empty() {
            return Some(body);
        }
        let (size, mut body) = (body.faces.len(), import(&body)?);
        let own = body.as_impl().mesh_relation.tri_ref.first().map(|face| face.original_id);
        // The time to triangulate a face grows as the square of its holes.
        if cutters.len() >= MANY {
            body = body.refine_to_length((body.surface_area() * CUTTERS_TO_A_SQUARE / cutters.len() as f64).sqrt());
        }
        // A few cutters that are larger than the body would mostly be united where they miss it.
        let are_large = cutters.len() * size < 2 * cutters.iter().map(|mesh| mesh.faces.len()).sum::<usize>();
        let cut = cutters
            .chunks(if cutters.len() < FEW && are_large { 1 } else { cutters.len() })
            .try_fold(body, |body, some| Some(body.difference(&grown_union(some, self.gap, self.control)?)))?;
        self.settle(&cut, |origin| if Some(origin) == own { 0.0 } else { self.gap })
    }

    fn intersect(&self, a: &Mesh, b: &Mesh) -> Option<Mesh> {
        self.settle(&import(a)?.intersection(&import(b)?), |_| 0.0)
    }

    /// The mesh of a result, with each face moved outwards by the `distance` for the import that it came from.
    fn settle(&self, result: &Manifold, distance: impl Fn(i32) -> f64) -> Option<Mesh> {
        (result.status() == Error::NoError).then_some(())?;
        let (mut mesh, inner) = (exported(result), result.as_impl());
        let moves = offsets(&mesh, DAMPING, |face| distance(inner.mesh_relation.tri_ref[face].original_id));
        mesh.vertices.iter_mut().zip(moves).for_each(|(point, step)| *point += step);
        Some(tidy(mesh, self.gap))
    }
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
