// Plays an animation of people on the floor plan, with controls to pause and seek. An animation is the `film` of the
// page's data, and its `walks` are the track segments.
/* global html, svg, formatSeconds, range, responsivePicture, floorPlanView, visibleBox, boundingBox, groupColours,
   groupKeys, nameTags, legend, dotKey, note */
/* exported PlaybackClock, player, playbackControls, decodeAnimation, subsamplingNote */

// Holds the current time, which a player and its timeline share.
class PlaybackClock {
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

function decodeAnimation(animation) {
  for (const walk of animation.walks.filter((one) => !one.points)) {
    const at = [0, 0];
    walk.points = range(walk.steps.length / 2).map((k) => [0, 1].map((axis) => {
      at[axis] += walk.steps[2 * k + axis];
      return at[axis] / 100;
    }));
  }
  return animation;
}

// Returns the index of the last frame at or before a time.
function frameAt(times, time) {
  let [low, high] = [0, times.length - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (times[middle] <= time + 1e-7) low = middle;
    else high = middle - 1;
  }
  return low;
}

// Returns the people who are present at a time, each with their trail over the last two seconds.
function peopleAt(animation, time) {
  const frame = frameAt(animation.times, time);
  const since = frameAt(animation.times, time - 2);
  const share = (time - animation.times[frame]) / (animation.times[frame + 1] - animation.times[frame]) || 0;
  return animation.walks.filter((walk) => walk.points[frame - walk.first]).map((walk) => {
    const index = frame - walk.first;
    const next = walk.points[index + 1] || walk.points[index];
    const at = walk.points[index].map((value, axis) => value + share * (next[axis] - value));
    return { walk, at, trail: [...walk.points.slice(Math.max(0, since - walk.first), index + 1), at] };
  });
}

function drawPeople(view, people, colours, { marked, outcomeClass, isDecisionTime }) {
  const circle = (classes, { walk, at }, more, ...children) => svg(`circle.${classes}`,
    { cx: view.pixel(at)[0], cy: view.pixel(at)[1], r: Math.max(view.scale * walk.radius, 2.5) + more }, children);
  const firstMembers = new Map();
  const groupLinks = people.filter(({ walk }) => walk.group).map(({ walk, at }) => {
    if (!firstMembers.has(walk.group)) firstMembers.set(walk.group, at);
    return svg(`path.link.${colours.get(walk.group)}`, { d: view.path([firstMembers.get(walk.group), at]) });
  });
  const named = people.filter(({ walk }) => marked.includes(walk.id));
  view.over.replaceChildren(svg('g', {},
    people.map(({ walk, trail }) => svg(`path.trail.${colours.get(walk.group)}`, { d: view.path(trail) })), groupLinks,
    people.map((one) => circle(`person.${colours.get(one.walk.group)}`, one, 0,
      svg('title', {}, one.walk.group ? `${one.walk.id} (${one.walk.group})` : one.walk.id))),
    named.map((one) => circle(isDecisionTime ? `ring.now.${outcomeClass}` : `ring.${outcomeClass}`, one, 3.5)),
    nameTags(view, named.slice(0, 6).map(({ walk, at }) => ({ text: walk.id, at, radius: walk.radius })),
      people.map(({ walk, at }) => ({ at, radius: walk.radius })))));
}

function playbackControls(animation, clock) {
  const { times } = animation;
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

// `marked` lists the ids of those who get a ring and a name tag, and `outcomeClass` is the class of their rings.
function player(label, floor, animation, clock, { moment = null, marked = [], outcomeClass = 'bad' } = {}) {
  const colours = groupColours(decodeAnimation(animation).walks);
  const whole = visibleBox(floor, animation.walks.flatMap((walk) => walk.points));
  const markedAtDecision = moment === null ? []
    : peopleAt(animation, moment).filter(({ walk }) => marked.includes(walk.id));
  let box = whole;
  let view = null;
  const paint = () => view && drawPeople(view, peopleAt(animation, clock.time), colours,
    { marked, outcomeClass, isDecisionTime: moment !== null && Math.abs(clock.time - moment) < 0.25 });
  const picture = responsivePicture((width) => {
    view = floorPlanView(label, floor, box, width);
    view.under.append(...animation.walks.filter((walk) => marked.slice(0, 6).includes(walk.id))
      .map((walk) => svg(`path.full-path.${colours.get(walk.group)}`, { d: view.path(walk.points) })));
    paint();
    return view.root;
  });
  clock.listen(paint);
  const { seek, parts } = playbackControls(animation, clock);
  const closeUp = html('button', { type: 'button', 'aria-pressed': 'false' }, 'Close-up');
  closeUp.addEventListener('click', () => {
    box = box === whole ? boundingBox(markedAtDecision.map(({ at }) => at), 2) : whole;
    closeUp.setAttribute('aria-pressed', box !== whole);
    picture.refresh();
  });
  const node = html('div.player', {}, picture,
    html('div.controls', {}, parts,
      moment !== null &&
        html('button', { type: 'button', click: () => seek(moment) }, `Go to ${formatSeconds(moment)}`),
      markedAtDecision.length > 0 && closeUp),
    legend(groupKeys(animation.walks),
      marked.length > 0 && dotKey('involved; dotted, their whole way', `ring.now.${outcomeClass}`)));
  return Object.assign(node, { seek });
}

function subsamplingNote(animation, floor) {
  const omissions = [
    animation.everyState > 1 && `one state in ${animation.everyState}`,
    animation.everyPerson > 1 && `one person in ${animation.everyPerson}, besides those involved`,
    animation.lacksReturns && 'some people only until they first go out of view',
    floor.partial && 'part of the floor plan'].filter(Boolean);
  return omissions.length > 0 && note(`To keep the page small, this shows ${omissions.join('; ')}.`);
}
