//! The report of one or more sets of samples.

use super::analysis::Analysis;
use super::{comparisons, figures, tables};
use crate::fishery::ages::Sex;
use crate::fishery::ages::stratified::{Composition, Design, pools};
use crate::report::Format::{Count, Fixed, Percent, Significant};
use crate::report::{Cell, Report, Reported, ResultTable};
use crate::stats::interval::Interval;
use crate::text::sentence_list;

pub(super) fn write(report: &mut Report, analyses: &[Analysis], design: Design, level: f64) {
    let Some(focus) = analyses.iter().rev().max_by_key(|analysis| (analysis.by_age.is_some(), analysis.group.year))
    else {
        return;
    };
    let several = analyses.len() > 1;
    let keyed = |analysis: &Analysis, estimate| if several { analysis.group.keyed(estimate) } else { estimate };
    let level_text = report.level_text();
    for estimate in focus_estimates(focus, level) {
        report.add(if several {
            estimate.labelled(|label| format!("{label}, {}", focus.group.title()))
        } else {
            estimate
        });
    }
    report.summary = summary(report, focus);
    report.tables.push(tables::composition(focus, "composition"));
    for (analysis, number) in analyses.iter().zip(1..) {
        let is_focus = std::ptr::eq(analysis, focus);
        let mut estimates = breakdowns(analysis, several, level);
        estimates.extend(overall(analysis, level).into_iter().flatten().map(|estimate| estimate.headline(is_focus)));
        estimates.into_iter().for_each(|estimate| report.add(keyed(analysis, estimate)));
        if !is_focus {
            report.tables.push(tables::composition(analysis, &format!("composition-{number}")).folded());
        }
    }
    if several {
        report.note(format!(
            "The headline numbers are for {}. The tables give the other samples too.",
            focus.group.title()
        ));
    }
    report.tables.extend([
        overview(analyses, level),
        tables::intervals(analyses, level, &level_text),
        tables::strata(analyses),
    ]);
    comparisons::write(report, analyses, &keyed);
    report.figures.extend(figures::all(analyses, focus, level, &level_text));
    show_working(report, focus, design);
}

/// The proportion, and the number where there is a total.
fn class_estimates(
    analysis: &Analysis,
    (composition, at): (&Composition, usize),
    prefix: &str,
    level: f64,
) -> Vec<Reported> {
    let class = &composition.classes[at];
    let proportion = Reported::of(&format!("{prefix}proportion"), "Share of fish", &class.proportion, Percent(1));
    let number = class.number.as_ref().zip(analysis.total.as_ref()).map(|(number, total)| {
        let interval = composition.number_interval(class, number, total.value(), level);
        Reported::of(&format!("{prefix}abundance"), "Number of fish", number, Count).with_interval(interval)
    });
    [proportion.with_interval(composition.proportion_interval(class, level))].into_iter().chain(number).collect()
}

fn commonest(composition: &Composition) -> usize {
    let share = |at: &usize| composition.classes[*at].proportion.value();
    (0..composition.classes.len()).max_by(|a, b| share(a).total_cmp(&share(b))).unwrap_or(0)
}

fn focus_estimates(focus: &Analysis, level: f64) -> Vec<Reported> {
    let Some(by_age) = &focus.by_age else { return Vec::new() };
    let at_age = |at: usize| {
        let estimates = class_estimates(focus, (by_age, at), "", level).into_iter();
        estimates.map(move |estimate| estimate.key("age", focus.ages[at]).headline(at == commonest(by_age)))
    };
    (0..focus.ages.len()).flat_map(at_age).collect()
}

fn breakdowns(analysis: &Analysis, several: bool, level: f64) -> Vec<Reported> {
    let mut all = Vec::new();
    for sex in [None, Some(Sex::Female), Some(Sex::Male)] {
        for age in (0..analysis.ages.len()).map(Some).chain([None]) {
            let prefix = match (sex, age) {
                (Some(_), Some(_)) => Some("age_sex_"),
                (Some(_), None) => Some("sex_"),
                (None, _) => several.then_some("group_"),
            };
            let class = analysis.class(sex, age).zip(prefix);
            let mut estimates =
                class.map(|(class, prefix)| class_estimates(analysis, class, prefix, level)).unwrap_or_default();
            estimates.extend(analysis.lengths(sex, age).map(|lengths| {
                let (mean, se) = (lengths.mean, lengths.se.unwrap_or(f64::NAN));
                let interval =
                    lengths.se.map(|se| Interval::student(mean, se, lengths.freedom, level).within(0.0, f64::INFINITY));
                interval.into_iter().fold(
                    Reported::new("mean_length", "Mean length", mean, Fixed(1)).with_se(se),
                    Reported::with_interval,
                )
            }));
            for estimate in estimates {
                let estimate = sex.iter().fold(estimate, |estimate, sex| estimate.key("sex", sex.name()));
                all.push(age.iter().fold(estimate, |estimate, at| estimate.key("age", analysis.ages[*at])));
            }
        }
    }
    all
}

/// The sex ratio and the effective sample size.
fn overall(analysis: &Analysis, level: f64) -> [Option<Reported>; 2] {
    let ratio =
        analysis.by_sex.as_ref().filter(|by_sex| by_sex.classes[Sex::Female as usize].proportion.value() > 0.0).map(
            |by_sex| {
                let males = &by_sex.classes[Sex::Male as usize];
                let (share, ends) = (males.proportion.value(), by_sex.proportion_interval(males, level));
                let odds = |share: f64| share / (1.0 - share);
                let ratio = males.proportion.apply(odds(share), (1.0 - share).powi(-2));
                Reported::of("sex_ratio", "Males per female", &ratio, Fixed(2))
                    .with_interval(Interval::new((odds(ends.lower), odds(ends.upper)), ends.method))
            },
        );
    let size = analysis.by_age.as_ref().and_then(|by_age| by_age.effective_size);
    [ratio, size.map(|size| Reported::new("effective_sample_size", "Effective sample size", size, Count))]
}

fn overview(analyses: &[Analysis], level: f64) -> ResultTable {
    let columns = ["Samples", "Fish aged", "Effective sample size", "Males per female", "SE"];
    let mut table = ResultTable::new("overview", "Sample size and sex ratio", columns)
        .note("The effective size is the simple random sample, from an endless run, that would be as precise.");
    for analysis in analyses {
        let [ratio, size] = overall(analysis, level);
        table.push([
            Cell::text(analysis.group.title()),
            Count.cell(analysis.by_age.as_ref().map(|by_age| by_age.sampled)),
            Count.cell(size.map(|size| size.value)),
            Fixed(2).cell(ratio.as_ref().map(|ratio| ratio.value)),
            Fixed(2).cell(ratio.and_then(|ratio| ratio.se)),
        ]);
    }
    table
}

fn summary(report: &Report, focus: &Analysis) -> String {
    let Some(by_age) = &focus.by_age else {
        let males = focus.male_share().map(|share| format!(", but {} were males", Percent(1).text(share.value())));
        let what = focus.group.label("Too few fish were aged for an age composition");
        return format!("{what}{}.", males.unwrap_or_default());
    };
    let (at, total) = (commonest(by_age), focus.total.as_ref());
    let class = &by_age.classes[at];
    let fish = class.number.as_ref().and(total).map(|total| {
        let whole = Reported::of("", "", total, Count).rounded();
        format!(", or about {} of {}", report.card("abundance").value, whole.value)
    });
    let share = report.card("proportion").value;
    format!(
        "{} was {}, with {share} of the fish{}.",
        focus.group.label("The commonest age"),
        focus.ages[at],
        fish.unwrap_or_default()
    )
}

fn show_working(report: &mut Report, focus: &Analysis, design: Design) {
    let Some(by_age) = &focus.by_age else { return };
    let at = commonest(by_age);
    let (age, class) = (focus.ages[at], &by_age.classes[at]);
    for pool in pools(&focus.strata, design, &|fish| fish.age.is_some()).0 {
        let strata = &focus.strata[pool.strata];
        let of_age = strata.iter().flat_map(|stratum| &stratum.fish).filter(|fish| fish.age == Some(age));
        let found = of_age.fold(0.0, |sum, fish| sum + fish.count);
        let [n, total, p] =
            [Count.text(pool.sampled), Count.text(pool.weight.value()), Significant(3).text(found / pool.sampled)];
        let place = if focus.strata.len() > 1 {
            format!(" in {}", sentence_list(strata.iter().map(|stratum| &stratum.name)))
        } else {
            String::new()
        };
        let correction = if design.finite_population && focus.total.is_some() {
            format!("(1 − {n} / {total}) × ")
        } else {
            String::new()
        };
        let variance = if pool.sampled > 1.0 {
            format!(", with variance {correction}{p} × (1 − {p}) / ({n} − 1)")
        } else {
            String::new()
        };
        report.step(format!("Share of age {age}{place}"), format!("{} / {n} = {p}{variance}", Count.text(found)));
        if focus.total.is_some() {
            report.step(
                format!("Fish of age {age}{place}"),
                format!("{total} × {p} = {}", Count.text(pool.weight.value() * found / pool.sampled)),
            );
        }
    }
    if let Some((number, total)) = class.number.as_ref().zip(focus.total.as_ref()) {
        let [fish, se, all] = [number.value(), number.se(), total.value()].map(|value| Count.text(value));
        report.step(
            format!("Age {age} in all"),
            format!("{fish} (SE {se}) of {all} = {}", Percent(1).text(class.proportion.value())),
        );
    }
}
