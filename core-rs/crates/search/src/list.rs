//! Flat listings, as BRL-CAD's `db_ls` makes them.

use billet_format::{Database, Kind, Object};
use serde::Deserialize;
use ts_rs::TS;

use crate::Glob;
use crate::cycles::cyclic_names;

/// Which objects to list. The four kinds add up, and none means all; the other fields narrow.
#[derive(Debug, Default, Deserialize, TS)]
#[serde(default, rename_all = "camelCase")]
pub struct Filter {
    /// A glob that names must match.
    pub pattern: Option<String>,
    /// Lists primitives.
    pub primitives: bool,
    /// Lists combinations, regions among them.
    pub combinations: bool,
    /// Lists regions.
    pub regions: bool,
    /// Lists binary arrays and the like.
    pub non_geometry: bool,
    /// Lists hidden objects too.
    pub hidden: bool,
    /// Only objects that no other uses.
    pub tops: bool,
    /// Only combinations that hold themselves.
    pub cyclic: bool,
}

impl Filter {
    /// The objects that pass, in natural order.
    pub fn apply<'a>(&self, database: &'a Database) -> Vec<&'a Object> {
        let glob = self.pattern.as_deref().map(Glob::new);
        let cyclic = self.cyclic.then(|| cyclic_names(database));
        let wanted = |object: &&Object| {
            (self.hidden || !object.hidden)
                && self.wants_kind_of(object)
                && glob.as_ref().is_none_or(|glob| glob.matches(&object.name))
                && cyclic.as_ref().is_none_or(|cyclic| cyclic.contains(&object.name))
        };
        if self.tops {
            Object::sorted(database.unused().filter(wanted))
        } else {
            Object::sorted(database.objects().filter(wanted))
        }
    }

    fn wants_kind_of(&self, object: &Object) -> bool {
        !(self.primitives || self.combinations || self.regions || self.non_geometry)
            || self.primitives && object.kind.is_primitive()
            || self.combinations && object.is_combination()
            || self.regions && object.is_region()
            || self.non_geometry && object.kind.major != Kind::GEOMETRY
    }
}
