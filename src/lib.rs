//! x
#![allow(dead_code, unused_imports)]
mod cli;
mod evaluate;
mod formats;
mod generate;
mod model;
mod normalize;
mod proof;
mod prove;
mod refute;
mod solve;
mod support;
mod syntax;
mod term;
pub use cli::run_command;
