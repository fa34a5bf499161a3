//! Stored forms, and the types that have no volume.

use billet_solid::mged::{Answers, Figures};
use billet_solid::{Matrix, Solid, SolidError};
use serde_json::json;

use crate::harness::{Random, Store, solid};

#[test]
fn types_with_no_volume_are_stored_and_passed_over() {
    let label = json!({"kind": "text", "vertex": 0, "placement": 5, "text": "été", "size": 2, "reversed": true});
    let records = [
        json!({"type": "annot", "anchor": [1, 2, 3], "vertices": [[0, 1]], "segments": [label]}),
        json!({"type": "pnts", "points": [{"position": [1, 2, 3], "color": [1, 0, 0], "normal": [0, 0, 1]}]}),
        json!({"type": "datum", "entries": [{"point": [1, 2, 3]}, {"point": [0, 0, 0], "direction": [0, 0, 1], "scale": 1}]}),
        json!({"type": "grip", "center": [1, 2, 3], "normal": [0, 0, 1], "length": 4}),
        json!({"type": "joint", "location": [1, 2, 3], "direction1": [1, 0, 0], "direction2": [0, 1, 0], "path2": "a/b"}),
        json!({"type": "constraint", "id": 3, "expression": "a = \"b\""}),
        json!({"type": "material", "materialName": "steel", "physical": {"density": "7.82", "id": "2"}}),
        json!({"type": "script", "data": b"scri\xff"}),
    ];
    for record in records.map(solid) {
        assert!(record.prepare(&Store::default(), &mut Vec::new()).unwrap().is_none());
        assert!(record.wireframe(&Store::default()).is_ok());
    }
}

#[test]
fn a_torus_is_eight_big_endian_doubles() {
    let tor =
        solid(json!({"type": "tor", "center": [1, 2, 3], "normal": [0, 0, 1], "majorRadius": 9, "minorRadius": 4}));
    let body = [1.0, 2.0, 3.0, 0.0, 0.0, 1.0, 9.0, 4.0].map(f64::to_be_bytes).concat();
    assert_eq!((tor.minor(), tor.encode()), (1, body.clone()));
    assert_eq!(Solid::decode(1, &body[..63]), Err(SolidError::Malformed("the body is cut short".into())));
}

#[test]
fn a_plate_mesh_keeps_its_thickness_and_flags() {
    let appended: Vec<bool> = (0..9).map(|face| face == 8).collect();
    let bot = solid(
        json!({"type": "bot", "mode": "plate", "vertices": [0, 0, 0, 1, 0, 0, 0, 1, 0], "faces": ([0, 1, 2].repeat(9)),
        "thickness": vec![2.5; 9], "appended": appended}),
    );
    assert!(bot.encode().ends_with(&[&2.5_f64.to_be_bytes()[..], b"0100\0"].concat()));
}

#[test]
fn key_text_is_written_back_as_it_was_until_it_changes() {
    let body = b"file=\"v.bw\" w=4 n=3 d=2 size=1.000,2,3 mat=1,0,0,0,0,1,0,0,0,0,1,0,0,0,0,\0";
    let mut vol = Solid::decode(13, body).unwrap();
    assert_eq!(vol.encode(), body);
    vol.transform(&Matrix(Matrix::IDENTITY.0.map(|element| 2.0 * element)));
    let text = "file=\"v.bw\" src=\"f\" w=4 n=3 d=2 lo=0 hi=255 size=1,2,3 mat=2,0,0,0,0,2,0,0,0,0,2,0,0,0,0,2\0";
    assert_eq!(vol.encode(), text.as_bytes());
}

#[test]
fn a_huge_count_is_refused() {
    let fault = Solid::decode(15, &[0xff; 12]).unwrap_err();
    assert_eq!(fault.to_string(), "a count of 4294967295 does not fit the 8 bytes that remain");
}

#[test]
fn random_bodies_are_read_or_refused_with_no_panic() {
    let (mut random, mut read) = (Random(3), 0);
    for minor in Solid::TYPES.iter().map(|kind| kind.minor) {
        for length in (0..260).step_by(4) {
            let body: Vec<u8> = (0..length).map(|_| [0, 0, 0, 1, 0x40, 0xff][(random.next() * 6.0) as usize]).collect();
            if let Ok(solid) = Solid::decode(minor, &body) {
                drop((solid.measure(&Store::default(), &mut Vec::new()), solid.wireframe(&Store::default())));
                drop((solid.view_box(), solid.describe(&Figures { unit: 25.4, detail: 2 })));
                read += 1;
            }
        }
    }
    assert!(read > 100);
}

#[test]
fn whatever_is_typed_in_is_refused_or_can_be_stored() {
    const WORDS: [&str; 16] = ["0", "0", "0", "1", "1", "1", "2", "3", "3", "4", "-1", ".5", "1e300", "f", ".", "nan"];
    let (mut random, mut read) = (Random(4), 0);
    for (kind, word) in Solid::TYPES.iter().flat_map(|kind| kind.typed_as().map(move |word| (kind, word))) {
        for round in 0..40 {
            let words = (0..60).map(|_| WORDS[(random.next() * f64::from(12 + round % 5)) as usize].to_owned());
            let mut answers = Answers { words: Vec::from_iter(words).into_iter(), unit: 1.0 };
            if let Ok(solid) = (kind.typed)(word, &mut answers) {
                assert_eq!(Solid::decode(solid.minor(), &solid.encode()).unwrap().encode(), solid.encode());
                drop(solid.prepare(&Store::default(), &mut Vec::new()));
                read += 1;
            }
        }
    }
    assert!(read > 300, "only {read} were read");
}
