//! Bounding volume hierarchies over finite boxes, built by the binned surface-area heuristic.
//!
//! Nodes are stored depth first, each with the size of its subtree, so a search needs no stack.

use crate::Bounds;
use crate::packet::{greater, lesser};

const BINS: usize = 12;
/// Past this depth, splits are at the median, which bounds the depth whatever the boxes.
const HEURISTIC_DEPTH: usize = 40;
const PARALLEL_ITEMS: usize = 16_384;
/// Among this many items, neighbours are much alike, and halving their box is as good as the heuristic and far quicker.
const MANY_ITEMS: usize = 100_000;
const FEW_ITEMS: usize = 1024;

/// A node. Its first child follows it, and its second follows the first's subtree.
#[derive(Clone, Copy, Debug)]
pub struct BvhNode {
    /// Holds all items below.
    pub bounds: Bounds,
    /// Nodes in the subtree, this one included; 1 for a leaf.
    pub size: u32,
    /// The subtree's items, as a range of [`Bvh::order`].
    pub items: (u32, u32),
}

/// A hierarchy.
#[derive(Clone, Debug, Default)]
pub struct Bvh {
    /// The root first; empty if there are no items.
    pub nodes: Vec<BvhNode>,
    /// The indices of the boxes, in the order of the leaves.
    pub order: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Item {
    bounds: Bounds,
    index: u32,
}

#[derive(Clone, Copy)]
struct Limits {
    leaf_size: usize,
    /// Fewer items than this are halved by their box instead of by the heuristic.
    quick_below: usize,
}

impl Bvh {
    /// Builds a hierarchy with at most `leaf_size` boxes in a leaf.
    pub fn new(boxes: impl IntoIterator<Item = Bounds>, leaf_size: usize) -> Self {
        let mut items: Vec<Item> = boxes.into_iter().zip(0..).map(|(bounds, index)| Item { bounds, index }).collect();
        let mut nodes = Vec::new();
        if !items.is_empty() {
            let quick_below = if items.len() >= MANY_ITEMS && leaf_size > 1 { FEW_ITEMS } else { 0 };
            nodes.reserve(3 * items.len() / leaf_size);
            build(&mut items, 0, Limits { leaf_size, quick_below }, 0, &mut nodes);
        }
        Self { nodes, order: items.iter().map(|item| item.index).collect() }
    }

    /// The box around everything.
    pub fn bounds(&self) -> Bounds {
        self.nodes.first().map_or(Bounds::EMPTY, |root| root.bounds)
    }

    /// The leaves whose boxes, and whose ancestors' boxes, pass `test`, as ranges of [`Bvh::order`].
    #[inline(always)]
    pub fn leaves<T: Fn(&Bounds) -> bool>(&self, test: T) -> Leaves<'_, T> {
        Leaves { nodes: &self.nodes, next: 0, test }
    }
}

/// See [`Bvh::leaves`].
pub struct Leaves<'a, T> {
    nodes: &'a [BvhNode],
    next: usize,
    test: T,
}

impl<T: Fn(&Bounds) -> bool> Iterator for Leaves<'_, T> {
    type Item = std::ops::Range<usize>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        while let Some(node) = self.nodes.get(self.next) {
            if !(self.test)(&node.bounds) {
                self.next += node.size as usize;
                continue;
            }
            self.next += 1;
            if node.size == 1 {
                return Some(node.items.0 as usize..node.items.1 as usize);
            }
        }
        None
    }
}

fn build(items: &mut [Item], first: usize, limits: Limits, depth: usize, nodes: &mut Vec<BvhNode>) {
    let (at, Limits { leaf_size, quick_below }) = (nodes.len(), limits);
    let bounds = items.iter().fold(Bounds::EMPTY, |all, item| join(all, item.bounds));
    nodes.push(BvhNode { bounds, size: 1, items: (first as u32, (first + items.len()) as u32) });
    if items.len() <= leaf_size {
        return;
    }
    let halved = (items.len() < quick_below).then(|| halve(items, bounds)).flatten();
    let middle = halved.unwrap_or_else(|| split(items, depth));
    let (left, right) = items.split_at_mut(middle);
    if left.len().min(right.len()) >= PARALLEL_ITEMS {
        let mut right_nodes = Vec::new();
        rayon::join(
            || build(left, first, limits, depth + 1, nodes),
            || build(right, first + middle, limits, depth + 1, &mut right_nodes),
        );
        nodes.append(&mut right_nodes);
    } else {
        build(left, first, limits, depth + 1, nodes);
        build(right, first + middle, limits, depth + 1, nodes);
    }
    nodes[at].size = (nodes.len() - at) as u32;
}

/// Reorders `items` into two non-empty groups, and returns the length of the first.
fn split(items: &mut [Item], depth: usize) -> usize {
    if items.len() == 2 {
        return 1;
    }
    // A sample finds as good a plane as all items would.
    let sample = || items.iter().step_by(1 + items.len() / 256);
    let centers = Bounds::of_points(sample().map(|item| item.bounds.center()));
    let bin_of = |item: &Item, axis: usize| {
        let offset = 0.5 * (item.bounds.min[axis] + item.bounds.max[axis]) - centers.min[axis];
        ((offset * (BINS as f64 / centers.size()[axis])) as usize).min(BINS - 1)
    };
    let longest = centers.size().max_position();
    let best = (0..3)
        .filter(|&axis| depth < HEURISTIC_DEPTH && centers.size()[axis] > 0.25 * centers.size()[longest])
        .filter_map(|axis| cheapest_plane(sample().map(|item| (bin_of(item, axis), item.bounds))).zip(Some(axis)))
        .min_by(|((a, _), _), ((b, _), _)| a.total_cmp(b));
    let Some(((_, plane), axis)) = best else {
        let middle = items.len() / 2;
        items.select_nth_unstable_by(middle, |a, b| a.bounds.center()[longest].total_cmp(&b.bounds.center()[longest]));
        return middle;
    };
    partition(items, |item| bin_of(item, axis) < plane)
}

/// Splits `items` at the middle of the longest side of their box, unless that is very uneven.
fn halve(items: &mut [Item], bounds: Bounds) -> Option<usize> {
    let axis = bounds.size().max_position();
    let plane = bounds.min[axis] + bounds.max[axis];
    let middle = partition(items, |item| item.bounds.min[axis] + item.bounds.max[axis] < plane);
    (8 * middle.min(items.len() - middle) >= items.len()).then_some(middle)
}

/// Moves the items that are on the left to the front, and returns how many there are.
#[inline(always)]
fn partition(items: &mut [Item], on_left: impl Fn(&Item) -> bool) -> usize {
    let mut middle = 0;
    for index in 0..items.len() {
        let left = on_left(&items[index]);
        items.swap(index, middle);
        middle += usize::from(left);
    }
    middle
}

/// The cost of the best split between bins, and the first bin on its far side.
fn cheapest_plane(binned: impl Iterator<Item = (usize, Bounds)>) -> Option<(f64, usize)> {
    let mut bins = [(Bounds::EMPTY, 0.0); BINS];
    for (bin, bounds) in binned {
        bins[bin] = (join(bins[bin].0, bounds), bins[bin].1 + 1.0);
    }
    let add = |a: (Bounds, f64), b: (Bounds, f64)| (join(a.0, b.0), a.1 + b.1);
    let cost = |(bounds, count): (Bounds, f64)| {
        let size = bounds.size();
        count * (size.x * size.y + size.y * size.z + size.z * size.x)
    };
    let mut beyond = bins;
    for bin in (0..BINS - 1).rev() {
        beyond[bin] = add(bins[bin], beyond[bin + 1]);
    }
    let (mut before, mut best) = (bins[0], None);
    for plane in 1..BINS {
        if before.1 > 0.0 && bins[plane].1 > 0.0 {
            let total = cost(before) + cost(beyond[plane]);
            if best.is_none_or(|(lowest, _)| total < lowest) {
                best = Some((total, plane));
            }
        }
        before = add(before, bins[plane]);
    }
    best
}

/// [`Bounds::union`] without its care for NaN, which costs a third of the build.
#[inline(always)]
fn join(a: Bounds, b: Bounds) -> Bounds {
    let each = |a: glam::DVec3, b: glam::DVec3, pick: fn(f64, f64) -> f64| {
        glam::DVec3::new(pick(a.x, b.x), pick(a.y, b.y), pick(a.z, b.z))
    };
    Bounds { min: each(a.min, b.min, lesser), max: each(a.max, b.max, greater) }
}
