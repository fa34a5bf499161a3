//! Splitting a closed mesh into its connected shells, and telling cavities from shells that are inside out.

use billet_solid::Bounds;
use billet_solid::bvh::Bvh;
use glam::DVec3;

use crate::{Mesh, area_vector};

/// Faces that are joined to each other.
pub struct Shell {
    pub faces: Vec<[u32; 3]>,
    /// Negative if the faces look inwards.
    volume: f64,
    bounds: Bounds,
}

impl Shell {
    fn new(mesh: &Mesh, faces: Vec<[u32; 3]>) -> Self {
        let apex = mesh.corners(faces[0])[0];
        let cone = |&face: &[u32; 3]| area_vector(mesh.corners(face)).dot(mesh.corners(face)[0] - apex) / 6.0;
        let bounds = Bounds::of_points(faces.iter().flat_map(|face| mesh.corners(*face)));
        Self { volume: faces.iter().map(cone).sum(), bounds, faces }
    }

    pub fn is_flat(&self) -> bool {
        self.volume.abs() <= 1e-12 * self.bounds.size().length().powi(3)
    }

    /// Whether the shell winds around `point`, by the sum of the solid angles of its faces.
    fn encloses(&self, mesh: &Mesh, point: DVec3) -> bool {
        let half_angle = |&face: &[u32; 3]| {
            let [a, b, c] = mesh.corners(face).map(|corner| (corner - point).normalize_or_zero());
            a.dot(b.cross(c)).atan2(1.0 + a.dot(b) + b.dot(c) + c.dot(a))
        };
        self.faces.iter().map(half_angle).sum::<f64>().abs() > std::f64::consts::PI
    }
}

/// The shells, largest first.
pub fn shells(mesh: &Mesh) -> Vec<Shell> {
    let mut parents: Vec<u32> = (0..mesh.vertices.len() as u32).collect();
    let root = |parents: &mut [u32], mut vertex: u32| {
        while parents[vertex as usize] != vertex {
            parents[vertex as usize] = parents[parents[vertex as usize] as usize];
            vertex = parents[vertex as usize];
        }
        vertex
    };
    for face in &mesh.faces {
        let roots = face.map(|vertex| root(&mut parents, vertex));
        roots.iter().for_each(|&root| parents[root as usize] = roots[0].min(roots[1]).min(roots[2]));
    }
    let mut groups = std::collections::BTreeMap::<u32, Vec<[u32; 3]>>::new();
    mesh.faces.iter().for_each(|&face| groups.entry(root(&mut parents, face[0])).or_default().push(face));
    let mut shells: Vec<Shell> = groups.into_values().map(|faces| Shell::new(mesh, faces)).collect();
    shells.sort_by(|a, b| b.volume.abs().total_cmp(&a.volume.abs()));
    shells
}

/// Puts each cavity with the smallest shell around it, and turns inside-out shells over, with all that they hold.
/// Returns the faces of each solid, and how many shells were turned.
pub fn assemble(mesh: &Mesh, shells: &[Shell]) -> (Vec<Vec<[u32; 3]>>, usize) {
    let bvh = Bvh::new(shells.iter().map(|shell| shell.bounds), 1);
    let any_inwards = shells.iter().any(|shell| shell.volume < 0.0);
    let (mut solids, mut turned) = (Vec::<Vec<[u32; 3]>>::new(), 0);
    // For each shell so far: whether it was turned, and which solid it is the outside of, if any.
    let mut fates: Vec<(bool, Option<usize>)> = Vec::new();
    for (index, shell) in shells.iter().enumerate() {
        let parent = any_inwards.then(|| {
            let point = mesh.corners(shell.faces[0]).into_iter().sum::<DVec3>() / 3.0;
            let holds = |bounds: &Bounds| bounds.union(shell.bounds) == *bounds;
            let mut larger: Vec<usize> = bvh
                .leaves(holds)
                .flatten()
                .map(|leaf| bvh.order[leaf] as usize)
                .filter(|&other| other < index)
                .collect();
            larger.sort_unstable();
            larger.into_iter().rfind(|&other| shells[other].encloses(mesh, point))
        });
        let (parent_turned, around) = parent.flatten().map_or((false, None), |parent| fates[parent]);
        let cavity_of = around.filter(|_| (shell.volume < 0.0) != parent_turned);
        let turn = (shell.volume < 0.0) != cavity_of.is_some();
        let faces = shell.faces.iter().map(|&[a, b, c]| if turn { [a, c, b] } else { [a, b, c] });
        fates.push((turn, cavity_of.is_none().then_some(solids.len())));
        turned += usize::from(turn);
        match cavity_of {
            Some(solid) => solids[solid].extend(faces),
            None => solids.push(faces.collect()),
        }
    }
    (solids, turned)
}
