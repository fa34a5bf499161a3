//! The pieces of an outline, indexed for rays.

use glam::{DVec2, DVec3};

use super::Piece;
use crate::Bounds;
use crate::bvh::Bvh;
use crate::measure::nodes;

/// The measures of a region of the plane.
pub struct Flat {
    pub area: f64,
    pub centroid: DVec2,
    /// Short steps along the boundary, whose lengths add up to its length under any linear map.
    pub rim: Vec<DVec2>,
}

/// The boundary of a region of the plane, by the even-odd rule.
pub struct Profile {
    pub pieces: Vec<Piece>,
    bvh: Bvh,
}

impl Profile {
    pub fn new(pieces: &[Piece]) -> Self {
        let bounds = |piece: &Piece| {
            let corner = |sign: f64| sign * DVec3::new(piece.reach(DVec2::X * sign), piece.reach(DVec2::Y * sign), 0.0);
            let bounds = Bounds { min: corner(-1.0), max: corner(1.0) };
            bounds.padded(1e-7 * bounds.min.abs().max(bounds.max.abs()).max_element())
        };
        let bvh = Bvh::new(pieces.iter().map(bounds), 1);
        Self { pieces: bvh.order.iter().map(|&index| pieces[index as usize]).collect(), bvh }
    }

    pub fn bounds(&self) -> Bounds {
        self.bvh.bounds()
    }

    /// The greatest `direction`·P.
    pub fn reach(&self, direction: DVec2) -> f64 {
        self.pieces.iter().map(|piece| piece.reach(direction)).fold(f64::MIN, f64::max)
    }

    /// By Green's theorem. There is none if it is empty, or if the inside changes sides along a piece.
    pub fn flat(&self) -> Option<Flat> {
        let (origin, near) = (self.bounds().center().truncate(), 1e-10 * self.bounds().size().length());
        let (mut area, mut moment, mut rim) = (0.0, DVec2::ZERO, Vec::new());
        for piece in &self.pieces {
            let mut inside = None;
            for ((point, velocity), weight) in nodes(24).map(|(u, weight)| (piece.at(u), weight)) {
                let (along, mut odd) = (velocity.normalize_or_zero(), [false; 2]);
                self.cross(along.extend(-along.dot(point)), |other, _| {
                    let aside = along.perp_dot(other - point);
                    odd[usize::from(aside > 0.0)] ^= aside.abs() > near;
                });
                (*inside.get_or_insert(odd) == odd).then_some(())?;
                let (step, from) = (velocity * weight * (f64::from(odd[1]) - f64::from(odd[0])), point - origin);
                area += from.x * step.y;
                moment += DVec2::new(0.5 * from.x, from.y) * from.x * step.y;
                rim.push(step);
            }
        }
        (area > 0.0).then(|| Flat { area, centroid: origin + moment / area, rim })
    }

    /// The pieces whose boxes pass `test`, and their numbers.
    #[inline]
    pub fn near(&self, test: impl Fn(&Bounds) -> bool) -> impl Iterator<Item = (&Piece, u32)> {
        self.bvh.leaves(test).flatten().map(|index| (&self.pieces[index], index as u32))
    }

    /// Reports each point, with its piece's number, at which the line `form`·(x, y, 1) = 0 crosses.
    #[inline]
    pub fn cross(&self, form: DVec3, mut report: impl FnMut(DVec2, u32)) {
        let straddles = |bounds: &Bounds| {
            form.dot(bounds.center().with_z(1.0)).abs() <= 0.5 * form.abs().dot(bounds.size().with_z(0.0))
        };
        for (piece, number) in self.near(straddles) {
            piece.crossings(form).iter().for_each(|&u| report(piece.at(u).0, number));
        }
    }
}
