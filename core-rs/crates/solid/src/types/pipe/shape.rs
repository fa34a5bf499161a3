//! Rays through a pipe: the union of its stretches, found through a hierarchy of their boxes.

use glam::{DAffine3, DVec2, DVec3};

use super::route::{Radii, Stretch};
use crate::bvh::Bvh;
use crate::cover::{Cell, Cover, Facets};
use crate::local::ring::Ring;
use crate::local::{Framed, Line, LocalShape, arc_reach, lanes_through, turn};
use crate::packet::{LaneSet, Packet, Window};
use crate::{Bounds, Layers, Ray, Segment, Shape, SolidError};

const OUTER: u32 = 0;
const INNER: u32 = 1;
const START: u32 = 2;
const END: u32 = 3;
/// Face numbers for each stretch.
const FACES: u32 = 4;
/// Stretches reach this far into each other, so that a ray in the plane of a joint cannot miss both.
const OVERLAP: f64 = 1e-9;

enum Tube {
    Straight { length: f64, radii: Radii, slopes: Radii },
    Bend { radius: f64, angle: f64, thickness: f64, bore: f64, end_normal: DVec3, outer: Ring, inner: Option<Ring> },
}

impl Tube {
    fn new(stretch: Stretch) -> Self {
        match stretch {
            Stretch::Straight { length, start, end } => {
                Self::Straight { length, radii: start, slopes: [0, 1].map(|side| (end[side] - start[side]) / length) }
            }
            Stretch::Bend { radius, angle, radii: [outer, inner] } => {
                let ring = |tube: f64| Ring::new(radius, DVec2::X * tube, DVec2::Y * tube);
                let end_normal = DVec2::from_angle(angle).perp().extend(0.0);
                let (bore, inner) = (inner, (inner > 0.0).then(|| ring(inner)));
                Self::Bend { radius, angle, thickness: outer, bore, end_normal, outer: ring(outer), inner }
            }
        }
    }
}

/// What is left of a stretch of the outer wall as the stretches of the bore are taken out in order.
struct Wall<'a> {
    rest: Segment,
    out: &'a mut Vec<Segment>,
}

impl Wall<'_> {
    #[inline]
    fn remove(&mut self, bore: Segment) {
        if bore.exists() {
            self.keep(Segment { enter: self.rest.enter, exit: bore.enter });
            self.rest.enter = bore.exit;
        }
    }

    #[inline]
    fn keep(&mut self, segment: Segment) {
        self.out.extend((segment.enter.distance < segment.exit.distance).then_some(segment));
    }
}

impl LocalShape for Tube {
    fn reach(&self, direction: DVec3) -> f64 {
        let flat = direction.truncate();
        match *self {
            Self::Straight { length, radii, slopes } => {
                flat.length() * radii[0] + (length * (direction.z + flat.length() * slopes[0])).max(0.0)
            }
            Self::Bend { radius, angle, thickness, .. } => {
                let outwards = arc_reach(flat, angle);
                radius * outwards + thickness * outwards.hypot(direction.z)
            }
        }
    }

    #[inline]
    fn intersect(&self, line: &Line, out: &mut Vec<Segment>) {
        match self {
            Self::Straight { length, radii, slopes } => {
                let rest = line.cone(line.slab(2, -OVERLAP, length + OVERLAP, START), radii[0], slopes[0], OUTER);
                let mut wall = Wall { rest, out };
                if rest.exists() && (radii[1] > 0.0 || slopes[1] > 0.0) {
                    wall.remove(line.cone(rest, radii[1], slopes[1], INNER));
                }
                wall.keep(wall.rest);
            }
            Self::Bend { end_normal, outer, inner, .. } => {
                let wedge = line.below(DVec3::NEG_Y, OVERLAP, START).clipped(line.below(*end_normal, OVERLAP, END));
                outer.clip(line, wedge, OUTER, |rest| {
                    let mut wall = Wall { rest, out };
                    if let Some(inner) = inner {
                        inner.clip(line, rest, INNER, |bore| wall.remove(bore));
                    }
                    wall.keep(wall.rest);
                });
            }
        }
    }

    fn cover(&self, cell: &Cell, facets: &mut Facets) -> Cover {
        match *self {
            Self::Straight { length, radii, slopes } => {
                let between = cell.below(DVec3::NEG_Z, 0.0, facets).and(|| cell.below(DVec3::Z, length, facets));
                let solid = between.and(|| cell.in_cone(radii[0], slopes[0], facets));
                let bored = radii[1] > 0.0 || slopes[1] > 0.0;
                if bored { solid.and(|| cell.in_cone(radii[1], slopes[1], facets).complement()) } else { solid }
            }
            Self::Bend { radius, thickness, bore, end_normal, .. } => {
                let wedge = cell.below(DVec3::NEG_Y, 0.0, facets).and(|| cell.below(end_normal, 0.0, facets));
                let solid = wedge.and(|| cell.in_ring(radius, thickness, facets));
                if bore > 0.0 { solid.and(|| cell.in_ring(radius, bore, facets).complement()) } else { solid }
            }
        }
    }

    fn normal(&self, point: DVec3, face: u32) -> DVec3 {
        match (self, face) {
            (Self::Straight { .. }, START) => DVec3::Z,
            (Self::Straight { slopes, .. }, wall) => point.with_z(-slopes[wall as usize] * point.truncate().length()),
            (Self::Bend { .. }, START) => DVec3::Y,
            (Self::Bend { end_normal, .. }, END) => *end_normal,
            (Self::Bend { outer, .. }, _) => outer.normal(point, face),
        }
    }

    fn uv(&self, point: DVec3) -> DVec2 {
        match self {
            Self::Straight { length, .. } => DVec2::new(turn(point), point.z / length),
            Self::Bend { angle, outer, .. } => DVec2::new(outer.uv(point).y, point.truncate().to_angle() / angle),
        }
    }
}

/// A pipe that is ready for rays.
pub struct PipeShape {
    /// In the order of the hierarchy's leaves.
    tubes: Vec<Framed<Tube>>,
    bvh: Bvh,
}

impl PipeShape {
    pub fn new(route: &[(Stretch, DAffine3)]) -> Result<Self, SolidError> {
        let tube = |&(stretch, frame): &(Stretch, DAffine3)| Framed::new(Tube::new(stretch), frame);
        let boxes = route.iter().map(|it| Ok(tube(it)?.bounds())).collect::<Result<Vec<_>, SolidError>>()?;
        let bvh = Bvh::new(boxes, 1);
        let tubes = bvh.order.iter().map(|&index| tube(&route[index as usize])).collect::<Result<_, _>>()?;
        Ok(Self { tubes, bvh })
    }

    /// Appends the segments of some tubes, joined where they meet so that the tracer has fewer to handle.
    #[inline]
    fn trace(&self, ray: &Ray, tubes: impl Iterator<Item = usize>, out: &mut Vec<Segment>) {
        let first = out.len();
        for index in tubes {
            let before = out.len();
            self.tubes[index].intersect(ray, out);
            for segment in &mut out[before..] {
                segment.enter.face += FACES * index as u32;
                segment.exit.face += FACES * index as u32;
            }
        }
        out[first..].sort_unstable_by(|a, b| a.enter.distance.total_cmp(&b.enter.distance));
        let mut last = first;
        for index in first + 1..out.len() {
            if out[index].enter.distance > out[last].exit.distance {
                last += 1;
                out[last] = out[index];
            } else if out[index].exit.distance > out[last].exit.distance {
                out[last].exit = out[index].exit;
            }
        }
        out.truncate(last + 1);
    }
}

impl Shape for PipeShape {
    fn bounds(&self) -> Bounds {
        self.bvh.bounds()
    }

    fn intersect(&self, ray: &Ray, out: &mut Vec<Segment>) {
        let line = Line { origin: ray.origin, direction: ray.direction };
        self.trace(ray, self.bvh.leaves(|bounds| line.within(*bounds).exists()).flatten(), out);
    }

    fn intersect_packet(&self, packet: &Packet, window: &Window, out: &mut Layers) {
        let meets = |bounds: &Bounds| lanes_through(packet, bounds, window).0;
        let mut found = self.bvh.leaves(|bounds| meets(bounds) != 0).flatten().peekable();
        while found.peek().is_some() {
            let (mut batch, mut count, mut lanes) = ([(0, 0); 16], 0, 0);
            for (slot, index) in batch.iter_mut().zip(&mut found) {
                *slot = (index, meets(&self.tubes[index].bounds()));
                (count, lanes) = (count + 1, lanes | slot.1);
            }
            out.push_each(window, LaneSet(lanes), |lane, out| {
                let tubes = batch[..count].iter().filter(|(_, lanes)| lanes >> lane & 1 != 0);
                self.trace(&packet.ray(lane), tubes.map(|&(index, _)| index), out);
            });
        }
    }

    fn cover(&self, cell: &Cell, facets: &mut Facets) -> Cover {
        let (near, mut all) = (cell.bounds(), Cover::Outside);
        for tube in self.bvh.leaves(|bounds| !bounds.intersection(near).is_empty()).flatten() {
            let before = facets.list.len();
            match self.tubes[tube].cover(cell, facets) {
                Cover::Inside => return Cover::Inside,
                Cover::Outside => facets.list.truncate(before),
                crossed => all = crossed,
            }
        }
        all
    }

    fn normal(&self, point: DVec3, face: u32) -> DVec3 {
        self.tubes[(face / FACES) as usize].normal(point, face % FACES)
    }

    fn uv(&self, point: DVec3, face: u32) -> DVec2 {
        self.tubes[(face / FACES) as usize].uv(point, face % FACES)
    }
}
