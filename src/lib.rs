//! x
#![allow(dead_code, unused_imports)]
mod support;
mod syntax;
mod term;
