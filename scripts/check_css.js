// Checks the syntax of style sheets, that each property exists and takes its value, and that each variable is set.
'use strict';

const fs = require('fs');
const cssTree = require('css-tree');

function problemsOf(text) {
  const problems = [];
  const tree = cssTree.parse(text, {
    positions: true, onParseError: (error) => problems.push([error.line, error.message]),
  });
  cssTree.walk(tree, {
    visit: 'Declaration',
    enter({ property, value, loc }) {
      const variables = cssTree.generate(value).match(/(?<=var\()--[\w-]+/g) || [];
      for (const name of variables.filter((one) => !text.includes(`${one}:`))) {
        problems.push([loc.start.line, `${name} is never set`]);
      }
      if (property.startsWith('--')) return;
      // What a variable holds is not known here.
      const error = variables.length > 0 ? cssTree.lexer.checkPropertyName(property)
        : cssTree.lexer.matchProperty(property, value).error;
      if (error) problems.push([loc.start.line, `${property}: ${error.message}`]);
    },
  });
  return problems;
}

for (const path of process.argv.slice(2)) {
  for (const [line, problem] of problemsOf(fs.readFileSync(path, 'utf8'))) {
    console.log(`${path}:${line}: ${problem}`);
    process.exitCode = 1;
  }
}
