//! What holds for every way of sampling.

use billet_grid::Field;
use billet_voxel::{Detail, Plan};
use glam::{DMat3, DVec3};

use crate::harness::{Model, Random, assert_close, ball, brick, graded, rod};

const FIELDS: [Field; 6] = [Field::Solid, Field::Fill, Field::Region, Field::Material, Field::Density, Field::Sdf];

#[test]
fn threads_and_shards_change_no_bit() {
    let model = Random(7).model();
    for detail in [Detail::Auto, Detail::Rays(3)] {
        let mut plan =
            Plan { mixtures: Some(detail), balance: true, ..model.plan(DVec3::splat(-8.1), 0.4, 40, &FIELDS, detail) };
        (plan.layout.shape[0], plan.layout.size.x) = (20, 0.8);
        let whole = model.make(&plan);
        assert!(whole.summary.filled > 500);
        assert!(whole == model.run(&plan, 0..40, false, 5));
        let [lower, upper] = [0..32, 32..40].map(|layers| model.run(&plan, layers, false, 2));
        assert!([lower.mixtures, upper.mixtures].concat() == whole.mixtures);
        for (slot, values) in whole.fields.iter().enumerate() {
            assert!([&lower.fields[slot][..], &upper.fields[slot]].concat() == *values, "{:?}", FIELDS[slot]);
        }
    }
}

#[test]
fn a_field_is_the_same_alone_and_among_others() {
    for (seed, detail) in [(1, Detail::Auto), (2, Detail::Rays(1)), (3, Detail::Rays(2)), (4, Detail::Rays(5))] {
        let model = Random(seed).model();
        let plan = model.plan(DVec3::splat(-8.1), 1.1, 15, &FIELDS, detail);
        for (field, among) in FIELDS.into_iter().zip(model.make(&plan).fields) {
            assert!(
                model.make(&Plan { fields: vec![field], ..plan.clone() }).fields[0] == among,
                "{field:?} {detail:?}"
            );
        }
    }
}

#[test]
fn the_totals_are_those_of_the_values() {
    let model = Model::of(ball(DVec3::ZERO, 4.0)).with(brick(DVec3::X * 3.0, DVec3::splat(3.0), DMat3::IDENTITY), &[]);
    let plan = model.plan(DVec3::splat(-6.2), 1.0, 13, &[Field::Density, Field::Material], Detail::Rays(4));
    let plan = graded(Plan { mixtures: Some(Detail::Auto), los: vec![1.0, 0.25], balance: true, ..plan });
    let (made, header) = (model.make(&plan), plan.header(Field::Fill));
    let sum = |value: &dyn Fn(usize) -> f64| {
        (0..13 * 13 * 13).map(|at| value(at) * header.voxel_volume([at % 13, at / 13 % 13, at / 169])).sum::<f64>()
    };
    let summary = &made.summary;
    assert_close(
        summary.in_fields.iter().map(|it| it.mass_g).sum(),
        sum(&|at| made.fields[0][at]) / 1000.0,
        1e-6,
        "mass",
    );
    assert_close(
        summary.in_fields[1].material_field_mm3,
        sum(&|at| f64::from(made.fields[1][at] == 2.0)),
        1e-9,
        "voxels",
    );
    let solid = sum(&|at| made.mixtures[at].iter().filter(|it| it.material == 2).map(|it| f64::from(it.solid)).sum());
    assert_close(summary.in_mixtures[1].solid_mm3, solid, 1e-6, "the mixtures");
    assert_close(summary.in_model[1].solid_mm3, 0.25 * summary.in_mixtures[1].volume_mm3, 0.005, "the model");
    assert_close(summary.in_model[0].volume_mm3, 256.0 / 3.0 * std::f64::consts::PI, 0.005, "the ball");
}

#[test]
fn a_lost_part_has_its_true_thickness_however_it_lies() {
    let mut random = Random(9);
    for turn in [DMat3::IDENTITY, random.turn(), random.turn()] {
        // The plate has a film beside it, which has most of its area and little of its volume.
        let film = brick(turn.z_axis * 3.0, DVec3::new(30.0, 30.0, 0.002), turn);
        let model = Model::default()
            .with(brick(DVec3::ZERO, DVec3::new(15.0, 12.0, 0.4), turn), &[(billet_format::Token::Union, film)])
            .with(rod(DVec3::Y * 20.0, turn.x_axis * 50.0, 0.15), &[])
            .with(ball(DVec3::splat(11.0), 0.6), &[]);
        let plan = model.plan(DVec3::splat(-47.0), 10.0, 10, &[Field::Solid], Detail::Rays(1));
        let lost = model.make(&Plan { threshold: 1.0, ..plan }).summary.lost;
        assert_eq!(lost.len(), 3);
        lost.iter()
            .zip([0.8, 0.3, 1.2])
            .for_each(|(lost, wanted)| assert_close(lost.thickness, wanted, 0.02, "thickness"));
    }
}

#[test]
fn vast_layers_hold_what_narrow_ones_do() {
    let model = Random(7).model();
    let mut narrow = model.plan(DVec3::new(-8.0, -8.0, -1.0), 0.5, 32, &[Field::Solid], Detail::Rays(2));
    narrow.layout.shape[2] = 3;
    let mut vast = narrow.clone();
    vast.layout.shape = [4096, 4096, 3];
    let (expected, found) = (model.make(&narrow).fields.remove(0), model.corner(&vast, 32));
    assert!(expected.iter().filter(|&&value| value != 0.0).count() > 100);
    assert!(found.into_iter().map(f64::from).eq(expected));
}
