//! Each program in `fail/` gets exactly the errors beside it. `TRYBUILD=overwrite` rewrites those.

#[test]
fn errors_read_as_pinned() {
    trybuild::TestCases::new().compile_fail("fail/*.rs");
}
