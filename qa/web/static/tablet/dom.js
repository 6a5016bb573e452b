// Building pages, in the reader's language. Text goes in as text nodes only, never as markup.

const LANGUAGE = "siteqa.language";

/** localStorage throws where it is full or forbidden, and holds nothing that we cannot do without. */
export const scratch = {
  get(key) {
    try { return JSON.parse(localStorage.getItem(key)); } catch { return null; }
  },
  set(key, value) {
    try { value === null ? localStorage.removeItem(key) : localStorage.setItem(key, JSON.stringify(value)); } catch { /* see above */ }
  },
};

let chosen = scratch.get(LANGUAGE) ?? { shown: navigator.language.startsWith("en") ? "en" : "zh" };
export const language = () => chosen.shown;

export function switchLanguage() {
  scratch.set(LANGUAGE, (chosen = { ...chosen, shown: language() === "zh" ? "en" : "zh" }));
}

/** The other pages' switch holds here too, but does not undo a later choice made here. True if it changed. */
export function followLanguage(servers) {
  const before = language();
  if (chosen.servers !== servers) scratch.set(LANGUAGE, (chosen = { servers, shown: servers }));
  return before !== language();
}

export const t = (en, zh) => (language() === "zh" ? zh : en);
/** A text from the server, which sends both languages. */
export const said = (text) => text?.[language()] ?? "";
export const both = (make) => ({ en: make("en"), zh: make("zh") });

const filled = (parts) => parts.flat(Infinity).filter((each) => each || each === 0);

/** `h("p.quiet", { role: "status" }, "text")`. Children that are false, null or empty are left out. */
export function h(selector, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes.filter(Boolean));
  const attributes = children[0]?.constructor === Object ? children.shift() : {};
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...filled(children));
  return element;
}

/** Leaves it alone where nothing differs, so that a sync neither steals a tap nor makes a screen reader repeat itself. */
export function fill(element, ...children) {
  const fresh = h("div", ...filled(children));
  if (fresh.innerHTML !== element.innerHTML) element.replaceChildren(...fresh.childNodes);
}

export const button = (kind, label, onclick, more = {}) => h(`button.button.${kind}`, { type: "button", onclick, ...more }, label);

/** A verdict shows by word and shape, as well as by colour. */
export const sign = (tone) => document.getElementById(`sign-${tone}`).content.firstElementChild.cloneNode(true);
export const badge = (tone, label) => h(`span.badge.${tone}`, sign(tone), label);
export const asset = (name) => new URL(name, import.meta.url).pathname;
export const onSite = (path) => new URL(`../${path}`, location.href).pathname;

/** Resolves to the box's text, to true where there is no box, or to null if it is cancelled. */
export function ask({ title, text, yes, box }) {
  const input = box && h("input", { required: true, maxlength: 500, pattern: ".*\\S.*", value: box.value });
  const dialog = h("dialog", { "aria-label": title }, h("form", { method: "dialog" },
    h("h2", title), h("p", text), box && h("label.field", h("span", box.label), input),
    h("div.actions", h("button.button.primary", { value: "yes" }, yes), button("", t("Cancel", "取消"), () => dialog.close()))));
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => dialog.addEventListener("close", () => {
    dialog.remove();
    resolve(dialog.returnValue === "yes" ? input?.value ?? true : null);
  }));
}
