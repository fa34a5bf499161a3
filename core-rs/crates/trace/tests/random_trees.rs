//! Traces seeded random trees, and checks the tracer against an evaluator that asks of one point at a time which
//! solids hold it.

use billet_format::{Attributes, Combination, Database, Leaf, Object, Token};
use billet_solid::packet::{FAR, LANES, Packet, Window};
use billet_solid::types::{Arb8, Ell, Half, Tgc, Tor};
use billet_solid::{Ray, Segment, Shape, Solid, TOLERANCE};
use billet_trace::{Partition, Partitions, Scene, SceneOptions, Tracer};
use glam::DVec3;

/// Within this of a surface, the tolerance may decide either way.
const MARGIN: f64 = 3.0 * TOLERANCE;

enum Tree {
    Solid(usize),
    Boolean(Token, Box<Tree>, Box<Tree>),
    /// The number rises in the order of the tree walk.
    Region(usize, Box<Tree>),
}

impl Tree {
    /// The region that owns the point at `distance`, given each solid's segments; 0 below the regions.
    fn owner(&self, segments: &[Vec<Segment>], distance: f64) -> Option<usize> {
        match self {
            Self::Solid(index) => {
                segments[*index].iter().any(|s| (s.enter.distance..s.exit.distance).contains(&distance)).then_some(0)
            }
            Self::Region(number, tree) => tree.owner(segments, distance).and(Some(*number)),
            Self::Boolean(operator, left, right) => {
                let (left, right) = (left.owner(segments, distance), right.owner(segments, distance));
                match operator {
                    Token::Subtract => left.filter(|_| right.is_none()),
                    Token::Intersect => right.and(left),
                    Token::Xor => left.xor(right),
                    _ => left.or(right),
                }
            }
        }
    }
}

/// A tree, and the name of the same thing in the database.
type Part = (Tree, String);

#[derive(Default)]
struct Model {
    seed: u64,
    database: Database,
    shapes: Vec<Box<dyn Shape>>,
    combinations: usize,
}

impl Model {
    fn between(&mut self, low: f64, high: f64) -> f64 {
        self.seed = self.seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        low + (high - low) * (self.seed >> 11) as f64 / (1_u64 << 53) as f64
    }

    fn point(&mut self, reach: f64) -> DVec3 {
        DVec3::from_array([(); 3].map(|()| self.between(-reach, reach)))
    }

    fn solid(&mut self, solid: Solid) -> Part {
        let (index, name) = (self.shapes.len(), format!("s{}", self.shapes.len()));
        self.shapes.push(solid.prepare(&self.database, &mut Vec::new()).unwrap().unwrap());
        self.database.put(Object::from_solid(&*name, &solid));
        (Tree::Solid(index), name)
    }

    fn cuboid(&mut self, low: DVec3, high: DVec3) -> Part {
        let corner = |bits: u8| DVec3::select([1, 2, 4].map(|bit| bits & bit != 0).into(), high, low);
        self.solid(Solid::Arb8(Arb8 { points: [0, 1, 3, 2, 4, 5, 7, 6].map(corner) }))
    }

    fn any_solid(&mut self) -> Part {
        let (center, z, size) = (self.point(5.0), self.point(1.0).normalize(), self.between(2.0, 7.0));
        let (x, y) = z.any_orthonormal_pair();
        let solid = match self.between(0.0, 10.0) as u8 {
            0 => Solid::Half(Half { normal: z, distance: size }),
            1 | 2 => Solid::Ell(Ell { center, a: x * size, b: y * 4.0, c: z * 5.0 }),
            3 | 4 => Solid::Tor(Tor { center, normal: z, major_radius: size, minor_radius: 0.4 * size }),
            5 | 6 => Solid::Tgc(Tgc { base: center, height: z * 9.0, a: x * size, b: y * 3.0, c: x * 2.0, d: y * 4.0 }),
            // Whole numbers make faces coincide.
            _ => return self.cuboid((center - size).round(), (center + 3.0).round()),
        };
        self.solid(solid)
    }

    fn combination(&mut self, members: &[&str], tokens: Vec<Token>, region: bool) -> String {
        self.combinations += 1;
        let name = format!("c{}", self.combinations);
        let leaves = members.iter().map(|&member| Leaf::new(member, None)).collect();
        let mut object = Object::from_combination(&*name, Combination::new(leaves, tokens).unwrap());
        object.attributes = Attributes::from_pairs(region.then_some(("region", "R"))).unwrap();
        self.database.put(object);
        name
    }

    fn boolean(&mut self, operator: Token, left: Part, right: Part) -> Part {
        let name = self.combination(&[&left.1, &right.1], vec![Token::Leaf, Token::Leaf, operator], false);
        (Tree::Boolean(operator, left.0.into(), right.0.into()), name)
    }

    fn region(&mut self, (tree, name): Part) -> Part {
        let name = self.combination(&[&name], vec![Token::Leaf], true);
        (Tree::Region(self.combinations, tree.into()), name)
    }

    fn any_tree(&mut self, depth: usize, leaf: fn(&mut Self) -> Part) -> Part {
        if depth == 0 || self.between(0.0, 1.0) < 0.1 {
            return leaf(self);
        }
        let operators =
            [Token::Union, Token::Union, Token::Union, Token::Subtract, Token::Subtract, Token::Intersect, Token::Xor];
        let operator = operators[self.between(0.0, 7.0) as usize];
        let (left, right) = (self.any_tree(depth - 1, leaf), self.any_tree(depth - 1, leaf));
        self.boolean(operator, left, right)
    }

    /// Slabs across the x axis, some of which overlap.
    fn slabs(&mut self, count: usize, thickest: f64) -> Part {
        let slab = |model: &mut Self| {
            let (x, thickness) = (model.between(-9.0, 9.0), model.between(0.01, thickest));
            model.cuboid(DVec3::new(x, -20.0, -20.0), DVec3::new(x + thickness, 20.0, 20.0))
        };
        (1..count).fold(slab(self), |all, _| {
            let next = slab(self);
            self.boolean(Token::Union, all, next)
        })
    }

    /// Scattered rays, parallel ones, or a block along x as the voxelizer sends.
    fn packet(&mut self, kind: usize) -> Packet {
        let shared = self.point(1.0).normalize();
        let rays: [Ray; LANES] = std::array::from_fn(|_| Ray {
            origin: self.point(7.0),
            direction: if kind == 0 { self.point(1.0).normalize() } else { shared },
        });
        if kind < 2 {
            return Packet::from_fn(|lane| rays[lane]);
        }
        let steps = |start: f64, step: fn(usize) -> usize| std::array::from_fn(|lane| start + 0.7 * step(lane) as f64);
        Packet::along_x(steps(rays[0].origin.y, |lane| lane % 4), steps(rays[0].origin.z, |lane| lane / 4))
    }

    /// Checks some packets, and returns how many partitions they had.
    fn check(&mut self, (tree, top): Part, packets: usize) -> usize {
        let scene = Scene::new(&self.database, &[top], SceneOptions { strict: true, ..Default::default() }).unwrap();
        let number = |path: String| path.rsplit_once("/c").unwrap().1.parse().unwrap();
        let numbers: Vec<usize> = scene.regions().paths().unwrap().into_iter().map(number).collect();
        let (mut tracer, mut partitions, mut count) = (Tracer::new(&scene), Partitions::default(), 0);
        for kind in (0..3).cycle().take(packets) {
            let (packet, near) = (self.packet(kind), self.between(-12.0, 4.0));
            let nearest = tracer.nearest(&packet, &Window::between(near, FAR), &vec![true; numbers.len()]);
            let layers = tracer.trace(&packet, &Window::WHOLE);
            for lane in 0..LANES {
                let found = partitions.of_lane(layers, lane);
                self.check_partitions(&tree, &packet.ray(lane), found, &numbers);
                check_nearest(found, near, nearest.region(lane), nearest.distance[lane]);
                count += found.len();
            }
        }
        count
    }

    fn check_partitions(&self, tree: &Tree, ray: &Ray, found: &[Partition], numbers: &[usize]) {
        let mut segments = vec![Vec::new(); self.shapes.len()];
        self.shapes.iter().zip(&mut segments).for_each(|(shape, segments)| shape.intersect(ray, segments));
        let mut cuts: Vec<f64> = segments.iter().flatten().flat_map(|s| [s.enter.distance, s.exit.distance]).collect();
        cuts.sort_by(f64::total_cmp);
        for pair in cuts.windows(2).filter(|pair| pair[1] - pair[0] > 2.0 * MARGIN) {
            let ends = [pair[0] + MARGIN, pair[1] - MARGIN];
            for distance in ends.into_iter().filter(|distance| distance.abs() < 1e6) {
                let holder = found.iter().find(|p| (p.enter.distance..p.exit.distance).contains(&distance));
                let owner = holder.map(|partition| numbers[partition.region as usize]);
                assert_eq!(owner, tree.owner(&segments, distance), "at {distance} of {ray:?}");
            }
        }
        for end in found.iter().flat_map(|partition| [partition.enter.distance, partition.exit.distance]) {
            assert!(end.abs() == FAR || cuts.iter().any(|cut| (cut - end).abs() < 1e-7), "{end} of {ray:?}");
        }
        for pair in found.windows(2) {
            let gap = pair[1].enter.distance - pair[0].exit.distance;
            assert!(gap > TOLERANCE || (gap == 0.0 && pair[0].region != pair[1].region), "{pair:?}");
        }
    }
}

fn check_nearest(partitions: &[Partition], near: f64, region: Option<usize>, distance: f64) {
    let ends = partitions.iter().flat_map(|partition| [partition.enter.distance, partition.exit.distance]);
    if ends.into_iter().any(|end| (end - near).abs() < MARGIN) {
        return;
    }
    let first = partitions.iter().find(|partition| partition.exit.distance > near);
    assert_eq!(region, first.map(|partition| partition.region as usize), "from {near} in {partitions:?}");
    assert!(first.is_none_or(|first| (first.enter.distance.max(near) - distance).abs() < MARGIN));
}

#[test]
fn booleans_within_and_above_regions() {
    let check = |seed| {
        let mut model = Model { seed, ..Model::default() };
        let top = model.any_tree(3, |model| {
            let content = model.any_tree(3, Model::any_solid);
            model.region(content)
        });
        model.check(top, 6)
    };
    assert!((0..200).map(check).sum::<usize>() > 10_000);
}

#[test]
fn dozens_of_cuts_along_one_ray() {
    let check = |seed| {
        let mut model = Model { seed, ..Model::default() };
        let (stock, kept, holes) = (model.slabs(3, 12.0), model.slabs(50, 0.9), model.slabs(70, 0.2));
        let stock = model.boolean(Token::Intersect, stock, kept);
        let content = model.boolean(Token::Subtract, stock, holes);
        let top = model.region(content);
        model.check(top, 3)
    };
    assert!((0..10).map(check).sum::<usize>() > 4_000);
}

#[test]
fn a_long_run_of_exclusive_ors() {
    let check = |seed| {
        let mut model = Model { seed, ..Model::default() };
        let content = (0..40).fold(model.any_solid(), |all, _| {
            let next = model.any_solid();
            model.boolean(Token::Xor, all, next)
        });
        let top = model.region(content);
        model.check(top, 3)
    };
    assert!((0..5).map(check).sum::<usize>() > 1_000);
}
