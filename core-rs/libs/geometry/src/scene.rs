//! Preparing scenes, and shooting rays through them.

use std::sync::Arc;

use billet_abi::{Call, Entry, Handles, Partial, Result, calls};
use billet_analysis::rays::Rays;
use billet_solid::packet::LANES;
use billet_solid::{Bounds, Ray, TOLERANCE};
use billet_trace::{Partitions, Scene, SceneOptions, Tracer, Wireframe, WireframeSolid, run_units};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::database::with_database;

static SCENES: Handles<Scene> = Handles::new("scene");

/// Rays in one unit of work. No thread is started for so few.
const BATCH: usize = 64 * LANES;

pub const CALLS: &[Entry] = calls![
    ("scene.open", open),
    ("scene.close", |handle: u64, _| Ok(SCENES.remove(handle).is_some())),
    ("scene.regions", regions),
    ("scene.shoot", shoot),
    ("scene.wireframe", wireframe),
];

/// The scene behind `handle`.
pub fn scene(handle: u64) -> Result<Arc<Scene>> {
    SCENES.get(handle)
}

/// Some objects of a database: names, or paths.
#[derive(Deserialize, TS)]
struct Tree {
    database: u64,
    objects: Vec<String>,
}

/// A box.
#[derive(Serialize, TS)]
struct Corners {
    min: [f64; 3],
    max: [f64; 3],
}

/// A scene that has just been prepared.
#[derive(Serialize, TS)]
#[serde(rename_all = "camelCase")]
struct SceneFacts {
    bounds: Corners,
    extent: Option<Corners>,
    infinite: bool,
    solid_count: usize,
    warnings: Vec<String>,
    handle: u64,
}

fn open((tree, options, threads): (Tree, Partial<SceneOptions>, Option<usize>), call: &mut Call) -> Result<SceneFacts> {
    let control = call.control(threads);
    let scene = with_database(tree.database, |database| Scene::prepare(database, &tree.objects, options.0, &control))?;
    let corners = |Bounds { min, max }| Corners { min: min.into(), max: max.into() };
    Ok(SceneFacts {
        bounds: corners(scene.bounds()),
        extent: Some(scene.extent()).filter(|extent| extent.is_finite()).map(corners),
        infinite: scene.is_infinite(),
        solid_count: scene.solid_count(),
        warnings: scene.warnings().into(),
        handle: SCENES.insert(scene),
    })
}

#[derive(Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(optional_fields)]
struct RegionRow {
    path: String,
    region_id: i64,
    air_code: i64,
    material_id: i64,
    los: i64,
    #[serde(skip_serializing_if = "Option::is_none")]
    material_name: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    color: Option<[u8; 3]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    shader: Option<Arc<str>>,
}

fn regions(handle: u64, _: &mut Call) -> Result<Vec<RegionRow>> {
    let scene = scene(handle)?;
    let rows = scene.regions().iter().zip(scene.regions().paths()?).map(|(region, path)| RegionRow {
        path,
        region_id: region.properties.region_id.unwrap_or(0),
        air_code: region.properties.air_code.unwrap_or(0),
        material_id: region.properties.material_id.unwrap_or(0),
        los: region.properties.los.unwrap_or(0),
        material_name: region.properties.material_name.clone(),
        color: region.color,
        shader: region.shader().cloned(),
    });
    Ok(rows.collect())
}

/// The hits of some rays, as the bytes of the arrays that the caller gets: for each ray the number of hits, and for
/// each hit its region, its two distances, its entry normal and its exit normal.
#[derive(Default)]
struct Hits([Vec<u8>; 5]);

impl Hits {
    fn of(tracer: &mut Tracer, scene: &Scene, rays: &[Ray]) -> Self {
        let (mut hits, mut partitions) = (Self::default(), Partitions::default());
        let [counts, regions, distances, normals, exit_normals] = &mut hits.0;
        for packet in rays.chunks(LANES) {
            tracer.shoot(packet, &mut partitions, |ray, partitions| {
                counts.extend((partitions.len() as u32).to_ne_bytes());
                for partition in partitions {
                    regions.extend(partition.region.to_ne_bytes());
                    for (end, sense, normals) in
                        [(partition.enter, 1.0, &mut *normals), (partition.exit, -1.0, &mut *exit_normals)]
                    {
                        let normal = scene.normal(end.surface, ray.at(end.distance), ray.direction * sense);
                        let distance = if end.distance.abs() < TOLERANCE { 0.0 } else { end.distance };
                        distances.extend(distance.to_ne_bytes());
                        normals.extend(normal.to_array().map(f64::to_ne_bytes).as_flattened());
                    }
                }
            });
        }
        hits
    }
}

/// Takes the rays, and gives the arrays of [`Hits`].
fn shoot((handle, threads): (u64, Option<usize>), call: &mut Call) -> Result<()> {
    let (scene, [numbers]) = (scene(handle)?, call.take_buffers()?);
    let list = Rays::List(numbers.as_chunks().0);
    let rays: Vec<Ray> = (0..list.count()).map(|index| list.ray(index)).collect::<Result<_>>()?;
    if rays.len() <= BATCH || threads == Some(1) {
        call.returned = Hits::of(&mut Tracer::new(&scene), &scene, &rays).0.into();
        return Ok(());
    }
    let batches: Vec<&[Ray]> = rays.chunks(BATCH).collect();
    let start = || (Tracer::new(&scene), Vec::new());
    let states = run_units(&call.control(threads), batches.len(), start, |(tracer, done), batch| {
        done.push((batch, Hits::of(tracer, &scene, batches[batch])));
        Ok(())
    });
    let mut done: Vec<(usize, Hits)> = states?.into_iter().flat_map(|(_, done)| done).collect();
    done.sort_by_key(|(batch, _)| *batch);
    let joined = |array: usize| done.iter().map(|(_, hits)| hits.0[array].as_slice()).collect::<Vec<_>>().concat();
    call.returned = (0..5).map(joined).collect();
    Ok(())
}

/// Answers with the solids and the warnings, and gives the lines.
fn wireframe(Tree { database, objects }: Tree, call: &mut Call) -> Result<(Vec<WireframeSolid>, Vec<String>)> {
    let Wireframe { solids, lines, warnings } = with_database(database, |database| Wireframe::new(database, &objects))?;
    call.returned.push(lines.iter().flat_map(|coordinate| coordinate.to_ne_bytes()).collect());
    Ok((solids, warnings))
}
