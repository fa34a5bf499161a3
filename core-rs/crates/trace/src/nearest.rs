//! Finds the first thing that each ray meets, visiting near subtrees first and skipping what they hide.

use billet_model::AIR;
use billet_solid::packet::{LANES, LaneSet, Lanes, Packet, Window, any_lane, greater, lanes_where, lesser};
use billet_solid::{Bounds, Need, TOLERANCE};
use multiversion::multiversion;

use crate::Scene;
use crate::tracer::{Tracer, evaluate};
use crate::tree::{Node, Step};

/// The first hit of each ray of a packet.
#[derive(Clone, Debug)]
#[repr(C, align(64))]
pub struct Nearest {
    /// +∞ on a miss; the window's near end if that lies inside a region.
    pub distance: Lanes,
    /// See [`crate::Scene::normal`].
    pub surface: [u64; LANES],
    owner: [u64; LANES],
}

impl Nearest {
    /// The lanes that hit something.
    #[inline]
    pub fn lanes(&self) -> LaneSet {
        lanes_where(|lane| self.distance[lane] < f64::INFINITY)
    }

    /// The region that `lane` hit, if it hit one.
    #[inline]
    pub fn region(&self, lane: usize) -> Option<usize> {
        (self.distance[lane] < f64::INFINITY).then_some((self.owner[lane] as u32 & !AIR) as usize)
    }
}

/// A subtree of a scene, which is united with the rest of it.
#[derive(Clone, Copy)]
pub struct Part(usize);

impl Part {
    /// All of the scene.
    pub const WHOLE: Self = Self(0);
}

impl Scene {
    /// Fills `parts` with those whose boxes `wanted` has an answer for. Unions are taken apart, the largest first, until
    /// there are `most` parts.
    pub fn parts_where<T>(&self, wanted: impl Fn(&Bounds) -> Option<T>, most: usize, parts: &mut Vec<(Part, T)>) {
        let part = |at: usize| {
            let bounds = Some(&self.nodes[at].bounds).filter(|bounds| !bounds.is_empty())?;
            Some((Part(at), wanted(bounds)?))
        };
        parts.clear();
        parts.extend(part(0));
        let mut next = 0;
        while next < parts.len() && parts.len() < most {
            let Part(at) = parts[next].0;
            if !matches!(self.nodes[at].step, Step::Union) {
                next += 1;
                continue;
            }
            parts.remove(next);
            parts.extend(children(&self.nodes, at).filter_map(part));
        }
    }
}

#[inline(always)]
fn children(nodes: &[Node], at: usize) -> impl Iterator<Item = usize> {
    let (mut next, end) = (at + 1, at + nodes[at].size as usize);
    std::iter::from_fn(move || {
        let child = Some(next).filter(|&child| child < end)?;
        next += nodes[child].size as usize;
        Some(child)
    })
}

impl Tracer<'_> {
    /// The first hit of each ray within `window`, among the regions for which `seen` is true.
    pub fn nearest(&mut self, packet: &Packet, window: &Window, seen: &[bool]) -> Nearest {
        self.nearest_among(packet, window, seen, [Part::WHOLE])
    }

    /// The same in some `parts` alone. It is quickest with the nearest part last.
    #[inline(always)]
    pub fn nearest_among(
        &mut self,
        packet: &Packet,
        window: &Window,
        seen: &[bool],
        parts: impl IntoIterator<Item = Part>,
    ) -> Nearest {
        self.pending.clear();
        self.pending.extend(parts.into_iter().map(|Part(at)| at));
        search(self, packet, window, seen, None)
    }

    /// Like [`Tracer::nearest`], but a ray stops at the first `opaque` region found, near or not, as suits a shadow.
    pub fn obstacle(&mut self, packet: &Packet, window: &Window, seen: &[bool], opaque: &[bool]) -> Nearest {
        self.pending.clear();
        self.pending.push(0);
        search(self, packet, window, seen, Some(opaque))
    }
}

#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn search(tracer: &mut Tracer, packet: &Packet, window: &Window, seen: &[bool], opaque: Option<&[bool]>) -> Nearest {
    let mut best = Nearest { distance: [f64::INFINITY; LANES], surface: [0; LANES], owner: [0; LANES] };
    let (nodes, mut open) = (&tracer.scene.nodes[..], window.clone());
    let Some(leader) = window.lanes().next() else { return best };
    let direction = packet.ray(leader).direction;
    while let Some(at) = tracer.pending.pop() {
        let node = &nodes[at];
        if !packet.meets(&node.bounds, &open) {
            continue;
        }
        let end = at + node.size as usize;
        if let Step::Union = node.step {
            let first = tracer.pending.len();
            tracer.pending.extend(children(nodes, at));
            if let [a, b] = &mut tracer.pending[first..]
                && (nodes[*b].bounds.center() - nodes[*a].bounds.center()).dot(direction) > 0.0
            {
                std::mem::swap(a, b);
            }
            continue;
        }
        tracer.layers.stack.clear();
        tracer.layers.need = if let Step::Leaf { .. } = node.step { Need::First } else { Need::Whole };
        evaluate(tracer, at, end, packet, &open);
        tracer.layers.need = Need::Whole;
        for layer in &tracer.layers.stack {
            let (region, owner) = ((layer.owner & !AIR) as usize, u64::from(layer.owner));
            if !seen[region] {
                continue;
            }
            let stops = opaque.is_some_and(|opaque| opaque[region]);
            for lane in 0..LANES {
                let distance = greater(layer.enter[lane], open.near[lane]);
                let found = (distance <= open.far[lane]) & (layer.exit[lane] > open.near[lane]);
                // Of surfaces that coincide, the one whose region wins overlaps is seen.
                let clearly = stops | (distance < best.distance[lane] - TOLERANCE);
                let wins =
                    (owner < best.owner[lane]) | ((owner == best.owner[lane]) & (distance < best.distance[lane]));
                let taken = found & (clearly | wins);
                best.distance[lane] = if taken { distance } else { best.distance[lane] };
                best.surface[lane] = if taken { layer.enter_surface[lane] } else { best.surface[lane] };
                best.owner[lane] = if taken { owner } else { best.owner[lane] };
                // A see-through hit must not hide an opaque one behind it from a shadow ray.
                let reach = if stops { f64::NEG_INFINITY } else { distance + TOLERANCE };
                let shrinks = taken & (stops | opaque.is_none());
                open.far[lane] = if shrinks { lesser(reach, open.far[lane]) } else { open.far[lane] };
            }
        }
        if opaque.is_some() && !any_lane(|lane| open.near[lane] <= open.far[lane]) {
            break;
        }
    }
    best
}
