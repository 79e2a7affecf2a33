//! What the command line may say.

use std::path::PathBuf;

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser};
use clap_complete::Shell;

use crate::setting::Setting;

const EXAMPLES: &str = "\
Examples:
  maquette                                      start the REPL, then try HELP
  maquette -e '(CHAIR)' -e 'size it'            make a bundled chair and measure it
  maquette shelf.lisp -D WIDTH=80cm -o out.stl  change a dimension and export a mesh
  maquette shelf.lisp --view                    look at it in a browser while you edit it
  maquette shelf.lisp --json -e '(BOUNDS IT)'   answer in JSON
  echo 'size (cube)' | maquette                 read piped input as the REPL would

IT is the latest instance. The order of work is FILE, -D, -e, --verify, -o, however they are given.
The exit status is 0, 1 for an error in the input, 2 for bad usage, or 130 after Ctrl-C.

Environment:
  BROWSER           the program that shows the viewer
  NO_COLOR          turns colour off
  MAQUETTE_HISTORY  the REPL's history file, or empty for none
                    [default: $XDG_STATE_HOME/maquette/history, or under ~/.local/state]";

/// Describe 3D objects in words; get numbers, formulas, drawings and meshes.
#[derive(Parser)]
#[command(version, after_help = EXAMPLES)]
pub struct Arguments {
    /// Files to load, in order; - is standard input
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,

    /// Set a dimension of IT: LENGTH=14, LEG.DIAMETER=3/8in, MATERIAL=steel
    #[arg(short = 'D', long = "set", value_name = "NAME=VALUE")]
    pub settings: Vec<Setting>,

    /// Print the answer to a form; its outer brackets are optional
    #[arg(short = 'e', long = "eval", value_name = "FORM", allow_hyphen_values = true)]
    pub forms: Vec<String>,

    /// Export IT; the extension picks the format
    #[arg(short = 'o', long = "output", value_name = "OUT")]
    pub exports: Vec<PathBuf>,

    /// Verify every prototype that the files define; fail unless all are proved
    #[arg(long, requires = "files")]
    pub verify: bool,

    /// Go on to the REPL afterwards, even after an error
    #[arg(short, long)]
    pub interactive: bool,

    /// Open the viewer in a browser, and run the files again whenever they change
    #[arg(long)]
    pub view: bool,

    /// Print each answer as one line of JSON
    #[arg(long)]
    pub json: bool,

    /// Print the script that makes a shell complete these options
    #[arg(long, value_name = "SHELL", exclusive = true)]
    completions: Option<Shell>,

    /// Print the man page
    #[arg(long, exclusive = true)]
    man: bool,
}

impl Arguments {
    /// Exits on bad usage, `--help` and `--version`. `is_typed` is whether standard input is a terminal.
    pub fn from_command_line(is_typed: bool) -> Self {
        let arguments = Self::parse();
        if is_typed && arguments.takes_model_from_pipe() {
            let message = "-D and -o need an instance: give a FILE or an -e FORM that makes one";
            Self::command().error(ErrorKind::MissingRequiredArgument, message).exit();
        }
        arguments
    }

    /// The completions or the man page, if that is all that is asked for.
    pub fn reference(&self) -> Option<String> {
        let (mut command, mut text) = (Self::command(), Vec::new());
        match self.completions {
            Some(shell) => clap_complete::generate(shell, &mut command, "maquette", &mut text),
            None if self.man => clap_mangen::Man::new(command).render(&mut text).ok()?,
            None => return None,
        }
        String::from_utf8(text).ok()
    }

    /// Whether -D or -o has nothing to act on but what standard input makes.
    pub fn takes_model_from_pipe(&self) -> bool {
        !self.has_model() && self.acts_on_model()
    }

    pub fn wants_repl(&self) -> bool {
        self.interactive || self.view || !(self.has_model() || self.acts_on_model())
    }

    fn has_model(&self) -> bool {
        !self.files.is_empty() || !self.forms.is_empty()
    }

    fn acts_on_model(&self) -> bool {
        !self.settings.is_empty() || !self.exports.is_empty()
    }
}
