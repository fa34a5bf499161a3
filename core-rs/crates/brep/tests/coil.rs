//! Finding a point's place on a surface that passes close to itself, as a spring or a thread does.

use std::f64::consts::TAU;

use billet_brep::{Boundary, Chart, Face, Knots, NurbsSurface, Surface};
use glam::{DVec2, DVec4};

/// A flat ribbon from radius 10 to 12, wound `turns` times with half a millimetre between turns.
fn coil(turns: f64, spans: usize) -> Surface {
    let along = (0..spans + 7).map(|at| at.saturating_sub(3).min(spans) as f64 / spans as f64).collect();
    let knots = [Knots::new(3, along).unwrap(), Knots::new(1, vec![0.0, 0.0, 1.0, 1.0]).unwrap()];
    let points = (0..spans + 3).flat_map(|at| {
        let turn = turns * at as f64 / (spans + 2) as f64;
        let spoke = DVec2::from_angle(TAU * turn);
        [10.0, 12.0].map(|radius| DVec4::new(radius * spoke.x, radius * spoke.y, 0.5 * turn, 1.0))
    });
    Surface::Nurbs(NurbsSurface::new(knots, points.collect()).unwrap().into())
}

#[test]
fn a_point_of_a_coil_is_found_on_its_own_turn() {
    for (turns, spans) in [(4.3, 36), (12.0, 100), (30.7, 250)] {
        let face = Face { surface: coil(turns, spans), flipped: false, loops: Vec::new(), label: 1 };
        let chart = Chart::of(&Boundary::default(), &face).unwrap();
        for step in 0..=500 {
            let place = DVec2::new(f64::from(step) / 500.0, f64::from(step % 5) / 4.0);
            let found = chart.locate(face.surface.point(place), None, 1e-4);
            assert!(found.distance(place) < 1e-4, "in {turns} turns, {place} was found at {found}");
        }
    }
}
