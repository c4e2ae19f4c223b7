// A number and the menu of units beside it. The menu is no tab stop, since a unit can be typed with the number.
"use strict";

function dropTypedUnit(input) {
  // What holds a further number, as in "5.9x10^3" or "10 to 20", is more than a unit.
  const number = /^([-+−]?[\d.,\s]*\d(?:e[-+]?\d+| ?[x×*·] ?10(?:\^[-+]?\d+|⁻?[⁰¹²³⁴-⁹]+))?)\s*(?![ex][-+\s]?\d)[a-z°%"](?!.*\s\d).*$/i;
  input.value = input.value.replace(number, "$1");
}

// A typed unit wins over the menu, so choosing from the menu takes the typed one away.
document.addEventListener("input", ({ target }) => {
  if (target.matches(".unit")) dropTypedUnit(target.previousElementSibling);
}, true);

document.addEventListener("keydown", (event) => {
  const menu = event.target.nextElementSibling;
  if (event.key === "ArrowDown" && menu?.matches(".unit")) {
    event.preventDefault();
    menu.focus();
  }
});

// Another unit keeps the number, which may be just what is meant. So the conversion is offered, not made.
(() => {
  const typedAs = new WeakMap();
  const withdraw = (field) => field.querySelector(".convert")?.remove();
  const remember = ({ target }) => {
    if (!target.matches?.(".unit") || target.closest(".field").querySelector(".convert")) return;
    typedAs.set(target, { text: target.previousElementSibling.value, from: target.value });
  };
  document.addEventListener("focusin", remember);
  document.addEventListener("input", async ({ target }) => {
    const field = target.closest?.(".field:has(.unit)");
    if (!field) return;
    if (!target.matches(".unit")) return withdraw(field);
    const input = target.previousElementSibling, text = input.value, to = target.value;
    const site = target.form.elements.atmospheric_pressure;
    const query = new URLSearchParams({
      ...typedAs.get(target), to, field: input.name.replace(/^\w+-/, ""),
      site: site?.value ? site.value + (/[a-z]/i.test(site.value) ? "" : ` ${site.nextElementSibling.value}`) : document.body.dataset.site,
    });
    const offer = await fetch(`${document.body.dataset.convert}?${query}`).then((answer) => answer.json()).catch(() => ({}));
    if (target.value !== to || input.value !== text) return;
    withdraw(field);
    if (!offer.number) return;
    const button = Object.assign(document.createElement("button"), { type: "button", className: "convert", textContent: offer.label });
    button.addEventListener("click", () => {
      input.value = offer.number;
      input.focus();
      input.dispatchEvent(new Event("input", { bubbles: true }));
    });
    field.querySelector(".control").after(button);
  });
})();
