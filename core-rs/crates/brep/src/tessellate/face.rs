//! The constrained Delaunay triangulation of one face.
//!
//! A face that goes round its surface needs no seam: half a turn more is laid on either side of it, and the triangles
//! whose middles are in the one turn are kept. A pole is a row of points that are all one vertex.

use std::collections::{HashMap, HashSet};

use glam::{DVec2, DVec3};
use spade::handles::{FixedFaceHandle, FixedVertexHandle, InnerTag};
use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation};

use super::Fineness;
use super::axis::Axis;
use crate::{Chart, Outline, Trim};

/// Marks the number of a vertex that is the face's own.
const OWN: u32 = 1 << 31;
/// An inner point keeps this many steps away from the edges.
const CLEARANCE: f64 = 0.35;
const MOST_INNER_POINTS: f64 = 4e6;

/// The end of a chord of an edge.
#[derive(Clone, Copy)]
pub(super) struct Corner {
    pub vertex: u32,
    pub at: DVec2,
    pub edge: u32,
}

/// Three vertices, and their places on the surface.
#[derive(Clone, Copy)]
pub(super) struct Triangle {
    vertices: [u32; 3],
    pub places: [DVec2; 3],
}

impl Triangle {
    /// Its vertices, unless two are one.
    pub fn corners(&self) -> Option<[u32; 3]> {
        let [a, b, c] = self.vertices;
        (a != b && b != c && c != a).then_some(self.vertices)
    }

    pub fn turn_over(&mut self) {
        self.vertices.swap(1, 2);
        self.places.swap(1, 2);
    }
}

#[derive(Clone)]
pub(super) struct Triangulated {
    own: Vec<DVec3>,
    triangles: Vec<Triangle>,
}

impl Triangulated {
    /// Adds triangles that run as the loops do, which is clockwise in u and v if the face is `flipped`.
    pub fn with_ears(mut self, ears: &[[Corner; 3]], flipped: bool) -> Self {
        let ears = ears.iter().map(|&[a, b, c]| if flipped { [a, c, b] } else { [a, b, c] });
        self.triangles
            .extend(ears.map(|ear| Triangle { vertices: ear.map(|it| it.vertex), places: ear.map(|it| it.at) }));
        self
    }

    /// Adds the face's own vertices to those of the solid.
    pub fn numbered_into(mut self, vertices: &mut Vec<DVec3>) -> Vec<Triangle> {
        let all = self.triangles.iter_mut().flat_map(|triangle| &mut triangle.vertices);
        all.filter(|vertex| **vertex & OWN != 0).for_each(|vertex| *vertex = (*vertex ^ OWN) + vertices.len() as u32);
        vertices.append(&mut self.own);
        self.triangles
    }
}

/// A point of the triangulation, in steps.
#[derive(Clone, Copy)]
struct Site {
    place: DVec2,
    vertex: u32,
}

impl spade::HasPosition for Site {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        spade::mitigate_underflow(Point2::new(self.place.x, self.place.y))
    }
}

type Cdt = ConstrainedDelaunayTriangulation<Site>;

/// A face laid flat.
struct Sheet<'a> {
    chart: &'a Chart,
    axes: [Axis; 2],
    sites: Vec<Site>,
    /// The sites of each vertex of the solid.
    sites_of: HashMap<u32, Vec<usize>>,
    /// Each chord's sites, the whole turns that its end is away from its site, and its edge.
    chords: Vec<([usize; 2], DVec2, u32)>,
    /// The vertex at each end of each axis, where that is a pole.
    poles: [[Option<u32>; 2]; 2],
    own: Vec<DVec3>,
}

/// The triangles of a face, counter-clockwise in u and v; or edges that must be cut finer first.
pub(super) fn triangulate(
    outline: &Outline,
    trim: &Trim,
    loops: &[Vec<Corner>],
    fineness: Fineness,
) -> Result<Triangulated, Vec<u32>> {
    let (chart, axes) = (&outline.chart, Axis::pair(&outline.chart, trim, fineness));
    let (sites, sites_of, chords, own) = Default::default();
    let mut sheet = Sheet { chart, axes, sites, sites_of, chords, poles: [[None; 2]; 2], own };
    loops.iter().for_each(|corners| sheet.add_loop(corners));
    if !matches!(chart.surface, crate::Surface::Plane(_)) {
        sheet.add_inner_points()?;
    }
    let (cdt, walls) = sheet.constrained()?;
    let triangles = sheet.inside(&cdt, &walls, trim);
    Ok(Triangulated { own: sheet.own, triangles })
}

impl Sheet<'_> {
    fn period(&self) -> DVec2 {
        DVec2::from_array(self.axes.each_ref().map(|axis| if axis.wraps { axis.steps() } else { 0.0 }))
    }

    fn place_of(&self, step: DVec2) -> DVec2 {
        DVec2::new(self.axes[0].value_at(step.x), self.axes[1].value_at(step.y))
    }

    /// The axis and the end of the pole that a place is at.
    fn pole_at(&self, at: DVec2) -> Option<(usize, usize)> {
        let extent = |axis: usize| self.axes[axis].range.map(|end| self.axes[axis].value_at(end));
        [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter().find(|&(axis, end)| {
            self.chart.poles[axis][end]
                && (at[axis] - self.chart.domain[axis][end]).abs() < 1e-4 * (extent(axis)[1] - extent(axis)[0])
        })
    }

    /// Adds a site, moved by a hair along the axes that are `free`, so that no four are on a circle.
    fn add_site(&mut self, place: DVec2, vertex: u32, free: DVec2) -> usize {
        let hash = |factor: u64| {
            (((self.sites.len() as u64 + 1).pow(2).wrapping_mul(factor) >> 40) as f64) / f64::from(1 << 24) - 0.5
        };
        let hair = DVec2::new(hash(0x9e37_79b9_7f4a_7c15), hash(0xc2b2_ae3d_27d4_eb4f)) * 1e-8;
        self.sites.push(Site { place: place + hair * free, vertex });
        self.sites.len() - 1
    }

    /// The site of a corner, and how many whole turns the corner is away from it.
    fn site(&mut self, vertex: u32, mut at: DVec2, neighbour: DVec2) -> (usize, DVec2) {
        let (mut free, pole) = (DVec2::ONE, self.pole_at(at));
        if let Some((axis, end)) = pole {
            (at[axis], at[1 - axis], free[axis]) = (self.chart.domain[axis][end], neighbour[1 - axis], 0.0);
            self.poles[axis][end].get_or_insert(vertex);
        }
        let at = self.chart.beside(at, neighbour);
        let step = DVec2::new(self.axes[0].step_at(at.x), self.axes[1].step_at(at.y));
        let (home, period) = (DVec2::new(self.axes[0].home(step.x), self.axes[1].home(step.y)), self.period());
        let turns =
            |site: DVec2| DVec2::select(period.cmpgt(DVec2::ZERO), ((step - site) / period).round(), DVec2::ZERO);
        let placed = DVec2::select(period.cmpgt(DVec2::ZERO), step, home);
        let slack = if pole.is_some() { 1e-4 } else { 0.5 };
        let known = self.sites_of.get(&vertex).into_iter().flatten().copied().find(|&site| {
            let place = self.sites[site].place;
            (place + turns(place) * period - placed).abs().max_element() < slack
        });
        let site = known.unwrap_or_else(|| {
            let site = self.add_site(home, vertex, free);
            self.sites_of.entry(vertex).or_default().push(site);
            site
        });
        (site, turns(self.sites[site].place))
    }

    fn add_loop(&mut self, corners: &[Corner]) {
        for pair in corners.windows(2).filter(|pair| pair[0].vertex != pair[1].vertex) {
            let [a, b] = [pair[0], pair[1]];
            // From one pole to the other, the chord keeps its own places.
            let b_at = if self.pole_at(a.at).is_some() && self.pole_at(b.at).is_none() { b.at } else { a.at };
            let (start, end) = (self.site(a.vertex, a.at, b_at), self.site(b.vertex, b.at, b_at));
            self.chords.push(([start.0, end.0], end.1 - start.1, a.edge));
        }
    }

    fn chord_ends(&self, &([start, end], turns, _): &([usize; 2], DVec2, u32)) -> [DVec2; 2] {
        [self.sites[start].place, self.sites[end].place + turns * self.period()]
    }

    /// Adds the crossings of the axes' lines that are clear of the edges.
    fn add_inner_points(&mut self) -> Result<(), Vec<u32>> {
        let (period, mut crowded) = (self.period(), HashSet::new());
        let wrapped = |node: DVec2| DVec2::select(period.cmpgt(DVec2::ZERO), node.rem_euclid(period), node).as_ivec2();
        for [a, b] in self.chords.iter().map(|chord| self.chord_ends(chord)) {
            let pieces = (2.0 * a.distance(b)).ceil().clamp(1.0, 1e5);
            for node in (0..=pieces as u32).map(|piece| a.lerp(b, f64::from(piece) / pieces).round()) {
                let nearest = a.lerp(b, ((node - a).dot(b - a) / a.distance_squared(b)).clamp(0.0, 1.0));
                crowded.extend((nearest.distance(node) < CLEARANCE).then(|| wrapped(node)));
            }
        }
        let [us, vs] = self
            .axes
            .each_ref()
            .map(|axis| axis.range[0].floor() as i32..axis.range[1].ceil() as i32 + i32::from(!axis.wraps));
        if us.len() as f64 * vs.len() as f64 > MOST_INNER_POINTS {
            return Err(Vec::new());
        }
        for node in
            us.flat_map(|u| vs.clone().map(move |v| glam::IVec2::new(u, v))).filter(|node| !crowded.contains(node))
        {
            let (at, mut free) = (self.place_of(node.as_dvec2()), DVec2::ONE);
            let (pole, next) = (self.pole_at(at), OWN | self.own.len() as u32);
            let vertex = pole.map_or(next, |(axis, end)| {
                free[axis] = 0.0;
                *self.poles[axis][end].get_or_insert(next)
            });
            self.own.extend((vertex == next).then(|| self.chart.evaluate(at).point));
            self.add_site(node.as_dvec2(), vertex, free);
        }
        Ok(())
    }

    /// Whether a place is within `margin` of a turn of the one turn that is kept.
    fn is_within(&self, place: DVec2, margin: f64) -> bool {
        // No triangle's middle is at this very share of a step.
        let turn = |axis: usize| (place[axis] - 0.012_345) / self.axes[axis].steps();
        (0..2).all(|axis| !self.axes[axis].wraps || (-margin..1.0 + margin).contains(&turn(axis)))
    }

    /// The triangulation, and those of its edges that have the face on one side only.
    fn constrained(&self) -> Result<(Cdt, HashSet<[FixedVertexHandle; 2]>), Vec<u32>> {
        let (period, mut walls, mut crossed) = (self.period(), HashSet::new(), Vec::new());
        let turns = |axis: usize| if self.axes[axis].wraps { -1..=1 } else { 0..=0 };
        let shifts =
            Vec::from_iter(turns(0).flat_map(|u| turns(1).map(move |v| DVec2::new(f64::from(u), f64::from(v)))));
        let (mut points, mut numbers, mut laid) = (Vec::new(), HashMap::new(), Vec::new());
        let mut number = |site: usize, shift: DVec2| {
            *numbers.entry((site, shift.as_ivec2())).or_insert_with(|| {
                let Site { place, vertex } = self.sites[site];
                points.push(Site { place: place + shift * period, vertex });
                points.len() - 1
            })
        };
        for &shift in &shifts {
            let is_wanted = |place: DVec2| self.is_within(place + shift * period, 0.5);
            for site in (0..self.sites.len()).filter(|&site| is_wanted(self.sites[site].place)) {
                number(site, shift);
            }
            for chord in self.chords.iter().filter(|chord| self.chord_ends(chord).into_iter().any(is_wanted)) {
                laid.push((number(chord.0[0], shift), number(chord.0[1], shift + chord.1), chord));
            }
        }
        // Every point goes in before the first wall, since a search for a place can circle among walls. They go in from
        // coarse to fine, since a long row of points taken in turn would redo all its triangles for each.
        let (mut cdt, mut handles) = (Cdt::new(), vec![FixedVertexHandle::from_index(0); points.len()]);
        let mut order = Vec::from_iter(0..points.len());
        order.sort_by_key(|&number| std::cmp::Reverse((number + 1).trailing_zeros()));
        for number in order {
            let site = Some(points[number]).filter(|site| site.place.abs().max_element() < 1e7);
            handles[number] = site.and_then(|site| cdt.insert(site).ok()).ok_or(Vec::new())?;
        }
        for (start, end, chord) in laid.into_iter().map(|(start, end, chord)| (handles[start], handles[end], chord)) {
            let wall = [start.min(end), start.max(end)];
            if start != end && cdt.try_add_constraint(start, end).len() != 1 {
                crossed.push(self.chord_ends(chord));
            } else if !walls.remove(&wall) {
                walls.insert(wall);
            }
        }
        let meets = |[a, b]: [DVec2; 2]| {
            let overlaps = |&[c, d]: &[DVec2; 2]| {
                shifts.iter().any(|&shift| {
                    (a.min(b) + shift * period).cmple(c.max(d)).all() && c.min(d).cmple(a.max(b) + shift * period).all()
                })
            };
            crossed.iter().take(256).any(overlaps)
        };
        match crossed.is_empty() {
            true => Ok((cdt, walls)),
            false => {
                Err(self.chords.iter().filter(|chord| meets(self.chord_ends(chord))).map(|chord| chord.2).collect())
            }
        }
    }

    /// The triangles of the face. The walls part them into two sets, and the trim says which is which.
    fn inside(&self, cdt: &Cdt, walls: &HashSet<[FixedVertexHandle; 2]>, trim: &Trim) -> Vec<Triangle> {
        let sites = |face: FixedFaceHandle<InnerTag>| cdt.face(face).vertices().map(|vertex| *vertex.data());
        let (mut seen, mut triangles) = (vec![false; cdt.num_all_faces()], Vec::new());
        for first in cdt.fixed_inner_faces() {
            let (mut waiting, mut sets, mut votes) = (vec![(first, false)], [Vec::new(), Vec::new()], [0.0; 2]);
            while let Some((face, set)) = waiting.pop() {
                let [a, b, c] = sites(face);
                if std::mem::replace(&mut seen[face.index()], true)
                    || ![a, b, c].iter().all(|s| self.is_within(s.place, 0.45))
                {
                    continue;
                }
                for edge in cdt.face(face).adjacent_edges() {
                    let [from, to] = edge.vertices().map(|vertex| vertex.fix());
                    let is_wall = edge.is_constraint_edge() && walls.contains(&[from.min(to), from.max(to)]);
                    waiting.extend(edge.rev().face().as_inner().map(|next| (next.fix(), set != is_wall)));
                }
                let middle = (a.place + b.place + c.place) / 3.0;
                if self.is_within(middle, 0.0) {
                    let area = (b.place - a.place).perp_dot(c.place - a.place);
                    votes[usize::from(set)] += if trim.verdict(self.place_of(middle)).inside { area } else { -area };
                    let (vertices, places) = ([a, b, c].map(|s| s.vertex), [a, b, c].map(|s| self.place_of(s.place)));
                    sets[usize::from(set)].push(Triangle { vertices, places });
                }
            }
            triangles.append(&mut sets[usize::from(votes[1] > votes[0])]);
        }
        triangles
    }
}
