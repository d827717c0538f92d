// Builds the header and footer that all pages share. page.html calls showPage() after all the scripts.
/* global html, commandBlock, warningList, redraw, hatchPattern, checkPage, monitorPage, groupsPage, planPage,
   predictPage, evaluatePage */
/* exported showPage */

function showPage(root, data) {
  const pages = {
    check: checkPage, monitor: monitorPage, groups: groupsPage, plan: planPage, predict: predictPage,
    evaluate: evaluatePage,
  };
  const model = data.model && (data.model.kind || data.model);
  root.replaceChildren(hatchPattern(),
    html('header', {}, html('p.kind', {}, `crowdcheck ${data.kind}`), html('h1', {}, data.subject)),
    html('div', {}, warningList(data.warnings), pages[data.kind](data)),
    html('footer', {}, html('h2', {}, 'To reproduce this'), commandBlock(data.command),
      html('p.note', {}, `crowdcheck ${data.version}`, model && `, model ${model}`, '.')));
  // The first pass makes the page long, and a scroll bar may then narrow it.
  redraw();
  redraw();
  window.addEventListener('resize', redraw);
}
