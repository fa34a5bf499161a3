//! A database that threads share, and the file that is kept in step with it.

use std::io::Read;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard, Weak};
use std::thread;
use std::time::Duration;

use foldhash::HashSet;

use crate::formats::V5;
use crate::store::{Store, open_locked};
use crate::{Control, Database, Error, Name, ReadOptions, Result, Source, v5};

const BATCH_INTERVAL: Duration = Duration::from_millis(150);

/// What may be done to a file.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Access {
    /// Nothing.
    ReadOnly,
    /// Each transaction is on the disk when it returns.
    Immediate,
    /// A thread writes the finished transactions several times a second.
    Batched,
}

/// An open database. Whoever takes both locks takes the store's first.
pub struct Editor {
    database: RwLock<Database>,
    store: Mutex<Option<Store>>,
    access: Access,
    /// Why edits are refused, if they are.
    refusal: Option<String>,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    /// Whether the last attempt to write failed.
    behind: bool,
    /// Objects that share a stored name. They are written under their own names with the first edit, because an edit
    /// could otherwise change which of them comes first.
    renamed: Vec<Name>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Editor {
    /// Opens a file of any known format. One that cannot be edited opens read-only, and edits say why.
    pub fn open(path: &Path, access: Access, options: ReadOptions, control: Control) -> Result<Arc<Self>> {
        let shown = path.display();
        // A file that takes units is never edited in place.
        let for_edits = access != Access::ReadOnly && options.units.is_none() && path.is_file();
        let refusal = match for_edits.then(|| open_locked(path)) {
            None => format!("{shown} is open read-only"),
            Some(Err(error)) if error.code == "read-only" => error.message,
            Some(Err(error)) => return Err(error),
            Some(Ok(mut file)) => {
                let mut bytes = Vec::new();
                file.read_to_end(&mut bytes).map_err(|cause| Error::io("read", path, &cause))?;
                if !bytes.starts_with(&v5::HEADER) {
                    let source =
                        Source { bytes: bytes.into(), path: Some(path), options, control, named: Arc::default() };
                    return Ok(Self::refusing(Database::read(&source)?, conversion_advice(path)));
                }
                let (database, mut layout) = v5::read(bytes.into()).map_err(|error| error.about(&shown))?;
                let renamed = std::mem::take(&mut layout.renamed);
                let editor = Self::start(database.located(path), Some(Store::new(file, path, layout)?), access);
                lock(&editor.state).renamed = renamed;
                return Ok(editor);
            }
        };
        let database = Database::read(&Source::open(path, options, control)?)?;
        let refusal = if database.format() == V5 { refusal } else { conversion_advice(path) };
        Ok(Self::refusing(database, refusal))
    }

    /// Makes a v5 file that holds `database`.
    pub fn create(path: &Path, database: Database, access: Access, overwrite: bool) -> Result<Arc<Self>> {
        let store = Store::create(path, &database.in_file_order(), overwrite)?;
        Ok(Self::start(database.located(path), Some(store), access))
    }

    /// Edits `database` with no file behind it.
    pub fn in_memory(database: Database) -> Arc<Self> {
        Self::start(database, None, Access::Immediate)
    }

    fn refusing(database: Database, refusal: String) -> Arc<Self> {
        let (database, store, state) = (RwLock::new(database), Mutex::default(), Mutex::default());
        Arc::new(Self { database, store, access: Access::ReadOnly, refusal: Some(refusal), state })
    }

    fn start(mut database: Database, store: Option<Store>, access: Access) -> Arc<Self> {
        database.history.unsaved = store.as_ref().map(|_| HashSet::default());
        let (database, store) = (RwLock::new(database), Mutex::new(store));
        let editor = Arc::new(Self { database, store, access, refusal: None, state: Mutex::default() });
        if access == Access::Batched {
            let editor = Arc::downgrade(&editor);
            thread::spawn(move || write_batches(&editor));
        }
        editor
    }

    /// Whether edits are refused.
    pub fn is_read_only(&self) -> bool {
        self.refusal.is_some()
    }

    /// The database, with the changes of any open transaction. Edits wait until it is released.
    pub fn read(&self) -> RwLockReadGuard<'_, Database> {
        self.database.read().unwrap_or_else(PoisonError::into_inner)
    }

    fn write(&self) -> RwLockWriteGuard<'_, Database> {
        self.database.write().unwrap_or_else(PoisonError::into_inner)
    }

    /// Refuses to pile more work on a file that is not taking it.
    fn check_writable(&self) -> Result<()> {
        if let Some(refusal) = &self.refusal {
            return Err(Error::new("read-only", refusal));
        }
        let behind = lock(&self.state).behind;
        if behind { self.flush() } else { Ok(()) }
    }

    /// Runs `action` as one transaction, inside any that is open.
    pub fn edit<T>(&self, action: impl FnOnce(&mut Database) -> Result<T>) -> Result<T> {
        self.check_writable()?;
        let mut database = self.write();
        database.begin();
        // A transaction that a panic left open would keep every later one from the file.
        let value = catch_unwind(AssertUnwindSafe(|| action(&mut database)))
            .unwrap_or_else(|_| Err(Error::new("internal", "internal error: the edit failed, and has been taken back")))
            .inspect_err(|_| database.rollback())?;
        let changed = database.commit();
        drop(database);
        self.settle(changed, Database::retract).map(|_| value)
    }

    /// Opens a transaction, inside any that is open.
    pub fn begin(&self) {
        self.write().begin();
    }

    /// Ends the innermost transaction. If its changes cannot be written, they are dropped.
    pub fn commit(&self) -> Result<()> {
        let changed = self.write().commit();
        self.settle(changed, Database::retract).map(drop)
    }

    /// Ends the innermost transaction and drops its changes.
    pub fn rollback(&self) {
        self.write().rollback();
    }

    /// See [`Database::undo`].
    pub fn undo(&self) -> Result<bool> {
        self.check_writable()?;
        let changed = self.write().undo()?;
        self.settle(changed, Database::redo)
    }

    /// See [`Database::redo`].
    pub fn redo(&self) -> Result<bool> {
        self.check_writable()?;
        let changed = self.write().redo()?;
        self.settle(changed, Database::undo)
    }

    /// Writes a change now unless batches do that, and takes it back if the file will not have it.
    fn settle(&self, changed: bool, take_back: fn(&mut Database) -> Result<bool>) -> Result<bool> {
        if changed
            && self.access == Access::Immediate
            && let Err(error) = self.flush()
        {
            let mut database = self.write();
            take_back(&mut database)?;
            database.history.unsaved = Some(HashSet::default());
            lock(&self.state).behind = false;
            return Err(error);
        }
        Ok(changed)
    }

    /// Puts every finished transaction on the disk. After a failure they are still waiting.
    pub fn flush(&self) -> Result<()> {
        let mut store = lock(&self.store);
        let Some(store) = store.as_mut().filter(|_| self.read().has_unsaved()) else { return Ok(()) };
        let renamed = lock(&self.state).renamed.clone();
        self.mark_unsaved(renamed);
        let batch = self.write().take_unsaved();
        let outcome = store.commit(&batch);
        match outcome {
            Ok(()) => *lock(&self.state) = State::default(),
            Err(_) => {
                self.mark_unsaved(batch.names.into_iter().map(|(name, _)| name));
                lock(&self.state).behind = true;
            }
        }
        outcome
    }

    fn mark_unsaved(&self, names: impl IntoIterator<Item = Name>) {
        self.write().history.unsaved.get_or_insert_default().extend(names);
    }

    /// Rewrites the file without its free space.
    pub fn compact(&self) -> Result<()> {
        self.check_writable()?;
        let mut store = lock(&self.store);
        let Some(store) = store.as_mut() else { return Ok(()) };
        let mut database = self.write();
        database.as_committed(|database| store.rewrite(&database.in_file_order()))?;
        database.history.unsaved = Some(HashSet::default());
        *lock(&self.state) = State::default();
        Ok(())
    }

    /// Writes what is finished and lets go of the file, even if that fails. Open transactions are lost.
    pub fn close(&self) -> Result<()> {
        let outcome = self.flush();
        let wasteful = lock(&self.store).as_ref().is_some_and(Store::is_wasteful);
        if wasteful && outcome.is_ok() {
            // The file is complete as it stands, so it does no harm if there is no room for a tidier one.
            let _ = self.compact();
        }
        *lock(&self.store) = None;
        // The thread that writes batches may keep the database for a moment longer.
        lock(&self.read().inputs).clear();
        outcome
    }
}

fn write_batches(editor: &Weak<Editor>) {
    loop {
        thread::sleep(BATCH_INTERVAL);
        // A failure is remembered, and reported by the next edit.
        let Some(_) = editor.upgrade().map(|editor| editor.flush()) else { return };
    }
}

fn conversion_advice(path: &Path) -> String {
    let mut copy = path.with_extension("g");
    if copy.exists() {
        copy = path.with_extension("v5.g");
    }
    let quoted = |path: &Path| {
        let text = path.display().to_string();
        let plain =
            |letter: char| letter.is_alphanumeric() || std::path::is_separator(letter) || "._-+:".contains(letter);
        match text.chars().all(plain) {
            true => text,
            false if cfg!(windows) => format!("\"{text}\""),
            false => format!("'{}'", text.replace('\'', r"'\''")),
        }
    };
    format!(
        "{} cannot be edited, because it is not a v5 database; run: billet convert {} {}",
        path.display(),
        quoted(path),
        quoted(&copy)
    )
}
