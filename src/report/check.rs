//! What came of checking a published number.

use super::format::Format;
use serde::Serialize;

#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Verdict {
    Agrees,
    WithinRounding,
    DoesNotFollow,
}

#[derive(Debug, Clone, Serialize)]
pub(crate) struct Check {
    pub(super) value: f64,
    pub(super) verdict: Verdict,
    /// False when the numbers differ, but rounding or simulation error that cannot be bounded might explain it.
    pub(super) conclusive: bool,
    /// The verdict in a few words.
    pub(super) label: &'static str,
    /// The range that rounding of the inputs allows, where it is known.
    pub(super) lower: Option<f64>,
    pub(super) upper: Option<f64>,
    /// Published less computed.
    pub(super) gap: f64,
    pub(super) message: String,
    pub(super) se: Option<SeCheck>,
    #[serde(skip)]
    pub(super) format: Format,
    /// Shows the published number with only the digits that it was printed with.
    #[serde(skip)]
    pub(super) printed: Format,
}

/// The rounding of the inputs' own standard errors is not carried through, so a difference here is only shown.
#[derive(Debug, Clone, Serialize)]
pub(super) struct SeCheck {
    pub value: f64,
    pub agrees: bool,
    pub label: &'static str,
    #[serde(skip)]
    pub format: Format,
}
