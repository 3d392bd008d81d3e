//! The broods as the curve's fitter takes them.

use crate::fishery::goals::figures::Brood;
pub(super) use kernels::goals::fitter::{Fitter, MOST_PHI, Pairs};

pub(super) fn pairs(broods: &[Brood]) -> Pairs {
    Pairs {
        years: broods.iter().zip(1..).map(|(brood, number)| brood.year.unwrap_or(number)).collect(),
        spawners: broods.iter().map(|brood| brood.spawners.value).collect(),
        ln_ratios: broods.iter().map(|brood| (brood.recruits.value / brood.spawners.value).ln()).collect(),
    }
}
