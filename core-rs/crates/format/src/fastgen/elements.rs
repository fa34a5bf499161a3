//! The elements of a FASTGEN4 section as solids.

use billet_solid::Solid;
use billet_solid::types::{Arb8, Bot, BotMode, Cline, Ell, Tgc};
use foldhash::HashMap;
use glam::DVec3;

use super::cards::Card;
use crate::Result;

pub const KINDS: [&str; 9] = ["CTRI", "CQUAD", "CHEX1", "CHEX2", "CLINE", "CSPHERE", "CCONE1", "CCONE2", "CCONE3"];
/// The radius of a cone's tip, in millimetres. BRL-CAD wants more than none.
const TIP: f64 = 1e-6;
const CENTERED: i64 = 1;
const OPEN_END: i64 = 1;
/// The corners of a hexahedron's faces, each to be cut from its first corner to its third.
const SIDES: [[usize; 4]; 6] = [[1, 5, 4, 0], [2, 6, 5, 1], [3, 7, 6, 2], [0, 4, 7, 3], [4, 5, 6, 7], [0, 3, 2, 1]];

/// A solid, less another.
pub type Piece = (Solid, Option<Solid>);

/// What the elements of one section come to.
pub struct Section {
    /// The millimetres in the file's unit.
    unit: f64,
    is_plate: bool,
    /// Its triangles, quadrilaterals and hollow hexahedra.
    pub mesh: Bot,
    numbers: HashMap<[u64; 3], u32>,
    /// Each with the number of its element.
    pub pieces: Vec<(i64, Piece)>,
}

impl Section {
    pub fn new(card: &Card, unit: f64) -> Result<Self> {
        let mode = match card.integer(3)? {
            1 => BotMode::Plate,
            2 => BotMode::Solid,
            other => return Err(card.fault(format_args!("has the mode {other}, not 1 for plates or 2 for a volume"))),
        };
        let mesh = Bot { mode, ..Bot::default() };
        Ok(Self { unit, is_plate: mode.is_plate(), mesh, numbers: HashMap::default(), pieces: Vec::new() })
    }

    /// Adds an element of one of the [`KINDS`].
    pub fn add(&mut self, card: &Card, grid: &HashMap<i64, DVec3>) -> Result<()> {
        let point = |index: usize| {
            let number = card.integer(index)?;
            grid.get(&number).copied().ok_or_else(|| card.fault(format_args!("uses GRID {number}, which is not there")))
        };
        let points = |fields: &[usize]| fields.iter().map(|&index| point(index)).collect::<Result<Vec<_>>>();
        let (unit, hexahedron) = (self.unit, || points(&[3, 4, 5, 6, 7, 8, 11, 12]));
        let given = |index: usize| match card.real(index)? {
            Some(..0.0) => Err(card.fault("has a negative radius or thickness")),
            number => Ok(number.map(|number| number * unit)),
        };
        let length = |index: usize| given(index).map(Option::unwrap_or_default);
        let ends = || match [point(3)?, point(4)?] {
            [from, to] if from == to => Err(card.fault("has both its ends in one place")),
            ends => Ok(ends),
        };
        let is_plate = self.is_plate;
        let wall = || Ok::<_, crate::Error>(Some(length(7)?).filter(|&thickness| is_plate && thickness > 0.0));
        let pieces: Vec<Piece> = match &*card.name() {
            "CTRI" => return self.add_polygon(&points(&[3, 4, 5])?, length(7)?, card, 8),
            "CQUAD" => return self.add_polygon(&points(&[3, 4, 5, 6])?, length(7)?, card, 8),
            "CHEX1" => {
                let (corners, thickness) = (hexahedron()?, length(17)?);
                return SIDES
                    .iter()
                    .try_for_each(|side| self.add_polygon(&side.map(|at| corners[at]), thickness, card, 18));
            }
            "CHEX2" => {
                let corners = hexahedron()?;
                vec![(Solid::Arb8(Arb8 { points: std::array::from_fn(|at| corners[at]) }), None)]
            }
            "CLINE" => {
                let ([base, top], radius, thickness) = (ends()?, length(8)?, length(7)?);
                vec![(Solid::Cline(Cline { base, height: top - base, radius, thickness }), None)]
            }
            "CSPHERE" => {
                let (center, radius) = (point(3)?, length(8)?);
                let ball = |radius: f64| {
                    let [a, b, c] = DVec3::AXES.map(|axis| axis * radius);
                    Solid::Ell(Ell { center, a, b, c })
                };
                vec![(ball(radius), wall()?.filter(|&wall| wall < radius).map(|wall| ball(radius - wall)))]
            }
            "CCONE1" => {
                let (ends, radii) = (ends()?, [length(8)?, length(11)?]);
                let open = [card.integer(12)?, card.integer(13)?].map(|end| end == OPEN_END);
                vec![(cone(ends, radii), wall()?.and_then(|wall| inside(ends, radii, wall, open)))]
            }
            "CCONE2" => vec![tube(ends()?, [length(8)?, length(11)?], [length(12)?, length(13)?])],
            _ => {
                let radii = (11..19).map(given).collect::<Result<Vec<_>>>()?;
                let pieces = stepped(&points(&[3, 4, 5, 6])?, &radii[..4], &radii[4..]);
                pieces.ok_or_else(|| card.fault("has no length, or no radius at one of its ends"))?
            }
        };
        let number = card.integer(1)?;
        self.pieces.extend(pieces.into_iter().map(|piece| (number, piece)));
        Ok(())
    }

    /// `position` is the field that says whether a plate is centred on its face.
    fn add_polygon(&mut self, corners: &[DVec3], thickness: f64, card: &Card, position: usize) -> Result<()> {
        let appended = self.is_plate && card.integer(position)? != CENTERED;
        let Self { mesh, numbers, .. } = self;
        let mut number = |point: &DVec3| {
            *numbers.entry((*point + 0.0).to_array().map(f64::to_bits)).or_insert_with(|| {
                mesh.vertices.push(*point);
                mesh.vertices.len() as u32 - 1
            })
        };
        let corners: Vec<u32> = corners.iter().map(&mut number).collect();
        let fan = corners[1..].windows(2).map(|side| [corners[0], side[0], side[1]]);
        for face in fan.filter(|[a, b, c]| a != b && b != c && c != a) {
            mesh.faces.push(face);
            mesh.thickness.extend(self.is_plate.then_some(thickness));
            mesh.appended.extend(self.is_plate.then_some(appended));
        }
        Ok(())
    }
}

fn cone(mut ends: [DVec3; 2], mut radii: [f64; 2]) -> Solid {
    if radii[0] < radii[1] {
        (ends, radii) = ([ends[1], ends[0]], [radii[1], radii[0]]);
    }
    let (height, [wide, narrow]) = (ends[1] - ends[0], radii.map(|radius| radius.max(TIP)));
    let (u, v) = height.normalize_or(DVec3::Z).any_orthonormal_pair();
    Solid::Tgc(Tgc { base: ends[0], height, a: u * wide, b: v * wide, c: u * narrow, d: v * narrow })
}

fn tube(ends: [DVec3; 2], outer: [f64; 2], inner: [f64; 2]) -> Piece {
    (cone(ends, outer), (inner != [0.0; 2]).then(|| cone(ends, inner)))
}

/// What a wall of even thickness leaves hollow in a cone, each of whose ends is `open` or has the wall too.
fn inside([from, to]: [DVec3; 2], [first, last]: [f64; 2], wall: f64, open: [bool; 2]) -> Option<Solid> {
    let length = from.distance(to);
    let slope = (last - first) / length;
    let start = first - wall * slope.hypot(1.0);
    let [lead, trail] = open.map(|open| if open { 0.0 } else { wall });
    let mut span = [lead, length - trail];
    match slope {
        0.0 if start <= 0.0 => return None,
        0.0 => {}
        ..0.0 => span[1] = span[1].min(-start / slope),
        _ => span[0] = span[0].max(-start / slope),
    }
    (span[0] < span[1]).then(|| cone(span.map(|at| from.lerp(to, at / length)), span.map(|at| start + slope * at)))
}

/// Three tubes in a row. At an end, a blank radius is the other of that end; in between, it lies on the line between
/// its neighbours.
fn stepped(points: &[DVec3], outer: &[Option<f64>], inner: &[Option<f64>]) -> Option<Vec<Piece>> {
    let along = |at: usize| points[at].distance(points[0]);
    let filled = |own: &[Option<f64>], other: &[Option<f64>]| {
        let known = [own[0].or(other[0]), own[1], own[2], own[3].or(other[3])];
        let radius = |at: usize| {
            let (low, first) = (0..=at).rev().find_map(|at| Some((at, known[at]?)))?;
            let (high, last) = (at..4).find_map(|at| Some((at, known[at]?)))?;
            let span = along(high) - along(low);
            Some(if span > 0.0 { first + (last - first) * (along(at) - along(low)) / span } else { first })
        };
        (0..4).map(radius).collect::<Option<Vec<f64>>>()
    };
    let (outer, inner) = (filled(outer, inner)?, filled(inner, outer)?);
    let steps = (0..3).filter(|&at| points[at] != points[at + 1] && outer[at] + outer[at + 1] > 0.0);
    let tubes =
        steps.map(|at| tube([points[at], points[at + 1]], [outer[at], outer[at + 1]], [inner[at], inner[at + 1]]));
    Some(Vec::from_iter(tubes)).filter(|tubes| !tubes.is_empty())
}
