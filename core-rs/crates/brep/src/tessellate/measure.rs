//! Volume, area and centroid, integrated over the exact surfaces.

use glam::DVec3;

use super::{Fineness, Meshed, Mesher};
use crate::Boundary;

/// The size of a solid, or the area of a sheet.
#[derive(Clone, Copy, Debug)]
pub struct Measures {
    /// In cubic millimetres.
    pub volume: f64,
    /// In square millimetres.
    pub area: f64,
    /// Of the volume.
    pub centroid: DVec3,
}

impl Boundary {
    /// Measures it to about five digits, or says which face is in the way.
    pub fn measure(&self) -> Result<Measures, String> {
        let fineness = Fineness { chord: (0.01 * self.rough_size()).max(1e-3), angle: 0.15 };
        let origin = self.vertices.first().copied().unwrap_or_default();
        self.with_mesher(|mesher| {
            let [coarse, fine] =
                [1, 2].map(|splits| mesher.mesh(fineness, splits).map(|it| mesher.integrate(&it, origin)));
            let (coarse, fine) = (coarse?, fine?);
            // What the chords of the edges cut off falls with the square of their number.
            let [volume, area, x, y, z] = std::array::from_fn(|index| (4.0 * fine[index] - coarse[index]) / 3.0);
            Ok(Measures { volume, area, centroid: origin + DVec3::new(x, y, z) / volume })
        })
    }
}

impl Mesher<'_> {
    /// The volume, the area and the moment of the volume about `origin`, by the divergence theorem.
    fn integrate(&self, meshed: &Meshed, origin: DVec3) -> [f64; 5] {
        let (mut volume, mut area, mut moment) = (0.0, 0.0, DVec3::ZERO);
        for (triangles, (outline, _)) in meshed.faces.iter().zip(&self.faces) {
            for [a, b, c] in triangles.iter().map(|triangle| triangle.places) {
                for corner in [a, b, c] {
                    let jet = outline.chart.evaluate((a + b + c + corner * 3.0) / 6.0);
                    let (arm, element) = (jet.point - origin, jet.du.cross(jet.dv) * ((b - a).perp_dot(c - a) / 6.0));
                    (volume, area) = (volume + arm.dot(element) / 3.0, area + element.length());
                    moment += arm * (arm.dot(element) / 4.0);
                }
            }
        }
        [volume, area, moment.x, moment.y, moment.z]
    }
}
