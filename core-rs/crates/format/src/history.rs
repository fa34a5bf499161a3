//! Transactions, undo and redo. Every edit is a [`Change`] that turns into its own inverse as it is applied.

use std::collections::VecDeque;
use std::mem::{swap, take};

use foldhash::HashSet;

use crate::combination::Tail;
use crate::store::Batch;
use crate::{Attributes, Database, Error, Name, Object, Result};

/// The oldest transactions are forgotten beyond either of these limits; the latest never is.
const UNDO_STEPS: usize = 10_000;
const UNDO_BYTES: usize = 256 << 20;

/// Something to exchange with the directory.
pub(crate) enum Change {
    /// A whole object, or its absence.
    Object(Option<Object>),
    /// Attributes, and whether the object is hidden.
    Labels(Attributes, bool),
    /// The end of a combination.
    Members(Tail),
}

type Step = Vec<(Name, Change)>;

#[derive(Default)]
pub(crate) struct History {
    /// What undoes the open transactions, oldest first.
    open: Step,
    /// Where in `open` each nested transaction began.
    marks: Vec<usize>,
    /// Steps, each with its weight in bytes.
    done: VecDeque<(Step, usize)>,
    weight: usize,
    undone: Vec<Step>,
    /// The names whose committed state the file lacks; `None` if there is no file to keep up to date.
    pub unsaved: Option<HashSet<Name>>,
}

impl History {
    fn mark_unsaved(&mut self, step: &Step) {
        if let Some(unsaved) = &mut self.unsaved {
            unsaved.extend(step.iter().map(|(name, _)| name.clone()));
        }
    }

    fn remember(&mut self, step: Step) {
        self.mark_unsaved(&step);
        let weigh = |(_, change): &(Name, Change)| match change {
            Change::Object(Some(object)) => object.stored_length(),
            Change::Labels(attributes, _) => attributes.0.len(),
            _ => 0,
        };
        let weight = size_of_val(&step[..]) + step.iter().map(weigh).sum::<usize>();
        self.weight += weight;
        self.done.push_back((step, weight));
        while self.done.len() > UNDO_STEPS || self.done.len() > 1 && self.weight > UNDO_BYTES {
            self.weight -= self.done.pop_front().map_or(0, |(_, weight)| weight);
        }
    }
}

impl Database {
    /// Makes a change. Outside a transaction it cannot be undone, which suits building a database from nothing.
    pub(crate) fn change(&mut self, name: Name, mut change: Change) {
        self.exchange(&name, &mut change);
        if self.in_transaction() {
            self.history.open.push((name, change));
        }
    }

    fn exchange(&mut self, name: &Name, change: &mut Change) {
        let users = self.users.get_mut();
        match change {
            Change::Object(other) => {
                *other = match other.take() {
                    Some(object) => self.objects.replace(object),
                    None => self.objects.remove(name),
                };
                if let Some(users) = users {
                    users.add(name, self.objects.named(name).into_iter().flat_map(Object::references));
                    users.remove(name, other.iter().flat_map(Object::references));
                }
            }
            Change::Labels(attributes, hidden) => {
                let object = self.objects.named_mut(name).expect("changes are replayed in order");
                swap(&mut object.attributes, attributes);
                swap(&mut object.hidden, hidden);
            }
            Change::Members(tail) => {
                let tree =
                    self.objects.named_mut(name).and_then(Object::tree_mut).expect("changes are replayed in order");
                let names = |tail: &Tail| tail.leaves.iter().map(|leaf| leaf.name.clone()).collect::<Vec<_>>();
                let indexed = users.map(|users| (users, names(tail)));
                tree.swap_tail(tail);
                if let Some((users, added)) = indexed {
                    users.add(name, added);
                    users.remove(name, names(tail));
                }
            }
        }
    }

    /// Undoes `step`, which then holds what undoes that.
    fn revert(&mut self, step: &mut Step) {
        step.reverse();
        step.iter_mut().for_each(|(name, change)| self.exchange(name, change));
    }

    /// Whether a transaction is open.
    pub fn in_transaction(&self) -> bool {
        !self.history.marks.is_empty()
    }

    /// Opens a transaction, inside any that is open.
    pub fn begin(&mut self) {
        self.history.marks.push(self.history.open.len());
    }

    /// Ends the innermost transaction and keeps its changes. Returns whether that made a new step to undo.
    pub fn commit(&mut self) -> bool {
        let history = &mut self.history;
        history.marks.pop();
        let complete = history.marks.is_empty() && !history.open.is_empty();
        if complete {
            let step = history.open.drain(..).collect();
            history.remember(step);
            history.undone.clear();
        }
        complete
    }

    /// Ends the innermost transaction and drops its changes.
    pub fn rollback(&mut self) {
        if let Some(mark) = self.history.marks.pop() {
            let mut step = self.history.open.split_off(mark);
            self.revert(&mut step);
        }
    }

    fn check_settled(&self, verb: &str) -> Result<()> {
        match self.history.open.is_empty() {
            true => Ok(()),
            false => Err(Error::new("state", format!("cannot {verb} inside a transaction that has made changes"))),
        }
    }

    /// Takes back the last transaction. Returns whether there was one.
    pub fn undo(&mut self) -> Result<bool> {
        self.check_settled("undo")?;
        let Some((mut step, weight)) = self.history.done.pop_back() else { return Ok(false) };
        self.revert(&mut step);
        self.history.weight -= weight;
        self.history.mark_unsaved(&step);
        self.history.undone.push(step);
        Ok(true)
    }

    /// Makes again the transaction that was last undone. Returns whether there was one.
    pub fn redo(&mut self) -> Result<bool> {
        self.check_settled("redo")?;
        let Some(mut step) = self.history.undone.pop() else { return Ok(false) };
        self.revert(&mut step);
        self.history.remember(step);
        Ok(true)
    }

    /// Takes back the last transaction for good.
    pub(crate) fn retract(&mut self) -> Result<bool> {
        Ok(self.undo()? && self.history.undone.pop().is_some())
    }

    /// Runs `action` on the database as it is without the open transactions.
    pub(crate) fn as_committed<T>(&mut self, action: impl FnOnce(&Self) -> T) -> T {
        let mut open = take(&mut self.history.open);
        self.revert(&mut open);
        let value = action(self);
        self.revert(&mut open);
        self.history.open = open;
        value
    }

    pub(crate) fn has_unsaved(&self) -> bool {
        self.history.unsaved.as_ref().is_some_and(|names| !names.is_empty())
    }

    /// What the file lacks of the committed transactions, which from now on count as saved.
    pub(crate) fn take_unsaved(&mut self) -> Batch {
        let mut names = Vec::from_iter(self.history.unsaved.as_mut().map(take).unwrap_or_default());
        names.sort_unstable();
        self.as_committed(|database| {
            let mut batch = Batch::default();
            for name in names {
                let start = batch.records.len();
                database.get(&name).inspect(|object| object.write(&mut batch.records));
                batch.names.push((name, (batch.records.len() - start) as u64));
            }
            batch
        })
    }
}
