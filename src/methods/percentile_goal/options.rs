//! The options that take one of a few values.

use crate::method::one_of;

one_of! {
    pub(super) enum Tier for "rule" {
        Auto = ("auto", "The tier that suits the stock"),
        One = ("20-60", "Tier 1: 20th to 60th"),
        Two = ("15-65", "Tier 2: 15th to 65th"),
        Three = ("5-65", "Tier 3: 5th to 65th"),
        Quartiles = ("25-75", "25th to 75th"),
    }
}

one_of! {
    pub(super) enum MeasurementError for "measurement_error" {
        Auto = ("auto", "From the table's header, or else low"),
        Low = ("low", "Low: weir or tower"),
        High = ("high", "High: aerial or foot survey"),
    }
}

one_of! {
    pub(super) enum HarvestRate for "harvest" {
        Auto = ("auto", "From the table, or else under 40%"),
        Low = ("low", "Under 40%"),
        High = ("high", "40% or more"),
    }
}
