"use strict";
const byId = (id) => document.getElementById(id);
const all = (selector, root = document) => Array.from(root.querySelectorAll(selector));
const units = all("details.unit");
const portfolio = new Map(all("tr[data-for]").map((row) => [row.dataset.for, row]));
let index;

// Each group is a function, a spec or a summary, with its findings' text ready for searching.
function buildIndex() {
  return all("details").map((group) => {
    const heading = `${group.closest(".spec")?.querySelector("h2").textContent ?? ""} ${group.firstElementChild.textContent}`;
    const context = group.matches(".unit") ? heading.replace(/\S+ [A-Z]+\s*$/, "") : "";
    const rows = all("tr[data-status]", group);
    return { group, rows: rows.map((row) => [row, `${context} ${Array.from(row.cells, (cell) => cell.textContent).join(" ")}`.toLowerCase()]) };
  });
}

function filter() {
  index ??= buildIndex();
  const words = byId("words").value.toLowerCase().split(/\s+/).filter(Boolean);
  const statuses = byId("status").value.split(" ").filter(Boolean);
  const severity = byId("severity").value;
  let shown = 0;
  let total = 0;
  for (const { group, rows } of index) {
    let matches = 0;
    for (const [row, text] of rows) {
      const match = (!statuses.length || statuses.includes(row.dataset.status))
        && (!severity || row.dataset.severity === severity) && words.every((word) => text.includes(word));
      row.classList.toggle("off", !match);
      matches += match;
    }
    group.classList.toggle("off", !matches);
    portfolio.get(group.id)?.classList.toggle("off", !matches);
    if (group.matches(".unit")) {
      shown += matches;
      total += rows.length;
    }
  }
  for (const spec of all(".spec")) spec.classList.toggle("off", !spec.querySelector(".unit:not(.off)"));
  byId("shown").textContent = shown === total ? "" : `Showing ${shown} of ${total} findings`;
}

function reveal() {
  const target = byId(location.hash.slice(1));
  if (target?.matches("details")) target.open = true;
}

byId("filters").hidden = false;
byId("filters").addEventListener("input", filter);
byId("fold").addEventListener("click", () => {
  const open = !units.some((unit) => unit.open);
  for (const unit of units) unit.open = open;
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
