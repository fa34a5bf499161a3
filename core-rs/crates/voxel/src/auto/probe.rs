//! Finds a part with few rays, however thin it is. Its box is halved, and the halves that it misses are dropped, until
//! enough of the rays through the rest hit it.

use billet_solid::Bounds;
use billet_solid::packet::{LANES, lanes_where};
use billet_trace::{Contents, Expression, Pruner};
use glam::DVec3;

use super::lattice::{Lattice, scatter};
use super::voxel::cut_at;

const ENOUGH_HITS: usize = 12;
/// The search ends when it has this many boxes, or has halved them this often.
const MOST_BOXES: usize = 192;
const MOST_HALVINGS: usize = 60;

/// A stretch of a ray within the part.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Chord {
    pub middle: DVec3,
    /// The area that the ray stands for, and that times the stretch's length.
    pub area: f64,
    pub volume: f64,
}

#[derive(Default)]
pub(crate) struct Probe {
    /// What the last search found. Their volumes add up to about the part's, and their areas to about its outline's.
    pub chords: Vec<Chord>,
    /// The area that all the rays of that search stand for.
    pub searched: f64,
    lattice: Lattice,
    boxes: Vec<(Option<Expression>, Bounds)>,
}

impl Probe {
    /// Searches `contents`, which were pruned for `bounds`.
    pub fn search(&mut self, pruner: &mut Pruner<'_>, contents: Contents, bounds: Bounds) {
        self.boxes.clear();
        self.keep(contents, bounds);
        for halvings in 0..MOST_HALVINGS {
            let last = self.boxes.len() >= MOST_BOXES || self.boxes.is_empty();
            if halvings % 3 == 0 || last {
                self.shoot(pruner);
                if last || self.chords.len() >= ENOUGH_HITS {
                    return;
                }
            }
            for (expression, bounds) in std::mem::take(&mut self.boxes) {
                let axis = bounds.size().max_position();
                for half in cut_at(bounds, axis, bounds.center()[axis]) {
                    self.keep(expression.map_or(Contents::Full(0), |it| pruner.prune(it, half, false)), half);
                }
            }
        }
    }

    fn keep(&mut self, contents: Contents, bounds: Bounds) {
        match contents {
            Contents::Empty => {}
            Contents::Full(_) => self.boxes.push((None, bounds)),
            Contents::Mixed(expression) => self.boxes.push((Some(expression), bounds)),
        }
    }

    fn shoot(&mut self, pruner: &mut Pruner<'_>) {
        self.chords.clear();
        self.searched = 0.0;
        for &(expression, bounds) in &self.boxes {
            for axis in 0..3 {
                let size = bounds.size();
                let area = size[(axis + 1) % 3] * size[(axis + 2) % 3] / (3 * LANES) as f64;
                self.searched += area * LANES as f64;
                let shift = scatter((bounds.min + axis as f64 * size).into());
                self.lattice.shoot(bounds, (axis, 1), shift, |packet, window| {
                    let mut found = |lane: usize, enter: f64, exit: f64| {
                        let (enter, exit) = (enter.max(0.0), exit.min(size[axis]));
                        let (middle, volume) = (packet.ray(lane).at(0.5 * (enter + exit)), area * (exit - enter));
                        self.chords.extend((volume > 0.0).then_some(Chord { middle, area, volume }));
                    };
                    let Some(expression) = expression else {
                        return (0..LANES).for_each(|lane| found(lane, 0.0, size[axis]));
                    };
                    for layer in pruner.trace(expression, packet, window).iter() {
                        lanes_where(|lane| layer.holds(lane))
                            .for_each(|lane| found(lane, layer.enter[lane], layer.exit[lane]));
                    }
                });
            }
        }
    }
}
