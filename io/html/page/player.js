// A film on the floor plan, to play and scrub.
/* global html, svg, inSeconds, range, responsive, floorView, viewFor, boxRound, groupInks, groupKeys, nameTags, legend,
   dotKey, note */
/* exported Clock, player, transport, unpackFilm, filmNotes */

// The time that a player and its timeline show.
class Clock {
  constructor(time) {
    this.time = time;
    this.listeners = [];
  }

  listen(listener) {
    this.listeners.push(listener);
    listener();
  }

  set(time) {
    this.time = time;
    for (const listener of this.listeners) listener();
  }
}

function unpackFilm(film) {
  for (const walk of film.walks.filter((one) => !one.points)) {
    const at = [0, 0];
    walk.points = range(walk.steps.length / 2).map((k) => [0, 1].map((axis) => {
      at[axis] += walk.steps[2 * k + axis];
      return at[axis] / 100;
    }));
  }
  return film;
}

// The last at or before a time.
function frameAt(times, time) {
  let [low, high] = [0, times.length - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (times[middle] <= time + 1e-7) low = middle;
    else high = middle - 1;
  }
  return low;
}

// Those who are there at a time, each with the way that they came in the last seconds.
function peopleAt(film, time) {
  const frame = frameAt(film.times, time);
  const since = frameAt(film.times, time - 2);
  const share = (time - film.times[frame]) / (film.times[frame + 1] - film.times[frame]) || 0;
  return film.walks.filter((walk) => walk.points[frame - walk.first]).map((walk) => {
    const index = frame - walk.first;
    const next = walk.points[index + 1] || walk.points[index];
    const at = walk.points[index].map((value, axis) => value + share * (next[axis] - value));
    return { walk, at, trail: [...walk.points.slice(Math.max(0, since - walk.first), index + 1), at] };
  });
}

function paintPeople(view, people, inks, { marked, mood, isMoment }) {
  const circle = (classes, { walk, at }, more, ...children) => svg(`circle.${classes}`,
    { cx: view.pixel(at)[0], cy: view.pixel(at)[1], r: Math.max(view.scale * walk.radius, 2.5) + more }, children);
  const firsts = new Map();
  const bonds = people.filter(({ walk }) => walk.group).map(({ walk, at }) => {
    if (!firsts.has(walk.group)) firsts.set(walk.group, at);
    return svg(`path.bond.${inks.get(walk.group)}`, { d: view.path([firsts.get(walk.group), at]) });
  });
  const named = people.filter(({ walk }) => marked.includes(walk.id));
  view.over.replaceChildren(svg('g', {},
    people.map(({ walk, trail }) => svg(`path.trail.${inks.get(walk.group)}`, { d: view.path(trail) })), bonds,
    people.map((one) => circle(`person.${inks.get(one.walk.group)}`, one, 0,
      svg('title', {}, one.walk.group ? `${one.walk.id} (${one.walk.group})` : one.walk.id))),
    named.map((one) => circle(isMoment ? `ring.now.${mood}` : `ring.${mood}`, one, 3.5)),
    nameTags(view, named.slice(0, 6).map(({ walk, at }) => ({ text: walk.id, at, radius: walk.radius })),
      people.map(({ walk, at }) => ({ at, radius: walk.radius })))));
}

function transport(film, clock) {
  const { times } = film;
  const last = times[times.length - 1];
  const speed = html('select', { 'aria-label': 'Speed' },
    [0.25, 1, 4, 16].map((value) => html('option', { value, selected: value === 1 && '' }, `${value}×`)));
  const button = html('button.play', { type: 'button' }, 'Play');
  let request = null;
  const pause = () => {
    cancelAnimationFrame(request);
    request = null;
    button.textContent = 'Play';
  };
  const playFrom = (before) => requestAnimationFrame((now) => {
    clock.set(Math.min(last, clock.time + speed.value * (before === null ? 0 : now - before) / 1000));
    if (clock.time < last) request = playFrom(now);
    else pause();
  });
  button.addEventListener('click', () => {
    if (request !== null) return pause();
    if (clock.time >= last) clock.set(times[0]);
    button.textContent = 'Pause';
    request = playFrom(null);
    return null;
  });
  const seek = (time) => {
    pause();
    clock.set(time);
  };
  const slider = html('input', {
    type: 'range', min: 0, max: times.length - 1, 'aria-label': 'Time', input: () => seek(times[slider.value]),
  });
  const reading = html('span.time');
  clock.listen(() => {
    slider.value = frameAt(times, clock.time);
    reading.textContent = `${clock.time.toFixed(2)} s`;
    slider.setAttribute('aria-valuetext', reading.textContent);
  });
  return { seek, parts: [button, slider, reading, speed] };
}

// `marked` are the ids to ring and name, and `mood` is the class of their rings.
function player(label, floor, film, clock, { moment = null, marked = [], mood = 'bad' } = {}) {
  const inks = groupInks(unpackFilm(film).walks);
  const whole = viewFor(floor, film.walks.flatMap((walk) => walk.points));
  const spots = moment === null ? [] : peopleAt(film, moment).filter(({ walk }) => marked.includes(walk.id));
  let box = whole;
  let view = null;
  const paint = () => view && paintPeople(view, peopleAt(film, clock.time), inks,
    { marked, mood, isMoment: moment !== null && Math.abs(clock.time - moment) < 0.25 });
  const picture = responsive((width) => {
    view = floorView(label, floor, box, width);
    view.under.append(...film.walks.filter((walk) => marked.slice(0, 6).includes(walk.id))
      .map((walk) => svg(`path.course.${inks.get(walk.group)}`, { d: view.path(walk.points) })));
    paint();
    return view.root;
  });
  clock.listen(paint);
  const { seek, parts } = transport(film, clock);
  const closeUp = html('button', { type: 'button', 'aria-pressed': 'false' }, 'Close-up');
  closeUp.addEventListener('click', () => {
    box = box === whole ? boxRound(spots.map(({ at }) => at), 2) : whole;
    closeUp.setAttribute('aria-pressed', box !== whole);
    picture.refresh();
  });
  const node = html('div.player', {}, picture,
    html('div.controls', {}, parts,
      moment !== null && html('button', { type: 'button', click: () => seek(moment) }, `Go to ${inSeconds(moment)}`),
      spots.length > 0 && closeUp),
    legend(groupKeys(film.walks),
      marked.length > 0 && dotKey('involved; dotted, their whole way', `ring.now.${mood}`)));
  return Object.assign(node, { seek });
}

function filmNotes(film, floor) {
  const lacks = [
    film.everyState > 1 && `one state in ${film.everyState}`,
    film.everyPerson > 1 && `one person in ${film.everyPerson}, besides those involved`,
    film.lacksReturns && 'some people only until they first go out of view',
    floor.partial && 'part of the floor plan'].filter(Boolean);
  return lacks.length > 0 && note(`To keep the page small, this shows ${lacks.join('; ')}.`);
}
