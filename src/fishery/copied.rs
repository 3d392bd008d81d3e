//! One measurement that was copied down a column is one error, however many rows it stands in.

use crate::stats::Estimate;

/// The figures of one column that have been read so far.
#[derive(Default)]
pub(crate) struct Copies(Vec<Estimate>);

impl Copies {
    /// The earlier figure that has the same value and SE, or else this one.
    pub fn original(&mut self, figure: Estimate) -> Estimate {
        let is_same = |earlier: &&Estimate| (earlier.value(), earlier.se()) == (figure.value(), figure.se());
        self.0.iter().find(is_same).cloned().unwrap_or_else(|| {
            self.0.extend((figure.se() > 0.0).then(|| figure.clone()));
            figure
        })
    }
}
