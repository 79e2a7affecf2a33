//! Words that do nothing themselves, but mean something to others. They are here for HELP and the manual.

use crate::knowledge::interpret::Word;

pub const PROPERTIES: &[Word] = &[
    Word::new("DIMENSIONS ((name [default])...)", "What a description may set, in any order. Two may default to each other.")
        .example("(PUTPROPS DISC DIMENSIONS ((D (* 2 R)) (R (/ D 2))))\n(MAKE A (DISC (R 3)))\nA.D", "6"),
    Word::new("COORDINATE-FRAME ((name direction)...)", "Other names for the object's axes, which its parts can see too.")
        .example("(PUTPROPS BOAT COORDINATE-FRAME ((BOW X) (STERN -X)))\n(MAKE B (ROTATE Z 90) (BOAT))\n(DIRECTION B BOW)", "(0 1 0)"),
    Word::new("PARTS ((name description)...)", "Named parts, for the structure to place.")
        .example("(PUTPROPS PAIR PARTS ((LOW (CUBE (LENGTH 2))) (HIGH (CUBE))) STRUCTURE ((STACK LOW HIGH)))\n(MAKE P (PAIR))\n(POSITION P.HIGH)", "(0 0 2)"),
    Word::new("STRUCTURE (item...)", "Transforms and pieces, read from head to tail.")
        .example("(PUTPROPS STEP STRUCTURE ((CUBE) (TRANSLATE 1 0 1) (CUBE)))\n(SIZE (STEP))", "(2 1 2)"),
    Word::new("ATTACHMENTPOINTS ((name transform...)...)", "Named frames for ATTACH, BY and POSITION. ATTACH here passes on a part's point.")
        .example("(PUTPROPS POST STRUCTURE ((CUBE)) ATTACHMENTPOINTS ((HOOK (ATTACH CUBE SIDE) (TRANSLATE Z 1))))\n(POSITION (POST) HOOK)", "(1.5 0 0.5)"),
    Word::new("AXIS (length transform...)", "The axis that STACK lines up. It runs along +Z of the frame that the transforms lead to.")
        .example("(PUTPROPS LOG STRUCTURE ((BRICK (WIDTH 6) (DEPTH 1) (LENGTH 1))) AXIS (6 (TRANSLATE -3 0 .5) (ROTATE Y 90)))\n(SIZE (STACK (LOG)))", "(1 1 6)"),
    Word::new("LIKE description", "Starts from another prototype. Entries given here replace its entries of the same name, or add to them.")
        .example("(PUTPROPS DOWEL LIKE (CYLINDER (DIAMETER .25)))\n(SIZE (DOWEL (LENGTH 2)))", "(0.25 0.25 2)"),
    Word::new("WITHOUT (part...)", "Parts to leave out of the prototype that it is LIKE. (WITHOUT part...) is also a modifier.")
        .example("(PUTPROPS PERCH LIKE (CHAIR (SEAT-HEIGHT 20)) WITHOUT (BACK))\n(Z (SIZE (PERCH)))", "20"),
    Word::new("REQUIRE (condition...)", "Conditions that every instance must meet.")
        .example("(PUTPROPS TUBE DIMENSIONS ((OUTER 2) (INNER 1)) REQUIRE ((< INNER OUTER)))\n(TUBE (INNER 1.5))", "TUBE0001"),
    Word::new("KIND kind", "PART for one rigid body, or ASSEMBLY if its parts are separate bodies.")
        .example("(PUTPROPS BAR KIND PART STRUCTURE ((STACK (CUBE) (CUBE))))\n(GETPROP BAR KIND)", "PART"),
    Word::new("CLASS (name...)", "Classes that COUNT, FIND and SUM know it by.")
        .example("(PUTPROPS PIN CLASS (FASTENER) LIKE (CUBE))\n(COUNT (STACK (PIN) (CUBE) (PIN)) FASTENER)", "2"),
    Word::new("DOC \"sentence\"", "What it is, for HELP and PROTOTYPES.").example("(PUTPROPS PIN DOC \"A pin.\")\n(GETPROP PIN DOC)", "A pin."),
    Word::new("WORDS ((word meaning...)...)", "Vocabulary for English: an adjective with its modifiers, or another name for a dimension, a part or SELF.")
        .example("(PUTPROPS PIN LIKE (CUBE) WORDS ((PEG SELF) (TINY (LENGTH .1))))\n(SAY \"a tiny peg\")\nIT.LENGTH", "0.1"),
];

pub const NAMES: &[Word] = &[
    Word::new("IT", "The latest instance.").example("(CUBE (LENGTH 3))\nIT.LENGTH", "3"),
    Word::new("WORLD", "All that has been placed, as one object.")
        .example("(PLACE A (CUBE))\n(PLACE B (TRANSLATE X 3) (CUBE))\n(SIZE WORLD)", "(4 1 1)"),
    Word::new("SELF", "The object whose prototype this is, or the one that COUNT, FIND, SUM or WALK has come to.")
        .example("(COUNT (STACK (CUBE) (CUBE) (CUBE)) CUBE (> (Z (POSITION SELF)) 0))", "2"),
    Word::new("DEFAULT", "In a modifier, the value that the dimension would have had without it.")
        .example("(SIZE (CUBE (LENGTH (TIMES DEFAULT 3))))", "(3 3 3)"),
    Word::new("PI", "The ratio of a circle's circumference to its diameter.").example("(ROUND (* 100 PI))", "314"),
    Word::new("T", "True. False is NIL, the empty list.").example("(IF T 1 2)", "1"),
];

pub const OPTIONS: &[Word] = &[
    Word::new("(VIEW name) | (VIEW azimuth elevation)", "A parallel view: FRONT (along +Y), BACK, LEFT, RIGHT, TOP, BOTTOM, ISO, or degrees round from the front and up.")
        .example("(EXPORT (CHAIR) \"side.svg\" (VIEW RIGHT))", ""),
    Word::new("(STYLE style)", "WIRE for every edge, HIDDEN without those that are hidden, DASHED with them dashed, or SHADED.")
        .example("(EXPORT (CHAIR) \"wire.png\" (STYLE WIRE))", ""),
    Word::new("(PERSPECTIVE [distance])", "Perspective, from that far away. Without VIEW, a picture is in perspective already.")
        .example("(EXPORT (CHAIR) \"near.svg\" (VIEW 30 20) (PERSPECTIVE 60))", ""),
    Word::new("(GAZE point)", "The point at the centre of the picture.").example("(EXPORT (CHAIR) \"seat.svg\" (GAZE (0 0 18)))", ""),
    Word::new("(FACET-LINES)", "Shows the facets that curved walls are made of.")
        .example("(EXPORT (CYLINDER (LENGTH 2) (DIAMETER 1) (FACETS 8)) \"rod.svg\" (FACET-LINES))", ""),
    Word::new("(STEREO)", "Two views side by side, for the left eye and the right.").example("(EXPORT (CHAIR) \"pair.svg\" (STEREO))", ""),
    Word::new("(SECTION direction [offset])", "Cuts it at that distance along the direction, takes away the nearer side, and hatches each body.")
        .example("(EXPORT (MUG) \"cut.svg\" (VIEW FRONT) (SECTION Y 0))", ""),
    Word::new("(EXPLODE [factor])", "Moves each body away from the middle, by that many times its distance; 1 by default.")
        .example("(EXPORT (STOOL) \"apart.svg\" (EXPLODE .5))", ""),
    Word::new("(PAPER size)", "Fits the view to A4, A3 or LETTER. Without it, a drawing is at true size.").example("(EXPORT (CHAIR) \"chair.pdf\" (PAPER A4))", ""),
    Word::new("(SHEET [size])", "A dimensioned sheet: three views and an isometric at a standard scale, on A4, A3 or LETTER.")
        .example("(EXPORT (NUT) \"nut.pdf\" (SHEET))", ""),
    Word::new("(FIRST-ANGLE)", "On a sheet, first-angle projection in place of third.").example("(EXPORT (NUT) \"nut.dxf\" (SHEET) (FIRST-ANGLE))", ""),
    Word::new("(DIMENSION from to [axis])", "On a sheet, the distance between two points, with the worst case of its TOLERANCEs. A point may be (object point).")
        .example("(MAKE S (STOOL))\n(EXPORT S \"stool.svg\" (SHEET) (DIMENSION (S BASE) (S.SEAT BASE)))", ""),
    Word::new("(TITLE \"name\")", "On a sheet, the name in the title block.").example("(EXPORT (NUT) \"nut.svg\" (SHEET) (TITLE \"Écrou M6\"))", ""),
    Word::new("(CLASHES)", "Shows the bodies that clash in red, and the rest in grey.").example("(EXPORT (STOOL) \"clashes.png\" (CLASHES))", ""),
    Word::new("(TRACE plan) | (TRACE dimension from to)", "Draws the course of a motion, and what moves where it ends.")
        .example("(PLACE BOX (CUBE))\n(EXPORT WORLD \"way.png\" (TRACE (PLAN BOX (4 2 0))))", ""),
    Word::new("(MOTION plan) | (MOTION dimension from to)", "In a GIF, a motion there and back. Without it, a GIF goes once round the object.")
        .example("(MAKE C (CUBE))\n(EXPORT C \"grow.gif\" (MOTION C.LENGTH 1 2) (PIXELS 80 60))", ""),
    Word::new("(FRAMES count)", "About how many frames a GIF has, one way; 40 by default.").example("(EXPORT (CUBE) \"turn.gif\" (FRAMES 6) (PIXELS 80 60))", ""),
    Word::new("(PIXELS width height)", "The size of a PNG, 1200 by 900 by default; or of a GIF, 640 by 480.").example("(EXPORT (CUBE) \"icon.png\" (PIXELS 64 64))", ""),
];
