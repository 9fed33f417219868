//! Each mistake in an attribute is a compile error that says what to do.

#[rustversion::attr(not(stable(1.95)), ignore = "each compiler words its errors differently")]
#[test]
fn mistakes_are_compile_errors() {
    trybuild::TestCases::new().compile_fail("cases/*.rs");
}
