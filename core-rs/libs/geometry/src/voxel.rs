//! Voxelizing scenes; saving, loading and checking grids.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::PathBuf;
use std::sync::atomic::Ordering::Relaxed;

use billet_abi::{Call, Failure, Handler, Reply};
use billet_format::Result;
use billet_grid::{Field, FractionWriter, GridWriter, Header, LegendEntry, Shard, ShardWriter};
use billet_trace::{Control, Scene};
use billet_voxel::{Edges, LayerSink, Plan};
use glam::DVec3;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::database::{failure, read};
use crate::scene::{control, scene};

pub const CALLS: &[(&str, Handler)] =
    &[("voxel.run", run), ("voxel.save", save), ("voxel.load", load), ("voxel.check", check), ("voxel.digest", digest)];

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
    /// Where the table of fractions goes, and the material of each region.
    fractions: Option<(PathBuf, Vec<u32>)>,
    conservative: bool,
    threads: Option<usize>,
}

impl Job {
    fn run(&self, scene: &Scene, edges: Option<&Edges>, memory: &mut [u8], control: &Control<'_>) -> Result<Value> {
        let Self { plan, .. } = self;
        let header =
            Header { layout: plan.layout, field: plan.field, legend: self.legend.clone(), job: self.job.clone() };
        let (mut layers, mut chunks) = (Vec::from_iter(Some(0..plan.layout.shape[2])), None);
        let mut writers: Vec<Box<dyn GridWriter>> = match (self.shard, &self.outputs[..]) {
            (Some(shard), [store]) => {
                let writer = ShardWriter::open(store, &header, shard)?;
                (layers, chunks) =
                    (writer.layers(), Some(json!({"written": writer.counts[0], "skipped": writer.counts[1]})));
                vec![Box::new(writer)]
            }
            _ => self.outputs.iter().map(|path| billet_grid::create(path, &header)).collect::<Result<_>>()?,
        };
        let mut table = self.fractions.as_ref().map(|(path, _)| FractionWriter::create(path)).transpose()?;
        let wanted = !writers.is_empty() || !memory.is_empty();
        let mut memory = memory.chunks_exact_mut(header.layer_bytes().max(1));
        let mut sink = |layer: &[u8]| {
            memory.next().into_iter().for_each(|place| place.copy_from_slice(layer));
            writers.iter_mut().try_for_each(|writer| writer.write_layer(layer))
        };
        let mut answer = json!(billet_voxel::voxelize(
            scene,
            plan,
            &layers,
            edges,
            control,
            wanted.then_some::<LayerSink>(&mut sink)
        )?);
        if let (Some(table), Some((_, labels))) = (&mut table, &self.fractions) {
            let by_material = Plan { field: Field::Material, labels: labels.clone(), ..plan.clone() };
            billet_voxel::fractions(scene, &by_material, control, |row| table.write(row))?;
        }
        answer["warnings"] = writers.iter().flat_map(|writer| writer.warnings()).collect();
        answer["chunks"] = chunks.into();
        writers.into_iter().try_for_each(GridWriter::finish)?;
        table.map_or(Ok(()), FractionWriter::finish).map(|()| answer)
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

fn save(mut call: Call) -> std::result::Result<Reply, Failure> {
    #[derive(Deserialize)]
    struct Request {
        header: Header,
        path: PathBuf,
    }
    let Request { header, path } = call.request()?;
    let ([data], control) = (call.take_buffers()?, control(call.job, None));
    let write = || -> Result<Vec<String>> {
        let mut writer = billet_grid::create(&path, &header)?;
        for layer in data.chunks_exact(header.layer_bytes()) {
            control.check()?;
            writer.write_layer(layer)?;
        }
        let warnings = writer.warnings();
        writer.finish().map(|()| warnings)
    };
    Reply::of(&write().map_err(failure)?)
}

fn load(call: Call) -> std::result::Result<Reply, Failure> {
    let grid = billet_grid::read(&call.request::<PathBuf>()?).map_err(failure)?;
    let mut summary = json!(grid.header);
    let (filled, volume) = grid.totals();
    (summary["filled"], summary["volumeMm3"]) = (filled.into(), volume.into());
    Reply::with_buffers(&summary, vec![grid.values])
}

fn check(call: Call) -> std::result::Result<Reply, Failure> {
    let control = control(call.job, None);
    let tick = |slabs: usize| {
        control.total.store(slabs as u64, Relaxed);
        control.done.fetch_add(1, Relaxed);
        control.check()
    };
    Reply::of(&billet_grid::check_store(&call.request::<PathBuf>()?, tick).map_err(failure)?)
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
