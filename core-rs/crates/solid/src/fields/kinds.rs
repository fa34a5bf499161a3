//! The kinds of field. This also brings in what a type's file needs to declare its fields.

use std::marker::PhantomData;

use glam::{DVec2, DVec3};

use super::Schema;
pub use super::{Fields, Kind};
pub(crate) use super::{choices, fields};
use crate::Matrix;
use crate::mged::{Answers, Asked, Figures, Ruler, tidy};

/// Each row is a kind, how it is held, its TypeScript type, and whichever of [`Kind`]'s methods do something.
macro_rules! kinds {
    ($(
        $(#[$doc:meta])*
        $name:ident($value:ty, $typescript:literal) {
            $(scalar: $scalar:literal,)? $(apply: $apply:expr,)? $(place: $place:expr,)? $(finite: $finite:expr,)?
            $(ask: $ask:expr,)? $(show: $show:expr,)?
        }
    )*) => {$(
        $(#[$doc])*
        pub struct $name;

        impl Kind for $name {
            type Value = $value;
            const SCHEMA: Schema = Schema::Plain($typescript);
            $(const SCALAR: bool = $scalar;)?
            $(#[inline] fn apply(value: &mut $value, matrix: &Matrix) { *value = $apply(matrix, *value) })?
            $(fn place(value: &mut $value, ruler: &Ruler) { *value = $place(ruler, *value) })?
            $(#[inline] fn is_finite(value: &$value) -> bool { $finite(value.to_owned()) })?
            $(fn ask(value: &mut $value, what: &str, ask: &mut Answers) -> Asked<()> {
                let read: fn(&mut Answers, &str) -> Asked<$value> = $ask;
                read(ask, what).map(|read| *value = read)
            })?
            $(fn show(value: &$value, figures: &Figures) -> String {
                let show: fn(&Figures, $value) -> String = $show;
                show(figures, value.to_owned())
            })?
        }
    )*};
}

kinds! {
    /// A place.
    Point(DVec3, "Vec3") {
        apply: Matrix::point, place: Ruler::point, finite: DVec3::is_finite, ask: Answers::vector, show: Figures::vector,
    }
    /// The way from one place to another.
    Vector(DVec3, "Vec3") {
        apply: Matrix::vector, place: Ruler::vector, finite: DVec3::is_finite, ask: Answers::vector, show: Figures::sized,
    }
    /// A vector whose length says nothing of the solid's size, so that `make` leaves it as it is.
    Axis(DVec3, "Vec3") { apply: Matrix::vector, finite: DVec3::is_finite, ask: Answers::vector, show: Figures::vector, }
    /// A unit vector.
    Direction(DVec3, "Vec3") {
        apply: Matrix::direction, finite: DVec3::is_finite, ask: Answers::direction, show: |_, it| Figures::MM.vector(it),
    }
    /// Three lengths in the solid's own space, which no matrix reaches.
    Extent(DVec3, "Vec3") { finite: DVec3::is_finite, ask: Answers::vector, show: Figures::vector, }
    /// Three numbers with no unit.
    Triple(DVec3, "Vec3") { ask: Answers::triple, }
    /// A place in the plane of a drawing.
    FlatPoint(DVec2, "Vec2") {}
    /// The eight points of an arb.
    Corners([DVec3; 8], "Vec3[]") {
        apply: |matrix: &Matrix, all: [DVec3; 8]| all.map(|point| matrix.point(point)),
        place: |ruler: &Ruler, all: [DVec3; 8]| all.map(|point| ruler.point(point)),
        finite: |all: [DVec3; 8]| all.iter().all(|point| point.is_finite()),
    }
    /// A radius, a thickness or the like.
    Length(f64, "number") {
        scalar: true, apply: Matrix::length, place: Ruler::length, finite: f64::is_finite, ask: Answers::length,
        show: Figures::length,
    }
    /// A length that does not change the shape. As in MGED, it is typed in millimetres whatever the units are.
    Magnitude(f64, "number") {
        apply: Matrix::length, place: Ruler::length, finite: f64::is_finite, ask: Answers::number, show: Figures::length,
    }
    /// A length that a matrix does not simply scale, such as a plane's distance from the origin.
    Distance(f64, "number") { finite: f64::is_finite, ask: Answers::length, show: Figures::length, }
    /// A number with no unit.
    Number(f64, "number") { finite: f64::is_finite, ask: Answers::number, show: |_, it| tidy(it), }
    /// Radians, which are typed and shown as degrees.
    Angle(f64, "number") {
        finite: f64::is_finite, ask: |ask, what| ask.number(what).map(f64::to_radians), show: |_, it| tidy(it.to_degrees()),
    }
    /// How many there are of something.
    Count(u32, "number") { ask: |ask, what| ask.integer(what, 1..=u32::MAX), show: |_, it| it.to_string(), }
    /// The value of a byte.
    Level(u32, "number") { ask: |ask, what| ask.integer(what, 0..=255), show: |_, it| it.to_string(), }
    /// A whole number.
    Integer(i32, "number") { ask: |ask, what| ask.integer(what, i32::MIN..=i32::MAX), show: |_, it| it.to_string(), }
    /// Three indices.
    Triangle([u32; 3], "number") {}
    /// Yes or no.
    Flag(bool, "boolean") { ask: Answers::boolean, show: |_, it| u8::from(it).to_string(), }
    /// A name, or any other text.
    Text(String, "string") { ask: Answers::word, show: |_, it| it, }
    /// The matrix from the solid's own space to the model.
    Placement(Matrix, "Matrix") {
        apply: |matrix: &Matrix, own| *matrix * own,
        finite: |own: Matrix| own.0.iter().all(|element| element.is_finite()),
        show: |_, it| it.0.map(tidy).join(", "),
    }
    /// Bytes that are kept as they are.
    Bytes(Vec<u8>, "Uint8Array") {}
}

/// A length or a vector that `in` refuses unless it is above zero.
pub struct Positive<K>(PhantomData<K>);

/// What [`Positive`] compares with zero.
pub trait Size: Copy {
    /// The number itself, or the length of a vector.
    fn size(self) -> f64;
}

impl Size for f64 {
    fn size(self) -> f64 {
        self
    }
}

impl Size for DVec3 {
    fn size(self) -> f64 {
        self.length()
    }
}

impl<K: Kind<Value: Size>> Kind for Positive<K> {
    type Value = K::Value;
    const SCHEMA: Schema = K::SCHEMA;
    const SCALAR: bool = K::SCALAR;

    #[inline]
    fn apply(value: &mut K::Value, matrix: &Matrix) {
        K::apply(value, matrix);
    }

    fn place(value: &mut K::Value, ruler: &Ruler) {
        K::place(value, ruler);
    }

    fn is_finite(value: &K::Value) -> bool {
        K::is_finite(value)
    }

    fn ask(value: &mut K::Value, what: &str, ask: &mut Answers) -> Asked<()> {
        K::ask(value, what, ask)?;
        Ok(crate::mged::above_zero(what, value.size())?)
    }

    fn show(value: &K::Value, figures: &Figures) -> String {
        K::show(value, figures)
    }
}

/// A list. Its prompt is the noun for one item, and `in` asks first how many there are, which is at least `LEAST`.
pub struct List<K, const LEAST: u32 = 1>(PhantomData<K>);

impl<K: Kind<Value: Default>, const LEAST: u32> Kind for List<K, LEAST> {
    type Value = Vec<K::Value>;
    const SCHEMA: Schema = Schema::List(&K::SCHEMA);
    const SCALAR: bool = K::SCALAR;

    fn apply(items: &mut Self::Value, matrix: &Matrix) {
        items.iter_mut().for_each(|item| K::apply(item, matrix));
    }

    fn place(items: &mut Self::Value, ruler: &Ruler) {
        items.iter_mut().for_each(|item| K::place(item, ruler));
    }

    fn is_finite(items: &Self::Value) -> bool {
        items.iter().all(K::is_finite)
    }

    fn ask(items: &mut Self::Value, noun: &str, ask: &mut Answers) -> Asked<()> {
        for number in 1..=ask.integer(&format!("the number of {noun}s"), LEAST..=u32::MAX)? {
            let mut item = K::Value::default();
            K::ask(&mut item, &format!("{noun} {number}"), ask)?;
            items.push(item);
        }
        Ok(())
    }

    fn show(items: &Self::Value, figures: &Figures) -> String {
        items.iter().map(|item| K::show(item, figures)).collect::<Vec<_>>().join("\n")
    }
}

/// A value that may be absent.
pub struct Maybe<K>(PhantomData<K>);

impl<K: Kind> Kind for Maybe<K> {
    type Value = Option<K::Value>;
    const SCHEMA: Schema = K::SCHEMA;

    fn apply(value: &mut Self::Value, matrix: &Matrix) {
        value.iter_mut().for_each(|value| K::apply(value, matrix));
    }
}

/// Something that is stored with the solid, but that no interface shows.
pub struct Hidden<T>(PhantomData<T>);

impl<T> Kind for Hidden<T> {
    type Value = T;
    const SCHEMA: Schema = Schema::Plain("never");
}
