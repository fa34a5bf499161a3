//! The edits of a database. Each either succeeds or changes nothing.

use crate::history::Change;
use crate::{Attributes, Database, Error, Leaf, Name, Object, Result, Token};

/// Refuses a name that could not be stored, or used in a path.
pub fn check_name(name: &str) -> Result<()> {
    match name {
        "" => Err(Error::invalid("an object needs a name")),
        _ if name.contains('/') => {
            Err(Error::invalid(format!("{name} cannot be a name: / separates the parts of a path")))
        }
        _ if name.contains('\0') => Err(Error::invalid(format!("{name:?} cannot be a name: it holds a NUL character"))),
        _ => Ok(()),
    }
}

impl Database {
    /// Stores `object`, in place of any with the same name.
    pub fn put(&mut self, object: Object) {
        self.change(object.name.clone(), Change::Object(Some(object)));
    }

    /// Stores `object` under `name`, which must be free.
    pub fn put_new(&mut self, name: &str, object: Object) -> Result<()> {
        if self.get(name).is_some() {
            return Err(Error::new("exists", format!("{name} already exists")));
        }
        if name != &*object.name {
            check_name(name)?;
        }
        self.put(Object { name: name.into(), ..object });
        Ok(())
    }

    /// Stores the type and body of `object`. One that it replaces hands on its attributes and stays hidden.
    pub fn put_body(&mut self, mut object: Object) -> Result<()> {
        match self.get(&object.name) {
            Some(old) if old.is_spelling_of(&object) => object = old.clone(),
            Some(old) => (object.attributes, object.hidden) = (old.attributes.clone(), old.hidden),
            None => check_name(&object.name)?,
        }
        self.put(object);
        Ok(())
    }

    /// Removes an object. References to it stay.
    pub fn delete(&mut self, name: &str) -> Result<()> {
        self.change(self.find(name)?.name.clone(), Change::Object(None));
        Ok(())
    }

    /// Gives an object a name that is free. References to it keep the old name.
    pub fn rename(&mut self, name: &str, new_name: &str) -> Result<()> {
        self.put_new(new_name, self.find(name)?.clone())?;
        self.delete(name)
    }

    /// Replaces an object's attributes by what `change` makes of them.
    pub fn update_attributes(
        &mut self,
        name: &str,
        change: impl FnOnce(&Attributes) -> Result<Attributes>,
    ) -> Result<()> {
        let object = self.find(name)?;
        let attributes = change(&object.attributes).map_err(|error| error.about(name))?;
        if attributes != object.attributes {
            self.change(object.name.clone(), Change::Labels(attributes, object.hidden));
        }
        Ok(())
    }

    /// Sets attributes, or with `None` removes them.
    pub fn change_attributes<'a>(
        &mut self,
        name: &str,
        changes: impl IntoIterator<Item = (&'a str, Option<&'a str>)>,
    ) -> Result<()> {
        self.update_attributes(name, |attributes| attributes.changed(changes))
    }

    /// Hides or shows an object.
    pub fn set_hidden(&mut self, name: &str, hidden: bool) -> Result<()> {
        let object = self.find(name)?;
        if object.hidden != hidden {
            self.change(object.name.clone(), Change::Labels(object.attributes.clone(), hidden));
        }
        Ok(())
    }

    /// Takes every use of `members` out of a combination, as MGED's `rm` does.
    pub(crate) fn remove_members(&mut self, name: &str, members: &[&str]) -> Result<()> {
        let tree = self.find(name)?.combination()?.without(|leaf| members.contains(&&*leaf.name))?;
        self.put_body(Object::from_combination(name, tree))
    }

    /// Adds to the end of a combination's member list, in a time that does not grow with the list.
    pub fn add_members(&mut self, name: &str, members: Vec<(Token, Leaf)>) -> Result<()> {
        if members.iter().any(|(operator, _)| operator.operands() != 2) {
            return Err(Error::invalid("a member is joined by union, subtraction, intersection or exclusive or"));
        }
        let object = self.find(name)?;
        let (name, tail): (Name, _) = (object.name.clone(), object.combination()?.tail_for(members));
        self.change(name, Change::Members(tail));
        Ok(())
    }
}
