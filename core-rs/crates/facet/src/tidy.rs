//! Checking a closed mesh, and ridding it of slivers.

use billet_mesh::Mesh;
use foldhash::HashMap;
use glam::DVec3;

pub fn sides([a, b, c]: [u32; 3]) -> [[u32; 2]; 3] {
    [[a, b], [b, c], [c, a]]
}

fn sorted_sides(mesh: &Mesh, key: impl Fn(u32, u32) -> (u32, u32)) -> Vec<u64> {
    let sides = mesh.faces.iter().flat_map(|&[a, b, c]| [key(a, b), key(b, c), key(c, a)]);
    let mut sides: Vec<u64> = sides.map(|(from, to)| u64::from(from) << 32 | u64::from(to)).collect();
    sides.sort_unstable();
    sides
}

/// Whether every edge is used once in each direction.
pub fn is_closed(mesh: &Mesh) -> bool {
    let sides = sorted_sides(mesh, |a, b| (a, b));
    sides.windows(2).all(|pair| pair[0] != pair[1]) && sides == sorted_sides(mesh, |a, b| (b, a))
}

/// Whether every edge is used as often in one direction as in the other.
pub fn is_balanced(mesh: &Mesh) -> bool {
    sorted_sides(mesh, |a, b| (a, b)) == sorted_sides(mesh, |a, b| (b, a))
}

/// Whether every edge is used an even number of times.
pub fn is_paired(mesh: &Mesh) -> bool {
    sorted_sides(mesh, |a, b| (a.min(b), a.max(b))).chunks(2).all(|pair| pair.len() == 2 && pair[0] == pair[1])
}

/// One vertex for each position, and each face's vertices. Faces stay in order, and may repeat a vertex.
pub fn shared(mesh: &Mesh) -> Mesh {
    let (mut numbers, mut vertices) = (HashMap::default(), Vec::new());
    let mut number = |point: DVec3| {
        *numbers.entry((point + 0.0).to_array().map(f64::to_bits)).or_insert_with(|| {
            vertices.push(point);
            vertices.len() as u32 - 1
        })
    };
    let faces = mesh.faces.iter().map(|&face| mesh.corners(face).map(&mut number)).collect();
    Mesh { vertices, faces }
}

/// As [`shared`], without the faces that repeat a vertex.
pub fn welded(mesh: &Mesh) -> Mesh {
    let mut mesh = shared(mesh);
    mesh.faces.retain(is_triangle);
    mesh
}

fn is_triangle(&[a, b, c]: &[u32; 3]) -> bool {
    a != b && b != c && c != a
}

/// Sets that can be joined.
pub struct Sets(Vec<u32>);

impl Sets {
    pub fn new(count: usize) -> Self {
        Self((0..count as u32).collect())
    }

    pub fn find(&mut self, mut item: u32) -> u32 {
        while self.0[item as usize] != item {
            self.0[item as usize] = self.0[self.0[item as usize] as usize];
            item = self.0[item as usize];
        }
        item
    }

    pub fn join(&mut self, a: u32, b: u32) {
        let (a, b) = (self.find(a), self.find(b));
        self.0[a.max(b) as usize] = a.min(b);
    }
}

/// A closed mesh without its edges shorter than `gap`, its triangles with no width, and its shells thinner than `gap`,
/// as far as it can lose them and stay closed.
pub fn tidy(mut mesh: Mesh, gap: f64) -> Mesh {
    if mesh.faces.iter().any(|&face| flaw(&mesh, face, gap).is_some()) {
        let mut around = vec![Vec::new(); mesh.vertices.len()];
        for (index, face) in mesh.faces.iter().enumerate() {
            face.iter().for_each(|&corner| around[corner as usize].push(index));
        }
        let mut editor = Editor { mesh: &mut mesh, around };
        for _ in 0..8 {
            if (0..editor.mesh.faces.len()).filter(|&face| editor.mend(face, gap)).count() == 0 {
                break;
            }
        }
        mesh.faces.retain(is_triangle);
    }
    let mut shells = Sets::new(mesh.vertices.len());
    mesh.faces.iter().for_each(|&[a, b, c]| [b, c].into_iter().for_each(|other| shells.join(a, other)));
    let mut measures = vec![(0.0, 0.0); mesh.vertices.len()];
    for &face in &mesh.faces {
        let shell = shells.find(face[0]) as usize;
        let [a, b, c] = mesh.corners(face).map(|corner| corner - mesh.vertices[shell]);
        measures[shell].0 += a.dot(b.cross(c)) / 6.0;
        measures[shell].1 += (b - a).cross(c - a).length() / 2.0;
    }
    mesh.faces.retain(
        |face| matches!(measures[shells.find(face[0]) as usize], (volume, area) if 2.0 * volume.abs() > gap * area),
    );
    let (mut numbers, mut vertices) = (vec![u32::MAX; mesh.vertices.len()], Vec::new());
    for corner in mesh.faces.iter_mut().flatten() {
        if numbers[*corner as usize] == u32::MAX {
            numbers[*corner as usize] = vertices.len() as u32;
            vertices.push(mesh.vertices[*corner as usize]);
        }
        *corner = numbers[*corner as usize];
    }
    Mesh { vertices, ..mesh }
}

/// What is wrong with a triangle, whose corners are given from the start of the edge at fault.
enum Flaw {
    Short([u32; 3]),
    Flat([u32; 3]),
}

fn flaw(mesh: &Mesh, face @ [a, b, c]: [u32; 3], gap: f64) -> Option<Flaw> {
    let ([p, q, r], turns) = (mesh.corners(face), [[a, b, c], [b, c, a], [c, a, b]]);
    let squares = DVec3::new(p.distance_squared(q), q.distance_squared(r), r.distance_squared(p));
    if squares.min_element() < gap * gap {
        return Some(Flaw::Short(turns[squares.min_position()]));
    }
    let is_flat = (q - p).cross(r - p).length_squared() < 0.01 * gap * gap * squares.max_element();
    is_flat.then(|| Flaw::Flat(turns[squares.max_position()]))
}

struct Editor<'a> {
    mesh: &'a mut Mesh,
    /// The faces at each vertex.
    around: Vec<Vec<usize>>,
}

impl Editor<'_> {
    /// Whether it changed the face.
    fn mend(&mut self, face: usize, gap: f64) -> bool {
        match Some(self.mesh.faces[face]).filter(is_triangle).and_then(|corners| flaw(self.mesh, corners, gap)) {
            Some(Flaw::Short([a, b, _])) if self.strain(a, b) <= self.strain(b, a) => self.collapse(a, b),
            Some(Flaw::Short([a, b, _])) => self.collapse(b, a),
            Some(Flaw::Flat(corners)) => self.flip(face, corners, gap),
            None => false,
        }
    }

    fn neighbours(&self, vertex: u32) -> Vec<u32> {
        let corners = self.around[vertex as usize].iter().flat_map(|&face| self.mesh.faces[face]);
        let mut others: Vec<u32> = corners.filter(|&other| other != vertex).collect();
        others.sort_unstable();
        others.dedup();
        others
    }

    /// The volume, six times over, that moving `gone` onto `kept` would sweep.
    fn strain(&self, kept: u32, gone: u32) -> f64 {
        let step = self.mesh.vertices[kept as usize] - self.mesh.vertices[gone as usize];
        let corners = self.around[gone as usize].iter().map(|&face| self.mesh.corners(self.mesh.faces[face]));
        corners.map(|[a, b, c]| (b - a).cross(c - a).dot(step).abs()).sum()
    }

    /// Moves `gone` onto `kept`, unless that would pinch the surface.
    fn collapse(&mut self, kept: u32, gone: u32) -> bool {
        let others = self.neighbours(kept);
        if self.neighbours(gone).iter().filter(|it| others.binary_search(it).is_ok()).count() != 2 {
            return false;
        }
        for face in std::mem::take(&mut self.around[gone as usize]) {
            let corners = self.mesh.faces[face];
            self.mesh.faces[face] = corners.map(|corner| if corner == gone { kept } else { corner });
            match corners.contains(&kept) {
                true => corners.iter().for_each(|&corner| self.around[corner as usize].retain(|&it| it != face)),
                false => self.around[kept as usize].push(face),
            }
        }
        true
    }

    /// Splits the face across the edge from `a` to `b` at `c`, which lies on that edge.
    fn flip(&mut self, face: usize, [a, b, c]: [u32; 3], gap: f64) -> bool {
        let is_across = |&&other: &&usize| other != face && self.mesh.faces[other].contains(&b);
        let Some(&other) = self.around[a as usize].iter().find(is_across) else { return false };
        let Some(d) = self.mesh.faces[other].into_iter().find(|&it| it != a && it != b) else { return false };
        let [from, to, tip, far] = [a, b, c, d].map(|corner| self.mesh.vertices[corner as usize]);
        // Two flat faces would be flipped back and forth, unless their edge gets shorter.
        let helps = flaw(self.mesh, self.mesh.faces[other], gap).is_none() || tip.distance(far) < from.distance(to);
        if !helps || d == c || self.neighbours(c).contains(&d) {
            return false;
        }
        (self.mesh.faces[face], self.mesh.faces[other]) = ([a, d, c], [d, b, c]);
        self.around[a as usize].retain(|&it| it != other);
        self.around[b as usize].retain(|&it| it != face);
        self.around[c as usize].push(other);
        self.around[d as usize].push(face);
        true
    }
}
