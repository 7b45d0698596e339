//! The tests on other processors, under qemu where this one cannot run their code.

use crate::project;
use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};
use std::process::Command;

/// Run the libraries' tests on aarch64, i686 and an x86-64 without AVX
///
/// Needs Debian's qemu-user, gcc-aarch64-linux-gnu, libc6-dev-arm64-cross, gcc-i686-linux-gnu and
/// libc6-dev-i386-cross, or their equivalents.
#[derive(clap::Args)]
pub struct Args {
    /// The processors [default: all]
    processors: Vec<Processor>,
    /// Use the compiler and libraries in this folder, not rustup's targets
    #[arg(long)]
    sysroot: Option<PathBuf>,
    /// Run every test, not only the vectors, pinned values, code paths and checkpoint fixtures
    #[arg(long)]
    all_tests: bool,
    /// Leave out the tests whose names hold this text
    #[arg(long, value_name = "TEXT")]
    skip: Vec<String>,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Processor {
    Aarch64,
    I686,
    Nehalem,
}

/// qemu 7.2 gets the upper half of 256-bit AES rounds wrong, and the `aes` crate would use them.
const I386: &str = "i386 -cpu max,-vaes";
/// The crates that make values.
const PACKAGES: [&str; 7] = ["simd", "core", "linear", "nonlinear", "distr", "streams", "compat"];
/// Parts of the names of the tests that compare with stored values or between code paths.
const FILTERS: [&str; 9] = [
    "vectors_",
    "rows",
    "match",
    "pinned",
    "never_change",
    "is_stable",
    "fixtures",
    "every_path",
    "fills_equal",
];

pub fn run(args: &Args) -> Result<()> {
    let all = <Processor as clap::ValueEnum>::value_variants();
    for &processor in if args.processors.is_empty() { all } else { &args.processors } {
        eprintln!("== {processor:?}");
        let mut cargo = project::cargo("test");
        match processor {
            Processor::Aarch64 => {
                cross_compile(&mut cargo, "aarch64", "aarch64", args.sysroot.as_deref())?
            }
            Processor::I686 => cross_compile(&mut cargo, "i686", I386, args.sysroot.as_deref())?,
            Processor::Nehalem => {
                ensure!(cfg!(target_arch = "x86_64"), "nehalem needs an x86-64 machine");
                cargo.env(
                    "CARGO_TARGET_X86_64_UNKNOWN_LINUX_GNU_RUNNER",
                    "qemu-x86_64 -cpu Nehalem",
                );
            }
        }
        if matches!(processor, Processor::Nehalem) {
            // The same selection as the ordinary tests, so that their build serves.
            cargo.arg("--workspace");
        } else {
            cargo.args(PACKAGES.map(|package| format!("--package=astragal-{package}")));
        }
        // The unit tests would compile each library a second time.
        cargo.args([if args.all_tests { "--tests" } else { "--test=*" }, "--quiet", "--"]);
        if !args.all_tests {
            cargo.args(FILTERS);
        }
        cargo.args(args.skip.iter().map(|text| format!("--skip={text}")));
        project::run(&mut cargo)?;
    }
    Ok(())
}

fn cross_compile(
    cargo: &mut Command,
    architecture: &str,
    qemu: &str,
    sysroot: Option<&Path>,
) -> Result<()> {
    let target = format!("{architecture}-unknown-linux-gnu");
    let variable =
        |name: &str| format!("CARGO_TARGET_{}_{name}", target.to_uppercase().replace('-', "_"));
    let libraries = format!("/usr/{architecture}-linux-gnu");
    cargo
        .args(["--target", &target])
        .arg("--target-dir")
        .arg(project::path("target/cross").join(architecture));
    // Overflow is what differs at 32 bits. The other assertions would double the time to build.
    cargo
        .env("CARGO_PROFILE_DEV_DEBUG_ASSERTIONS", "false")
        .env("CARGO_PROFILE_DEV_OVERFLOW_CHECKS", "true");
    cargo.env(variable("LINKER"), format!("{architecture}-linux-gnu-gcc"));
    let loader = format!("{libraries}/lib/ld-linux.so.2");
    let is_native =
        Command::new(&loader).arg("--version").output().is_ok_and(|output| output.status.success());
    let runner = if is_native && cfg!(target_arch = "x86_64") {
        format!("{loader} --library-path {libraries}/lib")
    } else {
        format!("qemu-{qemu} -L {libraries} -E LD_LIBRARY_PATH={libraries}/lib")
    };
    cargo.env(variable("RUNNER"), runner);
    let Some(sysroot) = sysroot else {
        let added = project::run(Command::new("rustup").args(["target", "add", &target]));
        return added
            .context("rustup cannot add the target; see .ci/debian-cross-rust and --sysroot");
    };
    let sysroot = sysroot.canonicalize().with_context(|| format!("no sysroot at {sysroot:?}"))?;
    let host_libraries = sysroot.join(format!("lib/{}-linux-gnu", std::env::consts::ARCH));
    cargo.env("RUSTC", sysroot.join("bin/rustc")).env("LD_LIBRARY_PATH", host_libraries);
    cargo.env("CARGO_ENCODED_RUSTFLAGS", format!("--sysroot={}", sysroot.display()));
    Ok(())
}
