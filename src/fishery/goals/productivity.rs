//! Productivity that drifts or follows covariates: its options, its course, and reference points for a chosen time.

use super::analysis::Analysis;
use super::curve::Parameters;
use super::draws::{Draws, Marginal};
use super::drift::{Course, Drift};
use super::figures::{Ranged, through_time};
use super::process::{EFFECT_SD, Priors};
use super::quantity::Quantity::*;
use crate::error::{Error, Result, quoted};
use crate::fishery::predictors::{self, Predictor};
use crate::method::{OptionSpec, Options, one_of};
use crate::report::Format::{self, Fixed, Significant};
use crate::report::{Axis, Cell, Findings, Layer, Report, Reported, ResultTable};
use crate::stats::interval::Interval;
use crate::stats::summary::mean;
use crate::text::sentence_list;
use kernels::goals::fitter::Pairs;
use table::{Row, Table, parse_number};

one_of! {
    pub(crate) enum Change for "productivity" {
        Constant = ("constant", "Constant"),
        RandomWalk = ("random-walk", "A random walk"),
    }
}

const GROUP: &str = "Changing productivity";
/// About one generation.
pub(super) const RECENT_BROODS: usize = 5;
/// Strict, since several generations are compared.
const PLAINLY: f64 = 0.99;
pub(super) const FEWEST_FOR_A_WALK: usize = 10;

pub(crate) const PRODUCTIVITY: OptionSpec = OptionSpec::one_of::<Change>("Productivity")
    .help("A random walk lets ln α drift from brood to brood.")
    .group(GROUP);
pub(crate) const COVARIATES: OptionSpec = OptionSpec::list("covariates", "Covariates", None)
    .help("The headers of columns such as marine survival or temperature, with commas between.")
    .group(GROUP);
pub(crate) const COVARIATE_LAG: OptionSpec =
    OptionSpec::whole("covariate_lag", "Years until they act", Some(0.0), 0.0, 12.0)
        .help("With 0, a brood takes them from the row of the year in which it was spawned.")
        .group(GROUP);
pub(crate) const PERIOD_FROM: OptionSpec =
    OptionSpec::whole("period_from", "Chosen period, first brood", None, 0.0, 9999.0)
        .help("For reference points beside the long-run ones. Left empty, it is the last five broods.")
        .group(GROUP)
        .redraws();
pub(crate) const PERIOD_TO: OptionSpec =
    OptionSpec::whole("period_to", "Chosen period, last brood", None, 0.0, 9999.0).group(GROUP).redraws();
pub(crate) const COVARIATE_VALUES: OptionSpec =
    OptionSpec::list("covariate_values", "Chosen values of the covariates", None)
        .help("In their order. Left empty, each is its mean over the period.")
        .group(GROUP)
        .redraws();

pub(crate) struct Productivity {
    pub drift: Drift,
    covariates: Vec<Predictor>,
    /// Of the broods.
    years: Vec<i32>,
}

/// The best fit's course, where there is one, and the draws'.
pub(crate) struct Courses {
    pub best: Option<Course>,
    pub draws: Vec<Course>,
}

/// The fit at the chosen productivity, and words for that, such as "the broods of 2015 to 2019".
pub(crate) struct Chosen {
    pub analysis: Analysis,
    pub words: String,
}

impl Chosen {
    /// Words that end a title or a sentence, and none where productivity is constant.
    pub fn suffix(chosen: Option<&Self>) -> String {
        chosen.map(|chosen| format!(", at the productivity for {}", chosen.words)).unwrap_or_default()
    }
}

pub(crate) fn is_asked_for(options: &Options) -> bool {
    !options.is(Change::Constant) || options.list("covariates").is_some_and(|names| !names.is_empty())
}

impl Productivity {
    /// `beside` is a term that the model already has, which no covariate may repeat.
    pub fn read(
        options: &Options,
        (table, year): (&Table, &str),
        years: Vec<i32>,
        beside: Option<Predictor>,
        findings: &mut Findings,
    ) -> Result<Self> {
        let (names, walks) = (options.list("covariates").unwrap_or_default(), !options.is(Change::Constant));
        if walks && years.len() < FEWEST_FOR_A_WALK {
            let problem = format!("A random walk needs {FEWEST_FOR_A_WALK} broods, and there are {}.", years.len());
            return Err(Error::new(problem, "Keep productivity constant.").for_option("productivity"));
        } else if let Some(name) = names.iter().find(|name| !table.is_covariate(name)) {
            let spares =
                sentence_list(table.spares().filter(|spare| spare.is_numeric).map(|spare| quoted(&spare.header)));
            let remedy =
                if spares.is_empty() { "Add it to the table.".into() } else { format!("Name one of {spares}.") };
            return Err(Error::new(format!("There is no column {}.", quoted(name)), remedy).for_option("covariates"));
        }
        predictors::check_count(table, &names, years.len())?;
        let row = |brood: &i32| {
            let wanted = brood + options.number("covariate_lag") as i32;
            table.rows().find(|row| row.year(year) == Some(wanted)).ok_or_else(|| {
                let problem = format!("The brood of {brood} needs it for {wanted}, which has no row.");
                table.error(problem, "Add that year, with this column filled in.").in_column(names[0])
            })
        };
        let rows: Vec<Row> = years.iter().filter(|_| !names.is_empty()).map(row).collect::<Result<_>>()?;
        let covariates: Vec<Predictor> =
            names.iter().map(|name| Predictor::read(name, &rows)).collect::<Result<_>>()?;
        if !covariates.is_empty() {
            predictors::check_apart(table, &beside.iter().chain(&covariates).collect::<Vec<_>>(), findings)?;
        }
        let drift = Drift { walks, covariates: covariates.iter().map(|one| one.values.clone()).collect() };
        Ok(Self { drift, covariates, years })
    }

    /// A walk takes the place of autocorrelation, and may go below replacement.
    pub fn priors(&self, priors: Priors) -> Priors {
        if self.drift.walks { Priors { phi: (0.0, 0.0), allows_decline: true, ..priors } } else { priors }
    }

    /// Each brood's ln α, covariates included.
    pub fn by_brood(&self, courses: &Courses, level: f64) -> Vec<(i32, Ranged)> {
        let brood = |(at, year): (usize, &i32)| {
            (*year, courses.ranged(&|course| course.levels[at] + self.drift.shift(&course.effects, at), level))
        };
        self.years.iter().enumerate().map(brood).collect()
    }

    /// `pairs` are for the comparison of models.
    pub fn write(
        &self,
        report: &mut Report,
        (analysis, chosen): (&Analysis, &Chosen),
        courses: &Courses,
        pairs: &Pairs,
    ) {
        let (level, method) = (analysis.level, analysis.percentile_method());
        let reported = |name: &str, label: &str, Ranged { value, lower, upper }: Ranged, format: Format| {
            Reported::new(name, label, value, format).with_interval(Interval::new((lower, upper), method))
        };
        let series = self.by_brood(courses, level);
        for (year, ranged) in &series {
            report.add(reported("ln_alpha", "Log productivity, ln α", *ranged, Fixed(3)).key("brood_year", year));
        }
        let caption = format!(
            "Each brood's ln α, with its {} interval. Below zero a stock does not replace itself.",
            report.level_text()
        );
        let mut figure = through_time("Productivity", &caption, "Brood year", Axis::new("ln α", Fixed(1)), &series);
        figure.group = None;
        report.figures.insert(1, figure.layer(Layer::y_rule("Long run", analysis.central().ln_alpha).dashed()));

        let mut table =
            ResultTable::new("productivity", "How productivity changes", ["Parameter", "Estimate", "Lower", "Upper"]);
        let mut add = |title: String, one: Reported| {
            let cells = [Some(one.value), one.lower, one.upper].map(|number| Significant(3).cell(number));
            table.push([Cell::Text(title)].into_iter().chain(cells));
            report.add(one);
        };
        if self.drift.walks {
            let share = |course: &Course| 1.0 / (1.0 + (course.step / course.parameters.sigma).powi(2));
            for (name, label, of) in [
                ("walk_sd", "SD of each step in ln α", &(|course: &Course| course.step) as &dyn Fn(&Course) -> f64),
                ("rho", "Share of the variance that passes, ρ", &share),
            ] {
                add(label.into(), reported(name, label, courses.ranged(of, level), Fixed(3)));
            }
        }
        for (at, Predictor { name, sd, .. }) in self.covariates.iter().enumerate() {
            let effect = courses.ranged(&|course| course.effects[at] / sd, level);
            let effect = reported("covariate_effect", "Effect on ln α", effect, Significant(3)).key("covariate", name);
            add(format!("Effect on ln α of one unit of {name}"), effect);
        }
        report.tables.insert(1, table);
        if analysis.best.is_none() {
            let walk = self.drift.walks.then(|| "the prior on ln α is for the first brood, that on σ is for noise and step together, and ρ ~ beta(3; 3)".to_string());
            let effects = (!self.covariates.is_empty())
                .then(|| format!("the effect of one SD of a covariate ~ normal(0; {EFFECT_SD})"));
            report.step(
                "Priors on the change in productivity",
                walk.into_iter().chain(effects).collect::<Vec<_>>().join("; "),
            );
        }
        write_chosen(report, analysis, chosen);
        super::prediction::compare(report, pairs, &self.drift, analysis.has_phi, self.has_shifted(courses));
    }

    /// Whether the walk puts the last generation plainly apart from some earlier one.
    fn has_shifted(&self, courses: &Courses) -> bool {
        let generation = |course: &Course, at: usize| mean(&course.levels[at..at + RECENT_BROODS]);
        let Some(last) = self.years.len().checked_sub(RECENT_BROODS).filter(|_| self.drift.walks) else { return false };
        (0..last).step_by(RECENT_BROODS).any(|at| {
            let change = courses.ranged(&|course| generation(course, last) - generation(course, at), PLAINLY);
            change.lower > 0.0 || change.upper < 0.0
        })
    }

    /// The broods of the chosen period, the covariates' values, and words for them.
    fn period(&self, options: &Options, report: &mut Report) -> Result<(Vec<usize>, Vec<f64>, String)> {
        let [from, to] = ["period_from", "period_to"].map(|name| options.optional_number(name).map(|year| year as i32));
        let is_in = |at: &usize| (from.unwrap_or(i32::MIN)..=to.unwrap_or(i32::MAX)).contains(&self.years[*at]);
        let most = if from.is_some() { usize::MAX } else { RECENT_BROODS };
        let broods: Vec<usize> = (0..self.years.len()).rev().filter(is_in).take(most).collect();
        let (Some(last), Some(first)) = (broods.first(), broods.last()) else {
            let remedy = format!(
                "Give years from {} to {}, the earlier first.",
                self.years[0],
                self.years[self.years.len() - 1]
            );
            return Err(Error::new("No brood is in the chosen period.", remedy).for_option(if from.is_some() {
                "period_from"
            } else {
                "period_to"
            }));
        };
        let period = match [first, last].map(|at| self.years[*at]) {
            [first, last] if first == last => format!("the brood of {first}"),
            [first, last] => format!("the broods of {first} to {last}"),
        };
        let given = options.list("covariate_values").unwrap_or_default();
        if given.is_empty() {
            let usual = |one: &Predictor| mean(&broods.iter().map(|at| one.values[*at]).collect::<Vec<_>>());
            return Ok((broods.clone(), self.covariates.iter().map(usual).collect(), period));
        }
        let numbers: Option<Vec<f64>> = given.iter().map(|text| parse_number(text)).collect();
        let numbers = numbers.filter(|numbers| numbers.len() == self.covariates.len()).ok_or_else(|| {
            let problem = format!("These are not {} plain numbers, one for each covariate.", self.covariates.len());
            Error::new(problem, "Put semicolons between them, and no commas in them.").for_option("covariate_values")
        })?;
        let values: Vec<f64> = self.covariates.iter().zip(numbers).map(|(one, number)| one.scaled(number)).collect();
        for (one, _) in self.covariates.iter().zip(&values).filter(|(one, value)| one.is_outside(**value)) {
            report.warn(format!(
                "The chosen {} is outside the {} that the broods have met, so its reference points are an extrapolation. Give it in that unit.", quoted(&one.name), one.range_text()
            ));
        }
        let words =
            sentence_list(self.covariates.iter().zip(given).map(|(one, text)| format!("{} of {text}", one.name)));
        Ok((broods, values, if self.drift.walks { format!("{period} with {words}") } else { words }))
    }

    /// The fit at the chosen productivity, if that changes.
    pub fn chosen(
        &self,
        options: &Options,
        report: &mut Report,
        analysis: &Analysis,
        courses: &Courses,
    ) -> Result<Option<Chosen>> {
        if !self.drift.is_changing() {
            return Ok(None);
        }
        let (broods, values, words) = self.period(options, report)?;
        let at_chosen = |course: &Course| {
            let level = broods.iter().map(|at| course.levels[*at]).sum::<f64>() / broods.len() as f64;
            let shift: f64 = course.effects.iter().zip(&values).map(|(effect, value)| effect * value).sum();
            Parameters { ln_alpha: level + shift, ..course.parameters }
        };
        let draws = Draws::new(courses.draws.iter().map(at_chosen).collect());
        let chosen =
            Analysis { draws, best: courses.best.as_ref().map(at_chosen), is_propped_up: false, ..analysis.clone() };
        Ok(Some(Chosen { analysis: chosen, words }))
    }
}

fn write_chosen(report: &mut Report, analysis: &Analysis, Chosen { analysis: chosen, words }: &Chosen) {
    let columns = ["Quantity", "Long run", "Lower", "Upper", "Chosen", "Lower", "Upper"];
    let mut table = ResultTable::new("period", format!("Reference points in the long run, and for {words}"), columns)
        .note("The long run is the mean ln α of all the broods. Goals are judged at the chosen productivity.");
    for quantity in [SMsy, UMsy, Msy, SEq, SGen, LnAlpha] {
        let label = format!("{} for {words}", quantity.symbol());
        let [usual, own] =
            [analysis, chosen].map(|one| one.reported(quantity, &format!("period_{}", quantity.name()), &label));
        let cells = [&usual, &own].into_iter().flat_map(|one| [Some(one.value), one.lower, one.upper]);
        table.push(
            [Cell::text(quantity.symbol())].into_iter().chain(cells.map(|number| quantity.format().cell(number))),
        );
        if own.value.is_finite() {
            report.add(own.headline(quantity == UMsy || (quantity == SMsy && !chosen.is_spent())));
        }
    }
    report.tables.insert(0, table);
    let then = if chosen.has_s_msy() {
        let shown = report.card("period_s_msy");
        format!(", and for {words} it is about {} ({})", shown.value, shown.limits())
    } else if chosen.is_spent() {
        format!(", and for {words} the stock {}", chosen.decline())
    } else {
        String::new()
    };
    report.summary = format!("{} That is at the long-run productivity{then}.", report.summary);
}

impl Courses {
    fn ranged(&self, of: &dyn Fn(&Course) -> f64, level: f64) -> Ranged {
        let ranged = Ranged::of(&Marginal::new(self.draws.iter().map(of).collect()), level);
        Ranged { value: self.best.as_ref().map_or(ranged.value, of), ..ranged }
    }
}
