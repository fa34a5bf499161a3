//! A very large model shares shapes and leaves out boxes. Rays must find in it what they find in a small one.

use billet_format::{Combination, Database, Leaf, Object, Token};
use billet_solid::mged::Ruler;
use billet_solid::types::Tgc;
use billet_solid::{Matrix, Ray, Solid};
use billet_trace::{Partitions, Scene, SceneOptions, Tracer};
use glam::DVec3;

/// The square of this is where a model counts as very large.
const SIDE: usize = 256;

fn peg(base: DVec3, radius: f64, height: f64) -> Solid {
    let (a, b) = (DVec3::X * radius, DVec3::Y * radius);
    Solid::Tgc(Tgc { base, height: DVec3::Z * height, a, b, c: a, d: b })
}

fn radius(index: usize) -> f64 {
    [0.125, 0.25, 0.375][index % 3]
}

/// Makes the group `name` of these solids, which it numbers.
fn group(database: &mut Database, name: &str, solids: impl Iterator<Item = (Solid, Option<Matrix>)>) {
    let members = solids.enumerate().map(|(index, (solid, matrix))| {
        database.put(Object::from_solid(format!("{name}{index}"), &solid));
        (Token::Union, Leaf::new(format!("{name}{index}"), matrix))
    });
    let combination = Combination::from_members(members.collect());
    database.put(Object::from_combination(name, combination));
}

/// The group `pegs`: a square of pegs of three sizes, far below the origin.
fn pegs() -> Database {
    let mut database = Database::default();
    let base = |index: usize| DVec3::new((index % SIDE) as f64, (index / SIDE) as f64, -1000.0);
    group(&mut database, "pegs", (0..SIDE * SIDE).map(|index| (peg(base(index), radius(index), 1.0), None)));
    database
}

fn scene(database: &Database, tops: &[&str]) -> Scene {
    Scene::new(database, &Vec::from_iter(tops.iter().map(|&top| top.into())), SceneOptions::default()).unwrap()
}

/// For each partition: the region, the two distances and the normal at the entry.
fn shoot(scene: &Scene, ray: Ray) -> Vec<(usize, f64, f64, DVec3)> {
    let mut hits = Vec::new();
    Tracer::new(scene).shoot(&[ray], &mut Partitions::default(), |_, partitions| {
        hits.extend(partitions.iter().map(|it| {
            let normal = scene.normal(it.enter.surface, ray.at(it.enter.distance), ray.direction);
            (it.region as usize, it.enter.distance, it.exit.distance, normal)
        }));
    });
    hits
}

#[test]
fn every_peg_keeps_its_place_size_and_name() {
    let scene = scene(&pegs(), &["pegs"]);
    for row in 0..SIDE {
        let hits = shoot(&scene, Ray { origin: DVec3::new(-5.0, row as f64, -999.5), direction: DVec3::X });
        assert_eq!(hits.len(), SIDE);
        for (column, (region, enter, exit, _)) in hits.into_iter().enumerate() {
            let (index, middle) = (row * SIDE + column, 5.0 + column as f64);
            assert_eq!(scene.regions().path(region), format!("/pegs/pegs{index}"));
            assert!((enter - middle + radius(index)).abs() + (exit - middle - radius(index)).abs() < 1e-9);
            assert!(
                scene.region_bounds(region).center().distance(DVec3::new(column as f64, row as f64, -999.5)) < 1e-9
            );
        }
    }
}

#[test]
fn copies_of_every_type_are_traced_and_faulted_as_in_a_small_model() {
    let ruler = Ruler { center: DVec3::ZERO, size: 20.0 };
    let made = Solid::TYPES.iter().flat_map(|kind| kind.made_as().filter_map(|word| (kind.prototype)(word, &ruler)));
    let kinds = Vec::from_iter(made.filter(|it| !matches!(it, Solid::Half(_))).chain([peg(DVec3::ZERO, 1.0, 0.0)]));
    let place = |index: usize| DVec3::new(100.0 * index as f64, 7.3, 11.9);
    // Of each kind: three copies, two turned ones, and two that are scaled where radii do not follow.
    let turned = Matrix([1., 0., 0., 0., 0., 0.8, 0.6, 0., 0., -0.6, 0.8, 0., 0., 0., 0., 1.]);
    let scaled = Matrix([1., 0., 0., 0., 0., 1.5, 0., 0., 0., 0., 1.5, 0., 0., 0., 0., 1.]);
    let matrices = [None, None, None, Some(turned), Some(turned), Some(scaled), Some(scaled)];
    let copies = kinds.iter().flat_map(|kind| matrices.map(|matrix| (kind.clone(), matrix))).enumerate();
    let mut database = pegs();
    let placed = copies.map(|(index, (mut solid, matrix)): (usize, (Solid, _))| {
        solid.transform(&Matrix::shifting(place(index)));
        (solid, matrix)
    });
    group(&mut database, "copies", placed);

    let (small, large) = (scene(&database, &["copies"]), scene(&database, &["copies", "pegs"]));
    assert_eq!(small.warnings(), large.warnings());
    assert_eq!(large.warnings().iter().filter(|warning| warning.contains("no height")).count(), matrices.len());
    let mut count = 0;
    for step in 0..400 {
        let origin = DVec3::new(-100.0, 1.93 * (step % 20) as f64 - 6.0, 1.87 * (step / 20) as f64 - 8.0);
        let [expected, found] = [&small, &large].map(|scene| shoot(scene, Ray { origin, direction: DVec3::X }));
        assert_eq!(expected.len(), found.len());
        count += found.len();
        for (a, b) in expected.into_iter().zip(found) {
            let apart = (a.1 - b.1).abs() + (a.2 - b.2).abs() + a.3.distance(b.3);
            assert!(a.0 == b.0 && apart < 1e-6, "{}: {a:?} and {b:?}", small.regions().path(a.0));
        }
    }
    assert!(count > 5000, "only {count} partitions were compared");
}
