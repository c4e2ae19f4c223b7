// Small conveniences on every page. All of them work without this, only with more clicks.
"use strict";

function reveal(element) {
  for (let fold = element.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
  element.scrollIntoView({ block: element.matches("input, select, textarea") ? "center" : "start" });
  const control = element.matches("input, select, textarea") ? element : element.querySelector(".field:not([hidden]) :is(input, select)");
  control?.focus({ preventScroll: true });
}

document.addEventListener("keydown", (event) => {
  const save = document.querySelector('button[name="action"][value="save"]');
  const search = document.querySelector('[data-shortcut="/"]');
  if ((event.ctrlKey || event.metaKey) && event.key === "s" && save) {
    event.preventDefault();
    save.click();
  } else if (event.key === "/" && search && !event.target.matches("input, textarea, select")) {
    event.preventDefault();
    search.focus();
  }
});

// A link to a field opens the folds around it.
document.addEventListener("click", (event) => {
  const link = event.target.closest('a[href^="#"]');
  const target = link && document.getElementById(link.hash.slice(1));
  if (target?.matches("input, select, textarea")) {
    event.preventDefault();
    reveal(target);
  }
});

// A button that redraws the page names where to go on.
document.addEventListener("submit", (event) => {
  if (event.submitter?.dataset.then) sessionStorage.setItem("then", event.submitter.dataset.then);
});
const next = document.getElementById(sessionStorage.getItem("then") ?? "");
sessionStorage.removeItem("then");
// Otherwise the cursor starts in the first field at fault, or in a form's first field while that is blank.
const fault = document.body.dataset.method === "POST" && document.querySelector('[aria-invalid="true"]');
const first = document.querySelector("form[data-keep] .field :is(input, select, textarea)");
if (next || fault) reveal(next || fault);
else if (first?.matches("input") && !first.value) first.focus({ preventScroll: true });

// One box ticks all those that it names.
document.addEventListener("input", ({ target }) => {
  if (!target.dataset.ticks) return;
  for (const box of target.form.querySelectorAll(`[name="${target.dataset.ticks}"]`)) box.checked = target.checked;
});

// Filters go into the address, so that Back and a bookmark bring the same list.
document.addEventListener("htmx:afterRequest", (event) => {
  const form = event.detail.elt;
  if (form.matches("[data-in-address]") && event.detail.successful) {
    history.replaceState(null, "", "?" + new URLSearchParams([...new FormData(form)].filter(([, value]) => value)));
  }
});

// A double click sends once. A later press is meant, as after a download or a stopped request.
const lastSent = new WeakMap();
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (event.defaultPrevented || form.getAttribute("method") !== "post") return;
  const { by, data, at } = lastSent.get(form) ?? {};
  const now = { by: event.submitter, data: String(new URLSearchParams(new FormData(form))), at: Date.now() };
  if (by === now.by && data === now.data && now.at - at < 1000) event.preventDefault();
  else lastSent.set(form, now);
});
