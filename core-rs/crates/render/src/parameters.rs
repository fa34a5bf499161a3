//! Reads a shader's text: `plastic {di 0.5 sp 0.5}`, or the older `plastic di=0.5,sp=0.5`.

use glam::DVec3;

/// The words of a Tcl list, with braces or quotes removed. Nothing is substituted.
pub(crate) fn words(mut text: &str) -> Vec<&str> {
    let mut words = Vec::new();
    loop {
        text = text.trim_start();
        let mut depth = 0_i32;
        let (skip, end) = match text.chars().next() {
            None => return words,
            Some('{') => (
                1,
                text.find(|c| {
                    depth += i32::from(c == '{') - i32::from(c == '}');
                    depth == 0
                }),
            ),
            Some('"') => (1, text[1..].find('"').map(|end| end + 1)),
            Some(_) => (0, text.find(char::is_whitespace)),
        };
        words.push(&text[skip..end.unwrap_or(text.len())]);
        text = end.map_or("", |end| &text[end + skip..]);
    }
}

/// A shader's name, and the text of its parameters.
pub(crate) fn name_and_rest(shader: &str) -> (&str, &str) {
    let shader = shader.trim();
    let (name, rest) = shader.split_once(|c: char| c.is_whitespace() || c == '=').unwrap_or((shader, ""));
    match words(rest)[..] {
        [only] => (name, only),
        _ => (name, rest.trim()),
    }
}

/// A shader's keys and values. A getter takes all the spellings of a key; the last one given counts.
pub(crate) struct Parameters<'a>(Vec<(&'a str, &'a str)>);

impl<'a> Parameters<'a> {
    pub fn new(text: &'a str) -> Self {
        let words = words(text);
        if !words.first().is_some_and(|first| first.contains('=')) {
            return Self(words.chunks_exact(2).map(|pair| (pair[0], pair[1])).collect());
        }
        // A comma may part two keys or two numbers of one value, so a value runs up to the next key.
        let key_start = |equals: usize| text[..equals].rfind([' ', ',', '\t', '\n']).map_or(0, |gap| gap + 1);
        let equals: Vec<usize> = text.match_indices('=').map(|(at, _)| at).collect();
        let pair = |(index, &at): (usize, &usize)| {
            let end = equals.get(index + 1).map_or(text.len(), |&next| key_start(next).max(at + 1));
            (&text[key_start(at)..at], text[at + 1..end].trim_matches([' ', ',', '\t', '\n', '"', '{', '}']))
        };
        Self(equals.iter().enumerate().map(pair).collect())
    }

    pub fn text(&self, keys: &[&str]) -> Option<&'a str> {
        self.0.iter().rfind(|(key, _)| keys.contains(key)).map(|(_, value)| *value)
    }

    /// The parameters up to each time that `key` is given.
    pub fn up_to_each(&self, key: &str) -> impl Iterator<Item = Self> {
        (0..self.0.len()).filter(move |&at| self.0[at].0 == key).map(|at| Self(self.0[..=at].into()))
    }

    /// Nothing unless all of a value is finite numbers.
    pub fn numbers(&self, keys: &[&str]) -> Option<Vec<f64>> {
        let parts = self.text(keys)?.split([' ', ',', '/']).filter(|part| !part.is_empty());
        parts.map(|part| part.parse().ok().filter(|n: &f64| n.is_finite())).collect()
    }

    /// One number stands for three equal ones.
    pub fn vector(&self, keys: &[&str]) -> Result<Option<DVec3>, String> {
        let Some(text) = self.text(keys) else { return Ok(None) };
        match self.numbers(keys).as_deref() {
            Some(&[all]) => Ok(Some(DVec3::splat(all))),
            Some(&[x, y]) => Ok(Some(DVec3::new(x, y, 1.0))),
            Some(&[x, y, z, ..]) => Ok(Some(DVec3::new(x, y, z))),
            _ => Err(format!("{} must be a number or three, not \"{text}\"", keys[0])),
        }
    }

    pub fn number(&self, keys: &[&str], default: f64) -> Result<f64, String> {
        Ok(self.vector(keys)?.map_or(default, |vector| vector.x))
    }

    /// Channels from 0 to 1, or from 0 to 255 if any is above 1.
    pub fn color(&self, keys: &[&str], default: [f64; 3]) -> Result<DVec3, String> {
        let color = self.vector(keys)?.unwrap_or(default.into());
        Ok(if color.max_element() > 1.0 { color / 255.0 } else { color })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_spellings_give_the_same_parameters() {
        for shader in ["camo {s 5 c1 {1 2 3}}", "camo s=5,c1=1,2,3", "camo s=5 c1=1/2/3", "camo s 5 c1 \"1 2 3\""] {
            let (name, rest) = name_and_rest(shader);
            let parameters = Parameters::new(rest);
            assert_eq!(name, "camo");
            assert_eq!(parameters.number(&["size", "s"], 1.0), Ok(5.0), "{shader}");
            assert_eq!(parameters.vector(&["c1"]), Ok(Some(DVec3::new(1.0, 2.0, 3.0))), "{shader}");
        }
    }

    #[test]
    fn unbalanced_text_ends_at_its_end() {
        assert_eq!(words("a {b {c} \"d"), ["a", "b {c} \"d"]);
        assert_eq!(words("\"é"), ["é"]);
    }
}
