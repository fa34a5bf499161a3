//! Voxelizing scenes.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::PathBuf;

use billet_abi::{Call, Failure, Handler, Reply};
use billet_format::Result;
use billet_grid::{Field, Fraction, Header, LegendEntry, Mixtures, Outputs, Part, Shard, Slice, WriterOptions};
use billet_trace::{Control, Scene};
use billet_voxel::{Edges, LayerSink, Plan};
use glam::DVec3;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::database::{failure, read};
use crate::scene::{control, scene};

pub const CALLS: &[(&str, Handler)] = &[("voxel.run", run), ("voxel.digest", digest)];

#[derive(Deserialize)]
struct Job {
    scene: u64,
    plan: Plan,
    legend: Vec<LegendEntry>,
    /// See [`Header::job`].
    job: Option<String>,
    outputs: Vec<PathBuf>,
    /// The one output is then a Zarr store, of which this shard writes its part.
    shard: Option<Shard>,
    /// Where the table of fractions goes.
    fractions: Option<PathBuf>,
    /// The material of each region, if mixtures are wanted.
    #[serde(default, rename = "materialLabels")]
    material_labels: Vec<u32>,
    /// The legend of the mixtures.
    #[serde(default)]
    materials: Vec<LegendEntry>,
    #[serde(default)]
    writing: WriterOptions,
    conservative: bool,
    threads: Option<usize>,
}

impl Job {
    fn run(&self, scene: &Scene, edges: Option<&Edges>, memory: &mut [u8], control: &Control<'_>) -> Result<Value> {
        let Self { plan, .. } = self;
        let header =
            Header { legend: self.legend.clone(), job: self.job.clone(), ..Header::new(plan.layout, plan.field) };
        let headers = std::slice::from_ref(&header);
        let (table, materials) = (self.fractions.as_deref(), &self.materials);
        let mut outputs = Outputs::create(&self.outputs, table, self.shard, headers, materials, &self.writing)?;
        let [nx, _, nz] = plan.layout.shape;
        let mut mixtures = vec![Mixtures::default(); nz];
        if outputs.wants_mixtures() {
            let by_material = Plan { field: Field::Material, labels: self.material_labels.clone(), ..plan.clone() };
            billet_voxel::fractions(
                scene,
                &by_material,
                control,
                |Fraction { voxel: [x, y, z], material, fraction }| {
                    let (layer, start) = (&mut mixtures[z as usize], u64::from(y) * nx as u64 + u64::from(x));
                    let part = Part { material, fraction, solid: fraction, density: 0.0 };
                    match layer.runs.last_mut() {
                        Some(run) if run.start == start => {
                            run.parts.end += 1;
                            layer.parts.push(part);
                        }
                        _ => layer.push(start, 1, [part]),
                    }
                    Ok(())
                },
            )?;
        }
        let (layers, wanted) =
            (outputs.layers(), outputs.wants_fields() || outputs.wants_mixtures() || !memory.is_empty());
        let (mut memory, mut z) = (memory.chunks_exact_mut(header.layer_bytes().max(1)), 0);
        let mut sink = |layer: &[u8]| {
            memory.next().into_iter().for_each(|place| place.copy_from_slice(layer));
            z += 1;
            outputs.write(&Slice { fields: &[layer], mixtures: &mixtures[z - 1] })
        };
        let sink = wanted.then_some::<LayerSink>(&mut sink);
        let mut answer = json!(billet_voxel::voxelize(scene, plan, &layers, edges, control, sink)?);
        let report = outputs.finish()?;
        answer["warnings"] = report.warnings.into();
        answer["chunks"] =
            report.chunks.map(|[written, skipped]| json!({"written": written, "skipped": skipped})).into();
        answer["decks"] = json!(report.decks);
        Ok(answer)
    }
}

/// Takes the lines of the wireframe and an array to fill; either may be empty.
fn run(mut call: Call) -> std::result::Result<Reply, Failure> {
    let job: Job = call.request()?;
    let (scene, [lines, memory]) = (scene(job.scene)?, call.take_buffers()?);
    let point = |bytes: &[u8]| DVec3::from([0, 1, 2].map(|axis| f64::from_ne_bytes(bytes.as_chunks().0[axis])));
    let lines = lines.chunks_exact(48).map(|line| [point(line), point(&line[24..])]);
    let edges = job.conservative.then(|| Edges::new(&job.plan, lines));
    Reply::of(&job.run(&scene, edges.as_ref(), memory, &control(call.job, job.threads)).map_err(failure)?)
}

/// A digest of a database's objects, in any order, and of some text.
fn digest(call: Call) -> std::result::Result<Reply, Failure> {
    fn hash(value: impl Hash) -> u64 {
        let mut hasher = DefaultHasher::new();
        value.hash(&mut hasher);
        hasher.finish()
    }
    let (database, text): (u64, String) = call.request()?;
    read(database, |database| {
        let objects = database
            .objects()
            .map(|object| hash((&object.name, object.kind.minor, &object.attributes.0[..], object.body())));
        Ok(format!("{:016x}", objects.fold(hash(&text), u64::wrapping_add)))
    })
}
