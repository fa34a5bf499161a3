//! What the fields of v4 records mean, once they have been read from bytes or from text.

use std::collections::BTreeMap;

use billet_solid::types::{Ars, Bot, BotOrientation, Dsp, DspCut, Tor};
use billet_solid::{Matrix, Solid};
use foldhash::HashMap;
use glam::DVec3;

use super::height_field;
use crate::loader::Loader;
use crate::tcl::fields;
use crate::tcl::words::quote;
use crate::{Attributes, Combination, Error, Kind, Leaf, Object, Properties, Result, Token};

/// Adds a solid that has been read. One of a kind that is not supported is left out with a warning.
pub fn add(loader: &mut Loader, name: &str, solid: Result<Solid>) -> Result<()> {
    match solid {
        Ok(solid) => loader.add_solid(name, &solid),
        Err(error) if error.code == "unsupported" => {
            loader.warn(format!("{} is left out: {error}", name.escape_debug()))
        }
        Err(error) => return Err(Error::format(error).about(name)),
    }
    Ok(())
}

/// Reads a v5 body.
pub fn decode(word: &str, body: &[u8]) -> Result<Solid> {
    Ok(Solid::decode(Kind::named(word).map_or(0, |kind| kind.minor), body)?)
}

/// Reads a solid whose v5 body is just `numbers`.
pub fn from_numbers(word: &str, numbers: &[f64]) -> Result<Solid> {
    decode(word, &numbers.iter().flat_map(|number| number.to_be_bytes()).collect::<Vec<_>>())
}

/// The solid of an `S` record.
pub fn simple(code: i64, mut values: [f64; 24]) -> Result<Solid> {
    let (word, count) = match code {
        16 => {
            let [center, axis, ring] = [0, 3, 6].map(|at| DVec3::from_slice(&values[at..]));
            let (major_radius, minor_radius) = (ring.length(), axis.length());
            return Ok(Solid::Tor(Tor { center, normal: axis.normalize_or_zero(), major_radius, minor_radius }));
        }
        18 => ("tgc", 18),
        19 => ("ell", 12),
        20 => {
            (3..24).for_each(|at| values[at] += values[at % 3]);
            ("arb8", 24)
        }
        24 => ("half", 4),
        26 => ("rpc", 10),
        27 => ("rhc", 11),
        28 => ("epa", 11),
        29 => ("ehy", 12),
        30 => ("eto", 11),
        31 => ("grip", 7),
        32 => ("superell", 14),
        33 => ("hyp", 12),
        _ => return Err(Error::new("unsupported", format!("{code} is not a type of solid"))),
    };
    from_numbers(word, &values[..count])
}

/// An ars from its `B` records. Every point but the first is an offset from the first.
pub fn ars(curves: usize, points: usize, data: Vec<[f64; 24]>) -> Result<Solid> {
    let per_curve = points.div_ceil(8);
    if points == 0 || curves == 0 || curves > data.len() / per_curve {
        return Err(Error::format("the ars lacks some of its points"));
    }
    let origin = DVec3::from_slice(&data[0]);
    let curve = |records: &[[f64; 24]]| {
        records.as_flattened().chunks(3).take(points).map(|point| origin + DVec3::from_slice(point)).collect()
    };
    let mut curves: Vec<Vec<DVec3>> = data.chunks(per_curve).take(curves).map(curve).collect();
    curves[0][0] = origin;
    Ok(Solid::Ars(Ars { curves }))
}

/// A mesh from the convex faces of a polysolid: each a count of corners, five points and five outward normals.
pub fn polygons(faces: impl IntoIterator<Item = (usize, [f64; 30])>) -> Result<Solid> {
    // Real files wind their faces both ways and have unreliable normals, so neither is trusted.
    let mut bot = Bot { orientation: BotOrientation::Unoriented, ..Bot::default() };
    let mut indices = HashMap::default();
    for (count, numbers) in faces {
        if !(3..=5).contains(&count) {
            return Err(Error::format(format!("a polygon has {count} corners, not 3 to 5")));
        }
        let mut index_of = |point: &[f64; 3]| {
            *indices.entry(point.map(|coordinate| (coordinate + 0.0).to_bits())).or_insert_with(|| {
                bot.vertices.push((*point).into());
                bot.vertices.len() as u32 - 1
            })
        };
        let corners: Vec<u32> = numbers.as_chunks().0[..count].iter().map(&mut index_of).collect();
        let fan = corners[1..].windows(2).map(|pair| [corners[0], pair[0], pair[1]]);
        bot.faces.extend(fan.filter(|[a, b, c]| a != b && b != c && c != a));
    }
    Ok(Solid::Bot(bot))
}

/// The v5 body of an nmg, from its counts of each kind of record and the padded records.
pub fn nmg_body(counts: &[u32], records: &[u8]) -> Vec<u8> {
    [1].iter().chain(counts).flat_map(|count| count.to_be_bytes()).chain(records.iter().copied()).collect()
}

/// The `key=value` pairs of some text. A value may be in double quotes.
pub fn key_values(text: &str) -> BTreeMap<String, String> {
    let (mut pairs, mut rest) = (BTreeMap::new(), text);
    while let Some((key, after)) = rest.split_once('=') {
        let value;
        (value, rest) = match after.strip_prefix('"') {
            Some(inside) => inside.split_once('"').unwrap_or((inside, "")),
            None => after.split_once(char::is_whitespace).unwrap_or((after, "")),
        };
        pairs.insert(key.trim().into(), value.into());
    }
    pairs
}

/// The solid of an `s` record.
pub fn keyed(name: &str, keyword: &str, text: &str, loader: &mut Loader) -> Result<Solid> {
    match keyword {
        "ebm" | "vol" | "submodel" => decode(keyword, &[text.as_bytes(), &[0]].concat()),
        "hf" => height_field::read(name, key_values(text), loader),
        "dsp" => {
            let mut solid = Solid::Dsp(Dsp { cut: DspCut::Adaptive, ..blank_dsp() });
            for (key, value) in key_values(text).into_iter().filter(|(key, _)| key != "src") {
                fields::set(&mut solid, &key, &value).transpose()?;
            }
            Ok(solid)
        }
        _ => Err(Error::new("unsupported", format!("{keyword:?} is not a type of solid"))),
    }
}

pub fn blank_dsp() -> Dsp {
    let (source, cut, matrix) = Default::default();
    Dsp { source, data_name: String::new(), width: 0, length: 0, smooth: true, cut, matrix }
}

/// The fields of a `C` record.
pub struct Header {
    pub region: bool,
    /// Region id, air code, material id and los.
    pub numbers: [i64; 4],
    pub color: Option<[u8; 3]>,
    /// The shader's name, then its parameters as `key=value` text.
    pub shader: String,
    pub inherit: bool,
}

impl Header {
    /// The combination that has these members: each an operator, a name and a matrix.
    pub fn combination(
        self,
        name: &str,
        members: impl IntoIterator<Item = (u8, impl AsRef<str>, [f64; 16])>,
    ) -> Result<Object> {
        let member = |(operator, member, matrix): (u8, _, _)| {
            let token = match operator {
                b'-' => Token::Subtract,
                b'+' | b'n' => Token::Intersect,
                _ => Token::Union,
            };
            Ok((
                token,
                Leaf::checked(AsRef::as_ref(&member), Some(Matrix(matrix)))
                    .map_err(|error| Error::format(error).about(name))?,
            ))
        };
        let tree = Combination::from_members(members.into_iter().map(member).collect::<Result<_>>()?);
        let [region_id, air_code, material_id, los] =
            self.numbers.map(|number| Some(number).filter(|&number| self.region && number != 0));
        let Self { region, color, inherit, .. } = self;
        let (shader, region_id) = (Some(shader_list(&self.shader, true)), region_id.or(region.then_some(0)));
        let properties =
            Properties { region, region_id, air_code, material_id, material_name: None, los, color, shader, inherit };
        Ok(Object {
            attributes: Attributes::default().with_properties(&properties)?,
            ..Object::from_combination(name, tree)
        })
    }
}

/// Turns `plastic sh=4 sp=.5` into the list `plastic {sh 4 sp .5}`.
fn shader_list(text: &str, may_nest: bool) -> String {
    let (name, rest) = text.trim().split_once(char::is_whitespace).unwrap_or((text.trim(), ""));
    let parameters = match name {
        "stack" if may_nest => {
            let layers = rest.split(';').filter(|layer| !layer.trim().is_empty());
            layers.map(|layer| format!("{{{}}}", shader_list(layer, false))).collect::<Vec<_>>().join(" ")
        }
        "envmap" if may_nest => shader_list(rest, false),
        _ if rest.trim_start().starts_with('{') => return format!("{name} {}", rest.trim()),
        _ => shader_parameters(rest),
    };
    if parameters.is_empty() { name.into() } else { format!("{name} {{{parameters}}}") }
}

fn shader_parameters(text: &str) -> String {
    let pair = |pair: &str| match pair.split_once('=') {
        Some((key, value)) => {
            let is_vector = value.split(',').all(|part| part.parse::<f64>().is_ok());
            let value = if is_vector { value.replace(',', " ") } else { value.trim_matches('"').into() };
            format!("{key} {}", quote(&value))
        }
        None => quote(pair).into(),
    };
    text.split_whitespace().map(pair).collect::<Vec<_>>().join(" ")
}
