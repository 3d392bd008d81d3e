//! A table's cell as an estimate.

use crate::stats::Estimate;
use table::{Printed, Row};

pub(crate) trait Measured {
    /// The cell as a new independent input, with its standard error (zero if none is given) and its rounding.
    fn estimate(self, column: &str, label: &str) -> Option<Estimate>;
}

impl Measured for Row<'_> {
    fn estimate(self, column: &str, label: &str) -> Option<Estimate> {
        let Printed { value, rounding, .. } = self.printed(column)?;
        Some(Estimate::printed(label, value, self.se(column).unwrap_or(0.0), rounding))
    }
}
