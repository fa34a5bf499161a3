//! 3MF: the core format, colours, and models that are spread over several parts of the archive.

mod model;
mod package;
mod slicers;

use std::collections::hash_map::Entry;

use billet_base::{Control, Error, Result};
use billet_brep::{Assembly, Instance, Product};
use foldhash::HashMap;

use self::model::{Model, Use};
use self::package::{Package, key};
use self::slicers::{Notes, Role};
use crate::Mesh;
use crate::products::{Budget, body, failed};

const USUAL_ROOT: &str = "3D/3dmodel.model";

struct Reader<'a> {
    package: Package<'a>,
    budget: Budget,
    /// By the keys of their parts.
    models: HashMap<String, Model>,
    assembly: Assembly,
    /// The part and the id of each product's object.
    objects: indexmap::IndexSet<(String, u32)>,
}

/// Reads what the file says to build: a product for each object that is used.
pub fn read(file: &[u8], control: Control) -> Result<Assembly> {
    let (mut package, mut budget) = (Package::open(file, control)?, Budget::default());
    let root = root(&mut package)?;
    let (mut model, notes) =
        (Model::read(&mut package, &root, &mut budget)?, slicers::read(&mut package, &mut budget)?);
    let (root, items) = (key(&root), std::mem::take(&mut model.items));
    if items.is_empty() {
        return Err(Error::format("it has nothing to build"));
    }
    let assembly = Assembly { units: Some(model.unit), ..Assembly::default() };
    let models = HashMap::from_iter([(root.clone(), model)]);
    let mut reader = Reader { package, budget, models, assembly, objects: Default::default() };
    reader.assembly.roots = items.iter().map(|item| reader.instance(&root, item)).collect();
    let (none, mut names) = (Notes::default(), HashMap::default());
    while let Some((part, id)) = reader.objects.get_index(reader.assembly.products.len()).cloned() {
        let mut product =
            reader.product(&part, id, notes.get(&id).filter(|_| part == root).unwrap_or(&none), &mut names)?;
        if product.name.is_empty() {
            product.name = names.remove(&reader.assembly.products.len()).unwrap_or_else(|| format!("object{id}"));
        }
        reader.assembly.products.push(product);
    }
    Ok(reader.assembly)
}

/// The part that the package starts with.
fn root(package: &mut Package) -> Result<String> {
    let mut root = USUAL_ROOT.into();
    if package.has("_rels/.rels") {
        package.scan("_rels/.rels", |_, tag| {
            if let [Some(kind), Some(target)] = tag.get(["Type", "Target"])
                && kind.ends_with("/3dmodel")
            {
                root = target.into();
            }
            Ok(())
        })?;
    }
    Ok(root)
}

impl Reader<'_> {
    /// An object that is met for the first time waits its turn to be made a product.
    fn instance(&mut self, from: &str, used: &Use) -> Instance {
        let (product, _) = self.objects.insert_full((used.part.as_deref().map_or(from.into(), key), used.object));
        Instance { product, placement: used.placement }
    }

    /// Adds to `names` what the notes call the products of its components.
    fn product(&mut self, part: &str, id: u32, notes: &Notes, names: &mut HashMap<usize, String>) -> Result<Product> {
        let model = match self.models.entry(part.into()) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(place) => place.insert(Model::read(&mut self.package, part, &mut self.budget)?),
        };
        let missing = || Error::format(format!("it uses object {id}, which {part} does not have"));
        let object = model.objects.remove(&id).ok_or_else(missing)?;
        let (finish, warnings) = (model.finish(&object), &mut self.assembly.warnings);
        let name = if object.name.is_empty() { &notes.name } else { &object.name };
        let mut product = Product { name: name.clone(), ..Product::default() };
        if object.is_support {
            warnings.push(format!("object {id} is a support for printing, and is left out"));
            return Ok(product);
        }
        if object.is_sliced {
            warnings.push(format!("object {id} has slices, which are not read; its mesh may only outline them"));
        }
        for piece in notes.pieces.iter().filter(|piece| piece.role != Role::Solid) {
            match piece.role {
                Role::Negative => {
                    product.bodies.push(failed(&piece.name, format!("a slicer is to cut it from object {id}")))
                }
                _ => warnings.push(format!("{:?} of object {id} only steers a slicer, and is left out", piece.name)),
            }
        }
        if let Some(kind) = object.foreign {
            product.bodies.push(failed("", format!("object {id} is {kind}")));
        } else if notes.pieces.iter().filter(|piece| piece.triangles.is_some()).count() > 1 {
            for piece in notes.pieces.iter().filter(|piece| piece.role == Role::Solid) {
                let faces = piece.triangles.clone().and_then(|range| object.mesh.faces.get(range));
                let faces =
                    faces.ok_or_else(|| Error::format(format!("a volume of object {id} is past its triangles")))?;
                self.budget.spend(faces.len())?;
                let mesh: Mesh = object.mesh.extract(faces);
                product.bodies.push(body(&piece.name, &mesh, finish.clone(), warnings));
            }
        } else if !object.mesh.faces.is_empty() {
            product.bodies.push(body("", &object.mesh, finish, warnings));
        } else if object.components.is_empty() {
            product.bodies.push(failed("", format!("object {id} has no triangles")));
        }
        // The pieces are in the order of the components, of which several may be one object.
        for (index, component) in object.components.iter().enumerate() {
            let piece = notes.pieces.get(index).filter(|piece| piece.component == Some(component.object));
            let piece = piece.or_else(|| notes.pieces.iter().find(|piece| piece.component == Some(component.object)));
            if piece.is_none_or(|piece| piece.role == Role::Solid) {
                let instance = self.instance(part, component);
                names.extend(piece.filter(|it| !it.name.is_empty()).map(|it| (instance.product, it.name.clone())));
                product.children.push(instance);
            }
        }
        Ok(product)
    }
}
