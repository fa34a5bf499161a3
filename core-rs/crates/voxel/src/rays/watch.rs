//! Paints the solid or the fill field from the total fill of rows, and notes which regions show. Once a region has shown,
//! it costs one test for each layer.

use billet_solid::Layer;
use billet_solid::packet::{LANES, lanes_where};
use billet_trace::Scene;

use super::coverage::Coverage;
use super::row::{Rows, Span, units_along_row};
use crate::painter::Painter;
use crate::pass::{Pass, UNIT_BITS, WHOLE};
use crate::strip::{Run, Strip};

/// A region that has not shown yet, and the first and last voxel of a row that it reaches.
type Claim = (u32, usize, usize);

pub(crate) struct Watch<'a> {
    pass: &'a Pass<'a>,
    coverage: Coverage<'a>,
    least_solid: u64,
    /// For each region.
    shown: Vec<bool>,
    claims: Vec<Vec<Claim>>,
    spans: Vec<Span>,
}

impl<'a> Watch<'a> {
    pub fn new(scene: &Scene, pass: &'a Pass<'a>, rows: usize) -> Self {
        let (coverage, shown) = (Coverage::new(pass, rows), vec![false; scene.regions().len()]);
        Self {
            pass,
            coverage,
            least_solid: pass.least_solid(),
            shown,
            claims: vec![Vec::new(); rows],
            spans: Vec::new(),
        }
    }

    #[cold]
    fn claim(&mut self, layer: &Layer, rows: &[usize; LANES]) {
        let units = units_along_row(self.pass.plan);
        for lane in lanes_where(|lane| layer.holds(lane)) {
            let (from, to) = (units(layer.enter[lane]), units(layer.exit[lane]));
            if from < to {
                self.claims[rows[lane]].push((
                    Scene::region_of(layer),
                    (from >> UNIT_BITS) as usize,
                    ((to - 1) >> UNIT_BITS) as usize,
                ));
            }
        }
    }

    #[cold]
    fn settle(&mut self, row: usize, painter: &mut Painter<'_>) {
        for (region, first, last) in self.claims[row].drain(..) {
            let reached = &self.spans[self.spans.partition_point(|span| span.start + span.length <= first)..];
            if reached.iter().take_while(|span| span.start <= last).any(|span| span.value != 0) {
                (self.shown[region as usize], painter.tally.shown[region as usize]) = (true, true);
            }
        }
    }
}

impl Rows for Watch<'_> {
    #[inline]
    fn add(&mut self, layers: &mut [Layer], rows: &[usize; LANES]) {
        for layer in layers.iter() {
            if !self.shown[Scene::region_of(layer) as usize] {
                self.claim(layer, rows);
            }
        }
        self.coverage.add(layers, rows);
    }

    #[inline]
    fn drain(&mut self, row: usize, place: Option<[usize; 2]>, strip: &mut Strip, painter: &mut Painter<'_>) {
        let Some([y, z]) = place else {
            self.claims[row].clear();
            return self.coverage.drain(row, drop);
        };
        let (runs, first) = (&mut strip.layers[z - strip.block.low[2]].fields[0], y * self.pass.plan.layout.shape[0]);
        let (mut filled, mut covered, keep, least_solid) = (0, 0, painter.keep, self.least_solid);
        let mut paint = |span: Span| {
            filled += span.length as u64 * u64::from(span.covered >= least_solid);
            covered += span.length as u64 * span.covered;
            if keep && span.value != 0 && span.length != 0 {
                let Span { start, length, value, .. } = span;
                let (start, length) = ((first + start) as u64, length as u32);
                // The spans of a solid grid mostly touch, and a large grid holds the runs of many layers at once.
                match runs.last_mut().filter(|last| span.start > 0 && last.value == value) {
                    Some(last) if last.start + u64::from(last.length) == start => last.length += length,
                    _ => runs.push(Run { start, length, value }),
                }
            }
        };
        if self.claims[row].is_empty() {
            self.coverage.drain(row, paint);
        } else {
            self.spans.clear();
            self.coverage.drain(row, |span| {
                self.spans.extend((span.length > 0).then_some(span));
                paint(span);
            });
            self.settle(row, painter);
        }
        painter.tally.filled += filled;
        painter.tally.solid += i128::from(filled) * i128::from(WHOLE);
        painter.tally.covered += i128::from(covered);
    }
}
