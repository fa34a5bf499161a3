//! Bounding volume hierarchies over finite boxes.
//!
//! Nodes are stored depth first, each with the size of its subtree, so a search needs no stack.

mod curve;
mod split;

use glam::DVec3;
use rayon::prelude::*;

use self::split::{Item, divide};
use crate::Bounds;
use crate::packet::{greater, lesser};

/// Fewer items than this are not worth sharing among threads.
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

impl Bvh {
    /// Builds a hierarchy with at most `leaf_size` boxes in a leaf.
    pub fn new(boxes: impl IntoIterator<Item = Bounds>, leaf_size: usize) -> Self {
        let boxes = Vec::from_iter(boxes);
        Self::from_fn(boxes.len(), |index| boxes[index], leaf_size)
    }

    /// The same, asking for each of `count` boxes instead of storing them.
    pub fn from_fn(count: usize, box_of: impl Fn(usize) -> Bounds + Sync, leaf_size: usize) -> Self {
        if count == 0 {
            return Self::default();
        }
        let is_many = count >= MANY_ITEMS && leaf_size > 1;
        let builder = Builder {
            box_of: &box_of,
            leaf_size,
            quick_below: if is_many { FEW_ITEMS } else { 0 },
            forks: forks(count),
        };
        match is_many.then(|| curve::keys(count, &box_of)).flatten() {
            Some(keys) => builder.whole(keys),
            None => builder.whole(items(count, &box_of)),
        }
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

/// A hierarchy with one box in each leaf, without the boxes of its nodes, which are nearly all of its memory.
#[derive(Default)]
pub struct Outline {
    /// The [`BvhNode::size`] of each node.
    pub sizes: Vec<u32>,
    /// See [`Bvh::order`].
    pub order: Vec<u32>,
}

impl Outline {
    /// That of [`Bvh::from_fn`].
    pub fn from_fn(count: usize, box_of: impl Fn(usize) -> Bounds + Sync) -> Self {
        if count == 0 {
            return Self::default();
        }
        let (mut items, mut sizes) = (items(count, &box_of), vec![1; 2 * count - 1]);
        Self::fill(&mut items, 0, &mut sizes);
        Self { sizes, order: items.iter().map(|item| item.index).collect() }
    }

    fn fill(items: &mut [Item], depth: usize, sizes: &mut [u32]) {
        if items.len() == 1 {
            return;
        }
        sizes[0] = sizes.len() as u32;
        let middle = divide(items, depth, false);
        let ((left, right), (before, after)) = (items.split_at_mut(middle), sizes[1..].split_at_mut(2 * middle - 1));
        if left.len().min(right.len()) >= PARALLEL_ITEMS {
            rayon::join(|| Self::fill(left, depth + 1, before), || Self::fill(right, depth + 1, after));
        } else {
            Self::fill(left, depth + 1, before);
            Self::fill(right, depth + 1, after);
        }
    }
}

/// An item for each of one or more boxes.
fn items(count: usize, box_of: &(impl Fn(usize) -> Bounds + Sync)) -> Vec<Item> {
    let origin = box_of(0).center();
    let item = |index| Item::new(box_of(index), origin, index);
    if count < PARALLEL_ITEMS { (0..count).map(item).collect() } else { (0..count).into_par_iter().map(item).collect() }
}

/// The depth down to which `count` boxes are worth sharing among threads.
fn forks(count: usize) -> usize {
    if count < PARALLEL_ITEMS { 0 } else { 1 + rayon::current_num_threads().ilog2() as usize }
}

/// What stands for a box while a hierarchy is built.
trait Sortable: Send + Sized {
    /// Which box it is.
    fn index(&self) -> u32;

    /// Reorders two or more into two non-empty groups, and returns the length of the first.
    fn divide(items: &mut [Self], depth: usize, quickly: bool) -> usize;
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

struct Builder<'a, F> {
    box_of: &'a F,
    leaf_size: usize,
    /// Fewer items than this are halved by their box instead of by the heuristic.
    quick_below: usize,
    /// The depth down to which subtrees go to other threads. Each such level copies half of the nodes.
    forks: usize,
}

impl<F: Fn(usize) -> Bounds + Sync> Builder<'_, F> {
    fn whole<T: Sortable>(&self, mut items: Vec<T>) -> Bvh {
        let mut nodes = self.room_for(&items);
        self.build(&mut items, 0, 0, &mut nodes);
        Bvh { nodes, order: items.iter().map(T::index).collect() }
    }

    fn room_for<T>(&self, items: &[T]) -> Vec<BvhNode> {
        Vec::with_capacity((7 * items.len() / (2 * self.leaf_size)).min(2 * items.len()))
    }

    /// Appends the subtree of `items`, which start at `first` in the order, and returns its exact box.
    fn build<T: Sortable>(&self, items: &mut [T], first: usize, depth: usize, nodes: &mut Vec<BvhNode>) -> Bounds {
        let at = nodes.len();
        nodes.push(BvhNode { bounds: Bounds::EMPTY, size: 1, items: (first as u32, (first + items.len()) as u32) });
        let bounds = if items.len() <= self.leaf_size {
            items.iter().fold(Bounds::EMPTY, |all, item| join(all, (self.box_of)(item.index() as usize)))
        } else {
            let middle = T::divide(items, depth, items.len() < self.quick_below);
            let (left, right) = items.split_at_mut(middle);
            if depth < self.forks && left.len().min(right.len()) >= PARALLEL_ITEMS {
                let mut right_nodes = self.room_for(right);
                let (left, right) = rayon::join(
                    || self.build(left, first, depth + 1, nodes),
                    || self.build(right, first + middle, depth + 1, &mut right_nodes),
                );
                nodes.append(&mut right_nodes);
                join(left, right)
            } else {
                join(self.build(left, first, depth + 1, nodes), self.build(right, first + middle, depth + 1, nodes))
            }
        };
        (nodes[at].bounds, nodes[at].size) = (bounds, (nodes.len() - at) as u32);
        bounds
    }
}

/// [`Bounds::union`] without its care for NaN, which is slow.
#[inline(always)]
pub(crate) fn join(a: Bounds, b: Bounds) -> Bounds {
    let each =
        |a: DVec3, b: DVec3, pick: fn(f64, f64) -> f64| DVec3::new(pick(a.x, b.x), pick(a.y, b.y), pick(a.z, b.z));
    Bounds { min: each(a.min, b.min, lesser), max: each(a.max, b.max, greater) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn many_small_boxes_follow_the_curve_into_tight_leaves() {
        let place = |index: usize| (DVec3::new(0.819_172_5, 0.671_043_6, 0.549_700_5) * index as f64).fract();
        let box_of = |index| Bounds::around(place(index), DVec3::splat(if index % 1000 == 7 { 0.3 } else { 1e-3 }));
        assert!(curve::keys(MANY_ITEMS, &box_of).is_some());
        assert!(curve::keys(MANY_ITEMS, &|index| box_of(index).padded(0.1)).is_none());
        let (bvh, probe) = (Bvh::from_fn(MANY_ITEMS, box_of, 4), Bounds::around(DVec3::splat(0.4), DVec3::splat(0.05)));
        let mut near = Vec::from_iter(bvh.leaves(|it| it.meets(&probe)).flatten().map(|at| bvh.order[at] as usize));
        let wanted = Vec::from_iter((0..MANY_ITEMS).filter(|&index| box_of(index).meets(&probe)));
        assert!(near.len() < 2 * wanted.len(), "{} are listed for {}", near.len(), wanted.len());
        near.retain(|&index| box_of(index).meets(&probe));
        near.sort_unstable();
        assert_eq!(near, wanted);
    }

    #[test]
    fn an_outline_is_that_of_the_whole_hierarchy() {
        let place = |index: usize| DVec3::from_array([7919, 104_729, 611].map(|step| (index * step % 997) as f64));
        let box_of = |index| Bounds::around(place(index), DVec3::splat(1.0 + (index % 5) as f64));
        for count in [0, 1, 2, 3, 100, 3 * PARALLEL_ITEMS] {
            let (whole, outline) = (Bvh::from_fn(count, box_of, 1), Outline::from_fn(count, box_of));
            assert!(whole.nodes.iter().map(|node| node.size).eq(outline.sizes));
            assert_eq!(whole.order, outline.order);
        }
    }
}
