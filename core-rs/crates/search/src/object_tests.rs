//! The tests that look only at the object at the end of a path.

use billet_format::{Kind, Object};
use billet_solid::types::{BotMode, Ell, Tgc};
use billet_solid::{Solid, TOLERANCE};

use crate::Glob;
use crate::plan::{Bound, Relation};

/// The attributes that `-stdattr` allows. They are BRL-CAD's, which leave out `color` and `shader`.
const STANDARD: [&str; 9] =
    ["GIFTmater", "aircode", "inherit", "los", "material_id", "oshader", "region", "region_id", "rgb"];
/// The types that are not `shape`s.
const SHAPELESS: [&str; 10] =
    ["annot", "comb", "constraint", "datum", "grip", "joint", "material", "pnts", "script", "submodel"];

pub enum ObjectTest {
    Name(Glob),
    /// The pattern is in lower case.
    NameInAnyCase(Glob),
    Type(TypePattern),
    Attribute(Condition),
    Parameter(Condition),
    StandardAttributes,
    Members(Bound),
    Size(Bound),
}

impl ObjectTest {
    pub fn passes(&self, object: &Object) -> bool {
        match self {
            Self::Name(glob) => glob.matches(&object.name),
            Self::NameInAnyCase(glob) => glob.matches(&object.name.to_lowercase()),
            Self::Type(pattern) => pattern.matches(object),
            Self::Attribute(condition) => {
                object.attributes.iter().any(|(key, value)| condition.key.matches(&key) && condition.accepts(&value))
            }
            Self::Parameter(condition) => {
                object.tcl_values(|key| condition.key.matches(key)).iter().any(|value| condition.accepts(value))
            }
            Self::StandardAttributes => {
                object.attributes.iter().next().is_some()
                    && object.attributes.iter().all(|(key, _)| STANDARD.contains(&&*key))
            }
            Self::Members(bound) => {
                let mut count = 0;
                object.is_combination() && object.each_member(|_, _, _| count += 1).is_ok() && bound.holds(count)
            }
            Self::Size(bound) => bound.holds(object.stored_length() as u64),
        }
    }
}

/// A pattern for a key, and perhaps a comparison for its value: `region_id>=1000`.
pub struct Condition {
    key: Glob,
    comparison: Option<Comparison>,
}

struct Comparison {
    relation: Relation,
    text: String,
    glob: Glob,
    number: Option<f64>,
}

fn number(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|number: &f64| number.is_finite())
}

impl Condition {
    pub fn new(text: &str) -> Self {
        let mut signs = text.match_indices(['<', '>', '=']).map(|(at, _)| at);
        let (key, rest) = text.split_at(signs.find(|&at| !text[..at].ends_with('\\')).unwrap_or(text.len()));
        let comparison = Relation::strip(rest).map(|(relation, text)| Comparison {
            relation,
            text: text.into(),
            glob: Glob::new(text),
            number: number(text),
        });
        Self { key: Glob::new(key), comparison }
    }

    fn accepts(&self, value: &str) -> bool {
        let Some(Comparison { relation, text, glob, number: wanted }) = &self.comparison else { return true };
        match (relation, wanted) {
            (Relation::Equal, _) => glob.matches(value) || wanted.is_some() && number(value) == *wanted,
            // Of a vector or a colour, the first number is compared.
            (_, Some(wanted)) => {
                let first = value.trim_start_matches([' ', '{']).split([' ', '/', ',']).next().and_then(number);
                first.and_then(|first| first.partial_cmp(wanted)).is_some_and(|order| relation.accepts(order))
            }
            (_, None) => {
                relation.accepts(value.cmp(text)) || relation.accepts(std::cmp::Ordering::Equal) && glob.matches(value)
            }
        }
    }
}

type Class = fn(&Object) -> bool;

/// The names of types that are not simply a stored type.
const CLASSES: [(&[&str], Class); 13] = [
    (&["c", "combination"], Object::is_combination),
    (&["r", "reg", "region"], Object::is_region),
    (&["constrnt"], |object| object.kind.word() == "constraint"),
    (&["shape"], is_shape),
    (&["plate"], is_plate),
    (&["volume"], is_volume),
    (&["arb4"], |object| corners(object) == 4),
    (&["arb5"], |object| corners(object) == 5),
    (&["arb6"], |object| corners(object) == 6),
    (&["arb7"], |object| corners(object) == 7),
    (&["arb8"], |object| corners(object) == 8),
    (&["sph"], |object| matches!(solid(object, "ell"), Some(Solid::Ell(ell)) if is_sphere(&ell))),
    (&["rec"], |object| matches!(solid(object, "tgc"), Some(Solid::Tgc(tgc)) if is_right_cylinder(&tgc))),
];

/// The types whose names fit a glob.
pub struct TypePattern {
    words: Vec<&'static str>,
    classes: Vec<Class>,
}

impl TypePattern {
    pub fn new(pattern: &str, warnings: &mut Vec<String>) -> Self {
        let glob = Glob::new(pattern);
        let stored = (0..=u8::MAX).map(|minor| Kind { major: Kind::GEOMETRY, minor }.word()).chain(["binunif"]);
        let mut words: Vec<&str> = stored.filter(|&word| word != "arb8" && glob.matches(word)).collect();
        words.dedup();
        let classes = CLASSES.iter().filter(|(names, _)| names.iter().any(|name| glob.matches(name)));
        let classes: Vec<Class> = classes.map(|&(_, class)| class).collect();
        if words.is_empty() && classes.is_empty() {
            warnings.push(format!("-type {pattern} matches no type of object"));
        }
        Self { words, classes }
    }

    fn matches(&self, object: &Object) -> bool {
        self.words.contains(&object.kind.word()) || self.classes.iter().any(|class| class(object))
    }
}

/// Decodes an object only if it is of the given type.
fn solid(object: &Object, word: &str) -> Option<Solid> {
    (object.kind.word() == word).then(|| object.solid().ok()).flatten()
}

fn is_shape(object: &Object) -> bool {
    object.kind.is_primitive() && !SHAPELESS.contains(&object.kind.word())
}

fn mesh_mode(object: &Object) -> Option<BotMode> {
    if let Solid::Bot(mesh) = solid(object, "bot")? { Some(mesh.mode) } else { None }
}

fn is_plate(object: &Object) -> bool {
    mesh_mode(object).is_some_and(BotMode::is_plate)
        || object.kind.word() == "brep" && object.attributes.get("_plate_mode_thickness").is_some()
}

fn is_volume(object: &Object) -> bool {
    match object.kind.word() {
        "bot" => mesh_mode(object) == Some(BotMode::Solid),
        word => word != "sketch" && is_shape(object) && !is_plate(object),
    }
}

/// The number of distinct points of an arb8; 0 for anything else.
pub fn corners(object: &Object) -> usize {
    let Some(Solid::Arb8(arb)) = solid(object, "arb8") else { return 0 };
    (0..8).filter(|&at| arb.points[..at].iter().all(|earlier| earlier.distance(arb.points[at]) > TOLERANCE)).count()
}

fn is_sphere(ell: &Ell) -> bool {
    [ell.b, ell.c].iter().all(|axis| (axis.length() - ell.a.length()).abs() <= TOLERANCE)
}

fn is_right_cylinder(tgc: &Tgc) -> bool {
    let along = tgc.height.normalize_or_zero();
    [(tgc.a, tgc.c), (tgc.b, tgc.d)]
        .iter()
        .all(|(base, top)| base.distance(*top) <= TOLERANCE && base.dot(along).abs() <= TOLERANCE)
}
