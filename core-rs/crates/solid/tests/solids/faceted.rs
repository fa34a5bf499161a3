//! The solids with flat faces.

use billet_solid::Solid;
use billet_solid::codec::Writer;
use glam::DVec3;
use serde_json::{Value, json};

use crate::harness::{Store, check, check_bounds, fault, solid};

fn octahedron() -> Vec<Value> {
    let sign = |bit: u32| if bit == 0 { 1 } else { -1 };
    (0..8).map(|i| json!({"normal": [sign(i & 1), sign(i & 2), sign(i & 4)], "distance": 9})).collect()
}

#[test]
fn arbn_with_spare_and_repeated_planes() {
    let spare = json!({"normal": [1, 0, 0], "distance": 50});
    let arbn = solid(json!({"type": "arbn", "planes": ([octahedron(), octahedron(), vec![spare]].concat())}));
    check_bounds(&arbn, &Store::default(), [-9.0; 3], [9.0; 3]);
    check(&arbn, &Store::default(), Some(972.0), |p| p.abs().element_sum() <= 9.0);
    let open = json!({"type": "arbn", "planes": octahedron()[..4]});
    assert_eq!(fault(open, &Store::default()), "its planes do not enclose a finite volume");
}

#[test]
fn ars() {
    let curves = json!([vec![[0, 0, -9]; 4], [[9, 0, 0], [0, 9, 0], [-9, 0, 0], [0, -9, 0]], vec![[0, 0, 9]; 4]]);
    check(&solid(json!({"type": "ars", "curves": curves})), &Store::default(), Some(972.0), |p| {
        p.abs().element_sum() <= 9.0
    });
}

/// An nmg of one shell with just the records that hold its polygons. A face's first loop is its outline.
fn nmg(faces: &[(DVec3, Vec<Vec<DVec3>>)]) -> Vec<u8> {
    const KINDS: [(usize, &str, usize); 11] = [
        (0, "Nmod", 16),
        (1, "Nreg", 28),
        (3, "Nshl", 48),
        (5, "Nfu ", 40),
        (6, "Nfac", 24),
        (7, "Nfgp", 44),
        (9, "Nlu ", 40),
        (12, "Neu ", 52),
        (16, "Nvu ", 24),
        (19, "Nvrt", 16),
        (20, "Nv_g", 28),
    ];
    let loops = || faces.iter().flat_map(|face| &face.1);
    let (f, l, v) = (faces.len(), loops().count(), loops().flatten().count());
    let counts = [1, 1, 1, f, f, f, l, v, v, v, v];
    let mut records: [Vec<Writer>; 11] = Default::default();
    let next =
        |records: &[Vec<Writer>], kind: usize| (1 + counts[..kind].iter().sum::<usize>() + records[kind].len()) as i32;
    let mut add = |kind: usize, links: &[(usize, usize)], last: bool, words: &[(usize, i32)], vector: Option<DVec3>| {
        let mut fields = [0; 12];
        fields[0] = if last { -1 } else { next(&records, kind) + 1 };
        links.iter().for_each(|&(word, target)| fields[word] = next(&records, target));
        words.iter().for_each(|&(word, value)| fields[word] = value);
        let mut record = Writer::default();
        record.bytes(KINDS[kind].1.as_bytes());
        match vector {
            Some(vector) => record.list(&fields[..if kind == 5 { 2 } else { 0 }]).put(&vector),
            None => record.list(&fields),
        };
        record.0.resize(KINDS[kind].2, 0);
        records[kind].push(record);
    };
    [(0, 1), (1, 4), (2, 4)].into_iter().for_each(|(kind, word)| add(kind, &[(word, kind + 1)], true, &[], None));
    for (index, (normal, loops)) in faces.iter().enumerate() {
        add(3, &[(5, 4), (7, 6)], index + 1 == f, &[(4, 1)], None);
        add(4, &[(3, 5)], true, &[(4, 1)], None);
        add(5, &[], true, &[], Some(-*normal));
        for (index, points) in loops.iter().enumerate() {
            add(6, &[(7, 7)], index + 1 == loops.len(), &[(4, if index == 0 { 1 } else { 2 })], None);
            for (index, point) in points.iter().enumerate() {
                add(7, &[(10, 8)], index + 1 == points.len(), &[], None);
                add(8, &[(3, 9)], true, &[], None);
                add(9, &[(2, 10)], true, &[], None);
                add(10, &[], true, &[], Some(*point));
            }
        }
    }
    let mut header = [0_u32; 27];
    header[0] = 1;
    KINDS.iter().zip(counts).for_each(|(kind, count)| header[1 + kind.0] = count as u32);
    let mut body = Writer::default();
    body.put(&header).0.extend(records.into_iter().flatten().flat_map(|record| record.0));
    body.0
}

/// An L-shaped slab with a square hole through it.
fn slab() -> Vec<u8> {
    let rings = [&[[0, 0], [20, 0], [20, 10], [10, 10], [10, 20], [0, 20]][..], &[[2, 2], [2, 8], [8, 8], [8, 2]]];
    let at = |z: f64| {
        rings.map(|ring| ring.iter().map(|&[x, y]| DVec3::new(x.into(), y.into(), z)).collect::<Vec<_>>()).to_vec()
    };
    let mut faces = vec![(DVec3::NEG_Z, at(0.0)), (DVec3::Z, at(5.0))];
    for ring in at(0.0) {
        for (&a, &b) in ring.iter().zip(ring.iter().cycle().skip(1)) {
            faces.push(((b - a).cross(DVec3::Z).normalize(), vec![vec![a, b, b.with_z(5.0), a.with_z(5.0)]]));
        }
    }
    nmg(&faces)
}

#[test]
fn nmg_with_concave_faces_and_holes() {
    check(&solid(json!({"type": "nmg", "data": slab()})), &Store::default(), Some(264.0 * 5.0), |p| {
        let (least, most) = (p.x.min(p.y), p.x.max(p.y));
        (0.0..=5.0).contains(&p.z) && (0.0..=10.0).contains(&least) && most <= 20.0 && !(least > 2.0 && most < 8.0)
    });
}

#[test]
fn a_damaged_nmg_is_an_error_and_never_a_hang() {
    let sound = slab();
    let refused = (0..sound.len() / 4).filter(|word| {
        let mut body = sound.clone();
        // Record 4 is the first face use, so some of these close a list into a ring.
        body[4 * word..][..4].copy_from_slice(&4_u32.to_be_bytes());
        Solid::decode(11, &body).unwrap().wireframe(&Store::default()).is_err()
    });
    assert!(refused.count() > 100);
}
