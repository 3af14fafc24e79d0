//! The built-in Options menu: some of the server's settings, and the host's dials.

use std::collections::BTreeMap;

use super::{Owner, Place};
use crate::model::menu::{Bounded, Item, Kind};
use crate::model::text::Text;
use crate::model::tree::{NodeKey, Tree};
use crate::{Settings, Switch};

const OPTIONS: &[u8] = b"options";
const HEARTBEAT: &[u8] = b"heartbeat";
const BACKLIGHT: &[u8] = b"backlight";
const TITLE_SPEED: &[u8] = b"titlespeed";

const SWITCHES: [(Switch, &str); 3] = [
    (Switch::Off, "off"),
    (Switch::On, "on"),
    (Switch::Open, "open"),
];
const DIAL_MAX: u16 = 1000;
const DIAL_STEP: i32 = 25;

/// A slider in the Options menu for a setting of the host's, such as the contrast.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dial {
    pub label: String,
    /// From 0 to 1000.
    pub value: u16,
}

pub struct Options {
    pub tree: Tree<Item>,
    menu: Option<NodeKey>,
    dials: Vec<(String, NodeKey)>,
    /// The dials that the user has moved and the host has not asked about yet.
    moved: BTreeMap<usize, u16>,
}

impl Default for Options {
    fn default() -> Self {
        let mut tree = Tree::new();
        let menu = tree.push(None, OPTIONS, Item::new(Kind::Menu, "Options".into()));
        for (id, label) in [(HEARTBEAT, "Heartbeat"), (BACKLIGHT, "Backlight")] {
            let strings = SWITCHES.iter().map(|&(_, name)| Text::from(name)).collect();
            let ring = Kind::Ring { value: 0, strings };
            tree.push(menu, id, Item::new(ring, label.into()));
        }
        let speed = slider("TitleSpeed", Settings::FASTEST_TITLE.into(), 1, ["0", "10"]);
        tree.push(menu, TITLE_SPEED, speed);
        Self {
            tree,
            menu,
            dials: Vec::new(),
            moved: BTreeMap::new(),
        }
    }
}

impl Options {
    pub fn find(&self, id: &[u8]) -> Option<Place> {
        let (key, _) = self.tree.find(id)?;
        Some(Place {
            owner: Owner::Server,
            item: Some(key),
        })
    }

    pub fn show_settings(&mut self, settings: &Settings) {
        let position = |switch| {
            (0..)
                .zip(SWITCHES)
                .find_map(|(index, (known, _))| (known == switch).then_some(index))
                .unwrap_or(0)
        };
        for (id, value) in [
            (HEARTBEAT, position(settings.heartbeat)),
            (BACKLIGHT, position(settings.backlight)),
            (TITLE_SPEED, settings.title_speed.into()),
        ] {
            if let Some(number) = self.tree.find_mut(id).and_then(number_of) {
                *number = value;
            }
        }
    }

    /// Returns whether that changed anything.
    pub fn set_dials(&mut self, dials: &[Dial]) -> bool {
        let labels = dials.iter().map(|dial| &dial.label);
        let mut changed = !labels.eq(self.dials.iter().map(|(label, _)| label));
        if changed {
            self.replace_dials(dials);
        }
        for (index, (dial, (_, key))) in dials.iter().zip(&self.dials).enumerate() {
            // A move that the host has not seen yet is newer than the host's value.
            if !self.moved.contains_key(&index)
                && let Some(number) = self.tree.get_mut(*key).and_then(number_of)
            {
                let value = dial.value.min(DIAL_MAX).into();
                changed |= *number != value;
                *number = value;
            }
        }
        changed
    }

    pub fn poll_dial(&mut self) -> Option<(usize, u16)> {
        self.moved.pop_first()
    }

    /// Puts into effect the value that the user has just given to an item.
    pub fn apply(&mut self, key: NodeKey, settings: &mut Settings) {
        let Some(&mut value) = self.tree.get_mut(key).and_then(number_of) else {
            return;
        };
        let switch = SWITCHES.get(value as usize).map(|&(switch, _)| switch);
        match (self.tree.id(key).map(|id| &**id), switch) {
            (Some(HEARTBEAT), Some(switch)) => settings.heartbeat = switch,
            (Some(BACKLIGHT), Some(switch)) => settings.backlight = switch,
            (Some(TITLE_SPEED), _) => settings.title_speed = value as u8,
            _ => {
                if let Some(index) = self.dials.iter().position(|&(_, dial)| dial == key) {
                    self.moved.insert(index, value as u16);
                }
            }
        }
    }

    fn replace_dials(&mut self, dials: &[Dial]) {
        self.moved.clear();
        for (_, key) in self.dials.drain(..) {
            self.tree.remove(key);
        }
        for dial in dials {
            let mut id = dial.label.to_lowercase().replace(' ', "").into_bytes();
            while self.tree.find(&id).is_some() {
                id.push(b'_');
            }
            let item = slider(&dial.label, DIAL_MAX.into(), DIAL_STEP, ["min", "max"]);
            let key = self.tree.push(self.menu, &id, item);
            self.dials.extend(key.map(|key| (dial.label.clone(), key)));
        }
    }
}

fn slider(label: &str, max: i32, step: i32, ends: [&str; 2]) -> Item {
    let [min_text, max_text] = ends.map(Text::from);
    let kind = Kind::Slider {
        number: Bounded {
            value: 0,
            min: 0,
            max,
        },
        step,
        min_text,
        max_text,
    };
    Item::new(kind, label.into())
}

fn number_of(item: &mut Item) -> Option<&mut i32> {
    match &mut item.kind {
        Kind::Ring { value, .. } => Some(value),
        Kind::Slider { number, .. } => Some(&mut number.value),
        _ => None,
    }
}
