//! Decides whether a file has line endings or records of a fixed length, and whether it is SCS.

use super::control::{asa_control, machine_command};
use super::framing::Endings;
use super::survey::Survey;
use super::{Encoding, ListingError, Records};
use crate::protocol::codepage::CodePage;
use crate::protocol::scs;

const LONGEST_RECORD: usize = 300;

pub fn endings(survey: &Survey, encoding: Encoding) -> Endings {
    let count = |byte| survey.count([byte]);
    let ebcdic = encoding == Encoding::Ebcdic;
    let feeds = if ebcdic { survey.count([0x15, 0x25, 0x1E]) } else { count(b'\n') };
    let single_byte = matches!(encoding, Encoding::Other(other) if other.is_single_byte());
    // An editor may have added a newline at the end, and packed decimal has them too.
    let returns = count(b'\r');
    if returns > 2 * feeds && (feeds <= 1 || !ebcdic && returns > 20 * feeds) {
        Endings::Bytes([b'\r'; 3])
    } else if ebcdic {
        // Where one ending is the rule, the others are data.
        let all = [0x15, 0x25, 0x1E];
        let usual = all.into_iter().max_by_key(|&byte| count(byte)).unwrap_or(0x15);
        Endings::Bytes(all.map(|byte| if count(byte) * 5 >= count(usual) { byte } else { usual }))
    } else if single_byte && count(0x85) > 2 * feeds.max(1) {
        Endings::Bytes([0x85, b'\n', b'\n'])
    } else if survey.wide_endings > 0 && encoding == Encoding::Other(encoding_rs::UTF_8) {
        Endings::Unicode
    } else {
        Endings::Bytes([b'\n'; 3])
    }
}

pub fn records(
    survey: &Survey,
    ebcdic: bool,
    endings: Endings,
    notes: &mut Vec<String>,
) -> Result<Records, ListingError> {
    let is_end = |byte: &u8| match endings {
        Endings::Bytes(bytes) => bytes.contains(byte) || *byte == 0x0C,
        Endings::Unicode => matches!(byte, b'\n' | 0x85 | 0xA8),
    };
    let lines = survey.windows.iter().flat_map(|(_, window)| window.split(is_end));
    let (mut in_short_lines, mut all, mut count) = (0, 0, 0);
    for length in lines.map(|line| line.len() + 1) {
        in_short_lines += if length <= LONGEST_RECORD { length } else { 0 };
        (all, count) = (all + length, count + 1);
    }
    let has_endings = count > survey.windows.len();
    let looks_like_lines = has_endings && in_short_lines * 10 >= all * 7;
    // The sign of a packed number is X'0C' or X'0D'.
    let last = survey.tail.iter().rfind(|&&byte| byte != 0x1A);
    let ends_well = last.is_some_and(|byte| is_end(byte) && !(ebcdic && *byte < 0x10));
    if survey.size < 160 || looks_like_lines && (ends_well || !ebcdic) {
        return Ok(Records::Lines);
    }
    match fixed_length(survey, ebcdic, if has_endings { 0.15 } else { 0.03 }) {
        // Lines that are all of one length line up too.
        Ok(length)
            if looks_like_lines
                && survey.head().chunks_exact(length).all(|record| is_end(&record[length - 1])) =>
        {
            Ok(Records::Lines)
        }
        Ok(length) => {
            if survey.size % length as u64 > appended(survey) {
                notes.push(format!("the last record is shorter than {length} bytes"));
            }
            Ok(Records::Fixed(length))
        }
        Err(_) if looks_like_lines || survey.size <= 255 => Ok(Records::Lines),
        // Paragraphs, which a host does not write.
        Err(_) if has_endings && !ebcdic => {
            if count <= survey.windows.len() + 1 {
                notes.push(
                    "it has hardly any line endings; if its records have a fixed length, give it \
                     with --records"
                        .to_owned(),
                );
            }
            Ok(Records::Lines)
        }
        Err(likely) => Err(ListingError::RecordLength(
            likely.map(|length| format!(" (perhaps {length})")).unwrap_or_default(),
        )),
    }
}

/// How many bytes an editor or a download has added at the end.
fn appended(survey: &Survey) -> u64 {
    survey.tail.iter().rev().take_while(|byte| b"\r\n\x1A".contains(byte)).count() as u64
}

/// The error is the likeliest length.
fn fixed_length(survey: &Survey, ebcdic: bool, least: f64) -> Result<usize, Option<usize>> {
    let blank = if ebcdic { 0x40 } else { b' ' };
    let is_usual = |length: usize| matches!(length, 80 | 81 | 120 | 121 | 132 | 133);
    let divides = |length: usize| survey.size % length as u64 <= appended(survey);
    let longest = LONGEST_RECORD.min(survey.head().len() / 2);
    let mut lengths: Vec<_> =
        (40..=longest).filter(|&each| divides(each) || is_usual(each)).collect();
    // If the file starts with a carriage control, so does nearly every record.
    let is_controlled = |&length: &usize| {
        let firsts = records_of(survey, length).map(|record| is_control(record[0], ebcdic));
        divides(length) && firsts.map(|good| if good { 1 } else { -30 }).sum::<i64>() > 0
    };
    let starts_controlled = survey.head()[0] != blank && lengths.iter().any(is_controlled);
    // A download that was cut short needs more proof.
    let score = |length| match alignment(survey, blank, length) {
        score if divides(length) || score > 0.25 && survey.size > 10 * length as u64 => score,
        _ => 0.0,
    };
    if starts_controlled {
        lengths.retain(|length| is_controlled(length) || !divides(*length));
    }
    let scored: Vec<_> = lengths.into_iter().map(|length| (length, score(length))).collect();
    let best = scored.iter().max_by(|a, b| a.1.total_cmp(&b.1));
    let &(best, best_score) = best.filter(|(_, score)| *score > 0.0).ok_or(None)?;
    // Multiples of the true length line up as well as it does. An unusual one needs more proof.
    let close = scored.iter().filter(|(_, score)| *score >= 0.7 * best_score);
    let close: Vec<_> = close.map(|&(length, _)| length).collect();
    let shortest = close.first().copied().unwrap_or(best);
    let count = records_of(survey, shortest).count();
    let padded =
        records_of(survey, shortest).filter(|record| record[shortest - 1] == blank).count();
    let proven = count >= if starts_controlled { 6 } else { 60 } && 4 * padded >= 3 * count;
    let unrivalled = close.iter().all(|length| length.is_multiple_of(shortest));
    match best_score > least {
        true if unrivalled && (is_usual(shortest) || proven) => Ok(shortest),
        true if close.iter().all(|&length| is_usual(length) == (length == best)) => Ok(best),
        _ => Err(Some(shortest)),
    }
}

fn records_of(survey: &Survey, length: usize) -> impl Iterator<Item = &[u8]> {
    survey.windows.iter().flat_map(move |(offset, window)| {
        let skipped = (offset.next_multiple_of(length as u64) - offset) as usize;
        window.get(skipped..).unwrap_or_default().chunks_exact(length)
    })
}

/// How well a byte's column in records of `length` foretells whether it is blank: the adjusted
/// share of variance explained, 1 if perfectly and about 0 if not at all.
fn alignment(survey: &Survey, blank: u8, length: usize) -> f64 {
    let (mut rows, mut blanks) = (0.0, vec![0_u32; length]);
    for record in records_of(survey, length) {
        blanks.iter_mut().zip(record).for_each(|(count, &byte)| *count += u32::from(byte == blank));
        rows += 1.0;
    }
    let blanks = blanks.into_iter().map(f64::from);
    let variance = |blanks: f64, among: f64| blanks * (1.0 - blanks / among) / (among - 1.0);
    let within = blanks.clone().map(|count| variance(count, rows)).sum::<f64>() / length as f64;
    let overall = variance(blanks.sum(), rows * length as f64);
    if overall > 0.0 { 1.0 - within / overall } else { 0.0 }
}

fn is_control(byte: u8, ebcdic: bool) -> bool {
    let character = if ebcdic { CodePage::default().decode(byte) } else { Some(byte.into()) };
    // The skips to later channels are digits and capital letters too.
    character.is_some_and(|each| !matches!(each, '2'..='C') && asa_control(each).is_some())
        || byte < 0xC0 && machine_command(byte).is_some()
}

/// How many controls that set an SCS format start in `bytes`.
pub fn scs_formats(bytes: &[u8]) -> usize {
    let sets_format =
        |three: &&[u8]| matches!(three, [0x2B, 0xC1 | 0xC2 | 0xC6 | 0xD1 | 0xD2 | 0xFD, 0..=0x3F]);
    bytes.windows(3).filter(sets_format).count()
}

/// Operands are no evidence of an encoding, and a short SCS file has little else.
pub fn is_ebcdic_among_controls(survey: &Survey) -> bool {
    if !str::from_utf8(survey.head()).is_err_and(|fault| fault.error_len().is_some()) {
        return false;
    }
    let (mut graphics, mut letters, mut is_shifted) = (0, 0, false);
    scs::Decoder::default().feed(survey.head(), |control| match control {
        scs::Control::Graphics(&[shift @ (0x0E | 0x0F)]) if survey.has_shifts() => {
            is_shifted = shift == 0x0E;
        }
        scs::Control::Graphics(codes) => {
            graphics += codes.len();
            letters +=
                codes.iter().filter(|&&code| is_shifted || code == 0x40 || code > 0x80).count();
        }
        _ => {}
    });
    // Text in any ASCII encoding has line ends, which SCS takes for controls with no effect.
    let may_be_lines = survey.tail.ends_with(b"\n");
    letters * 3 >= graphics * 2 && !may_be_lines && has_scs_controls(survey)
}

/// Packed decimal has the bytes of SCS controls, but not with their operands, and has others too.
pub fn has_scs_controls(survey: &Survey) -> bool {
    let has_shifts = survey.has_shifts();
    let weigh = |window: &[u8]| {
        let (mut rest, mut weight) = (window, 0_i64);
        while !rest.is_empty() {
            let (score, length) = match *rest {
                [0x2B, 0xC1..=0xD4 | 0xFD | 0xFE, count @ 0..=0x3F, ..] => {
                    (4, 2 + usize::from(count))
                }
                [0x34, 0xC0 | 0xC4 | 0xC8 | 0x4C, ..] | [0x28, 0x00 | 0x41..=0x43 | 0xC2, ..] => {
                    (2, 3)
                }
                [0x04, 0x7A..=0x7C | 0x81..=0x89, ..] | [0x08, 0x41..=0xFE, ..] => (1, 2),
                [0x03, count, 0x1B, ..] | [0x35, count, 0x1B | 0x27 | 0x40..=0xFF, ..] => {
                    (1, 2 + usize::from(count))
                }
                [0x06 | 0x0B | 0x16 | 0x3A, ..] => (1, 1),
                [0x00 | 0x05 | 0x0C | 0x0D | 0x15 | 0x1E | 0x25 | 0x40..=0xFF, ..] => (0, 1),
                [0x14 | 0x1A | 0x24 | 0x2F | 0x38 | 0x09, ..] => (0, 1),
                [0x0E | 0x0F, ..] if has_shifts => (0, 1),
                _ => (-1, 1),
            };
            // Among double-byte text, a byte or two of data must not decide it.
            let score = if score == 1 && has_shifts { 0 } else { score };
            (rest, weight) = (rest.get(length..).unwrap_or_default(), weight + score);
        }
        weight
    };
    let windows = || survey.windows.iter().map(|(_, window)| &window[..]);
    windows().any(scs::has_format_controls) && windows().map(weigh).sum::<i64>() > 0
}
