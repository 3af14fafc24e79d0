//! What clients may ask of the server. Going past a limit is refused with a `huh?` that names it.

/// Bytes in one command.
pub const LINE_BYTES: usize = 64 * 1024;

/// Clients connected at once.
pub const CLIENTS: usize = 512;

/// Screens of one client.
pub const SCREENS: usize = 256;

/// Widgets of one client, over all its screens.
pub const WIDGETS: usize = 4096;

/// Menu items of one client.
pub const MENU_ITEMS: usize = 4096;

/// Keys that one client reserves, and keys that one screen asks for.
pub const KEYS: usize = 256;

/// Bytes that the server keeps for one client: texts, names and ids.
pub const TEXT: usize = 4 * 1024 * 1024;

/// Frames around a widget, and menus around a menu item.
pub const NESTING: usize = 16;

/// Bytes waiting for a client that does not read. Past this, old lines are dropped, not refused.
pub const UNSENT_BYTES: usize = 256 * 1024;
