//! Sorts out which of a packet's segments need settling. Most overlap no other, and count as they are.

use billet_solid::packet::{LaneSet, greater, lanes_where, lesser};
use billet_solid::{Layer, TOLERANCE};
use multiversion::multiversion;

/// With more layers than this, comparing every pair takes longer than settling every ray.
const MOST_LAYERS: usize = 96;

/// For each layer, the lanes in which its segment may overlap another layer's.
#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
pub(crate) fn find_contested(layers: &[Layer], contested: &mut Vec<LaneSet>) {
    contested.clear();
    if layers.len() > MOST_LAYERS {
        return contested.extend(layers.iter().map(|layer| lanes_where(|lane| layer.holds(lane))));
    }
    contested.resize(layers.len(), LaneSet(0));
    for (index, layer) in layers.iter().enumerate() {
        for (earlier, other) in layers[..index].iter().enumerate() {
            let overlapping = lanes_where(|lane| {
                lesser(layer.exit[lane], other.exit[lane]) - greater(layer.enter[lane], other.enter[lane]) > TOLERANCE
            });
            contested[index].0 |= overlapping.0;
            contested[earlier].0 |= overlapping.0;
        }
    }
}
