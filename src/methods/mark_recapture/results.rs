//! The report of one or more experiments.

use crate::fishery::onward::count_to_accounting;
use crate::fishery::tagging::estimator::Estimator;
use crate::fishery::tagging::experiments::Experiment;
use crate::fishery::tagging::marks::Tagging;
use crate::order::{Order, distinct};
use crate::report::Format::{Count, Percent, Significant};
use crate::report::{Axis, Cell, Datum, Figure, Layer, Report, Reported, ResultTable};
use crate::stats::Estimate;
use crate::stats::interval::{Interval, z};
use crate::stats::profile::Profile;
use crate::text::sentence_list;

/// With fewer, one recapture more or less moves the estimate by over a tenth.
const FEWEST_RECAPTURES: f64 = 10.0;

pub(super) struct Outcome<'a> {
    pub experiment: &'a Experiment,
    pub abundance: Estimate,
    pub profile: Profile,
    pub interval: Interval,
}

impl Outcome<'_> {
    fn reported(&self) -> Reported {
        Reported::of("abundance", "Abundance", &self.abundance, Count).with_interval(self.interval)
    }
}

/// Writes the summary, and gives what it names: the latest year's one experiment, or else its least and greatest.
fn lead<'a>(report: &mut Report, outcomes: &'a [Outcome<'a>], last: &'a Outcome<'a>) -> [&'a Outcome<'a>; 2] {
    let latest = || outcomes.iter().filter(|outcome| outcome.experiment.year == last.experiment.year);
    let by_size = |one: &&Outcome, other: &&Outcome| one.abundance.value().total_cmp(&other.abundance.value());
    let ends = [latest().min_by(by_size), latest().max_by(by_size)].map(|end| end.unwrap_or(last));
    let (level, [least, most]) = (report.level_text(), ends.map(|end| end.reported().rounded()));
    let named = |end: &Outcome| match end.experiment.title() {
        number if end.experiment.year.is_none() && number.parse::<u16>().is_ok() => format!("experiment {number}"),
        title => title,
    };
    report.summary = match (latest().count(), ends.map(named)) {
        (1, [title, _]) => {
            let place = if title.is_empty() { title } else { format!(" in {title}") };
            match &most.interval {
                Some(limits) => {
                    format!("There were about {} fish{place}; the {level} interval is {limits}.", most.value)
                }
                None => format!(
                    "There were {} fish{place}, with so many recaptured that they show no sampling error.",
                    most.value
                ),
            }
        }
        (count, [first, second]) => format!(
            "The {count} experiments{} give from about {} fish ({first}) to about {} ({second}).",
            last.experiment.year.map(|year| format!(" of {year}")).unwrap_or_default(),
            least.value,
            most.value
        ),
    };
    ends
}

pub(super) fn write(report: &mut Report, estimator: Estimator, outcomes: &[Outcome], level: f64) {
    let Some(last) = outcomes.iter().max_by_key(|outcome| outcome.experiment.year) else { return };
    let level_text = report.level_text();
    let columns =
        ["Experiment", "Marked", "Examined", "Recaptured", "Abundance", "SE", "Lower", "Upper", "Relative precision"];
    let mut table = ResultTable::new("abundance", "Abundance", columns).note(format!(
        "The {level_text} interval is by {}. Relative precision is {:.2} × SE as a share of the estimate.",
        last.interval.method,
        z(level)
    ));
    if outcomes.len() > 1 {
        report.figures.push(comparison(outcomes, &level_text));
    }
    let leading = lead(report, outcomes, last);
    for (outcome @ Outcome { experiment, abundance, profile, interval }, number) in outcomes.iter().zip(1..) {
        let headline = outcomes.len() <= 4 || leading.iter().any(|one| std::ptr::eq(one.experiment, *experiment));
        report.add(experiment.keyed(outcome.reported().headline(headline)));
        let precision = z(level) * abundance.se() / abundance.value();
        report.add(experiment.keyed(Reported::new("relative_precision", "Relative precision", precision, Percent(1))));
        add_marks(report, experiment, level);

        let sample = &experiment.sample;
        let counts = [sample.marks.value(), sample.examined, sample.recaptured, abundance.value(), abundance.se()];
        let counts = counts.into_iter().chain([interval.lower, interval.upper]).map(|count| Count.cell(count));
        table.push([Cell::text(experiment.title())].into_iter().chain(counts).chain([Percent(1).cell(precision)]));

        let what = experiment.label("abundance");
        let axis = Axis::new("Abundance (fish)", Count);
        report.figures.push(Figure::profile(format!("profile-{number}"), &what, axis, profile, &level_text));
        if sample.marks.variance() > 0.0 {
            report.figures.extend(Figure::variance_shares(format!("variance-{number}"), &what, abundance));
        }
        show_working(report, estimator, experiment, abundance);
    }
    report.tables.push(table);
    warn(report, outcomes);
    hand_on(report, outcomes);
}

/// Each site goes on by itself, since two sites may have counted the same fish.
fn hand_on(report: &mut Report, outcomes: &[Outcome]) {
    const MOST_SITES: usize = 6;
    let sites = distinct(outcomes.iter().map(|outcome| outcome.experiment.name.as_deref()));
    for site in sites.iter().filter(|_| sites.len() <= MOST_SITES) {
        let own = outcomes.iter().filter(|outcome| outcome.experiment.name.as_deref() == *site);
        let mut counts: Vec<_> = own.map(|outcome| (outcome.experiment.year, outcome.abundance.clone())).collect();
        counts.order_by_key(|(year, _)| *year);
        let label = site.map_or("Add harvests to get the total run".into(), |site| format!("Add harvests to {site}"));
        report.handoffs.push(count_to_accounting(&label, &counts));
    }
}

fn add_marks(report: &mut Report, experiment: &Experiment, level: f64) {
    let Some(Tagging { survival, tags, .. }) = &experiment.tagging else { return };
    let sample = &experiment.sample;
    let interval = Interval::lognormal(sample.marks.value(), sample.marks.se(), level).within(sample.recaptured, *tags);
    report.add(experiment.keyed(Reported::of("marks", "Marked fish", &sample.marks, Count).with_interval(interval)));
    let interval = Interval::logit(survival.value(), survival.se(), level);
    report.add(
        experiment
            .keyed(Reported::of("survival", "Survival after tagging", survival, Percent(1)).with_interval(interval)),
    );
}

fn comparison(outcomes: &[Outcome], level: &str) -> Figure {
    let years: Option<Vec<f64>> = outcomes
        .iter()
        .map(|outcome| outcome.experiment.year.filter(|_| outcome.experiment.name.is_none()).map(f64::from))
        .collect();
    let (x, positions) = match years {
        Some(years) => (Axis::new("Year", crate::report::Format::Year), years),
        None => (
            Axis::categories("Experiment", outcomes.iter().map(|outcome| outcome.experiment.title())),
            (0..outcomes.len()).map(|position| position as f64).collect(),
        ),
    };
    let points = outcomes.iter().zip(positions).map(|(Outcome { abundance, interval, .. }, x)| {
        Datum::at(x, abundance.value()).y_range(interval.lower, interval.upper)
    });
    let caption = format!("Each point is an estimate, and its bar the {level} interval.");
    Figure::new("abundance", "Abundance", caption, x, Axis::new("Abundance (fish)", Count).from_zero())
        .layer(Layer::points(format!("Estimate and {level} interval"), points))
}

fn show_working(report: &mut Report, estimator: Estimator, experiment: &Experiment, abundance: &Estimate) {
    let sample = &experiment.sample;
    let (m, e, t) =
        (Significant(4).text(sample.marks.value()), Count.text(sample.examined), Count.text(sample.recaptured));
    if let Some(Tagging { tags, stock_proportion, survival, .. }) = &experiment.tagging {
        let [proportion, survival] = [stock_proportion, survival].map(|share| Significant(3).text(share.value()));
        let formula = format!(
            "{} × {proportion} × {survival} = {m} (SE {})",
            Count.text(*tags),
            Significant(3).text(sample.marks.se())
        );
        report.step(experiment.label("Marks from tags, stock proportion and survival"), formula);
    }
    let formula = match estimator {
        Estimator::Chapman => format!("({m} + 1) × ({e} + 1) / ({t} + 1) − 1"),
        Estimator::Bailey => format!("{m} × ({e} + 1) / ({t} + 1)"),
        Estimator::Petersen => format!("{m} × {e} / {t}"),
    };
    let result = format!("{formula} = {} (SE {})", Count.text(abundance.value()), Count.text(abundance.se()));
    report.step(experiment.label(&format!("Abundance by {estimator:?}")), result);
}

fn warn(report: &mut Report, outcomes: &[Outcome]) {
    let mut warn_if = |affected: fn(&Outcome) -> bool, problem: &str, advice: &str| {
        let titles: Vec<String> =
            outcomes.iter().filter(|one| affected(one)).map(|one| one.experiment.title()).collect();
        if !titles.is_empty() {
            let place = if outcomes.len() > 1 { format!(" in {}", sentence_list(titles)) } else { String::new() };
            report.warn(format!("{problem}{place}. {advice}"));
        }
    };
    warn_if(
        |outcome| outcome.experiment.sample.recaptured < FEWEST_RECAPTURES,
        &format!("There are too few recaptures to trust (under {FEWEST_RECAPTURES})"),
        "The estimate may be biased and its SE too small. Rely on the interval, and read it as rough.",
    );
    warn_if(
        |outcome| outcome.abundance.value() < outcome.experiment.sample.fish_seen() - 0.5,
        "The estimate is below the number of fish seen",
        "Nearly every mark was recovered, which suits Chapman's estimator better than Bailey's.",
    );
    warn_if(
        |outcome| outcome.interval.upper.is_infinite(),
        "The interval has no upper limit",
        "More recaptures would close it.",
    );
}
