//! Assemblies that are spread over several files.

use billet_base::{Control, Error, Result};
use billet_brep::{Assembly, Geometry, Instance, Product};
use rustc_hash::FxHashMap;

use crate::exchange::Exchange;
use crate::products::Structure;
use crate::value::{Entity, Value};

/// How many files may name one another in a row.
const DEEPEST: usize = 32;

/// The products of all files so far.
pub struct Library<'a> {
    pub assembly: Assembly,
    pub control: &'a Control<'a>,
    open: &'a dyn Fn(&str) -> Result<Vec<u8>>,
    /// What stands at the top of each file that was named.
    tops: FxHashMap<String, Result<Vec<Instance>>>,
    reading: Vec<String>,
}

impl<'a> Library<'a> {
    pub fn new(open: &'a dyn Fn(&str) -> Result<Vec<u8>>, control: &'a Control<'a>) -> Self {
        Self { assembly: Assembly::default(), control, open, tops: FxHashMap::default(), reading: Vec::new() }
    }

    /// Gives a product that has no shape of its own that of the first STEP file among `names`.
    pub fn fill_from(&mut self, names: &[String], product: &mut Product) -> Result<()> {
        let is_step =
            |name: &&String| [".stp", ".step", ".stpz", ".p21"].iter().any(|end| name.to_lowercase().ends_with(end));
        let Some(name) = names.iter().find(is_step) else {
            let warning = |name| format!("{} has no shape here, and {name} is not a STEP file", product.name);
            self.assembly.warnings.extend(names.first().map(warning));
            return Ok(());
        };
        if self.reading.contains(name) || self.reading.len() == DEEPEST {
            return Err(Error::format(format!("{name} is a part of itself")));
        }
        if !self.tops.contains_key(name) {
            self.reading.push(name.clone());
            let tops = (self.open)(name).and_then(|bytes| self.add(&bytes).map_err(|error| error.about(name)));
            self.reading.pop();
            self.tops.insert(name.clone(), tops);
        }
        match self.tops[name].as_deref() {
            // The file's one product is this very product, and not a part of it.
            Ok([top]) => {
                let own = self.assembly.products[top.product].clone();
                *product =
                    Product { name: product.name.clone(), material: product.material.take().or(own.material), ..own };
            }
            Ok(tops) => product.children = tops.into(),
            Err(error) => product.bodies.push(Geometry::Failed(error.message.clone()).into()),
        }
        self.control.check()
    }
}

/// The names of the files that each node refers to.
pub fn documents(file: &Exchange, structure: &Structure) -> FxHashMap<usize, Vec<String>> {
    let mut locations = FxHashMap::default();
    for assignment in file.listed("APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT") {
        let Ok([name, _, source, items]) = assignment.own("IDENTIFICATION_ASSIGNMENT", 0) else { continue };
        let source = source.entity().and_then(|source| source.own("EXTERNAL_SOURCE", 0)).map(|[id]| id.text());
        let name = Some(name.text()).filter(|name| !name.is_empty()).or(source.ok());
        locations.extend(items.entities().unwrap_or_default().iter().map(|item| (item.number, name.clone())));
    }
    let mut documents = FxHashMap::<usize, Vec<String>>::default();
    let mut add = |user: Option<u64>, document: Value| {
        let document = document.entity().ok().filter(|document| document.is("DOCUMENT_FILE"));
        if let Some((node, document)) = user.and_then(|user| structure.node(user)).zip(document) {
            let own = document.own("DOCUMENT", 0).ok().map(|[id]| id.text());
            let names = [locations.get(&document.number).cloned().flatten(), own].into_iter().flatten();
            documents.entry(node).or_default().extend(names.filter(|name| !name.is_empty()));
        }
    };
    for reference in file.listed("APPLIED_DOCUMENT_REFERENCE") {
        let Ok([document, _, users]) = reference.own("DOCUMENT_REFERENCE", 0) else { continue };
        users.entities().unwrap_or_default().iter().for_each(|user| add(Some(user.number), document));
    }
    for definition in file.listed("PRODUCT_DEFINITION") {
        let list =
            definition.exactly("PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS", 4).and_then(|[list]| list.items());
        list.into_iter().flatten().for_each(|document| add(Some(definition.number), document));
    }
    // A file may also be tied to the representation that it stands for.
    let tie = |link: Entity<'_>| -> Result<_> {
        let [property, representation] = link.own("PROPERTY_DEFINITION_REPRESENTATION", 0)?;
        Ok((
            representation.entity_number()?.0,
            property.entity()?.own::<3>("PROPERTY_DEFINITION", 0)?[2].entity()?.number,
        ))
    };
    for (representation, document) in
        file.listed("PROPERTY_DEFINITION_REPRESENTATION").filter_map(|link| tie(link).ok())
    {
        if let Some((node, Some(name))) = structure.node(representation).zip(locations.get(&document)) {
            documents.entry(node).or_default().push(name.clone());
        }
    }
    documents
}
