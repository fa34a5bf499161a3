//! `material`: the properties of a material, which regions name in `material_name`.

use serde::{Deserialize, Serialize};

use crate::codec::{Codec, Reader, Writer};
use crate::fields::kinds::*;
use crate::fields::{Field, Schema};
use crate::mged::{Answers, Asked, Figures, Listing, lines, listing};
use crate::{Primitive, SolidError};

fields! {
    /// The properties of a material, which regions name in `material_name`.
    struct Material: stored {
        /// What the material is called.
        material_name (default): Text ["name", "the name of the material"],
        /// The material that it derives from.
        parent (default): Text ["parent", "the name of its parent"],
        /// Where the figures come from.
        source (default): Text ["source", "the source of the figures"],
        /// Physical properties, such as `density` in g/cm³ and the material `id`.
        physical (default): Properties ["", "a physical property"],
        /// Mechanical properties.
        mechanical (default): Properties ["", "a mechanical property"],
        /// Optical properties.
        optical (default): Properties ["", "an optical property"],
        /// Thermal properties.
        thermal (default): Properties ["", "a thermal property"],
    }
}

/// Keys and values in stored order; an object to serde.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Properties(pub Vec<(String, String)>);

impl Properties {
    /// The value of `key`.
    pub fn get(&self, key: &str) -> Option<&str> {
        self.0.iter().find(|pair| pair.0 == key).map(|pair| pair.1.as_str())
    }
}

impl Kind for Properties {
    type Value = Self;
    const SCHEMA: Schema = Schema::Plain("Record<string, string>");

    fn ask(properties: &mut Self, what: &str, ask: &mut Answers) -> Asked<()> {
        let mut pairs = std::collections::BTreeMap::new();
        while let Some(key) = Some(ask.word(&format!("{what}, or . to end them"))?).filter(|key| key != ".") {
            pairs.insert(key.clone(), ask.word(&format!("the value of {key}"))?);
        }
        properties.0.extend(pairs);
        Ok(())
    }
}

impl Serialize for Properties {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

impl<'de> Deserialize<'de> for Properties {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Self(std::collections::BTreeMap::deserialize(deserializer)?.into_iter().collect()))
    }
}

impl Codec for Properties {
    fn read(reader: &mut Reader) -> Result<Self, SolidError> {
        let length = reader.count()?;
        let mut block = Reader::new(reader.bytes(length)?);
        let mut pairs = Vec::new();
        while let Some(key) = block.read::<String>().ok().filter(|key| !key.is_empty()) {
            pairs.push((key, block.read()?));
        }
        Ok(Self(pairs))
    }

    fn write(&self, writer: &mut Writer) {
        let mut block = Writer::default();
        for (key, value) in self.0.iter().filter(|pair| !pair.0.is_empty()) {
            block.put(key).put(value);
        }
        if !block.0.is_empty() {
            block.put(&0u8);
        }
        writer.put(&block.0);
    }
}

impl Primitive for Material {
    fn describe(&self, _: &str, _: &Figures) -> Listing {
        let brief = format!("name:  {}\nparent:  {}\nsource:  {}", self.material_name, self.parent, self.source);
        let groups = [&self.physical, &self.mechanical, &self.optical, &self.thermal];
        let group = |(field, Properties(pairs)): (&Field, &Properties)| {
            format!("{} properties\n{}", field.name, lines(pairs, |_, (key, value)| format!("\t{key}:{value}")))
        };
        listing("material (MATERIAL)", brief, Self::FIELDS[3..].iter().zip(groups).map(group).collect::<String>())
    }
}
