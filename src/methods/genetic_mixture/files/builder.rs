//! What the readers share: numbering alleles, naming collections, and telling haploid from half-missing.

use crate::error::{Error, Result, quoted};
use crate::methods::genetic_mixture::genotypes::{
    BOTH_OR_NEITHER, Call, Collection, Fish, Genotypes, HALF_MISSING, Locus, ordered,
};
use crate::report::Format::Count;
use std::collections::{BTreeMap, BTreeSet};

const MOST_FISH: usize = 100_000;
pub(super) const MOST_LOCI: usize = 500;
pub(super) const MOST_COLLECTIONS: usize = 2_000;

const MISSING: [&str; 8] = ["", "NA", "N/A", "NAN", "NULL", "?", ".", "-9"];

pub(super) fn check_limit(count: usize, most: usize, what: &str) -> Result<()> {
    if count <= most {
        return Ok(());
    }
    let problem = format!("It has more than the limit of {} {what}.", Count.text(most as f64));
    Err(Error::new(problem, "Leave some out, or split the analysis."))
}

pub(super) struct Builder {
    pub read: Genotypes,
    collections: BTreeMap<String, usize>,
    /// For each locus, the numbers of alleles that are one character long. Nearly every cell of a SNP file is one.
    short_alleles: Vec<[u8; 256]>,
}

impl Builder {
    /// `fish` is how many the file's lines suggest.
    pub fn new(table: &'static str, loci: Vec<Locus>, fish: usize) -> Result<Self> {
        check_limit(loci.len(), MOST_LOCI, "loci")?;
        check_limit(fish, MOST_FISH, "fish")?;
        let mut names = BTreeSet::new();
        if let Some(twice) = loci.iter().find(|locus| !names.insert(&locus.name)) {
            return Err(Error::new(
                format!("Locus {} is named twice.", quoted(&twice.name)),
                "Give each its own name.",
            ));
        }
        let (calls, short_alleles) = (Vec::with_capacity(fish * loci.len()), vec![[0; 256]; loci.len()]);
        Ok(Self {
            read: Genotypes { table, loci, calls, ..Genotypes::default() },
            collections: BTreeMap::new(),
            short_alleles,
        })
    }

    /// The collection's number, which is a new one if it has not been seen.
    pub fn collection(&mut self, name: &str, group: Option<&str>) -> Result<usize> {
        let known = &mut self.read.collections;
        let Some(&index) = self.collections.get(name) else {
            check_limit(known.len() + 1, MOST_COLLECTIONS, "populations or mixtures")?;
            self.collections.insert(name.into(), known.len());
            known.push(Collection { name: name.into(), group: group.map(String::from) });
            return Ok(known.len() - 1);
        };
        if known[index].group.as_deref() != group {
            let problem = format!("Population {} has another reporting group in an earlier row.", quoted(name));
            return Err(Error::new(problem, "Give all its fish the same group."));
        }
        Ok(index)
    }

    /// Starts a fish, whose calls follow in the order of the loci.
    pub fn fish(&mut self, id: &str, collection: usize, line: usize) {
        self.read.fish.push(Fish { id: id.into(), collection, line });
    }

    #[inline]
    pub fn call(&mut self, locus: usize, first: &[u8], second: &[u8]) -> Result<()> {
        let call = ordered([self.allele(locus, first)?, self.allele(locus, second)?]);
        self.read.calls.push(call);
        Ok(())
    }

    #[inline]
    fn allele(&mut self, locus: usize, cell: &[u8]) -> Result<u8> {
        match *cell {
            [only] | [b'0', only] | [b'0', b'0', only] if self.short_alleles[locus][usize::from(only)] != 0 => {
                Ok(self.short_alleles[locus][usize::from(only)])
            }
            [] | [b'N', b'A'] | [b'0'] | [b'0', b'0'] => Ok(0),
            _ => self.named_allele(locus, cell),
        }
    }

    /// Leading zeros and case are dropped, so that formats agree.
    fn named_allele(&mut self, locus: usize, cell: &[u8]) -> Result<u8> {
        let text = String::from_utf8_lossy(cell).to_ascii_uppercase();
        let name = text.trim().trim_start_matches('0');
        if MISSING.contains(&name) {
            return Ok(0);
        }
        if !name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b".-_*".contains(&byte)) {
            let problem = format!("has {}, which is not an allele", quoted(&text));
            let remedy = "Give one allele in each cell, or NA where there is none.";
            return Err(self.read.error_at(self.read.fish.len() - 1, locus, &problem, remedy));
        }
        let number = self.read.loci[locus].allele(name)?;
        if let [only] = name.as_bytes() {
            self.short_alleles[locus][usize::from(*only)] = number;
        }
        Ok(number)
    }

    /// A locus is haploid when no fish has two alleles there. Some fish with one and some with two is an error.
    pub fn finish(self) -> Result<Genotypes> {
        let mut read = self.read;
        if read.fish.is_empty() {
            return Err(Error::new("It holds no fish.", "Check that the file is whole."));
        }
        let copies = |call: Call| usize::from(call[0] != 0) + usize::from(call[1] != 0);
        let mut by_copies = vec![[0; 3]; read.loci.len()];
        for calls in read.calls.chunks(read.loci.len()) {
            by_copies.iter_mut().zip(calls).for_each(|(fish, call)| fish[copies(*call)] += 1);
        }
        for (locus, &[_, single, double]) in by_copies.iter().enumerate() {
            let odd = if single <= double { 1 } else { 2 };
            let mixed = single > 0 && double > 0;
            if mixed && let Some(fish) = (0..read.fish.len()).find(|fish| copies(read.of(*fish)[locus]) == odd) {
                let problem = if odd == 1 { HALF_MISSING } else { "has two alleles, where most fish have one" };
                return Err(read.error_at(fish, locus, problem, BOTH_OR_NEITHER));
            }
            read.loci[locus].haploid = single > 0;
        }
        if read.loci.iter().any(|locus| locus.alleles.iter().any(|allele| allele == "-")) {
            read.notes.push("A dash is read as an allele, a deletion. If it means unscored, change it to NA.".into());
        }
        Ok(read)
    }
}
