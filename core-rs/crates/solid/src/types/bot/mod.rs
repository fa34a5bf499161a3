//! `bot`: a triangle mesh ("bag of triangles").

mod shape;

use glam::DVec3;
use serde::{Deserialize, Serialize};

use crate::codec::{Codec, Reader, Writer, flat, malformed};
use crate::{Matrix, Polyline, Prepared, Primitive, Resources, SolidError};

/// A triangle mesh ("bag of triangles").
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Bot {
    /// What the triangles stand for.
    #[serde(default)]
    pub mode: BotMode,
    /// How they are wound.
    #[serde(default)]
    pub orientation: BotOrientation,
    /// Three coordinates for each vertex.
    #[serde(with = "flat")]
    pub vertices: Vec<DVec3>,
    /// Three vertex indices, from 0, for each triangle.
    #[serde(with = "flat")]
    pub faces: Vec<[u32; 3]>,
    /// In the plate modes, the thickness of each face.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub thickness: Vec<f64>,
    /// In the plate modes, whether each face's thickness starts at the hit instead of being centred on it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub appended: Vec<bool>,
    /// Normals for shading.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub normals: Option<BotCornerValues>,
    /// Whether shading uses `normals`.
    #[serde(default)]
    pub use_normals: bool,
    /// Texture coordinates.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub uvs: Option<BotCornerValues>,
    /// Whether BRL-CAD may trace it in single precision.
    #[serde(default)]
    pub single_precision: bool,
}

/// What the triangles of a mesh stand for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum BotMode {
    /// A surface with no thickness.
    Surface = 1,
    /// The boundary of a solid.
    #[default]
    Solid = 2,
    /// Plates, thicker along a slanting ray.
    Plate = 3,
    /// Plates of the same thickness along every ray.
    PlateNoCosine = 4,
}

/// How the triangles of a mesh are wound, seen from outside.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum BotOrientation {
    /// Either way.
    #[default]
    Unoriented = 1,
    /// By the right-hand rule.
    CounterClockwise = 2,
    /// By the left-hand rule.
    Clockwise = 3,
}

/// Vectors at the corners of the triangles of a mesh.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct BotCornerValues {
    /// Three numbers for each vector.
    #[serde(with = "flat")]
    pub values: Vec<DVec3>,
    /// Three indices into the vectors for each triangle.
    #[serde(with = "flat")]
    pub faces: Vec<[u32; 3]>,
}

impl Codec for BotCornerValues {
    fn read(reader: &mut Reader) -> Result<Self, SolidError> {
        let (values, faces) = (reader.count()?, reader.count()?);
        Ok(Self { values: reader.list(values)?, faces: reader.list(faces)? })
    }

    fn write(&self, writer: &mut Writer) {
        writer.count(self.values.len()).count(self.faces.len()).list(&self.values).list(&self.faces);
    }
}

const HAS_NORMALS: u8 = 1;
const USE_NORMALS: u8 = 2;
const SINGLE_PRECISION: u8 = 4;
const HAS_UVS: u8 = 8;

impl BotMode {
    /// Whether each face has a thickness.
    pub fn is_plate(self) -> bool {
        matches!(self, Self::Plate | Self::PlateNoCosine)
    }
}

/// One flag for each face, from a hexadecimal number whose bit i belongs to face i.
fn flags_from_hex(hex: &str, faces: usize) -> Result<Vec<bool>, SolidError> {
    let mut flags = Vec::new();
    for digit in hex.trim().chars().rev() {
        let bits = digit.to_digit(16).ok_or_else(|| malformed("the plate flags are not hexadecimal"))?;
        flags.extend((0..4).map(|bit| bits >> bit & 1 != 0));
    }
    flags.resize(if flags.is_empty() { 0 } else { faces }, false);
    Ok(flags)
}

fn flags_to_hex(flags: &[bool]) -> String {
    let byte = |bits: &[bool]| bits.iter().rfold(0, |byte, &bit| byte << 1 | u8::from(bit));
    flags.chunks(8).rev().map(|bits| format!("{:02x}", byte(bits))).collect()
}

impl Codec for Bot {
    fn read(reader: &mut Reader) -> Result<Self, SolidError> {
        let (vertex_count, face_count) = (reader.count()?, reader.count()?);
        let [orientation, mode, flags] = reader.read::<[u8; 3]>()?;
        let mut bot = Self {
            mode: match mode {
                1 => BotMode::Surface,
                2 => BotMode::Solid,
                3 => BotMode::Plate,
                4 => BotMode::PlateNoCosine,
                _ => return Err(malformed(format!("{mode} is not a mesh mode"))),
            },
            orientation: match orientation {
                2 => BotOrientation::CounterClockwise,
                3 => BotOrientation::Clockwise,
                _ => BotOrientation::Unoriented,
            },
            vertices: reader.list(vertex_count)?,
            faces: reader.list(face_count)?,
            use_normals: flags & USE_NORMALS != 0,
            single_precision: flags & SINGLE_PRECISION != 0,
            ..Self::default()
        };
        if bot.mode.is_plate() {
            bot.thickness = reader.list(face_count)?;
            bot.appended = flags_from_hex(&reader.read::<String>()?, face_count)?;
        }
        bot.normals = (flags & HAS_NORMALS != 0).then(|| reader.read()).transpose()?;
        bot.uvs = (flags & HAS_UVS != 0).then(|| reader.read()).transpose()?;
        Ok(bot)
    }

    fn write(&self, writer: &mut Writer) {
        let flags = (u8::from(self.normals.is_some()) * HAS_NORMALS)
            | (u8::from(self.use_normals) * USE_NORMALS)
            | (u8::from(self.single_precision) * SINGLE_PRECISION)
            | (u8::from(self.uvs.is_some()) * HAS_UVS);
        writer.count(self.vertices.len()).count(self.faces.len());
        writer.bytes(&[self.orientation as u8, self.mode as u8, flags]).list(&self.vertices).list(&self.faces);
        if self.mode.is_plate() {
            (0..self.faces.len()).for_each(|face| self.thickness.get(face).unwrap_or(&0.0).write(writer));
            writer.put(&flags_to_hex(&self.appended));
        }
        self.normals.iter().chain(&self.uvs).for_each(|values| values.write(writer));
    }
}

impl Primitive for Bot {
    fn transform(&mut self, matrix: &Matrix) {
        self.vertices.iter_mut().for_each(|vertex| *vertex = matrix.point(*vertex));
        self.thickness.iter_mut().for_each(|thickness| *thickness = matrix.length(*thickness));
        for normal in self.normals.iter_mut().flat_map(|normals| &mut normals.values) {
            *normal = matrix.plane(*normal, 0.0).0;
        }
        if matrix.mirrors() {
            self.orientation = match self.orientation {
                BotOrientation::Unoriented => BotOrientation::Unoriented,
                BotOrientation::CounterClockwise => BotOrientation::Clockwise,
                BotOrientation::Clockwise => BotOrientation::CounterClockwise,
            };
        }
    }

    fn prepare(&self, _: &dyn Resources, _: &mut Vec<String>) -> Prepared {
        Ok(Some(Box::new(shape::prepare(self)?)))
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        let sides = self.faces.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
        let mut edges: Vec<[u32; 2]> = sides.map(|[a, b]| [a.min(b), a.max(b)]).collect();
        edges.sort_unstable();
        edges.dedup();
        Ok(edges
            .iter()
            .filter_map(|edge| edge.iter().map(|&end| self.vertices.get(end as usize).copied()).collect())
            .collect())
    }
}
