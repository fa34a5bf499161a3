//! Brings rays that run close together into the same packets, in whatever order the caller gave them.

use billet_solid::packet::LANES;
use billet_solid::{Bounds, Ray};
use glam::DVec3;

const BITS: usize = 10;

/// The bits of each number, set six apart.
const SPREAD: [u64; 1 << BITS] = {
    let (mut table, mut number) = ([0; 1 << BITS], 1);
    while number < table.len() {
        table[number] = table[number >> 1] << 6 | (number & 1) as u64;
        number += 1;
    }
    table
};

/// How many of `count` rays make a unit of work. The more there are to sort, the closer those of a packet run; the
/// number of threads must have no say, since it would change which rays share a packet.
pub(crate) fn unit_size(count: usize) -> usize {
    (count / 32).clamp(1024, 1 << 16).next_multiple_of(LANES)
}

/// The indices of rays along a Z curve through their places and directions, as they are near `bounds`.
pub(crate) fn of_rays(rays: &[Ray], bounds: Bounds) -> Vec<u32> {
    let (center, reach) = (bounds.center(), 0.25 * bounds.size().length());
    along_curve(rays.len(), |index| {
        let Ray { origin, direction } = rays[index];
        [origin + direction * direction.dot(center - origin), direction * reach]
    })
}

/// The indices of `count` pairs of vectors, along a Z curve through all six coordinates.
pub(crate) fn along_curve(count: usize, place: impl Fn(usize) -> [DVec3; 2]) -> Vec<u32> {
    let (mut low, mut high) = ([DVec3::INFINITY; 2], [DVec3::NEG_INFINITY; 2]);
    for [a, b] in (0..count).map(&place) {
        (low, high) = ([low[0].min(a), low[1].min(b)], [high[0].max(a), high[1].max(b)]);
    }
    let scale = SPREAD.len() as f64 / (high[0] - low[0]).max(high[1] - low[1]).max_element();
    let bits = |vector: DVec3| {
        let [x, y, z] = (vector * scale).to_array().map(|it| SPREAD[(it as u32 as usize).min(SPREAD.len() - 1)]);
        x | y << 1 | z << 2
    };
    let key = |[a, b]: [DVec3; 2]| bits(a - low[0]) | bits(b - low[1]) << 3;
    let mut keys: Vec<(u64, u32)> = (0..count).map(|index| (key(place(index)), index as u32)).collect();
    keys.sort_unstable_by_key(|&(key, _)| key);
    keys.into_iter().map(|(_, index)| index).collect()
}
