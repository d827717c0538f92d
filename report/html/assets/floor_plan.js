// Draws the floor plan with a scale bar, and the name tags and heat maps that go on it. The y axis points up.
/* global svg, formatNumber, extent, range, pathThrough, legend, boxKey, dotKey, SERIES_STYLES */
/* exported floorPlanView, visibleBox, boundingBox, boundingPoints, groupColours, groupKeys, heatLayer, heatLegend,
   nameTags */

function boundingPoints(shape) {
  return shape.corners || [-1, 1].map((side) => shape.centre.map((value) => value + side * shape.radius));
}

function boundingBox(points, margin = 0) {
  const [left, right] = extent(points.map((point) => point[0]));
  const [bottom, top] = extent(points.map((point) => point[1]));
  return { left: left - margin, right: right + margin, bottom: bottom - margin, top: top + margin };
}

// Returns the box to show: the whole floor plan and the points, or only the area near the points if the plan is much
// larger.
function visibleBox(floor, points) {
  const shapes = [...floor.obstacles, ...floor.semi_obstacles, ...floor.zones.map((zone) => zone.shape)];
  const size = (box) => Math.max(box.right - box.left, box.top - box.bottom);
  const whole = boundingBox([...floor.walls.flat(), ...shapes.flatMap(boundingPoints), ...points], 0.5);
  const close = boundingBox(points, 4);
  return points.length > 0 && size(whole) > Math.max(40, 3 * size(close)) ? close : whole;
}

function scaleBar(pixelsInMetre, width, y) {
  const most = Math.min(width / 4, 110) / pixelsInMetre;
  const decade = 10 ** Math.floor(Math.log10(most));
  const metres = decade * [5, 2, 1].find((factor) => factor * decade <= most * 1.001);
  return svg('g.scale', {},
    svg('path.axis', { d: `M8,${y - 4}v4h${metres * pixelsInMetre}v-4` }),
    svg('text', { x: 14 + metres * pixelsInMetre, y: y + 1 }, `${formatNumber(metres)} m`));
}

// The caller adds its marks to the layer `under`, which is below the walls, or to `over`.
function floorPlanView(label, floor, box, width, mostHeight = 440) {
  const scale = Math.min((width - 8) / Math.max(box.right - box.left, 3),
    mostHeight / Math.max(box.top - box.bottom, 2));
  const height = Math.ceil(scale * Math.max(box.top - box.bottom, 2)) + 8;
  const pixel = ([x, y]) => [
    Math.round(10 * (width / 2 + scale * (x - (box.left + box.right) / 2))) / 10,
    Math.round(10 * (height / 2 - scale * (y - (box.bottom + box.top) / 2))) / 10];
  const path = (points) => pathThrough(points.map(pixel));
  const shape = (classes, { corners, centre, radius }) => (corners
    ? svg(`path.${classes}`, { d: `${path(corners)}z` })
    : svg(`circle.${classes}`, { cx: pixel(centre)[0], cy: pixel(centre)[1], r: Math.max(1, scale * radius) }));
  const zoneName = ({ name, shape: outline }) => {
    const { left, right, bottom, top } = boundingBox(boundingPoints(outline));
    if (6 * name.length > scale * (right - left) + 8) return null;
    const [x, y] = pixel([(left + right) / 2, outline.corners ? top : (top + bottom) / 2]);
    const isCorner = Boolean(outline.corners) && 6 * name.length + 16 < scale * (right - left);
    return isCorner ? svg('text.zone-name', { x: pixel([left, top])[0] + 5, y: y + 14 }, name)
      : svg('text.zone-name.middle', { x, y: y + (outline.corners ? 14 : 4) }, name);
  };
  // Without walls, only coordinates tell where this is.
  const hasNoWalls = floor.walls.length + floor.obstacles.length === 0;
  const middle = [box.left + box.right, box.bottom + box.top].map((sum) => (sum / 2).toFixed(1)).join(', ');
  const under = svg('g');
  const over = svg('g');
  const root = svg('svg.floor', { viewBox: `0 0 ${width} ${height + 18}`, role: 'img', 'aria-label': label },
    svg('svg', { width, height },
      hasNoWalls && svg('rect.ground', { width, height, rx: 4 }),
      floor.zones.map((zone) => shape('zone', zone.shape)),
      floor.semi_obstacles.map((outline) => shape('semi-obstacle', outline)), under,
      floor.obstacles.map((obstacle) => shape('obstacle', obstacle)),
      svg(scale < 10 ? 'path.wall.fine' : 'path.wall', { d: floor.walls.map(path).join('') }),
      floor.zones.map(zoneName), over),
    scaleBar(scale, width, height + 11),
    hasNoWalls && svg('text.end', { x: width - 4, y: height + 13 }, `centred on (${middle})`));
  return { root, under, over, scale, pixel, path, shape, width, height };
}

// Maps each group's name to its colour class. Colours are given out in the order of first appearance.
function groupColours(people) {
  const colours = new Map([['', 'alone']]);
  for (const { group } of people) {
    if (!colours.has(group)) colours.set(group, `series${(colours.size - 1) % SERIES_STYLES}`);
  }
  return colours;
}

function groupKeys(people) {
  const groups = [...groupColours(people)].slice(1);
  return [
    groups.length > SERIES_STYLES ? dotKey('in a group; lines join its members', 'person.series0')
      : groups.map(([name, colour]) => dotKey(name, `person.${colour}`)),
    groups.length > 0 && people.some((person) => !person.group) && dotKey('no group', 'person.alone')];
}

// Puts a tag for each of `named`, {text, at, radius}, beside its person, where it covers the fewest people and no other
// tag.
function nameTags(view, named, everyone) {
  const bodies = everyone.map(({ at, radius }) => [...view.pixel(at), view.scale * radius, view.scale * radius]);
  const tags = [];
  return named.map(({ text, at, radius }) => {
    const [x, y] = view.pixel(at);
    const half = 3.5 * text.length;
    const off = Math.max(view.scale * radius, 3) + 6;
    const covered = (boxes, [a, b]) => boxes.filter(([c, d, across, up]) => (
      Math.abs(a - c) < half + across && Math.abs(b - d) < 7 + up)).length;
    const [place] = [[x, y - off - 6], [x, y + off + 6], [x + off + half, y], [x - off - half, y]]
      .filter(([a, b]) => a > half && a < view.width - half && b > 7 && b < view.height - 7)
      .filter((one) => covered(tags, one) === 0).sort((a, b) => covered(bodies, a) - covered(bodies, b));
    if (place) tags.push([...place, half, 7]);
    return place && svg('text.tag.middle', { x: place[0], y: place[1] + 4 }, text);
  });
}

// A heat map with few steps uses the stronger colours of the ramp.
function heatClass(level, steps) {
  return `heat.heat${level + Math.min(3, 6 - steps.length)}`;
}

// Cells are {at, value}, and `steps` are the ascending values at which the shade changes.
function heatLayer(view, cells, side, steps) {
  const size = Math.max(view.scale * side, 1);
  const paths = steps.map(() => '');
  for (const { at, value } of cells) {
    const [x, y] = view.pixel([at[0] - side / 2, at[1] + side / 2]);
    const level = steps.filter((step) => value >= step).length - 1;
    if (level >= 0) paths[level] += `M${x},${y}h${size}v${size}h${-size}z`;
  }
  return paths.map((d, level) => d !== '' && svg(`path.${heatClass(level, steps)}`, { d }));
}

function heatLegend(steps, describe) {
  return legend(range(steps.length).map((level) => boxKey(describe(steps[level]), heatClass(level, steps))));
}
