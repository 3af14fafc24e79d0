//! Indexes over all clients' menus, so that nothing has to visit each client.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Bound;

use super::Place;
use crate::ClientId;
use crate::model::Id;
use crate::model::tree::NodeKey;

#[derive(Default)]
pub struct Directory {
    /// The clients that have a menu.
    listed: BTreeSet<ClientId>,
    items: HashMap<Id, BTreeMap<ClientId, NodeKey>>,
}

impl Directory {
    pub fn set_listed(&mut self, client: ClientId, has_menu: bool) {
        if has_menu {
            self.listed.insert(client);
        } else {
            self.listed.remove(&client);
        }
    }

    /// The top menus of the clients within `range`, oldest client first.
    pub fn top_menus(
        &self,
        range: (Bound<ClientId>, Bound<ClientId>),
    ) -> impl DoubleEndedIterator<Item = Place> {
        self.listed
            .range(range)
            .map(|&client| Place::of(client, None))
    }

    pub fn add_item(&mut self, id: Id, client: ClientId, key: NodeKey) {
        self.items.entry(id).or_default().insert(client, key);
    }

    pub fn remove_item(&mut self, id: &[u8], client: ClientId) {
        if let Some(owners) = self.items.get_mut(id)
            && owners.remove(&client).is_some()
            && owners.is_empty()
        {
            self.items.remove(id);
        }
    }

    /// The item `id` of the oldest client that has one.
    pub fn find(&self, id: &[u8]) -> Option<Place> {
        let (&client, &key) = self.items.get(id)?.first_key_value()?;
        Some(Place::of(client, Some(key)))
    }
}
