// The pages of `check` and `monitor`.
/* global html, svg, code, decodeNumber, formatNumber, note, verdict, table, commandBlock, warningList, explanationView,
   runSampleView, sweepFigure, visibleBox, decodeAnimation */
/* exported checkPage, monitorPage */

// Draws the confidence interval on a scale from 0 to 1, with the threshold if there is one.
function intervalBar(result) {
  if (result.scale !== 'probability' || result.estimate === null) return null;
  const X = (value) => 4 + 112 * decodeNumber(value);
  return svg(`svg.interval.${result.verdict === 'fails' ? 'bad' : 'good'}`,
    { viewBox: '0 0 120 16', 'aria-hidden': 'true' },
    svg('path.axis', { d: 'M4,5v6M116,5v6' }), svg('path.grid', { d: 'M4,8H116' }),
    svg('path.span', { d: `M${X(result.low)},8H${X(result.high)}` }),
    svg('circle.marker', { cx: X(result.estimate), cy: 8, r: 3 }),
    result.threshold !== null && svg('path.whisker.reference', { d: `M${X(result.threshold)},0v16` }));
}

// Returns the cells of a result that follow the property's name and query.
function resultCells(result) {
  const [, , word, estimate, interval, ...rest] = result.cells;
  return [word && verdict(word), estimate, html('span.nowrap', {}, interval), intervalBar(result), ...rest];
}

function resultTable(label, data, headings, rows, stacked) {
  const all = [...headings, ...data.columns.slice(2, 5), '0 to 1', ...data.columns.slice(5)];
  return table(label, all, rows, { numeric: [headings.length + 1, headings.length + 4], stacked });
}

function propertyLink(name, k, data) {
  return k < data.explained || (data.axes && data.axes.length > 0) ? html('a', { href: `#property-${k}` }, name) : name;
}

function overview(data) {
  if (data.axes.length === 0) {
    return resultTable('Results', data, data.columns.slice(0, 2), data.properties.flatMap(({ name, results }, k) => (
      results.map((result) => [propertyLink(name, k, data), result.cells[1], ...resultCells(result)]))), true);
  }
  const tally = ({ results }) => ['holds', 'fails', 'undecided'].map((word) => {
    const count = results.filter((result) => result.verdict === word).length;
    return count > 0 && html('span.tally', {}, verdict(word), ` in ${count}`);
  });
  return table('Results', ['property', 'query', 'rows', 'verdicts', 'search'], data.properties.map((property, k) => [
    propertyLink(property.name, k, data), property.results[0].cells[1], String(property.results.length),
    tally(property).some(Boolean) && tally(property), property.search && property.search.finding,
  ]), { numeric: [2], stacked: true });
}

function heading(property, k, ...more) {
  return [html('h2', { id: `property-${k}` }, html('span', {}, property.name), more),
    property.query !== property.name && html('p.query', {}, code(property.query)), warningList(property.warnings),
    property.trouble && note(`This could not be shown in full: ${property.trouble}`)];
}

function exampleRunView(entry, data, property) {
  const title = [entry.title, entry.measure !== undefined && ` of the first runs (${formatNumber(entry.measure, 4)})`,
    `: ${entry.branched ? 'a branch of ' : ''}run ${entry.run}`,
    entry.side && `, ${entry.side}`].filter(Boolean).join('');
  const isMeasure = entry.measure !== undefined;
  return html('article.example-run', {}, html('h3', {}, title),
    explanationView(title, entry.story, data.floors[entry.floor], entry.film, isMeasure ? null : property.against),
    commandBlock(entry.command));
}

function hasWideFloorPlan({ floor, film: animation }, data) {
  const box = visibleBox(data.floors[floor], decodeAnimation(animation).walks.flatMap((walk) => walk.points));
  return box.right - box.left > 2.2 * (box.top - box.bottom);
}

function propertySection(property, k, data) {
  const { results, stories = [], surveys = [] } = property;
  const isSweep = data.axes.length > 0;
  if (!isSweep && k >= data.explained) return null;
  const [first] = results;
  const outcome = html('span.outcome', {}, first.verdict && verdict(first.verdict),
    first.estimate !== null && ` ${first.cells[3]} ${first.cells[4]}`);
  return html('section', {}, heading(property, k, !isSweep && outcome),
    isSweep && [sweepFigure(data, property), resultTable(`Rows of ${property.name}`, data, data.axes,
      results.map((result) => [...result.values.map(String), ...resultCells(result)]), false)],
    isSweep && stories.length > 0 &&
      html('p.lead', {}, 'The pictures below are of the row with ', code(property.row), '.'),
    k < data.explained && stories.length === 0 && note('There is no run to play.'),
    surveys.map((sample) => runSampleView(sample, surveys, data.floors, first.cells[1] === 'P=?')),
    html(stories.length === 1 || stories.some((entry) => hasWideFloorPlan(entry, data)) ? 'div' : 'div.pair', {},
      stories.map((entry) => exampleRunView(entry, data, property))));
}

function truncationNote(data, listed) {
  return data.total > data.explained &&
    note(`Of the ${data.total} properties, the first ${data.explained} have runs to look at`,
      listed < data.total ? ` and the first ${listed} are listed.` : '.');
}

function checkPage(data) {
  return [
    data.stopped && html('p.alert', {}, `This check was cut short${data.error ? ` by an error: ${data.error}` : '.'}`),
    data.baseline && html('p.lead', {}, 'Each probability is compared with that in the baseline, ',
      code(data.baseline), '.'),
    overview(data), html('p.note.lines', {}, data.closing),
    data.properties.some((property) => property.search) &&
      note(`The search assumes that a probability only rises, or only falls, with ${data.axes[0]}.`),
    data.everyRow > 1 && note(`To keep the page small, it has one row in ${data.everyRow}.`),
    truncationNote(data, data.properties.length),
    data.properties.map((property, k) => propertySection(property, k, data))];
}

function monitorPage(data) {
  const isMeasure = (result) => result.measure !== undefined;
  const valueOf = (result) => !isMeasure(result) && verdict(result.value === null ? 'undecided' : String(result.value));
  const number = (value) => (value === null ? '–' : formatNumber(value, 6));
  return [
    table('Results', ['property', 'value', 'robustness', 'measure'], data.results.map((result, k) => [
      propertyLink(result.name, k, data), valueOf(result), !isMeasure(result) && number(result.robustness),
      isMeasure(result) && number(result.measure)]), { numeric: [2, 3], stacked: true }),
    Boolean(data.start) && note(`Times count from ${data.start} s of the recording.`),
    truncationNote(data, data.results.length),
    data.results.slice(0, data.explained).map((result, k) => html('section', {},
      heading(result, k, html('span.outcome', {}, isMeasure(result) ? number(result.measure) : valueOf(result))),
      result.story && html('article.example-run', {},
        explanationView(result.name, result.story, data.floor, data.film, isMeasure(result) ? null : false))))];
}
