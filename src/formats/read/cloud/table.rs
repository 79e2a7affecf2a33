//! XYZ, PTS and CSV: a point on each line, perhaps under a title and a heading.

use nalgebra::Point3;

use super::{Points, ReadError, Result, check_count, coordinate, not_a_number, quoted, text};
use crate::syntax::Unit;

/// In the order in which they are tried, since a comma may also be a decimal mark. A space stands for any run of them.
const SEPARATORS: [char; 5] = [';', '\t', '|', ',', ' '];
const MOST_TITLE_LINES: usize = 50;
const MOST_COLUMNS: usize = 1_000;
const ROW_HINT: &str = "each point is a line with its x, y and z; a heading can name those columns";

struct Layout {
    separator: char,
    columns: [usize; 3],
    /// How many columns a heading names, if there is one.
    width: Option<usize>,
    unit: Option<String>,
}

pub fn parse(text: &str) -> Result<Points> {
    let is_blank =
        |character: char| character <= ' ' || character.is_whitespace() || ",;\"\u{feff}".contains(character);
    let lines = || text::lines(text).filter(|(_, line)| !line.chars().all(is_blank));
    let Some((mut start, mut layout)) = find_layout(lines())? else { return Ok(Points::default()) };
    // A PTS file gives the count before each scan.
    let has_counts = lines().next().is_some_and(|(_, line)| is_count(line));
    if let Some((number, line)) = lines().find(|(number, _)| *number >= start && layout.width.is_some())
        && let Some(unit) = layout.unit_in(line)
    {
        (start, layout.unit) = (number + 1, Some(unit));
    }
    let is_row = |line: &str| !(is_comment(line) || has_counts && is_count(line));
    let rows = || lines().filter(|&(number, line)| number >= start && is_row(line));
    if layout.width.is_none() && layout.is_numbered(rows().map(|(_, line)| line)) {
        layout.columns = [1, 2, 3];
    }
    let (mut points, mut decimal_mark) = (Vec::new(), None);
    for (number, line) in rows() {
        check_count(points.len() + 1)?;
        points.push(layout.point(line, &mut decimal_mark).map_err(|error| error.on_line(number))?);
    }
    Ok(Points { points, unit: layout.unit })
}

/// A row that begins with a spreadsheet's error is not one.
fn is_comment(line: &str) -> bool {
    let is_error =
        ["#DIV/", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"].iter().any(|error| line.starts_with(error));
    !is_error && ["#", "//", "%"].iter().any(|mark| line.trim_start().starts_with(mark))
}

fn is_count(line: &str) -> bool {
    line.trim().parse::<u64>().is_ok()
}

/// The number of the first line that may hold a point, and how to read those lines.
fn find_layout<'a>(lines: impl Iterator<Item = (usize, &'a str)>) -> Result<Option<(usize, Layout)>> {
    let (mut separators, mut titles) = (SEPARATORS.to_vec(), Vec::new());
    let mut heading = None;
    for (number, line) in lines {
        if line.contains(|character| text::is_binary(character) && character != '\u{1a}') {
            return Err(ReadError::new("it is neither text nor PLY").with_hint("save the points as XYZ, CSV or PLY"));
        }
        if let Some(stated) =
            line.trim_matches('"').to_lowercase().strip_prefix("sep=").and_then(|rest| rest.chars().next())
        {
            separators = vec![stated];
        } else if let Some(layout) = separators.iter().find_map(|&separator| Layout::of_heading(line, separator)) {
            if !is_comment(line) {
                return Ok(Some((number + 1, layout)));
            }
            heading = Some(layout);
        } else if is_comment(line) || is_count(line) {
            continue;
        } else if let Some(layout) = separators.iter().find_map(|&separator| Layout::of_row(line, separator)) {
            // A comment that names the columns counts only if it is laid out as the rows are.
            let width = Some(fields(line, layout.separator).len());
            let heading = heading.filter(|heading| heading.width == width);
            return Ok(Some((number, Layout { separator: layout.separator, ..heading.unwrap_or(layout) })));
        } else if is_damaged_row(line) {
            return Err(not_a_point(number, line));
        } else {
            titles.push((number, line));
            if titles.len() > MOST_TITLE_LINES {
                break;
            }
        }
    }
    titles.first().map_or(Ok(None), |&(number, line)| Err(not_a_point(number, line)))
}

/// Whether a line that is not a point begins too much like one to pass for a title.
fn is_damaged_row(line: &str) -> bool {
    let words = line.split(SEPARATORS).filter(|word| !word.is_empty());
    words.take(3).filter(|word| number(word).is_some()).count() >= 2
        && line.starts_with(|first: char| !first.is_alphabetic())
}

fn not_a_point(number: usize, line: &str) -> ReadError {
    ReadError::new(format!("{} is not three numbers", quoted(line))).on_line(number).with_hint(ROW_HINT)
}

fn fields(line: &str, separator: char) -> Vec<&str> {
    let mut is_quoted = false;
    let ends_field = |character: char| {
        is_quoted ^= character == '"';
        !is_quoted && (character == separator || separator == ' ' && character.is_whitespace())
    };
    let is_padding =
        |character: char| character <= ' ' || character.is_whitespace() || "\"'\u{feff}".contains(character);
    let fields = line.split(ends_field).map(|field| field.trim_matches(is_padding));
    fields.filter(|field| separator != ' ' || !field.is_empty()).take(MOST_COLUMNS).collect()
}

fn number(field: &str) -> Option<f64> {
    field.parse().or_else(|_| field.replace(',', ".").parse()).ok()
}

impl Layout {
    /// Headings are such as `X`, `//X`, `x (mm)`, `pos_x` and `Points:0`; an exact one wins over `normal x`.
    fn of_heading(line: &str, separator: char) -> Option<Self> {
        let line = line.trim_start_matches(['#', '/', '%']).to_lowercase();
        let mut names = fields(&line, separator);
        names.retain(|name| separator != ' ' || !name.starts_with(['(', '[']));
        let words = |name| str::split(name, |each: char| !each.is_alphanumeric()).filter(|word| !word.is_empty());
        let column = |axis: &str, ordinal: &str| {
            let find = |test: &dyn Fn(usize) -> bool| (0..names.len()).find(|&index| test(index));
            find(&|index| names[index] == axis)
                .or_else(|| find(&|index| words(names[index]).next() == Some(axis)))
                .or_else(|| find(&|index| words(names[index]).eq(["points", ordinal])))
                .or_else(|| {
                    find(&|index| words(names[index]).any(|word| word == axis) && !names[index].contains("norm"))
                })
        };
        let columns @ [x, y, z] = [column("x", "0")?, column("y", "1")?, column("z", "2")?];
        let unit = words(names[x]).next_back().filter(|word| *word != "x").map(str::to_owned);
        (x != y && y != z && x != z).then_some(Self { separator, columns, width: Some(names.len()), unit })
    }

    /// Three numbers in a row, after a label at most.
    fn of_row(line: &str, separator: char) -> Option<Self> {
        let fields = fields(line, separator);
        let start = fields.iter().position(|field| !field.is_empty())?;
        let is_label = fields[start].starts_with(char::is_alphabetic) && number(fields[start]).is_none();
        let columns = [0, 1, 2].map(|offset| start + usize::from(is_label) + offset);
        let is_row = columns.iter().all(|&column| fields.get(column).copied().and_then(number).is_some());
        is_row.then_some(Self { separator, columns, width: None, unit: None })
    }

    /// The unit, if this is a row such as `mm,mm,mm` under the heading.
    fn unit_in(&self, line: &str) -> Option<String> {
        let fields = fields(line, self.separator);
        let [x, y, z] = self.columns.map(|column| Some(fields.get(column)?.trim_matches(['(', ')', '[', ']'])));
        x.filter(|name| x == y && y == z && Unit::named(&name.to_uppercase()).is_some()).map(str::to_owned)
    }

    /// Whether the first of four or more columns only counts the rows.
    fn is_numbered<'a>(&self, rows: impl Iterator<Item = &'a str>) -> bool {
        let mut ordinals = rows.map(|row| match fields(row, self.separator)[..] {
            [ordinal, _, _, z, ..] if number(z).is_some() => ordinal.parse::<u32>().ok().map(u64::from),
            _ => None,
        });
        let Some(Some(first)) = ordinals.next() else { return false };
        let last = ordinals.try_fold(first, |before, ordinal| ordinal.filter(|ordinal| *ordinal > before));
        last.is_some_and(|last| last > first + 1)
    }

    fn point(&self, line: &str, decimal_mark: &mut Option<char>) -> Result<Point3<f64>> {
        let fields = fields(line, self.separator);
        let filled = fields.iter().rposition(|field| !field.is_empty()).map_or(0, |last| last + 1);
        if self.separator == ',' && self.width.is_some_and(|width| filled > width) {
            let error = ReadError::new("there are more fields than the heading names");
            return Err(error.with_hint("with decimal commas, put semicolons between the fields"));
        }
        let [x, y, z] = self.columns.map(|column| {
            let missing = || ReadError::new(format!("column {} has no number", column + 1)).with_hint(ROW_HINT);
            let field = fields.get(column).filter(|field| !field.is_empty()).ok_or_else(missing)?;
            let value = number(field).ok_or_else(|| not_a_number(field))?;
            let mark = field.chars().find(|character| ".,".contains(*character));
            if mark.is_some_and(|mark| *decimal_mark.get_or_insert(mark) != mark) {
                let error = ReadError::new(format!("{} has another decimal mark than those before it", quoted(field)));
                return Err(error.with_hint("use one decimal mark throughout, and no thousands separator"));
            }
            coordinate(value)
        });
        Ok(Point3::new(x?, y?, z?))
    }
}
