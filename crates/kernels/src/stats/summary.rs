//! Summaries of a sample.

pub fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// With divisor n − 1.
pub fn variance(values: &[f64]) -> f64 {
    let centre = mean(values);
    values.iter().map(|value| (value - centre).powi(2)).sum::<f64>() / (values.len() as f64 - 1.0)
}

/// A sample in ascending order, for taking quantiles.
pub struct Sorted(Vec<f64>);

impl Sorted {
    pub fn new(values: Vec<f64>) -> Self {
        // Integers in the order of `total_cmp` sort sooner. Flipping again restores the numbers.
        let flip = |bits: i64| bits ^ ((bits >> 63).cast_unsigned() >> 1).cast_signed();
        let mut keys: Vec<i64> = values.into_iter().map(|value| flip(value.to_bits().cast_signed())).collect();
        keys.sort_unstable();
        Self(keys.into_iter().map(|key| f64::from_bits(flip(key).cast_unsigned())).collect())
    }

    pub fn values(&self) -> &[f64] {
        &self.0
    }

    /// Linear interpolation between order statistics: R's default, and a spreadsheet's PERCENTILE.
    pub fn quantile(&self, probability: f64) -> f64 {
        let Some(last) = self.0.len().checked_sub(1) else { return f64::NAN };
        let position = probability * last as f64;
        let (below, above) = (self.0[position.floor() as usize], self.0[position.ceil() as usize]);
        if below == above { below } else { below + position.fract() * (above - below) }
    }

    pub fn median(&self) -> f64 {
        self.quantile(0.5)
    }

    /// The equal-tailed interval that holds `level` of the sample.
    pub fn central(&self, level: f64) -> (f64, f64) {
        (self.quantile((1.0 - level) / 2.0), self.quantile((1.0 + level) / 2.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn summaries_match_r() {
        let values = [7.0, 1.0, 4.0, 2.0];
        assert_eq!((mean(&values), variance(&values)), (3.5, 7.0));
        let sorted = Sorted::new(values.to_vec());
        assert_eq!((sorted.median(), sorted.central(0.5)), (3.0, (1.75, 4.75)));
    }
}
