//! Compares what rays find in a solid with a plain test of whether a point is inside, under several matrices.

use std::collections::HashMap;

use billet_solid::cover::{Cell, Cover, Facets};
use billet_solid::packet::{LANES, Packet, Vectors, Window};
use billet_solid::{Bounds, Hit, Layer, Layers, Matrix, Need, Ray, Resources, Segment, Shape, Solid};
use glam::{DMat4, DQuat, DVec3};
use serde_json::Value;

/// Objects by name; those of major type 0 stand for files.
#[derive(Default)]
pub struct Store(pub HashMap<&'static str, (u8, u8, Vec<u8>)>);

impl Store {
    pub fn with(name: &'static str, major: u8, minor: u8, body: Vec<u8>) -> Self {
        Self(HashMap::from([(name, (major, minor, body))]))
    }
}

impl Resources for Store {
    fn object(&self, name: &str) -> Option<(u8, u8, Vec<u8>)> {
        self.0.get(name).filter(|object| object.0 != 0).cloned()
    }

    fn file(&self, name: &str) -> std::io::Result<Vec<u8>> {
        self.0
            .get(name)
            .filter(|file| file.0 == 0)
            .map(|file| file.2.clone())
            .ok_or(std::io::ErrorKind::NotFound.into())
    }
}

/// Reads a solid as the API gives it, and checks that it survives storage and that no cut of its body panics.
pub fn solid(json: Value) -> Solid {
    let solid: Solid = serde_json::from_value(json).unwrap();
    let body = solid.encode();
    assert_eq!(Solid::decode(solid.minor(), &body).unwrap(), solid);
    assert_eq!(serde_json::from_value::<Solid>(serde_json::to_value(&solid).unwrap()).unwrap(), solid);
    (0..body.len().min(400)).for_each(|length| drop(Solid::decode(solid.minor(), &body[..length])));
    solid
}

/// Why a solid cannot be traced.
pub fn fault(json: Value, store: &Store) -> String {
    solid(json).prepare(store, &mut Vec::new()).err().expect("the solid is refused").to_string()
}

/// A seeded source of numbers.
pub struct Random(pub u64);

impl Random {
    /// In 0…1.
    pub fn next(&mut self) -> f64 {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 11) as f64 / (1_u64 << 53) as f64
    }

    pub fn vector(&mut self) -> DVec3 {
        DVec3::new(self.next(), self.next(), self.next())
    }
}

/// The identity, a turn, a turn with a uniform scale, and a mirror with one.
fn matrices() -> [Matrix; 4] {
    let matrix = |mirror: f64, inverse_scale: f64| {
        let turn = DQuat::from_axis_angle(DVec3::new(1.0, -2.0, 3.0).normalize(), 0.7 + inverse_scale);
        let whole =
            DMat4::from_scale_rotation_translation(DVec3::new(1.0, mirror, 1.0), turn, DVec3::new(70., -900., 30.));
        let mut elements = whole.transpose().to_cols_array();
        elements[15] = inverse_scale;
        Matrix(elements)
    };
    [Matrix::IDENTITY, matrix(1.0, 1.0), matrix(1.0, 0.25), matrix(-1.0, 2.0)]
}

/// The solid stretches of a ray, in order and joined.
pub fn stretches(shape: &dyn Shape, ray: &Ray) -> Vec<Segment> {
    let mut segments = Vec::new();
    shape.intersect(ray, &mut segments);
    joined(segments)
}

pub fn joined(mut segments: Vec<Segment>) -> Vec<Segment> {
    segments.sort_by(|a, b| a.enter.distance.total_cmp(&b.enter.distance));
    segments.dedup_by(|next, last| {
        let touches = next.enter.distance <= last.exit.distance + 1e-7;
        if touches && next.exit.distance > last.exit.distance {
            last.exit = next.exit;
        }
        touches
    });
    segments
}

/// The distances at which a ray enters and leaves.
pub fn distances(shape: &dyn Shape, origin: [f64; 3], direction: [f64; 3]) -> Vec<f64> {
    let ray = Ray { origin: origin.into(), direction: DVec3::from(direction).normalize() };
    let ends = stretches(shape, &ray).into_iter().flat_map(|segment| [segment.enter.distance, segment.exit.distance]);
    ends.map(|distance| (distance * 1e5).round() / 1e5).collect()
}

/// Checks hits, normals, bounds, packets, the wireframe and, if it is given, the volume.
pub fn check(solid: &Solid, store: &Store, volume: Option<f64>, inside: impl Fn(DVec3) -> bool) {
    for matrix in matrices() {
        let mut moved = solid.clone();
        moved.transform(&matrix);
        let shape = moved.prepare(store, &mut Vec::new()).unwrap().unwrap();
        let (bounds, back) = (shape.bounds(), matrix.affine().inverse());
        let inside = |point: DVec3| inside(back.transform_point3(point));
        let mut random = Random(1);
        let rays: Vec<Ray> = (0..25 * LANES).map(|index| aim(&mut random, bounds, index)).collect();
        let crossings: usize = rays.iter().map(|ray| check_ray(&*shape, ray, &inside)).sum();
        assert!(crossings > 40, "only {crossings} crossings were tested");
        for rays in rays.chunks(LANES) {
            check_packet(&*shape, rays);
            check_windows(&*shape, rays, &mut random);
        }
        (0..300).for_each(|_| check_cover(&*shape, &mut random, &inside));

        let drawn = Bounds::of_points(moved.wireframe(store).unwrap().into_iter().flatten());
        let (size, roomy) = (bounds.size().length(), bounds.padded(1e-4));
        assert_eq!(roomy.union(drawn), roomy, "the wireframe leaves the bounds");
        assert!(drawn.size().length() > 0.7 * size, "the wireframe spans {drawn:?} of {bounds:?}");
        if let Some(volume) = volume.filter(|_| matrix.mirrors()).map(|volume| volume * matrix.length(1.0).powi(3)) {
            let measured = measure(&*shape);
            assert!((measured / volume - 1.0).abs() < 5e-3, "the volume is {measured}, not {volume}");
        }
    }
}

/// A ray from afar through or near `bounds`; some run along an axis, and some nearly so.
fn aim(random: &mut Random, bounds: Bounds, index: usize) -> Ray {
    let wild = random.vector() - 0.5;
    let direction = match index % 12 {
        axis @ 0..3 => DVec3::AXES[axis],
        axis @ 3..6 => (wild * 1e-4 - DVec3::AXES[axis - 3]).normalize(),
        _ => wild.normalize(),
    };
    Ray { origin: bounds.min + bounds.size() * (1.1 * random.vector() - 0.05) - direction * 5000.0, direction }
}

fn check_ray(shape: &dyn Shape, ray: &Ray, inside: &impl Fn(DVec3) -> bool) -> usize {
    let (found, bounds) = (stretches(shape, ray), shape.bounds());
    let size = bounds.size().length();
    for distance in (-100..100).map(|step| 5000.0 + size * (f64::from(step) + 0.37) / 100.0) {
        let claimed = found.iter().any(|it| it.enter.distance < distance && distance < it.exit.distance);
        assert_eq!(claimed, inside(ray.at(distance)), "at {distance} along {ray:?}, which found {found:?}");
    }
    let step = 1e-6 * size;
    for (hit, inwards) in found.iter().flat_map(|segment| [(segment.enter, step), (segment.exit, -step)]) {
        let point = ray.at(hit.distance);
        let crosses = inside(ray.at(hit.distance + inwards)) && !inside(ray.at(hit.distance - inwards));
        assert!(crosses, "{hit:?} of {ray:?} is not on the surface");
        assert!(
            bounds.padded(1e-6).union(Bounds::of_points([point])) == bounds.padded(1e-6),
            "{point} is out of bounds"
        );
        let uv = shape.uv(point, hit.face);
        assert!(uv.min_element() >= 0.0 && uv.max_element() <= 1.0, "{uv} is no texture coordinate");

        // A ray just beside this one meets the plane that the normal gives.
        let normal = shape.normal(point, hit.face).normalize();
        let together = shape.shading_normals(&Vectors::from_fn(|_| point), &[hit.face.into(); LANES]).get(LANES - 1);
        assert!(together.normalize().abs_diff_eq(shape.shading_normal(point, hit.face).normalize(), 1e-9));
        let (u, v) = ray.direction.any_orthonormal_pair();
        for aside in [u, v].map(|aside| Ray { origin: ray.origin + aside * 0.1 * step, ..*ray }) {
            let ends = stretches(shape, &aside).into_iter().flat_map(|it| [it.enter.distance, it.exit.distance]);
            let offset =
                ends.map(|end| aside.at(end) - point).min_by(|a, b| a.length().total_cmp(&b.length())).unwrap();
            assert!(offset.normalize().dot(normal).abs() < 0.01, "{normal} is not the normal at {hit:?} of {ray:?}");
        }
    }
    2 * found.len()
}

fn check_packet(shape: &dyn Shape, rays: &[Ray]) {
    let mut layers = Layers::default();
    shape.intersect_packet(&Packet::from_fn(|lane| rays[lane]), &Window::WHOLE, &mut layers);
    for (lane, ray) in rays.iter().enumerate() {
        let (found, wanted) = (of_lane(&layers, lane), stretches(shape, ray));
        let gap = |(a, b): (&Segment, &Segment)| {
            (a.enter.distance - b.enter.distance).hypot(a.exit.distance - b.exit.distance)
        };
        assert!(
            found.len() == wanted.len() && found.iter().zip(&wanted).all(|pair| gap(pair) < 1e-7),
            "{ray:?} finds {found:?} for {wanted:?}"
        );
        for (found, wanted) in found.iter().zip(&wanted).flat_map(|(a, b)| [(a.enter, b.enter), (a.exit, b.exit)]) {
            let normal = |hit: Hit| shape.normal(ray.at(wanted.distance), hit.face).normalize();
            assert!(normal(found).cross(normal(wanted)).length() < 1e-6, "{ray:?} finds {found:?} for {wanted:?}");
        }
    }
}

/// A shape that is asked for less gives the same within the window.
fn check_windows(shape: &dyn Shape, rays: &[Ray], random: &mut Random) {
    let (packet, bounds, mut window) = (Packet::from_fn(|lane| rays[lane]), shape.bounds(), Window::IDLE);
    let (size, from_afar) = (bounds.size().length(), random.next() < 0.3);
    for (lane, ray) in rays.iter().enumerate().skip(1) {
        let near = (bounds.center() - ray.origin).dot(ray.direction) + size * 0.6 * (random.next() - 0.8);
        window.set(lane, if from_afar { near - size } else { near }, near + size * random.next());
    }
    for need in [Need::Window, Need::First] {
        let mut layers = Layers::default();
        layers.need = need;
        shape.intersect_packet(&packet, &window, &mut layers);
        for (lane, ray) in rays.iter().enumerate() {
            let ends = |segments: Vec<Segment>| {
                let clipped = segments
                    .into_iter()
                    .map(|it| [it.enter.distance.max(window.near[lane]), it.exit.distance.min(window.far[lane])]);
                let ends = clipped.filter(|[enter, exit]| enter <= exit).flatten();
                Vec::from_iter(ends.take(if need == Need::First { 1 } else { usize::MAX }))
            };
            let (found, wanted) = (ends(of_lane(&layers, lane)), ends(stretches(shape, ray)));
            let agree = found.len() == wanted.len() && found.iter().zip(&wanted).all(|(a, b)| (a - b).abs() < 1e-7);
            assert!(agree, "{need:?} of {ray:?} gives {found:?} for {wanted:?}");
        }
    }
}

fn of_lane(layers: &Layers, lane: usize) -> Vec<Segment> {
    let held = layers.stack.iter().filter(|layer| layer.holds(lane));
    let segment = |layer: &Layer| {
        Segment::between(
            (layer.enter[lane], layer.enter_surface[lane] as u32),
            (layer.exit[lane], layer.exit_surface[lane] as u32),
        )
    };
    joined(held.map(segment).collect())
}

/// A cell that is not said to be crossed lies wholly on one side of the surface.
fn check_cover(shape: &dyn Shape, random: &mut Random, inside: &impl Fn(DVec3) -> bool) {
    let (bounds, scale) = (shape.bounds(), 0.4 * random.next().powi(2));
    let (center, half) = (bounds.min + bounds.size() * random.vector(), bounds.size() * scale * random.vector());
    let cell = Cell::of(Bounds::around(center, half));
    let wanted = match shape.cover(&cell, &mut Facets { wanted: true, ..Facets::default() }) {
        Cover::Crossed | Cover::Unknown => return,
        Cover::Clear => inside(center),
        cover => cover == Cover::Inside,
    };
    let within = (0..30).map(|_| center + half * (2.0 * random.vector() - 1.0));
    for point in within.chain(cell.bounds().corners()) {
        assert_eq!(inside(point), wanted, "at {point} in {cell:?}");
    }
}

/// The volume, by a grid of rays.
pub fn measure(shape: &dyn Shape) -> f64 {
    const SIDE: u32 = 160;
    let (corner, cell) = (shape.bounds().min, shape.bounds().size() / f64::from(SIDE));
    let origins =
        (0..SIDE * SIDE).map(|i| corner + cell * (DVec3::new(0.0, (i % SIDE).into(), (i / SIDE).into()) + 0.5));
    let found = origins.flat_map(|origin| stretches(shape, &Ray { origin, direction: DVec3::X }));
    found.map(|segment| segment.exit.distance - segment.enter.distance).sum::<f64>() * cell.y * cell.z
}

/// Checks that the bounds are as given, within 0.001 mm.
pub fn check_bounds(solid: &Solid, store: &Store, min: [f64; 3], max: [f64; 3]) {
    let bounds = solid.prepare(store, &mut Vec::new()).unwrap().unwrap().bounds();
    assert!(bounds.min.abs_diff_eq(min.into(), 1e-3) && bounds.max.abs_diff_eq(max.into(), 1e-3), "{bounds:?}");
}
