//! Finds the planes, cylinders, cones, spheres and tori that files store as B-splines and swept curves.

use glam::{DVec2, DVec3};

use crate::curve::divided;
use crate::{Face, Frame, Surface};

/// A closed form stands in for a surface that it misses by no more than this share of its size,
const MISS_SHARE: f64 = 1e-7;
/// and by no more than this many millimetres.
const MOST_MISS: f64 = 1e-5;
/// A radius of more than this many times the size would lose digits in a closed form.
const MOST_RADIUS: f64 = 1e4;
/// Where a guess is taken from, as shares of a domain. The end is left out, since it may be the start again.
const SHARES: [f64; 3] = [0.0, 0.4, 0.8];

impl Face {
    /// Puts an elementary surface in the place of one that has the same shape. A face without loops needs the ends of
    /// its surface, and stays as it is.
    pub fn simplify(&mut self) {
        if self.loops.is_empty() || self.surface.axis().is_some() && !matches!(self.surface, Surface::Revolution { .. })
        {
            return;
        }
        if let Some((surface, turned)) = elementary(&self.surface) {
            (self.surface, self.flipped) = (surface, self.flipped ^ turned);
        }
    }
}

/// The same shape in closed form, and whether its normals point the other way.
fn elementary(surface: &Surface) -> Option<(Surface, bool)> {
    let domain = Some(surface.domain()).filter(|_| !surface.is_elementary())?;
    let is_finite = |[low, high]: [f64; 2]| (high - low).is_finite();
    if domain.into_iter().all(is_finite) {
        return within(surface, domain);
    }
    // A stretch of an endless direction tells all, unless it holds the apex of a cone.
    let jet = surface.evaluate(DVec2::from_array(domain.map(|[low, high]| 0.0_f64.max(low).min(high))));
    let reach = [jet.du, jet.dv].map(|slope| 10.0 / slope.length());
    [[0.0, 1.0], [-1.0, 0.0]].into_iter().find_map(|side| {
        let window =
            [0, 1].map(|axis| if is_finite(domain[axis]) { domain[axis] } else { side.map(|s| s * reach[axis]) });
        within(surface, Some(window).filter(|window| window.iter().copied().all(is_finite))?)
    })
}

fn within(surface: &Surface, window: [[f64; 2]; 2]) -> Option<(Surface, bool)> {
    let [low, high] = [0, 1].map(|end| DVec2::new(window[0][end], window[1][end]));
    let middle = low + (high - low) * SHARES[1];
    let grid = SHARES.map(|u| SHARES.map(|v| surface.point(low + (high - low) * DVec2::new(u, v))));
    let size = grid.as_flattened().iter().map(|point| point.distance(grid[1][1])).fold(0.0, f64::max);
    let (normal, tolerance) = (surface.normal(middle), (MISS_SHARE * size).min(MOST_MISS));
    let fits = |guess: &Surface| {
        let is_on = |point: DVec3| {
            guess.closed_form_place(point).is_some_and(|at| guess.point(at).distance(point) <= tolerance)
        };
        grid.as_flattened().iter().copied().all(is_on) && {
            let [us, vs] = [0, 1].map(|axis| divided(&surface.breaks(axis, window[axis]), 3));
            us.iter().all(|&u| vs.iter().all(|&v| is_on(surface.point(DVec2::new(u, v)))))
        }
    };
    let plane = Surface::Plane(Frame::new(grid[1][1], normal, surface.evaluate(middle).du));
    let (along_u, along_v) = (grid.map(|row| row[1]), grid[1]);
    let turned =
        [(along_u, along_v), (along_v, along_u)].into_iter().flat_map(|(ring, side)| revolved(ring, side, size));
    let found = [plane].into_iter().chain(turned).find(fits)?;
    let agreement = found.normal(found.closed_form_place(grid[1][1])?).dot(normal);
    (agreement.abs() > 0.9).then_some((found, agreement < 0.0))
}

/// The centre of the circle through three points, and its axis.
fn circle([a, b, c]: [DVec3; 3]) -> (DVec3, DVec3) {
    let (first, second) = (b - a, c - a);
    let axis = first.cross(second);
    let arm = (second * first.length_squared() - first * second.length_squared()).cross(axis);
    (a + arm / (2.0 * axis.length_squared()), axis)
}

/// The surfaces that turn about the axis of the circle through `ring`, and may hold the points of `side`.
fn revolved(ring: [DVec3; 3], side: [DVec3; 3], size: f64) -> Vec<Surface> {
    let is_modest = |length: f64| length.abs() < MOST_RADIUS * size;
    let (center, axis) = circle(ring);
    let (frame, radius) = (Frame::new(center, axis, ring[0] - center), center.distance(ring[0]));
    let profile = side.map(|point| frame.components(point - center));
    let profile = profile.map(|local| DVec3::new(local.truncate().length(), local.z, 0.0));
    let (first, last) = (profile[0], profile[2]);
    let raised = |height: f64| Frame { origin: center + frame.z * height, ..frame };
    let slope = (last.x - first.x) / (last.y - first.y);
    let pivot = DVec3::Y * (last.length_squared() - first.length_squared()) / (2.0 * (last.y - first.y));
    let tube = circle(profile).0;
    let guesses = [
        (Surface::Cylinder { frame, radius }, radius),
        (Surface::Cone { frame, radius, slope }, slope * size),
        (Surface::Sphere { frame: raised(pivot.y), radius: pivot.distance(first) }, pivot.y),
        (Surface::Torus { frame: raised(tube.y), major: tube.x, minor: tube.distance(first) }, tube.length()),
    ];
    guesses.into_iter().filter(|guess| is_modest(radius) && is_modest(guess.1)).map(|guess| guess.0).collect()
}
