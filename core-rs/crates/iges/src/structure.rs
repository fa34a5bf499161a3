//! Groups, subfigures, names and colours: which entities make which products.

use std::collections::HashMap;

use billet_base::{Control, Error};
use billet_brep::{Assembly, Body, Boundary, Geometry, Instance, Product};
use glam::{DAffine3, DVec3};
use rayon::prelude::*;

use crate::file::{Entity, File};
use crate::parameters::Parameters;
use crate::solids::{self, Lists};
use crate::{Result, shells};

/// How deeply groups and subfigures may nest.
const MAX_NESTING: usize = 200;
const STANDARD_COLORS: [[u8; 3]; 8] =
    [[0, 0, 0], [255, 0, 0], [0, 255, 0], [0, 0, 255], [255, 255, 0], [255, 0, 255], [0, 255, 255], [255, 255, 255]];

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Face,
    /// A surface with no border of its own, which is a face unless it is a part of one.
    Surface,
    Solid,
    Group,
    Definition,
    Instance,
    /// It has a volume, and cannot be read.
    Unknown,
    Other,
}

fn role(entity: &Entity) -> Role {
    match (entity.kind, entity.form) {
        (143 | 144, _) => Role::Face,
        (114 | 118 | 120 | 122 | 128 | 140, _) | (108, 1) => Role::Surface,
        (186 | 514, _) => Role::Solid,
        (402, 1 | 7 | 14 | 15) | (184, _) => Role::Group,
        (308, _) => Role::Definition,
        (408 | 430, _) => Role::Instance,
        (150..=168 | 180 | 182 | 412 | 414 | 416, _) | (108, -1) => Role::Unknown,
        _ => Role::Other,
    }
}

/// What an entity refers to among the surfaces, solids and containers, each with a matrix of its own.
struct Contents<'a> {
    name: String,
    members: Vec<(&'a Entity, DAffine3)>,
}

/// The geometry of one product, which is yet to be read.
enum Job<'a> {
    Solid(&'a Entity),
    /// Sets of faces, each sewn by itself.
    Faces(Vec<Vec<&'a Entity>>),
}

struct Walk<'a> {
    file: &'a File<'a>,
    contents: Vec<Option<Contents<'a>>>,
    /// By entity, the first that refers to it. An entity in several groups is still there only once.
    owners: Vec<Option<usize>>,
    /// By entity; `None` while it is being built.
    products: HashMap<usize, Option<usize>>,
    assembly: Assembly,
    jobs: Vec<(usize, Job<'a>)>,
}

/// Reads a whole file.
pub fn read(bytes: &[u8], control: &Control) -> billet_base::Result<Assembly> {
    let file = File::parse(bytes).map_err(Error::format)?;
    let (Walk { mut assembly, jobs, .. }, lists) = (Walk::of(&file).map_err(Error::format)?, Lists::read(&file));
    let count = |job: &Job| if let Job::Faces(sets) = job { sets.iter().map(Vec::len).sum() } else { 1 };
    control.expect(jobs.iter().map(|(_, job)| count(job)).sum());
    let bodies: Vec<_> = jobs.par_iter().map(|(_, job)| bodies(&file, &lists, job, control)).collect();
    for ((product, _), bodies) in jobs.iter().zip(bodies) {
        assembly.products[*product].bodies = bodies?;
    }
    Ok(assembly)
}

fn bodies(file: &File, lists: &Lists, job: &Job, control: &Control) -> billet_base::Result<Vec<Body>> {
    let (mut shells, mut faults) = (Vec::new(), Vec::new());
    match job {
        Job::Solid(entity) => {
            control.advance(1)?;
            solids::read(file, lists, entity).map_or_else(|fault| faults.push(fault), |solid| shells.push(solid));
        }
        Job::Faces(sets) => {
            for set in sets {
                let faces = set.par_iter().map(|face| control.advance(1).map(|()| file.loose_face(face)));
                let faces = faces.collect::<billet_base::Result<Vec<_>>>()?.into_iter();
                let faces = faces.filter_map(|face| face.map_err(|fault| faults.push(fault)).ok()).collect();
                shells.extend(shells::sew(faces, file.resolution));
            }
            // Some writers group faces by colour, and not by shell.
            if sets.len() > 1 {
                let open = shells.extract_if(.., |shell| !shell.free_edges().is_empty()).collect();
                shells.extend(shells::sew(open, file.resolution));
            }
            shells = shells::hollow(shells);
        }
    }
    let body = |mut shell: Boundary| {
        let color = shell.faces.iter().find_map(|face| file.color(&file.entities[face.label as usize / 2]));
        let scaled = shell.transform(&DAffine3::from_scale(DVec3::splat(file.scale)));
        let color = if let Job::Solid(entity) = job { file.color(entity).or(color) } else { color };
        Body { color, ..scaled.map_or_else(Geometry::Failed, |()| Geometry::Boundary(shell)).into() }
    };
    Ok(faults.into_iter().map(|fault| Geometry::Failed(fault).into()).chain(shells.into_iter().map(body)).collect())
}

impl<'a> File<'a> {
    fn color(&self, entity: &Entity) -> Option<[u8; 3]> {
        if entity.color >= 0 {
            return STANDARD_COLORS.get((entity.color as usize).wrapping_sub(1)).copied();
        }
        let percentages = self.parameters_as(self.entity(-entity.color, entity).ok()?, 314).ok()?.point().ok()?;
        Some(percentages.to_array().map(|share| (share * 2.55).round() as u8))
    }

    /// The name among the properties that follow an entity's own parameters.
    fn name(&self, p: &mut Parameters, entity: &Entity) -> Option<String> {
        p.count().and_then(|associations| p.skip(associations)).ok()?;
        (0..p.count().ok()?).find_map(|_| {
            let property = self.next(p, entity).ok().filter(|property| property.form == 15)?;
            self.parameters_as(property, 406).and_then(|mut p| p.skip(1).and_then(|()| p.text())).ok()
        })
    }

    fn contents(&'a self, entity: &Entity) -> Result<Contents<'a>> {
        let (p, mut name) = (&mut self.parameters(entity)?, None);
        let count = match entity.kind {
            308 => {
                name = Some(p.skip(1).and_then(|()| p.text())?);
                p.count()?
            }
            402 | 184 => p.count()?,
            143 => p.skip(1).map(|()| 1)?,
            140 => p.skip(4).map(|()| 1)?,
            _ => 1,
        };
        let mut members =
            (0..count).map(|_| Ok((self.next(p, entity)?, DAffine3::IDENTITY))).collect::<Result<Vec<_>>>()?;
        match entity.kind {
            184 => {
                for member in &mut members {
                    member.1 = self.matrix_at(p.int()?, entity)?;
                }
            }
            186 => {
                for _ in 0..p.skip(1).and_then(|()| p.count())? {
                    members.push((self.next(p, entity)?, p.skip(1).map(|()| DAffine3::IDENTITY)?));
                }
            }
            408 => {
                let shift = DVec3::new(p.real_or(0.0)?, p.real_or(0.0)?, p.real_or(0.0)?);
                let scale = Some(p.real_or(1.0)?).filter(|&scale| scale != 0.0).unwrap_or(1.0);
                members[0].1 = DAffine3::from_translation(shift) * DAffine3::from_scale(DVec3::splat(scale));
            }
            _ => {}
        }
        let is_named = !matches!(entity.kind, 140 | 143 | 144 | 510);
        Ok(Contents { name: name.or_else(|| is_named.then(|| self.name(p, entity))?).unwrap_or_default(), members })
    }
}

impl<'a> Walk<'a> {
    fn of(file: &'a File<'a>) -> Result<Self> {
        let contents = |entity: &Entity| match role(entity) {
            Role::Group | Role::Definition | Role::Instance => file.contents(entity).map(Some),
            // A fault in one of these is reported when its geometry is read.
            _ if matches!(entity.kind, 140 | 143 | 144 | 186 | 510) => Ok(file.contents(entity).ok()),
            _ => Ok(None),
        };
        let contents = file.entities.iter().map(contents).collect::<Result<Vec<_>>>()?;
        let mut owners = vec![None; contents.len()];
        for groups_turn in [false, true] {
            for (entity, contents) in
                file.entities.iter().zip(&contents).filter(|each| (each.0.kind == 402) == groups_turn)
            {
                let members = contents.iter().flat_map(|contents| &contents.members);
                members.for_each(|(member, _)| _ = owners[member.index].get_or_insert(entity.index));
            }
        }
        let assembly = Assembly { units: Some(file.units), ..Assembly::default() };
        let mut walk = Self { file, contents, owners, products: HashMap::new(), assembly, jobs: Vec::new() };
        let unowned = file.entities.iter().filter(|entity| walk.owners[entity.index].is_none());
        let (unplaced, roots): (Vec<_>, Vec<_>) = unowned.partition(|entity| role(entity) == Role::Definition);
        let top = walk.assembly.add(Product::default()).product;
        walk.fill(top, roots.into_iter().map(|root| (root, DAffine3::IDENTITY)).collect(), 0)?;
        let has_faces = walk.jobs.iter().any(|job| job.0 == top);
        walk.assembly.roots =
            if has_faces { vec![Instance::of(top)] } else { walk.assembly.products[top].children.clone() };
        // Containers that only hold each other are reached from nowhere.
        for entity in file.entities.iter().filter(|entity| matches!(role(entity), Role::Group | Role::Definition)) {
            if std::iter::successors(Some(entity.index), |&at| walk.owners[at]).nth(2 * MAX_NESTING).is_some() {
                return Err(format!(
                    "{entity} is in a loop of groups or subfigures, or nests more than {MAX_NESTING} deep"
                ));
            }
        }
        let holds_geometry =
            |entity: &&&Entity| walk.members(entity).iter().any(|member| role(member.0) != Role::Other);
        let unplaced =
            unplaced.iter().filter(holds_geometry).map(|entity| format!("{entity} is a subfigure that nothing places"));
        let mut warnings: Vec<String> = unplaced.collect();
        let blanked = walk.jobs.iter().map(|(_, job)| match job {
            Job::Solid(entity) => usize::from(entity.blanked),
            Job::Faces(sets) => sets.iter().flatten().filter(|face| face.blanked).count(),
        });
        if let count @ 1.. = blanked.sum::<usize>() {
            warnings.push(format!(
                "surfaces and solids that are marked as hidden are read with the rest: there are {count}"
            ));
        }
        walk.assembly.warnings = warnings;
        Ok(walk)
    }

    fn members(&self, entity: &Entity) -> Vec<(&'a Entity, DAffine3)> {
        let members = self.contents[entity.index].iter().flat_map(|contents| &contents.members);
        members
            .filter(|member| entity.kind != 402 || self.owners[member.0.index] == Some(entity.index))
            .copied()
            .collect()
    }

    fn name(&self, entity: &Entity) -> &str {
        self.contents[entity.index].as_ref().map_or("", |contents| &contents.name)
    }

    /// The product of a solid or a container.
    fn product(&mut self, entity: &'a Entity, depth: usize) -> Result<usize> {
        match self.products.insert(entity.index, None) {
            None if depth <= MAX_NESTING => {}
            Some(Some(known)) => return Ok(self.finish(entity, known)),
            _ => return Err(format!("{entity} holds itself, or nests more than {MAX_NESTING} deep")),
        }
        let name = if self.name(entity).is_empty() { self.file.label(entity) } else { self.name(entity).into() };
        let product = self.assembly.add(Product { name, color: self.file.color(entity), ..Product::default() }).product;
        match role(entity) {
            Role::Solid => self.jobs.push((product, Job::Solid(entity))),
            Role::Unknown => {
                let cause = format!("{entity} is a kind of solid or array that cannot be read; export it as a B-rep");
                self.assembly.products[product].bodies.push(Geometry::Failed(cause).into());
            }
            _ => self.fill(product, self.members(entity), depth + 1)?,
        }
        Ok(self.finish(entity, product))
    }

    fn finish(&mut self, entity: &Entity, product: usize) -> usize {
        self.products.insert(entity.index, Some(product));
        product
    }

    /// Gives a product its members. Its own faces are one set; each nameless group of faces in it is another.
    fn fill(&mut self, product: usize, members: Vec<(&'a Entity, DAffine3)>, depth: usize) -> Result<()> {
        let mut sets = vec![Vec::new(), Vec::new()];
        for (mut entity, mut placement) in members {
            let is_geometry = matches!(entity.purpose, 0 | 2 | 3);
            let is_shell = || {
                let is_plain = entity.kind == 402 && entity.matrix <= 0 && self.name(entity).is_empty();
                is_plain && self.members(entity).iter().all(|member| role(member.0) == Role::Face)
            };
            match role(entity) {
                Role::Other => {}
                Role::Surface if !is_geometry || entity.dependent && depth == 0 => {}
                Role::Face | Role::Surface => sets[usize::from(entity.blanked)].push(entity),
                Role::Group if is_shell() => {
                    sets.push(self.members(entity).into_iter().map(|member| member.0).collect())
                }
                _ => {
                    if !matches!(role(entity), Role::Solid | Role::Unknown) {
                        placement *= self.file.matrix(entity)?;
                    }
                    if let (Role::Instance, &[(target, own)]) = (role(entity), &self.members(entity)[..]) {
                        let inner =
                            if role(target) == Role::Solid { DAffine3::IDENTITY } else { self.file.matrix(target)? };
                        (entity, placement) = (target, placement * own * inner);
                    }
                    placement.translation *= self.file.scale;
                    let child = Instance { product: self.product(entity, depth)?, placement };
                    self.assembly.products[product].children.push(child);
                }
            }
        }
        sets.retain(|set| !set.is_empty());
        self.jobs.extend((!sets.is_empty()).then_some((product, Job::Faces(sets))));
        Ok(())
    }
}
