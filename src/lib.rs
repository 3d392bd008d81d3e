//! Salmon stock-assessment methods: tables in, a report out.
//!
//! ```
//! let request = fishwheel::Request::new("mark-recapture")
//!     .table("experiments", "marked,examined,recaptured\n948,421,167")
//!     .option("estimator", "petersen");
//! let report = fishwheel::run(&request)?;
//! assert_eq!(report.estimates[0].value.round(), 2390.0);
//! # Ok::<(), fishwheel::Error>(())
//! ```

// Previews, plots and exports are reached only through `wasm`, whose own lint run finds dead code.
#![cfg_attr(not(target_arch = "wasm32"), allow(dead_code, unused_imports))]

#[cfg(test)]
#[path = "../tests/rust/common/coverage.rs"]
mod coverage;
mod engine;
mod fishery;
mod handoff;
mod host;
mod kept;
mod method;
mod methods;
mod plot;
mod report;
mod request;
mod stats;
#[cfg(target_arch = "wasm32")]
mod wasm;

use kernels::order;
use messages::{choice, error, question, text};

pub use engine::suggest::Suggestion;
pub use error::Error;
pub use report::{Notice, Report, Reported};
pub use request::Request;

/// Runs one analysis.
///
/// # Errors
/// Bad input gives an error that names the place and the remedy.
pub fn run(request: &Request) -> Result<Report, Error> {
    engine::run(request, &host::Host::alone(), &kept::Kept::default()).map(Report::with_rows)
}

/// The methods that could use a table, given as text or as a file's bytes, best first. None for one not about fish.
///
/// # Errors
/// A file that cannot be opened, or is past the limit on size, is refused.
pub fn suggest(table: impl AsRef<[u8]>) -> Result<Vec<Suggestion>, Error> {
    engine::suggest::suggest(table.as_ref())
}

/// The catalogue: each method's tables, columns, options and examples, as the JavaScript `methods()` gives them.
pub fn methods() -> serde_json::Value {
    methods::CATALOGUE.iter().map(|(method, _)| serde_json::json!(method)).collect()
}
