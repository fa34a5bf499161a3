//! FASTGEN4 as a database: a region for each component, whose id is 1000 times its group plus its number.

mod cards;
mod elements;

use std::collections::{BTreeMap, BTreeSet};

use billet_mesh::Mesh;
use billet_solid::Solid;
use billet_solid::types::Half;
use foldhash::HashMap;
use glam::DVec3;

use self::cards::{Card, INCH};
use self::elements::{KINDS, Piece, Section};
use crate::meshes::solid_of;
use crate::{Combination, Database, Error, Leaf, Loader, Name, Object, Properties, Result, Source, Token};

const OTHER_CARDS: [&str; 8] = ["$NAME", "VEHICLE", "SECTION", "GRID", "HOLE", "WALL", "COMPSPLT", "ENDDATA"];
const MOST_KINDS_NAMED: usize = 20;

#[derive(Default)]
struct Component {
    name: String,
    /// Each with the stem of its name.
    pieces: Vec<(String, Piece)>,
    /// The faces of its sections in volume mode.
    skin: Mesh,
    /// How many of its elements have each material code.
    materials: BTreeMap<i64, usize>,
    /// The components that are subtracted from it.
    cuts: BTreeSet<i64>,
    /// Whether it only cuts others.
    is_hole: bool,
    /// The component that gets what is above a height.
    split: Option<(i64, f64)>,
}

struct Builder {
    loader: Loader,
    /// In millimetres.
    unit: f64,
    components: BTreeMap<i64, Component>,
    /// A section may use the points of earlier ones.
    grid: HashMap<i64, DVec3>,
    /// For each kind of card that is not read, its first line and its count.
    unread: BTreeMap<String, (usize, usize)>,
}

fn is_known(name: &str) -> bool {
    KINDS.contains(&name) || OTHER_CARDS.contains(&name)
}

/// Whether the first card that is no comment is one that a FASTGEN4 file starts with.
pub(crate) fn recognises(file: &[u8]) -> bool {
    let mut lines = file.split(|&byte| byte == b'\n').take(1000);
    let first = lines.find(|line| !line.starts_with(b"$") && !line.trim_ascii().is_empty());
    let starts = ["SECTION ", "VEHICLE ", "HOLE    ", "WALL    ", "COMPSPLT", "CHGCOMP ", "CBACKING"];
    first.is_some_and(|line| starts.iter().any(|name| line.starts_with(name.as_bytes())))
}

pub(crate) fn read(source: &Source) -> Result<Database> {
    let (text, mut loader) = (billet_mesh::decode(&source.bytes), Loader::foreign(source)?);
    let (lines, unit) = (cards::lines(&text), loader.unit(Some(INCH))?);
    let (cards, after_end) = cards::cards(&lines)?;
    let (components, grid, unread) = Default::default();
    let mut builder = Builder { loader, unit, components, grid, unread };
    for cards in cards.chunk_by(|_, next| !next.is("SECTION")) {
        source.control.check()?;
        builder.section(cards)?;
    }
    match after_end {
        None => builder.loader.warn("it has no ENDDATA, so it may be cut short"),
        Some(0) => {}
        Some(count) => builder.loader.warn(format!("{count} cards after ENDDATA are left out")),
    }
    builder.finish()
}

impl Builder {
    fn add_point(&mut self, card: &Card) -> Result<()> {
        let part = |index: usize| card.real(index).map(Option::unwrap_or_default);
        self.grid.insert(card.integer(1)?, DVec3::new(part(3)?, part(4)?, part(5)?) * self.unit);
        Ok(())
    }

    fn component(&mut self, id: i64) -> &mut Component {
        self.components.entry(id).or_default()
    }

    /// A `SECTION` and what follows it, or what comes before the first.
    fn section(&mut self, cards: &[Card]) -> Result<()> {
        let opened = || Ok::<_, Error>((cards[0].component(1)?, Section::new(&cards[0], self.unit)?));
        let mut section = cards[0].is("SECTION").then(opened).transpose()?;
        // An element may come before its points.
        cards.iter().rev().filter(|card| card.is("GRID")).try_for_each(|card| self.add_point(card))?;
        for card in cards {
            match (&*card.name(), &mut section) {
                ("SECTION", _) => {}
                ("GRID", _) => self.add_point(card)?,
                ("VEHICLE", _) => self.loader.database.set_title(&card.from(1).trim().replace('\0', ""))?,
                ("$NAME", _) => self.component(card.component(1)?).name = card.from(3).trim().into(),
                ("COMPSPLT", _) => {
                    let split = (card.component(3)?, card.real(5)?.unwrap_or_default() * self.unit);
                    if self.component(card.component(1)?).split.replace(split).is_some() {
                        return Err(card.fault("splits a component that is split already"));
                    }
                }
                (kind @ ("HOLE" | "WALL"), _) => {
                    let id = card.component(1)?;
                    for cut in [card.component(3)?, card.component(5)?, card.component(7)?] {
                        if cut % 1000 != 0 && cut != id {
                            self.component(id).cuts.insert(cut);
                            self.component(cut).is_hole |= kind == "HOLE";
                        }
                    }
                }
                (kind, None) if KINDS.contains(&kind) => return Err(card.fault("comes before any SECTION")),
                (kind, Some((id, section))) if KINDS.contains(&kind) => match section.add(card, &self.grid) {
                    Ok(()) => *self.component(*id).materials.entry(card.integer(2)?).or_default() += 1,
                    Err(fault) => {
                        self.loader.unsupported(format_args!("an element of component {id}"), fault.message)?
                    }
                },
                (kind, _) => self.unread.entry(kind.into()).or_insert((card.line, 0)).1 += 1,
            }
        }
        let Some((id, Section { mesh, pieces, .. })) = section else { return Ok(()) };
        let plates =
            (!mesh.thickness.is_empty()).then(|| (format!("c{id}.plates"), (Solid::Bot(mesh.fused_faces()), None)));
        if plates.is_none() {
            self.component(id).skin.append(&Mesh { vertices: mesh.vertices, faces: mesh.faces });
        }
        let pieces = pieces.into_iter().map(|(number, piece)| (format!("c{id}.e{number}"), piece));
        self.component(id).pieces.extend(plates.into_iter().chain(pieces));
        Ok(())
    }

    fn add_combination(
        &mut self,
        stem: &str,
        suffix: &str,
        members: Vec<(Token, Leaf)>,
        properties: &Properties,
    ) -> Result<Name> {
        let name = self.loader.free_name(stem, suffix);
        let mut object = Object::from_combination(name.as_str(), Combination::from_members(members));
        object.attributes = object.attributes.with_properties(properties)?;
        self.loader.add(object);
        Ok(name.as_str().into())
    }

    /// The union of a component's elements, each less its hollow.
    fn add_body(&mut self, id: i64, component: &mut Component) -> Result<Leaf> {
        let (skin, mut members) = (std::mem::take(&mut component.skin), Vec::new());
        let (solids, faults) = if skin.faces.is_empty() { Default::default() } else { skin.into_solids() };
        faults.describe(&[]).into_iter().for_each(|warning| self.loader.warn(format!("component {id}: {warning}")));
        let mended = solids.into_iter().map(|mesh| (format!("c{id}.faces"), (solid_of(mesh), None)));
        for (stem, (solid, hollow)) in mended.chain(component.pieces.drain(..)) {
            let mut add = |stem: &str, solid: &Solid| Leaf::new(self.loader.add_named_solid(stem, solid), None);
            members.push((Token::Union, add(&stem, &solid)));
            members.extend(hollow.map(|hollow| (Token::Subtract, add(&format!("{stem}.inner"), &hollow))));
        }
        Ok(Leaf::new(self.add_combination(&format!("solids_{id}"), ".s", members, &Properties::default())?, None))
    }

    /// The code that most of a component's elements have.
    fn material(&mut self, id: i64, Component { materials, .. }: &Component) -> Option<i64> {
        let (&code, _) = materials.iter().rev().max_by_key(|(_, count)| **count)?;
        if materials.len() > 1 {
            let codes = Vec::from_iter(materials.keys().map(i64::to_string)).join(", ");
            self.loader.warn(format!("component {id} has elements of the materials {codes}; all of it gets {code}"));
        }
        Some(code)
    }

    fn finish(mut self) -> Result<Database> {
        let named = self.unread.iter().take(MOST_KINDS_NAMED);
        let named = named.map(|(kind, (line, count))| format!("{count} {} from line {line}", kind.escape_debug()));
        let more = (self.unread.len() > MOST_KINDS_NAMED).then(|| "and more".into());
        let unread = Vec::from_iter(named.chain(more)).join(", ");
        let (mut components, mut bodies) = (std::mem::take(&mut self.components), HashMap::default());
        let has_elements = |component: &Component| !component.materials.is_empty();
        let cutters = components.values().filter(|it| has_elements(it) && !it.is_hole).flat_map(|it| it.cuts.clone());
        let cutters = BTreeSet::from_iter(cutters);
        for (&id, component) in components.iter_mut().filter(|(_, component)| has_elements(component)) {
            if component.is_hole && !cutters.contains(&id) {
                self.loader.warn(format!("component {id} is left out: it is a hole in no region"));
            } else {
                bodies.insert(id, self.add_body(id, component)?);
            }
        }
        let mut series = BTreeMap::<i64, Vec<Leaf>>::new();
        for (&id, component) in components.iter().filter(|(id, it)| !it.is_hole && bodies.contains_key(id)) {
            let mut members = vec![(Token::Union, bodies[&id].clone())];
            for cut in &component.cuts {
                match bodies.get(cut) {
                    Some(body) => members.push((Token::Subtract, body.clone())),
                    None => self.loader.warn(format!("component {id} is to be cut by {cut}, which has no elements")),
                }
            }
            let (mut shares, material_id) = (vec![(id, None)], self.material(id, component));
            if let Some((upper, distance)) = component.split {
                let half = Solid::Half(Half { normal: DVec3::Z, distance });
                let below = Leaf::new(self.loader.add_named_solid(&format!("splt_{id}"), &half), None);
                shares = vec![(id, Some((Token::Intersect, below.clone()))), (upper, Some((Token::Subtract, below)))];
            }
            for (id, side) in shares {
                let name = components.get(&id).map(|it| it.name.clone()).filter(|name| !name.is_empty());
                let (stem, members) = (name.unwrap_or(format!("comp_{id:04}")), members.iter().cloned().chain(side));
                let codes =
                    Properties { region: true, region_id: Some(id), material_id, los: Some(100), ..Default::default() };
                let region = self.add_combination(stem.trim_end_matches(".r"), ".r", members.collect(), &codes)?;
                series.entry(id / 1000).or_default().push(Leaf::new(region, None));
            }
        }
        if series.is_empty() {
            let cause = if unread.is_empty() { "" } else { "; cards that are not read: " };
            return Err(Error::format(format!("it has no component of FASTGEN4{cause}{unread}")));
        } else if !unread.is_empty() {
            self.loader.warn(format!("cards that are not read: {unread}"));
        }
        let group =
            |(number, members)| Ok(Leaf::new(self.loader.add_group(&format!("{number}xxx_series"), members)?, None));
        let groups = series.into_iter().map(group).collect::<Result<_>>()?;
        self.loader.finish_with_top(groups)
    }
}
