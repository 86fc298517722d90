//! `docs/errors.md` shows the programs of `fail/manual.rs`, and the messages that trybuild pins for them.

const PAGE: &str = include_str!("../../docs/errors.md");
const PROGRAMS: &str = include_str!("../fail/manual.rs");
const MESSAGES: &str = include_str!("../fail/manual.stderr");

fn fenced(language: &str) -> Vec<&'static str> {
    PAGE.split("```").filter_map(|part| part.strip_prefix(language)?.strip_prefix('\n')).collect()
}

#[test]
fn the_page_has_each_program_and_its_message() {
    let (programs, messages) = (fenced("rust,compile_fail"), fenced("text"));
    assert_eq!(programs.len(), MESSAGES.matches("error: datatt[").count());
    assert_eq!(programs.len(), messages.len());
    for (program, message) in programs.into_iter().zip(messages) {
        assert!(PROGRAMS.contains(program), "this program is not compiled:\n{program}");
        let printed = format!("error: {}\n", message.trim_end().replace('\n', "\n       "));
        assert!(MESSAGES.contains(&printed), "the compiler does not say this:\n{message}");
    }
}
