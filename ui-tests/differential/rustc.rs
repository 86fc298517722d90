//! Compiles many source files as the modules of one crate, and tells what rustc said about each.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};
use std::time::{Duration, Instant};

/// Far more than a build or a run takes. It only turns a hang into a failure.
const PATIENCE: Duration = Duration::from_secs(600);

pub struct Module {
    pub name: String,
    pub source: String,
}

/// An error or a warning.
pub struct Complaint {
    /// `None` if rustc points at no module, as when it crashes.
    pub module: Option<String>,
    pub message: String,
    pub rendered: String,
    /// The line that it points at, unless those are tokens that a macro made.
    pub source_line: Option<String>,
}

pub struct Workshop {
    pub folder: PathBuf,
}

impl Workshop {
    pub fn new(name: &str) -> Workshop {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        fs::create_dir_all(&folder).unwrap();
        Workshop { folder }
    }

    /// Keeps what the checker is about to be given, in case it hangs or overflows its stack.
    pub fn remember(&self, block: &str) {
        fs::write(self.folder.join("current.datatt"), block).unwrap();
    }

    /// With a `main`, it builds a program for [`Workshop::run`]. Without, it only checks.
    pub fn compile(&self, modules: &[&Module], main: Option<&str>) -> Vec<Complaint> {
        if modules.is_empty() {
            return Vec::new();
        }
        let mut root = String::from("#![allow(dead_code)]\n");
        for Module { name, source } in modules {
            fs::write(self.folder.join(format!("{name}.rs")), source).unwrap();
            root += &format!("mod {name};\n");
        }
        fs::write(self.folder.join("main.rs"), root + main.unwrap_or("fn main() {}")).unwrap();
        let dependencies = std::env::current_exe().unwrap().parent().unwrap().to_owned();
        let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
        rustc.args(["main.rs", "--edition=2024", "--error-format=json", "-Ccodegen-units=1", "-Cpanic=abort"]);
        rustc.arg(format!("-Ldependency={}", dependencies.display()));
        rustc.arg(format!("--extern=datatt={}", newest_runtime(&dependencies).display()));
        rustc.args(main.is_none().then_some("--emit=metadata"));
        let (status, output) = self.finish(rustc, PATIENCE);
        let mut complaints: Vec<_> = output.lines().filter_map(|line| complaint(line, modules)).collect();
        let has_crashed = !matches!(status.and_then(|status| status.code()), Some(0 | 1));
        if has_crashed || output.contains("panicked at") && !output.contains("internal error") {
            let message = format!("rustc ended with {status:?}, or the macro panicked");
            let rendered = output.lines().filter(|line| !line.starts_with('{')).collect::<Vec<_>>().join("\n");
            complaints.push(Complaint { module: None, message, rendered, source_line: None });
        }
        complaints
    }

    /// Runs what was last built. The status is `None` if it had to be stopped.
    pub fn run(&self, arguments: &[&str]) -> (Option<ExitStatus>, String) {
        let mut program = Command::new(self.folder.join("main"));
        program.args(arguments);
        self.finish(program, PATIENCE / 10)
    }

    fn finish(&self, mut command: Command, patience: Duration) -> (Option<ExitStatus>, String) {
        let path = self.folder.join("output");
        let log = File::create(&path).unwrap();
        command.current_dir(&self.folder).env("RUST_BACKTRACE", "0").stdout(log.try_clone().unwrap()).stderr(log);
        let (mut child, start) = (command.spawn().unwrap(), Instant::now());
        let status = loop {
            match child.try_wait().unwrap() {
                None if start.elapsed() < patience => {
                    std::thread::sleep(Duration::from_millis(2) + start.elapsed() / 50)
                }
                status => break status,
            }
        };
        if status.is_none() {
            child.kill().and_then(|()| child.wait()).unwrap();
        }
        (status, String::from_utf8_lossy(&fs::read(path).unwrap()).into_owned())
    }
}

/// Cargo has just brought one build of `datatt` up to date, so none that is newer is stale.
fn newest_runtime(dependencies: &Path) -> PathBuf {
    let files = fs::read_dir(dependencies).unwrap().map(Result::unwrap).filter(|file| {
        file.file_name().to_str().is_some_and(|name| name.starts_with("libdatatt-") && name.ends_with(".rlib"))
    });
    files.max_by_key(|file| file.metadata().and_then(|it| it.modified()).unwrap()).expect("datatt is built").path()
}

fn complaint(line: &str, modules: &[&Module]) -> Option<Complaint> {
    let diagnostic: serde_json::Value = serde_json::from_str(line).ok()?;
    let (message, rendered) = (diagnostic["message"].as_str()?, diagnostic["rendered"].as_str()?);
    let is_summary = diagnostic["level"] == "failure-note"
        || message.starts_with("aborting due to")
        || message.ends_with(" emitted");
    let module = modules.iter().find(|module| line.contains(&format!("\"{}.rs\"", module.name)));
    let module = module.map(|module| module.name.clone());
    let primary = diagnostic["spans"].as_array()?.iter().find(|span| span["is_primary"] == true);
    let source_line = primary.filter(|span| span["expansion"].is_null()).map(|span| &span["text"][0]["text"]);
    let source_line = source_line.and_then(|text| text.as_str()).map(String::from);
    (!is_summary).then(|| Complaint { module, message: message.into(), rendered: rendered.into(), source_line })
}
