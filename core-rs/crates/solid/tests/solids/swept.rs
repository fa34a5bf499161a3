//! Pipes, and sketches that are extruded or revolved.

use std::f64::consts::{FRAC_1_SQRT_2, PI, TAU};

use glam::{DVec2, DVec3};
use serde_json::{Value, json};

use crate::harness::{Store, check, check_bounds, distances, fault, solid};

fn pipe(points: &[([f64; 3], f64, f64)], bend: f64) -> Value {
    let point = |(at, inner, outer): &_| json!({"position": at, "innerDiameter": inner, "outerDiameter": outer, "bendRadius": bend});
    json!({"type": "pipe", "points": points.iter().map(point).collect::<Vec<_>>()})
}

#[test]
fn a_hollow_pipe_with_two_bends() {
    let corners = [[-30.0, 0.0, 0.0], [0.0, 0.0, 0.0], [0.0, 20.0, 0.0], [0.0, 20.0, 25.0]];
    let pipe = solid(pipe(&corners.map(|at| (at, 6.0, 12.0)), 10.0));
    check_bounds(&pipe, &Store::default(), [-30.0, -6.0, -6.0], [6.0, 26.0, 25.0]);
    check(&pipe, &Store::default(), Some(PI * 27.0 * (35.0 + 10.0 * PI)), |p| {
        let distances = [
            ((-30.0..=-10.0).contains(&p.x), p.y.hypot(p.z)),
            (p.x >= -10.0 && p.y <= 10.0, ((p.x + 10.0).hypot(p.y - 10.0) - 10.0).hypot(p.z)),
            (p.y >= 10.0 && p.z <= 10.0, ((p.y - 10.0).hypot(p.z - 10.0) - 10.0).hypot(p.x)),
            ((10.0..=25.0).contains(&p.z), p.x.hypot(p.y - 20.0)),
        ];
        distances.iter().any(|(beside, distance)| *beside && (3.0..=6.0).contains(distance))
    });
    let shape = pipe.prepare(&Store::default(), &mut Vec::new()).unwrap().unwrap();
    assert_eq!(
        distances(&*shape, [0.0, 10.0, 0.0], [1.0, 0.0, 0.0]),
        [-6.0, -3.0, 3.0, 6.0],
        "in the plane of a joint"
    );
}

#[test]
fn a_tapered_pipe_whose_bore_closes() {
    let pipe = solid(pipe(&[([0.0; 3], 16.0, 20.0), ([0.0, 0.0, 10.0], 0.0, 6.0), ([0.0, 0.0, 20.0], 0.0, 6.0)], 20.0));
    check(&pipe, &Store::default(), Some(PI * (10.0 / 3.0 * (139.0 - 64.0) + 90.0)), |p| {
        let wall = 8.0 - 0.8 * p.z..=(10.0 - 0.7 * p.z).max(3.0);
        (0.0..=20.0).contains(&p.z) && wall.contains(&p.truncate().length())
    });
}

#[test]
fn a_bend_tighter_than_the_pipe_is_still_traced() {
    let corners = [[-10.0, 0.0, 0.0], [0.0; 3], [0.0, 10.0, 0.0]].map(|at| (at, 0.0, 6.0));
    check(&solid(pipe(&corners, 1.0)), &Store::default(), None, |p| {
        let bend = p.x >= -1.0 && p.y <= 1.0 && ((p.x + 1.0).hypot(p.y - 1.0) - 1.0).hypot(p.z) <= 3.0;
        bend || ((-10.0..=-1.0).contains(&p.x) && p.y.hypot(p.z) <= 3.0)
            || ((1.0..=10.0).contains(&p.y) && p.x.hypot(p.z) <= 3.0)
    });
}

#[test]
fn a_faulty_pipe_names_the_point() {
    let points = [([0.0; 3], 0.0, 4.0), ([10.0, 0.0, 0.0], 5.0, 4.0)];
    assert_eq!(
        fault(pipe(&points, 4.0), &Store::default()),
        "at point 1, the outer diameter is negative, or less than the inner"
    );
}

fn sketch(vertices: Value, segments: Value) -> Store {
    let sketch = solid(
        json!({"type": "sketch", "origin": [5, 5, 5], "u": [0, 1, 0], "v": [0, 0, 1], "vertices": vertices, "segments": segments}),
    );
    Store::with("outline", 1, sketch.minor(), sketch.encode())
}

fn line(start: u32, end: u32) -> Value {
    json!({"kind": "line", "start": start, "end": end})
}

/// A rectangle with a round right end, a bump y = 10 + x − x²/20 on top, and a round hole.
fn plate(bump: Value) -> Store {
    let vertices = json!([
        [0, 0],
        [20, 0],
        [20, 10],
        [0, 10],
        [10, 20],
        [12, 5],
        [10, 5],
        [16, 14],
        [12, 16],
        [8, 16],
        [4, 14],
        [0, 0.0002]
    ]);
    let end = json!({"kind": "arc", "start": 1, "end": 2, "radius": 5, "centerIsLeft": true});
    let hole = json!({"kind": "arc", "start": 5, "end": 6, "radius": -1});
    sketch(vertices, json!([line(0, 1), end, bump, line(3, 11), hole]))
}

fn in_plate(p: DVec2) -> bool {
    let body = (0.0..=20.0).contains(&p.x) && (0.0..=10.0 + p.x - p.x * p.x / 20.0).contains(&p.y);
    (body || p.distance(DVec2::new(20.0, 5.0)) <= 5.0) && p.distance(DVec2::new(10.0, 5.0)) >= 2.0
}

/// The same parabola three ways.
fn bumps() -> [Value; 3] {
    [
        json!({"kind": "bezier", "points": [2, 4, 3]}),
        json!({"kind": "bezier", "points": [2, 7, 8, 9, 10, 3]}),
        json!({"kind": "nurbs", "order": 3, "pointType": 66, "knots": [0, 0, 0, 2, 2, 2], "points": [2, 4, 3]}),
    ]
}

#[test]
fn a_leaning_stretched_extrusion() {
    let extrude = solid(
        json!({"type": "extrude", "base": [0, 0, 0], "height": [4, 0, 8], "u": [2, 0, 0], "v": [0, 1, 0], "sketch": "outline"}),
    );
    for store in bumps().map(plate) {
        check_bounds(&extrude, &store, [0.0; 3], [54.0, 15.0, 8.0]);
        check(&extrude, &store, Some((200.0 + 200.0 / 3.0 + 8.5 * PI) * 16.0), |p| {
            (0.0..=8.0).contains(&p.z) && in_plate(DVec2::new((p.x - 0.5 * p.z) / 2.0, p.y))
        });
    }
}

fn upright_extrusion() -> Value {
    json!({"type": "extrude", "base": [0, 0, 0], "height": [0, 0, 8], "u": [1, 0, 0], "v": [0, 1, 0], "sketch": "outline"})
}

#[test]
fn a_rational_curve_and_a_long_clockwise_arc() {
    let quarter = json!({"kind": "nurbs", "order": 3, "pointType": 99, "knots": [0, 0, 0, 1, 1, 1], "points": [0, 1, 2],
        "weights": [1, FRAC_1_SQRT_2, 1]});
    let rest = json!({"kind": "arc", "start": 0, "end": 2, "radius": 10, "centerIsLeft": true, "clockwise": true});
    let store = sketch(json!([[10, 0], [10, 10], [0, 10], [3, 3]]), json!([quarter, rest, line(0, 3)]));
    check(&solid(upright_extrusion()), &store, Some(800.0 * PI), |p| {
        (0.0..=8.0).contains(&p.z) && p.x.hypot(p.y) <= 10.0
    });
    let shape = solid(upright_extrusion()).prepare(&store, &mut Vec::new()).unwrap().unwrap();
    assert_eq!(distances(&*shape, [0.0, 0.0, 4.0], [1.0, 0.0, 0.0]), [-10.0, 10.0], "through two joints");
}

fn revolve(angle: f64) -> Value {
    json!({"type": "revolve", "base": [0, 0, 0], "axis": [0, 0, 3], "start": [2, 0, 0], "angle": angle, "sketch": "outline"})
}

fn within(angle: f64, p: DVec3) -> bool {
    p.y.atan2(p.x).rem_euclid(TAU) <= angle
}

#[test]
fn revolved_lines_arcs_and_curves() {
    for (bump, angle) in bumps().into_iter().zip([TAU, 4.5, 1.2]) {
        check(&solid(revolve(angle)), &plate(bump), None, |p| {
            within(angle, p) && in_plate(DVec2::new(p.x.hypot(p.y), p.z))
        });
    }
}

#[test]
fn an_open_chain_is_closed_to_the_axis() {
    let store = sketch(json!([[10, 0], [4, 12]]), json!([line(0, 1)]));
    check(&solid(revolve(TAU)), &store, Some(PI * 4.0 * 156.0), |p| {
        (0.0..=12.0).contains(&p.z) && p.x.hypot(p.y) <= 10.0 - 0.5 * p.z
    });
    check_bounds(&solid(revolve(PI / 2.0)), &store, [0.0; 3], [10.0, 10.0, 12.0]);
    let shape = solid(revolve(TAU)).prepare(&store, &mut Vec::new()).unwrap().unwrap();
    assert_eq!(distances(&*shape, [0.0; 3], [0.0, 0.0, 1.0]), [0.0, 12.0], "along the axis");
}

#[test]
fn a_sketch_across_the_axis_is_swept_from_both_sides() {
    let store = sketch(json!([[6, 8], [0, 0]]), json!([{"kind": "arc", "start": 0, "end": 1, "radius": 0}]));
    check(&solid(revolve(1.0)), &store, Some(4000.0 / 3.0), |p| {
        p.length() <= 10.0 && (within(1.0, p) || within(1.0, -p))
    });
}

#[test]
fn a_faulty_sketch_is_named() {
    let refused = |store| fault(upright_extrusion(), &store);
    assert_eq!(refused(Store::default()), "its sketch \"outline\" is missing");
    assert_eq!(
        refused(sketch(json!([[0, 0], [1, 1]]), json!([line(0, 1)]))),
        "its sketch \"outline\" has no closed loop"
    );
    assert_eq!(
        refused(sketch(json!([[0, 0]]), json!([line(0, 7)]))),
        "vertex 7 of the sketch is missing or not finite"
    );
}
