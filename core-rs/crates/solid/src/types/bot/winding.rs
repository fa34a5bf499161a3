//! How the triangles of a mesh are joined and wound.

use std::collections::{BTreeMap, HashMap};

use glam::{DVec3, I64Vec3};
use rayon::prelude::*;

use crate::TOLERANCE;
use crate::measure::Lump;

/// Gaps that span less than this share of a surface are cracks from rounding, which next to no ray finds.
const CRACKS: f64 = 1e-5;

/// Sets of numbers. Each number knows whether it is turned over with respect to the least of its set.
pub struct Sets(Vec<(u32, bool)>);

impl Sets {
    fn new(count: usize) -> Self {
        Self((0..count as u32).map(|number| (number, false)).collect())
    }

    /// The least of the set that holds `number`, and whether `number` is turned over.
    pub fn find(&mut self, mut number: u32) -> (u32, bool) {
        let mut turned = false;
        while self.0[number as usize].0 != number {
            let (parent, step) = self.0[number as usize];
            let (above, next) = self.0[parent as usize];
            self.0[number as usize] = (above, step != next);
            (number, turned) = (above, turned != (step != next));
        }
        (number, turned)
    }

    fn join(&mut self, a: u32, b: u32, opposed: bool) {
        let ((a, a_turned), (b, b_turned)) = (self.find(a), self.find(b));
        if a != b {
            self.0[a.max(b) as usize] = (a.min(b), opposed != (a_turned != b_turned));
        }
    }
}

fn sides([a, b, c]: [u32; 3]) -> [[u32; 2]; 3] {
    [[a, b], [b, c], [c, a]]
}

/// Each use of an edge, in order: its lower vertex, its higher, and twice the face plus 1 if that runs downwards.
fn edge_uses(faces: &[[u32; 3]]) -> Vec<[u32; 3]> {
    let mut uses = Vec::with_capacity(3 * faces.len());
    for (&corners, face) in faces.iter().zip(0..).filter(|&(&[a, b, c], _)| a != b && b != c && c != a) {
        uses.extend(sides(corners).map(|[a, b]| [a.min(b), a.max(b), 2 * face + u32::from(a > b)]));
    }
    uses.par_sort_unstable_by_key(|&[low, high, face]| (u64::from(low) << 32 | u64::from(high), face));
    uses
}

fn edges(uses: &[[u32; 3]]) -> impl Iterator<Item = &[[u32; 3]]> {
    uses.chunk_by(|a, b| a[..2] == b[..2])
}

/// The faces that are joined by edges that just two share, and if `everywhere`, by the other edges as well.
pub fn patches(faces: &[[u32; 3]], everywhere: bool) -> Sets {
    let (uses, mut patches) = (edge_uses(faces), Sets::new(faces.len()));
    let junctions = edges(&uses).filter(|uses| uses.len() > 2).take(if everywhere { usize::MAX } else { 0 });
    for uses in edges(&uses).filter(|uses| uses.len() == 2).chain(junctions) {
        let first = uses[0][2];
        uses[1..].iter().for_each(|&[.., other]| patches.join(first / 2, other / 2, first % 2 == other % 2));
    }
    patches
}

/// The faces, using one vertex for all that are in one place.
pub fn welded(vertices: &[DVec3], faces: &[[u32; 3]]) -> Vec<[u32; 3]> {
    let place = |&index: &u32| (vertices[index as usize] + 0.0).to_array().map(f64::to_bits);
    let (mut order, mut first): (Vec<u32>, _) = ((0..vertices.len() as u32).collect(), vec![0; vertices.len()]);
    order.par_sort_by_key(place);
    for same in order.chunk_by(|a, b| place(a) == place(b)) {
        same.iter().for_each(|&index| first[index as usize] = same[0]);
    }
    faces.iter().map(|face| face.map(|index| first[index as usize])).collect()
}

/// The same triangles, with one vertex for all that are within `tolerance` of an earlier one.
pub fn fused(vertices: &[DVec3], faces: &[[u32; 3]], tolerance: f64) -> (Vec<DVec3>, Vec<[u32; 3]>) {
    // Cells are much wider than the tolerance, so that a point seldom has to look into a second one.
    let cell = |point: DVec3| (point / (64.0 * tolerance.max(1e-12))).round().as_i64vec3();
    let (mut kept, mut cells) = (Vec::<DVec3>::new(), HashMap::<I64Vec3, Vec<u32>>::new());
    let mut number = |point: DVec3| {
        let (low, high) = (cell(point - tolerance), cell(point + tolerance));
        let columns = (low.x..=high.x).flat_map(|x| (low.y..=high.y).map(move |y| (x, y)));
        let around = columns.flat_map(|(x, y)| (low.z..=high.z).map(move |z| I64Vec3::new(x, y, z)));
        let near = around.filter_map(|cell| cells.get(&cell)).flatten().copied();
        near.filter(|&other| kept[other as usize].distance(point) <= tolerance).min().unwrap_or_else(|| {
            cells.entry(cell(point)).or_default().push(kept.len() as u32);
            kept.push(point);
            kept.len() as u32 - 1
        })
    };
    let numbers: Vec<u32> = vertices.iter().map(|&point| number(point)).collect();
    (kept, faces.iter().map(|face| face.map(|old| numbers[old as usize])).collect())
}

/// What keeps some triangles from being the surface of a solid.
#[derive(Default)]
pub struct Faults {
    /// The area of its gaps, unless they are mere cracks.
    pub gaps: Option<f64>,
    /// Whether neighbours are wound against each other.
    pub miswound: bool,
    /// A face of each shell that looks inwards, and so is a cavity or is inside out.
    pub inward: Vec<usize>,
}

impl Faults {
    /// Only a mesh that is `oriented`, counter-clockwise, is judged by its winding.
    pub fn of(vertices: &[DVec3], faces: &[[u32; 3]], oriented: bool) -> Self {
        if cancels(faces, oriented) {
            return Self {
                inward: if oriented { inward_faces(vertices, faces) } else { Vec::new() },
                ..Self::default()
            };
        }
        let faults = Self::by_edges(vertices, &welded(vertices, faces), oriented);
        if faults.gaps.is_none() {
            return faults;
        }
        // Joining what is only near is slower, and seldom needed.
        let (vertices, faces) = fused(vertices, faces, TOLERANCE);
        Self::by_edges(&vertices, &faces, oriented)
    }

    fn by_edges(vertices: &[DVec3], faces: &[[u32; 3]], oriented: bool) -> Self {
        let (mut rim, mut miswound) = (Vec::new(), false);
        for uses in edges(&edge_uses(faces)) {
            let ([low, high, _], downwards) = (uses[0], uses.iter().filter(|it| it[2] % 2 == 1).count());
            match uses.len() % 2 {
                0 => miswound |= oriented && 2 * downwards != uses.len(),
                _ => rim.push(if 2 * downwards > uses.len() { [high, low] } else { [low, high] }),
            }
        }
        let area = Lump::of_triangles(faces.iter().map(|face| face.map(|index| vertices[index as usize]))).area;
        let mut gaps = Some(spanned(vertices, &rim)).filter(|&gaps| gaps > CRACKS * area);
        // A seam spans an area only if its two sides run the same way.
        miswound |= gaps.take_if(|_| is_seam(vertices, &rim)).is_some() && oriented;
        let inward = if oriented && gaps.is_none() && !miswound { inward_faces(vertices, faces) } else { Vec::new() };
        Self { gaps, miswound, inward }
    }
}

/// Whether hashes of the edges cancel, as they do if each is used as often each way, or if not `oriented`, an even number
/// of times. This spares a sound mesh the sorting of its edges.
fn cancels(faces: &[[u32; 3]], oriented: bool) -> bool {
    let total = faces.iter().copied().flat_map(sides).fold(0_u64, |total, [a, b]| {
        let product = u128::from(!(u64::from(a.min(b)) << 32 | u64::from(a.max(b)))) * 0x9e37_79b9_7f4a_7c15;
        let hash = (product as u64 ^ (product >> 64) as u64).wrapping_mul(u64::from(a != b));
        if oriented { total.wrapping_add(if a < b { hash } else { hash.wrapping_neg() }) } else { total ^ hash }
    });
    total == 0
}

/// The area that the edges which lack a face on one side span, taking each joined group of them as one flat hole.
fn spanned(vertices: &[DVec3], rim: &[[u32; 2]]) -> f64 {
    let (mut groups, mut areas) = (Sets::new(vertices.len()), BTreeMap::<u32, DVec3>::new());
    rim.iter().for_each(|&[from, to]| groups.join(from, to, false));
    for edge in rim {
        let apex = groups.find(edge[0]).0;
        let [from, to] = edge.map(|end| vertices[end as usize] - vertices[apex as usize]);
        *areas.entry(apex).or_default() += 0.5 * from.cross(to);
    }
    areas.values().map(|area| area.length()).sum()
}

/// Whether each end of the rim's edges has another edge along the same line, as where a long edge meets short ones.
fn is_seam(vertices: &[DVec3], rim: &[[u32; 2]]) -> bool {
    let mut ends: Vec<[u32; 2]> = rim.iter().flat_map(|&[from, to]| [[from, to], [to, from]]).collect();
    ends.sort_unstable();
    let way = |&[from, to]: &[u32; 2]| vertices[to as usize] - vertices[from as usize];
    let in_line = |a: DVec3, b: DVec3| a.cross(b).length() <= TOLERANCE * a.length().max(b.length());
    let has_mate =
        |end: &[u32; 2], all: &[[u32; 2]]| all.iter().take(64).any(|it| it != end && in_line(way(end), way(it)));
    ends.chunk_by(|a, b| a[0] == b[0]).all(|all| all.iter().all(|end| has_mate(end, all)))
}

/// The largest face of each shell whose volume is negative.
fn inward_faces(vertices: &[DVec3], faces: &[[u32; 3]]) -> Vec<usize> {
    let mut shells = Sets::new(vertices.len());
    for &[a, b, c] in faces {
        shells.join(a, b, false);
        shells.join(a, c, false);
    }
    // By least vertex: the volume, and the area and number of the largest face.
    let mut totals = BTreeMap::<u32, (f64, f64, usize)>::new();
    for (number, face) in faces.iter().enumerate() {
        let apex = shells.find(face[0]).0;
        let [a, b, c] = face.map(|index| vertices[index as usize] - vertices[apex as usize]);
        let (area, total) = ((b - a).cross(c - a), totals.entry(apex).or_default());
        total.0 += area.dot(a);
        if area.length_squared() > total.1 {
            (total.1, total.2) = (area.length_squared(), number);
        }
    }
    totals.into_values().filter(|total| total.0 < 0.0).map(|total| total.2).collect()
}
