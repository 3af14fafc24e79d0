//! An IP address as a row of digits that can be turned up and down.

use std::net::Ipv6Addr;

#[derive(Clone, Copy)]
struct Notation {
    radix: u32,
    digits: usize,
    largest: u32,
    separator: &'static str,
}

const V4: Notation = Notation {
    radix: 10,
    digits: 3,
    largest: 255,
    separator: ".",
};
const V6: Notation = Notation {
    radix: 16,
    digits: 4,
    largest: 0xffff,
    separator: ":",
};

pub struct Address {
    notation: Notation,
    groups: Vec<u32>,
}

impl Address {
    /// What cannot be read starts as zeros.
    pub fn parse(text: &str, v6: bool) -> Self {
        let (notation, groups) = if v6 {
            let address = text.parse().unwrap_or(Ipv6Addr::UNSPECIFIED);
            (V6, address.segments().map(u32::from).into())
        } else {
            let mut parts = text.split('.').map(|part| part.parse::<u8>().unwrap_or(0));
            let groups = (0..4).map(|_| parts.next().unwrap_or(0).into());
            (V4, groups.collect())
        };
        Self { notation, groups }
    }

    pub fn last_digit(&self) -> usize {
        self.groups.len() * self.notation.digits - 1
    }

    /// Where a digit stands in [`Self::padded`].
    pub fn column(&self, digit: usize) -> usize {
        digit + digit / self.notation.digits
    }

    /// Carries into the rest of the group, which past either end starts again at the other.
    pub fn turn(&mut self, digit: usize, up: bool) {
        let Notation {
            radix,
            digits,
            largest,
            ..
        } = self.notation;
        let weight = radix.pow((digits - 1 - digit % digits) as u32);
        if let Some(group) = self.groups.get_mut(digit / digits) {
            *group = match up {
                true if *group + weight > largest => 0,
                true => *group + weight,
                false => group.checked_sub(weight).unwrap_or(largest),
            };
        }
    }

    pub fn padded(&self) -> String {
        self.spell(self.notation.digits)
    }

    pub fn plain(&self) -> String {
        self.spell(1)
    }

    fn spell(&self, width: usize) -> String {
        let spell_group = |group: &u32| match self.notation.radix {
            16 => format!("{group:0width$x}"),
            _ => format!("{group:0width$}"),
        };
        let groups: Vec<String> = self.groups.iter().map(spell_group).collect();
        groups.join(self.notation.separator)
    }
}
