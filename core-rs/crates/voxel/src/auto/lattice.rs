//! Rays along an axis through a box, spread evenly over its face.
//!
//! They form a rank-1 lattice, so no two have the same place along either side: a step that lies square to a side is
//! found to 1 part in N by N rays, where a square grid needs N². The lattice is shifted at random, which makes its mean
//! exact, and folded in half both ways, which makes it exact for a sloping face.

use billet_solid::packet::{LANES, Packet, Window};
use billet_solid::{Bounds, Ray};
use glam::DVec3;

/// The most packets in one lattice.
pub(crate) const MOST_PACKETS: usize = 16;
/// For 1, 2, 4, 8 and 16 packets: the step of the second coordinate, chosen for small terms in its continued fraction.
const STEPS: [usize; 5] = [7, 9, 19, 47, 75];

/// A packet along each axis.
pub(crate) struct Lattice([Packet; 3]);

impl Default for Lattice {
    fn default() -> Self {
        Self(DVec3::AXES.map(|direction| Packet::from_fn(|_| Ray { origin: DVec3::ZERO, direction })))
    }
}

/// Two numbers from 0 to 1 that depend on every bit of `values`, and on nothing else.
pub(crate) fn scatter(values: [f64; 3]) -> [f64; 2] {
    let mix = |state: u64, value: &f64| {
        let state = (state ^ value.to_bits()).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let state = (state ^ state >> 32).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        state ^ state >> 29
    };
    let bits = values.iter().fold(0x2545_f491_4f6c_dd1d, mix);
    [bits >> 32, bits & 0xffff_ffff].map(|half| (half as f64 + 0.5) / (1_u64 << 32) as f64)
}

impl Lattice {
    /// Calls `visit` with each of `packets`, a power of two, that start on the low face of `bounds`.
    #[inline(always)]
    pub fn shoot(
        &mut self,
        bounds: Bounds,
        (axis, packets): (usize, usize),
        shift: [f64; 2],
        mut visit: impl FnMut(&Packet, &Window),
    ) {
        let (packet, size, count) = (&mut self.0[axis], bounds.size(), (packets * LANES) as i32);
        let (window, spacing) = (Window::between(0.0, size[axis]), 1.0 / f64::from(count));
        packet.origin[axis] = [bounds.min[axis]; LANES];
        for first in (0..count).step_by(LANES) {
            for (side, step) in [1, STEPS[packets.ilog2() as usize] as i32].into_iter().enumerate() {
                let across = (axis + 1 + side) % 3;
                let (low, width, shift) = (bounds.min[across], size[across], shift[side]);
                for (lane, origin) in packet.origin[across].iter_mut().enumerate() {
                    let place = f64::from(((first + lane as i32) * step) & (count - 1)) * spacing + shift;
                    *origin = low + width * ((2.0 * place - 2.0).abs() - 1.0).abs();
                }
            }
            visit(packet, &window);
        }
    }
}
