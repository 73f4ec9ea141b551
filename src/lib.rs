//! x
#![allow(dead_code, unused_imports)]
mod normalize;
mod proof;
mod support;
mod syntax;
mod term;
