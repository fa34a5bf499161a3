//! Files of meshes.

mod glb;
mod normals;
mod plain;
mod rounding;
mod threemf;

use std::io::{self, BufWriter, Write};
use std::path::Path;

use billet_base::{Error, Result};
use billet_format::{Leaf, Loader, Properties, Source, replace_file};
use billet_solid::types::{Bot, BotOrientation};
use billet_solid::{Matrix, Solid};
use foldhash::HashMap;
use glam::{DAffine3, DMat4};

use crate::Meshes;

/// The most triangles in a file, counting every instance.
const MAX_TRIANGLES: usize = 100_000_000;

type Writer = fn(&Meshes, &mut dyn Write) -> io::Result<()>;

/// A database has a writer of its own.
const WRITERS: &[(&str, Option<Writer>)] = &[
    ("stl", Some(plain::stl)),
    ("obj", Some(plain::obj)),
    ("ply", Some(plain::ply)),
    ("3mf", Some(threemf::write)),
    ("glb", Some(glb::write)),
    ("g", None),
];

fn writer(path: &Path) -> Result<Option<Writer>> {
    let extension = path.extension().unwrap_or_default();
    WRITERS.iter().find(|(known, _)| extension.eq_ignore_ascii_case(known)).map(|row| row.1).ok_or_else(|| {
        let known = WRITERS.iter().map(|(known, _)| format!(".{known}")).collect::<Vec<_>>().join(", ");
        Error::invalid(format!("cannot tell the format of {}: end its name in one of {known}", path.display()))
    })
}

/// Refuses a name that is of no format, or a file that must not be replaced.
pub fn check_output(path: &Path) -> Result<()> {
    writer(path)?;
    billet_files::check(path).map_err(|cause| Error::io("write", path, &cause))
}

/// Writes meshes in the format of the extension.
pub fn write(meshes: &Meshes, path: &Path) -> Result<()> {
    if meshes.regions.is_empty() {
        let cause = meshes.warnings.first().map_or(String::new(), |warning| format!(": {warning}"));
        return Err(Error::new("invalid-geometry", format!("there is nothing solid to write{cause}")));
    }
    if meshes.regions.iter().map(|region| meshes.meshes[region.mesh].faces.len()).sum::<usize>() > MAX_TRIANGLES {
        return Err(Error::new("limit", format!("the meshes pass the limit of {MAX_TRIANGLES} triangles")));
    }
    match writer(path)? {
        Some(write) => replace_file(path, |out| {
            let mut out = BufWriter::new(out);
            write(meshes, &mut out).and_then(|()| out.flush())
        }),
        None => database(meshes, path),
    }
}

/// A group or a region in the tree that the regions' paths spell.
struct Branch<'a> {
    name: &'a str,
    /// They come later in the list.
    children: Vec<usize>,
    region: Option<usize>,
}

/// The first is the root, which has no name.
fn branches(meshes: &Meshes) -> Vec<Branch<'_>> {
    let (mut all, mut groups) = (vec![Branch { name: "", children: Vec::new(), region: None }], HashMap::default());
    for (index, region) in meshes.regions.iter().enumerate() {
        let (mut parent, mut names) = (0, region.path.split('/').skip(1).peekable());
        while let Some(name) = names.next() {
            let region = names.peek().is_none().then_some(index);
            let child = *groups.entry((parent, name, region)).or_insert(all.len());
            if child == all.len() {
                all[parent].children.push(child);
                all.push(Branch { name, children: Vec::new(), region });
            }
            parent = child;
        }
    }
    all
}

/// The same tree, with one bot in each region.
fn database(meshes: &Meshes, path: &Path) -> Result<()> {
    let mut loader = Loader::foreign(&Source::of(Vec::new().into()))?;
    let (branches, mut bots) = (branches(meshes), vec![None; meshes.meshes.len()]);
    let mut leaves: Vec<Option<Leaf>> = vec![None; branches.len()];
    // Regions go first and in order, so that repeated names are numbered in order.
    let regions = (0..branches.len()).filter(|&at| branches[at].region.is_some());
    for at in regions.chain((1..branches.len()).rev().filter(|&at| branches[at].region.is_none())) {
        let Branch { name, children, region } = &branches[at];
        let name = match region.map(|index| &meshes.regions[index]) {
            Some(region) => {
                let (stem, mesh) = (name.strip_suffix(".r").unwrap_or(name), &meshes.meshes[region.mesh]);
                let bot = bots[region.mesh].get_or_insert_with(|| {
                    let (vertices, faces) = (mesh.vertices.clone(), mesh.faces.clone());
                    let bot = Bot { vertices, faces, orientation: BotOrientation::CounterClockwise, ..Bot::default() };
                    loader.add_named_solid(stem, &Solid::Bot(bot))
                });
                let rows = Matrix(DMat4::from(region.motion).transpose().to_cols_array());
                let leaf =
                    Leaf { name: bot.clone(), matrix: (region.motion != DAffine3::IDENTITY).then(|| rows.into()) };
                loader.add_region(
                    stem,
                    vec![leaf],
                    Properties { color: region.color, ..(*region.properties).clone() },
                )?
            }
            None if *name == "all" && branches[0].children == [at] => {
                let members = children.iter().filter_map(|&child| leaves[child].take()).collect();
                return loader.finish_with_top(members)?.save_as(path).map(drop);
            }
            None => {
                let members = children.iter().filter_map(|&child| leaves[child].take()).collect();
                loader.add_group(if *name == "all" { "all_2" } else { name }, members)?
            }
        };
        leaves[at] = Some(Leaf { name, matrix: None });
    }
    loader.finish_with_top(leaves.into_iter().flatten().collect())?.save_as(path).map(drop)
}
