//! What one escapement would give under each of many draws.

use super::curve::Curve;
use crate::stats::summary::Sorted;

pub const PERCENTS: [u8; 3] = [70, 80, 90];

/// One draw's curve, with what every escapement is measured against.
pub struct Stock {
    curve: Curve,
    s_msy: f64,
    msy: f64,
    most_recruits: f64,
}

impl Stock {
    /// Yields are set against the true peak, whichever S_MSY is reported.
    pub fn new(curve: Curve) -> Self {
        let curve = Curve { hilborn: false, ..curve };
        Self { curve, s_msy: curve.s_msy(), msy: curve.msy(), most_recruits: curve.most_recruits() }
    }
}

/// What follows from holding escapement at one level.
pub struct Outcome {
    pub spawners: f64,
    /// Of optimal yield, overfishing and maximum recruitment, each at every one of [`PERCENTS`].
    pub probabilities: [[f64; 3]; 3],
    pub yields: Vec<f64>,
}

impl Outcome {
    pub fn at(spawners: f64, stocks: &[Stock]) -> Self {
        let (mut counts, mut yields) = ([[0_u32; 3]; 3], Vec::with_capacity(stocks.len()));
        for stock in stocks {
            let recruits = stock.curve.recruits(spawners);
            yields.push(recruits - spawners);
            for (at, percent) in PERCENTS.into_iter().enumerate() {
                let share = f64::from(percent) / 100.0;
                let optimal = recruits - spawners > share * stock.msy;
                counts[0][at] += u32::from(optimal);
                counts[1][at] += u32::from(!optimal & (spawners < stock.s_msy));
                counts[2][at] += u32::from(recruits > share * stock.most_recruits);
            }
        }
        let probabilities = counts.map(|row| row.map(|count| f64::from(count) / stocks.len() as f64));
        Self { spawners, probabilities, yields }
    }
}

pub fn median_recruits(curves: &[Curve], spawners: f64) -> f64 {
    Sorted::new(curves.iter().map(|curve| curve.recruits(spawners)).collect()).median()
}
