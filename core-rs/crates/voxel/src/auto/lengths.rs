//! The length of a packet's rays that each region owns, for all lanes at once.
//!
//! Layers are taken in the order in which they win overlaps, and each gets what it adds to the union of those before it.
//! With the entries and the exits each kept sorted, the length of a union needs no branch.

use billet_solid::Layer;
use billet_solid::packet::{LANES, Lanes, greater, lesser, ordered};
use billet_trace::{Partitions, Scene};
use multiversion::multiversion;

/// With more layers than this, settling each ray on its own is quicker.
const FEW: usize = 200;

#[derive(Default)]
pub(crate) struct Lengths {
    pub partitions: Partitions,
    order: Vec<(u32, usize)>,
    /// The i-th entry and the i-th exit of each lane.
    ends: Vec<[Lanes; 2]>,
    /// Regions, and what each has owned since the last report.
    owned: Vec<(u32, f64)>,
}

impl Lengths {
    /// Reports regions and the total length that they own of the rays between 0 and `length`.
    #[inline]
    pub fn measure(&mut self, layers: &[Layer], length: f64, mut report: impl FnMut(u32, f64)) {
        if layers.len() <= FEW {
            sweep(self, layers, length);
            return self.owned.drain(..).for_each(|(region, length)| report(region, length));
        }
        for lane in 0..LANES {
            for partition in self.partitions.of_lane(layers, lane) {
                let [from, to] = [partition.enter, partition.exit].map(|end| end.distance.clamp(0.0, length));
                report(partition.region, to - from);
            }
        }
    }
}

#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn sweep(lengths: &mut Lengths, layers: &[Layer], length: f64) {
    let Lengths { order, ends, owned, .. } = lengths;
    order.clear();
    order.extend(layers.iter().enumerate().map(|(index, layer)| (layer.owner, index)));
    order.sort_unstable();
    ends.clear();
    let mut before = 0.0;
    for (place, &(owner, index)) in order.iter().enumerate() {
        let (layer, mut enter, mut exit) = (&layers[index], [0.0; LANES], [0.0; LANES]);
        for lane in 0..LANES {
            enter[lane] = lesser(greater(layer.enter[lane], 0.0), length);
            exit[lane] = lesser(greater(layer.exit[lane], enter[lane]), length);
        }
        let mut new = [enter, exit];
        for old in ends.iter_mut() {
            for (old, new) in old.as_flattened_mut().iter_mut().zip(new.as_flattened_mut()) {
                (*old, *new) = ordered(*old, *new);
            }
        }
        ends.push(new);
        if order.get(place + 1).is_none_or(|next| next.0 != owner) {
            let (mut covered, mut reached) = ([0.0; LANES], [0.0; LANES]);
            for [enter, exit] in ends.iter() {
                for lane in 0..LANES {
                    covered[lane] += exit[lane] - greater(enter[lane], reached[lane]);
                }
                reached = *exit;
            }
            let total = sum(covered);
            owned.push((Scene::region_of(layer), total - before));
            before = total;
        }
    }
}

/// In halves, so that the order is the same at any vector width.
#[inline(always)]
fn sum(mut lanes: Lanes) -> f64 {
    for half in [8, 4, 2, 1] {
        for lane in 0..half {
            lanes[lane] += lanes[lane + half];
        }
    }
    lanes[0]
}
