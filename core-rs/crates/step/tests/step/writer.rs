//! Writes small STEP files.

use std::cell::RefCell;

use billet_base::{Control, Error, Result};
use billet_brep::Assembly;

/// A file in the making. Each method adds entities, and gives the reference to the last.
#[derive(Default)]
pub struct Step(RefCell<Vec<String>>);

pub const Z: [f64; 3] = [0.0, 0.0, 1.0];
pub const X: [f64; 3] = [1.0, 0.0, 0.0];

pub fn read(text: &str) -> Result<Assembly> {
    billet_step::read(text.as_bytes(), &|name| Err(Error::format(format!("no {name}"))), &Control::unwatched(None))
}

impl Step {
    pub fn add(&self, entity: impl Into<String>) -> String {
        self.0.borrow_mut().push(entity.into());
        format!("#{}", self.0.borrow().len())
    }

    /// Entity `n` is on line `n + 2`.
    pub fn text(&self) -> String {
        let lines = String::from_iter((1..).zip(self.0.borrow().iter()).map(|(n, entity)| format!("#{n}={entity};\n")));
        format!(
            "ISO-10303-21;\nHEADER;FILE_SCHEMA(('AUTOMOTIVE_DESIGN'));ENDSEC;DATA;\n{lines}ENDSEC;\nEND-ISO-10303-21;\n"
        )
    }

    pub fn point(&self, [x, y, z]: [f64; 3]) -> String {
        self.add(format!("CARTESIAN_POINT('',({x:?},{y:?},{z:?}))"))
    }

    pub fn direction(&self, [x, y, z]: [f64; 3]) -> String {
        self.add(format!("DIRECTION('',({x:?},{y:?},{z:?}))"))
    }

    pub fn frame(&self, origin: [f64; 3], z: [f64; 3], x: [f64; 3]) -> String {
        self.add(format!("AXIS2_PLACEMENT_3D('',{},{},{})", self.point(origin), self.direction(z), self.direction(x)))
    }

    /// The upright frame at a height on the z axis.
    pub fn level(&self, z: f64) -> String {
        self.frame([0.0, 0.0, z], Z, X)
    }

    /// The edge that goes all round a closed curve.
    pub fn ring(&self, curve: &str, start: [f64; 3]) -> String {
        let vertex = self.add(format!("VERTEX_POINT('',{})", self.point(start)));
        self.add(format!("EDGE_CURVE('',{vertex},{vertex},{curve},.T.)"))
    }

    /// A circular edge about the z axis.
    pub fn rim(&self, radius: f64, z: f64) -> String {
        self.ring(&self.add(format!("CIRCLE('',{},{radius:?})", self.level(z))), [radius, 0.0, z])
    }

    /// A face whose loops are each one closed edge, forwards or not.
    pub fn face(&self, surface: impl Into<String>, same_sense: bool, rings: &[(&str, bool)]) -> String {
        let flag = |value: bool| if value { ".T." } else { ".F." };
        let bounds = rings.iter().map(|(edge, forward)| {
            let chain = self.add(format!("EDGE_LOOP('',({}))", self.add(format!("ORIENTED_EDGE('',*,*,{edge},.T.)"))));
            self.add(format!("FACE_BOUND('',{chain},{})", flag(*forward)))
        });
        let bounds = Vec::from_iter(bounds).join(",");
        self.add(format!("ADVANCED_FACE('',({bounds}),{},{})", self.add(surface), flag(same_sense)))
    }

    /// The flat face within a rim, which faces up or down.
    pub fn lid(&self, rim: &str, z: f64, up: bool) -> String {
        self.face(format!("PLANE('',{})", self.level(z)), up, &[(rim, up)])
    }

    pub fn shell(&self, faces: &[String]) -> String {
        self.add(format!("CLOSED_SHELL('',({}))", faces.join(",")))
    }

    pub fn solid(&self, faces: &[String]) -> String {
        self.add(format!("MANIFOLD_SOLID_BREP('',{})", self.shell(faces)))
    }

    /// A solid whose one side runs from a rim at the height 0 to another, each given with its radius.
    pub fn drum(&self, side: impl Into<String>, radii: [f64; 2], height: f64) -> String {
        let (low, high) = (self.rim(radii[0], 0.0), self.rim(radii[1], height));
        let side = self.face(side, true, &[(&low, true), (&high, false)]);
        self.solid(&[side, self.lid(&low, 0.0, false), self.lid(&high, height, true)])
    }

    pub fn cylinder(&self, radius: f64, height: f64) -> String {
        self.drum(format!("CYLINDRICAL_SURFACE('',{},{radius:?})", self.level(0.0)), [radius; 2], height)
    }

    /// The faces of a cube about the origin, each with corners of its own, which are up to `gap` out of place.
    pub fn cube_faces(&self, half: f64, gap: f64) -> Vec<String> {
        let face = |index: usize| {
            let (axis, sign) = (index % 3, if index < 3 { 1.0 } else { -1.0 });
            let corners = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)].map(|(u, v)| {
                let mut corner = [u * (half - gap), v * sign * (half - gap), sign * half];
                corner.rotate_right((axis + 1) % 3);
                self.point(corner)
            });
            let bound = self.add(format!(
                "FACE_OUTER_BOUND('',{},.T.)",
                self.add(format!("POLY_LOOP('',({}))", corners.join(",")))
            ));
            self.add(format!("FACE('',({bound}))"))
        };
        (0..6).map(face).collect()
    }

    pub fn si(&self, kind: &str, unit: &str) -> String {
        self.add(format!("({kind}_UNIT()NAMED_UNIT(*)SI_UNIT({unit}))"))
    }

    pub fn converted(&self, kind: &str, name: &str, size: f64, base: &str) -> String {
        let measure = self.add(format!("{kind}_MEASURE_WITH_UNIT({kind}_MEASURE({size:?}),{})", self.si(kind, base)));
        self.add(format!("(CONVERSION_BASED_UNIT('{name}',{measure}){kind}_UNIT()NAMED_UNIT(*))"))
    }

    pub fn context(&self, units: &[String]) -> String {
        let units = units.join(",");
        self.add(format!(
            "(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT(({units}))REPRESENTATION_CONTEXT('',''))"
        ))
    }

    pub fn millimetres(&self) -> String {
        self.context(&[self.si("LENGTH", ".MILLI.,.METRE.")])
    }

    /// Gives the product definition and its representation.
    pub fn product(&self, name: &str, items: &[String], context: &str) -> [String; 2] {
        let formation = self
            .add(format!("PRODUCT_DEFINITION_FORMATION('','',{})", self.add(format!("PRODUCT('','{name}','',())"))));
        let definition = self.add(format!("PRODUCT_DEFINITION('','',{formation},$)"));
        let shape = self.add(format!("PRODUCT_DEFINITION_SHAPE('','',{definition})"));
        let representation = self.add(format!("SHAPE_REPRESENTATION('',({}),{context})", items.join(",")));
        self.add(format!("SHAPE_DEFINITION_REPRESENTATION({shape},{representation})"));
        [definition, representation]
    }

    /// Puts a child's origin at a frame of its parent. Some writers state that `backwards`.
    pub fn place(&self, parent: &[String; 2], child: &[String; 2], frame: &str, backwards: bool) {
        let usage = self.add(format!("NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',{},{},$)", parent[0], child[0]));
        let (mut sides, mut frames) = ([child[1].clone(), parent[1].clone()], [self.level(0.0), frame.into()]);
        if backwards {
            sides.reverse();
            frames.reverse();
        }
        let (sides, operator) =
            (sides.join(","), self.add(format!("ITEM_DEFINED_TRANSFORMATION('','',{})", frames.join(","))));
        let relationship = self.add(format!(
            "(REPRESENTATION_RELATIONSHIP('','',{sides})REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION({operator})SHAPE_REPRESENTATION_RELATIONSHIP())"
        ));
        let shape = self.add(format!("PRODUCT_DEFINITION_SHAPE('','',{usage})"));
        self.add(format!("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION({relationship},{shape})"));
    }

    /// The text, with `items` as one part in millimetres.
    pub fn part(&self, items: &[String]) -> String {
        self.product("part", items, &self.millimetres());
        self.text()
    }
}
