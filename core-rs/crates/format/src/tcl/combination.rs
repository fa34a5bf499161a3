//! The keys of a combination, which ignore case.

use super::values::Value;
use super::{tree, unknown_key};
use crate::{Error, Object, Properties, Result};

const KEYS: [&str; 10] = ["region", "id", "air", "los", "GIFTmater", "rgb", "shader", "material", "inherit", "tree"];

fn known_key(key: &str) -> Result<&'static str> {
    KEYS.into_iter().find(|known| known.eq_ignore_ascii_case(key)).ok_or_else(|| unknown_key(key, &KEYS))
}

/// The number behind a key that only regions have.
fn number<'a>(properties: &'a mut Properties, key: &str) -> Result<&'a mut Option<i64>> {
    match key {
        _ if !properties.region => Err(Error::invalid(format!("only a region has {key}"))),
        "id" => Ok(&mut properties.region_id),
        "air" => Ok(&mut properties.air_code),
        "los" => Ok(&mut properties.los),
        _ => Ok(&mut properties.material_id),
    }
}

pub fn print(object: &Object, key: &str) -> Result<String> {
    let mut properties = object.attributes.properties();
    let yes_or_no = |flag: bool| if flag { "yes" } else { "no" }.into();
    Ok(match known_key(key).map_err(|error| error.about(&object.name))? {
        "region" => yes_or_no(properties.region),
        "inherit" => yes_or_no(properties.inherit),
        "rgb" => properties.color.map_or("invalid".into(), |color| color.print()),
        "shader" => properties.shader.unwrap_or_default(),
        "material" => properties.material_name.unwrap_or_default(),
        "tree" => tree::print(&*object.combination()?),
        key => number(&mut properties, key).map_err(|error| error.about(&object.name))?.unwrap_or(0).print(),
    })
}

/// The keys of the whole form, which leaves out what is not set.
pub fn each_field(object: &Object, mut add: impl FnMut(&str, &str)) -> Result<()> {
    for key in KEYS {
        match (key, print(object, key)) {
            ("region" | "tree", value) => add(key, &value?),
            ("id", Ok(value)) => add(key, &value),
            (_, Ok(value)) if !["", "0", "no", "invalid"].contains(&value.as_str()) => add(key, &value),
            _ => {}
        }
    }
    Ok(())
}

pub fn adjust(object: &Object, pairs: &[[&str; 2]], warnings: &mut Vec<String>) -> Result<Object> {
    let (mut changed, mut properties, name) = (object.clone(), object.attributes.properties(), &object.name);
    let mut set = |key: &str, text: &str| {
        let value = Some(text).filter(|text| !text.eq_ignore_ascii_case("none"));
        match known_key(key)? {
            "region" => properties.region = value.map_or(Ok(false), bool::parse)?,
            "inherit" => properties.inherit = value.map_or(Ok(false), bool::parse)?,
            "rgb" => properties.color = value.filter(|&text| text != "invalid").map(Value::parse).transpose()?,
            "shader" => properties.shader = value.map(String::from),
            "material" => properties.material_name = value.map(String::from),
            "tree" => {
                let warn =
                    |member: &str| warnings.push(format!("{name}: the matrix of {member} skews, so it is left out"));
                changed.body = Object::from_combination(name.clone(), tree::parse(text, warn)?).body;
            }
            key => {
                let value = value.map(i64::parse).transpose()?;
                *number(&mut properties, key)? = value.filter(|&number| number != 0 || key == "id");
            }
        }
        Ok(())
    };
    let outcome: Result<()> = pairs.iter().try_for_each(|&[key, text]| set(key, text));
    changed.attributes =
        outcome.and_then(|()| object.attributes.with_properties(&properties)).map_err(|error| error.about(name))?;
    Ok(changed)
}
