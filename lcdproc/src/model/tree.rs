//! Named things that nest and keep the order they were added in: widgets, and menu items.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::RangeBounds;

use super::Id;

/// A place in one tree. Later additions compare greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct NodeKey(u64);

struct Node<T> {
    id: Id,
    parent: Option<NodeKey>,
    children: BTreeSet<NodeKey>,
    value: T,
}

pub struct Tree<T> {
    keys: HashMap<Id, NodeKey>,
    nodes: BTreeMap<NodeKey, Node<T>>,
    top: BTreeSet<NodeKey>,
    added: u64,
}

impl<T> Tree<T> {
    pub fn new() -> Self {
        Self {
            keys: HashMap::new(),
            nodes: BTreeMap::new(),
            top: BTreeSet::new(),
            added: 0,
        }
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty()
    }

    pub fn find(&self, id: &[u8]) -> Option<(NodeKey, &T)> {
        let key = *self.keys.get(id)?;
        Some((key, &self.nodes.get(&key)?.value))
    }

    pub fn find_mut(&mut self, id: &[u8]) -> Option<&mut T> {
        Some(&mut self.nodes.get_mut(self.keys.get(id)?)?.value)
    }

    pub fn get(&self, key: NodeKey) -> Option<&T> {
        self.nodes.get(&key).map(|node| &node.value)
    }

    pub fn get_mut(&mut self, key: NodeKey) -> Option<&mut T> {
        self.nodes.get_mut(&key).map(|node| &mut node.value)
    }

    pub fn id(&self, key: NodeKey) -> Option<&Id> {
        self.nodes.get(&key).map(|node| &node.id)
    }

    pub fn parent(&self, key: NodeKey) -> Option<NodeKey> {
        self.nodes.get(&key)?.parent
    }

    /// How many nodes would enclose a child of `parent`.
    pub fn depth_inside(&self, parent: Option<NodeKey>) -> usize {
        std::iter::successors(parent, |key| self.nodes.get(key)?.parent).count()
    }

    /// The children of `parent`, or the top level, oldest first.
    pub fn children(&self, parent: Option<NodeKey>) -> impl Iterator<Item = (NodeKey, &T)> {
        self.children_within(parent, ..)
    }

    pub fn children_within(
        &self,
        parent: Option<NodeKey>,
        range: impl RangeBounds<NodeKey>,
    ) -> impl DoubleEndedIterator<Item = (NodeKey, &T)> {
        let keys = match parent {
            Some(parent) => self.nodes.get(&parent).map(|node| &node.children),
            None => Some(&self.top),
        };
        keys.map(|keys| keys.range(range))
            .into_iter()
            .flatten()
            .filter_map(|key| Some((*key, &self.nodes.get(key)?.value)))
    }

    pub fn iter(&self) -> impl Iterator<Item = (&Id, &T)> {
        self.nodes.values().map(|node| (&node.id, &node.value))
    }

    /// Adds a last child. `id` must be new to the tree.
    pub fn push(&mut self, parent: Option<NodeKey>, id: &[u8], value: T) -> Option<NodeKey> {
        let key = NodeKey(self.added);
        self.children_mut(parent)?.insert(key);
        self.added += 1;
        let id = Id::from(id);
        self.keys.insert(id.clone(), key);
        self.nodes.insert(
            key,
            Node {
                id,
                parent,
                children: BTreeSet::new(),
                value,
            },
        );
        Some(key)
    }

    /// Takes out a node and everything inside it.
    pub fn remove(&mut self, key: NodeKey) -> Vec<(Id, T)> {
        let mut removed = Vec::new();
        let mut doomed = vec![key];
        while let Some(key) = doomed.pop() {
            let Some(node) = self.nodes.remove(&key) else {
                continue;
            };
            if let Some(siblings) = self.children_mut(node.parent) {
                siblings.remove(&key);
            }
            self.keys.remove(&node.id);
            doomed.extend(node.children);
            removed.push((node.id, node.value));
        }
        removed
    }

    fn children_mut(&mut self, parent: Option<NodeKey>) -> Option<&mut BTreeSet<NodeKey>> {
        match parent {
            Some(parent) => self.nodes.get_mut(&parent).map(|node| &mut node.children),
            None => Some(&mut self.top),
        }
    }
}
