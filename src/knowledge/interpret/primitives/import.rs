//! MESH: a solid from a file.

use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::knowledge::interpret::dimensions::culprit;
use crate::knowledge::interpret::{Interpreter, Object};
use crate::knowledge::model::{Name, Value};
use crate::solid::{Csg, Mesh, Placed};
use crate::syntax::{Error, Result, Unit, symbol};

/// Closed shells that may overlap, and how many millimetres a unit of theirs is, if the file says.
pub type ImportedMesh = (Vec<Mesh>, Option<f64>);

/// What this command has read, by file and by the units that it was taken from and to.
pub type Imports = FxHashMap<(PathBuf, Option<Unit>, Unit), Placed>;

impl Interpreter<'_> {
    pub(super) fn import(&mut self, object: &Object) -> Result<Placed> {
        let name = match self.dimension_named(object, symbol!("FILE"))? {
            Value::Text(name) => name,
            other => return Err(self.bad_dimension(object, symbol!("FILE"), &other, "a file name in double quotes")),
        };
        let unit = self.dimension_named(object, symbol!("UNIT"))?;
        let stated = unit.as_symbol().and_then(|name| Unit::named(name.as_str()));
        if stated.is_none() && !unit.is_nil() {
            return Err(self.bad_dimension(object, symbol!("UNIT"), &unit, "MM, CM, M, INCH or FOOT"));
        }
        let written =
            object.prototype.slot(Name::Dimension(symbol!("FILE"))).map_or(&object.site, |slot| culprit(object, slot));
        let key = (written.span().source.path_to(&name), stated, object.origin.definitions.unit);
        // The file may have changed by the next command.
        object.ancestry().for_each(|each| each.is_unshareable.set(true));
        if let Some(known) = self.imports.get(&key) {
            return Ok(known.clone());
        }
        self.session.files_read.insert(key.0.clone());
        let (shells, own) = (self.session.vocabulary.read_mesh)(&key.0).map_err(|error| error.at(written.span()))?;
        if own.is_some_and(|own| stated.is_some_and(|stated| stated.millimetres() != own)) {
            self.remark(
                Error::warning(format!("{name} states its own unit, which is used in place of UNIT"))
                    .at(written.span()),
            );
        }
        let (from, to) = (own.or(stated.map(Unit::millimetres)).unwrap_or(1.0), key.2.millimetres());
        let converted = |mut shell: Mesh| {
            shell.vertices.iter_mut().filter(|_| from != to).for_each(|vertex| *vertex = *vertex * from / to);
            Placed::from(Csg::Imported(Arc::new(shell)))
        };
        let solid: Placed = Csg::Union(shells.into_iter().map(converted).collect()).into();
        self.imports.insert(key, solid.clone());
        Ok(solid)
    }
}
