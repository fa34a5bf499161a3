//! What is wrong with a file is named, with its line.

use billet_brep::{Fineness, Geometry};
use billet_solid::shapes::{BoundaryShape, Skin};
use billet_solid::{Ray, Shape};
use glam::DVec3;

use crate::solids::samples;
use crate::writer::{Step, read};

/// Why a file is refused, or its first body is.
fn fault(text: &str) -> String {
    match read(text).map(|mut assembly| assembly.products.remove(0).bodies.remove(0).geometry) {
        Err(error) => error.message,
        Ok(Geometry::Failed(why)) => why,
        Ok(_) => "nothing".into(),
    }
}

/// A drum whose side is entity 1, on line 3.
fn with_side(side: &str) -> String {
    let step = Step::default();
    step.add(side);
    step.part(&[step.drum("OFFSET_SURFACE('',#1,0.,.F.)", [1.0; 2], 1.0)])
}

#[test]
fn faults_name_their_line() {
    let whole = samples().remove(0).1;
    let spline = |degree: &str, counts: &str| {
        with_side(&format!(
            "B_SPLINE_SURFACE_WITH_KNOTS('',{degree},1,((#2,#2),(#2,#2)),$,$,$,$,({counts}),(2,2),(0.,1.),(0.,1.),$)"
        ))
    };
    for (text, wanted) in [
        (String::new(), "the file is empty"),
        ("solid cube".into(), "line 1: a STEP file starts with ISO-10303-21"),
        (whole[..whole.find("#5=").unwrap() + 9].into(), "line 7: the file is cut off"),
        (whole.replace("#5=", "#4="), "line 7: #4 is defined twice"),
        (Step::default().text(), "it holds no solid and no surface"),
        (with_side("PLANE('',#999)"), "line 3: #999 is not in the file"),
        (with_side("PLANE('',#2)"), "line 4: #2 (CARTESIAN_POINT) stands where a placement should"),
        (with_side("OFFSET_SURFACE('',#1,1.,.F.)"), "line 3: #1 (OFFSET_SURFACE) is defined by itself"),
        (with_side("DUPIN_CYCLIDE_SURFACE('')"), "line 3: #1 (DUPIN_CYCLIDE_SURFACE) is a kind of surface that is not"),
        (with_side("SPHERICAL_SURFACE('',#5,1.E999)"), "line 3: expected a number, and found `1.E999`"),
        (spline("4000000000", "2,2"), "line 3: expected a whole number up to 31, and found `4000000000`"),
        (spline("1", "2,4000000000"), "line 3: expected a whole number up to 2, and found `4000000000`"),
    ] {
        assert!(fault(&text).contains(wanted), "{} is not {wanted}", fault(&text));
    }
    assert!(fault(&with_side("PLANE('',#999)")).contains("face #"));
}

#[test]
fn an_open_solid_a_solid_of_another_kind_and_a_loop_of_products_are_named() {
    let step = Step::default();
    assert!(fault(&step.part(&[step.solid(&step.cube_faces(1.0, 0.0)[1..])])).contains("is not closed: 4 edges"));
    let step = Step::default();
    assert!(fault(&step.part(&[step.add("CSG_SOLID('',$)")])).contains("line 3: #1 (CSG_SOLID) is a kind of solid"));
    let step = Step::default();
    let [a, b] = ["a", "b"].map(|name| step.product(name, &[step.cylinder(1.0, 1.0)], &step.millimetres()));
    step.place(&a, &b, &step.level(1.0), false);
    step.place(&b, &a, &step.level(1.0), false);
    assert!(fault(&step.text()).ends_with("(PRODUCT_DEFINITION) is a part of itself"));
}

#[test]
fn a_small_file_cannot_ask_for_endless_work() {
    let step = Step::default();
    let line = step.add(format!("POLYLINE('',({}))", vec![step.point([0.0; 3]); 2000].join(",")));
    let segment = step.add(format!("COMPOSITE_CURVE_SEGMENT($,.T.,{line})"));
    let rim = step.ring(&step.add(format!("COMPOSITE_CURVE('',({}),$)", vec![segment; 2000].join(","))), [0.0; 3]);
    assert!(fault(&step.part(&[step.solid(&[step.lid(&rim, 0.0, true)])])).contains("makes far more geometry"));
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    std::io::Write::write_all(&mut gzip, &vec![b' '; 17 << 20]).unwrap();
    let control = billet_base::Control::unwatched(None);
    assert_eq!(billet_step::read(&gzip.finish().unwrap(), &|_| unreachable!(), &control).unwrap_err().code, "limit");
}

#[test]
fn a_file_without_units_or_with_a_stray_solid_draws_a_warning() {
    let step = Step::default();
    step.cylinder(1.0, 1.0);
    assert_eq!(read(&step.text()).unwrap().warnings, ["it states no unit of length, so millimetres are assumed"]);
    let warnings = read(&step.part(&[step.cylinder(2.0, 1.0)])).unwrap().warnings;
    assert!(warnings[0].ends_with("(MANIFOLD_SOLID_BREP) is in no product, and is left out"), "{warnings:?}");
}

#[test]
fn a_wide_gap_is_measured_and_faces_that_enclose_nothing_are_a_leak() {
    let step = Step::default();
    let (low, high) = (step.rim(1.0, 0.0), step.rim(1.0, 1.0));
    let side =
        step.face(format!("CYLINDRICAL_SURFACE('',{},0.4)", step.level(0.0)), true, &[(&low, true), (&high, false)]);
    let text = step.part(&[step.solid(&[side, step.lid(&low, 0.0, false), step.lid(&high, 1.0, true)])]);
    let Geometry::Boundary(mut boundary) = read(&text).unwrap().products.remove(0).bodies.remove(0).geometry else {
        panic!()
    };
    assert!((BoundaryShape::new(&boundary, Skin::Solid).unwrap().widest_gap().0 - 0.6).abs() < 1e-9);
    boundary.faces.remove(0);
    assert!(BoundaryShape::new(&boundary, Skin::Solid).unwrap().leaks());
}

#[test]
fn changed_bytes_cause_no_panic() {
    let (mut seed, mut outcomes) = (7_u64, [0; 2]);
    let mut below = |limit: usize| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (seed >> 33) as usize % limit
    };
    for (_, text, _) in samples() {
        for _ in 0..60 {
            let mut bytes = text.clone().into_bytes();
            let places = Vec::from_iter((0..bytes.len()).filter(|&at| bytes[at].is_ascii_digit() || at % 16 == 0));
            bytes[places[below(places.len())]] = b"01234567890123456789-.E#$(),;'/"[below(31)];
            let products = read(str::from_utf8(&bytes).unwrap()).map(|assembly| assembly.products).unwrap_or_default();
            let Some(Geometry::Boundary(boundary)) =
                products.first().and_then(|it| it.bodies.first()).map(|it| &it.geometry)
            else {
                outcomes[0] += 1;
                continue;
            };
            outcomes[1] += 1;
            if let Ok(shape) = BoundaryShape::new(boundary, Skin::Solid) {
                shape.intersect(&Ray { origin: DVec3::ONE, direction: DVec3::X }, &mut Vec::new());
                drop(
                    boundary.tessellate(Fineness { chord: shape.bounds().size().length().max(1.0) * 0.01, angle: 1.0 }),
                );
            }
        }
    }
    assert!(outcomes.iter().all(|&count| count > 100), "{outcomes:?}");
}
