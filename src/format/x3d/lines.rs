//! Indented text, which the writers of all encodings print into.

/// Text in lines that are indented by their depth.
#[derive(Default)]
pub struct Lines {
    pub text: String,
    pub depth: usize,
}

impl Lines {
    pub fn line(&mut self, text: &str) {
        // Deeper lines stay put, so that the size grows in step with the scene.
        const MAX_INDENT: usize = 40;
        self.text.extend((!self.text.is_empty()).then_some('\n'));
        self.text
            .extend(std::iter::repeat_n("  ", self.depth.min(MAX_INDENT)));
        self.text += text;
    }

    pub fn indented(&mut self, print: impl FnOnce(&mut Self)) {
        self.depth += 1;
        print(self);
        self.depth -= 1;
    }

    /// Goes on in a new line whenever one is full.
    pub fn flow<'a>(&mut self, items: impl Iterator<Item = &'a str>, separator: &str) {
        const WIDTH: usize = 100;
        let mut used = 0;
        for item in items {
            if used > WIDTH {
                self.text += separator.trim_end();
                self.indented(|out| out.line(""));
                used = 0;
            } else if used > 0 {
                self.text += separator;
            }
            self.text += item;
            used += item.len() + separator.len();
        }
    }

    /// Prints the items of a numeric value's Classic form. Only tuples get commas.
    pub fn numbers(&mut self, classic: &str) {
        let items = classic.trim_matches(['[', ']']);
        match items.split_once(", ") {
            Some((first, _)) if first.contains(' ') => self.flow(items.split(", "), ", "),
            _ => self.flow(items.split([',', ' ']).filter(|word| !word.is_empty()), " "),
        }
    }
}
