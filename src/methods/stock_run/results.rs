//! The estimates, tables and working of one stock's run.

use super::estimator::{Run, Season, UPSTREAM};
use super::proportions::Evidence;
use super::read::Stratum;
use super::simulate::Outcome;
use crate::report::Format::{self, Count, Fixed, Percent, Significant};
use crate::report::{Cell, Report, Reported, ResultTable, Shown};

const NUMBERS: [&str; 4] = ["Stock's fish", "SE", "Lower", "Upper"];

impl Outcome {
    fn reported(&self, name: &str, label: &str, format: Format) -> Reported {
        Reported::of(name, label, &self.estimate, format).with_interval(self.interval)
    }

    fn cells(&self, format: Format) -> [Cell; 4] {
        [self.estimate.value(), self.estimate.se(), self.interval.lower, self.interval.upper]
            .map(|one| format.cell(one))
    }

    fn text(&self) -> String {
        format!("{} (SE {})", Count.text(self.estimate.value()), Count.text(self.estimate.se()))
    }
}

impl Season<'_> {
    fn add(&self, report: &mut Report, estimate: Reported) {
        report.add(self.year.iter().fold(estimate, |estimate, year| estimate.key("year", year)));
    }

    fn row(&self, names: &[&str], numbers: impl IntoIterator<Item = Cell>) -> Vec<Cell> {
        let year = self.year.map_or(Cell::Empty, |year| Format::Year.cell(f64::from(year)));
        [year].into_iter().chain(names.iter().map(Cell::text)).chain(numbers).collect()
    }
}

fn table(name: &str, title: &str, columns: &[&[&str]]) -> ResultTable {
    ResultTable::new(name, title, ["Year"].iter().chain(columns.iter().copied().flatten()))
}

pub(super) fn write(report: &mut Report, seasons: &[Season]) {
    let level = report.level_text();
    let mut totals = table("run", "The run by component", &[&["Component", "Estimate"], &NUMBERS[1..]])
        .note(format!("The {level} limits are by simulation."));
    let shares = ["Share of harvest", "SE of harvest share", "Share of run", "SE of run share"];
    let mut fisheries = table("fisheries", "Harvest by fishery", &[&["Fishery"], &NUMBERS, &shares]);
    let mut areas =
        table("areas", "Harvest by area", &[&["Fishery", "Area", "All stocks", "Proportion"], &NUMBERS]).folded();
    let details = ["Fishery", "Area", "Stratum", "Evidence", "All stocks", "Proportion"];
    let mut strata = table("strata", "Harvest by stratum", &[&details, &NUMBERS]).folded();
    let latest = seasons.iter().rfind(|season| season.run.is_some()).or(seasons.last());
    for season in seasons {
        add_totals(report, &mut totals, season, latest.is_some_and(|latest| latest.year == season.year));
        add_fisheries(report, &mut fisheries, season);
        add_areas(report, &mut areas, &mut strata, season);
        show_working(report, season);
    }
    report.tables.extend([totals, fisheries, areas, strata]);
}

fn add_totals(report: &mut Report, table: &mut ResultTable, season: &Season, latest: bool) {
    let (level, when) = (report.level_text(), season.when());
    let mut add = |name: &str, label: &str, outcome: &Outcome, format: Format, headline: bool| {
        let reported = outcome.reported(name, label, format).headline(headline && latest);
        let shown = reported.rounded();
        season.add(report, reported);
        table.push(season.row(&[label], outcome.cells(format)));
        shown
    };
    let fish = |Shown { value, interval, .. }: Shown| {
        format!("{value} fish{}", interval.map(|limits| format!(" ({level} interval {limits})")).unwrap_or_default())
    };
    let run_summary = season.run.as_ref().map(|run| {
        let total = fish(add("total_run", "Total run", &run.total, Count, true));
        let rate = add("harvest_rate", "Harvest rate", &run.harvest_rate, Percent(1), true).value;
        add("total_harvest", "Total harvest", &run.total_harvest, Count, true);
        format!("The run{when} was about {total}, of which {rate} were harvested.")
    });
    let harvest =
        fish(add("downstream_harvest", "Harvest in the strata", &season.harvest, Count, season.run.is_none()));
    if let Some(run) = &season.run {
        add("abundance", "Passage at the tagging site", &run.abundance, Count, true);
        add("upstream_harvest", "Harvest upstream", &run.upstream_harvest, Count, false);
        let escapement = [Count.cell(run.inriver.escapement), Cell::Empty, Cell::Empty, Cell::Empty];
        table.push(season.row(&["Escapement"], escapement));
        season.add(report, Reported::new("escapement", "Escapement", run.inriver.escapement, Count));
        season.add(report, Reported::of("marks", "Marked fish", &run.inriver.experiment.sample.marks, Count));
    }
    if latest {
        report.summary = run_summary.unwrap_or_else(|| format!("The stock's harvest{when} was about {harvest}."));
        let strata = season.fisheries.iter().flat_map(|fishery| &fishery.areas).flat_map(|area| &area.strata);
        let unmeasured: f64 = strata.filter(|(one, _)| one.lacks_error()).map(|(_, fish)| fish.estimate.value()).sum();
        // Less could not move the limits far, even if it were wholly wrong.
        if unmeasured > season.run.as_ref().map_or(&season.harvest, |run| &run.total).estimate.se() / 2.0 {
            report.summary += " Some of it rests on proportions whose error is not known, and is left out.";
        }
    }
}

fn add_fisheries(report: &mut Report, table: &mut ResultTable, season: &Season) {
    for fishery in &season.fisheries {
        season.add(
            report,
            fishery.harvest.reported("stock_harvest", "Stock harvest", Count).key("fishery", fishery.name),
        );
    }
    let below = season.fisheries.iter().map(|fishery| (fishery.name, &fishery.harvest));
    let upstream = season.run.as_ref().map(|run| (UPSTREAM, &run.upstream_harvest));
    for (position, (name, harvest)) in below.chain(upstream).enumerate() {
        let mut cells = Vec::from(harvest.cells(Count));
        for (which, (estimate, label)) in
            [("harvest_share", "Share of harvest"), ("run_share", "Share of run")].into_iter().enumerate()
        {
            let share = season.run.as_ref().map(|run| &run.shares[position][which]);
            let share = share.filter(|share| share.estimate.value().is_finite());
            cells.push(Percent(1).cell(share.map(|share| share.estimate.value())));
            cells.push(Percent(1).cell(share.map(|share| share.estimate.se())));
            if let Some(share) = share {
                season.add(report, share.reported(estimate, label, Percent(1)).key("fishery", name));
            }
        }
        table.push(season.row(&[name], cells));
    }
}

fn add_areas(report: &mut Report, areas: &mut ResultTable, strata: &mut ResultTable, season: &Season) {
    for (fishery, area) in season.fisheries.iter().flat_map(|one| one.areas.iter().map(|area| (one.name, area))) {
        let mut all_stocks = 0.0;
        for (stratum, harvest) in &area.strata {
            let (place, mixed) = (&stratum.place, stratum.mixed_harvest().value());
            all_stocks += mixed;
            season.add(report, place.keyed(harvest.reported("stratum_harvest", "Stock harvest", Count)));
            let name = place.name.iter().cloned().chain(place.dates_text()).collect::<Vec<_>>().join(", ");
            let numbers = [Count.cell(mixed), Fixed(3).cell(stratum.proportion.estimate.value())];
            strata.push(
                season.row(
                    &[fishery, area.name, &name, &basis(stratum)],
                    numbers.into_iter().chain(harvest.cells(Count)),
                ),
            );
        }
        let reported = area.harvest.reported("area_harvest", "Stock harvest", Count);
        season.add(report, reported.key("fishery", fishery).key("area", area.name));
        let numbers = [Count.cell(all_stocks), Fixed(3).cell(area.harvest.estimate.value() / all_stocks)];
        areas.push(season.row(&[fishery, area.name], numbers.into_iter().chain(area.harvest.cells(Count))));
    }
}

fn basis(stratum: &Stratum) -> String {
    match stratum.basis {
        Evidence::Sampled => "Sampled".into(),
        Evidence::Assumed => "Assumed".into(),
        Evidence::Closed => "No harvest".into(),
        Evidence::Borrowed(line) => format!("Borrowed from row {line}"),
        Evidence::Repeated(line) => format!("Repeats row {line}"),
    }
}

fn show_working(report: &mut Report, season: &Season) {
    let when = season.when();
    let parts: Vec<String> =
        season.fisheries.iter().map(|fishery| Count.text(fishery.harvest.estimate.value())).collect();
    report.step(
        format!("Harvest{when}: each stratum's harvest × its stock proportion, summed by fishery"),
        format!("{} = {}", parts.join(" + "), season.harvest.text()),
    );
    let Some(Run { inriver, abundance, upstream_harvest, total, total_harvest, harvest_rate, .. }) = &season.run else {
        return;
    };
    let sample = &inriver.experiment.sample;
    let [examined, recaptured, escapement] =
        [sample.examined, sample.recaptured, inriver.escapement].map(|fish| Count.text(fish));
    let [passage, below, taken, run] =
        [abundance, &season.harvest, total_harvest, total].map(|one| Count.text(one.estimate.value()));
    let marks = Significant(4).text(sample.marks.value());
    report.step(
        format!("Passage at the tagging site{when}, by Bailey's estimator"),
        format!("{marks} × ({examined} + 1) / ({recaptured} + 1) = {}", abundance.text()),
    );
    report.step(
        format!("Upstream harvest, total run and harvest rate{when}"),
        format!(
            "{passage} − {escapement} = {}\n{below} + {passage} = {}\n{taken} / {run} = {}",
            upstream_harvest.text(),
            total.text(),
            Percent(1).text(harvest_rate.estimate.value())
        ),
    );
}
