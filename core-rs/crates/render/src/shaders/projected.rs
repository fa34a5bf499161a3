//! `prj`: pictures thrown onto a region by parallel projectors, each described as a view.

use billet_format::text;
use glam::{DQuat, DVec3};

use super::{Outcome, Setup};
use crate::material::Spot;
use crate::parameters::Parameters;
use crate::texture::Texture;

const MAX_PROJECTORS: usize = 64;
const MAX_FILE_BYTES: usize = 1 << 16;

struct Projector {
    picture: Texture,
    eye: DVec3,
    /// From the region's frame to the view's, which looks along −z.
    turn: DQuat,
    width: f64,
    /// Whether it reaches faces that look away from it, and what is behind its eye.
    through: bool,
    behind: bool,
}

impl Projector {
    fn new(parameters: &Parameters, setup: &Setup) -> Result<Self, String> {
        let orientation = parameters.numbers(&["orientation"]).and_then(|numbers| numbers.try_into().ok());
        let turn = orientation.and_then(|numbers| glam::DVec4::from_array(numbers).try_normalize());
        let width = parameters.number(&["viewsize"], 0.0)?;
        if width <= 0.0 {
            return Err("viewsize must be above 0".into());
        }
        if parameters.number(&["perspective"], 0.0)? != 0.0 {
            return Err("perspective must be 0".into());
        }
        Ok(Self {
            turn: DQuat::from_vec4(turn.ok_or("orientation must be the four numbers of a quaternion")?).inverse(),
            picture: Texture::load(parameters, 3, setup.resources)?,
            eye: parameters.vector(&["eye_pt"])?.unwrap_or_default(),
            width,
            through: parameters.number(&["through"], 0.0)? != 0.0,
            behind: parameters.number(&["behind"], 0.0)? != 0.0,
        })
    }

    /// Its colour at a spot that it reaches, and how squarely it falls there.
    fn cast(&self, spot: &Spot) -> Option<(DVec3, f64)> {
        let (place, facing) = (self.turn * (spot.point - self.eye) / self.width, (self.turn * spot.own_normal).z);
        let reached = place.truncate().abs().max_element() <= 0.5
            && (self.behind || place.z <= 0.0)
            && (self.through || facing > 0.0);
        reached.then(|| (self.picture.at(place.truncate() + 0.5), facing.abs()))
    }
}

/// Its text is the list of projectors, or the name of a file that holds it.
pub(super) fn prj(setup: Setup) -> Outcome {
    let (name, stored) = (setup.text.trim(), Parameters::new(setup.text).text(&["orientation"]).is_none());
    let file = if stored { setup.resources.file(name) } else { Ok(name.into()) };
    let file = file.map_err(|cause| format!("cannot read {name}: {cause}"))?;
    if file.len() > MAX_FILE_BYTES {
        return Err(format!("its list is longer than the limit of {MAX_FILE_BYTES} bytes"));
    }
    let list = text::saved(&file);
    let parameters = Parameters::new(&list);
    let views = Vec::from_iter(parameters.up_to_each("orientation").take(MAX_PROJECTORS + 1));
    match views.len() {
        0 => return Err(format!("{name} lists no picture with an orientation")),
        1..=MAX_PROJECTORS => {}
        _ => return Err(format!("it lists more than the limit of {MAX_PROJECTORS} pictures")),
    }
    let projectors = views.iter().map(|view| Projector::new(view, &setup)).collect::<Result<Vec<_>, _>>()?;
    setup.pattern(move |spot| {
        let casts = projectors.iter().filter_map(|projector| projector.cast(spot));
        let (sum, weight) = casts.fold((DVec3::ZERO, 0.0), |(sum, all), (color, own)| (sum + color * own, all + own));
        if weight > 0.0 {
            spot.color = sum / weight;
        }
    })
}
