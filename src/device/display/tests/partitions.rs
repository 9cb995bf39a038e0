use proptest::prelude::*;

use super::*;
use crate::device::display::{Selection, Shape};
use crate::protocol::datastream::{Address, PartitionId, Size};
use crate::testing::{keys, seeded};

/// Create Partition: H, W, RV, CV, HV, WV, RW, CW and RS, as far as they are given.
fn create(id: u8, flags: &str, numbers: &[u16]) -> String {
    let numbers: String = numbers.iter().map(|number| format!("{number:04x}")).collect();
    format!("<{:04x} 0c{id:02x} {flags} {numbers}>", 6 + numbers.len() / 2)
}

fn write(id: u8, command: &str) -> String {
    format!("<{:04x} 40{id:02x}>{command}", 4 + bytes(command).len())
}

/// Partitions 0 and 5 side by side, of ten columns each. 5 has six rows, of which two show.
fn split() -> Display {
    let mut display = connected("3290");
    let (left, right) =
        (create(0, "0000", &[2, 10]), create(5, "0000", &[6, 10, 0, 10, 2, 10, 0, 0, 3]));
    let rows = "<f5c2>A<11000a>B<110014>C<11001e>D<110028>E<110032>F";
    display.host(&format!("<f3 00040380>{left}{right}{}{}", write(0, "<f1c2>"), write(5, rows)));
    display
}

impl Display {
    fn does(&mut self, actions: &str) {
        keys(actions).into_iter().for_each(|key| self.press(key).unwrap());
    }

    fn active(&self) -> Option<u8> {
        self.screen().active_partition().map(|id| id.0)
    }

    fn place(&self) -> (usize, usize) {
        self.screen().size().row_and_column(self.screen().cursor())
    }
}

#[test]
fn the_first_partition_is_active_and_each_shows_in_its_viewport() {
    let mut display = split();
    display.does("String(0123456789x)");
    assert_eq!((display.active(), display.shown()), (Some(0), "0123456789A|x         B".into()));
    assert_eq!((display.screen().size(), display.place()), (Size::new(62, 160), (1, 1)));
}

#[test]
fn a_partition_other_than_0_answers_in_an_inbound_3270ds() {
    let mut display = split();
    display.host(&format!("<f3>{}<0004 0e05>", write(5, "<f5c2>")));
    display.does("String(A) Enter()");
    assert_eq!(display.sent(), bytes("<88 0008 80 05 7d 40c1>A"));
    display.host("<f6>");
    assert_eq!(display.sent(), bytes("<88 0008 80 05 7d 40c1>A"));
    display.does("Reset() PA(1)");
    assert_eq!(display.sent(), bytes("<88 0005 80 05 6c>"));
    display.does("Reset() ClearPartition()");
    assert_eq!(
        (display.sent(), display.shown()),
        (bytes("<88 0007 80 05 6a 4040>"), String::new())
    );
    display.does("Reset() Jump() String(B) Enter()");
    assert_eq!(display.sent(), bytes("<7d 40c1>B"));
}

#[test]
fn read_partition_is_answered_with_aid_61_and_read_modified_repeats_it() {
    let mut display = split();
    for record in ["<f3 0005 0105f6>", "<f6>"] {
        display.host(record);
        assert_eq!(display.sent(), bytes("<88 000d 80 05 61 4040>ABCDEF"));
    }
    display.host("<f3 0004 0d05>");
    display.host("<f6>");
    assert_eq!(display.sent(), bytes("<60 4040>"));
}

#[test]
fn a_sixteen_bit_partition_uses_binary_addresses_both_ways() {
    let mut display = connected("3290");
    let big = create(1, "0100", &[400, 160, 0, 0, 2, 160]);
    display.host(&format!("<f3>{big}{}", write(1, "<f1c2 11c14f 1d40 13>")));
    display.does("String(A) Enter()");
    assert_eq!(display.sent(), bytes("<88 000b 80 01 7d c151 11c150>A"));
    assert_eq!(display.place(), (1, 49));
}

#[test]
fn a_partition_that_does_not_fit_is_refused_and_changes_nothing() {
    for field in [
        create(1, "0000", &[2, 10, 1, 5]),
        create(1, "0000", &[2, 10, 61, 0]),
        create(1, "0000", &[2, 10, 9, 151]),
        create(1, "0000", &[2, 10, 9, 0, 2, 10, 1, 0]),
        create(1, "0000", &[2, 10, 9, 0, 3, 10]),
        create(1, "0000", &[2, 10, 9, 0, 0, 0]),
        create(1, "0000", &[200, 100, 9, 0, 2, 10]),
        create(1, "0100", &[655, 100, 9, 0, 2, 10]),
        create(16, "0000", &[2, 10, 9, 0]),
        "<0004 0e01>".into(),
        write(1, "<f1c2>"),
        "<0008 0b05 00050000>".into(),
    ] {
        let mut display = split();
        let before = display.screen().clone();
        assert_eq!(display.refusal(&format!("<f3>{field}")), (471, 0x1005), "{field}");
        assert_eq!(*display.screen(), before);
    }
}

#[test]
fn there_can_be_sixteen_and_jump_goes_round_them() {
    let mut display = connected("3290");
    let all = String::from_iter((0..16).rev().map(|id| create(id, "0000", &[1, 10, id.into(), 0])));
    display.host(&format!("<f3>{all}{}", write(15, "<f1c2>")));
    for id in 0..16 {
        display.does("Jump()");
        assert_eq!((display.active(), display.place()), (Some(id), (id.into(), 0)));
    }
}

#[test]
fn destroying_the_active_partition_activates_the_next_and_the_last_leaves_the_default_screen() {
    let mut display = split();
    display.host("<f3 0004 0d07 0004 0d00>");
    assert_eq!((display.active(), display.place()), (Some(5), (0, 10)));
    assert_eq!(display.refusal("<f1c2>"), (471, 0x1005));
    display.host("<f3 0004 0d05>");
    assert_eq!((display.active(), display.screen().size()), (None, Size::MODEL_2));
}

#[test]
fn a_bare_command_is_for_partition_0_unless_it_resets() {
    let mut display = split();
    display.does("Jump()");
    display.host("<7e02>X<11000a>Y");
    assert_eq!((display.active(), display.shown()), (Some(5), "X         A|Y         B".into()));
    display.host("<f5c2>Z");
    assert_eq!((display.active(), display.shown()), (None, "Z".into()));
    let mut display = split();
    display.does("Jump() Clear()");
    assert_eq!((display.active(), display.sent()), (None, vec![0x6D]));
    display.host("<f1c2>");
    assert_eq!(display.inhibit(), None);
}

#[test]
fn the_window_scrolls_by_the_least_that_keeps_the_cursor_in_it() {
    let mut display = split();
    let seen = |display: &Display| (display.shown().replace(' ', ""), display.place());
    display.does("Jump() ScrollUp() ScrollDown()");
    assert_eq!(seen(&display), ("D|E".into(), (0, 10)));
    display.does("ScrollDown() ScrollDown() ScrollRight()");
    assert_eq!(seen(&display), ("E|F".into(), (0, 10)));
    display.does("Up() Left()");
    assert_eq!(seen(&display), ("E|F".into(), (0, 19)));
    display.host("<f3 0008 0b05 00010000>");
    assert_eq!(seen(&display), ("B|C".into(), (1, 19)));
    display.does("String(x)");
    assert_eq!(seen(&display), ("Cx|D".into(), (1, 10)));
    display.host(&format!("<f3>{}", write(5, "<f1c2 11000a 13>")));
    assert_eq!(seen(&display), ("B|Cx".into(), (0, 10)));
}

#[test]
fn the_wait_holds_only_the_partition_that_sent() {
    let mut display = split();
    display.does("Enter() Jump() String(x)");
    assert_eq!((display.inhibit(), display.shown().trim_start()), (None, "x|          B"));
    display.does("Jump()");
    assert_eq!(display.inhibit(), Some(Inhibit::Time));
    display.host(&format!("<f3>{}", write(5, "<f1c2>")));
    assert_eq!(display.inhibit(), Some(Inhibit::SystemLock));
    display.host("<f1c2>");
    assert_eq!(display.inhibit(), None);
}

#[test]
fn a_second_attention_key_waits_for_the_answer_to_the_first_and_so_do_the_keys_after_it() {
    let mut display = split();
    display.does("Enter() Jump() PF(1) String(x)");
    assert_eq!((display.sent(), display.inhibit()), (bytes("<7d4040>"), Some(Inhibit::Time)));
    display.host("<f1c2>");
    assert_eq!(display.sent(), bytes("<88 000d 80 05 f1 4040>ABCDEF"));
    display.host(&format!("<f3>{}", write(5, "<f1c2>")));
    assert!(display.shown().contains('x'));
}

#[test]
fn the_wait_of_a_destroyed_partition_ends_with_any_restore() {
    let mut display = split();
    display.does("Jump() Enter()");
    display.host("<f3 0004 0d05>");
    assert_eq!(display.inhibit(), Some(Inhibit::Time));
    display.host("<f1c2>");
    assert_eq!(display.inhibit(), None);
}

#[test]
fn each_partition_has_its_own_reply_mode_and_undo() {
    let mut display = split();
    display.does("String(abc)");
    display.host(&format!("<f3 0006 090502 42>{}", write(5, "<f1c2>Z")));
    assert_eq!(
        display.press(keys("SelectColor(red)").remove(0)),
        Err(Inhibit::AttributeNotAllowed)
    );
    display.does("Reset() Undo() Jump() SelectColor(red)");
    assert!(!display.shown().contains("abc"));
    display.host("<f3 0004 0005>");
    assert!(display.status().color.is_none());
}

#[test]
fn pointing_activates_a_partition_and_a_protected_one_takes_no_typing() {
    let mut display = split();
    display.host(&format!("<f3>{}", create(2, "0040", &[1, 10, 3, 0])));
    display.keys([Key::MoveCursor(Address(3 * 160 + 2))]);
    assert_eq!((display.active(), display.place()), (Some(2), (3, 2)));
    assert_eq!(display.typed("x"), Err(Inhibit::GoElsewhere));
    display.does("Reset()");
    assert_eq!(display.press(Key::MoveCursor(Address(9000))), Err(Inhibit::GoElsewhere));
}

#[test]
fn typing_that_is_lost_with_another_partition_is_reported() {
    let mut display = split();
    display.does("Jump() String(x) Jump()");
    display.record(DataType::Data3270, 0, "<f1c2>Q");
    assert_eq!(display.events(), []);
    display.record(DataType::Data3270, 0, "<f3 0004 0d05>");
    assert!(matches!(&display.events()[..], [Event::Notice(text)] if text.contains("typed")));
}

#[test]
fn a_hidden_field_stays_hidden_in_every_partition_and_fields_are_placed_on_the_screen() {
    let mut display = split();
    display.host(&format!("<f3>{}", write(5, "<f5c2 1d4c>secret<1d40>visible<1d60>")));
    let screen = display.screen();
    let everything = Selection { shape: Shape::Stream, ..Selection::everything(screen.size()) };
    assert_eq!(everything.text(screen).split_whitespace().collect::<Vec<_>>(), ["vi", "sible"]);
    let safe = screen.without_secrets();
    assert_eq!(safe.partition(PartitionId(5)).unwrap().0.cells()[1].code, 0);
    let fields =
        Vec::from_iter(screen.fields().into_iter().map(|field| (field.first.0, field.text)));
    assert_eq!(fields[1..3], [(18, "vi".into()), (170, "sible".into())]);
}

#[test]
fn a_screen_of_partitions_can_be_written_again() {
    let (mut display, mut copy) = (split(), connected("3290"));
    display.does("String(abc) Jump() ScrollDown() Right()");
    let records = display.screen().as_writes(&Default::default());
    records.iter().for_each(|record| copy.receive(record).unwrap());
    assert_eq!(copy.screen(), display.screen());
}

#[test]
fn only_a_3290_offers_partitions_and_a_3179g_takes_partition_0() {
    let mut display = connected("3290");
    display.host("<f3 0007 01ff0300 84>");
    assert_eq!(display.sent(), bytes("<88 0008 8184 10 ffff c8>"));
    let mut display = connected("3179G");
    display.host(&format!("<f3>{}{}", create(0, "0000", &[32, 80]), write(0, "<f1c2 110050>A")));
    assert_eq!((display.shown(), display.screen().size()), ("|A".into(), Size::new(32, 80)));
    assert_eq!(display.refusal(&format!("<f3>{}", create(1, "0000", &[]))), (471, 0x1005));
    let mut display = showing("");
    display.host(&format!("<f3>{}", create(0, "0000", &[2, 10])));
    assert_eq!((display.active(), display.press(Key::Jump)), (None, Err(Inhibit::MinusFunction)));
}

fn dropped(display: &mut Display) -> Vec<String> {
    let cause = |event| if let Event::KeysDropped(cause) = event { Some(cause) } else { None };
    display.events().into_iter().filter_map(cause).collect()
}

#[test]
fn keys_typed_ahead_go_to_their_own_partition_whichever_the_host_activates() {
    let mut display = split();
    display.does("Enter() String(one) Jump() String(two) PF(2)");
    display.host(&format!("<f3>{}<0004 0e00>", write(0, "<f5c2>")));
    assert_eq!(display.sent(), bytes("<88 000f 80 05 f2 40c3>twoBCDEF"));
    assert_eq!((display.active(), display.shown()), (Some(0), "one       two|          B".into()));
    display.does("Reset() Jump() Reset() Jump() Enter() String(!)");
    display.host("<f3 0006 4000 f1c2 0004 0e05>");
    assert_eq!((display.active(), &display.shown()[..4]), (Some(5), "one!"));
}

#[test]
fn keys_typed_before_there_were_partitions_go_to_the_one_that_the_host_activates() {
    let mut display = connected("3290");
    display.host("<f5c3>");
    display.does("Enter() String(a) Jump() String(b)");
    let (first, second) = (create(1, "0000", &[1, 10]), create(2, "0000", &[1, 10, 1, 0]));
    display.host(&format!("<f3>{first}{second}<0004 0e02>{}", write(2, "<f1c2>")));
    assert_eq!((display.active(), display.shown()), (Some(1), "b|a".into()));
}

#[test]
fn keys_for_a_partition_that_is_destroyed_are_dropped_aloud_unless_the_whole_screen_follows() {
    for (keys, record, lost) in [
        ("Enter() String(ab)", "<f3 0004 0d00 0006 4005 f1c2>", true),
        ("Enter() Jump() Enter() String(a)", "<f5c3>", true),
        ("Enter() String(ab) Jump()", "<f5c3>", true),
        ("Enter() String(ab)", "<f5c3>", false),
    ] {
        let mut display = split();
        display.does(keys);
        display.host(record);
        let notice = "2 keys typed ahead were dropped: the host destroyed their partition";
        assert_eq!(dropped(&mut display), Vec::from_iter(lost.then_some(notice)), "{keys}");
        assert_eq!(display.shown().contains('a'), !lost, "{keys}");
    }
}

#[test]
fn closing_a_partition_that_was_answered_locks_no_other() {
    let mut display = split();
    display.does("Enter()");
    display.host("<f3 0006 4005 f1c2 0004 0d00>");
    assert_eq!((display.active(), display.inhibit()), (Some(5), None));
}

#[test]
fn reset_leaves_another_partitions_attention_pending() {
    let mut display = split();
    display.does("Jump() PF(1) Jump() Reset() Enter()");
    let first = display.sent();
    assert_eq!((first[5], display.inhibit()), (0xF1, Some(Inhibit::Time)));
    display.host("<f6>");
    assert_eq!(display.sent(), first);
}

#[test]
fn partition_0_answers_read_partition_plainly() {
    let mut display = split();
    display.host("<f3 0005 0100f6>");
    assert_eq!(display.sent(), bytes("<61 4040>"));
}

#[test]
fn a_record_that_scans_a_large_partition_over_and_over_is_refused() {
    let mut display = connected("3290");
    display.host(&format!("<f3>{}", create(0, "0100", &[255, 257])));
    assert_eq!(display.refusal(&format!("<f1c2{}>", "05".repeat(5000))), (471, 0x1005));
    display.host(&format!("<f1c2{}>", "05".repeat(50)));
}

#[test]
fn stray_codes_among_pairs_count_as_scans_of_the_partition() {
    let mut display = connected("3290");
    display.set_code_page("930".parse().unwrap());
    display.host(&format!("<f3>{}", create(0, "0100", &[255, 257])));
    assert_eq!(display.refusal(&format!("<f1c2{}>", "30".repeat(5000))), (471, 0x1005));
    display.host("<f1c2 0e 4130 0f>");
}

#[test]
fn arrows_step_over_a_whole_double_byte_character_in_a_scrolling_partition() {
    let mut display = split();
    display.set_code_page("930".parse().unwrap());
    display.host(&format!("<f3>{}<0004 0e05>", write(5, "<f5c2 0e 4541 4542 0f>")));
    let columns = [(); 3].map(|()| {
        display.does("Right()");
        display.place().1
    });
    assert_eq!(columns, [11, 13, 15]);
}

#[test]
fn a_file_transfer_types_no_command_into_a_protected_partition() {
    let mut display = connected("3290");
    display.host(&format!("<f3>{}{}", create(0, "0040", &[]), write(0, "<f1c2 1d40 13>")));
    assert_eq!(display.enter_command(&bytes("GET")), Err("the partition is protected".into()));
}

#[derive(Clone, Debug)]
enum Step {
    Letter,
    Press(Key),
    Write(u8, &'static str),
    Activate(u8),
}

fn step() -> impl Strategy<Value = Step> {
    prop_oneof![
        4 => Just(Step::Letter),
        3 => prop::sample::select(vec![Key::Enter, Key::Jump]).prop_map(Step::Press),
        2 => (0u8..3, prop::sample::select(vec!["<f1c2>", "<f1c0>"])).prop_map(|(id, command)| Step::Write(id, command)),
        1 => (0u8..3).prop_map(Step::Activate),
    ]
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn every_key_reaches_the_partition_that_it_was_pressed_in(steps in prop::collection::vec(step(), 0..50)) {
        let mut display = connected("3290");
        let all = String::from_iter((0..3).map(|id| create(id, "0000", &[1, 60, id.into(), 0])));
        display.host(&format!("<f3>{all}{}", write(0, "<f1c2>")));
        let (mut typed, mut enters, mut letters) = ([const { String::new() }; 3], [0; 3], ('a'..='z').cycle());
        // Enough answers to let every waiting Enter go.
        let answers = (0..steps.len() * 3).map(|turn| Step::Write((turn % 3) as u8, "<f1c2>"));
        for step in steps.into_iter().chain(answers) {
            let active = usize::from(display.active().unwrap());
            match step {
                Step::Letter => {
                    typed[active].extend(letters.next());
                    display.typed(&typed[active][typed[active].len() - 1..]).unwrap();
                }
                Step::Press(key) => {
                    enters[active] += i32::from(key == Key::Enter);
                    display.press(key).unwrap();
                }
                Step::Write(id, command) => display.host(&format!("<f3>{}", write(id, command))),
                Step::Activate(id) => display.host(&format!("<f3 0004 0e0{id}>")),
            }
            let events = display.events();
            prop_assert!(events.len() <= 1, "{events:?}");
            for event in events {
                let Event::Inbound(record) = event else { panic!("{event:?}") };
                enters[if record[0] == 0x88 { usize::from(record[4]) } else { 0 }] -= 1;
            }
        }
        let rows = display.screen().rows();
        prop_assert_eq!(([0, 1, 2].map(|row| rows[row].trim_end().to_owned()), enters), (typed, [0; 3]));
    }
}
