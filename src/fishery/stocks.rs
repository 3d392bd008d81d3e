//! One stock's rows in a table of genetic proportions.

use crate::choice::Choice;
use crate::error::{Error, Result};
use crate::fishery::lexicon;
use crate::method::OptionSpec;
use crate::order::distinct;
use crate::text::sentence_list;
use table::{ColumnSpec, Kind, Row, Table, TableSpec};

pub(crate) const PROPORTION: ColumnSpec =
    ColumnSpec::new("proportion", Kind::Proportion, "The stock's share of the fish.")
        .uncertain()
        .means(&[lexicon::PROPORTION]);

const COLUMNS: &[ColumnSpec] = &[
    ColumnSpec::new("year", Kind::Year, "The year of the run.").means(lexicon::YEARS).optional(),
    ColumnSpec::new("mixture", Kind::Text, "The name of the stratum or experiment that was sampled.")
        .means(&[lexicon::MIXTURE, lexicon::STRATUM]),
    ColumnSpec::new("group", Kind::Text, "The stock or reporting group.")
        .optional()
        .means(&[lexicon::STOCK, lexicon::GROUP]),
    PROPORTION,
];

pub(crate) const fn table(help: &'static str) -> TableSpec {
    lexicon::table("proportions", "Genetic proportions", help, COLUMNS).optional()
}

pub(crate) const STOCK: OptionSpec = OptionSpec::text("stock", "Stock", None)
    .help("The group to use, when the table of genetic proportions has several.")
    .group("Genetic proportions");

pub(crate) fn rows<'a>(table: &'a Table, stock: Option<&str>) -> Result<Vec<Row<'a>>> {
    let groups = distinct(table.rows().filter_map(|row| row.text("group")));
    if stock.map_or(groups.len() > 1, |stock| !groups.is_empty() && !groups.contains(stock)) {
        let remedy = format!("Name one of {}.", sentence_list(&groups));
        return Err(Error::new("It is not clear which group of the proportions is the stock.", remedy)
            .for_option("stock")
            .offering(groups.iter().map(|group| Choice::setting(*group, "stock", *group)).collect()));
    }
    Ok(table.rows().filter(|row| stock.zip(row.text("group")).is_none_or(|(stock, group)| stock == group)).collect())
}
