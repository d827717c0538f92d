// Plots a property's estimates and intervals along the ranges of a sweep or a search.
/* global html, svg, decodeNumber, extent, figure, chart, pathThrough, marker, paddedDomain, legend, lineKey, boxKey,
   range, SERIES_STYLES */
/* exported sweepFigure */

// The range with the most values goes along x, and the others make one curve for each of their combinations.
function curvesOf(axes, results) {
  const sizes = range(axes.length).map((k) => new Set(results.map((result) => result.values[k])).size);
  const along = sizes.lastIndexOf(Math.max(...sizes));
  const curves = new Map();
  for (const result of results) {
    const name = range(axes.length).filter((k) => k !== along).map((k) => `${axes[k]}=${result.values[k]}`).join(', ');
    if (!curves.has(name)) curves.set(name, []);
    curves.get(name).push({
      ...result, x: result.values[along], y: decodeNumber(result.estimate), low: decodeNumber(result.low),
      high: decodeNumber(result.high),
    });
  }
  for (const points of curves.values()) points.sort((a, b) => a.x - b.x);
  return { along, curves: [...curves] };
}

function estimateAxis(points) {
  const { scale, rareValue } = points[0];
  const values = points.flatMap((point) => [point.low, point.y, point.high]);
  if (scale === 'probability') return { label: 'probability', domain: [0, 1] };
  if (scale === 'difference') {
    return { label: 'difference in probability', domain: paddedDomain(extent([0, ...values])) };
  }
  if (scale === 'measure') return { label: 'estimate', domain: paddedDomain(extent(values)) };
  // Which outcome is the rare one may change along the range.
  for (const point of points.filter((one) => one.rareValue !== rareValue)) {
    Object.assign(point, { y: 1 - point.y, low: 1 - point.high, high: 1 - point.low });
  }
  const [low, high] = extent(points.flatMap((point) => [point.low, point.y, point.high]).map(Math.log10));
  return { label: `probability of ${rareValue}`, log: true,
    domain: [10 ** (Math.ceil(low) - 1), 10 ** Math.ceil(high)] };
}

function sweepCurve(points, series, X, Y) {
  const known = points.filter((point) => !Number.isNaN(point.y));
  const edge = (side) => known.map((point) => [X(point.x), Y(point[side])]);
  return svg(`g.curve.series${series}`, {},
    svg('path.band', { d: known.length > 0 && `${pathThrough([...edge('low'), ...edge('high').reverse()])}z` }),
    svg('path.line', { d: pathThrough(edge('y')) }),
    known.length <= 60 && known.map((point) => svg(point.verdict === 'fails' ? 'g.hollow' : 'g', {},
      svg('path.whisker', { d: `M${X(point.x)},${Y(point.low)}V${Y(point.high)}` }),
      marker(series, X(point.x), Y(point.y), 4, `${point.x}: ${point.cells[3]} ${point.cells[4]} ${point.cells[2]}`))));
}

function sweepFigure(data, { results, search }) {
  const { along, curves } = curvesOf(data.axes, results);
  const shown = curves.slice(0, SERIES_STYLES);
  const points = shown.flatMap(([, some]) => some);
  const domain = paddedDomain(extent(points.map((point) => point.x)), 0.04);
  const y = estimateAxis(points);
  const limit = points[0].scale === 'difference' ? 0 : points[0].threshold;
  const hasLimit = limit !== null && points.every((point) => point.threshold === points[0].threshold);
  const bracket = search && search.holdsAt !== null && search.failsAt !== null &&
    extent([search.holdsAt, search.failsAt]);
  const paint = (X, Y) => [
    bracket && svg('rect.bracket',
      { x: X(bracket[0]), y: 10, width: X(bracket[1]) - X(bracket[0]), height: Y(y.domain[0]) - 10 }),
    hasLimit && svg('path.limit', { d: `M${X(domain[0])},${Y(limit)}H${X(domain[1])}` }),
    shown.map(([, some], series) => sweepCurve(some, series, X, Y))];
  return figure(`Along ${data.axes[along]}`, html('div', {},
    chart(`The ${y.label} against ${data.axes[along]}`, { label: data.axes[along], domain }, y, paint),
    legend(shown.map(([name], series) => name !== '' && lineKey(name, `series${series}`, series)),
      points.some((point) => point.verdict === 'fails') && lineKey('fails', 'series0.hollow', 0),
      hasLimit && lineKey('threshold', 'reference'), bracket && boxKey('the verdict changes', 'bracket'))),
  `Each estimate with its ${data.columns[4]}.`,
  curves.length > shown.length && ` These are the first ${shown.length} of ${curves.length} curves.`);
}
