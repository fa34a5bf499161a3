//! Parameters outside what a type assumes give the right solid, or a warning.

use billet_solid::Solid;
use glam::DVec3;
use serde_json::{Value, json};

use crate::harness::{Random, Store, check, distances, fault, measure, solid};

/// Checks the volume by formula and by rays, and that there is just the warning that holds `phrase`, or none.
fn check_volume(json: Value, volume: f64, phrase: &str) {
    let (solid, mut warnings) = (solid(json), Vec::new());
    let formula = solid.measure(&Store::default(), &mut warnings).unwrap().volume.unwrap();
    let traced = measure(&*solid.prepare(&Store::default(), &mut Vec::new()).unwrap().unwrap());
    let agree = (formula / volume - 1.0).abs() < 1e-9 && (traced / volume - 1.0).abs() < 0.01;
    assert!(agree, "{formula} and {traced} are not {volume}, in {solid:?}");
    assert_eq!(warnings.len(), usize::from(!phrase.is_empty()), "{warnings:?} for {solid:?}");
    assert!(warnings.concat().contains(phrase), "{warnings:?}");
}

fn warning(json: Value, store: &Store) -> String {
    let mut warnings = Vec::new();
    solid(json).prepare(store, &mut warnings).unwrap();
    warnings.concat()
}

fn prism(base: [[f64; 2]; 4]) -> Value {
    json!({"type": "arb8", "points": ([0.0, 1.0].map(|z| base.map(|[x, y]| [x, y, z])).concat())})
}

#[test]
fn a_concave_arb_is_what_its_faces_enclose() {
    let mut dart = [[0.0, 0.0], [2.0, 0.0], [0.5, 0.5], [0.0, 2.0]];
    check(&solid(prism(dart)), &Store::default(), Some(1.0), |p| {
        p.min_element() >= 0.0 && p.z <= 1.0 && (p.x + 3.0 * p.y).min(3.0 * p.x + p.y) <= 2.0
    });
    for _ in 0..4 {
        dart.rotate_left(1);
        check_volume(prism(dart), 1.0, "");
    }
}

#[test]
fn a_twisted_face_has_the_volume_of_its_ruled_surface() {
    for (corner, rise) in (4..8).flat_map(|corner| [(corner, 0.4), (corner, -0.4)]) {
        let mut arb = prism([[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]]);
        arb["points"][corner][2] = json!(1.0 + rise);
        check_volume(arb, 1.0 + rise / 4.0, "is twisted by");
    }
    let mut rounded = prism([[0.0, 0.0], [100.0, 0.0], [100.0, 100.0], [0.0, 100.0]]);
    rounded["points"][7][2] = json!(1.002);
    assert_eq!(warning(rounded, &Store::default()), "");
}

#[test]
fn corners_in_any_order_give_their_hull() {
    let wedge = [[0, 0, 0], [0, 6, 0], [0, 3, 4], [10, 0, 0], [10, 6, 0], [10, 3, 4]];
    let arb6 =
        |corners: &[[i32; 3]]| json!({"type": "arb8", "points": ([0, 1, 2, 3, 4, 4, 5, 5].map(|at| corners[at]))});
    check_volume(arb6(&wedge), 120.0, "convex hull");
    check_volume(prism([[0.0, 0.0], [2.0, 0.0], [0.0, 3.0], [2.0, 3.0]]), 6.0, "convex hull");
    let (mut random, mut wedge) = (Random(3), wedge);
    let mut frustum = [[0, 0, 0], [8, 0, 0], [8, 8, 0], [0, 8, 0], [2, 2, 3], [6, 2, 3], [6, 6, 3], [2, 6, 3]];
    for _ in 0..300 {
        let mut pick = |count: f64| (random.next() * count) as usize;
        wedge.swap(pick(6.0), pick(6.0));
        frustum.swap(pick(8.0), pick(8.0));
        for (json, wanted) in [(arb6(&wedge), 120.0), (json!({"type": "arb8", "points": frustum}), 112.0)] {
            let volume = solid(json.clone()).measure(&Store::default(), &mut Vec::new()).unwrap().volume.unwrap();
            assert!((volume - wanted).abs() < 1e-9, "{volume} for {json}");
        }
    }
}

/// Tetrahedra, each given by its corner, its size, and the faces to turn over as bits.
fn tetrahedra(orientation: &str, each: &[([f64; 3], f64, u8)]) -> Value {
    let (mut vertices, mut faces) = (Vec::new(), Vec::new());
    for &(corner, size, turned) in each {
        for (at, [a, b, c]) in [[0, 2, 1], [0, 1, 3], [1, 2, 3], [0, 3, 2]].into_iter().enumerate() {
            faces.extend(if turned >> at & 1 == 0 { [a, b, c] } else { [a, c, b] }.map(|it| it + vertices.len() / 3));
        }
        let corners = [DVec3::ZERO, DVec3::X, DVec3::Y, DVec3::Z].map(|way| DVec3::from(corner) + way * size);
        vertices.extend(corners.iter().flat_map(DVec3::to_array));
    }
    json!({"type": "bot", "orientation": orientation, "vertices": vertices, "faces": faces})
}

#[test]
fn a_mesh_that_is_wound_against_its_mark() {
    let (against, big) = ("not wound as its orientation says", ([0.0; 3], 6.0, 0));
    for turned in 0..16 {
        let one = [([0.0; 3], 6.0, turned)];
        check_volume(tetrahedra("counterClockwise", &one), 36.0, if turned == 0 { "" } else { against });
        check_volume(tetrahedra("clockwise", &one), 36.0, if turned == 15 { "" } else { against });
        check_volume(tetrahedra("unoriented", &[big, ([0.5; 3], 3.0, turned)]), 31.5, "");
    }
    check_volume(tetrahedra("counterClockwise", &[big, ([0.5; 3], 3.0, 15)]), 31.5, "");
    check_volume(tetrahedra("counterClockwise", &[big, ([7.0, 0.0, 0.0], 3.0, 15)]), 40.5, against);
}

#[test]
fn an_open_mesh_warns_and_a_seam_does_not() {
    let vertices = [0, 0, 0, 6, 0, 0, 0, 6, 0, 0, 0, 6, 3, 0, 0];
    let mesh =
        |faces: &[u32]| json!({"type": "bot", "orientation": "counterClockwise", "vertices": vertices, "faces": faces});
    let faces = [0, 1, 3, 1, 2, 3, 0, 3, 2, 0, 2, 4, 4, 2, 1];
    check_volume(mesh(&faces), 36.0, "");
    check_volume(mesh(&[&faces[..9], &[0, 4, 2, 4, 1, 2]].concat()), 36.0, "not wound");
    assert!(warning(mesh(&faces[..9]), &Store::default()).contains("gaps of 18 mm²"));
    assert_eq!(solid(mesh(&faces[..9])).measure(&Store::default(), &mut Vec::new()).unwrap().volume, None);
}

#[test]
fn separate_triangles_whose_corners_differ_by_rounding_are_closed() {
    let (corners, mut random) = ([DVec3::ZERO, DVec3::X, DVec3::Y, DVec3::Z], Random(2));
    let soup = [0, 2, 1, 0, 1, 3, 1, 2, 3, 0, 3, 2].map(|at| (6.0 * corners[at] + 1e-11 * random.vector()).to_array());
    for (orientation, phrase) in [("counterClockwise", ""), ("clockwise", "not wound"), ("unoriented", "")] {
        let faces: Vec<u32> = (0..12).collect();
        check_volume(
            json!({"type": "bot", "orientation": orientation, "vertices": soup.concat(), "faces": faces}),
            36.0,
            phrase,
        );
    }
}

#[test]
fn a_pipe_that_doubles_back_is_invalid_and_one_whose_bends_overlap_warns() {
    let pipe = |last: [f64; 3]| {
        let point = |at| json!({"position": at, "outerDiameter": 10, "bendRadius": 10});
        json!({"type": "pipe", "points": ([[0.0; 3], [0.0, 0.0, 50.0], last].map(point))})
    };
    assert_eq!(fault(pipe([0.0, 0.0, 20.0]), &Store::default()), "at point 1, it doubles back on itself");
    let mut warnings = Vec::new();
    let measures = solid(pipe([1.0, 0.0, 20.0])).measure(&Store::default(), &mut warnings).unwrap();
    assert!(measures.volume.is_none() && warnings.concat().contains("bends do not fit"), "{measures:?} {warnings:?}");
}

#[test]
fn what_is_left_out_is_named() {
    let line = |start, end| json!({"kind": "line", "start": start, "end": end});
    let sketch = |segments: &[Value]| {
        let vertices = [[0, 0], [4, 0], [0, 4], [4, 3]];
        let json = json!({"type": "sketch", "origin": [0, 0, 0], "u": [1, 0, 0], "v": [0, 1, 0], "vertices": vertices, "segments": segments});
        Store::with("outline", 1, 26, solid(json).encode())
    };
    let extrude = json!({"type": "extrude", "base": [0, 0, 0], "height": [0, 0, 1], "u": [1, 0, 0], "v": [0, 1, 0], "sketch": "outline"});
    assert!(
        warning(extrude.clone(), &sketch(&[line(0, 1), line(1, 2), line(2, 0), line(2, 3)])).contains("do not close")
    );
    let crossing = sketch(&[line(0, 1), line(1, 2), line(2, 3), line(3, 0)]);
    assert_eq!(solid(extrude).measure(&crossing, &mut Vec::new()).unwrap().volume, None);

    let ebm = json!({"type": "ebm", "dataName": "bits", "width": 2, "length": 1, "height": 1});
    assert!(warning(ebm, &Store::with("bits", 0, 0, vec![0, 0])).contains("none of its samples"));
    let cline = json!({"type": "cline", "base": [0, 0, 0], "height": [0, 0, 9], "radius": 1, "thickness": 2});
    assert!(warning(cline, &Store::default()).contains("thickness"));
    let faint = json!({"type": "metaball", "method": "blob", "threshold": 9, "points": [{"position": [0, 0, 0], "strength": 1, "blobbiness": 1}]});
    assert!(warning(faint, &Store::default()).contains("nowhere reaches"));
}

#[test]
fn a_metaball_of_many_points() {
    for (method, threshold) in [("isopotential", 2.5), ("blob", 1.0)] {
        let mut random = Random(5);
        let mut point = |at: usize| json!({"position": random.vector() * 40.0, "strength": if at % 9 == 8 { -2 } else { 4 }, "blobbiness": 1.5});
        let json = json!({"type": "metaball", "method": method, "threshold": threshold, "points": (0..61).map(&mut point).collect::<Vec<_>>()});
        let Solid::Metaball(metaball) = solid(json.clone()) else { unreachable!() };
        let field = |at: DVec3| -> f64 {
            let each = metaball.points.iter().map(|point| (point.strength, at.distance_squared(point.position)));
            each.map(|(s, d)| if method == "blob" { (1.5 * (1.0 - d / (s * s))).exp() } else { s * s.abs() / d }).sum()
        };
        let (shape, mut crossings) = (solid(json).prepare(&Store::default(), &mut Vec::new()).unwrap().unwrap(), 0);
        for _ in 0..200 {
            let (origin, direction) = (random.vector() * 40.0, (random.vector() - 0.5).normalize());
            let ends = distances(&*shape, origin.into(), direction.into());
            crossings += ends.len();
            assert!(ends.iter().all(|&end| (field(origin + direction * end) - threshold).abs() < 1e-3));
            for at in (-300..300).map(|step| 0.2 * f64::from(step)) {
                let inside = ends.iter().filter(|&&end| end < at).count() % 2 == 1;
                assert_eq!(inside, field(origin + direction * at) > threshold, "{method} at {at} from {origin}");
            }
        }
        assert!(crossings > 200, "only {crossings} crossings");
    }
}
