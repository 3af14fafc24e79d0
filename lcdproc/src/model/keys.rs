//! Which clients have reserved which keys.

use std::collections::{BTreeSet, HashMap};

use super::Id;
use crate::{ClientId, Keys};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Claim {
    /// The key goes to whichever of its holders owns the screen in front.
    Shared,
    /// The key goes to its one holder, whatever is in front.
    Exclusive,
}

struct Reservation {
    claim: Claim,
    holders: BTreeSet<ClientId>,
}

#[derive(Default)]
pub struct Reservations(HashMap<Id, Reservation>);

impl Reservations {
    /// Only shared claims go together, even when both come from one client.
    pub fn is_free(&self, key: &[u8], claim: Claim, server_keys: &Keys) -> bool {
        let by_clients = self.0.get(key).map(|reservation| reservation.claim);
        [by_clients, menu_claim(key, server_keys)]
            .into_iter()
            .flatten()
            .all(|held| held == Claim::Shared && claim == Claim::Shared)
    }

    /// The client that a key goes to while the screen in front belongs to `in_front`.
    pub fn holder(&self, key: &[u8], in_front: Option<ClientId>) -> Option<ClientId> {
        let Reservation { claim, holders } = self.0.get(key)?;
        match claim {
            Claim::Exclusive => holders.first().copied(),
            Claim::Shared => in_front.filter(|client| holders.contains(client)),
        }
    }

    pub fn reserve(&mut self, key: Id, claim: Claim, client: ClientId) {
        let reservation = self.0.entry(key).or_insert(Reservation {
            claim,
            holders: BTreeSet::new(),
        });
        reservation.holders.insert(client);
    }

    pub fn release(&mut self, key: &[u8], client: ClientId) {
        if let Some(reservation) = self.0.get_mut(key)
            && reservation.holders.remove(&client)
            && reservation.holders.is_empty()
        {
            self.0.remove(key);
        }
    }
}

fn menu_claim(key: &[u8], keys: &Keys) -> Option<Claim> {
    let is_key = |name: &Option<String>| name.as_ref().is_some_and(|name| name.as_bytes() == key);
    if is_key(&keys.menu) {
        return Some(Claim::Exclusive);
    }
    [&keys.enter, &keys.up, &keys.down, &keys.left, &keys.right]
        .into_iter()
        .any(is_key)
        .then_some(Claim::Shared)
}
