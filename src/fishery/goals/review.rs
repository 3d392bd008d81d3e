//! Reviewing a goal: the fit then and now, and escapements against the goals in force.

use super::analysis::Analysis;
use super::figures::{Brood, central_curve, escapement_axis, grid};
use super::options::Goal;
use super::productivity::Chosen;
use super::quantity::Quantity::*;
use super::results::reach;
use super::status::Year;
use super::verdict::{self, high_yield};
use crate::error::{Error, Result};
use crate::fishery::components::names::speaks_of;
use crate::fishery::lexicon;
use crate::method::{Inputs, OptionSpec};
use crate::order::{Order, distinct};
use crate::report::Format::{self, Count, Percent};
use crate::report::{Axis, Cell, Datum, Figure, Layer, Report, Reported, ResultTable, Tone};
use table::{Candidate, ColumnSpec, Draft, Judgement, Kind, Row, TableSpec};

pub(crate) const GOALS: TableSpec = lexicon::table(
    "goals",
    "History of the goal",
    "A row for each goal, which holds from its year until the next.",
    &[
        ColumnSpec::new("year", Kind::Year, "The first year in which it was in force.")
            .means(lexicon::YEARS)
            .means(&[lexicon::YEAR, lexicon::FIRST_YEAR]),
        ColumnSpec::new("lower", Kind::Amount, "Its lower end.").means(&[lexicon::GOAL_LOWER]),
        ColumnSpec::new("upper", Kind::Amount, "Its upper end, if it has one.")
            .optional()
            .means(&[lexicon::GOAL_UPPER]),
    ],
)
.unique(&["year"])
.one_series(lexicon::STOCKS)
.reviews(&[upper_end, inriver_goals])
.optional();

fn upper_end(draft: &Draft) -> Vec<Judgement> {
    let lower = draft.named("lower").filter(|_| draft.named("upper").is_none());
    let could_be =
        |column: &&Candidate| lower.is_some_and(|lower| lower.beside(column).all(|(lower, own)| own >= lower));
    let ask = |column: &Candidate| {
        let message = format!("{} may be the goal's upper end, and is read as that.", column.quoted());
        Judgement::Open(message, vec![column.read_as("It is the upper end", "upper"), column.ignoring()])
    };
    draft.unclaimed().find(could_be).map(ask).into_iter().collect()
}

/// An inriver goal holds the harvest above the count too, so it is no goal for spawners.
fn inriver_goals(draft: &Draft) -> Vec<Judgement> {
    let ask = |column: &Candidate| {
        let (inriver, rest): (Vec<&str>, Vec<&str>) =
            distinct(column.cells()).into_iter().partition(|kind| speaks_of(kind, &[lexicon::INRIVER]));
        let mut choices = vec![column.confirming("They are all goals for spawners")];
        choices.extend((!rest.is_empty()).then(|| column.keeping("Leave out the inriver goals", &rest)));
        let message = format!("{} names an inriver goal, which is judged as a goal for spawners.", column.quoted());
        (!inriver.is_empty()).then_some(Judgement::Open(message, choices))
    };
    draft.columns.iter().filter(|column| !column.is_chosen && column.name().is_none()).filter_map(ask).collect()
}

pub(crate) const LAST_BROOD: OptionSpec =
    OptionSpec::whole("last_brood", "Last brood that the goal was based on", None, 0.0, 9999.0)
        .help("The curve is fitted again to the broods up to it, to compare then with now.")
        .group("Goal review");

pub(crate) struct Review {
    /// In order of first year.
    history: Vec<(i32, Goal)>,
    /// That of the options, or else the latest.
    pub goal: Option<Goal>,
    pub last_brood: Option<i32>,
}

impl Review {
    pub fn read(inputs: &Inputs) -> Result<Self> {
        let goal = |row: Row| {
            let goal =
                Goal { lower: row.need("lower", Row::number)?, upper: row.number("upper").unwrap_or(f64::INFINITY) };
            if goal.lower > goal.upper {
                return Err(row.error("upper", "The upper end is below the lower.", "Swap them, or leave it blank."));
            }
            Ok((row.need("year", Row::year)?, goal))
        };
        let mut history =
            inputs.optional("goals").iter().flat_map(|table| table.rows()).map(goal).collect::<Result<Vec<_>>>()?;
        history.order_by_key(|(year, _)| *year);
        let goal = Goal::from_options(&inputs.options)?.or(history.last().map(|(_, goal)| *goal));
        Ok(Self { history, goal, last_brood: inputs.options.optional_number("last_brood").map(|year| year as i32) })
    }

    /// How many of the broods of these `years` the earlier fit has.
    pub fn earlier(&self, years: &[i32], fewest: usize) -> Result<Option<usize>> {
        let Some(kept) = self.last_brood.map(|last| years.partition_point(|year| *year <= last)) else {
            return Ok(None);
        };
        if kept >= fewest && kept < years.len() {
            return Ok(Some(kept));
        }
        let problem = format!("A review needs {fewest} broods up to this one, and at least one after it.");
        let remedy = match years.get(fewest - 1..years.len() - 1) {
            Some([first, .., last]) => format!("Give a year from {first} to {last}, or leave it empty."),
            _ => "Leave it empty.".into(),
        };
        Err(Error::new(problem, remedy).for_option("last_brood"))
    }

    pub fn write(
        &self,
        report: &mut Report,
        (now, chosen): (&Analysis, Option<&Chosen>),
        then: Option<&Analysis>,
        broods: &[Brood],
        years: &[Year],
    ) {
        let escapements: Vec<f64> = years.iter().filter_map(|year| year.1).collect();
        let goals = self
            .history
            .iter()
            .map(|one| one.1)
            .chain(self.goal)
            .filter(|_| !self.history.is_empty() || then.is_some());
        let is_off = goals.into_iter().any(|goal| goal.warn_of_unit(&escapements, report));
        if !self.history.is_empty() {
            self.write_history(report, years);
        }
        let Some((last, then)) = self.last_brood.zip(then) else { return };
        let (titles, is_new) =
            ([format!("Broods to {last}"), "All broods".into()], |brood: &&Brood| brood.year > Some(last));
        let columns = ["Quantity", &titles[0], "Lower", "Upper", &titles[1], "Lower", "Upper"];
        let mut table = ResultTable::new("review", "The fit then and now", columns);
        for quantity in [SMsy, UMsy, Msy, LnAlpha, Beta, Sigma, Phi].into_iter().filter(|one| now.has(*one)) {
            let label = format!("{} from the broods to {last}", quantity.symbol());
            let [own, latest] =
                [then, now].map(|one| one.reported(quantity, &format!("earlier_{}", quantity.name()), &label));
            let cells = [&own, &latest].into_iter().flat_map(|one| [Some(one.value), one.lower, one.upper]);
            table.push(
                [Cell::text(quantity.symbol())].into_iter().chain(cells.map(|number| quantity.format().cell(number))),
            );
            if own.value.is_finite() {
                report.add(own.headline(quantity == SMsy));
            }
        }
        report.tables.insert(0, table);

        let most = |size: fn(&Brood) -> f64| broods.iter().map(size).fold(0.0, f64::max);
        let reach = reach(now, now.estimate(SMsy, now.conventions), most(|brood| brood.spawners.value), self.goal);
        let point = |brood: &Brood| Datum::at(brood.spawners.value, brood.recruits.value);
        let span = || self.goal.map(|goal| Layer::x_span("Goal", goal.lower, goal.upper));
        let both = |now: &Analysis, line: &dyn Fn(&Analysis) -> Vec<(f64, f64)>| {
            [Layer::line(&titles[0], line(then)).dashed(), Layer::line(&titles[1], line(now))]
        };
        let y = Axis::new("Return (fish)", Count).range(0.0, 1.1 * most(|brood| brood.recruits.value));
        let caption =
            format!("The median return by the broods to {last}, and by all of them. The new broods are labelled.");
        let curves = Figure::new("review-curves", "The curve then and now", caption, escapement_axis(reach), y)
            .layers(span())
            .layer(Layer::line("Replacement", grid(reach).map(|x| (x, x))).tone(Tone::Faint))
            .layers(both(now, &|one| central_curve(one, reach)))
            .layer(
                Layer::points("Earlier broods", broods.iter().filter(|brood| !is_new(brood)).map(point))
                    .tone(Tone::Ink),
            )
            .layer(Layer::points(
                "New broods",
                broods.iter().filter(is_new).map(|brood| point(brood).text(brood.year.unwrap_or(0))),
            ));
        let caption = format!(
            "At each escapement, the probability that sustained yield is at least 90% of MSY. The curve for all broods is the present one{}.",
            Chosen::suffix(chosen)
        );
        let y = Axis::new("Probability", Percent(0)).range(0.0, 1.0);
        let profiles =
            Figure::new("review-yield", "The yield profile then and now", caption, escapement_axis(reach), y)
                .layers(span())
                .layers(both(chosen.map_or(now, |chosen| &chosen.analysis), &|one| {
                    high_yield(one, &grid(reach).collect::<Vec<_>>())
                }));
        report.figures.splice(..0, [curves, profiles]);
        let verdict = verdict::judge(report, self.goal, (then, last), (now, chosen), broods);
        let verdict = if is_off { "The goal is too far from the escapements to be judged.".into() } else { verdict };
        report.summary = format!("{verdict} {}", report.summary);
    }

    fn write_history(&self, report: &mut Report, years: &[Year]) {
        const RESULTS: [&str; 4] = ["Below the goal", "Within the goal", "Above the goal", "No goal yet"];
        let in_force = |year: i32| self.history.iter().rfind(|(from, _)| *from <= year).map(|(_, goal)| *goal);
        let mut table = ResultTable::new(
            "goals",
            "Escapements and the goals in force",
            ["Year", "Escapement", "Lower", "Upper", "Result"],
        )
        .folded();
        let mut points = RESULTS.map(|_| Vec::new());
        for (year, fish) in years.iter().filter_map(|(year, fish, _)| Some((*year, (*fish)?))) {
            let goal = in_force(year);
            let result = goal.map_or(3, |goal| usize::from(fish >= goal.lower) + usize::from(fish > goal.upper));
            let cells =
                [Some(fish), goal.map(|goal| goal.lower), goal.map(|goal| goal.upper)].map(|fish| Count.cell(fish));
            table.push(
                [Format::Year.cell(f64::from(year))].into_iter().chain(cells).chain([Cell::text(RESULTS[result])]),
            );
            points[result].push((f64::from(year), fish));
        }
        for (key, own) in ["below", "within", "above"].into_iter().zip(&points) {
            report.add(
                Reported::new("goal_years", "Years against the goal", own.len() as f64, Count).key("escapement", key),
            );
        }
        let span = years.first().zip(years.last()).map_or(0..0, |(first, last)| first.0..last.0 + 1);
        let steps = |end: fn(Goal) -> f64| {
            let level =
                |year: i32| [-0.5, 0.5].map(|side| (f64::from(year) + side, in_force(year).map_or(f64::NAN, end)));
            let corners = span.clone().flat_map(level).map(|(x, y)| (x, if y.is_finite() { y } else { f64::NAN }));
            Layer::line("Goal in force", corners).tone(Tone::Ink).dashed()
        };
        let [below, within, above, _] = points.each_ref().map(Vec::len);
        let caption = format!(
            "Of the years with a goal, escapement was below it in {below}, within it in {within}, and above it in {above}."
        );
        let (x, y) = (Axis::new("Year", Format::Year), Axis::new("Escapement (fish)", Count).from_zero());
        let marks = RESULTS
            .into_iter()
            .zip(points)
            .filter(|(_, own)| !own.is_empty())
            .map(|(label, own)| Layer::points(label, own));
        let figure = Figure::new("goals", "Escapements against the goals in force", caption, x, y);
        report.figures.insert(1, figure.layers([steps(|goal| goal.lower), steps(|goal| goal.upper)]).layers(marks));
        report.tables.push(table);
    }
}
