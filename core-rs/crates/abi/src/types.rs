//! Describes a library's calls in TypeScript, from which `tools/calls.ts` writes the files `ffi/*_calls.ts`.

use std::any::TypeId;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use serde::{Deserialize, Serialize};
use ts_rs::{Config, TS, TypeVisitor};

use crate::{Call, Failure};

/// The longest array that is spelt out as a tuple.
const LONGEST_TUPLE: usize = 4;

/// A request of which any field may be left out, as `#[serde(default)]` on the whole of `T` allows.
#[derive(Deserialize, Serialize)]
#[serde(transparent)]
pub struct Partial<T>(pub T);

impl<T: TS + 'static> TS for Partial<T> {
    type WithoutGenerics = Self;
    type OptionInnerType = Self;

    fn name(config: &Config) -> String {
        format!("Partial<{}>", T::name(config))
    }

    fn inline(config: &Config) -> String {
        Self::name(config)
    }

    fn visit_generics(visitor: &mut impl TypeVisitor) {
        visitor.visit::<T>();
    }
}

/// The calls that share a prefix, and the types that they name.
#[derive(Default, Serialize)]
pub struct Group {
    /// By name: the types of the request and of the answer.
    calls: BTreeMap<&'static str, [String; 2]>,
    /// By name: the comment and the declaration.
    types: BTreeMap<String, String>,
    #[serde(skip)]
    owners: BTreeMap<String, TypeId>,
}

impl Group {
    /// Adds a call, with the types of its handler.
    pub fn describe<Request: TS + 'static, Value: TS + 'static>(
        &mut self,
        name: &'static str,
        _handler: impl FnOnce(Request, &mut Call) -> Result<Value, Failure>,
    ) {
        self.calls.insert(name, [Request::name(&config()), Value::name(&config())]);
        self.visit::<Request>();
        self.visit::<Value>();
    }
}

impl TypeVisitor for Group {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        if T::output_path().is_some() {
            let name = T::ident(&config());
            match self.owners.entry(name.clone()) {
                Entry::Occupied(owner) => {
                    return assert!(*owner.get() == TypeId::of::<T>(), "two types are named {name}; rename one");
                }
                Entry::Vacant(place) => place.insert(TypeId::of::<T>()),
            };
            self.types.insert(name, format!("{}export {}", T::docs().unwrap_or_default(), T::decl(&config())));
        }
        T::visit_generics(self);
        T::visit_dependencies(self);
    }
}

fn config() -> Config {
    Config::new().with_large_int("number").with_array_tuple_limit(LONGEST_TUPLE)
}
