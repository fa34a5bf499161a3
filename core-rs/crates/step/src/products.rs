//! Which product has which geometry, and where it places others.
//!
//! A product definition has shape representations, each of which holds items in its own units. It may use another
//! product through an occurrence that a relationship between their representations places, or through a mapped item.

use billet_base::Result;
use billet_brep::{Instance, Product};
use glam::DAffine3;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::bodies::{Item, Role};
use crate::exchange::Exchange;
use crate::space::Space;
use crate::units::Units;
use crate::value::Entity;

const PLACED: &str = "REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION";
const OCCURRENCE: &str = "NEXT_ASSEMBLY_USAGE_OCCURRENCE";

/// A product definition, or a representation that belongs to none.
pub struct Node<'a> {
    pub entity: Entity<'a>,
    pub product: Product,
    pub items: Vec<Item<'a>>,
    representations: Vec<Entity<'a>>,
}

/// A file's products.
#[derive(Default)]
pub struct Structure<'a> {
    pub nodes: Vec<Node<'a>>,
    pub warnings: Vec<String>,
    /// The nodes by the numbers of product definitions, and of the representations that they have.
    node_of: FxHashMap<u64, usize>,
    /// The representations that are tied to each one with no change of place.
    ties: FxHashMap<u64, Vec<Entity<'a>>>,
    units: FxHashMap<u64, Units>,
}

/// The name of a product definition's product.
pub fn name(definition: Entity) -> String {
    let names = || {
        let formation = definition.own::<3>("PRODUCT_DEFINITION", 0)?[2].entity()?;
        formation.own::<3>("PRODUCT_DEFINITION_FORMATION", 0)?[2].entity()?.own::<2>("PRODUCT", 0)
    };
    let names = names().map(|[id, name]| [name.text(), id.text()]).unwrap_or_default();
    names.into_iter().find(|name| !name.trim().is_empty()).unwrap_or_default()
}

/// The number of the product definition or the occurrence that a shape, an aspect or a property belongs to.
pub fn owner(mut entity: Entity) -> Option<u64> {
    for _ in 0..4 {
        match &*entity.first_type() {
            "PRODUCT_DEFINITION_SHAPE" | "PROPERTY_DEFINITION" | "SHAPE_ASPECT" => {
                entity = entity.attributes().ok()?.nth(2)?.entity().ok()?;
            }
            _ => return Some(entity.number),
        }
    }
    None
}

fn items(representation: Entity) -> Result<Vec<Entity>> {
    let items = representation.own::<2>("REPRESENTATION", 0)?[1];
    let items = items.given().map_or(Ok(Vec::new()), |items| items.entities())?;
    representation.spend(items.len()).map(|()| items)
}

fn sides(relationship: Entity) -> Result<[Entity; 2]> {
    let [_, _, first, second] = relationship.own("REPRESENTATION_RELATIONSHIP", 0)?;
    Ok([first.entity()?, second.entity()?])
}

impl<'a> Structure<'a> {
    pub fn of(file: &'a Exchange<'a>) -> Result<Self> {
        let mut structure = Self::default();
        for definition in file.listed("PRODUCT_DEFINITION") {
            structure.add_node(definition, name(definition));
        }
        let (placed, tied): (Vec<_>, Vec<_>) = file.listed("REPRESENTATION_RELATIONSHIP").partition(|it| it.is(PLACED));
        for relationship in tied {
            // Some writers leave a side out.
            let Ok([first, second]) = sides(relationship) else { continue };
            structure.ties.entry(first.number).or_default().push(second);
            structure.ties.entry(second.number).or_default().push(first);
        }
        let others = structure.add_shapes(file)?;
        let mut used = structure.add_placed_occurrences(file)?;
        for relationship in placed.into_iter().filter(|relationship| !used.contains(&relationship.number)) {
            let [child, parent] = sides(relationship)?.map(|side| structure.node_with(side));
            let placement = structure.placement(relationship)?;
            structure.nodes[parent].product.children.push(Instance { product: child, placement });
        }
        structure.add_items(0)?;
        structure.add_other_occurrences(file, &others, &mut used)?;
        structure.add_strays(file, &others)?;
        Ok(structure)
    }

    /// The node of a product definition.
    pub fn node(&self, number: u64) -> Option<usize> {
        self.node_of.get(&number).copied()
    }

    fn add_node(&mut self, entity: Entity<'a>, name: String) -> usize {
        let product = Product { name, ..Product::default() };
        self.nodes.push(Node { entity, product, items: Vec::new(), representations: Vec::new() });
        self.node_of.insert(entity.number, self.nodes.len() - 1);
        self.nodes.len() - 1
    }

    /// The node that has a representation; a new one if none has.
    fn node_with(&mut self, representation: Entity<'a>) -> usize {
        self.node(representation.number).unwrap_or_else(|| {
            let title = representation.own("REPRESENTATION", 0).map(|[title]| title.text());
            let node = self.add_node(representation, title.unwrap_or_default());
            self.nodes[node].representations.push(representation);
            self.add_tied(node, &FxHashSet::default());
            node
        })
    }

    /// Gives a node the representations that are tied to its own, but for the `main` ones of other products.
    fn add_tied(&mut self, node: usize, main: &FxHashSet<u64>) {
        let own = &mut self.nodes[node].representations;
        let (mut seen, mut next) = (FxHashSet::from_iter(own.iter().map(|it| it.number)), 0);
        while let Some(&representation) = own.get(next) {
            let is_shared = *self.node_of.entry(representation.number).or_insert(node) != node;
            let tied =
                self.ties.get(&representation.number).filter(|_| !is_shared || main.contains(&representation.number));
            own.extend(tied.into_iter().flatten().filter(|it| !main.contains(&it.number) && seen.insert(it.number)));
            next += 1;
        }
    }

    /// Gives products their representations. Returns those of aspects and occurrences, by whose they are.
    fn add_shapes(&mut self, file: &'a Exchange<'a>) -> Result<Vec<(u64, Entity<'a>)>> {
        let (mut others, mut main) = (Vec::new(), FxHashSet::default());
        for link in file.listed("SHAPE_DEFINITION_REPRESENTATION") {
            let [shape, representation] = link.own("PROPERTY_DEFINITION_REPRESENTATION", 0)?;
            let Some(representation) = representation.given() else { continue };
            let (shape, representation) = (shape.entity()?, representation.entity()?);
            let direct = shape.exactly::<3>("PRODUCT_DEFINITION_SHAPE", 0).and_then(|own| own[2].entity_number());
            match direct.ok().and_then(|(number, _)| self.node(number)) {
                Some(node) => {
                    main.insert(representation.number);
                    self.nodes[node].representations.push(representation);
                }
                None => others.extend(owner(shape).map(|owner| (owner, representation))),
            }
        }
        (0..self.nodes.len()).for_each(|node| self.add_tied(node, &main));
        Ok(others)
    }

    fn ends(&self, occurrence: Entity) -> Result<[usize; 2]> {
        let [_, _, _, parent, child] = occurrence.own("PRODUCT_DEFINITION_RELATIONSHIP", 0)?;
        let [parent, child] = [parent, child].map(|end| {
            self.node(end.entity()?.number).ok_or_else(|| occurrence.fault("joins what is not a product definition"))
        });
        Ok([parent?, child?])
    }

    /// Returns the numbers of the occurrences and the relationships that it has dealt with.
    fn add_placed_occurrences(&mut self, file: &'a Exchange<'a>) -> Result<FxHashSet<u64>> {
        let mut used = FxHashSet::default();
        for link in file.listed("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION") {
            let [relationship, shape] = link.own("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION", 0)?;
            let (relationship, shape) = (relationship.entity()?, shape.entity()?);
            let occurrence = shape.own::<3>("PROPERTY_DEFINITION", 0)?[2].entity()?;
            used.insert(relationship.number);
            if !occurrence.is(OCCURRENCE) || !relationship.is(PLACED) || !used.insert(occurrence.number) {
                continue;
            }
            let ([parent, child], placement) = (self.ends(occurrence)?, self.placement(relationship)?);
            // The first side should be the child's, and some writers put the parent's there.
            let [first, second] = sides(relationship)?.map(|side| self.node(side.number));
            let is_backwards = first != Some(child) && (first == Some(parent) || second == Some(child));
            let placement = if is_backwards { placement.inverse() } else { placement };
            self.nodes[parent].product.children.push(Instance { product: child, placement });
        }
        Ok(used)
    }

    /// Occurrences that no relationship places: a mapped item does, or nothing.
    fn add_other_occurrences(
        &mut self,
        file: &'a Exchange<'a>,
        shapes: &[(u64, Entity<'a>)],
        used: &mut FxHashSet<u64>,
    ) -> Result<()> {
        let (shapes, known) = (FxHashMap::from_iter(shapes.iter().copied()), self.nodes.len());
        let pairs = self
            .nodes
            .iter()
            .enumerate()
            .flat_map(|(parent, node)| node.product.children.iter().map(move |child| [parent, child.product]));
        let placed = FxHashSet::from_iter(pairs);
        for occurrence in file.listed(OCCURRENCE).filter(|occurrence| used.insert(occurrence.number)) {
            let [parent, child] = self.ends(occurrence)?;
            if placed.contains(&[parent, child]) {
                continue;
            }
            let shape = shapes.get(&occurrence.number).copied();
            let mapped =
                shape.map_or(Ok(Vec::new()), items)?.into_iter().find(|item| Role::of(*item) == Role::Instance);
            let instance = match shape.zip(mapped) {
                Some((shape, item)) => self.instance(item, shape)?,
                None => {
                    if !self.nodes[child].items.is_empty() {
                        self.warnings.push(occurrence.fault("has no placement, so its part is not moved").message);
                    }
                    Instance::of(child)
                }
            };
            self.nodes[parent].product.children.push(instance);
        }
        self.add_items(known)
    }

    /// Sorts the items of the nodes from `first` on, and of those that their mapped items bring in.
    fn add_items(&mut self, first: usize) -> Result<()> {
        for node in first.. {
            let Some(own) = self.nodes.get(node).map(|node| node.representations.clone()) else { break };
            let mut seen = FxHashSet::default();
            for representation in own {
                for entity in items(representation)?.into_iter().filter(|item| seen.insert(item.number)) {
                    match Role::of(entity) {
                        Role::Nothing => {}
                        Role::Instance => {
                            let instance = self.instance(entity, representation)?;
                            self.nodes[node].product.children.push(instance);
                        }
                        role => {
                            let units = self.units(representation)?;
                            self.nodes[node].items.push(Item { entity, role, units });
                        }
                    }
                }
            }
        }
        Ok(())
    }

    /// Solids that no product's shape holds go to the product whose aspect they are, or stand by themselves.
    fn add_strays(&mut self, file: &'a Exchange<'a>, aspects: &[(u64, Entity<'a>)]) -> Result<()> {
        let mut seen =
            FxHashSet::from_iter(self.nodes.iter().flat_map(|node| &node.items).map(|item| item.entity.number));
        let has_shapes = !seen.is_empty();
        if has_shapes && file.listed("SOLID").all(|solid| seen.contains(&solid.number)) {
            return Ok(());
        }
        let mut owners = FxHashMap::default();
        for (node, aspect) in aspects.iter().filter_map(|&(owner, aspect)| Some((self.node(owner)?, aspect))) {
            let tied = self.ties.get(&aspect.number).into_iter().flatten();
            owners.extend(tied.chain([&aspect]).map(|representation| (representation.number, node)));
        }
        for representation in file.listed("SHAPE_REPRESENTATION") {
            for entity in items(representation)? {
                let role = Role::of(entity);
                let counts = role == Role::Solid || !has_shapes && !matches!(role, Role::Nothing | Role::Instance);
                let owner = owners.get(&representation.number).copied();
                if counts && (owner.is_some() || !has_shapes) && seen.insert(entity.number) {
                    let (node, units) =
                        (owner.unwrap_or_else(|| self.node_with(representation)), self.units(representation)?);
                    self.nodes[node].items.push(Item { entity, role, units });
                }
            }
        }
        let is_bare = seen.is_empty();
        for entity in file.listed("SOLID").filter(|solid| !seen.contains(&solid.number)) {
            if is_bare {
                let node = self.add_node(entity, entity.name());
                self.nodes[node].items.push(Item { entity, role: Role::Solid, units: Units::UNSTATED });
            } else {
                self.warnings.push(entity.fault("is in no product, and is left out").message);
            }
        }
        Ok(())
    }

    fn units(&mut self, representation: Entity) -> Result<Units> {
        let Some(context) = representation.own::<3>("REPRESENTATION", 0)?[2].given() else {
            return Ok(Units::UNSTATED);
        };
        let context = context.entity()?;
        if let Some(&known) = self.units.get(&context.number) {
            return Ok(known);
        }
        Ok(*self.units.entry(context.number).or_insert(Units::of(context)?))
    }

    fn map(&mut self, item: Entity, representation: Entity) -> Result<DAffine3> {
        Space::new(self.units(representation)?).map(item)
    }

    /// What a mapped item of `representation` places.
    fn instance(&mut self, item: Entity<'a>, representation: Entity) -> Result<Instance> {
        let [source, target] = item.own("MAPPED_ITEM", 1)?;
        let [origin, mapped] = source.entity()?.own("REPRESENTATION_MAP", 0)?;
        let mapped = mapped.entity()?;
        let placement = self.map(target.entity()?, representation)? * self.map(origin.entity()?, mapped)?.inverse();
        Ok(Instance { product: self.node_with(mapped), placement })
    }

    /// From the coordinates of a relationship's first representation to those of its second.
    fn placement(&mut self, relationship: Entity) -> Result<DAffine3> {
        let ([first, second], operator) = (sides(relationship)?, relationship.own::<1>(PLACED, 4)?[0].entity()?);
        if !operator.is("ITEM_DEFINED_TRANSFORMATION") {
            return self.map(operator, second);
        }
        let [_, _, from, to] = operator.own("ITEM_DEFINED_TRANSFORMATION", 0)?;
        let (from, to) = (from.entity()?, to.entity()?);
        let holds = |side: Entity, item: Entity| {
            let list = side.own("REPRESENTATION", 0).and_then(|[_, list]| list.items());
            list.into_iter().flatten().any(|value| value.entity_number().is_ok_and(|found| found.0 == item.number))
        };
        let (from, to) =
            if !holds(first, from) && holds(first, to) && holds(second, from) { (to, from) } else { (from, to) };
        Ok(self.map(to, second)? * self.map(from, first)?.inverse())
    }
}
