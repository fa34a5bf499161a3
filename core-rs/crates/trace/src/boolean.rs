//! Subtraction and intersection of stacks of layers. A union needs no work: it is both stacks together.
//!
//! In each function the left operand is `stack[left..right]` and the right operand is `stack[right..]`; the result
//! replaces both. A piece that a cut leaves thinner than the tolerance is dropped.

use billet_solid::packet::{LANES, Window, any_lane, greater, lesser, pick};
use billet_solid::{Layer, TOLERANCE};
use multiversion::multiversion;

use crate::partition::Boundary;

/// With more right-hand layers than this, sorting them lane by lane beats trying every pair of layers.
const FEW: usize = 32;

type Stretch = (Boundary, Boundary);

/// The part of `window` that the layers cover, from the first entry to the last exit.
#[inline(always)]
pub(crate) fn hull(layers: &[Layer], window: &Window) -> Window {
    let mut hull = Window::IDLE;
    for layer in layers {
        for lane in 0..LANES {
            hull.near[lane] = lesser(layer.enter[lane], hull.near[lane]);
            hull.far[lane] = greater(layer.exit[lane], hull.far[lane]);
        }
    }
    for lane in 0..LANES {
        hull.near[lane] = greater(hull.near[lane], window.near[lane]);
        hull.far[lane] = lesser(hull.far[lane], window.far[lane]);
    }
    hull
}

#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
pub(crate) fn subtract(stack: &mut Vec<Layer>, left: usize, right: usize, scratch: &mut Vec<Stretch>) {
    if stack.len() - right > FEW {
        return cut_sorted(stack, left, right, scratch, false);
    }
    let end = stack.len();
    for tool in right..end {
        let tool = stack[tool];
        for index in (left..right).chain(end..stack.len()) {
            let layer = &mut stack[index];
            let cuts = |layer: &Layer, lane: usize| {
                (tool.enter[lane] < layer.exit[lane]) & (tool.exit[lane] > layer.enter[lane])
            };
            if !any_lane(|lane| cuts(layer, lane)) {
                continue;
            }
            // A lane cut in two keeps its near piece here, and gives its far piece to a new layer.
            let mut second = Layer { enter_surface: tool.exit_surface, exit_surface: layer.exit_surface, ..*layer };
            for lane in 0..LANES {
                let (enter, exit, cut) = (layer.enter[lane], layer.exit[lane], cuts(layer, lane));
                let near = cut & (tool.enter[lane] - enter > TOLERANCE);
                let far = cut & (exit - tool.exit[lane] > TOLERANCE);
                let (only_far, gone) = (far & !near, cut & !near & !far);
                second.enter[lane] = pick(near & far, tool.exit[lane], f64::INFINITY);
                second.exit[lane] = pick(near & far, exit, f64::NEG_INFINITY);
                layer.enter[lane] = pick(gone, f64::INFINITY, pick(only_far, tool.exit[lane], enter));
                layer.exit[lane] = pick(gone, f64::NEG_INFINITY, pick(near, tool.enter[lane], exit));
                layer.enter_surface[lane] = pick(only_far, tool.exit_surface[lane], layer.enter_surface[lane]);
                layer.exit_surface[lane] = pick(near, tool.enter_surface[lane], layer.exit_surface[lane]);
            }
            if !second.is_empty() {
                stack.push(second);
            }
        }
    }
    let mut kept = left;
    for index in (left..right).chain(end..stack.len()) {
        if !stack[index].is_empty() {
            if kept != index {
                stack[kept] = stack[index];
            }
            kept += 1;
        }
    }
    stack.truncate(kept);
}

#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
pub(crate) fn intersect(stack: &mut Vec<Layer>, left: usize, right: usize, scratch: &mut Vec<Stretch>) {
    // Overlapping right-hand layers would multiply the layers at every step of a long chain.
    if stack.len() - right > 1 && (stack.len() - right) * (right - left) > FEW {
        return cut_sorted(stack, left, right, scratch, true);
    }
    let end = stack.len();
    for index in left..right {
        for tool in right..end {
            let (layer, tool) = (&stack[index], &stack[tool]);
            let mut common = *layer;
            for lane in 0..LANES {
                let (later, earlier) = (tool.enter[lane] > layer.enter[lane], tool.exit[lane] < layer.exit[lane]);
                let enter = pick(later, tool.enter[lane], layer.enter[lane]);
                let exit = pick(earlier, tool.exit[lane], layer.exit[lane]);
                let kept = (exit - enter > TOLERANCE) | ((enter <= exit) & (later == earlier));
                common.enter[lane] = pick(kept, enter, f64::INFINITY);
                common.exit[lane] = pick(kept, exit, f64::NEG_INFINITY);
                common.enter_surface[lane] = pick(later, tool.enter_surface[lane], layer.enter_surface[lane]);
                common.exit_surface[lane] = pick(earlier, tool.exit_surface[lane], layer.exit_surface[lane]);
            }
            if !common.is_empty() {
                stack.push(common);
            }
        }
    }
    stack.drain(left..end);
}

/// Either operation, one lane at a time, against the right operand sorted and merged.
fn cut_sorted(stack: &mut Vec<Layer>, left: usize, right: usize, tools: &mut Vec<Stretch>, intersecting: bool) {
    let end = stack.len();
    tools.clear();
    let mut starts = [0; LANES + 1];
    for lane in 0..LANES {
        let first = tools.len();
        tools.extend(stack[right..].iter().filter(|tool| tool.holds(lane)).map(|tool| Boundary::ends(tool, lane)));
        tools[first..].sort_unstable_by(|a, b| a.0.distance.total_cmp(&b.0.distance));
        let mut merged = first;
        for index in first..tools.len() {
            let (enter, exit) = tools[index];
            if merged == first || enter.distance > tools[merged - 1].1.distance + TOLERANCE {
                tools[merged] = (enter, exit);
                merged += 1;
            } else if exit.distance > tools[merged - 1].1.distance {
                tools[merged - 1].1 = exit;
            }
        }
        tools.truncate(merged);
        starts[lane + 1] = merged;
    }
    for index in left..right {
        let (layer, base) = (stack[index], stack.len());
        for lane in (0..LANES).filter(|&lane| layer.holds(lane)) {
            let mut next = base;
            let mut keep = |enter: Boundary, exit: Boundary| {
                if next == stack.len() {
                    stack.push(Layer { owner: layer.owner, ..Layer::EMPTY });
                }
                let piece = &mut stack[next];
                (piece.enter[lane], piece.enter_surface[lane]) = (enter.distance, enter.surface);
                (piece.exit[lane], piece.exit_surface[lane]) = (exit.distance, exit.surface);
                next += 1;
            };
            cut_stretch(Boundary::ends(&layer, lane), &tools[starts[lane]..starts[lane + 1]], intersecting, &mut keep);
        }
    }
    stack.drain(left..end);
}

fn cut_stretch(
    (mut enter, exit): Stretch,
    tools: &[Stretch],
    intersecting: bool,
    keep: &mut impl FnMut(Boundary, Boundary),
) {
    let reaching = &tools[tools.partition_point(|tool| tool.1.distance <= enter.distance)..];
    let mut whole = true;
    for &(tool_enter, tool_exit) in reaching.iter().take_while(|tool| tool.0.distance < exit.distance) {
        if intersecting {
            let (later, earlier) = (tool_enter.distance > enter.distance, tool_exit.distance < exit.distance);
            let (near, far) = (if later { tool_enter } else { enter }, if earlier { tool_exit } else { exit });
            if far.distance - near.distance > TOLERANCE || later == earlier {
                keep(near, far);
            }
        } else {
            if tool_enter.distance - enter.distance > TOLERANCE {
                keep(enter, tool_enter);
            }
            (enter, whole) = (tool_exit, false);
        }
    }
    if !intersecting && (whole || exit.distance - enter.distance > TOLERANCE) {
        keep(enter, exit);
    }
}
