//! Seeded grids, and a folder to write them in.

use std::path::{Path, PathBuf};

use billet_format::Result;
use billet_grid::{
    Element, Field, Header, Layout, LegendEntry, Mixtures, Outputs, Report, Shard, Slice, WriterOptions,
};
use glam::DVec3;

pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, count: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % count
    }
}

pub fn entry(value: u32, name: &str, density: Option<f64>) -> LegendEntry {
    LegendEntry { value, name: name.into(), region_id: None, material_id: None, density }
}

pub fn layout(shape: [usize; 3]) -> Layout {
    Layout { origin: DVec3::new(-0.1, 20.3, 1e3), size: DVec3::new(0.7, 8.2, 3.0), shape }
}

/// A header and its values.
pub type Sample = (Header, Vec<u8>);

pub fn sample(field: Field, shape: [usize; 3], seed: u64) -> Sample {
    let (mut random, mut values) = (Random(seed), Vec::new());
    for _ in 0..shape.iter().product() {
        let number = random.below(4) as u32;
        match field.element() {
            Element::U8 => values.push(u8::from(number > 1)),
            Element::U32 => values.extend((7 * number).to_le_bytes()),
            Element::F32 => values.extend((number as f32 / 4.0).to_le_bytes()),
        }
    }
    let names = (1..4).filter(|_| field.element() == Element::U32);
    let legend = names.map(|number| entry(7 * number, &format!("{} {seed}", field.name()), None)).collect();
    (Header { legend, ..Header::new(layout(shape), field) }, values)
}

pub fn write_shard(paths: &[PathBuf], samples: &[Sample], shard: Option<Shard>) -> Result<Report> {
    let headers: Vec<Header> = samples.iter().map(|sample| sample.0.clone()).collect();
    let mut outputs = Outputs::create(paths, None, shard, &headers, &[], &WriterOptions::default())?;
    for z in outputs.layers().into_iter().flatten() {
        let fields: Vec<&[u8]> =
            samples.iter().map(|it| &it.1[z * it.0.layer_bytes()..][..it.0.layer_bytes()]).collect();
        outputs.write(&Slice { fields: &fields, mixtures: &Mixtures::default() })?;
    }
    outputs.finish()
}

pub fn write(path: &Path, sample: &Sample) -> Report {
    write_shard(&[path.into()], std::slice::from_ref(sample), None).unwrap()
}

#[track_caller]
pub fn assert_loads(path: &Path, (header, values): &Sample) {
    let grid = billet_grid::read(path, Some(header.field)).unwrap();
    assert_eq!((&grid.header, &grid.warnings[..]), (header, &[][..]), "{}", path.display());
    assert!(grid.values == *values, "{} has other values", path.display());
}

/// The names in a folder, in order.
pub fn names(folder: &Path) -> Vec<String> {
    let mut names: Vec<_> =
        folder.read_dir().unwrap().map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}
