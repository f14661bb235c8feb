const run = document.getElementById("run");
const wholeRun = [...run.layout.xaxis.range];

function show(range) {
  const change = { "xaxis.range": range };
  for (const [name, axis] of Object.entries(run.layout)) {
    if (name.startsWith("yaxis") && !axis.fixedrange) change[`${name}.autorange`] = true;
  }
  Plotly.relayout(run, change);
}

document.getElementById("whole-run").onclick = () => show([...wholeRun]);
for (const button of document.querySelectorAll("[data-zoom]")) {
  button.onclick = () => {
    const [time, span] = button.dataset.zoom.split(" ").map(Number);
    show([Math.max(wholeRun[0], time - span / 8), Math.min(wholeRun[1], time + span)]);
    run.scrollIntoView({ block: "nearest" });
  };
}
