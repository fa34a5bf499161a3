//! Where rays come from: a caller's list, or a grid.

use std::ops::Range;

use billet_base::{Error, Result};
use billet_solid::Ray;
use glam::{DVec2, DVec3};
use serde::Deserialize;
use ts_rs::TS;

/// Square cells in a plane, counted from the top left.
#[derive(Clone, Copy, Debug, Deserialize, TS)]
pub struct Lattice {
    #[ts(as = "[f64; 3]")]
    corner: DVec3,
    /// From one column to the next.
    #[ts(as = "[f64; 3]")]
    across: DVec3,
    /// From one row to the next.
    #[ts(as = "[f64; 3]")]
    down: DVec3,
    /// The unit vector along which it is seen.
    #[ts(as = "[f64; 3]")]
    direction: DVec3,
}

impl Lattice {
    /// The ray through a place that is measured in cells.
    #[inline]
    pub(crate) fn ray(&self, place: DVec2) -> Ray {
        Ray { origin: self.corner + self.across * place.x + self.down * place.y, direction: self.direction }
    }
}

/// Numbered rays.
#[derive(Clone, Copy)]
pub enum Rays<'a> {
    /// Six reals each: the origin, and a direction of any length.
    List(&'a [[u8; 48]]),
    /// One through the middle of each cell, row by row, with so many columns and rows.
    Grid(Lattice, [usize; 2]),
}

impl Rays<'_> {
    /// How many there are.
    pub fn count(&self) -> usize {
        match self {
            Self::List(list) => list.len(),
            Self::Grid(_, [width, height]) => width * height,
        }
    }

    /// Puts some of them in `own`, which for a grid must be whole rows.
    pub(crate) fn copy(&self, range: Range<usize>, own: &mut Vec<Ray>) -> Result<()> {
        own.clear();
        let &Self::Grid(lattice, [width, _]) = self else {
            return range.into_iter().try_for_each(|index| self.ray(index).map(|ray| own.push(ray)));
        };
        for row in range.start / width..range.end / width {
            own.extend((0..width).map(|column| lattice.ray(DVec2::new(column as f64, row as f64) + 0.5)));
        }
        Ok(())
    }

    /// One of them; an error if its numbers make no ray.
    #[inline]
    pub fn ray(&self, index: usize) -> Result<Ray> {
        match self {
            Self::Grid(lattice, [width, _]) => {
                Ok(lattice.ray(DVec2::new((index % width) as f64, (index / width) as f64) + 0.5))
            }
            Self::List(list) => {
                let (origin, direction) = (vector(&list[index][..24]), vector(&list[index][24..]));
                match (direction / direction.abs().max_element()).try_normalize() {
                    Some(direction) if origin.is_finite() => Ok(Ray { origin, direction }),
                    _ => Err(Error::invalid(format!(
                        "ray {index} needs a finite origin and a finite, non-zero direction"
                    ))),
                }
            }
        }
    }
}

#[inline]
fn vector(bytes: &[u8]) -> DVec3 {
    DVec3::from_array([0, 1, 2].map(|axis| f64::from_ne_bytes(bytes.as_chunks().0[axis])))
}

/// The point with this index; an error unless it is finite.
pub(crate) fn point(points: &[[u8; 24]], index: usize) -> Result<DVec3> {
    let point = Some(vector(&points[index])).filter(|point| point.is_finite());
    point.ok_or_else(|| Error::invalid(format!("point {index} must be three finite numbers")))
}
