//! The bytes of a connection: lines and words coming in, replies and events going out.

pub mod lines;
pub mod numbers;
pub mod outbox;
pub mod refusal;
pub mod words;
