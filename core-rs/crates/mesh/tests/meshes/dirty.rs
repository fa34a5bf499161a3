//! Varied solids, dirtied in each way, then turned, scaled and rounded to single precision, keep their volumes.

use billet_solid::Bounds;
use glam::{DVec3, dvec3};

use crate::shapes::*;

const SEEDS: u64 = 4;
type Dirt = fn(Vec<Patch>, &mut Random) -> Vec<Patch>;

/// The last is a thin sheet.
fn solids(random: &mut Random) -> Vec<Vec<Patch>> {
    let ell = [[0.0, 0.0], [10.0, 0.0], [10.0, 3.0], [4.0, 3.0], [4.0, 9.0], [0.0, 9.0]];
    let cavity = reversed(&block(dvec3(2.0, 2.0, 2.0), dvec3(6.0, 5.0, 4.0)));
    vec![
        block(DVec3::ZERO, 10.0 + 4.0 * random.vector()),
        prism(&ell, 7.0),
        prism(&circle(6.0, 5 + random.below(12)), 9.0),
        torus(),
        [block(DVec3::ZERO, DVec3::splat(10.0)), cavity].concat(),
        block(DVec3::ZERO, dvec3(12.0, 9.0, 0.01)),
    ]
}

/// Places the groups, mends them, and compares them with `clean`. Returns the warning.
fn check(groups: &[Vec<Patch>], clean: &[Patch], tolerance: f64, random: &mut Random, label: &str) -> String {
    let (turn, scale, shift) = (random.turn(), 10_f64.powi(random.below(4) as i32), random.vector() * 5.0);
    let mut file = |groups: &[Vec<Patch>]| {
        let place = |point: DVec3| ((turn * point + shift) * scale).as_vec3().as_dvec3();
        let mut groups: Vec<Vec<Polygon>> = groups.iter().map(|group| moved(group, place).concat()).collect();
        groups.iter_mut().for_each(|polygons| random.shuffle(polygons));
        mended(billet_mesh::obj::read(obj(&groups).as_bytes()).unwrap())
    };
    let ((found, warning, bodies), (_, silence, expected)) = (file(groups), file(&[clean.to_vec()]));
    assert_eq!(silence, "", "{label}");
    let share = found / scale.powi(3) / volume(clean);
    assert!((share - 1.0).abs() < tolerance, "{label}: {share} of the volume; {warning}");
    let bounds = Bounds::of_points(expected[0].solids[0].vertices.iter().copied());
    let (got, wanted) = (chords(&bodies, bounds), chords(&expected, bounds));
    let astray: f64 = got.iter().zip(&wanted).map(|(a, b)| (a - b).abs()).sum();
    assert!(astray <= 10.0 * tolerance * wanted.iter().sum::<f64>(), "{label}: rays are {astray} out; {warning}");
    warning
}

/// Tries the first `count` solids with each kind of dirt in turn. The warning must have one of `words`.
fn survives(dirt: &[Dirt], count: usize, tolerance: f64, words: &[&str]) {
    for seed in 0..SEEDS {
        let random = &mut Random(seed);
        for (index, clean) in solids(random).into_iter().enumerate().take(count) {
            let dirty = dirt.iter().fold(clean.clone(), |patches, dirt| dirt(patches, random));
            let label = format!("seed {seed}, solid {index}");
            let warning = check(&[dirty], &clean, tolerance, random, &label);
            assert!(words.iter().any(|word| warning.contains(word)), "{label}: {warning}");
        }
    }
}

/// Cuts the triangles of each patch into a different number of smaller ones.
fn t_junctions(patches: Vec<Patch>, random: &mut Random) -> Vec<Patch> {
    let first = random.below(4);
    let patch = |(index, patch): (usize, &Patch)| {
        let (steps, mut out) = (1 + (first + index) % 4, Vec::new());
        for corners in patch {
            let at = |i: usize, j: usize| {
                let mut terms = [0, 1, 2].map(|it| corners[it] * ([i, j, steps - i - j][it] as f64 / steps as f64));
                terms.sort_by(|a, b| a.to_array().partial_cmp(&b.to_array()).unwrap());
                terms.into_iter().sum::<DVec3>()
            };
            for (i, j) in (0..steps).flat_map(|i| (0..steps - i).map(move |j| (i, j))) {
                out.push(vec![at(i + 1, j), at(i, j + 1), at(i, j)]);
                out.extend((i + j + 1 < steps).then(|| vec![at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)]));
            }
        }
        out
    };
    triangulated(&patches).iter().enumerate().map(patch).collect()
}

fn shifted(patches: Vec<Patch>, random: &mut Random, by: f64) -> Vec<Patch> {
    let patch = |patch: Patch| {
        let shift = random.vector() * by;
        moved(&[patch], |point| point + shift)
    };
    patches.into_iter().flat_map(patch).collect()
}

fn gaps(patches: Vec<Patch>, random: &mut Random) -> Vec<Patch> {
    shifted(patches, random, 5e-4)
}

fn fine_gaps(patches: Vec<Patch>, random: &mut Random) -> Vec<Patch> {
    shifted(patches, random, 1e-5)
}

fn soup(patches: Vec<Patch>, random: &mut Random) -> Vec<Patch> {
    moved(&triangulated(&patches), |point| point + random.vector() * 5e-4)
}

fn scaled_patches(patches: Vec<Patch>, by: f64) -> Vec<Patch> {
    let patch = |patch: Patch| {
        let middle = patch.concat().iter().sum::<DVec3>() / patch.concat().len() as f64;
        moved(&[patch], |point| middle + (point - middle) * by)
    };
    patches.into_iter().flat_map(patch).collect()
}

fn two_sided(patches: Vec<Patch>, _: &mut Random) -> Vec<Patch> {
    [reversed(&patches), patches].concat()
}

fn repeats(mut patches: Vec<Patch>, random: &mut Random) -> Vec<Patch> {
    let polygons = patches.concat();
    patches.push((0..3).map(|_| polygons[random.below(polygons.len())].clone()).collect());
    patches
}

fn flips(patches: Vec<Patch>, random: &mut Random) -> Vec<Patch> {
    let (mut patches, first) = (triangulated(&patches), random.below(4));
    patches.iter_mut().flatten().skip(first).step_by(4).for_each(|polygon| polygon.reverse());
    patches
}

fn flipped_patch(mut patches: Vec<Patch>, random: &mut Random) -> Vec<Patch> {
    let index = random.below(patches.len());
    patches[index].iter_mut().for_each(|polygon| polygon.reverse());
    patches
}

fn hole(mut patches: Vec<Patch>, random: &mut Random) -> Vec<Patch> {
    let index = random.below(patches.len());
    patches[index].pop();
    patches
}

#[test]
fn faces_that_were_meshed_one_by_one() {
    survives(&[t_junctions], 6, 1e-3, &["T-junction"]);
    survives(&[gaps], 5, 1e-3, &["cracks"]);
    survives(&[fine_gaps], 6, 3e-3, &["cracks"]);
    survives(&[t_junctions, gaps], 5, 1e-3, &["T-junction"]);
    survives(&[t_junctions, fine_gaps], 6, 3e-3, &["T-junction"]);
    survives(&[soup], 5, 1e-3, &["cracks"]);
}

#[test]
fn gaps_too_wide_to_stitch() {
    survives(&[|patches, random| shifted(patches, random, 0.03)], 5, 0.02, &["bridged", "gap", "hole"]);
    survives(&[|patches, _| scaled_patches(patches, 0.98)], 5, 0.03, &["bridged"]);
    survives(&[|patches, _| scaled_patches(patches, 1.02)], 3, 0.02, &["bridged"]);
    survives(&[|patches, _| scaled_patches(patches, 0.98), flipped_patch], 4, 0.03, &["bridged"]);
}

#[test]
fn repeated_and_two_sided_faces() {
    survives(&[two_sided], 6, 1e-3, &["repeated"]);
    survives(&[|patches, _| triangulated(&patches), two_sided], 6, 1e-3, &["repeated"]);
    survives(&[|patches, _| [patches.clone(), patches].concat()], 6, 1e-3, &["repeated"]);
    survives(&[repeats], 6, 1e-3, &["repeated"]);
    survives(&[gaps, two_sided], 5, 1e-3, &["repeated"]);
    survives(&[t_junctions, two_sided], 6, 1e-3, &["repeated"]);
}

#[test]
fn flipped_and_missing_faces() {
    survives(&[flips], 6, 1e-3, &["flipped"]);
    survives(&[|patches, _| reversed(&patches)], 6, 1e-3, &["right side out"]);
    survives(&[hole], 6, 1e-3, &["hole", "gap"]);
    survives(&[hole, two_sided], 6, 1e-3, &["repeated"]);
    survives(&[flipped_patch, gaps], 5, 1e-3, &["flipped"]);
    survives(&[t_junctions, hole, gaps, flips, repeats], 5, 2e-3, &["flipped"]);
}

#[test]
fn an_end_with_other_vertices_than_its_wall() {
    for (seed, sides) in [17, 24, 31].into_iter().enumerate() {
        let clean = prism(&circle(6.0, 32), 4.0);
        let dirty = [&prism(&circle(6.0, sides), 4.0)[..2], &clean[2..]].concat();
        check(&[dirty], &clean, 3e-3, &mut Random(seed as u64), &format!("{sides} sides"));
    }
}

#[test]
fn bodies_that_touch_and_are_wound_either_way() {
    for seed in 0..SEEDS {
        let random = &mut Random(seed);
        let size = 10.0 + 4.0 * random.vector();
        let mut pairs: Vec<[Vec<Patch>; 2]> = [DVec3::X, dvec3(1.0, 1.0, 0.0), DVec3::ONE, dvec3(1.0, 0.3, 0.0)]
            .map(|step| [block(DVec3::ZERO, size), block(step * size, size)])
            .into();
        pairs.push([block(DVec3::ZERO, size), block(DVec3::Z * size, size * dvec3(1.0, 0.5, 0.3))]);
        let mirrored = |solid: Vec<Patch>| [reversed(&moved(&solid, |point| point * dvec3(1.0, 1.0, -1.0))), solid];
        pairs.extend(solids(random).into_iter().enumerate().filter(|it| it.0 != 3).map(|it| mirrored(it.1)));
        for (index, [first, second]) in pairs.into_iter().enumerate() {
            let (clean, label) = ([&first[..], &second].concat(), format!("seed {seed}, pair {index}"));
            let dirty = [&first[..], &reversed(&second)].concat();
            assert_ne!(check(std::slice::from_ref(&dirty), &clean, 1e-3, random, &label), "");
            check(&[first, reversed(&second)], &clean, 1e-3, random, &format!("{label} in groups"));
            check(&[two_sided(clean.clone(), random)], &clean, 1e-3, random, &format!("{label}, two-sided"));
            check(&[repeats(dirty, random)], &clean, 1e-3, random, &format!("{label} with repeats"));
        }
    }
}

#[test]
fn bodies_that_touch_and_were_meshed_face_by_face() {
    for seed in 0..SEEDS {
        let random = &mut Random(seed);
        let size = 10.0 + 4.0 * random.vector();
        for step in [DVec3::X, dvec3(1.0, 1.0, 0.0), dvec3(1.0, 0.3, 0.0)] {
            let [first, second] = [block(DVec3::ZERO, size), block(step * size, size)];
            let clean = [&first[..], &second].concat();
            for (kind, dirt) in [gaps, t_junctions].into_iter().enumerate() {
                for (way, bodies) in [clean.clone(), [&first[..], &reversed(&second)].concat()].into_iter().enumerate()
                {
                    let label = format!("seed {seed}, step {step}, dirt {kind}, way {way}");
                    check(&[dirt(bodies, random)], &clean, 1e-3, random, &label);
                }
            }
        }
    }
}

#[test]
fn a_heap_of_blocks_with_some_inside_out() {
    for seed in 0..SEEDS {
        let random = &mut Random(seed);
        let corner = |at: i32| glam::IVec3::new(at % 4, at / 4 % 4, at / 16).as_dvec3();
        let blocks: Vec<_> = (0..64).filter(|_| random.unit() < 0.8).map(|at| block(corner(at), DVec3::ONE)).collect();
        let dirty = blocks.iter().enumerate().flat_map(|(at, it)| if at % 3 == 0 { reversed(it) } else { it.clone() });
        check(&[dirty.collect()], &blocks.concat(), 1e-3, random, &format!("seed {seed}"));
    }
}

#[test]
fn cavities_in_groups_of_their_own_and_against_the_wall() {
    for seed in 0..SEEDS {
        let random = &mut Random(seed);
        let outer = block(DVec3::ZERO, DVec3::splat(10.0));
        let places = [dvec3(2.0, 2.0, 2.0), dvec3(2.0, 2.0, 0.0), dvec3(2.0, 0.0, 0.0), DVec3::ZERO];
        let mut cavities: Vec<_> = places.map(|low| block(low, DVec3::splat(6.0))).into();
        cavities.push(moved(&prism(&circle(3.0, 11), 10.0), |point| point + dvec3(5.0, 5.0, 0.0)));
        for (index, cavity) in cavities.iter().map(|cavity| reversed(cavity)).enumerate() {
            let (clean, label) = ([&outer[..], &cavity].concat(), format!("seed {seed}, cavity {index}"));
            let warning = check(&[outer.clone(), cavity.clone()], &clean, 1e-3, random, &label);
            assert!(warning.contains("\"part1\" has 1 part that faces inwards"), "{label}: {warning}");
            check(&[reversed(&cavity), reversed(&outer)], &clean, 1e-3, random, &format!("{label}, inside out"));
            if index != 3 {
                check(&[gaps(clean.clone(), random)], &clean, 1e-3, random, &format!("{label} with gaps"));
            }
        }
    }
}

#[test]
fn a_clean_mesh_keeps_its_faces() {
    let cube = |low: DVec3| block(low, DVec3::splat(10.0));
    let overlapping = [cube(DVec3::ZERO), block(DVec3::ZERO, dvec3(10.0, 10.0, 4.0))].concat();
    let touching = [cube(DVec3::ZERO), cube(DVec3::X * 10.0), cube(dvec3(20.0, 10.0, 0.0))].concat();
    for clean in [torus(), overlapping, touching] {
        let contents = billet_mesh::obj::read(obj(&[clean.concat()]).as_bytes()).unwrap();
        let (stored, (_, warning, bodies)) = (contents.parts[1].mesh.clone(), mended(contents));
        assert_eq!((&bodies[0].solids[..], &*warning), (&[stored][..], ""));
    }
}
