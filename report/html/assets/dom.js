// Helpers that build elements and tables, and format numbers. Text is only ever inserted as a text node, so no name
// from a scene can become markup.
/* exported html, svg, decodeNumber, formatNumber, formatPercent, countWithNoun, formatList, code, note, verdict, table,
   responsivePicture, redraw, figure, commandBlock, warningList, range, extent, formatSeconds */

function populate(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') node.addEventListener(name, value);
    else if (value !== null && value !== false) node.setAttribute(name, value);
  }
  for (const child of children.flat(Infinity)) {
    if (child !== null && child !== undefined && child !== false) node.append(child);
  }
  return node;
}

// Classes may follow the tag, as in 'p.note'. An attribute that is a function listens for the event of its name.
function html(selector, attributes = {}, ...children) {
  const [tag, ...classes] = selector.split('.');
  return populate(document.createElement(tag), { class: classes.join(' ') || null, ...attributes }, children);
}

function svg(selector, attributes = {}, ...children) {
  const [tag, ...classes] = selector.split('.');
  const node = document.createElementNS('http://www.w3.org/2000/svg', tag);
  return populate(node, { class: classes.join(' ') || null, ...attributes }, children);
}

// JSON has neither NaN nor infinity, so the data has null, 'inf' and '-inf' in their place.
function decodeNumber(value) {
  if (typeof value === 'number') return value;
  return { inf: Infinity, '-inf': -Infinity }[value] || NaN;
}

function formatNumber(value, digits = 3) {
  const number = decodeNumber(value);
  if (Number.isNaN(number)) return 'undefined';
  if (!Number.isFinite(number)) return number > 0 ? '∞' : '−∞';
  const size = Math.abs(number);
  const rounded = size >= 10 ** digits && size < 1e15 ? Math.round(number) : Number(number.toPrecision(digits));
  return (size > 0 && size < 1e-4 ? rounded.toExponential() : String(rounded)).replace(/-/g, '−');
}

function formatPercent(share) {
  return `${formatNumber(100 * share)}%`;
}

function formatSeconds(time) {
  return `${Number(time.toFixed(4))} s`;
}

function countWithNoun(count, noun, plural = `${noun}s`) {
  return `${count} ${count === 1 ? noun : plural}`;
}

function formatList(names, most = 6) {
  const shown = names.length > most ? [...names.slice(0, most - 1), `${names.length - most + 1} others`] : names;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} and ${shown[shown.length - 1]}`;
}

function range(count) {
  return Array.from({ length: count }, (_, k) => k);
}

// Returns the minimum and maximum of the finite values, or [0, 1] if there are none.
function extent(values) {
  const finite = values.filter(Number.isFinite);
  if (finite.length === 0) return [0, 1];
  return [finite.reduce((a, b) => Math.min(a, b)), finite.reduce((a, b) => Math.max(a, b))];
}

function code(text) {
  return html('code', {}, text);
}

function note(...children) {
  return html('p.note', {}, children);
}

function verdict(word) {
  const kind = { holds: 'good', true: 'good', fails: 'bad', false: 'bad' }[word] || 'open';
  return html(`span.verdict.${kind}`, {}, word);
}

// An empty column is left out. On a narrow screen a stacked table shows each row as a card.
function table(label, headings, rows, { numeric = [], stacked = false } = {}) {
  const columns = range(headings.length).filter((k) => rows.some((row) => row[k]));
  const cell = (tag, k, attributes, content) => html(numeric.includes(k) ? `${tag}.number` : tag, attributes, content);
  return html(stacked ? 'div.table.stacked' : 'div.table', { role: 'region', 'aria-label': label, tabindex: 0 },
    html('table', {},
      html('thead', {}, html('tr', {}, columns.map((k) => cell('th', k, { scope: 'col' }, headings[k])))),
      html('tbody', {}, rows.map((row) => html('tr', {},
        columns.map((k) => cell('td', k, { 'data-heading': headings[k] }, row[k] || null)))))));
}

const responsivePictures = [];

// A picture is redrawn for the width that it gets, so that its text keeps its size on a phone.
function responsivePicture(draw) {
  const node = html('div.picture');
  node.refresh = () => node.replaceChildren(draw(node.drawnFor));
  responsivePictures.push(node);
  return node;
}

function redraw() {
  const widths = responsivePictures.map((node) => node.clientWidth);
  responsivePictures.forEach((node, k) => {
    if (widths[k] === 0 || widths[k] === node.drawnFor) return;
    node.drawnFor = widths[k];
    node.refresh();
  });
}

function figure(title, body, ...caption) {
  return html('figure', {}, title && html('h3', {}, title), body, html('figcaption', {}, caption));
}

function commandBlock(command) {
  // Each word is an inline block, so that a line does not break after the dashes of an option.
  return html('pre.command', {}, command.split(/( )/).map((word) => (word === ' ' ? word : html('span', {}, word))));
}

function warningList(warnings) {
  return warnings.length > 0 && html('ul.warnings', {}, warnings.map((text) => html('li', {}, `Warning: ${text}`)));
}
