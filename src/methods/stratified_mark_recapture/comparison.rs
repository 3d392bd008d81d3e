//! The poolings side by side, and the counts as pooled.

use super::counts::Counts;
use super::estimator::{Darroch, Failure};
use super::pooling::{Candidate, text};
use crate::handoff::Handoff;
use crate::order::Order;
use crate::report::Format::{Count, Fixed, PValue};
use crate::report::{Axis, Cell, Figure, Layer, Report, Reported, ResultTable};
use crate::stats::chi_square;

const MOST_BUTTONS: usize = 3;

/// The first of `candidates` is the one in use.
pub(super) fn write(report: &mut Report, candidates: &[Candidate]) {
    let aic = |candidate: &Candidate| candidate.fit.as_ref().map_or(f64::INFINITY, Darroch::aic);
    let mut order: Vec<usize> = (0..candidates.len()).collect();
    order.order_by(|a, b| aic(&candidates[*a]).total_cmp(&aic(&candidates[*b])));
    let best = aic(&candidates[order[0]]);
    let columns = ["Rows pooled", "Columns pooled", "Abundance", "SE", "Deviance", "df", "Fit p", "ΔAIC", "Remark"];
    let mut table = ResultTable::new("poolings", "Poolings compared", columns).note(
        "A lower ΔAIC is better. A square table always fits exactly, so AIC cannot judge it: pool one side at a time. \
         The SE of a pooling chosen for its AIC is somewhat too small.",
    );
    for at in order {
        let Candidate { pooling, fit } = &candidates[at];
        let [rows, columns] = [&pooling.rows, &pooling.columns].map(text);
        let lead = [&rows, &columns].map(|pools| Cell::text(if pools.is_empty() { "none" } else { pools }));
        let numbers = fit.as_ref().map_or_else(|_| std::array::from_fn(|_| Cell::Empty), |fit| numbers(fit, best));
        let is_sound = candidates[at].is_sound();
        let fault = fit.as_ref().map_or_else(remark, |_| "a capture probability is held at 1");
        let remarks = [(at == 0).then_some("in use"), (!is_sound).then_some(fault)];
        table.push(
            lead.into_iter()
                .chain(numbers)
                .chain([Cell::Text(remarks.into_iter().flatten().collect::<Vec<_>>().join("; "))]),
        );
        let undoes = rows.is_empty() && columns.is_empty();
        if at > 0 && fit.is_ok() && (undoes || (is_sound && report.handoffs.len() < MOST_BUTTONS)) {
            report.handoffs.push(button(rows, columns));
        }
    }
    report.tables.push(table);
    if let Ok(fit) = &candidates[0].fit {
        report.add(Reported::new("deviance", "Deviance", fit.deviance(), Fixed(2)));
        report.add(Reported::new("delta_aic", "ΔAIC", fit.aic() - best, Fixed(2)));
    }
}

fn numbers(fit: &Darroch, best: f64) -> [Cell; 6] {
    let ((value, se), df) = (fit.total(), fit.fit_df() as f64);
    let p_value = (df > 0.0).then(|| chi_square::tail(fit.deviance(), df));
    [
        Count.cell(value),
        Count.cell(se),
        Fixed(1).cell(fit.deviance()),
        Count.cell(df),
        PValue.cell(p_value),
        Fixed(1).cell(fit.aic() - best),
    ]
}

fn remark(failure: &Failure) -> &'static str {
    match failure {
        Failure::Empty(_) => "a stratum has no recaptures",
        Failure::Singular => "singular",
        Failure::Unsettled => "no clear peak",
    }
}

fn button(rows: String, columns: String) -> Handoff {
    let label = match (rows.as_str(), columns.as_str()) {
        ("", "") => "Pool nothing".into(),
        (rows, "") => format!("Pool rows {rows}"),
        ("", columns) => format!("Pool columns {columns}"),
        (rows, columns) => format!("Pool rows {rows} and columns {columns}"),
    };
    Handoff::new(label, super::spec::METHOD.name).option("pool_rows", rows).option("pool_columns", columns).merge()
}

pub(super) fn write_counts(report: &mut Report, counts: &Counts) {
    let Counts { releases, recoveries, recaptures, unseen, unmarked } = counts;
    let columns = ["Release"].into_iter().chain(recoveries.iter().map(String::as_str)).chain(["Not recaptured"]);
    let mut table = ResultTable::new("counts", "The counts as pooled", columns);
    let mut tiles = Vec::new();
    for (row, (name, found)) in releases.iter().zip(recaptures).enumerate() {
        table.push(
            [Cell::text(name)].into_iter().chain(found.iter().chain([&unseen[row]]).map(|count| Count.cell(*count))),
        );
        tiles.extend(found.iter().enumerate().map(|(column, count)| (column as f64, row as f64, *count)));
    }
    table.push(
        [Cell::text("Unmarked")]
            .into_iter()
            .chain(unmarked.iter().map(|count| Count.cell(*count)))
            .chain([Cell::Empty]),
    );
    report.tables.push(table.folded());
    let (x, y) =
        (Axis::categories("Stratum of recovery", recoveries), Axis::categories("Stratum of release", releases));
    let caption = "Where each release was found again. With complete mixing every row would have the same pattern.";
    report
        .figures
        .push(Figure::new("recaptures", "Recaptures", caption, x, y).layer(Layer::tiles("Recaptures", tiles)));
}
