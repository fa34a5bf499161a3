//! A pipe as triangles.

use std::f64::consts::TAU;

use glam::{DAffine3, DQuat, DVec3};

use super::route::{Radii, Stretch};
use crate::facets::{Faceted, Faceting, Fineness, allow, halved, settled, sides, spoke, tube};

/// A cross-section: its centre, its heading and its radii.
type Station = (DVec3, DVec3, Radii);

/// One tube and one bore for each run of stretches that follow on smoothly.
pub fn tessellate(route: &[(Stretch, DAffine3)], fineness: Fineness) -> Faceted {
    let (fineness, mut runs) = (halved(fineness), Vec::<Vec<Station>>::new());
    for &(stretch, frame) in route {
        let stations = stations(stretch, frame, fineness);
        let (center, heading, radii) = stations[0];
        let follows =
            |last: &Station| last.0.distance(center) < 1e-6 && last.1.distance(heading) < 1e-6 && last.2 == radii;
        match runs.last_mut().filter(|run| run.last().is_some_and(follows)) {
            Some(run) => run.extend(&stations[1..]),
            None => runs.push(stations),
        }
    }
    let (mut parts, mut hollows) = (Vec::new(), Vec::new());
    for run in runs {
        let count = sides(run.iter().map(|station| station.2[0]).fold(0.0, f64::max), fineness);
        allow(count * run.len())?;
        let mut across = settled(run[0].1.any_orthonormal_pair().into())[0];
        let mut rings = [Vec::new(), Vec::new()];
        for (at, &(center, heading, radii)) in run.iter().enumerate() {
            across = DQuat::from_rotation_arc(run[at.saturating_sub(1)].1, heading) * across;
            across = across.reject_from_normalized(heading).normalize();
            for (rings, radius) in rings.iter_mut().zip(radii) {
                let spokes = (0..count).map(|step| spoke(step as f64 / count as f64) * radius);
                rings.push(spokes.map(|at| center + across * at.x + heading.cross(across) * at.y).collect());
            }
        }
        let [outside, bore] = rings.map(tube);
        parts.push(outside);
        hollows.extend((!bore.triangles.is_empty()).then_some(bore));
    }
    Ok(Faceting::Solids { parts, hollows })
}

fn stations(stretch: Stretch, frame: DAffine3, fineness: Fineness) -> Vec<Station> {
    match stretch {
        Stretch::Straight { length, start, end } => {
            vec![
                (frame.translation, frame.z_axis, start),
                (frame.transform_point3(DVec3::Z * length), frame.z_axis, end),
            ]
        }
        Stretch::Bend { radius, angle, radii } => {
            let steps = (sides(radius + radii[0], fineness) as f64 * angle / TAU - 1e-9).ceil().max(1.0);
            let station = |step: u32| {
                let out = spoke(angle / TAU * f64::from(step) / steps);
                (
                    frame.transform_point3(out.extend(0.0) * radius),
                    frame.transform_vector3(out.perp().extend(0.0)),
                    radii,
                )
            };
            (0..=steps as u32).map(station).collect()
        }
    }
}
