//! The bounds of every coverage test, and the lines from which `npm run coverage` writes docs/coverage.md.
#![allow(dead_code, reason = "each test binary uses its own few of these")]

/// A sound interval misses by more standard errors than this once in a thousand seeds.
const DEVIATE: f64 = 3.29;
/// No interval here is exact, so trials beyond about 1,300 sharpen the measured rate and leave the bound as it is.
const LEAST_REACH: f64 = 0.02;

pub fn is_long() -> bool {
    std::env::var_os("FISHWHEEL_LONG").is_some()
}

/// The trials of `npm test`, or those of `npm run coverage`.
pub fn trials(quick: usize, long: usize) -> usize {
    if is_long() { long } else { quick }
}

#[derive(Debug)]
pub struct Coverage {
    case: String,
    level: f64,
    pub rate: f64,
    trials: usize,
}

/// `trials` counts the independent data sets, however many intervals each gave.
pub fn measured(method: &str, case: impl ToString, level: f64, rate: f64, trials: usize) -> Coverage {
    let case = case.to_string();
    println!("\ncoverage|{method}|{case}|{level}|{rate}|{trials}");
    Coverage { case, level, rate, trials }
}

impl Coverage {
    fn reach(&self, rate: f64) -> f64 {
        (DEVIATE * (rate * (1.0 - rate) / self.trials as f64).sqrt()).max(LEAST_REACH)
    }

    #[track_caller]
    pub fn assert_nominal(&self) {
        self.assert_documented(self.level);
    }

    /// For an interval that must err on the wide side, as one for a few discrete fish does.
    #[track_caller]
    pub fn assert_at_least_nominal(&self) {
        assert!(self.rate >= self.level - self.reach(self.level), "{self:?}");
    }

    /// For an interval that the page says is narrow, and by how much.
    #[track_caller]
    pub fn assert_documented(&self, rate: f64) {
        assert!((self.rate - rate).abs() <= self.reach(rate), "{self:?}");
    }
}
