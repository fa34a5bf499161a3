//! Reads STEP files (AP203, AP214 and AP242) as assemblies of boundary solids. `docs/cad.md` says what is read.

mod bodies;
mod curves;
mod exchange;
mod external;
mod facets;
mod packed;
mod products;
mod space;
mod splines;
mod style;
mod surfaces;
mod text;
mod topology;
mod units;
mod value;

use billet_base::{Control, Error, Result};
use billet_brep::{Assembly, Instance, Product, children_first};
use rayon::prelude::*;

use self::bodies::{Maker, SOLIDS};
use self::exchange::Exchange;
pub use self::exchange::recognises;
use self::external::Library;
use self::products::{Node, Structure};
use self::style::Styles;

/// Progress is counted in bytes scanned, and building a face takes about as long as scanning this many.
const FACE_WORK: usize = 4000;

/// Reads a file. `open` gives the bytes of another file that an assembly names.
pub fn read(bytes: &[u8], open: &dyn Fn(&str) -> Result<Vec<u8>>, control: &Control) -> Result<Assembly> {
    let mut library = Library::new(open, control);
    library.assembly.roots = library.add(bytes)?;
    if library.assembly.roots.is_empty() {
        return Err(Error::format("it holds no solid and no surface"));
    }
    Ok(library.assembly)
}

/// Under which name the entities of a type are listed, if they cannot be found by following references.
fn listing(kind: &str) -> Option<&'static str> {
    const OWN: [&str; 10] = [
        "APPLIED_DOCUMENT_REFERENCE",
        "APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT",
        "CONTEXT_DEPENDENT_SHAPE_REPRESENTATION",
        "MAKE_FROM_USAGE_OPTION",
        "MATERIAL_DESIGNATION",
        "NEXT_ASSEMBLY_USAGE_OCCURRENCE",
        "PROPERTY_DEFINITION_REPRESENTATION",
        "SHAPE_DEFINITION_REPRESENTATION",
        "STYLED_ITEM",
        "ADVANCED_FACE",
    ];
    match kind {
        "CARTESIAN_POINT" | "DIRECTION" | "ORIENTED_EDGE" => None,
        "PRODUCT_DEFINITION" | "PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS" => Some("PRODUCT_DEFINITION"),
        "REPRESENTATION_RELATIONSHIP"
        | "REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION"
        | "SHAPE_REPRESENTATION_RELATIONSHIP" => Some("REPRESENTATION_RELATIONSHIP"),
        "ASSEMBLY_COMPONENT_USAGE" => Some("NEXT_ASSEMBLY_USAGE_OCCURRENCE"),
        _ if SOLIDS.contains(&kind) => Some("SOLID"),
        _ => OWN
            .into_iter()
            .find(|own| *own == kind)
            .or(kind.ends_with("SHAPE_REPRESENTATION").then_some("SHAPE_REPRESENTATION")),
    }
}

impl Library<'_> {
    /// Adds the products of one file, and gives those that no other uses.
    fn add(&mut self, bytes: &[u8]) -> Result<Vec<Instance>> {
        let bytes = &*packed::unpacked(bytes, self.control)?;
        // Half of the first count stands for the faces, until they have been counted.
        self.control.expect(2 * bytes.len());
        let file = Exchange::scan(bytes, listing, self.control)?;
        self.control.expect(file.listed("ADVANCED_FACE").count() * FACE_WORK);
        self.control.advance(bytes.len())?;
        let mut structure = Structure::of(&file)?;
        let products = Vec::from_iter(structure.nodes.iter().map(|node| &node.product));
        let order = children_first(&products, 0..products.len())
            .map_err(|looping| structure.nodes[looping].entity.fault("is a part of itself"))?;
        let documents = external::documents(&file, &structure);
        let mut materials = style::materials(&file, &mut structure.warnings);
        let maker = Maker { styles: Styles::of(&file), control: self.control };
        structure.nodes.par_iter_mut().for_each(|node| node.product.bodies = maker.bodies(&node.items));
        self.control.check()?;
        let stated =
            Vec::from_iter(structure.nodes.iter().flat_map(|node| &node.items).map(|it| it.units.stated_length));
        if stated.contains(&None) {
            structure.warnings.push("it states no unit of length, so millimetres are assumed".into());
        }
        self.assembly.units = self.assembly.units.or(stated.first().copied().flatten());
        self.assembly.warnings.append(&mut structure.warnings);
        let (mut placed, mut is_used) = (vec![None; order.len()], vec![false; order.len()]);
        for index in order {
            let Node { entity, product, .. } = &mut structure.nodes[index];
            let mut product = Product { material: materials.remove(&entity.number), ..std::mem::take(product) };
            product.children.retain_mut(|child| {
                is_used[child.product] = true;
                placed[child.product].map(|place: Instance| child.product = place.product).is_some()
            });
            if product.bodies.is_empty() && product.children.is_empty() {
                self.fill_from(documents.get(&index).map_or(&[], Vec::as_slice), &mut product)?;
            }
            placed[index] = (product.bodies.len() + product.children.len() > 0).then(|| self.assembly.add(product));
        }
        Ok(placed.into_iter().zip(is_used).filter_map(|(place, is_used)| place.filter(|_| !is_used)).collect())
    }
}
