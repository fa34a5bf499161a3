//! What a `.3dm` file says about its geometry: units, layers, materials, blocks and the attributes of objects.

use crate::Result;
use crate::chunk::{GROUP, Id, Reader};

/// The first library that wrote a material as it writes a block definition.
const NAMED_MATERIALS: u64 = 2_348_833_910;

pub type Color = [u8; 3];

fn color(fields: &mut Reader) -> Result<Color> {
    fields.array().map(|[red, green, blue, _]| [red, green, blue])
}

/// The millimetres in a unit; `None` if the file has no unit.
pub fn units(mut fields: Reader) -> Result<Option<f64>> {
    let (layout, unit) = (fields.int()?, fields.int()?);
    Ok(Some(match unit {
        0 | 255 => return Ok(None),
        1 => 1e-3,
        2 => 1.0,
        3 => 10.0,
        4 => 1e3,
        5 => 1e6,
        6 => 25.4e-6,
        7 => 0.0254,
        8 => 25.4,
        9 => 304.8,
        10 => 1_609_344.0,
        11 if layout >= 102 => match fields.bytes(32).and_then(|_| fields.number())? {
            metres if metres > 0.0 => 1e3 * metres,
            _ => return Err(fields.fault("the custom unit is not a length")),
        },
        12 => 1e-7,
        13 => 1e-6,
        14 => 100.0,
        15 => 1e4,
        16 => 1e5,
        17 => 1e9,
        19 => 914.4,
        20 => 25.4 / 72.0,
        21 => 25.4 / 6.0,
        22 => 1_852_000.0,
        _ => return Err(fields.fault(format_args!("unit {unit} is not known"))),
    }))
}

/// The id and the name with which a component starts from version 60.
fn component(fields: &mut Reader) -> Result<(Id, String)> {
    let mut chunk = fields.chunk()?;
    chunk.bytes(8)?;
    if chunk.code == GROUP {
        // An older form, which materials still have. Bits say which are there: the id, a parent, the index, the name.
        let present = chunk.int()?;
        let id = if present & 1 != 0 { chunk.id()? } else { 0 };
        chunk.bytes(if present & 2 != 0 { 16 } else { 0 } + if present & 4 != 0 { 4 } else { 0 })?;
        return Ok((id, if present & 8 != 0 { chunk.text()? } else { String::new() }));
    }
    fn optional<'a, T: Default>(chunk: &mut Reader<'a>, read: fn(&mut Reader<'a>) -> Result<T>) -> Result<T> {
        if chunk.byte()? == 1 { read(chunk) } else { Ok(T::default()) }
    }
    optional(&mut chunk, Reader::array::<12>)?;
    let id = optional(&mut chunk, Reader::id)?;
    optional(&mut chunk, Reader::int)?;
    optional(&mut chunk, Reader::int)?;
    Ok((id, optional(&mut chunk, Reader::text)?))
}

#[derive(Default)]
pub struct Layer {
    pub index: i32,
    pub material: i32,
    pub color: Color,
    pub name: String,
    pub hidden: bool,
    pub id: Id,
    pub parent: Id,
}

impl Layer {
    pub fn read(mut fields: Reader) -> Result<Self> {
        let (minor, mode, index, _, material, _) =
            (fields.minor(1)?, fields.int()?, fields.int()?, fields.int()?, fields.int()?, fields.int()?);
        let (color, _, name) = (color(&mut fields)?, fields.bytes(20)?, fields.text()?);
        let hidden = if minor >= 1 { fields.byte()? == 0 } else { mode == 1 };
        let id = if minor >= 5 { fields.bytes(17).and_then(|_| fields.id())? } else { 0 };
        Ok(Self { index, material, color, name, hidden, id, parent: if minor >= 6 { fields.id()? } else { 0 } })
    }
}

/// A material for rendering. It has no density.
#[derive(Default)]
pub struct Material {
    pub name: String,
    pub color: Color,
}

impl Material {
    pub fn read(mut fields: Reader) -> Result<Self> {
        let (name, mut rest) = if fields.version >= 60 && fields.writer >= NAMED_MATERIALS {
            let (mut group, _) = fields.versioned()?;
            (component(&mut group)?.1, group)
        } else if fields.byte()? >> 4 == 2 {
            let (mut group, _) = fields.versioned()?;
            (group.bytes(20).and_then(|_| group.text())?, group)
        } else {
            return Ok(Self { name: String::new(), color: fields.int().and_then(|_| color(&mut fields))? });
        };
        // The id of a plug-in and the ambient colour come before the diffuse one.
        rest.bytes(20)?;
        Ok(Self { name, color: color(&mut rest)? })
    }
}

/// The definition of a block.
pub struct Block {
    pub id: Id,
    pub name: String,
    pub members: Vec<Id>,
    /// Whether its geometry is in another file alone.
    pub linked: bool,
}

impl Block {
    pub fn read(mut fields: Reader) -> Result<Self> {
        const LINKED: i32 = 3;
        let skip_notes = |fields: &mut Reader| (0..3).try_for_each(|_| fields.text().map(drop));
        if let Ok((mut group, _)) = fields.clone().versioned() {
            let ((id, name), kind) = (component(&mut group)?, group.int()?);
            group.chunk()?;
            skip_notes(&mut group)?;
            group.bytes(48)?;
            let members = if group.byte()? == 1 { group.list(16, Reader::id)? } else { Vec::new() };
            return Ok(Self { id, name, linked: kind == LINKED && members.is_empty(), members });
        }
        let (_, id, members, name) = (fields.minor(1)?, fields.id()?, fields.list(16, Reader::id)?, fields.text()?);
        skip_notes(&mut fields)?;
        fields.bytes(48)?;
        Ok(Self { id, name, linked: fields.int()? == LINKED && members.is_empty(), members })
    }
}

/// The attributes of an object.
#[derive(Default)]
pub struct Attributes {
    pub id: Id,
    pub layer: i32,
    pub name: String,
    pub color: Color,
    pub material: i32,
    pub invisible: bool,
    /// The low four bits: 1 hidden, 3 a member of a block.
    pub mode: u8,
    /// 0 the layer, 1 the object, 2 its material, 3 the reference that places it.
    pub color_source: u8,
    /// The same, but for 2.
    pub material_source: u8,
}

impl Attributes {
    pub fn read(mut fields: Reader) -> Result<Self> {
        let layout = fields.byte()?;
        let mut found = Self { id: fields.id()?, layer: fields.int()?, material: -1, ..Self::default() };
        if layout >> 4 == 1 {
            (found.material, found.color, _) = (fields.int()?, color(&mut fields)?, fields.bytes(24)?);
            [found.mode, found.color_source, _, found.material_source] = fields.array()?;
            found.name = fields.text()?;
            if layout & 15 >= 2 {
                (_, _, found.invisible) = (fields.text()?, fields.list(4, Reader::int)?, fields.byte()? == 0);
            }
            return Ok(found);
        }
        loop {
            match fields.byte()? {
                1 => found.name = fields.text()?,
                2 => _ = fields.text()?,
                3 | 7 | 10 => _ = fields.int()?,
                4 => found.material = fields.int()?,
                5 => _ = fields.chunk()?,
                6 => found.color = color(&mut fields)?,
                8 => _ = fields.bytes(8)?,
                9 | 14 | 15 => _ = fields.byte()?,
                11 => found.invisible = fields.byte()? == 0,
                12 => found.mode = fields.byte()?,
                13 => found.color_source = fields.byte()?,
                16 => found.material_source = fields.byte()?,
                _ => return Ok(found),
            }
        }
    }

    pub fn is_hidden(&self) -> bool {
        self.invisible || self.mode & 15 == 1
    }

    pub fn is_block_member(&self) -> bool {
        self.mode & 15 == 3
    }
}
