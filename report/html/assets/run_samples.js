// Summarises the first runs of a check: when and where they were decided, or the distribution of a measure. A sample of
// runs is one of the `surveys` in the page's data, and each run in it is [holds, decision time, positions].
/* global html, svg, decodeNumber, formatNumber, countWithNoun, extent, figure, responsivePicture, chart, pathThrough,
   paddedDomain, legend, lineKey, floorPlanView, visibleBox, heatLayer, heatLegend */
/* exported runSampleView */

// Returns Wilson's 95% interval for the proportion count / runs.
function wilsonInterval(count, runs) {
  const z = 1.96;
  const half = z * Math.sqrt((count * (runs - count)) / runs + (z * z) / 4);
  return [-half, half].map((side) => (count + (z * z) / 2 + side) / (runs + z * z));
}

// Draws the share of all runs whose value is at most x, with a pointwise confidence band.
function cumulativeCurve(classes, values, runs, [from, to], X, Y) {
  const steps = [[from, 0]];
  values.filter(Number.isFinite).sort((a, b) => a - b).forEach((value, k) => steps.push([value, k], [value, k + 1]));
  steps.push([to, steps[steps.length - 1][1]]);
  const below = values.filter((value) => value === -Infinity).length;
  const edge = (side) => steps.map(([x, count]) => [X(x), Y(wilsonInterval(below + count, runs)[side])]);
  return svg(`g.${classes}`, {},
    svg('path.band', { d: `${pathThrough([...edge(0), ...edge(1).reverse()])}z` }),
    svg('path.line', { d: pathThrough(steps.map(([x, count]) => [X(x), Y((below + count) / runs)])) }));
}

function sampleCaption(runs) {
  return `From the first ${countWithNoun(runs, 'run')}, simulated again.`;
}

function measureFigure(measures) {
  const values = measures.map(decodeNumber);
  const domain = paddedDomain(extent(values));
  const nonFinite = values.filter((value) => !Number.isFinite(value)).length;
  return figure('Distribution of the measure',
    chart('The share of runs against the measure', { label: 'value', domain },
      { label: 'share of runs at or below', domain: [0, 1] },
      (X, Y) => cumulativeCurve('good', values, values.length, domain, X, Y)),
    `${sampleCaption(values.length)} The band is a pointwise 95% interval.`,
    nonFinite > 0 && ` In ${nonFinite} of them the measure is censored or infinite.`);
}

function decisionTimeFigure({ runs, against }, peers, suffix) {
  const domain = [0, 1.03 * extent(peers.flat().map((run) => run[1]))[1] || 1];
  const classOf = (holds) => (holds === against ? 'bad.dashed' : 'good');
  const curves = (X, Y) => [true, false].map((holds) => cumulativeCurve(classOf(holds),
    runs.filter((run) => run[0] === holds).map((run) => run[1]), runs.length, domain, X, Y));
  return figure(`Probability against time${suffix}`, [
    chart('The share of runs that are settled, against time', { label: 'time (s)', domain },
      { label: 'share of runs', domain: [0, 1] }, curves),
    legend([true, false].map((holds) => lineKey(`turned out ${holds} by then`, classOf(holds))))],
  `${sampleCaption(runs.length)} The bands are pointwise 95% intervals.`);
}

// Counts, for each grid cell, the runs that have an involved person in it.
function runsInCells(runs, side) {
  const cells = new Map();
  for (const [, , places] of runs) {
    for (const cell of new Set(places.map((place) => place.map((value) => Math.floor(value / side)).join()))) {
      cells.set(cell, (cells.get(cell) || 0) + 1);
    }
  }
  return [...cells].map(([cell, value]) => ({ at: cell.split(',').map((k) => (Number(k) + 0.5) * side), value }));
}

// `peers` holds the runs of every sample whose map must have the same cells and shades as this one.
function positionHeatMap(floor, all, peers, holds, title) {
  const chosen = (some) => some.filter((run) => run[0] === holds);
  const runs = chosen(all);
  if (runs.every((run) => run[2].length === 0)) return null;
  const box = visibleBox(floor, peers.flat().flatMap((run) => run[2]));
  const size = Math.max(box.right - box.left, box.top - box.bottom);
  const side = [0.25, 0.5, 1, 2, 5].find((metres) => size / metres <= 64) || Math.ceil(size / 64);
  const most = extent(peers.flatMap((some) => runsInCells(chosen(some), side)).map((cell) => cell.value))[1];
  const steps = [[1, 2, 3, 4, 5, 6], [1, 2, 4, 8, 16, 32], [1, 3, 10, 30, 100, 300]][(most > 6) + (most > 64)]
    .filter((step) => step <= most);
  const picture = responsivePicture((width) => {
    const view = floorPlanView(title, floor, box, width, 300);
    view.under.append(svg('g', {}, heatLayer(view, runsInCells(runs, side), side, steps)));
    return view.root;
  });
  return figure(title, [picture, heatLegend(steps, (step) => `${step}+`)],
    `Where those involved stood when the formula turned out ${holds}, as it did in ${runs.length} of the first `,
    `${countWithNoun(all.length, 'run')}. Each cell of ${formatNumber(side)} m counts runs`,
    runs.some((run) => run[2].length > 4) ? ', from at most eight people in each.' : '.');
}

// An estimate does not say which truth value is the unwanted one, so it gets a map for each.
function runSampleView(sample, surveys, floors, isEstimate) {
  if (sample.measures) return measureFigure(sample.measures);
  const suffix = sample.side ? `: ${sample.side}` : '';
  const { against, runs } = sample;
  const peers = surveys.map((one) => one.runs);
  const map = (holds, title) => positionHeatMap(floors[sample.floor], runs, peers, holds, title + suffix);
  const none = runs.every((run) => run[0] !== against) && figure(`Where failures happen${suffix}`, null,
    `None of the first ${countWithNoun(runs.length, 'run')} fails.`);
  return html('div.pair', {}, decisionTimeFigure(sample, peers, suffix),
    html('div', {}, none, map(against, 'Where failures happen'),
      isEstimate && map(!against, 'Where it turns out true')));
}
