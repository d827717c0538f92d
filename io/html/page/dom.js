// Elements, numbers and tables. Text only ever goes in as a text node, so no name can become markup.
/* exported html, svg, decode, short, percent, counted, listed, code, note, verdict, table, responsive, redraw, figure,
   commandBlock, warningList, range, extent, inSeconds */

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') node.addEventListener(name, value);
    else if (value !== null && value !== false) node.setAttribute(name, value);
  }
  for (const child of children.flat(Infinity)) {
    if (child !== null && child !== undefined && child !== false) node.append(child);
  }
  return node;
}

// The class may follow the tag: 'p.note'. An attribute that is a function listens for the event of its name.
function html(selector, attributes = {}, ...children) {
  const [tag, ...classes] = selector.split('.');
  return fill(document.createElement(tag), { class: classes.join(' ') || null, ...attributes }, children);
}

function svg(selector, attributes = {}, ...children) {
  const [tag, ...classes] = selector.split('.');
  const node = document.createElementNS('http://www.w3.org/2000/svg', tag);
  return fill(node, { class: classes.join(' ') || null, ...attributes }, children);
}

// JSON has neither NaN nor infinity.
function decode(value) {
  if (typeof value === 'number') return value;
  return { inf: Infinity, '-inf': -Infinity }[value] || NaN;
}

function short(value, digits = 3) {
  const number = decode(value);
  if (Number.isNaN(number)) return 'undefined';
  if (!Number.isFinite(number)) return number > 0 ? '∞' : '−∞';
  const size = Math.abs(number);
  const rounded = size >= 10 ** digits && size < 1e15 ? Math.round(number) : Number(number.toPrecision(digits));
  return (size > 0 && size < 1e-4 ? rounded.toExponential() : String(rounded)).replace(/-/g, '−');
}

function percent(share) {
  return `${short(100 * share)}%`;
}

function inSeconds(time) {
  return `${Number(time.toFixed(4))} s`;
}

function counted(count, noun, plural = `${noun}s`) {
  return `${count} ${count === 1 ? noun : plural}`;
}

function listed(names, most = 6) {
  const shown = names.length > most ? [...names.slice(0, most - 1), `${names.length - most + 1} others`] : names;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} and ${shown[shown.length - 1]}`;
}

function range(count) {
  return Array.from({ length: count }, (_, k) => k);
}

// The least and the greatest of those that are finite.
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

// A column with nothing in it is left out. On a narrow screen a stacked table shows each row as a card.
function table(label, headings, rows, { numeric = [], stacked = false } = {}) {
  const columns = range(headings.length).filter((k) => rows.some((row) => row[k]));
  const cell = (tag, k, attributes, content) => html(numeric.includes(k) ? `${tag}.number` : tag, attributes, content);
  return html(stacked ? 'div.table.stacked' : 'div.table', { role: 'region', 'aria-label': label, tabindex: 0 },
    html('table', {},
      html('thead', {}, html('tr', {}, columns.map((k) => cell('th', k, { scope: 'col' }, headings[k])))),
      html('tbody', {}, rows.map((row) => html('tr', {},
        columns.map((k) => cell('td', k, { 'data-heading': headings[k] }, row[k] || null)))))));
}

const drawings = [];

// Pictures are drawn for the width that they get, so that their letters keep their size on a phone.
function responsive(draw) {
  const node = html('div.picture');
  node.refresh = () => node.replaceChildren(draw(node.drawnFor));
  drawings.push(node);
  return node;
}

function redraw() {
  const widths = drawings.map((node) => node.clientWidth);
  drawings.forEach((node, k) => {
    if (widths[k] === 0 || widths[k] === node.drawnFor) return;
    node.drawnFor = widths[k];
    node.refresh();
  });
}

function figure(title, body, ...caption) {
  return html('figure', {}, title && html('h3', {}, title), body, html('figcaption', {}, caption));
}

function commandBlock(command) {
  // Each word is a box, so that a line does not break after the dashes of an option.
  return html('pre.command', {}, command.split(/( )/).map((word) => (word === ' ' ? word : html('span', {}, word))));
}

function warningList(warnings) {
  return warnings.length > 0 && html('ul.warnings', {}, warnings.map((text) => html('li', {}, `Warning: ${text}`)));
}
