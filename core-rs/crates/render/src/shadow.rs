//! How much of a light reaches the points that a packet hit.

use billet_solid::Ray;
use billet_solid::packet::{LANES, LaneSet, Lanes, Packet, Vectors, Window};
use glam::{DVec2, DVec3};

use crate::light::Light;
use crate::painter::{CLEARANCE, Painter};

const GOLDEN_ANGLE: f64 = 2.399_963_229_728_653;

impl Painter<'_> {
    /// For each of `lanes`, the share of `light` that arrives at its point. Several shadow rays spread over the
    /// light's disc, which softens the shadow's edge.
    pub(crate) fn lit_shares(&mut self, light: &Light, points: &Vectors, lanes: LaneSet) -> Lanes {
        let Some(leader) = lanes.into_iter().next().filter(|_| light.shadow_rays > 0) else { return [1.0; LANES] };
        let count = if light.infinite { 1 } else { light.shadow_rays };
        let (u, v) = light.seen_from(points.get(leader), DVec3::ZERO).0.any_orthonormal_pair();
        let mut shares = [0.0; LANES];
        for sample in (0..count).map(|sample| sample as f64) {
            let flat = DVec2::from_angle(sample * GOLDEN_ANGLE) * (sample / count as f64).sqrt() * light.radius;
            let mut rays = [Ray { origin: points.get(leader), direction: DVec3::Z }; LANES];
            let mut window = Window::IDLE;
            for lane in lanes {
                let (direction, distance) = light.seen_from(points.get(lane), u * flat.x + v * flat.y);
                rays[lane] = Ray { origin: points.get(lane), direction };
                let (near, far) = self.lit_scene.settings.uncut(&rays[lane], CLEARANCE, distance);
                window.set(lane, near, far);
            }
            let passed = self.passed(&Packet::from_fn(|lane| rays[lane]), &window);
            lanes.for_each(|lane| shares[lane] += passed[lane] / count as f64);
        }
        shares
    }

    /// The share of the light that gets through each ray's window, going straight.
    fn passed(&mut self, packet: &Packet, window: &Window) -> Lanes {
        let lit_scene = self.lit_scene;
        let obstacles = self.tracer.obstacle(packet, window, &lit_scene.shading, &lit_scene.opaque);
        let (mut passed, mut filtered) = ([1.0; LANES], Window::IDLE);
        for lane in window.lanes() {
            match obstacles.region(lane) {
                Some(region) if lit_scene.opaque[region] => passed[lane] = 0.0,
                Some(_) => filtered.set(lane, window.near[lane], window.far[lane]),
                None => {}
            }
        }
        if filtered.lanes().0 == 0 {
            return passed;
        }
        let layers = self.tracer.trace(packet, &filtered);
        for lane in filtered.lanes() {
            let ray = packet.ray(lane);
            for partition in self.partitions.of_lane(layers, lane) {
                let (region, enter) = (partition.region as usize, partition.enter);
                if lit_scene.shading[region]
                    && partition.exit.distance > window.near[lane]
                    && enter.distance < window.far[lane]
                {
                    let (material, point) = (lit_scene.material(region), ray.at(enter.distance.max(0.0)));
                    let normal = lit_scene.scene.normal(enter.surface, point, ray.direction);
                    let clear = if material.has_holes {
                        lit_scene.patterned(region, enter.surface, &ray, point, normal).clear
                    } else {
                        0.0
                    };
                    let length = partition.exit.distance.min(window.far[lane]) - enter.distance.max(0.0);
                    let transmitted = match material.haze {
                        Some(depth) => (-depth * length).exp(),
                        None => material.phong.map_or(0.0, |phong| phong.onward_shares(1.0).1),
                    };
                    passed[lane] *= clear + (1.0 - clear) * transmitted;
                }
            }
        }
        passed
    }
}
