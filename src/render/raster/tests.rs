use std::time::Duration;

use proptest::prelude::*;

use super::*;
use crate::device::display::status::*;
use crate::device::display::tests::{connected, showing};
use crate::device::display::{Key, Switches};
use crate::protocol::datastream::{Address, ProgramCheck};
use crate::render::reference;
use crate::render::status_area::{LineFacts, indicators};
use crate::testing::{order_bytes, seeded};

/// The first position's dots, a letter for each colour, with bars between its rows.
fn first_cell(screen: &Screen, look: &Look) -> Vec<String> {
    let mut raster = Raster::default();
    raster.draw(screen, &[], look);
    let letter = |pixel: &Pixel| {
        (0..8)
            .find(|&code| look.palette.rgb(Color(code)).0 == pixel[..3])
            .map(|code| ".brpgtyw".as_bytes()[code as usize] as char)
    };
    raster
        .pixels()
        .chunks(720)
        .take(12)
        .map(|row| row[..9].iter().map(|pixel| letter(pixel).unwrap()).collect())
        .collect()
}

fn rgb(pixels: &[Pixel]) -> Vec<[u8; 3]> {
    pixels.iter().map(|&[red, green, blue, _]| [red, green, blue]).collect()
}

#[test]
fn each_cursor_combines_with_each_highlight_as_the_manual_says() {
    let (line, block) = (Cursor::default(), Cursor { block: true, blinks: false });
    let blinking = Cursor { block: false, blinks: true };
    // The bar of a red T, and the bottom row.
    for (highlight, cursor, blink_on, bar, bottom) in [
        ("00", line, true, ".rrrrrrr.", "wwwwwwwww"),
        ("00", block, true, "r.......r", "rrrrrrrrr"),
        ("f2", line, true, "r.......r", "wwwwwwwww"),
        ("f2", blinking, false, "r.......r", "rrrrrrrrr"),
        ("f2", block, true, ".rrrrrrr.", "r.r.r.r.r"),
        ("f1", line, false, ".........", "wwwwwwwww"),
        ("f1", block, false, "rrrrrrrrr", "rrrrrrrrr"),
        ("f4", blinking, true, ".rrrrrrr.", "wwwwwwwww"),
        ("f4", blinking, false, ".rrrrrrr.", "rrrrrrrrr"),
        ("f4", block, true, "r.......r", "........."),
    ] {
        let display = showing(&format!("<2842f2 2841{highlight}>T"));
        let rows = first_cell(
            display.screen(),
            &Look { cursor: Some(cursor), blink_on, ..Look::default() },
        );
        assert_eq!([&rows[1], &rows[11]], [bar, bottom], "{highlight} {cursor:?} {blink_on}");
    }
}

#[test]
fn three_planes_mix_only_in_neutral_and_reverse_to_their_complements() {
    let mut display = showing("");
    for (plane, row) in [(1, "55"), (2, "33"), (4, "0f")] {
        display.host(&format!(
            "<f3 0000 06 81c44104 06000910000{plane} 0000{row}{}>",
            "00".repeat(15)
        ));
    }
    for (attributes, row) in
        [("2842f7", "..brpgtyw"), ("2842f7 2841f2", "wwytgprb."), ("2842f5", "..ttttttt")]
    {
        display.host(&format!("<f5c3 2843c4 {attributes} 41 13>"));
        assert_eq!(first_cell(display.screen(), &Look::default())[0], row);
    }
}

#[test]
fn dup_has_its_overscore_only_in_dual_case_and_hidden_text_has_no_dots() {
    let mut display = showing("<1c 13>");
    assert_eq!(first_cell(display.screen(), &Look::default())[0], ".ggggggg.");
    display.switch(|switches| switches.mono_case = true);
    assert_eq!(first_cell(display.screen(), &Look::default())[0], ".........");
    let hidden = showing("<2841f2>W<13 11077f 1d4c>");
    assert_eq!(first_cell(hidden.screen(), &Look::default()).concat(), ".".repeat(108));
}

#[test]
fn only_the_rows_that_changed_are_drawn_again() {
    let (mut display, mut raster) = (showing("<1100a0 1d40 13>"), Raster::default());
    let mut draw = |display: &crate::device::display::Display| {
        raster.draw(display.screen(), &[], &Look::default())
    };
    assert_eq!(draw(&display), 0..304);
    assert!(draw(&display).is_empty());
    display.keys([Key::Character('a')]);
    assert_eq!(draw(&display), 24..36);
    let symbol = |dots: &str| format!("<f3 0000 06 41c24102 {}>", dots.repeat(18));
    display.host(&symbol("00"));
    display.host("<f1c2 2843c2 110000 41>");
    draw(&display);
    display.host(&symbol("ff"));
    assert_eq!(draw(&display), 0..12, "a symbol that is loaded again shows at once");
}

#[test]
fn every_model_has_its_cell_and_room_for_the_status_area() {
    for (model, dimensions) in [
        ("3279-2", [720, 304]),
        ("3278-2", [720, 404]),
        ("3278-5", [720, 304]),
        ("3277-1", [360, 228]),
    ] {
        assert_eq!(Grid::of(connected(model).screen()).dimensions(), dimensions, "{model}");
    }
}

#[test]
fn the_status_symbols_match_their_reference_image() {
    use Inhibit::*;
    let inhibits = [
        Time,
        SystemLock,
        ProgramCheck(self::ProgramCheck::ADDRESS),
        CommunicationCheck(self::CommunicationCheck::Disconnected),
        What,
        MinusFunction,
        AttributeNotAllowed,
        SecurityKey,
        PrinterNotWorking,
        PrinterBusy,
        PrinterVeryBusy,
        OperatorUnauthorized,
        GoElsewhere,
        MoreThan,
        Numeric,
        WhatNumber,
        QuestionableCard,
        MinusSymbol(Some('€')),
    ];
    let (display, mut pixels) = (showing(""), Vec::new());
    for (row, inhibit) in inhibits.into_iter().enumerate() {
        fn pick<T: Copy>(row: usize, all: &[T]) -> T {
            all[row % all.len()]
        }
        fn attribute<T>(row: usize, value: T) -> Option<AttributeIndicator<T>> {
            (row < 8).then_some(AttributeIndicator { value, selected: row % 2 == 1 })
        }
        let condition = pick(
            row,
            &[PrinterCondition::Ready, PrinterCondition::Printing, PrinterCondition::NotWorking],
        );
        let assigned = PrinterIndicator::Assigned(1, condition);
        let status = Status {
            owner: pick(
                row,
                &[
                    Owner::Application,
                    Owner::SystemOperator,
                    Owner::Unowned,
                    Owner::Offline,
                    Owner::LineMode,
                    Owner::Application,
                ],
            ),
            sna: row % 6 < 3,
            inhibit: Some(inhibit),
            reminder: (row == 3).then_some(self::CommunicationCheck::Disconnected),
            sends_each_key: false,
            keys_queued: row == 0,
            symbols: attribute(row, row.checked_sub(1).map(|store| store % 6)),
            highlight: attribute(row, pick(row, &Highlight::NAMED).1),
            color: attribute(row, pick(row, &Color::NAMED).1),
            numeric: inhibit == Numeric,
            upshift: row % 4 == 1,
            mode: pick(
                row,
                &[
                    KeyboardMode::Standard,
                    KeyboardMode::Standard,
                    KeyboardMode::Apl,
                    KeyboardMode::Text,
                ],
            ),
            kana_shift: [(8, KanaShift::Alphanumeric), (9, KanaShift::Katakana)]
                .iter()
                .find(|pair| pair.0 == row)
                .map(|pair| pair.1),
            automatic_shift: false,
            insert: row % 3 == 1,
            printer: Some(pick(
                row,
                &[
                    assigned,
                    assigned,
                    assigned,
                    PrinterIndicator::Unknown,
                    PrinterIndicator::Choosing(None),
                ],
            )),
        };
        let facts = LineFacts {
            unit: None,
            lu_name: Some("TERM0001".into()),
            tls: (row < 2).then(|| (row == 0, String::new())),
            older_tls: row == 1,
            response_time: Some(Duration::from_millis(pick(row, &[40, 12_300, 456_000]))),
        };
        let shown = indicators(display.screen(), &status, &facts);
        let mut columns: Vec<usize> =
            shown.iter().flat_map(|i| i.column..i.column + i.text.chars().count()).collect();
        columns.sort_unstable();
        assert!(
            columns.windows(2).all(|pair| pair[0] < pair[1]) && columns.last() == Some(&80),
            "{shown:?}"
        );
        let mut raster = Raster::default();
        raster.draw(display.screen(), &shown, &Look::default());
        pixels.extend(rgb(&raster.pixels()[720 * 290..]));
    }
    reference::assert_matches("docs/images/status.png", 720, &pixels, 0);
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn drawing_only_the_changes_gives_the_same_image(
        steps in prop::collection::vec((order_bytes(), 0u16..1920, 0u8..6), 1..4),
    ) {
        let (mut display, mut raster, mut look) = (showing(""), Raster::default(), Look::default());
        for (orders, at, change) in steps {
            for step in 0..4 {
                match (step, change) {
                    (0, _) => drop(display.receive(&[&[0xF1, 0xC2], &orders[..]].concat())),
                    (1, _) => display.keys([Key::Reset, Key::MoveCursor(Address(at))]),
                    (2, _) => drop(display.typed("a")),
                    (_, 0) => look.blink_on ^= true,
                    (_, 1) => display.set_switches(Switches { mono_case: true, ..Switches::default() }),
                    _ => drop(display.press(Key::EraseInput)),
                }
                let mut fresh = Raster::default();
                fresh.draw(display.screen(), &[], &look);
                raster.draw(display.screen(), &[], &look);
                prop_assert!(raster.pixels() == fresh.pixels());
                prop_assert_eq!(raster.has_blinking_text(), fresh.has_blinking_text());
            }
        }
    }
}
