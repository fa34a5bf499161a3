//! The solids that are made of samples.

use glam::DVec3;
use serde_json::{Value, json};

use crate::harness::{Random, Store, check, distances, fault, solid};

fn samples(count: usize) -> Vec<u8> {
    let mut random = Random(7);
    (0..count).map(|_| (random.next() * 4.0) as u8).collect()
}

fn sample(bytes: &[u8], size: [f64; 3], p: DVec3) -> u8 {
    let inside = p.min_element() >= 0.0 && p.cmplt(size.into()).all();
    if inside { bytes[((p.z.floor() * size[1] + p.y.floor()) * size[0] + p.x) as usize] } else { 0 }
}

fn ebm() -> Value {
    json!({"type": "ebm", "dataName": "a \"b\".bw", "width": 13, "length": 9, "height": 4.5})
}

#[test]
fn ebm_from_a_file() {
    let bytes = samples(13 * 9);
    let volume = bytes.iter().filter(|&&byte| byte != 0).count() as f64 * 4.5;
    check(&solid(ebm()), &Store::with("a \"b\".bw", 0, 0, bytes.clone()), Some(volume), |p| {
        sample(&bytes, [13.0, 9.0, 1.0], p.with_z(p.z / 4.5)) != 0
    });
}

#[test]
fn vol_from_an_object() {
    let bytes = samples(7 * 5 * 4);
    let vol =
        solid(json!({"type": "vol", "source": "object", "dataName": "data", "width": 7, "length": 5, "height": 4,
        "low": 1, "high": 2, "cellSize": [2, 3, 4], "matrix": [1, 0, 0, 5, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]}));
    check(&vol, &Store::with("data", 9, 4, bytes.clone()), None, |p| {
        (1..=2).contains(&sample(&bytes, [7.0, 5.0, 4.0], (p - DVec3::X * 5.0) / DVec3::new(2.0, 3.0, 4.0)))
    });
}

fn dsp(source: &str, size: [usize; 2], cut: &str) -> Value {
    json!({"type": "dsp", "source": source, "dataName": "data", "width": size[0], "length": size[1], "cut": cut})
}

#[test]
fn dsp_with_either_cut_and_byte_order() {
    let heights: Vec<u16> = samples(12 * 7).into_iter().map(|byte| u16::from(byte) + 1).collect();
    let stored = |major, order: fn(u16) -> [u8; 2]| {
        Store::with("data", major, 5, heights.iter().copied().flat_map(order).collect())
    };
    let cases = [
        ("file", "lowerLeft", stored(0, u16::to_be_bytes)),
        ("object", "upperLeft", stored(9, u16::to_le_bytes)),
        ("object", "lowerLeft", stored(9, u16::to_be_bytes)),
    ];
    for (source, cut, store) in cases {
        check(&solid(dsp(source, [12, 7], cut)), &store, None, |p| {
            if p.min_element() < 0.0 || p.x >= 11.0 || p.y >= 6.0 {
                return false;
            }
            let [a, b, c, d] = [0, 1, 12, 13].map(|at| f64::from(heights[p.y as usize * 12 + p.x as usize + at]));
            let (x, y) = (p.x.fract(), p.y.fract());
            let twist = if cut == "lowerLeft" { x.min(y) } else { (x + y - 1.0).max(0.0) };
            p.z <= a + (b - a) * x + (c - a) * y + (a - b - c + d) * twist
        });
    }
}

#[test]
fn an_adaptive_cut_follows_a_ridge() {
    for from_ridge in [|i: u8, j: u8| i.abs_diff(j), |i: u8, j: u8| (i + j).abs_diff(3)] {
        let heights = (0..16).flat_map(|at| [0, 9 - 2 * from_ridge(at % 4, at / 4)]).collect();
        let shape = solid(dsp("file", [4, 4], "adaptive"))
            .prepare(&Store::with("data", 0, 0, heights), &mut Vec::new())
            .unwrap()
            .unwrap();
        assert_eq!(distances(&*shape, [1.5, 1.5, 0.0], [0.0, 0.0, 1.0]), [0.0, 9.0]);
    }
}

#[test]
fn missing_or_short_data_is_named() {
    assert!(fault(ebm(), &Store::default()).starts_with("its data file \"a \"b\".bw\" cannot be read"));
    let short = Store::with("data", 9, 5, vec![0; 6]);
    assert_eq!(fault(dsp("object", [2, 2], "adaptive"), &short), "\"data\" has 6 bytes, but 2 × 2 × 1 samples need 8");
}
