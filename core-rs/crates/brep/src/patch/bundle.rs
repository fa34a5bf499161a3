//! Where short stretches of many lines meet a patch: the search of [`Patch::cross`], with all lanes in step.

use billet_base::lanes::{Aligned, LANES, LaneSet, Lanes, greater, lanes_where, lesser};
use glam::{DVec2, DVec3};
use multiversion::multiversion;

use super::fit::Fit;
use super::{KEPT_HALVINGS, Patch};
use crate::{Chart, Jet, Site, Trim};

/// A root counts for a patch if it is within this share of the patch's sides from its middle. That is a hair more than
/// half, so that none slips between two fits.
const OWN: f64 = 0.5 + 1e-6;
/// Newton's method stops at a step of this share of a patch's sides, whose square is about the error that is left.
const LAST_STEP: f64 = 5e-4;

/// A stretch of each of some lines.
pub struct Bundle<'a> {
    /// x, y and z of the origins.
    pub origin: &'a [Lanes; 3],
    /// x, y and z of the unit directions.
    pub direction: &'a [Lanes; 3],
    /// Where each stretch starts.
    pub near: &'a Lanes,
    /// Where each stretch ends.
    pub far: &'a Lanes,
}

impl Bundle<'_> {
    /// One lane's origin and direction.
    #[inline(always)]
    pub fn line(&self, lane: usize) -> [DVec3; 2] {
        let vector = |[x, y, z]: &[Lanes; 3]| DVec3::new(x[lane], y[lane], z[lane]);
        [vector(self.origin), vector(self.direction)]
    }

    /// The lanes whose stretches hold `distance`. One that is just at a start belongs to the stretch before.
    #[inline(always)]
    pub fn holding(&self, distance: &Lanes) -> LaneSet {
        lanes_where(|lane| (distance[lane] > self.near[lane]) & (distance[lane] <= self.far[lane]))
    }
}

/// At most one [`crate::Root`] for each lane.
#[derive(Clone, Default)]
#[repr(C, align(64))]
pub struct Roots {
    /// Along the lines.
    pub distance: Lanes,
    /// u and v.
    pub at: [Lanes; 2],
    /// Negative where the line runs against the surface's normal.
    pub facing: Lanes,
    /// Whether they are known to be on the face, and clear of its edges.
    pub are_inside: bool,
}

impl Patch {
    /// Reports where `lanes` of a bundle meet the patch, to about 10⁻⁷ of its size. A root may be reported twice. Gives
    /// the lanes that may have more.
    pub fn cross_bundle(
        &self,
        chart: &Chart,
        trim: &Trim,
        bundle: &Bundle,
        lanes: LaneSet,
        found: &mut dyn FnMut(&Roots, LaneSet),
    ) -> LaneSet {
        self.search_bundle(chart, trim, bundle, lanes, None, 0, found)
    }

    #[expect(clippy::too_many_arguments, reason = "it is the recursion of `cross_bundle`")]
    fn search_bundle(
        &self,
        chart: &Chart,
        trim: &Trim,
        bundle: &Bundle,
        lanes: LaneSet,
        fit: Option<&Fit>,
        depth: u32,
        found: &mut dyn FnMut(&Roots, LaneSet),
    ) -> LaneSet {
        let mut roots = Roots::default();
        let [met, steep] = approach(self, bundle, &mut roots.at);
        let mut left = lanes & met;
        if left.is_empty() || self.site(trim) == Site::Outside {
            return LaneSet(0);
        }
        roots.are_inside = self.site(trim) == Site::Inside;
        let make = || Fit::new(chart, self.low, self.high, self.size).map(Box::new);
        let fit = fit.or_else(|| self.fit.get_or_init(make).as_deref());
        if let Some(fit) = fit.filter(|_| !(left & steep).is_empty()) {
            let [settled, own] = settle(self, fit, bundle, left & steep, &mut roots);
            if !own.is_empty() {
                found(&roots, own);
            }
            left = left & !settled;
        }
        if left.is_empty() {
            return left;
        }
        if depth < KEPT_HALVINGS && self.bends_along_v.is_some() {
            let [first, second] = self.kept_halves(chart, depth);
            return first.search_bundle(chart, trim, bundle, left, fit, depth + 1, found)
                | second.search_bundle(chart, trim, bundle, left, fit, depth + 1, found);
        }
        let mut unsure = LaneSet(0);
        for lane in left {
            let is_sure = self.search(chart, bundle.line(lane), depth, &mut |root| {
                if (root.at - self.middle()).abs().cmple((self.high - self.low) * OWN).all() {
                    (roots.distance[lane], roots.at[0][lane], roots.at[1][lane]) =
                        (root.distance, root.at.x, root.at.y);
                    roots.facing[lane] = if root.front { -1.0 } else { 1.0 };
                    found(&roots, LaneSet(1 << lane) & bundle.holding(&roots.distance));
                }
            });
            unsure.0 |= u32::from(!is_sure) << lane;
        }
        unsure
    }
}

/// The lanes that pass through the patch's box, and those that are steeper than all of the patch. `guess` gets where each
/// line is half way through the box, from −1 to 1.
#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn approach(patch: &Patch, bundle: &Bundle, guess: &mut [Lanes; 2]) -> [LaneSet; 2] {
    let ([slope, spread], mut room, mut steepness) = (patch.slopes, [0.0; LANES], [0.0; LANES]);
    for lane in 0..LANES {
        let [origin, direction] = bundle.line(lane);
        let (start, heading) = (patch.to_cube * (origin - patch.center), patch.to_cube * direction);
        let (mut near, mut far) = (f64::NEG_INFINITY, f64::INFINITY);
        for (start, heading) in [(start.x, heading.x), (start.y, heading.y), (start.z, heading.z)] {
            let rate = greater(lesser(1.0 / heading, 1e100), -1e100);
            (near, far) = (greater(-start * rate - rate.abs(), near), lesser(-start * rate + rate.abs(), far));
        }
        room[lane] = lesser(far, bundle.far[lane]) - greater(near, bundle.near[lane]);
        steepness[lane] = (heading.z - slope.dot(heading.truncate())).abs() - spread.dot(heading.truncate().abs());
        let middle = start + heading * (0.5 * (near + far));
        (guess[0][lane], guess[1][lane]) = (greater(lesser(middle.x, 1.0), -1.0), greater(lesser(middle.y, 1.0), -1.0));
    }
    [lanes_where(|lane| room[lane] >= 0.0), lanes_where(|lane| steepness[lane] > 0.0)]
}

/// Newton's method, from the guesses in `roots`. Gives the lanes whose one root it has found in or beside the patch, and
/// those of them whose root is in the patch and in their stretch.
#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn settle(patch: &Patch, fit: &Fit, bundle: &Bundle, lanes: LaneSet, roots: &mut Roots) -> [LaneSet; 2] {
    let (middle, span) = ((patch.middle() - fit.middle) / fit.half, (patch.high - patch.low) / fit.half);
    let (per_span, mut at, mut moving, mut settled) = (span.recip(), [[0.0; LANES]; 2], lanes, LaneSet(0));
    let [distance, facing, off] = &mut Aligned([[0.0; LANES]; 3]).0;
    for (axis, at) in at.iter_mut().enumerate() {
        for (at, guess) in at.iter_mut().zip(&roots.at[axis]) {
            *at = middle[axis] + guess * span[axis] * 0.51;
        }
    }
    for _ in 0..8 {
        let (jets, mut stride) = (fit.evaluate(&at), [0.0; LANES]);
        for lane in 0..LANES {
            let ([origin, direction], Jet { point, du, dv }) = (bundle.line(lane), jets.get(lane));
            let (miss, across_u, across_v) = (origin - point, dv.cross(direction), direction.cross(du));
            let volume = du.dot(across_u);
            let step = DVec2::new(miss.dot(across_u), miss.dot(across_v)) * (1.0 / volume);
            let share = |way: DVec2| greater((way.x * per_span.x).abs(), (way.y * per_span.y).abs());
            let (is_moving, here) = (moving.has(lane), DVec2::new(at[0][lane], at[1][lane]));
            let next = DVec2::new(
                if is_moving { here.x + step.x } else { here.x },
                if is_moving { here.y + step.y } else { here.y },
            );
            (at[0][lane], at[1][lane], stride[lane], off[lane]) = (next.x, next.y, share(step), share(next - middle));
            let along = (du * step.x + dv * step.y - miss).dot(direction);
            distance[lane] = if is_moving { along } else { distance[lane] };
            facing[lane] = if is_moving { volume } else { facing[lane] };
        }
        settled = settled | moving & lanes_where(|lane| stride[lane] < LAST_STEP);
        moving = moving & !settled & lanes_where(|lane| off[lane] < 1.0);
        if moving.is_empty() {
            break;
        }
    }
    for (axis, at) in at.iter().enumerate() {
        for (place, at) in roots.at[axis].iter_mut().zip(at) {
            *place = fit.middle[axis] + at * fit.half[axis];
        }
    }
    (roots.distance, roots.facing) = (*distance, *facing);
    let own = settled & lanes_where(|lane| off[lane] <= OWN) & bundle.holding(distance);
    [settled & lanes_where(|lane| off[lane] <= 0.56), own]
}
