//! The total fill of rows, whichever regions it comes from.
//!
//! If the entries and the exits along a ray are each sorted on their own, the covered stretches are those from the
//! i-th entry, or the exit before it if that is later, to the i-th exit. So overlaps need no settling, and a sorting
//! network does all lanes at once.

use std::mem::take;

use billet_grid::Field;
use billet_solid::packet::{Aligned, LANES, Lanes, Window, any_lane, greater, lanes_where, ordered, pick};
use billet_solid::{Layer, TOLERANCE};
use multiversion::multiversion;

use super::row::{Edge, Span, units_along_row};
use crate::pass::{Pass, UNIT_BITS};
use crate::{Detail, Plan};

pub(crate) struct Coverage<'a> {
    plan: &'a Plan,
    /// Whether the field is `solid`, rather than `fill`.
    solid: bool,
    least_solid: u64,
    /// The fill of one unit.
    per_unit: f64,
    /// Words of `touched` in a row; a row has 64 times as many `edges`.
    words: usize,
    edges: Vec<i64>,
    /// One bit for each voxel that has an edge.
    touched: Vec<u64>,
    /// For each row, one bit for each group of words of `touched` that is not all zero.
    groups: Vec<u64>,
    /// A group is 2 to this power words.
    group_shift: u32,
    /// With one ray for each row, its stretches are already in order, and are kept in place of edges: where each starts
    /// and ends in each lane, in units.
    stretches: Option<Vec<Aligned<[[u64; LANES]; 2]>>>,
}

impl<'a> Coverage<'a> {
    pub fn new(pass: &Pass<'a>, rows: usize) -> Self {
        let plan = pass.plan;
        let words = (plan.layout.shape[0] + 1).div_ceil(64);
        let stretches = (pass.detail == Detail::Rays(1)).then(Vec::new);
        let all_words = if stretches.is_some() { 0 } else { rows * words };
        let (edges, touched) = (vec![0; all_words * 64], vec![0; all_words]);
        let group_shift = words.div_ceil(64).next_power_of_two().ilog2();
        Self {
            plan,
            solid: pass.fields == [Field::Solid],
            least_solid: pass.least_solid(),
            per_unit: 1.0 / pass.full() as f64,
            words,
            edges,
            touched,
            groups: vec![0; rows],
            group_shift,
            stretches,
        }
    }

    /// See [`super::row::Rows::add`].
    #[inline]
    pub fn add(&mut self, layers: &mut [Layer], rows: &[usize; LANES]) {
        add_layers(self, layers, rows);
    }

    /// Reports the spans of a row from left to right, and empties it.
    #[inline]
    pub fn drain(&mut self, row: usize, mut report: impl FnMut(Span)) {
        let (per_unit, least_solid) = (self.per_unit, self.least_solid);
        match self.solid {
            true => self.sweep(
                row,
                #[inline(always)]
                |start, length, covered| {
                    report(Span { start, length, covered, value: (covered >= least_solid).into() });
                },
            ),
            false => self.sweep(
                row,
                #[inline(always)]
                |start, length, covered| {
                    report(Span {
                        start,
                        length,
                        covered,
                        value: ((covered as i64 as f64 * per_unit) as f32).to_bits(),
                    });
                },
            ),
        }
    }

    /// Reports the start, the length and the units of each span of a row, and empties it.
    #[inline(always)]
    fn sweep(&mut self, row: usize, report: impl FnMut(usize, usize, u64)) {
        let mut sweep = Sweep { level: 0, next: 0, report };
        if let Some(stretches) = &self.stretches {
            let (mut here, mut sum) = (0, 0);
            for Aligned([from, to]) in stretches.iter().filter(|Aligned([from, to])| from[row] < to[row]) {
                for (units, sign) in [(from[row], 1), (to[row], -1)] {
                    let (voxel, edge) = Edge::entry(units);
                    if voxel != here && sum != 0 {
                        sweep.cross(here, take(&mut sum));
                    }
                    (here, sum) = (voxel, sum + sign * edge);
                }
            }
            return sweep.cross(here, sum);
        }
        let edges = &mut self.edges[row * self.words * 64..];
        let touched = &mut self.touched[row * self.words..][..self.words];
        for group in ones(take(&mut self.groups[row])) {
            let words = group << self.group_shift..self.words.min((group + 1) << self.group_shift);
            for (bits, word) in touched[words.clone()].iter_mut().zip(words) {
                for voxel in ones(take(bits)).map(|bit| word * 64 + bit) {
                    sweep.cross(voxel, take(&mut edges[voxel]));
                }
            }
        }
    }
}

/// Goes along a row from edge to edge.
struct Sweep<F> {
    /// The units in a voxel with no edge, and the first voxel that has not been reported.
    level: u64,
    next: usize,
    report: F,
}

impl<F: FnMut(usize, usize, u64)> Sweep<F> {
    #[inline(always)]
    fn cross(&mut self, voxel: usize, edge: i64) {
        (self.report)(self.next, voxel - self.next, self.level);
        (self.report)(voxel, 1, Edge(edge).cross(&mut self.level));
        self.next = voxel + 1;
    }
}

/// The places of the bits that are set, from the lowest.
#[inline(always)]
fn ones(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (bits != 0).then_some(bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(place)
    })
}

#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn add_layers(coverage: &mut Coverage, layers: &mut [Layer], rows: &[usize; LANES]) {
    // A lane with no segment gets an empty one at the far end, where it sorts last.
    for layer in layers.iter_mut() {
        for lane in 0..LANES {
            layer.exit[lane] = greater(layer.exit[lane], layer.enter[lane]);
        }
    }
    sort_ends(layers);
    let units = units_along_row(coverage.plan);
    // The stretch that is growing in each lane, and a bit for each group of words that the lane has touched.
    let (mut stretch, groups) = (Window { near: layers[0].enter, ..Window::IDLE }, &mut Aligned([0_u64; LANES]).0);
    let (row_length, shift) = (coverage.words * 64, UNIT_BITS + 6 + coverage.group_shift);
    coverage.stretches.iter_mut().for_each(Vec::clear);
    for (index, layer) in layers.iter().enumerate() {
        if !any_lane(|lane| layer.enter[lane] < f64::INFINITY) {
            break;
        }
        // A stretch ends here unless the next entry comes first, or within the tolerance.
        let (following, mut ends) = (&layers.get(index + 1).unwrap_or(&Layer::EMPTY).enter, Aligned([[0; LANES]; 2]));
        for lane in 0..LANES {
            let (enter, exit) = (layer.enter[lane], layer.exit[lane]);
            stretch.set(lane, pick(enter > stretch.far[lane] + TOLERANCE, enter, stretch.near[lane]), exit);
            let (from, to) = (units(stretch.near[lane]), pick(following[lane] > exit + TOLERANCE, units(exit), 0));
            (ends.0[0][lane], ends.0[1][lane]) = (from, to);
            groups[lane] |= pick((from as i64) < to as i64, 1 << (from >> shift) | 1 << (to >> shift), 0);
        }
        if let Some(stretches) = &mut coverage.stretches {
            stretches.push(ends);
            continue;
        }
        let (edges, touched, [from, to]) = (&mut coverage.edges[..], &mut coverage.touched[..], &ends.0);
        for lane in lanes_where(|lane| (from[lane] as i64) < to[lane] as i64) {
            for (units, sign) in [(from[lane], 1), (to[lane], -1)] {
                let (voxel, edge) = Edge::entry(units);
                let at = rows[lane] * row_length + voxel;
                edges[at] += sign * edge;
                touched[at / 64] |= 1 << (at % 64);
            }
        }
    }
    if coverage.stretches.is_none() {
        rows.iter().zip(groups).for_each(|(&row, groups)| coverage.groups[row] |= *groups);
    }
}

/// Batcher's merge exchange, on entries and exits separately.
#[inline(always)]
fn sort_ends(layers: &mut [Layer]) {
    let count = layers.len();
    let top = count.next_power_of_two() / 2;
    let mut p = top;
    while p > 0 {
        let (mut q, mut r, mut gap) = (top, 0, p);
        loop {
            // The indices whose bit p equals r come in blocks of p.
            for block in (r..count - gap).step_by(2 * p) {
                for index in block..(block + p).min(count - gap) {
                    let (head, tail) = layers.split_at_mut(index + gap);
                    exchange(&mut head[index].enter, &mut tail[0].enter);
                    exchange(&mut head[index].exit, &mut tail[0].exit);
                }
            }
            if q == p {
                break;
            }
            (gap, q, r) = (q - p, q / 2, p);
        }
        p /= 2;
    }
}

#[inline(always)]
fn exchange(low: &mut Lanes, high: &mut Lanes) {
    for lane in 0..LANES {
        (low[lane], high[lane]) = ordered(low[lane], high[lane]);
    }
}
