//! Telling a table's loci from the columns that describe its fish, by their values first and their headers second.

use kernels::genetics::alleles::{Copies, Joint, bare, could_be_allele};

/// A column, as a sample of the rows shows it.
pub(super) struct Column<'a> {
    pub header: &'a str,
    /// Empty where missing.
    pub cells: Vec<&'a str>,
    /// False when it has another job, or is to be ignored.
    pub free: bool,
    /// The user says that a locus starts here.
    pub forced: bool,
}

impl Column<'_> {
    fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().copied().filter(|cell| !bare(cell).is_empty())
    }

    fn mostly(&self, test: &dyn Fn(&str) -> bool) -> bool {
        2 * self.filled().filter(|cell| test(cell)).count() > self.filled().count()
    }

    fn is_years(&self) -> bool {
        self.mostly(&|cell| cell.len() == 4 && ("1900".."2100").contains(&cell))
    }

    fn could_be_alleles(&self) -> bool {
        !self.is_years() && !self.mostly(&|cell| !could_be_allele(cell))
    }
}

/// The columns of one locus.
pub(super) struct Place<'a> {
    pub name: &'a str,
    pub first: usize,
    /// 2, or 1 for a column that holds whole genotypes.
    pub width: usize,
    pub used: bool,
    /// Whether the user is to be asked.
    pub doubtful: bool,
}

/// A pair of columns that could be a locus.
struct Pair<'a> {
    first: usize,
    /// The name that the two headers share, if they do.
    twin: Option<&'a str>,
    copies: Copies<'a>,
    fits: bool,
    /// The best pairing of the columns from here on starts with this pair.
    leads: bool,
    /// The next two columns are a pair in the best pairing that has this one.
    followed: bool,
}

/// The shortfall of homozygotes that rules a locus out, and the one that does so against twin headers.
const TOO_FEW_ALIKE: [f64; 2] = [7.0, 12.0];

/// The score for leaving no gap after a pair, as loci usually run unbroken to the last column.
const UNBROKEN: f64 = 0.6;

/// The loci in order, and how their alleles are joined if each has one column.
pub(super) fn find<'a>(columns: &[Column<'a>]) -> (Vec<Place<'a>>, Option<Joint>) {
    let pairs = pairs(columns);
    let joint = joint(columns, &pairs);
    let (mut places, alleles) = match joint {
        Some(joint) => joined(columns, joint),
        None => judged(columns, &pairs),
    };
    // A lone column of alleles among the loci may be a haploid locus, or one that has lost its other column.
    let start = places.iter().find(|place| place.used).map_or(usize::MAX, |place| place.first);
    for (first, column) in columns.iter().enumerate().filter(|(_, column)| column.free) {
        let at = places.partition_point(|place| place.first + place.width <= first);
        let like = column.filled().next().is_some() && column.filled().all(|cell| alleles.contains(&bare(cell)));
        if places.get(at).is_none_or(|next| next.first > first) && (column.forced || (like && first > start)) {
            let (used, doubtful) = (column.forced, !column.forced);
            places.insert(at, Place { name: column.header, first, width: 1, used, doubtful });
        }
    }
    (places, joint)
}

/// The locus that two neighbouring headers stand for: `X, X`, `X, X.1`, `X_a, X_b`, or `X` and a blank.
pub(super) fn locus_name<'a>(first: &'a str, second: &str) -> Option<&'a str> {
    const JOINERS: [char; 4] = ['.', '_', '-', ' '];
    // R's readr tells twin headers apart as X...5 and X...6.
    let first = first.split("...").next().filter(|name| !name.is_empty())?;
    let extends = |rest: &str| rest.is_empty() || rest.starts_with(JOINERS) || rest == "b";
    if second.is_empty() || second.strip_prefix(first).is_some_and(extends) {
        return Some(first);
    }
    let stem = first.strip_suffix(['1', 'a', 'A']).filter(|stem| second.strip_suffix(['2', 'b', 'B']) == Some(stem))?;
    Some(stem.trim_end_matches(JOINERS))
}

/// What the second header adds to the first, with any number as #. A file's loci are nearly always headed alike.
fn style(first: &str, second: &str) -> String {
    let first = first.split("...").next().unwrap_or_default();
    let stem = first.strip_suffix(['1', 'a', 'A']).filter(|stem| !stem.is_empty()).unwrap_or(first);
    let rest = second.strip_prefix(first).or(second.strip_prefix(stem)).unwrap_or(second);
    let words = rest.trim_end_matches(|c: char| c.is_ascii_digit());
    format!("{words}{}", if words.len() < rest.len() { "#" } else { "" })
}

/// The pairing of neighbours that the evidence favours over the whole row.
fn pairs<'a>(columns: &[Column<'a>]) -> Vec<Pair<'a>> {
    let plausible: Vec<bool> = columns.iter().map(|column| column.free && column.could_be_alleles()).collect();
    // From the right: the best score of the columns from here on, and the best that has a pair starting here.
    let (mut best, mut starting) = (vec![0.0_f64; columns.len() + 1], vec![f64::MIN; columns.len() + 1]);
    let mut starts = Vec::new();
    for first in (0..columns.len().saturating_sub(1)).rev() {
        let (left, right) = (&columns[first], &columns[first + 1]);
        best[first] = best[first + 1];
        if !left.free || !right.free || right.forced || left.header.is_empty() {
            continue;
        }
        let (twin, mut copies) = (locus_name(left.header, right.header), Copies::default());
        left.cells.iter().zip(&right.cells).for_each(|(first, second)| copies.add(first, second));
        let apart = copies.are_apart() || (left.filled().next().is_none() && copies.halves > 0.0);
        let fits = plausible[first]
            && plausible[first + 1]
            && match twin {
                // Homozygotes may be written with one allele.
                Some(_) => copies.shortfall() < TOO_FEW_ALIKE[1] || 5.0 * copies.halves > copies.whole,
                None => copies.shortfall() < TOO_FEW_ALIKE[0] && !apart,
            };
        // The copies of a locus match as often as chance would have it, and are missing together.
        let likeness = match copies.whole {
            0.0 => 0.9,
            _ => (copies.alike / copies.expected()).min(1.0) - (0.3 * copies.halves).min(1.0),
        };
        let by_values = if fits { 2.0 + likeness } else { 0.0 };
        let by_user = if left.forced && fits { 100.0 } else { 0.0 };
        let by_headers = if twin.is_some() { 4.0 + 2.0 * f64::from(left.header == right.header) } else { 0.0 };
        let score = by_values + by_user + by_headers;
        if score > 0.0 {
            let ends = plausible.get(first + 2) != Some(&true);
            let (on, off) = (starting[first + 2] + UNBROKEN, best[first + 2] + if ends { UNBROKEN } else { 0.0 });
            starting[first] = score + on.max(off);
            let leads = starting[first] > best[first];
            best[first] = best[first].max(starting[first]);
            starts.push(Pair { first, twin, copies, fits, leads, followed: on >= off });
        }
    }
    starts.reverse();
    let (mut next, mut followed) = (0, false);
    starts.retain(|pair| {
        let taken = pair.first >= next && (pair.leads || followed);
        if taken {
            (next, followed) = (pair.first + 2, pair.followed);
        }
        taken
    });
    starts
}

/// Pairs that look like the file's other loci in both values and headers are sure. So are those between them, unless
/// the values object. Gives the sure loci's alleles too.
fn judged<'a>(columns: &[Column<'a>], pairs: &[Pair<'a>]) -> (Vec<Place<'a>>, Vec<&'a str>) {
    let headers = |pair: &Pair| (columns[pair.first].header, columns[pair.first + 1].header);
    let styles: Vec<String> = pairs.iter().map(headers).map(|(first, second)| style(first, second)).collect();
    let fitting = || styles.iter().zip(pairs).filter(|(_, pair)| pair.fits).map(|(style, _)| style);
    let norm = fitting().find(|style| 2 * fitting().filter(|other| other == style).count() > fitting().count());
    let usual: Vec<bool> = (pairs.iter().zip(&styles))
        .map(|(pair, style)| {
            let unremarkable = match (norm, pair.twin) {
                (Some(norm), _) => norm == style,
                (None, Some(_)) => pair.fits || !style.contains(char::is_alphabetic),
                (None, None) => pair.copies.whole > 0.0,
            };
            unremarkable || headers(pair).0 == headers(pair).1
        })
        .collect();
    let sure: Vec<&Pair> =
        pairs.iter().zip(&usual).filter(|(pair, usual)| pair.fits && **usual).map(|one| one.0).collect();
    let alleles = alleles_of(&mut sure.iter().map(|pair| &pair.copies));
    let mut places = Vec::new();
    for ((pair, style), usual) in pairs.iter().zip(&styles).zip(usual) {
        let Pair { first, twin, ref copies, fits, .. } = *pair;
        let inside =
            sure.first().is_none_or(|one| one.first <= first) && sure.last().is_none_or(|one| first <= one.first);
        let familiar = || copies.values.iter().all(|value| alleles.contains(&value.0));
        let (used, doubtful) = match (fits, usual) {
            _ if columns[first].forced => (true, false),
            (true, _) if inside => (true, !usual && twin.is_none()),
            (false, true) => (inside || familiar(), true),
            (false, false) => continue,
            _ if copies.values.is_empty() => continue,
            _ if twin.is_some() => (familiar() || !style.contains(char::is_alphabetic), true),
            _ if familiar() || copies.alike >= 3.0 => (false, true),
            _ => continue,
        };
        places.push(Place { name: twin.unwrap_or(columns[first].header), first, width: 2, used, doubtful });
    }
    (places, alleles)
}

fn alleles_of<'a: 'b, 'b>(loci: &mut dyn Iterator<Item = &'b Copies<'a>>) -> Vec<&'a str> {
    loci.flat_map(|copies| &copies.values).map(|value| value.0).collect()
}

/// The column's cells as genotypes, if most of them split in two.
fn split<'a>(column: &Column<'a>, joint: Joint) -> Option<Copies<'a>> {
    let mut copies = Copies::default();
    column.cells.iter().filter_map(|cell| joint.split(cell)).for_each(|(first, second)| copies.add(first, second));
    let splits = match joint {
        Joint::Mark(_) => column.mostly(&|cell| joint.split(cell).is_some()),
        Joint::Dose => copies.whole > 0.0 && column.filled().all(|cell| joint.split(cell).is_some()),
        Joint::Width(_) => 2.0 * copies.whole > column.filled().count() as f64,
    };
    (column.free && !column.header.is_empty() && splits).then_some(copies)
}

/// The way of splitting cells that gives most homozygotes, if it explains more columns than pairing them does.
fn joint(columns: &[Column], pairs: &[Pair]) -> Option<Joint> {
    let twins = pairs.iter().filter(|pair| pair.twin.is_some() && pair.fits).count();
    // No joint could then give enough loci, and trying each is slow.
    if 3 * twins >= columns.len() {
        return None;
    }
    let mut best = (0.0, None);
    // Zero is a count, not a missing allele, when it often stands alone on either side of a pair.
    let total = |of: &dyn Fn(&Copies) -> f64| pairs.iter().map(|pair| of(&pair.copies)).sum::<f64>();
    let counted = |side: usize| total(&|copies| copies.on(side) - copies.whole) > 0.1 * total(&|copies| copies.whole);
    let doses = counted(0)
        && counted(1)
        && columns.iter().any(|column| column.free && ["0", "1", "2"].iter().all(|dose| column.cells.contains(dose)));
    for joint in Joint::ALL.into_iter().filter(|joint| doses || *joint != Joint::Dose) {
        let (mut loci, mut alike) = (0, 0.0);
        for copies in columns.iter().filter(|column| !column.is_years()).filter_map(|column| split(column, joint)) {
            if copies.alike > 0.4 * copies.expected() {
                (loci, alike) = (loci + 1, alike + copies.alike);
            }
        }
        if loci > 3 * twins && loci > pairs.iter().filter(|pair| pair.fits).count() && alike > best.0 {
            best = (alike, Some(joint));
        }
    }
    best.1
}

/// A column that splits but lacks homozygotes, as a date or a length may, is a locus only among others.
fn joined<'a>(columns: &[Column<'a>], joint: Joint) -> (Vec<Place<'a>>, Vec<&'a str>) {
    let copies: Vec<Option<Copies>> = columns.iter().map(|column| split(column, joint)).collect();
    let sure = |at: &usize| {
        let zeros = joint != Joint::Dose || columns[*at].cells.contains(&"0");
        zeros && !columns[*at].is_years() && copies[*at].as_ref().is_some_and(|own| own.alike > 0.4 * own.expected())
    };
    let sure: Vec<usize> = (0..columns.len()).filter(sure).collect();
    let alleles = alleles_of(&mut sure.iter().filter_map(|at| copies[*at].as_ref()));
    let mut places = Vec::new();
    for (first, (column, copies)) in columns.iter().zip(&copies).enumerate() {
        let inside = sure.first().is_some_and(|at| *at <= first) && sure.last().is_some_and(|at| first <= *at);
        let (used, doubtful) = match copies {
            Some(_) if column.forced => (true, false),
            // 002002 without its zeros looks like a year.
            Some(copies)
                if joint == Joint::Width(3)
                    && copies.alike > 0.0
                    && column.is_years()
                    && copies.values.iter().all(|value| alleles.contains(&value.0)) =>
            {
                (true, false)
            }
            Some(copies) if inside && column.is_years() => (copies.alike > 0.0 && !copies.are_apart(), true),
            Some(copies) if column.is_years() && copies.values.iter().filter(|value| value.1[0] > 0.0).count() < 2 => {
                continue;
            }
            Some(copies) if inside => (copies.shortfall() < TOO_FEW_ALIKE[1], copies.shortfall() >= TOO_FEW_ALIKE[1]),
            Some(copies) if !copies.are_apart() && copies.shortfall() < TOO_FEW_ALIKE[0] => (false, true),
            // A column with nothing in the sampled rows may be scored in others.
            None if inside && column.free && !column.header.is_empty() && column.filled().next().is_none() => {
                (true, false)
            }
            _ => continue,
        };
        places.push(Place { name: column.header, first, width: 1, used, doubtful });
    }
    (places, alleles)
}
