//! The report of where to spend.

use super::estimator;
use super::read::{self, Source};
use crate::error::Result;
use crate::method::Inputs;
use crate::order::Order;
use crate::report::Format::{Count, Percent, Significant};
use crate::report::{Axis, Cell, Figure, Layer, Report, Reported, ResultTable, Tone};
use crate::text::sentence_list;

/// How far the SE falls when this share of the variance goes.
fn se_cut(saved: f64) -> f64 {
    1.0 - (1.0 - saved).max(0.0).sqrt()
}

fn saved(sources: &[Source], added: &[f64]) -> f64 {
    sources.iter().zip(added).map(|(source, more)| source.saved(*more)).sum()
}

pub(super) fn run(inputs: &Inputs, report: &mut Report) -> Result<()> {
    let mut sources = read::read(inputs.table("variances")?)?;
    let rank = |source: &Source| (source.gain().unwrap_or(-1.0), source.share);
    sources.order_by(|a, b| rank(b).0.total_cmp(&rank(a).0).then(b.share.total_cmp(&a.share)));
    let spent: f64 = sources.iter().filter_map(|source| source.sampling).map(|now| now.samples * now.cost).sum();
    let budget = inputs.options.optional_number("budget").unwrap_or(spent / 10.0);
    let added = estimator::best(&sources, budget);
    write_sources(report, &sources, &added);
    let first = &sources[0];
    if first.sampling.is_none() {
        let cut = se_cut(first.share);
        report.summary = format!(
            "The largest source is \"{}\", and removing it would cut the SE by {}.",
            first.name,
            Percent(0).text(cut)
        );
        report.add(
            Reported::new("largest_se_reduction", "Most that one source could cut the SE", cut, Percent(0))
                .headline(true),
        );
        report
            .note("Fill in samples and cost for each source that could be sampled more, to see where money buys most.");
        report.figures.push(shares(&sources));
        return Ok(());
    }
    report.resolve_option("budget", budget);
    let cut = se_cut(saved(&sources, &added));
    report.add(Reported::new("se_reduction", "Cut in the SE", cut, Percent(1)).headline(true));
    if let Some(cv) = inputs.options.optional_number("cv") {
        report.add(Reported::new("planned_cv", "CV with these samples", cv * (1.0 - cut), Percent(1)).headline(true));
    }
    let (money, cut_text) = (Significant(3).text(budget), Percent(0).text(cut));
    report.summary = format!(
        "More sampling buys most at \"{}\", and spending {money} as shown cuts the SE by {cut_text}.",
        first.name
    );
    report.step(
        "The cut in the SE, from the share of variance removed",
        format!("1 − √(1 − {}) = {}", Significant(3).text(saved(&sources, &added)), Percent(1).text(cut)),
    );
    let fixed = sentence_list(
        sources.iter().filter(|source| source.sampling.is_none()).map(|source| format!("\"{}\"", source.name)),
    );
    if !fixed.is_empty() {
        report.note(format!("Sources with no cost stay as they are: {fixed}."));
    }
    report.figures.extend([returns(&sources, budget), shares(&sources)]);
    Ok(())
}

fn write_sources(report: &mut Report, sources: &[Source], added: &[f64]) {
    let columns = [
        "Source",
        "Share of variance",
        "Samples now",
        "Cost of one",
        "Gain for the cost",
        "Samples to add",
        "Spend",
        "Variance removed",
    ];
    let mut table = ResultTable::new("allocation", "Where more sampling buys most", columns)
        .note("Gain for the cost is the variance that the next unit of money removes, against the best source's.");
    for (rank, (source, &more)) in sources.iter().zip(added).enumerate() {
        let lead = [Cell::text(source.name), Percent(1).cell(source.share)];
        let Some(now) = source.sampling else {
            table.push(lead.into_iter().chain((2..columns.len()).map(|_| Cell::Empty)));
            continue;
        };
        let gain = source.gain().zip(sources[0].gain()).map(|(own, best)| own / best);
        let present = [Count.cell(now.samples), Significant(3).cell(now.cost), Percent(1).cell(gain)];
        table.push(lead.into_iter().chain(present).chain([
            Count.cell(more),
            Significant(3).cell(more * now.cost),
            Percent(1).cell(source.saved(more)),
        ]));
        report.add(
            Reported::new("sample_size", "Samples in all", now.samples + more, Count)
                .key("source", source.name)
                .headline(rank == 0),
        );
    }
    report.tables.push(table);
}

fn returns(sources: &[Source], budget: f64) -> Figure {
    const MOST_LINES: usize = 4;
    let curve = |saved: &dyn Fn(f64) -> f64| -> Vec<(f64, f64)> {
        (0..=20).map(|step| budget * f64::from(step) / 10.0).map(|spend| (spend, se_cut(saved(spend)))).collect()
    };
    let alone = sources.iter().filter(|source| source.sampling.is_some()).take(MOST_LINES);
    let alone = alone.map(|source| Layer::line(source.name, curve(&|spend| source.saved(source.affordable(spend)))));
    let mix = Layer::line("Best mix", curve(&|spend| saved(sources, &estimator::best(sources, spend))))
        .tone(Tone::Ink)
        .dashed();
    let (x, y) = (Axis::new("Extra spending", Significant(3)), Axis::new("Cut in the SE", Percent(0)).from_zero());
    let caption =
        "Each solid line puts all the extra money into one source. The steepest at the start is the best buy.";
    Figure::new("returns", "What more sampling buys", caption, x, y).layers(alone).layer(mix)
}

fn shares(sources: &[Source]) -> Figure {
    const MOST_BARS: usize = 10;
    let mut largest: Vec<&Source> = sources.iter().collect();
    largest.order_by(|a, b| b.share.total_cmp(&a.share));
    largest.truncate(MOST_BARS);
    let x = Axis::new("Share of variance", Percent(0)).from_zero();
    let y = Axis::categories("Source", largest.iter().map(|source| source.name));
    let bars = Layer::bars("", largest.iter().zip(0..).map(|(source, row)| (source.share, f64::from(row))));
    Figure::new("shares", "Sources of variance", "The largest sources as they are now.", x, y).layer(bars)
}
