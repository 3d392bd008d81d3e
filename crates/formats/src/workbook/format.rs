//! A number as its format shows it, but with every digit that is stored.

/// A spreadsheet's own limit.
const LONGEST_CODE: usize = 255;

/// What one section of a format code does to the meaning of a number.
#[derive(Debug, Clone, Default)]
pub struct Section {
    /// As in `[>=1000]`: the sides of the bound that pass (below, at, above), and the bound.
    pub condition: Option<([bool; 3], f64)>,
    /// The letters among `ymdhs` that it has.
    pub calendar: String,
    /// Shown a hundred times larger, with a percent sign.
    pub percent: bool,
    /// Shown as it is, with this after it.
    pub suffix: &'static str,
    pub thousands: u8,
    /// Zeros pad the whole part to this many digits.
    pub digits: usize,
    pub decimals: bool,
    /// The whole part's places, as `0`, and the text among them.
    pub pattern: String,
}

#[derive(Debug, Clone, Default)]
pub struct Format(pub Vec<Section>);

impl Format {
    /// The formats that a workbook uses by number, reduced to what matters here.
    pub fn built_in(id: u32) -> Self {
        Self::parse(match id {
            2 | 4 | 39 | 40 | 43 | 44 => "0.00",
            9 | 10 => "0%",
            22 => "ymd h:mm",
            14..=17 | 27..=31 | 34..=36 | 50..=58 => "ymd",
            18 | 20 | 32 => "h:mm",
            19 | 21 | 33 | 45..=47 => "h:mm:ss",
            _ => "",
        })
    }

    pub fn parse(code: &str) -> Self {
        let code = code.chars().take(LONGEST_CODE).collect::<String>().to_ascii_lowercase().replace("general", "#");
        let mut chars = code.chars();
        let mut sections = vec![Section::parse(&mut chars)];
        while !chars.as_str().is_empty() && sections.len() < 3 {
            sections.push(Section::parse(&mut chars));
        }
        Self(sections)
    }

    /// The text, and how many times the format would divide it by a thousand.
    pub fn show(&self, value: f64, from_1904: bool) -> (String, u8) {
        let passes = |section: &&Section| {
            section
                .condition
                .is_none_or(|(sides, bound)| sides[usize::from(value >= bound) + usize::from(value > bound)])
        };
        // Without conditions, later sections only dress a negative number or a zero.
        match self.0.iter().find(passes) {
            Some(section) => section.show(value, from_1904),
            None => (stored(value), 0),
        }
    }
}

impl Section {
    fn parse(chars: &mut std::str::Chars) -> Self {
        let mut section = Self::default();
        let (mut point, mut commas, mut among, mut plain) = (false, 0u8, String::new(), false);
        while let Some(c) = chars.next().filter(|c| *c != ';') {
            let mut until = |end: char| chars.by_ref().take_while(|c| *c != end).collect::<String>();
            match c {
                '"' => among.push_str(&until('"')),
                '[' => {
                    let inner = until(']');
                    let bound = inner.trim_start_matches(['<', '=', '>']);
                    // [h] counts hours past 24.
                    if !inner.is_empty() && inner.chars().all(|c| "hms".contains(c)) {
                        section.calendar.push('h');
                    }
                    if let (true, Ok(bound)) = (bound.len() < inner.len(), bound.trim().parse()) {
                        section.condition = Some((['<', '=', '>'].map(|side| inner.contains(side)), bound));
                    }
                }
                '\\' => among.extend(chars.next()),
                '_' | '*' => drop(chars.next()),
                '0' | '#' | '?' => {
                    if !point {
                        let inside = !section.pattern.is_empty();
                        section.pattern.extend([if inside { among.as_str() } else { "" }, "0"]);
                        section.digits += usize::from(c == '0');
                        commas = 0;
                    }
                    section.decimals |= point && c == '0';
                    among.clear();
                }
                '.' => point = true,
                ',' if !section.pattern.is_empty() || point => commas = commas.saturating_add(1),
                '%' => section.percent = true,
                'y' | 'm' | 'd' | 'h' | 's' => section.calendar.push(c),
                // Exponents and fractions are other ways to write the same value.
                'e' | '/' => plain |= !section.pattern.is_empty(),
                _ => among.push(c),
            }
        }
        if plain {
            return Self { condition: section.condition, ..Self::default() };
        }
        // Beside digits, a bare letter is a unit.
        if !section.pattern.is_empty() && !section.calendar.ends_with("ss") {
            section.calendar.clear();
        }
        section.thousands = commas.min(4);
        section.suffix = ["%", "+"].into_iter().find(|suffix| among.trim() == *suffix).unwrap_or_default();
        section
    }

    fn show(&self, value: f64, from_1904: bool) -> (String, u8) {
        let has_time = self.calendar.contains(['h', 's']);
        let has_date = self.calendar.contains(['y', 'd']) || (!has_time && !self.calendar.is_empty());
        let has_seconds = self.calendar.contains('s');
        if has_date && (1.0..3e6).contains(&value) {
            // Hours that were filled down stop just short of midnight.
            let value = (value * 86_400.0).round() / 86_400.0;
            let (year, month, day) = calendar_date(value, from_1904);
            let text = match () {
                () if self.calendar.chars().all(|c| c == 'y') => year.to_string(),
                () if has_time && value.fract() > 0.0 => {
                    format!("{year}-{month:02}-{day:02} {}", clock(value.fract().min(0.999_99), has_seconds))
                }
                () => format!("{year}-{month:02}-{day:02}"),
            };
            return (text, 0);
        } else if has_time && (0.0..3e6).contains(&value) {
            // A length of time may pass a day, but thousands of days are the date of a time.
            return (clock(if value < 366.0 { value } else { value.fract() }, has_seconds), 0);
        }
        let mut text = stored(value);
        if self.percent {
            return (shifted(&text, 2) + "%", 0);
        }
        if self.thousands > 0 {
            return (text, self.thousands);
        }
        if text.bytes().all(|byte| byte.is_ascii_digit()) {
            text.insert_str(0, &"0".repeat(self.digits.min(LONGEST_CODE).saturating_sub(text.len())));
            if self.pattern.contains(['-', '_']) || self.pattern == "0.0" {
                text = self.fill(&text);
            } else if self.decimals && value < 10.0 {
                // One zero tells the label 1.0 from 1. More would add nothing, and 12.000 could be twelve thousand.
                text.push_str(".0");
            }
        }
        (text + self.suffix, 0)
    }

    /// Sets digits into a pattern such as `000-00`, from the right.
    fn fill(&self, digits: &str) -> String {
        let mut digits = digits.chars().rev();
        let place = |c| if c == '0' { digits.next() } else { Some(c) };
        let mut backwards: Vec<char> = self.pattern.chars().rev().map_while(place).collect();
        backwards.extend(digits);
        backwards.iter().rev().skip_while(|c| !c.is_ascii_digit()).collect()
    }
}

/// A number of days as hours and minutes, with seconds where it has some or they are wanted.
fn clock(days: f64, with_seconds: bool) -> String {
    let seconds = (days * 86_400.0).round() as u64;
    let text = format!("{}:{:02}", seconds / 3600, seconds / 60 % 60);
    if with_seconds || !seconds.is_multiple_of(60) { format!("{text}:{:02}", seconds % 60) } else { text }
}

/// A date as ODS and strict xlsx store it, with its time unless that is midnight.
pub fn moment(text: &str) -> String {
    text.trim_end_matches('Z').trim_end_matches("T00:00:00").replace('T', " ")
}

/// A length of time as ODS stores it: PT13H05M00S.
pub fn duration(text: &str) -> Option<String> {
    let mut parts = text.strip_prefix("PT")?.split(['H', 'M', 'S']).map(str::parse::<f64>);
    let seconds = [3600.0, 60.0, 1.0].into_iter().map(|unit| Some(unit * parts.next()?.ok()?)).sum::<Option<f64>>()?;
    Some(clock(seconds / 86_400.0, false))
}

/// Fifteen digits, as a spreadsheet keeps, so that 0.1 + 0.2 is 0.3.
fn stored(value: f64) -> String {
    if value.fract() == 0.0 { value } else { format!("{value:.14e}").parse().unwrap_or(value) }.to_string()
}

/// A number times a power of ten. Through text, so that 0.07 is exactly 7%.
pub fn shifted(number: &str, power: i32) -> String {
    format!("{number}e{power}").parse::<f64>().map_or(number.into(), |value| value.to_string())
}

/// The year, month and day of a spreadsheet's day number, which counts a 29 February 1900 that never was.
fn calendar_date(serial: f64, from_1904: bool) -> (u32, u32, u32) {
    const HALF_A_MILLISECOND: f64 = 0.5 / 86_400_000.0;
    let serial = (serial + HALF_A_MILLISECOND) as u32 + if from_1904 { 1462 } else { 0 };
    if serial == 60 {
        return (1900, 2, 29);
    }
    // Counted from 1 March 1600, each leap day ends its year, its four years and its four centuries.
    let days = serial + 109_511 + u32::from(serial < 60);
    let century = (4 * days + 3) / 146_097;
    let in_century = (4 * days + 3) % 146_097 / 4;
    let (year, day) = ((4 * in_century + 3) / 1461, (4 * in_century + 3) % 1461 / 4);
    let month = (5 * day + 2) / 153;
    (1600 + 100 * century + year + month / 10, (month + 2) % 12 + 1, day - (153 * month + 2) / 5 + 1)
}

#[cfg(test)]
mod tests {
    use calamine::{ExcelDateTime, ExcelDateTimeType};

    #[test]
    fn dates_are_as_calamine_reads_them() {
        for (day, from_1904) in (1..200_000).flat_map(|day| [(day, false), (day, true)]) {
            for serial in [0.0, 0.999_99].map(|time| f64::from(day) + time) {
                let (year, month, day, ..) =
                    ExcelDateTime::new(serial, ExcelDateTimeType::DateTime, from_1904).to_ymd_hms_milli();
                assert_eq!(
                    super::calendar_date(serial, from_1904),
                    (year.into(), month.into(), day.into()),
                    "{serial}"
                );
            }
        }
    }
}
