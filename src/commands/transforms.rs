//! The items of a structure that move the cursor.

use std::array::from_fn;

use crate::algebra::{Axis, Frame, Function, Scalar, Transform, Vector};
use crate::knowledge::interpret::{Builder, Call, Interpreter, ItemAction, Relation, Word};
use crate::knowledge::model::Value;
use crate::syntax::{Error, ErrorKind, Form, Kind, Result, Symbol};

pub const WORDS: &[Word] = &[
    Word::new("(TRANSLATE x y z) | (TRANSLATE direction distance) | (TRANSLATE point)", "Moves the cursor, along its own axes.")
        .transforms(translate)
        .example("(MAKE A (TRANSLATE 1 2 0) (TRANSLATE -Z 3) (CUBE))\n(POSITION A)", "(1 2 -3)"),
    Word::new("(ROTATE direction [degrees])", "Turns the cursor right-handedly about one of its axes; 90 degrees if none are given.")
        .transforms(rotate)
        .example("(MAKE A (ROTATE Y) (CUBE))\n(POSITION A TOP)", "(1 0 0)"),
    Word::new("(SCALE factor) | (SCALE direction factor) | (SCALE x y z)", "Stretches what follows, all ways or one way.")
        .transforms(scale)
        .example("(MAKE OVAL (SCALE X 2) (CYLINDER (LENGTH 1) (DIAMETER 1)))\n(SIZE OVAL)", "(2 1 1)"),
    Word::new("(MIRROR direction)", "Reflects what follows along that axis. Solids keep their faces outward.")
        .transforms(mirror)
        .example("(MAKE A (MIRROR X) (TRANSLATE X 4) (CUBE))\n(POSITION A)", "(-4 0 0)"),
    Word::new("(SKEW direction degrees)", "Leans the Z axis toward X or Y. With Z, it leans the X axis toward Z.")
        .transforms(skew)
        .example("(MAKE A (SKEW X 45) (CUBE))\n(SIZE A)", "(2 1 1)"),
    Word::new("(AFFINE x y z origin)", "Any affine transform: three new axes, and the new origin.")
        .transforms(affine)
        .example("(MAKE A (AFFINE (0 1 0) (-1 0 0) (0 0 2) (5 0 0)) (CUBE))\n(POSITION A TOP)", "(5 0 2)"),
    Word::new("(RELATE p q) | (RELATE p1 p2 q1 q2) | (RELATE p1 p2 p3 q1 q2 q3)", "The motion that takes a point, a line or the frame of three points onto another.")
        .transforms(relate)
        .example("(MAKE A (RELATE (0 0 0) (0 0 1) (1 1 1) (1 9 1)) (CUBE))\n(POSITION A TOP)", "(1 2 1)"),
    Word::new("(JOINT transform)", "Marks a ROTATE or a TRANSLATE by a dimension as a joint. The dimension's range is its limits.")
        .transforms(joint)
        .example("(PUTPROPS DOOR DIMENSIONS ((OPEN (BETWEEN 0 120 90))) STRUCTURE ((JOINT (ROTATE Z OPEN)) (TRANSLATE X 2) (CUBE)))\n(MAKE D (DOOR))\n(POSITION D.CUBE)", "(0 2 0)"),
    Word::new("(TURN p q degrees)", "A turn about the line from one point to another, right-handedly.")
        .moves(turn)
        .example("(MAKE A (TURN (2 0 0) (2 0 1) 90) (CUBE))\n(POSITION A)", "(2 -2 0)"),
    Word::new("(APPLY transforms)", "Moves the cursor by a list of transforms that is a value, such as FIT and STABLE-POSES give.")
        .moves(apply)
        .example("(MAKE A (APPLY '((TRANSLATE 1 2 3) (ROTATE X 90))) (CUBE))\n(POSITION A TOP)", "(1 1 3)"),
    Word::new("(ATTACH part point)", "Puts the cursor at a point of a part that was placed earlier: the latest, if there are several.")
        .jumps(|builder, call| builder.attach(&call.arguments[0], &call.arguments[1], call.scope))
        .example("(MAKE A (PART BASE (CUBE (LENGTH 2))) (ATTACH BASE TOP) (PART CAP (CUBE)))\n(POSITION A.CAP)", "(0 0 2)"),
    Word::new("(STORE name)", "Remembers the cursor.")
        .jumps(|builder, call| builder.store(call.arguments[0].expect_name("a name for the cursor")?))
        .example("(MAKE A (TRANSLATE X 1) (STORE HERE) (TRANSLATE Z 9) (RECALL HERE) (CUBE))\n(POSITION A)", "(1 0 0)"),
    Word::new("(RECALL name)", "Puts the cursor back where STORE found it.")
        .jumps(|builder, call| builder.recall(call.arguments[0].expect_name("the name of a stored cursor")?, &call.arguments[0]))
        .example("(MAKE A (STORE START) (TRANSLATE Z 9) (RECALL START) (CUBE))\n(POSITION A)", "(0 0 0)"),
];

fn frame(interpreter: &Interpreter, transform: &Transform<Scalar>) -> Result<Frame> {
    Ok(Frame::new(transform, interpreter.is_deriving()))
}

/// Three numbers, or a direction and a number that goes along it while `elsewhere` goes along the others.
fn along_axes(interpreter: &mut Interpreter, call: Call, elsewhere: f64, is_signed: bool) -> Result<[Scalar; 3]> {
    let mut number = |form| interpreter.number(form, call.scope);
    if let [x, y, z] = call.arguments {
        return Ok([number(x)?, number(y)?, number(z)?]);
    }
    let amount = number(&call.arguments[1])?;
    let direction = interpreter
        .direction(&call.arguments[0], call.scope)
        .map_err(|error| error.hint("give three numbers, or a direction and one"))?;
    let amount = if is_signed && direction.is_negative { -amount } else { amount };
    Ok(from_fn(|i| if i == direction.axis.index() { amount.clone() } else { elsewhere.into() }))
}

fn translate(interpreter: &mut Interpreter, call: Call) -> Result<Frame> {
    let offset = match call.arguments {
        [point] => interpreter.point(point, call.scope)?.0,
        _ => along_axes(interpreter, call, 0.0, true)?,
    };
    frame(interpreter, &Transform::Translate(offset))
}

fn rotate(interpreter: &mut Interpreter, call: Call) -> Result<Frame> {
    let direction = interpreter.direction(&call.arguments[0], call.scope)?;
    let angle = call.arguments.get(1).map_or_else(|| Ok(90.0.into()), |angle| interpreter.number(angle, call.scope))?;
    frame(interpreter, &Transform::Rotate(direction, angle))
}

fn scale(interpreter: &mut Interpreter, call: Call) -> Result<Frame> {
    let factors = match call.arguments {
        [factor] => interpreter.number(factor, call.scope).map(|factor| from_fn(|_| factor.clone()))?,
        _ => along_axes(interpreter, call, 1.0, false)?,
    };
    factors.iter().for_each(|factor| interpreter.guard_domain(factor, Relation::Unequal, 0.0, call.form.span()));
    frame(interpreter, &Transform::Scale(factors))
}

fn mirror(interpreter: &mut Interpreter, call: Call) -> Result<Frame> {
    let axis = interpreter.direction(&call.arguments[0], call.scope)?.axis;
    frame(interpreter, &Transform::Mirror(axis))
}

fn skew(interpreter: &mut Interpreter, call: Call) -> Result<Frame> {
    let direction = interpreter.direction(&call.arguments[0], call.scope)?;
    let angle = interpreter.number(&call.arguments[1], call.scope)?;
    if angle.varies() {
        interpreter.guard_domain(&angle.apply(Function::Cos), Relation::Unequal, 0.0, call.form.span());
    }
    if (angle.value - 90.0) % 180.0 == 0.0 {
        return Err(call.arguments[1]
            .error(ErrorKind::Arithmetic, "a skew by a right angle is infinite")
            .hint("use an angle between -90 and 90"));
    }
    frame(interpreter, &Transform::Skew(direction.axis, angle * direction.sign()))
}

fn points(interpreter: &mut Interpreter, call: Call) -> Result<Vec<Vector>> {
    call.arguments.iter().map(|form| interpreter.point(form, call.scope)).collect()
}

fn affine(interpreter: &mut Interpreter, call: Call) -> Result<Frame> {
    let points = points(interpreter, call)?;
    interpreter.guard_domain(&points[0].cross(&points[1]).dot(&points[2]), Relation::Unequal, 0.0, call.form.span());
    Ok(Frame::spanned(from_fn(|i| points[i].clone()), points[3].clone()))
}

fn relate(interpreter: &mut Interpreter, call: Call) -> Result<Frame> {
    let points = points(interpreter, call)?;
    let (from, to) = points.split_at(points.len() / 2);
    for points in [from, to].into_iter().filter(|points| points.len() > 1) {
        let line = &points[1] - &points[0];
        let spanned = points.get(2).map_or_else(|| line.clone(), |third| line.cross(&(third - &points[0])));
        interpreter.guard_domain(&spanned.dot(&spanned), Relation::Greater, 0.0, call.form.span());
    }
    let degenerate = || {
        Error::new(ErrorKind::Geometry, "the points of RELATE fix no frame")
            .hint("the first two must differ, and a third must be out of line with them")
    };
    let line = |points: &[Vector]| (&points[1] - &points[0]).unit().ok_or_else(degenerate);
    let turn = match from.len() {
        1 => Frame::default(),
        2 => Frame::least_turn(&line(from)?, &line(to)?),
        _ => {
            let axes = |points: &[Vector]| {
                let x = line(points)?;
                let y = (&points[2] - &points[0]).unit_across(&x).ok_or_else(degenerate)?;
                Ok::<_, Error>(Frame::spanned([x.clone(), y.clone(), x.cross(&y)], [0.0; 3].into()))
            };
            &axes(to)? * &axes(from)?.inverse()
        }
    };
    let shift = |point: &Vector| frame(interpreter, &Transform::Translate(point.0.clone()));
    Ok(&(&shift(&to[0])? * &turn) * &shift(&from[0])?.inverse())
}

fn turn(interpreter: &mut Interpreter, call: Call) -> Result<Frame> {
    let (from, to) =
        (interpreter.point(&call.arguments[0], call.scope)?, interpreter.point(&call.arguments[1], call.scope)?);
    let (line, angle) = (&to - &from, interpreter.number(&call.arguments[2], call.scope)?);
    interpreter.guard_domain(&line.dot(&line), Relation::Greater, 0.0, call.form.span());
    let along = line
        .unit()
        .ok_or_else(|| Error::new(ErrorKind::Geometry, "the points of TURN fix no line").hint("they must differ"))?;
    let axis =
        &frame(interpreter, &Transform::Translate(from.0))? * &Frame::least_turn(&[0.0, 0.0, 1.0].into(), &along);
    Ok(&(&axis * &frame(interpreter, &Transform::Rotate(Axis::Z.into(), angle))?) * &axis.inverse())
}

fn joint(interpreter: &mut Interpreter, call: Call) -> Result<Frame> {
    let form = &call.arguments[0];
    let motion = form.call().filter(|(name, _)| matches!(name.as_str(), "ROTATE" | "TRANSLATE"));
    let entry = motion.and_then(|(name, _)| interpreter.session.vocabulary.get(name));
    let (Some((name, arguments)), Some(entry), Some(ItemAction::Transform(act))) =
        (motion, entry, entry.and_then(|entry| entry.word.item))
    else {
        return Err(form.expected("a ROTATE or a TRANSLATE").hint("write (JOINT (ROTATE Z ANGLE))"));
    };
    let call = Call { name, arguments, form, ..call };
    entry.check_arity(call)?;
    if !interpreter.is_finding_joints() {
        return act(interpreter, call);
    }
    // Each amount goes in as a variable that carries its mark.
    let (mut scope, mut marked) = (call.scope.clone(), arguments.to_vec());
    let is_amount = |(index, form): &(usize, &mut Form)| {
        if arguments.len() == 3 { !matches!(form.kind(), Kind::Number(_)) } else { *index == 1 }
    };
    for (index, form) in marked.iter_mut().enumerate().filter(is_amount) {
        let (variable, amount) = (placeholder(index), interpreter.number(form, call.scope)?);
        scope =
            scope.with(variable, interpreter.mark_joint(amount, name.as_str() == "ROTATE", form, call.scope)?.into());
        *form = form.derive(Kind::Symbol(variable));
    }
    act(interpreter, Call { arguments: &marked, scope: &scope, ..call })
}

/// A name that no source can hold.
fn placeholder(number: usize) -> Symbol {
    Symbol::new(&format!("number {number}"))
}

fn apply(interpreter: &mut Interpreter, call: Call) -> Result<Frame> {
    let is_list = |value: &Value| matches!(value, Value::List(_)).then(|| value.clone());
    let list = interpreter.typed(&call.arguments[0], call.scope, "a list of transforms", is_list)?;
    // A number that has a formula goes in as a variable, and so keeps it.
    let mut scope = call.scope.clone();
    let list = list.map_leaves(&mut |leaf| {
        if !leaf.varies() {
            return leaf.clone();
        }
        let name = placeholder(scope.variables.len());
        scope = scope.with(name, leaf.clone());
        name.into()
    });
    Builder::new(interpreter, None).transforms(list.as_written(&call.arguments[0]).list().unwrap_or_default(), &scope)
}
