// The page of `evaluate`.
/* global html, svg, formatPercent, extent, note, table, figure, chart, pathThrough, marker, legend, lineKey */
/* exported evaluatePage */

const FORECASTERS = ['the model', 'a straight line'];

function forecasterLegend(...more) {
  return legend(
    FORECASTERS.map((name, series) => lineKey(name, series === 0 ? 'series0' : 'series1.dashed', series)), more);
}

// Points are [x, y, size, hint].
function scoreCurve(series, points, X, Y, { joined = true } = {}) {
  return svg(series === 0 ? 'g.curve.series0' : 'g.curve.series1.dashed', {},
    joined && svg('path.line', { d: pathThrough(points.map(([x, y]) => [X(x), Y(y)])) }),
    points.length <= 30 && points.map(([x, y, size, hint]) => marker(series, X(x), Y(y), size, hint)));
}

function reliabilityFigure(title, both, meaning) {
  const [model] = both;
  if (model.forecasts === 0) return figure(title, null, 'There was no such event to forecast.');
  const pointsOf = ({ bins, forecasts }) => bins.filter((bin) => bin.forecasts > 0).map((bin) => [
    bin.stated, bin.happened, 2.5 + 7 * Math.sqrt(bin.forecasts / forecasts),
    `${bin.forecasts} forecasts: stated ${formatPercent(bin.stated)}, happened ${formatPercent(bin.happened)}`]);
  const paint = (X, Y) => [svg('path.limit', { d: `M${X(0)},${Y(0)}L${X(1)},${Y(1)}` }),
    scoreCurve(1, pointsOf(both[1]), X, Y, { joined: false }), scoreCurve(0, pointsOf(model), X, Y)];
  return figure(title, [
    chart(`Reliability diagram: ${title}`, { label: 'stated probability', domain: [0, 1] },
      { label: 'share that happened', domain: [0, 1] }, paint, { square: true }),
    forecasterLegend(lineKey('perfect calibration', 'reference'))],
  `${meaning} ${model.forecasts} forecasts in ten bins; a larger marker holds more of them. `,
  `The model's calibration error is ${model.calibration_error.toFixed(3)} `,
  `and its Brier score ${model.brier_score.toFixed(3)}.`);
}

function horizonFigures(both, levels) {
  const time = { label: 'seconds ahead', domain: [0, 1.03 * extent(both[0].horizons.map((one) => one.time))[1]] };
  const worst = extent(both.flatMap((scores) => scores.horizons.map((one) => one.fde)))[1];
  const errors = (X, Y) => [1, 0].map((series) => scoreCurve(series,
    both[series].horizons.map((one) => [one.time, one.fde, 3.5]), X, Y));
  const coverage = (X, Y) => levels.map((level, k) => svg(`g.series${k + 2}`, {},
    svg('path.limit', { d: `M${X(0)},${Y(level)}H${X(time.domain[1])}` }),
    svg('path.line', { d: pathThrough(both[0].horizons.map((one) => [X(one.time), Y(one.coverage[k])])) }),
    both[0].horizons.length <= 30 &&
      both[0].horizons.map((one) => marker(k + 2, X(one.time), Y(one.coverage[k]), 3.5))));
  return html('div.pair', {},
    figure('Error', [chart('Error against time', time, { label: 'mean error (m)', domain: [0, 1.05 * worst || 1] },
      errors),
    forecasterLegend()], 'From the single prediction to the true position.'),
    figure('Coverage', [chart('Coverage against time', time,
      { label: 'share of true positions inside', domain: [0, 1] }, coverage),
    legend(levels.map((level, k) => lineKey(`${formatPercent(level)} region`, `series${k + 2}`, k + 2)))],
    'Each of the model\'s regions should stay on its dashed line.'));
}

function scoreTable(data) {
  const fixed = (value) => (value === null ? '–' : value.toFixed(3));
  const row = (name, windows, scores) => [name, windows,
    ...['', 'samples_', 'modes_'].map((kind) => `${fixed(scores[`${kind}ade`])}/${fixed(scores[`${kind}fde`])}`),
    ...[scores.energy, scores.nlp, scores.close_pass.calibration_error, scores.end_point.calibration_error].map(fixed)];
  const best = data.definitions.best_of;
  return table('Scores',
    ['scene', 'windows', 'single', `${best} samples`, `${best} modes`, 'energy', 'NLP', 'close pass', 'end point'],
    [...data.scenes.map((scene) => row(scene.name, String(scene.windows), scene.scores)),
      ...(data.scenes.length > 1 ? [row(html('strong', {}, 'mean'), '', data.mean.scores)] : []),
      row('straight line', '', data.mean.straight_line)], { numeric: [1, 2, 3, 4, 5, 6, 7, 8], stacked: true });
}

function evaluatePage(data) {
  const both = [data.mean.scores, data.mean.straight_line];
  const { protocol, definitions } = data;
  return [
    data.stopped && html('p.alert', {}, 'This was interrupted: these are the scenes and moments that were reached.'),
    scoreTable(data),
    note(`ADE/FDE in metres of the single prediction and of the best of ${definitions.best_of}; `,
      `the last two columns are calibration errors. Lower is better. Model ${data.scenes[0].model.kind}`,
      data.leave_one_out && ', fitted without the scene that is scored',
      `; ${protocol.seen} samples seen and ${protocol.predicted} predicted, ${protocol.every} s apart; `,
      `${data.runs} runs a moment.`,
      data.scenes.length > 1 && ' In the pictures each scene counts the same.'),
    html('section', {}, html('h2', {}, 'Reliability'), html('div.pair', {},
      reliabilityFigure('Close passes', both.map((scores) => scores.close_pass),
        `Someone who is over ${definitions.close_pass.far} m away comes within ${definitions.close_pass.close} m.`),
      reliabilityFigure('End points', both.map((scores) => scores.end_point),
        `Someone ends within ${definitions.end_point.radii.join(', ')} m of where a straight line puts them.`))),
    html('section', {}, html('h2', {}, 'By horizon'), horizonFigures(both, definitions.coverage_levels))];
}
