//! Links the core into one WebAssembly module, whose exports are in `src/wasm.rs`.
//!
//! This is a crate of its own because Cargo skips link-time optimisation in one that is also a Rust library.

#![cfg(target_arch = "wasm32")]

use fishwheel as _;

/// Smaller and quicker than the default, which matters most in reading tables.
#[global_allocator]
static ALLOCATOR: talc::wasm::WasmDynamicTalc = talc::wasm::new_wasm_dynamic_allocator();
