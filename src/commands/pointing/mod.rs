//! Building by pointing, as in GRIN. The viewer's buttons only write these words.

mod entering;
mod points;
mod recording;
mod shapes;
mod sketch;

pub use entering::{erase_piece, move_piece};
pub use sketch::is_sketch;

use crate::knowledge::interpret::{Call, Interpreter, Word};
use crate::knowledge::model::Value;
use crate::syntax::{Error, ErrorKind, Result};

pub const WORDS: &[Word] = &[
    Word::new("(VIEWER)", "Opens the viewer in a browser, and gives its address. It shares everything with the REPL.")
        .commands(viewer)
        .example("(TRY (VIEWER) 'ONLY-IN-THE-COMMAND)", "ONLY-IN-THE-COMMAND"),
    Word::new("(POINT [point]) | (POINT direction distance) | (POINT direction point)", "The current point. It goes to a point; or along X, Y, Z, U, V or W by a distance, or as far as another point.")
        .commands(points::point)
        .example("(POINT (1 1 0))\n(POINT Z 3)\n(POINT X (7 9 9))", "(7 1 3)"),
    Word::new("(CORNER x near)", "The vertex of an object that is nearest a point.")
        .evaluates(points::corner)
        .example("(CORNER (CUBE (LENGTH 2)) (.9 -1.1 2.2))", "(1 -1 2)"),
    Word::new("(AXES) | (AXES direction degrees) | (AXES p q r)", "The rotated directions U, V and W: as X, Y and Z again; turned; or with U from p to q, and V toward r.")
        .commands(points::axes)
        .example("(AXES Z 90)\n(POINT U 2)", "(0 2 0)"),
    Word::new("(ACCEPT [how])", "Takes the current point as the next one for ENTER, and counts them. With ARC, a polygon curves through it.")
        .commands(points::accept)
        .example("(ACCEPT)\n(POINT Z 2)\n(ACCEPT)", "2"),
    Word::new("(REJECT)", "Drops the last point that was accepted.").commands(points::reject).example("(ACCEPT)\n(REJECT)", "0"),
    Word::new("(ENTER shape item...)", "Adds a BRICK, CYLINDER, CONE, HEMISPHERE, LAMINUM or REVOLUTE to IT, from the accepted points or those given. Other items are HOLE and modifiers.")
        .commands(entering::enter)
        .example("(ENTER BRICK (0 0 0) (4 3 2))\n(ENTER CYLINDER HOLE (2 1 2) (2 1 0) (2.5 1 7))\n(GENUS IT)", "1"),
    Word::new("(POLARITY piece [kind])", "Makes an entered piece SOLID or a HOLE; with neither, the other. MOVE, ERASE and SET take such pieces too.")
        .commands(entering::polarity)
        .example("(ENTER BRICK (0 0 0) (2 2 2))\n(ENTER BRICK (0 0 0) (1 1 1))\n(POLARITY IT.BRICK2)\n(VOLUME IT)", "7"),
    Word::new("(RECORD name sketch (dimension what [low high])...)", "Defines a prototype from what was entered, and gives its source. Each dimension takes the place of a number, or of a piece's dimension and all that lines up with it.")
        .commands(recording::record)
        .example("(ENTER BRICK (0 0 0) (4 3 2))\n(RECORD SLAB IT (THICK BRICK1.LENGTH))\n(SIZE (SLAB (THICK 5)))", "(4 3 5)"),
];

fn viewer(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    super::files::check_may_write(interpreter, call).map_err(|_| {
        call.form
            .error(ErrorKind::File, "a file brought in by LOAD cannot open the viewer")
            .hint("type it, or give --view")
    })?;
    let missing =
        || Error::new(ErrorKind::Unknown, "there is no viewer here").hint("it is part of the maquette command");
    let address = interpreter.session.viewer.as_mut().ok_or_else(missing)?();
    let address = address.map_err(|cause| {
        Error::new(ErrorKind::File, format!("the viewer cannot start: {cause}"))
            .hint("it needs a free port on 127.0.0.1")
    })?;
    Ok(address.as_str().into())
}
