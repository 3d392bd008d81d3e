//! The highest count times a factor, which is given or calibrated on years that also have a weir.

use super::estimator::{Outcome, Tried};
use super::read::{Design, Series};
use crate::error::{Error, Result};
use crate::method::Inputs;
use crate::order::distinct;
use crate::report::Format::Count;
use crate::stats::Estimate;
use crate::stats::interval::{Interval, t, z};
use crate::stats::summary::{mean, variance};

const FEWEST_WEIRS: usize = 3;

struct Factor {
    /// With the error that the years share.
    usual: Estimate,
    /// Of one year about it.
    cv: f64,
    deviate: f64,
}

impl Factor {
    fn calibrated<'a>(series: impl Iterator<Item = &'a Series<'a>>, level: f64) -> Option<Self> {
        let ratios: Vec<f64> =
            series.filter_map(|one| Some((one.weir? / one.peak().seen).ln())).filter(|ln| ln.is_finite()).collect();
        let (count, cv, usual) = (ratios.len() as f64, variance(&ratios).sqrt(), mean(&ratios).exp());
        let usual = Estimate::input("Mean expansion factor", usual, usual * cv / count.sqrt());
        (ratios.len() >= FEWEST_WEIRS).then(|| Self { usual, cv, deviate: t(level, count - 1.0) })
    }
}

/// A stream with too few weir counts of its own takes the factor of all streams.
pub(super) fn expand(series: &[Series], design: &Design, inputs: &Inputs) -> Result<Vec<Tried>> {
    let (options, level) = (&inputs.options, design.level);
    let given = options.optional_number("factor").map(|factor| Factor {
        usual: Estimate::exact(factor),
        cv: options.optional_number("factor_se").unwrap_or(0.0) / factor,
        deviate: z(level),
    });
    let is_given = given.is_some();
    let common = given.or_else(|| Factor::calibrated(series.iter(), level)).ok_or_else(|| {
        let remedy = format!("Give it, or a column weir with the escapements of at least {FEWEST_WEIRS} of the years.");
        Error::new("The expansion factor is not given.", remedy).for_option("factor")
    })?;
    let calibrated =
        distinct(series.iter().filter(|one| one.weir.is_some() && !is_given).filter_map(|one| one.place.stream));
    let of_stream =
        |name| Some((name, Factor::calibrated(series.iter().filter(|one| one.place.stream == Some(name)), level)?));
    let own: Vec<(&str, Factor)> = calibrated.into_iter().filter_map(of_stream).collect();
    let outcome = |one: &Series| {
        let factor = own.iter().find(|(name, _)| one.place.stream == Some(name)).map_or(&common, |own| &own.1);
        let peak = Estimate::input("Peak count", one.peak().seen, one.peak().se.unwrap_or(0.0));
        let escapement = peak.times_to_first_order(&factor.usual).times_to_first_order(&Estimate::input(
            "That year's factor",
            1.0,
            factor.cv,
        ));
        let (fish, se) = (escapement.value(), escapement.se());
        let reach = if se > 0.0 { (factor.deviate * se / fish).exp() } else { f64::NAN };
        Ok(Outcome {
            fish_days: None,
            interval: Interval::new((fish / reach, fish * reach), "lognormal approximation"),
            curve: None,
            outline: Vec::new(),
            is_error_assumed: false,
            working: format!(
                "{} × {} = {}",
                Count.text(peak.value()),
                Count.text(factor.usual.value()),
                Count.text(fish)
            ),
            escapement,
        })
    };
    Ok(series.iter().map(outcome).collect())
}
