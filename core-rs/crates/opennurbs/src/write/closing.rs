//! Closes the loops of a face along the sides of its window, with seams and poles.

use billet_brep::{Chart, Curve};
use glam::DVec2;

use super::trims::{Along, Traced, Trim, Window, line};
use super::window::is_free;
use crate::Result;

/// The sides of a window, anticlockwise from its least corner, as an axis and an end of it.
const SIDES: [(usize, usize); 4] = [(1, 0), (0, 1), (1, 1), (0, 0)];
/// Places on a side that are this share of its length apart are the same.
const HAIR: f64 = 1e-7;

/// A face whose loops close in parameter space.
pub struct Closed {
    pub chart: Chart,
    /// What the stored surface covers.
    pub window: Window,
    /// Each piece is an outer loop and its holes. There are several if the seam of a B-spline cuts the face apart.
    pub pieces: Vec<Vec<Vec<Trim>>>,
}

pub fn close(traced: Traced) -> Result<Closed> {
    let Traced { chart, window, loops } = traced;
    let rim = Rim { chart: &chart, window };
    let (mut closed, mut open) = (Vec::new(), Vec::new());
    for mut trims in loops {
        let breaks = rim.find_breaks(&mut trims)?;
        let Some(&last) = breaks.last() else {
            closed.push(trims);
            continue;
        };
        let mut start = last + 1;
        for end in breaks {
            let count = (end + trims.len() - start) % trims.len() + 1;
            open.push(trims.iter().cycle().skip(start).take(count).cloned().collect::<Vec<_>>());
            start = end + 1;
        }
    }
    let largest = closed.iter().map(|trims| area(trims)).max_by(|a, b| a.abs().total_cmp(&b.abs()));
    if open.is_empty() && chart.open_side().is_none() && largest.is_none_or(|area| area < 0.0) {
        let corner = DVec2::new(window[0][0], window[1][0]);
        closed.push(rim.walk(corner, corner, 4.0)?);
    }
    while let Some(mut trims) = open.pop() {
        loop {
            let end = trims[trims.len() - 1].ends()[1];
            let starts = open.iter().chain([&trims]).map(|chain| chain[0].ends()[0]).enumerate();
            let ways = starts.map(|(index, start)| (index, start, rim.distance(end, start)));
            let (next, start, distance) = ways.min_by(|a, b| a.2.total_cmp(&b.2)).unwrap_or_default();
            trims.extend(rim.walk(end, start, distance)?);
            if next == open.len() {
                break;
            }
            trims.extend(open.swap_remove(next));
        }
        closed.push(trims);
    }
    closed.iter_mut().try_for_each(|trims| join(trims, &chart, window))?;
    let window = rim.shrunk(&closed);
    Ok(Closed { chart, window, pieces: nest(closed)? })
}

/// The border of a window.
struct Rim<'a> {
    chart: &'a Chart,
    window: Window,
}

impl Rim<'_> {
    /// Puts on the sides the ends of trims that are all but there. Gives the trims after which the loop goes on
    /// somewhere else: across a seam, or further along a pole.
    fn find_breaks(&self, trims: &mut [Trim]) -> Result<Vec<usize>> {
        let mut breaks = Vec::new();
        for (index, next) in (0..trims.len()).zip((1..trims.len()).chain([0])) {
            let mut corner = [trims[index].ends()[1], trims[next].ends()[0]];
            let (slack, mut is_break) = (trims[index].slack[1].max(trims[next].slack[0]), false);
            for (axis, ends) in self.window.into_iter().enumerate() {
                let side = |at: &DVec2| usize::from(2.0 * at[axis] > ends[0] + ends[1]);
                let jumps =
                    self.chart.periodic[axis] && (corner[0] - corner[1])[axis].abs() > 0.5 * (ends[1] - ends[0]);
                let is_near = |at: &DVec2| (at[axis] - ends[side(at)]).abs() <= slack[axis];
                let at_pole = self.chart.poles[axis][side(&corner[0])] && corner.iter().any(is_near);
                // The two ends at a pole may be any distance apart along it, and neither is uncertain for that.
                let is_sure = |at: &DVec2| (at[axis] - ends[side(at)]).abs() <= 1e-4 * (ends[1] - ends[0]);
                let is_apart = (corner[0] - corner[1]).abs().cmpgt(self.size() * 1e-3).any();
                for at in &mut corner {
                    let on_seam = self.chart.periodic[axis] && if is_apart { is_sure(at) } else { is_near(at) };
                    at[axis] = if at_pole || on_seam { ends[side(at)] } else { at[axis].clamp(ends[0], ends[1]) };
                }
                is_break |=
                    jumps || at_pole && (corner[0] - corner[1])[1 - axis].abs() > 10.0 * HAIR * self.size()[1 - axis];
            }
            if is_break {
                corner = corner.map(|at| self.onto_border(at));
                breaks.push(index);
            }
            trims[index].set_ends([trims[index].ends()[0], corner[0]])?;
            trims[next].set_ends([corner[1], trims[next].ends()[1]])?;
        }
        Ok(breaks)
    }

    fn size(&self) -> DVec2 {
        DVec2::from_array(self.window.map(|[low, high]| high - low))
    }

    /// Which of the sides is nearest to a place.
    fn side_of(&self, at: DVec2) -> usize {
        let distance = |side: &usize| {
            let (axis, end) = SIDES[*side];
            let is_open = !self.chart.periodic[axis] && !self.chart.poles[axis][end];
            ((at[axis] - self.window[axis][end]) / self.size()[axis]).abs() + f64::from(is_open)
        };
        (0..4).min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or_default()
    }

    fn onto_border(&self, mut at: DVec2) -> DVec2 {
        let (axis, end) = SIDES[self.side_of(at)];
        at[axis] = self.window[axis][end];
        at
    }

    /// How far round the border a place on it is, in sides.
    fn position(&self, at: DVec2) -> f64 {
        let side = self.side_of(at);
        let along = 1 - SIDES[side].0;
        let share = (at[along] - self.window[along][0]) / self.size()[along];
        side as f64 + if side < 2 { share } else { 1.0 - share }
    }

    fn distance(&self, from: DVec2, to: DVec2) -> f64 {
        (self.position(to) - self.position(from) + HAIR).rem_euclid(4.0) - HAIR
    }

    /// The trims that run anticlockwise along the border from one place to another, `distance` on.
    fn walk(&self, mut from: DVec2, to: DVec2, distance: f64) -> Result<Vec<Trim>> {
        let (start, mut trims) = (self.position(from), Vec::new());
        for side in start.floor() as usize..(start + distance).ceil() as usize {
            let ((axis, end), (next_axis, next_end)) = (SIDES[side % 4], SIDES[(side + 1) % 4]);
            let mut reached = to;
            if start + distance > side as f64 + 1.0 {
                reached[next_axis] = self.window[next_axis][next_end];
            }
            (from[axis], reached[axis]) = (self.window[axis][end], self.window[axis][end]);
            if ((reached - from) / self.size()).length() > HAIR {
                if !self.chart.periodic[axis] && !self.chart.poles[axis][end] {
                    return Err("its loops do not enclose it".into());
                }
                let (along, slack) = (Along::Side { axis, end }, [DVec2::ZERO; 2]);
                trims.push(Trim { along, path: line([from, reached])?, gap: 0.0, slack });
            }
            from = reached;
        }
        Ok(trims)
    }

    /// The window, cut down to a little more than the loops wherever the surface can be.
    fn shrunk(&self, loops: &[Vec<Trim>]) -> Window {
        let points = loops.iter().flatten().flat_map(|trim| trim.path.points());
        let places = points.map(|point| point.truncate().truncate() / point.w);
        let (low, high) = places.fold((DVec2::MAX, DVec2::MIN), |(low, high), at| (low.min(at), high.max(at)));
        let margin = (high - low) * 0.01;
        [0, 1].map(|axis| match self.window[axis] {
            [from, to] if is_free(&self.chart.surface, axis) => {
                [from.max((low - margin)[axis]), to.min((high + margin)[axis])]
            }
            fixed => fixed,
        })
    }
}

/// Makes each trim start exactly where the last one ends, keeping those along u or v so, and those along a side on it.
fn join(trims: &mut [Trim], chart: &Chart, window: Window) -> Result<()> {
    let firmness = |trim: &Trim, axis: usize| {
        let [start, end] = trim.ends();
        match trim.along {
            Along::Side { axis: own, .. } if own == axis => 2,
            _ => u8::from(
                trim.is_straight() && (end - start)[axis].abs() <= trim.slack[0][axis].min(trim.slack[1][axis]),
            ),
        }
    };
    let count = trims.len();
    let mut corners = vec![DVec2::ZERO; count];
    for axis in 0..2 {
        let firm: Vec<u8> = trims.iter().map(|trim| firmness(trim, axis)).collect();
        let is_flat = |at: usize| firm[at] == 2 || firm[at] == 1 && firmness(&trims[at], 1 - axis) == 0;
        let corner = |at: usize| {
            let last = (at + count - 1) % count;
            if firm[at] > firm[last] {
                (firm[at], trims[at].ends()[0][axis])
            } else {
                (firm[last], trims[last].ends()[1][axis])
            }
        };
        let mut values: Vec<(u8, f64)> = (0..count).map(corner).collect();
        for at in (0..2 * count).chain((0..2 * count).rev()).map(|at| at % count).filter(|&at| is_flat(at)) {
            let (start, end) = (values[at], values[(at + 1) % count]);
            let firmer = if start > end { start } else { end };
            (values[at], values[(at + 1) % count]) = (firmer, firmer);
        }
        let [low, high] = window[axis];
        let snapped = |value: f64| [low, high].into_iter().find(|end| (value - end).abs() <= 3.0 * HAIR * (high - low));
        let is_fixed = chart.span(axis).is_finite();
        for (corner, (_, value)) in corners.iter_mut().zip(values) {
            corner[axis] = snapped(value).filter(|_| is_fixed).unwrap_or(value);
        }
    }
    (0..count).try_for_each(|at| trims[at].set_ends([corners[at], corners[(at + 1) % count]]))
}

/// The places and the slopes at evenly spaced middles along a loop, each slope times the length of its step.
fn samples(trims: &[Trim]) -> impl Iterator<Item = (DVec2, DVec2)> {
    trims.iter().flat_map(|trim| {
        let path = Curve::from(trim.path.clone());
        let (breaks, steps) = (path.breaks(path.domain()), if trim.is_straight() { 1 } else { 8 });
        let sample = |ends: &[f64], step: u32| {
            let length = (ends[1] - ends[0]) / f64::from(steps);
            let (at, slope) = path.evaluate(ends[0] + length * (f64::from(step) + 0.5));
            (at.truncate(), slope.truncate() * length)
        };
        breaks.windows(2).flat_map(|ends| (0..steps).map(move |step| sample(ends, step))).collect::<Vec<_>>()
    })
}

fn polygon(trims: &[Trim]) -> Vec<DVec2> {
    samples(trims).map(|(at, step)| at - 0.5 * step).collect()
}

fn sides(polygon: &[DVec2]) -> impl Iterator<Item = (DVec2, DVec2)> {
    polygon.iter().copied().zip(polygon.iter().copied().cycle().skip(1))
}

/// Twice the area that a loop goes round anticlockwise.
fn area(trims: &[Trim]) -> f64 {
    let origin = trims.first().map_or(DVec2::ZERO, |trim| trim.ends()[0]);
    samples(trims).map(|(at, step)| (at - origin).perp_dot(step)).sum()
}

/// Puts each hole after the smallest outer loop that holds it.
fn nest(loops: Vec<Vec<Trim>>) -> Result<Vec<Vec<Vec<Trim>>>> {
    let (mut outers, holes): (Vec<_>, Vec<_>) = loops.into_iter().partition(|trims| area(trims) >= 0.0);
    outers.sort_by(|a, b| area(a).total_cmp(&area(b)));
    let (polygons, mut pieces): (Vec<_>, Vec<_>) =
        outers.into_iter().map(|trims| (polygon(&trims), vec![trims])).unzip();
    let largest = pieces.len().checked_sub(1).ok_or("it has no outer loop")?;
    for trims in holes {
        let at = samples(&trims).next().unwrap_or_default().0;
        let crosses =
            |&(a, b): &(DVec2, DVec2)| (a.y > at.y) != (b.y > at.y) && ((b - a).perp_dot(at - a) > 0.0) == (b.y > a.y);
        let holder = polygons[..largest].iter().position(|polygon| sides(polygon).filter(crosses).count() % 2 == 1);
        pieces[holder.unwrap_or(largest)].push(trims);
    }
    Ok(pieces)
}
