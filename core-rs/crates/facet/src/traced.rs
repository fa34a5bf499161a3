//! A surface found with rays: marching tetrahedra, with each vertex where a ray along its edge crosses.

use billet_base::{Control, Result};
use billet_mesh::{Mesh, marching};
use billet_model::Model;
use billet_solid::facets::Fineness;
use billet_solid::{Bounds, Ray, Shape, TOLERANCE};
use foldhash::HashMap;
use glam::{DAffine3, DVec3, IVec3};

use crate::booleans::Booleans;
use crate::leaves::placed;
use crate::tree::{Node, NodeId};

/// The fewest and the most cells along the longest side.
const CELLS: (f64, f64) = (32.0, 192.0);

/// The distances along a ray at which it enters and leaves, in order.
type Crossings = Vec<f64>;

/// The surface of one shape.
pub fn shape(shape: &dyn Shape, fineness: Fineness, control: &Control) -> Result<Mesh> {
    contour(shape.bounds(), fineness, control, |ray| crossings(shape, ray)).map(|(mesh, _)| mesh)
}

/// The surface of an expression within `window`, and the size of the cells in which it was sought.
pub fn region(
    model: &Model,
    booleans: &Booleans,
    root: NodeId,
    window: Bounds,
    fineness: Fineness,
) -> Result<(Mesh, f64)> {
    let prepare = |placement: usize| {
        let ((solid, matrix), number) = (placed(model, placement).ok()?, model.placements[placement].solid);
        Some((placement, (solid.prepare(model.solid(number).1, &mut Vec::new()).ok()??, matrix.affine().inverse())))
    };
    let shapes = booleans.tree.placements(&[root]).into_iter().filter_map(prepare).collect();
    let tracer = Tracer { booleans, shapes };
    contour(window, fineness, booleans.control, |ray| tracer.crossings(root, ray))
}

struct Tracer<'a> {
    booleans: &'a Booleans<'a>,
    /// By placement, with the map into the shape's frame.
    shapes: HashMap<usize, (Box<dyn Shape>, DAffine3)>,
}

impl Tracer<'_> {
    fn crossings(&self, node: NodeId, ray: &Ray) -> Crossings {
        let both = |a, b, rule| combined(&self.crossings(a, ray), &self.crossings(b, ray), rule);
        let bounds = self.booleans.bounds[node];
        if (bounds.center() - ray.origin).cross(ray.direction).length() > bounds.size().length() {
            return Vec::new();
        }
        match self.booleans.tree.nodes[node] {
            Node::Everything => vec![f64::MIN, f64::MAX],
            Node::Solid(placement) => self.shapes.get(&placement).map_or(Vec::new(), |(shape, inward)| {
                let (direction, scale) = inward.transform_vector3(ray.direction).normalize_and_length();
                let own = crossings(&**shape, &Ray { origin: inward.transform_point3(ray.origin), direction });
                own.into_iter().map(|distance| distance / scale).collect()
            }),
            Node::Union(ref terms) => {
                terms.iter().fold(Vec::new(), |all, &term| combined(&all, &self.crossings(term, ray), |a, b| a | b))
            }
            Node::Subtract(a, b) => both(a, b, (|a, b| a & !b) as fn(bool, bool) -> bool),
            Node::Intersect(a, b) => both(a, b, |a, b| a & b),
            Node::Xor(a, b) => both(a, b, |a, b| a ^ b),
            Node::Region(_, body) => self.crossings(body, ray),
        }
    }
}

fn crossings(shape: &dyn Shape, ray: &Ray) -> Crossings {
    let mut segments = Vec::new();
    shape.intersect(ray, &mut segments);
    segments.iter().fold(Vec::new(), |all, it| combined(&all, &[it.enter.distance, it.exit.distance], |a, b| a | b))
}

/// Two crossings that are within the tolerance of each other cancel.
fn combined(a: &[f64], b: &[f64], rule: fn(bool, bool) -> bool) -> Crossings {
    let (mut i, mut j, mut out) = (0, 0, Crossings::new());
    while i < a.len() || j < b.len() {
        let first = j == b.len() || (i < a.len() && a[i] <= b[j]);
        let distance = if first { a[i] } else { b[j] };
        (i, j) = (i + usize::from(first), j + usize::from(!first));
        if rule(i % 2 == 1, j % 2 == 1) != (out.len() % 2 == 1)
            && out.pop_if(|last| distance - *last < TOLERANCE).is_none()
        {
            out.push(distance);
        }
    }
    out
}

fn contour(
    bounds: Bounds,
    fineness: Fineness,
    control: &Control,
    trace: impl Fn(&Ray) -> Crossings,
) -> Result<(Mesh, f64)> {
    // Such cells keep the tolerance where the surface bends no more tightly than a tenth of the whole.
    let longest = bounds.size().max_element();
    let cells = (longest / (0.25 * longest * fineness.chord).sqrt()).clamp(CELLS.0, CELLS.1);
    let counts = (bounds.size() / longest * cells).ceil().max(DVec3::splat(8.0));
    let cell = bounds.size() / counts;
    // The lattice is off centre, so that it does not lie in planes of symmetry. Its outermost points count as outside.
    let (origin, size) = (bounds.min - cell * DVec3::new(0.513, 0.487, 0.531), counts.as_ivec3() + 2);
    let (position, index) =
        (|at: IVec3| origin + at.as_dvec3() * cell, |at: IVec3| ((at.x * size.y + at.y) * size.z + at.z) as usize);
    let mut inside = vec![false; size.element_product() as usize];
    for (x, y) in (1..size.x - 1).flat_map(|x| (1..size.y - 1).map(move |y| (x, y))) {
        control.check()?;
        let found = trace(&Ray { origin: position(IVec3::new(x, y, 0)), direction: DVec3::Z });
        for z in 1..size.z - 1 {
            inside[index(IVec3::new(x, y, z))] = found.partition_point(|&at| at < f64::from(z) * cell.z) % 2 == 1;
        }
    }
    let (mut mesh, mut numbers) = (Mesh::default(), HashMap::default());
    let mut vertex = |[from, to]: [IVec3; 2]| {
        *numbers.entry((index(from), index(to))).or_insert_with(|| {
            let (direction, length) = (position(to) - position(from)).normalize_and_length();
            let ray = Ray { origin: position(from), direction };
            let distance = trace(&ray).into_iter().find(|&at| at > -TOLERANCE && at < length + TOLERANCE);
            mesh.vertices.push(ray.at(distance.unwrap_or(0.5 * length).clamp(0.002 * length, 0.998 * length)));
            mesh.vertices.len() as u32 - 1
        })
    };
    let mut faces = Vec::new();
    for (x, y) in (0..size.x - 1).flat_map(|x| (0..size.y - 1).map(move |y| (x, y))) {
        control.check()?;
        for low in (0..size.z - 1).map(|z| IVec3::new(x, y, z)) {
            marching::cell(low, |at| inside[index(at)], |edges| faces.push(edges.map(&mut vertex)));
        }
    }
    Ok((Mesh { faces, ..mesh }, cell.max_element()))
}
