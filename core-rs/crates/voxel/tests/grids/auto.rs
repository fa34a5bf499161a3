//! The automatic detail.

use std::f64::consts::PI;

use billet_format::Token;
use billet_grid::{Field, Part};
use billet_solid::Solid;
use billet_solid::types::{Half, Tor};
use billet_voxel::{Detail, Plan};
use glam::{DMat3, DVec3};
use serde_json::json;

use crate::harness::{Model, Random, assert_close, ball, brick, graded, rod, voxels};

fn typed(json: serde_json::Value) -> Solid {
    serde_json::from_value(json).unwrap()
}

/// Thin parts about the origin, with their volumes. The capsule is a shape that cannot test a box, and is slow.
fn thin_parts(turn: DMat3) -> Vec<(&'static str, Model, f64)> {
    let (center, z) = (DVec3::ZERO, turn.z_axis);
    let hollow = |outer: Solid, inner: Solid| Model::default().with(outer, &[(Token::Subtract, inner)]);
    let cube = |half: f64| brick(center, DVec3::splat(half), turn);
    let ring = Solid::Tor(Tor { center, normal: z, major_radius: 20.0, minor_radius: 0.1 });
    let capsule =
        typed(json!({"type": "part", "base": z * -20.0, "height": z * 40.0, "baseRadius": 0.2, "topRadius": 0.2}));
    vec![
        ("foil", Model::of(brick(center, DVec3::new(15.0, 12.0, 0.005), turn)), 7.2),
        ("bar", Model::of(brick(center, DVec3::new(0.05, 0.1, 20.0), turn)), 0.8),
        ("wire", Model::of(rod(center, z * 45.0, 0.03)), PI * 0.0009 * 45.0),
        ("bead", Model::of(ball(center, 0.02)), 4.0 / 3.0 * PI * 8e-6),
        ("ring", Model::of(ring), 2.0 * PI * PI * 20.0 * 0.01),
        ("tube", hollow(rod(center, z * 30.0, 10.0), rod(center, z * 31.0, 9.95)), PI * 30.0 * 0.9975),
        ("shell", hollow(ball(center, 20.0), ball(center, 19.98)), 4.0 / 3.0 * PI * (8000.0 - 19.98_f64.powi(3))),
        ("crate", hollow(cube(12.0), cube(11.99)), 8.0 * (1728.0 - 11.99_f64.powi(3))),
        ("capsule", Model::of(capsule), PI * 0.04 * (40.0 + 0.8 / 3.0)),
    ]
}

#[test]
fn thin_parts_keep_their_volume_however_they_lie() {
    let mut random = Random(1);
    let turns =
        [DMat3::IDENTITY, DMat3::from_rotation_x(0.01), DMat3::from_rotation_y(PI / 4.0), random.turn(), random.turn()];
    for (round, turn) in turns.into_iter().enumerate() {
        for (name, model, volume) in thin_parts(turn).into_iter().filter(|part| part.0 != "capsule" || round == 3) {
            let (size, cells) = if round == 4 { (60.0, 1) } else { (5.0, 12) };
            let plan = model.plan(random.point(2.5) - 30.0, size, cells, &[Field::Fill], Detail::Auto);
            let made = model.make(&Plan { balance: true, ..plan });
            assert_close(made.fields[0].iter().sum::<f64>() * size.powi(3), volume, 0.005, format!("{name} {round}"));
            assert_close(made.summary.in_model[0].volume_mm3, volume, 0.01, format!("{name} {round}, measured"));
        }
    }
}

#[test]
fn a_wire_keeps_its_volume_inside_a_block_that_it_displaces() {
    let wire = rod(DVec3::ZERO, DVec3::new(10.0, 20.0, 30.0), 0.05);
    let model = Model::of(wire).with(brick(DVec3::ZERO, DVec3::splat(20.0), DMat3::IDENTITY), &[]);
    let made = model.make(&model.plan(DVec3::splat(-20.0), 5.0, 8, &[Field::Fill, Field::Density], Detail::Auto));
    assert!(made.fields[0].iter().all(|&fill| fill == 1.0));
    assert_close(made.summary.in_fields[0].volume_mm3, PI * 0.0025 * 1400_f64.sqrt(), 0.005, "the wire");
}

#[test]
fn boxes_that_lie_square_to_the_grid_are_exact_in_every_voxel() {
    let mut random = Random(2);
    for round in 0..20 {
        let (center, half) = (random.point(2.0), random.point(4.0).abs() + 0.01);
        let model = Model::of(brick(center, half, DMat3::IDENTITY));
        let plan = model.plan(DVec3::splat(-6.0), 1.5, 8, &[Field::Fill], Detail::Auto);
        let plan = if round % 2 == 0 { plan } else { graded(plan) };
        for (fill, (low, high)) in model.make(&plan).fields[0].iter().zip(voxels(&plan)) {
            let common = (high.min(center + half) - low.max(center - half)).max(DVec3::ZERO) / (high - low);
            assert!((fill - common.element_product()).abs() < 1e-6, "{fill} at {low} in round {round}");
        }
    }
}

#[test]
fn a_slanted_plane_is_exact_in_every_voxel() {
    let mut random = Random(3);
    for _ in 0..20 {
        let (normal, distance) = (random.point(1.0).normalize(), random.between(-1.0, 1.0));
        let model = Model::of(Solid::Half(Half { normal, distance }));
        let plan = model.plan(DVec3::splat(-2.0), 1.0, 4, &[Field::Fill], Detail::Auto);
        for (fill, (low, high)) in model.make(&plan).fields[0].iter().zip(voxels(&plan)) {
            // The tetrahedra that the plane cuts from the eight corners, added and taken away in turn.
            let corner = |bits: u32| {
                let depth =
                    distance - normal.dot(DVec3::select([1, 2, 4].map(|bit| bits & bit != 0).into(), high, low));
                depth.max(0.0).powi(3) * if bits.count_ones().is_multiple_of(2) { 1.0 } else { -1.0 }
            };
            let wanted = (0..8).map(corner).sum::<f64>() / (6.0 * normal.element_product());
            assert!((fill - wanted).abs() < 1e-6, "{fill} is not {wanted} at {low} for {normal}");
        }
    }
}

#[test]
fn every_share_of_a_random_model_agrees_with_many_rays() {
    let mut mixed = 0;
    for seed in 0..30 {
        let mut random = Random(seed);
        let model = random.model();
        let plan = model.plan(random.point(0.5) - 8.0, 2.0, 8, &[], Detail::Auto);
        let plan = if seed % 3 == 0 { graded(plan) } else { plan };
        let [auto, rays] =
            [Detail::Auto, Detail::Rays(48)].map(|detail| model.make(&Plan { mixtures: Some(detail), ..plan.clone() }));
        for (index, (got, wanted)) in auto.mixtures.iter().zip(&rays.mixtures).enumerate() {
            let share =
                |parts: &[Part], id: u32| parts.iter().find(|it| it.material == id).map_or(0.0, |it| it.fraction);
            let worst = (1..6).map(|id| (share(got, id) - share(wanted, id)).abs()).fold(0.0, f32::max);
            assert!(worst < 0.04, "voxel {index} of seed {seed} has {got:?}, not {wanted:?}");
            assert!(got.iter().map(|it| it.fraction).sum::<f32>() < 1.000_001);
            mixed += usize::from(got.len() > 1);
        }
    }
    assert!(mixed > 500, "only {mixed} voxels were mixed");
}
