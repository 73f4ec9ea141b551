//! Nothing is built here. A build script lets `Cargo.toml` ask `cc` to compile CaDiCaL on all cores.

fn main() {}
