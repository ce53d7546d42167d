"use strict";
const byId = (id) => document.getElementById(id);
const table = byId("results");
const body = table.tBodies[0];
const pageRows = Number(table.dataset.pageRows);
const collator = new Intl.Collator("en", { numeric: true });
const folded = (text) => text.toLowerCase().replaceAll("×", "x");

// Only the rows on show are in the document, which keeps a table of 10,000 quick.
const entries = Array.from(body.rows, (row) => {
  const words = row.querySelectorAll(".file, .shape, .ring, .error, .verdict");
  const link = row.querySelector("a");
  row.hidden = false;
  link?.setAttribute("aria-expanded", "false");
  return {
    row,
    link,
    article: link && byId(link.hash.slice(1)),
    text: folded(Array.from(words, (cell) => cell.textContent).join(" ")),
    model: row.querySelector(".ring")?.textContent,
    detailRow: null,
  };
});
const models = [...new Set(entries.map(({ model }) => model))];
let room = pageRows;

function matching() {
  const words = folded(byId("filter").value).split(/\s+/);
  const verdict = byId("verdict").value;
  return entries.filter(
    ({ row, text }) => (!verdict || row.dataset.verdict === verdict) && words.every((word) => text.includes(word)),
  );
}

function show() {
  const matches = matching();
  const shown = matches.slice(0, room);
  body.replaceChildren(...shown.flatMap(({ row, detailRow }) => (detailRow ? [row, detailRow] : [row])));
  const [first, some, all] = [shown, matches, entries].map((list) => list.length.toLocaleString("en"));
  byId("count").textContent = `${some} of ${all}` + (first === some ? "" : `, the first ${first} shown`);
  byId("more").hidden = shown.length === matches.length;
}

function showFromTop() {
  room = pageRows;
  show();
}

function sortBy(heading) {
  const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of heading.parentElement.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const numeric = heading.classList.contains("number");
  for (const entry of entries) {
    const cell = entry.row.querySelector("." + heading.dataset.key);
    const text = cell?.dataset.value ?? cell?.textContent;
    entry.key = numeric ? Number(text?.replaceAll(",", "")) : text;
    entry.blank = numeric ? Number.isNaN(entry.key) : text === undefined;
  }
  // A row without the figure goes last, whichever way the rest run.
  const compare = numeric ? (a, b) => a - b : collator.compare;
  // Costs of two models are never ranked against each other.
  const isCost = numeric && heading.dataset.key !== "rank";
  const byModel = (a, b) => (isCost ? models.indexOf(a.model) - models.indexOf(b.model) : 0);
  entries.sort((a, b) => (a.blank || b.blank ? a.blank - b.blank : byModel(a, b) || sign * compare(a.key, b.key)));
  showFromTop();
}

async function unpack(article) {
  const bytes = Uint8Array.from(atob(article.dataset.packed), (letter) => letter.charCodeAt(0));
  delete article.dataset.packed;
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  article.innerHTML = await new Response(stream).text(); // escaped when the report was written
}

function toggle(entry) {
  if (entry.detailRow) {
    entry.detailRow.remove();
    entry.detailRow = null;
  } else {
    entry.detailRow = Object.assign(document.createElement("tr"), { className: "details" });
    Object.assign(entry.detailRow.insertCell(), { colSpan: entry.row.cells.length }).append(entry.article);
    entry.row.after(entry.detailRow);
    if (entry.article.dataset.packed) unpack(entry.article);
  }
  entry.link.setAttribute("aria-expanded", String(entry.detailRow !== null));
}

function reveal(hash) {
  const entry = entries.find(({ link }) => link?.hash === hash);
  if (!entry) return;
  if (!matching().includes(entry)) byId("filter").value = byId("verdict").value = "";
  room = Math.max(room, matching().indexOf(entry) + 1);
  if (!entry.detailRow) toggle(entry);
  show();
  entry.row.scrollIntoView();
}

function save(button) {
  const svg = button.parentElement.querySelector("svg").cloneNode(true);
  for (const link of svg.querySelectorAll("a")) link.remove();
  const style = document.createElementNS(svg.namespaceURI, "style");
  style.textContent = byId("figure-style").textContent;
  svg.prepend(style);
  const file = new Blob([new XMLSerializer().serializeToString(svg)], { type: "image/svg+xml" });
  Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: button.dataset.save }).click();
}

document.addEventListener("click", (event) => {
  const heading = event.target.closest("th[data-key]");
  const saver = event.target.closest("[data-save]");
  const column = event.target.closest("#plot a");
  const entry = entries.find(({ row }) => row.contains(event.target));
  if (heading) sortBy(heading);
  else if (saver) save(saver);
  else if (column) reveal(column.getAttribute("href"));
  else if (entry?.link) toggle(entry);
  else return;
  event.preventDefault();
});
byId("filter").addEventListener("input", showFromTop);
byId("verdict").addEventListener("change", showFromTop);
byId("more").addEventListener("click", () => {
  room += pageRows;
  show();
});
window.addEventListener("hashchange", () => reveal(location.hash));

if (entries.length === 1 && entries[0].link) toggle(entries[0]);
show();
reveal(location.hash);
