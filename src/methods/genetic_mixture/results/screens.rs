//! The report of the baseline's screens.

use super::evaluation::MOST_ROWS;
use crate::host::Host;
use crate::methods::genetic_mixture::baseline::Baseline;
use crate::methods::genetic_mixture::screens::{ALPHA, fst, hardy_weinberg, linkage};
use crate::report::Format::{Count, Fixed, PValue};
use crate::report::{Axis, Cell, Figure, Layer, Report, ResultTable};
use crate::text::sentence_list;

/// The whole matrix of F_ST is offered for up to this many populations.
const MOST_IN_MATRIX: usize = 500;

pub(crate) fn write(report: &mut Report, baseline: &Baseline, host: &Host) {
    if baseline.genotypes.fish.is_empty() {
        report.note("A BAYES baseline holds only allele counts, so it cannot be screened for Hardy–Weinberg proportions or linkage.");
    } else {
        write_hardy_weinberg(report, baseline);
        write_linkage(report, baseline, host);
    }
    write_fst(report, baseline, &fst::pairwise(baseline, host));
}

fn write_hardy_weinberg(report: &mut Report, baseline: &Baseline) {
    let loci: Vec<&str> = baseline.genotypes.loci.iter().map(|locus| locus.name.as_str()).collect();
    let populations = (0..baseline.populations()).map(|population| baseline.population(population)).collect();
    let kinds = [
        ("hardy_weinberg_loci", "Locus", loci, "Such a locus may have a null allele; drop_loci leaves it out."),
        ("hardy_weinberg_populations", "Population", populations, "Such a collection may mix populations."),
    ];
    for ((name, kind, names, advice), screened) in kinds.into_iter().zip(hardy_weinberg::screen(baseline)) {
        let title = format!("Hardy–Weinberg tests by {}", kind.to_lowercase());
        let mut table = ResultTable::new(name, title, [kind, "Tests", "Under 0.05", "F_IS", "Combined p"])
            .note("Exact tests, combined by Fisher's method. F_IS is above zero where heterozygotes are lacking.");
        let made: Vec<_> = names.into_iter().zip(screened).filter(|(_, tests)| tests.made > 0.0).collect();
        for (name, tests) in &made {
            let [made, significant] = [tests.made, tests.significant].map(|count| Count.cell(count));
            table.push([
                Cell::text(name),
                made,
                significant,
                Fixed(3).cell(tests.f_is()),
                PValue.cell(tests.p_value()),
            ]);
        }
        let failed =
            sentence_list(made.iter().filter(|one| one.1.p_value() < ALPHA / made.len() as f64).map(|one| one.0));
        if failed.is_empty() {
            report.note(format!("No {} departs from Hardy–Weinberg proportions.", kind.to_lowercase()));
        } else {
            report.warn(format!("Hardy–Weinberg proportions do not hold for {failed}. {advice}"));
        }
        report.tables.push(table.folded());
    }
}

fn write_linkage(report: &mut Report, baseline: &Baseline, host: &Host) {
    const MOST_LISTED: usize = 500;
    let linked = linkage::screen(baseline, host);
    if linked.is_empty() {
        return report.note("No pair of loci is linked in over half the populations.");
    }
    let names = |pair: &linkage::Pair| pair.loci.map(|locus| &baseline.genotypes.loci[locus].name);
    let columns = ["Locus", "Linked to", "Populations tested", "Under 0.05", "Mean r²", "Combined p"];
    let mut table = ResultTable::new("linkage", "Linked loci", columns).note("The tightest first, and at most 500.");
    for pair in linked.iter().take(MOST_LISTED) {
        let numbers = [
            Count.cell(pair.tested),
            Count.cell(pair.significant),
            Fixed(2).cell(pair.mean_r_squared()),
            PValue.cell(pair.p_value()),
        ];
        table.push(names(pair).map(Cell::text).into_iter().chain(numbers));
    }
    report.tables.push(table);
    let pairs = sentence_list(linked.iter().map(names).map(|[first, second]| format!("{first} with {second}")));
    report.warn(format!("Linked loci count the same evidence twice: {pairs}. List one of each pair in drop_loci."));
}

fn write_fst(report: &mut Report, baseline: &Baseline, matrix: &[Vec<f64>]) {
    let names: Vec<&str> = (0..matrix.len()).map(|population| baseline.population(population)).collect();
    let group = |population: usize| Cell::text(&baseline.groups[baseline.group_of[population]]);
    let columns = ["Population", "Group", "Nearest in another group", "Its group", "F_ST"];
    let mut nearest = ResultTable::new("nearest", "Nearest populations across groups", columns)
        .note("The lower the F_ST, the more the two groups will be confused.");
    for (own, row) in matrix.iter().enumerate() {
        let others =
            (0..row.len()).filter(|other| baseline.group_of[*other] != baseline.group_of[own] && !row[*other].is_nan());
        if let Some(other) = others.min_by(|a, b| row[*a].total_cmp(&row[*b])) {
            nearest.push([
                Cell::text(names[own]),
                group(own),
                Cell::text(names[other]),
                group(other),
                Fixed(4).cell(row[other]),
            ]);
        }
    }
    report.tables.push(nearest.folded());
    if names.len() <= MOST_IN_MATRIX {
        let table = ResultTable::new("fst", "Pairwise F_ST", &names).note("Rows are in the order of the columns.");
        report.tables.push(table.download_only(&matrix.iter().map(Vec::as_slice).collect::<Vec<_>>()));
    }
    if names.len() <= MOST_ROWS {
        let tiles = matrix
            .iter()
            .zip(0..)
            .flat_map(|(row, y)| row.iter().zip(0..).map(move |(fst, x)| (f64::from(x), f64::from(y), *fst)));
        let axis = Axis::categories("Population", &names);
        let caption = "Populations with a low F_ST between them are hard to tell apart.";
        report
            .figures
            .push(Figure::new("fst", "Pairwise F_ST", caption, axis.clone(), axis).layer(Layer::tiles("F_ST", tiles)));
    }
}
