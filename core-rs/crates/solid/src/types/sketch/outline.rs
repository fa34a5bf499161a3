//! From the segments of a sketch to [`Piece`]s. Lines, arcs and Béziers up to cubics are exact; other curves are
//! fitted with cubics, well within the distance tolerance.

use std::collections::BTreeMap;
use std::f64::consts::{FRAC_PI_2, TAU};

use glam::{DVec2, DVec3};

use super::{Flat, Piece, Profile, SketchCurve, SketchSegment};
use crate::facets::{Fineness, sampled};
use crate::local::require;
use crate::{Polyline, SolidError, TOLERANCE, wire};

/// The error allowed in a fitted curve, as a share of the size of its control polygon.
const FIT: f64 = 1e-9;
const MAX_ORDER: usize = 64;

/// The curves of a drawing, end to end or not.
pub struct Outline(pub Vec<Piece>);

impl Outline {
    pub fn new(vertices: &[DVec2], segments: &[SketchSegment]) -> Result<Self, SolidError> {
        let vertex = |index: &u32| {
            let fault = || SolidError::Invalid(format!("vertex {index} of the sketch is missing or not finite"));
            vertices.get(*index as usize).copied().filter(|point| point.is_finite()).ok_or_else(fault)
        };
        let weighted = |points: &[u32], weights: &[f64]| -> Result<Vec<DVec3>, SolidError> {
            let weights = weights.iter().chain(std::iter::repeat(&1.0));
            points.iter().zip(weights).map(|(index, weight)| Ok(vertex(index)?.extend(1.0) * *weight)).collect()
        };
        let mut outline = Self(Vec::new());
        for segment in segments {
            match &segment.curve {
                SketchCurve::Line { start, end } => outline.0.push(Piece::line(vertex(start)?, vertex(end)?)),
                SketchCurve::Arc { start, end, radius, center_is_left, clockwise } => {
                    outline.add_arc(vertex(start)?, vertex(end)?, *radius, *center_is_left, *clockwise)?;
                }
                SketchCurve::Bezier { points } if (2..=4).contains(&points.len()) => {
                    outline.0.push(Piece::bezier(&weighted(points, &[])?));
                }
                SketchCurve::Bezier { points } => {
                    let knots = [vec![0.0; points.len()], vec![1.0; points.len()]].concat();
                    outline.add_spline(points.len(), &knots, &weighted(points, &[])?)?;
                }
                SketchCurve::Nurbs { order, knots, points, weights, .. } => {
                    outline.add_spline(*order as usize, knots, &weighted(points, weights)?)?;
                }
                SketchCurve::Text { .. } => {}
            }
        }
        Ok(outline)
    }

    fn add_arc(
        &mut self,
        start: DVec2,
        end: DVec2,
        radius: f64,
        left: bool,
        clockwise: bool,
    ) -> Result<(), SolidError> {
        require(radius.is_finite(), "an arc of the sketch has no finite radius")?;
        if start == end {
            return Ok(());
        }
        let (center, end, sweep) = if radius <= 0.0 {
            (end, start, TAU)
        } else {
            let half = 0.5 * (end - start);
            require(radius + TOLERANCE >= half.length(), "an arc of the sketch is too tight to reach its end")?;
            let rise = (radius * radius - half.length_squared()).max(0.0).sqrt();
            let center = start + half + half.perp().normalize() * if left { rise } else { -rise };
            let angle = (start - center).perp_dot(end - center).atan2((start - center).dot(end - center));
            (center, end, if clockwise { -(-angle).rem_euclid(TAU) } else { angle.rem_euclid(TAU) })
        };
        let count = (sweep.abs() / FRAC_PI_2 - 1e-9).ceil().max(1.0);
        let spoke = |step: f64| DVec2::from_angle(sweep * step / count).rotate(start - center);
        let weight = (0.5 * sweep / count).cos();
        let mut from = start;
        for step in (1..=count as u32).map(f64::from) {
            let to = if step == count { end } else { center + spoke(step) };
            let corner = (center * weight + spoke(step - 0.5)).extend(weight);
            self.0.push(Piece::bezier(&[from.extend(1.0), corner, to.extend(1.0)]));
            from = to;
        }
        Ok(())
    }

    fn add_spline(&mut self, order: usize, knots: &[f64], points: &[DVec3]) -> Result<(), SolidError> {
        require((1..=points.len().min(MAX_ORDER)).contains(&order), "a curve of the sketch has an impossible order")?;
        let knots_fit = knots.len() == points.len() + order && knots.is_sorted() && knots.iter().all(|k| k.is_finite());
        require(knots_fit, "a curve of the sketch has knots that do not fit its points")?;
        require(
            points.iter().all(|p| p.z > 0.0 && p.is_finite()),
            "a curve of the sketch has a weight that is not positive",
        )?;
        let flat = |point: DVec3| point.truncate() / point.z;
        let size = points.iter().map(|&point| flat(point).distance(flat(points[0]))).fold(TOLERANCE, f64::max);
        let mut start = None;
        for span in (order - 1..points.len()).filter(|&span| knots[span] < knots[span + 1]) {
            let curve = |u: f64| {
                // De Boor's algorithm.
                let mut blend = points[span + 1 - order..=span].to_vec();
                for level in 1..order {
                    for i in (level..order).rev() {
                        let (low, high) = (knots[span + 1 - order + i], knots[span + 1 + i - level]);
                        blend[i] = blend[i - 1].lerp(blend[i], (u - low) / (high - low));
                    }
                }
                flat(blend[order - 1])
            };
            let first = self.0.len();
            self.fit(&curve, knots[span], knots[span + 1], size * FIT, 10);
            self.0[first].ends[0] = start.unwrap_or(self.0[first].ends[0]);
            start = self.0.last().map(|piece| piece.ends[1]);
        }
        Ok(())
    }

    /// Adds the cubic through four points of `curve`, or those of its halves if that strays.
    fn fit(&mut self, curve: &impl Fn(f64) -> DVec2, from: f64, to: f64, error: f64, depth: u32) {
        let at = |u: f64| curve(from + (to - from) * u);
        let [a, b, c, d] = [curve(from), at(1.0 / 3.0), at(2.0 / 3.0), curve(to)];
        let handle = |a: DVec2, b: DVec2, c: DVec2, d: DVec2| (18.0 * b - 5.0 * a - 9.0 * c + 2.0 * d) / 6.0;
        let piece = Piece::bezier(&[a, handle(a, b, c, d), handle(d, c, b, a), d].map(|point| point.extend(1.0)));
        if depth > 0 && [0.13, 0.5, 0.87].iter().any(|&u| piece.at(u).0.distance(at(u)) > error) {
            self.fit(curve, from, 0.5 * (from + to), error, depth - 1);
            self.fit(curve, 0.5 * (from + to), to, error, depth - 1);
        } else {
            self.0.push(piece);
        }
    }

    /// The pieces that end at each point.
    fn junctions(&self) -> BTreeMap<[u64; 2], Vec<usize>> {
        let mut junctions = BTreeMap::<_, Vec<_>>::new();
        for (index, piece) in self.0.iter().enumerate() {
            piece.ends.iter().for_each(|&end| junctions.entry(key(end)).or_default().push(index));
        }
        junctions
    }

    /// Bridges gaps within the tolerance, and returns the ends that are still loose.
    pub fn join_ends(&mut self) -> Vec<DVec2> {
        let odd = self.junctions().into_iter().filter(|(_, pieces)| pieces.len() % 2 == 1);
        let mut ends: Vec<DVec2> = odd.map(|(key, _)| key.map(f64::from_bits).into()).collect();
        ends.sort_by(|a, b| a.x.total_cmp(&b.x));
        let mut loose = Vec::new();
        while let Some(end) = ends.pop() {
            let mut nearby = ends.iter().rev().take_while(|other| end.x - other.x <= TOLERANCE);
            match nearby.position(|other| other.distance(end) <= TOLERANCE) {
                Some(back) => self.0.push(Piece::line(end, ends.remove(ends.len() - 1 - back))),
                None => loose.push(end),
            }
        }
        loose
    }

    /// Drops the chains that lead to a loose end, and returns whether there were none.
    pub fn keep_loops(&mut self) -> bool {
        let mut loose = self.join_ends();
        let closed = loose.is_empty();
        let (junctions, mut kept) = (self.junctions(), vec![true; self.0.len()]);
        while let Some(end) = loose.pop() {
            let remaining: Vec<usize> = junctions[&key(end)].iter().copied().filter(|&index| kept[index]).collect();
            if let [only] = remaining[..] {
                kept[only] = false;
                loose.extend(self.0[only].ends);
            }
        }
        self.0 = self.0.iter().zip(kept).filter_map(|(piece, kept)| kept.then_some(*piece)).collect();
        closed
    }

    /// The curves as polygons, for a `frame` whose x and z are those of the drawing. A chain that ends on the y axis is
    /// closed along it.
    pub fn polygons(&self, frame: glam::DAffine3, fineness: Fineness) -> Vec<Vec<DVec2>> {
        let key = |point: DVec2| (point + 0.0).to_array().map(f64::to_bits);
        let mut meeting = std::collections::BTreeMap::<_, Vec<(usize, usize)>>::new();
        for (index, piece) in self.0.iter().enumerate() {
            (0..2).for_each(|end| meeting.entry(key(piece.ends[end])).or_default().push((index, end)));
        }
        let loose = meeting.values().filter(|ends| ends.len() % 2 == 1).map(|ends| ends[0]);
        let (mut used, mut polygons) = (vec![false; self.0.len()], Vec::new());
        for start in loose.chain((0..self.0.len()).map(|index| (index, 0))) {
            let (mut points, mut next) = (Vec::new(), Some(start).filter(|start| !used[start.0]));
            while let Some((index, end)) = next {
                let piece = &self.0[index];
                points.extend(sampled(|u| piece.at(if end == 0 { u } else { 1.0 - u }).0, frame, fineness));
                used[index] = true;
                next = meeting[&key(piece.ends[1 - end])].iter().copied().find(|other| !used[other.0]);
            }
            polygons.extend((!points.is_empty()).then_some(points));
        }
        polygons
    }

    /// What its loops enclose, unless they cross.
    pub fn flat(&self) -> Option<Flat> {
        Profile::new(&self.0).flat()
    }

    /// The curves in the plane z = 0, joined where they follow on.
    pub fn wireframe(&self) -> Vec<Polyline> {
        let mut lines: Vec<Polyline> = Vec::new();
        for piece in &self.0 {
            let [start, middle, end] = [0.01, 0.5, 0.99].map(|u| piece.at(u).1);
            let gentle =
                [start, end].iter().all(|side| side.normalize_or_zero().dot(middle.normalize_or_zero()) > 0.999);
            let steps = if piece.is_straight() || gentle { 1 } else { 8 };
            let points = wire::sampled(steps, |u| piece.at(u).0.extend(0.0));
            match lines.last_mut() {
                Some(line) if line.last() == points.first() => line.extend(&points[1..]),
                _ => lines.push(points),
            }
        }
        lines
    }

    /// Where a wireframe shows the sweep: at the ends of straight pieces, and a few places on curves.
    pub fn corners(&self) -> Vec<DVec2> {
        let stride = self.0.iter().filter(|piece| !piece.is_straight()).count().div_ceil(32).max(1);
        let shown = self.0.iter().enumerate().filter(|(index, piece)| piece.is_straight() || index % stride == 0);
        let corners: BTreeMap<_, _> = shown.flat_map(|(_, piece)| piece.ends).map(|end| (key(end), end)).collect();
        corners.into_values().collect()
    }
}

/// Adding zero makes −0 the same point as 0.
fn key(point: DVec2) -> [u64; 2] {
    (point + 0.0).to_array().map(f64::to_bits)
}
