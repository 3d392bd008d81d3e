//! Fish to mark and to examine so that a Petersen estimate is within a share of the truth.
//!
//! Recaptures are hypergeometric, taken as normal. Their squared mean over their variance, D, sets the precision.

use super::proportions::round_up;
use crate::error::{Error, Result};
use crate::method::Inputs;
use crate::report::Format::{Count, Fixed, Percent};
use crate::report::{Axis, Figure, Layer, Report, Reported, ResultTable};
use crate::stats::scalar;
use statrs::distribution::{ContinuousCDF, Normal};

/// With fewer expected, the normal approximation is rough and the estimate biased.
const FEWEST_RECAPTURES: f64 = 10.0;

struct Plan {
    abundance: f64,
    d: f64,
}

impl Plan {
    fn new(abundance: f64, precision: f64, level: f64) -> Self {
        let normal = Normal::standard();
        let excess = |root: f64| {
            normal.cdf(root * precision / (1.0 - precision)) - normal.cdf(-root * precision / (1.0 + precision)) - level
        };
        let most = 10.0 / precision;
        Self { abundance, d: scalar::root((0.0, excess(0.0)), (most, excess(most)), 1e-12, excess).powi(2) }
    }

    /// From D = ME(N − 1)/((N − M)(N − E)).
    fn examined(&self, marked: f64) -> f64 {
        self.abundance * self.d / (marked * (self.abundance - 1.0) / (self.abundance - marked) + self.d)
    }

    /// `cost` is that of a mark, in fish examined.
    fn cheapest_marks(&self, cost: f64) -> f64 {
        let total = |ln_marked: f64| cost * ln_marked.exp() + self.examined(ln_marked.exp());
        scalar::minimise(0.0, (self.abundance - 1.0).ln(), 1e-9, total).exp().round()
    }
}

pub(super) fn run(inputs: &Inputs, report: &mut Report) -> Result<()> {
    let options = &inputs.options;
    let (abundance, precision) = (options.number("abundance"), options.number("precision"));
    let plan = Plan::new(abundance, precision, inputs.level());
    let marked = options.optional_number("marked").unwrap_or_else(|| plan.cheapest_marks(options.number("mark_cost")));
    if marked >= abundance {
        return Err(
            Error::new("This is every fish, or more.", "Give fewer than the abundance expected.").for_option("marked")
        );
    }
    let examined = round_up(plan.examined(marked));
    let recaptures = marked * examined / abundance;
    report.add(Reported::new("marks", "Fish to mark", marked, Count).headline(true));
    report.add(Reported::new("sample_size", "Fish to examine", examined, Count).headline(true));
    report.add(Reported::new("recaptures", "Recaptures expected", recaptures, Count).headline(true));
    let ([m, e, n], within, level) =
        ([marked, examined, abundance].map(|fish| Count.text(fish)), Percent(0).text(precision), report.level_text());
    report.summary =
        format!("Mark {m} fish and examine {e} to estimate about {n} within {within}, {level} of the time.");
    if recaptures < FEWEST_RECAPTURES {
        report.warn(format!(
            "Under {FEWEST_RECAPTURES} recaptures are expected, so this plan is rough and its estimate would be biased."
        ));
    }
    let d = Fixed(1).text(plan.d);
    report.step(
        format!("The squared mean of the recaptures over their variance that gives {within} at {level}"),
        format!("D = {d}"),
    );
    report.step("Fish to examine", format!("{n} × {d} / ({m} × ({n} − 1) / ({n} − {m}) + {d}), rounded up = {e}"));
    alternatives(report, &plan, marked, examined);
    Ok(())
}

fn alternatives(report: &mut Report, plan: &Plan, marked: f64, examined: f64) {
    let mut marks: Vec<f64> = (-16..=16).map(|step| (marked * (f64::from(step) / 8.0).exp2()).round()).collect();
    marks.retain(|marks| (1.0..plan.abundance).contains(marks));
    marks.dedup();
    let plans: Vec<(f64, f64)> = marks.into_iter().map(|marks| (marks, round_up(plan.examined(marks)))).collect();
    let mut table =
        ResultTable::new("plans", "Plans of the same precision", ["Mark", "Examine", "Recaptures expected"]);
    for &(marks, examined) in plans.iter().step_by(4) {
        table.push([marks, examined, marks * examined / plan.abundance].map(|fish| Count.cell(fish)));
    }
    report.tables.push(table);
    let (x, y) = (Axis::new("Fish marked", Count).from_zero(), Axis::new("Fish examined", Count).from_zero());
    let figure =
        Figure::new("plans", "Marks against fish examined", "Every plan on or above the line meets the target.", x, y);
    report.figures.push(
        figure.layers([Layer::line("Just meets the target", plans), Layer::points("This plan", [(marked, examined)])]),
    );
}
