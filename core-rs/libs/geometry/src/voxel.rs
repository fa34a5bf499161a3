//! Voxelizing scenes.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::PathBuf;

use billet_abi::{Call, Entry, Partial, Result, calls};
use billet_grid::{DeckReport, Field, Header, LegendEntry, Outputs, Shard, Slice, WriterOptions};
use billet_trace::{Control, Scene};
use billet_voxel::{Detail, Edges, Plan, SliceSink, Summary};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::database::with_database;
use crate::scene::scene;

pub const CALLS: &[Entry] = calls![("voxel.run", run), ("voxel.digest", digest)];

#[derive(Deserialize, TS)]
#[ts(rename = "VoxelJob")]
struct Job {
    scene: u64,
    plan: Plan,
    /// One for each field.
    legends: Vec<Vec<LegendEntry>>,
    /// See [`Header::job`].
    job: Option<String>,
    outputs: Vec<PathBuf>,
    /// The one output is then a Zarr store, of which this shard writes its part.
    shard: Option<Shard>,
    /// Where the table of fractions goes.
    fractions: Option<PathBuf>,
    /// The legend of the mixtures.
    materials: Vec<LegendEntry>,
    writing: Partial<WriterOptions>,
    /// For a conservative grid, the database and the objects of the scene.
    conservative: Option<(u64, Vec<String>)>,
    threads: Option<usize>,
}

/// What a job has made.
#[derive(Serialize, TS)]
#[serde(rename_all = "camelCase")]
struct Voxelized {
    #[serde(flatten)]
    totals: Summary,
    /// Whether the fields were worked out, and not only the mixtures.
    made_fields: bool,
    warnings: Vec<String>,
    chunks: Option<Chunks>,
    decks: Vec<DeckReport>,
}

/// Those of a Zarr store.
#[derive(Serialize, TS)]
struct Chunks {
    written: usize,
    skipped: usize,
}

impl Job {
    fn run(
        self,
        scene: &Scene,
        edges: Option<&Edges>,
        memory: &mut [&mut [u8]],
        control: &Control<'_>,
    ) -> Result<Voxelized> {
        let Self { mut plan, legends, job, .. } = self;
        let header = |(&field, legend): (&Field, _)| Header { legend, job: job.clone(), ..plan.header(field) };
        let headers: Vec<Header> = plan.fields.iter().zip(legends).map(header).collect();
        let (table, materials) = (self.fractions.as_deref(), &self.materials);
        let mut outputs = Outputs::create(&self.outputs, table, self.shard, &headers, materials, &self.writing.0)?;
        let fields_wanted = outputs.wants_fields() || !memory[0].is_empty();
        plan.mixtures = plan.mixtures.filter(|_| outputs.wants_mixtures());
        if !fields_wanted && plan.mixtures == Some(Detail::Auto) && edges.is_none() {
            plan.fields.clear();
        }
        let layers = outputs.layers();
        let mut sink = |slice: &Slice<'_>| {
            for (rest, layer) in memory.iter_mut().zip(slice.fields) {
                rest.split_off_mut(..layer.len()).into_iter().for_each(|place| place.copy_from_slice(layer));
            }
            outputs.write(slice)
        };
        let sink = (fields_wanted || plan.mixtures.is_some()).then_some::<SliceSink>(&mut sink);
        let totals = billet_voxel::voxelize(scene, &plan, &layers, edges, control, sink)?;
        let report = outputs.finish()?;
        let chunks = report.chunks.map(|[written, skipped]| Chunks { written, skipped });
        Ok(Voxelized {
            totals,
            made_fields: !plan.fields.is_empty(),
            warnings: report.warnings,
            chunks,
            decks: report.decks,
        })
    }
}

/// Takes an array to fill for each of up to six fields; any may be empty.
fn run(job: Job, call: &mut Call) -> Result<Voxelized> {
    let (scene, mut memory): (_, [_; 6]) = (scene(job.scene)?, call.take_buffers()?);
    let outline = |(database, tops): &(u64, Vec<String>)| with_database(*database, |it| Edges::new(it, tops));
    let (edges, control) = (job.conservative.as_ref().map(outline).transpose()?, call.control(job.threads));
    job.run(&scene, edges.as_ref(), &mut memory, &control)
}

/// A digest of a database's objects, in any order, and of some text.
fn digest((database, text): (u64, String), _: &mut Call) -> Result<String> {
    fn hash(value: impl Hash) -> u64 {
        let mut hasher = DefaultHasher::new();
        value.hash(&mut hasher);
        hasher.finish()
    }
    with_database(database, |database| {
        let objects = database
            .objects()
            .map(|object| hash((&object.name, object.kind.minor, &object.attributes.0[..], object.body())));
        Ok(format!("{:016x}", objects.fold(hash(&text), u64::wrapping_add)))
    })
}
