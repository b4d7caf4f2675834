//! A set of equivalence classes, for isomorph rejection.

use std::hash::BuildHasher;

use hashbrown::hash_table::Entry;
use hashbrown::{DefaultHashBuilder, HashTable};

use crate::{Canonize, Canonizer, Error, FORM_VERSION, Key};

/// The classes of the objects inserted so far, numbered from 0 in the order of first appearance.
///
/// It keeps a key and a count for each class, and no objects. All its keys are
/// [comparable](Key::check_comparable): the first one fixes the kind of object, the acting group
/// and the invariant, and any other gives [`Error::Incomparable`]. A key of an earlier form version
/// is [upgraded](Canonizer::upgrade), so a class counts once however its keys were made.
///
/// ```
/// use projcanon::{ClassSet, Field, LinearCode};
///
/// let mut classes = ClassSet::new();
/// for word in [[1, 1, 0], [1, 0, 0], [0, 1, 1]] {
///     let code = LinearCode::from_rows(&Field::binary(), [word])?;
///     if classes.insert(&code)? {
///         println!("new: {word:?}");
///     }
/// }
/// assert_eq!(classes.len(), 2);
/// assert_eq!(classes.counts(), [2, 1]);
/// # Ok::<(), projcanon::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct ClassSet {
    keys: Vec<Key>,
    counts: Vec<u64>,
    /// Indices into `keys`. The seeded hash decides nothing that can be observed.
    table: HashTable<usize>,
    hasher: DefaultHashBuilder,
    canonizer: Canonizer,
    /// The canonizers of the threads that work on a batch, kept warm for the next one.
    #[cfg(feature = "rayon")]
    helpers: Vec<Canonizer>,
}

impl ClassSet {
    /// The empty set.
    pub fn new() -> ClassSet {
        ClassSet::default()
    }

    /// The empty set, which finds keys with the options of this canonizer.
    pub fn with_canonizer(canonizer: Canonizer) -> ClassSet {
        ClassSet {
            canonizer,
            ..ClassSet::default()
        }
    }

    /// Counts an object, and tells whether its class is new.
    ///
    /// # Errors
    /// As [`Canonizer::key`] and [`ClassSet::insert_key`]; the set is then unchanged.
    pub fn insert<T: Canonize>(&mut self, object: &T) -> Result<bool, Error> {
        let key = self.canonizer.key(object)?;
        self.insert_key(key)
    }

    /// Counts an object, and gives the number of its class. The class is new if its
    /// [count](ClassSet::counts) is then 1.
    ///
    /// # Errors
    /// As [`ClassSet::insert`].
    pub fn insert_indexed<T: Canonize>(&mut self, object: &T) -> Result<usize, Error> {
        let key = self.canonizer.key(object)?;
        self.insert_key_indexed(key)
    }

    /// Counts a key that was found elsewhere, and tells whether its class is new.
    ///
    /// # Errors
    /// If it is not comparable with those in the set, or its upgrade hits a limit. The set is then
    /// unchanged.
    pub fn insert_key(&mut self, key: Key) -> Result<bool, Error> {
        let known = self.len();
        Ok(self.insert_key_indexed(key)? == known)
    }

    /// Counts a key that was found elsewhere, and gives the number of its class.
    ///
    /// # Errors
    /// As [`ClassSet::insert_key`].
    pub fn insert_key_indexed(&mut self, mut key: Key) -> Result<usize, Error> {
        if key.version() != FORM_VERSION {
            key = self.canonizer.upgrade(&key)?;
        }
        self.check_comparable(&key)?;
        Ok(self.add(key, 1))
    }

    /// Adds the classes of `other` with their counts, and gives the number that each has here.
    ///
    /// # Errors
    /// If the keys of the two sets are not comparable. This set is then unchanged.
    pub fn merge(&mut self, other: &ClassSet) -> Result<Vec<usize>, Error> {
        (other.keys.first()).map_or(Ok(()), |key| self.check_comparable(key))?;
        let classes = other.keys.iter().zip(&other.counts);
        Ok(classes
            .map(|(key, &count)| self.add(key.clone(), count))
            .collect())
    }

    fn add(&mut self, key: Key, count: u64) -> usize {
        let (keys, hash) = (&self.keys, |key: &Key| self.hasher.hash_one(key));
        match (self.table).entry(hash(&key), |&i| keys[i] == key, |&i| hash(&keys[i])) {
            Entry::Occupied(known) => {
                let total = &mut self.counts[*known.get()];
                *total = total.saturating_add(count);
                *known.get()
            }
            Entry::Vacant(slot) => {
                slot.insert(self.keys.len());
                self.keys.push(key);
                self.counts.push(count);
                self.keys.len() - 1
            }
        }
    }

    /// [Inserts](ClassSet::insert) the objects in order, and gives the outcome for each. One that
    /// fails does not affect the others.
    ///
    /// With the feature `rayon`, the keys are found on all threads of the current pool. The outcomes
    /// and the numbering are the same either way.
    pub fn insert_batch<T: Canonize>(&mut self, objects: &[T]) -> Vec<Result<bool, Error>> {
        let keys = self.keys_of(objects).into_iter();
        keys.map(|key| self.insert_key(key?)).collect()
    }

    /// The number of an object's class, if it is in the set.
    ///
    /// # Errors
    /// As [`ClassSet::insert`].
    pub fn find<T: Canonize>(&mut self, object: &T) -> Result<Option<usize>, Error> {
        let key = self.canonizer.key(object)?;
        self.find_key(&key)
    }

    /// The number of a key's class, if it is in the set.
    ///
    /// # Errors
    /// As [`ClassSet::insert_key`].
    pub fn find_key(&self, key: &Key) -> Result<Option<usize>, Error> {
        if key.version() != FORM_VERSION {
            return self.find_key(&self.canonizer.clone().upgrade(key)?);
        }
        self.check_comparable(key)?;
        let found = (self.table).find(self.hasher.hash_one(key), |&i| self.keys[i] == *key);
        Ok(found.copied())
    }

    /// Whether an object's class is in the set.
    ///
    /// # Errors
    /// As [`ClassSet::insert`].
    pub fn contains<T: Canonize>(&mut self, object: &T) -> Result<bool, Error> {
        Ok(self.find(object)?.is_some())
    }

    /// The number of classes.
    pub fn len(&self) -> usize {
        self.keys.len()
    }

    /// Whether nothing has been inserted.
    pub fn is_empty(&self) -> bool {
        self.keys.is_empty()
    }

    /// The key of each class. [`Key::decode`] gives a representative.
    pub fn keys(&self) -> &[Key] {
        &self.keys
    }

    /// For each class, how often it was inserted, up to `u64::MAX`.
    pub fn counts(&self) -> &[u64] {
        &self.counts
    }

    fn check_comparable(&self, key: &Key) -> Result<(), Error> {
        (self.keys.first()).map_or(Ok(()), |first| first.check_comparable(key))
    }

    #[cfg(not(feature = "rayon"))]
    fn keys_of<T: Canonize>(&mut self, objects: &[T]) -> Vec<Result<Key, Error>> {
        objects.iter().map(|x| self.canonizer.key(x)).collect()
    }

    #[cfg(feature = "rayon")]
    fn keys_of<T: Canonize>(&mut self, objects: &[T]) -> Vec<Result<Key, Error>> {
        use std::sync::{Mutex, PoisonError};

        use rayon::prelude::*;

        /// Enough objects to pay for taking a canonizer, when they take microseconds each.
        const LARGEST_CHUNK: usize = 64;
        /// Enough chunks to even out the load, when a few objects are slow.
        const CHUNKS_PER_THREAD: usize = 16;

        let chunks = CHUNKS_PER_THREAD * rayon::current_num_threads();
        let size = (objects.len() / chunks).clamp(1, LARGEST_CHUNK);
        let (model, idle) = (&self.canonizer.options(), Mutex::new(&mut self.helpers));
        let idle = || idle.lock().unwrap_or_else(PoisonError::into_inner);
        let keys = objects.par_chunks(size).flat_map_iter(|chunk| {
            let taken = idle().pop();
            let mut canonizer = taken.unwrap_or_else(|| model.clone().build());
            let keys: Vec<_> = chunk.iter().map(|x| canonizer.key(x)).collect();
            idle().push(canonizer);
            keys
        });
        keys.collect()
    }
}
