//! Files as other programs write them.

use billet_mesh::{Contents, obj, ply, stl};
use glam::DVec3;

use crate::shapes::{self, Polygon, Random, block, mended, triangulated};

type Read = fn(&[u8]) -> billet_mesh::Result<Contents>;

fn cube(low: f64, side: f64) -> Vec<Polygon> {
    triangulated(&block(DVec3::splat(low), DVec3::splat(side))).concat()
}

/// `extra` follows each record, whose last two bytes say `counted`.
fn binary_stl(triangles: &[Polygon], count: u32, counted: u16, extra: &[u8]) -> Vec<u8> {
    let record = |it: &Polygon| [&stl::record([it[0], it[1], it[2]])[..48], &counted.to_le_bytes(), extra].concat();
    stl::preamble(count).into_iter().chain(triangles.iter().flat_map(record)).collect()
}

fn text_stl(triangles: &[Polygon]) -> String {
    let vertex = |point: &DVec3| format!("vertex {:.3} {:.3} {:.3}\n", point.x, point.y, point.z);
    let facet =
        |it: &Polygon| format!("facet\nouter loop\n{}endloop\nendfacet\n", String::from_iter(it.iter().map(vertex)));
    format!("solid a\n{}endsolid\n", String::from_iter(triangles.iter().map(facet)))
}

fn text_ply(element: &str, count: usize, items: &str) -> String {
    let corners = String::from_iter((0..8).map(|it| format!("{} {} {}\n", it % 2 * 10, it / 2 % 2 * 10, it / 4 * 10)));
    format!(
        "ply\nformat ascii 1.0\nelement vertex 8\nproperty float x\nproperty float y\nproperty float z\n\
         element {element} {count}\nproperty list int int vertex_indices\nend_header\n{corners}{items}"
    )
}

const QUADS: &str = "4 0 2 3 1\n4 4 5 7 6\n4 0 1 5 4\n4 2 6 7 3\n4 0 4 6 2\n4 1 3 7 5\n";
const STRIPS: &str = "20 4 0 5 1 7 3 6 2 4 0 -1 0 2 1 3 -1 4 5 6 7\n";

#[track_caller]
fn reads(read: Read, file: impl AsRef<[u8]>, volume: f64, words: &str) {
    let (found, warning, _) = mended(read(file.as_ref()).unwrap());
    assert!((found - volume).abs() < 1e-6 * volume, "{found}; {warning}");
    assert!(if words.is_empty() { warning.is_empty() } else { warning.contains(words) }, "{warning}");
}

#[test]
fn binary_stl_whose_length_is_not_that_of_its_count() {
    let (one, two) = (cube(0.0, 10.0), [cube(0.0, 10.0), cube(20.0, 10.0)].concat());
    for extra in [2, 4, 50, 100] {
        reads(stl::read, binary_stl(&one, 12, extra, &vec![0; extra.into()]), 1000.0, "extra bytes");
        reads(stl::read, binary_stl(&one, 12, 0, &vec![7; extra.into()]), 1000.0, "extra bytes");
    }
    for count in [1, 8, 12, 23] {
        reads(stl::read, binary_stl(&two, count, 0, &[]), 2000.0, "more than its header counts");
        reads(stl::read, binary_stl(&two, count, 0x7c1f, &[]), 2000.0, "more than its header counts");
    }
    reads(stl::read, binary_stl(&two, 0, 0, &[]), 2000.0, "");
    for length in [1, 24, 600] {
        reads(stl::read, [binary_stl(&one, 12, 0, &[]), vec![0; length]].concat(), 1000.0, "");
    }
    let remark = "Exported by a program that signs its work at the end of the file. ".repeat(3);
    reads(stl::read, [binary_stl(&one, 12, 0, &[]), remark.into()].concat(), 1000.0, "after its end");
    assert!(stl::read(&binary_stl(&one, 13, 0, &[])).unwrap_err().contains("12 of 13 triangles"));
}

#[test]
fn a_bad_face_costs_only_itself() {
    let mut triangles = cube(0.0, 10.0);
    triangles[5][1].y = f64::NAN;
    reads(stl::read, binary_stl(&triangles, 12, 0, &[]), 1000.0, "1 vertex that is not finite");
    reads(stl::read, text_stl(&triangles).replace("NaN", "-1.#IND00"), 1000.0, "1 vertex that is not finite");
    reads(obj::read, shapes::obj(&[triangles.clone()]), 1000.0, "1 vertex that is not finite");
    triangles[5].remove(1);
    reads(stl::read, text_stl(&triangles), 1000.0, "1 face of fewer than three corners");
    reads(obj::read, shapes::obj(&[triangles]), 1000.0, "1 face of fewer than three corners");
    reads(ply::read, text_ply("face", 7, &format!("2 0 1\n{QUADS}")), 1000.0, "1 face of fewer than three corners");
    assert_eq!(obj::read(b"v 0 0 0\nv 1 0 0\nf 1 2").unwrap_err(), "line 3: a face has 2 vertices");
}

#[test]
fn decimal_commas_unless_they_may_part_thousands() {
    let text = text_stl(&cube(0.0, 2.5));
    reads(stl::read, text.replace('.', ","), 15.625, "decimal commas");
    reads(obj::read, shapes::obj(&[cube(0.0, 2.5)]).replace('.', ","), 15.625, "decimal commas");
    assert!(stl::read(text.replacen("2.500", "2,500", 1).as_bytes()).unwrap_err().contains("may part thousands"));
    assert!(obj::read(b"v 1,2,3").unwrap_err().contains("\"1,2,3\" is not a number"));
}

#[test]
fn text_ply_however_its_lines_are_filled() {
    reads(ply::read, text_ply("face", 6, QUADS), 1000.0, "");
    reads(ply::read, text_ply("face", 6, &QUADS.replace('\n', " 0 0\n")), 1000.0, "6 lines with more values");
    reads(ply::read, text_ply("face", 6, &QUADS.replace('\n', " ")), 1000.0, "");
    reads(ply::read, text_ply("face", 6, &QUADS.replace(' ', "\n")), 1000.0, "");
    reads(ply::read, text_ply("face", 5, QUADS), 1000.0, "after its end");
    reads(ply::read, text_ply("tristrips", 1, STRIPS), 1000.0, "");
}

#[test]
fn damaged_files_are_refused_or_closed() {
    let (random, triangles) = (&mut Random(1), [cube(0.0, 10.0), cube(10.0, 5.0)].concat());
    let files: [(Read, Vec<u8>); 5] = [
        (stl::read, binary_stl(&triangles, 24, 0, &[])),
        (stl::read, text_stl(&triangles).into()),
        (obj::read, shapes::obj(&[triangles]).into()),
        (ply::read, text_ply("face", 6, QUADS).into()),
        (ply::read, text_ply("tristrips", 1, STRIPS).into()),
    ];
    let mut opened = 0;
    for (read, file) in files.iter().cycle().take(1500) {
        opened += read(&random.damaged(file)).map(mended).iter().count();
    }
    assert!(opened > 300);
}
