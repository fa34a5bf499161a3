//! Closed shells, and telling cavities from shells that are inside out.

use billet_solid::Bounds;
use billet_solid::bvh::Bvh;
use glam::DVec3;

use super::topology::{grouped, is_closed, joined_vertices};
use super::winding::{Winding, generalized, spots};
use crate::{Face, Mesh, area_vector};

/// A shell whose mean thickness is less than this share of its size has only what rounding gave it.
const FLAT: f64 = 5e-7;
/// How far past its host's box a cavity may reach, as a share of its own size.
const STRAY: f64 = 1e-2;
/// A shell is inside another if the other holds so many of so many points just under its surface.
const PROBES: [usize; 2] = [10, 12];

/// How many solid angles may be spent on [`note_hollows`].
const MOST_ANGLES: usize = 4_000_000;

/// Faces that are closed.
pub struct Shell {
    pub faces: Vec<Face>,
    pub volume: f64,
    area: f64,
    bounds: Bounds,
    /// Whether the faces look inwards.
    pub inward: bool,
    /// Whether the file wound it the other way from how it is wound here.
    pub was_turned: bool,
    /// Whether the file had both of its sides, so that its winding says nothing.
    pub two_sided: bool,
    /// Whether it went through repair, which may have turned some of it.
    pub repaired: bool,
    /// Whether it is a cavity in what went through repair, if that is known.
    hollow: Option<bool>,
}

impl Shell {
    pub fn new(mesh: &Mesh, faces: Vec<Face>) -> Self {
        let apex = mesh.corners(faces[0])[0];
        let (mut volume, mut area, mut bounds) = (0.0, 0.0, Bounds::EMPTY);
        for &face in &faces {
            let [a, b, c] = mesh.corners(face);
            let normal = area_vector([a, b, c]);
            volume += normal.dot(a - apex) / 6.0;
            area += normal.length() / 2.0;
            bounds = bounds.union(Bounds { min: a.min(b).min(c), max: a.max(b).max(c) });
        }
        let (was_turned, two_sided, repaired) = (false, false, false);
        let (volume, inward) = (volume.abs(), volume < 0.0);
        Self { faces, volume, area, bounds, inward, was_turned, two_sided, repaired, hollow: None }
    }

    pub fn is_flat(&self) -> bool {
        self.volume <= FLAT * self.area * self.bounds.size().length()
    }

    /// Points a little way inside, or outside if `side` is −1, which are clear of any surface that the shell touches.
    fn probes(&self, mesh: &Mesh, side: f64) -> Vec<DVec3> {
        let depth = 0.1 * self.volume / self.area * if self.inward { side } else { -side };
        spots(mesh, &self.faces, PROBES[1]).into_iter().map(|(point, normal)| point + normal * depth).collect()
    }
}

/// The shells of a closed mesh, taking faces that share a vertex for one.
pub fn joined_at_vertices(mesh: &Mesh) -> Vec<Shell> {
    let (labels, count) = joined_vertices(mesh);
    let groups = grouped(count, mesh.faces.iter().map(|&face| (labels[face[0] as usize], face)));
    groups.into_iter().filter(|faces| !faces.is_empty()).map(|faces| Shell::new(mesh, faces)).collect()
}

/// Notes which shells the faces that were `stored` had hollow, as repair joins bodies that are wound both ways into one
/// shell, whose winding then says nothing.
pub fn note_hollows(mesh: &Mesh, stored: &[Face], shells: &mut [Shell]) {
    let closed = is_closed(stored);
    let affordable = MOST_ANGLES / (6 * stored.len()).max(1);
    let largest = shells.iter().fold(0.0, |most, shell| shell.volume.max(most));
    for shell in shells.iter_mut().filter(|shell| shell.volume < largest).take(affordable) {
        let own = if shell.repaired {
            0.0
        } else if shell.inward {
            -1.0
        } else {
            1.0
        };
        let probes = shell.probes(mesh, -1.0).into_iter().zip(shell.probes(mesh, 1.0)).step_by(PROBES[1] / 3);
        let numbers = probes.map(|(outside, inside)| [outside, inside].map(|point| generalized(mesh, stored, point)));
        let numbers: Vec<[f64; 2]> = numbers.collect();
        let around = numbers.iter().map(|[outside, _]| outside).sum::<f64>() / 3.0;
        // With stray faces, the step across one face says nothing, and only the sign around the shell is of use.
        shell.hollow = match numbers.iter().find(|[outside, _]| closed && outside.abs() > 0.5) {
            Some([outside, inside]) => Some((outside - inside - own) * outside.signum() > 0.5),
            None => (around.abs() > 0.75).then_some(shell.inward != (around < 0.0)),
        };
    }
}

/// What becomes of a shell.
#[derive(Clone, Copy)]
pub struct Fate {
    /// The shell of which it is a cavity.
    pub host: Option<usize>,
    /// Whether the file wound it the wrong way.
    pub wrong_way: bool,
}

/// A shell is a cavity of the smallest around it if that is a solid and is wound the other way. The shells must come
/// largest first.
pub fn nest(shells: &[(&Mesh, &Shell)]) -> Vec<Fate> {
    let inward = |shell: &Shell| shell.inward != shell.was_turned;
    let alike = shells.iter().all(|(_, shell)| inward(shell) == inward(shells[0].1) && !shell.repaired);
    let bvh = Bvh::new(shells.iter().filter(|_| !alike).map(|(_, shell)| shell.bounds), 1);
    let windings: Vec<Winding> = shells.iter().map(|(mesh, shell)| Winding::new(mesh, &shell.faces)).collect();
    let mut fates: Vec<Fate> = Vec::new();
    for (index, &(mesh, shell)) in shells.iter().enumerate() {
        let slack = STRAY * shell.bounds.size().length();
        let holds = |bounds: &Bounds| bounds.padded(slack).union(shell.bounds) == bounds.padded(slack);
        let is_larger = |&other: &usize| other < index && shells[other].1.volume > shell.volume * (1.0 + 1e-6);
        let mut larger: Vec<usize> =
            bvh.leaves(holds).flatten().map(|leaf| bvh.order[leaf] as usize).filter(is_larger).collect();
        larger.sort_unstable();
        let probes = if larger.is_empty() || shell.is_flat() { Vec::new() } else { shell.probes(mesh, 1.0) };
        let encloses = |&other: &usize| probes.iter().filter(|&&it| windings[other].at(it) != 0).count() >= PROBES[0];
        let host = larger.into_iter().rfind(encloses).filter(|&around| {
            let outer = shells[around].1;
            let opposed = inward(shell) != (inward(outer) && !outer.two_sided);
            let opposed = shell.hollow.filter(|_| outer.repaired).unwrap_or(opposed);
            fates[around].host.is_none() && if shell.two_sided { outer.two_sided } else { opposed }
        });
        fates.push(Fate { host, wrong_way: inward(shell) != host.is_some() });
    }
    fates
}

/// An outer shell with its cavities, facing outwards.
pub struct Nested {
    pub faces: Vec<Face>,
    /// Whether its outer shell was turned.
    pub was_turned: bool,
    /// How many of its shells the file had inside out.
    pub inside_out: usize,
}

/// Puts each cavity with the shell around it, and turns inside-out shells over. The largest comes first.
pub fn assemble(mesh: &Mesh, mut shells: Vec<Shell>) -> Vec<Nested> {
    shells.sort_by(|a, b| b.volume.total_cmp(&a.volume));
    let fates = nest(&shells.iter().map(|shell| (mesh, shell)).collect::<Vec<_>>());
    let (mut solids, mut places) = (Vec::<Nested>::new(), Vec::new());
    for (mut shell, Fate { host, wrong_way }) in shells.into_iter().zip(fates) {
        let was_turned = wrong_way && !shell.two_sided && !shell.is_flat();
        if wrong_way {
            shell.faces.iter_mut().for_each(|face| face.swap(1, 2));
        }
        places.push(solids.len());
        match host.map(|host| &mut solids[places[host]]) {
            Some(solid) => {
                solid.faces.extend(shell.faces);
                solid.inside_out += usize::from(was_turned);
            }
            None => solids.push(Nested { faces: shell.faces, was_turned, inside_out: was_turned.into() }),
        }
    }
    solids
}
