//! The lines of u or v along which a face gets inner points.

use glam::DVec2;

use super::Fineness;
use crate::curve::divided;
use crate::{Chart, Surface, Trim};

/// One of a face's two directions, measured in steps from one line to the next. In that measure a good triangle is
/// about as long as it is wide, however the surface bends.
pub(super) struct Axis {
    lines: Vec<f64>,
    periodic: bool,
    /// Whether the face goes all the way round.
    pub wraps: bool,
    /// The steps between which the face lies.
    pub range: [f64; 2],
}

impl Axis {
    /// Those of u and v.
    pub fn pair(chart: &Chart, trim: &Trim, fineness: Fineness) -> [Self; 2] {
        let window = trim.window();
        let ranges = [0, 1].map(|axis| {
            let mut range = window.map(|corner| corner[axis]);
            let goes_on = [0, 1].map(|end| {
                let mut beyond = window[0].lerp(window[1], 0.43);
                beyond[axis] = range[end];
                trim.verdict(beyond).inside
            });
            if chart.periodic[axis] && (goes_on.contains(&true) || range[1] - range[0] > 0.9 * chart.span(axis)) {
                return chart.domain[axis];
            }
            for (end, limit) in chart.domain[axis].into_iter().enumerate().filter(|_| !chart.periodic[axis]) {
                if chart.poles[axis][end] && goes_on[end] || (range[end] < limit) == (end == 0) {
                    range[end] = limit;
                }
            }
            range
        });
        if let Surface::Plane(_) = chart.surface {
            let side = (window[1] - window[0]).max_element();
            return ranges.map(|[low, _]| Self {
                lines: vec![low, low + side],
                periodic: false,
                wraps: false,
                range: [0.0, 1.0],
            });
        }
        let breaks = [0, 1].map(|axis| {
            let breaks =
                chart.surface.breaks(axis, if chart.periodic[axis] { chart.domain[axis] } else { ranges[axis] });
            divided(&breaks, if chart.periodic[axis] { 8_usize.div_ceil(breaks.len() - 1) } else { 1 })
        });
        [0, 1].map(|axis| {
            let across =
                if chart.periodic[1 - axis] { divided(&ranges[1 - axis], 6) } else { breaks[1 - axis].clone() };
            let lines = lines(chart, axis, &breaks[axis], &across, fineness);
            let wraps = chart.periodic[axis] && ranges[axis] == chart.domain[axis];
            let mut made = Self { lines, periodic: chart.periodic[axis], wraps, range: [0.0; 2] };
            made.range = if wraps { [0.0, made.steps()] } else { ranges[axis].map(|end| made.step_at(end)) };
            made
        })
    }

    /// The steps from the first line to the last.
    pub fn steps(&self) -> f64 {
        (self.lines.len() - 1) as f64
    }

    fn span(&self) -> f64 {
        self.lines[self.lines.len() - 1] - self.lines[0]
    }

    /// A parameter, in steps.
    pub fn step_at(&self, value: f64) -> f64 {
        let turns = if self.periodic { ((value - self.lines[0]) / self.span()).floor() } else { 0.0 };
        let value = value - turns * self.span();
        let line = self.lines[1..self.lines.len() - 1].partition_point(|&line| line <= value);
        turns * self.steps() + line as f64 + (value - self.lines[line]) / (self.lines[line + 1] - self.lines[line])
    }

    /// The parameter at some number of steps.
    pub fn value_at(&self, step: f64) -> f64 {
        let turns = if self.periodic { (step / self.steps()).floor() } else { 0.0 };
        let step = step - turns * self.steps();
        let line = (step as usize).min(self.lines.len() - 2);
        turns * self.span() + self.lines[line] + (step - line as f64) * (self.lines[line + 1] - self.lines[line])
    }

    /// `step`, moved by whole periods to be in the range or nearest to it.
    pub fn home(&self, step: f64) -> f64 {
        let turns = ((step - 0.5 * (self.range[0] + self.range[1])) / self.steps()).round();
        if self.periodic { step - turns * self.steps() } else { step }
    }
}

/// `breaks`, cut finer for the worst of the surface's curves along `axis` at some of the values `across`.
fn lines(chart: &Chart, axis: usize, breaks: &[f64], across: &[f64], fineness: Fineness) -> Vec<f64> {
    // The errors along u, along v and from the twist add up in the middle of a cell.
    let is_ruled = matches!(chart.surface, Surface::Cylinder { .. } | Surface::Cone { .. } | Surface::Extrusion { .. });
    let fineness = Fineness { chord: fineness.chord * if is_ruled { 1.0 } else { 0.35 }, ..fineness };
    let jet = |along: f64, across: f64| {
        chart.evaluate(if axis == 0 { DVec2::new(along, across) } else { DVec2::new(across, along) })
    };
    let stride = across.len().div_ceil(12);
    let mut lines = vec![breaks[0]];
    for span in breaks.windows(2) {
        let mut steps = 1;
        for (index, &at) in across.iter().enumerate().filter(|(i, _)| i % stride == 0 || i + 1 == across.len()) {
            let inside = 1e-9 * (span[1] - span[0]);
            let jets = [span[0] + inside, 0.5 * (span[0] + span[1]), span[1] - inside].map(|along| jet(along, at));
            let slopes = [jets[0], jets[2]].map(|jet| if axis == 0 { jet.du } else { jet.dv });
            let turn = across.get(index + 1).filter(|_| !chart.surface.is_elementary()).map_or(0.0, |next| {
                let sideways = [jets[0], jets[2]].map(|jet| if axis == 0 { jet.dv } else { jet.du });
                ((sideways[1] - sideways[0]) * (next - at)).dot(jets[1].du.cross(jets[1].dv).normalize_or_zero())
            });
            let for_twist = (0.25 * turn.abs() / fineness.chord).sqrt().ceil().min(1024.0) as usize;
            steps = steps.max(for_twist).max(fineness.steps(jets.map(|jet| jet.point), slopes));
        }
        lines.extend(&divided(span, steps)[1..]);
    }
    lines
}
