//! Where a packet's rays are inside something.

use crate::packet::{LANES, Lanes, Packet, Window, any_lane};
use crate::{Beam, Hit, Segment, Shape};

/// At most one segment for each ray of a packet. A lane with none has `enter` = +∞ and `exit` = −∞.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(64))]
pub struct Layer {
    /// Distances of the near ends.
    pub enter: Lanes,
    /// Distances of the far ends.
    pub exit: Lanes,
    /// The surfaces at the near ends: [`Layers::source`] plus a face number.
    pub enter_surface: [u64; LANES],
    /// The surfaces at the far ends.
    pub exit_surface: [u64; LANES],
    /// Whose segments these are, in the tracer's numbering.
    pub owner: u32,
}

impl Layer {
    /// No segments.
    pub const EMPTY: Self = Self {
        enter: [f64::INFINITY; LANES],
        exit: [f64::NEG_INFINITY; LANES],
        enter_surface: [0; LANES],
        exit_surface: [0; LANES],
        owner: 0,
    };

    /// Whether `lane` has a segment.
    #[inline(always)]
    pub fn holds(&self, lane: usize) -> bool {
        self.enter[lane] <= self.exit[lane]
    }

    /// Whether no lane has a segment.
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        !any_lane(|lane| self.holds(lane))
    }
}

/// How much of the segments that reach into a window matters. A shape may always give more.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Need {
    /// Both ends of each.
    #[default]
    Whole,
    /// The ends within the window. Any other may be put anywhere on its side of the window.
    Window,
    /// The same, but only the first entry of each ray. Its exit may be anywhere past that and the window's start.
    First,
}

/// A stack of layers that shapes add to. It stands for their union: they need not be in order, and may overlap.
#[derive(Debug, Default)]
pub struct Layers {
    /// The layers so far.
    pub stack: Vec<Layer>,
    /// Added to every face number, to tell the shapes apart. The bits of the face numbers are zero in it.
    pub source: u64,
    /// Given to every new layer.
    pub owner: u32,
    /// How much of the segments matters.
    pub need: Need,
    /// Where the packets at hand lie.
    pub beam: Beam,
    segments: Vec<Segment>,
}

impl Layers {
    /// Adds the segment that `segment` gives for each lane, unless it is inside out, NaN, or outside `window`.
    #[inline(always)]
    pub fn push_convex(&mut self, window: &Window, segment: impl Fn(usize) -> Segment) {
        let mut layer = Layer { owner: self.owner, ..Layer::EMPTY };
        for lane in 0..LANES {
            let Segment { enter, exit } = segment(lane);
            let kept = (enter.distance <= exit.distance)
                & (enter.distance <= window.far[lane])
                & (exit.distance >= window.near[lane]);
            layer.enter[lane] = if kept { enter.distance } else { f64::INFINITY };
            layer.exit[lane] = if kept { exit.distance } else { f64::NEG_INFINITY };
            layer.enter_surface[lane] = self.source | u64::from(enter.face);
            layer.exit_surface[lane] = self.source | u64::from(exit.face);
        }
        if !layer.is_empty() {
            self.stack.push(layer);
        }
    }

    /// Adds the segments that `find` appends for each of `lanes`, one lane after another.
    #[inline(always)]
    pub fn push_each(
        &mut self,
        window: &Window,
        lanes: impl Iterator<Item = usize>,
        find: impl FnMut(usize, &mut Vec<Segment>),
    ) {
        self.merge_each(self.stack.len(), window, lanes, find);
    }

    /// The same, using the layers from index `base` on, in which those lanes must be empty.
    #[inline(always)]
    pub(crate) fn merge_each(
        &mut self,
        base: usize,
        window: &Window,
        lanes: impl Iterator<Item = usize>,
        mut find: impl FnMut(usize, &mut Vec<Segment>),
    ) {
        let mut segments = std::mem::take(&mut self.segments);
        for lane in lanes {
            segments.clear();
            find(lane, &mut segments);
            segments.iter().fold(base, |index, &segment| index + usize::from(self.place(index, lane, window, segment)));
        }
        self.segments = segments;
    }

    /// Puts one lane's segment in the layer at `index`, which may be the next to be made, unless it is inside out or
    /// outside `window`. Says whether it did.
    #[inline(always)]
    pub(crate) fn place(
        &mut self,
        index: usize,
        lane: usize,
        window: &Window,
        Segment { enter, exit }: Segment,
    ) -> bool {
        if !(enter.distance <= exit.distance.min(window.far[lane]) && exit.distance >= window.near[lane]) {
            return false;
        }
        if index == self.stack.len() {
            self.stack.push(Layer { owner: self.owner, ..Layer::EMPTY });
        }
        let layer = &mut self.stack[index];
        (layer.enter[lane], layer.enter_surface[lane]) = (enter.distance, self.source | u64::from(enter.face));
        (layer.exit[lane], layer.exit_surface[lane]) = (exit.distance, self.source | u64::from(exit.face));
        true
    }

    /// Adds what [`Shape::intersect`] finds for each of `lanes`.
    #[inline(always)]
    pub fn push_rays<S: Shape + ?Sized>(
        &mut self,
        shape: &S,
        packet: &Packet,
        window: &Window,
        lanes: impl Iterator<Item = usize>,
    ) {
        self.push_each(window, lanes, |lane, out| shape.intersect(&packet.ray(lane), out));
    }
}

impl Segment {
    /// The segment between two (distance, face) pairs.
    #[inline(always)]
    pub fn between(enter: (f64, u32), exit: (f64, u32)) -> Self {
        Self { enter: Hit { distance: enter.0, face: enter.1 }, exit: Hit { distance: exit.0, face: exit.1 } }
    }

    /// Whether the ends are in order; false if either is NaN.
    #[inline(always)]
    pub fn exists(&self) -> bool {
        self.enter.distance <= self.exit.distance
    }

    /// The common part, which may not [exist](Segment::exists).
    #[inline(always)]
    pub fn clipped(self, other: Self) -> Self {
        let (later, earlier) = (other.enter.distance > self.enter.distance, other.exit.distance < self.exit.distance);
        let pick = |take: bool, new: Hit, old: Hit| Hit {
            distance: if take { new.distance } else { old.distance },
            face: if take { new.face } else { old.face },
        };
        Self { enter: pick(later, other.enter, self.enter), exit: pick(earlier, other.exit, self.exit) }
    }
}
