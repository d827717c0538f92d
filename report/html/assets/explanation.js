// Explains one run: when and why the formula was decided, in words, and its subformulas on a timeline. An explanation
// is a `story` in the page's data.
/* global html, svg, code, decodeNumber, formatNumber, formatList, formatSeconds, extent, responsivePicture, note,
   niceTicks, paddedDomain, legend, boxKey, lineKey, verdict, PlaybackClock, player, subsamplingNote */
/* exported explanationView, hatchPattern */

// Defines the hatching of false intervals, so that they differ from true ones in more than colour.
function hatchPattern() {
  return svg('svg.definitions', { 'aria-hidden': 'true' },
    svg('pattern', { id: 'hatch', width: 5, height: 5, patternUnits: 'userSpaceOnUse', patternTransform: 'rotate(45)' },
      svg('rect.hatch-ground', { width: 5, height: 5 }), svg('rect.hatch-line', { width: 2, height: 5 })));
}

function factItem({ formula, holds, quantity, value, people }, isAlone) {
  return html('li', {}, code(formula), ` is ${holds}`,
    quantity !== '' && [': ', quantity.length > 20 ? 'its left side' : code(quantity), ` is ${formatNumber(value, 4)}`],
    people.length > 1 && !isAlone ? `. This involves ${formatList(people)}.` : '.');
}

function decisionSummary({ holds, moment, facts, moreFacts, people, lacksPeople }, outcomeClass) {
  if (moment === null) return null;
  const names = lacksPeople ? `${people.slice(0, 5).join(', ')} and many others` : formatList(people);
  return html(`div.callout.${outcomeClass}`, {},
    html('p', {}, html('strong', {}, `At ${formatSeconds(moment)} the formula turns out ${holds}`),
      people.length > 0 ? `, with ${names} involved.` : '.', lacksPeople && ` Only ${people.length} are marked.`),
    facts.length > 0 && html('ul', {}, facts.map((fact) => factItem(fact, facts.length === 1)),
      moreFacts > 0 && html('li', {}, `And ${lacksPeople ? 'many' : moreFacts} more.`)));
}

function truthStrip(truth, width, top) {
  const classes = { t: 'true', f: 'false', m: 'mixed', '?': 'unknown' };
  return [...truth.matchAll(/(.)\1*/g)].map((stretch) => {
    const length = Math.max(2, (width * stretch[0].length) / truth.length);
    const x = Math.min((width * stretch.index) / truth.length, width - length);
    return svg(`rect.truth.${classes[stretch[1]]}`, { x, y: top, width: length, height: 10 });
  }).sort((a, b) => b.getAttribute('width') - a.getAttribute('width'));
}

// Outliers, which a time to collision often has, are cut off so that the other values can be seen.
function curveDomain(values, level) {
  const sorted = values.filter(Number.isFinite).sort((a, b) => a - b);
  const [low, high] = extent([level, ...[0.1, 0.9].map((share) => sorted[Math.floor(share * sorted.length)])]);
  const reach = high > low && Number.isFinite(level) ? high - low : Infinity;
  const clamped = sorted.map((value) => Math.min(Math.max(value, low - reach), high + reach));
  return paddedDomain(extent([level, ...clamped]), 0.08);
}

function numberCurve(values, level, width, height) {
  const [low, high] = curveDomain(values, level);
  const X = (k) => (width * (k + 0.5) / values.length).toFixed(1);
  const Y = (value) => (height * Math.min(1, Math.max(0, (high - value) / (high - low)))).toFixed(1);
  const d = values.map((value, k) => (Number.isFinite(value)
    ? `${Number.isFinite(values[k - 1]) ? 'L' : 'M'}${X(k)},${Y(value)}h0` : ''));
  return [Number.isFinite(level) && svg('path.limit', { d: `M0,${Y(level)}H${width}` }),
    svg('path.number', { d: d.join('') })];
}

// `outcome` is the value of the whole formula in its own row, and null in the others.
function timelineRow(row, outcome) {
  const values = row.values.map(decodeNumber);
  const hasCurve = values.some(Number.isFinite);
  const height = hasCurve ? (row.truth ? 34 : 80) : 0;
  const [low, high] = extent(values);
  const quantity = row.margin ? 'margin ' : (row.truth && 'left side ');
  return html('div.row', {},
    html('div.formula', { style: `padding-left: ${Math.min(row.depth, 8) * 0.9}em` }, code(row.formula),
      outcome !== null && html('span.outcome', {}, verdict(String(outcome)), ' overall'),
      hasCurve && html('span.span', {}, `${quantity}${formatNumber(low)} to ${formatNumber(high)}`)),
    responsivePicture((width) => svg('svg',
      { viewBox: `0 0 ${width} ${height + 12}`, role: 'img', 'aria-label': `${row.formula} over time` },
      hasCurve && numberCurve(values, row.margin ? 0 : decodeNumber(row.limit), width, height),
      truthStrip(row.truth, width, height + 2))));
}

function timeAxis(seconds) {
  return responsivePicture((width) => svg('svg', { viewBox: `0 0 ${width} 22`, 'aria-hidden': 'true' },
    svg('path.axis', { d: `M0,1H${width}` }),
    (seconds > 0 ? niceTicks([0, seconds], Math.max(3, Math.floor(width / 70))) : [0]).map((tick) => {
      const x = (width * tick) / (seconds || 1);
      const anchor = x < 20 ? 'text' : (x > width - 20 ? 'text.end' : 'text.middle');
      return [svg('path.axis', { d: `M${x},1v4` }), svg(anchor, { x, y: 18 }, `${formatNumber(tick, 6)} s`)];
    })));
}

function timeline(explanation, clock, seek) {
  const cursor = html('div.cursor');
  clock.listen(() => {
    cursor.style.left = `${Math.min(100, (100 * clock.time) / (explanation.seconds || 1))}%`;
  });
  // A time bin in which the value changes only once, from true to false or back, is not shown as mixed.
  for (const row of explanation.rows) row.truth = row.truth.replace(/tmf/g, 'tff').replace(/fmt/g, 'fft');
  const rows = explanation.rows.map((row, k) => timelineRow(row, k === 0 ? explanation.holds : null));
  const node = html('div.timeline', {}, rows, timeAxis(explanation.seconds), cursor);
  node.addEventListener('click', (event) => {
    const { left, width } = node.getBoundingClientRect();
    seek((explanation.seconds * Math.max(0, event.clientX - left)) / width);
  });
  const has = (letter) => explanation.rows.some((row) => row.truth.includes(letter));
  return html('div.subformulas', {}, node,
    legend(has('t') && boxKey('true', 'truth.true'), has('f') && boxKey('false', 'truth.false'),
      has('m') && boxKey('both', 'truth.mixed'), has('?') && boxKey('depends on later states', 'truth.unknown'),
      node.querySelector('.span') && has('t') + has('f') > 0 && lineKey('limit', 'reference')),
    explanation.lacksRows && note(`These are the first ${explanation.rows.length} subformulas.`));
}

// Without an animation there is only the timeline. `bad` is the truth value that counts against the property, or null
// if neither does.
function explanationView(label, explanation, floor, animation, bad) {
  const { people } = explanation;
  const outcomeClass = bad === null ? 'open' : (explanation.holds === bad ? 'bad' : 'good');
  const clock = new PlaybackClock(explanation.moment || 0);
  const playerNode = animation
    ? player(label, floor, animation, clock, { moment: explanation.moment, marked: people, outcomeClass }) : null;
  return [decisionSummary(explanation, outcomeClass), playerNode,
    timeline(explanation, clock, playerNode ? playerNode.seek : (time) => clock.set(time)),
    playerNode && subsamplingNote(animation, floor)];
}
