//! Builds models, and voxelizes them into plain arrays.

use std::ops::Range;

use billet_format::{Attributes, Combination, Database, Leaf, Object, Token};
use billet_grid::{Field, Layout, Part, Slice};
use billet_solid::Solid;
use billet_solid::types::{Arb8, Ell, Half, Tgc, Tor};
use billet_trace::{Control, Scene, SceneOptions};
use billet_voxel::{Detail, Edges, Plan, Summary, voxelize};
use glam::{DMat3, DQuat, DVec3};

/// A seeded source of numbers.
pub struct Random(pub u64);

impl Random {
    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        low + (high - low) * (self.0 >> 11) as f64 / (1_u64 << 53) as f64
    }

    pub fn point(&mut self, reach: f64) -> DVec3 {
        DVec3::from([(); 3].map(|()| self.between(-reach, reach)))
    }

    pub fn turn(&mut self) -> DMat3 {
        DMat3::from_quat(DQuat::from_scaled_axis(self.point(3.0)))
    }

    fn solid(&mut self) -> Solid {
        let (center, turn, size) = (self.point(4.0), self.turn(), self.between(2.0, 6.0));
        let DMat3 { x_axis: x, y_axis: y, z_axis: z } = turn;
        match self.between(0.0, 12.0) as u8 {
            0 => Solid::Half(Half { normal: z, distance: -size }),
            1 | 2 => Solid::Ell(Ell { center, a: x * size, b: y * 2.0, c: z * 4.0 }),
            3 => Solid::Tor(Tor { center, normal: z, major_radius: size, minor_radius: 0.3 * size }),
            4 => Solid::Tgc(Tgc { base: center, height: z * 7.0, a: x * size, b: y * 3.0, c: x * 2.0, d: y * 4.0 }),
            5 | 6 => rod(center, z * 7.0, 0.5 * size),
            7 | 8 => brick(center, DVec3::new(size, 3.0, 0.4), turn),
            // Whole numbers make faces coincide.
            _ => brick(center.round(), DVec3::new(size.round(), 2.0, 3.0), DMat3::IDENTITY),
        }
    }

    /// Up to five regions that overlap, each of up to four solids.
    pub fn model(&mut self) -> Model {
        let mut model = Model::default();
        for _ in 0..self.between(2.0, 6.0) as usize {
            let first = self.solid();
            let operators = [Token::Union, Token::Subtract, Token::Subtract, Token::Intersect];
            let rest: Vec<_> = (0..self.between(0.0, 4.0) as usize)
                .map(|_| (operators[self.between(0.0, 4.0) as usize], self.solid()))
                .collect();
            model = model.with(first, &rest);
        }
        model
    }
}

/// A box that reaches `half` along each of its turned axes.
pub fn brick(center: DVec3, half: DVec3, turn: DMat3) -> Solid {
    let corner = |bits: u8| center + turn * DVec3::select([1, 2, 4].map(|bit| bits & bit != 0).into(), half, -half);
    Solid::Arb8(Arb8 { points: [0, 1, 3, 2, 4, 5, 7, 6].map(corner) })
}

pub fn ball(center: DVec3, radius: f64) -> Solid {
    Solid::Ell(Ell { center, a: DVec3::X * radius, b: DVec3::Y * radius, c: DVec3::Z * radius })
}

pub fn rod(center: DVec3, height: DVec3, radius: f64) -> Solid {
    let (x, y) = height.normalize().any_orthonormal_pair();
    let (a, b) = (x * radius, y * radius);
    Solid::Tgc(Tgc { base: center - 0.5 * height, height, a, b, c: a, d: b })
}

/// Regions whose material ids count from 1.
#[derive(Default)]
pub struct Model {
    database: Database,
    regions: Vec<String>,
}

/// A voxelized model.
#[derive(Debug, PartialEq)]
pub struct Made {
    pub summary: Summary,
    /// The values of each field, and the mixture of each voxel, x fastest.
    pub fields: Vec<Vec<f64>>,
    pub mixtures: Vec<Vec<Part>>,
}

impl Model {
    pub fn of(solid: Solid) -> Self {
        Self::default().with(solid, &[])
    }

    /// Adds a region, which loses overlaps to those before it.
    pub fn with(mut self, first: Solid, rest: &[(Token, Solid)]) -> Self {
        let (name, mut tokens, mut leaves) = (format!("r{}", self.regions.len()), Vec::new(), Vec::new());
        for (operator, solid) in [(None, &first)].into_iter().chain(rest.iter().map(|it| (Some(it.0), &it.1))) {
            let leaf = format!("{name}.{}", leaves.len());
            self.database.put(Object::from_solid(&*leaf, solid));
            leaves.push(Leaf::new(&*leaf, None));
            tokens.extend([Token::Leaf].into_iter().chain(operator));
        }
        let mut region = Object::from_combination(&*name, Combination::new(leaves, tokens).unwrap());
        let id = (self.regions.len() + 1).to_string();
        region.attributes = Attributes::from_pairs([("region", "R"), ("material_id", &id)]).unwrap();
        self.database.put(region);
        self.regions.push(name);
        self
    }

    /// A plan for `cells` cubes each way, from `origin`.
    pub fn plan(&self, origin: DVec3, size: f64, cells: usize, fields: &[Field], detail: Detail) -> Plan {
        let layout = Layout { origin, size: DVec3::splat(size), shape: [cells; 3] };
        let materials: Vec<u32> = (1..=self.regions.len() as u32).collect();
        let densities = materials.iter().map(|&id| f64::from(id)).collect();
        Plan { fields: fields.to_vec(), materials, densities, ..Plan::new(layout, Field::Solid, detail) }
    }

    pub fn make(&self, plan: &Plan) -> Made {
        self.run(plan, 0..plan.layout.shape[2], false, 1)
    }

    /// The lowest `side` × `side` voxels of each layer of a grid of bytes, which is too large to keep.
    pub fn corner(&self, plan: &Plan, side: usize) -> Vec<u8> {
        let (scene, mut kept) =
            (Scene::new(&self.database, &self.regions, SceneOptions::default()).unwrap(), Vec::new());
        let mut sink = |slice: &Slice<'_>| {
            kept.extend(slice.fields[0].chunks(plan.layout.shape[0]).take(side).flat_map(|row| &row[..side]));
            Ok(())
        };
        let layers = 0..plan.layout.shape[2];
        voxelize(&scene, plan, &[layers], None, &Control::unwatched(None), Some(&mut sink)).unwrap();
        kept
    }

    pub fn run(&self, plan: &Plan, layers: Range<usize>, conservative: bool, threads: usize) -> Made {
        let scene = Scene::new(&self.database, &self.regions, SceneOptions::default()).unwrap();
        let edges = conservative.then(|| Edges::new(&self.database, &self.regions).unwrap());
        let length = plan.layout.layer_length();
        let (mut fields, mut mixtures) = (vec![Vec::new(); plan.fields.len()], Vec::new());
        let mut sink = |slice: &Slice<'_>| {
            for ((values, field), layer) in fields.iter_mut().zip(&plan.fields).zip(slice.fields) {
                values.extend((0..length).map(|index| field.element().read(layer, index)));
            }
            let mut layer = vec![Vec::new(); length];
            assert!(slice.mixtures.runs.is_sorted_by(|a, b| a.start + u64::from(a.length) <= b.start));
            slice.mixtures.iter().for_each(|(voxels, parts)| layer[voxels].fill(parts.to_vec()));
            mixtures.append(&mut layer);
            Ok(())
        };
        let control = Control::unwatched(Some(threads));
        let summary = voxelize(&scene, plan, &[layers], edges.as_ref(), &control, Some(&mut sink)).unwrap();
        Made { summary, fields, mixtures }
    }
}

/// The lowest and the highest corner of each voxel, x fastest.
pub fn voxels(plan: &Plan) -> impl Iterator<Item = (DVec3, DVec3)> {
    let [nx, ny, nz] = plan.layout.shape;
    let corner = move |voxel: [usize; 3]| match &plan.edges {
        Some(edges) => DVec3::from([0, 1, 2].map(|axis| edges[axis][voxel[axis]])),
        None => plan.layout.corner(voxel),
    };
    (0..nx * ny * nz)
        .map(move |at| [at % nx, at / nx % ny, at / nx / ny])
        .map(move |at| (corner(at), corner(at.map(|index| index + 1))))
}

/// The same box and number of voxels, whose sides change threefold along each axis.
pub fn graded(plan: Plan) -> Plan {
    let Layout { origin, size, shape } = plan.layout;
    let planes = |axis: usize| {
        let shares = (0..=shape[axis]).map(|index| index as f64 / shape[axis] as f64);
        shares.map(|share| origin[axis] + size[axis] * shape[axis] as f64 * 0.5 * share * (1.0 + share)).collect()
    };
    Plan { edges: Some([0, 1, 2].map(planes)), ..plan }
}

pub fn assert_close(got: f64, wanted: f64, share: f64, what: impl std::fmt::Display) {
    assert!((got - wanted).abs() <= share * wanted.abs(), "{what}: {got} is not {wanted}");
}
