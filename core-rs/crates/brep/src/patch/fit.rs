//! A polynomial that stands in for one patch of any surface, and is quick to evaluate at many places at once.

use std::f64::consts::PI;

use billet_base::lanes::{LANES, Lanes};
use glam::{DVec2, DVec3};

use crate::{Chart, Jet, Surface};

/// The most samples along each side, and so one more than the highest degree that is tried.
const MOST_NODES: usize = 8;
/// Terms below this share of a patch's size are left out.
const NEGLIGIBLE: f64 = 1e-7;

/// The coefficients of Chebyshev's polynomials, the constant first.
const CHEBYSHEV: [[f64; MOST_NODES]; MOST_NODES] = {
    let mut rows = [[0.0; MOST_NODES]; MOST_NODES];
    (rows[0][0], rows[1][1]) = (1.0, 1.0);
    let mut at = 2 * MOST_NODES;
    while at < MOST_NODES * MOST_NODES {
        let (degree, power) = (at / MOST_NODES, at % MOST_NODES);
        rows[degree][power] = if power > 0 { 2.0 * rows[degree - 1][power - 1] } else { 0.0 } - rows[degree - 2][power];
        at += 1;
    }
    rows
};

type Table = [[DVec3; MOST_NODES]; MOST_NODES];

/// A surface over a rectangle, in coordinates that run from −1 to 1 across it.
#[derive(Clone, Debug)]
pub(super) struct Fit {
    /// The middle of the rectangle, and half its sides.
    pub middle: DVec2,
    pub half: DVec2,
    /// The coefficients of each power of the first coordinate, by powers of the second; the highest come first.
    terms: Box<[DVec3]>,
    columns: usize,
}

/// A [`Jet`] for each lane.
#[repr(C, align(64))]
pub(super) struct Jets([[Lanes; 3]; 3]);

impl Jets {
    #[inline(always)]
    pub fn get(&self, lane: usize) -> Jet {
        let vector = |[x, y, z]: &[Lanes; 3]| DVec3::new(x[lane], y[lane], z[lane]);
        Jet { point: vector(&self.0[0]), du: vector(&self.0[1]), dv: vector(&self.0[2]) }
    }
}

/// Takes the first `counts` rows and columns of a table through a matrix along each side.
fn transformed(table: &Table, counts: [usize; 2], weight: impl Fn(usize, usize, usize) -> f64) -> Table {
    let (mut half_way, mut result) = (Table::default(), Table::default());
    let places = || (0..counts[0]).flat_map(|row| (0..counts[1]).map(move |column| (row, column)));
    for (row, column) in places() {
        half_way[row][column] = (0..counts[1]).map(|from| table[row][from] * weight(1, from, column)).sum();
    }
    for (row, column) in places() {
        result[row][column] = (0..counts[0]).map(|from| half_way[from][column] * weight(0, from, row)).sum();
    }
    result
}

impl Fit {
    /// Interpolates at Chebyshev's nodes. There is none if the highest terms are not negligible beside `size`.
    pub fn new(chart: &Chart, low: DVec2, high: DVec2, size: f64) -> Option<Self> {
        let counts = match &chart.surface {
            Surface::Nurbs(it) if it.is_polynomial() => it.knots().each_ref().map(|it| MOST_NODES.min(it.degree() + 2)),
            _ => [MOST_NODES; 2],
        };
        // For each side and each node, the value of each of Chebyshev's polynomials.
        let values = counts.map(|count| {
            std::array::from_fn::<_, MOST_NODES, _>(|node| {
                let mut values = [(PI * (node as f64 + 0.5) / count as f64).cos(); MOST_NODES];
                values[0] = 1.0;
                (2..MOST_NODES).for_each(|at| values[at] = 2.0 * values[1] * values[at - 1] - values[at - 2]);
                values
            })
        });
        let (middle, half, mut samples) = (0.5 * (low + high), 0.5 * (high - low), Table::default());
        let places = || (0..counts[0]).flat_map(|row| (0..counts[1]).map(move |column| (row, column)));
        for (row, column) in places() {
            samples[row][column] =
                chart.evaluate(middle + half * DVec2::new(values[0][row][1], values[1][column][1])).point;
        }
        let shares = counts.map(|count| 1.0 / count as f64);
        let series = transformed(&samples, counts, |side, node, degree| {
            values[side][node][degree] * if degree == 0 { shares[side] } else { 2.0 * shares[side] }
        });
        let is_negligible = |term: DVec3| term.abs().cmple(DVec3::splat(NEGLIGIBLE * size)).all();
        let needed = places().filter(|&(row, column)| !is_negligible(series[row][column]));
        let [rows, columns] = needed.fold([2, 2], |[rows, columns], at| [rows.max(at.0 + 1), columns.max(at.1 + 1)]);
        let powers = transformed(&series, [rows, columns], |_, degree, power| CHEBYSHEV[degree][power]);
        let terms = powers[..rows].iter().flat_map(|row| &row[..columns]).rev().copied().collect();
        (rows < counts[0] && columns < counts[1]).then_some(Self { middle, half, terms, columns })
    }

    /// The points, and the derivatives by its own coordinates.
    #[inline(always)]
    pub fn evaluate(&self, at: &[Lanes; 2]) -> Jets {
        match self.columns {
            2 => self.evaluate_in::<2>(at),
            3 => self.evaluate_in::<3>(at),
            4 => self.evaluate_in::<4>(at),
            5 => self.evaluate_in::<5>(at),
            6 => self.evaluate_in::<6>(at),
            _ => self.evaluate_in::<{ MOST_NODES - 1 }>(at),
        }
    }

    /// With rows of a known length, the loop over the lanes is the innermost, and vectorizes.
    #[inline(always)]
    fn evaluate_in<const COLUMNS: usize>(&self, [us, vs]: &[Lanes; 2]) -> Jets {
        let mut jets = Jets([[[0.0; LANES]; 3]; 3]);
        for row in self.terms.as_chunks::<COLUMNS>().0 {
            for (lane, (&u, &v)) in us.iter().zip(vs).enumerate() {
                let (mut value, mut slope) = (row[0] * v + row[1], row[0]);
                for &term in &row[2..] {
                    (value, slope) = (value * v + term, slope * v + value);
                }
                let Jet { point, du, dv } = jets.get(lane);
                for ([x, y, z], sum) in jets.0.iter_mut().zip([point * u + value, du * u + point, dv * u + slope]) {
                    (x[lane], y[lane], z[lane]) = (sum.x, sum.y, sum.z);
                }
            }
        }
        jets
    }
}
