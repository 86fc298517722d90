//! `char`, `Str` and `Bytes`.

agree!(strings: Str {
    ("grüß" + " 🦀") => "grüß 🦀", ("añb漢".take(2)) => "añ", ("añb漢".drop(2)) => "b漢", ("añb漢".reverse()) => "漢bña",
    ("ab".push('é')) => "abé", (" \u{2003}a b\n".trim()) => "a b", ("aZé1".to_ascii_uppercase()) => "AZé1",
    ("a,,é,".split(',').join("; ")) => "a; ; é; ", ("k=v=w".split_once('=').map_or("", |pair| pair.1)) => "v=w",
    (0.to_string()) => "0", (pow(10, 20).to_string()) => "100000000000000000000",
    (255.to_str_radix(16, (refl, refl))) => "ff",
    ((-128i8).to_string()) => "-128", (true.to_string()) => "true", ((0xE9u8 as char).to_string()) => "é",
    ("ñba".sort_by(|a, b| a.cmp(b))) => "abñ", (Str::from_list("añb".chars().drop(1))) => "ñb",
});

agree!(parsing: Option<Nat> {
    ("007".parse()) => (Some(7)), ("+7".parse()) => (Some(7)), ("".parse()) => None, ("+".parse()) => None,
    ("-7".parse()) => None, ("7 ".parse()) => None, ("Ff".parse_digits(16)) => (Some(255)),
    ("8".parse_digits(8)) => None,
    (Some("é漢🦀".len())) => (Some(3)), ("é漢🦀".position(|c| c == '🦀')) => (Some(2)),
    (char::try_from_nat(0xD800).map(|c| c as Nat)) => None, (char::try_from_nat(0x11_0000).map(|c| c as Nat)) => None,
    (u16::from_be_bytes([1, 2, 3]).map(|w| w as Nat)) => (Some(258)),
    (u32::from_le_bytes([1, 2, 3]).map(|w| w as Nat)) => None,
    (Some(b"\x01\x02".to_nat_le())) => (Some(513)),
});

agree!(comparisons: bool {
    ("ab" < "abc") => true, ("b" <= "abc") => false, ("\u{FFFF}" < "🦀") => true, ("é" == "e") => false,
    ("grüß".starts_with("grü")) => true, ("üß".ends_with("grüß")) => false, (b"abc".contains(b'c')) => true,
});

agree!(buffers: Bytes {
    ("aé漢🦀".as_bytes()) => b"a\xC3\xA9\xE6\xBC\xA2\xF0\x9F\xA6\x80", (0x0102u16.to_le_bytes()) => [2, 1],
    ((-2i32).to_be_bytes()) => [255, 255, 255, 254], (258.to_bytes_be(3)) => [0, 1, 2],
    (b"abc".reverse().push(1).slice(1, 9)) => b"ba\x01", (b"abc".to_list().map(|b| b + 1).to_bytes()) => b"bcd",
});

agree!(decoding: Option<Str> {
    (from_utf8("aé漢🦀".as_bytes())) => (Some("aé漢🦀")), (from_utf8(b"\xC3")) => None, (from_utf8(b"\x80")) => None,
    (from_utf8(b"\xC0\x80")) => None, (from_utf8(b"\xED\xA0\x80")) => None, (from_utf8(b"\xF4\x90\x80\x80")) => None,
    (from_utf8(b"\xF8\x9F\xA6\x80")) => None, (from_utf8(b"\xC3\x29")) => None,
});

#[test]
fn characters_are_classified_as_rust_does() {
    datatt::datatt! {
        pub fn classify(c: char) -> (bool, bool, bool, char, Option<u32>, Bytes) {
            let digit = c.to_digit(36).map(|digit| digit as u32);
            let (space, ascii_space) = (c.is_whitespace(), c.is_ascii_whitespace());
            (space, ascii_space, c.is_ascii_alphanumeric(), c.to_ascii_lowercase(), digit, c.encode_utf8())
        }
    }
    for c in ('\0'..'\u{3100}').chain(['\u{FFFF}', '\u{10000}', char::MAX]) {
        let (spaces, alphanumeric) = ((c.is_whitespace(), c.is_ascii_whitespace()), c.is_ascii_alphanumeric());
        let encoding = c.to_string().into();
        assert_eq!(classify(c), (spaces.0, spaces.1, alphanumeric, c.to_ascii_lowercase(), c.to_digit(36), encoding));
    }
}
