//! The solids that are one equation.

use std::f64::consts::PI;

use glam::{DVec2, DVec3};
use serde_json::{Value, json};

use crate::harness::{Store, check, check_bounds, distances, fault, solid};

fn check_equation(json: Value, volume: Option<f64>, inside: impl Fn(DVec3) -> bool) {
    check(&solid(json), &Store::default(), volume, inside);
}

#[test]
fn rpc() {
    let rpc = json!({"type": "rpc", "base": [0, 0, 0], "height": [0, 0, 30], "breadth": [20, 0, 0], "halfWidth": 8});
    check_bounds(&solid(rpc.clone()), &Store::default(), [0.0, -8.0, 0.0], [20.0, 8.0, 30.0]);
    check_equation(rpc, Some(4.0 / 3.0 * 8.0 * 20.0 * 30.0), |p| {
        (0.0..=30.0).contains(&p.z) && (0.0..=20.0 * (1.0 - p.y * p.y / 64.0)).contains(&p.x)
    });
}

#[test]
fn rhc() {
    let rhc = json!({"type": "rhc", "base": [0, 0, 0], "height": [0, 0, 30], "breadth": [20, 0, 0], "halfWidth": 8,
        "apexToAsymptotes": 3});
    check_equation(rhc, None, |p| {
        let curve = p.y * p.y / 64.0 <= ((23.0 - p.x).powi(2) - 9.0) / (20.0 * 26.0);
        (0.0..=30.0).contains(&p.z) && (0.0..=20.0).contains(&p.x) && curve
    });
}

fn ellipse(p: DVec3) -> f64 {
    (p.x / 10.0).powi(2) + (p.y / 6.0).powi(2)
}

#[test]
fn epa() {
    let epa = json!({"type": "epa", "base": [0, 0, 0], "height": [0, 0, 30], "majorDirection": [1, 0, 0],
        "majorRadius": 10, "minorRadius": 6});
    check_equation(epa, Some(PI * 60.0 * 15.0), |p| p.z >= 0.0 && ellipse(p) <= 1.0 - p.z / 30.0);
}

#[test]
fn ehy() {
    let ehy = json!({"type": "ehy", "base": [0, 0, 0], "height": [0, 0, 30], "majorDirection": [1, 0, 0],
        "majorRadius": 10, "minorRadius": 6, "apexToAsymptotes": 2});
    check_equation(ehy, Some(PI * 60.0 * 30.0 * 36.0 / (3.0 * 34.0)), |p| {
        (0.0..=30.0).contains(&p.z) && ellipse(p) <= ((32.0 - p.z).powi(2) - 4.0) / (30.0 * 34.0)
    });
}

#[test]
fn hyp() {
    let hyp = json!({"type": "hyp", "base": [0, 0, 0], "height": [0, 0, 30], "majorAxis": [10, 0, 0],
        "minorRadius": 6, "neckRatio": 0.4});
    check_equation(hyp, Some(PI * 60.0 * 30.0 * (0.16 + 0.84 / 3.0)), |p| {
        (0.0..=30.0).contains(&p.z) && ellipse(p) <= 0.16 + 0.84 * (p.z / 15.0 - 1.0).powi(2)
    });
}

#[test]
fn eto() {
    for (radius, [m, k]) in [(20.0, [0.6, 0.8]), (5.5, [1.0, 0.0]), (60.0, [0.0, 1.0])] {
        let eto = json!({"type": "eto", "center": [0, 0, 0], "normal": [0, 0, 2], "majorAxis": [0, 5.0 * m, -5.0 * k],
            "radius": radius, "minorRadius": 2});
        check_equation(eto, Some(2.0 * PI * PI * radius * 10.0), |p| {
            let q = p.truncate().length() - radius;
            ((q * m + p.z * k) / 5.0).powi(2) + ((p.z * m - q * k) / 2.0).powi(2) <= 1.0
        });
    }
}

#[test]
fn part() {
    for (base, top, length) in [(6.0, 6.0, 20.0), (9.0, 3.0, 20.0), (0.0, 5.0, 12.0), (2.0, 9.0, 4.0), (5.0, 5.0, 0.0)]
    {
        let part =
            json!({"type": "part", "base": [0, 0, 0], "height": [length, 0, 0], "baseRadius": base, "topRadius": top});
        // The union of all the spheres between the two.
        check_equation(part, None, |p| {
            let (across, taper): (f64, f64) = (p.y.hypot(p.z), (top - base) / length);
            let best = (p.x + across * taper / (1.0 - taper * taper).sqrt()) / length;
            [0.0, 1.0, best.clamp(0.0, 1.0)].iter().any(|u| (p.x - u * length).hypot(across) <= base + u * (top - base))
        });
    }
}

#[test]
fn superell() {
    let shapes = [(1.0, 1.0, Some(4.0 / 3.0 * PI)), (2.0, 2.0, Some(4.0 / 3.0)), (0.3, 0.6, None), (2.4, 0.8, None)];
    for (n, e, volume) in shapes {
        let superell = json!({"type": "superell", "center": [0, 0, 0], "a": [10, 0, 0], "b": [0, 6, 0], "c": [0, 0, 8],
            "northSouth": n, "eastWest": e});
        check_equation(superell, volume.map(|unit| unit * 480.0), |p| {
            let p = p.abs() / DVec3::new(10.0, 6.0, 8.0);
            (p.x.powf(2.0 / e) + p.y.powf(2.0 / e)).powf(e / n) + p.z.powf(2.0 / n) <= 1.0
        });
    }
}

#[test]
fn hrt() {
    let hrt = json!({"type": "hrt", "center": [0, 0, 0], "x": [10, 0, 0], "y": [0, 10, 0], "z": [0, 0, 10], "cuspDistance": 1});
    let shape = solid(hrt.clone()).prepare(&Store::default(), &mut Vec::new()).unwrap().unwrap();
    assert_eq!(distances(&*shape, [0.0; 3], [1.0, 0.0, 0.0]), [-10.0, 10.0]);
    assert_eq!(distances(&*shape, [0.0; 3], [0.0, 0.0, 1.0]), [-10.0, 10.0]);
    check_equation(hrt, None, |p| {
        let ([x, y, z], height) = ((p * p / 100.0).to_array(), p.z / 10.0);
        (x + 2.25 * y + z - 1.0).powi(3) <= height.powi(3) * (x + 9.0 * y / 80.0)
    });
}

#[test]
fn metaball() {
    let sources = [(DVec3::ZERO, 6.0_f64), (DVec3::new(14.0, 2.0, 0.0), 4.0), (DVec3::new(3.0, 7.0, 1.0), -2.0)];
    let points =
        sources.map(|(position, strength)| json!({"position": position, "strength": strength, "blobbiness": 2}));
    check_equation(json!({"type": "metaball", "threshold": 0.8, "points": points}), None, |p| {
        sources.iter().map(|(at, s)| s * s.abs() / p.distance_squared(*at)).sum::<f64>() >= 0.8
    });
    check_equation(json!({"type": "metaball", "method": "blob", "threshold": 0.8, "points": points}), None, |p| {
        sources.iter().map(|(at, s)| (2.0 * (1.0 - p.distance_squared(*at) / (s * s))).exp()).sum::<f64>() >= 0.8
    });
}

#[test]
fn cline_has_walls_along_the_ray_and_no_ends() {
    let tube = |thickness: f64| {
        let cline =
            json!({"type": "cline", "base": [0, 0, 0], "height": [0, 0, 40], "radius": 5, "thickness": thickness});
        solid(cline).prepare(&Store::default(), &mut Vec::new()).unwrap().unwrap()
    };
    assert_eq!(distances(&*tube(0.0), [0.0, 3.0, 20.0], [3.0, 0.0, 4.0]), [-6.66667, 6.66667]);
    assert_eq!(distances(&*tube(1.0), [0.0, 3.0, 20.0], [1.0, 0.0, 0.0]), [-4.0, -3.0, 3.0, 4.0]);
    assert!(distances(&*tube(0.0), [0.0, 0.0, 20.0], [0.0, 0.0, 1.0]).is_empty());
    assert!(distances(&*tube(0.0), [0.0, 0.0, 41.0], [1.0, 0.0, 1.0]).is_empty());
}

#[test]
fn a_leaning_paraboloid_has_tight_bounds() {
    let axis = DVec2::ONE.normalize();
    let epa = json!({"type": "epa", "base": [0, 0, 0], "height": (axis * 10.0).extend(0.0), "majorDirection": [0, 0, 1],
        "majorRadius": 10, "minorRadius": 10});
    let (low, high) = (-10.0 * axis.x, 12.5 * axis.x);
    check_bounds(&solid(epa), &Store::default(), [low, low, -10.0], [high, high, 10.0]);
}

#[test]
fn faults_are_named() {
    let refused = |json| fault(json, &Store::default());
    let rpc = json!({"type": "rpc", "base": [0, 0, 0], "height": [1, 0, 3], "breadth": [2, 0, 0], "halfWidth": 1});
    assert_eq!(refused(rpc), "its height and breadth are not perpendicular");
    let eto = json!({"type": "eto", "center": [0, 0, 0], "normal": [0, 0, 1], "majorAxis": [5, 0, 0], "radius": 4, "minorRadius": 2});
    assert_eq!(refused(eto), "its cross-section reaches across the axis");
    let part = json!({"type": "part", "base": [0, 0, 0], "height": [1, 0, 0], "baseRadius": 0, "topRadius": 0});
    assert_eq!(refused(part), "its larger radius must be positive, but is 0");
    assert_eq!(refused(json!({"type": "metaball", "threshold": 0, "points": []})), "its threshold must be positive");
    assert!(refused(json!({"type": "brep", "data": [1]})).starts_with("it is not an openNURBS archive"));
}
