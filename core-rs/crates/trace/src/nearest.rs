//! Finds the first thing that each ray meets, visiting near subtrees first and skipping what they hide.

use billet_model::AIR;
use billet_solid::TOLERANCE;
use billet_solid::packet::{LANES, LaneSet, Lanes, Packet, Window, any_lane, greater, lanes_where, lesser};
use multiversion::multiversion;

use crate::tracer::{Tracer, evaluate};
use crate::tree::Step;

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

impl Tracer<'_> {
    /// The first hit of each ray within `window`, among the regions for which `seen` is true.
    pub fn nearest(&mut self, packet: &Packet, window: &Window, seen: &[bool]) -> Nearest {
        search(self, packet, window, seen, None)
    }

    /// Like [`Tracer::nearest`], but a ray stops at the first `opaque` region found, near or not, as suits a shadow.
    pub fn obstacle(&mut self, packet: &Packet, window: &Window, seen: &[bool], opaque: &[bool]) -> Nearest {
        search(self, packet, window, seen, Some(opaque))
    }
}

#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn search(tracer: &mut Tracer, packet: &Packet, window: &Window, seen: &[bool], opaque: Option<&[bool]>) -> Nearest {
    let mut best = Nearest { distance: [f64::INFINITY; LANES], surface: [0; LANES], owner: [0; LANES] };
    let (nodes, mut open) = (&tracer.scene.nodes[..], window.clone());
    let Some(leader) = window.lanes().next() else { return best };
    let direction = packet.ray(leader).direction;
    tracer.pending.clear();
    tracer.pending.push(0);
    while let Some(at) = tracer.pending.pop() {
        let node = &nodes[at];
        if !packet.meets(&node.bounds, &open) {
            continue;
        }
        let end = at + node.size as usize;
        if let Step::Union = node.step {
            let (first, mut child) = (tracer.pending.len(), at + 1);
            while child < end {
                tracer.pending.push(child);
                child += nodes[child].size as usize;
            }
            if let [a, b] = &mut tracer.pending[first..]
                && (nodes[*b].bounds.center() - nodes[*a].bounds.center()).dot(direction) > 0.0
            {
                std::mem::swap(a, b);
            }
            continue;
        }
        tracer.layers.stack.clear();
        evaluate(tracer, at, end, packet, &open);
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
