//! The places that two regions both claim.

use std::collections::BTreeMap;

use billet_format::Result;
use billet_solid::packet::LANES;
use billet_trace::{Control, Overlap, Partitions, Scene, Tracer};
use glam::DVec3;
use serde::Serialize;
use ts_rs::TS;

use crate::survey::{Fineness, Survey};
use crate::sweep::each_band;

/// All that two regions share.
#[derive(Clone, Copy, Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct RegionOverlap {
    /// The region that keeps the overlap, then the other.
    pub regions: [u32; 2],
    /// The shared volume.
    pub volume_mm3: f64,
    /// The longest stretch of one ray that both claim, in millimetres.
    pub depth: f64,
    /// The middle of that stretch, which is inside both.
    #[ts(as = "[f64; 3]")]
    pub point: DVec3,
}

type Pairs = BTreeMap<[u32; 2], RegionOverlap>;

fn merge(pairs: &mut Pairs, found: RegionOverlap) {
    let known = pairs.entry(found.regions).or_insert(RegionOverlap { volume_mm3: 0.0, ..found });
    let deeper = if found.depth > known.depth { found } else { *known };
    *known = RegionOverlap { volume_mm3: known.volume_mm3 + found.volume_mm3, ..deeper };
}

/// Each pair of regions that some ray finds overlapping, once.
pub fn overlaps(scene: &Scene, fineness: Fineness, control: &Control<'_>) -> Result<Vec<RegionOverlap>> {
    let survey = Survey::new(scene, fineness)?;
    let start = || (Tracer::new(scene), Partitions::with_overlaps(), Vec::<Overlap>::new());
    let bands = each_band(&survey.sweeps, control, start, |(tracer, partitions, pieces), index, rows| {
        let (sweep, mut pairs) = (&survey.sweeps[index], Pairs::new());
        sweep.packets(rows, control, |packet, window| {
            let layers = tracer.trace(packet, window);
            for lane in (0..LANES).take_while(|_| layers.iter().any(|layer| layer.owner != layers[0].owner)) {
                partitions.of_lane(layers, lane);
                pieces.clear();
                pieces.extend(partitions.overlaps().iter().filter(|piece| survey.measures_pair(index, piece.regions)));
                pieces.sort_by_key(|piece| piece.regions);
                for run in pieces.chunk_by(|a, b| a.regions == b.regions && a.exit == b.enter) {
                    let (near, far) =
                        (run[0].enter.max(window.near[lane]), run[run.len() - 1].exit.min(window.far[lane]));
                    if near < far {
                        let (depth, point) = (far - near, packet.ray(lane).at(0.5 * (near + far)));
                        let volume_mm3 = depth * sweep.spacing * sweep.spacing / 3.0;
                        merge(&mut pairs, RegionOverlap { regions: run[0].regions, volume_mm3, depth, point });
                    }
                }
            }
        })?;
        Ok(pairs)
    })?;
    let mut pairs = Pairs::new();
    bands.into_iter().flat_map(|(_, band)| band.into_values()).for_each(|found| merge(&mut pairs, found));
    Ok(pairs.into_values().collect())
}
