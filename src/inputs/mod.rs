//! Reading what users give: files, standard input and an editor's buffers. The library, the command and the server all
//! read here, so they find the same.

pub mod axioms;
pub mod failure;
mod files;
pub mod first_order;
pub mod foreign;
pub mod identity;
pub mod kind;
pub mod source;

pub use files::{FILE_LIMIT, Files, canonical};
