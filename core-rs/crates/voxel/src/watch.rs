//! Notes which regions show in the grid. Once a region has shown, it costs one test for each layer.

use billet_grid::Field;
use billet_solid::Layer;
use billet_solid::packet::{LANES, lanes_where};
use billet_trace::Scene;

use crate::Plan;
use crate::plan::UNIT_BITS;
use crate::row::{Rows, Span};

/// A region that has not shown yet, and the first and last voxel of a row that it reaches.
type Claim = (u32, usize, usize);

pub(crate) struct Watch<'a, R> {
    pub rows: R,
    /// For each region.
    pub shown: Vec<bool>,
    plan: &'a Plan,
    claims: Vec<Vec<Claim>>,
    spans: Vec<Span>,
}

impl<'a, R> Watch<'a, R> {
    pub fn new(rows: R, scene: &Scene, plan: &'a Plan, row_count: usize) -> Self {
        Self {
            rows,
            shown: vec![false; scene.regions().len()],
            plan,
            claims: vec![Vec::new(); row_count],
            spans: Vec::new(),
        }
    }

    #[cold]
    fn claim(&mut self, layer: &Layer, rows: &[usize; LANES]) {
        let units = self.plan.units_along_row();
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
    fn settle(&mut self, row: usize) {
        for (region, first, last) in self.claims[row].drain(..) {
            let shows = |span: &Span| match self.plan.field {
                Field::Solid => span.value != 0,
                Field::Fill | Field::Density | Field::Sdf => true,
                Field::Region | Field::Material => span.value == self.plan.labels[region as usize],
            };
            let reached = &self.spans[self.spans.partition_point(|span| span.start + span.length <= first)..];
            self.shown[region as usize] |= reached.iter().take_while(|span| span.start <= last).any(shows);
        }
    }
}

impl<R: Rows> Rows for Watch<'_, R> {
    #[inline]
    fn add(&mut self, layers: &mut [Layer], rows: &[usize; LANES]) {
        for layer in layers.iter() {
            if !self.shown[Scene::region_of(layer) as usize] {
                self.claim(layer, rows);
            }
        }
        self.rows.add(layers, rows);
    }

    #[inline]
    fn drain(&mut self, row: usize, mut report: impl FnMut(Span)) {
        if self.claims[row].is_empty() {
            return self.rows.drain(row, report);
        }
        self.spans.clear();
        self.rows.drain(row, |span| {
            self.spans.extend((span.length > 0).then_some(span));
            report(span);
        });
        self.settle(row);
    }
}
