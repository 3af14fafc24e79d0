//! All that lies above the link, against the emulators, in virtual time.

#![cfg(test)]

mod economy;
mod frames;
mod languages;
mod logs;
mod replay;
