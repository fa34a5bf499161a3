//! Boxes that only parallel planes cross. One ray from corner to corner finds the planes, and the volume between any two
//! of them has a closed form.

use billet_solid::packet::{Packet, Window};
use billet_solid::{Bounds, Ray};
use billet_trace::{Expression, Partitions, Pruner};
use glam::DVec3;

/// Planes are parallel if they differ by fewer radians than this, as a mesh's triangles do in single precision.
const PARALLEL: f64 = 1e-4;

/// The slope of the planes in `expression`, if it has no other surfaces and they are all parallel.
pub(crate) fn common_slope(pruner: &Pruner<'_>, expression: Expression) -> Option<DVec3> {
    let mut facets = pruner.members(expression).flat_map(|member| member.facets).peekable();
    let first = facets.peek()?.slope;
    let limit = PARALLEL * PARALLEL * first.length_squared();
    let parallel = |slope: DVec3| slope.cross(first).length_squared() <= limit * slope.length_squared();
    facets.all(|facet| facet.turn == 0.0 && parallel(facet.slope)).then_some(first)
}

/// Reports each region that lies between the planes, and its share of the box.
pub(crate) fn shares(
    (pruner, partitions): (&mut Pruner<'_>, &mut Partitions),
    expression: Expression,
    bounds: Bounds,
    slope: DVec3,
    mut report: impl FnMut(u32, f64),
) {
    // Along an axis that does not matter the ray keeps off the middle, where models have their seams.
    let span = bounds.size() * slope.map(|part| if part == 0.0 { 0.0 } else { part.signum() });
    let middle = bounds.center() + (bounds.size() - span.abs()) * DVec3::new(0.031, 0.047, 0.073);
    let (length, mut window) = (span.length(), Window::IDLE);
    let ray = Ray { origin: middle - 0.5 * span, direction: span / length };
    window.set(0, 0.0, length);
    let layers = pruner.trace(expression, &Packet::from_fn(|_| ray), &window);
    let weights = slope.abs() / slope.abs().element_sum();
    for partition in partitions.of_lane(layers, 0) {
        let [from, to] = [partition.enter, partition.exit].map(|end| share_below(weights, end.distance / length));
        report(partition.region, to - from);
    }
}

/// The share of the unit cube in which `weights` · P ≤ `level`. The weights are not negative, and add up to 1.
fn share_below(weights: DVec3, level: f64) -> f64 {
    if level > 0.5 {
        return 1.0 - share_below(weights, 1.0 - level);
    }
    let (least, most) = (weights.min_element(), weights.max_element());
    let middle = weights.x.min(weights.y).max(weights.x.max(weights.y).min(weights.z));
    // The tetrahedron that the plane cuts from a corner, once it is `depth` past it.
    let corner = |depth: f64| if depth > 0.0 { depth / least * depth / middle * depth / most / 6.0 } else { 0.0 };
    if level <= least {
        corner(level)
    } else if level >= least + middle {
        (level - 0.5 * (least + middle)) / most
    } else {
        let wedge = (level * (level - least) + least * least / 3.0) / (2.0 * middle * most);
        wedge - corner(level - middle) - corner(level - most)
    }
}
