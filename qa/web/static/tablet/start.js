// Starting a planned inspection, with or without a signal.

import { h, said, t } from "./dom.js";
import { createForm } from "./form.js";
import { todayIn } from "./home.js";
import { enqueue, newId, state } from "./state.js";
import { syncWithin } from "./sync.js";

/** The form's values, in the parts that the server takes. */
export function startContent({ form, links }, { instrument_id, ...values }) {
  const part = (fields) => Object.fromEntries(fields.filter((field) => field.name in values).map((field) => [field.name, values[field.name]]));
  const areLimitsMoved = form.params.some((field) => field.moves_limits && field.name in values && values[field.name] !== field.default);
  // A band from other parameters could be too lenient, so none is shown until the server has worked it out.
  const withoutBand = (field) => ({ ...field, hint: null, guide: field.guide && { ...field.guide, low: null, high: null, options: [], layout: field.guide.layout && { ...field.guide.layout, remedies: [] } } });
  return {
    params: part(form.params),
    details: part(form.details),
    links: { ...links, instrument_id: instrument_id ? Number(instrument_id) : undefined },
    columns: areLimitsMoved ? form.columns.map(withoutBand) : form.columns,
  };
}

export const startFields = (form) => [...form.params, ...form.details];

export function startPage(projectId, key) {
  const project = state.account.work?.projects.find((each) => each.id === projectId), planned = project?.planned.find((each) => each.key === key);
  if (!planned) return null;
  const { kind, links, title, subject, needs_instrument } = planned, [instrument, ...others] = project.details;
  const details = [
    ...(instrument.options || needs_instrument ? [{ ...instrument, required: needs_instrument, secondary: !needs_instrument }] : []),
    ...others.map((field) => ({ ...field, secondary: true })),
  ];
  const form = { ...state.account.work.forms[planned.form], details };
  let isStarted = false;

  function start(values) {
    if (isStarted) return; // a glove taps twice
    isStarted = true;
    const id = newId(), { columns, ...content } = startContent({ form, links }, values);
    const sheet = { project_id: projectId, title, subject, columns, day: todayIn(project) };
    enqueue({ type: "start", id, start_id: id, project_id: projectId, kind, plan_key: key, title, subject, form, sheet, ...content });
    syncWithin();
    location.replace(`#/s/${id}`);
  }

  const shown = createForm(startFields(form), { saveLabel: t("Start", "开始检验"), onSave: start });
  shown.reset(needs_instrument && instrument.options?.length === 1 ? { instrument_id: instrument.options[0].value } : {});
  if (needs_instrument && !instrument.options) shown.say(t("The project has no registered instrument. Add one under Instruments first.", "该工程尚未登记仪器，请先在“仪器”中登记。"));
  const note = h("p.quiet", t("Its limits come from the design, the batch and the lot.", "限值取自设计假定、材料批和检验批。"));
  return { element: h("div", h("h1", said(title)), h("p.quiet", said(subject)), h("section.card", note, shown.element)), onKey: shown.onKey };
}
