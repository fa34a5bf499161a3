//! The measures against closed forms, and their estimates of error against their true errors.

use std::f64::consts::PI;

use billet_analysis::{Fineness, Moments, Tolerances, moments, moments_at, overlaps, presented_areas};
use billet_format::{Attributes, Combination, Database, Leaf, Object, Token};
use billet_solid::Solid;
use billet_solid::types::{Ell, Tgc, Tor};
use billet_trace::{Control, Scene, SceneOptions};
use glam::DVec3;

const DEFAULT: Tolerances = Tolerances { total: 1e-3, region: 1e-2 };

fn ball(center: DVec3, radius: f64) -> Solid {
    Solid::Ell(Ell { center, a: DVec3::X * radius, b: DVec3::Y * radius, c: DVec3::Z * radius })
}

fn ball_volume(radius: f64) -> f64 {
    4.0 / 3.0 * PI * radius.powi(3)
}

/// What two balls of one radius share.
fn lens_volume(radius: f64, apart: f64) -> f64 {
    PI * (4.0 * radius + apart) * (2.0 * radius - apart).powi(2) / 12.0
}

fn rod(base: DVec3, height: DVec3, radius: f64) -> Solid {
    let (a, b) = height.normalize().any_orthonormal_pair();
    Solid::Tgc(Tgc { base, height, a: a * radius, b: b * radius, c: a * radius, d: b * radius })
}

/// A region of each list, whose solids are joined from left to right by its operator.
fn scene_of(regions: impl IntoIterator<Item = (Token, Vec<Solid>)>) -> Scene {
    let (mut database, mut tops) = (Database::default(), Vec::new());
    for (operator, solids) in regions {
        let name = format!("r{}", tops.len());
        let names = Vec::from_iter((0..solids.len()).map(|index| format!("{name}.{index}")));
        names.iter().zip(&solids).for_each(|(name, solid)| database.put(Object::from_solid(&**name, solid)));
        let tokens = [Token::Leaf].into_iter().chain((1..solids.len()).flat_map(|_| [Token::Leaf, operator]));
        let tree = Combination::new(names.iter().map(|name| Leaf::new(&**name, None)).collect(), tokens.collect());
        let mut region = Object::from_combination(&*name, tree.unwrap());
        region.attributes = Attributes::from_pairs([("region", "R")]).unwrap();
        database.put(region);
        tops.push(name);
    }
    Scene::new(&database, &tops, SceneOptions { strict: true, ..SceneOptions::default() }).unwrap()
}

fn alone(solid: Solid) -> (Token, Vec<Solid>) {
    (Token::Union, vec![solid])
}

fn weigh(scene: &Scene) -> Moments {
    moments(scene, DEFAULT, &[], &Control::unwatched(None)).unwrap()
}

#[track_caller]
fn assert_within(actual: f64, expected: f64, share: f64) {
    assert!((actual - expected).abs() <= share * expected, "{actual} is not within {share} of {expected}");
}

/// Regions that fill next to nothing of their boxes, with their volumes. Each `turn` gives other sizes and directions.
fn thin_parts(turn: usize) -> [((Token, Vec<Solid>), f64); 5] {
    let (step, center) = (turn as f64, DVec3::new(0.0, 0.0, 1000.0 * turn as f64));
    let (way, thin) = (DVec3::new((step * 2.4).cos(), (step * 2.4).sin(), step * 0.1).normalize(), 0.1 + 0.01 * step);
    let at = |place: f64| center + DVec3::X * 1000.0 * place;
    let ring = Solid::Tor(Tor { center: at(3.0), normal: way, major_radius: 40.0, minor_radius: thin });
    [
        (alone(rod(at(0.0), way * 60.0, thin)), PI * thin * thin * 60.0),
        (alone(rod(at(1.0), way * 0.1 * thin, 30.0)), PI * 900.0 * 0.1 * thin),
        (
            (Token::Subtract, vec![ball(at(2.0), 40.0), ball(at(2.0), 40.0 - thin)]),
            ball_volume(40.0) - ball_volume(40.0 - thin),
        ),
        (alone(ring), 2.0 * PI * PI * 40.0 * thin * thin),
        ((Token::Union, vec![ball(at(4.0), thin), ball(at(4.0) + way * 400.0, thin)]), 2.0 * ball_volume(thin)),
    ]
}

#[test]
fn each_thin_part_beside_a_large_one_is_within_half_a_percent() {
    let (parts, volumes): (Vec<_>, Vec<f64>) = (0..3).flat_map(thin_parts).unzip();
    let report = weigh(&scene_of(parts.into_iter().chain([alone(ball(DVec3::splat(-9000.0), 5000.0))])));
    report.regions.iter().zip(volumes).for_each(|(region, volume)| assert_within(region.volume, volume, 0.005));
    assert!(report.error <= DEFAULT.total);
}

#[test]
fn the_estimated_errors_of_many_regions_cover_their_true_errors() {
    let (parts, volumes): (Vec<_>, Vec<f64>) = (0..40).flat_map(thin_parts).unzip();
    let report = weigh(&scene_of(parts));
    let shares = report.regions.iter().zip(&volumes).map(|(it, volume)| (it.volume / volume - 1.0).abs() / it.error);
    let (beyond, well_within) = (shares.clone().filter(|&it| it > 1.0).count(), shares.filter(|&it| it < 0.1).count());
    assert!(
        beyond <= 6 && well_within <= 120,
        "of 200, {beyond} are beyond their estimates and {well_within} far within"
    );
    assert!(report.regions.iter().all(|region| region.error <= DEFAULT.region));
}

#[test]
fn what_a_region_loses_in_overlaps_is_kept_apart() {
    let centers = [DVec3::ZERO, DVec3::X * 8.0];
    let scene = scene_of([ball(centers[0], 10.0), ball(centers[1], 10.0), ball(centers[1], 3.0)].map(alone));
    for report in [weigh(&scene), moments_at(&scene, 0.1, &[], &Control::unwatched(None)).unwrap()] {
        let [first, second, buried] = report.regions[..] else { panic!("there are three regions") };
        assert_within(first.volume, ball_volume(10.0), 0.003);
        assert_within(second.volume, ball_volume(10.0) - lens_volume(10.0, 8.0), 0.003);
        assert_within(second.lost, lens_volume(10.0, 8.0), 0.003);
        assert_within(buried.lost, ball_volume(3.0), 0.003);
        assert_eq!((first.lost, buried.volume), (0.0, 0.0));
        assert!(first.centroid.length() < 0.02 && (first.spread.x_axis.x / 20.0 - 1.0).abs() < 0.005);
    }
}

#[test]
fn solids_of_one_region_count_once_where_they_overlap() {
    let string = (0..60).map(|index| ball(DVec3::X * f64::from(index), 10.0));
    // Nested shells give each ray more separate stretches than are compared pair by pair.
    let shells = (1..=30).map(|radius| ball(DVec3::Y * 100.0, f64::from(radius)));
    let scene = scene_of([(Token::Union, string.collect()), (Token::Xor, shells.collect())]);
    let layered: f64 =
        (1..=30).map(|radius| ball_volume(radius.into()) * if radius % 2 == 0 { 1.0 } else { -1.0 }).sum();
    for report in [weigh(&scene), moments_at(&scene, 0.4, &[], &Control::unwatched(None)).unwrap()] {
        assert_within(report.regions[0].volume, 60.0 * ball_volume(10.0) - 59.0 * lens_volume(10.0, 1.0), 0.003);
        assert_within(report.regions[1].volume, layered, 0.003);
        assert_eq!(report.regions[0].lost, 0.0);
    }
}

#[test]
fn a_light_region_that_holds_the_mass_is_held_to_the_tolerance_of_the_total() {
    let scene = scene_of([ball(DVec3::ZERO, 100.0), ball(DVec3::X * 200.0, 1.0)].map(alone));
    let report =
        moments(&scene, Tolerances { total: 2e-5, ..DEFAULT }, &[0.0, 19.0], &Control::unwatched(None)).unwrap();
    assert!(report.error <= 2e-5);
    assert_within(report.regions[1].volume, ball_volume(1.0), 2e-5);
}

#[test]
fn threads_change_no_bit() {
    let scene = scene_of(thin_parts(1).map(|(part, _)| part).into_iter().chain([alone(ball(DVec3::Z * 1000.0, 9.0))]));
    let all = |threads| {
        let control = Control::unwatched(Some(threads));
        format!("{:?}", (moments(&scene, DEFAULT, &[], &control), overlaps(&scene, Fineness::Rays(256.0), &control)))
    };
    assert_eq!(all(1), all(3));
}

#[test]
fn every_pair_in_a_crowd_has_its_own_overlap() {
    let centers = Vec::from_iter((0..12).map(|index| DVec3::new(f64::from(index), f64::from(index % 3), 0.0)));
    let scene = scene_of(centers.iter().map(|&center| alone(ball(center, 10.0))));
    let pairs = overlaps(&scene, Fineness::Rays(256.0), &Control::unwatched(None)).unwrap();
    assert_eq!(pairs.len(), 66);
    for pair in pairs {
        let [a, b] = pair.regions.map(|region| centers[region as usize]);
        assert_within(pair.volume_mm3, lens_volume(10.0, a.distance(b)), 0.002);
        assert!(pair.regions[0] < pair.regions[1] && pair.point.distance(a) < 10.0 && pair.point.distance(b) < 10.0);
    }
}

#[test]
fn a_ball_hides_what_is_behind_it() {
    let scene = scene_of([ball(DVec3::ZERO, 10.0), ball(DVec3::X * 30.0, 4.0)].map(alone));
    let areas = presented_areas(&scene, -DVec3::X, Fineness::Rays(512.0), &Control::unwatched(None)).unwrap();
    areas[0].iter().for_each(|&area| assert_within(area, PI * (100.0 - 16.0), 0.005));
    areas[1].iter().for_each(|&area| assert_within(area, PI * 16.0, 0.005));
}
