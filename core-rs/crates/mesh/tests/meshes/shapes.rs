//! Solids of known volume as patches of polygons, and the measures of what is made of them.

use std::collections::HashMap;
use std::f64::consts::TAU;

use billet_mesh::{Body, Contents};
use billet_solid::shapes::{Mesh, MeshMode};
use billet_solid::{Bounds, Ray, Shape};
use glam::{DQuat, DVec3, dvec3};

pub type Polygon = Vec<DVec3>;
/// What a CAD program would call a face.
pub type Patch = Vec<Polygon>;

pub struct Random(pub u64);

impl Random {
    /// From 0 to 1, by SplitMix64.
    pub fn unit(&mut self) -> f64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        ((mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb) >> 11) as f64 / (1_u64 << 53) as f64
    }

    pub fn below(&mut self, count: usize) -> usize {
        (self.unit() * count as f64) as usize
    }

    /// From −1 to 1 on each axis.
    pub fn vector(&mut self) -> DVec3 {
        dvec3(self.unit(), self.unit(), self.unit()) * 2.0 - 1.0
    }

    pub fn turn(&mut self) -> DQuat {
        DQuat::from_scaled_axis(self.vector() * 3.0)
    }

    /// The file with a few bytes changed. A digit stays one, so that many such files still parse.
    pub fn damaged(&mut self, file: &[u8]) -> Vec<u8> {
        let mut file = file.to_vec();
        for _ in 0..=self.below(4) {
            let at = self.below(file.len());
            file[at] =
                if file[at].is_ascii_digit() { b'0' + self.below(8) as u8 } else { file[self.below(file.len())] };
        }
        file
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).for_each(|last| items.swap(last, self.below(last + 1)));
    }
}

/// An outline, counter-clockwise in the plane z = 0, swept up to `height`. The floor comes first.
pub fn prism(outline: &[[f64; 2]], height: f64) -> Vec<Patch> {
    let at = |index: usize, z: f64| dvec3(outline[index % outline.len()][0], outline[index % outline.len()][1], z);
    let corners = 0..outline.len();
    let walls = corners.clone().map(|i| vec![vec![at(i, 0.0), at(i + 1, 0.0), at(i + 1, height), at(i, height)]]);
    let ends = [corners.clone().rev().map(|i| at(i, 0.0)).collect(), corners.map(|i| at(i, height)).collect()];
    ends.into_iter().map(|end| vec![end]).chain(walls).collect()
}

pub fn block(low: DVec3, size: DVec3) -> Vec<Patch> {
    moved(&prism(&[[0.0, 0.0], [size.x, 0.0], [size.x, size.y], [0.0, size.y]], size.z), |point| point + low)
}

pub fn circle(radius: f64, sides: usize) -> Vec<[f64; 2]> {
    (0..sides).map(|side| TAU * side as f64 / sides as f64).map(|at| [radius * at.cos(), radius * at.sin()]).collect()
}

/// A ring of twisted quadrilaterals, in eight patches.
pub fn torus() -> Vec<Patch> {
    let at = |i: usize, j: usize| {
        let (u, v) = (TAU * (i % 16) as f64 / 16.0, TAU * (j % 8) as f64 / 8.0 + 0.01 * (i % 2) as f64);
        dvec3(u.cos(), u.sin(), 0.0) * (7.0 + 3.0 * v.cos()) + DVec3::Z * 3.0 * v.sin()
    };
    let quad = |i, j| vec![at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)];
    (0..8).map(|patch| (0..16).map(|n| quad(patch % 4 * 4 + n % 4, patch / 4 * 4 + n / 4)).collect()).collect()
}

pub fn moved(patches: &[Patch], mut to: impl FnMut(DVec3) -> DVec3) -> Vec<Patch> {
    let mut polygon = |polygon: &Polygon| polygon.iter().map(|&point| to(point)).collect();
    patches.iter().map(|patch| patch.iter().map(&mut polygon).collect()).collect()
}

pub fn reversed(patches: &[Patch]) -> Vec<Patch> {
    patches.iter().map(|patch| patch.iter().map(|it| it.iter().rev().copied().collect()).collect()).collect()
}

/// An OBJ file with a group for each list of polygons.
pub fn obj(groups: &[Vec<Polygon>]) -> String {
    let mut text = String::new();
    for (number, polygons) in groups.iter().enumerate() {
        text += &format!("g part{number}\n");
        for polygon in polygons {
            text.extend(polygon.iter().map(|point| format!("v {} {} {}\n", point.x, point.y, point.z)));
            text += &format!("f {}\n", (1..=polygon.len()).rev().map(|back| format!("-{back} ")).collect::<String>());
        }
    }
    text
}

/// Each patch, cut into triangles as the reader would.
pub fn triangulated(patches: &[Patch]) -> Vec<Patch> {
    let patch = |patch: &Patch| {
        let parts = billet_mesh::obj::read(obj(std::slice::from_ref(patch)).as_bytes()).unwrap().parts;
        parts.iter().flat_map(|part| part.mesh.faces.iter().map(|&face| part.mesh.corners(face).to_vec())).collect()
    };
    patches.iter().map(patch).collect()
}

pub fn volume(patches: &[Patch]) -> f64 {
    triangulated(patches).concat().iter().map(|it| it[0].dot(it[1].cross(it[2])) / 6.0).sum()
}

/// The volume that the faces enclose, with the warning. Every solid must be closed.
pub fn mended(contents: Contents) -> (f64, String, Vec<Body>) {
    let ((bodies, warnings), mut volume) = (billet_mesh::solidify(contents), 0.0);
    for solid in bodies.iter().flat_map(|body| &body.solids) {
        let mut edges = HashMap::<[u32; 2], i32>::new();
        for &[a, b, c] in &solid.faces {
            for [from, to] in [[a, b], [b, c], [c, a]] {
                *edges.entry([from.min(to), from.max(to)]).or_default() += if from < to { 1 } else { -1 };
            }
            let [a, b, c] = solid.corners([a, b, c]).map(|corner| corner - solid.vertices[0]);
            volume += a.dot(b.cross(c)) / 6.0;
        }
        assert!(edges.values().all(|&excess| excess == 0), "a solid is open");
    }
    assert!(warnings.len() <= 1 && !warnings.concat().contains('\n'));
    (volume, warnings.concat(), bodies)
}

/// How far each of some rays through `bounds` travels inside the union of the solids.
pub fn chords(bodies: &[Body], bounds: Bounds) -> Vec<f64> {
    let solids = bodies.iter().flat_map(|body| &body.solids);
    let shapes: Vec<Mesh> = solids.map(|it| Mesh::new(it.vertices.clone(), &it.faces, MeshMode::Oriented)).collect();
    let chord = |seed: u64| {
        let (mut random, mut segments) = (Random(seed), Vec::new());
        let origin = bounds.center() + random.vector() * bounds.size() / 4.0;
        let ray = Ray { origin, direction: random.vector().normalize() };
        shapes.iter().for_each(|shape| shape.intersect(&ray, &mut segments));
        segments.sort_by(|a, b| a.enter.distance.total_cmp(&b.enter.distance));
        let mut reached = f64::NEG_INFINITY;
        let fresh = |it: &billet_solid::Segment| {
            let start = reached.max(it.enter.distance);
            reached = start.max(it.exit.distance);
            reached - start
        };
        segments.iter().map(fresh).sum()
    };
    (0..24).map(chord).collect()
}
