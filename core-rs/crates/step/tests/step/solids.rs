//! Each kind of surface has its closed form's volume: measured, traced and as triangles. No ray slips through.

use std::collections::HashMap;
use std::f64::consts::{FRAC_1_SQRT_2, PI};

use billet_brep::{Boundary, Fineness, Geometry, Surface};
use billet_solid::packet::{LANES, Packet, Window};
use billet_solid::shapes::{BoundaryShape, Skin};
use billet_solid::{Layers, Need, Ray, Shape};
use glam::{DVec2, DVec3};

use crate::writer::{Step, X, Z, read};

/// A ball of radius 10 as one rational B-spline, squashed to `height` along z.
fn spline_ball(step: &Step, height: f64) -> String {
    let square = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0)];
    let weight = |index: usize| if index % 2 == 1 { FRAC_1_SQRT_2 } else { 1.0 };
    let table = |cell: &dyn Fn(usize, usize) -> String| {
        Vec::from_iter((0..9).map(|u| format!("({})", Vec::from_iter((0..5).map(|v| cell(u, v))).join(",")))).join(",")
    };
    let points = table(&|u, v| {
        let (out, up) = [(0.0, -1.0), (10.0, -1.0), (10.0, 0.0), (10.0, 1.0), (0.0, 1.0)][v];
        step.point([f64::from(square[u].0) * out, f64::from(square[u].1) * out, up * height])
    });
    let weights = table(&|u, v| format!("{:?}", weight(u) * weight(v)));
    format!(
        "(BOUNDED_SURFACE()B_SPLINE_SURFACE(2,2,({points}),.UNSPECIFIED.,.T.,.F.,.F.)\
         B_SPLINE_SURFACE_WITH_KNOTS((3,2,2,2,3),(3,2,3),(0.,1.,2.,3.,4.),(0.,1.,2.),.UNSPECIFIED.)\
         RATIONAL_B_SPLINE_SURFACE(({weights}))SURFACE())"
    )
}

fn revolved(step: &Step, curve: String) -> String {
    let axis = step.add(format!("AXIS1_PLACEMENT('',{},{})", step.point([0.0; 3]), step.direction(Z)));
    format!("SURFACE_OF_REVOLUTION('',{},{axis})", step.add(curve))
}

fn quarter_cylinder(step: &Step) -> String {
    let corners = [(0.0, 0.0), (10.0, 0.0), (0.0, 10.0)];
    let vertex = |index: usize| step.point([corners[index % 3].0, corners[index % 3].1, (index / 3 * 10) as f64]);
    let vertices = Vec::from_iter((0..6).map(|index| step.add(format!("VERTEX_POINT('',{})", vertex(index)))));
    let edges = [[0, 1], [1, 2], [2, 0], [3, 4], [4, 5], [5, 3], [0, 3], [1, 4], [2, 5]].map(|[a, b]: [usize; 2]| {
        let is_arc = a % 3 == 1 && b == a + 1;
        let circle = is_arc.then(|| step.add(format!("CIRCLE('',{},10.)", step.level((a / 3 * 10) as f64))));
        let [start, end] = if is_arc { [b, a] } else { [a, b] }.map(|index| &vertices[index]);
        step.add(format!("EDGE_CURVE('',{start},{end},{},.T.)", circle.unwrap_or("$".into())))
    });
    let face = |surface: String, uses: &[isize]| {
        let oriented = |&edge: &isize| {
            format!("ORIENTED_EDGE('',*,*,{},.{}.)", edges[edge.unsigned_abs() - 1], if edge > 0 { 'T' } else { 'F' })
        };
        let chain = step.add(format!(
            "EDGE_LOOP('',({}))",
            Vec::from_iter(uses.iter().map(|edge| step.add(oriented(edge)))).join(",")
        ));
        step.add(format!(
            "ADVANCED_FACE('',({}),{},.T.)",
            step.add(format!("FACE_BOUND('',{chain},.T.)")),
            step.add(surface)
        ))
    };
    let plane = |z: f64, normal: [f64; 3]| format!("PLANE('',{})", step.frame([0.0, 0.0, z], normal, [1.0; 3]));
    step.solid(&[
        face(plane(0.0, [0.0, 0.0, -1.0]), &[-3, -2, -1]),
        face(plane(10.0, Z), &[4, 5, 6]),
        face(plane(0.0, [0.0, -1.0, 0.0]), &[1, 8, -4, -7]),
        face(format!("CYLINDRICAL_SURFACE('',{},10.)", step.level(0.0)), &[2, 9, -5, -8]),
        face(plane(0.0, [-1.0, 0.0, 0.0]), &[3, 7, -6, -9]),
    ])
}

/// Names, the files, and their volumes.
pub fn samples() -> Vec<(&'static str, String, f64)> {
    let sample = |name, volume, make: &dyn Fn(&Step) -> String| {
        let step = Step::default();
        (name, step.part(&[make(&step)]), volume)
    };
    let whole = |step: &Step, surface: String| step.solid(&[step.face(surface, true, &[])]);
    let sphere = |step: &Step, radius: f64| {
        format!("SPHERICAL_SURFACE('',{},{radius:?})", step.frame([0.0; 3], [1.0, 2.0, 3.0], X))
    };
    let torus = |step: &Step, major: f64| format!("TOROIDAL_SURFACE('',{},{major:?},5.)", step.level(0.0));
    let (ball, down) = (4000.0 * PI / 3.0, [0.0, -1.0, 0.0]);
    vec![
        sample("cylinder", 500.0 * PI, &|step| step.cylinder(5.0, 20.0)),
        sample("cone up to its apex", 1000.0 * PI / 3.0, &|step| {
            let rim = step.rim(10.0, 10.0);
            let side =
                step.face(format!("CONICAL_SURFACE('',{},0.,{})", step.level(0.0), PI / 4.0), true, &[(&rim, false)]);
            step.solid(&[side, step.lid(&rim, 10.0, true)])
        }),
        sample("ball less a cap", ball - 16.0 * 26.0 * PI / 3.0, &|step| {
            let rim = step.rim(8.0, 6.0);
            step.solid(&[step.face(sphere(step, 10.0), true, &[(&rim, false)]), step.lid(&rim, 6.0, true)])
        }),
        sample("half a ball, cut through its poles", ball / 2.0, &|step| {
            let (rim, surface) =
                (step.rim(10.0, 0.0), format!("SPHERICAL_SURFACE('',{},10.)", step.frame([0.0; 3], down, X)));
            step.solid(&[step.face(surface, true, &[(&rim, true)]), step.lid(&rim, 0.0, false)])
        }),
        sample("ball with a void", ball * 0.875, &|step| {
            let [outer, inner] = [10.0, 5.0].map(|radius| step.shell(&[step.face(sphere(step, radius), true, &[])]));
            step.add(format!(
                "BREP_WITH_VOIDS('',{outer},({}))",
                step.add(format!("ORIENTED_CLOSED_SHELL('',*,{inner},.F.)"))
            ))
        }),
        sample("torus", 1000.0 * PI * PI, &|step| whole(step, torus(step, 20.0))),
        sample("wheel with a round rim", 4000.0 * PI + 500.0 * PI * PI + ball / 8.0, &|step| {
            let (low, high) = (step.rim(20.0, -5.0), step.rim(20.0, 5.0));
            let rim = step.face(torus(step, 20.0), true, &[(&low, true), (&high, false)]);
            step.solid(&[rim, step.lid(&low, -5.0, false), step.lid(&high, 5.0, true)])
        }),
        sample("apple", PI * (472.0 / 3.0 + 150.0 * (-0.6_f64).acos()), &|step| whole(step, torus(step, 3.0))),
        sample("B-spline ellipsoid", ball * 0.6, &|step| whole(step, spline_ball(step, 6.0))),
        sample("offset of a B-spline", ball * 1.728, &|step| {
            whole(step, format!("OFFSET_SURFACE('',{},2.,.F.)", step.add(spline_ball(step, 10.0))))
        }),
        sample("revolved ellipse", 480.0 * PI * PI, &|step| {
            whole(step, revolved(step, format!("ELLIPSE('',{},4.,3.)", step.frame([20.0, 0.0, 0.0], down, X))))
        }),
        sample("revolved skew line", 1000.0 * PI * 4.0 / 3.0, &|step| {
            let way = step.add(format!("VECTOR('',{},1.)", step.direction([0.0, 1.0, 1.0])));
            step.drum(
                revolved(step, format!("LINE('',{},{way})", step.point([10.0, 0.0, 0.0]))),
                [10.0, 200_f64.sqrt()],
                10.0,
            )
        }),
        sample("slanted extrusion", 320.0 * PI, &|step| {
            let ellipse = |x: f64, z: f64| step.add(format!("ELLIPSE('',{},8.,4.)", step.frame([x, 0.0, z], Z, X)));
            let (base, way) =
                (ellipse(0.0, 0.0), step.add(format!("VECTOR('',{},3.)", step.direction([1.0, 0.0, 2.0]))));
            let (low, high) = (step.ring(&base, [8.0, 0.0, 0.0]), step.ring(&ellipse(5.0, 10.0), [13.0, 0.0, 10.0]));
            let side = step.face(
                format!("SURFACE_OF_LINEAR_EXTRUSION('',{base},{way})"),
                true,
                &[(&low, true), (&high, false)],
            );
            step.solid(&[side, step.lid(&low, 0.0, false), step.lid(&high, 10.0, true)])
        }),
        sample("quarter of a cylinder, with the vertices of its arcs swapped", 250.0 * PI, &quarter_cylinder),
        sample("faceted cube", 8000.0, &|step| {
            step.add(format!("FACETED_BREP('',{})", step.shell(&step.cube_faces(10.0, 0.0))))
        }),
        sample("loose faces with gaps", 8000.0, &|step| {
            let shells =
                step.cube_faces(10.0, 0.0005).into_iter().map(|face| step.add(format!("OPEN_SHELL('',({face}))")));
            step.add(format!("SHELL_BASED_SURFACE_MODEL('',({}))", Vec::from_iter(shells).join(",")))
        }),
        sample("cylinder whose rims are off its side", 500.0 * PI, &|step| {
            step.drum(format!("CYLINDRICAL_SURFACE('',{},5.)", step.level(0.0)), [4.998, 5.002], 20.0)
        }),
    ]
}

fn each_sample(check: impl Fn(&str, &Boundary, f64)) {
    for (name, text, volume) in samples() {
        match &read(&text).unwrap().products[0].bodies[..] {
            [body] => match &body.geometry {
                Geometry::Boundary(boundary) => check(name, boundary, volume),
                other => panic!("{name}: {other:?}"),
            },
            bodies => panic!("{name}: {} bodies", bodies.len()),
        }
    }
}

fn length_inside(shape: &BoundaryShape, origin: DVec3, direction: DVec3) -> f64 {
    let mut segments = Vec::new();
    shape.intersect(&Ray { origin, direction }, &mut segments);
    segments.iter().map(|segment| segment.exit.distance - segment.enter.distance).sum()
}

#[test]
fn the_measure_is_the_closed_form() {
    each_sample(|name, boundary, volume| {
        let measured = boundary.measure().unwrap().volume;
        assert!((measured / volume - 1.0).abs() < 3e-4, "{name}: {measured} for {volume}");
    });
}

#[test]
fn rays_find_the_volume_within_tight_bounds() {
    each_sample(|name, boundary, volume| {
        let shape = BoundaryShape::new(boundary, Skin::Solid).unwrap();
        assert!(!shape.leaks(), "{name}");
        let (bounds, count) = (shape.bounds(), 10_946);
        let points = boundary.tessellate(Fineness { chord: 0.01, angle: 0.2 }).unwrap().vertices;
        let reached = billet_solid::Bounds::of_points(points);
        assert!(bounds.padded(0.003).union(reached) == bounds.padded(0.003), "{name}: {bounds:?} misses {reached:?}");
        assert!((bounds.size() - reached.size()).max_element() < 0.15, "{name}: {bounds:?} for {reached:?}");
        for (axis, direction) in DVec3::AXES.into_iter().enumerate() {
            let lengths = (0..count).map(|index| {
                let mut shares =
                    [0.0, (f64::from(index) + 0.5) / f64::from(count), (f64::from(index) * 0.618_033_988_75).fract()];
                shares.rotate_right(axis);
                length_inside(&shape, bounds.min + bounds.size() * DVec3::from(shares), direction)
            });
            let traced =
                lengths.sum::<f64>() / f64::from(count) * bounds.size().element_product() / bounds.size()[axis];
            assert!((traced / volume - 1.0).abs() < 4e-3, "{name}: {traced} for {volume} along {direction}");
        }
    });
}

#[test]
fn short_stretches_find_what_whole_lines_do() {
    each_sample(|name, boundary, _| {
        let mut turned = boundary.clone();
        turned.faces.iter_mut().step_by(2).filter(|face| !face.loops.is_empty()).for_each(|face| face.flipped ^= true);
        let is_plain =
            boundary.faces.iter().all(|face| matches!(face.surface, Surface::Plane(_) | Surface::Cylinder { .. }));
        let shape = BoundaryShape::new(if is_plain { &turned } else { boundary }, Skin::Solid).unwrap();
        let (bounds, mut layers, mut crossed) = (shape.bounds(), Layers::default(), 0);
        let scatter = |index: usize| (DVec3::new(0.819_172_5, 0.671_043_6, 0.549_700_5) * index as f64).fract();
        layers.need = Need::Window;
        for index in 1..600 {
            let length = bounds.size().length() * [0.01, 0.05, 0.3][index % 3];
            let direction = *DVec3::AXES.get(index % 4).unwrap_or(&(scatter(7 * index) - 0.5).normalize());
            let corner = bounds.min + bounds.size() * scatter(index) - length * 0.5;
            let packet = Packet::from_fn(|lane| Ray { origin: corner + scatter(index + lane) * length, direction });
            layers.stack.clear();
            shape.intersect_packet(&packet, &Window::between(0.0, length), &mut layers);
            let within = |enter: f64, exit: f64| (exit.min(length) - enter.max(0.0)).max(0.0);
            for lane in 0..LANES {
                let mut whole = Vec::new();
                shape.intersect(&packet.ray(lane), &mut whole);
                let wanted: f64 = whole.iter().map(|it| within(it.enter.distance, it.exit.distance)).sum();
                let found: f64 = layers.stack.iter().map(|layer| within(layer.enter[lane], layer.exit[lane])).sum();
                assert!((found - wanted).abs() < 1e-4, "{name}: {found} for {wanted} along {:?}", packet.ray(lane));
                crossed += usize::from(0.0 < wanted && wanted < length);
            }
        }
        assert!(crossed > 300, "{name}: only {crossed} stretches cross it");
    });
}

#[test]
fn triangles_are_closed_and_near() {
    each_sample(|name, boundary, volume| {
        for chord in [1.0, 0.1, 0.01] {
            let mesh = boundary.tessellate(Fineness { chord, angle: 1.0 }).unwrap();
            let (mut sides, mut enclosed) = (HashMap::<_, i32>::new(), 0.0);
            for &[a, b, c] in &mesh.triangles {
                [(a, b), (b, c), (c, a)].into_iter().for_each(|side| *sides.entry(side).or_default() += 1);
                let [a, b, c] = [a, b, c].map(|corner| mesh.vertices[corner as usize]);
                enclosed += a.dot(b.cross(c)) / 6.0;
            }
            assert!(sides.iter().all(|(&(a, b), &uses)| uses == 1 && sides.contains_key(&(b, a))), "{name} at {chord}");
            assert!(
                (enclosed - volume).abs() < boundary.measure().unwrap().area * chord,
                "{name}: {enclosed} at {chord}"
            );
        }
    });
}

#[test]
fn no_ray_slips_through_an_edge_a_seam_or_a_pole() {
    each_sample(|name, boundary, _| {
        let shape = BoundaryShape::new(boundary, Skin::Solid).unwrap();
        let mut targets =
            Vec::from_iter(boundary.edges.iter().flat_map(|edge| [0.0, 0.125, 0.31, 0.5].map(|share| edge.at(share))));
        for outline in boundary.outlines().unwrap() {
            let [[u, _], [low, high]] = outline.chart.domain;
            let places =
                [low, high, 0.5 * (low + high)].map(|v| DVec2::new(u, v)).into_iter().filter(|at| at.is_finite());
            targets.extend(places.map(|at| outline.chart.surface.point(at)));
        }
        targets.extend([DVec3::ZERO, DVec3::new(1.0, 2.0, 3.0)]);
        for (start, end) in targets.iter().flat_map(|&start| targets.iter().map(move |&end| (start, end))) {
            let Some(direction) = (end - start).try_normalize() else { continue };
            let (u, v) = direction.any_orthonormal_pair();
            let beside = (0..8).map(|turn| DVec2::from_angle(0.3 + f64::from(turn) * PI / 4.0) * 0.05);
            let beside = Vec::from_iter(beside.map(|by| length_inside(&shape, start + u * by.x + v * by.y, direction)));
            let (least, most) =
                (beside.iter().copied().fold(f64::MAX, f64::min), beside.iter().copied().fold(0.0, f64::max));
            let length = length_inside(&shape, start, direction);
            assert!(
                length > least - 0.5 && length < most + 0.5,
                "{name}: {length}, not {least} to {most}, from {start} to {end}"
            );
        }
    });
}

#[test]
fn hits_and_normals_are_exact() {
    let step = Step::default();
    let text = step.part(&[step.solid(&[step.face(spline_ball(&step, 6.0), true, &[])])]);
    let Geometry::Boundary(boundary) = &read(&text).unwrap().products[0].bodies[0].geometry else { panic!() };
    let (shape, radii) = (BoundaryShape::new(boundary, Skin::Solid).unwrap(), DVec3::new(10.0, 10.0, 6.0));
    for index in (1..2000).map(f64::from) {
        let scatter = |seed: DVec3| (seed * index).fract() * 2.0 - 1.0;
        let origin = scatter(DVec3::new(0.8192, 0.6710, 0.5497)).normalize() * radii * 0.999;
        let (ray, mut segments) =
            (Ray { origin, direction: scatter(DVec3::new(0.4142, 0.7321, 0.2361)).normalize() }, Vec::new());
        shape.intersect(&ray, &mut segments);
        assert_eq!(segments.len(), 1, "{ray:?}");
        for hit in [segments[0].enter, segments[0].exit] {
            let point = ray.at(hit.distance);
            assert!(((point / radii).length() - 1.0).abs() < 1e-7, "{ray:?}");
            assert!(
                shape.normal(point, hit.face).cross((point / radii / radii).normalize()).length() < 1e-6,
                "{ray:?}"
            );
        }
    }
}
