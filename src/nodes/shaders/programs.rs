//! Shaders that a world brings.

use crate::nodes::prelude::*;

node! {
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
    ShaderPart, container("parts"), only_parsed() {
        ..url_object: UrlObject;
        InOut description: SFString;
        Init r#type: SFString = r#""VERTEX""#;
    }
}

impl Node for ShaderPart {}

node! {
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
