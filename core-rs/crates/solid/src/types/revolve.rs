//! `revolve`: a sketch swept about an axis.

use std::f64::consts::{PI, TAU};

use glam::{DAffine3, DQuat, DVec2, DVec3};

use super::sketch::{Piece, Profile, Sketch};
use crate::codec::{Codec, Reader, Writer};
use crate::facets::{Faceted, Faceting, Fineness, halved, lathe};
use crate::fields::kinds::*;
use crate::local::{Line, LocalShape, arc_reach, pair_up, push_hit, require, require_lengths, turn};
use crate::mged::{Answers, Asked, Figures, Listing, listing};
use crate::roots::evaluate;
use crate::{Bounds, Matrix, Polyline, Prepared, Primitive, Resources, Segment, SolidError, wire};

fields! {
    /// A sketch swept about an axis. Its x is the distance from the axis, and its y the distance along it.
    struct Revolve {
        /// Where the origin of the sketch goes.
        base: Point ["V", "the vertex"],
        /// The direction of the axis.
        axis: Axis ["axis"],
        /// The direction from the axis in which the sweep starts.
        start: Axis ["R"],
        /// The sweep in radians, counter-clockwise about `axis`.
        angle: Angle ["ang", "the angle"],
        /// The name of the sketch.
        sketch: Text ["sk_name", "the name of the sketch"],
        /// How much matrices have enlarged the sketch. A file has no room for this.
        scale (skip, default = "unscaled"): Length,
    }
}

fn unscaled() -> f64 {
    1.0
}

impl Codec for Revolve {
    fn read(reader: &mut Reader) -> Result<Self, SolidError> {
        let [base, axis, start] = reader.read()?;
        Ok(Self { base, axis, start, angle: reader.read()?, sketch: reader.read()?, scale: unscaled() })
    }

    fn write(&self, writer: &mut Writer) {
        writer.put(&[self.base, self.axis, self.start]).put(&self.angle).put(&self.sketch);
    }
}

impl Primitive for Revolve {
    fn transform(&mut self, matrix: &Matrix) {
        if matrix.mirrors() {
            // A mirror reverses the sense of the sweep, so it starts from what was its end.
            self.start = DQuat::from_axis_angle(self.axis.normalize_or(DVec3::Z), self.angle.min(TAU)) * self.start;
        }
        Self::apply(self, matrix);
    }

    fn prepare(&self, resources: &dyn Resources, _: &mut Vec<String>) -> Prepared {
        let frame = self.frame()?;
        let mut outline = Sketch::load(&self.sketch, resources)?;
        for end in outline.join_ends() {
            outline.0.push(Piece::line(end, end.with_x(0.0)));
        }
        let lathe = Lathe::new(&outline.0, self.angle);
        require(
            lathe.sides.iter().any(|side| !side.pieces.is_empty()),
            &format!("its sketch \"{}\" is empty", self.sketch),
        )?;
        lathe.prepared(frame)
    }

    fn tessellate(&self, resources: &dyn Resources, fineness: Fineness, _: &mut Vec<String>) -> Faceted {
        let (frame, mut outline, fineness) = (self.frame()?, Sketch::load(&self.sketch, resources)?, halved(fineness));
        for end in outline.join_ends().into_iter().filter(|end| end.x != 0.0) {
            outline.0.push(Piece::line(end, end.with_x(0.0)));
        }
        let mut loops = outline.polygons(frame, fineness);
        let near = lathe(&loops, frame, self.angle, fineness)?;
        loops.iter_mut().flatten().for_each(|point| point.x = -point.x);
        let far = lathe(&loops, frame * DAffine3::from_scale(DVec3::new(-1.0, -1.0, 1.0)), self.angle, fineness)?;
        Ok(Faceting::union([near, far].concat()))
    }

    fn wireframe(&self, resources: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        let (frame, outline, angle) = (self.frame()?, Sketch::load(&self.sketch, resources)?, self.angle.min(TAU));
        let mut lines = Vec::new();
        for quarter in 0..if angle < TAU { 5 } else { 4 } {
            let spoke = DVec2::from_angle(angle * f64::from(quarter) / 4.0);
            lines.extend(wire::placed(outline.wireframe(), |point| (spoke * point.x).extend(point.y)));
        }
        let corners = outline.corners().into_iter().filter(|corner| corner.x != 0.0);
        lines.extend(
            corners.map(|corner| wire::arc(DVec3::Z * corner.y, DVec3::X * corner.x, DVec3::Y * corner.x, angle)),
        );
        Ok(wire::placed(lines, |point| frame.transform_point3(point)))
    }

    fn can_store(&self, matrix: &Matrix) -> bool {
        (matrix.length(1.0) - 1.0).abs() < 1e-12
    }

    fn typed(_: &str, ask: &mut Answers) -> Asked<Self> {
        let base = Self::asked(&["base"], "", ask)?.base;
        let (axis, start) = (ask.direction("the axis")?, ask.direction("a vector in the start plane")?);
        Ok(Self { base, axis, start, scale: unscaled(), ..Self::asked(&["angle", "sketch"], "", ask)? })
    }

    fn describe(&self, _: &str, f: &Figures) -> Listing {
        let [v, axis, start] = [self.base, self.axis, self.start].map(|vector| f.vector(vector));
        let (angle, sketch) = (Angle::show(&self.angle, f), &self.sketch);
        let rest = format!("V {v}\nAxis {axis}\nR {start}\nAngle={angle}\nsketch name: {sketch}");
        listing("truncated general revolve (REVOLVE)", "", rest)
    }
}

impl Revolve {
    fn frame(&self) -> Result<DAffine3, SolidError> {
        let across = self.axis.normalize_or_zero().cross(self.start);
        require_lengths(&[
            ("axis", self.axis.length()),
            ("start direction, across the axis,", across.length()),
            ("angle", self.angle),
        ])?;
        let (y, z) = (across.normalize(), self.axis.normalize());
        Ok(DAffine3::from_cols(y.cross(z) * self.scale, y * self.scale, z * self.scale, self.base))
    }
}

/// The flat faces of a part turn. Lower numbers are twice the number of a piece, plus its side.
const START: u32 = u32::MAX;
const END: u32 = u32::MAX - 1;

/// A profile turned about the z axis from +x.
struct Lathe {
    /// What lies at positive x, and the mirror image of what lies at negative x, which is swept from −x.
    sides: [Profile; 2],
    angle: f64,
    end_normal: DVec3,
}

impl Lathe {
    fn new(pieces: &[Piece], angle: f64) -> Self {
        let mut sides = [Vec::new(), Vec::new()];
        for piece in pieces {
            let mut from = 0.0;
            for &to in piece.crossings(DVec3::X).iter().chain(&[1.0]) {
                let mut part = piece.part(from, to);
                for (end, at) in part.ends.iter_mut().zip([from, to]) {
                    end.x = if 0.0 < at && at < 1.0 { 0.0 } else { end.x };
                }
                // What lies on the axis bounds nothing.
                match part.at(0.5).0.x {
                    1e-12.. => sides[0].push(part),
                    ..-1e-12 => sides[1].push(part.mirrored()),
                    _ => {}
                }
                from = to;
            }
        }
        Self {
            sides: sides.map(|side| Profile::new(&side)),
            angle,
            end_normal: DVec2::from_angle(angle).perp().extend(0.0),
        }
    }

    /// Notes where `line` crosses the full turn of one side.
    fn cross(&self, side: usize, line: &Line, out: &mut Vec<Segment>) {
        let (Line { origin, direction }, squared) = (*line, line.axis_distance_squared());
        let closest = -0.5 * squared[1] / squared[2];
        let half_chord = |x: f64| ((x * x - evaluate(&squared, closest).0) / squared[2]).sqrt();
        let mut note = |distance: f64, piece: u32| push_hit(out, distance, 2 * piece + side as u32);
        let steepness = direction.z.abs() / direction.length();
        if steepness < 1e-7 {
            return self.sides[side].cross(DVec3::new(0.0, 1.0, -origin.z), |point, piece| {
                let half = half_chord(point.x);
                if half > 0.0 {
                    note(closest - half, piece);
                    note(closest + half, piece);
                }
            });
        }
        // In the plane of the profile the line is a hyperbola: at height y, rise × its position is `foot + y × run`.
        let (rise, run) = (direction.z, direction.truncate());
        let foot = origin.truncate() * rise - run * origin.z;
        let hyperbola =
            [(-1.0, DVec3::X * rise), (1.0, DVec3::new(0.0, run.x, foot.x)), (1.0, DVec3::new(0.0, run.y, foot.y))];
        let passes = |bounds: &Bounds| {
            let Segment { enter, exit } = line.slab(2, bounds.min.y, bounds.max.y, 0);
            let [near, first, last] = [closest.max(enter.distance).min(exit.distance), enter.distance, exit.distance]
                .map(|t| line.at(t).truncate().length());
            near <= bounds.max.x && first.max(last) >= bounds.min.x
        };
        for (piece, number) in self.sides[side].near(passes) {
            for point in piece.conic_crossings(&hyperbola).iter().map(|&u| piece.at(u).0) {
                let by_height = (point.y - origin.z) / rise;
                let by_radius = || closest + half_chord(point.x).max(0.0).copysign(by_height - closest);
                note(if steepness > 1e-3 { by_height } else { by_radius() }, number);
            }
        }
    }
}

impl LocalShape for Lathe {
    fn reach(&self, direction: DVec3) -> f64 {
        let side =
            |side: usize, flat: DVec2| self.sides[side].reach(DVec2::new(arc_reach(flat, self.angle), direction.z));
        side(0, direction.truncate()).max(side(1, -direction.truncate()))
    }

    fn intersect(&self, line: &Line, out: &mut Vec<Segment>) {
        for (side, sign) in [(0, 1.0), (1, -1.0)].into_iter().filter(|&(side, _)| !self.sides[side].pieces.is_empty()) {
            let (after_start, before_end) =
                (line.below(DVec3::NEG_Y * sign, 0.0, START), line.below(self.end_normal * sign, 0.0, END));
            let spans: &[Segment] = match self.angle {
                ..=PI => &[after_start.clipped(before_end)],
                angle if angle < TAU - 1e-6 => &[after_start, before_end],
                _ => &[Segment::between((f64::MIN, START), (f64::MAX, END))],
            };
            for &span in spans.iter().filter(|span| span.exists()) {
                let first = out.len();
                self.cross(side, line, out);
                pair_up(out, first, span);
            }
        }
    }

    fn normal(&self, point: DVec3, face: u32) -> DVec3 {
        match face {
            START => DVec3::Y,
            END => self.end_normal,
            _ => {
                let piece = &self.sides[face as usize % 2].pieces[face as usize / 2];
                let flat = piece.tangent(DVec2::new(point.truncate().length(), point.z)).perp();
                (point.truncate().normalize_or(DVec2::X) * flat.x).extend(flat.y)
            }
        }
    }

    fn uv(&self, point: DVec3) -> DVec2 {
        let bounds = self.sides[0].bounds().union(self.sides[1].bounds());
        DVec2::new(turn(point), (point.z - bounds.min.y) / bounds.size().y)
    }
}
