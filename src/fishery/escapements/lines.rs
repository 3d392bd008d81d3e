//! Whether odd and even years are separate lines, as they are in pink salmon.

use crate::choice::Choice;
use crate::fishery::lexicon;
use crate::report::Findings;
use crate::report::Format::Count;
use crate::stats::interval::t;
use crate::stats::summary::{Sorted, mean, variance};
use table::Table;

const FEWEST_IN_A_LINE: usize = 3;
/// So high that one stock in a thousand is asked about by chance.
const LEVEL: f64 = 0.999;

pub(super) fn ask(table: &Table, history: &[(i32, f64)], findings: &mut Findings) {
    let line = |parity: i32| -> Vec<f64> {
        history.iter().filter(|(year, _)| year.rem_euclid(2) == parity).map(|(_, fish)| *fish).collect()
    };
    let lines = [line(1), line(0)];
    if lines.iter().any(|line| line.len() < FEWEST_IN_A_LINE) {
        return;
    }
    let [odd, even] = lines.each_ref().map(|line| Sorted::new(line.clone()).median());
    let least = 0.001 * odd.max(even);
    let logs = lines.map(|line| line.iter().map(|fish| (fish + least).ln()).collect::<Vec<f64>>());
    let why = match () {
        () if table.mentions(lexicon::PINK) => "These seem to be pink salmon",
        () if differ(&logs) || alternate(history, least) => "Odd and even years differ as they do in pink salmon",
        () => return,
    };
    let message = format!(
        "{why}, whose two lines each need their own goal. The median is {} in odd years and {} in even years, and both \
         are used.",
        Count.text(odd),
        Count.text(even)
    );
    let choices = [("They are one stock", "all"), ("Use the odd years", "odd"), ("Use the even years", "even")];
    let choices = choices.map(|(label, years)| Choice::setting(label, "years", years));
    findings.ask(table.name(), table.question(&message, choices.into()));
}

/// Student's two-sample test. A twofold gap is asked about on less evidence.
fn differ([odd, even]: &[Vec<f64>; 2]) -> bool {
    let [m, n] = [odd, even].map(|line| line.len() as f64);
    let pooled = ((m - 1.0) * variance(odd) + (n - 1.0) * variance(even)) / (m + n - 2.0);
    let gap = (mean(odd) - mean(even)).abs();
    gap > t(if gap > 2f64.ln() { 0.99 } else { LEVEL }, m + n - 2.0) * (pooled * (1.0 / m + 1.0 / n)).sqrt()
}

/// The stronger line can change, which leaves the means alike. Each year is then still far nearer the year before last.
fn alternate(history: &[(i32, f64)], least: f64) -> bool {
    let ln_ratio = |one: (i32, f64), other: (i32, f64)| ((one.1 + least) / (other.1 + least)).ln().abs();
    let triples = history.windows(3).filter(|years| years[2].0 - years[0].0 == 2);
    let steps: Vec<[f64; 2]> = triples.map(|years| [1, 0].map(|back| ln_ratio(years[2], years[back]))).collect();
    let [one_year, two_years] = [0, 1].map(|lag| Sorted::new(steps.iter().map(|step| step[lag]).collect()).median());
    steps.len() >= 14 && one_year > 3.0 * two_years && one_year > 2f64.ln()
}
