//! The faults that building a mesh finds in its data.

/// What was wrong with the data that a mesh was built from.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct MeshFaults {
    messages: Vec<&'static str>,
    max_vertices: Option<usize>,
    pub is_past_limit: bool,
}

impl MeshFaults {
    pub fn within(max_vertices: usize) -> Self {
        Self {
            max_vertices: Some(max_vertices),
            ..Self::default()
        }
    }

    /// Checks that a node may generate `rows` times `columns` vertices, and returns `None` if that
    /// is past the limit.
    pub fn admit(&mut self, rows: usize, columns: usize) -> Option<()> {
        self.is_past_limit |= self
            .max_vertices
            .is_some_and(|max| rows.saturating_mul(columns) > max);
        (!self.is_past_limit).then_some(())
    }

    pub fn note(&mut self, flaw: &'static str) {
        if !self.messages.contains(&flaw) {
            self.messages.push(flaw);
        }
    }

    pub fn messages(&self) -> &[&'static str] {
        &self.messages
    }
}
