//! The part of a genotype file that was read.

use super::lines::lines;
use super::sheets;
use crate::method::FileRead;
use crate::methods::genetic_mixture::genotypes::{Genotypes, Source};
use formats::is_document;
use formats::text::decode;
use kernels::genetics::line::{Cells, text};
use std::hash::{DefaultHasher, Hash, Hasher};
use table::{Excerpt, places};

pub(in crate::methods::genetic_mixture) fn file_read(read: &Genotypes, data: &[u8]) -> FileRead {
    let sheet =
        is_document(data).then(|| sheets::text(read.table, data, read.source.sheet.clone()).unwrap_or_default());
    let excerpt = excerpt(&sheet.as_deref().map_or_else(|| decode(data), Into::into), &read.source);
    let mut hasher = DefaultHasher::new();
    (&read.calls, &read.known, read.reference).hash(&mut hasher);
    read.loci.iter().for_each(|locus| (&locus.name, &locus.alleles, locus.haploid).hash(&mut hasher));
    read.collections.iter().for_each(|one| (&one.name, &one.group).hash(&mut hasher));
    read.fish.iter().for_each(|fish| (&fish.id, fish.collection).hash(&mut hasher));
    FileRead { table: read.table, sheet, excerpt, digest: hasher.finish() }
}

pub(in crate::methods::genetic_mixture) fn whole_file(table: &'static str, data: &[u8]) -> FileRead {
    FileRead { table, sheet: None, excerpt: excerpt(&decode(data), &Source::default()), digest: 0 }
}

fn excerpt(whole: &str, source: &Source) -> Excerpt {
    let all = lines(whole);
    let Some(numbers) = &source.lines else {
        return Excerpt { text: whole.into(), rows: all.len(), ..Excerpt::default() };
    };
    let kept: Vec<&str> = all.iter().filter(|line| numbers.binary_search(&line.0).is_ok()).map(|line| line.1).collect();
    let mut excerpt = Excerpt { rows: kept.len(), rows_out: all.len() - kept.len(), ..Excerpt::default() };
    let Some((delimiter, columns)) = &source.columns else {
        // GENEPOP's first line is a remark, but must be there.
        excerpt.text = ["Genotypes"].iter().chain(&kept).flat_map(|line| [line, "\n"]).collect();
        return excerpt;
    };
    for line in &kept {
        let cells = Cells::new(line, *delimiter).zip(columns).filter(|(_, is_read)| **is_read);
        excerpt
            .text
            .extend([&cells.map(|(cell, _)| text(cell).replace('\t', " ")).collect::<Vec<_>>().join("\t"), "\n"]);
    }
    for (header, is_read) in Cells::new(kept[0], *delimiter).zip(columns).filter(|(cell, _)| !cell.is_empty()) {
        if *is_read { &mut excerpt.columns } else { &mut excerpt.columns_out }.push(text(header).into());
    }
    Excerpt { rows: kept.len() - 1, names_out: source.names_out.clone(), column_places: places(columns), ..excerpt }
}
