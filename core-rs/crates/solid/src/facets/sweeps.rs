//! Closed meshes that are swept out by a flat figure.

use std::f64::consts::TAU;

use glam::{DAffine3, DVec2, DVec3};

use super::{Fineness, Tessellation, allow, outwards, settled, sides, spoke};
use crate::SolidError;
use crate::polygon::{encloses, triangulate};

#[derive(Default)]
struct Sweep(Tessellation);

impl Sweep {
    fn add(&mut self, corners @ [a, b, c]: [u32; 3]) {
        self.0.triangles.extend((a != b && b != c && c != a).then_some(corners));
    }

    /// Joins two rows of a closed loop.
    fn band(&mut self, from: &[u32], to: &[u32]) {
        for (here, next) in (0..from.len()).map(|here| (here, (here + 1) % from.len())) {
            self.add([from[here], from[next], to[next]]);
            self.add([from[here], to[next], to[here]]);
        }
    }

    fn vertex(&mut self, point: DVec3) -> u32 {
        self.0.vertices.push(point);
        self.0.vertices.len() as u32 - 1
    }
}

/// The skin over convex rings with equally many points, and flat ends. A ring whose points are all one is a tip.
pub(crate) fn tube(rings: impl IntoIterator<Item = Vec<DVec3>>) -> Tessellation {
    let (mut sweep, mut last) = (Sweep::default(), Vec::new());
    for ring in rings {
        let row: Vec<u32> = match ring.iter().all(|&point| point == ring[0]) {
            true => vec![sweep.vertex(ring[0]); ring.len()],
            false => ring.iter().map(|&point| sweep.vertex(point)).collect(),
        };
        match last.is_empty() {
            true => (2..row.len()).for_each(|at| sweep.add([row[0], row[at], row[at - 1]])),
            false => sweep.band(&last, &row),
        }
        last = row;
    }
    (2..last.len()).for_each(|at| sweep.add([last[0], last[at - 1], last[at]]));
    outwards(sweep.0)
}

/// What loops that do not cross enclose by the even-odd rule, as faces: each an outline and then its holes, with the
/// inside to the left of all.
fn faces(loops: &[Vec<DVec2>]) -> Vec<Vec<Vec<DVec3>>> {
    let lifted = |points: &Vec<DVec2>| {
        let mut points: Vec<DVec3> = points.iter().map(|point| point.extend(0.0)).collect();
        points.dedup_by(|next, last| next.distance(*last) < 1e-9);
        let repeats = points.len() > 1 && points[0].distance(points[points.len() - 1]) < 1e-9;
        points.truncate(points.len() - usize::from(repeats));
        points
    };
    let mut loops: Vec<Vec<DVec3>> = loops.iter().map(lifted).filter(|points| points.len() >= 3).collect();
    let around = |inner: usize| -> Vec<usize> {
        let point = loops[inner][0].lerp(loops[inner][1], 0.37);
        (0..loops.len()).filter(|&outer| outer != inner && encloses(&loops[outer], point, DVec3::Z)).collect()
    };
    let outers: Vec<Vec<usize>> = (0..loops.len()).map(around).collect();
    for (points, outers) in loops.iter_mut().zip(&outers) {
        let area: f64 = points.windows(2).map(|side| (side[0] - points[0]).cross(side[1] - points[0]).z).sum();
        if (area > 0.0) != outers.len().is_multiple_of(2) {
            points.reverse();
        }
    }
    let face = |outline: usize| {
        let is_hole = |&at: &usize| outers[at].len() == outers[outline].len() + 1 && outers[at].contains(&outline);
        [outline].into_iter().chain((0..loops.len()).filter(is_hole)).map(|at| loops[at].clone()).collect()
    };
    (0..loops.len()).filter(|&at| outers[at].len().is_multiple_of(2)).map(face).collect()
}

/// Carries a face through `steps` steps. `place` gives a point's position at a step, or none if it stays where it
/// started. A sweep that is not a `ring` gets ends.
fn swept(face: &[Vec<DVec3>], steps: usize, ring: bool, place: impl Fn(DVec3, usize) -> Option<DVec3>) -> Tessellation {
    let (mut sweep, mut ends) = (Sweep::default(), [Vec::new(), Vec::new()]);
    for points in face {
        let first: Vec<u32> = points.iter().map(|&point| sweep.vertex(place(point, 0).unwrap_or(point))).collect();
        let mut last = first.clone();
        for step in 1..=steps {
            let moved = |(&point, &start): (&DVec3, &u32)| {
                place(point, step).filter(|_| !ring || step < steps).map_or(start, |point| sweep.vertex(point))
            };
            let row: Vec<u32> = points.iter().zip(&first).map(moved).collect();
            sweep.band(&last, &row);
            last = row;
        }
        ends[0].extend(first);
        ends[1].extend(last);
    }
    if !ring {
        for corners in cover(face) {
            let [a, b, c] = corners.map(|corner| corner as usize);
            sweep.add([a, c, b].map(|corner| ends[0][corner]));
            sweep.add([a, b, c].map(|corner| ends[1][corner]));
        }
    }
    outwards(sweep.0)
}

/// Triangles over a face that use every side of its loops. Ear clipping skips points that lie in line, so each side
/// of a triangle that passes some gets a fan with no area.
fn cover(face: &[Vec<DVec3>]) -> Vec<[u32; 3]> {
    let mut triangles = triangulate(&face.iter().map(Vec::as_slice).collect::<Vec<_>>(), DVec3::Z);
    let mut used = vec![false; face.iter().map(Vec::len).sum()];
    triangles.iter().flatten().for_each(|&corner| used[corner as usize] = true);
    let mut first = 0;
    for count in face.iter().map(Vec::len) {
        for start in (0..count).filter(|&at| used[first + at]) {
            let index = |step: usize| (first + (start + step) % count) as u32;
            let skipped = (1..count).take_while(|&step| !used[index(step) as usize]);
            triangles.extend(skipped.map(|step| [index(0), index(step), index(step + 1)]));
        }
        first += count;
    }
    triangles
}

/// What `loops` enclose, drawn from z = 0 to 1 in `frame`.
pub(crate) fn prism(loops: &[Vec<DVec2>], frame: DAffine3) -> Vec<Tessellation> {
    let place = |point: DVec3, step: usize| Some(frame.transform_point3(point.with_z(step as f64)));
    faces(loops).iter().map(|face| swept(face, 1, false, place)).collect()
}

/// What `loops` enclose at positive x, turned by `angle` about the z of `frame`. Their y is the height.
pub(crate) fn lathe(
    loops: &[Vec<DVec2>],
    mut frame: DAffine3,
    angle: f64,
    fineness: Fineness,
) -> Result<Vec<Tessellation>, SolidError> {
    let (loops, ring): (Vec<_>, _) = (loops.iter().map(|points| clipped(points)).collect(), angle > TAU - 1e-6);
    if ring {
        [frame.x_axis, frame.y_axis] = settled([frame.x_axis, frame.y_axis]);
    }
    let reach = loops.iter().flatten().map(|point| point.x).fold(0.0, f64::max);
    let share = if ring { 1.0 } else { angle / TAU };
    let count = sides(reach * frame.x_axis.length().max(frame.y_axis.length()), fineness);
    let steps = (count as f64 * share - 1e-9).ceil().max(1.0) as usize;
    allow(steps * loops.iter().map(Vec::len).sum::<usize>())?;
    let spokes: Vec<DVec2> = (0..=steps).map(|step| spoke(share * step as f64 / steps as f64)).collect();
    let place = |point: DVec3, step: usize| {
        (step == 0 || point.x > 0.0).then(|| frame.transform_point3((spokes[step] * point.x).extend(point.y)))
    };
    Ok(faces(&loops).iter().map(|face| swept(face, steps, ring, place)).collect())
}

/// The part of a loop at positive x.
fn clipped(points: &[DVec2]) -> Vec<DVec2> {
    let mut kept = Vec::new();
    for (&from, &to) in points.iter().zip(points.iter().cycle().skip(1)) {
        kept.extend((from.x > -1e-9).then(|| if from.x < 1e-9 { from.with_x(0.0) } else { from }));
        if from.x.min(to.x) <= -1e-9 && from.x.max(to.x) >= 1e-9 {
            kept.push(from.lerp(to, from.x / (from.x - to.x)).with_x(0.0));
        }
    }
    if kept.iter().all(|point| point.x == 0.0) { Vec::new() } else { kept }
}
