//! Shaders that a world brings.

use crate::nodes::prelude::*;

node! {
    /// A shader that is linked from parts, which share its fields.
    ComposedShader, container("shaders"), only_parsed() {
        In activate: SFBool;
        Out is_selected: SFBool;
        Out is_valid: SFBool;
        Init language: SFString;
        InOut parts: MFNode;
    }
    state {
        declared: Declared,
    }
}

declares_fields!(ComposedShader);

node! {
    /// A shader that comes whole in one file.
    PackagedShader, container("shaders"), only_parsed() {
        ..url_object: UrlObject;
        In activate: SFBool;
        InOut description: SFString;
        Out is_selected: SFBool;
        Out is_valid: SFBool;
        Init language: SFString;
    }
    state {
        declared: Declared,
    }
}

declares_fields!(PackagedShader);

node! {
    /// A shader made of programs that each have their own fields.
    ProgramShader, container("shaders"), only_parsed() {
        In activate: SFBool;
        Out is_selected: SFBool;
        Out is_valid: SFBool;
        Init language: SFString;
        InOut programs: MFNode;
    }
}

impl Node for ProgramShader {}

node! {
    /// The source of one stage of a ComposedShader.
    ShaderPart, container("parts"), only_parsed() {
        ..url_object: UrlObject;
        InOut description: SFString;
        Init r#type: SFString = r#""VERTEX""#;
    }
}

impl Node for ShaderPart {}

node! {
    /// The source and the fields of one stage of a ProgramShader.
    ShaderProgram, container("programs"), only_parsed() {
        ..url_object: UrlObject;
        InOut description: SFString;
        Init r#type: SFString = r#""VERTEX""#;
    }
    state {
        declared: Declared,
    }
}

declares_fields!(ShaderProgram);
