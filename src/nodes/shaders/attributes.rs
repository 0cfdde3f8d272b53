//! Vertex data for shaders.

use crate::nodes::prelude::*;

node! {
    /// One to four numbers for each vertex.
    FloatVertexAttribute, container("attrib"), only_parsed() {
        Init name: SFString;
        Init num_components: SFInt32 = "4";
        InOut value: MFFloat;
    }
}

impl Node for FloatVertexAttribute {}

node! {
    /// A 3 by 3 matrix for each vertex.
    Matrix3VertexAttribute, container("attrib"), only_parsed() {
        Init name: SFString;
        InOut value: MFMatrix3f;
    }
}

impl Node for Matrix3VertexAttribute {}

node! {
    /// A 4 by 4 matrix for each vertex.
    Matrix4VertexAttribute, container("attrib"), only_parsed() {
        Init name: SFString;
        InOut value: MFMatrix4f;
    }
}

impl Node for Matrix4VertexAttribute {}
