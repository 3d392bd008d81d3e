//! A population that no fish joins or leaves.

use super::read::Event;
use crate::stats::chi_square;
use crate::stats::profile::Profile;

/// The level of the tests of closure.
const ALPHA: f64 = 0.01;

pub(super) struct Closed {
    pub abundance: f64,
    pub se: f64,
    pub profile: Profile,
    /// The marks at large before each event.
    pub marks: Vec<f64>,
    /// How many times as much as chance the recaptures scatter, where that is plainly over 1.
    pub dispersion: Option<f64>,
    /// Whether older marks come back less than new ones, or marks grow scarcer than they should.
    pub seems_open: bool,
}

/// `None` with no recapture. `least` is the fish seen.
pub(super) fn estimate(events: &[Event], is_schnabel: bool, least: f64, level: f64) -> Option<Closed> {
    let before = |at_large: &mut f64, event: &Event| {
        Some(std::mem::replace(at_large, *at_large + event.released - event.recaptured))
    };
    let marks: Vec<f64> = events.iter().scan(0.0, before).collect();
    let trials: Vec<[f64; 3]> = events
        .iter()
        .zip(&marks)
        .map(|(event, marks)| [event.caught, *marks, event.recaptured])
        .filter(|[n, marks, _]| n * marks > 0.0)
        .collect();
    let sum = |term: &dyn Fn(f64, f64, f64) -> f64| trials.iter().map(|&[n, marks, m]| term(n, marks, m)).sum::<f64>();
    let (effort, recaptures) = (sum(&|n, marks, _| n * marks), Some(sum(&|_, _, m| m)).filter(|m| *m > 0.0)?);
    let freedom = trials.len() as f64 - 1.0;
    let share = |marks: f64| (marks * recaptures / effort).min(0.999);
    let pearson = sum(&|n, marks, m| (m - n * share(marks)).powi(2) / (n * share(marks) * (1.0 - share(marks))));
    let dispersion = (freedom > 0.0 && chi_square::tail(pearson, freedom) < ALPHA).then(|| pearson / freedom);
    let scale = dispersion.unwrap_or(1.0);

    let squares = sum(&|n, marks, _| n * marks * marks);
    let abundance = if is_schnabel { effort / (recaptures + 1.0) } else { squares / sum(&|_, marks, m| m * marks) };
    let spread = |power: i32| sum(&|n, marks, _| n * marks.powi(power) * share(marks) * (1.0 - share(marks))).sqrt();
    let cv = if is_schnabel { spread(0) / recaptures } else { spread(2) / sum(&|_, marks, m| m * marks) };
    let abundance = abundance.max(least);

    let misfit = |size: f64| {
        -sum(&|n, marks, m| m * (marks / size).ln() + if n > m { (n - m) * (-marks / size).ln_1p() } else { 0.0 })
            / scale
    };
    let limits = ((least * (1.0 + 1e-9)).ln(), (1e4 * effort).max(2.0 * least).ln());
    let best = crate::stats::scalar::minimise(limits.0, limits.1, 1e-9, |ln| misfit(ln.exp()));
    let rise = |ln: f64| misfit(ln.exp()) - misfit(best.exp());
    let profile = Profile::search(best, cv, limits, level, rise).with_curve(limits, rise).map(f64::exp);

    // In a closed population the share marked grows in step with the marks, with no intercept.
    let centre = squares / effort;
    let trend = sum(&|n, marks, m| (marks - centre) * (m - n * share(marks)));
    let trend = trend / sum(&|n, marks, _| (marks - centre).powi(2) * n * share(marks) * (1.0 - share(marks))).sqrt();
    let seems_open =
        [-trend, fading(events, &marks)].iter().any(|z| *z > 0.0 && chi_square::tail(z * z, 1.0) < 2.0 * ALPHA);
    Some(Closed { abundance, se: abundance * cv * scale.sqrt(), profile, marks, dispersion, seems_open })
}

/// The z of how far the recaptures favour the fish let go at the event before. Totals give nothing to test.
fn fading(events: &[Event], marks: &[f64]) -> f64 {
    let (mut excess, mut variance) = (0.0, 0.0);
    for (pair, marks) in events.windows(2).zip(&marks[1..]).filter(|(_, marks)| **marks > 0.0) {
        let share = pair[0].released / marks;
        excess += pair[1].just_released - pair[1].recaptured * share;
        variance += pair[1].recaptured * share * (1.0 - share);
    }
    excess / variance.sqrt()
}
