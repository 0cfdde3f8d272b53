//! Cubes, spheres, cones, cylinders and text, and the choice of converter for any shape.

use glam::Vec3;

use super::Converter;
use super::appearance::Topology;
use super::properties::Binding;
use super::syntax::Node;
use crate::field::FieldType::{MFFloat, MFString, SFFloat};
use crate::field::Value;

impl Converter<'_, '_> {
    /// Says whether the node is a shape.
    pub(super) fn add_shape(
        &mut self,
        nodes: &[Node],
        kind: &str,
        node: &Node,
        name: Option<&str>,
    ) -> bool {
        match kind {
            "Cube" => self.add_cube(node, name),
            "Sphere" | "Cone" | "Cylinder" => self.add_quadric(kind, node, name),
            "AsciiText" | "Text2" | "Text3" => self.add_text(node, name),
            "IndexedFaceSet"
            | "IndexedLineSet"
            | "IndexedTriangleStripSet"
            | "FaceSet"
            | "LineSet"
            | "TriangleStripSet"
            | "QuadMesh"
            | "PointSet" => {
                // Its children are properties that hold for it alone.
                let before = self.state.clone();
                for own in node.children.iter().map(|&own| &nodes[own]) {
                    self.take_property(own.type_name, own);
                    self.applied.insert(own.at);
                }
                self.add_mesh(kind, node, name);
                self.state = before;
            }
            _ => return false,
        }
        true
    }

    /// Adds a sphere, a cone or a cylinder. If its parts have materials of their own, each becomes a Shape.
    fn add_quadric(&mut self, kind: &str, node: &Node, name: Option<&str>) {
        let sizes: &[(&str, f32)] = match kind {
            "Sphere" => &[("radius", 1.0)],
            _ => &[("radius", 1.0), ("bottomRadius", 1.0), ("height", 2.0)],
        };
        // Each part has a field in X3D, and a word in the mask `parts`.
        let parts: &[(&str, &str)] = match kind {
            "Sphere" => &[],
            "Cone" => &[("side", "SIDES"), ("bottom", "BOTTOM")],
            _ => &[("side", "SIDES"), ("top", "TOP"), ("bottom", "BOTTOM")],
        };
        let size_field =
            |&(field, usual)| (field, Value::Float(self.get(node, field, SFFloat, usual)));
        let sizes: Vec<_> = sizes.iter().map(size_field).collect();
        let has = |word: &str| {
            let mask = node.word("parts");
            node.field("parts").is_none() || mask.contains(word) || mask.contains("ALL")
        };
        let is_solid = parts.iter().all(|(_, word)| has(word));
        let is_split = !parts.is_empty() && self.has_material_per_part();
        let shape_count = if is_split { parts.len() } else { 1 };
        for number in 0..shape_count {
            let mut fields = sizes.clone();
            for (own, &(field, word)) in parts.iter().enumerate() {
                let is_shown = has(word) && (!is_split || own == number);
                fields.push((field, Value::Bool(is_shown)));
            }
            fields.push(("solid", Value::Bool(is_solid)));
            let geometry = self.shape(node, name.filter(|_| number == 0), number, Topology::Faces);
            self.make(geometry, kind, None, node.at, fields);
        }
    }

    fn has_material_per_part(&self) -> bool {
        use Binding::{PerPart, PerPartIndexed};
        self.has_many_materials() && matches!(self.state.material_binding, PerPart | PerPartIndexed)
    }

    fn add_cube(&mut self, node: &Node, name: Option<&str>) {
        let size =
            Vec3::from(["width", "height", "depth"].map(|side| self.get(node, side, SFFloat, 2.0)));
        let geometry = self.shape(node, name, 0, Topology::Faces);
        if !self.has_material_per_part() {
            self.make(
                geometry,
                "Box",
                None,
                node.at,
                [("size", Value::Vec3f(size))],
            );
            return;
        }
        // The faces are the front, back, left, right, top and bottom.
        let index = [
            4, 5, 7, 6, -1, 1, 0, 2, 3, -1, 0, 4, 6, 2, -1, 5, 1, 3, 7, -1, 6, 7, 3, 2, -1, 0, 1,
            5, 4, -1,
        ];
        let colors = (0..6)
            .map(|face| face % self.colors().len() as i32)
            .collect();
        let fields = [
            ("coordIndex", Value::Ints(index.into_iter().collect())),
            ("colorPerVertex", Value::Bool(false)),
            ("colorIndex", Value::Ints(colors)),
        ];
        let faces = self.make(geometry, "IndexedFaceSet", None, node.at, fields);
        let corners = (0..8).map(|corner| {
            (Vec3::from([1, 2, 4].map(|axis| f32::from(corner & axis != 0))) - 0.5) * size
        });
        let points = [("point", Value::Vec3fs(corners.collect()))];
        self.make_in(faces, "coord", "Coordinate", node.at, points);
        self.add_colors(faces, node.at);
    }

    fn add_text(&mut self, node: &Node, name: Option<&str>) {
        let strings = self.list(node, "string", MFString);
        let widths = self.list(node, "width", MFFloat);
        let fields = [
            ("string", Value::Strings(strings)),
            ("length", Value::Floats(widths)),
        ];
        let geometry = self.shape(node, name, 0, Topology::Faces);
        let text = self.make(geometry, "Text", None, node.at, fields);
        let (size, family, style) = self.state.font;
        let justify = match node.word("justification") {
            "CENTER" => "MIDDLE",
            "RIGHT" => "END",
            _ => "BEGIN",
        };
        let spacing = self.get(node, "spacing", SFFloat, 1.0);
        let fields = [
            ("family", Value::Strings(vec![family.into()].into())),
            ("justify", Value::Strings(vec![justify.into()].into())),
            ("size", Value::Float(size)),
            ("style", Value::String(style.into())),
            ("spacing", Value::Float(spacing)),
        ];
        self.make_in(text, "fontStyle", "FontStyle", node.at, fields);
    }
}
