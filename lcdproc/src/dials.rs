//! The host's own settings that the user can change from the menu.

/// A slider in the Options menu, such as the contrast.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dial {
    pub label: String,
    /// From 0 to 1000.
    pub value: u16,
}
