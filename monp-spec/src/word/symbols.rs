//! The characters of `w:sym`, which gives a place in a font instead of a character.

/// One that is not known is U+FFFD, so that the digits around it do not join into one number.
pub(super) fn character(font: &str, hex_code: &str) -> char {
    let code = u32::from_str_radix(hex_code, 16).ok();
    let known = match code {
        Some(code) if font.eq_ignore_ascii_case("Symbol") => in_symbol_font(code),
        Some(0xF000..=0xF0FF) | None => None,
        Some(_) if font.contains("dings") => None,
        Some(code) => char::from_u32(code),
    };
    known.unwrap_or(char::REPLACEMENT_CHARACTER)
}

fn in_symbol_font(code: u32) -> Option<char> {
    // Word moves the codes into the private use area.
    let code = u8::try_from(code.checked_sub(0xF000).unwrap_or(code)).ok()?;
    match code {
        b' ' | b'#' | b'(' | b')' | b'+'..=b'?' => Some(code.into()),
        b'm' => Some('µ'),
        0xA3 => Some('≤'),
        0xAE => Some('→'),
        0xB1 => Some('±'),
        0xB3 => Some('≥'),
        0xB4 => Some('×'),
        0xB7 => Some('•'),
        0xBE => Some('—'),
        _ => None,
    }
}
