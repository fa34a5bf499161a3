//! `material`: the properties of a material, which regions name in `material_name`.

use serde::{Deserialize, Serialize};

use crate::codec::{Codec, Reader, Writer, stored_as};
use crate::{Matrix, Primitive, SolidError};

/// The properties of a material, which regions name in `material_name`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Material {
    /// What the material is called.
    #[serde(default)]
    pub material_name: String,
    /// The material that it derives from.
    #[serde(default)]
    pub parent: String,
    /// Where the figures come from.
    #[serde(default)]
    pub source: String,
    /// Physical properties, such as `density` in g/cm³ and the material `id`.
    #[serde(default)]
    pub physical: Properties,
    /// Mechanical properties.
    #[serde(default)]
    pub mechanical: Properties,
    /// Optical properties.
    #[serde(default)]
    pub optical: Properties,
    /// Thermal properties.
    #[serde(default)]
    pub thermal: Properties,
}

stored_as!(Material: material_name, parent, source, physical, mechanical, optical, thermal);

/// Keys and values in stored order; an object to serde.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Properties(pub Vec<(String, String)>);

impl Properties {
    /// The value of `key`.
    pub fn get(&self, key: &str) -> Option<&str> {
        self.0.iter().find(|pair| pair.0 == key).map(|pair| pair.1.as_str())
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
    fn transform(&mut self, _: &Matrix) {}
}
