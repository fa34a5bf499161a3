//! The numbers by which DXF knows units and colours.

/// The millimetres in the unit with each value of `$INSUNITS`, from 1.
const UNITS: [f64; 24] = [
    25.4,
    304.8,
    1_609_344.0,
    1.0,
    10.0,
    1e3,
    1e6,
    25.4e-6,
    25.4e-3,
    914.4,
    1e-7,
    1e-6,
    1e-3,
    100.0,
    1e4,
    1e5,
    1e12,
    1.495_978_707e14,
    9.460_730_472_580_8e18,
    3.085_677_581_491_367e19,
    SURVEY_FOOT,
    SURVEY_FOOT / 12.0,
    SURVEY_FOOT * 3.0,
    SURVEY_FOOT * 5280.0,
];
const SURVEY_FOOT: f64 = 1.2e6 / 3937.0;

pub fn unit(code: f64) -> Option<f64> {
    UNITS.get((code as usize).checked_sub(1)?).copied()
}

/// A colour of AutoCAD's index. From 10 on there are 24 hues, each in five shades, pure and pale.
pub fn color(index: u64) -> Option<[u8; 3]> {
    let shaded = |degrees: u64, top: f64, is_pale: bool| {
        [0, 120, 240].map(|primary| {
            let away = (degrees + 360 - primary) % 360;
            let share = (2.0 - away.min(360 - away) as f64 / 60.0).clamp(0.0, 1.0);
            (top * if is_pale { 0.5 + 0.5 * share } else { share }) as u8
        })
    };
    Some(match index {
        1..=6 => shaded(60 * (index - 1), 255.0, false),
        7..=9 => [[255, 128, 192][index as usize - 7]; 3],
        10..=249 => {
            shaded(15 * (index / 10 - 1), [255.0, 165.0, 127.0, 76.0, 38.0][index as usize % 10 / 2], index % 2 == 1)
        }
        250..=255 => [[0, 101, 102, 153, 204, 255][index as usize - 250]; 3],
        _ => return None,
    })
}
