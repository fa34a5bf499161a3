//! Tidies a packet's segments, all 16 rays together: joins those of each region, and finds those that two regions claim.

use billet_solid::packet::{LANES, LaneSet, greater, lanes_where, lesser};
use billet_solid::{Layer, TOLERANCE};
use multiversion::multiversion;

use crate::sums::NO_LENGTH;

/// With more separate stretches of one region than this, sorting each ray's beats comparing layers.
const MOST_STRETCHES: usize = 12;
const NONE: [f64; 2] = [f64::INFINITY, f64::NEG_INFINITY];

/// One thread's memory for the work.
#[derive(Default)]
pub(crate) struct Claims {
    /// After [`Claims::unite`], the layers that hold anything.
    pub live: Vec<usize>,
    by_owner: Vec<(u32, u32)>,
    stretches: Vec<[f64; 2]>,
    /// The first entry, the last exit and the index of each live layer.
    reaches: Vec<(f64, f64, usize)>,
}

impl Claims {
    /// Joins the segments of each owner wherever they touch or overlap. Their surfaces then mean nothing.
    pub fn unite(&mut self, layers: &mut [Layer]) {
        self.live.clear();
        self.by_owner.clear();
        self.by_owner.extend(layers.iter().zip(0..).map(|(layer, index)| (layer.owner, index)));
        self.by_owner.sort_unstable();
        for group in self.by_owner.chunk_by(|a, b| a.0 == b.0) {
            let (first, mut rest) = (self.live.len(), group.iter().map(|&(_, index)| index as usize));
            self.live.extend(rest.next());
            while let Some(index) = rest.next() {
                if absorb(layers, &self.live[first..], index) {
                    self.live.push(index);
                }
                if self.live.len() - first > MOST_STRETCHES {
                    self.live.extend(&mut rest);
                    let kept = unite_sorted(layers, &self.live[first..], &mut self.stretches);
                    self.live.truncate(first + kept);
                }
            }
        }
    }

    /// Drops the layers that are not live.
    pub fn keep_live(&mut self, layers: &mut Vec<Layer>) {
        self.live.sort_unstable();
        for (place, &index) in self.live.iter().enumerate().filter(|&(place, &index)| place != index) {
            layers[place] = layers[index];
        }
        layers.truncate(self.live.len());
    }

    /// Calls `visit` with each two live layers of different owners that overlap, and the lanes in which they do.
    #[inline(always)]
    pub fn each_dispute(&mut self, layers: &[Layer], mut visit: impl FnMut(usize, usize, LaneSet)) {
        self.reaches.clear();
        self.reaches.extend(self.live.iter().map(|&index| {
            let Layer { enter, exit, .. } = &layers[index];
            (fold_lanes(enter, lesser), fold_lanes(exit, greater), index)
        }));
        self.reaches.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        for (place, &(_, end, one)) in self.reaches.iter().enumerate() {
            for &(.., other) in self.reaches[place + 1..].iter().take_while(|later| later.0 < end) {
                let (a, b) = (&layers[one], &layers[other]);
                let lanes = lanes_where(|lane| {
                    lesser(a.exit[lane], b.exit[lane]) - greater(a.enter[lane], b.enter[lane]) > TOLERANCE
                });
                if lanes.0 != 0 {
                    visit(one, other, lanes);
                }
            }
        }
    }
}

/// Empties the segments that have no length, and counts them. Two such crossings of a curved sheet may be close enough
/// to be joined, which would make a sliver of volume.
#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
pub(crate) fn drop_sheets(layers: &mut [Layer]) -> u32 {
    let mut count = 0;
    for Layer { enter, exit, .. } in layers {
        for lane in lanes_where(|lane| (enter[lane] <= exit[lane]) & (exit[lane] - enter[lane] <= NO_LENGTH)) {
            [enter[lane], exit[lane]] = NONE;
            count += 1;
        }
    }
    count
}

/// Folds the lanes in halves, which vectorizes, and gives the same bits at any width.
#[inline(always)]
pub(crate) fn fold_lanes(lanes: &[f64; LANES], join: impl Fn(f64, f64) -> f64) -> f64 {
    let eight: [f64; 8] = std::array::from_fn(|lane| join(lanes[lane], lanes[lane + 8]));
    let four: [f64; 4] = std::array::from_fn(|lane| join(eight[lane], eight[lane + 4]));
    join(join(four[0], four[2]), join(four[1], four[3]))
}

/// Joins layer `index` to the `kept` ones, whose segments are apart and stay so. Says whether any of it is left over.
#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn absorb(layers: &mut [Layer], kept: &[usize], index: usize) -> bool {
    let (mut enter, mut exit) = (layers[index].enter, layers[index].exit);
    for &other in kept {
        let other = &mut layers[other];
        for lane in 0..LANES {
            let [from, to] = [other.enter[lane], other.exit[lane]];
            let touches = greater(enter[lane], from) - lesser(exit[lane], to) <= TOLERANCE;
            enter[lane] = if touches { lesser(enter[lane], from) } else { enter[lane] };
            exit[lane] = if touches { greater(exit[lane], to) } else { exit[lane] };
            other.enter[lane] = if touches { NONE[0] } else { from };
            other.exit[lane] = if touches { NONE[1] } else { to };
        }
    }
    for &other in kept {
        let other = &mut layers[other];
        for lane in 0..LANES {
            let [from, to] = [other.enter[lane], other.exit[lane]];
            let free = from > to;
            other.enter[lane] = if free { enter[lane] } else { from };
            other.exit[lane] = if free { exit[lane] } else { to };
            enter[lane] = if free { NONE[0] } else { enter[lane] };
            exit[lane] = if free { NONE[1] } else { exit[lane] };
        }
    }
    (layers[index].enter, layers[index].exit) = (enter, exit);
    !layers[index].is_empty()
}

/// Unites the layers of `group` a ray at a time, into the first few of them. Returns how many.
fn unite_sorted(layers: &mut [Layer], group: &[usize], stretches: &mut Vec<[f64; 2]>) -> usize {
    let mut most = 0;
    for lane in 0..LANES {
        stretches.clear();
        let held = group.iter().map(|&index| &layers[index]).filter(|layer| layer.holds(lane));
        stretches.extend(held.map(|layer| [layer.enter[lane], layer.exit[lane]]));
        stretches.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]));
        stretches.dedup_by(|next, last| {
            let touches = next[0] <= last[1] + TOLERANCE;
            last[1] = if touches { last[1].max(next[1]) } else { last[1] };
            touches
        });
        most = most.max(stretches.len());
        for (place, &index) in group.iter().enumerate() {
            let layer = &mut layers[index];
            [layer.enter[lane], layer.exit[lane]] = stretches.get(place).copied().unwrap_or(NONE);
        }
    }
    most
}
