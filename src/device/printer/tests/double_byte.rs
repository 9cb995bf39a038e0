use std::io::Cursor;

use super::*;
use crate::protocol::codepage::mixed::text_of;
use crate::protocol::listing::{self, Hints, ListingError};

fn setup() -> Setup {
    Setup { code_page: "939".parse().unwrap(), ..Setup::default() }
}

fn printed(pages: &[Page]) -> String {
    text_of(words(pages).chars())
}

fn string(records: &[&str]) -> Vec<Page> {
    let mut printer = Rig::with(setup());
    records.iter().for_each(|record| printer.scs(record).unwrap());
    printer.end_job()
}

#[test]
fn shifts_take_the_positions_that_the_host_asks_for() {
    for (control, expected) in [
        ("", "1:1:1:A 1:1:3:日本 1:1:8:B"),
        ("<2bfd 04 03 0000>", "1:1:1:A日本B"),
        ("<2bfd 04 03 0002>", "1:1:1:A日本 1:1:8:B"),
    ] {
        assert_eq!(printed(&string(&[control, "A<0e 4562 45>", "<66 0f>B"])), expected);
    }
    for kind in ["42", "43"] {
        assert_eq!(printed(&string(&[&format!("A<28{kind}f8 4562 28{kind}00>B")])), "1:1:1:A日B");
    }
}

#[test]
fn a_character_wraps_whole_and_half_of_one_is_a_substitute() {
    let pages = string(&["<2bc1 02 04 0e 4562 4566 15 45 15 45>"]);
    assert_eq!(printed(&pages), "1:1:2:日 1:2:1:本 1:3:1:\u{FFFD} 1:4:1:\u{FFFD}");
}

#[test]
fn a_character_struck_over_another_stays_whole() {
    let pages = string(&["<2bfd 04 03 0000>A<0d 0e 4562 0d 4562 0f>"]);
    assert_eq!(printed(&pages), "1:1:1:A 1:1:1:日");
    assert!(pages[0].lines[1].cells[0].style.bold);
    assert_eq!(string(&["<0e 4562 4566 0f>"])[0].text_at(1, 2, 4), "日本");
}

#[test]
fn grid_lines_run_across_and_down_until_they_are_stopped() {
    let pages = string(&["<2bfd 08 00 00 c0 0090 0168>A<15 15 2bfd 04 00 00 00 15>B"]);
    let columns = |line: &Line| Vec::from_iter(line.symbols.iter().map(|(column, _)| *column));
    let ruled: Vec<_> = pages[0].lines.iter().map(|line| (line.top, columns(line))).collect();
    assert_eq!(ruled, [(0, vec![1, 2, 1, 2]), (12, vec![1, 2]), (36, vec![])]);
    let upright = &pages[0].lines[1].symbols[1].1;
    assert!((0..16).all(|y| upright.dot(8, y).is_some() && upright.dot(7, y).is_none()));
    assert_eq!(columns(&string(&["A<28c20f>BC<28c200>D"])[0].lines[0]), [1, 2, 2]);
}

#[test]
fn a_page_with_only_lines_down_it_is_blank() {
    let grid = "<2bfd 06 00 00 40 0090>";
    assert_eq!(string(&[grid, "A<15 0c 15 15>"]).len(), 1);
    let pages = string(&[grid, "A<15 0c 15>B<15 0c 15 2bfd 04 00 00 00>C"]);
    assert_eq!(printed(&pages), "1:1:1:A 2:2:1:B 3:2:1:C");
    assert!(pages.iter().all(|page| !page.lines[0].symbols.is_empty()));
}

#[test]
fn any_colour_ends_double_bytes_that_began_as_one() {
    assert_eq!(printed(&string(&["<2842f8 4562 2842f2>AB"])), "1:1:1:日AB");
}

#[test]
fn a_buffer_prints_its_pairs_and_obeys_both_forms_of_new_line() {
    let mut printer = Rig::with(setup());
    printer.command("<f5c8>A<0e 4562 0015 4566 15 3c000d 48e7 0f>B<19>").unwrap();
    let (pages, notes) = printer.end_with_notes();
    assert_eq!(
        (printed(&pages).as_str(), notes),
        ("1:1:1:A 1:1:3:日 1:2:1:本 1:3:1:語語 1:3:6:B", vec![])
    );
}

fn report(file: &[u8], setup: Setup) -> (String, Vec<String>) {
    report_in(None, file, setup).unwrap()
}

fn report_in(
    encoding: Option<&str>,
    file: &[u8],
    setup: Setup,
) -> Result<(String, Vec<String>), ListingError> {
    let hints = Hints { encoding: encoding.map(|name| name.parse().unwrap()), ..Hints::default() };
    let detected = listing::detect(&mut Cursor::new(file), hints, setup.code_page)?;
    let (mut report, mut tape) = (ReportTape::new(&detected, setup), Tape::default());
    [file, &[]].into_iter().for_each(|piece| report.feed(piece, &mut tape).unwrap());
    Ok((printed(&paper::play(&tape).0), detected.notes))
}

#[test]
fn full_width_blanks_are_not_taken_for_ebcdics() {
    for (encoding, line) in
        [("cp932", &b"\x8eR\x93c\x81@\x81@\x81@\n"[..]), ("950", b"\xa4s\xa5\xd0\xa1@\xa1@\xa1@\n")]
    {
        for file in [line.to_vec(), line.repeat(30)] {
            assert_eq!(report_in(None, &file, Setup::default()), Err(ListingError::CodePage));
            assert!(
                report_in(Some(encoding), &file, Setup::default())
                    .unwrap()
                    .0
                    .starts_with("1:1:1:山田")
            );
        }
    }
    let names = bytes("Maria Rossi<25>Anna Bianchi<25>");
    assert!(report(&names, Setup::default()).0.starts_with("1:1:1:Maria 1:1:7:Rossi"));
    assert!("cp930".parse::<listing::Encoding>().unwrap_err().contains("--codepage 930"));
}

#[test]
fn a_file_of_scs_is_known_among_its_kanji() {
    for (file, expected) in [
        ("NO<34c014 0e 4565 4563 0f 15>", "1:1:1:NO 1:1:21:山田"),
        ("<2bc1 02 84 34c00a 0e 4565 4563 0f 15>", "1:1:11:山田"),
        ("<2bfd 04 03 0000>A<0e 4565 0f>B<15>", "1:1:1:A山B"),
    ] {
        assert_eq!(report(&bytes(file), setup()).0, expected, "{file}");
        assert!(report(&bytes(file).repeat(30), setup()).0.starts_with(expected), "{file}");
    }
}

#[test]
fn shifts_in_a_file_may_be_data_or_lack_their_partner_or_be_left_by_a_download() {
    let binary = bytes("NO <000e> TOKYO 100<15>");
    let printed = report_in(Some("ebcdic"), &binary, setup()).unwrap();
    assert_eq!(printed, ("1:1:1:NO 1:1:7:TOKYO 1:1:13:100".into(), vec![]));
    assert!(
        report(&bytes("A<0e 4565 4563 15>").repeat(30), setup())
            .0
            .starts_with("1:1:1:A 1:1:3:山田 1:2:1:A")
    );
    for (file, expected) in [
        ("N <0e 0000 4565 0f>X<15>", "山"),
        ("N <0e 6941 4563 15>", "田"),
        ("N <0e 4565 4563> 123456<15>", "山田"),
        ("<0e 4565 0f> <00065f> PAID<15 0e 4565 0f> <00165f> PAID<15>", "1:2:2:山"),
    ] {
        assert!(report(&bytes(file), setup()).0.contains(expected), "{file}");
    }
    assert_eq!(report(b"\x0ETITLE\x0E\x0E\n", setup()).0, "1:1:2:TITLE");
    let kept = "\x0E山田\x0F,\x0E東京\x0F,\x0E日本\x0F\n";
    assert!(report(kept.as_bytes(), Setup::default()).0.starts_with("1:1:2:山田 1:1:7:,"));
}

#[test]
fn a_broken_character_keeps_its_columns_and_gets_a_note() {
    for (encoding, file, expected) in [
        ("shift_jis", b"A\n\x93\xfa\x96{\x8c 1\n".to_vec(), "1:1:1:A 1:2:1:日本\u{FFFD} 1:2:7:1"),
        ("eucjp", b"A\n\xc6\xfc\xf5\xa1 1\n".to_vec(), "1:1:1:A 1:2:1:日\u{FFFD}\u{FFFD} 1:2:6:1"),
        ("ebcdic", bytes("A<15 0e 4562 fefe 0f>1<15>"), "1:1:1:A 1:2:2:日\u{FFFD} 1:2:7:1"),
    ] {
        let (printed, notes) = report_in(Some(encoding), &file, setup()).unwrap();
        assert_eq!(printed, expected);
        assert!(notes[0].ends_with("the first is in line 2"), "{notes:?}");
    }
    let own = report_in(Some("gb18030"), &b"\x84\x31\xa4\x37".repeat(4), setup());
    assert_eq!(own, Ok((format!("1:1:1:{}", "\u{FFFD}".repeat(4)), vec![])));
    let short = report_in(Some("shift_jis"), "あ\n".as_bytes(), setup());
    assert_eq!(short, Err(ListingError::Undecodable { line: 1, encoding: "Shift_JIS" }));
    let other = "日本語の報告書です。\n".repeat(9);
    let refused = report_in(Some("euc-jp"), other.as_bytes(), setup());
    assert_eq!(refused, Err(ListingError::Undecodable { line: 1, encoding: "EUC-JP" }));
}

#[test]
fn a_variation_selector_takes_no_column_and_a_circled_number_two() {
    assert_eq!(
        report("葛\u{E0100}城\u{FE00} A\n".as_bytes(), Setup::default()).0,
        "1:1:1:葛城 1:1:6:A"
    );
    assert_eq!(report("① A\n".as_bytes(), setup()).0, "1:1:1:① 1:1:4:A");
}

#[test]
fn reports_keep_their_columns_in_any_encoding() {
    let ebcdic = bytes(&"A<0e 4562 4566 0f>B<25>".repeat(200));
    assert!(report(&ebcdic, setup()).0.starts_with("1:1:1:A 1:1:3:日本 1:1:8:B 1:2:1:A"));
    assert!(report(&ebcdic, Setup::default()).1[0].contains("--codepage"));
    let text = "A日○\u{FA10} B\n";
    assert_eq!(report(text.as_bytes(), Setup::default()).0, "1:1:1:A日○\u{FA10} 1:1:8:B");
    assert_eq!(report(text.as_bytes(), setup()).0, "1:1:1:A日○\u{FA10} 1:1:9:B");
    assert_eq!(report(b"A\x1B$BF|!{\x1B(B B\n", Setup::default()).0, "1:1:1:A日○ 1:1:7:B");
}

#[test]
fn the_spool_keeps_these_bytes_for_pairs_and_lines() {
    let stored = bytes("<1d 000065e5 0000ffff 1e0f 0c 0090 0168 1f01 0090>");
    let (mut rest, mut again) = (&stored[..], Tape::default());
    for expected in [
        Step::Wide(['日', '\u{FFFF}']),
        Step::Outline(crate::protocol::datastream::Outline(0x0F)),
        Step::Rule([144, 360]),
        Step::Uprights(vec![144]),
    ] {
        let (step, length) = tape::first_step(rest).unwrap();
        assert_eq!(step, expected);
        again.push(step);
        rest = &rest[length..];
    }
    assert_eq!(again.bytes(), stored);
}
