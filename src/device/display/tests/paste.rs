use super::*;
use crate::device::display::{PasteStyle, Selection, Shape};
use crate::protocol::codepage::{Graphic, apl};
use crate::protocol::datastream::Address;

/// Two rows of two input fields of three.
const GRID: &str =
    "<1d40 13 110004 1df0 1d40 110009 1df0 110050 1d40 110054 1df0 1d40 110059 1df0>";

fn pasted(orders: &str, text: &str, style: PasteStyle) -> (String, Vec<Event>) {
    let mut display = showing(orders);
    display.keys([Key::Paste(text.into(), style)]);
    (display.shown(), display.events())
}

fn lost(count: usize) -> Vec<Event> {
    vec![Event::Notice(format!("{count} pasted characters did not fit"))]
}

#[test]
fn tabs_and_line_ends_move_once_even_after_a_full_field() {
    assert_eq!(
        pasted(GRID, "abc\tdef\r\ng\th\n", PasteStyle::Flow),
        (" abc  def| g    h".into(), vec![])
    );
    assert_eq!(pasted(GRID, "\ta\nabc\nx", PasteStyle::Flow).0, "      a| abc");
    assert_eq!(pasted(GRID, "a\t\tb", PasteStyle::Flow).0, " a| b");
}

#[test]
fn a_paste_never_wraps_over_itself_and_says_what_did_not_fit() {
    assert_eq!(
        pasted(GRID, "abcdefghijklmn o", PasteStyle::Flow),
        (" abc  def| ghi  jkl".into(), lost(3))
    );
    assert_eq!(pasted("<1d40 13 00 1df0>", "abc", PasteStyle::Flow), (" a".into(), lost(2)));
}

#[test]
fn a_block_keeps_its_shape_over_protected_positions() {
    assert_eq!(
        pasted(GRID, "abcdefg\nh\ti", PasteStyle::Block),
        (" abc  fg| h    i".into(), lost(2))
    );
}

/// Three lines of an editor with the cursor in the first, a message after it, and a command line of
/// two rows below. The command areas are at the left, or else at the right.
fn editor(commands_first: bool) -> Display {
    let (commands, text) = if commands_first { (0, 6) } else { (74, 0) };
    let at = |row: usize, column: usize| format!("11{:04x}", 80 * row + column);
    let line = |row| format!("<{} 1d40>=====<{} 1d40>", at(row, commands), at(row, text));
    let (message, foot) =
        (format!("<{} 1d60>MSG", at(1, 0)), format!("<{} 1d60 {} 1d40>", at(4, 0), at(4, text)));
    showing(&format!(
        "{}{message}{}{}{foot}<{} 1d60 {} 13>",
        line(0),
        line(2),
        line(3),
        at(6, 0),
        at(0, text + 1)
    ))
}

fn paste_lines(display: &mut Display, text: &str) -> Vec<String> {
    display.keys([Key::Paste(text.into(), PasteStyle::Lines)]);
    display.screen().rows()[..5].iter().map(|row| row.trim_end().to_owned()).collect()
}

#[test]
fn lines_keep_their_column_and_the_rest_is_carried_to_the_next_screen() {
    let mut display = editor(true);
    let rows = paste_lines(&mut display, "one\r\n\r\n\tthree\r\nfour\r\n five\r\n");
    assert_eq!(rows, [" ===== one", " MSG", " =====", " =====         three", ""]);
    assert_eq!((display.events(), display.unpasted()), (vec![], Some("2 pasted lines".into())));
    display.host("<f5c3 1d60>x<1d40 13>");
    display.keys([Key::PasteRest]);
    assert_eq!((display.shown(), display.unpasted()), (" x four|    five".into(), None));
}

#[test]
fn no_long_line_and_no_tab_reaches_an_editors_command_area() {
    for commands_first in [true, false] {
        for text in
            ["x".repeat(75), "x".repeat(75) + "\ny", "a\tb\nc\t\t\t\t\t\t\t\t\t\t\td".into()]
        {
            let mut display = editor(commands_first);
            let rows = paste_lines(&mut display, &text);
            assert_eq!(rows.concat().matches("=====").count(), 3, "{rows:?}");
            assert!(
                rows[4].is_empty()
                    && (display.unpasted().is_some() || !display.events().is_empty())
            );
        }
    }
}

#[test]
fn the_ends_of_long_lines_come_last_and_keep_their_rows() {
    let (mut display, full) = (editor(true), "x".repeat(73));
    let rows = paste_lines(&mut display, &format!("a\n{full}one\n{full}  \n{full} two\nb"));
    assert_eq!(rows[2], format!(" ===== {full}"));
    assert!(matches!(&display.events()[..], [Event::Notice(n)] if n.starts_with("1 long line ")));
    let mut next_screen = || {
        let waiting = display.unpasted().unwrap();
        display.keys([Key::EraseInput, Key::MoveCursor(Address(7)), Key::PasteRest]);
        (waiting, display.shown().replace(' ', "_").replace(&full, "FULL"))
    };
    assert_eq!(next_screen(), ("2 pasted lines".into(), "_______FULL|_MSG|_______b".into()));
    let ends = "_______one|_MSG||________two";
    assert_eq!(next_screen(), ("The overflow of 2 long lines".into(), ends.into()));
    assert_eq!(display.unpasted(), None);
}

#[test]
fn a_password_that_is_carried_to_the_next_screen_is_not_recorded() {
    for style in [PasteStyle::Lines, PasteStyle::Flow] {
        let mut display = showing("<1d40 13 110009 1d60>");
        display.reporting.keys = true;
        display.keys([Key::Paste("me\nsesame\ngo".into(), style)]);
        for attribute in ["4c", "40"] {
            display.host(&format!("<f5c3 1d{attribute} 13 110009 1d60>"));
            display.keys([Key::PasteRest]);
        }
        let keyed = |event| match event {
            Event::Keyed(Some(Key::Paste(text, _))) => Some(text.trim().to_owned()),
            Event::Keyed(other) => Some(format!("{other:?}")),
            _ => None,
        };
        let keys = Vec::from_iter(display.events().into_iter().filter_map(keyed));
        assert_eq!(keys, ["me", "None", "go"], "{style:?}");
    }
}

#[test]
fn a_number_runs_on_through_short_fields_and_a_table_fills_a_grid() {
    assert_eq!(pasted(GRID, "123456", PasteStyle::Lines).0, " 123  456");
    assert_eq!(pasted(GRID, "a\tb\tc", PasteStyle::Lines).0, " a    b| c");
    assert_eq!(pasted(GRID, "abc\td\n\te", PasteStyle::Lines), (" abc  d|      e".into(), vec![]));
    let long = pasted("<1d40 11004e 13>", "abc\nd", PasteStyle::Lines).0;
    assert_eq!(long.split('|').map(str::trim).collect::<Vec<_>>(), ["ab", "c", "d"]);
}

#[test]
fn every_style_keeps_what_the_screen_had_no_room_for() {
    for style in [PasteStyle::Lines, PasteStyle::Flow, PasteStyle::Block] {
        let (mut display, mut seen) = (showing(""), Vec::new());
        let lines: Vec<String> = (0..60).map(|number| number.to_string()).collect();
        for key in [Key::Paste(lines.join("\n"), style), Key::PasteRest, Key::PasteRest] {
            display.host("<f5c3>");
            display.keys([key]);
            seen.extend(display.screen().text().split_whitespace().map(String::from));
        }
        assert_eq!((seen, display.unpasted()), (lines, None), "{style:?}");
    }
}

#[test]
fn in_line_mode_a_paste_goes_a_line_at_a_time() {
    let mut display = showing("");
    display.receive_text(b">");
    display.keys([Key::Paste("a\r\nb\nc\n".into(), PasteStyle::Lines), Key::Enter, Key::PasteRest]);
    assert_eq!(
        (display.shown(), display.unpasted()),
        (">a|b".into(), Some("1 pasted character".into()))
    );
}

#[test]
fn typographic_punctuation_is_mended_and_an_unsendable_paste_changes_nothing() {
    assert_eq!(pasted("", "“it’s”\u{A0}–…", PasteStyle::Flow).0, "\"it's\" -...");
    let mut display = showing("");
    assert_eq!(
        display.press(Key::Paste("a€".into(), PasteStyle::Flow)),
        Err(Inhibit::MinusSymbol(Some('€')))
    );
    assert_eq!(display.shown(), "");
}

#[test]
fn undo_takes_back_a_word_at_a_time_until_the_host_writes() {
    let mut display = showing("<1d40 13>");
    display.typed("ab cd").unwrap();
    display.keys([Key::Undo]);
    assert_eq!((display.shown(), display.cursor()), (" ab".into(), 4));
    display.keys([Key::Undo, Key::Undo, Key::Undo, Key::Redo, Key::Redo, Key::Redo]);
    assert_eq!(display.shown(), " ab cd");
    display.host("<f1c2>");
    display.keys([Key::Undo]);
    assert_eq!(display.shown(), " ab cd");
}

#[test]
fn selections_give_blocks_streams_words_fields_and_tables_but_no_hidden_text() {
    let mut display =
        showing("<1d60>New York  007<1d40>ab<1d4c>pw<110050 1d60>Rio       12 <1d40>cd");
    let screen = display.screen();
    let select =
        |anchor, head, shape| Selection { anchor: Address(anchor), head: Address(head), shape };
    assert_eq!(select(83, 1, Shape::Block).text(screen), "New\nRio");
    assert_eq!(select(15, 83, Shape::Stream).text(screen), "ab\n Rio");
    assert_eq!(Selection::word(screen, Address(6)).unwrap().text(screen), "York");
    assert_eq!(Selection::field(screen, Address(6)).text(screen), "New York  007");
    let table = Selection::everything(screen.size()).table(screen);
    assert_eq!(table, [["New York", "007", "ab"], ["Rio", "12", "cd"]]);
    display.keys([Key::EraseSelection(select(0, 15, Shape::Block))]);
    assert!(display.shown().starts_with(" New York  007  b|"));
}

#[test]
fn every_character_of_every_set_goes_from_key_to_host_to_screen_to_clipboard() {
    for code_page in CodePage::all() {
        let base = (0x41..=0xFE).map(|code| Graphic { code, escaped: false });
        let escaped = (0x41..=0xFE).filter(|&code| apl::decode(code).is_some());
        for (graphics, in_apl_mode) in [
            (base.collect::<Vec<_>>(), false),
            (escaped.map(|code| Graphic { code, escaped: true }).collect(), true),
        ] {
            let text: String =
                graphics.iter().filter_map(|&g| code_page.decode_graphic(g)).collect();
            let mut display = showing("");
            display.set_code_page(code_page);
            if in_apl_mode {
                display.keys([Key::ToggleApl]);
            }
            display.typed(&text).unwrap();
            display.keys([Key::Enter]);
            let echo = [bytes("<f5c3>"), display.sent()[3..].to_vec()].concat();
            display.receive(&echo).unwrap();
            let copied = Selection::everything(display.screen().size()).text(display.screen());
            assert_eq!(copied.replace('\n', ""), text, "{code_page}");
        }
    }
}

#[test]
fn an_overlay_goes_on_at_the_left_edge_and_passes_over_what_is_protected() {
    let mut display = showing("<11004d 1d40 13 110051 1d60 1d40>");
    display.keys([Key::Paste("abcdef\ng".into(), crate::device::display::PasteStyle::Overlay)]);
    assert_eq!(display.shown().trim_start(), "ab|c  f|g");
    assert_eq!(display.cursor(), 161);
}
