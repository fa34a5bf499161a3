//! OpenMC's `model.xml`: the geometry inside a vacuum boundary, the materials, and settings that run as they are.

use std::fmt::Write;

use super::{Dialect, Frame, Recipe, centimetres};

struct OpenMc;

pub(crate) fn dialect() -> Box<dyn Dialect> {
    Box::new(OpenMc)
}

fn spaced(numbers: [f64; 3]) -> String {
    numbers.map(|number| format!("{number:?}")).join(" ")
}

impl Dialect for OpenMc {
    fn start(&self, frame: &Frame) -> String {
        let ([x, y, z], [lattice, container, _]) = (frame.layout.shape, frame.numbers());
        let (low, high) = (frame.corner([0; 3]), frame.corner(frame.layout.shape));
        let mut text = "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n<model>\n  <geometry>\n".to_owned();
        for (id, axis) in (1..).zip([0, 0, 1, 1, 2, 2]) {
            let (name, place) = (["x", "y", "z"][axis], if id % 2 == 1 { low[axis] } else { high[axis] });
            let _ =
                writeln!(text, r#"    <surface id="{id}" type="{name}-plane" boundary="vacuum" coeffs="{place:?}"/>"#);
        }
        let (pitch, low, empty) = (spaced(frame.layout.size.to_array().map(centimetres)), spaced(low), frame.empty);
        text + &format!(
            r#"    <cell id="{container}" name="grid" fill="{lattice}" region="1 -2 3 -4 5 -6" universe="{container}"/>
    <lattice id="{lattice}" name="voxels">
      <pitch>{pitch}</pitch>
      <outer>{empty}</outer>
      <dimension>{x} {y} {z}</dimension>
      <lower_left>{low}</lower_left>
      <universes>
"#
        )
    }

    // A layer is listed as it is seen from above: the row with the highest y comes first.
    fn layer(&mut self, frame: &Frame, universes: &[u32], text: &mut String) {
        let mut word = String::new();
        for row in universes.rchunks(frame.layout.shape[0]) {
            for run in row.chunk_by(|a, b| a == b) {
                word.clear();
                let _ = write!(word, "{} ", run[0]);
                text.extend(std::iter::repeat_n(word.as_str(), run.len()));
            }
            text.pop();
            text.push('\n');
        }
    }

    fn end(&self, frame: &Frame, recipes: &[Recipe]) -> String {
        let (mut cells, mut materials) = (String::new(), String::new());
        // OpenMC would take a universe that nothing uses for a second root.
        for recipe in recipes.iter().filter(|recipe| recipe.voxels > 0 || recipe.number == frame.empty) {
            let Recipe { number, density, voxels, .. } = *recipe;
            let filling = if density > 0.0 { number.to_string() } else { "void".into() };
            let _ = writeln!(cells, r#"    <cell id="{number}" material="{filling}" universe="{number}"/>"#);
            if density == 0.0 {
                continue;
            }
            let marks = [(recipe.placeholder, "PLACEHOLDER "), (recipe.guessed, "DENSITY UNKNOWN ")];
            let name =
                marks.iter().filter(|mark| mark.0).map(|mark| mark.1).collect::<String>() + &recipe.words.join(" ");
            let volume = crate::formats::decimal(voxels as f64 * frame.layout.size.element_product() / 1000.0);
            let volume = if voxels > 0 { format!(r#" volume="{volume:?}""#) } else { String::new() };
            let _ = writeln!(materials, r#"    <material id="{number}" name="{name}"{volume}>"#);
            let _ = writeln!(materials, r#"      <density value="{:?}" units="g/cm3"/>"#, density as f32);
            for nuclide in &recipe.nuclides {
                let _ = writeln!(
                    materials,
                    r#"      <nuclide name="{}" wo="{:?}"/>"#,
                    nuclide.name, nuclide.fraction as f32
                );
            }
            materials += "    </material>\n";
        }
        let middle =
            spaced(frame.layout.origin.midpoint(frame.layout.corner(frame.layout.shape)).to_array().map(centimetres));
        // Cell offsets would take four bytes for each voxel and each mixture. Only tallies by instance need them.
        format!(
            r#"      </universes>
    </lattice>
{cells}  </geometry>
  <materials>
{materials}  </materials>
  <settings>
    <run_mode>fixed source</run_mode>
    <particles>10000</particles>
    <batches>10</batches>
    <source type="independent" strength="1.0" particle="neutron">
      <space type="point">
        <parameters>{middle}</parameters>
      </space>
    </source>
    <material_cell_offsets>false</material_cell_offsets>
  </settings>
</model>
"#
        )
    }

    fn advice(&self) -> [&'static str; 2] {
        ["OpenMC", "hydrogen stands in, so results will be wrong until you give --compositions"]
    }
}
