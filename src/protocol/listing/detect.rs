//! Decides what kind of report a file is, by the weight of evidence over all of it.
//!
//! One pass counts its bytes, for the encoding and the layout, and a second weighs the first column.
//! Double-byte text gets a third, which tries reading it.
//! A close decision leaves a note, and an even one is an error that names the flag to give.

use std::io::{self, Read, Seek};

use encoding_rs::{ISO_2022_JP, UTF_8, UTF_16BE, UTF_16LE};

use super::control::Column;
use super::double_byte::{self, Substitutes};
use super::first_column::FirstColumn;
use super::framing::{Endings, Framer, Framing};
use super::reader::{Reader, Transcoder};
use super::survey::Survey;
use super::{Detected, Encoding, Format, Hints, ListingError, Records, layout, netdata, record};
use crate::protocol::codepage::CodePage;
use crate::protocol::codepage::mixed::SHIFT_OUT;

const PIECE: u64 = 32 << 10;
/// Holds four blocks of the greatest length.
const HEAD: u64 = 132 << 10;

const SIGNATURES: [(&[u8], &str); 13] = [
    (b"%PDF-", "a PDF"),
    (b"%!PS", "PostScript"),
    (b"{\\rtf", "a word processor's document"),
    (b"PK\x03\x04", "a ZIP archive or an Office document"),
    (b"\x1F\x8B\x08", "compressed with gzip"),
    (b"\x89PNG", "a picture"),
    (b"\xFF\xD8\xFF", "a picture"),
    (b"\x7FELF", "a program"),
    (b"\xD0\xCF\x11\xE0", "an Office document"),
    (b"\xFF\xFE\0\0", "UTF-32 text"),
    (b"\0\0\xFE\xFF", "UTF-32 text"),
    (b"\x1B$)C", "ISO-2022-KR text"),
    (b"\x5A\x00\x10\xD3", "an AFP document"),
];

/// `code_page` is the host's, which also translated any machine codes in a text download.
pub fn detect(
    file: &mut (impl Read + Seek),
    hints: Hints,
    code_page: CodePage,
) -> Result<Detected, ListingError> {
    let mut head = Vec::new();
    file.rewind().and_then(|()| file.take(HEAD).read_to_end(&mut head)).map_err(unreadable)?;
    refuse_other_kinds(&head)?;
    let wrapped = match hints.records {
        Some(records) => Some(records),
        None if netdata::is_netdata(&head) => Some(Records::Transmitted),
        None => record::is_described(&head).then_some(Records::Described),
    }
    .filter(|records| matches!(records, Records::Described | Records::Transmitted));
    if hints.member.is_some() && wrapped != Some(Records::Transmitted) {
        return Err(ListingError::NotPartitioned);
    }
    let framing = |records, endings| Framing { records, endings, member: hints.member };
    let mut detected = Detected {
        format: Format::Scs,
        encoding: Encoding::Ebcdic,
        framing: framing(Records::Lines, Endings::Unicode),
        column: Column::default(),
        has_strays: false,
        notes: Vec::new(),
    };
    if hints.format == Some(Format::Scs) {
        return Ok(detected);
    }

    let named =
        hints.encoding.or_else(|| wrapped.is_none().then(|| utf16(&head).or(jis(&head))).flatten());
    let mut survey = Survey::default();
    let mut framer = wrapped.map(|records| Framer::new(framing(records, Endings::Unicode)));
    each_piece(file, named, |piece, at_end| {
        let mut add = |bytes: &[u8], _, _| {
            survey.add(bytes);
            Ok(())
        };
        match &mut framer {
            Some(framer) => framer.feed(piece, at_end, add),
            None => add(piece, 0, None),
        }
    })?;
    if wrapped.is_some() {
        refuse_other_kinds(survey.head())?;
        if netdata::is_netdata(survey.head()) {
            return Err(ListingError::NotAReport("an XMIT file within another file"));
        }
    }
    (detected.encoding, detected.has_strays) = match named {
        Some(encoding) => (encoding, false),
        None if wrapped.is_none() && layout::is_ebcdic_among_controls(&survey) => {
            (Encoding::Ebcdic, false)
        }
        None => survey.encoding(code_page.is_double_byte(), &mut detected.notes)?,
    };
    // A few words from a host can pass for ASCII.
    if named.is_none() && wrapped.is_some() && survey.count([0x40]) > survey.count([0x20]) {
        detected.encoding = Encoding::Ebcdic;
    }
    let encoding = Transcoder::new(Some(detected.encoding)).output().unwrap_or(detected.encoding);
    let (ebcdic, endings) = (encoding == Encoding::Ebcdic, layout::endings(&survey, encoding));

    if ebcdic && survey.has_shifts() && !code_page.is_double_byte() {
        let note = "it seems to hold double-byte text, which this code page lacks; give --codepage, such as 930, 939, 935, 937 or 933";
        detected.notes.push(note.to_owned());
    }

    let may_be_scs = ebcdic && hints.format.is_none() && wrapped.or(hints.records).is_none();
    if may_be_scs && layout::scs_formats(&head[..head.len().min(16)]) > 0 {
        return Ok(detected);
    }
    let mut notes = Vec::new();
    let records = wrapped
        .or(hints.records)
        .map_or_else(|| layout::records(&survey, ebcdic, endings, &mut notes), Ok);
    let decided = records.clone().and_then(|records| {
        let mut framer = Framer::new(framing(records, endings));
        let mut column = FirstColumn::new(encoding, code_page);
        column.give(hints.format);
        each_piece(file, Some(detected.encoding), |piece, at_end| {
            framer.feed(piece, at_end, |record, number, declared| {
                column.give(declared);
                column.add(record, number);
                Ok(())
            })
        })?;
        column.decide(&mut notes)
    });
    let is_scs = match (&records, &decided) {
        _ if !may_be_scs => false,
        (Ok(Records::Fixed(_)), _) | (_, Ok((Format::Machine, _))) => false,
        (Err(_), _) | (_, Ok((Format::Asa, _))) => layout::scs_formats(survey.head()) > 0,
        _ => layout::has_scs_controls(&survey),
    };
    if !is_scs {
        (detected.format, detected.column) = decided?;
        detected.framing = framing(records?, endings);
        detected.notes.extend(notes);
        let data = [0x02, 0x07, 0x10, 0x12, 0x17, 0x18, 0x1C, 0x1D, 0x1F, 0x2C, 0x2D, 0x3C, 0x3D];
        if ebcdic && survey.count(data.into_iter().chain(0x30..=0x39)) > 0 {
            let note = "some bytes are no characters, as in packed decimal, and print as blanks";
            detected.notes.push(note.to_owned());
        }
        let has_pairs = match encoding {
            Encoding::Ebcdic => code_page.is_double_byte() && survey.count([SHIFT_OUT]) > 0,
            Encoding::Other(other) => double_byte::is_double_byte(other),
        };
        if has_pairs {
            check_pairs(file, &survey, &mut detected, code_page)?;
        }
    }
    Ok(detected)
}

/// A few broken characters get a note. In other than EBCDIC, many mean the wrong encoding.
fn check_pairs(
    file: &mut (impl Read + Seek),
    survey: &Survey,
    detected: &mut Detected,
    code_page: CodePage,
) -> Result<(), ListingError> {
    let (mut reader, mut substitutes) = (Reader::new(detected, code_page), Substitutes::default());
    each_piece(file, None, |piece, _| reader.try_out(piece, &mut substitutes))?;
    let line = substitutes.first_line;
    match detected.encoding {
        _ if substitutes.count == 0 => {}
        Encoding::Other(encoding) if substitutes.are_too_many() || survey.is_utf8() => {
            return Err(ListingError::Undecodable { line, encoding: encoding.name() });
        }
        _ => detected.notes.push(format!(
            "some double-byte codes are cut or are no characters, and print as \u{FFFD}; the first is in line {line}"
        )),
    }
    Ok(())
}

fn refuse_other_kinds(head: &[u8]) -> Result<(), ListingError> {
    let found = SIGNATURES.iter().find(|(signature, _)| head.starts_with(signature));
    found.map_or(Ok(()), |(_, kind)| Err(ListingError::NotAReport(kind)))
}

fn unreadable(error: io::Error) -> ListingError {
    ListingError::Unreadable(error.to_string())
}

/// Reads the file from its start, as UTF-8 if its `encoding` hides its line endings.
fn each_piece(
    file: &mut (impl Read + Seek),
    encoding: Option<Encoding>,
    mut take: impl FnMut(&[u8], bool) -> Result<(), ListingError>,
) -> Result<(), ListingError> {
    file.rewind().map_err(unreadable)?;
    let (mut transcoder, mut piece) = (Transcoder::new(encoding), Vec::new());
    loop {
        piece.clear();
        let at_end = file.take(PIECE).read_to_end(&mut piece).map_err(unreadable)? == 0;
        take(&transcoder.convert(&piece), at_end)?;
        if at_end {
            return Ok(());
        }
    }
}

/// Japanese mail's encoding is all ASCII, and would pass for it.
fn jis(head: &[u8]) -> Option<Encoding> {
    let shifts = |sequence: &[u8]| memchr::memmem::find(head, sequence).is_some();
    (shifts(b"\x1B$B") && head.is_ascii()).then_some(Encoding::Other(ISO_2022_JP))
}

fn utf16(head: &[u8]) -> Option<Encoding> {
    let marked = encoding_rs::Encoding::for_bom(head).map(|(encoding, _)| encoding);
    let narrow = |zero_at: usize| {
        let is_narrow = |pair: &&[u8]| pair[zero_at] == 0 && pair[1 - zero_at] != 0;
        head.chunks_exact(2).filter(is_narrow).count()
    };
    let is_likely = |at| narrow(at) > head.len() / 6 && narrow(at) > 8 * narrow(1 - at);
    let likely = [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|&(at, _)| is_likely(at));
    let encoding = marked.or(likely.map(|(_, encoding)| encoding));
    encoding.filter(|&encoding| encoding != UTF_8).map(Encoding::Other)
}
