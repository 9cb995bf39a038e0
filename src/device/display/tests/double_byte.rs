use proptest::prelude::*;

use super::properties::{editing_key, untouchable};
use super::*;
use crate::device::display::{PasteStyle, Selection, Shape};
use crate::protocol::datastream::{Address, Outline};
use crate::testing::{order_bytes, seeded};

/// Input fields of twelve positions from address 1: mixed, double-byte, and single-byte.
const MIXED: &str = "<2902 c040 fe01 13 11000d 1d60 110001>";
const DOUBLE: &str = "<2902 c040 43f8 13 11000d 1d60 110001>";
const SINGLE: &str = "<1d40 13 11000d 1d60 110001>";

fn on_page(name: &str, orders: &str) -> Display {
    let mut display = connected("3279-2");
    display.set_code_page(name.parse().unwrap());
    display.host(&format!("<f5c3>{orders}"));
    display
}

fn japanese(orders: &str) -> Display {
    on_page("939", orders)
}

/// What Enter sends of the first field.
fn entered(mut display: Display) -> Vec<u8> {
    display.keys([Key::Enter]);
    display.sent()[6..].to_vec()
}

fn at(address: u16) -> Key {
    Key::MoveCursor(Address(address))
}

#[test]
fn text_is_double_byte_by_shift_by_field_and_by_attribute() {
    let display = japanese("A<0e 4562 0f>B<2902 c060 43f8 4566 1d60 2843f8 48e7 280000>C");
    assert_eq!(display.shown(), "A 日 B 本 語C");
    assert_eq!(showing("<0e 4562 0f>").shown(), " áÂ");
}

#[test]
fn an_invalid_pair_is_a_substitute_and_a_lone_half_a_null() {
    assert_eq!(japanese("<0e 4562 ff41 fefe 45 0f>A").shown(), " 日\u{FFFD}\u{FFFD}  A");
    for text in [
        "<0e 4562 4130 4566 0f>",
        "<2902 c060 43f8 4562 4501 4566 1d60>",
        "<40 2843f8 4562 4130 30 4566>",
    ] {
        assert_eq!(japanese(text).shown(), " 日\u{FFFD}本", "{text}");
    }
    let mut display = japanese("<0e 4562 4566 0f>");
    display.host("<f1c3 110004 1d60>");
    assert_eq!(display.shown(), " 日");
}

#[test]
fn a_character_may_straddle_rows_and_the_end_of_the_buffer() {
    let display = japanese("<11004e 0e 4562 0f 11077d 1d60 0e 4566 0f>");
    let rows = display.screen().rows();
    assert!(rows[0].ends_with('日') && rows[23].ends_with('本') && rows[1].trim().is_empty());
}

#[test]
fn repeat_to_address_takes_a_pair() {
    assert_eq!(japanese("<0e 3c0007 4562 4566 0f 3c000c>AB").shown(), " 日日日本 AAB");
}

#[test]
fn typing_makes_shifts_only_where_the_host_allows() {
    let mut display = japanese(MIXED);
    display.typed("A日本語B").unwrap();
    assert_eq!(display.typed("日"), Err(Inhibit::MoreThan));
    display.keys([Key::Reset]);
    assert_eq!(entered(display), bytes("A<0e 4562 4566 48e7 0f>B"));

    let mut display = japanese(DOUBLE);
    display.typed("日 本").unwrap();
    assert_eq!(display.typed("A"), Err(Inhibit::NeedsDoubleByte));
    display.keys([Key::Reset, Key::Home, Key::Insert, Key::Character('語')]);
    assert_eq!(entered(display), bytes("<48e7 4562 4040 4566 4040 4040>"));

    let mut display = japanese(SINGLE);
    assert_eq!(display.typed("日"), Err(Inhibit::NeedsSingleByte));
    display.keys([Key::Reset]);
    display.host("<f3 0006 090002 43>");
    display.typed("日A").unwrap();
    assert_eq!(entered(display), bytes("<2843f8 4562 284300>A"));
}

#[test]
fn edits_keep_the_shifts_in_pairs() {
    use Key::*;
    for (keys, expected) in [
        (vec![at(4), Character('X')], "<0e 4562 0f>X <0e 0f>"),
        (vec![at(4), Insert, Character('X')], "<0e 4562 0f>X<0e 4566 48e7 0f>"),
        (vec![at(1), Character('X')], "X <0e 4566 48e7 0f>"),
        (
            vec![at(1), Character('X'), Character('Y'), Left, Character('日')],
            "X<0e 4562 4566 48e7 0f>",
        ),
        (vec![at(5), Delete], "<0e 4562 48e7 0f>"),
        (vec![at(5), EraseEof], "<0e 4562 0f>"),
        (vec![at(9), Erase, Erase, Erase, Character('X')], "X"),
        (vec![at(9), DeleteWord, Character('X')], "X"),
        (vec![at(6), DeleteWord], "<0e 48e7 0f>"),
        (vec![at(2), Right, Right, Left, Delete, Undo, Redo], "<0e 4562 48e7 0f>"),
    ] {
        let mut display = japanese(&format!("{MIXED}<0e 4562 4566 48e7 0f>"));
        keys.iter().for_each(|key| display.press(key.clone()).unwrap());
        assert_eq!(entered(display), bytes(expected), "{keys:?}");
    }
}

#[test]
fn overtyping_joins_the_next_run_from_any_distance() {
    for text in ["A", "AB", "ABC", "<0e 48e7 0f>", "<0e 48e7 0f>A", "<0e 48e7 0f>AB"] {
        let mut display = japanese(&format!("{MIXED}{text}<0e 48e7 0f>"));
        display.typed("日本日本").unwrap();
        assert_eq!(entered(display), bytes("<0e 4562 4566 4562 4566 0f>"), "{text}");
    }
}

#[test]
fn delete_word_in_a_script_stays_in_its_field() {
    let mut display = japanese("<1d40>ABC<1d40 0f 13 11000a 1d60>");
    display.switch(|switches| switches.s3270_editing = true);
    assert_eq!(display.press(Key::DeleteWord), Err(Inhibit::GoElsewhere));
    assert_eq!(display.shown(), " ABC");
}

#[test]
fn saved_input_comes_back_with_the_shifts_that_it_had() {
    for (field, text) in [
        (MIXED, "<0e 4562 0f 0e 4566 48e7 0f>A"),
        (MIXED, "<0e 4562 fefe 0f>B"),
        (SINGLE, "<0e 4040 0f 0e 0f>"),
        (SINGLE, "<2843f8 4562 280000>A"),
    ] {
        let mut display = japanese(&format!("{field}{text}"));
        let saved = display.screen().buffer().clone();
        display.keys([Key::EraseInput, Key::Character('X')]);
        display.restore_input(&saved).unwrap();
        assert!(display.screen().buffer().cells()[1..] == saved.cells()[1..], "{text}");
        assert!(display.screen().buffer().field_at(Address(1)).attribute.is_modified());
    }
}

#[test]
fn a_block_paste_tells_a_script_when_a_field_refuses_a_width() {
    for style in [PasteStyle::Block, PasteStyle::Overlay] {
        for (is_script, outcome) in [(false, Ok(())), (true, Err(Inhibit::NeedsSingleByte))] {
            let mut display = japanese(SINGLE);
            display.switch(|switches| switches.s3270_editing = is_script);
            assert_eq!(display.press(Key::Paste("A日B".into(), style)), outcome);
            assert_eq!(display.shown(), " A  B");
        }
    }
}

#[test]
fn a_double_byte_password_stays_in_its_field_and_out_of_macros_and_notices() {
    for field in ["<2902 c04c 43f8 13>", "<1d4c 0e 13 4562 4566 0f>", "<2902 c04c fe01 13>"] {
        let form = format!("<110050 1d40 110055 1d60 1100a0>{field}<1100a7 1d40 1100b0 1d60>");
        let mut display = japanese(&form);
        assert!(display.has_room_for("日本") && !display.has_room_for("日本語日"), "{field}");
        display.reporting.keys = true;
        display.switch(|switches| switches.errors_lock = false);
        display.keys([Key::Paste("日本".into(), PasteStyle::Lines), at(163)]);
        assert_eq!(display.typed("𠮷"), Err(Inhibit::MinusSymbol(None)));
        display.keys([at(81)]);
        assert_eq!(display.typed("𠮷"), Err(Inhibit::MinusSymbol(Some('𠮷'))));
        let is_paste = |event: &Event| matches!(event, Event::Keyed(Some(Key::Paste(..))));
        assert!(!display.events().iter().any(is_paste), "{field}");
        let paste = |text: &str| Key::Paste(text.into(), PasteStyle::Flow);
        assert_eq!(display.press(paste("me\t𠮷")), Err(Inhibit::MinusSymbol(None)));
    }
}

#[test]
fn a_password_that_its_field_refuses_is_not_recorded() {
    for (field, text) in [
        ("<1d4c>        ", "U\nSECRET"),
        ("<2902 c04c fe01>   ", "U\n日本"),
        ("<1d4c 00>", "U\n日"),
    ] {
        for style in [PasteStyle::Block, PasteStyle::Overlay, PasteStyle::Lines, PasteStyle::Flow] {
            let mut display = japanese(&format!("{SINGLE}<110050>{field}<1d60>"));
            display.reporting.keys = true;
            display.keys([Key::Insert, Key::Paste(text.into(), style)]);
            let leaks = |event: &Event| matches!(event, Event::Keyed(Some(Key::Paste(kept, _))) if kept.trim() != "U");
            assert!(!display.events().iter().any(leaks), "{field} {style:?}");
        }
    }
}

#[test]
fn a_refused_erase_steps_back_and_erases_nothing() {
    for (from, to) in [(2, 1), (13, 12), (20, 19), (0, 1919)] {
        let mut display = japanese(&format!("{MIXED}<0e 4562 0f>ABCDEFGH"));
        display.keys([at(from)]);
        assert_eq!(display.press(Key::Erase), Err(Inhibit::GoElsewhere));
        assert_eq!(display.screen().cursor(), Address(to));
        assert_eq!(display.shown(), "  日 ABCDEFGH");
    }
}

#[test]
fn blank_fill_before_a_pair_takes_only_the_leading_nulls() {
    let mut display = japanese(&format!("{MIXED}<0000>A"));
    display.switch(|switches| switches.blank_fill = true);
    display.keys([at(6), Key::Character('日')]);
    assert_eq!(entered(display), bytes("  A<0e 4562 0f>"));
}

#[test]
fn a_script_inserts_over_blank_pairs_only_with_blank_fill() {
    for (blank_fill, outcome) in [(false, Err(Inhibit::MoreThan)), (true, Ok(()))] {
        let mut display = japanese(DOUBLE);
        display
            .switch(|switches| (switches.s3270_editing, switches.blank_fill) = (true, blank_fill));
        display.keys([Key::Insert]);
        assert_eq!(display.typed("日"), outcome);
    }
}

#[test]
fn only_a_script_pays_a_character_to_edit_as_s3270_does() {
    use Key::*;
    let [sun, book] = ['日', '本'].map(Character);
    for (text, keys, own, s3270s) in [
        ("AB<0e 48e7 0f>", vec![at(2), sun.clone()], "A<0e 4562 48e7 0f>", "<0e 4562 48e7 0f>"),
        (
            "AB<0e 48e7 48e7 0f>",
            vec![sun.clone(), book],
            "<0e 4562 4566 48e7 0f>",
            "<0e 4566 48e7 48e7 0f>",
        ),
        (
            "ABCDEFGHIJKL",
            vec![at(12), Character('X'), at(13), Erase],
            "ABCDEFGHIJKX",
            "ABCDEFGHIJK",
        ),
        // Neither overwrites an attribute.
        ("A<0e 48e7 0f>", vec![sun], "<0e 4562 48e7 0f>", "<0e 4562 48e7 0f>"),
        (
            "ABCDEFGH<0e 48e7 0f>",
            vec![Character('X'), at(12), Character('X')],
            "XBCDEFGH<0e 48e7 0f>",
            "XBCDEFGH<0e 48e7 0f>",
        ),
        // Nor does a paste overwrite itself.
        (
            "AB<0e 48e7 48e7 0f>",
            vec![Paste("日本".into(), PasteStyle::Flow)],
            "<0e 4562 4566 48e7 0f>",
            "<0e 4562 4566 48e7 0f>",
        ),
    ] {
        for (as_s3270, expected) in [(false, own), (true, s3270s)] {
            let mut display = japanese(&format!("{MIXED}{text}"));
            display.switch(|switches| {
                (switches.s3270_editing, switches.errors_lock) = (as_s3270, false)
            });
            keys.iter().for_each(|key| _ = display.press(key.clone()));
            assert_eq!(entered(display), bytes(expected), "{as_s3270} {keys:?}");
        }
    }
}

#[test]
fn a_script_edits_as_the_release_of_s3270_that_it_expects() {
    use Key::*;
    for (field, text, keys, older, newer) in [
        (DOUBLE, "<4562>", vec![DeleteField], "", "<4040 4040 4040 4040 4040 4040>"),
        (
            MIXED,
            "ABCDEFGHIJ<2843f8 4040 280000>",
            vec![Insert, Character('X')],
            "XABCDEFGHIJ",
            "XABCDEFGHIJ",
        ),
        (MIXED, "A <00>B", vec![Insert, Character('X')], "XAB", "XA B"),
        (
            SINGLE,
            "<2843f8 4562 280000>A",
            vec![at(3), Character('B'), at(1), Character('X')],
            "X B",
            "<4562>B",
        ),
    ] {
        for (is_older, expected) in [(true, older), (false, newer)] {
            let mut display = japanese(&format!("{field}{text}"));
            display.switch(|switches| {
                (switches.s3270_editing, switches.older_s3270) = (true, is_older);
                (switches.blank_fill, switches.errors_lock) = (true, false);
            });
            keys.iter().for_each(|key| _ = display.press(key.clone()));
            assert_eq!(entered(display), bytes(expected), "{is_older} {keys:?}");
        }
    }
}

#[test]
fn a_paste_keeps_what_does_not_fit_and_either_half_selects_a_character() {
    for style in [PasteStyle::Lines, PasteStyle::Flow] {
        let mut display = japanese(MIXED);
        display.keys([Key::Paste("A○「語」の本".into(), style)]);
        assert_eq!(display.shown(), " A ○「語」");
        assert_eq!(display.unpasted().as_deref(), Some("2 pasted characters"));
        let selection = Selection { anchor: Address(4), head: Address(7), shape: Shape::Stream };
        assert_eq!(selection.text(display.screen()), "○「語");
    }
}

#[test]
fn rare_characters_come_back_as_they_were_typed() {
    // Two code points, one beyond U+FFFF, and one that Unicode's composition would replace.
    let text = "か\u{309A}𠮟\u{FA10}";
    let mut display = on_page("1399", MIXED);
    display.typed(text).unwrap();
    assert_eq!(display.shown().trim(), text);
    assert!(entered(display).starts_with(&bytes("<0e ecb5>")));
}

#[test]
fn the_query_reply_offers_double_bytes_only_on_such_a_page() {
    let offers = |mut display: Display, part: &str| {
        display.host("<f3 0005 01ff02>");
        display.sent().windows(bytes(part).len()).any(|window| window == bytes(part))
    };
    for part in [
        "<000b 8191 00 030180 030201>",
        "<8020f8 1210 417f 0172012c>",
        "<0b 000000 00000000 04940403>",
    ] {
        assert!(offers(japanese(""), part) && !offers(showing(""), part), "{part}");
    }
    assert!(offers(showing(""), "<000a 818c>"));
}

#[test]
fn an_outline_surrounds_its_field_and_is_read_back() {
    let mut display = showing("<2902 c060 c20f>AB<1d60>");
    let edges: Vec<_> = display.screen().positions().take(4).map(|each| each.outline).collect();
    assert_eq!(edges, [0x0D, 0x05, 0x07, 0].map(Outline));
    display.host("<f3 0005 090001>");
    display.host("<f2>");
    assert!(display.sent()[3..].starts_with(&bytes("<2902 c060 c20f>")));
}

fn mixed_key() -> impl Strategy<Value = Key> {
    let style = prop::sample::select(vec![PasteStyle::Lines, PasteStyle::Flow, PasteStyle::Block]);
    let selection = (0u16..40, 0u16..40).prop_map(|(anchor, head)| {
        Key::EraseSelection(Selection {
            anchor: Address(anchor),
            head: Address(head),
            shape: Shape::Stream,
        })
    });
    prop_oneof![
        5 => editing_key(),
        5 => prop::sample::select(vec!['日', '本', 'X']).prop_map(Key::Character),
        3 => (0u16..40).prop_map(at),
        1 => ("[日本X \n]{0,12}", style).prop_map(|(text, style)| Key::Paste(text, style)),
        1 => selection,
    ]
}

fn mixed_orders() -> impl Strategy<Value = Vec<u8>> {
    let pieces = [
        "<0e>",
        "<0f>",
        "<4562>",
        "<45>",
        "<00>",
        "<2843f8>",
        "<280000>",
        "<2902 c040 43f8>",
        "<2902 c040 fe01>",
        "<110003>",
        "<110010>",
        "<11077e>",
        "<3c0014 4562>",
        "<120009>",
        "<05>",
        "<13>",
    ];
    let piece =
        prop_oneof![9 => prop::sample::select(pieces.to_vec()).prop_map(bytes), 1 => order_bytes()];
    prop::collection::vec(piece, 0..25).prop_map(|pieces| pieces.concat())
}

fn halves_are_whole(display: &Display) -> bool {
    let buffer = display.screen().buffer();
    buffer.onwards(Address(0)).all(|at| match buffer[at].half() {
        Some((pair, half)) => {
            let other = buffer[buffer.step(at, if half == 0 { 1 } else { -1 })];
            other.half() == Some((pair, 1 - half)) && (pair[0] == 0) == (pair[1] == 0)
        }
        None => true,
    })
}

proptest! {
    #![proptest_config(seeded(192))]

    /// A lost or misplaced byte would show as some other character.
    #[test]
    fn no_edit_leaves_half_a_character_or_an_unmatched_shift(
        keys in prop::collection::vec(mixed_key(), 1..40),
        blank_fill: bool,
        as_s3270: bool,
    ) {
        let fields = "<2902 c040 fe01 13>X<0e 4562 4566 0f>X<110014 2902 c040 43f8 4562 11001e 1d40 0e 4566 0f 110028 1d60>";
        let mut display = japanese(fields);
        display.switch(|switches| (switches.blank_fill, switches.errors_lock) = (blank_fill, false));
        display.switch(|switches| switches.s3270_editing = as_s3270);
        for key in keys {
            display.press(key).ok();
            let text = display.shown();
            prop_assert!(text.chars().all(|c| "日本Xab7⍴*; \u{3000}".contains(c)), "{}", text);
            let first_row = display.screen().buffer().cells()[..40].iter();
            let marks = first_row.filter(|cell| cell.is_shift() || cell.starts_field());
            let marks: String = marks.map(|cell| if cell.is_shift_out() { '(' } else if cell.is_shift_in() { ')' } else { '|' }).collect();
            prop_assert_eq!(marks.replace("()", ""), "|||");
        }
    }

    #[test]
    fn no_host_write_leaves_half_a_character_or_lets_a_key_into_protected_text(
        writes in prop::collection::vec(mixed_orders(), 1..3),
        keys in prop::collection::vec(mixed_key(), 1..12),
        as_s3270: bool,
    ) {
        let mut display = japanese("");
        display.switch(|switches| (switches.errors_lock, switches.s3270_editing) = (false, as_s3270));
        for orders in writes {
            display.receive(&[bytes("<f1c3>"), orders].concat()).ok();
            prop_assert!(halves_are_whole(&display));
        }
        let before = untouchable(&display);
        for key in keys {
            display.press(key).ok();
            prop_assert!(halves_are_whole(&display));
        }
        prop_assert!(untouchable(&display) == before);
    }
}
