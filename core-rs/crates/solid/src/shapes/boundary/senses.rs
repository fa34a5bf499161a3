//! Which way each face of a solid looks. Files get that wrong, so it is learnt from whole lines: a line goes in at its
//! first crossing, its third, and so on.

use glam::{DVec2, DVec3};

use super::settle::Crossings;
use super::{BoundaryShape, Skin};
use crate::{Ray, TOLERANCE};

/// About this many lines are aimed at a solid, but no fewer and no more at a face than these.
const LINES: usize = 1024;
const LINES_FOR_FACE: (usize, usize) = (3, 16);
/// How many places are tried for points of a face.
const MOST_PLACES: usize = 400;

impl BoundaryShape {
    /// For each face, whether a line that meets its front goes in, if any line has told. There are none unless it is a
    /// solid whose lines all agree, which they do not where it has a hole or passes through itself.
    #[inline]
    pub(super) fn senses(&self) -> Option<&[Option<bool>]> {
        self.senses.get_or_init(|| (self.skin == Skin::Solid).then(|| self.learn_senses()).flatten()).as_deref()
    }

    fn learn_senses(&self) -> Option<Vec<Option<bool>>> {
        let (mut senses, mut line) = (vec![None; self.faces.len()], Crossings::default());
        let each = (LINES / self.faces.len().max(1)).clamp(LINES_FOR_FACE.0, LINES_FOR_FACE.1);
        let scatter = |index: usize| (DVec3::new(0.819_172_5, 0.671_043_6, 0.549_700_5) * index as f64 + 0.5).fract();
        for (number, face) in self.faces.iter().enumerate() {
            let ([low, high], surface, mut told) = (face.trim.window(), &face.chart.surface, 0);
            let place =
                |index: usize| (low + (high - low) * scatter(index).truncate(), scatter(7 * index + number) - 0.5);
            let is_on_face = |&(at, _): &(DVec2, DVec3)| face.trim.verdict(at).inside;
            for (at, tilt) in (1..MOST_PLACES).map(place).filter(is_on_face).take(4 * each) {
                let at = face.chart.wrapped(at);
                let Some(direction) = (surface.normal(at) + tilt).try_normalize() else { continue };
                self.gather(&Ray { origin: surface.point(at), direction }, &mut line);
                let is_crowded =
                    line.list().windows(2).any(|pair| pair[1].distance - pair[0].distance < 4.0 * TOLERANCE);
                if line.doubt > 0.0 || is_crowded {
                    continue;
                }
                self.adds_up(&line).then_some(())?;
                for (index, crossing) in line.list().iter().enumerate() {
                    let sense = crossing.front == (index % 2 == 0);
                    (*senses[crossing.face as usize].get_or_insert(sense) == sense).then_some(())?;
                }
                told += 1;
                if told == each {
                    break;
                }
            }
        }
        Some(senses)
    }
}
