//! Each mistake in an attribute is a compile error that says what to do.

#[test]
fn mistakes_are_compile_errors() {
    trybuild::TestCases::new().compile_fail("cases/*.rs");
}
