//! Divides boxes into two groups by the binned surface-area heuristic. Single precision is enough to choose the
//! groups, and halves the memory that each pass reads.

use glam::{DVec3, Vec3, Vec3A};

use super::Sortable;
use crate::Bounds;

const BINS: usize = 12;
/// Past this depth, splits are at the median, which bounds the depth whatever the boxes.
const HEURISTIC_DEPTH: usize = 40;
/// Areas of boxes within this distance do not overflow.
const REACH: f64 = 1e15;

/// A box, roughly, and which it is.
#[derive(Clone, Copy)]
pub(super) struct Item {
    min: Vec3,
    max: Vec3,
    pub index: u32,
}

impl Sortable for Item {
    #[inline(always)]
    fn index(&self) -> u32 {
        self.index
    }

    #[inline]
    fn divide(items: &mut [Self], depth: usize, quickly: bool) -> usize {
        divide(items, depth, quickly)
    }
}

impl Item {
    /// `origin` is a point among the boxes, so that precision is not spent on where they all lie.
    #[inline]
    pub fn new(bounds: Bounds, origin: DVec3, index: usize) -> Self {
        let rough = |corner: DVec3| (corner - origin).map(|part| part.clamp(-REACH, REACH)).as_vec3();
        Self { min: rough(bounds.min), max: rough(bounds.max), index: index as u32 }
    }

    /// Twice the centre.
    #[inline(always)]
    fn place(&self) -> Vec3A {
        Vec3A::from(self.min) + Vec3A::from(self.max)
    }

    #[inline(always)]
    fn place_along(&self, axis: usize) -> f32 {
        self.min.as_ref()[axis] + self.max.as_ref()[axis]
    }
}

/// A box around some boxes, and how many they are.
#[derive(Clone, Copy)]
struct Group {
    min: Vec3A,
    max: Vec3A,
    count: f32,
}

impl Group {
    const EMPTY: Self = Self { min: Vec3A::INFINITY, max: Vec3A::NEG_INFINITY, count: 0.0 };

    #[inline(always)]
    fn of_places<'a>(items: impl Iterator<Item = &'a Item>) -> Self {
        items.map(Item::place).fold(Self::EMPTY, |all, place| all.with(Self { min: place, max: place, count: 1.0 }))
    }

    #[inline(always)]
    fn with(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max), count: self.count + other.count }
    }

    fn cost(self) -> f32 {
        let size = self.max - self.min;
        self.count * (size.x * size.y + size.y * size.z + size.z * size.x)
    }
}

/// Reorders two or more `items` into two non-empty groups, and returns the length of the first.
pub(super) fn divide(items: &mut [Item], depth: usize, quickly: bool) -> usize {
    if items.len() == 2 {
        return 1;
    }
    quickly.then(|| halve(items)).flatten().unwrap_or_else(|| split(items, depth))
}

fn split(items: &mut [Item], depth: usize) -> usize {
    // A sample finds as good a plane as all items would.
    let sample = || items.iter().step_by(1 + items.len() / 256);
    let places = Group::of_places(sample());
    let (start, size) = (places.min.to_array(), Vec3::from(places.max - places.min));
    let scale = (BINS as f32 / size).to_array();
    let bin_of =
        |item: &Item, axis: usize| (((item.place_along(axis) - start[axis]) * scale[axis]) as usize).min(BINS - 1);
    let longest = size.max_position();
    let best = (0..3)
        .filter(|&axis| depth < HEURISTIC_DEPTH && size[axis] > 0.25 * size[longest])
        .filter_map(|axis| cheapest_plane(sample().map(|item| (bin_of(item, axis), item))).zip(Some(axis)))
        .min_by(|((a, _), _), ((b, _), _)| a.total_cmp(b));
    let Some(((_, plane), axis)) = best else {
        let middle = items.len() / 2;
        items.select_nth_unstable_by(middle, |a, b| a.place_along(longest).total_cmp(&b.place_along(longest)));
        return middle;
    };
    partition(items, |item| bin_of(item, axis) < plane)
}

/// Splits `items` at the middle of the longest side of their centres' box, unless that is very uneven.
fn halve(items: &mut [Item]) -> Option<usize> {
    let places = Group::of_places(items.iter().step_by(1 + items.len() / 32));
    let axis = (places.max - places.min).max_position();
    let plane = 0.5 * (places.min + places.max).to_array()[axis];
    let middle = partition(items, |item| item.place_along(axis) < plane);
    (8 * middle.min(items.len() - middle) >= items.len()).then_some(middle)
}

/// Moves the items that are on the left to the front, and returns how many there are.
#[inline(always)]
pub(super) fn partition<T>(items: &mut [T], on_left: impl Fn(&T) -> bool) -> usize {
    let mut middle = 0;
    for index in 0..items.len() {
        let left = on_left(&items[index]);
        items.swap(index, middle);
        middle += usize::from(left);
    }
    middle
}

/// The cost of the best split between bins, and the first bin on its far side.
fn cheapest_plane<'a>(binned: impl Iterator<Item = (usize, &'a Item)>) -> Option<(f32, usize)> {
    let mut bins = [Group::EMPTY; BINS];
    for (bin, item) in binned {
        bins[bin] = bins[bin].with(Group { min: item.min.into(), max: item.max.into(), count: 1.0 });
    }
    let mut beyond = bins;
    for bin in (0..BINS - 1).rev() {
        beyond[bin] = bins[bin].with(beyond[bin + 1]);
    }
    let (mut before, mut best) = (bins[0], None);
    for plane in 1..BINS {
        if before.count > 0.0 && bins[plane].count > 0.0 {
            let total = before.cost() + beyond[plane].cost();
            if best.is_none_or(|(lowest, _)| total < lowest) {
                best = Some((total, plane));
            }
        }
        before = before.with(bins[plane]);
    }
    best
}
