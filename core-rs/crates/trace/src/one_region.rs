//! Traces one region by itself, and then takes from it what it loses to others.

use billet_model::AIR;
use billet_solid::packet::{Packet, Window};
use billet_solid::{Bounds, Layer};
use multiversion::multiversion;

use crate::boolean::{hull, subtract};
use crate::scene::Scene;
use crate::tracer::{Tracer, evaluate};
use crate::tree::{Node, Step};

/// A list of subtrees is opened no further than this. A longer one is slower to scan than its tree is to descend.
const MOST_SUBTREES: usize = 12;

/// For each node of a scene, the least and the greatest owner of what it adds.
pub struct Owners(Vec<[u32; 2]>);

/// Where in a scene's tree a region is, and those that win overlaps with it.
#[derive(Default)]
pub struct Focus {
    owner: u32,
    own: Vec<usize>,
    rivals: Vec<usize>,
}

impl Owners {
    /// Those of `scene`.
    pub fn of(scene: &Scene) -> Self {
        let (nodes, mut ranges) = (&scene.nodes, vec![[u32::MAX, 0]; scene.nodes.len()]);
        for (at, node) in nodes.iter().enumerate().rev() {
            ranges[at] = match node.step {
                Step::Leaf { owner, .. } => [owner; 2],
                Step::Cut { .. } => ranges[at + 1],
                Step::Union => children(nodes, at)
                    .map(|child| ranges[child])
                    .fold([u32::MAX, 0], |[least, most], [low, high]| [least.min(low), most.max(high)]),
            };
        }
        Self(ranges)
    }

    /// The focus on a region of `scene` that lies within `bounds`.
    pub fn focus(&self, scene: &Scene, region: u32, bounds: Bounds) -> Focus {
        let is_air = scene.regions()[region as usize].properties.air_code.unwrap_or(0) != 0;
        let owner = if is_air { region | AIR } else { region };
        let subtrees = |wanted: &dyn Fn([u32; 2]) -> bool| {
            let matters = |&at: &usize| wanted(self.0[at]) && !scene.nodes[at].bounds.intersection(bounds).is_empty();
            let mut list = Vec::from_iter([0].into_iter().filter(matters));
            while list.len() < MOST_SUBTREES
                && let Some(place) = list.iter().position(|&at| matches!(scene.nodes[at].step, Step::Union))
            {
                let union = list.remove(place);
                list.extend(children(&scene.nodes, union).filter(matters));
            }
            list
        };
        let own = subtrees(&|[least, most]| (least..=most).contains(&owner));
        Focus { owner, own, rivals: subtrees(&|[least, _]| least < owner) }
    }
}

fn children(nodes: &[Node], parent: usize) -> impl Iterator<Item = usize> {
    let within = move |at: usize| (at < parent + nodes[parent].size as usize).then_some(at);
    std::iter::successors(within(parent + 1), move |&child| within(child + nodes[child].size as usize))
}

impl Tracer<'_> {
    /// As [`Tracer::trace`], for the one region, as if no other overlapped it.
    pub fn trace_alone(&mut self, owners: &Owners, focus: &Focus, packet: &Packet, window: &Window) -> &mut Vec<Layer> {
        self.layers.stack.clear();
        visit(self, owners, focus, false, packet, window);
        &mut self.layers.stack
    }

    /// Cuts from the layers of [`Tracer::trace_alone`] all that other regions win. `None` if no other is in the way.
    pub fn yield_overlaps(
        &mut self,
        owners: &Owners,
        focus: &Focus,
        packet: &Packet,
        window: &Window,
    ) -> Option<&mut Vec<Layer>> {
        let cut = !focus.rivals.is_empty() && visit(self, owners, focus, true, packet, window);
        cut.then_some(&mut self.layers.stack)
    }
}

/// Adds the region's own layers, or else subtracts those of its rivals. Says whether there were any.
#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn visit(tracer: &mut Tracer, owners: &Owners, focus: &Focus, rivals: bool, packet: &Packet, window: &Window) -> bool {
    let (nodes, mut found) = (&tracer.scene.nodes[..], false);
    let window = &if rivals { hull(&tracer.layers.stack, window) } else { window.clone() };
    let wanted =
        |[least, most]: [u32; 2]| if rivals { least < focus.owner } else { (least..=most).contains(&focus.owner) };
    for &start in if rivals { &focus.rivals } else { &focus.own } {
        let (mut next, end) = (start, start + nodes[start].size as usize);
        while next < end && !(rivals && tracer.layers.stack.is_empty()) {
            let (at, node, before) = (next, &nodes[next], tracer.layers.stack.len());
            next += node.size as usize;
            if !wanted(owners.0[at]) {
                continue;
            }
            if let Step::Union = node.step {
                next = if packet.meets(&node.bounds, window) { at + 1 } else { next };
                continue;
            }
            evaluate(tracer, at, next, packet, window);
            if owners.0[at][0] != owners.0[at][1] {
                tracer.layers.stack.extract_if(before.., |layer| !wanted([layer.owner; 2])).for_each(drop);
            }
            if tracer.layers.stack.len() > before {
                found = true;
                if rivals {
                    subtract(&mut tracer.layers.stack, 0, before, &mut tracer.scratch);
                }
            }
        }
    }
    found
}
