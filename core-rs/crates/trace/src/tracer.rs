//! Sends packets of rays through a scene.

use billet_solid::packet::{FAR, Footprint, Packet, Window};
use billet_solid::{Beam, Layer, Layers, Ray};
use multiversion::multiversion;

use crate::boolean::{hull, intersect, subtract};
use crate::line::Line;
use crate::partition::{Boundary, Partition, Partitions};
use crate::scene::Scene;
use crate::tree::Step;

/// BRL-CAD does not look at a solid whose box ends more than 2 mm behind a ray's origin.
const AROUND_AND_AHEAD: Window = Window::between(-2.0, FAR);

/// One thread's means of tracing. It keeps its memory, so that a ray allocates nothing.
pub struct Tracer<'a> {
    pub(crate) scene: &'a Scene,
    pub(crate) layers: Layers,
    /// The subtrees of the scene's outermost union that the beam meets.
    beam: Beam,
    pub(crate) pending: Vec<usize>,
    pub(crate) scratch: Vec<(Boundary, Boundary)>,
}

impl<'a> Tracer<'a> {
    /// A tracer for `scene`.
    pub fn new(scene: &'a Scene) -> Self {
        Self { scene, layers: Layers::default(), beam: Beam::default(), pending: Vec::new(), scratch: Vec::new() }
    }

    /// Says that the next packets will come from [`Packet::along_x`] and lie within `footprint`, which makes them quicker.
    pub fn aim(&mut self, footprint: Footprint) {
        self.beam.aim(footprint);
        self.layers.beam.aim(footprint);
    }

    /// Everything solid along the rays, in no order and with overlaps unsettled. It is exact within `window` only.
    #[inline]
    pub fn trace(&mut self, packet: &Packet, window: &Window) -> &mut [Layer] {
        self.layers.stack.clear();
        evaluate_scene(self, packet, window);
        &mut self.layers.stack
    }

    #[inline(always)]
    fn add_shape(&mut self, shape: u32, owner: u32, packet: &Packet, window: &Window) {
        (self.layers.source, self.layers.owner) = (u64::from(shape) << 32, owner);
        self.scene.shapes[shape as usize].intersect_packet(packet, window, &mut self.layers);
    }

    /// Calls `report` with the partitions of each of up to 16 rays. A partition that ends behind a ray's origin is
    /// dropped, and the one around the origin has a negative entry.
    pub fn shoot(&mut self, rays: &[Ray], partitions: &mut Partitions, mut report: impl FnMut(&Ray, &[Partition])) {
        self.shoot_lines(rays, partitions, |lane, line| report(&rays[lane], line.partitions));
    }

    /// The same, with the index of each ray and the claims that its partitions come from.
    pub fn shoot_lines(&mut self, rays: &[Ray], partitions: &mut Partitions, mut report: impl FnMut(usize, Line)) {
        let mut window = Window::IDLE;
        (0..rays.len()).for_each(|lane| window.set(lane, -FAR, FAR));
        let (scene, packet) = (self.scene, Packet::from_fn(|lane| rays[lane.min(rays.len() - 1)]));
        let layers = self.trace(&packet, &window);
        if layers.is_empty() {
            return (0..rays.len()).for_each(|lane| report(lane, Line { partitions: &[], claims: &[] }));
        }
        for lane in 0..rays.len() {
            let nearby = |surface| packet.lane_meets(lane, &scene.surface(surface).0.bounds(), &AROUND_AND_AHEAD);
            report(lane, partitions.ahead_in_lane(layers, lane, nearby));
        }
    }
}

#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn evaluate_scene(tracer: &mut Tracer, packet: &Packet, window: &Window) {
    let nodes = &tracer.scene.nodes[..];
    let list = |footprint: Footprint, beam: &mut Beam| {
        let mut at = 0;
        while let Some(node) = nodes.get(at) {
            let (is_union, meets) = (matches!(node.step, Step::Union), footprint.meets(&node.bounds));
            if meets && !is_union {
                beam.add(footprint, at as u32, &node.bounds);
            }
            at += if meets && is_union { 1 } else { node.size as usize };
        }
    };
    tracer.pending.clear();
    let listed = packet.footprint.and_then(|footprint| tracer.beam.parts(0, footprint, list));
    let Some(()) = listed.map(
        #[inline(always)]
        |parts| {
            for at in parts {
                tracer.pending.push(at as usize)
            }
        },
    ) else {
        return evaluate(tracer, 0, nodes.len(), packet, window);
    };
    for index in 0..tracer.pending.len() {
        let at = tracer.pending[index];
        match nodes[at].step {
            Step::Leaf { shape, owner } => tracer.add_shape(shape, owner, packet, window),
            _ => evaluate(tracer, at, at + nodes[at].size as usize, packet, window),
        }
    }
}

/// Adds the layers of the union of the subtrees in `start..end`.
#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
pub(crate) fn evaluate(tracer: &mut Tracer, start: usize, end: usize, packet: &Packet, window: &Window) {
    let nodes = &tracer.scene.nodes[..end];
    let mut next = start;
    while let Some(node) = nodes.get(next) {
        let at = next;
        next += node.size as usize;
        if !packet.meets(&node.bounds, window) {
            continue;
        }
        match node.step {
            Step::Union => next = at + 1,
            Step::Leaf { shape, owner } => tracer.add_shape(shape, owner, packet, window),
            Step::Cut { within } => {
                let left = tracer.layers.stack.len();
                let mut tool = at + 1 + nodes[at + 1].size as usize;
                evaluate(tracer, at + 1, tool, packet, window);
                let mut done = 0;
                while tool < next && tracer.layers.stack.len() > left {
                    let (right, after) = (tracer.layers.stack.len(), tool + nodes[tool].size as usize);
                    let covered = hull(&tracer.layers.stack[left..], window);
                    evaluate(tracer, tool, after, packet, &covered);
                    if done < within {
                        intersect(&mut tracer.layers.stack, left, right, &mut tracer.scratch);
                    } else if tracer.layers.stack.len() > right {
                        subtract(&mut tracer.layers.stack, left, right, &mut tracer.scratch);
                    }
                    (tool, done) = (after, done + 1);
                }
            }
        }
    }
}
