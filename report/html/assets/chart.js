// Draws charts with two axes, and their legends.
/* global html, svg, formatNumber, range, responsivePicture */
/* exported chart, pathThrough, marker, legend, lineKey, boxKey, dotKey, niceTicks, paddedDomain, SERIES_STYLES */

// The number of series styles. Each has its own marker as well as its own colour.
const SERIES_STYLES = 6;

function niceTicks([low, high], count) {
  const rough = (high - low) / count;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * [1, 2, 5, 10].find((factor) => factor * decade >= rough * 0.999);
  const first = Math.ceil(low / step - 1e-9);
  return range(Math.floor(high / step + 1e-9) - first + 1).map((k) => (first + k) * step);
}

function paddedDomain([low, high], share = 0.05) {
  const margin = high > low ? share * (high - low) : Math.max(Math.abs(low) * share, 0.5);
  return [low - margin, high + margin];
}

// Returns a function from values to pixels. A value outside the domain, even an infinite one, goes to its edge.
function scale({ domain: [low, high], log }, from, to) {
  const warp = log ? Math.log10 : Number;
  return (value) => {
    const share = (warp(Math.min(Math.max(value, low), high)) - warp(low)) / (warp(high) - warp(low));
    return Math.round(10 * (from + share * (to - from))) / 10;
  };
}

function axisTicks({ domain, log }, count) {
  if (!log) return niceTicks(domain, count);
  return niceTicks(domain.map(Math.log10), count).filter(Number.isInteger).map((power) => 10 ** power);
}

function pathThrough(points) {
  return points.map(([x, y], k) => `${k === 0 ? 'M' : 'L'}${x},${y}`).join('');
}

function marker(series, x, y, size = 4, hint = null) {
  const corners = (count, turn, reach) => `${pathThrough(range(count).map((k) => {
    const angle = 2 * Math.PI * (k / count + turn);
    return [x + reach * size * Math.sin(angle), y - reach * size * Math.cos(angle)];
  }))}z`;
  const shapes = [[16, 0, 1], [4, 1 / 8, 1.25], [3, 0, 1.35], [4, 0, 1.3], [3, 1 / 2, 1.35], [5, 0, 1.15]];
  return svg('path.marker', { d: corners(...shapes[series % SERIES_STYLES]) }, hint && svg('title', {}, hint));
}

// An axis is {label, domain, log}. `paint` gets the two scales and returns the marks.
function chart(label, x, y, paint, { square = false } = {}) {
  return responsivePicture((width) => {
    const yTicks = axisTicks(y, 5);
    const left = 32 + 7 * Math.max(2, ...yTicks.map((tick) => formatNumber(tick, 6).length));
    const right = width - 14;
    const bottom = 10 + (square ? right - left : Math.min(250, Math.max(180, 0.5 * width)));
    const X = scale(x, left, right);
    const Y = scale(y, bottom, 10);
    return svg('svg.chart', { viewBox: `0 0 ${width} ${bottom + 42}`, role: 'img', 'aria-label': label },
      yTicks.map((tick) => [
        svg('path.grid', { d: `M${left},${Y(tick)}H${right}` }),
        svg('text.end', { x: left - 7, y: Y(tick) + 4 }, formatNumber(tick, 6))]),
      axisTicks(x, square ? 5 : Math.max(3, Math.floor((right - left) / 60))).map((tick) => [
        svg('path.axis', { d: `M${X(tick)},${bottom}v4` }),
        svg('text.middle', { x: X(tick), y: bottom + 17 }, formatNumber(tick, 8))]),
      svg('path.axis', { d: `M${left},10V${bottom}H${right}` }),
      svg('text.middle.title', { x: (left + right) / 2, y: bottom + 36 }, x.label),
      svg('text.middle.title', { transform: `translate(13,${(bottom + 10) / 2}) rotate(-90)` }, y.label),
      paint(X, Y));
  });
}

function key(text, ...marks) {
  return html('li', {}, svg('svg', { viewBox: '0 0 24 14', 'aria-hidden': 'true' }, marks), html('span', {}, text));
}

function lineKey(text, classes, series = null) {
  return key(text, svg(`g.${classes}`, {},
    svg('path.line', { d: 'M1,7H23' }), series !== null && marker(series, 12, 7)));
}

function boxKey(text, classes, attributes = {}) {
  return key(text, svg(`rect.${classes}`, { x: 2, y: 1, width: 20, height: 12, ...attributes }));
}

function dotKey(text, classes) {
  return key(text, svg(`circle.${classes}`, { cx: 16, cy: 7, r: 5.5 }));
}

function legend(...keys) {
  return html('ul.legend', {}, keys);
}
