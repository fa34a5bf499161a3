//! Conservative grids, and priorities.

use billet_format::Token;
use billet_grid::Field;
use billet_solid::Solid;
use billet_solid::types::Half;
use billet_voxel::{Detail, Plan};
use glam::{DMat3, DVec3};

use crate::harness::{Model, Random, assert_close, ball, brick, graded, voxels};

#[test]
fn a_conservative_ball_is_the_voxels_within_its_radius() {
    let (center, radius) = (DVec3::new(0.3, -0.4, 0.2), 9.13);
    let model = Model::of(ball(center, radius));
    let even = Plan { threshold: 0.0, ..model.plan(DVec3::splat(-10.0), 0.5, 40, &[Field::Solid], Detail::Rays(1)) };
    for plan in [even.clone(), graded(even)] {
        let made = model.run(&plan, 0..40, true, 2);
        let mut volume = 0.0;
        for (&value, (low, high)) in made.fields[0].iter().zip(voxels(&plan)) {
            // A bulge through the middle of a face may be missed, if it is this shallow.
            let gap = center.clamp(low, high).distance(center) - radius;
            assert!((value == 1.0) == (gap < 0.0) || (-0.02..0.0).contains(&gap), "{value} at {low}");
            volume += value * (high - low).element_product();
        }
        assert_eq!(made.summary.filled as f64, made.fields[0].iter().sum::<f64>());
        assert_close(made.summary.filled_mm3, volume, 1e-9, "the marked volume");
    }
}

#[test]
fn a_random_model_is_marked_wherever_it_has_a_fair_share_and_alike_in_every_field() {
    for seed in 0..20 {
        let mut random = Random(seed);
        let model = random.model();
        let plan =
            Plan { threshold: 0.0, ..model.plan(random.point(0.4) - 8.0, 0.8, 20, &[Field::Fill], Detail::Auto) };
        let fills = &model.make(&plan).fields[0];
        let marked = |fields: &[Field]| {
            model.run(&Plan { fields: fields.to_vec(), detail: Detail::Rays(1), ..plan.clone() }, 0..20, true, 1)
        };
        let (solid, labels) = (marked(&[Field::Solid]), marked(&[Field::Material, Field::Region]));
        assert_eq!(labels.fields[0], labels.fields[1]);
        for (index, &fill) in fills.iter().enumerate() {
            assert_eq!(solid.fields[0][index] > 0.0, labels.fields[0][index] > 0.0, "voxel {index} of seed {seed}");
            assert!(fill < 0.05 || solid.fields[0][index] > 0.0, "voxel {index} of seed {seed} has {fill}");
        }
    }
}

#[test]
fn a_skin_that_has_priority_gets_every_voxel_that_it_passes() {
    let model =
        Model::of(ball(DVec3::ZERO, 8.0)).with(ball(DVec3::ZERO, 8.02), &[(Token::Subtract, ball(DVec3::ZERO, 8.0))]);
    let plan = model.plan(DVec3::new(-9.3, -9.6, -9.1), 1.0, 19, &[Field::Material, Field::Region], Detail::Rays(1));
    let leaks = |priority: Vec<u32>, detail: Detail, conservative: bool| {
        let plan = Plan { threshold: 0.0, priority, detail, ..plan.clone() };
        let made = model.run(&plan, 0..19, conservative, 1);
        assert_eq!(made.fields[0], made.fields[1]);
        for total in &made.summary.in_fields {
            let count = made.fields[0].iter().filter(|&&value| value == f64::from(total.material)).count() as f64;
            assert_eq!([total.material_field_mm3, total.region_field_mm3], [count; 2]);
        }
        let passed = |low: DVec3, high: DVec3| {
            DVec3::ZERO.clamp(low, high).length() < 7.8 && low.abs().max(high.abs()).length() > 8.3
        };
        made.fields[0]
            .iter()
            .zip(voxels(&plan))
            .filter(|&(&value, (low, high))| passed(low, high) && value != 2.0)
            .count()
    };
    assert!(leaks(vec![], Detail::Rays(1), true) > 300);
    assert!(leaks(vec![1, 2], Detail::Rays(1), true) > 300);
    assert_eq!(leaks(vec![2], Detail::Rays(1), true), 0);
    assert_eq!(leaks(vec![2, 1], Detail::Auto, true), 0);
    assert!(leaks(vec![2], Detail::Auto, false) < 30);
}

#[test]
fn what_only_touches_a_voxel_does_not_mark_it() {
    let marked = |model: Model| {
        let plan =
            Plan { threshold: 0.0, ..model.plan(DVec3::splat(-20.0), 1.0, 40, &[Field::Solid], Detail::Rays(1)) };
        (model.run(&plan, 0..40, true, 1).fields.remove(0), plan)
    };
    // Each plane passes through edges of voxels, and the ball through corners such as (3, 4, 12).
    for normal in [DVec3::X, DVec3::new(1.0, -1.0, 0.0), DVec3::new(0.0, 2.0, 1.0)] {
        let (values, plan) = marked(Model::of(Solid::Half(Half { normal, distance: 3.0 })));
        let reached = |(low, high): (DVec3, DVec3)| f64::from((low * normal).min(high * normal).element_sum() < 3.0);
        assert!(values.into_iter().eq(voxels(&plan).map(reached)), "{normal}");
    }
    let (values, plan) = marked(Model::of(ball(DVec3::ZERO, 13.0)));
    assert!(
        values.into_iter().eq(voxels(&plan).map(|(low, high)| f64::from(DVec3::ZERO.clamp(low, high).length() < 13.0)))
    );
}

#[test]
fn a_foil_is_marked_whole_across_each_axis_of_a_short_grid_and_a_long_one() {
    for (axis, cells) in (0..3).flat_map(|axis| [(axis, 4), (axis, 20)]) {
        let half = DVec3::splat(50.0) - DVec3::AXES[axis] * 49.99;
        let model = Model::of(brick(DVec3::splat(2.2), half, DMat3::IDENTITY));
        let plan = Plan { threshold: 0.0, ..model.plan(DVec3::ZERO, 1.0, cells, &[Field::Solid], Detail::Rays(1)) };
        let wanted = voxels(&plan).map(|(low, _)| f64::from(low[axis] == 2.0));
        assert!(model.run(&plan, 0..cells, true, 1).fields.remove(0).into_iter().eq(wanted), "{axis} {cells}");
    }
}
