//! From the shares of materials to a density and nuclides.

use std::collections::BTreeMap;

use serde::Deserialize;
use ts_rs::TS;

use crate::legend::plain_name;
use crate::{LegendEntry, WriterOptions};

/// Dry air at sea level and 20 °C, in g/cm³.
const GAS_DENSITY: f64 = 0.001205;
/// What a material weighs for want of a density.
const UNKNOWN_DENSITY: f64 = 1.0;

/// One nuclide of a material.
#[derive(Clone, Debug, PartialEq, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Nuclide {
    /// As in `Fe56`; `C0` is the natural element.
    pub name: String,
    /// 1000 times the atomic number, plus the mass number.
    pub zaid: u32,
    /// Its share of the material's mass.
    pub fraction: f64,
}

/// What fills one universe.
pub(crate) struct Recipe {
    /// Of the universe, its cell and its material.
    pub number: u32,
    /// A word for each material, safe in any deck.
    pub words: Vec<String>,
    /// In g/cm³; 0 is void.
    pub density: f64,
    /// In rising order of `zaid`.
    pub nuclides: Vec<Nuclide>,
    /// Whether hydrogen stands in for a composition.
    pub placeholder: bool,
    /// Whether a density is made up.
    pub guessed: bool,
    /// How many voxels it fills.
    pub voxels: u64,
}

/// What is known of a deck's materials.
pub(super) struct Pantry {
    pub entries: Vec<LegendEntry>,
    compositions: BTreeMap<u32, Vec<Nuclide>>,
    /// The nuclides of the gas in empty space, unless that is void.
    gas: Option<Vec<Nuclide>>,
}

impl Pantry {
    pub fn new(entries: Vec<LegendEntry>, options: &WriterOptions) -> Self {
        Self { entries, compositions: options.compositions.clone(), gas: options.gas.clone() }
    }

    pub fn number(&self, rank: usize) -> u32 {
        self.entries[rank].value
    }

    /// The recipe for these shares of a voxel, by the ranks of their materials. The rest of the voxel is empty space.
    pub fn recipe(&self, number: u32, shares: &[(usize, f64)], voxels: u64) -> Recipe {
        let hydrogen = [Nuclide { name: "H1".into(), zaid: 1001, fraction: 1.0 }];
        let (mut words, mut placeholder, mut guessed) = (Vec::new(), false, false);
        let mut grams = BTreeMap::<u32, Nuclide>::new();
        let mut pour = |nuclides: &[Nuclide], mass: f64| {
            for Nuclide { name, zaid, fraction } in nuclides.iter().filter(|it| it.fraction * mass > 0.0) {
                let none = || Nuclide { name: plain_name(name), zaid: *zaid, fraction: 0.0 };
                grams.entry(*zaid).or_insert_with(none).fraction += fraction * mass;
            }
        };
        for &(rank, share) in shares {
            let LegendEntry { value, name, density, .. } = &self.entries[rank];
            let (known, mass) = (self.compositions.get(value), share * density.unwrap_or(UNKNOWN_DENSITY));
            pour(known.map_or(&hydrogen[..], Vec::as_slice), mass);
            placeholder |= known.is_none() && mass > 0.0;
            guessed |= density.is_none();
            let amount = if number == *value { String::new() } else { format!("={:?}", share as f32) };
            words.push(plain_name(name) + &amount);
        }
        let space = 1.0 - shares.iter().map(|share| share.1).sum::<f64>();
        if let Some(gas) = self.gas.as_ref().filter(|_| space > 1e-6) {
            pour(gas, space * GAS_DENSITY);
        }
        words.extend(shares.is_empty().then(|| "Empty".into()));
        let density = grams.values().fold(0.0, |sum, nuclide| sum + nuclide.fraction);
        let nuclides = grams.into_values().map(|it| Nuclide { fraction: it.fraction / density, ..it }).collect();
        Recipe { number, words, density, nuclides, placeholder, guessed, voxels }
    }

    /// What the materials at the ranks that are `present` lack.
    pub fn warnings(&self, present: impl Fn(usize) -> bool, program: &str, advice: &str) -> Vec<String> {
        let list = |lacks: &dyn Fn(&LegendEntry) -> Option<String>| {
            let entries = self.entries.iter().enumerate().filter(|(rank, _)| present(*rank));
            Some(entries.filter_map(|(_, entry)| lacks(entry)).collect::<Vec<_>>().join(", "))
                .filter(|it| !it.is_empty())
        };
        let bare = list(&|entry| {
            let lacks = !self.compositions.contains_key(&entry.value) && entry.density != Some(0.0);
            lacks.then(|| format!("{} ({})", entry.value, entry.name))
        });
        let unweighed = list(&|entry| entry.density.is_none().then(|| entry.value.to_string()));
        let bare = bare.map(|ids| format!("the {program} deck has no nuclides for material {ids}: {advice}"));
        let unweighed = unweighed.map(|ids| {
            format!("the {program} deck has {UNKNOWN_DENSITY} g/cm³ for want of a density for material {ids}")
        });
        bare.into_iter().chain(unweighed).collect()
    }
}
