//! `Str` against `String`, and the list operations on `Bytes` against `Vec`.

use datatt::__private::bytes;
use datatt::{Bytes, Str};
use fastrand::Rng;

#[test]
fn a_str_behaves_as_a_string() {
    let mut random = Rng::with_seed(2);
    let (mut text, mut model) = (Str::from_static("añ"), String::from("añ"));
    let mut snapshots = Vec::new();
    for _ in 0..2_000 {
        let character = ['a', 'é', '漢', '🦀'][random.usize(..4)];
        match random.u8(..7) {
            0 => assert_eq!(text.pop_front(), (!model.is_empty()).then(|| model.remove(0))),
            1 => assert_eq!(text.pop_back(), model.pop()),
            2 => (_, _) = (text.push_front(character), model.insert(0, character)),
            3 => (_, _) = (text.push_back(character), model.push(character)),
            4 => (text, model) = (Str::from("ß").append(text), format!("ß{model}")),
            5 => text = Bytes::from(text).try_into().unwrap(),
            _ => snapshots.push((text.clone(), model.clone())),
        }
    }
    assert!(snapshots.iter().all(|(text, model)| text == model));
    assert_eq!(String::from(text), model);
}

#[test]
fn a_str_shares_a_buffer_once_it_is_checked() {
    let buffer = Bytes::from_static("año".as_bytes());
    assert_eq!(Str::try_from(buffer.clone()).unwrap().slice(1..).as_ptr(), buffer[1..].as_ptr());
    assert!(Str::try_from(buffer.slice(2..)).is_err());
}

#[test]
#[should_panic = "splits a character"]
fn a_str_is_never_cut_inside_a_character() {
    let _ = Str::from("é").slice(1..);
}

#[test]
fn bytes_behave_as_a_vec_and_never_change() {
    let mut random = Rng::with_seed(3);
    let mut versions = vec![(Bytes::new(), Vec::new())];
    for _ in 0..5_000 {
        let back = if random.u8(..4) == 0 { random.usize(..versions.len().min(5)) } else { 0 };
        let (mut buffer, mut model) = versions[versions.len() - 1 - back].clone();
        let byte = random.u8(..);
        match random.u8(..9) {
            0 => assert_eq!(bytes::pop_front(&mut buffer), (!model.is_empty()).then(|| model.remove(0))),
            1 => (buffer, _) = (bytes::push(buffer, byte), model.push(byte)),
            2 => (buffer, _) = (bytes::take(buffer, 400), model.truncate(400)),
            3 => (buffer, model) = (bytes::append(vec![byte; 3].into(), buffer), [vec![byte; 3], model].concat()),
            _ => (buffer, _) = (bytes::cons(byte, buffer), model.insert(0, byte)),
        }
        versions.push((buffer, model));
    }
    assert!(versions.iter().all(|(buffer, model)| buffer == model));
}

#[test]
fn building_bytes_from_either_end_copies_rarely() {
    let (mut buffers, mut copies) = ([const { Bytes::new() }; 3], 0);
    for round in 0..20_000 {
        let before = buffers.each_ref().map(|buffer| buffer.as_ptr());
        let [first, second, third] = buffers;
        buffers = [bytes::cons(1, first), bytes::cons(2, second), bytes::push(third, 3)];
        let after = [buffers[0][1..].as_ptr(), buffers[1][1..].as_ptr(), buffers[2].as_ptr()];
        copies += usize::from(round > 200 && before != after);
    }
    assert!(copies < 40, "{copies} copies");
}
