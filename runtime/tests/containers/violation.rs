//! What a `Violation` says.

use datatt::Violation;

#[test]
fn a_layout_fault_has_a_path_an_offset_and_the_value() {
    let violation = Violation::new("tag < 4").at_offset(9).found(&7).in_field("direction").at_index(3).in_field("team");
    assert_eq!(violation.to_string(), "at `team[3].direction`, offset 9: expected `tag < 4`, but found 7");
}

#[test]
fn the_message_stays_short_for_a_huge_value_deep_inside() {
    let violation = Violation::new("sorted").with_value("list", &vec!["é"; 100_000]).in_field("leaf");
    let message = (0..100_000).fold(violation, |inner, _| inner.in_field("left")).in_field("root").to_string();
    assert!(message.starts_with("at `root.left.") && message.contains(".left.…") && message.contains(".left.leaf`"));
    assert!(message.ends_with('…') && message.len() < 500);
}

#[test]
fn success_costs_no_more_than_a_word() {
    assert_eq!(size_of::<Result<(), Violation>>(), size_of::<usize>());
}
