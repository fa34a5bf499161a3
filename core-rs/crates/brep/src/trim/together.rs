//! The verdicts on many places that lie close together. One is worked out in full; the paths from there to the others
//! can cross only the few links that are among them.

use billet_base::lanes::{Aligned, LANES, LaneSet, Lanes, extremes, lanes_where, rounded};
use glam::DVec2;
use multiversion::multiversion;

use super::{Link, Trim};

/// With more links than this among the places, or more cells, each place is taken by itself.
const MOST_LINKS: usize = 24;
const MOST_CELLS: u32 = 36;

impl Trim {
    /// Those of `lanes` whose u and v belong to the face, and those that are in a band of doubt.
    pub fn verdicts(&self, at: &[Lanes; 2], lanes: LaneSet) -> [LaneSet; 2] {
        (lanes.0.count_ones() > 2).then(|| together(self, at, lanes)).flatten().unwrap_or_else(|| {
            lanes.fold([LaneSet(0); 2], |[inside, doubtful], lane| {
                let verdict = self.verdict(DVec2::new(at[0][lane], at[1][lane]));
                let bit = |holds: bool| LaneSet(u32::from(holds) << lane);
                [inside | bit(verdict.inside), doubtful | bit(verdict.doubt > 0.0)]
            })
        })
    }
}

#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn together(trim: &Trim, at: &[Lanes; 2], lanes: LaneSet) -> Option<[LaneSet; 2]> {
    let (leader, places, mut low, mut high) =
        (lanes.first()?, &mut Aligned([[0.0; LANES]; 2]).0, DVec2::ZERO, DVec2::ZERO);
    for axis in 0..2 {
        let (period, scale, first) = (trim.period[axis], trim.cells_per_unit[axis], at[axis][leader]);
        let turns = if period > 0.0 { 1.0 / period } else { 0.0 };
        let start = first - trim.low[axis] - ((first - trim.low[axis]) * turns).floor() * period;
        for lane in 0..LANES {
            let way = if lanes.has(lane) { at[axis][lane] - first } else { 0.0 };
            places[axis][lane] = (start + way - rounded(way * turns) * period) * scale;
        }
        [low[axis], high[axis]] = extremes(&places[axis], &places[axis]);
        if period > 0.0 && (low[axis] < 0.0 || high[axis] >= period * scale) {
            return None;
        }
    }
    let (middle, half, first, last) = (0.5 * (low + high), 0.5 * (high - low), trim.cell_of(low), trim.cell_of(high));
    if !middle.is_finite() || (last - first + 1).element_product() > MOST_CELLS {
        return None;
    }
    let (mut among, mut count) = ([0; MOST_LINKS], 0);
    for row in first.y..=last.y {
        for &number in trim.listed_in(row, first.x, last.x) {
            if trim.links[number as usize].is_near(middle, half) && !among[..count].contains(&number) {
                *among.get_mut(count)? = number;
                count += 1;
            }
        }
    }
    let verdict = trim.verdict_in_cells(middle);
    if count == 0 {
        return Some([if verdict.inside { lanes } else { LaneSet(0) }, LaneSet(0)]);
    }
    let [parted, near] = &mut Aligned([[0_u64; LANES]; 2]).0;
    for &number in &among[..count] {
        let link = trim.links[number as usize];
        mark(&link, middle, places, parted, near);
    }
    let (inside, doubtful) =
        (lanes_where(|lane| (parted[lane] != 0) != verdict.inside), lanes_where(|lane| near[lane] != 0));
    (verdict.doubt == 0.0).then_some([inside & lanes, doubtful & lanes])
}

/// Flips `parted` where the link lies between `middle` and a place, and sets `near` where a place is in its band. Apart
/// from its caller, its arrays stay in memory, and the loop vectorizes.
#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn mark(link: &Link, middle: DVec2, places: &[Lanes; 2], parted: &mut [u64; LANES], near: &mut [u64; LANES]) {
    for lane in 0..LANES {
        let place = DVec2::new(places[0][lane], places[1][lane]);
        parted[lane] ^= u64::from(link.parts(middle, place));
        near[lane] |= u64::from(link.is_near(place, DVec2::ZERO));
    }
}
