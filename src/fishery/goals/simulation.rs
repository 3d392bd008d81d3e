//! What a goal would do: the stock simulated forward from the fit's own draws.

use super::analysis::Analysis;
use super::autoregression::period;
use super::options::Goal;
use super::productivity::Chosen;
use super::quantity::Quantity::SMsy;
use super::status::Year;
use crate::error::{Error, Result, quoted};
use crate::method::{Inputs, OptionSpec, Options, one_of};
use crate::order::Order;
use crate::report::Format::{Count, Fixed, Percent};
use crate::report::{Axis, Cell, Figure, Layer, Report, Reported, ResultTable, chance_text};
use crate::stats::interval::Interval;
use crate::stats::random::stream;
use crate::stats::summary::{Sorted, mean};
use kernels::goals::future::{Plan, Record};
use table::parse_number;

one_of! {
    pub(crate) enum Aim for "aim" {
        Middle = ("middle", "The middle of the goal"),
        Lower = ("lower", "Its lower end"),
    }
}

const DRAWS: usize = 1000;
const MOST_GOALS: usize = 40;
/// Apart from those of the chains and scenarios.
const STREAM: usize = 98;

type Measure = fn(&Record) -> f64;

const fn future(option: OptionSpec) -> OptionSpec {
    option.group("Simulating goals").redraws()
}

pub(crate) const SIMULATE: OptionSpec = OptionSpec::action("simulate", "What would this goal do?")
    .help("Simulates the stock forward under the goal and its rivals.")
    .redraws();
pub(crate) const CANDIDATES: OptionSpec = future(
    OptionSpec::text("candidates", "Goals to try", None)
        .help("Such as 4000-7000; 6000. Left empty, 20 are spread around S_MSY."),
);
pub(crate) const AIM: OptionSpec = future(OptionSpec::one_of::<Aim>("Managers aim at"));
pub(crate) const YEARS: OptionSpec = future(OptionSpec::whole("simulated_years", "Years", Some(50.0), 10.0, 200.0));
pub(crate) const ASSESSMENT_CV: OptionSpec =
    future(OptionSpec::number("assessment_cv", "CV of assessing the run", Some(0.2), 0.0, 2.0));
pub(crate) const FISHING_CV: OptionSpec =
    future(OptionSpec::number("fishing_cv", "CV of the fishing effort", Some(0.1), 0.0, 2.0));
pub(crate) const PROCESS_ERROR: OptionSpec =
    future(OptionSpec::switch("process_error", "Returns vary about the curve", true));
pub(crate) const SHORT_YEARS: OptionSpec =
    future(OptionSpec::whole("short_years", "Short years running that are a concern", Some(3.0), 1.0, 10.0));

/// `maturity` is each age with its share of a brood.
pub(crate) fn write(
    inputs: &Inputs,
    report: &mut Report,
    (analysis, chosen): (&Analysis, Option<&Chosen>),
    goal: Option<Goal>,
    years: &[Year],
    maturity: &[(i32, f64)],
) -> Result<()> {
    let (options, long_run, analysis) = (&inputs.options, analysis, chosen.map_or(analysis, |chosen| &chosen.analysis));
    let held = chosen.map(|chosen| format!(", with productivity held as for {},", chosen.words)).unwrap_or_default();
    let goals = candidates(options, [analysis, long_run], goal, years)?;
    let aim = |goal: &Goal| {
        if options.is(Aim::Middle) && goal.upper.is_finite() { goal.lower.midpoint(goal.upper) } else { goal.lower }
    };
    let (plan, targets) =
        (plan(options, years, maturity), goals.iter().map(|goal| (goal.lower, aim(goal))).collect::<Vec<_>>());
    // A bootstrap's refits with β below zero would grow without end.
    let draws: Vec<_> = analysis.futures(DRAWS).filter(|draw| draw.beta > 0.0).collect();
    if analysis.unbounded || draws.len() < 20 {
        report.warn("With no clear density dependence, the simulated yields of high goals have no real limit. Do not rely on them.");
    }
    let (mut random, mut records) = (stream(inputs.seed(), STREAM), vec![Vec::new(); goals.len()]);
    for (done, draw) in draws.iter().enumerate() {
        inputs.host.progress("Simulating goals", done as f64 / draws.len() as f64);
        // The curve that the reference points take as the mean return, so that the yields can be set beside MSY.
        let curve = analysis.conventions.curve(draw);
        records.iter_mut().zip(plan.simulate(curve, draw, &targets, &mut random)).for_each(|(all, one)| all.push(one));
    }

    let (running, level) = (format!("{} years running", plan.short_runs), report.level_text());
    let columns = [
        "Goal",
        "Mean yield",
        "Lower",
        "Upper",
        "CV of yield",
        "Years closed",
        "Years short",
        &format!("Years that end {running}"),
        "Chance of that at all",
    ];
    let mut table = ResultTable::new("simulation", "What each goal would do", columns).note(format!(
        "Over {} years{held} in {} futures. Yields are medians over the futures, with {level} limits. A short year is one below the goal's own lower end.",
        options.number("simulated_years"),
        Count.text(draws.len() as f64)
    ));
    let (mut band, mut risks) = (Vec::new(), [Vec::new(), Vec::new(), Vec::new()]);
    for ((own, records), (_, aim)) in goals.iter().zip(&records).zip(&targets) {
        let each = |of: Measure| records.iter().map(of).filter(|value| value.is_finite()).collect::<Vec<_>>();
        let (yields, cv) = (Sorted::new(each(|one| one.mean_yield)), Sorted::new(each(|one| one.yield_cv)).median());
        let (lower, upper) = yields.central(analysis.level);
        let shares: [(&str, &str, Measure); 4] = [
            ("closed_share", "Years closed", |one| one.closed),
            ("short_share", "Years short of the goal", |one| one.short),
            ("short_run_share", "Years that end a run of short ones", |one| one.failing),
            ("short_run_probability", "Chance of a run of short years", |one| f64::from(u8::from(one.failing > 0.0))),
        ];
        let (shares, key) =
            (shares.map(|(name, label, of)| Reported::new(name, label, mean(&each(of)), Percent(0))), key(own));
        let fish = Reported::new("simulated_yield", "Mean yield", yields.median(), Count)
            .with_interval(Interval::new((lower, upper), "percentiles of the futures"));
        if goal.or(goals.first().copied().filter(|_| goals.len() == 1)).is_some_and(|goal| self::key(&goal) == key) {
            let (shown, [closed, _, _, failing]) =
                (fish.rounded(), shares.each_ref().map(|one| chance_text(one.value)));
            let catch = if upper < 0.5 {
                "no fish".into()
            } else {
                format!("about {} fish a year ({})", shown.value, shown.limits())
            };
            report.summary = format!(
                "{} A goal of {}{held} would yield {catch} and close the fishery in {closed} of years, and {failing} of futures fall short for {running}.",
                report.summary,
                own.text(),
            );
        }
        let cells = [yields.median(), lower, upper].map(|fish| Count.cell(fish)).into_iter().chain([Fixed(2).cell(cv)]);
        table.push(
            [Cell::Text(own.text())]
                .into_iter()
                .chain(cells)
                .chain(shares.iter().map(|one| Percent(0).cell(one.value))),
        );
        band.push((*aim, lower, upper, yields.median()));
        risks.iter_mut().zip(&shares).for_each(|(line, share)| line.push((*aim, share.value)));
        let cv = cv.is_finite().then(|| Reported::new("yield_cv", "CV of yield", cv, Fixed(2)));
        [fish].into_iter().chain(cv).chain(shares).for_each(|one| report.add(one.key("goal", &key)));
    }
    report.tables.insert(0, table);
    band.order_by(|one, other| one.0.total_cmp(&other.0));
    risks.iter_mut().for_each(|line| line.order_by(|one, other| one.0.total_cmp(&other.0)));
    let figure = |name: &str, title: &str, caption: String, y: Axis| {
        Figure::new(name, title, caption, Axis::new("Escapement aimed at (spawners)", Count).from_zero(), y)
            .group("What each goal would do")
            .layers(goal.map(|goal| Layer::x_rule("This goal", aim(&goal))))
    };
    let medians = || band.iter().map(|point| (point.0, point.3));
    let caption =
        format!("The mean yearly catch under each goal{held} as the median of the futures, and {level} of them.");
    let yields =
        figure("simulated-yield", "Simulated yield", caption, Axis::new("Mean yield (fish)", Count).from_zero())
            .layers([
                Layer::band("Mean yield", band.iter().map(|point| (point.0, point.1, point.2))),
                Layer::line("Mean yield", medians()),
                Layer::points("Mean yield", medians()),
            ]);
    let labels = ["Closed".into(), "Short of the goal".into(), format!("Short for {running}")];
    let caption = "How often the fishery is closed, and how often escapement is below the goal's lower end.".into();
    let risks = figure(
        "simulated-risks",
        "Closures and short years",
        caption,
        Axis::new("Share of years", Percent(0)).from_zero(),
    )
    .layers(
        labels
            .into_iter()
            .zip(risks)
            .flat_map(|(label, line)| [Layer::line(&label, line.clone()), Layer::points(label, line)]),
    );
    report.figures.splice(..0, [yields, risks]);
    Ok(())
}

fn key(&Goal { lower, upper }: &Goal) -> String {
    if upper.is_finite() { format!("{lower}-{upper}") } else { format!("{lower}") }
}

/// The goal comes first. The others are spread around the first S_MSY that `fits` give.
fn candidates(options: &Options, fits: [&Analysis; 2], goal: Option<Goal>, years: &[Year]) -> Result<Vec<Goal>> {
    let refuse = |problem: String| {
        Error::new(problem, format!("Give up to {MOST_GOALS} goals, such as 4000-7000; 6000.")).for_option("candidates")
    };
    let parse = |text: &str| {
        let ends: Option<Vec<f64>> =
            text.replace("to", "-").split(['-', '–']).map(|end| parse_number(end.trim())).collect();
        match ends.as_deref() {
            Some(&[lower]) if lower > 0.0 => Ok(Goal { lower, upper: f64::INFINITY }),
            Some(&[lower, upper]) if lower <= upper && upper > 0.0 => Ok(Goal { lower, upper }),
            _ => Err(refuse(format!("{} is not a goal.", quoted(text.trim())))),
        }
    };
    let text = options.optional_text("candidates").unwrap_or_default().replace(", ", ";");
    let mut others: Vec<Goal> =
        text.split(';').filter(|part| !part.trim().is_empty()).map(parse).collect::<Result<_>>()?;
    if others.len() > MOST_GOALS {
        return Err(refuse(format!("There are {} goals.", others.len())));
    } else if others.is_empty() {
        let usual = || Sorted::new(years.iter().filter_map(|year| year.1).collect()).median();
        let centre =
            fits.iter().find(|fit| fit.has_s_msy()).map_or_else(usual, |fit| fit.estimate(SMsy, fit.conventions));
        let (step, width) = (
            format!("{:.1e}", centre / 10.0).parse().unwrap_or(centre),
            goal.map_or(2.0, |goal| goal.upper / goal.lower),
        );
        let round = |fish: f64| format!("{fish:.2e}").parse().unwrap_or(fish);
        others.extend(
            (1..=20)
                .map(|place| step * f64::from(place))
                .map(|lower| Goal { lower: round(lower), upper: round(lower * width) }),
        );
    }
    let mut goals: Vec<Goal> = Vec::new();
    for one in goal.filter(|goal| goal.lower > 0.0 || goal.upper.is_finite()).into_iter().chain(others) {
        goals.extend(goals.iter().all(|other| key(other) != key(&one)).then_some(one));
    }
    Ok(goals)
}

fn plan(options: &Options, years: &[Year], maturity: &[(i32, f64)]) -> Plan {
    let escapements: Vec<(i32, f64)> = years.iter().filter_map(|(year, fish, _)| Some((*year, (*fish)?))).collect();
    let apart = period(&escapements.iter().map(|one| one.0).collect::<Vec<_>>());
    let apart = if maturity.iter().all(|(age, _)| age % apart == 0) { apart } else { 1 };
    let (oldest, all) =
        (maturity.iter().map(|one| one.0 / apart).max().unwrap_or(1), maturity.iter().map(|one| one.1).sum::<f64>());
    let share = |runs: i32| maturity.iter().filter(|(age, _)| age / apart == runs).map(|(_, share)| share / all).sum();
    let latest = |back: usize| escapements[escapements.len().saturating_sub(back)].1;
    let [assessment_error, fishing_error] =
        ["assessment_cv", "fishing_cv"].map(|name| options.number(name).powi(2).ln_1p().sqrt());
    Plan {
        maturity: (1..=oldest).map(share).collect(),
        spawners: (1..=oldest as usize).rev().map(latest).collect(),
        runs: (options.number("simulated_years") as usize / apart as usize).max(1),
        assessment_error,
        fishing_error,
        has_process_error: options.switch("process_error"),
        short_runs: options.number("short_years") as usize,
    }
}
