//! Colours and materials. Neither is worth refusing a file for, so a fault in them costs only themselves.

use billet_base::Result;
use billet_brep::Material;
use rustc_hash::FxHashMap;

use crate::exchange::Exchange;
use crate::units;
use crate::value::{Entity, Value};

/// Nothing on Earth is denser, in g/cm³.
const DENSEST: f64 = 23.0;
/// How many entities are looked at for one colour.
const MOST_STEPS: usize = 64;

/// The styles of items, by the items' numbers.
pub struct Styles<'a>(FxHashMap<u64, Value<'a>>);

impl<'a> Styles<'a> {
    pub fn of(file: &'a Exchange<'a>) -> Self {
        let pairs = file.listed("STYLED_ITEM").filter_map(|styled| styled.own("STYLED_ITEM", 1).ok());
        Self(pairs.filter_map(|[styles, item]| Some((item.entity_number().ok()?.0, styles))).collect())
    }

    /// The colour of a solid or a sheet, or else of its first shell or face.
    pub fn color(&self, item: Entity<'a>) -> Option<[u8; 3]> {
        let first_part = |whole: &Entity<'a>| {
            let part = whole.attributes().ok()?.nth(1)?;
            if part.is_reference() { part } else { part.items().ok()?.next()? }.entity().ok()
        };
        let mut parts = std::iter::successors(Some(item), first_part).take(3);
        parts.find_map(|part| surface_color(*self.0.get(&part.number)?))
    }
}

/// The first colour that styles lead to, other than through those of curves and points.
fn surface_color(styles: Value) -> Option<[u8; 3]> {
    let mut waiting = vec![styles];
    for _ in 0..MOST_STEPS {
        let value = waiting.pop()?;
        let parts = match value.is_reference().then(|| value.entity().ok()).flatten() {
            Some(entity) => match &*entity.first_type() {
                "COLOUR_RGB" => {
                    let [r, g, b] =
                        entity.own("COLOUR_RGB", 1).ok()?.map(|part| Some((part.number().ok()? * 255.0).round() as u8));
                    return Some([r?, g?, b?]);
                }
                "DRAUGHTING_PRE_DEFINED_COLOUR" => {
                    const NAMES: [&str; 8] = ["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"];
                    let bits = NAMES.iter().position(|name| name.eq_ignore_ascii_case(&entity.name()))?;
                    return Some([1, 2, 4].map(|bit| if bits & bit == 0 { 0 } else { 255 }));
                }
                "CURVE_STYLE" | "POINT_STYLE" => continue,
                _ => entity.attributes(),
            },
            None => value.items(),
        };
        let leads_on = |part: &Value| part.is_reference() || part.is_list();
        waiting.extend(Vec::from_iter(parts.into_iter().flatten().filter(leads_on).take(8)).into_iter().rev());
    }
    None
}

/// The materials of product definitions, by their numbers.
pub fn materials(file: &Exchange, warnings: &mut Vec<String>) -> FxHashMap<u64, Material> {
    let mut materials = FxHashMap::default();
    for link in file.listed("PROPERTY_DEFINITION_REPRESENTATION") {
        if let Err(error) = add_property(link, &mut materials) {
            warnings.push(format!("a material's property is left out: {}", error.message));
        }
    }
    for designation in file.listed("MATERIAL_DESIGNATION") {
        let Ok([name, parts]) = designation.own("MATERIAL_DESIGNATION", 0) else { continue };
        for part in parts.entities().unwrap_or_default() {
            entry(&mut materials, part.number).name = name.text();
        }
    }
    // A part may be made from a product that is a raw material, and has the density.
    for usage in file.listed("MAKE_FROM_USAGE_OPTION") {
        let ends = usage.own("PRODUCT_DEFINITION_RELATIONSHIP", 3).ok().map(|ends| ends.map(|end| end.entity().ok()));
        let Some([Some(part), Some(stock)]) = ends else { continue };
        let density = materials.get(&stock.number).and_then(|material: &Material| material.density);
        materials.entry(part.number).or_insert(Material { name: crate::products::name(stock), density });
    }
    materials
}

fn entry(materials: &mut FxHashMap<u64, Material>, number: u64) -> &mut Material {
    materials.entry(number).or_insert(Material { name: String::new(), density: None })
}

fn add_property(link: Entity, materials: &mut FxHashMap<u64, Material>) -> Result<()> {
    let Ok([property, representation]) = link.own("PROPERTY_DEFINITION_REPRESENTATION", 0) else { return Ok(()) };
    let Ok([kind, _, owner]) = property.entity().and_then(|it| it.own("PROPERTY_DEFINITION", 0)) else { return Ok(()) };
    if !kind.text().eq_ignore_ascii_case("material property") {
        return Ok(());
    }
    let Some(owner) = crate::products::owner(owner.entity()?) else { return Ok(()) };
    let [title, items] = representation.entity()?.own("REPRESENTATION", 0)?;
    let title = title.text().to_lowercase();
    for item in items.entities()? {
        if title == "material name" && item.is("DESCRIPTIVE_REPRESENTATION_ITEM") {
            entry(materials, owner).name = item.name();
        } else if title.contains("density") && item.is("MEASURE_REPRESENTATION_ITEM") {
            let [value, unit] = item.own("MEASURE_WITH_UNIT", 1)?;
            match units::density(value, unit.entity()?)? {
                0.0 => {}
                density if density > 0.0 && density < DENSEST => entry(materials, owner).density = Some(density),
                density => return Err(item.fault(format_args!("gives a density of {density} g/cm³"))),
            }
        }
    }
    Ok(())
}
