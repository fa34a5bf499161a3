//! Everything along each of many rays.
//!
//! The rays are traced first, and kept in short form. Once the caller knows how many hits there are it makes the arrays,
//! which the threads fill in place: for millions of hits, copying them would take as long as finding them.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use billet_base::{Control, Error, Result};
use billet_solid::packet::LANES;
use billet_solid::{Ray, TOLERANCE};
use billet_trace::{Boundary, Dispute, Partition, Partitions, Scene, Tracer};

use super::ends::{BLOCK, Ends};
use super::order::{of_rays, unit_size};
use super::source::Rays;
use crate::units::{in_order, with_parts};

const MAX_HITS: usize = 1 << 25;
/// A packet from a grid is a square of this many rows.
const ROWS: usize = 4;

/// The arrays that shotlines fill, of 32-bit integers and 64-bit reals.
///
/// For each ray: where its hits end, and where its overlaps end. For each hit: its region, its two distances, its entry
/// normal, its exit normal, and its two obliquities, solids and faces. For each overlap: its hit, the region that loses
/// it, that region's solid, and its two distances.
pub struct Columns<'a>(pub [&'a mut [u8]; 13]);

/// The bytes that one ray, one hit and one overlap take in each of their arrays.
const WIDTHS: [&[usize]; 3] = [&[4, 4], &[4, 16, 24, 24, 16, 8, 8], &[4, 4, 4, 16]];

impl Columns<'_> {
    /// Splits off the room for so many rays, hits and overlaps, if there is that much.
    fn take(&mut self, counts: [usize; 3]) -> Option<Self> {
        let lengths = WIDTHS.iter().zip(counts).flat_map(|(widths, count)| widths.iter().map(move |it| it * count));
        let parts = self.0.iter_mut().zip(lengths).map(|(array, length)| array.split_off_mut(..length));
        parts.collect::<Option<Vec<_>>>()?.try_into().ok().map(Self)
    }
}

/// Writes one item at the front of an array, and steps past it.
#[inline(always)]
fn put<const BYTES: usize, const N: usize>(array: &mut &mut [u8], parts: [[u8; BYTES]; N]) {
    array.split_off_mut(..N * BYTES).expect("the room was counted").copy_from_slice(parts.as_flattened());
}

/// Some consecutive rays, traced.
#[derive(Clone, Default)]
struct Batch {
    /// For each ray, its place in `hits` and in `overlaps`.
    places: Vec<[Range<u32>; 2]>,
    hits: Vec<Partition>,
    overlaps: Vec<Dispute>,
}

impl Batch {
    fn counts(&self) -> [usize; 3] {
        [self.places.len(), self.hits.len(), self.overlaps.len()]
    }
}

/// Traced rays, in short form.
pub struct Shotlines {
    scene: Arc<Scene>,
    batches: Vec<Batch>,
}

impl Shotlines {
    /// Traces `rays` as [`Tracer::shoot`] does, in packets of those that run close together.
    pub fn trace(scene: Arc<Scene>, rays: Rays<'_>, control: &Control<'_>) -> Result<Self> {
        let (count, kept) = (rays.count(), AtomicUsize::new(0));
        let size = match rays {
            Rays::List(_) => unit_size(count),
            Rays::Grid(_, [width, _]) => (unit_size(count) / 8).next_multiple_of(ROWS * width.max(1)),
        };
        let start = || (Tracer::new(&scene), Partitions::default(), Batch::default(), Vec::new());
        let batches = in_order(control, count.div_ceil(size), start, |(tracer, partitions, batch, own), unit| {
            rays.copy(unit * size..count.min((unit + 1) * size), own)?;
            let order = match rays {
                Rays::List(_) => of_rays(own, scene.bounds()),
                Rays::Grid(_, [width, _]) => in_squares(own.len(), width),
            };
            let Batch { places, hits, overlaps } = batch;
            places.clear();
            places.resize(own.len(), Default::default());
            hits.clear();
            overlaps.clear();
            for indices in order.chunks(LANES) {
                control.check()?;
                let packet: [Ray; LANES] =
                    std::array::from_fn(|lane| own[indices[lane.min(indices.len() - 1)] as usize]);
                tracer.shoot_lines(&packet[..indices.len()], partitions, |lane, line| {
                    if line.partitions.is_empty() {
                        return;
                    }
                    let (hit, overlap) = (hits.len() as u32, overlaps.len() as u32);
                    line.partitions.iter().for_each(|&partition| hits.push(partition));
                    line.disputes(overlaps);
                    places[indices[lane] as usize] = [hit..hits.len() as u32, overlap..overlaps.len() as u32];
                });
                check_room(kept.load(Relaxed) + hits.len() + overlaps.len())?;
            }
            let found = hits.len() + overlaps.len();
            check_room(kept.fetch_add(found, Relaxed) + found)?;
            Ok(batch.clone())
        })?;
        Ok(Self { scene, batches })
    }

    /// How many rays, hits and overlaps there are.
    pub fn counts(&self) -> [usize; 3] {
        [0, 1, 2].map(|kind| self.batches.iter().map(|batch| batch.counts()[kind]).sum())
    }

    /// Writes everything out. `rays` must be those that were traced.
    pub fn fill(&self, rays: Rays<'_>, mut columns: Columns<'_>, control: &Control<'_>) -> Result<()> {
        let mut before = [0; 3];
        let part = |batch: &Batch| {
            let (firsts, counts) = (before, batch.counts());
            before = [0, 1, 2].map(|kind| firsts[kind] + counts[kind]);
            Some((firsts, columns.take(counts)?))
        };
        let parts = self.batches.iter().map(part).collect::<Option<Vec<_>>>().filter(|_| before[0] == rays.count());
        let parts = parts.ok_or_else(|| Error::new("internal", "the arrays do not fit the shotlines"))?;
        let work = |(): &mut (), unit: usize, (firsts, columns): &mut ([usize; 3], Columns)| {
            self.fill_batch(&self.batches[unit], rays, *firsts, columns)
        };
        with_parts(control, parts.into_iter(), || (), work).map(drop)
    }

    fn fill_batch(&self, batch: &Batch, rays: Rays<'_>, firsts: [usize; 3], columns: &mut Columns<'_>) -> Result<()> {
        let Self { scene, .. } = self;
        // Slices in local variables can stay in registers.
        let [hit_ends, overlap_ends, regions, distances, normals, exit_normals, obliquities, solids, faces, rest @ ..] =
            &mut columns.0.each_mut().map(std::mem::take);
        let [overlap_hits, losers, loser_solids, overlap_distances] = rest;
        let (mut hit_count, mut overlap_count, mut ends, mut held) =
            (firsts[1] as u32, firsts[2] as u32, Ends::ZERO, 0);
        let snapped = |distance: f64| (if distance.abs() < TOLERANCE { 0.0 } else { distance }).to_ne_bytes();
        let mut flush = |ends: &mut Ends, held: usize| {
            ends.finish();
            for end in (0..held).step_by(2) {
                put(normals, ends.normal(end).map(f64::to_ne_bytes));
                put(exit_normals, ends.normal(end + 1).map(f64::to_ne_bytes));
                put(obliquities, [ends.obliquities[end], ends.obliquities[end + 1]].map(f64::to_ne_bytes));
            }
        };
        for (index, [hits, overlaps]) in batch.places.iter().enumerate() {
            for overlap in &batch.overlaps[overlaps.start as usize..overlaps.end as usize] {
                put(overlap_hits, [(hit_count + overlap.partition).to_ne_bytes()]);
                put(losers, [overlap.region.to_ne_bytes()]);
                put(loser_solids, [scene.solid_of(overlap.surface).to_ne_bytes()]);
                put(overlap_distances, overlap.ends.map(snapped));
            }
            (hit_count, overlap_count) = (hit_count + hits.len() as u32, overlap_count + overlaps.len() as u32);
            put(hit_ends, [hit_count.to_ne_bytes()]);
            put(overlap_ends, [overlap_count.to_ne_bytes()]);
            if hits.is_empty() {
                continue;
            }
            let ray = rays.ray(firsts[0] + index)?;
            for &Partition { region, enter, exit } in &batch.hits[hits.start as usize..hits.end as usize] {
                put(regions, [region.to_ne_bytes()]);
                put(distances, [snapped(enter.distance), snapped(exit.distance)]);
                put(solids, [scene.solid_of(enter.surface), scene.solid_of(exit.surface)].map(u32::to_ne_bytes));
                put(faces, [enter.surface as u32, exit.surface as u32].map(u32::to_ne_bytes));
                let raw = |end: Boundary| {
                    let (shape, face) = scene.surface(end.surface);
                    shape.normal(ray.at(end.distance), face)
                };
                ends.set(held, raw(enter), ray.direction);
                ends.set(held + 1, raw(exit), -ray.direction);
                held = (held + 2) % BLOCK;
                if held == 0 {
                    flush(&mut ends, BLOCK);
                }
            }
        }
        flush(&mut ends, held);
        Ok(())
    }
}

fn check_room(hits: usize) -> Result<()> {
    if hits <= MAX_HITS {
        return Ok(());
    }
    Err(Error::new(
        "limit",
        "the rays have more than 2^25 hits and overlaps, which is the limit; shoot fewer at a time",
    ))
}

/// The cells of whole rows, down each column of a band of rows in turn.
fn in_squares(count: usize, width: usize) -> Vec<u32> {
    let mut order = Vec::with_capacity(count);
    for band in (0..count).step_by(ROWS * width) {
        for top in band..band + width {
            order.extend((0..ROWS).map(|row| top + row * width).filter(|&cell| cell < count).map(|cell| cell as u32));
        }
    }
    order
}
