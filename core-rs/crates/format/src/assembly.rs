//! A CAD file's products as a database: a solid in a region for each body, and a group for each assembly.

use std::cell::RefCell;

use billet_brep::{Assembly, Body, Geometry, Instance, Material, Product, children_first};
use billet_mesh::Mesh;
use billet_solid::types;
use billet_solid::{Matrix, Solid};
use foldhash::HashMap;
use glam::{DAffine3, DMat4, DVec3};
use rayon::prelude::*;

use crate::{Database, Error, Leaf, Loader, Name, Object, Properties, Result, Source, object};

/// The id of the first material that a file names. It is past those of the usual density tables, which would
/// otherwise give it the density of something else.
const FIRST_MATERIAL_ID: i64 = 1001;

struct Builder {
    loader: Loader,
    /// What every length is multiplied by, to honour the user's unit.
    scale: f64,
    /// For each product that has been built, its name, unless it holds nothing.
    built: Vec<Option<Option<Name>>>,
    /// By name and density: the id, and what regions call it.
    materials: HashMap<(String, Option<u64>), (i64, String)>,
}

/// Makes a database of what a CAD reader has read.
pub(crate) fn load(source: &Source, assembly: Assembly) -> Result<Database> {
    let Assembly { mut products, roots, units, warnings } = assembly;
    let mut loader = Loader::foreign(source)?;
    warnings.into_iter().for_each(|warning| loader.warn(warning));
    let scale = loader.unit(units)? / units.unwrap_or(1.0);
    let mut builder = Builder { loader, scale, built: vec![None; products.len()], materials: HashMap::default() };
    let order = children_first(&Vec::from_iter(&products), roots.iter().map(|root| root.product))
        .map_err(|looping| Error::format(format!("the assembly {:?} holds itself", products[looping].name)))?;
    for index in order {
        source.control.check()?;
        builder.built[index] = Some(builder.product(std::mem::take(&mut products[index]), &source.stem())?);
    }
    match builder.leaves(&roots) {
        members if members.is_empty() => Err(Error::format("it has no solid, surface or mesh that can be read")),
        members => builder.loader.finish_with_top(members),
    }
}

/// Reads a STEP file, with the files that its assemblies name.
pub(crate) fn read_step(source: &Source) -> Result<Database> {
    let others = RefCell::new(Vec::new());
    let open = |name: &str| {
        let (path, bytes) = source.named_file(name)?;
        others.borrow_mut().push(path);
        Ok(bytes.into())
    };
    let database = load(source, billet_step::read(&source.bytes, &open, &source.control)?)?;
    others.take().iter().for_each(|path| database.note_input(path));
    Ok(database)
}

impl Builder {
    fn leaves(&self, instances: &[Instance]) -> Vec<Leaf> {
        let leaf = |&Instance { product, placement }: &Instance| {
            let placement = DAffine3 { translation: placement.translation * self.scale, ..placement };
            let matrix = Matrix(DMat4::from(placement).transpose().to_cols_array().map(|element| element + 0.0));
            Some(Leaf::new(self.built[product].clone()??, Some(matrix)))
        };
        instances.iter().filter_map(leaf).collect()
    }

    /// A product that is one body is that body's region. Any other is a group.
    fn product(&mut self, product: Product, fallback: &str) -> Result<Option<Name>> {
        let Product { name, bodies, children, color, material } = product;
        let name = if name.trim().is_empty() { fallback } else { &name };
        let (mut members, placed) = (Vec::new(), self.leaves(&children));
        let is_part = bodies.len() == 1 && placed.is_empty();
        for body in bodies {
            let stem = if is_part || body.name.trim().is_empty() { name } else { &body.name }.to_owned();
            let body = Body { color: body.color.or(color), material: body.material.or(material.clone()), ..body };
            members.extend(self.region(&stem, body)?);
        }
        if is_part || members.is_empty() && placed.is_empty() {
            return Ok(members.pop());
        }
        let members = members.into_iter().map(|region| Leaf::new(region, None)).chain(placed).collect();
        let group = self.loader.add_group(name, members)?;
        let attributes =
            &mut self.loader.database.objects.named_mut(&group).expect("it has just been added").attributes;
        *attributes = attributes.with_properties(&Properties { color, ..Properties::default() })?;
        Ok(Some(group))
    }

    fn region(&mut self, stem: &str, body: Body) -> Result<Option<Name>> {
        let solids = match self.solids(stem, body.geometry) {
            Ok(solids) => solids,
            Err(cause) => return self.loader.unsupported(stem, cause).map(|()| None),
        };
        let members = solids.iter().map(|solid| Leaf::new(self.loader.add_named_solid(stem, solid), None)).collect();
        let (material_id, material_name) = body.material.map(|material| self.material(material)).unzip();
        let properties = Properties { color: body.color, material_id, material_name, ..Properties::default() };
        self.loader.add_region(stem, members, properties).map(Some)
    }

    fn solids(&mut self, stem: &str, geometry: Geometry) -> std::result::Result<Vec<Solid>, String> {
        match geometry {
            Geometry::Failed(cause) => Err(cause),
            Geometry::Boundary(boundary) if boundary.faces.is_empty() => Err("it has no faces".into()),
            Geometry::Boundary(mut boundary) => {
                boundary.transform(&DAffine3::from_scale(DVec3::splat(self.scale)))?;
                Ok(vec![Solid::Brep(boundary.into())])
            }
            Geometry::Mesh { vertices, triangles } => {
                let mesh =
                    Mesh { vertices: vertices.iter().map(|&vertex| vertex * self.scale).collect(), faces: triangles };
                let (meshes, faults) = mesh.into_solids();
                faults.describe(&[]).into_iter().for_each(|warning| self.loader.warn(format!("{stem}: {warning}")));
                let solids: Vec<Solid> = meshes.into_iter().map(crate::meshes::solid_of).collect();
                if solids.is_empty() { Err("its mesh has no faces".into()) } else { Ok(solids) }
            }
        }
    }

    /// The id of a material, and its name for a region. One that has a density gets a material object.
    fn material(&mut self, Material { name, density }: Material) -> (i64, String) {
        let (id, loader) = (FIRST_MATERIAL_ID + self.materials.len() as i64, &mut self.loader);
        let material_name = name.replace('\0', "");
        let add = || {
            let Some(density) = density else { return (id, material_name) };
            let own = loader.free_name(if material_name.trim().is_empty() { "material" } else { &material_name }, "");
            let physical =
                types::Properties(vec![("density".into(), density.to_string()), ("id".into(), id.to_string())]);
            let (parent, source, mechanical, optical, thermal) = Default::default();
            let material = types::Material { material_name, parent, source, physical, mechanical, optical, thermal };
            loader.add_solid(&own, &Solid::Material(material));
            (id, own)
        };
        self.materials.entry((name, density.map(f64::to_bits))).or_insert_with(add).clone()
    }
}

/// Works out the bytes of the breps that have none yet, in parallel. Gives a warning for each that cannot be stored.
pub(crate) fn encode_breps(database: &Database) -> Vec<String> {
    let objects: Vec<&Object> = database.objects().collect();
    let warning = |object: &&Object| match &object.body {
        object::Body::Boundary(archive) => {
            archive.encoding_fault().map(|fault| format!("{} is stored without its faces: {fault}", object.name))
        }
        _ => None,
    };
    objects.par_iter().filter_map(warning).collect()
}
