//! One property over the whole table: under random matrices, each type's closed forms agree with what rays find, one
//! at a time and in packets.

use billet_solid::mged::Ruler;
use billet_solid::packet::{LANES, Packet, Window};
use billet_solid::types::Nmg;
use billet_solid::{Layers, Matrix, Ray, Segment, Shape, Solid};
use glam::{DMat4, DQuat, DVec3};
use serde_json::{Value, json};

use crate::harness::{Random, Store, joined, solid, stretches};

/// The types with no sample here: they have no volume, or are traced only as part of a scene, or are made by other crates.
const UNSAMPLED: [&str; 8] = ["annot", "brep", "bspline", "constraint", "joint", "material", "script", "submodel"];
/// The types whose volume has no formula. It must still follow the matrix.
const NO_FORMULA: [&str; 6] = ["dsp", "ebm", "hrt", "metaball", "revolve", "vol"];

/// Solids besides the prototypes of `make`, which every type that has one is tested on.
fn samples() -> Vec<Value> {
    let bend = |at| json!({"position": at, "innerDiameter": 2, "outerDiameter": 5, "bendRadius": 4});
    let grid = json!({"source": "object", "dataName": "samples", "width": 4, "length": 3});
    let on_grid = |mut more: Value| {
        more.as_object_mut().unwrap().extend(grid.as_object().unwrap().clone());
        more
    };
    let corners = [DVec3::ZERO, DVec3::X * 9.0, DVec3::Y * 8.0, DVec3::Z * 7.0];
    let faces = [[0, 2, 1], [0, 1, 3], [1, 2, 3], [0, 3, 2]].map(|face| vec![face.to_vec()]);
    let (o, x, y, z) = ([0, 0, 0], [5, 0, 0], [0, 4, 0], [0, 0, 6]);
    vec![
        json!({"type": "pipe", "points": ([[0, 0, 0], [12, 0, 0], [12, 14, 3], [3, 15, 9]].map(bend))}),
        json!({"type": "tor", "center": o, "normal": z, "majorRadius": 3, "minorRadius": 5}),
        json!({"type": "rec", "base": o, "height": [1, 2, 6], "a": x, "b": y, "c": x, "d": y}),
        json!({"type": "sph", "center": o, "a": x, "b": [0, 5, 0], "c": [0, 0, 5]}),
        json!({"type": "part", "base": o, "height": [1, 0, 0], "baseRadius": 1, "topRadius": 5}),
        json!({"type": "superell", "center": o, "a": x, "b": y, "c": z, "northSouth": 0.6, "eastWest": 1.4}),
        json!({"type": "hrt", "center": o, "x": x, "y": y, "z": z, "cuspDistance": 1}),
        json!({"type": "revolve", "base": o, "axis": z, "start": x, "angle": 4, "sketch": "outline"}),
        json!({"type": "extrude", "base": o, "height": [1, 2, 6], "u": [1, 0, 0], "v": [0.3, 2, 0], "sketch": "outline"}),
        json!({"type": "nmg", "data": Nmg::from_faces(&corners, &faces).unwrap().data}),
        on_grid(json!({"type": "ebm", "height": 2})),
        on_grid(json!({"type": "vol", "height": 2, "low": 2, "high": 255, "cellSize": [1, 2, 3]})),
        on_grid(json!({"type": "dsp"})),
    ]
}

/// An outline with an arc, a Bézier curve and a hole; and some samples.
fn store() -> Store {
    let segments = json!([
        {"kind": "line", "start": 0, "end": 1}, {"kind": "arc", "start": 1, "end": 2, "radius": 2, "centerIsLeft": true},
        {"kind": "bezier", "points": [3, 6, 2]}, {"kind": "line", "start": 3, "end": 0},
        {"kind": "arc", "start": 4, "end": 5, "radius": -1},
    ]);
    let vertices = [[1, 0], [10, 0], [10, 4], [1, 4], [6, 2], [5, 2], [4, 8]];
    let sketch = json!({"type": "sketch", "origin": [0, 0, 0], "u": [1, 0, 0], "v": [0, 1, 0], "vertices": vertices, "segments": segments});
    let mut store = Store::with("outline", 1, 26, solid(sketch).encode());
    store.0.insert("samples", (9, 4, (0..24).map(|at| if at % 2 == 0 { 0 } else { 2 + at % 3 }).collect()));
    store
}

fn all_solids() -> Vec<Solid> {
    let ruler = Ruler { center: DVec3::new(1.0, 2.0, 3.0), size: 20.0 };
    let made = Solid::TYPES.iter().flat_map(|kind| kind.made_as().map(|word| (kind.prototype)(word, &ruler).unwrap()));
    let is_whole = |solid: &Solid| !matches!(solid, Solid::Extrude(extrude) if extrude.sketch.is_empty());
    made.filter(is_whole).chain(samples().into_iter().map(solid)).collect()
}

/// A turn, a move and a scale, and a mirror if wanted.
fn random_matrix(random: &mut Random, mirror: bool) -> Matrix {
    let turn = DQuat::from_scaled_axis(6.0 * (random.vector() - 0.5));
    let axes = DVec3::new(1.0, if mirror { -1.0 } else { 1.0 }, 1.0);
    let whole = DMat4::from_scale_rotation_translation(axes, turn, 500.0 * (random.vector() - 0.5));
    let mut elements = whole.transpose().to_cols_array();
    elements[15] = 0.2 + 3.0 * random.next();
    Matrix(elements)
}

type Path = fn(&dyn Shape, &[Ray; LANES]) -> [Vec<Segment>; LANES];

fn in_packets(shape: &dyn Shape, rays: &[Ray; LANES]) -> [Vec<Segment>; LANES] {
    let mut layers = Layers::default();
    shape.intersect_packet(&Packet::from_fn(|lane| rays[lane]), &Window::WHOLE, &mut layers);
    std::array::from_fn(|lane| {
        let held = layers.stack.iter().filter(|layer| layer.holds(lane));
        let ends = held
            .map(|it| ((it.enter[lane], it.enter_surface[lane] as u32), (it.exit[lane], it.exit_surface[lane] as u32)));
        joined(ends.map(|(enter, exit)| Segment::between(enter, exit)).collect())
    })
}

/// The volume, area and centroid, from a grid of rays along each axis. A hit adds the share of its normal along the ray.
fn traced(shape: &dyn Shape, path: Path) -> (f64, f64, DVec3) {
    const SIDE: usize = 4 * LANES;
    let (mut volume, mut area, mut moment, bounds) = (0.0, 0.0, DVec3::ZERO, shape.bounds());
    let cell = bounds.size() / SIDE as f64;
    for (axis, first) in (0..3).flat_map(|axis| (0..SIDE * SIDE).step_by(LANES).map(move |first| (axis, first))) {
        let [direction, u, v] = [0, 1, 2].map(|next| DVec3::AXES[(axis + next) % 3]);
        let place = |at: usize| u * ((at % SIDE) as f64 + 0.47) + v * ((at / SIDE) as f64 + 0.52);
        let rays = std::array::from_fn(|lane| Ray { origin: bounds.min + cell * place(first + lane), direction });
        let section = cell.dot(u) * cell.dot(v);
        for (ray, segments) in rays.iter().zip(path(shape, &rays)) {
            for Segment { enter, exit } in segments {
                let share = (exit.distance - enter.distance) * section / 3.0;
                (volume, moment) = (volume + share, moment + ray.at(0.5 * (enter.distance + exit.distance)) * share);
                let facing =
                    [enter, exit].map(|hit| shape.normal(ray.at(hit.distance), hit.face).normalize()[axis].abs());
                area += (facing[0] + facing[1]) * section;
            }
        }
    }
    (volume, area, moment / volume)
}

#[test]
fn closed_forms_agree_with_rays() {
    let (store, mut random) = (store(), Random(7));
    for original in all_solids() {
        let name = original.type_name();
        let shape = original.prepare(&store, &mut Vec::new()).unwrap();
        // What a ray finds in a cline depends on its direction.
        let Some(shape) = shape.filter(|shape| shape.bounds().is_finite() && name != "cline") else { continue };
        let unmoved = traced(&*shape, in_packets).0;
        for mirror in [false, true] {
            let (matrix, mut moved, mut warnings) = (random_matrix(&mut random, mirror), original.clone(), Vec::new());
            moved.transform(&matrix);
            let measures = moved.measure(&store, &mut warnings).unwrap();
            assert_eq!(measures.volume.is_none(), NO_FORMULA.contains(&name), "{name}");
            assert!(warnings.is_empty(), "{name}: {warnings:?}");
            let shape = moved.prepare(&store, &mut warnings).unwrap().unwrap();
            let one_at_a_time: Path = |shape, rays| rays.map(|ray| stretches(shape, &ray));
            for (volume, area, centroid) in [one_at_a_time, in_packets].map(|path| traced(&*shape, path)) {
                let (wanted, slack) =
                    measures.volume.map_or((unmoved * matrix.length(1.0).powi(3), 0.02), |it| (it, 0.003));
                let off = measures.centroid.map_or(0.0, |it| it.distance(centroid) / shape.bounds().size().length());
                let area_is_close = measures.area.is_none_or(|wanted| (area / wanted - 1.0).abs() < 0.01);
                let agrees = (volume / wanted - 1.0).abs() < slack && area_is_close && off < 1e-3;
                assert!(
                    agrees,
                    "rays find {volume}, {area} and {centroid}, not {wanted} and {measures:?}, in {original:?}"
                );
            }
        }
    }
}

#[test]
fn no_type_is_left_out() {
    let sampled: Vec<&str> = all_solids().iter().map(Solid::type_name).collect();
    for name in Solid::TYPES.iter().map(|kind| kind.name) {
        assert_ne!(sampled.contains(&name), UNSAMPLED.contains(&name), "{name}");
    }
}

#[test]
fn a_misspelt_field_is_refused() {
    for solid in all_solids() {
        let mut json = serde_json::to_value(&solid).unwrap();
        json["centre"] = json!(1);
        assert!(serde_json::from_value::<Solid>(json).unwrap_err().to_string().contains("unknown field `centre`"));
    }
}

#[test]
fn a_number_that_is_not_finite_is_refused() {
    let store = store();
    for solid in all_solids().into_iter().filter(|it| it.prepare(&store, &mut Vec::new()).unwrap().is_some()) {
        for number in [f64::NAN, f64::INFINITY] {
            let (mut spoilt, mut matrix) = (solid.clone(), Matrix::IDENTITY);
            matrix.0[3] = number;
            spoilt.transform(&matrix);
            let fault = spoilt.prepare(&store, &mut Vec::new()).err().map(|fault| fault.to_string());
            assert!(fault.as_ref().is_some_and(|fault| fault.contains("not finite")), "{fault:?} for {spoilt:?}");
        }
    }
}
