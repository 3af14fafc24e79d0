//! Numbers in arguments. LCDd reads them as C does, and clients rely on that.

/// The decimal number that `word` begins with, or 0: `12.7` is 12. Saturates.
pub fn lenient(word: &[u8]) -> i32 {
    let (sign, digits) = split_sign(word);
    let magnitude = digits
        .iter()
        .map_while(|&byte| char::from(byte).to_digit(10))
        .fold(0_i32, |sum, digit| {
            sum.saturating_mul(10).saturating_add_unsigned(digit)
        });
    sign * magnitude
}

/// As [`lenient`], for a word that must begin with a digit.
pub fn unsigned(word: &[u8]) -> Option<i32> {
    word.first()?.is_ascii_digit().then(|| lenient(word))
}

/// A word that is wholly a decimal, `0x` hexadecimal or `0` octal number.
pub fn strict(word: &[u8]) -> Option<i64> {
    let (sign, digits) = split_sign(word);
    let (radix, digits) = match digits {
        [] => return None,
        [b'0', b'x' | b'X', hex @ ..] if !hex.is_empty() => (16, hex),
        [b'0', octal @ ..] => (8, octal),
        decimal => (10, decimal),
    };
    let magnitude = digits.iter().try_fold(0_i64, |sum, &byte| {
        let digit = char::from(byte).to_digit(radix)?;
        sum.checked_mul(radix.into())?.checked_add(digit.into())
    })?;
    Some(i64::from(sign) * magnitude)
}

fn split_sign(word: &[u8]) -> (i32, &[u8]) {
    match word.trim_ascii_start() {
        [b'-', digits @ ..] => (-1, digits),
        [b'+', digits @ ..] | digits => (1, digits),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lenient_stops_at_the_first_stray_character_and_saturates() {
        let read = ["12.7", " -3x", "x", "", "99999999999999999999"].map(|w| lenient(w.as_bytes()));
        assert_eq!(read, [12, -3, 0, 0, i32::MAX]);
    }

    #[test]
    fn strict_knows_three_bases_and_nothing_else() {
        let read = ["0", "-12", "0x1F", "010"].map(|w| strict(w.as_bytes()));
        assert_eq!(read, [0, -12, 31, 8].map(Some));
        let read =
            ["", "-", "0x", "08", "1.5", "99999999999999999999"].map(|w| strict(w.as_bytes()));
        assert_eq!(read, [None; 6]);
    }
}
