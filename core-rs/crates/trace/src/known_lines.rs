//! Whether a point is in a shape, from a line along x. The boxes of a grid come in rows, so most share their line with
//! one that was asked about a moment before.

use billet_solid::{Ray, Segment, Shape};
use glam::DVec3;

/// There are 2 to this power places for lines. Each holds the last one that hashed to it.
const PLACE_BITS: u32 = 10;

#[derive(Clone, Default)]
struct Line {
    /// The shape's number, and the bits of y and z.
    key: Option<[u64; 3]>,
    segments: Vec<Segment>,
}

#[derive(Default)]
pub(crate) struct KnownLines(Vec<Line>);

impl KnownLines {
    /// The answer does not depend on what was asked before. `number` is the shape's in its scene.
    pub fn holds(&mut self, number: u32, shape: &dyn Shape, point: DVec3) -> bool {
        if self.0.is_empty() {
            self.0.resize(1 << PLACE_BITS, Line::default());
        }
        let key = [number.into(), point.y.to_bits(), point.z.to_bits()];
        let hash =
            key.iter().fold(0, |hash: u64, part| (hash.rotate_left(29) ^ part).wrapping_mul(0x9e37_79b9_7f4a_7c15));
        let line = &mut self.0[(hash >> (64 - PLACE_BITS)) as usize];
        if line.key.replace(key) != Some(key) {
            line.segments.clear();
            shape.intersect(&Ray { origin: point.with_x(0.0), direction: DVec3::X }, &mut line.segments);
        }
        line.segments.iter().any(|it| it.enter.distance <= point.x && it.exit.distance > point.x)
    }
}
