// Keeps a half-filled form in this browser until the server has it, through an expired sign-in or a lost connection.
"use strict";
(() => {
  const form = document.querySelector("form[data-keep]");
  const key = `prvweb:${document.body.dataset.user}:${location.pathname}`;
  const sent = sessionStorage.getItem("sent");
  const LIFETIME = 7 * 24 * 3600 * 1000;

  if (sent && document.querySelector('[data-level="success"]')) localStorage.removeItem(sent);
  sessionStorage.removeItem("sent");
  for (const name of Object.keys(localStorage).filter((name) => name.startsWith("prvweb:"))) {
    if (Date.now() - JSON.parse(localStorage.getItem(name)).at > LIFETIME) localStorage.removeItem(name);
  }
  if (!form) return;

  const entries = () => [...new FormData(form)].filter(([name, value]) => name !== "csrfmiddlewaretoken" && typeof value === "string");
  const typed = (list) => JSON.stringify(list.filter(([name]) => !["base", "meant", "open", "version"].includes(name)));
  const keep = () => {
    if (form.querySelector("fieldset:disabled")) return; // it would send nothing of what it shows
    try {
      localStorage.setItem(key, JSON.stringify({ at: Date.now(), entries: entries() }));
    } catch {
      // Storage is full or forbidden; the form itself still works.
    }
  };

  const kept = JSON.parse(localStorage.getItem(key));
  // The answer to a post shows what was typed; any other page shows what is stored.
  if (document.body.dataset.method === "POST") keep();
  else if (kept && typed(kept.entries) !== typed(entries())) offer(kept);

  form.addEventListener("input", () => {
    form.dataset.unsaved = "";
    keep();
  });
  form.addEventListener("submit", ({ submitter }) => {
    if ("unsaved" in form.dataset) keep();
    if (!submitter?.matches("[data-saves-nothing]")) sessionStorage.setItem("sent", key);
  });

  function offer({ at, entries: list }) {
    const banner = document.createElement("div");
    banner.className = "alert alert-warning actions";
    banner.setAttribute("role", "status");
    banner.append(`This browser holds changes to this form that were not saved, from ${new Date(at).toLocaleString()}.`);
    for (const [label, act] of [["Restore them", () => restore(list)], ["Discard them", () => localStorage.removeItem(key)]]) {
      const button = Object.assign(document.createElement("button"), { type: "button", className: "btn btn-light btn-sm", textContent: label });
      button.addEventListener("click", () => {
        banner.remove();
        act();
      });
      banner.append(button);
    }
    form.before(banner);
  }

  function restore(list) {
    if (form.id !== "tag-form") {
      const values = new Map(list);
      for (const control of form.elements) {
        if (control.type === "checkbox" || control.type === "radio") control.checked = list.some(([name, value]) => name === control.name && value === control.value);
        else if (values.has(control.name) && control.tagName !== "BUTTON") control.value = values.get(control.name);
      }
      form.dispatchEvent(new Event("input"));
      return;
    }
    // The number of cases may differ, so the server draws the tag form again from what was kept.
    const again = Object.assign(document.createElement("form"), { method: "post", action: form.getAttribute("action"), hidden: true });
    for (const [name, value] of [...list, ["csrfmiddlewaretoken", form.elements.csrfmiddlewaretoken.value], ["action", "update"]]) {
      again.append(Object.assign(document.createElement("input"), { type: "hidden", name, value }));
    }
    sessionStorage.setItem("sent", key);
    document.body.append(again);
    again.submit();
  }
})();
