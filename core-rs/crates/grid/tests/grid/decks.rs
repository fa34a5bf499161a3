//! What a deck holds is read back from its text.

use std::collections::{BTreeMap, HashSet};

use billet_grid::{Field, Header, Mixtures, Nuclide, Outputs, Part, Report, Slice, WriterOptions};
use tempfile::tempdir;

use crate::support::{Random, entry, layout};

/// The id, density and only nuclide of each material.
const MATERIALS: [(u32, f64, &str, u32); 3] =
    [(2, 7.8, "Fe56", 26056), (5, 8.6, "Cd113", 48113), (9, 1.0, "O16", 8016)];

/// The share of each material, for each voxel of a grid.
type Shares = Vec<[f32; 3]>;

/// Writes an OpenMC model, and gives the shares that each voxel has there.
fn through_openmc(shape: [usize; 3], shares: &Shares, options: WriterOptions, los: f32) -> (Shares, Report) {
    let folder = tempdir().unwrap();
    let (path, legend) = (folder.path().join("model.xml"), MATERIALS.map(|it| entry(it.0, it.2, Some(it.1))));
    let compositions =
        MATERIALS.map(|(id, _, name, zaid)| (id, vec![Nuclide { name: name.into(), zaid, fraction: 1.0 }]));
    let options = WriterOptions { compositions: compositions.into(), ..options };
    let header = Header { legend: legend.to_vec(), ..Header::new(layout(shape), Field::Material) };
    let mut outputs = Outputs::create(std::slice::from_ref(&path), None, None, &[header], &legend, &options).unwrap();
    for layer in shares.chunks(shape[0] * shape[1]) {
        let (mut mixtures, mut field) = (Mixtures::default(), Vec::new());
        for (index, voxel) in (0..).zip(layer) {
            let present = || voxel.iter().zip(MATERIALS).filter(|it| *it.0 > 0.0);
            let part = |(&fraction, (material, density, ..)): (&f32, (u32, f64, &str, u32))| Part {
                material,
                fraction,
                solid: fraction * los,
                density: fraction * los * density as f32,
            };
            mixtures.push(index, 1, present().map(part));
            field.extend(present().max_by(|a, b| a.0.total_cmp(b.0)).map_or(0, |it| it.1.0).to_le_bytes());
        }
        outputs.write(&Slice { fields: &[&field], mixtures: &mixtures }).unwrap();
    }
    let (report, text) = (outputs.finish().unwrap(), std::fs::read_to_string(path).unwrap());
    let document = roxmltree::Document::parse(&text).unwrap();
    let number = |node: roxmltree::Node, name| node.attribute(name).unwrap().parse::<f64>().unwrap();
    let mut universes = BTreeMap::new();
    for material in document.descendants().filter(|node| node.has_tag_name("material")) {
        let density = number(material.first_element_child().unwrap(), "value");
        let share = |(_, pure, name, _)| {
            let nuclide = material.children().find(|node| node.attribute("name") == Some(name));
            nuclide.map_or(0.0, |nuclide| (number(nuclide, "wo") * density / pure) as f32)
        };
        universes.insert(material.attribute("id").unwrap(), MATERIALS.map(share));
    }
    let lattice = document.descendants().find(|node| node.has_tag_name("universes")).unwrap().text().unwrap();
    let listed: Shares = lattice.split_whitespace().map(|id| universes.get(id).copied().unwrap_or_default()).collect();
    (listed.chunks(shape[0] * shape[1]).flat_map(|layer| layer.rchunks(shape[0]).flatten().copied()).collect(), report)
}

fn random_shares(count: usize, seed: u64) -> Shares {
    let mut random = Random(seed);
    let voxel = |_| {
        let (steel, foil) = (random.below(1000) as f32 / 1003.0, random.below(30) as f32 / 1e4);
        [[0.0; 3], [1.0, 0.0, 0.0], [steel, foil, 0.0], [steel, 0.0, 1.0 - steel], [0.0, foil, 0.0]][random.below(5)]
    };
    (0..count).map(voxel).collect()
}

#[test]
fn rounding_keeps_each_total_and_moves_no_share_by_more_than_a_step() {
    let (shape, voxel_volume) = ([23, 19, 17], layout([1; 3]).size.element_product());
    for (seed, step, most) in [(1, 0.01, 420), (2, 0.1, 45), (3, 0.0, 7429)] {
        let shares = random_shares(shape.iter().product(), seed);
        let (found, report) =
            through_openmc(shape, &shares, WriterOptions { mixture_step: step, ..Default::default() }, 1.0);
        for (given, got) in shares.iter().zip(&found) {
            assert!(
                (0..3)
                    .all(|at| (given[at] > 0.0) == (got[at] > 0.0) && (given[at] - got[at]).abs() < step as f32 + 1e-6),
                "{given:?} became {got:?}"
            );
            assert!(got.iter().sum::<f32>() <= 1.0 + 1e-6);
        }
        for (at, total) in report.decks[0].materials.iter().enumerate() {
            let [given, got] = [&shares, &found].map(|all| all.iter().map(|voxel| f64::from(voxel[at])).sum::<f64>());
            let grams = given * voxel_volume * MATERIALS[at].1 / 1000.0;
            assert!((got / given - 1.0).abs() < 1e-6 && (total.mass_g.unwrap() / grams - 1.0).abs() < 1e-6);
        }
        let distinct: HashSet<_> = found.iter().map(|voxel| voxel.map(f32::to_bits)).collect();
        let is_mixed = |voxel: &&[u32; 3]| **voxel != [0; 3] && !voxel.contains(&1_f32.to_bits());
        assert_eq!(report.decks[0].mixtures, distinct.iter().filter(is_mixed).count());
        assert!(distinct.len() <= most && report.warnings.is_empty(), "{} at {step}: {report:?}", distinct.len());
    }
}

#[test]
fn los_thins_mixtures_always_and_the_majority_on_request() {
    let shares = vec![[0.75, 0.25, 0.0], [0.0; 3], [0.0, 0.0, 1.0]];
    let found = |mixtures, los| {
        through_openmc([1, 3, 1], &shares, WriterOptions { mixtures, los, ..Default::default() }, 0.5).0
    };
    let near = |got: Shares, wanted: [[f32; 3]; 3]| {
        got.as_flattened().iter().zip(wanted.as_flattened()).all(|(a, b)| (a - b).abs() < 1e-6)
    };
    assert!(near(found(None, false), [[0.375, 0.125, 0.0], [0.0; 3], [0.0, 0.0, 0.5]]));
    assert!(near(found(Some(false), false), [[1.0, 0.0, 0.0], [0.0; 3], [0.0, 0.0, 1.0]]));
    assert!(near(found(Some(false), true), [[0.5, 0.0, 0.0], [0.0; 3], [0.0, 0.0, 0.5]]));
}
