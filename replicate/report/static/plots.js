// The plots of the runs, drawn by Plotly. Each run's own script adds its curves to CURVES.

const CURVES = {};
const COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#777777"];
const colourOf = (index) => COLOURS[index] ?? `hsl(${(index * 137) % 360}, 70%, 40%)`;
const GREY = "#999";
const LC = "L<sub>c</sub>";

const escaped = (text) => String(text).replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);

function logAxis(title, [low, high]) {
  const range = [Math.log10(low), Math.log10(high)];
  const decades = range[1] - range[0];
  const dtick = decades < 2 ? "D2" : Math.ceil(decades / 7);
  const frame = { showline: true, mirror: true, ticks: "inside", gridcolor: "#eee", automargin: true };
  return { type: "log", title: { text: title, standoff: 6 }, exponentformat: "power", range, dtick, ...frame };
}

function plot(element, traces, layout) {
  // On a touch screen, dragging must scroll the page.
  const dragmode = matchMedia("(pointer: coarse)").matches ? false : "zoom";
  const common = { margin: { l: 50, r: 8, t: 8, b: 40 }, font: { size: 13 }, showlegend: false, dragmode };
  // Not Plotly.react, which keeps the old width when a second panel has appeared beside this one.
  return Plotly.newPlot(element, traces, { ...common, ...layout }, { responsive: true, displayModeBar: false });
}

function banded({ t, value, error }, colour, dash, floor) {
  const edge = (sign) => value.map((middle, i) => Math.max(middle + sign * error[i], floor / 10));
  const outline = { x: [...t, ...[...t].reverse()], y: [...edge(1), ...edge(-1).reverse()] };
  const hovertemplate = "%{x:.3g}, %{y:.3g}<extra></extra>";
  return [
    { ...outline, mode: "none", fill: "toself", fillcolor: colour, opacity: 0.22, hoverinfo: "skip" },
    { x: t, y: value, mode: "lines", line: { color: colour, width: 1.5, dash }, hovertemplate },
  ];
}

// Down to well below each curve's last level, and from where the first curve rises past that.
function extent(curves) {
  const settled = curves.map((curve) => Math.abs(curve.kappa ?? (curve.centres ?? curve).value.at(-1)));
  const peaks = curves.map((curve) => Math.max(...curve.value));
  const last = Math.max(...curves.map((curve) => curve.t.at(-1)));
  const lowest = Math.min(...settled.map((level, i) => Math.max(level, 1e-4 * peaks[i])));
  const first = Math.min(...curves.map(({ t, value }) => t[value.findIndex((d) => d > lowest / 30)] ?? last));
  return { x: [first / 2, last], y: [lowest / 30, 2 * Math.max(...peaks)] };
}

function drawCurves(runs) {
  const all = runs.flatMap((run, i) => CURVES[run.name].map((curve) => ({ ...curve, run, colour: colourOf(i) })));
  const panels = Object.entries({ par: "∥", perp: "⊥" }).map(([axis, sign]) => {
    const element = document.getElementById(`curve-${axis}`);
    const curves = all.filter((curve) => curve.axis === axis);
    element.hidden = !curves.length;
    return { element, curves, sign };
  });
  for (const { element, curves, sign } of panels.filter(({ curves }) => curves.length)) {
    const { x, y } = extent(curves);
    const traces = curves.flatMap((curve) => [
      ...banded(curve, curve.colour, "solid", y[0]),
      ...(curve.centres ? banded(curve.centres, curve.colour, "dash", y[0]) : []),
      ...(curve.window ? [windowBar(curve)] : []),
    ]);
    const kinds = (ofParticles, ofLines) =>
      [...new Set(curves.map(({ run }) => (run.rg === null ? ofLines : ofParticles)))].join(" or ");
    plot(element, traces, {
      xaxis: logAxis(kinds(`vt/${LC}`, `s/${LC}`), x),
      yaxis: logAxis(kinds(`d<sub>${sign}</sub>/(v${LC})`, `d<sub>FL</sub>/${LC}`), y),
    });
  }
}

function windowBar({ window, kappa, colour }) {
  const line = { color: colour, width: 7 };
  return { x: window, y: [kappa, kappa], mode: "lines", line, hovertemplate: "κ = %{y:.4g}<extra></extra>" };
}

const MARKS = {
  lambda_par: ["circle", "λ<sub>∥</sub>"],
  lambda_perp: ["triangle-down", "λ<sub>⊥</sub>"],
  first_plateau: ["diamond", "first plateau"],
};

async function drawPaths(element, runs, open) {
  const traces = [];
  const keys = new Map();
  const key = (name, marker) => keys.set(name, { x: [null], y: [null], mode: "markers", name, marker });
  for (const eta of [...new Set(runs.map((run) => run.eta))].sort()) {
    for (const [quantity, [symbol, name]] of Object.entries(MARKS)) {
      const shown = runs.filter((run) => run.eta === eta && run.numbers[quantity]);
      if (!shown.length) continue;
      const color = shown[0].colour ?? GREY;
      if (shown[0].colour) key(`η = ${eta}`, { color, symbol: "square", size: 10 });
      traces.push({
        x: shown.map((run) => run.rg),
        y: shown.map((run) => run.numbers[quantity][0]),
        error_y: { array: shown.map((run) => run.numbers[quantity][1]), color, thickness: 1, width: 0 },
        customdata: shown.map((run) => run.name),
        text: shown.map((run) => `${run.title}<br>${escaped(run.purpose)}<br>${name} = ${run.numbers[quantity][2]}`),
        hoverinfo: "text",
        mode: "markers",
        meta: quantity,
        marker: { color, size: 7, symbol: shown.map((run) => (run.usual ? symbol : `${symbol}-open`)) },
        showlegend: false,
      });
    }
  }
  if (traces.some((trace) => trace.marker.color === GREY)) key("other η", { color: GREY, symbol: "square", size: 10 });
  for (const [quantity, [symbol, name]] of Object.entries(MARKS)) {
    if (traces.some((trace) => trace.meta === quantity)) key(name, { color: "#555", symbol, size: 8 });
  }
  element.hidden = !traces.length;
  if (element.hidden) return;
  const around = (values) => [Math.min(...values) / 2, Math.max(...values) * 2];
  await plot(element, [...traces, ...keys.values()], {
    xaxis: logAxis(`r<sub>g</sub>/${LC}`, around(traces.flatMap((trace) => trace.x))),
    yaxis: logAxis(`λ/${LC}`, around(traces.flatMap((trace) => trace.y))),
    showlegend: true,
    legend: { orientation: "h", y: 1.01, yanchor: "bottom", itemclick: false, itemdoubleclick: false },
    hovermode: "closest",
  });
  element.on("plotly_click", ({ points }) => open(points[0].customdata));
}
