//! The side of a general cone, along one ray.

use glam::DVec3;

/// (x·b)² + (y·a)² − (a·b)², given as those three quadratics in t, each with its constant first. It is negative inside.
#[derive(Clone, Copy)]
pub(super) struct Section(pub [DVec3; 3]);

impl Section {
    /// The value and the slope, from the unexpanded form, which cancels less.
    #[inline(always)]
    pub fn at(self, t: f64) -> (f64, f64) {
        let square = |q: DVec3| {
            let value = q.x + t * (q.y + t * q.z);
            (value * value, 2.0 * value * (q.y + 2.0 * t * q.z))
        };
        let (first, second, third) = (square(self.0[0]), square(self.0[1]), square(self.0[2]));
        (first.0 + second.0 - third.0, first.1 + second.1 - third.1)
    }

    #[inline(always)]
    pub fn expanded(self) -> [f64; 5] {
        let [first, second, third] = self.0;
        let sum = |i: usize, j: usize| first[i] * first[j] + second[i] * second[j] - third[i] * third[j];
        [sum(0, 0), 2.0 * sum(0, 1), sum(1, 1) + 2.0 * sum(0, 2), 2.0 * sum(1, 2), sum(2, 2)]
    }
}
