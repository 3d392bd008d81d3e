//! Where and when a stratum was fished.

use crate::error::Result;
use crate::order::ranked;
use crate::report::Reported;
use table::{Date, Row, Table};

pub(super) struct Place {
    pub year: Option<i32>,
    pub fishery: String,
    pub area: Option<String>,
    pub dates: Option<(Date, Date)>,
    pub name: Option<String>,
    pub line: usize,
    /// Its place in an order that does not depend on that of the rows, which chooses its random numbers.
    pub rank: usize,
}

impl Place {
    /// One for each row.
    pub fn all(table: &Table) -> Result<Vec<Self>> {
        let mut places = table.rows().map(Self::of).collect::<Result<Vec<_>>>()?;
        let key = |row: Row| ["year", "fishery", "area", "dates", "stratum"].map(|column| row.key(column));
        let keys: Vec<_> = table.rows().map(key).collect();
        for (rank, at) in ranked(keys.len(), &|one, other| keys[one].cmp(&keys[other])).into_iter().enumerate() {
            places[at].rank = rank;
        }
        Ok(places)
    }

    fn of(row: Row) -> Result<Self> {
        let table = row.table();
        let text = |column| row.text(column).map(String::from);
        Ok(Self {
            year: table.has("year").then(|| row.need("year", Row::year)).transpose()?,
            fishery: if table.has("fishery") { row.need("fishery", Row::text)? } else { "All" }.into(),
            area: text("area"),
            dates: row.dates("dates"),
            name: text("stratum"),
            line: row.line(),
            rank: 0,
        })
    }

    pub fn area(&self) -> &str {
        self.area.as_deref().unwrap_or(&self.fishery)
    }

    pub fn dates_text(&self) -> Option<String> {
        self.dates.map(|(first, last)| if first == last { first.to_string() } else { format!("{first}-{last}") })
    }

    /// With the keys that tell this stratum from the others of its area.
    pub fn keyed(&self, estimate: Reported) -> Reported {
        let row = (self.dates.is_none() && self.name.is_none()).then(|| self.line.to_string());
        let keys =
            [("area", self.area.clone()), ("dates", self.dates_text()), ("stratum", self.name.clone()), ("row", row)];
        let keys = keys.into_iter().filter_map(|(key, value)| Some((key, value?)));
        keys.fold(estimate.key("fishery", &self.fishery), |estimate, (key, value)| estimate.key(key, value))
    }
}
