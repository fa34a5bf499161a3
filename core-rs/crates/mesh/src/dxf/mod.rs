//! AutoCAD's DXF, as text or in binary: the faces and the level curves of each layer, with every block in its places.

mod entities;
mod records;
mod strokes;
mod tables;

use billet_base::{Control, Error};
use billet_solid::types::Sketch;
use foldhash::HashMap;
use glam::{DAffine3, DVec3};
use indexmap::IndexMap;

use self::entities::Shape;
use self::records::{BINARY_MARK, Record};
use self::strokes::Sheet;
use crate::weld::Welder;
use crate::{Contents, Part, Result, text};

/// The most triangles, once blocks are in their places. A use of a block counts as one, and a curve as four or more.
const MAX_ITEMS: usize = 20_000_000;
const MAX_NESTING: usize = 100;
/// In a block, what is on this layer takes the layer of the block's use.
const ANY_LAYER: &str = "0";
const MOST_KINDS_NAMED: usize = 40;

/// What a file holds, in millimetres.
pub struct Drawing {
    /// A part for each layer that has faces.
    pub contents: Contents,
    /// By the name of the part.
    pub colors: HashMap<String, [u8; 3]>,
    /// A sketch for each layer and height, with the layer's name.
    pub sketches: Vec<(String, Sketch)>,
    /// What was left out.
    pub warnings: Vec<String>,
}

struct Entity {
    layer: String,
    color: Option<[u8; 3]>,
    shape: Shape,
}

#[derive(Default)]
struct Block {
    base: DVec3,
    entities: Vec<Entity>,
    /// The kinds of entity in it that are not read, and how many there are of each.
    unread: IndexMap<String, usize>,
}

/// A file that has been parsed.
#[derive(Default)]
pub struct Document {
    /// The millimetres in its unit, if it states one.
    pub units: Option<f64>,
    model: Block,
    /// These are by their names in capitals.
    blocks: HashMap<String, Block>,
    layer_colors: HashMap<String, [u8; 3]>,
}

/// Whether a file starts as DXF does.
pub fn recognises(file: &[u8]) -> bool {
    let start = String::from_utf8_lossy(&file[..file.len().min(64)]);
    file.starts_with(BINARY_MARK) || start.split_whitespace().take(2).eq(["0", "SECTION"])
}

fn color_of(record: &Record) -> Result<Option<[u8; 3]>> {
    Ok(match record.number(420, -1.0)? {
        ..0.0 => tables::color(record.integer(62)?.unsigned_abs()),
        packed => (packed as u32).to_be_bytes()[1..].try_into().ok(),
    })
}

impl Document {
    /// An error names the line at fault.
    pub fn parse(file: &[u8]) -> Result<Self> {
        let text = if file.starts_with(BINARY_MARK) { None } else { Some(text::decode(file)) };
        let records = text.as_ref().map_or_else(|| Ok(records::of_binary(file)), |text| records::of_text(text))?;
        let (mut document, mut rest) = (Self::default(), &records[..]);
        let (mut section, mut block) = (String::new(), None::<(String, Block)>);
        while let Some(record) = rest.split_off_first() {
            match (&*section, &*record.kind) {
                (_, "SECTION") => {
                    section = record.text(2).to_uppercase();
                    if let Some(pair) = record.pairs.windows(2).find(|pair| pair[0].1.text() == "$INSUNITS") {
                        document.units = tables::unit(record.parse(&pair[1].1)?);
                    }
                }
                (_, "ENDSEC" | "EOF") => section.clear(),
                ("TABLES", "LAYER") => {
                    document.layer_colors.extend(color_of(record)?.map(|color| (record.text(2).to_uppercase(), color)));
                }
                ("BLOCKS", "BLOCK") => {
                    let base = record.point(10, DVec3::ZERO)?;
                    let next = (record.text(2).to_uppercase(), Block { base, ..Block::default() });
                    document.blocks.extend(block.replace(next));
                }
                (_, "ENDBLK") => document.blocks.extend(block.take()),
                (_, "SEQEND") => {}
                ("BLOCKS" | "ENTITIES", _) => {
                    let count =
                        rest.iter().take_while(|next| next.kind == "VERTEX" && record.kind == "POLYLINE").count();
                    let owner = block.as_mut().filter(|_| section == "BLOCKS").map(|(_, block)| block);
                    owner.unwrap_or(&mut document.model).add(record, rest.split_off(..count).unwrap_or_default())?;
                }
                _ => {}
            }
        }
        match &*section {
            "" => Ok(document),
            _ => Err(format!("it is cut short: its section {} has no end", section.escape_debug())),
        }
    }

    /// Puts every block in its places, with `unit` millimetres to the file's unit.
    pub fn draw(&self, unit: f64, control: Control) -> billet_base::Result<Drawing> {
        let (mut sizes, mut canvas) = (IndexMap::new(), Canvas::default());
        if self.size(&self.model, 0, &mut sizes)?.0 > MAX_ITEMS {
            return Err(Error::new("limit", format!("with its blocks in place, it has over {MAX_ITEMS} items")));
        }
        self.place(&self.model, DAffine3::from_scale(DVec3::splat(unit)), None, &mut canvas, control)?;
        let Canvas { layers, sheets, mut unread } = canvas;
        for block in [&self.model].into_iter().chain(sizes.keys().map(|&name| &self.blocks[name])) {
            block.unread.iter().for_each(|(kind, count)| *unread.entry(kind.clone()).or_default() += count);
        }
        let named = unread.iter().take(MOST_KINDS_NAMED).map(|(kind, count)| format!("{count} {kind}"));
        let named = Vec::from_iter(named.chain((unread.len() > MOST_KINDS_NAMED).then(|| "and more".into())));
        let mut warnings = Vec::from_iter((!named.is_empty()).then(|| format!("left out: {}", named.join(", "))));
        if ["3DSOLID", "BODY", "REGION"].iter().any(|&kind| unread.contains_key(kind)) {
            warnings.push("its ACIS solids cannot be read; export them as STEP, or convert them to meshes".into());
        }
        let colors = layers.iter().filter_map(|(name, (_, color))| Some((name.to_string(), (*color)?))).collect();
        let parts =
            layers.into_iter().map(|(name, (welder, _))| Part { name: name.into(), mesh: welder.mesh }).collect();
        let sketches =
            sheets.into_iter().filter_map(|((name, level), sheet)| Some((name.into(), sheet.finish(level)?)));
        Ok(Drawing {
            contents: Contents { parts, ..Contents::default() },
            colors,
            sketches: sketches.collect(),
            warnings,
        })
    }

    /// The items that a block comes to, and how deeply it nests others. `known` gets the same of each that it uses.
    fn size<'a>(
        &'a self,
        block: &'a Block,
        depth: usize,
        known: &mut IndexMap<&'a str, (usize, usize)>,
    ) -> billet_base::Result<(usize, usize)> {
        let too_deep = || Error::new("limit", format!("its blocks hold themselves, or nest over {MAX_NESTING} deep"));
        let (mut items, mut height) = (0usize, 0);
        for Entity { shape, .. } in &block.entities {
            items = items.saturating_add(match shape {
                Shape::Faces(mesh) => 1 + mesh.faces.len(),
                Shape::Strokes(strokes) => 1 + strokes.iter().map(|stroke| stroke.size()).sum::<usize>(),
                Shape::Insert { block: name, counts, .. } => {
                    let inner = match (known.get(&**name), self.blocks.get(name)) {
                        (Some(&inner), _) => inner,
                        (None, Some(_)) if depth == MAX_NESTING => return Err(too_deep()),
                        (None, Some(used)) => {
                            self.size(used, depth + 1, known).inspect(|&it| _ = known.insert(name, it))?
                        }
                        (None, None) => (0, 0),
                    };
                    height = height.max(inner.1 + 1);
                    counts.iter().fold(inner.0.saturating_add(1), |all, &count| all.saturating_mul(count))
                }
            });
        }
        if height > MAX_NESTING { Err(too_deep()) } else { Ok((items, height)) }
    }

    fn place<'a>(
        &'a self,
        block: &'a Block,
        motion: DAffine3,
        user: Option<(&'a str, Option<[u8; 3]>)>,
        canvas: &mut Canvas<'a>,
        control: Control,
    ) -> billet_base::Result<()> {
        let motion = motion * DAffine3::from_translation(-block.base);
        for entity in &block.entities {
            control.check()?;
            let (layer, inherited) = user.filter(|_| entity.layer == ANY_LAYER).unwrap_or((&entity.layer, None));
            let color = entity.color.or(inherited);
            match &entity.shape {
                Shape::Faces(mesh) => {
                    let color = || color.or_else(|| self.layer_colors.get(&layer.to_uppercase()).copied());
                    let (welder, _) = canvas.layers.entry(layer).or_insert_with(|| (Welder::default(), color()));
                    for &face in &mesh.faces {
                        let [a, b, c] = mesh.corners(face).map(|corner| motion.transform_point3(corner));
                        if !(a + b + c).is_finite() {
                            return Err(Error::format(format!("a face of the layer {layer:?} is too far away")));
                        }
                        welder.add(if motion.matrix3.determinant() < 0.0 { [a, c, b] } else { [a, b, c] });
                    }
                }
                Shape::Strokes(strokes) => {
                    for stroke in strokes.iter().map(|stroke| stroke.clone().moved(&motion)) {
                        match stroke.level() {
                            Some(level) => canvas.sheets.entry((layer, level)).or_default().add(stroke),
                            None => *canvas.unread.entry("curves (not level)".into()).or_default() += 1,
                        }
                    }
                }
                Shape::Insert { block: name, first, steps, counts: [columns, rows] } => {
                    let Some(used) = self.blocks.get(name) else {
                        *canvas.unread.entry(format!("INSERT (of the missing block {name:?})")).or_default() += 1;
                        continue;
                    };
                    for at in 0..columns * rows {
                        let shift = steps[0] * (at % columns) as f64 + steps[1] * (at / columns) as f64;
                        let placed = motion * DAffine3::from_translation(shift) * *first;
                        self.place(used, placed, Some((layer, color)), canvas, control)?;
                    }
                }
            }
        }
        Ok(())
    }
}

#[derive(Default)]
struct Canvas<'a> {
    /// Each with the colour of its first entity.
    layers: IndexMap<&'a str, (Welder, Option<[u8; 3]>)>,
    sheets: IndexMap<(&'a str, i64), Sheet>,
    unread: IndexMap<String, usize>,
}

impl Block {
    fn add(&mut self, record: &Record, vertices: &[Record]) -> Result<()> {
        let mut note = |kind: &str| *self.unread.entry(kind.escape_debug().to_string()).or_default() += 1;
        if record.integer(67)? == 1 {
            note(&format!("{} (in paper space)", record.kind));
            return Ok(());
        }
        match entities::shape(record, vertices, &mut note)? {
            Some(shape) => {
                let layer = Some(record.text(8)).filter(|name| !name.is_empty()).unwrap_or(ANY_LAYER).into();
                self.entities.push(Entity { layer, color: color_of(record)?, shape });
            }
            None => note(&record.kind),
        }
        Ok(())
    }
}
