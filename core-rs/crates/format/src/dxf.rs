//! A DXF drawing as a database: a region for the faces of each layer, and sketches for its curves.

use billet_mesh::Body;
use billet_mesh::dxf::{Document, Drawing};
use billet_solid::Solid;

use crate::meshes::solid_of;
use crate::{Database, Error, Leaf, Loader, Properties, Result, Source};

pub(crate) fn read(source: &Source) -> Result<Database> {
    let (document, mut loader) = (Document::parse(&source.bytes).map_err(Error::format)?, Loader::foreign(source)?);
    let Drawing { contents, colors, sketches, warnings } =
        document.draw(loader.unit(document.units)?, source.control)?;
    let (bodies, repairs) = billet_mesh::solidify(contents);
    let warnings = [warnings, repairs].concat();
    if bodies.is_empty() && sketches.is_empty() {
        let causes: String = warnings.iter().map(|warning| format!("; {warning}")).collect();
        return Err(Error::format(format!("it has no solid or curve that can be read{causes}")));
    }
    warnings.into_iter().for_each(|warning| loader.warn(warning));
    let mut members = Vec::new();
    for Body { name, solids } in bodies {
        let stem = if name.is_empty() { source.stem().into_owned() } else { name };
        let leaves =
            solids.into_iter().map(|mesh| Leaf::new(loader.add_named_solid(&stem, &solid_of(mesh)), None)).collect();
        let properties = Properties { color: colors.get(&stem).copied(), ..Properties::default() };
        members.push(Leaf::new(loader.add_region(&stem, leaves, properties)?, None));
    }
    for (layer, sketch) in sketches {
        let name = loader.free_name(&layer, ".sketch");
        loader.add_solid(&name, &Solid::Sketch(sketch));
        members.push(Leaf::new(name, None));
    }
    loader.finish_with_top(members)
}
