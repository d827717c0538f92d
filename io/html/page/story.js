// What a formula did in one run: the moment that settled it, in words, and its subformulas on a timeline.
/* global html, svg, code, decode, short, listed, inSeconds, extent, responsive, note, niceTicks, padded, legend,
   boxKey, lineKey, verdict, Clock, player, filmNotes */
/* exported storyView, hatching */

// So that false differs from true in more than its colour.
function hatching() {
  return svg('svg.definitions', { 'aria-hidden': 'true' },
    svg('pattern', { id: 'hatch', width: 5, height: 5, patternUnits: 'userSpaceOnUse', patternTransform: 'rotate(45)' },
      svg('rect.hatch-ground', { width: 5, height: 5 }), svg('rect.hatch-line', { width: 2, height: 5 })));
}

function factItem({ formula, holds, quantity, value, people }, isAlone) {
  return html('li', {}, code(formula), ` is ${holds}`,
    quantity !== '' && [': ', quantity.length > 20 ? 'its left side' : code(quantity), ` is ${short(value, 4)}`],
    people.length > 1 && !isAlone ? `. This involves ${listed(people)}.` : '.');
}

function momentInWords({ holds, moment, facts, moreFacts, people, lacksPeople }, mood) {
  if (moment === null) return null;
  const names = lacksPeople ? `${people.slice(0, 5).join(', ')} and many others` : listed(people);
  return html(`div.moment.${mood}`, {},
    html('p', {}, html('strong', {}, `At ${inSeconds(moment)} the formula turns out ${holds}`),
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

// A few wild values, as a time to contact has, are cut off so that the rest can be seen.
function curveDomain(values, level) {
  const sorted = values.filter(Number.isFinite).sort((a, b) => a - b);
  const [low, high] = extent([level, ...[0.1, 0.9].map((share) => sorted[Math.floor(share * sorted.length)])]);
  const reach = high > low && Number.isFinite(level) ? high - low : Infinity;
  return padded(extent([level, ...sorted.map((value) => Math.min(Math.max(value, low - reach), high + reach))]), 0.08);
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

// `outcome` is the value of the whole formula, for its own row.
function timelineRow(row, outcome) {
  const values = row.values.map(decode);
  const hasCurve = values.some(Number.isFinite);
  const height = hasCurve ? (row.truth ? 34 : 80) : 0;
  const [low, high] = extent(values);
  const quantity = row.margin ? 'margin ' : (row.truth && 'left side ');
  return html('div.row', {},
    html('div.formula', { style: `padding-left: ${Math.min(row.depth, 8) * 0.9}em` }, code(row.formula),
      outcome !== null && html('span.outcome', {}, verdict(String(outcome)), ' overall'),
      hasCurve && html('span.span', {}, `${quantity}${short(low)} to ${short(high)}`)),
    responsive((width) => svg('svg',
      { viewBox: `0 0 ${width} ${height + 12}`, role: 'img', 'aria-label': `${row.formula} over time` },
      hasCurve && numberCurve(values, row.margin ? 0 : decode(row.limit), width, height),
      truthStrip(row.truth, width, height + 2))));
}

function timeAxis(seconds) {
  return responsive((width) => svg('svg', { viewBox: `0 0 ${width} 22`, 'aria-hidden': 'true' },
    svg('path.axis', { d: `M0,1H${width}` }),
    (seconds > 0 ? niceTicks([0, seconds], Math.max(3, Math.floor(width / 70))) : [0]).map((tick) => {
      const x = (width * tick) / (seconds || 1);
      const anchor = x < 20 ? 'text' : (x > width - 20 ? 'text.end' : 'text.middle');
      return [svg('path.axis', { d: `M${x},1v4` }), svg(anchor, { x, y: 18 }, `${short(tick, 6)} s`)];
    })));
}

function timeline(story, clock, seek) {
  const cursor = html('div.cursor');
  clock.listen(() => {
    cursor.style.left = `${Math.min(100, (100 * clock.time) / (story.seconds || 1))}%`;
  });
  // A stretch in which the value merely changes is no mixture.
  for (const row of story.rows) row.truth = row.truth.replace(/tmf/g, 'tff').replace(/fmt/g, 'fft');
  const rows = story.rows.map((row, k) => timelineRow(row, k === 0 ? story.holds : null));
  const node = html('div.timeline', {}, rows, timeAxis(story.seconds), cursor);
  node.addEventListener('click', (event) => {
    const { left, width } = node.getBoundingClientRect();
    seek((story.seconds * Math.max(0, event.clientX - left)) / width);
  });
  const has = (letter) => story.rows.some((row) => row.truth.includes(letter));
  return html('div.subformulas', {}, node,
    legend(has('t') && boxKey('true', 'truth.true'), has('f') && boxKey('false', 'truth.false'),
      has('m') && boxKey('both', 'truth.mixed'), has('?') && boxKey('depends on later states', 'truth.unknown'),
      node.querySelector('.span') && has('t') + has('f') > 0 && lineKey('limit', 'reference')),
    story.lacksRows && note(`These are the first ${story.rows.length} subformulas.`));
}

// Without a film there is only the timeline. `bad` is the value that counts against the property, if either does.
function storyView(label, story, floor, film, bad) {
  const { people } = story;
  const mood = bad === null ? 'open' : (story.holds === bad ? 'bad' : 'good');
  const clock = new Clock(story.moment || 0);
  const screen = film ? player(label, floor, film, clock, { moment: story.moment, marked: people, mood }) : null;
  return [momentInWords(story, mood), screen,
    timeline(story, clock, screen ? screen.seek : (time) => clock.set(time)), screen && filmNotes(film, floor)];
}
