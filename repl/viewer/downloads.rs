//! Exports, handed to the browser. Each is written to a folder of its own that is then removed.

use std::fs;

use serde::Deserialize;

use crate::workbench::Workbench;

const FORMATS: [&str; 12] = ["stl", "3mf", "obj", "glb", "scad", "svg", "dxf", "pdf", "png", "gif", "csv", "lisp"];

#[derive(Deserialize)]
pub struct Download {
    subject: String,
    format: String,
    /// Those of EXPORT.
    #[serde(default)]
    options: String,
}

/// The file's bytes, or why there are none.
pub fn export(workbench: &Workbench, Download { subject, format, options }: &Download) -> Result<Vec<u8>, String> {
    let format = FORMATS.iter().find(|known| *known == format).ok_or("there is no such format")?;
    let folder = tempfile::tempdir().map_err(|cause| cause.to_string())?;
    let path = folder.path().join("model").with_extension(format);
    let file = maquette::Value::Text(path.to_string_lossy().into_owned());
    let form =
        if *format == "lisp" { format!("(SAVE {file})") } else { format!("(EXPORT {subject} {file} {options})") };
    workbench.aside(|base| base.ask(&form)).map_err(|error| error.message().to_owned())?;
    fs::read(path).map_err(|cause| cause.to_string())
}
