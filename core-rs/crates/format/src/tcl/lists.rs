//! The keys of the primitives that hold lists.

use billet_solid::types::{Arbn, ArbnPlane, Ars, Bspline, DatumEntry, Material, MetaballPoint, Nmg, Pipe, PipePoint};
use foldhash::HashMap;
use glam::DVec3;

use super::unknown_key;
use super::values::{Slot, Value, expected, flattened, indexed, slot, spelt_as, view};
use super::words::quote;
use crate::{Error, Result};

/// The most items that a count may ask for before the items themselves are given.
const MOST_BLANK_ITEMS: usize = 1 << 20;

spelt_as!(ArbnPlane, [f64; 4], |plane| plane.normal.extend(plane.distance).to_array(), |[x, y, z, distance]| {
    ArbnPlane { normal: DVec3::new(x, y, z), distance }
});
spelt_as!(
    MetaballPoint,
    [f64; 5],
    |point| [point.position.x, point.position.y, point.position.z, point.strength, point.blobbiness],
    |[x, y, z, strength, blobbiness]| MetaballPoint { position: DVec3::new(x, y, z), strength, blobbiness }
);

impl Value for DatumEntry {
    fn print(&self) -> String {
        match (self.direction, self.scale) {
            (None, _) => format!("point {}", self.point.print()),
            (Some(direction), None) => format!("line {} {}", self.point.print(), direction.print()),
            (Some(normal), Some(scale)) => format!("plane {} {} {}", self.point.print(), normal.print(), scale.print()),
        }
    }

    fn parse(text: &str) -> Result<Self> {
        let mut words = flattened(text);
        let (kind, numbers) = (words.next(), words.map(f64::parse).collect::<Result<Vec<_>>>()?);
        if !matches!((kind, numbers.len()), (Some("point"), 3) | (Some("line"), 6) | (Some("plane"), 7)) {
            return Err(expected("point and 3 numbers, line and 6, or plane and 7", text));
        }
        let direction = numbers.get(3..6).map(DVec3::from_slice);
        Ok(Self { point: DVec3::from_slice(&numbers), direction, scale: numbers.get(6).copied() })
    }
}

/// Lengthens a list by repeating its last item, or shortens it.
fn resize<T: Clone>(list: &mut Vec<T>, length: u32, blank: T) -> Result<()> {
    check_count(length as usize)?;
    list.resize(length as usize, list.last().cloned().unwrap_or(blank));
    Ok(())
}

fn check_count(count: usize) -> Result<()> {
    match count {
        0..=MOST_BLANK_ITEMS => Ok(()),
        _ => Err(Error::new("limit", format!("{count} items are more than the limit of {MOST_BLANK_ITEMS}"))),
    }
}

fn item<T: Clone>(list: &mut Vec<T>, index: usize, blank: Option<T>) -> Option<&mut T> {
    if index == list.len() {
        list.push(list.last().cloned().unwrap_or(blank?));
    }
    list.get_mut(index)
}

pub fn arbn_field<'a>(arbn: &'a mut Arbn, key: (&str, Option<usize>), grow: bool) -> Option<Slot<'a>> {
    const BLANK: ArbnPlane = ArbnPlane { normal: DVec3::ZERO, distance: 0.0 };
    let planes = &mut arbn.planes;
    Some(match key {
        ("N", None) => view(planes, |planes| planes.len() as u32, |planes, count| resize(planes, count, BLANK)),
        ("P", None) => slot(planes),
        ("P+", None) => slot(item(planes, planes.len(), grow.then_some(BLANK))?),
        ("P", Some(index)) if grow || index < planes.len() => slot(item(planes, index, Some(BLANK))?),
        _ => return None,
    })
}

pub fn pipe_field<'a>(pipe: &'a mut Pipe, key: (&str, Option<usize>), grow: bool) -> Option<Slot<'a>> {
    const BLANK: PipePoint =
        PipePoint { position: DVec3::ZERO, inner_diameter: 0.0, outer_diameter: 0.0, bend_radius: 0.0 };
    let points = &mut pipe.points;
    if key == ("N", None) {
        return Some(view(points, |points| points.len() as u32, |points, count| resize(points, count, BLANK)));
    }
    let index = key.1.filter(|&index| ["V", "O", "I", "R"].contains(&key.0) && (grow || index < points.len()))?;
    let point = item(points, index, Some(BLANK))?;
    Some(match key.0 {
        "V" => slot(&mut point.position),
        "O" => slot(&mut point.outer_diameter),
        "I" => slot(&mut point.inner_diameter),
        _ => slot(&mut point.bend_radius),
    })
}

pub fn ars_field<'a>(ars: &'a mut Ars, key: &str) -> Option<Slot<'a>> {
    type Curves = Vec<Vec<DVec3>>;
    fn points_per_curve(curves: &Curves) -> u32 {
        curves.iter().map(Vec::len).max().unwrap_or(0) as u32
    }
    let set_curves = |curves: &mut Curves, count: u32| {
        check_count(count as usize * points_per_curve(curves) as usize)?;
        resize(curves, count, Vec::new())
    };
    let set_points = |curves: &mut Curves, count: u32| {
        check_count(count as usize * curves.len())?;
        curves.iter_mut().try_for_each(|curve| resize(curve, count, DVec3::ZERO))
    };
    let set_curve = |curve: &mut Vec<DVec3>, text: String| {
        let numbers = flattened(&text).map(f64::parse).collect::<Result<Vec<_>>>()?;
        let (points, []) = numbers.as_chunks::<3>() else { return Err(expected("points of three numbers", &text)) };
        *curve = points.iter().map(|&point| point.into()).collect();
        Ok(())
    };
    let curves = &mut ars.curves;
    let (curve, point) = key.split_at(key.rfind('P').filter(|_| key.starts_with('C')).unwrap_or(key.len()));
    Some(match (indexed(curve), indexed(point)) {
        (("NC", None), _) => view(curves, |curves| curves.len() as u32, set_curves),
        (("PPC", None), _) => view(curves, points_per_curve, set_points),
        (("C", Some(curve)), ("", None)) => view(curves.get_mut(curve)?, Value::print, set_curve),
        (("C", Some(curve)), ("P", Some(point))) => slot(curves.get_mut(curve)?.get_mut(point)?),
        _ => return None,
    })
}

pub fn bspline_field<'a>(bspline: &'a mut Bspline, key: &str) -> Option<Slot<'a>> {
    match key {
        "N" => Some(view(&mut bspline.surfaces, |surfaces| surfaces.len() as u32, |_, _| Ok(()))),
        "S" => Some(slot(&mut bspline.surfaces)),
        _ => None,
    }
}

/// The vertices, and then a key for each face: its loops, as indices.
pub fn each_nmg_field(nmg: &Nmg, mut add: impl FnMut(&str, &str)) -> Result<()> {
    let (mut vertices, mut indices) = (Vec::new(), HashMap::default());
    let mut index_of = |point: &DVec3| {
        *indices.entry(point.to_array().map(f64::to_bits)).or_insert_with(|| {
            vertices.push(*point);
            vertices.len() as u32 - 1
        })
    };
    let mut faces: Vec<Vec<Vec<u32>>> = Vec::new();
    for face in nmg.faces()? {
        faces.push(
            face.outlines.iter().chain(&face.holes).map(|points| points.iter().map(&mut index_of).collect()).collect(),
        );
    }
    add("V", &vertices.print());
    faces.iter().for_each(|face| add("F", &face.print()));
    Ok(())
}

pub fn adjust_nmg(nmg: &mut Nmg, pairs: &[[&str; 2]]) -> Result<()> {
    let (mut vertices, mut faces) = (Vec::<DVec3>::new(), Vec::<Vec<Vec<u32>>>::new());
    for &[key, value] in pairs {
        match key {
            "V" => vertices = Value::parse(value)?,
            "F" => faces.push(Value::parse(value)?),
            _ => return Err(unknown_key(key, &["V", "F"])),
        }
    }
    *nmg = Nmg::from_faces(&vertices, &faces).map_err(Error::invalid)?;
    Ok(())
}

const MATERIAL_KEYS: [&str; 7] = ["name", "parent", "source", "physical", "mechanical", "optical", "thermal"];

/// What follows the type word. A group's key comes before each of its properties, which are two words each.
pub fn material_words(material: &Material) -> String {
    let texts = [&material.material_name, &material.parent, &material.source];
    let groups = [&material.physical, &material.mechanical, &material.optical, &material.thermal];
    let mut words: String =
        MATERIAL_KEYS.iter().zip(texts).map(|(key, text)| format!(" {key} {}", quote(text))).collect();
    for (key, group) in MATERIAL_KEYS[3..].iter().zip(groups) {
        words.extend(group.0.iter().map(|(name, value)| format!(" {key} {} {}", quote(name), quote(value))));
    }
    words
}

pub fn adjust_material(material: &mut Material, mut words: &[&str]) -> Result<()> {
    let texts = [&mut material.material_name, &mut material.parent, &mut material.source];
    let groups = [&mut material.physical, &mut material.mechanical, &mut material.optical, &mut material.thermal];
    while let [key, rest @ ..] = words {
        words = match (MATERIAL_KEYS.iter().position(|known| known == key), rest) {
            (None, _) => return Err(unknown_key(key, &MATERIAL_KEYS)),
            (Some(index @ 0..3), [value, rest @ ..]) => {
                *texts[index] = Value::parse(value)?;
                rest
            }
            (Some(index @ 3..), [name, value, rest @ ..]) => {
                groups[index - 3].0.retain(|(known, _)| known != name);
                groups[index - 3].0.push((Value::parse(name)?, Value::parse(value)?));
                rest
            }
            _ => return Err(Error::invalid(format!("{key} has no value"))),
        };
    }
    Ok(())
}
