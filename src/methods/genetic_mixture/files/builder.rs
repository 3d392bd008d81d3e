//! What the readers share: numbering alleles and naming collections.

use super::limits::{MOST_COLLECTIONS, MOST_FISH, MOST_LOCI, check_limit};
use super::reading::Reading;
use crate::error::{Error, Result, quoted};
use crate::methods::genetic_mixture::genotypes::{Collection, Fish, Genotypes, Locus, is_plain, ordered};
use kernels::genetics::alleles::{Joint, bare, could_be_allele};
use kernels::genetics::calls::add_known;
use std::collections::{BTreeMap, BTreeSet};

pub(super) struct Builder<'a> {
    pub reading: &'a Reading<'a>,
    pub read: Genotypes,
    collections: BTreeMap<String, usize>,
    /// For each locus, the numbers of alleles that are one character long. Nearly every cell of a SNP file is one.
    short_alleles: Vec<[u8; 256]>,
}

impl<'a> Builder<'a> {
    /// `fish` is how many the file's lines suggest.
    pub fn new(reading: &'a Reading<'a>, loci: Vec<Locus>, fish: usize) -> Result<Self> {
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
            reading,
            read: Genotypes { table: reading.table, loci, calls, ..Genotypes::default() },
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
        if call[1] == 0 && call[0] != 0 {
            self.read.zeros |= first == b"0" || second == b"0";
        }
        self.read.calls.push(call);
        Ok(())
    }

    /// Adds the calls from `locus` on, as far as they are of alleles already seen. Gives the next locus.
    pub fn known_calls(&mut self, locus: usize, cells: &[&[u8]], pairs: &[Option<usize>]) -> usize {
        locus + add_known(&mut self.read.calls, cells, &pairs[locus..], &self.short_alleles[locus..])
    }

    /// A cell that does not split is one allele, or else a mark that stands for the whole genotype.
    pub fn joined(&mut self, locus: usize, cell: &str, joint: Joint) -> Result<()> {
        let cell = if self.reading.is_missing(cell) { "" } else { cell };
        let (first, second) = joint.split(cell).unwrap_or((cell, if is_plain(cell) { "" } else { cell }));
        self.call(locus, first.as_bytes(), second.as_bytes())
    }

    #[inline]
    fn allele(&mut self, locus: usize, cell: &[u8]) -> Result<u8> {
        match *cell {
            [only] | [b'0', only] | [b'0', b'0', only] if self.short_alleles[locus][usize::from(only)] != 0 => {
                Ok(self.short_alleles[locus][usize::from(only)])
            }
            [] | [b'N', b'A'] => Ok(0),
            [b'0'] | [b'0', b'0'] if !self.reading.zero_is_allele => Ok(0),
            _ => self.named_allele(locus, cell),
        }
    }

    /// Leading zeros and case are dropped, so that formats agree.
    fn named_allele(&mut self, locus: usize, cell: &[u8]) -> Result<u8> {
        let text = String::from_utf8_lossy(cell).to_ascii_uppercase();
        let text = text.trim();
        let name =
            if self.reading.zero_is_allele && !text.is_empty() && bare(text).is_empty() { "0" } else { bare(text) };
        if self.reading.is_missing(name) || self.reading.is_missing(text) {
            return Ok(0);
        }
        if !could_be_allele(name) {
            let problem = format!("has {}, which is not an allele", quoted(text));
            let remedy = "Give one allele in each cell, or NA where there is none.";
            let error = self.read.error_at(self.read.fish.len() - 1, locus, &problem, remedy);
            return Err(error.offering(vec![self.reading.as_missing(text)]));
        }
        let number = self.read.loci[locus].allele(name)?;
        if let [only] = name.as_bytes() {
            self.short_alleles[locus][usize::from(*only)] = number;
        }
        Ok(number)
    }

    pub fn finish(self) -> Result<Genotypes> {
        if self.read.fish.is_empty() {
            return Err(Error::new("It holds no fish.", "Check that the file is whole."));
        }
        Ok(self.read)
    }
}
