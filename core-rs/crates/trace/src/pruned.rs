//! The model's expression, cut down to what matters inside a box.
//!
//! A solid that misses the box or fills it becomes a constant, and the booleans fold. What is left can be pruned again
//! for a part of the box, so a search that halves boxes pays at each step only for the surfaces that are still there.

use billet_model::AIR;
use billet_solid::cover::{Cell, Cover, Facet, Facets};
use billet_solid::packet::{FAR, Packet, Window};
use billet_solid::{Bounds, Layer, Layers, Need, Segment, Shape, TOLERANCE};
use multiversion::multiversion;

use crate::boolean::{hull, intersect, subtract};
use crate::known_lines::KnownLines;
use crate::partition::Boundary;
use crate::scene::Scene;
use crate::tree::Step;

/// A face within this share of a box's side from its wall lies on the wall, and does not cross the box.
const INSET: f64 = 1e-9;

/// What a box holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Contents {
    /// Nothing.
    Empty,
    /// One region throughout, whose index this is.
    Full(u32),
    /// Surfaces, perhaps.
    Mixed(Expression),
}

/// A pruned expression. It is valid until its [`Pruner`] is [released](Pruner::release) to an earlier mark.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Expression(usize, usize);

/// A solid of an [`Expression`].
#[derive(Clone, Copy, Debug)]
pub struct Member<'a> {
    /// Its number among the scene's shapes.
    pub shape: u32,
    /// Whether it adds to a region, rather than cuts one.
    pub adds: bool,
    /// Its box, unless it fills the box at hand.
    pub bounds: Option<Bounds>,
    /// Its surfaces there, if they were asked for.
    pub facets: &'a [Facet],
}

/// Stands in for [`Shape::cover`] where that is unknown.
pub trait Fallback: Sync {
    /// The cover of `shape`, which has this `number` in the scene.
    fn cover(&self, number: u32, shape: &dyn Shape, cell: &Cell, facets: &mut Facets) -> Cover;
}

#[derive(Clone, Copy)]
struct Node {
    bounds: Bounds,
    size: u32,
    step: Step,
    /// The first in an overlap of the owners below.
    least: u32,
    /// For a leaf: whether it fills the box, whether it is a tool, and its place among the facets.
    full: bool,
    tool: bool,
    facets: (u32, u32),
}

impl Node {
    fn new(bounds: Bounds, size: u32, step: Step) -> Self {
        Self { bounds, size, step, least: 0, full: false, tool: false, facets: (0, 0) }
    }
}

struct Query<'q> {
    bounds: Bounds,
    cell: Cell,
    /// When the scene itself is read: whether to keep a solid that adds, given its number and its region's.
    scene: Option<&'q dyn Fn(u32, u32) -> bool>,
}

impl<'q> Query<'q> {
    fn new(Bounds { min, max }: Bounds, scene: Option<&'q dyn Fn(u32, u32) -> bool>) -> Self {
        let rounding = min.abs().max(max.abs()).max_element() * 1e-15;
        let inset = ((max - min) * INSET + rounding).min((max - min) * 0.25);
        let bounds = Bounds { min: min + inset, max: max - inset };
        Self { bounds, cell: Cell::of(bounds), scene }
    }
}

/// One thread's stack of pruned expressions, and its means of tracing them.
pub struct Pruner<'a> {
    /// Whether a packet is tested against the box of each solid first. That pays where packets are small beside the box.
    pub tests_boxes: bool,
    scene: &'a Scene,
    fallback: &'a dyn Fallback,
    nodes: Vec<Node>,
    facets: Facets,
    layers: Layers,
    lines: KnownLines,
    scratch: Vec<(Boundary, Boundary)>,
}

impl<'a> Pruner<'a> {
    /// A pruner for `scene`.
    pub fn new(scene: &'a Scene, fallback: &'a dyn Fallback) -> Self {
        let (facets, mut layers, lines): (_, Layers, _) = Default::default();
        layers.need = Need::Window;
        Self { tests_boxes: false, scene, fallback, nodes: Vec::new(), facets, layers, lines, scratch: Vec::new() }
    }

    /// What the scene has in a finite box. Of the solids that add to regions, only those count for which `keep` is true,
    /// given the solid's number and the region's.
    pub fn open(&mut self, bounds: Bounds, keep: &dyn Fn(u32, u32) -> bool) -> Contents {
        self.facets.wanted = false;
        self.contents(Expression(0, self.scene.nodes.len()), &Query::new(bounds, Some(keep)))
    }

    /// What `expression` has in a part of its box, with the `facets` of its members or without.
    pub fn prune(&mut self, expression: Expression, bounds: Bounds, facets: bool) -> Contents {
        self.facets.wanted = facets;
        self.contents(expression, &Query::new(bounds, None))
    }

    /// The present height of the stack.
    pub fn mark(&self) -> (usize, usize) {
        (self.nodes.len(), self.facets.list.len())
    }

    /// Forgets the expressions that were made after `mark`.
    pub fn release(&mut self, (nodes, facets): (usize, usize)) {
        self.nodes.truncate(nodes);
        self.facets.list.truncate(facets);
    }

    /// The solids that are left in `expression`.
    pub fn members(&self, Expression(start, end): Expression) -> impl Iterator<Item = Member<'_>> {
        self.nodes[start..end].iter().filter_map(|node| {
            let Step::Leaf { shape, .. } = node.step else { return None };
            let facets = &self.facets.list[node.facets.0 as usize..node.facets.1 as usize];
            Some(Member { shape, adds: !node.tool, bounds: (!node.full).then_some(node.bounds), facets })
        })
    }

    /// As [`crate::Tracer::trace`]. It is exact only where the rays are within both `window` and the expression's box.
    #[inline]
    pub fn trace(&mut self, Expression(start, end): Expression, packet: &Packet, window: &Window) -> &mut [Layer] {
        self.layers.stack.clear();
        evaluate(self, start, end, packet, window);
        &mut self.layers.stack
    }

    fn contents(&mut self, Expression(from, to): Expression, query: &Query<'_>) -> Contents {
        let start = self.nodes.len();
        self.unite(from, to, false, query);
        match self.nodes[start..] {
            [] => Contents::Empty,
            [Node { full: true, least, .. }] => Contents::Full(least & !AIR),
            _ => Contents::Mixed(Expression(start, self.nodes.len())),
        }
    }

    #[inline]
    fn read(&self, at: usize, query: &Query<'_>) -> Node {
        match query.scene {
            Some(_) => Node::new(self.scene.nodes[at].bounds, self.scene.nodes[at].size, self.scene.nodes[at].step),
            None => self.nodes[at],
        }
    }

    /// Appends what is left of the union of the subtrees in `at..end`, as a flat list.
    fn unite(&mut self, mut at: usize, end: usize, tool: bool, query: &Query<'_>) {
        let (start, mut full) = (self.nodes.len(), None::<Node>);
        while at < end && !(tool && full.is_some()) {
            let (node, here, before) = (self.read(at, query), at, self.nodes.len());
            at += node.size as usize;
            if !query.bounds.meets(&node.bounds) || full.is_some_and(|full| node.least >= full.least) {
                continue;
            }
            match node.step {
                Step::Union => at = here + 1,
                Step::Leaf { shape, owner } => self.leaf(Node { least: owner, tool, ..node }, shape, query),
                Step::Cut { within } => self.cut(here, node, within, tool, query),
            }
            if let [only @ Node { full: true, .. }] = self.nodes[before..] {
                full = full.filter(|full| full.least <= only.least).or(Some(only));
                self.nodes.pop();
            }
        }
        let Some(full) = full else { return };
        // What fills the box hides all that would lose an overlap to it.
        let (mut next, mut kept) = (start, start);
        while let Some(&Node { size, least, .. }) = self.nodes.get(next) {
            if !tool && least < full.least {
                self.nodes.copy_within(next..next + size as usize, kept);
                kept += size as usize;
            }
            next += size as usize;
        }
        self.nodes.truncate(kept);
        self.nodes.push(full);
    }

    fn leaf(&mut self, mut node: Node, number: u32, query: &Query<'_>) {
        let (shape, first) = (&*self.scene.shapes[number as usize], self.facets.list.len());
        if let Some(keep) = query.scene {
            node.bounds = shape.bounds();
            if !(node.tool || keep(number, node.least & !AIR)) || !query.bounds.meets(&node.bounds) {
                return;
            }
        }
        let mut cover = if node.full { Cover::Inside } else { shape.cover(&query.cell, &mut self.facets) };
        if cover == Cover::Unknown {
            cover = self.fallback.cover(number, shape, &query.cell, &mut self.facets);
        }
        if cover == Cover::Clear {
            let inside = self.lines.holds(number, shape, query.cell.center);
            cover = if inside { Cover::Inside } else { Cover::Outside };
        }
        if matches!(cover, Cover::Inside | Cover::Outside) {
            self.facets.list.truncate(first);
        }
        if cover != Cover::Outside {
            let facets = (first as u32, self.facets.list.len() as u32);
            self.nodes.push(Node { full: cover == Cover::Inside, facets, ..node });
        }
    }

    /// Appends what is left of the cut at `at`: nothing, its base's list, or a cut whose operands are all unions.
    fn cut(&mut self, at: usize, node: Node, within: u32, tool: bool, query: &Query<'_>) {
        let (start, mut next, mut operand, mut kept) = (self.nodes.len(), at + 1, 0, 0);
        self.nodes.push(node);
        while next < at + node.size as usize {
            let (group, after) = (self.nodes.len(), next + self.read(next, query).size as usize);
            self.nodes.push(Node::new(Bounds::EVERYTHING, 1, Step::Union));
            self.unite(next, after, tool || operand > 0, query);
            let list = &self.nodes[group + 1..];
            let (empty, full) = (list.is_empty(), matches!(list, [Node { full: true, .. }]));
            let (decides, idle) = if operand <= within { (empty, full && operand > 0) } else { (full, empty) };
            if decides {
                return self.nodes.truncate(start);
            }
            self.nodes[group].size = (self.nodes.len() - group) as u32;
            if idle {
                self.nodes.truncate(group);
            }
            kept += u32::from(!idle && (1..=within).contains(&operand));
            (next, operand) = (after, operand + 1);
        }
        let base = start + 2..start + 1 + self.nodes[start + 1].size as usize;
        if base.end == self.nodes.len() {
            self.nodes.drain(start..base.start);
            return;
        }
        let owners = self.nodes[base].iter().filter(|node| !node.tool && matches!(node.step, Step::Leaf { .. }));
        let least = owners.map(|node| node.least).min().unwrap_or_default();
        let size = (self.nodes.len() - start) as u32;
        self.nodes[start] = Node { least, ..Node::new(node.bounds, size, Step::Cut { within: kept }) };
    }
}

/// Adds the layers of the union of the subtrees in `next..end`.
#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn evaluate(pruner: &mut Pruner, mut next: usize, end: usize, packet: &Packet, window: &Window) {
    while next < end {
        let (at, Node { size, step, full, .. }) = (next, pruner.nodes[next]);
        next += size as usize;
        if pruner.tests_boxes
            && !full
            && !matches!(step, Step::Union)
            && !packet.meets(&pruner.nodes[at].bounds.padded(TOLERANCE), window)
        {
            continue;
        }
        match step {
            Step::Union => next = at + 1,
            Step::Leaf { shape, owner } => {
                (pruner.layers.source, pruner.layers.owner) = (u64::from(shape) << 32, owner);
                if full {
                    pruner.layers.push_convex(window, |_| Segment::between((-FAR, 0), (FAR, 0)));
                } else {
                    pruner.scene.shapes[shape as usize].intersect_packet(packet, window, &mut pruner.layers);
                }
            }
            Step::Cut { within } => {
                let (left, mut tool) = (pruner.layers.stack.len(), at + 1 + pruner.nodes[at + 1].size as usize);
                evaluate(pruner, at + 1, tool, packet, window);
                let mut done = 0;
                while tool < next && pruner.layers.stack.len() > left {
                    let (right, after) = (pruner.layers.stack.len(), tool + pruner.nodes[tool].size as usize);
                    evaluate(pruner, tool, after, packet, &hull(&pruner.layers.stack[left..], window));
                    if done < within {
                        intersect(&mut pruner.layers.stack, left, right, &mut pruner.scratch);
                    } else if pruner.layers.stack.len() > right {
                        subtract(&mut pruner.layers.stack, left, right, &mut pruner.scratch);
                    }
                    (tool, done) = (after, done + 1);
                }
            }
        }
    }
}
