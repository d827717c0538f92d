// The page of `predict`.
/* global html, svg, formatNumber, formatPercent, countWithNoun, range, note, figure, responsivePicture, legend,
   floorPlanView, visibleBox, groupColours, groupKeys, heatLayer, heatLegend, peopleLayer, PlaybackClock,
   playbackControls */
/* exported predictPage */

const OCCUPANCY_STEPS = [0.001, 0.005, 0.02, 0.05, 0.15, 0.4];
const SNAPSHOTS = 4;

function cellsOf(map, { cell, corner }) {
  return range(map.cells.length / 3).map((k) => ({
    at: [0, 1].map((axis) => corner[axis] + cell * map.cells[3 * k + axis]), value: map.cells[3 * k + 2] / 1e4,
  })).filter(({ value }) => value >= OCCUPANCY_STEPS[0]);
}

// `cells` is a function, which returns the cells to show each time that the picture is drawn.
function occupancyPicture(data, box, cells, height) {
  const { people } = data.standing;
  return responsivePicture((width) => {
    const view = floorPlanView('Occupancy', data.floor, box, width, height);
    view.under.append(svg('g', {}, heatLayer(view, cells(), data.cell, OCCUPANCY_STEPS)));
    view.over.append(peopleLayer(view, people,
      ({ id }) => id === data.person || (width > 500 && people.length <= 12)));
    return view.root;
  });
}

function futuresFigure(data, box) {
  const { people } = data.standing;
  const colours = groupColours(people);
  const byId = new Map(people.map((person) => [person.id, person]));
  const picture = responsivePicture((width) => {
    const view = floorPlanView('Futures', data.floor, box, width);
    for (const { id, weight, places } of data.futures) {
      const person = byId.get(id);
      view.under.append(svg(`path.track.${colours.get(person ? person.group : '')}`, {
        d: view.path(person ? [person.at, ...places] : places),
        style: weight !== null && `stroke-width: ${0.6 + 5 * weight}; opacity: ${0.35 + weight}`,
      }));
    }
    view.over.append(peopleLayer(view, people, () => people.length <= 12));
    return view.root;
  });
  return figure(null, [picture, legend(groupKeys(people))],
    data.modes ? 'Each line is a mode, and the thicker the likelier.' : 'Each line is one person in one run.',
    data.futures.length < data.totalFutures && ` These are the first ${data.futures.length} of ${data.totalFutures}.`);
}

function predictPage(data) {
  const maps = data.maps.map((map) => cellsOf(map, data));
  const times = data.maps.map((map) => map.time);
  const box = visibleBox(data.floor,
    [...maps.flat().map((cell) => cell.at), ...data.standing.people.map((person) => person.at)]);
  const clock = new PlaybackClock(times[times.length - 1]);
  const currentMapIndex = () => Math.max(0, times.filter((time) => time <= clock.time + 1e-7).length - 1);
  let shown = currentMapIndex();
  const picture = occupancyPicture(data, box, () => maps[shown], 440);
  clock.listen(() => {
    if (shown === currentMapIndex()) return;
    shown = currentMapIndex();
    picture.refresh();
  });
  const count = Math.min(SNAPSHOTS, times.length);
  const snapshots = range(count).map((k) => Math.ceil(((k + 1) * times.length) / count) - 1);
  const key = () => heatLegend(OCCUPANCY_STEPS, (step) => `${formatPercent(step)}+`);
  return [
    html('p.lead', {}, `How likely each cell of ${data.cell} m is to hold ${data.person || 'someone'}, `,
      `from ${countWithNoun(data.runs, 'run')}. Discs are the named people as they stand now.`),
    html('div.player', {}, picture, html('div.controls', {}, playbackControls({ times }, clock).parts), key()),
    data.everyTime > 1 && note(`To keep the page small, it has one time in ${data.everyTime}.`),
    data.mostCells !== null && note(`To keep the page small, a map has only its ${data.mostCells} likeliest cells.`),
    data.standing.everyPerson > 1 && note(`One named person in ${data.standing.everyPerson} is shown.`),
    data.floor.partial && note('Part of the floor plan is left out.'),
    count > 1 && html('section', {}, html('h2', {}, 'Occupancy over time'),
      html('div.pair', {}, snapshots.map((k) => figure(`After ${formatNumber(times[k], 6)} s`,
        occupancyPicture(data, box, () => maps[k], 300)))), key()),
    data.futures.length > 0 && html('section', {}, html('h2', {}, data.modes ? 'Modes' : 'Samples'),
      futuresFigure(data, box))];
}
