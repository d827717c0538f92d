// The page of `plan`, and the drawing of people at their current positions, which `predict` shares.
/* global html, svg, formatNumber, formatPercent, extent, range, note, table, figure, responsivePicture, legend, boxKey,
   dotKey, niceTicks, floorPlanView, visibleBox, boundingPoints, groupColours, groupKeys, nameTags */
/* exported planPage, peopleLayer */

const PROBABILITY_STEPS = [0, 0.2, 0.4, 0.6, 0.8, 0.95];

function probabilityClass(probability) {
  return `probability${PROBABILITY_STEPS.filter((step) => probability >= step).length - 1}`;
}

// Draws each person with a line for one second of their velocity. `named` selects those who get a name tag.
function peopleLayer(view, people, named) {
  const colours = groupColours(people);
  return svg('g', {},
    people.map(({ id, group, at, radius, velocity }) => [
      svg(`path.link.${colours.get(group)}`, { d: view.path([at, [at[0] + velocity[0], at[1] + velocity[1]]]) }),
      svg(`circle.person.${colours.get(group)}`,
        { cx: view.pixel(at)[0], cy: view.pixel(at)[1], r: Math.max(2.5, view.scale * radius) },
        svg('title', {}, id))]),
    nameTags(view, people.filter(named).slice(0, 12).map(({ id, at, radius }) => ({ text: id, at, radius })), people));
}

function moveName({ action, turn, hold }) {
  const degrees = Math.round(Math.abs(turn));
  const direction = { 0: 'ahead', 180: 'back' }[degrees] || `${degrees}° ${turn > 0 ? 'left' : 'right'}`;
  if (hold === 'inf') return 'wait';
  return hold === 0 ? 'follow the route' : `${action === 'stop' ? 'stop' : direction} for ${hold} s`;
}

// Returns the displacement at the end of a move. Following the route has no end, so it is drawn a little longer than
// the others.
function moveDisplacement(move, moves) {
  const seconds = move.hold === 0 ? 1.25 * Math.max(1, extent(moves.map((one) => one.hold))[1]) : Number(move.hold) ||
    0;
  return move.group_velocity.map((speed) => speed * seconds);
}

// The advised move is the first. All stops end at the origin, so they are drawn as rings round it.
function fan(moves, pixel, size) {
  const [x, y] = pixel([0, 0]);
  const stops = moves.filter((move) => move.action === 'stop');
  const dot = (move, classes, more) => {
    const [cx, cy] = pixel(moveDisplacement(move, moves));
    const r = size * (1 + 0.7 * Math.max(0, stops.indexOf(move))) + more;
    return svg(`circle.${classes}`, { cx, cy, r },
      svg('title', {}, `${moveName(move)}: ${move.probability.toFixed(3)}`));
  };
  const ray = (move, classes) => svg(`path.${classes}`, { d: `M${x},${y}L${pixel(moveDisplacement(move, moves))}` });
  return svg('g', {}, moves.map((move) => ray(move, 'grid')), ray(moves[0], 'advised'),
    [...moves].reverse().map((move) => dot(move, `move.${probabilityClass(move.probability)}`, 0)),
    dot(moves[0], 'advised', 3.5));
}

function fanFigure(moves) {
  const reach = Math.max(0.5, extent(moves.map((move) => Math.hypot(...moveDisplacement(move, moves))))[1]);
  const picture = responsivePicture((width) => {
    const side = Math.min(width, 440);
    const scale = (side / 2 - 16) / reach;
    const pixel = ([x, y]) => [width / 2 + scale * x, side / 2 - scale * y];
    return svg('svg.fan', { viewBox: `0 0 ${width} ${side}`, role: 'img', 'aria-label': 'The moves, by probability' },
      niceTicks([0, reach], 3).slice(1).map((metres) => [
        svg('circle.grid', { cx: width / 2, cy: side / 2, r: scale * metres }),
        svg('text.tag.middle', { x: width / 2, y: side / 2 + scale * metres + 13 }, `${formatNumber(metres)} m`)]),
      fan(moves, pixel, side / 72));
  });
  const describe = (k) => `${PROBABILITY_STEPS[k]} to ${PROBABILITY_STEPS[k + 1] || 1}`;
  return figure('The fan of moves',
    [picture, legend(range(PROBABILITY_STEPS.length).map((k) => boxKey(describe(k), `move.probability${k}`)),
      dotKey('advised', 'advised'))],
    'Each dot is where a move ends, coloured by the probability that the constraints hold. Stops are in the middle.');
}

function situationFigure(data, moves) {
  const { people, everyPerson } = data.standing;
  const reach = moves.length > 0 ? moveDisplacement(moves[0], moves) : [0, 0];
  const end = data.at.map((value, axis) => value + reach[axis]);
  const box = visibleBox(data.floor,
    [data.at, end, ...people.map((person) => person.at), ...boundingPoints(data.goal)]);
  const isNamed = ({ id }) => id === data.user || (people.length <= 12 && !data.party.includes(id));
  const picture = responsivePicture((width) => {
    const view = floorPlanView('The situation', data.floor, box, width);
    view.under.append(view.shape('goal', data.goal));
    const [cx, cy] = view.pixel(end);
    view.under.append(
      svg('path.advised', { d: view.path([data.at, end]) }), svg('circle.advised', { cx, cy, r: 3 }));
    view.over.append(peopleLayer(view, people, isNamed));
    return view.root;
  });
  return figure('The situation',
    [picture, legend(groupKeys(people), boxKey('goal', 'goal'), dotKey('advised', 'advised'))],
    'A line shows a second of someone\'s velocity.',
    data.hasCrowds && ' Crowds are drawn afresh in each run, and are not shown.',
    everyPerson > 1 && ` One person in ${everyPerson} is shown.`,
    data.floor.partial && ' Part of the floor plan is left out.');
}

function planPage(data) {
  const moves = data.arrived || data.no_route ? [] : data.moves;
  const [advice, ...more] = data.instruction.trim().split('\n');
  const rows = moves.map((move, k) => [
    [moveName(move), k === 0 && [' ', html('span.verdict.good', {}, 'advised')]],
    Math.hypot(...move.group_velocity).toFixed(2),
    html(`span.swatch.${probabilityClass(move.probability)}`, {}, move.probability.toFixed(3)),
    html('span.nowrap', {}, `[${move.interval.map((end) => end.toFixed(3)).join(', ')}]`), String(move.runs),
    move.time_to_goal === null ? '–' : `${move.time_to_goal.toFixed(1)} s`]);
  return [html('div.callout.good', {}, html('p', {}, html('strong', {}, advice)),
    more.map((line) => html('p', {}, line))),
  html('div.pair', {}, situationFigure(data, moves), moves.length > 0 && fanFigure(moves)),
  moves.length > 0 && html('section', {}, html('h2', {}, 'Moves'),
    table('Moves', ['move', 'm/s', 'probability', `${formatPercent(1 - data.alpha)} interval`, 'runs', 'to goal'], rows,
      { numeric: [1, 2, 3, 4, 5] }),
    note(`${data.runs} runs in all.`,
      data.total > moves.length && ` These are the first ${moves.length} of ${data.total} moves.`))];
}
