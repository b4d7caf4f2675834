//! A lower bound on the order of a group of maps, which proves generators complete once it reaches
//! the known order.
//!
//! This is a stabilizer chain on the maps themselves, since their permutation representations grow
//! with the field. The base is the field automorphism and then the unit vectors.

use std::collections::BTreeMap;

use hashbrown::HashMap;

use super::after;
use crate::canonize::kinds::MapView;
use crate::size_limits::MAX_MAP_ENTRIES;
use crate::{Element, GroupElement, GroupOrder};

/// The image of a base point: a Frobenius power, or a coordinate and a vector in it.
type Image = (usize, Vec<Element>);

pub(super) struct Chain<M> {
    /// Each with the first base point that it moves.
    generators: Vec<(usize, M)>,
    levels: BTreeMap<usize, Level<M>>,
    stored: usize,
}

/// Maps that fix the earlier base points, one for each known image of this one.
struct Level<M> {
    maps: Vec<M>,
    places: HashMap<Image, usize>,
}

impl<M> Default for Chain<M> {
    fn default() -> Self {
        Chain {
            generators: Vec::new(),
            levels: BTreeMap::new(),
            stored: 0,
        }
    }
}

impl<M: GroupElement> Chain<M> {
    /// Products of one map from each level are distinct.
    pub fn order(&self) -> GroupOrder {
        self.levels
            .values()
            .map(|level| GroupOrder::from(level.maps.len() as u64))
            .product()
    }

    /// Whether the map raised the order, or `None` if the chain has grown too large.
    pub fn insert(&mut self, map: &M) -> Option<bool> {
        let (mut rest, identity) = (map.clone(), after(&map.inverse(), map));
        for base in 0..base_length(map) {
            let moved = image(&rest, base);
            let level = self.levels.get(&base);
            match level.and_then(|level| Some(&level.maps[*level.places.get(&moved)?])) {
                _ if moved == image(&identity, base) => {}
                Some(known) => rest = after(&known.inverse(), &rest),
                None => {
                    self.levels.entry(base).or_insert_with(|| Level {
                        places: HashMap::from_iter([(image(&identity, base), 0)]),
                        maps: vec![identity],
                    });
                    self.generators.push((base, rest));
                    return self.close(base).then_some(true);
                }
            }
        }
        Some(false)
    }

    /// Closes the levels up to `last` under the newest generator. False if they grow too large.
    fn close(&mut self, last: usize) -> bool {
        for (&base, level) in self.levels.range_mut(..=last) {
            let (old, mut done) = (level.maps.len(), 0);
            while done < level.maps.len() {
                let skipped = if done < old {
                    self.generators.len() - 1
                } else {
                    0
                };
                for (_, generator) in self.generators[skipped..].iter().filter(|g| g.0 >= base) {
                    let product = after(generator, &level.maps[done]);
                    level
                        .places
                        .entry(image(&product, base))
                        .or_insert_with(|| {
                            self.stored += entries(&product);
                            level.maps.push(product);
                            level.maps.len() - 1
                        });
                }
                if self.stored > MAX_MAP_ENTRIES {
                    return false;
                }
                done += 1;
            }
        }
        true
    }
}

/// What a map takes in memory, counted in entries.
pub(super) fn entries<M: GroupElement>(map: &M) -> usize {
    64 + match map.view() {
        MapView::Code(map) => map.blocks().len() + 2 * map.length(),
        _ => base_length(map).pow(2),
    }
}

fn base_length<M: GroupElement>(map: &M) -> usize {
    1 + match map.view() {
        MapView::Code(map) => map.length() * map.block_size(),
        other => other.represented().map_or(0, |map| map.dimension()),
    }
}

fn image<M: GroupElement>(map: &M, base: usize) -> Image {
    match (map.view(), base.checked_sub(1)) {
        (map, None) => (map.frobenius() as usize, Vec::new()),
        (MapView::Code(map), Some(column)) => {
            let (coordinate, s) = (column / map.block_size(), map.block_size());
            let entries = map.block_entries(coordinate)[column % s..]
                .iter()
                .step_by(s);
            (
                map.permutation().image(coordinate),
                entries.copied().collect(),
            )
        }
        (other, Some(column)) => {
            let vector = other.represented().map(|map| map.matrix().column(column));
            (0, vector.unwrap_or_default())
        }
    }
}
