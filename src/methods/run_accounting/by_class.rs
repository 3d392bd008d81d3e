//! The report of the run by age and by sex.

use super::ages::Divided;
use super::estimator::count_interval;
use super::few_fish::FewFish;
use super::ledger::{Ledger, dated};
use super::results::{TOTALS, cells, year_axis, yearly};
use crate::fishery::ages::Sex;
use crate::fishery::ages::class::Class;
use crate::order::{Order, distinct};
use crate::report::Format::{Count, Fixed, Percent, Year};
use crate::report::{Axis, Cell, Datum, Figure, Layer, Report, Reported, ResultTable};
use crate::stats::Estimate;
use crate::stats::interval::Interval;
use crate::text::sentence_list;

type Total = fn(&Ledger) -> Option<Estimate>;

/// Each with its name and its label.
const WHOLES: [(&str, &str, Total); 3] = [
    ("run", "Run", Ledger::run),
    ("harvest", "Harvest", Ledger::harvest),
    ("escapement", "Escapement", Ledger::escapement),
];

fn rate_interval(few: &FewFish, rate: &Estimate, of: &dyn Fn(&Ledger) -> Option<Estimate>, level: f64) -> Interval {
    few.interval(rate, of, &|rate| Interval::logit(rate.value(), rate.se(), level)).within(0.0, 1.0)
}

/// `what` is "age" or "sex", and `link` the word before it in each estimate's name.
fn write(report: &mut Report, years: &[&Divided], (link, what): (&str, &str), level: f64) {
    let heading = if what == "age" { "Age" } else { "Class" };
    let columns = ["Year", heading].into_iter().chain(TOTALS);
    let mut table = ResultTable::new(&format!("run_by_{what}"), format!("Run by {what}"), columns);
    let columns = ["Year", heading, "Component", "Fish", "SE"];
    let mut parts =
        ResultTable::new(&format!("components_by_{what}"), format!("Components by {what}"), columns).folded();
    let mut negative = Vec::new();
    for (year, own @ (class, ledger)) in
        years.iter().flat_map(|year| year.classes.iter().map(move |class| (year, class)))
    {
        let few = FewFish::new(year, own, level);
        let mut totals = WHOLES.map(|(_, _, total)| total(ledger));
        if let Some(fish) = totals[2].as_mut().filter(|fish| fish.value() < -1e-9) {
            negative.push(dated(&format!("{} ({})", class.text(), Count.text(fish.value())), ledger.year));
            *fish = fish.apply(0.0, 1.0);
        }
        let named = |name: &str, label: &str| (format!("{name}_{link}_{what}"), format!("{label} {link} {what}"));
        let count = |(name, label): (String, String), fish: &Estimate, of: &dyn Fn(&Ledger) -> Option<Estimate>| {
            let most =
                of(year.whole).filter(|whole| whole.variance() == 0.0).map_or(f64::INFINITY, |whole| whole.value());
            let ends = few.interval(fish, of, &|fish| count_interval(fish, 0.0, level));
            Reported::of(&name, &label, fish, Count).with_interval(ends.within(0.0, most.max(fish.value())))
        };
        let mut estimates = Vec::new();
        for ((name, label, total), fish) in WHOLES.into_iter().zip(&totals) {
            estimates.extend(fish.as_ref().map(|fish| count(named(name, label), fish, &total)));
        }
        let rate = ledger.harvest_rate().filter(|rate| rate.value() <= 1.0);
        let (name, label) = named("harvest_rate", "Harvest rate");
        estimates.extend(rate.as_ref().map(|rate| {
            Reported::of(&name, &label, rate, Percent(1)).with_interval(rate_interval(
                &few,
                rate,
                &Ledger::harvest_rate,
                level,
            ))
        }));
        let shown = class.age.filter(|_| class.sex.is_none()).map_or(class.text(), |age| age.to_string());
        let names = || [Year.cell(ledger.year.map(f64::from)), Cell::text(&shown)].into_iter();
        for (at, part) in ledger.parts.iter().enumerate() {
            let Some(fish) = &part.fish else { continue };
            estimates.push(
                count(named("component", "Fish"), fish, &|ledger| ledger.parts[at].fish.clone())
                    .key("component", &part.name),
            );
            parts.push(names().chain([Cell::text(&part.name)]).chain(cells(Some(fish), Count)));
        }
        estimates.into_iter().for_each(|estimate| report.add(keyed(yearly(estimate, ledger.year), *class)));
        let numbers = totals.iter().flat_map(|fish| cells(fish.as_ref(), Count));
        table.push(names().chain(numbers).chain(cells(rate.as_ref(), Percent(1))));
    }
    if !negative.is_empty() {
        report.warn(format!(
            "Removals exceed the count for {}. Escapement there is set to zero, so the classes sum to more than the total.",
            sentence_list(negative)
        ));
    }
    if !years.is_empty() {
        table.folded = table.rows.len() > 30;
        report.tables.extend([table, parts]);
    }
}

fn keyed(estimate: Reported, Class { age, sex }: Class) -> Reported {
    let estimate = age.iter().fold(estimate, |estimate, age| estimate.key("age", age));
    sex.iter().fold(estimate, |estimate, sex| estimate.key("sex", sex.name()))
}

pub(super) fn write_ages(report: &mut Report, years: &[Divided], level: f64) {
    write(report, &years.iter().collect::<Vec<_>>(), ("at", "age"), level);
    if years.is_empty() {
        return;
    }
    let (x, places) = year_axis(&years.iter().map(|year| year.whole.year).collect::<Vec<_>>());
    let layer = |wanted: Class| {
        let run = |year: &Divided| year.classes.iter().find(|(class, _)| *class == wanted)?.1.run();
        let bars = years.iter().zip(&places).filter_map(|(year, x)| Some((*x, run(year)?.value())));
        Layer::bars(wanted.text().replacen('a', "A", 1), bars)
    };
    let classes = distinct(years.iter().flat_map(|year| &year.classes).map(|(class, _)| *class));
    let y = Axis::new("Total run (fish)", Count).from_zero();
    let figure = Figure::new("run-by-age", "Run by age", "Each bar is a year's run, divided by age.", x, y);
    report.figures.push(figure.layers(classes.into_iter().map(layer)));
    for year in years {
        let age = mean_age(year).map(|age| {
            let reported = Reported::of("escapement_mean_age", "Mean age of the escapement", &age, Fixed(2));
            let freedom = year.counted.as_ref().and_then(|shares| shares.size).map_or(f64::INFINITY, |size| size - 1.0);
            yearly(
                reported.with_interval(Interval::student(age.value(), age.se(), freedom.clamp(1.0, 1e4), level)),
                year.whole.year,
            )
        });
        age.into_iter().for_each(|age| report.add(age));
    }
}

/// Of the escapement. `None` where only the years at sea are known.
pub(super) fn mean_age(year: &Divided) -> Option<Estimate> {
    let (mut years, mut all) = (Estimate::default(), Estimate::default());
    for (class, ledger) in &year.classes {
        let (age, fish) = (class.age.filter(|age| !age.is_ocean())?, ledger.escapement()?);
        if fish.value() > 0.0 {
            years += &fish * f64::from(age.total);
            all += fish;
        }
    }
    (all.value() > 0.0).then(|| years / all)
}

pub(super) fn write_sexes(report: &mut Report, sexed: &[Divided], both: &[Divided], level: f64) {
    let mut years: Vec<&Divided> = sexed.iter().chain(both).collect();
    years.order_by_key(|year| year.whole.year);
    write(report, &years, ("by", "sex"), level);
    let (x, places) = year_axis(&sexed.iter().map(|year| year.whole.year).collect::<Vec<_>>());
    let mut layers = Vec::new();
    for ((name, label, total), offset) in WHOLES.into_iter().zip([-0.15, 0.0, 0.15]) {
        let mut points = Vec::new();
        for (year, x) in sexed.iter().zip(&places) {
            let Some(females) = year.classes.iter().find(|(class, _)| class.sex == Some(Sex::Female)) else { continue };
            let whole = total(year.whole).filter(|whole| whole.value() > 0.0);
            let of = |ledger: &Ledger| Some(total(ledger)? / whole.as_ref()?);
            let Some(share) = of(&females.1).filter(|share| (0.0..=1.0).contains(&share.value())) else { continue };
            let ends = rate_interval(&FewFish::new(year, females, level), &share, &of, level);
            let reported = Reported::of("female_share", "Share of females", &share, Percent(1)).with_interval(ends);
            report.add(yearly(reported, year.whole.year).key("of", name));
            points.push(Datum::at(x + offset, share.value()).y_range(ends.lower, ends.upper));
        }
        layers.extend((!points.is_empty()).then(|| Layer::points(label, points)));
    }
    let caption = format!("The share of the fish that were female, with its {} interval.", report.level_text());
    let figure =
        Figure::new("females", "Females", caption, x, Axis::new("Share of females", Percent(0)).range(0.0, 1.0));
    report.figures.extend((!layers.is_empty()).then(|| figure.layers(layers)));
}
