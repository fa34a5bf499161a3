//! Surfaces that stand by themselves, trimmed or not, as faces with loose edges.

use std::sync::Arc;

use billet_brep::{Boundary, Coedge, Curve, Face, Surface};
use glam::DVec2;

use crate::Result;
use crate::curves::{Stretch, moved};
use crate::file::{Entity, File};
use crate::surfaces::Sheet;

/// One loop, as the file gives it: in space, in the surface's parameters, or both.
#[derive(Default)]
struct Border {
    in_space: Vec<Stretch>,
    on_surface: Vec<Stretch>,
}

impl Border {
    /// Twice the area that it goes round anticlockwise in the file's parameter space, if that is known.
    fn area(&self) -> Option<f64> {
        let points = self.on_surface.iter().flat_map(|(curve, range)| {
            let breaks = curve.breaks(*range);
            let steps = breaks.windows(2).flat_map(|ends| [ends[0], 0.5 * (ends[0] + ends[1]), ends[1]]);
            steps.map(|t| curve.point(t).truncate()).collect::<Vec<_>>()
        });
        let points: Vec<DVec2> = points.collect();
        let area: f64 = points.windows(2).map(|ends| (ends[0] - points[0]).perp_dot(ends[1] - points[0])).sum();
        let size = points.iter().fold(DVec2::ZERO, |size, point| size.max((point - points[0]).abs()));
        (area.abs() > 1e-6 * size.x * size.y && size.min_element() > 1e-9 * size.max_element()).then_some(area)
    }
}

fn backwards(chain: Vec<Stretch>) -> Vec<Stretch> {
    chain.into_iter().rev().map(|(curve, [from, to])| (curve, [to, from])).collect()
}

impl Sheet {
    /// The face that these loops make of it, in its place. They run anticlockwise about the file's normal, if
    /// `is_oriented`.
    pub fn face(&self, loops: Vec<Vec<Coedge>>, is_oriented: bool, entity: &Entity) -> Result<Face> {
        let (surface, turned) = self.surface.transformed(&self.matrix).map_err(|cause| format!("{entity}: {cause}"))?;
        let flipped = self.turned ^ turned ^ (self.matrix.matrix3.determinant() < 0.0);
        let mut face = Face { surface, flipped, loops, label: entity.number() };
        let (surface, flipped) = (face.surface.clone(), face.flipped);
        face.simplify();
        // Only the sense of its loops says which part of a whole sphere or torus a face is.
        if !is_oriented && matches!(face.surface, Surface::Sphere { .. } | Surface::Torus { .. }) {
            (face.surface, face.flipped) = (surface, flipped);
        }
        Ok(face)
    }
}

impl File<'_> {
    /// The boundary of one face.
    pub fn loose_face(&self, entity: &Entity) -> Result<Boundary> {
        let (p, mut borders) = (&mut self.parameters(entity)?, Vec::new());
        let (base, is_whole) = match entity.kind {
            144 => {
                let (base, _, holes) = (self.next(p, entity)?, p.int()?, p.count()?);
                let outer = self.next_if_any(p, entity)?;
                borders.extend(outer.map(|outer| self.border(outer)).transpose()?);
                for _ in 0..holes {
                    borders.push(self.border(self.next(p, entity)?)?);
                }
                (base, outer.is_none())
            }
            143 => {
                let (_, base) = (p.int()?, self.next(p, entity)?);
                for _ in 0..p.count()? {
                    borders.push(self.border(self.next(p, entity)?)?);
                }
                (base, borders.is_empty())
            }
            108 => {
                let curve = p.skip(4).and_then(|()| self.next(p, entity))?;
                borders
                    .push(Border { in_space: moved(self.curve(curve)?, &self.matrix(entity)?)?, ..Border::default() });
                (entity, false)
            }
            _ => (entity, true),
        };
        let (sheet, mut boundary, mut loops) = (self.surface(base)?, Boundary::default(), Vec::new());
        let named = |cause: String| format!("{entity}: {cause}");
        if is_whole {
            let window = sheet.window.ok_or_else(|| named("its surface has no end, and it has no border".into()))?;
            let face = boundary.add_window(sheet.surface.clone(), window, 0).map_err(named)?;
            if sheet.turned {
                face.turn_over();
            }
            loops = std::mem::take(&mut face.loops);
            boundary.faces.clear();
            boundary.transform(&sheet.matrix).map_err(named)?;
        }
        // The outer loop is the largest, whichever the file says it is. Those of a bounded surface (143) run the right
        // way by definition.
        let areas: Option<Vec<f64>> = borders.iter().map(Border::area).collect();
        let size = |at: usize| areas.as_ref().map_or(0.0, |areas| areas[at].abs());
        let outer = (0..borders.len()).max_by(|&a, &b| size(a).total_cmp(&size(b))).filter(|_| !is_whole);
        let is_oriented = areas.is_some();
        for (index, border) in borders.into_iter().enumerate() {
            let is_backwards = areas.as_ref().is_some_and(|areas| (areas[index] > 0.0) != (outer == Some(index)));
            let chain = if border.in_space.is_empty() {
                lifted(&sheet, border.on_surface).map_err(named)?
            } else {
                border.in_space
            };
            let chain = if is_backwards { backwards(chain) } else { chain };
            loops.push(chain.into_iter().map(|(curve, range)| boundary.add_loose_edge(curve, range)).collect());
        }
        boundary.faces.push(sheet.face(loops, is_oriented, entity)?);
        if base.index != entity.index {
            boundary.transform(&self.matrix(entity)?).map_err(named)?;
        }
        Ok(boundary)
    }

    fn border(&self, entity: &Entity) -> Result<Border> {
        let (p, mut border) = (&mut self.parameters(entity)?, Border::default());
        if entity.kind == 142 {
            p.skip(2)?;
            let [flat, own] = [self.next_if_any(p, entity)?, self.next_if_any(p, entity)?];
            border.on_surface = flat.map(|curve| self.curve(curve)).transpose()?.unwrap_or_default();
            border.in_space = own.map(|curve| self.curve(curve)).transpose()?.unwrap_or_default();
        } else if entity.kind == 141 {
            for _ in 0..p.skip(3).and_then(|()| p.count())? {
                let chain = self.curve(self.next(p, entity)?)?;
                border.in_space.extend(if p.int()? == 2 { backwards(chain) } else { chain });
                p.count().and_then(|count| p.skip(count))?;
            }
        } else {
            return self.curve(entity).map(|in_space| Border { in_space, ..border });
        }
        if border.in_space.is_empty() && border.on_surface.is_empty() {
            return Err(format!("{entity} is a border with no curve"));
        }
        Ok(Border { in_space: moved(border.in_space, &self.matrix(entity)?)?, ..border })
    }
}

/// The curves in space that curves in a surface's parameters stand for.
fn lifted(sheet: &Sheet, chain: Vec<Stretch>) -> Result<Vec<Stretch>> {
    let chart = sheet.chart.ok_or("its border is given only in parameters, which are not defined for its surface")?;
    let lift = |(flat, range): Stretch| {
        Curve::OnSurface(Arc::new((sheet.surface.clone(), flat))).transformed(range, &sheet.matrix)
    };
    moved(chain, &chart)?.into_iter().map(lift).collect()
}
