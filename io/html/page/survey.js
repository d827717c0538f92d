// What the first runs of a check show together: when and where they were settled, or how a measure is spread.
/* global html, svg, decode, short, counted, extent, figure, responsive, chart, pathThrough, padded, legend, lineKey,
   floorView, viewFor, heatLayer, heatLegend */
/* exported surveyView */

// Wilson's 95% interval.
function shareInterval(count, runs) {
  const z = 1.96;
  const half = z * Math.sqrt((count * (runs - count)) / runs + (z * z) / 4);
  return [-half, half].map((side) => (count + (z * z) / 2 + side) / (runs + z * z));
}

// The share of all runs whose value is at most x, with its band.
function staircase(classes, values, runs, [from, to], X, Y) {
  const steps = [[from, 0]];
  values.filter(Number.isFinite).sort((a, b) => a - b).forEach((value, k) => steps.push([value, k], [value, k + 1]));
  steps.push([to, steps[steps.length - 1][1]]);
  const below = values.filter((value) => value === -Infinity).length;
  const edge = (side) => steps.map(([x, count]) => [X(x), Y(shareInterval(below + count, runs)[side])]);
  return svg(`g.${classes}`, {},
    svg('path.band', { d: `${pathThrough([...edge(0), ...edge(1).reverse()])}z` }),
    svg('path.line', { d: pathThrough(steps.map(([x, count]) => [X(x), Y((below + count) / runs)])) }));
}

function provenance(runs) {
  return `From the first ${counted(runs, 'run')}, simulated again.`;
}

function measureFigure(measures) {
  const values = measures.map(decode);
  const domain = padded(extent(values));
  const endless = values.filter((value) => !Number.isFinite(value)).length;
  return figure('Distribution of the measure',
    chart('The share of runs against the measure', { label: 'value', domain },
      { label: 'share of runs at or below', domain: [0, 1] },
      (X, Y) => staircase('good', values, values.length, domain, X, Y)),
    `${provenance(values.length)} The band is a pointwise 95% interval.`,
    endless > 0 && ` In ${endless} of them the measure is censored or infinite.`);
}

function timeFigure({ runs, against }, peers, suffix) {
  const domain = [0, 1.03 * extent(peers.flat().map((run) => run[1]))[1] || 1];
  const classOf = (holds) => (holds === against ? 'bad.dashed' : 'good');
  const curves = (X, Y) => [true, false].map((holds) => staircase(classOf(holds),
    runs.filter((run) => run[0] === holds).map((run) => run[1]), runs.length, domain, X, Y));
  return figure(`Probability against time${suffix}`, [
    chart('The share of runs that are settled, against time', { label: 'time (s)', domain },
      { label: 'share of runs', domain: [0, 1] }, curves),
    legend([true, false].map((holds) => lineKey(`turned out ${holds} by then`, classOf(holds))))],
  `${provenance(runs.length)} The bands are pointwise 95% intervals.`);
}

// How many runs have someone in each cell.
function runsInCells(runs, side) {
  const cells = new Map();
  for (const [, , places] of runs) {
    for (const cell of new Set(places.map((place) => place.map((value) => Math.floor(value / side)).join()))) {
      cells.set(cell, (cells.get(cell) || 0) + 1);
    }
  }
  return [...cells].map(([cell, value]) => ({ at: cell.split(',').map((k) => (Number(k) + 0.5) * side), value }));
}

// `peers` are the runs of each survey that is to have the same cells and shades.
function placeFigure(floor, all, peers, holds, title) {
  const chosen = (some) => some.filter((run) => run[0] === holds);
  const runs = chosen(all);
  if (runs.every((run) => run[2].length === 0)) return null;
  const box = viewFor(floor, peers.flat().flatMap((run) => run[2]));
  const size = Math.max(box.right - box.left, box.top - box.bottom);
  const side = [0.25, 0.5, 1, 2, 5].find((metres) => size / metres <= 64) || Math.ceil(size / 64);
  const most = extent(peers.flatMap((some) => runsInCells(chosen(some), side)).map((cell) => cell.value))[1];
  const steps = [[1, 2, 3, 4, 5, 6], [1, 2, 4, 8, 16, 32], [1, 3, 10, 30, 100, 300]][(most > 6) + (most > 64)]
    .filter((step) => step <= most);
  const picture = responsive((width) => {
    const view = floorView(title, floor, box, width, 300);
    view.under.append(svg('g', {}, heatLayer(view, runsInCells(runs, side), side, steps)));
    return view.root;
  });
  return figure(title, [picture, heatLegend(steps, (step) => `${step}+`)],
    `Where those involved stood when the formula turned out ${holds}, as it did in ${runs.length} of the first `,
    `${counted(all.length, 'run')}. Each cell of ${short(side)} m counts runs`,
    runs.some((run) => run[2].length > 4) ? ', from at most eight people in each.' : '.');
}

// An estimate does not say which value is the unwanted one, so it gets a map for each.
function surveyView(survey, surveys, floors, isEstimate) {
  if (survey.measures) return measureFigure(survey.measures);
  const suffix = survey.side ? `: ${survey.side}` : '';
  const { against, runs } = survey;
  const peers = surveys.map((one) => one.runs);
  const map = (holds, title) => placeFigure(floors[survey.floor], runs, peers, holds, title + suffix);
  const none = runs.every((run) => run[0] !== against) && figure(`Where failures happen${suffix}`, null,
    `None of the first ${counted(runs.length, 'run')} fails.`);
  return html('div.pair', {}, timeFigure(survey, peers, suffix),
    html('div', {}, none, map(against, 'Where failures happen'),
      isEstimate && map(!against, 'Where it turns out true')));
}
