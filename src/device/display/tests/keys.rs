use super::*;
use crate::device::display::Stripe;
use crate::device::display::local_copy::MAX_UNATTENDED_COPIES;
use crate::device::display::status::{KanaShift, PrinterCondition, PrinterIndicator};
use crate::device::display::type_ahead::MAX_QUEUED_KEYS;
use crate::protocol::datastream::Address;

#[test]
fn typing_skips_to_the_next_field_and_enter_sends_both() {
    let mut display = showing(FORM);
    display.typed("abcdefg").unwrap();
    display.keys([Key::Enter]);
    assert_eq!(display.sent(), bytes("<7d c1d3 1140c3>abcde<11c1d1>fg"));
    assert_eq!(display.inhibit(), Some(Inhibit::Time));
    display.host("<f100>");
    assert_eq!(display.inhibit(), Some(Inhibit::SystemLock));
}

#[test]
fn field_keys_find_the_input_fields() {
    let mut display = showing(FORM);
    for (key, cursor) in [
        (Key::Tab, 81),
        (Key::Tab, 3),
        (Key::BackTab, 81),
        (Key::Right2, 83),
        (Key::BackTab, 81),
        (Key::Home, 3),
        (Key::Newline, 81),
        (Key::Up, 1),
        (Key::Left2, 1919),
        (Key::Down, 79),
    ] {
        display.keys([key.clone()]);
        assert_eq!(display.cursor(), cursor, "{key:?}");
    }
}

#[test]
fn word_keys_move_and_delete_within_input() {
    let mut display = showing("<1d40 13>ab cd  ef<110014 1d60>label");
    for (key, cursor) in
        [(Key::NextWord, 4), (Key::FieldEnd, 10), (Key::PreviousWord, 8), (Key::DeleteWord, 4)]
    {
        display.keys([key.clone()]);
        assert_eq!(display.cursor(), cursor, "{key:?}");
    }
    assert!(display.shown().starts_with(" ab ef  "));
}

#[test]
fn typing_in_a_protected_field_locks_the_keyboard_until_reset() {
    let mut display = showing(FORM);
    display.keys([Key::Left]);
    assert_eq!(display.typed("a"), Err(Inhibit::GoElsewhere));
    assert_eq!(display.press(Key::Tab), Err(Inhibit::GoElsewhere));
    display.keys([Key::Reset, Key::Tab, Key::Character('a')]);
    assert_eq!(display.shown(), " N a");
}

#[test]
fn inserting_into_a_full_field_changes_nothing() {
    let mut display = showing("<1d40 13>abc<00 1d60>");
    display.keys([Key::Insert, Key::Character('x')]);
    let before = display.screen().clone();
    assert_eq!(display.typed("y"), Err(Inhibit::MoreThan));
    assert_eq!((display.shown(), display.screen()), (" xabc".into(), &before));
}

#[test]
fn blank_fill_pads_to_the_left_and_lets_an_insertion_use_trailing_blanks() {
    let mut display = showing("<1d40 0000 13 00>a <1d60>");
    display.switch(|switches| switches.blank_fill = true);
    display.typed("x").unwrap();
    display.keys([Key::Insert, Key::Character('y'), Key::Enter]);
    assert_eq!(display.sent()[6..], bytes("  xya"));
}

#[test]
fn delete_shifts_the_whole_field_or_only_its_row() {
    for (within_row, expected) in [(false, "bc|d"), (true, "b|cd")] {
        let mut display = showing("<11004d 1d40 13>abcd<1d60>");
        display.switch(|switches| switches.delete_within_row = within_row);
        display.keys([Key::Delete]);
        assert_eq!(display.shown().trim_start(), expected);
    }
}

#[test]
fn dup_tabs_and_field_mark_does_not() {
    let mut display = showing(FORM);
    display.keys([Key::FieldMark, Key::Dup, Key::EraseEof, Key::Enter]);
    assert_eq!(display.sent(), bytes("<7d c1d1 1140c3 1e1c 11c1d1>"));
}

#[test]
fn numeric_lock_takes_numbers_unless_shift_overrides_it() {
    let mut display = showing("<1d50 13>");
    display.switch(|switches| switches.numeric_lock = true);
    assert_eq!(display.typed("-1.5+a"), Err(Inhibit::Numeric));
    display.keys([Key::Reset]);
    display.set_upshift(true);
    display.typed("A").unwrap();
    assert_eq!(display.shown(), " -1.5+A");
}

#[test]
fn keys_wait_for_the_host_and_stop_at_the_next_attention() {
    let mut display = showing(FORM);
    display.keys([Key::Enter, Key::Character('a'), Key::Pf(3), Key::Character('b')]);
    display.host(&format!("<f5c3>{FORM}"));
    assert_eq!(display.sent(), bytes("<f3 40c4 1140c3>a"));
    display.host("<f1c2>");
    assert_eq!(display.shown(), " N ab");
}

#[test]
fn too_much_type_ahead_or_any_when_it_is_off_gives_what() {
    let mut display = showing(FORM);
    display.keys([Key::Enter]);
    assert_eq!(display.typed(&"a".repeat(MAX_QUEUED_KEYS)), Ok(()));
    assert_eq!(display.typed("a"), Err(Inhibit::What));
    assert!(!display.status().keys_queued);
    display.switch(|switches| switches.type_ahead = false);
    display.keys([Key::Reset, Key::Enter]);
    assert_eq!(display.typed("a"), Err(Inhibit::What));
}

#[test]
fn clear_returns_to_the_default_size() {
    let mut display = connected("3279-3");
    display.host("<7ec3>A");
    display.keys([Key::Clear]);
    assert_eq!(
        (display.sent(), display.shown(), display.screen().size().rows),
        (vec![0x6D], "".into(), 24)
    );
}

#[test]
fn system_request_is_a_test_request_without_sna() {
    let mut display = showing("<1d41>A");
    display.keys([Key::SysReq]);
    assert_eq!(display.sent(), bytes("<016c6102 1140c1>A"));
    let mut display = bound(Functions::DISPLAY);
    display.keys([Key::Attn, Key::SysReq]);
    assert_eq!(display.events(), [Event::Attention, Event::SystemRequest]);
}

#[test]
fn the_light_pen_obeys_each_designator() {
    let menu = "<1de4>?a<1de4 6e>b<1de4> c<1de4>&d<1d60>?e";
    let mut display = showing(menu);
    display.keys([Key::LightPen(Address(2)), Key::LightPen(Address(5)), Key::LightPen(Address(8))]);
    assert_eq!(display.shown(), " >a ?b  c &d ?e");
    assert_eq!(display.sent(), bytes("<7e 4040 1140c1 1140c7>"));
    let mut display = showing(menu);
    assert_eq!(display.press(Key::LightPen(Address(14))), Err(Inhibit::GoElsewhere));
    display.keys([Key::Reset, Key::MoveCursor(Address(11)), Key::CursorSelect]);
    assert_eq!(display.sent(), bytes("<7d 404b 11404a>&d"));
}

#[test]
fn a_secure_card_is_hidden_and_sent_and_an_ordinary_one_is_shown() {
    let card = |data: &str, alphameric, secure| {
        Key::MagneticStripe(Stripe { data: data.into(), alphameric, secure })
    };
    let mut display = showing(FORM);
    assert_eq!(display.press(card("1A", false, false)), Err(Inhibit::QuestionableCard));
    display.keys([Key::Reset]);
    assert_eq!(display.press(card("12345", false, true)), Err(Inhibit::MoreThan));
    display.keys([Key::Reset, card("A", true, false), card("12", false, true)]);
    assert_eq!(display.sent(), bytes("<e7 40c7 1140c3>A<1140c5>12"));
    assert_eq!(display.shown(), " N A");
}

#[test]
fn the_security_key_blanks_the_screen_and_stops_every_key() {
    let mut display = showing(FORM);
    display.set_key_lock(true);
    assert_eq!(
        (display.shown(), display.press(Key::Reset)),
        ("".into(), Err(Inhibit::SecurityKey))
    );
    display.set_key_lock(false);
    assert_eq!((display.shown(), display.inhibit()), (" N".into(), None));
}

#[test]
fn apl_goes_by_graphic_escape_and_overstrikes_compose() {
    let mut display = showing(FORM);
    display.typed("⍴").unwrap();
    display.keys([Key::ToggleApl, Key::Character('⎕'), Key::Left, Key::Character('÷')]);
    assert_eq!(display.shown(), " N ⍴⌹");
    display.keys([Key::Home, Key::Character('○'), Key::Right, Key::Left2, Key::Character('*')]);
    assert_eq!(display.shown(), " N *⌹", "only the character just typed is overstruck");
    display.keys([Key::Enter]);
    assert_eq!(display.sent()[6..], bytes("*<08ee>"));
}

#[test]
fn a_character_that_cannot_be_sent_gives_minus_symbol_and_a_message() {
    let mut display = showing(FORM);
    assert_eq!(display.typed("漢"), Err(Inhibit::MinusSymbol(Some('漢'))));
    assert!(matches!(&display.events()[..], [Event::Notice(text)] if text.contains("U+6F22")));
    assert_eq!(display.shown(), " N");
}

#[test]
fn kana_become_half_width_and_a_numeric_field_shifts_by_itself() {
    let mut display = showing("<1d40 13 110009 1d50>");
    display.set_code_page("290".parse().unwrap());
    display.keys([Key::ToggleKana]);
    display.typed("がパ").unwrap();
    assert_eq!(
        (display.shown(), display.status().kana_shift),
        (" ｶﾞﾊﾟ".into(), Some(KanaShift::Katakana))
    );
    display.keys([Key::Tab]);
    assert_eq!(display.status().kana_shift, Some(KanaShift::Alphanumeric));
    display.keys([Key::ToggleKana]);
    assert_eq!(display.status().kana_shift, Some(KanaShift::Katakana));
}

#[test]
fn a_host_left_alone_cannot_print_screens_for_ever() {
    let mut display = showing(FORM);
    display.set_printers(&[PrinterCondition::Ready]);
    for _ in 0..MAX_UNATTENDED_COPIES {
        display.host("<f1ca>");
        assert!(matches!(display.events()[..], [Event::LocalCopy(..)]));
    }
    display.host("<f1ca>");
    assert!(matches!(display.events()[..], [Event::Notice(_)]));
    display.keys([Key::Reset]);
    display.host("<f1ca>");
    assert!(matches!(display.events()[..], [Event::LocalCopy(..)]));
}

#[test]
fn print_waits_for_a_busy_printer_and_ident_chooses_another() {
    use PrinterCondition::*;
    let mut display = showing(FORM);
    assert_eq!(display.press(Key::Print), Err(Inhibit::OperatorUnauthorized));
    display.keys([Key::Reset]);
    display.set_printers(&[InHostJob, NotWorking]);
    assert_eq!(display.press(Key::Print), Err(Inhibit::PrinterVeryBusy));
    display.set_printers(&[Ready, NotWorking]);
    assert!(
        matches!(display.events()[..], [Event::LocalCopy(1, _)]) && display.inhibit().is_none()
    );

    display.keys([Key::Ident]);
    assert_eq!(display.typed("03"), Err(Inhibit::WhatNumber));
    display.keys([Key::Reset, Key::Ident, Key::Character('0'), Key::Character('2')]);
    assert_eq!(display.status().printer, Some(PrinterIndicator::Assigned(2, NotWorking)));
    display.press(Key::Print).unwrap_err();
    display.keys([Key::Reset]);
    assert_eq!(display.inhibit(), Some(Inhibit::PrinterNotWorking));
    display.keys([Key::DeviceCancel, Key::Character('a')]);
}

#[test]
fn hidden_text_reaches_neither_reported_keys_nor_kept_screens() {
    let mut display = showing("<1d40 13 110002 1df0 1d4c 110009 1d60>");
    (display.reporting.keys, display.reporting.screens) = (true, true);
    display.set_printers(&[PrinterCondition::Ready]);
    let paste = Key::Paste("a\tsec".into(), crate::device::display::PasteStyle::Flow);
    display.keys([
        Key::Enter,
        Key::Character('a'),
        Key::Character('s'),
        Key::Home,
        paste,
        Key::Print,
        Key::Enter,
    ]);
    display.host("<f1c2>");
    let (mut keys, mut screens) = (Vec::new(), 0);
    for event in display.events() {
        match event {
            Event::Keyed(key) => keys.push(key),
            Event::ScreenLeft(screen) | Event::LocalCopy(_, screen) => {
                assert!(screen.buffer().cells()[4..9].iter().all(|cell| cell.is_null()));
                screens += 1;
            }
            _ => {}
        }
    }
    assert_eq!(keys[1..5], [Some(Key::Character('a')), None, Some(Key::Home), None]);
    assert_eq!(screens, 3);
}
