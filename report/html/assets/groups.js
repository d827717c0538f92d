// The page of `groups`.
/* global html, svg, formatSeconds, countWithNoun, formatList, note, table, figure, responsivePicture, chart,
   pathThrough, legend, lineKey, PlaybackClock, player, subsamplingNote, floorPlanView, visibleBox, groupColours */
/* exported groupsPage */

function pathsFigure({ floor, film: animation }) {
  const colours = groupColours(animation.walks);
  const box = visibleBox(floor, animation.walks.flatMap((walk) => walk.points));
  const picture = responsivePicture((width) => {
    const view = floorPlanView('Everyone\'s path', floor, box, width, 340);
    for (const { group, points } of animation.walks) {
      view[group ? 'over' : 'under'].append(svg(`path.track.${colours.get(group)}`, { d: view.path(points) }));
    }
    return view.root;
  });
  return figure('All paths', picture, 'Those who walk alone are grey. With many groups, the colours repeat.');
}

function scoreSection({ score }) {
  const row = (name, { precision, recall, f1 }) => [name, ...[precision, recall, f1].map((value) => value.toFixed(3))];
  const curve = (X, Y) => svg('g.series0', {},
    svg('path.line', { d: pathThrough(score.det.map((point) => [X(point.false_discovery_rate),
      Y(point.miss_rate)])) }));
  return html('section', {}, html('h2', {}, 'Against the true groups'), html('div.pair', {},
    html('div', {},
      table('Scores', ['score', 'precision', 'recall', 'F1'],
        [row('pairwise', score.pairwise), row('Group-Mitre', score.group_mitre)], { numeric: [1, 2, 3] }),
      note(`${score.correct_pairs} of the ${score.found_pairs} pairs found `,
        `are among the ${score.true_pairs} true ones.`)),
    score.det.length > 1 && figure('Errors at each threshold', [
      chart('Missed pairs against false pairs', { label: 'share of the pairs found that are false', domain: [0, 1] },
        { label: 'share of true pairs missed', domain: [0, 1] }, curve),
      legend(lineKey('pairs by their score', 'series0'))],
    'Lower left is better.')));
}

// Returns the time at which the most members of groups are in view.
function busiestTime({ times, walks }) {
  const counts = times.map(() => 0);
  for (const { first, steps } of walks.filter((walk) => walk.group)) {
    for (let k = 0; k < steps.length / 2; k++) counts[first + k]++;
  }
  return times[counts.lastIndexOf(Math.max(...counts))];
}

function groupsPage(data) {
  const { film: animation, floor } = data;
  const lead = html('p.lead', {}, html('strong', {}, countWithNoun(data.total, 'group')),
    `, with ${data.members} of the ${countWithNoun(data.people, 'person', 'people')}`,
    data.time === null ? '' : ` in view at ${formatSeconds(data.time)}`, ` (method ${data.method}).`);
  if (animation.times.length === 0) return lead;
  for (const walk of animation.walks) walk.group = walk.group && `group ${walk.group}`;
  const playerNode = player('The groups as they walk', floor, animation,
    new PlaybackClock(data.time === null ? busiestTime(animation) : data.time));
  const colours = groupColours(animation.walks);
  const show = (time) => {
    playerNode.seek(animation.times.find((frame) => frame >= time - 1e-6) || animation.times[0]);
    playerNode.scrollIntoView();
  };
  const rows = data.groups.map(({ size, ids, from }, k) => [
    html(`span.swatch.${colours.get(`group ${k + 1}`) || 'alone'}`, {}, String(k + 1)), String(size),
    formatList(size > ids.length ? [...ids, `${size - ids.length} others`] : ids, Infinity),
    html('button.plain', { type: 'button', click: () => show(from) }, formatSeconds(Number(from.toFixed(1))))]);
  return [lead, html('article.example-run', {}, playerNode, subsamplingNote(animation, floor)),
    html('section', {}, html('h2', {}, 'Groups'), html('div.pair', {}, pathsFigure(data),
      rows.length > 0 && table('Groups', ['group', 'size', 'ids', 'all seen by'], rows, { numeric: [1, 3] })),
    data.total > rows.length && note(`The first ${rows.length} are listed.`)),
    data.score && scoreSection(data)];
}
