//! Strings and their escapes.

/// The text of what stands between a string's quotes. Bytes above 127, which the standard forbids and writers use, are
/// UTF-8 if they can be, and otherwise Latin-1.
pub fn decode(bytes: &[u8]) -> String {
    let raw = String::from_utf8(bytes.into()).unwrap_or_else(|_| bytes.iter().map(|&byte| char::from(byte)).collect());
    let raw = raw.replace(['\r', '\n'], "").replace("''", "'");
    let (mut text, mut rest) = (String::with_capacity(raw.len()), raw.as_str());
    while let Some((plain, escaped)) = rest.split_once('\\') {
        text.push_str(plain);
        let (meaning, after) = escape(escaped).unwrap_or(("\\".into(), escaped));
        text.push_str(&meaning);
        rest = after;
    }
    text + rest
}

/// What the escape after a backslash stands for, and what follows it.
fn escape(text: &str) -> Option<(String, &str)> {
    let (kind, rest) = text.split_once('\\')?;
    let codes = |digits: &str, width: usize| -> Option<Vec<u32>> {
        digits.as_bytes().chunks(width).map(|code| u32::from_str_radix(str::from_utf8(code).ok()?, 16).ok()).collect()
    };
    let characters = |codes: Vec<u32>| codes.into_iter().map(char::from_u32).collect::<Option<String>>();
    Some(match kind {
        "" => ("\\".into(), rest),
        "X" => (characters(codes(rest.get(..2)?, 2)?)?, &rest[2..]),
        "S" => (char::from(rest.get(..1)?.as_bytes()[0] + 128).into(), &rest[1..]),
        "X2" | "X4" => {
            let (digits, rest) = rest.split_once('\\')?;
            let units = || Some(Vec::from_iter(codes(digits, 4)?.into_iter().map(|code| code as u16)));
            let text = if kind == "X2" { String::from_utf16_lossy(&units()?) } else { characters(codes(digits, 8)?)? };
            (text, rest.strip_prefix("X0\\")?)
        }
        "PA" => (String::new(), rest),
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn escapes_become_their_characters() {
        for (stored, text) in [
            (r"Geh\X2\00E4\X0\use \X2\30D630EC\X0\", "Gehäuse ブレ"),
            (r"\X2\D83DDE00\X0\\X4\0001F600\X0\", "😀😀"),
            (r"\X\D8 10 \S\D it''s a\\b", r"Ø 10 Ä it's a\b"),
            ("bra\r\ncket C:\\parts\\X2\\zz", r"bracket C:\parts\X2\zz"),
        ] {
            assert_eq!(decode(stored.as_bytes()), text);
        }
        assert_eq!([decode(b"D\xfcse"), decode("Düse".as_bytes())], ["Düse", "Düse"]);
    }
}
