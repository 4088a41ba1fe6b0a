"use strict";
const byId = (id) => document.getElementById(id);
const all = (selector) => Array.from(document.querySelectorAll(selector));
const units = all(".unit");
const rows = all("#portfolio tbody tr, #specs tbody tr, .trace tbody tr");
const texts = new Map();

function filter() {
  const words = byId("words").value.toLowerCase().split(/\s+/).filter(Boolean);
  for (const each of [...units, ...rows]) {
    // A row of the register is found by anything in its function's section.
    const whole = byId(each.matches("tr") && each.querySelector("a").hash.slice(1)) ?? each;
    if (!texts.has(whole)) texts.set(whole, whole.textContent.toLowerCase());
    const wanted = !byId("open").checked || whole.querySelector(".badge:not(.pass)");
    each.classList.toggle("off", !(wanted && words.every((word) => texts.get(whole).includes(word))));
  }
  const counted = units.length ? units : rows;
  const shown = counted.filter((each) => !each.matches(".off")).length;
  byId("shown").textContent = shown < counted.length ? `Showing ${shown} of ${counted.length}` : "";
}

function reveal() {
  const target = byId(location.hash.slice(1));
  for (let each = target; each; each = each.parentElement) if (each.matches("details")) each.open = true;
  target?.classList.remove("off");
  target?.scrollIntoView();
}

byId("filters").hidden = false;
byId("filters").addEventListener("input", filter);
byId("fold").addEventListener("click", () => {
  const open = !units.some((unit) => unit.open);
  for (const unit of units) unit.open = open;
});
// A touch screen shows no tooltip, so a tap puts a mark's hashes in its cell.
addEventListener("click", ({ target }) => {
  if (target.matches("td[title]")) target.textContent = target.textContent[0] + (target.textContent[1] ? "" : ` ${target.title}`);
});
addEventListener("hashchange", reveal);
reveal();

// Paper gets the whole report, whatever is folded or filtered on the screen.
let folded = [];
addEventListener("beforeprint", () => {
  folded = all("details:not([open])");
  for (const each of folded) each.open = true;
});
addEventListener("afterprint", () => {
  for (const each of folded) each.open = false;
});
