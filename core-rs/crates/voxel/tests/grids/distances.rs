//! The signed distance.

use billet_format::Token;
use billet_grid::Field;
use billet_voxel::{Detail, Plan};
use glam::{DMat3, DVec2, DVec3};

use crate::harness::{Model, Random, ball, brick, graded, rod, voxels};

/// The distance to a box about the origin that reaches `half` each way.
fn to_box(point: DVec3, half: DVec3) -> f64 {
    let beyond = point.abs() - half;
    beyond.max(DVec3::ZERO).length() + beyond.max_element().min(0.0)
}

/// Within two voxels of 1 mm the error is under a tenth of one, or 0.15 for a foil; farther out it may grow by 8% of the distance.
fn check(name: &str, model: &Model, plan: &Plan, wanted: impl Fn(DVec3) -> f64) {
    let near = if name == "foil" { 0.15 } else { 0.1 };
    for (got, (low, high)) in model.make(plan).fields[0].iter().zip(voxels(plan)) {
        let wanted = wanted(0.5 * (low + high));
        let allowed = if wanted.abs() < 2.0 { near } else { 0.3 + 0.08 * wanted.abs() };
        assert!((got - wanted).abs() < allowed, "{name} at {low}: {got} is not {wanted}");
    }
}

#[test]
fn distances_match_their_closed_forms() {
    let mut random = Random(5);
    for turn in [DMat3::IDENTITY, random.turn(), random.turn()] {
        let (origin, back, center) = (random.point(0.5) - 12.0, turn.transpose(), DVec3::ZERO);
        let check = |name: &str, model: Model, wanted: &dyn Fn(DVec3) -> f64| {
            check(name, &model, &model.plan(origin, 1.0, 24, &[Field::Sdf], Detail::Rays(1)), |point| {
                wanted(back * point)
            });
        };
        check("ball", Model::of(ball(center, 7.3)), &|point| point.length() - 7.3);
        check("bead", Model::of(ball(center, 0.02)), &|point| point.length() - 0.02);
        for (name, half) in [("box", DVec3::new(6.2, 4.1, 3.3)), ("foil", DVec3::new(7.0, 5.0, 0.01))] {
            check(name, Model::of(brick(center, half, turn)), &|point| to_box(point, half));
        }
        for radius in [4.2, 0.05] {
            let wanted = |point: DVec3| {
                let beyond = DVec2::new(point.truncate().length() - radius, point.z.abs() - 7.0);
                beyond.max(DVec2::ZERO).length() + beyond.max_element().min(0.0)
            };
            check("rod", Model::of(rod(center, turn.z_axis * 14.0, radius)), &wanted);
        }
        let shell = Model::default().with(ball(center, 8.0), &[(Token::Subtract, ball(center, 7.9))]);
        check("shell", shell, &|point| (point.length() - 7.95).abs() - 0.05);
    }
}

#[test]
fn regions_that_touch_or_overlap_have_no_surface_between_them() {
    let part = |x: f64, half: f64| brick(DVec3::X * x, DVec3::new(half, 6.0, 6.0), DMat3::IDENTITY);
    let model = Model::of(part(-3.0, 3.0)).with(part(2.0, 2.0), &[]).with(part(4.0, 2.0), &[]);
    // The model's faces lie on the grid's own.
    let plan = model.plan(DVec3::splat(-6.0), 1.0, 12, &[Field::Sdf], Detail::Rays(1));
    check("even", &model, &plan, |point| to_box(point, DVec3::splat(6.0)));
    check("graded", &model, &graded(plan), |point| to_box(point, DVec3::splat(6.0)));
}

#[test]
fn a_surface_outside_the_grid_counts() {
    let model = Model::of(ball(DVec3::ZERO, 50.0));
    for corner in [-2.0, 27.0, 80.0] {
        let plan = model.plan(DVec3::splat(corner), 1.0, 4, &[Field::Sdf], Detail::Rays(1));
        check("ball", &model, &plan, |point| point.length() - 50.0);
    }
}
