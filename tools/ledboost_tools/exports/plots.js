"use strict";

// The buttons are listed, so that none that uses the network can appear.
const config = {
  responsive: true,
  displaylogo: false,
  doubleClick: "reset",
  modeBarButtons: [["zoom2d", "pan2d", "zoomIn2d", "zoomOut2d", "resetScale2d", "toImage"]],
};

const drawn = [...document.querySelectorAll(".plot")].map((plot) => {
  const { data, layout } = JSON.parse(plot.firstElementChild.textContent);
  for (const trace of data) {
    if (trace.meta) trace.x = { ...data[trace.meta.times_of].x };
  }
  return Plotly.newPlot(plot, data, layout, config);
});
Promise.all(drawn).then(() => document.body.classList.add("drawn"));
