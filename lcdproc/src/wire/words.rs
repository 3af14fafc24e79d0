//! Cuts a command into words, by LCDd's rules for quotes, braces and backslashes.

pub struct Words {
    /// All the words, unescaped, end to end.
    bytes: Vec<u8>,
    ends: Vec<usize>,
}

impl Words {
    /// `None` if the line ends inside a group or after a backslash.
    pub fn parse(line: &[u8]) -> Option<Self> {
        let mut bytes = Vec::with_capacity(line.len());
        let mut ends = Vec::with_capacity(12);
        let mut closer = None;
        let mut input = line.iter().copied();
        let in_word =
            |bytes: &[u8], ends: &[usize]| bytes.len() > ends.last().copied().unwrap_or(0);
        while let Some(byte) = input.next() {
            match (byte, closer) {
                (b'\\', _) => bytes.push(unescape(input.next()?)),
                // Groups do not nest, and the end of one ends its word, even an empty one.
                (_, Some(closing)) if byte == closing => {
                    closer = None;
                    ends.push(bytes.len());
                }
                (b'"', None) => closer = Some(b'"'),
                (b'{', None) => closer = Some(b'}'),
                (b' ' | b'\t', None) if in_word(&bytes, &ends) => ends.push(bytes.len()),
                (b' ' | b'\t', None) => {}
                _ => bytes.push(byte),
            }
        }
        if in_word(&bytes, &ends) {
            ends.push(bytes.len());
        }
        closer.is_none().then_some(Self { bytes, ends })
    }

    pub fn to_vec(&self) -> Vec<&[u8]> {
        let starts = [0].iter().chain(&self.ends);
        starts
            .zip(&self.ends)
            .map(|(&start, &end)| &self.bytes[start..end])
            .collect()
    }
}

fn unescape(byte: u8) -> u8 {
    match byte {
        b'n' => b'\n',
        b'r' => b'\r',
        b't' => b'\t',
        other => other,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn words(line: &str) -> Option<Vec<String>> {
        let words = Words::parse(line.as_bytes())?;
        Some(
            words
                .to_vec()
                .iter()
                .map(|word| String::from_utf8_lossy(word).into())
                .collect(),
        )
    }

    #[test]
    fn empty_groups_are_words_and_repeated_spaces_are_not() {
        assert_eq!(words("  a \t\"\" {}  ").unwrap(), ["a", "", ""]);
    }

    #[test]
    fn a_group_may_open_inside_a_word_and_its_end_ends_the_word() {
        assert_eq!(words(r#"a"b c"d {1}2"#).unwrap(), ["ab c", "d", "1", "2"]);
    }

    #[test]
    fn groups_do_not_nest() {
        assert_eq!(words(r#"{a {b} c} "{x}""#).unwrap(), ["a {b", "c}", "{x}"]);
    }

    #[test]
    fn backslash_expands_three_letters_and_protects_the_rest() {
        assert_eq!(
            words(r"a\ b {\}\q\n\r\t\\}").unwrap(),
            ["a b", "}q\n\r\t\\"]
        );
    }

    #[test]
    fn unfinished_group_or_escape_is_an_error() {
        assert_eq!(
            [words("a {b"), words("\"a"), words("a\\")],
            [None, None, None]
        );
    }
}
