//! The table of shaders. Each adds to a [`Material`], given its parameters.

mod mapped;
mod projected;
mod solid;

use billet_solid::Resources;

use crate::light::Lamp;
use crate::material::{Material, Phong, Spot};
use crate::microfacets::{Microfacets, index_reflecting};
use crate::parameters::{Parameters, name_and_rest, words};

/// How deep `stack` and `envmap` may nest.
const MAX_NESTING: usize = 16;

/// What a shader is set up from, and into.
struct Setup<'a> {
    /// All that follows the shader's name.
    text: &'a str,
    parameters: Parameters<'a>,
    resources: &'a dyn Resources,
    material: &'a mut Material,
}

type Outcome = Result<(), String>;

impl Setup<'_> {
    fn pattern(self, pattern: impl Fn(&mut Spot) + Send + Sync + 'static) -> Outcome {
        self.material.patterns.push(Box::new(pattern));
        Ok(())
    }

    /// For a pattern that reads the texture coordinates.
    fn mapped(self) -> Self {
        self.material.is_mapped = true;
        self
    }

    /// For a pattern that lets light through.
    fn with_holes(self) -> Self {
        self.material.has_holes = true;
        self
    }

    /// For a pattern that shows only when lit: it is plastic unless a stack says otherwise.
    fn lit(self) -> Self {
        self.material.phong.get_or_insert(Phong::PLASTIC);
        self
    }

    fn phong(self, defaults: Phong) -> Outcome {
        self.material.phong = Some(defaults.with(&self.parameters)?);
        Ok(())
    }

    fn cook(self, defaults: Phong, index: Option<f64>) -> Outcome {
        let slope = self.parameters.number(&["m"], 0.2)?.abs().max(0.01);
        self.phong(Phong { microfacets: Some(Microfacets::Cook { slope, index }), ..defaults })
    }

    fn ward(self) -> Outcome {
        let slope = self.parameters.number(&["rough", "rms"], 0.05)?;
        self.phong(Phong { microfacets: Some(Microfacets::Ward { slope }), ..Phong::PLASTIC })
    }

    fn haze(self) -> Outcome {
        self.material.tints = true;
        self.material.haze = Some(self.parameters.number(&["dpm"], 100.0)?.max(0.0) / 1000.0);
        Ok(())
    }
}

type Shader = fn(Setup) -> Outcome;

const SHADERS: &[(&str, Shader)] = &[
    ("", |setup| setup.phong(Phong::PLASTIC)),
    ("default", |setup| setup.phong(Phong::PLASTIC)),
    ("phong", |setup| setup.phong(Phong::PLASTIC)),
    ("plastic", |setup| setup.phong(Phong::PLASTIC)),
    ("mirror", |setup| setup.phong(Phong::MIRROR)),
    ("glass", |setup| setup.phong(Phong::GLASS)),
    ("cook", |setup| setup.cook(Phong::PLASTIC, None)),
    ("cmirror", |setup| setup.cook(Phong::MIRROR, Some(index_reflecting(Phong::MIRROR.reflect)))),
    ("cglass", |setup| setup.cook(Phong::GLASS, Some(Phong::GLASS.refractive_index))),
    ("brdf", |setup| setup.ward()),
    ("air", |setup| setup.haze()),
    ("fog", |setup| setup.haze()),
    ("prj", projected::prj),
    ("light", |setup| Lamp::new(&setup.parameters).map(|lamp| setup.material.lamp = Some(lamp))),
    ("checker", mapped::checker),
    ("testmap", mapped::testmap),
    ("texture", |setup| mapped::texture(setup, 3)),
    ("bwtexture", |setup| mapped::texture(setup, 1)),
    ("spm", |setup| mapped::texture(setup, 3)),
    ("bump", mapped::bump),
    ("cloud", mapped::cloud),
    ("fakestar", mapped::fakestar),
    ("stxt", solid::stxt),
    ("brick", solid::stxt),
    ("camo", solid::camo),
    ("marble", solid::marble),
    ("wood", solid::wood),
    ("scloud", solid::scloud),
    ("tsplat", solid::tsplat),
    ("fire", solid::fire),
    ("rtrans", solid::rtrans),
    ("gravel", |setup| solid::rough(setup, solid::TURBULENT, true, true)),
    ("turcombo", |setup| solid::rough(setup, solid::TURBULENT, true, true)),
    ("grunge", |setup| solid::rough(setup, solid::BROWNIAN, true, true)),
    ("fbmcombo", |setup| solid::rough(setup, solid::BROWNIAN, true, true)),
    ("turbump", |setup| solid::rough(setup, solid::TURBULENT, true, false)),
    ("turcolor", |setup| solid::rough(setup, solid::TURBULENT, false, true)),
    ("fbmbump", |setup| solid::rough(setup, solid::BROWNIAN, true, false)),
    ("fbmcolor", |setup| solid::rough(setup, solid::BROWNIAN, false, true)),
];

/// The material that a shader's text describes, or why it cannot be made.
pub(crate) fn material(shader: &str, resources: &dyn Resources) -> Result<Material, String> {
    let mut material = Material::default();
    add(shader, resources, &mut material, 0)?;
    Ok(material)
}

/// Why a shader's text would be drawn as plastic, if it would.
pub fn check_shader(shader: &str, resources: &dyn Resources) -> Result<(), String> {
    material(shader, resources).map(drop)
}

fn add(shader: &str, resources: &dyn Resources, material: &mut Material, depth: usize) -> Outcome {
    let (name, rest) = name_and_rest(shader);
    match name {
        "stack" | "envmap" if depth == MAX_NESTING => Err(format!("shaders nest more than {MAX_NESTING} deep")),
        "envmap" => {
            material.is_environment = true;
            add(rest, resources, material, depth + 1)
        }
        "stack" => {
            // The older form parts its shaders with semicolons.
            let parts = if rest.contains([';', '=']) { rest.split(';').collect() } else { words(rest) };
            parts.into_iter().try_for_each(|part| add(part, resources, material, depth + 1))
        }
        _ => {
            let (_, set_up) =
                SHADERS.iter().find(|(known, _)| *known == name).ok_or(format!("unknown shader {name}"))?;
            set_up(Setup { text: rest, parameters: Parameters::new(rest), resources, material })
                .map_err(|why| format!("shader {name}: {why}"))
        }
    }
}
