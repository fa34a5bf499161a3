//! Sixteen rays at a time.

pub use billet_base::lanes::*;
use glam::DVec3;

use crate::{Bounds, Ray};

/// Stands for an infinite distance. Being finite, it survives subtraction.
pub const FAR: f64 = 1e300;

/// One vector for each ray, stored by component.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(64))]
pub struct Vectors([Lanes; 3]);

impl Vectors {
    /// All zero.
    pub const ZERO: Self = Self([[0.0; LANES]; 3]);

    /// The vector that `vector` gives for each lane.
    #[inline(always)]
    pub fn from_fn(vector: impl Fn(usize) -> DVec3) -> Self {
        let mut vectors = Self::ZERO;
        for lane in 0..LANES {
            vectors.set(lane, vector(lane));
        }
        vectors
    }

    /// One lane's vector.
    #[inline(always)]
    pub fn get(&self, lane: usize) -> DVec3 {
        DVec3::new(self.0[0][lane], self.0[1][lane], self.0[2][lane])
    }

    /// Replaces one lane's vector.
    #[inline(always)]
    pub fn set(&mut self, lane: usize, vector: DVec3) {
        (self.0[0][lane], self.0[1][lane], self.0[2][lane]) = (vector.x, vector.y, vector.z);
    }

    /// Adds to one lane's vector.
    #[inline(always)]
    pub fn add(&mut self, lane: usize, vector: DVec3) {
        self.set(lane, self.get(lane) + vector);
    }
}

/// A rectangle across x.
#[derive(Clone, Copy, Debug)]
pub struct Footprint {
    /// The least y and z.
    pub low: [f64; 2],
    /// The greatest y and z.
    pub high: [f64; 2],
}

impl Footprint {
    /// Whether a line along x through it can pass through `bounds`.
    #[inline(always)]
    pub fn meets(self, Bounds { min, max }: &Bounds) -> bool {
        (greater(min.y, self.low[0]) <= lesser(max.y, self.high[0]))
            & (greater(min.z, self.low[1]) <= lesser(max.z, self.high[1]))
    }

    /// Whether all of `other` is inside it.
    #[inline(always)]
    pub fn holds(self, other: Self) -> bool {
        (0..2).all(|axis| self.low[axis] <= other.low[axis] && other.high[axis] <= self.high[axis])
    }
}

/// Rays that are traced together. The closer they run, the less each costs.
#[derive(Clone, Debug)]
#[repr(C, align(64))]
pub struct Packet {
    /// x, y and z of the origins.
    pub origin: [Lanes; 3],
    /// x, y and z of the unit directions.
    pub direction: [Lanes; 3],
    reciprocal: [Lanes; 3],
    /// Around the rays, if the packet came from [`Packet::along_x`].
    pub footprint: Option<Footprint>,
    /// Whether all directions are the same.
    pub parallel: bool,
}

impl Packet {
    /// Any rays.
    #[inline(always)]
    pub fn from_fn(ray: impl Fn(usize) -> Ray) -> Self {
        let (mut origin, mut direction) = ([[0.0; LANES]; 3], [[0.0; LANES]; 3]);
        for lane in 0..LANES {
            let ray = ray(lane);
            for axis in 0..3 {
                origin[axis][lane] = ray.origin[axis];
                direction[axis][lane] = ray.direction[axis];
            }
        }
        let mut reciprocal = [[0.0; LANES]; 3];
        for (result, component) in reciprocal.as_flattened_mut().iter_mut().zip(direction.as_flattened()) {
            *result = greater(lesser(1.0 / component, FAR), -FAR);
        }
        let [x, y, z] = &direction;
        let parallel = !any_lane(|lane| (x[lane] != x[0]) | (y[lane] != y[0]) | (z[lane] != z[0]));
        Self { origin, direction, reciprocal, footprint: None, parallel }
    }

    /// Rays along +x from the plane x = 0, so that a distance is an x coordinate. The first lane must have the lowest
    /// y and z, and the last lane the highest. A box is tested against these with four comparisons.
    #[inline(always)]
    pub fn along_x(y: Lanes, z: Lanes) -> Self {
        Self {
            origin: [[0.0; LANES], y, z],
            direction: [[1.0; LANES], [0.0; LANES], [0.0; LANES]],
            reciprocal: [[1.0; LANES], [FAR; LANES], [FAR; LANES]],
            footprint: Some(Footprint { low: [y[0], z[0]], high: [y[LANES - 1], z[LANES - 1]] }),
            parallel: true,
        }
    }

    /// Moves the rays, keeping their directions.
    #[inline(always)]
    pub fn set_origins(&mut self, origin: impl Fn(usize) -> DVec3) {
        for lane in 0..LANES {
            let point = origin(lane);
            (self.origin[0][lane], self.origin[1][lane], self.origin[2][lane]) = (point.x, point.y, point.z);
        }
        self.footprint = None;
    }

    /// One of the rays.
    #[inline(always)]
    pub fn ray(&self, lane: usize) -> Ray {
        let vector = |[x, y, z]: &[Lanes; 3]| DVec3::new(x[lane], y[lane], z[lane]);
        Ray { origin: vector(&self.origin), direction: vector(&self.direction) }
    }

    /// The box around the stretches of some of the rays, which must be finite.
    #[inline(always)]
    pub fn around(&self, stretch: &Window, lanes: LaneSet) -> Bounds {
        let mut around = Bounds::EMPTY;
        for axis in 0..3 {
            let mut ends = Window::IDLE;
            for lane in 0..LANES {
                let (origin, direction) = (self.origin[axis][lane], self.direction[axis][lane]);
                let (a, b) = (origin + direction * stretch.near[lane], origin + direction * stretch.far[lane]);
                let (low, high) = (
                    pick(lanes.has(lane), lesser(a, b), f64::INFINITY),
                    pick(lanes.has(lane), greater(a, b), f64::NEG_INFINITY),
                );
                ends.set(lane, low, high);
            }
            [around.min[axis], around.max[axis]] = extremes(&ends.near, &ends.far);
        }
        around
    }

    /// Whether some ray may pass through `bounds` within `window`.
    #[inline(always)]
    pub fn meets(&self, bounds: &Bounds, window: &Window) -> bool {
        if let Some(footprint) = self.footprint {
            return footprint.meets(bounds);
        }
        any_lane(|lane| self.lane_meets(lane, bounds, window))
    }

    /// Whether one ray passes through `bounds` within `window`.
    #[inline(always)]
    pub fn lane_meets(&self, lane: usize, bounds: &Bounds, window: &Window) -> bool {
        let (near, far) = self.lane_span(lane, bounds, window);
        near <= far
    }

    /// The ends of one ray's part within `bounds` and `window`, which are out of order if it has none.
    #[inline(always)]
    pub fn lane_span(&self, lane: usize, bounds: &Bounds, window: &Window) -> (f64, f64) {
        let (mut near, mut far) = (window.near[lane], window.far[lane]);
        for axis in 0..3 {
            let a = (bounds.min[axis] - self.origin[axis][lane]) * self.reciprocal[axis][lane];
            let b = (bounds.max[axis] - self.origin[axis][lane]) * self.reciprocal[axis][lane];
            near = greater(lesser(a, b), near);
            far = lesser(greater(a, b), far);
        }
        (near, far)
    }
}

/// The stretch of each ray that matters. What lies outside it may be left out; a lane with `near > far` is idle.
#[derive(Clone, Debug)]
#[repr(C, align(64))]
pub struct Window {
    /// Where each stretch starts.
    pub near: Lanes,
    /// Where each stretch ends.
    pub far: Lanes,
}

impl Window {
    /// Every lane idle.
    pub const IDLE: Self = Self::between(f64::INFINITY, f64::NEG_INFINITY);
    /// The whole of every line.
    pub const WHOLE: Self = Self::between(-FAR, FAR);

    /// The same stretch of every ray.
    pub const fn between(near: f64, far: f64) -> Self {
        Self { near: [near; LANES], far: [far; LANES] }
    }

    /// Opens one lane.
    #[inline(always)]
    pub fn set(&mut self, lane: usize, near: f64, far: f64) {
        (self.near[lane], self.far[lane]) = (near, far);
    }

    /// The lanes that are not idle.
    #[inline(always)]
    pub fn lanes(&self) -> LaneSet {
        lanes_where(|lane| self.near[lane] <= self.far[lane])
    }
}
