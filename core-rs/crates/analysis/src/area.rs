//! The area that a scene presents in some direction.

use billet_base::{Error, Result};
use billet_trace::{Control, Scene, Tracer};
use glam::{DMat3, DVec3};

use crate::survey::{Fineness, finite_extent};
use crate::sweep::{Sweep, each_band};

/// For each region, the mm² of it that a viewer looking along `direction` sees, by each of three grids.
pub fn presented_areas(
    scene: &Scene,
    direction: DVec3,
    fineness: Fineness,
    control: &Control<'_>,
) -> Result<Vec<[f64; 3]>> {
    let direction = direction.try_normalize().ok_or(Error::invalid("the direction has no length"))?;
    let (extent, (across, up)) = (finite_extent(scene)?, direction.any_orthonormal_pair());
    let frame = |turn: f64| DMat3::from_cols(across, up, direction) * DMat3::from_rotation_z(turn);
    let sweeps = [0.19, 0.55, 1.13].map(|turn| Sweep::new(extent, frame(turn), fineness.spacing(extent)));
    let sweeps = sweeps.into_iter().collect::<Result<Vec<_>>>()?;
    let all = vec![true; scene.regions().len()];
    let start = || (Tracer::new(scene), vec![0_u64; all.len()]);
    let bands = each_band(&sweeps, control, start, |(tracer, counts), index, rows| {
        let mut touched = Vec::new();
        sweeps[index].packets(rows, control, |packet, window| {
            let hits = tracer.nearest(packet, window, &all);
            for region in hits.lanes().filter_map(|lane| hits.region(lane)) {
                touched.extend((counts[region] == 0).then_some(region));
                counts[region] += 1;
            }
        })?;
        Ok(touched.into_iter().map(|region| (region, std::mem::take(&mut counts[region]))).collect::<Vec<_>>())
    })?;
    let mut areas = vec![[0.0; 3]; all.len()];
    for (index, band) in bands {
        band.into_iter().for_each(|(region, rays)| areas[region][index] += rays as f64 * sweeps[index].spacing.powi(2));
    }
    Ok(areas)
}
