//! Rays through a pipe: the union of its stretches, found through a hierarchy of their boxes.

use glam::{DAffine3, DVec2, DVec3};
use multiversion::multiversion;

use super::route::Stretch;
use super::stretch::{FACES, Tube};
use crate::bvh::Bvh;
use crate::cover::{Cell, Cover, Facets};
use crate::local::{Framed, Line};
use crate::packet::{Packet, Window};
use crate::{Bounds, Layers, Ray, Segment, Shape, SolidError};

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
        push_segments(self, packet, window, out);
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

#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn push_segments(pipe: &PipeShape, packet: &Packet, window: &Window, out: &mut Layers) {
    let source = out.source;
    for leaf in pipe.bvh.leaves(
        #[inline(always)]
        |bounds| packet.meets(bounds, window),
    ) {
        for index in leaf {
            out.source = source | u64::from(FACES * index as u32);
            pipe.tubes[index].intersect_packet(packet, window, out);
        }
    }
    out.source = source;
}
