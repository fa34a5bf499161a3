//! Preparing scenes, and shooting rays through them.

use std::sync::Arc;

use billet_abi::{Call, Failure, Handler, Handles, Job, Reply};
use billet_solid::packet::LANES;
use billet_solid::{Ray, TOLERANCE};
use billet_trace::{Control, Partitions, Scene, SceneOptions, Tracer, Wireframe, run_units};
use glam::DVec3;
use serde::Deserialize;
use serde_json::json;

use crate::database::{failure, with_database};

static SCENES: Handles<Scene> = Handles::new("scene");

/// Rays in one unit of work. No thread is started for so few.
const BATCH: usize = 64 * LANES;

pub const CALLS: &[(&str, Handler)] = &[
    ("scene.open", open),
    ("scene.close", close),
    ("scene.regions", regions),
    ("scene.shoot", shoot),
    ("scene.wireframe", wireframe),
];

/// The scene behind `handle`.
pub fn scene(handle: u64) -> Result<Arc<Scene>, Failure> {
    SCENES.get(handle)
}

/// Lets the caller watch and cancel work that runs on `threads` threads.
pub fn control(job: &Job, threads: Option<usize>) -> Control<'_> {
    Control { threads, cancelled: &job.cancelled, done: &job.done, total: &job.total }
}

#[derive(Deserialize)]
struct Tree {
    database: u64,
    objects: Vec<String>,
    #[serde(flatten)]
    options: SceneOptions,
    threads: Option<usize>,
}

fn open(call: Call) -> Result<Reply, Failure> {
    let Tree { database, objects, options, threads } = call.request()?;
    let scene =
        with_database(database, |database| Scene::prepare(database, &objects, options, &call.control(threads)))?;
    let mut facts = json!({
        "bounds": scene.bounds(),
        "extent": Some(scene.extent()).filter(|extent| extent.is_finite()),
        "infinite": scene.is_infinite(),
        "solidCount": scene.solid_count(),
        "warnings": scene.warnings(),
    });
    facts["handle"] = SCENES.insert(scene).into();
    Reply::of(&facts)
}

fn close(call: Call) -> Result<Reply, Failure> {
    SCENES.remove(call.request()?);
    Reply::of(&())
}

fn regions(call: Call) -> Result<Reply, Failure> {
    #[derive(serde::Serialize)]
    #[serde(rename_all = "camelCase")]
    struct Row<'a> {
        path: String,
        region_id: i64,
        air_code: i64,
        material_id: i64,
        los: i64,
        #[serde(skip_serializing_if = "Option::is_none")]
        material_name: Option<&'a str>,
        #[serde(skip_serializing_if = "Option::is_none")]
        color: Option<[u8; 3]>,
        #[serde(skip_serializing_if = "Option::is_none")]
        shader: Option<&'a str>,
    }
    let scene = scene(call.request()?)?;
    let paths = scene.regions().paths().map_err(failure)?;
    let rows = scene.regions().iter().zip(paths).map(|(region, path)| Row {
        path,
        region_id: region.properties.region_id.unwrap_or(0),
        air_code: region.properties.air_code.unwrap_or(0),
        material_id: region.properties.material_id.unwrap_or(0),
        los: region.properties.los.unwrap_or(0),
        material_name: region.properties.material_name.as_deref(),
        color: region.color,
        shader: region.shader.as_deref(),
    });
    Reply::of(&rows.collect::<Vec<_>>())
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

fn shoot(mut call: Call) -> Result<Reply, Failure> {
    #[derive(Deserialize)]
    struct Request {
        scene: u64,
        threads: Option<usize>,
    }
    let request: Request = call.request()?;
    let (scene, [numbers]) = (scene(request.scene)?, call.take_buffers()?);
    let rays: Vec<Ray> = numbers.as_chunks::<48>().0.iter().enumerate().map(parse_ray).collect::<Result<_, _>>()?;
    if rays.len() <= BATCH || request.threads == Some(1) {
        return Reply::with_buffers(&(), Hits::of(&mut Tracer::new(&scene), &scene, &rays).0.into());
    }
    let batches: Vec<&[Ray]> = rays.chunks(BATCH).collect();
    let start = || (Tracer::new(&scene), Vec::new());
    let states = run_units(&control(call.job, request.threads), batches.len(), start, |(tracer, done), batch| {
        done.push((batch, Hits::of(tracer, &scene, batches[batch])));
        Ok(())
    });
    let mut done: Vec<(usize, Hits)> = states.map_err(failure)?.into_iter().flat_map(|(_, done)| done).collect();
    done.sort_by_key(|(batch, _)| *batch);
    let joined = |array: usize| done.iter().map(|(_, hits)| hits.0[array].as_slice()).collect::<Vec<_>>().concat();
    Reply::with_buffers(&(), (0..5).map(joined).collect())
}

fn parse_ray((index, bytes): (usize, &[u8; 48])) -> Result<Ray, Failure> {
    let vector =
        |first: usize| DVec3::from_array([0, 1, 2].map(|i| f64::from_ne_bytes(bytes.as_chunks().0[first + i])));
    let (origin, direction) = (vector(0), vector(3));
    match (direction / direction.abs().max_element()).try_normalize() {
        Some(direction) if origin.is_finite() => Ok(Ray { origin, direction }),
        _ => Err(Failure::new(
            "invalid-argument",
            format!("ray {index} needs a finite origin and a finite, non-zero direction"),
        )),
    }
}

fn wireframe(call: Call) -> Result<Reply, Failure> {
    let Tree { database, objects, .. } = call.request()?;
    let Wireframe { solids, lines, warnings } =
        with_database(database, |database| Wireframe::new(database, &objects).map_err(failure))?;
    let lines = lines.iter().flat_map(|coordinate| coordinate.to_ne_bytes()).collect();
    Reply::with_buffers(&json!({ "solids": solids, "warnings": warnings }), vec![lines])
}
