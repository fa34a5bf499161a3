//! What the rays of a square of pixels can meet. The scene's tree is searched once for the square, and each of its
//! packets then tries only the parts that cover it in the picture, nearest first.

use billet_trace::{Part, Scene};
use glam::DVec2;

use crate::camera::{Lens, Outline};

/// With more parts than this, trying each in turn costs more than searching their unions.
const MOST_PARTS: usize = 48;
/// How far from its pixel a ray may pass.
const JITTER: f64 = 0.51;

/// One thread's list, which keeps its memory.
#[derive(Default)]
pub(crate) struct Tile {
    /// Farthest first.
    parts: Vec<(Part, Outline)>,
}

impl Tile {
    /// Lists what the pixels from `low` to `high` may show.
    pub fn gather(&mut self, scene: &Scene, lens: &Lens, low: DVec2, high: DVec2) {
        let seen = |bounds: &_| Some(lens.outline(bounds)).filter(|it| it.covers(low - JITTER, high + JITTER));
        scene.parts_where(seen, MOST_PARTS, &mut self.parts);
        self.parts.sort_by(|a, b| b.1.depth.total_cmp(&a.1.depth));
    }

    pub fn is_empty(&self) -> bool {
        self.parts.is_empty()
    }

    /// Those of the parts that the pixels from `low` to `high` may show.
    #[inline(always)]
    pub fn within(&self, low: DVec2, high: DVec2) -> impl Iterator<Item = Part> {
        self.parts.iter().filter(move |(_, outline)| outline.covers(low - JITTER, high + JITTER)).map(|part| part.0)
    }
}
