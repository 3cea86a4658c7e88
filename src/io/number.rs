//! Single numbers, as text and as bytes.

/// How a binary file stores a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Number {
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    I64,
    U64,
    F32,
    F64,
}

impl Number {
    pub fn size(self) -> usize {
        [1, 1, 2, 2, 4, 4, 8, 8, 4, 8][self as usize]
    }

    pub fn is_integer(self) -> bool {
        !matches!(self, Self::F32 | Self::F64)
    }

    /// Appends the numbers that fill `bytes`. Every count, index and tag within our limits is exact as an `f64`.
    pub fn decode(self, bytes: &[u8], big_endian: bool, values: &mut Vec<f64>) {
        // Each common type gets a loop of its own.
        macro_rules! extend {
            ($stored:expr) => {
                match (bytes.chunks_exact($stored.size()), big_endian) {
                    (words, true) => values.extend(words.map(|bytes| $stored.value(bytes, true))),
                    (words, false) => values.extend(words.map(|bytes| $stored.value(bytes, false))),
                }
            };
        }
        match self {
            Self::I32 => extend!(Self::I32),
            Self::I64 => extend!(Self::I64),
            Self::U64 => extend!(Self::U64),
            Self::F64 => extend!(Self::F64),
            _ => extend!(self),
        }
    }

    /// The number at the start of `bytes`.
    #[inline(always)]
    pub fn value(self, bytes: &[u8], big_endian: bool) -> f64 {
        macro_rules! read {
            ($type:ty) => {{
                let bytes = *bytes.first_chunk().unwrap_or(&[0; size_of::<$type>()]);
                (if big_endian { <$type>::from_be_bytes(bytes) } else { <$type>::from_le_bytes(bytes) }) as f64
            }};
        }
        match self {
            Self::I8 => read!(i8),
            Self::U8 => read!(u8),
            Self::I16 => read!(i16),
            Self::U16 => read!(u16),
            Self::I32 => read!(i32),
            Self::U32 => read!(u32),
            Self::I64 => read!(i64),
            Self::U64 => read!(u64),
            Self::F32 => read!(f32),
            Self::F64 => read!(f64),
        }
    }
}

/// Spaces, line breaks and the other control characters part words.
#[inline(always)]
pub(super) fn is_blank(byte: u8) -> bool {
    byte <= b' '
}

/// The number that `text` starts with and its length, if a blank, a comment or the end follows it.
#[inline(always)]
pub(super) fn parse(text: &[u8]) -> Option<(f64, usize)> {
    let ends_at = |length: usize| text.get(length).is_none_or(|&byte| is_blank(byte) || byte == b'#' || byte == b'%');
    // Most numbers in a mesh are indices of under eight digits, which are read as one word.
    if let Some(chunk) = text.first_chunk::<8>() {
        let digits = u64::from_le_bytes(*chunk) ^ 0x3030_3030_3030_3030;
        let others = (digits.wrapping_add(0x7676_7676_7676_7676) | digits) & 0x8080_8080_8080_8080;
        let length = others.trailing_zeros() as usize / 8;
        if (1..8).contains(&length) && is_blank(chunk[length]) {
            let digits = digits << (64 - 8 * length);
            let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
            let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
            return Some((f64::from((fours.wrapping_mul(10_000 << 32 | 1) >> 32) as u32), length));
        }
    }
    let (value, length) = parse_real(text)?;
    if ends_at(length) { Some((value, length)) } else { parse_fortran(text, length).filter(|found| ends_at(found.1)) }
}

#[inline(never)]
fn parse_real(text: &[u8]) -> Option<(f64, usize)> {
    fast_float2::parse_partial(text).ok()
}

/// `1.0D+00`, and `1.0-100`, where a wide exponent has pushed out its letter.
#[cold]
fn parse_fortran(text: &[u8], mantissa: usize) -> Option<(f64, usize)> {
    let letter = usize::from(matches!(text[mantissa], b'd' | b'D'));
    let exponent = &text[mantissa + letter..];
    let sign = usize::from(matches!(exponent.first()?, b'+' | b'-'));
    let length = sign + exponent[sign..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    if letter == 0 && (sign == 0 || length != 4 || !text[..mantissa].contains(&b'.')) {
        return None;
    }
    let mut spelled = [b'e'; 96];
    spelled.get_mut(..mantissa)?.copy_from_slice(&text[..mantissa]);
    spelled.get_mut(mantissa + 1..mantissa + 1 + length)?.copy_from_slice(&exponent[..length]);
    let (value, used) = parse_real(&spelled[..mantissa + 1 + length])?;
    (used == mantissa + 1 + length).then_some((value, mantissa + letter + length))
}

/// What is wrong with a number, to continue a sentence that begins with it.
pub(super) type Fault = &'static str;

/// A vertex or element number, from a file that counts from `base` and has `count` of them.
#[inline(always)]
pub(super) fn index(value: f64, base: u32, count: usize) -> Result<u32, Fault> {
    let whole = value as u32;
    if f64::from(whole) == value && (whole.wrapping_sub(base) as usize) < count {
        Ok(whole - base)
    } else if base == 0 {
        Err("is not the number of an entity in this file, which counts from 0")
    } else {
        Err("is not the number of an entity in this file, which counts from 1")
    }
}

#[inline(always)]
pub(super) fn tag(value: f64) -> Result<i32, Fault> {
    if f64::from(value as i32) == value { Ok(value as i32) } else { Err("is not a whole number of at most 32 bits") }
}

#[inline(always)]
pub(super) fn coordinate(value: f64) -> Result<f64, Fault> {
    if value.is_finite() { Ok(value) } else { Err("is not a finite coordinate") }
}

#[cfg(test)]
mod tests {
    use super::parse;

    #[test]
    fn agrees_with_the_standard_parser() {
        for word in ["0", "7", "0012", "1234567", "12345678", "9007199254740991", "-5", "+5", "1.", ".5", "1.5E-3"] {
            for tail in ["", " 1 2 3 4 5", "\r\n123456789", "#comment here"] {
                assert_eq!(parse(format!("{word}{tail}").as_bytes()), Some((word.parse().unwrap(), word.len())));
            }
        }
    }

    #[test]
    fn knows_fortran_and_nothing_else() {
        assert_eq!(parse(b"1.25D+02 "), Some((125.0, 8)));
        assert_eq!(parse(b"-1.0d-1"), Some((-0.1, 7)));
        assert_eq!(parse(b"0.5-100"), Some((0.5e-100, 7)));
        for word in ["1,5 0 0 0", "1-2 0 0 0 0", "1.0D", "1.0e2d3", "12:4567 0", "End", "\u{e9}1234567"] {
            assert_eq!(parse(word.as_bytes()), None, "{word}");
        }
    }
}
