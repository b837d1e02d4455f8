// The page of runs: filters, a DataTables table, and the ticked runs. All of its state is in the address.

const byId = (id) => document.getElementById(id);
const filters = byId("filters");
const asked = new URLSearchParams(location.search);
const byName = new Map(RUNS.map((run) => [run.name, run]));
const ticked = new Set((asked.get("ticked") ?? "").split(",").filter((name) => byName.has(name)));
const tickedRuns = () => [...ticked].map((name) => byName.get(name));
const pageOf = (name) => `runs/${encodeURIComponent(name)}.html`;

const VALUES = { rg: (run) => run.rgText, eta: (run) => run.eta, gamma: (run) => run.gamma, field: (run) => run.field };

function fillFilters() {
  for (const [name, valueOf] of Object.entries(VALUES)) {
    const values = [...new Set(RUNS.map(valueOf))];
    if (name !== "rg") values.sort(); // the runs come in order of rg
    filters[name].append(...values.map((value) => new Option(value)));
  }
  for (const control of filters.querySelectorAll("[name]")) {
    const wanted = asked.get(control.name);
    if (!wanted) continue;
    // An address may spell a number in another way. What it names and we lack stays chosen, and matches no run.
    const same = (option) => option.value === wanted || (option.value && Number(option.value) === Number(wanted));
    if (!control.options) control.value = wanted;
    else ([...control.options].find(same) ?? control.appendChild(new Option(wanted))).selected = true;
  }
}

function matches(run) {
  const text = [run.name, ...run.parts, run.purpose, run.field, run.settings].join(" ").toLowerCase();
  return (
    Object.entries(VALUES).every(([name, valueOf]) => ["", String(valueOf(run))].includes(filters[name].value)) &&
    ["", ...run.users].includes(filters.use.value) &&
    filters.words.value.toLowerCase().split(/\s+/).every((word) => text.includes(word))
  );
}

function column(name, title, shown, sorted = shown, className = "") {
  return { name, title, className, data: null, render: (_, use, run) => (use === "display" ? shown : sorted)(run) ?? "" };
}

function pathColumn(name, title) {
  return column(name, title, (run) => run.numbers[name]?.[2] ?? "–", (run) => run.numbers[name]?.[0]);
}

function tickAndLink(run) {
  const label = escaped(`Compare ${run.title}`);
  const box = `<input type="checkbox" value="${run.name}" aria-label="${label}">`;
  return `<label>${box}</label><a href="${pageOf(run.name)}">${run.rgText}</a>`;
}

const COLUMNS = [
  column("rg", "r<sub>g</sub>", tickAndLink, (run) => run.rg ?? 0, "tick"),
  column("eta", "η", (run) => run.eta),
  column("gamma", "γ", (run) => run.gamma, (run) => run.gammaValue),
  column("purpose", "What it is for", (run) => run.html.purpose, (run) => run.purpose, "words"),
  pathColumn("lambda_par", "λ<sub>∥</sub>"),
  pathColumn("lambda_perp", "λ<sub>⊥</sub>"),
  column("field", "Field and settings", (run) => run.html.description, (run) => run.field + run.settings, "words long"),
  column("particles", "Particles", (run) => run.particles),
  column("others", "Other results", (run) => run.html.others),
];

function download(name, rows) {
  const cell = (value) => (/[",\n]/.test(value) ? `"${String(value).replaceAll('"', '""')}"` : (value ?? ""));
  // Excel reads UTF-8 only after a byte-order mark.
  const file = new Blob(["\ufeff", ...rows.map((row) => row.map(cell).join(",") + "\n")], { type: "text/csv" });
  Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: name }).click();
}

function downloadRuns(runs) {
  const measured = QUANTITIES.filter((name) => runs.some((run) => run.numbers[name]));
  const described = ["run", "rg_over_lc", "eta", "gamma", "field", "settings", "purpose", "particles", "warnings"];
  download("runs.csv", [
    [...described, ...measured.flatMap((name) => [name, `${name}_err`])],
    ...runs.map((run) => [
      ...[run.name, run.rg, run.etaValue, run.gammaValue, run.field, run.settings, run.purpose, run.particles],
      run.warnings.join("; "),
      ...measured.flatMap((name) => run.numbers[name]?.slice(0, 2) ?? [null, null]),
    ]),
  ]);
}

function downloadCurves() {
  const rows = (name, label, { t, value, error }) => t.map((lag, i) => [name, label, lag, value[i], error[i]]);
  const ofRun = (name) =>
    CURVES[name].flatMap((curve) => [
      ...rows(name, curve.axis, curve),
      ...(curve.centres ? rows(name, "perp_guiding_centres", curve.centres) : []),
    ]);
  download("curves.csv", [["run", "axis", "lag_over_lc", "d", "d_err"], ...[...ticked].flatMap(ofRun)]);
}

function loadCurves(name) {
  if (CURVES[name]) return;
  return new Promise((onload, onerror) => {
    const src = `runs/${encodeURIComponent(name)}.js`;
    document.head.append(Object.assign(document.createElement("script"), { src, onload, onerror }));
  });
}

async function drawTicked() {
  const entry = (run, i) =>
    `<li style="border-color: ${colourOf(i)}"><a href="${pageOf(run.name)}">${run.html.title}</a>:
    ${run.html.purpose}. <span class="source">${run.html.description}.
    ${run.hasCurves ? "" : "It has no running coefficients."}</span></li>`;
  byId("ticked").innerHTML = tickedRuns().map(entry).join("");
  byId("comparison").hidden = !ticked.size;
  await Promise.all([...ticked].map(loadCurves));
  if (ticked.size && [...ticked].every((name) => CURVES[name])) drawCurves(tickedRuns());
}

function remember(table) {
  const state = new URLSearchParams([...new FormData(filters)].filter(([, value]) => value));
  const [sorted, direction] = table.order()[0] ?? [];
  if (direction) state.set("sort", (direction === "desc" ? "-" : "") + COLUMNS[sorted].name);
  if (table.page()) state.set("page", table.page() + 1);
  if (ticked.size) state.set("ticked", [...ticked].join(","));
  const query = String(state).replaceAll("%2C", ",");
  history.replaceState(null, "", location.pathname + (query && `?${query}`) + (ticked.size ? location.hash : ""));
}

function showSelection(table) {
  const listed = table.page.info().recordsDisplay;
  for (const box of byId("run-list").querySelectorAll("input")) box.checked = ticked.has(box.value);
  byId("compare").textContent = `Compare ${ticked.size} ticked`;
  byId("compare").hidden = byId("untick").hidden = !ticked.size;
  byId("download").textContent = ticked.size ? "Download CSV" : `Download these ${listed} as CSV`;
  byId("download").disabled = !ticked.size && !listed;
  byId("selection").classList.toggle("follows", ticked.size > 0);
  remember(table);
}

function makeTable(DataTable) {
  const sort = asked.get("sort") ?? "";
  const sorted = COLUMNS.findIndex(({ name }) => name === sort.replace(/^-/, ""));
  const table = new DataTable(byId("run-list"), {
    data: RUNS,
    columns: COLUMNS,
    order: sorted < 0 ? [] : [[sorted, sort.startsWith("-") ? "desc" : "asc"]],
    pageLength: 15,
    autoWidth: false,
    layout: { topStart: "info", topEnd: null, bottomStart: { paging: { buttons: 5, firstLast: false } }, bottomEnd: null },
    language: {
      info: "Runs _START_ to _END_ of _TOTAL_",
      infoEmpty: "",
      infoFiltered: "",
      zeroRecords: "No run matches these filters.",
    },
  });
  table.search.fixed("filters", (_, run) => matches(run));
  const wrapper = byId("run-list").parentElement;
  wrapper.classList.add("table-wrapper");
  const holder = document.createElement("div"); // DataTables lays out the wrapper's siblings in a row
  wrapper.replaceWith(holder);
  holder.append(wrapper);
  showScrolling(wrapper);
  return table;
}

dataTables.then(async ({ jQuery }) => {
  fillFilters();
  const table = makeTable(jQuery.fn.dataTable);
  const listed = () => table.rows({ search: "applied" }).data().toArray();
  const filter = () => {
    table.draw();
    return drawPaths(byId("paths"), listed(), (name) => location.assign(pageOf(name)));
  };
  const retick = () => {
    showSelection(table);
    return drawTicked();
  };

  table.on("draw", () => showSelection(table));
  filters.addEventListener("input", filter);
  filters.addEventListener("reset", () => setTimeout(filter)); // the event comes before the form is cleared
  filters.addEventListener("submit", (event) => event.preventDefault());
  byId("run-list").addEventListener("change", ({ target }) => {
    ticked[target.checked ? "add" : "delete"](target.value);
    retick();
  });
  byId("untick").addEventListener("click", () => {
    ticked.clear();
    retick();
  });
  byId("download").addEventListener("click", () => downloadRuns(ticked.size ? tickedRuns() : listed()));
  byId("download-curves").addEventListener("click", downloadCurves);

  await Promise.all([filter(), retick()]);
  const page = Number(asked.get("page")) - 1;
  if (Number.isInteger(page) && page > 0 && page < table.page.info().pages) table.page(page).draw("page");
  if (location.hash === "#comparison") byId("comparison").scrollIntoView();
});
