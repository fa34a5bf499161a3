//! A packet's rays in a shape's own coordinates.

use glam::DAffine3;
use multiversion::multiversion;

use super::{Line, LocalShape};
use crate::lane_roots::stretch;
use crate::packet::{FAR, LANES, LaneSet, Lanes, Packet, Vectors, Window, greater, lesser};
use crate::{Bounds, Layers, Need, Segment};

/// Lines whose origins are near the shape.
pub struct Lines {
    origin: Vectors,
    direction: Vectors,
    /// The distance along each ray at which its line starts.
    shift: Lanes,
    /// That of the rays, in which those that miss the shape's box are idle.
    window: Window,
    /// The part of each line that must be searched. A segment that runs out of it may be given an end at ∓[`FAR`].
    range: Window,
    /// The lanes that are not idle.
    pub lanes: LaneSet,
    /// Whether only each lane's first segment is wanted, with any exit.
    pub first_only: bool,
}

/// Traces a packet through a shape, whose coordinates `to_local` gives and whose box in the model is `bounds`.
#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
pub(super) fn trace(
    shape: &dyn LocalShape,
    to_local: &DAffine3,
    bounds: &Bounds,
    packet: &Packet,
    window: &Window,
    out: &mut Layers,
) {
    let mut through = Window::IDLE;
    for lane in 0..LANES {
        let near = if packet.lane_meets(lane, bounds, window) { window.near[lane] } else { f64::INFINITY };
        through.set(lane, near, if near < f64::INFINITY { window.far[lane] } else { f64::NEG_INFINITY });
    }
    let lanes = through.lanes();
    if lanes.is_empty() {
        return;
    }
    let (mut origin, mut direction, mut shift, mut range) = (Vectors::ZERO, Vectors::ZERO, [0.0; LANES], Window::IDLE);
    let slack = if out.need == Need::Whole { 2.0 * FAR } else { 0.0 };
    for (lane, shift) in shift.iter_mut().enumerate() {
        // Polynomials lose digits quickly with the distance of the origin.
        let ray = packet.ray(lane);
        *shift = (bounds.center() - ray.origin).dot(ray.direction);
        origin.set(lane, to_local.matrix3 * ray.at(*shift) + to_local.translation);
        direction.set(lane, to_local.matrix3 * ray.direction);
        range.set(lane, through.near[lane] - *shift - slack, through.far[lane] - *shift + slack);
    }
    let first_only = out.need == Need::First;
    shape.intersect_lines(&Lines { origin, direction, shift, window: through, range, lanes, first_only }, out);
}

impl Lines {
    #[inline(always)]
    pub fn get(&self, lane: usize) -> Line {
        Line { origin: self.origin.get(lane), direction: self.direction.get(lane) }
    }

    /// The ends of the part of `span` that one lane must search. They are out of order if there is none.
    #[inline(always)]
    pub fn searched(&self, lane: usize, span: Segment) -> (f64, f64) {
        (greater(self.range.near[lane], span.enter.distance), lesser(self.range.far[lane], span.exit.distance))
    }

    /// The same for the part within a box, in all lanes.
    #[inline(always)]
    pub fn searched_within(&self, bounds: Bounds) -> Window {
        let mut range = Window::IDLE;
        for lane in 0..LANES {
            let (near, far) = self.searched(lane, self.get(lane).within(bounds));
            range.set(lane, near, far);
        }
        range
    }

    #[inline(always)]
    fn shifted(&self, lane: usize, Segment { enter, exit }: Segment) -> Segment {
        Segment::between((enter.distance + self.shift[lane], enter.face), (exit.distance + self.shift[lane], exit.face))
    }

    /// Adds a layer of the segments that have a length.
    #[inline(always)]
    pub fn push(&self, out: &mut Layers, segment: impl Fn(usize) -> Segment) {
        out.push_convex(
            &self.window,
            #[inline(always)]
            |lane| {
                let (own, mut shifted) = (segment(lane), self.shifted(lane, segment(lane)));
                shifted.enter.distance =
                    if own.enter.distance < own.exit.distance { shifted.enter.distance } else { f64::NAN };
                shifted
            },
        );
    }

    /// Adds the parts of each lane's `span` that lie between `roots`, which are on `face`; see [`stretch`].
    #[inline(always)]
    pub fn push_between(
        &self,
        out: &mut Layers,
        (roots, inside): (&[Lanes], LaneSet),
        face: u32,
        span: impl Fn(usize) -> Segment,
    ) {
        for index in 0..if self.first_only { 1 } else { roots.len() } {
            let Some([enter, exit]) = stretch(roots, inside, index) else { break };
            self.push(
                out,
                #[inline(always)]
                |lane| span(lane).clipped(Segment::between((enter[lane], face), (exit[lane], face))),
            );
        }
    }

    /// Puts one lane's segment in the layer at `index`; see [`Layers::place`].
    #[inline(always)]
    pub fn place(&self, out: &mut Layers, index: usize, lane: usize, segment: Segment) -> bool {
        out.place(index, lane, &self.window, self.shifted(lane, segment))
    }

    /// Adds what [`LocalShape::intersect`] finds for each of `lanes`.
    pub fn push_each<S: LocalShape + ?Sized>(&self, shape: &S, lanes: LaneSet, out: &mut Layers) {
        out.push_each(&self.window, lanes, |lane, found| {
            shape.intersect(&self.get(lane), found);
            found.iter_mut().for_each(|segment| *segment = self.shifted(lane, *segment));
        });
    }
}
