//! The files of the page, which are part of the binary. Nothing is served from disk.

macro_rules! embedded {
    ($($name:literal),* $(,)?) => { &[$(($name, include_str!(concat!("page/", $name)))),*] };
}

const FILES: &[(&str, &str)] = embedded![
    "index.html",
    "icon.svg",
    "style.css",
    "builder.js",
    "camera.js",
    "console.js",
    "dom.js",
    "editor.js",
    "forms.js",
    "inspector.js",
    "link.js",
    "main.js",
    "model.js",
    "mouse.js",
    "recorder.js",
    "overlay.js",
    "picking.js",
    "renderer.js",
    "shaders.js",
    "sliders.js",
    "stage.js",
    "store.js",
    "toolbar.js",
    "tree.js",
    "vectors.js",
];

/// Its media type and its text.
pub fn file(name: &str) -> Option<(&'static str, &'static str)> {
    let (_, text) = FILES.iter().find(|(known, _)| *known == name)?;
    let kind = match name.rsplit('.').next()? {
        "html" => "text/html; charset=utf-8",
        "css" => "text/css; charset=utf-8",
        "svg" => "image/svg+xml",
        _ => "text/javascript; charset=utf-8",
    };
    Some((kind, text))
}
