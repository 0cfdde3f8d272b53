//! Specialises shader source, so that a plain material runs a plain shader.
//!
//! `#if A & !B | C`, `#else` and `#end` keep or drop lines. `#each LIST` and `#end` repeat them, once for each item of a
//! list, with that item's conditions and values added. `{name}` stands for a value.

#[derive(Clone, Default)]
pub struct Context {
    pub conditions: Vec<String>,
    pub values: Vec<(&'static str, String)>,
    pub lists: Vec<(&'static str, Vec<Context>)>,
}

impl Context {
    pub fn expand(&self, source: &str) -> String {
        let mut text = String::new();
        self.expand_lines(&source.lines().collect::<Vec<_>>(), &mut text);
        text
    }

    fn expand_lines(&self, mut lines: &[&str], text: &mut String) {
        while let [line, rest @ ..] = lines {
            lines = rest;
            if let Some(condition) = line.strip_prefix("#if ") {
                let [then, otherwise] = take_block(&mut lines);
                self.expand_lines(
                    if self.holds(condition) {
                        then
                    } else {
                        otherwise
                    },
                    text,
                );
            } else if let Some(name) = line.strip_prefix("#each ") {
                let [body, _] = take_block(&mut lines);
                for item in self
                    .lists
                    .iter()
                    .filter(|(known, _)| *known == name)
                    .flat_map(|(_, items)| items)
                {
                    let conditions = [&item.conditions[..], &self.conditions].concat();
                    Self {
                        conditions,
                        values: [&item.values[..], &self.values].concat(),
                        lists: Vec::new(),
                    }
                    .expand_lines(body, text);
                }
            } else {
                let values = self.values.iter().filter(|(name, _)| line.contains(name));
                *text += &values.fold(format!("{line}\n"), |line, (name, value)| {
                    line.replace(&format!("{{{name}}}"), value)
                });
            }
        }
    }

    fn holds(&self, condition: &str) -> bool {
        let is_set = |name: &str| self.conditions.iter().any(|known| known == name);
        let term = |term: &str| {
            term.strip_prefix('!')
                .map_or_else(|| is_set(term), |name| !is_set(name))
        };
        condition
            .split('|')
            .any(|all| all.split('&').map(str::trim).all(term))
    }
}

/// The lines before and after the block's `#else`. Leaves those after its `#end`.
fn take_block<'a, 'b>(lines: &mut &'a [&'b str]) -> [&'a [&'b str]; 2] {
    let (all, mut depth, mut otherwise) = (*lines, 0, None);
    for (index, line) in all.iter().enumerate() {
        match line.split(' ').next() {
            Some("#if" | "#each") => depth += 1,
            Some("#else") if depth == 0 => otherwise = Some(index),
            Some("#end") if depth == 0 => {
                *lines = &all[index + 1..];
                return otherwise.map_or([&all[..index], &[]], |split| {
                    [&all[..split], &all[split + 1..index]]
                });
            }
            Some("#end") => depth -= 1,
            _ => {}
        }
    }
    [std::mem::take(lines), &[]]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn conditions_nest_inside_repeats() {
        let item = |n: &str, on: &str| Context {
            conditions: vec![on.into()],
            values: vec![("n", n.into())],
            lists: vec![],
        };
        let lists = vec![("layer", vec![item("0", "B"), item("1", "C")])];
        let context = Context {
            conditions: vec!["A".into()],
            values: vec![],
            lists,
        };
        let source = "#each layer\n#if A & !B | D\nyes {n}\n#else\nno {n}\n#end\n#end\nend";
        assert_eq!(context.expand(source), "no 0\nyes 1\nend\n");
    }
}
