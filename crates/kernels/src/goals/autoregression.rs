//! Stationary AR(1) errors in a series with gaps.

/// How one residual depends on the last that was observed.
#[derive(Debug, Clone, Copy, Default)]
pub struct Link {
    /// The share of that residual that carries over.
    pub carry: f64,
    /// σ² over the variance of the part that is new.
    pub weight: f64,
    pub ln_weight: f64,
    /// The derivatives of `carry` and `ln_weight` by φ.
    pub carry_slope: f64,
    pub ln_weight_slope: f64,
}

impl Link {
    /// `gap` is the periods since that residual, and `None` for the first.
    pub fn new(phi: f64, gap: Option<i32>) -> Self {
        let (carry, carry_slope) = match gap {
            Some(1) => return Self { carry: phi, weight: 1.0, carry_slope: 1.0, ..Self::default() },
            Some(years) => (phi.powi(years), f64::from(years) * phi.powi(years - 1)),
            None => (0.0, 0.0),
        };
        let (fresh_in_a_year, fresh) = (1.0 - phi * phi, 1.0 - carry * carry);
        let weight = fresh_in_a_year / fresh;
        let ln_weight_slope = 2.0 * (carry * carry_slope / fresh - phi / fresh_in_a_year);
        Self { carry, weight, ln_weight: weight.ln(), carry_slope, ln_weight_slope }
    }

    /// The new part of a residual, on the scale of σ.
    pub fn innovation(&self, residual: f64, last: f64) -> f64 {
        self.weight.sqrt() * (residual - self.carry * last)
    }
}

/// The years between successive broods of a series: 2 for one line of pink salmon, and otherwise nearly always 1.
pub fn period(years: &[i32]) -> i32 {
    let steps = || years.windows(2).map(|pair| pair[1] - pair[0]);
    (2..=steps().min().unwrap_or(1)).rfind(|period| steps().all(|step| step % period == 0)).unwrap_or(1)
}

/// The gap before each of some ascending years, in periods. In years, a series of odd years could not tell φ from −φ.
pub fn gaps(years: impl IntoIterator<Item = i32>) -> Vec<Option<i32>> {
    let years: Vec<i32> = years.into_iter().collect();
    let (period, mut last) = (period(&years), None);
    years.into_iter().map(|year| last.replace(year).map(|last| (year - last) / period)).collect()
}
