//! Builds the same workloads with Coq and with Agda.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::Outcome;

pub struct Peer {
    pub name: &'static str,
    executable: PathBuf,
}

struct Recipe {
    name: &'static str,
    folder: &'static str,
    files: &'static [(&'static str, &'static str)],
    script: &'static str,
}

const RECIPES: [Recipe; 2] = [
    Recipe {
        name: "Coq to OCaml",
        folder: "coq",
        files: &[("Workloads.v", include_str!("peers/Workloads.v")), ("main.ml", include_str!("peers/main.ml"))],
        script: "coqc -w none Workloads.v && ocamlfind ocamlopt -w -a -O3 -package zarith -linkpkg \
                 workloads.mli workloads.ml main.ml -o Workloads",
    },
    Recipe {
        name: "Agda to GHC",
        folder: "agda",
        files: &[("Workloads.agda", include_str!("peers/Workloads.agda"))],
        script: "agda --compile --ghc-flag=-O2 Workloads.agda",
    },
];

pub fn build() -> Outcome<Vec<Peer>> {
    let build = |recipe: &Recipe| {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("peers").join(recipe.folder);
        std::fs::create_dir_all(&folder)?;
        for (name, text) in recipe.files {
            std::fs::write(folder.join(name), text)?;
        }
        let output = Command::new("sh").args(["-c", recipe.script]).current_dir(&folder).output()?;
        if !output.status.success() {
            return Err(format!("`{}` failed: {}", recipe.script, String::from_utf8_lossy(&output.stderr)).into());
        }
        Ok(Peer { name: recipe.name, executable: folder.join("Workloads") })
    };
    RECIPES.iter().map(build).collect()
}

impl Peer {
    /// A peer gets all the stack that the system allows, as it has no guard of its own.
    pub fn command(&self, workload: usize, size: u32) -> Command {
        let mut command = Command::new("sh");
        command.args(["-c", r#"ulimit -s "$(ulimit -Hs)"; exec "$0" "$@""#]).arg(&self.executable);
        command.args([workload.to_string(), size.to_string()]);
        command
    }
}
