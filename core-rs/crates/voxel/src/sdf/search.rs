//! Searches with rays from a point for the nearest surface. Every hit is a true point of the surface, so the search can
//! only come down towards the true distance.

use billet_solid::packet::{LANES, Packet, Window};
use billet_solid::{Bounds, Layer, Ray, TOLERANCE};
use billet_trace::{Boundary, Contents, Expression, Pruner, Scene};
use glam::DVec3;

use crate::auto::{Guide, flat};
use crate::conservative::star;

/// The radii, in cubes, of the patches around the best point at which rays are aimed, one after another.
const PATCHES: [f64; 5] = [0.6, 0.4, 0.25, 0.12, 0.05];
/// A patch is tried again while that gains much.
const MOST_ROUNDS: usize = 12;
/// How many of its rays lie in a fan.
const FAN: usize = 10;
/// A ray whose cosine to the normal is above this has found the foot of the perpendicular.
const SQUARE: f64 = 0.9995;

/// One thread's state.
pub(super) struct Search<'a> {
    pub pruner: Pruner<'a>,
    scene: &'a Scene,
    star: Packet,
}

/// The nearest hit so far: its distance, its direction and its surface.
#[derive(Clone, Copy)]
struct Best(f64, DVec3, Option<u64>);

impl<'a> Search<'a> {
    pub fn new(guide: &'a Guide<'a>) -> Self {
        Self { pruner: guide.pruner(), scene: guide.scene, star: star() }
    }

    /// The distance from `origin` to the surface, on which `seed` lies. Seeds are half of `cube` apart.
    pub fn distance(&mut self, expression: Expression, origin: DVec3, seed: DVec3, cube: f64) -> f64 {
        let (distance, mark) = (origin.distance(seed), self.pruner.mark());
        if distance < 1e-6 * cube {
            return distance;
        }
        let mut best = Best(distance, (seed - origin) / distance, None);
        let reach = 1.01 * distance;
        if let Contents::Mixed(expression) =
            self.pruner.prune(expression, Bounds::around(origin, DVec3::splat(reach)), true)
        {
            match flat::common_slope(&self.pruner, expression) {
                Some(slope) => drop(self.shoot(expression, origin, 1, |_| slope.normalize(), &mut best)),
                None => self.search(expression, origin, cube, &mut best),
            }
        }
        self.pruner.release(mark);
        best.0
    }

    fn search(&mut self, expression: Expression, origin: DVec3, cube: f64, best: &mut Best) {
        // First along the normals of the surfaces that are near, then all around, and along the normals that those meet.
        let (star, scene) = (self.star.clone(), self.scene);
        let mut aims: [DVec3; LANES] = std::array::from_fn(|lane| star.ray(lane).direction);
        let normals =
            self.pruner.members(expression).flat_map(|it| it.facets).filter_map(|it| it.slope.try_normalize());
        for (aim, normal) in aims.iter_mut().step_by(2).zip([best.1].into_iter().chain(normals)) {
            *aim = normal;
        }
        let normal = |Best(distance, direction, surface): Best| {
            surface.map_or(direction, |surface| scene.normal(surface, origin + distance * direction, direction))
        };
        let hits = self.shoot(expression, origin, LANES, |lane| aims[lane], best);
        self.shoot(expression, origin, LANES, |lane| normal(hits[lane]), best);
        let mut patches = PATCHES.into_iter().peekable();
        for round in 0..MOST_ROUNDS {
            let (Best(distance, direction, surface), foot) = (*best, normal(*best));
            let Some(&radius) = patches.peek() else { return };
            if surface.is_some() && foot.dot(direction).abs() > SQUARE {
                return;
            }
            // Some rays are aimed within the surface, which may be seen edge-on, in a fan towards the foot of the
            // perpendicular: its sides slide along an edge. The rest are aimed all around, for the surfaces beyond.
            let towards = -direction.reject_from_normalized(foot).normalize_or_zero();
            let (side, (u, v)) = (foot.cross(towards), direction.any_orthonormal_pair());
            let aim = |lane: usize| {
                let (across, spoke) = ((2 * lane + 1) as f64 / FAN as f64 - 1.0, (lane + 5 * round) % LANES);
                let aside = match lane < FAN && surface.is_some() {
                    true => towards * (1.0 - across.abs()) + side * across,
                    false => u * star.direction[0][spoke] + v * star.direction[1][spoke],
                };
                if lane == LANES - 1 { foot } else { (direction * distance + radius * cube * aside).normalize() }
            };
            self.shoot(expression, origin, LANES, aim, best);
            if best.0 > distance - 0.05 * radius * cube {
                patches.next();
            }
        }
    }

    /// Follows some lines through `origin` both ways, and gives the nearer hit of each.
    fn shoot(
        &mut self,
        expression: Expression,
        origin: DVec3,
        lanes: usize,
        direction: impl Fn(usize) -> DVec3,
        best: &mut Best,
    ) -> [Best; LANES] {
        let (packet, mut window, reach) =
            (Packet::from_fn(|lane| Ray { origin, direction: direction(lane) }), Window::IDLE, 1.005 * best.0);
        (0..lanes).for_each(|lane| window.set(lane, -reach, reach));
        let layers = self.pruner.trace(expression, &packet, &window);
        std::array::from_fn(|lane| {
            let direction = packet.ray(lane).direction;
            let end =
                (lane < lanes).then(|| nearest_end(layers, lane)).flatten().filter(|end| end.distance.abs() < reach);
            let hit = end.map_or(Best(reach, direction, None), |Boundary { distance, surface }| {
                Best(distance.abs(), direction * distance.signum(), Some(surface))
            });
            if hit.2.is_some() && hit.0 <= best.0 * (1.0 + 1e-9) {
                *best = hit;
            }
            hit
        })
    }
}

/// The end of the union of a lane's segments that is nearest to distance 0.
fn nearest_end(layers: &[Layer], lane: usize) -> Option<Boundary> {
    let held = || layers.iter().filter(|layer| layer.holds(lane));
    let entry = |layer: &Layer| Boundary { distance: layer.enter[lane], surface: layer.enter_surface[lane] };
    let exit = |layer: &Layer| Boundary { distance: layer.exit[lane], surface: layer.exit_surface[lane] };
    let nearer = |a: Boundary, b: Boundary| if b.distance.abs() < a.distance.abs() { b } else { a };
    let first = held().find(|layer| layer.enter[lane] <= TOLERANCE && layer.exit[lane] >= -TOLERANCE);
    let Some((mut from, mut to)) = first.map(|layer| (entry(layer), exit(layer))) else {
        return held().flat_map(|layer| [entry(layer), exit(layer)]).reduce(nearer);
    };
    loop {
        let before = (from, to);
        for layer in held() {
            if layer.enter[lane] <= to.distance + TOLERANCE && layer.exit[lane] >= from.distance - TOLERANCE {
                from = if layer.enter[lane] < from.distance { entry(layer) } else { from };
                to = if layer.exit[lane] > to.distance { exit(layer) } else { to };
            }
        }
        if before == (from, to) {
            return Some(nearer(from, to));
        }
    }
}
