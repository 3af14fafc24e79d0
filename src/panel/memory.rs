//! A write to a panel's permanent memory. Only `lcdtty setup` makes these.

use super::Burst;

pub struct MemoryWrite {
    /// What it stores, for the user to confirm.
    pub what: String,
    pub burst: Burst,
    pub effect: Effect,
}

/// How the panel shows that a write went well.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Effect {
    /// It answers with these bytes, perhaps among others, and perhaps with blanks between them.
    Says(Vec<u8>),
    /// It answers with exactly these.
    Echoes(Vec<u8>),
    /// It says nothing, and still answers questions afterwards.
    None,
    /// It listens at this rate from now on.
    Rate(u32),
    /// It listens at this I²C address from now on.
    Address(u8),
}
